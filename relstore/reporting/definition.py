"""A report's definition: a TOML file in `reports/`."""

import tomllib
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from relstore import _resources
from relstore.errors import RelstoreError
from relstore.reporting.context import Limits
from relstore.reporting.sections import SECTIONS


class Definition(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True)

    title: Annotated[str, Field(min_length=1)]
    formats: Annotated[list[Literal["html", "pdf"]], Field(min_length=1)]
    sections: Annotated[list[str], Field(min_length=1)]
    limits: Limits

    @field_validator("sections")
    @classmethod
    def _known_once_each(cls, names: list[str]) -> list[str]:
        for name in names:
            if name not in SECTIONS:
                raise ValueError(f"{name!r} is no section; choose from {', '.join(SECTIONS)}")
            if names.count(name) > 1:
                raise ValueError(f"{name!r} is listed twice")
        return names


def find(name: str) -> Definition:
    paths = {path.stem: path for path in sorted(_resources.folder("reports").glob("*.toml"))}
    if name not in paths:
        raise RelstoreError(f"There is no report {name!r}. Choose from: {', '.join(paths)}.")
    return read(paths[name])


def read(path: Path) -> Definition:
    try:
        return Definition.model_validate(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except (OSError, UnicodeDecodeError, tomllib.TOMLDecodeError) as error:
        raise RelstoreError(f"{path} cannot be read as TOML in UTF-8: {error}.") from None
    except ValidationError as error:
        faults = (
            f"  {'.'.join(map(str, fault['loc']))}: {fault['msg'].removeprefix('Value error, ')}"
            for fault in error.errors()
        )
        raise RelstoreError("\n".join([f"Mend these keys in {path}:", *faults])) from None
