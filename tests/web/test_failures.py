import re
from urllib.parse import urlencode

import pytest


def found(web, url="/failures", **asked):
    page = web.get(f"{url}?{urlencode(asked)}")
    return [int(x) for x in re.findall(r"/records/events/(\d+)", page.text)]


def test_searching_and_filtering(web, yard):
    yard.load(
        "events",
        r"""
        ref,equipment,subsystem,kind,occurred_at,mode,cause,description,open
        W_1,007,Brakes,failure,2025-01-01 00:30,Витік ПОВІТРЯ,,,
        WX1,АВ/12,Doors,failure,2025-01-02 23:30,,Rust,50% worn,yes
        W3,007,Doors,failure,2025-01-03 00:30,,,я[*]? a\b 500,
        W4,007,Brakes,preventive,2025-01-04 00:00,,,,
        W5,L1,,failure,2025-01-05 00:00,,Rust,,yes
        """,
    )
    yard.run("log void W5")
    for asked, ids in [
        ({}, [3, 2, 1]),
        ({"q": "витік повітря"}, [1]),
        ({"q": "ав/1"}, [2]),
        ({"q": "DOORS rust"}, [2]),
        ({"q": "w_1"}, [1]),
        ({"q": "50%"}, [2]),
        ({"q": "Я[*]?"}, [3]),
        ({"q": "в*"}, []),
        ({"q": "a\\b"}, [3]),
        ({"unit": "ав/12"}, [2]),
        ({"from": "2025-01-01", "to": "2025-01-02"}, [2, 1]),
        ({"open": "yes"}, [2]),
        ({"show": "preventive"}, [4]),
        ({"show": "all", "unit": "007"}, [4, 3, 1]),
        ({"show": "voided"}, [5]),
    ]:
        assert found(web, **asked) == ids, asked
    assert found(web, "/repairs") == [2]


def test_pages_keep_the_search_and_lose_no_record(web, yard, monkeypatch):
    # The first page is then among the recent events, and the second is not.
    monkeypatch.setattr("relstore.store.browse.events._RECENT", 33)
    rows = "".join(f"R{n},007,2025-01-01 10:{n // 2:02},yes\n" for n in range(40))
    yard.load("events", f"ref,equipment,occurred_at,open\n{rows}")
    assert found(web) + found(web, page=2) == list(range(40, 0, -1))
    assert found(web, "/repairs") + found(web, "/repairs", page=2) == list(range(1, 41))
    assert "q=r&amp;page=2" in web.get("/failures?q=r").text
    assert 'rel="next"' not in web.get("/failures?page=2").text


@pytest.mark.parametrize(
    "query", ["from=soon", "to=9999-12-31", "unit=008", "show=x", "q=" + "a+" * 11]
)
def test_a_bad_filter_is_explained(web, query):
    assert 'aria-invalid="true"' in web.get(f"/failures?{query}", 422).text


def test_bad_pages(web):
    for page in ("0", "x", "2", "9" * 30):
        web.get(f"/failures?page={page}", 404)
