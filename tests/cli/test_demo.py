import contextlib
import io
import math
import os
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from pypdf import PdfReader

from relstore.cli.app import main
from relstore.etl.demo import fleet, power, terminal

MANUAL = Path(__file__).parents[2] / "docs" / "sql.md"
BUSES = f"equipment_type = '{fleet.TYPE}'"


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    """The folder in which `relstore demo` ran, and what it printed."""
    folder, out = tmp_path_factory.mktemp("first run"), io.StringIO()
    with pytest.MonkeyPatch.context() as patch, contextlib.redirect_stdout(out):
        patch.chdir(folder)
        patch.setenv("RELSTORE_DB", "real.db")
        with pytest.raises(SystemExit) as stop:
            main(["demo"])
    assert not stop.value.code
    return folder, out.getvalue()


@pytest.fixture
def demo(shell, first_run, monkeypatch):
    shutil.copytree(first_run[0], shell.folder, dirs_exist_ok=True)
    monkeypatch.setenv("RELSTORE_DB", "demo/demo.db")
    return shell


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_it_stays_in_its_folder_whatever_relstore_db_says(first_run):
    assert [path.name for path in first_run[0].iterdir()] == ["demo"]


def test_it_is_labelled_as_simulated(demo, first_run):
    pages = sorted(Path("demo").glob("*.html"))
    assert [page.stem for page in pages] == [
        "bunkering-2025-Q2",
        "fleet-2025-Q2",
        "spares-2025-06-30",
    ]
    assert "Simulated" in first_run[1]
    for page in pages:
        assert "Simulated data" in page.read_text("utf-8")
    assert all(path.name.startswith("simulated-") for path in Path("demo").glob("*.csv"))
    assert demo.row("select simulated from store_settings") == {"simulated": 1}
    types = {row["t"] for row in demo.rows("select equipment_type t from v_equipment")}
    assert types == {"Simulated bus", "Simulated power unit", "Simulated bunkering line"}


def test_the_pdf_is_labelled_on_every_page_and_has_the_actions_on_the_first(demo):
    try:
        import weasyprint  # noqa: F401
    except OSError:
        pytest.skip("Pango is not installed")
    pages = [page for pdf in sorted(Path("demo").glob("*.pdf")) for page in PdfReader(pdf).pages]
    texts = [" ".join(page.extract_text().split()) for page in pages]
    assert {"simulated" in text.lower() for text in texts} == {True}
    first = " ".join(PdfReader("demo/fleet-2025-Q2.pdf").pages[0].extract_text().split())
    assert terminal.TYPE not in first
    for finding in (
        "wear in Brakes",
        "× Brake kit",
        "overdue",
        "Replace Brakes at",
        "Expect",
        "B122 and B107",
        "main cause",
        "duplicates",
    ):
        assert finding in first


def test_the_command_that_it_suggests_works(demo, first_run):
    _, *words = shlex.split(first_run[1].splitlines()[-1])
    assert "Brakes" in demo.run("", *words).out


def test_another_process_simulates_the_same_records(demo):
    program = (
        "import pathlib; from relstore.etl.demo.folder import Folder; "
        "Folder(pathlib.Path('again')).make()"
    )
    other = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    subprocess.run([sys.executable, "-c", program], env=other, check=True)
    again = contents(Path("again"))
    assert len(again) == 24
    assert again == {path: Path("demo", *path.parts[1:]).read_bytes() for path in again}


def test_a_second_run_gives_the_same_figures(demo):
    views = ("v_indicators", "v_forecasts", "v_spares", "v_due")
    before = [demo.rows(f"select * from {view}") for view in views]
    result = demo.run("demo --json").json
    assert result["simulated"] is True
    assert {Path(name).suffix for name in result["files"]} >= {".html"}
    assert all(Path(name).is_file() for name in [result["store"], *result["records"]])
    assert [demo.rows(f"select * from {view}") for view in views] == before


def test_the_fleet_is_as_promised(demo):
    assert demo.row(
        "select count(*) buses, count(distinct fleet) depots, count(retired) retired "
        f"from v_equipment where {BUSES}"
    ) == {"buses": 40, "depots": 2, "retired": 1}
    whole = demo.row(f"select * from v_indicators where subsystem is null and {BUSES}")
    assert 0.97 < whole["availability"] < 0.995
    assert whole["open_repairs"] >= 1
    assert demo.rows("select * from v_preventive")


def test_every_kind_of_plan_is_exercised(demo):
    reasons = {row["reason"] for row in demo.rows("select reason from v_due")}
    assert reasons == {"calendar", "usage", "overhaul", "replacement", "condition"}
    spares = {row["part"]: row for row in demo.rows("select * from v_spares")}
    assert {row["to_order"] > 0 for row in spares.values()} == {True, False}
    # Two generators share it: 24 of them, at their true mean life, over 30 + 30 days.
    life = power.MAIN.scale_hours * math.gamma(1 + 1 / power.MAIN.shape)
    assert spares["Alternator"]["demand"] == pytest.approx(24 * 60 * 24 / life, rel=0.2)


