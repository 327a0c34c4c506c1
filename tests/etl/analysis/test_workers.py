from sqlalchemy import select

from relstore import workers
from relstore.etl.analysis import run
from relstore.store.database import Store
from relstore.store.tables.results import OfRun
from relstore.store.tables.schema import Base


def results_of(run_id):
    found = {}
    with Store() as store, store.reading() as connection:
        for model in (x.class_ for x in Base.registry.mappers if issubclass(x.class_, OfRun)):
            kept = [x for x in model.__table__.c if x.name not in ("id", "run_id")]
            query = select(*kept).where(model.run_id == run_id).order_by(model.id)
            found[model.__tablename__] = connection.execute(query).all()
    return found


def test_a_shared_run_stores_what_one_process_does(depot, monkeypatch):
    kinds = ("Bus", "Tram", "Van")
    depot.load(
        "equipment",
        "equipment,type,unit,in_service\n" + "".join(f"{x}1,{x},d,2024-01-01\n" for x in kinds),
    )
    depot.load("parts", "part,cost,lead_time_days,on_hand\nPad,10,20,1")
    depot.load(
        "subsystems",
        "type,subsystem,usual_action,part,service_every_days\n"
        + "".join(f"{x},Brakes,replace,Pad,90\n" for x in kinds),
    )
    depot.load(
        "events",
        "equipment,subsystem,occurred_at\n"
        + "".join(
            f"{x}1,Brakes,2024-{month:02}-{3 + month * step % 20:02}\n"
            for step, x in enumerate(kinds, 1)
            for month in range(2, 13, step)
        ),
    )
    spells = "select equipment, subsystem, entry_age, exit_age, failed from v_spells order by 1, 4"
    depot.analyze()
    alone = results_of(1), depot.rows(spells)

    asked = []
    ask = workers._ask
    monkeypatch.setattr(workers, "_ask", lambda *x: asked.append(done := ask(*x)) or done)
    monkeypatch.setattr(run, "_WORTH_SHARING", 0)
    monkeypatch.setenv("RELSTORE_WORKERS", "2")
    depot.analyze()
    assert [type(x).__name__ for x in asked] == ["Outcome"] * 3
    assert (results_of(2), depot.rows(spells)) == alone
    assert all(alone[0][name] for name in ("risks", "due_work", "phrases", "spares_lines"))
