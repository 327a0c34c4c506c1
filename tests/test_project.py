"""The files around the package."""

import ast
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

CHECKOUT = Path(__file__).parents[1]
PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]


def test_the_examples_run_as_their_readme_says(shell):
    for file in (CHECKOUT / "examples").glob("*.csv"):
        shutil.copy(file, shell.folder)
    readme = (CHECKOUT / "examples" / "README.md").read_text("utf-8")
    for command in re.findall(r"^relstore (.*)", readme, re.M):
        shell.run(command)
    query = "select exposure, failures from v_indicators where subsystem is null"
    # The last readings, and the odometer that was replaced at 61,000 km.
    assert shell.run("sql --db example.db --json", query).json == [
        {"exposure": 118_000 + 61_000 + 59_000 + 82_000, "failures": 7}
    ]
    assert list(Path("out").rglob("*.html"))


def test_every_dependency_is_pinned_to_a_version_that_the_package_accepts():
    lines = (CHECKOUT / "constraints.txt").read_text("utf-8").splitlines()
    pairs = [line.split("==") for line in lines if not line.startswith("#")]
    pins = {canonicalize_name(name): version for name, version in pairs}
    extras = [text for group in PROJECT["optional-dependencies"].values() for text in group]
    for wanted in map(Requirement, [*PROJECT["dependencies"], *extras]):
        if wanted.name != PROJECT["name"]:
            assert pins[canonicalize_name(wanted.name)] in wanted.specifier, wanted


def test_every_library_that_the_source_imports_is_a_dependency():
    imported = set()
    for file in (CHECKOUT / "relstore").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module)
    libraries = {name.split(".")[0] for name in imported} - sys.stdlib_module_names - {"relstore"}
    owners = packages_distributions()
    needed = {canonicalize_name(owners[name][0]) for name in libraries}
    assert "sqlalchemy" in needed
    declared = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["postgres"]]
    assert needed <= {canonicalize_name(Requirement(text).name) for text in declared}


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
def test_make_says_which_python_it_needs(tmp_path, monkeypatch):
    monkeypatch.delenv("MAKEFLAGS", raising=False)
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(CHECKOUT / name, tmp_path)
    done = subprocess.run(
        ["make", "demo", "PYTHON=./no-python"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode != 0
    assert "needs Python 3.11 or later" in done.stderr
    assert not (tmp_path / ".venv").exists()
