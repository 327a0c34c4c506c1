"""The empty workbook of a kind of record: its hints, and its lists from the store."""

from relstore.etl.importing.fields import fields_of
from relstore.etl.whole_files import whole_file
from relstore.sheets import Field
from relstore.sheets.output.form import Question, empty_form
from relstore.store.database import Store
from relstore.store.exported import read_names, stored_attributes
from relstore.store.write.kind import Kind

_USAGE = "in the equipment's unit (km, mi, h, cycles or days)"
_HINTS = {
    "fleet": "A group of units that are run together.",
    "timezone": "As Europe/Kyiv. Blank means the store's.",
    "currency": "Three letters, as EUR.",
    "equipment": "The unit's tag.",
    "type": "Like machines share a type, and their histories are pooled.",
    "unit": "What the meter counts; d is calendar days.",
    "in_service": "The first day of service.",
    "records_from": "The log is complete from this day.",
    "records_to": "The log is complete up to this day.",
    "retired": "Blank while the unit is in service.",
    "original_parts": "Yes if nothing was replaced before the records begin.",
    "subsystem": "A subsystem of the equipment's type.",
    "parent": "The subsystem that this one is part of.",
    "usual_action": "What is done after a failure. Blank means repair.",
    "part": "The name of a spare part.",
    "mtbf": f"Mean life from a data sheet, {_USAGE}.",
    "mttr": "Mean time to repair, in hours.",
    "overhaul_life": f"Life to overhaul, {_USAGE}.",
    "service_every": f"The interval of service, {_USAGE}.",
    "service_every_days": "The interval of service, in days.",
    "planned_cost": "The cost of a planned replacement.",
    "failure_cost": "The cost of a replacement after a failure.",
    "parts.cost": "The price of one.",
    "lead_time_days": "Days from order to delivery.",
    "on_hand": "The number counted on the shelf.",
    "counted_at": "Blank means the time of the import.",
    "shelf_life_days": "Days that it keeps in store.",
    "readings.value": f"What the meter shows, {_USAGE}.",
    "new_meter": "Yes on the first value of a replacement meter.",
    "ref": "Your own number for it. A later row with this ref updates the record.",
    "events.ref": "The job's number. Rows that share it are the part lines of one job.",
    "kind": "Blank means failure.",
    "meter": f"What the meter showed, {_USAGE}.",
    "action": "Blank means the subsystem's usual action after a failure, else no replacement.",
    "restored_at": "When the unit could work again.",
    "open": "Yes while the unit is down.",
    "mode": "How it failed, as a leak.",
    "cause": "Why it failed.",
    "cost": "In the fleet's currency; negative for a credit note.",
    "quantity": "Of the part. Blank means 1; a return is negative.",
    "operation": "The ref of the operation during which it happened.",
    "quantity_t": "Tonnes moved. Blank is unknown, so write 0 for none.",
    "outcome": "Aborted stopped after it began; cancelled never began.",
    "spill_litres": "Litres spilled. Blank is unknown, so write 0 for none.",
    "parameter": "What was measured.",
    "value": "The measured value.",
    "limit": "The parameter's limit.",
}


def write_form(store: Store, kind: type[Kind], path: str, *, replace: bool) -> None:
    names = read_names(store)
    questions = [_question(x, kind, names) for x in fields_of(stored_attributes(kind))]
    with whole_file(path, store, replace=replace) as file:
        file.write(empty_form(kind.name, questions))


def _question(field: Field, kind: type[Kind], names: dict[str, list[str]]) -> Question:
    hint = _HINTS.get(f"{kind.name}.{field.name}") or _HINTS.get(field.name, "")
    if field.kind == "flag" or "yes" in field.choices:
        return Question(field, hint, ("yes", "no"))
    # The names of the kind itself are what the form is for, so a new one needs no warning.
    if field.name in names and field.name != kind.noun:
        other = "This name is not in the store. The import will create it."
        if field.name in ("equipment", "subsystem"):
            other = "This name is not in the store. Import it first, or use --create-missing."
        elif field.name == "parent":
            other = "This name is not in the store. Give it a row of its own on this sheet."
        return Question(field, hint, names[field.name], other)
    return Question(field, hint, tuple(field.choices))
