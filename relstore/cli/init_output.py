"""What `relstore init --template` says: what it set up, and what to type next."""

from pathlib import Path

from relstore.etl.starters import SetUp, Starter
from relstore.shell import quoted

Step = tuple[str, list[str]]  # what to do, and the commands that do it
_EXAMPLE_FIGURES = """\
The MTBFs, repair times, overhaul lives and shelf lives are published EXAMPLE figures (Melnyk and
Tymoshchuk, 2019), not your equipment's. Replace them before you rely on a report."""
_NO_FIGURES = (
    "No MTBF is assumed: the lives come from your log, or from data sheets that you enter."
)


def next_steps(starter: Starter, done: SetUp, db: str | None) -> list[Step]:
    def typed(*words: str) -> str:
        return " ".join(map(quoted, ["relstore", *words, *(["--db", db] if db else [])]))

    steps: list[Step] = []
    report = typed("report", starter.report)
    if starter.has_sheets:
        steps.append(("Write the first report, from the data sheets alone", [report]))
    if starter.has_sheets and done.subsystems:
        edits = [
            typed("subsystem", "set", "Hose", "--mtbf", "2000", "--mttr", "3"),
            typed("subsystem", "add", "Coupling", "--per-million-hours", "35"),
            typed("subsystem", "remove", "Gate valves"),
        ]
        steps.append(("Put in your own subsystems and figures, as in", edits))
    if done.units_file:
        file = _short(done.units_file)
        load = typed("import", file, "--kind", "equipment")
        steps.append((f"List your units in {file}, and load it", [load]))
    if done.subsystems and (done.units_file or done.equipment):
        subsystem = "Hose" if starter.has_sheets else "Brakes"
        meter = [] if starter.has_sheets else ["--meter", "72000"]
        ref = f"TRIAL-{done.tag}"
        failure = typed("log", "failure", done.tag, "--subsystem", subsystem, *meter, "--ref", ref)
        void = typed("log", "void", ref, "--reason", "A trial")
        steps.append(("Log a failure, and void it if it was only a trial", [failure, void]))
    if not starter.has_sheets:
        steps.append(("Write a report", [report]))
    steps.append(("Issue the periodic reports that are due, by hand or from cron", [typed("run")]))
    return steps


def lines(starter: Starter, done: SetUp, steps: list[Step]) -> list[str]:
    added = {
        "subsystems": done.subsystems,
        "parts": done.parts,
        "unit": [f"{tag}, so that there is a line to report on" for tag in done.equipment],
        "model": ["the subsystems in series"] * done.model,
        "files": list(map(_short, done.files)),
    }
    rows = [f"  {name:<11} {', '.join(items)}" for name, items in added.items() if items]
    said = ["", f'Set up for the type "{starter.type_name}":', *rows] if rows else []
    if not done.subsystems:
        said.append(f'The type "{starter.type_name}" has its subsystems already; they are kept.')
    said += [f"{_short(path)} is there already; it is kept." for path in done.kept]
    if done.subsystems:
        said += ["", _EXAMPLE_FIGURES if starter.has_sheets else _NO_FIGURES]
    said += ["", "Next:"]
    for number, (what, commands) in enumerate(steps, 1):
        said += [f"{number}. {what}:", *(f"     {command}" for command in commands)]
    if starter.has_sheets:
        said += ["", "A line needs no meter: import your log of transfers with --kind operations."]
    return said


def _short(path: Path) -> str:
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
