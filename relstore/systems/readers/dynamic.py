"""Refusals of what depends on the order of failures, which a static model cannot express."""

import re
from collections.abc import Collection

from relstore.systems.readers.messages import Place

_KEYS = ("standby", "pand", "por", "seq", "fdep", "pdep", "dormancy", "loads", "causes")
_GALILEO = re.compile(r"^toplevel[ \t]+[^\s=;][^\n=;]*;", re.MULTILINE)


def refuse_dynamic_keys(keys: Collection[str], place: Place) -> None:
    for key in _KEYS:
        if key in keys:
            raise place.error(
                f"{key!r} belongs to dynamic models, which are not supported. "
                "Describe the system with static blocks and gates only."
            )


def refuse_galileo(text: str, source: str) -> None:
    if source.lower().endswith(".dft") or _GALILEO.match(text.lstrip()):
        raise Place(source).error(
            "Galileo (.dft) files are not supported. Write the model in TOML or Open-PSA XML."
        )
