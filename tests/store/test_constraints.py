"""The database itself refuses bad records, whichever program writes them."""

import re

import pytest
from sqlalchemy.exc import IntegrityError

from relstore.store.database import Store

RECORDS = """
insert into writes (id, made_at, made_by) values (1, '2024-01-01 00:00:00', 'test');
insert into equipment_types (id, name, key, write_id)
    values (1, 'Bus', 'bus', 1), (2, 'Pump', 'pump', 1);
insert into equipment (id, name, key, type_id, unit, in_service, records_from, write_id) values
    (1, 'A', 'a', 1, 'km', '2020-01-01', '2021-01-01', 1), (2, 'B', 'b', 1, 'km', null, null, 1);
insert into subsystems (id, name, key, type_id, write_id) values
    (1, 'Brakes', 'brakes', 1, 1), (2, 'Seal', 'seal', 2, 1), (3, 'Pads', 'pads', 1, 1);
insert into readings (equipment_id, read_at, value, write_id)
    values (1, '2024-01-01 00:00:00', 100, 1);
insert into events (id, ref, ref_key, equipment_id, type_id, subsystem_id, occurred_at,
        occurred_on, write_id) values
    (1, 'W1', 'w1', 1, 1, 1, '2024-02-01 10:00:00', '2024-02-01', 1),
    (2, 'W2', 'w2', 1, 1, 1, '2024-02-01 10:00:00', '2024-02-01', 1);
insert into runs (id, as_of, as_of_chosen, confidence, settings, version, started_at, finished_at,
        last_write_id)
    values (1, '2024-03-01', true, 0.9, '{}', '0',
        '2024-03-02 00:00:00', '2024-03-02 00:00:00', 1);
insert into fits (run_id, type_id, scope, unit, distribution, selected, status, failures,
        suspensions)
    values (1, 1, 'equipment', 'km', 'weibull', true, 'ok', 2, 1);
insert into curve_points (run_id, type_id, scope, unit, age, reliability, lower, upper,
        extrapolated)
    values (1, 1, 'equipment', 'km', 10, 0.8, 0.7, 0.9, false);
"""
EARLY, LATE = "'2024-02-01 09:00:00'", "'2024-02-01 11:00:00'"


@pytest.fixture
def raw(site):
    with Store() as store, store.writing() as connection:
        for statement in RECORDS.split(";")[:-1]:
            connection.exec_driver_sql(statement)
        yield connection
        connection.rollback()


@pytest.mark.parametrize(
    ("statement", "broken"),
    [
        ("update store_settings set id = 2", "one_row"),
        ("update equipment set key = 'a'", "UNIQUE"),
        ("update equipment set name = ''", "ck_equipment_name"),
        ("update equipment set unit = 'furlong'", "ck_equipment_unit"),
        ("update equipment set retired = '2019-12-31'", "retired_in_order"),
        ("update equipment set records_to = '2020-12-31'", "records_in_order"),
        ("update equipment set fleet_id = 9", "FOREIGN KEY"),
        ("update equipment set type_id = 2 where id = 1", "FOREIGN KEY"),
        ("delete from equipment", "FOREIGN KEY"),
        ("delete from writes", "FOREIGN KEY"),
        ("update subsystems set key = 'brakes' where id = 3", "UNIQUE"),
        ("update subsystems set parent_id = id", "not_own_parent"),
        ("update subsystems set parent_id = 2 where id = 1", "FOREIGN KEY"),
        ("update subsystems set mtbf = 0", "ck_subsystems_mtbf"),
        ("update readings set value = -1", "ck_readings_value"),
        ("update readings set equipment_id = 9", "FOREIGN KEY"),
        ("update events set ref_key = 'w1'", "UNIQUE"),
        ("update events set ref_key = null", "ref_has_key"),
        ("update events set occurred_at = null", "NOT.NULL"),
        ("update events set subsystem_id = 2", "FOREIGN KEY"),
        ("update events set kind = 'wash'", "ck_events_kind"),
        ("update events set severity = 'bad'", "ck_events_severity"),
        ("update events set meter = -1", "ck_events_meter"),
        (f"update events set repair_started_at = {EARLY}", "started_after_event"),
        (f"update events set restored_at = {EARLY}", "restored_after_event"),
        (
            f"update events set repair_started_at = {LATE}, restored_at = occurred_at",
            "restored_after_start",
        ),
        (f"update events set restored_at = {LATE}, is_open = true", "open_or_restored"),
        ("update runs set confidence = 90", "ck_runs_confidence"),
        ("update fits set status = 'not_estimable', selected = false", "ck_fits_reason"),
        ("update fits set status = 'not_estimable', reason = 'Too few.'", "ck_fits_reason"),
        ("update fits set scope = 'subsystem'", "ck_fits_subject"),
        ("update curve_points set reliability = 0.95", "inside_band"),
    ],
)
def test_refused(raw, statement, broken):
    with pytest.raises(IntegrityError) as refusal:
        raw.exec_driver_sql(statement)
    assert re.search(broken, str(refusal.value.orig), re.IGNORECASE)


def test_two_types_may_each_have_a_subsystem_of_one_name(raw):
    assert raw.exec_driver_sql("update subsystems set key = 'brakes' where id = 2").rowcount == 1


def test_results_go_with_their_run_and_facts_stay(raw):
    raw.exec_driver_sql("delete from runs")
    counts = "select (select count(*) from fits), (select count(*) from events)"
    assert raw.exec_driver_sql(counts).fetchone() == (0, 2)
