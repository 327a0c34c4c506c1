"""What `relstore evaluate` prints for people."""

import math
import textwrap
from collections.abc import Sequence

from relstore.cli.common import print_table
from relstore.cli.evaluate_results import Found, listed
from relstore.systems.laws import Renewed, memoryless
from relstore.systems.solution import Solution

_WIDTH = 100
_MOST_COUNTS, _MOST_SWEPT_TIMES = 8, 5
_MEASURES = {
    "birnbaum": "Birnbaum",
    "criticality": "Criticality",
    "fussell_vesely": "Fussell-Vesely",
    "raw": "RAW",
    "rrw": "RRW",
}


def _number(value: float | None, digits: int = 5) -> str:
    if value is None or math.isnan(value):
        return "-"
    if math.isinf(value):
        return "infinite"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits - 1}e}"
    return f"{value:,.{max(0, digits - 1 - int(f'{value:.{digits - 1}e}'.split('e')[1]))}f}"


def _given(value: float) -> str:
    return f"{value:,.12g}"


def _chance(value: float, rest: float = 0.0) -> str:
    """`rest` is 1 - value, where that is known with more digits."""
    if 0 < value < 1e-4:
        return f"{value:.4e}"
    if value > 0.9999995 and (value < 1 or rest > 0):
        return ">0.999999"
    return _given(value) if value in (0, 1) else "-" if math.isnan(value) else f"{value:.6f}"


def _paragraph(text: str) -> None:
    print(textwrap.fill("".join(c if c.isprintable() else " " for c in text), _WIDTH))


class _Units:
    def __init__(self, unit: str | None) -> None:
        self._unit = unit or ""
        self.time = f"Time, {unit}" if unit else "Time"

    def heading(self, name: str, *, rate: bool = False) -> str:
        return f"{name},{' per' * rate} {self._unit}" if self._unit else name

    def of(self, number: str) -> str:
        # A unit such as "100000 km" is itself a quantity.
        return f"{number} {'× ' * self._unit[:1].isdigit()}{self._unit}".strip()


def print_results(solution: Solution, found: Found) -> None:
    units, count = _Units(found["unit"]), len(solution.laws)
    _paragraph(f"{found['name']}: {count:,} component{'s' * (count != 1)}")
    print()
    _print_curves(solution, found, units)
    print()
    for sentence in _sentences(solution, found, units):
        _paragraph(sentence)
    latest = max(found["times"])
    when = f" at {units.of(_given(latest))}" if solution.changes_with_time else ""
    for key, noun, state in (("minimal_cuts", "cut", "down"), ("minimal_paths", "path", "up")):
        if key in found:
            _print_sets(found[key], noun, f"All {state}{when}")
    if found.get("importance"):
        _print_importance(found["importance"], found["times"].index(latest), when)
    if "failed_count" in found:
        _print_failed_count(solution, found, units)
    if "sweep" in found:
        _print_sweep(solution, found, units)


def _reliabilities(found: Found) -> list[str]:
    return list(map(_chance, found["reliability"], found["unreliability"]))


def _print_curves(solution: Solution, found: Found, units: _Units) -> None:
    p, q = _reliabilities(found), list(map(_chance, found["unreliability"], found["reliability"]))
    if not solution.changes_with_time:
        print_table(["Works, P", "Has failed, Q"], [[p[0], q[0]]], text_columns=0)
        return
    columns = {units.time: list(map(_given, found["times"])), "P(t)": p, "Q(t)": q}
    if solution.never_recovers:
        columns[units.heading("Density", rate=True)] = list(map(_number, found["density"]))
        columns[units.heading("λ(t)", rate=True)] = list(map(_number, found["hazard"]))
    if solution.has_renewals and solution.never_recovers:
        columns["Since renewal"] = list(map(_chance, found["since_renewal"]))
    print_table(list(columns), zip(*columns.values(), strict=True), text_columns=0)


def _sentences(solution: Solution, found: Found, units: _Units) -> list[str]:
    if not solution.changes_with_time:
        said = ["The probabilities are fixed: nothing changes with time, and there is no MTTF."]
    elif not solution.never_recovers:
        said = ["P(t) is the chance of being up at t, and Q(t) of being down."]
    else:
        without = ", without repair" if solution.repairs_left_out() else ""
        meaning = f"P(t) is the chance of no system failure up to t{without}."
        said = [meaning] * (solution.horizon is None) + _on_renewals(solution, found)
        said += [_on_mttf(solution, found["mttf"], units, without)]
        if solution.lower_bound_from(0) is None:
            said += [_on_decline(found, units)]
    if span := found.get("between"):
        start, end = _given(span["from"]), units.of(_given(span["to"]))
        said.append(
            f"The chance of a first failure between {start} and {end} is "
            f"{_chance(span['probability'])}; given none by {start}, "
            f"{_chance(span['conditional'])}."
            if not math.isnan(span["probability"])
            else "The chance of a first failure in a span is not known for this system."
        )
    return said + _on_repairs(solution, found, units)


def _on_renewals(solution: Solution, found: Found) -> list[str]:
    renewed = {name: each for name, each in solution.laws.items() if isinstance(each, Renewed)}
    if not renewed:
        return []
    said = [
        '"Since renewal" is the chance of being up at t, counting only the failures since each '
        "component's last renewal. It jumps at a renewal; P(t) never rises. At a renewal, the "
        "density and λ(t) are those just after it."
    ]
    if idle := [n for n in solution.single_points if n in renewed and memoryless(renewed[n].new)]:
        said.append(f"Renewing {listed(idle)} does not improve P(t): the failure rate is constant.")
    if found["error"]:
        said.append(f"P(t) is a lower bound here, too low by at most {_number(found['error'], 2)}.")
    return said


