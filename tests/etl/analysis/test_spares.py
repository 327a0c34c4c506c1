import json
from datetime import date, timedelta

import pytest

AS_OF = "--as-of 2024-12-31"


def jobs(tag, subsystem, every, tails):
    """A job every so many days through 2023 and 2024; `tails` are its kind, part and quantity."""
    days = range(3, 731, every)
    return [
        f"{tag},{subsystem},{date(2023, 1, 1) + timedelta(day)},{tails[i % len(tails)]}"
        for i, day in enumerate(days)
    ]


@pytest.fixture
def yard(depot):
    depot.load("equipment", "equipment,type,in_service\nB,Bus,2023-01-01\nV,Van,2023-01-01")
    depot.load(
        "subsystems",
        """
        type,subsystem,part
        Bus,Lights,Bulb
        Van,Lights,Bulb
        Bus,Brakes,Pad
        Van,Horn,Horn
        """,
    )
    rows = [
        *jobs("B", "Lights", 10, [",,"]),
        *jobs("V", "Lights", 20, [",,"]),
        *jobs("B", "Brakes", 14, [",Pad,4", ",,"]),
        *jobs("V", "", 30, ["preventive,Filter,2"]),
    ]
    depot.load("events", "\n".join(["equipment,subsystem,occurred_at,kind,part,quantity", *rows]))
    depot.load(
        "parts",
        """
        part,cost,lead_time_days,on_hand,counted_at
        Bulb,2.5,60,3,2025-01-01
        Pad,40,0,0,2025-01-01
        Filter,9,10,50,2025-01-01
        """,
    )
    return depot


def lines(depot):
    return {row["part"]: row for row in depot.rows("select * from v_spares")}


def test_demand_follows_the_forecasts_the_log_and_planned_work(yard):
    yard.run("log receipt Bulb 2 --at 2025-06-01")
    yard.analyze()
    kit = lines(yard)
    total = "select sum(expected) as n from v_forecasts where subsystem = '{}' and days = {}"
    assert kit["Bulb"]["demand"] == pytest.approx(yard.row(total.format("Lights", 90))["n"], 1e-3)
    assert kit["Pad"]["demand"] == pytest.approx(
        2 * yard.row(total.format("Brakes", 30))["n"], 1e-3
    )
    assert kit["Filter"]["demand"] == pytest.approx(2 * 12 * 40 / 365)
    bulb = kit["Bulb"]
    assert (bulb["on_hand"], bulb["to_order"]) == (5, bulb["recommended"] - 5)
    assert bulb["cost"] == 2.5 * bulb["to_order"]
    assert (kit["Filter"]["to_order"], kit["Pad"]["recommended"] % 4) == (0, 0)
    assert bulb["no_stockout"] * kit["Pad"]["no_stockout"] >= 0.95
    assert (kit["Horn"]["demand"], kit["Horn"]["note"]) == (
        None,
        "No forecast for Van/Horn. The view v_forecasts says why.",
    )
    printed = yard.run("spares")
    assert "for a target of 95%" in printed.out
    assert "no forecast: Horn" in printed.err


def test_the_kit_has_a_view_of_its_totals(yard):
    yard.load("equipment", "equipment,type,fleet\nB,Bus,North\nV,Van,North")
    yard.load("fleets", "fleet,currency\nNorth,EUR")
    yard.analyze()
    yard.run(f"analyze {AS_OF} --budget 100.5 --review-days 7")
    kit, parts = yard.row("select * from v_spares_kit"), lines(yard).values()
    assert (kit["target"], kit["budget"], kit["review_days"]) == (None, 100.5, 7)
    assert kit["cost"] == sum(x["cost"] or 0 for x in parts) > 0
    assert {x["currency"] for x in [kit, *parts]} == {"EUR"}


def test_parts_are_listed_though_none_can_be_planned(depot):
    depot.load("equipment", "equipment,type,in_service\nV,Van,2023-01-01")
    depot.load("subsystems", "type,subsystem,part\nVan,Horn,Horn")
    depot.analyze()
    assert list(lines(depot)) == ["Horn"]
    assert not depot.rows("select * from v_spares_kit")


def test_the_goal_of_analyze_is_kept_and_that_of_spares_is_only_tried(yard):
    yard.run(f"analyze {AS_OF} --budget 100 --review-days 7")
    tried = yard.run("spares --target 99 --json").json
    assert (tried["target"], tried["budget"], tried["review_days"]) == (0.99, None, 7)
    assert tried["no_stockout"] >= 0.99
    assert sum(x["cost"] or 0 for x in lines(yard).values()) <= 100 < tried["cost"]
    yard.run("log count Bulb 9")
    kept = yard.run("spares --json").json
    assert (kept["budget"], kept["as_of"], lines(yard)["Bulb"]["on_hand"]) == (100, "2024-12-31", 9)
    settings = json.loads(yard.row("select settings from v_runs where is_current")["settings"])
    assert settings["spares"]["review_days"] == 7


def test_what_is_missing_or_out_of_reach_is_said(yard):
    yard.load("parts", "part,cost,lead_time_days,shelf_life_days\nPad,,,\nFilter,9,10,15")
    yard.run("log void count:3")
    yard.run("log failure B --part Bulb --quantity 5 --at 2025-02-01")
    yard.analyze()
    kit, order = lines(yard), yard.run("spares --json").json
    assert kit["Pad"]["to_order"] > 0
    assert kit["Pad"]["cost"] is None
    assert "No cost" in kit["Pad"]["note"]
    assert "No lead time" in kit["Pad"]["note"]
    assert (kit["Bulb"]["on_hand"], kit["Bulb"]["to_order"]) == (-2, kit["Bulb"]["recommended"])
    assert "count this part" in kit["Bulb"]["note"]
    assert (kit["Filter"]["on_hand"], kit["Filter"]["to_order"]) == (None, 0)
    assert "Never counted" in kit["Filter"]["note"]
    assert "Shelf life keeps the target out of reach: Filter." in order["note"]


def test_a_store_without_parts_says_how_to_load_them(site):
    said = site.run("spares --json")
    assert said.json["parts"] == []
    assert "--kind parts" in said.err


@pytest.mark.parametrize(
    "options",
    ["--target 1", "--target nan", "--budget -1", "--review-days inf", "--target 0.9 --budget 5"],
)
def test_bad_goals_are_refused(shell, options):
    assert options.split()[0] in shell.run(f"spares {options}", status=2).err


def test_an_order_of_unpriced_parts_is_not_called_free(yard):
    yard.load("parts", "part,cost\nPad,")
    yard.analyze()
    said = yard.run("spares")
    assert "plus the parts with no price" in said.out
    assert "relstore export parts" in said.err
    yard.load("parts", "part,cost\n" + "".join(f"{name},\n" for name in lines(yard)))
    assert "The order has no known cost" in yard.run("spares").out
