from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import relstore
from relstore import RelstoreError, RelstoreWarning
from relstore.store import views

pytestmark = [
    pytest.mark.both_engines,
    pytest.mark.filterwarnings("ignore::relstore.RelstoreWarning"),
]
JOB = {
    "ref": 17.0,
    "equipment": "007",
    "occurred_at": datetime(2024, 3, 4, 12, 0, 5, 999_999, timezone(timedelta(hours=2))),
    "meter": np.float64(1.234),
    "cost": Decimal("12.345"),
    "downtime": timedelta(hours=26, minutes=30),
    "open": np.False_,
    "mode": 1.234,
    "cause": float("nan"),
    "description": "a=b, 100% :x",
}


@pytest.fixture
def store(site):
    with relstore.open(site.db) as opened:
        units = {"equipment": ["007", "2024-01-01"], "in_service": [date(2024, 1, 1)] * 2}
        opened.load(units, kind="equipment", constants={"type": "Bus", "unit": "km"})
        yield opened


@pytest.mark.parametrize("way", ["log", "frame", "constants"])
def test_values_arrive_exactly(store, way):
    contrary = {"kind": "events", "dates": "dmy", "decimal": "comma"}
    if way == "log":
        store.log("failure", **JOB)
    elif way == "frame":
        store.load(pd.DataFrame([JOB]), **contrary)
    else:
        rest = {name: value for name, value in JOB.items() if name != "ref"}
        store.load({"ref": [17]}, constants=rest, **contrary)
    (job,) = store.view("v_failures").itertuples()
    assert (job.ref, job.equipment, job.mode) == ("17", "007", "1.234")
    assert job.occurred_at == datetime(2024, 3, 4, 10, 0, 5, tzinfo=UTC)
    assert (job.meter, job.cost, job.downtime_hours) == (1.234, 12.345, 26.5)
    assert (job.is_open, job.description, pd.isna(job.cause)) == (False, JOB["description"], True)


def test_correcting_and_voiding(store):
    record = store.log("failure", **JOB)["record"]
    values = store.correct(record, meter=0.1 + 0.2, cost=None, reason="Typo")["values"]
    assert (values["meter"], values["cost"]) == (0.1 + 0.2, None)
    store.void(record)
    assert store.view("v_failures").empty
    store.void(record, undo=True)
    assert len(store.view("v_failures")) == 1


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"occurred_at": pd.NaT}, "blank"),
        ({"occurred_at": "03/04/2024"}, "ambiguous"),
        ({"meter": "1,234"}, "ambiguous"),
        ({"metre": 5}, "Did you mean meter"),
        ({"kind": "preventive"}, "twice"),
    ],
)
@pytest.mark.sqlite_only
def test_a_doubtful_entry_is_refused(store, fields, said):
    with pytest.raises(RelstoreError, match=said):
        store.log("failure", equipment="007", **fields)
    assert store.view("v_failures").empty


def test_a_frame_loads_whole_or_not_at_all_and_only_once(store):
    days = pd.to_datetime(["2024-02-01", "2024-03-01"]).rename("When")
    frame = pd.DataFrame({"equipment": ["007", "999"], "value": [10, 20]}, days)
    options = {"kind": "readings", "columns": {"read_at": "When"}}
    with pytest.raises(RelstoreError, match="row 2"):
        store.load(frame, **options)
    with pytest.warns(RelstoreWarning, match="Rejected.*row 2"):
        assert store.load(frame, **options, skip_bad=True)["added"] == 1
    assert store.load(frame[:1], **options)["unchanged"] == 1


@pytest.mark.sqlite_only
def test_a_refused_load_comes_with_its_warnings(store):
    jobs = {"equipment": ["999", "Total"], "occurred_at": ["2024-02-01", None], "cost": [5, 5]}
    with (
        pytest.warns(RelstoreWarning, match="(?i)total"),
        pytest.raises(RelstoreError, match="999"),
    ):
        store.load(jobs, kind="events")


@pytest.mark.sqlite_only
@pytest.mark.filterwarnings("ignore::relstore.RelstoreWarning")
def test_an_earlier_day_can_be_made_current(shell):
    shell.run("init --timezone UTC --template bunkering")
    shown = []
    with relstore.open("relstore.db") as line:
        for day, make_current in [(20, False), (10, False), (10, True)]:
            line.analyze(as_of=f"2024-01-{day}", make_current=make_current)
            shown.append(str(line.sql("select max(as_of) as day from v_indicators")["day"][0])[:10])
    assert shown == ["2024-01-20", "2024-01-20", "2024-01-10"]


@pytest.mark.sqlite_only
@pytest.mark.filterwarnings("ignore::relstore.RelstoreWarning")
def test_an_analysis_keeps_its_goals_for_the_commands(shell):
    shell.run("init --timezone UTC --template bunkering")
    with relstore.open("relstore.db") as line:
        line.analyze(target=99, review_days=14, transfer_hours=9)
        with pytest.raises(RelstoreError, match="exclude each other"):
            line.analyze(target=0.9, budget=100)
    order = shell.run("spares --json").json
    assert (order["target"], order["review_days"]) == (0.99, 14)
    assert shell.run("transfer --json").json["lines"][0]["hours"] == 9


def test_parameters_and_renamed_columns(store):
    store.log("failure", **JOB)
    query = """select occurred_at as "a :b", occurred_on as d, is_open as o, ':tag %' as t
        from v_failures -- it's :nothing
        where equipment = :tag and occurred_at = :at and occurred_on = :day and cost > :cost"""
    params = {"tag": "007", "day": date(2024, 3, 4), "cost": Decimal("12.3")}
    found = store.sql(query, params | {"at": pd.Timestamp("2024-03-04 12:00:05+02:00")})
    assert list(map(str, found.dtypes)) == [
        "datetime64[us, UTC]",
        "datetime64[us]",
        "boolean",
        "str",
    ]
    assert list(found.t) == [":tag %"]
    assert list(store.view("v_equipment").equipment.sort_values()) == ["007", "2024-01-01"]
    with pytest.raises(RelstoreError, match="time zone"):
        store.sql(query, params | {"at": datetime(2024, 3, 4)})


@pytest.mark.sqlite_only
@pytest.mark.parametrize("filled", [False, True])
def test_every_view_has_the_same_dtypes_on_both_engines(tmp_path, postgres_server, filled):
    dtypes = []
    for location in (tmp_path / "a.db", postgres_server.new_database()):
        with relstore.create(location, "Europe/Kyiv") as store:
            for kind in ("fleets", "equipment", "subsystems", "readings", "events") * filled:
                store.load(Path(__file__).parents[2] / "examples" / f"{kind}.csv", kind=kind)
            if filled:
                store.analyze()
            frames = {name: store.view(name) for name in views.definitions("sqlite")}
        dtypes.append({(x, c): str(t) for x, f in frames.items() for c, t in f.dtypes.items()})
    assert dtypes[0] == dtypes[1]
    assert "object" not in dtypes[0].values()


def test_opening_creating_and_closing(site):
    with pytest.raises(RelstoreError, match="no store"):
        relstore.open("mistyped.db")
    with pytest.raises(RelstoreError, match="already"):
        relstore.create(site.db, "Asia/Tokyo")
    with relstore.open(site.db) as store:
        assert list(store.sql("select timezone from store_settings").timezone) == ["UTC"]
        with pytest.raises(RelstoreError, match="no view"):
            store.view("users")
    with pytest.raises(RelstoreError, match="closed"):
        store.view("v_failures")
