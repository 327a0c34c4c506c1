"""`relstore demo`"""


def demo() -> None:
    raise NotImplementedError
