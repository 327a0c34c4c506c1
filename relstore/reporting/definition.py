"""A report's definition: a TOML file in `reports/`, or in the user's own folder."""

import codecs
import os
import tomllib
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from relstore import _resources
from relstore.errors import RelstoreError
from relstore.language import LOCALES, mark
from relstore.periods import Length
from relstore.reporting.limits import Limits
from relstore.reporting.sections import SECTIONS
from relstore.store.database import Store, file_of

Format = Literal["html", "pdf", "xlsx"]
FORMATS = get_args(Format)
_USER_FOLDER = "my-reports"
# Babel does not read TOML, so the built-in titles reach the catalogues from here.
TITLES = (
    mark("Fleet reliability report"),
    mark("Spares report"),
    mark("Bunkering reliability report"),
    mark("Equipment history"),
)


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


class Within(_Table):
    fleets: list[str] = []
    types: list[str] = []

    @field_validator("fleets", "types", mode="before")
    @classmethod
    def _one_or_several(cls, names: Any) -> Any:
        return [names] if isinstance(names, str) else names


class Asked(_Table):
    hours: Annotated[float, Field(gt=0)] | None = None
    limit: Annotated[float, Field(gt=0, lt=1)] | None = None


class Definition(_Table):
    title: Annotated[str, Field(min_length=1)]
    formats: Annotated[list[Format], Field(min_length=1)]
    sections: Annotated[list[str], Field(min_length=1)]
    subject: Literal["fleet", "lines", "unit"] = "fleet"
    equipment: str | None = None
    language: str = "en"
    period: Literal[Length, "none"] = "none"
    since: Annotated[date, Field(ge=date(1900, 1, 8))] | None = None
    wait_days: Annotated[int, Field(ge=0, le=366)] = 0
    scope: Within = Within()
    transfer: Asked = Asked()
    limits: Limits = Limits()

    @field_validator("sections")
    @classmethod
    def _known_once_each(cls, names: list[str]) -> list[str]:
        for name in names:
            if name not in SECTIONS:
                raise ValueError(f"{name!r} is no section; choose from {', '.join(SECTIONS)}")
            if names.count(name) > 1:
                raise ValueError(f"{name!r} is listed twice")
        return names

    @field_validator("language")
    @classmethod
    def _spoken(cls, language: str) -> str:
        if language not in LOCALES:
            raise ValueError(f"{language!r} is no language; choose from {', '.join(LOCALES)}")
        return language

    @model_validator(mode="after")
    def _about_one_unit(self) -> Self:
        of_unit = self.equipment or any(name.startswith("unit_") for name in self.sections)
        if of_unit and self.subject != "unit":
            raise ValueError('`equipment` and the unit_ sections need subject = "unit"')
        return self


def user_folder(store: Store, given: Path | None = None) -> Path:
    """By default it lies beside the store, so that cron finds it from any working folder."""
    if given := given or (Path(name) if (name := os.environ.get("RELSTORE_REPORTS")) else None):
        return given.expanduser()
    path = file_of(store.url)
    return (path.parent if path else Path()) / _USER_FOLDER


def built_in() -> dict[str, Path]:
    return _files(_resources.folder("reports"))


def paths(folder: Path | None = None) -> dict[str, Path]:
    """Every definition by name. The user's takes the place of a built-in one of that name."""
    return built_in() | (_files(folder) if folder else {})


def _files(folder: Path) -> dict[str, Path]:
    found = sorted(folder.glob("*.[tT][oO][mM][lL]"))
    return {x.stem: x for x in found if not x.name.startswith((".", "~"))}


def find(name: str, folder: Path | None = None) -> Definition:
    known = paths(folder)
    if name not in known:
        raise RelstoreError(f"There is no report {name!r}. Choose from: {', '.join(known)}.")
    return read(known[name])


def read(path: Path) -> Definition:
    keys = _keys(path)
    if (name := keys.pop("based_on", None)) is not None:
        if name not in list(built_in()):
            raise RelstoreError(
                f"{path}: based_on {name!r} is no built-in report. "
                f"Choose from: {', '.join(built_in())}."
            )
        base = _keys(built_in()[name])
        if isinstance(keys.get("limits"), dict):
            keys["limits"] = base.get("limits", {}) | keys["limits"]
        keys = base | keys
    try:
        return Definition.model_validate(keys)
    except ValidationError as error:
        raise RelstoreError(
            "\n".join([f"Mend these keys in {path}:", *map(_fault, error.errors())])
        ) from None


def _keys(path: Path) -> dict[str, Any]:
    try:
        # Windows PowerShell writes UTF-16, with a mark.
        wide = path.read_bytes().startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return tomllib.loads(path.read_text(encoding="utf-16" if wide else "utf-8-sig"))
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise RelstoreError(f"{path}, line {line}: not UTF-8. Save the file as UTF-8.") from None
    except (OSError, tomllib.TOMLDecodeError) as error:
        raise RelstoreError(f"{path} cannot be read as TOML: {error}.") from None


def _fault(fault: Any) -> str:
    cause = fault["msg"].removeprefix("Value error, ")
    if fault["type"] == "extra_forbidden":
        cause = "there is no such key here; keys of the report itself go above any [table]"
    elif fault["type"] in ("int_type", "float_type") and isinstance(fault["input"], str):
        cause = "give a number without quotes or a unit"
    elif fault["type"] == "date_type":
        cause = "give a date without quotes, as 2025-01-01"
    return "  " + ": ".join(filter(None, [".".join(map(str, fault["loc"])), cause]))
