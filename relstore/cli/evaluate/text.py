"""What `relstore evaluate` prints for people."""

import math

from relstore.answers.evaluate_causes import at_last
from relstore.answers.evaluate_results import Found, listed
from relstore.cli.evaluate.words import Units, chance, given, number, spread
from relstore.cli.output import paragraph, print_table
from relstore.systems.laws import Renewed, memoryless
from relstore.systems.reading import ordering
from relstore.systems.solution import Solution

_MOST_COUNTS, _MOST_CAUSE_COLUMNS = 8, 6
_MEASURES = {
    "birnbaum": "Birnbaum",
    "criticality": "Criticality",
    "fussell_vesely": "Fussell-Vesely",
    "raw": "RAW",
    "rrw": "RRW",
}


def print_results(solution: Solution, found: Found) -> None:
    units, count = Units(found["unit"]), len(solution.laws)
    paragraph(f"{found['name']}: {count:,} component{'s' * (count != 1)}")
    print()
    _print_curves(solution, found, units)
    print()
    for sentence in _sentences(solution, found, units):
        paragraph(sentence)
    latest = max(found["times"])
    when = f" at {units.of(given(latest))}" if solution.changes_with_time else ""
    if found["causes"]:
        _print_causes(solution, found, units, when)
    for key, noun, state in (("minimal_cuts", "cut", "down"), ("minimal_paths", "path", "up")):
        if key in found:
            _print_sets(found[key], noun, f"All {state}{when}" if solution.independent else None)
    if found.get("importance"):
        _print_importance(found["importance"], found["times"].index(latest), when)
    if found.get("failed_count"):
        _print_failed_count(solution, found, units)
    if "sweep" in found:
        _print_sweep(solution, found, units)


def _reliabilities(found: Found) -> list[str]:
    return list(map(chance, found["reliability"], found["unreliability"]))


def _print_curves(solution: Solution, found: Found, units: Units) -> None:
    p, q = _reliabilities(found), list(map(chance, found["unreliability"], found["reliability"]))
    bounds = {
        f"P, {side}": list(map(chance, found[side])) for side in ("lower", "upper") if side in found
    }
    if not solution.changes_with_time:
        columns = {"Works, P": p, "Has failed, Q": q} | bounds
        print_table(list(columns), [[each[0] for each in columns.values()]], text_columns=0)
        return
    columns = {units.time: list(map(given, found["times"])), "P(t)": p, "Q(t)": q} | bounds
    if solution.never_recovers:
        columns[units.heading("Density", rate=True)] = list(map(number, found["density"]))
        columns[units.heading("λ(t)", rate=True)] = list(map(number, found["hazard"]))
    if "since_renewal" in found and solution.has_renewals and solution.never_recovers:
        columns["Since renewal"] = list(map(chance, found["since_renewal"]))
    print_table(list(columns), zip(*columns.values(), strict=True), text_columns=0)


def _sentences(solution: Solution, found: Found, units: Units) -> list[str]:
    if not solution.changes_with_time:
        said = ["The probabilities are fixed: nothing changes with time, and there is no MTTF."]
    elif not solution.never_recovers:
        said = ["P(t) is the chance of being up at t, and Q(t) of being down."]
    else:
        meaning = "P(t) is the chance of no system failure up to t."
        said = [meaning] * (solution.horizon is None) + _on_renewals(solution, found)
        said += [_on_mttf(solution, found, units)]
        if solution.lower_bound_from(0) is None and solution.lifelong():
            said += [_on_decline(found, units)]
    said += _on_method(found)
    if span := found.get("between"):
        start, end = given(span["from"]), units.of(given(span["to"]))
        said.append(
            f"The chance of a first failure between {start} and {end} is "
            f"{chance(span['probability'])}; given none by {start}, "
            f"{chance(span['conditional'])}."
            if not math.isnan(span["probability"])
            else "The chance of a first failure in a span is not known for this system."
        )
    return said + _on_repairs(solution, found, units)


def _on_renewals(solution: Solution, found: Found) -> list[str]:
    renewed = {name: each for name, each in solution.laws.items() if isinstance(each, Renewed)}
    if not renewed or "since_renewal" not in found:
        return []
    said = [
        '"Since renewal" is the chance of being up at t, counting only the failures since each '
        "component's last renewal. It jumps at a renewal; P(t) never rises. At a renewal, the "
        "density and λ(t) are those just after it."
    ]
    if idle := [n for n in solution.single_points if n in renewed and memoryless(renewed[n].new)]:
        said.append(f"Renewing {listed(idle)} does not improve P(t): the failure rate is constant.")
    if found["error"] and solution.lower_bound_from(max(found["times"])) is not None:
        said.append(f"P(t) is a lower bound here, too low by at most {number(found['error'], 2)}.")
    return said


