"""`relstore subsystem`"""

import math

import pytest

SHEETS = "type,subsystem,mtbf\nBunkering line,Valve,9000\n"
MODEL = """top = "Line"
[blocks.Line]
parallel = ["A", "B"]
[components.A]
life = { subsystem = "Pump" }
[components.B]
life = { subsystem = "Pump" }
"""


@pytest.fixture
def line(site):
    site.run("init --template bunkering")
    return site


def listed(site):
    return {x["subsystem"]: x for x in site.run("subsystem list --json").json["subsystems"]}


def chance(site):
    return site.run("transfer --json").json["lines"][0]["chance"]


def test_three_kinds_of_data_sheet_give_the_chance_of_their_series(line):
    assert listed(line)["Pump"]["examples"] == ["mtbf", "mttr", "overhaul_life"]
    line.run("analyze --transfer-hours 6")
    line.run("subsystem set pump --mtbf 8000 --mttr 4")
    line.run("subsystem set Hose --name 'Cargo hose' --years 5 --hours-a-year 600")
    line.run("subsystem add Valve --per-million-hours 35 --mttr 2")
    line.run("subsystem remove 'Gate valves'")
    assert chance(line) == pytest.approx(math.exp(-6 * (1 / 8000 + 1 / 3000 + 35e-6)), abs=1e-5)
    assert "example" not in line.run("transfer").err
    now = listed(line)
    assert list(now) == ["Pump", "Cargo hose", "Valve"]
    assert now["Valve"]["mtbf"] == pytest.approx(1e6 / 35)
    assert (now["Pump"]["overhaul_life"], now["Cargo hose"]["mttr"]) == (None, None)
    line.run("check")


def test_an_imported_name_can_take_the_place_of_the_templates(line):
    line.load("subsystems", SHEETS)
    line.run("subsystem remove 'Gate valves'")
    assert chance(line) == pytest.approx(math.exp(-4 * (1 / 4500 + 1 / 3000 + 1 / 9000)), abs=1e-5)


def test_a_renamed_subsystem_keeps_its_records_and_its_history(line):
    line.run("log failure LINE-1 --subsystem Hose")
    line.run("subsystem set Hose --name Arm --mtbf 900")
    assert line.row("select subsystem from v_failures") == {"subsystem": "Arm"}
    assert "subsystem: Hose -> Arm" in line.run("log show 'subsystem:Bunkering line/Arm'").out


def test_a_former_name_in_a_longer_log_is_warned_of_and_the_advice_works(line):
    log = "equipment,date,subsystem\nLINE-1,2024-01-10,Hose\n"
    line.load("events", log)
    line.run("subsystem set Hose --name Arm --mtbf 900")
    line.write("log.csv", log + "LINE-1,2024-02-10,Hose\n")
    load = "import log.csv --kind events --create-missing"
    said = line.run(load).err
    assert 'a former name of "Arm"' in said
    assert "subsystem:Hose=Arm" in said
    line.run(f"imports undo {line.row('select max(id) n from v_imports')['n']}")
    assert "former" not in line.run(f"{load} --value subsystem:Hose=Arm").err
    assert line.rows("select subsystem from v_failures") == [{"subsystem": "Arm"}] * 2


def test_the_decimal_mark_that_a_refusal_asks_for_can_be_given(line):
    assert "--decimal point" in line.run("subsystem set Pump --mtbf 20,000", status=2).err
    line.run("subsystem set Pump --mtbf 20,000 --decimal point")
    line.run("subsystem add Arm --per-million-hours 8 --mttr 1,500 --decimal comma")
    now = listed(line)
    assert (now["Pump"]["mtbf"], now["Arm"]["mtbf"], now["Arm"]["mttr"]) == (20_000, 125_000, 1.5)


def test_a_removed_name_is_free_and_its_import_can_still_be_undone(line):
    line.load("subsystems", SHEETS)
    first = line.row("select max(id) n from v_imports")["n"]
    line.run("subsystem set Valve --mtbf 7000")
    line.run("subsystem remove Valve")
    line.run(f"imports undo {first}")
    line.run("check")
    for _ in range(2):
        line.load("subsystems", SHEETS)
        assert listed(line)["Valve"]["mtbf"] == 9000
        line.run("subsystem remove Valve")
    line.run("check")


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("set Hoze --mtbf 5", 'Did you mean "Hose"?'),
        ("set Hose", "Nothing to change"),
        ("set Hose --name Arm", "template's example"),
        ("set Hose --name pump --mtbf 5", "already"),
        ("set Hose --name ' ' --mtbf 5", "blank"),
        ("set Hose --years 5", "--hours-a-year 8760"),
        ("set Hose --years 5 --hours-a-year 9000", "out of range"),
        ("set Hose --per-million-hours 0", "out of range"),
        ("set Hose --per-million-hours 3 --mtbf 5", "only one"),
        ("add hose", "already"),
        ("add Arm --mtbf -1", "not above zero"),
        ("remove Pump", "relstore log correct event:1 --set subsystem=NAME"),
        ("remove Hose", "parent of Seal"),
    ],
)
def test_a_refusal_changes_nothing(line, command, said):
    line.load("subsystems", "type,subsystem,parent\nBunkering line,Seal,Hose\n")
    line.run("log failure LINE-1 --subsystem Pump")
    line.run("log void event:1")
    before = line.row("select count(*) n from writes")
    assert said in line.run(f"subsystem {command}", status=2).err
    assert line.row("select count(*) n from writes") == before


def test_the_users_own_model_is_never_detached(line):
    line.write("own.toml", MODEL)
    line.run("model attach own.toml --type 'Bunkering line'")
    assert "model detach" in line.run("subsystem remove Pump", status=2).err
    assert "not in the type's model" in line.run("subsystem add Arm --mtbf 10").err
    line.run("subsystem remove Hose")
    assert 1 - chance(line) < 1e-5  # two pumps in parallel: about (4 / 4500) ** 2


def test_the_type_is_asked_for_only_where_it_is_in_doubt(line):
    line.run("init --template bus-fleet")
    assert "--type" in line.run("subsystem add Arm", status=2).err
    line.run("subsystem remove Steering")
    line.run("subsystem add Arm --type bus")
    assert listed(line)["Arm"]["equipment_type"] == "Bus"


def test_an_address_without_its_type_gets_a_suggestion(line):
    said = line.run("log correct subsystem:Hose --set mtbf=5", status=2).err
    assert 'Did you mean "subsystem:Bunkering line/Hose"?' in said
