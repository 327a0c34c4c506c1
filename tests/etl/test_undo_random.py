"""A store that undid an import against a twin that never had it. All records are simulated."""

import random

import pytest

from relstore.errors import RelstoreError
from relstore.etl.importing.files import import_file
from relstore.store import stock
from relstore.store.database import Store
from relstore.store.known import read_known
from relstore.store.outline import read_groups
from relstore.store.records import read_records
from relstore.store.write.undo import list_imports, undo_import

VIEWS = ("equipment", "failures", "preventive", "readings", "stock_moves", "inspections")
TIMES = [f"2024-03-0{day} 23:30" for day in range(1, 5)]
TAGS, REFS, TYPES, NODES, PARTS = "ABCDEF", ["", "", *"UVWXYZ"], "ST", "NOP", "JKL"
MAYBE = ["", "1", "2"]
OF_A_UNIT = {"equipment": TAGS, "type": "S"}
# Kind -> the columns that every file has, and those that it may have.
COLUMNS = {
    "fleets": ({"fleet": "GH"}, {"timezone": ["", "Asia/Tokyo", "America/Lima"]}),
    "equipment": (
        {"equipment": TAGS, "type": "SSST"},
        {"fleet": ["", *"GH"], "in_service": ["", "2020-01-01"], "original_parts": ["yes", "no"]},
    ),
    "subsystems": (
        {"type": TYPES, "subsystem": NODES},
        {"parent": ["", *NODES], "part": ["", *PARTS], "usual_action": ["", "replace"]},
    ),
    "parts": ({"part": PARTS, "counted_at": TIMES}, {"on_hand": MAYBE, "cost": MAYBE}),
    "readings": (OF_A_UNIT | {"read_at": TIMES, "value": "12"}, {"new_meter": ["yes", "no"]}),
    "operations": (
        OF_A_UNIT | {"started_at": TIMES},
        {"ref": REFS, "outcome": ["", "completed", "aborted"], "quantity_t": MAYBE},
    ),
    "events": (
        OF_A_UNIT | {"occurred_at": TIMES, "ref": REFS},
        {"subsystem": ["", *NODES], "part": ["", *PARTS], "cost": MAYBE, "operation": REFS}
        | {"restored_at": ["", TIMES[-1]], "open": ["", "yes", "no"], "kind": ["", "preventive"]},
    ),
    "inspections": (
        OF_A_UNIT | {"subsystem": NODES, "inspected_at": TIMES},
        {"passed": ["yes", "no"]},
    ),
}


def made_up(rng, kind, path):
    always, maybe = COLUMNS[kind]
    columns = always | {name: x for name, x in maybe.items() if rng.random() < 0.7}
    rows = [[rng.choice(x) for x in columns.values()] for _ in range(rng.randint(1, 4))]
    path.write_text("\n".join(map(",".join, [columns, *rows])))
    return path, kind


def load(store, path, kind):
    done = import_file(store, path, kind, create_missing=True, skip_bad=True)
    return done.added, done.updated, done.unchanged, done.rejected, done.created


def facts(store):
    queries = [f"select * from v_{view}" for view in (*VIEWS, "operations")] + [
        "select name, timezone, currency from fleets where undone_by is null",
        "select name, original_parts from equipment where undone_by is null",
        "select s.name, s.usual_action, p.name as part, u.name as parent from subsystems s "
        "left join parts p on p.id = s.part_id left join subsystems u on u.id = s.parent_id "
        "where s.undone_by is null",
        "select e.ref, e.occurred_at, p.name, x.quantity, x.cost_e4 from part_lines x "
        "join events e on e.id = x.event_id join parts p on p.id = x.part_id",
    ]
    with store.reading() as connection:
        found = [
            sorted(
                repr({name: x for name, x in row.items() if name not in ("id", "failure_id")})
                for row in connection.exec_driver_sql(query).mappings()
            )
            for query in queries
        ]
        spares = [(x.name, x.cost_e4, x.on_hand) for x in stock.read_spares(connection)]
    records = read_records(store)
    sizes = len(records.units), len(records.subsystems)
    return found, spares, sizes, set(read_groups(store)), [read_known(store, x) for x in TYPES]


@pytest.mark.parametrize("seed", range(2))
def test_undoing_the_last_import_leaves_no_trace(site, new_store, seed):
    rng = random.Random(seed)
    kinds = [*COLUMNS, "events"] * 2
    rng.shuffle(kinds)
    with Store() as store, Store(new_store()) as twin:
        for step, kind in enumerate(kinds):
            file = made_up(rng, kind, site.folder / f"{step}.csv")
            load(store, *file)
            undo_import(store, list_imports(store)[-1].id)
            assert facts(store) == facts(twin)
            if rng.random() < 0.5:
                file = made_up(rng, kind, site.folder / f"{step}.csv")
            assert load(store, *file) == load(twin, *file)
        assert facts(store) == facts(twin)


@pytest.mark.parametrize("seed", range(2))
def test_undoing_an_earlier_import_is_refused_or_leaves_no_trace(site, new_store, seed):
    rng = random.Random(seed)
    kinds = rng.choices([*COLUMNS, "events"], k=9)
    files = {n: made_up(rng, x, site.folder / f"{n}.csv") for n, x in enumerate(kinds, 1)}
    with Store() as store:
        # Rows that were rejected might not be so in the twin.
        whole = {}
        for file in files.values():
            if not import_file(
                store, *file, create_missing=True, skip_bad=True, dry_run=True
            ).rejected:
                load(store, *file)
                whole[list_imports(store)[-1].id] = file
        while whole:
            number, before = rng.choice(list(whole)), facts(store)
            try:
                undo_import(store, number)
            except RelstoreError:
                assert number != max(whole)
                assert facts(store) == before
                continue
            del whole[number]
            with Store(new_store()) as twin:
                for file in whole.values():
                    load(twin, *file)
                assert facts(store) == facts(twin)