def _on_method(found: Found) -> list[str]:
    if found["method"] == "simulation":
        return [
            f"These figures are simulated, from {found['histories']:,} histories. The bounds on P "
            f"have {100 * found['confidence']:g}% confidence."
        ]
    if found["method"] == "markov":
        error = f"{100 * found['error']:.2g}%" if found["error"] > 1e-6 else "under 0.0001%"
        return [f"Solved as a Markov chain; the relative error is estimated as {error}."]
    return []


def _on_mttf(solution: Solution, found: Found, units: Units) -> str:
    mttf = found["mttf"]
    if math.isnan(mttf) and found["method"] != "exact":
        return "The MTTF could not be worked out."
    if math.isnan(mttf):
        return "The MTTF could not be worked out: the lives are beyond the range of the arithmetic."
    if math.isinf(mttf):
        return "The MTTF is infinite: the system may never fail, or its life has too long a tail."
    if solution.horizon is not None:
        return f"The area under P(t), given as the MTTF, is {units.of(number(mttf))}."
    least = "at least " if solution.lower_bound_from(0) is not None else ""
    bounds = ""
    if "mttf_lower" in found:
        bounds = f" (simulated: {number(found['mttf_lower'])} to {number(found['mttf_upper'])})"
    return f"The mean time to failure (MTTF) is {least}{units.of(number(mttf))}{bounds}."


def _on_decline(found: Found, units: Units) -> str:
    if (decline := found["steepest_decline"]) is None:
        return "P(t) never falls faster than at the start, so it has no range of steepest decline."
    span = f"from {number(decline['from'], 3)} to {units.of(number(decline['to'], 3))}"
    shares = zip(decline["limiting"], decline["shares"], strict=True)
    names = [f"{name} ({number(100 * share, 2)}%)" for name, share in shares]
    blame = f" Most of the hazard there comes from {listed(names)}." if names else ""
    return f"P(t) falls fastest {span}.{blame}"


def _on_repairs(solution: Solution, found: Found, units: Units) -> list[str]:
    if found["availability"] is None:
        lacking = [name for name in solution.laws if not solution.system.components[name].repair]
        if len(lacking) == len(solution.laws):
            return []
        if ordering(solution.system):
            return []  # a warning says why
        if lacking:
            return [f"There is no availability without a repair for {listed(lacking)}."]
        return ["There is no availability, since not every life and repair has a mean."]
    up, down, frequency = found["availability"], found["unavailability"], found["failure_frequency"]
    said = f"With repair, the availability is {chance(up, down)} in the long run"
    said += f" (unavailability {number(down)})."
    if frequency:
        said += (
            f" The system then fails once in "
            f"{units.of(number(1 / frequency))} (a failure frequency of {number(frequency)}), "
            "and is down for "
            f"{units.of(number(down / frequency, 3))} on average."
        )
    return [said]


def _print_causes(solution: Solution, found: Found, units: Units, when: str) -> None:
    last, causes = at_last(found), found["causes"]
    total = sum(last.values())
    what = "cause" if solution.system.causes else "the minimal cut that completed it"
    print()
    if len(causes) == 1:
        paragraph(f"The cause of every failure is {next(iter(causes))}.")
        return
    paragraph(f"The chance of failure, by {what}")
    narrow = len(causes) <= _MOST_CAUSE_COLUMNS and sum(map(len, causes)) <= 70
    if narrow and len(found["times"]) > 1:
        rows = zip(
            map(given, found["times"]), *(map(chance, x) for x in causes.values()), strict=True
        )
        print_table([units.time, *causes], rows, text_columns=0)
    else:
        shown = spread(len(found["times"])) if solution.changes_with_time else [0]
        at = [f"({given(found['times'][i])})" * solution.changes_with_time for i in shown]
        cells = [[name, *(chance(each[i]) for i in shown)] for name, each in causes.items()]
        print_table(["Cause", *(f"Q{each}" for each in at)], cells, text_columns=1)
    if name := found["dominant_cause"]:
        share = f"{100 * last[name] / total:.3g}%"
        equal = [other for other in last if math.isclose(last[other], last[name], rel_tol=1e-9)]
        paragraph(
            f"The dominant cause{when} is {name}, with {share} of the failures."
            if len(equal) == 1
            else f"The dominant causes{when} are {listed(equal)}, each with a share of {share}."
        )


