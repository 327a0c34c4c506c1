"""The model that `relstore evaluate` solves, at its own values and at those of a sweep."""

from collections.abc import Callable
from difflib import get_close_matches

from relstore.answers.evaluate_options import Sweep
from relstore.errors import RelstoreError
from relstore.progress import through
from relstore.systems.model import Stored, System
from relstore.systems.readers import parse_model, read_text
from relstore.systems.solution import Solution
from relstore.systems.structure import Structure


class Models:
    def __init__(
        self,
        path: str,
        settings: dict[str, float],
        top: str | None,
        db: str | None,
        type_name: str | None,
        solve: Callable[[System, Structure | None], Solution],
        tell: Callable[[str], None],
    ) -> None:
        self._solve, self._tell = solve, tell
        self._text, self._path, self._settings, self._top = read_text(path), path, settings, top
        self._db, self._type_name = db, type_name
        self._said: set[str] = set()

    def solution(self) -> Solution:
        return self._solve(self._system(self._settings), None)

    def varied(self, name: str, value: float, like: Solution) -> Solution:
        system = self._system(self._settings | {name: value})
        same = like.independent and system.nodes == like.system.nodes
        return self._solve(system, like.structure if same else None)

    def sweep(self, base: Solution, sweep: Sweep) -> list[Solution]:
        known = list(base.system.parameters)
        if sweep.name not in known:
            nearest = get_close_matches(sweep.name, known, 1, 0)
            mend = f"The nearest is {nearest[0]!r}." if known else "Name one in the model first."
            raise RelstoreError(f"--sweep: {self._path} has no parameter {sweep.name!r}. {mend}")
        family = [base]
        for value in through("Sweeping", sweep.values):
            try:
                family.append(self.varied(sweep.name, value, family[-1]))
            except RelstoreError as error:
                raise RelstoreError(f"--sweep at {sweep.name} = {value:g}: {error}") from None
        return family[1:]

    def _system(self, settings: dict[str, float]) -> System:
        system = parse_model(self._text, self._path, settings, self._top)
        lives = (life for each in system.components.values() for life in (each.life, each.repair))
        if not any(isinstance(life, Stored) for life in lives):
            return system
        from relstore.etl.calculators.stored_lives import resolve

        return resolve(system, self._db, self._type_name, self._say_once)

    def _say_once(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            self._tell(message)
