"""Fleets, equipment and subsystems, and the names that rows create."""

import pytest


def counts(outcome):
    return tuple(outcome.json[name] for name in ("added", "updated", "unchanged", "rejected"))


def units(site):
    rows = site.rows("select equipment, equipment_type, fleet, unit from v_equipment order by 1")
    return {row.pop("equipment"): tuple(row.values()) for row in rows}


def test_names_match_in_any_case_and_keep_their_first_spelling(site):
    site.load("equipment", "equipment,type,fleet\nЛаз 1,Автобус,Північ\n")
    outcome = site.load("equipment", "equipment,type,retired\nЛАЗ  1,АВТОБУС,2024-01-01\n")
    assert counts(outcome) == (0, 1, 0, 0)
    assert units(site) == {"Лаз 1": ("Автобус", "Північ", "d")}


def test_a_blank_unit_is_that_of_the_type(depot):
    depot.load(
        "equipment", "equipment,type,unit\nB3,Bus,\nP1,Pump,\nP2,Pump,h\nV,Valve,\nB2,Bus,\n"
    )
    found = {tag: row[2] for tag, row in units(depot).items()}
    assert found == {"007": "km", "B2": "km", "B3": "km", "P1": "h", "P2": "h", "V": "d"}


def test_only_km_and_mi_mix_within_a_type(depot):
    assert counts(depot.load("equipment", "equipment,type,unit\nB3,Bus,mi\n")) == (1, 0, 0, 0)
    assert "km and mi" in depot.load("equipment", "equipment,type,unit\nB4,Bus,h\n", status=2).err
    options = "--create-missing --set type=Bus --set unit=h"
    assert (
        "km and mi" in depot.load("events", "equipment,occurred_at\nB5,2024-05-01", options, 2).err
    )
    every = "equipment,type,unit\n007,Bus,h\nB2,Bus,h\nB3,Bus,h\n"
    assert counts(depot.load("equipment", every)) == (0, 3, 0, 0)


def test_a_change_of_unit_says_that_nothing_is_converted(depot):
    depot.run("log reading 007 100")
    assert "not converted" in depot.load("equipment", "equipment,type,unit\n007,Bus,mi\n").err


def test_the_type_changes_unless_events_name_its_subsystems(depot):
    depot.load("events", "equipment,subsystem,occurred_at\n007,Brakes,2024-05-01\nB2,,2024-05-01\n")
    outcome = depot.load("equipment", "equipment,type\n007,Coach\nB2,Coach\n", "--skip-bad")
    assert counts(outcome) == (0, 1, 0, 1)
    assert [row[0] for _, row in sorted(units(depot).items())] == ["Bus", "Coach"]
    assert (
        "give the subsystem"
        in depot.run("log correct event:1 --set equipment=B2", status=2).err.lower()
    )


def test_a_name_listed_twice_must_agree(site):
    assert counts(site.load("fleets", "fleet,currency\nA,eur\na,EUR\n")) == (1, 0, 0, 0)
    assert counts(site.load("fleets", "fleet,currency\nB,EUR\nB,USD\n", "--skip-bad"))[3] == 2


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        ("fleets", "fleet,timezone\nA,Kyiv", "Did you mean Europe/Kyiv?"),
        ("fleets", "fleet,currency\nA,euro", "three letters"),
        ("equipment", "equipment,type,in_service,retired\nA,B,2024-02-01,2024-01-01", "earlier"),
        ("equipment", "equipment,type\n,Bus\nA,", "2 bad rows"),
        ("subsystems", "type,subsystem,parent\n,A,\nBus,,A", "2 bad rows"),
        ("subsystems", "type,subsystem,mtbf\nBus,A,0", "not above zero"),
        ("subsystems", "type,subsystem,planned_cost\nBus,A,-1", "negative"),
        ("subsystems", "type,subsystem,parent\nBus,A,Brake", 'Did you mean "Brakes"?'),
        ("subsystems", "type,subsystem,parent\nTram,A,Brakes", "unknown subsystem"),
        ("subsystems", "type,subsystem,parent\nBus,A,A", "part of itself"),
        ("subsystems", "type,subsystem,parent\nBus,A,B\nBus,B,A", '"A" in "B" in "A"'),
        ("events", "equipment,occurred_at,part,quantity\n007,2024-05-01,,2", "no part"),
    ],
)
def test_refusals(depot, kind, text, words):
    assert words in depot.load(kind, text, status=2).err


def test_a_parent_may_come_later_but_not_close_a_cycle_with_the_store(depot):
    text = "type,subsystem,parent,part\nBus,Pad,Caliper,P-1\nBus,Caliper,Brakes,\n"
    assert counts(depot.load("subsystems", text)) == (2, 0, 0, 0)
    query = (
        "select s.name, p.name as parent from subsystems s join subsystems p on p.id = s.parent_id"
    )
    assert {x["name"]: x["parent"] for x in depot.rows(query)} == {
        "Pad": "Caliper",
        "Caliper": "Brakes",
    }
    assert depot.row("select name from parts") == {"name": "P-1"}
    cycle = "type,subsystem,parent\nBus,Brakes,Pad\n"
    assert "part of itself" in depot.load("subsystems", cycle, status=2).err


def test_a_rejected_parent_takes_its_children_along(site):
    text = "type,subsystem,parent,mtbf\nBus,Pad,Brakes,\nBus,Brakes,,-1\nBus,Doors,,\n"
    assert counts(site.load("subsystems", text, "--skip-bad")) == (1, 0, 0, 2)


def test_details_describe_only_the_equipment_that_is_created(depot):
    text = """
        equipment,subsystem,occurred_at,type,unit
        007,Horn,2024-05-01,Tram,pieces
        b3,,2024-05-01,,
        B3,,2024-05-02,Bus,
        T1,Horn,2024-05-01,Tram,
    """
    depot.load("events", text, "--create-missing --set fleet=South")
    assert units(depot) == {
        "007": ("Bus", "North", "km"),
        "B2": ("Bus", "North", "km"),
        "b3": ("Bus", "South", "km"),
        "T1": ("Tram", "South", "d"),
    }
    assert len(depot.rows("select * from subsystems where name = 'Horn'")) == 2


def test_creating_needs_a_type_and_the_option(depot):
    text = "equipment,occurred_at\nT1,2024-05-01\n"
    assert "--set type=" in depot.load("events", text, "--create-missing", 2).err
    assert "--create-missing" in depot.load("events", text, "--set type=Tram", 2).err


def test_a_rejected_row_creates_nothing(depot):
    text = "equipment,subsystem,occurred_at\nT1,Horn,never\n"
    depot.load("events", text, "--create-missing --set type=Tram --skip-bad")
    assert list(units(depot)) == ["007", "B2"]
    assert depot.row("select name from equipment_types") == {"name": "Bus"}


def test_tags_that_only_look_alike(depot):
    cyrillic = "\u04122"
    said = depot.load("events", f"equipment,occurred_at\n{cyrillic},2024-05-01\n", status=2).err
    assert '"B2", which looks the same' in said
    outcome = depot.load(
        "equipment", f"equipment,type\n{cyrillic},Bus\nAB-1,Bus\n\u0410\u0412-1,Bus\n"
    )
    assert counts(outcome) == (3, 0, 0, 0)
    assert ["looks like" in warning for warning in outcome.json["warnings"]] == [True, True]
