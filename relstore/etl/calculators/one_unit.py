"""A calculator has no unit of its own, so a file's numbers must all be in one."""

from collections import Counter
from collections.abc import Sequence

from relstore.errors import Fault
from relstore.measures import Measured, converted
from relstore.sheets import Table


def to_one_unit(table: Table, fields: Sequence[str]) -> None:
    """Convert the fields' columns to their commonest unit, adding to the faults and warnings."""
    columns = {field: list(table.columns[field]) for field in fields if field in table.columns}
    counts = Counter(x.unit for cells in columns.values() for x in cells if type(x) is Measured)
    if not counts:
        return
    usual = counts.most_common(1)[0][0]
    table.columns.update(columns)
    for field, cells in columns.items():
        for index, number in enumerate(cells):
            if type(number) is Measured:
                cells[index] = converted(number, number.unit, usual)
                if cells[index] is None:
                    cause = f"in {number.unit}, which cannot be converted to {usual}"
                    table.faults.append(Fault(index, field, cause, f"give it in {usual}"))
            elif number and len(counts) > 1:
                cells[index] = None
                cause = f"no unit, among numbers in {' and '.join(counts)}"
                table.faults.append(Fault(index, field, cause, "write its unit after it"))
    if others := [unit for unit in counts if unit != usual]:
        table.warnings.append(
            f"{table.source}: numbers in {' and '.join(others)} were converted to {usual}. "
            f"The results, and the options that go with them, are in {usual}."
        )
