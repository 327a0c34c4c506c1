from pathlib import Path

import pytest

from relstore.store import issued, pruning
from relstore.store.database import Store
from relstore.store.tables.schema import metadata


@pytest.fixture
def five_runs(depot):
    """Run 1 is behind a report, and run 2 is the current one, because its date is the latest."""
    for month in (4, 9, 5, 6, 7):
        depot.run(f"analyze --as-of 2024-0{month}-01")
    with Store(depot.db) as store:
        report = issued.Issue("fleet", None, "en", None, 1, "{}")
        issued.record(store, report, {"a.html": b"<p>"}, scheduled=False)
    return depot


def result_rows(site):
    counts = (f"(select count(*) from {x.name})" for x in pruning.result_tables())
    return site.row(f"select {' + '.join(counts)} n")["n"]


def test_the_current_the_issued_and_the_newest_stay(five_runs):
    site = five_runs
    shown, before = site.rows("select * from v_indicators"), result_rows(site)
    assert "nothing to remove" in site.run("prune").out
    assert site.run("prune --keep 2 --dry-run --json").json["runs"] == [3]
    assert result_rows(site) == before

    done = site.run("prune --keep 0 --compact --json").json
    assert (done["runs"], done["runs_kept"]) == ([3, 4], 3)
    assert done["result_rows"] == before - result_rows(site) > 0
    assert done["compacted"]["bytes_after"] > 0
    assert site.rows("select * from v_indicators") == shown
    site.run("analyze")
    assert [x["id"] for x in site.rows("select id from runs order by id")] == [1, 2, 5, 6]
    site.run("check")


@pytest.mark.sqlite_only
def test_before_is_a_day_in_the_stores_zone(five_runs, tamper):
    tamper(
        "update store_settings set timezone = 'Europe/Kyiv'; "
        "update runs set finished_at = '2024-12-31 21:59:59' where id <= 3; "
        "update runs set finished_at = '2024-12-31 22:00:00' where id = 4"
    )
    assert five_runs.run("prune --before 2025-01-01 --keep 3 --json").json["runs"] == []
    assert "Removed 1 run (" in five_runs.run("prune --before 2025-01-01").out


def test_old_submissions_and_jobs_go_but_not_the_last_job(depot, tamper):
    tamper(
        "update writes set made_at = '2020-01-01 00:00:00' where id = 1; "
        "insert into submissions (digest, write_id, record_ids) "
        "values ('old', 1, '[]'), ('new', 2, '[]'); "
        "insert into background_jobs (id, digest, started_at, state) "
        "values (1, 'a', '2020-01-01 00:00:00', 'done'), (2, 'b', '2020-01-01 00:00:00', 'done')"
    )
    assert "1 form submission and 1 job" in depot.run("prune").out
    assert depot.row("select digest from submissions") == {"digest": "new"}
    assert depot.row("select id from background_jobs") == {"id": 2}


@pytest.mark.sqlite_only
def test_compacting_shrinks_the_file(site, tamper):
    tamper("create table mine as select zeroblob(2000000); drop table mine")
    before = Path(site.db).stat().st_size
    assert "Compacted" in site.run("prune --compact").out
    assert Path(site.db).stat().st_size < before - 1_900_000


def test_whatever_goes_with_a_run_is_found_by_an_index():
    for table in metadata.tables.values():
        if "run_id" in table.c and table.name != "issued_reports":
            assert table in pruning.result_tables()
            leading = {next(iter(x.columns)).name for x in (table.primary_key, *table.indexes)}
            assert "run_id" in leading, table.name


@pytest.mark.parametrize("option", ["--keep -1", "--before 31.12.2024", "--before 0001-01-01"])
def test_a_bad_option_is_named(shell, option):
    assert option.split()[0] in shell.run(f"prune {option}", status=2).err
