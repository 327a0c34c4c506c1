"""Everything that users' scripts, queries and bookmarks can rely on, one promise a line.

`python -m tests.public` adds what is new to public.txt. Once released, no line leaves that file.
"""

import contextlib
import io
import json
import re
import shlex
import shutil
import tempfile
from pathlib import Path

from sqlalchemy import inspect

import relstore
from relstore.cli.app import app
from relstore.store.database import Store
from relstore.store.write.kinds import KINDS
from relstore.web.app import create_app
from relstore.web.site import Settings
from tests.commands import LEAVES, options_of
from tests.fixtures.simulated import RECORDS, populate

PINNED = Path(__file__).with_suffix(".txt")
_MODELS = Path(__file__).parents[1] / "examples" / "models"
_FILES = {
    "events.csv": RECORDS["events"],
    "lives.csv": "time,status\n10,F\n25,F\n31,S\n47,F\n52,F\n80,F\n90,S\n",
    "ages.csv": "equipment,time,status\nA,5,1\nA,9,1\nA,12,1\nA,20,0\nB,7,1\nB,16,1\nB,18,0\n",
    "choices.csv": "subsystem,mtbf,cost\nPump,900,5\nHose,400,2\n",
    "profile.toml": 'kind = "events"\n',
}
# Their keys are private tables, or depend on the records.
_KEYED_BY_DATA = ("rows", "removed", "findings")
# Each is run with --json, in this order, on the simulated store.
_ANSWERS = (
    "init",
    "import events.csv --kind events --dry-run",
    "import events.csv --kind events",
    "export events --out exported.csv",
    "template --kind events --out form.xlsx",
    "imports list",
    "profile save other profile.toml",
    "profile list",
    "profile show other",
    "model list",
    "model show --type 'Simulated bus'",
    "subsystem list",
    "analyze --as-of 2024-12-31",
    "backtest --as-of 2024-10-01",
    "spares",
    "transfer",
    "report --issued 1 --format html",
    "reports",
    "user list",
    "log show W2",
    "log failure 007 --at 2024-12-01 --ref W9 --open",
    "log repair W9 --at 2024-12-02",
    "log reading 007 30500 --at 2025-01-05",
    "log operation L1 --at 2025-01-05",
    "log receipt Pad 2 --at 2025-01-05",
    "log correct W9 --set mode=Leak",
    "log void W9",
    "imports undo 8 --dry-run",
    "backup saved.zip",
    "check",
    "upgrade",
    "prune --dry-run",
    "fit lives.csv --at 20",
    "trend ages.csv --at 10",
    "evaluate bunkering_line.toml --at 6 --cuts --paths --importance --failed-count --causes",
    "allocate choices.csv --standby cold --mission 100 --target 0.99",
    "interval --shape 3 --scale 100 --planned-cost 1 --failure-cost 9",
)


def pinned():
    return set(PINNED.read_text("utf-8").splitlines()) if PINNED.exists() else set()


def present():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        db = Path(folder) / "relstore.db"
        populate(db)
        with Store(db) as store:
            of_store = {*_columns(store), *_routes(store)}
        return {*_commands(), *_names(), *of_store, *_answers(db)}


def _commands():
    for name, command in LEAVES.items():
        yield f"command {name}"
        for option in options_of(command):
            yield from (f"command {name} {word}" for word in option.opts + option.secondary_opts)


def _names():
    yield from (f"python {name}" for name in relstore.__all__)
    for name, kind in KINDS.items():
        yield from (f"field {name} {x.field}" for x in kind.attributes)


def _columns(store):
    with store.reading() as connection:
        found = inspect(connection)
        for view in found.get_view_names():
            yield from (f"view {view} {column['name']}" for column in found.get_columns(view))


def _routes(store):
    for rule in create_app(Settings(store)).url_map.iter_rules():
        for method in rule.methods - {"HEAD", "OPTIONS"}:
            yield f"route {re.sub('<.*?>', '*', rule.rule)} {method}"


def _answers(db):
    shutil.copy(_MODELS / "bunkering_line.toml", ".")
    for name, text in _FILES.items():
        Path(name).write_text(text, encoding="utf-8")
    for command in _ANSWERS:
        out = io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
            words = [*shlex.split(command), "--json", "--db", str(db)]
            assert not app(words, standalone_mode=False), command
        name = next(x for x in (" ".join(words[:2]), words[0]) if x in LEAVES)
        yield from (f"json {name} {path}" for path in _paths(json.loads(out.getvalue())))


def _paths(value, above=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{above}.{key}"
            if key not in _KEYED_BY_DATA:
                yield from _paths(inner, f"{above}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _paths(inner, f"{above}[]")


if __name__ == "__main__":
    lines = sorted(pinned() | present())
    PINNED.write_text("".join(f"{line}\n" for line in lines), "utf-8", newline="\n")
