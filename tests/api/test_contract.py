"""What is public stays as it is: only add to the lists here."""

import inspect
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import relstore

CHECKOUT = Path(__file__).parents[2]
FUNCTIONS = {
    "open": "(db)",
    "create": "(db, timezone)",
    "fit": "(data, *, at=(), confidence=0.9, shape=None, columns=None)",
    "trend": "(data, *, at=(), confidence=0.9, columns=None)",
    "evaluate": "(model, *, at=(), parameters=None, method='auto', histories=None, seed=None, "
    "confidence=0.9, cuts=False, paths=False, importance=False, db=None, equipment_type=None)",
    "allocate": "(data, *, standby=None, mission=None, target=None, limits=None, max_spares=10, "
    "mix=False, model=None, columns=None, db=None)",
    "interval": "(*, shape, scale, planned_cost, failure_cost)",
}
METHODS = {
    "close": "(self)",
    "log": "(self, kind, /, *, by=None, **fields)",
    "correct": "(self, record, /, *, by=None, reason=None, **fields)",
    "void": "(self, record, /, *, undo=False, by=None, reason=None)",
    "load": "(self, data, *, kind=None, profile=None, columns=None, constants=None, dates=None, "
    "decimal=None, create_missing=None, skip_bad=False, by=None)",
    "analyze": "(self, *, as_of=None, confidence=0.9, target=None, budget=None, "
    "review_days=None, transfer_hours=None, transfer_limit=None, make_current=False)",
    "report": "(self, name, *, out='out', period=None, as_of=None, lang=None, equipment=None, "
    "formats=())",
    "sql": "(self, query, params=None, *, timeout=30)",
    "view": "(self, name)",
}
TYPES = "str int float bool None object dict list Any date Path os PathLike Iterable Mapping"


def test_the_public_names():
    others = ["RelstoreError", "RelstoreWarning", "Store", "__version__"]
    assert sorted(relstore.__all__) == sorted([*FUNCTIONS, *others])
    assert {name for name in vars(relstore.Store) if name[0] != "_"} == set(METHODS)


@pytest.mark.parametrize(("name", "promised"), (FUNCTIONS | METHODS).items())
def test_signatures(name, promised):
    function = getattr(relstore if name in FUNCTIONS else relstore.Store, name)
    parameters = inspect.signature(function).parameters.values()
    assert str(inspect.Signature([x.replace(annotation=x.empty) for x in parameters])) == promised
    used = re.findall(r"\w+", " ".join(function.__annotations__.values()))
    assert set(used) <= {*TYPES.split(), "DataFrame", "Store"}
    assert function.__doc__


def test_importing_is_light():
    program = "import sys, relstore; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True, cwd=CHECKOUT)
    assert not {"numpy", "pandas", "scipy", "sqlalchemy", "typer"} & set(loaded.split())


@pytest.mark.filterwarnings("ignore::relstore.RelstoreWarning")
def test_the_examples_of_the_manual_run_and_print_nothing(shell, capsys):
    shutil.copytree(CHECKOUT / "examples", "examples")
    page = (CHECKOUT / "docs" / "python.md").read_text("utf-8")
    examples = re.findall(r"^```python\n(.*?)^```", page, re.S | re.M)
    assert len(examples) == page.count("```python") > 0
    names = {}
    for example in examples:
        exec(example, names)
    assert capsys.readouterr() == ("", "")
