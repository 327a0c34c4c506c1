import pytest

EVENT = "/records/events/1"
CORRECT = f"{EVENT}/correct"


@pytest.fixture
def job(yard):
    # Kyiv's clocks showed 03:30 twice on that day; this is the second time.
    yard.load(
        "events",
        """
        ref,equipment,subsystem,occurred_at,meter,part,quantity,cost,mode
        W1,007,Brakes,2024-10-27 03:30:17+02:00,60000.1250,Pad,1.1250,40,"a
        b"
        W1,007,Brakes,2024-10-27 03:30:17+02:00,60000.1250,Disc,2,180.5,
        """,
    )
    return yard


def values(site, record="W1"):
    return site.run(f"log show {record} --json").json["values"]


def lines(site):
    return [tuple(x.values()) for x in values(site)["part"] or ()]


def test_an_edit_leaves_every_other_value_exactly(web, job):
    before = values(job)
    assert 'value="1.1250"' in web.get(CORRECT).text
    assert "You changed nothing" in web.send(CORRECT).text
    page = web.send(CORRECT, cause="<b>Wear</b>", reason="<i>Job card</i>")
    assert values(job) == before | {"cause": "<b>Wear</b>"}
    for text in ("&lt;b&gt;Wear", "&lt;i&gt;Job card", "events.csv, row 2", "60,000.125"):
        assert text in page.text


def test_a_time_stays_on_its_side_of_a_clock_change(web, job):
    web.send(CORRECT, occurred_at="2024-10-27T03:35")
    web.send("/repairs/1", restored_at="2024-10-27T03:50")
    assert values(job)["occurred_at"].endswith("03:35:00+02:00")
    assert values(job)["restored_at"].endswith("03:50:00+02:00")


def test_part_lines_are_changed_and_removed(web, job):
    web.send(CORRECT, **{"quantity-2": "3"})
    assert lines(job) == [("Pad", 1.125, 40), ("Disc", 3, 180.5)]
    web.send(CORRECT, **{"part-1": ""})
    assert lines(job) == [("Disc", 3, 180.5)]
    web.send(CORRECT, **{"part-1": ""})
    assert lines(job) == []


def test_the_second_editor_is_told_and_undoes_nothing(web, job):
    first, second = web.get(CORRECT), web.get(CORRECT)
    web.send(first, cause="Rust", severity="critical", **{"part-1": ""})
    theirs = values(job)
    told = web.send(second, 409, description="Mine", **{"quantity-2": "5"})
    assert values(job) == theirs
    assert '"Their change">Rust<' in told.text
    assert '"Your change">Mine<' in told.text
    web.send(told)
    assert values(job) | {"part": None} == theirs | {"description": "Mine", "part": None}
    assert lines(job) == [("Disc", 5, 180.5)]


def test_voiding_and_bringing_back(web, job):
    stale = web.get(f"{EVENT}/void")
    web.send(CORRECT, cause="Rust")
    told = web.send(stale, 409, reason="Wrong bus")
    assert not values(job)["void"]
    assert "Reason: Wrong bus" in web.send(told).text
    assert job.rows("select * from v_failures") == []
    web.send(f"{EVENT}/bring-back")
    assert len(job.rows("select * from v_failures")) == 1


@pytest.mark.parametrize(
    ("kind", "file", "field"),
    [
        ("readings", "equipment,read_at,value\nL1,2024-01-02 10:00:05,4\n", "value"),
        (
            "inspections",
            "equipment,subsystem,inspected_at,parameter,value,passed\nL1,Hose,2025-01-01,Wall,4,no\n",
            "value",
        ),
        ("operations", "equipment,started_at,outcome\nL1,2025-01-01,completed\n", "quantity_t"),
    ],
)
def test_every_kind_is_corrected_and_voided(web, yard, kind, file, field):
    yard.load(kind, file)
    number = 3 if kind == "readings" else 1
    url, record = f"/records/{kind}/{number}", f"{kind[:-1]}:{number}"
    before = values(yard, record)
    web.send(f"{url}/correct", **{field: "4,5"})
    web.send(f"{url}/void")
    assert values(yard, record) == before | {field: 4.5, "void": True}


@pytest.mark.parametrize("field", ["equipment", "occurred_at"])
def test_a_required_value_cannot_be_cleared(web, job, field):
    assert f'href="#f-{field}"' in web.send(CORRECT, 422, **{field: ""}).text


def test_bad_addresses_and_damaged_forms(web, job):
    for url in ("events/0", "events/2", f"events/{10**30}/correct", "parts/1", "events/2/void"):
        web.get(f"/records/{url}", 404)
    web.send(CORRECT, 400, before="[]")
    assert values(job)["equipment"] == "007"
