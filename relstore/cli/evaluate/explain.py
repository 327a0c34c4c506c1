"""What `evaluate --explain` prints."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from relstore.answers.evaluate_explain import ways_that_apply
from relstore.answers.numbers import given
from relstore.cli.evaluate.words import spread
from relstore.cli.output import print_table, printable

if TYPE_CHECKING:
    from relstore.systems.explain import Chance, Explanation, Step

_WAYS = {
    "key_element": ("Key element", "exact"),
    "path_bound": ("Minimal paths", "an upper bound"),
    "cut_bound": ("Minimal cuts", "a lower bound"),
    "delta_star": ("Triangle to star", "an approximation"),
}
_ROUNDING = 1e-12


def print_explanation(explanation: "Explanation", times: Iterable[float]) -> None:
    if not explanation.components:
        _line(explanation.note)
        return
    ages = list(times)
    count = len(explanation.exact.p)
    shown = list(spread(count))
    labels = [given(ages[index]) for index in shown] if count > 1 else []
    _line("Worked by hand. P is the chance of working, and Q = 1 − P of having failed.")
    if count > len(shown):
        _line(
            f"These are {len(shown)} of the {count} times: choose with --at, or see all in --json."
        )
    print()
    print_table(
        ["Component", *([f"P at {label}" for label in labels] or ["P"])],
        [[name, *_values(value, shown)] for name, value in explanation.components.items()],
        text_columns=1,
    )
    if explanation.steps:
        print("\nReductions")
        _print_steps(explanation.steps, shown)
    print()
    _line(explanation.note)
    for key, way in explanation.ways.items():
        title, standing = _WAYS[key]
        print()
        if isinstance(way, str):
            _line(f"{title}: does not apply. {way}")
        else:
            _line(f"{title} ({standing})")
            _print_steps(way.steps, shown)
    if ways_that_apply(explanation):
        print()
        _print_comparison(explanation, shown, labels)


def _line(text: str) -> None:
    print(printable(text))


def _print_steps(steps: Sequence["Step"], shown: list[int]) -> None:
    case: tuple[tuple[str, bool], ...] = ()
    for step in steps:
        for depth, (name, works) in enumerate(step.given, 1):
            if step.given[:depth] != case[:depth]:
                _line(f"{'  ' * depth}If {name} {'works' if works else 'has failed'}:")
        case = step.given
        indent = "  " * (len(case) + 1)
        _line(f"{indent}{step.name}: {step.says}")
        if step.value and step.formula:
            _line(f"{indent}  P({step.name}) = {step.formula}")
            _line(f"{indent}    = {';  '.join(_values(step.value, shown))}")


def _values(value: "Chance", shown: list[int]) -> list[str]:
    return [_chance(value.p[index], value.q[index]) for index in shown]


def _chance(p: float, q: float) -> str:
    """Six decimals, unless they would round a small chance away."""
    if 0 < q < 1e-4:
        return f"1 − {q:.3e}"
    return f"{p:.3e}" if 0 < p < 1e-4 else f"{p:.6f}"


def _print_comparison(explanation: "Explanation", shown: list[int], labels: list[str]) -> None:
    exact, rows = explanation.exact, []
    for column, index in enumerate(shown):
        p, q = exact.p[index], exact.q[index]
        time = labels[column : column + 1]
        rows.append([*time, "Exact value", _chance(p, q), f"{q:.4g}", "", ""])
        for key, way in ways_that_apply(explanation).items():
            error = way.error[index]
            errors = ["0", "0"]
            if abs(error) > _ROUNDING * min(p, q):
                errors = [f"{error:+.3g}", f"{-100 * error / q:+.3g}%" if q else ""]
            value = [*_values(way.value, [index]), f"{way.value.q[index]:.4g}"]
            rows.append([*([""] * len(time)), _WAYS[key][0], *value, *errors])
    first = ["Time", "Way"] if labels else ["Way"]
    print_table([*first, "P", "Q", "Error in P", "Error in Q"], rows, text_columns=len(first))
