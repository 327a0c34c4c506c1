"""The importer's messages name options of the command line. Here they lead to controls."""

import re

from relstore.language import mark, tr
from relstore.web import labels
from relstore.web.uploading import Attempt, Look

_KINDS = {
    "events": mark("Failures and planned work"),
    "readings": mark("Meter readings"),
    "operations": mark("Bunkering operations"),
    "inspections": mark("Inspections"),
    "equipment": mark("Equipment"),
    "subsystems": mark("Subsystems"),
    "parts": mark("Parts"),
    "fleets": mark("Fleets"),
}
_SETTLED_BY = {
    "--dates": ("dates", mark("Choose whether the day or the month comes first.")),
    "--decimal": ("decimal", mark("Choose the decimal mark.")),
    "--encoding": ("encoding", mark("Choose the encoding.")),
    "--sheet": ("sheet", mark("Choose the sheet.")),
    "--create-missing": (
        "create_missing",
        mark("The file names units or subsystems that are not stored. You can have them created."),
    ),
    "--set type=": ("value_type", mark("Give the type of the new units.")),
    "--skip-bad": ("skip_bad", mark("Mend the bad rows in the file, or skip them.")),
}
# As `upload/preview.html` labels them.
_CONTROLS = {
    "--dates dmy": mark("Day first: 31/12/2025"),
    "--dates mdy": mark("Month first: 12/31/2025"),
    "--dates": mark("Order in dates"),
    "--decimal point": mark("Point: 1.5"),
    "--decimal comma": mark("Comma: 1,5"),
    "--decimal": mark("Decimal mark"),
    "--encoding": mark("Encoding"),
    "--sheet NAME": mark("Sheet"),
    "--sheet": mark("Sheet"),
    "--map FIELD=HEADING": mark("Columns"),
    "--create-missing": mark("Create units and subsystems that are not stored"),
    "--skip-bad": mark("Skip bad rows, and give them back as a file"),
    **{f"--kind {name}": label for name, label in _KINDS.items()},
}
_QUOTED = r'"[^"]*"'
_COMMAND_LINE = re.compile(
    rf"""
    {_QUOTED}  # the file's own text, which stays as it is
    | (?P<run>run\ `relstore\ import\ FILE\ --kind\ (?P<kind>\w+)`)
    | (?P<void>`relstore\ log\ void\ [^`]*`)
    | (?P<help>\ \(see\ `relstore\ [^`]*`\))
    | (?P<where>--where\b)
    | (?P<verb>\b(?:[Aa]dd|use)\ )?
      (?: (?P<control>{"|".join(map(re.escape, _CONTROLS))})\b
        | --(?P<option>map|set)\ (?P<pair>{_QUOTED}|\w+(?:=[\w=.-]*\w)?) )
    """,
    re.VERBOSE,
)


def kinds() -> dict[str, str]:
    return {name: tr(label) for name, label in _KINDS.items()}


def for_the_page(message: str) -> str:
    """Still in English, but naming each control as the page does."""
    return _COMMAND_LINE.sub(_reworded, message)


def _reworded(found: re.Match[str]) -> str:
    if found["run"]:
        return f"upload it as “{kinds()[found['kind']]}”"
    if found["void"]:
        return f"“{tr('Bring the record back')}” on its page"
    if found["help"]:
        return ""
    if found["where"]:
        return "a saved profile’s filter"
    if not (found["control"] or found["option"]):
        return found[0]
    verb = "" if not found["verb"] else "Choose " if found["verb"].istitle() else "choose "
    if found["control"]:
        return f"{verb}“{tr(_CONTROLS[found['control']])}”"
    field, _, value = found["pair"].strip('"').partition("=")
    label = labels.field_label(field)
    if found["option"] == "set":
        label = tr("{field}: or one value for every row", field=label)
    named = value not in ("", "HEADING", "VALUE", "NAME", "DATE")
    return f'{verb}"{value}" under “{label}”' if named else f"{verb}“{label}”"


def pointers(seen: Look, attempt: Attempt) -> dict[str, str]:
    """The controls that may settle a refusal."""
    offered = {"sheet": len(seen.sheets) > 1, "create_missing": bool(attempt.kind.for_creation)}
    offered["value_type"] = attempt.creates
    found = {
        control: tr(text)
        for option, (control, text) in _SETTLED_BY.items()
        if option in seen.refusal and offered.get(control, True)
    }
    missing = seen.preview.missing if seen.preview else []
    for name in (x.field for x in attempt.kind.attributes):
        if name in missing or f"--map {name}=" in seen.refusal.replace('"', ""):
            label = labels.field_label(name)
            found[f"column_{name}"] = tr("Choose the column for: {field}", field=label)
    if len(seen.sheets) > 1 and not (seen.preview or attempt.options.sheets):
        found["sheet"] = tr("Choose the sheet.")
    return found
