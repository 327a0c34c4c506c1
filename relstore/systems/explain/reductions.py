"""Series, parallel and k-of-n reductions. They join only elements that are used nowhere else."""

from collections import Counter

from relstore.systems.explain import chances, formulas, links
from relstore.systems.explain.sheet import Group, Sheet
from relstore.systems.model import Network


def reduce(sheet: Sheet) -> None:
    """Take every step that is exact, innermost first."""
    while _step(sheet):
        pass


def _step(sheet: Sheet) -> bool:
    uses = sheet.uses(sheet.top)
    for name in sheet.under(sheet.top):
        part = sheet.parts.get(name)
        if isinstance(part, Network) and links.simplify(sheet, name, part):
            return True
        if isinstance(part, Group) and _simplify(sheet, name, part, uses):
            return True
    return False


def _simplify(sheet: Sheet, name: str, group: Group, uses: Counter[str]) -> bool:
    size = len(group.inputs)
    if not 0 < group.needed <= size:
        works = group.needed <= 0
        says = "is sure to work" if works else "cannot work"
        sheet.note("certain", name, (), says, value=sheet.certain(works))
        sheet.assume(name, works)
        return True
    alone = tuple(each for each in group.inputs if each in sheet.elements and uses[each] == 1)
    if len(alone) == size:
        _work_out(sheet, name, group)
        return True
    if group.needed not in (1, size):
        return False

    def like(inputs: tuple[str, ...]) -> Group:
        return Group(1 if group.needed == 1 else len(inputs), inputs)

    if len(set(group.inputs)) < size:
        sheet.parts[name] = like(tuple(dict.fromkeys(group.inputs)))
        return True
    if len(alone) > 1:
        merged = sheet.fresh()
        _work_out(sheet, merged, like(alone))
        sheet.parts[name] = like((merged, *(each for each in group.inputs if each not in alone)))
        return True
    return False


def _work_out(sheet: Sheet, name: str, group: Group) -> None:
    needed, inputs = group.needed, group.inputs
    names = formulas.listed(inputs)
    if len(inputs) == 1:
        kind, says, formula = "same", f"comes down to {names}", formulas.all_work(inputs)
    elif needed == len(inputs):
        kind, says, formula = "series", f"{names} in series", formulas.all_work(inputs)
    elif needed == 1:
        kind, says, formula = "parallel", f"{names} in parallel", formulas.any_works(inputs)
    else:
        kind, says = "k_of_n", f"at least {needed} of {names}"
        formula = formulas.enough_work(needed, inputs)
    value = chances.at_least(needed, [sheet.elements[each] for each in inputs])
    sheet.note(kind, name, inputs, says, formula, value)


def stuck(sheet: Sheet) -> str:
    """The innermost part left that shares nothing with the rest, so that it can be solved alone."""
    everywhere = sheet.uses(sheet.top)
    return next(
        name
        for name in sheet.under(sheet.top)
        if name in sheet.parts
        and all(everywhere[each] == count for each, count in sheet.uses(name).items())
    )