def _on_mttf(solution: Solution, mttf: float, units: _Units, without: str) -> str:
    if math.isnan(mttf):
        return "The MTTF could not be worked out: the lives are beyond the range of the arithmetic."
    if math.isinf(mttf):
        return "The MTTF is infinite: the system may never fail, or its life has too long a tail."
    if solution.horizon is not None:
        return f"The area under P(t), given as the MTTF, is {units.of(_number(mttf))}."
    least = "at least " if solution.lower_bound_from(0) is not None else ""
    return f"The mean time to failure (MTTF) is {least}{units.of(_number(mttf))}{without}."


def _on_decline(found: Found, units: _Units) -> str:
    if (decline := found["steepest_decline"]) is None:
        return "P(t) never falls faster than at the start, so it has no range of steepest decline."
    span = f"from {_number(decline['from'], 3)} to {units.of(_number(decline['to'], 3))}"
    shares = zip(decline["limiting"], decline["shares"], strict=True)
    names = [f"{name} ({_number(100 * share, 2)}%)" for name, share in shares]
    blame = f" Most of the hazard there comes from {listed(names)}." if names else ""
    return f"P(t) falls fastest {span}.{blame}"


def _on_repairs(solution: Solution, found: Found, units: _Units) -> list[str]:
    if found["availability"] is None:
        lacking = [name for name in solution.laws if not solution.system.components[name].repair]
        if len(lacking) == len(solution.laws):
            return []
        if lacking:
            return [f"There is no availability without a repair for {listed(lacking)}."]
        return ["There is no availability, since not every life and repair has a mean."]
    up, down, frequency = found["availability"], found["unavailability"], found["failure_frequency"]
    said = f"With repair, the availability is {_chance(up, down)} in the long run"
    said += f" (unavailability {_number(down)})."
    if frequency:
        said += (
            f" The system then fails once in "
            f"{units.of(_number(1 / frequency))} (a failure frequency of {_number(frequency)}), "
            "and is down for "
            f"{units.of(_number(down / frequency, 3))} on average."
        )
    return [said]


def _print_sets(found: Found, noun: str, heading: str) -> None:
    count, shown = found["count"], len(found["sets"])
    part = f", of which the {shown:,} most probable (--most sets how many)" * (0 < shown < count)
    print(f"\n{count:,} minimal {noun}{'s' * (count != 1)}{part}")
    if shown:
        sets = zip(found["sets"], found["probabilities"], strict=True)
        rows = [[", ".join(names) or "(none)", len(names), _chance(p)] for names, p in sets]
        print_table(["Components", "Size", heading], rows, text_columns=1)


def _print_importance(found: dict[str, Found], index: int, when: str) -> None:
    def rank(name: str) -> tuple[float, float, str]:
        first, second = (found[name][key][index] for key in ("criticality", "birnbaum"))
        return (0.0 if math.isnan(first) else -float(f"{first:.9e}"), -float(f"{second:.9e}"), name)

    print()
    _paragraph(f"Importance{when}, the most critical first")
    rows = [
        [name, *(_number(found[name][key][index], 4) for key in _MEASURES)]
        for name in sorted(found, key=rank)
    ]
    print_table(["Component", *_MEASURES.values()], rows, text_columns=1)


def _print_failed_count(solution: Solution, found: Found, units: _Units) -> None:
    rows: list[list[float]] = found["failed_count"]
    size = len(rows[0])
    # Of many components, the counts that are at all likely, in a few even bands.
    likely = [count for count in range(size) if any(row[count] > 1e-4 for row in rows)] or [0]
    first, last = (0, size - 1) if size <= _MOST_COUNTS else (likely[0], likely[-1])
    starts = [0, *range(first, last + 1, math.ceil((last + 1 - first) / _MOST_COUNTS))[1:]]
    bands = list(zip(starts, [*starts[1:], size], strict=True))
    headings = [str(low) if high == low + 1 else f"{low} to {high - 1}" for low, high in bands]
    cells = [[_chance(min(1.0, sum(row[low:high]))) for low, high in bands] for row in rows]
    print("\nThe chance that so many components are down")
    if solution.changes_with_time:
        headings = [units.time, *headings]
        cells = [[_given(time), *row] for time, row in zip(found["times"], cells, strict=True)]
    print_table(headings, cells, text_columns=0)


def _spread(count: int) -> Sequence[int]:
    if count <= _MOST_SWEPT_TIMES:
        return range(count)
    parts = range(1, _MOST_SWEPT_TIMES + 1)
    return [round((count - 1) * part / _MOST_SWEPT_TIMES) for part in parts]


def _print_sweep(solution: Solution, found: Found, units: _Units) -> None:
    sweep, times = found["sweep"], found["times"]
    results: list[Found] = sweep["results"]
    columns = {}
    for index in _spread(len(times)) if solution.changes_with_time else [0]:
        at = f"({_given(times[index])})" if solution.changes_with_time else ""
        columns[f"P{at}"] = [_reliabilities(each)[index] for each in results]
        if len(times) <= 2 or not at:
            columns[f"Q{at}"] = [_chance(each["unreliability"][index]) for each in results]
    if any(not math.isnan(each["mttf"]) for each in results):
        columns[units.heading("MTTF")] = [_number(each["mttf"]) for each in results]
    if all(each["availability"] is not None for each in results):
        columns["Availability"] = [_chance(x["availability"], x["unavailability"]) for x in results]
    print()
    _paragraph(f"As {sweep['parameter']} varies")
    rows = zip(map(_given, sweep["values"]), *columns.values(), strict=True)
    print_table([sweep["parameter"], *columns], rows, text_columns=0)
