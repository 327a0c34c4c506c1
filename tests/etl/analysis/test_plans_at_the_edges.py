def part(depot, mtbf=""):
    depot.load("parts", "part,cost,lead_time_days,on_hand\nP,10,60,0")
    depot.load("subsystems", f"type,subsystem,part,mtbf\nBus,S,P,{mtbf}")


def test_one_run_of_five_failures_does_not_fill_the_shelves(depot):
    depot.buses(*"ABCDE", unit="d")
    part(depot)
    lines = [f"{tag},S,2024-12-{2 + 6 * i:02}" for i, tag in enumerate("ABCDE")]
    depot.load("events", "\n".join(["equipment,subsystem,occurred_at", *lines]))
    depot.analyze()
    year = depot.row("select * from v_forecasts where subsystem = 'S' and days = 365")
    assert year["mtbf_rule"] < year["expected"] < 4 * year["mtbf_rule"]


def test_a_rate_typed_as_an_mtbf_gives_a_note(depot):
    depot.load("equipment", "equipment,type,in_service,records_from\nA,Bus,2024-01-01,2025-01-01")
    part(depot, "0.000001")
    depot.analyze()
    assert depot.row("select max(expected) as most from v_forecasts")["most"] > 1e8
    line = depot.row("select * from v_spares")
    assert (line["to_order"], "No forecast" in line["note"]) == (None, True)


def test_two_equal_counts_of_cycles_at_one_moment(depot):
    depot.buses("A", unit="cycles")
    depot.monthly("A", [0, 100, 200])
    depot.load("events", "equipment,occurred_at,meter\nA,2024-02-01,100")
    depot.analyze()
    assert (depot.indicator()["mtbf"], depot.found("meter_implausible")) == (200, [])