@pytest.mark.parametrize("part", fleet.SUBSYSTEMS, ids=lambda part: part.name)
def test_the_analysis_finds_the_true_life(demo, part):
    fit = demo.row(
        f"select * from v_fits where distribution = 'weibull' and subsystem = '{part.name}'"
    )
    # Three standard errors, from the information matrix of a power-law process.
    failures = fit["failures"]
    lives = fit["suspensions"] + (failures if part.action == "replace" else 0)
    of_log_shape = 1 / math.sqrt(failures)
    of_log_scale = math.hypot(1, math.log(failures / lives)) * of_log_shape / part.shape
    mean_hazard = statistics.mean(bus.hazard_factor for bus in fleet.BUSES)
    pooled_scale = part.scale_km / mean_hazard ** (1 / part.shape)
    assert abs(math.log(fit["shape"] / part.shape)) < 3 * of_log_shape
    assert abs(math.log(fit["scale"] / pooled_scale)) < 3 * of_log_scale


@pytest.mark.parametrize("part", power.PARTS[:3], ids=lambda part: part.name)
def test_the_power_units_logged_lives_under_the_models_loads_are_the_true_ones(demo, part):
    fit = demo.row(
        f"select * from v_fits where distribution = 'weibull' and subsystem = '{part.name}'"
    )
    model = tomllib.loads(Path("demo/simulated-power-model.toml").read_text("utf-8"))
    loads = [load for load in model["loads"] if load["component"] == part.name]
    idle, in_use = (
        math.prod(load["factor"] for load in loads if state in load)
        for state in ("while_up", "while_down")
    )
    # Three standard errors, from the information matrix of a Weibull sample.
    doubt = 3 / math.sqrt(fit["failures"])
    assert abs(math.log(fit["shape"] / part.shape)) < 0.78 * doubt
    assert abs(math.log(fit["scale"] / in_use / part.scale_hours)) < 1.05 * doubt / part.shape
    assert idle / in_use == pytest.approx(0.4 if part is power.SWITCH else 1, rel=1e-3)


def test_the_power_units_model_expects_the_stops_that_their_log_holds(demo):
    kind = f"equipment_type = '{power.TYPE}'"
    assert demo.row(f"select method from v_systems where {kind}") == {"method": "markov"}
    causes = {row["cause"] for row in demo.rows(f"select cause from v_causes where {kind}")}
    assert causes - {"other"} == {"consumer", "switch", "generators"}
    whole = demo.row(f"select * from v_indicators where subsystem is null and {kind}")
    stops = demo.rows(f"select * from v_failures where severity = 'critical' and {kind}")
    expected = whole["exposure"] / whole["mttf"]
    assert abs(len(stops) - expected) < 3 * math.sqrt(expected)


def test_the_terminals_hose_is_found_to_wear_out_in_the_hours_of_its_operations(demo):
    hose = terminal.HOSE
    fit = demo.row("select * from v_fits where distribution = 'weibull' and subsystem = 'Hose'")
    # Three standard errors, from the information matrix of a Weibull sample.
    doubt = 3 / math.sqrt(fit["failures"])
    assert abs(math.log(fit["shape"] / hose.shape)) < 0.78 * doubt
    assert abs(math.log(fit["scale"] / hose.scale_hours)) < 1.05 * doubt / hose.shape


def test_each_of_the_terminals_failures_stopped_an_operation(demo):
    stopped = demo.rows("select ref from operations where cause_group = 'equipment'")
    named = demo.rows("select operation_ref ref from events where operation_ref is not null")
    assert len(stopped) > 10
    assert sorted(row["ref"] for row in named) == sorted(row["ref"] for row in stopped)
    assert demo.row("select spill_litres from v_bunkering")["spill_litres"] > 0


def test_the_analysis_finds_what_was_planted_and_nothing_else(demo):
    warnings = demo.rows("select code, equipment from v_findings where level = 'warning'")
    assert sorted(tuple(row.values()) for row in warnings) == [
        ("duplicate", "B109"),
        ("meter_implausible", "B118"),
    ]
    worst = demo.rows("select equipment from v_unit_indicators order by chance limit 2")
    assert {row["equipment"] for row in worst} == set(fleet.BAD_BUSES)


def test_the_manuals_queries_give_answers(demo):
    queries = re.findall(r"```sql\n(.*?)```", MANUAL.read_text("utf-8"), re.S)
    most_failures, wearing, costs = map(demo.rows, queries)
    assert most_failures[0]["subsystem"] == "Electrics"
    assert {row["subsystem"] for row in wearing} == {
        part.name for part in (*fleet.SUBSYSTEMS, *power.PARTS[:3], terminal.HOSE) if part.shape > 1
    }
    assert {row["year"] for row in costs} == set(range(2020, 2026))


@pytest.mark.parametrize("command", ["demo --db relstore.db", "demo ."])
def test_a_real_store_is_refused_even_while_empty(site, command):
    shutil.copy("relstore.db", "demo.db")
    before = contents(site.folder)
    assert "real records" in site.run(command, status=2).err
    assert contents(site.folder) == before


@pytest.mark.parametrize(
    "name",
    ["simulated-events.csv", "SIMULATED.txt", "demo.db", "fleet-2025-06-30.pdf", "spares-1.html"],
)
def test_someones_own_file_is_never_overwritten(shell, name):
    shell.write(name, "mine")
    assert name in shell.run("demo .", status=2).err
    assert contents(Path()) == {Path(name): b"mine"}


@pytest.mark.parametrize("folder", ["notes", "notes/below"])
def test_a_file_in_place_of_the_folder_is_refused(shell, folder):
    shell.write("notes", "mine")
    assert "notes" in shell.run("demo", folder, status=2).err
    assert contents(Path()) == {Path("notes"): b"mine"}