def _print_sets(found: Found, noun: str, heading: str | None) -> None:
    count, shown = found["count"], len(found["sets"])
    part = f", of which the {shown:,} most probable (--most sets how many)" * (0 < shown < count)
    if heading is None:
        part = ", ignoring the order of events" + part.replace(" most probable", " smallest")
    print(f"\n{count:,} minimal {noun}{'s' * (count != 1)}{part}")
    if shown and heading is None:
        sizes = [[", ".join(names) or "(none)", len(names)] for names in found["sets"]]
        print_table(["Components", "Size"], sizes, text_columns=1)
    elif shown and heading:
        sets = zip(found["sets"], found["probabilities"], strict=True)
        rows = [[", ".join(names) or "(none)", len(names), chance(p)] for names, p in sets]
        print_table(["Components", "Size", heading], rows, text_columns=1)


def _print_importance(found: dict[str, Found], index: int, when: str) -> None:
    def rank(name: str) -> tuple[float, float, str]:
        first, second = (found[name][key][index] for key in ("criticality", "birnbaum"))
        return (0.0 if math.isnan(first) else -float(f"{first:.9e}"), -float(f"{second:.9e}"), name)

    print()
    paragraph(f"Importance{when}, the most critical first")
    rows = [
        [name, *(number(found[name][key][index], 4) for key in _MEASURES)]
        for name in sorted(found, key=rank)
    ]
    print_table(["Component", *_MEASURES.values()], rows, text_columns=1)


def _print_failed_count(solution: Solution, found: Found, units: Units) -> None:
    rows: list[list[float]] = found["failed_count"]
    size = len(rows[0])
    # Of many components, the counts that are at all likely, in a few even bands.
    likely = [count for count in range(size) if any(row[count] > 1e-4 for row in rows)] or [0]
    first, last = (0, size - 1) if size <= _MOST_COUNTS else (likely[0], likely[-1])
    starts = [0, *range(first, last + 1, math.ceil((last + 1 - first) / _MOST_COUNTS))[1:]]
    bands = list(zip(starts, [*starts[1:], size], strict=True))
    headings = [str(low) if high == low + 1 else f"{low} to {high - 1}" for low, high in bands]
    cells = [[chance(min(1.0, sum(row[low:high]))) for low, high in bands] for row in rows]
    print("\nThe chance that so many components are down")
    if solution.changes_with_time:
        headings = [units.time, *headings]
        cells = [[given(time), *row] for time, row in zip(found["times"], cells, strict=True)]
    print_table(headings, cells, text_columns=0)


def _print_sweep(solution: Solution, found: Found, units: Units) -> None:
    sweep, times = found["sweep"], found["times"]
    results: list[Found] = sweep["results"]
    columns = {}
    for index in spread(len(times)) if solution.changes_with_time else [0]:
        at = f"({given(times[index])})" if solution.changes_with_time else ""
        columns[f"P{at}"] = [_reliabilities(each)[index] for each in results]
        if len(times) <= 2 or not at:
            columns[f"Q{at}"] = [chance(each["unreliability"][index]) for each in results]
    if any(not math.isnan(each["mttf"]) for each in results):
        columns[units.heading("MTTF")] = [number(each["mttf"]) for each in results]
    if all(each["availability"] is not None for each in results):
        columns["Availability"] = [chance(x["availability"], x["unavailability"]) for x in results]
    print()
    paragraph(f"As {sweep['parameter']} varies")
    rows = zip(map(given, sweep["values"]), *columns.values(), strict=True)
    print_table([sweep["parameter"], *columns], rows, text_columns=0)
    if "lead_changes" in found:
        _print_lead(solution, found, units)


def _print_lead(solution: Solution, found: Found, units: Units) -> None:
    sweep, parameter = found["sweep"], found["sweep"]["parameter"]
    lasts = [at_last(each) for each in sweep["results"]]
    most = {name: max(x.get(name, 0.0) for x in lasts) for last in lasts for name in last}
    largest = sorted(most, key=lambda name: -most[name])[:_MOST_CAUSE_COLUMNS]
    names = [name for name in most if name in largest]
    when = f" by {units.of(given(max(found['times'])))}" if solution.changes_with_time else ""
    rows = [
        [given(value), *(chance(last.get(n, math.nan)) for n in names), x["dominant_cause"] or "-"]
        for value, last, x in zip(sweep["values"], lasts, sweep["results"], strict=True)
    ]
    print()
    paragraph(f"The chance of failure{when}, by cause")
    print_table([parameter, *names, "Dominant"], rows, text_columns=0)
    for each in found["lead_changes"]:
        paragraph(
            f"The lead passes from {each['from']} to {each['to']} at about "
            f"{parameter} = {number(each['value'], 3)}."
        )
    if not found["lead_changes"]:
        paragraph("The lead does not change hands.")
