"""A message that only says how a file was understood."""


class Remark(str):
    """It stands among the warnings, but asks for nothing to be mended."""

    __slots__ = ()
