import pytest

from relstore.errors import RelstoreError
from relstore.etl.calculators.life_files import read_life_file
from relstore.sheets import ReadOptions


@pytest.fixture
def fleet(site):
    site.load("fleets", "fleet,timezone\nF,Europe/Kyiv\n")
    site.load("equipment", "equipment,type,fleet,unit\nK,Bus,F,km\nM,Van,F,mi\nH,Pump,F,h\n")
    return site


def cells(site, query):
    return [next(iter(row.values())) for row in site.rows(query)]


def downtimes(site):
    return pytest.approx(cells(site, "select downtime_hours from v_failures order by occurred_at"))


def test_meters_come_in_their_equipment_s_unit_and_are_known_again(fleet):
    dressed = """
        equipment;read_at;read_time;value
        K;2024-03-25;08:15;1000 mi
        M;2024-03-25;08:15;16,09344 тис. км
        H;2024-03-25;08:15;120 м/г
        """
    clean = """
        equipment,read_at,value
        K,2024-03-25 08:15,1609.344
        M,2024-03-25 08:15,10000
        H,2024-03-25 08:15,120
        """
    assert fleet.load("readings", dressed).json["added"] == 3
    assert fleet.load("readings", dressed).json["unchanged"] == 3
    assert fleet.load("readings", clean, "--decimal point").json["unchanged"] == 3


@pytest.mark.parametrize(("tag", "value"), [("K", "5 h"), ("H", "5 days"), ("K", "5 m")])
def test_a_meter_of_another_kind_is_refused(fleet, tag, value):
    text = f"equipment,occurred_at,meter\n{tag},2024-03-25,{value}\n"
    assert "but the equipment counts" in fleet.load("events", text, status=2).err


def test_lives_come_in_their_type_s_unit(fleet):
    text = "type,subsystem,MTBF (mi),mttr\nBus,Brakes,1000,1:30\nVan,Brakes,1000,90 min\n"
    fleet.load("subsystems", text, "--map 'mtbf=MTBF (mi)'")
    shown = [fleet.run(f"log show subsystem:{x}/Brakes --json").out for x in ("Bus", "Van")]
    assert '"mtbf": 1609.344' in shown[0]
    assert '"mtbf": 1000' in shown[1]
    assert all('"mttr": 1.5' in text for text in shown)


def test_downtime_is_elapsed_time_across_a_clock_change(fleet):
    text = "equipment,occurred_at,downtime\nK,2024-03-31 02:00,2:30\n"
    fleet.load("events", text)
    assert fleet.load("events", text).json["unchanged"] == 1
    twin = "equipment,occurred_at,restored_at\nK,2024-03-31 02:00,2024-03-31 05:30\n"
    assert fleet.load("events", twin).json["unchanged"] == 1


def test_an_end_that_contradicts_the_downtime_is_kept_with_a_warning(fleet):
    text = """
        equipment,occurred_at,restored_at,restored_time,downtime
        K,2024-03-25 08:00,2024-03-25,10:20,2.3
        K,2024-03-26 08:00,2024-03-26,24:00:00,3
        K,2024-03-27 08:00,,00:00:00,90 min
        """
    (warning,) = fleet.load("events", text).json["warnings"]
    assert "row 3" in warning
    assert "16.00 h" in warning
    assert downtimes(fleet) == [7 / 3, 16, 1.5]


def test_an_end_time_with_no_date_follows_the_start(fleet):
    text = "equipment,occurred_at,occurred_time,restored_time\nK,2024-03-25,22:00,01:00\n"
    assert "within a day after" in fleet.load("events", text).json["warnings"][0]
    assert downtimes(fleet) == [3]


def test_a_typed_downtime(fleet):
    fleet.run("log failure K --at '2024-03-25 08:00' --downtime 90min")
    fleet.run("log failure K --at '2024-03-26 08:00' --ref W2 --open")
    fleet.run("log repair W2 --downtime '1d 4h'")
    assert downtimes(fleet) == [1.5, 28]
    assert "future" in fleet.run("log failure K --downtime 9e12", status=2).err


def test_a_parameter_has_one_unit(fleet):
    text = "equipment,subsystem,inspected_at,parameter,value,limit\nK,Pad,2024-03-25,Wear,4 mm,"
    refused = fleet.load("inspections", text + "1 cm\n", "--create-missing", status=2)
    assert "also given in mm" in refused.err
    assert fleet.load("inspections", text + "10 mm\n", "--create-missing").json["added"] == 1


def test_a_calculator_brings_mixed_units_to_one(shell):
    def read(*times):
        name = shell.write("lives.csv", "time,status\n" + "".join(f"{x},1\n" for x in times))
        return read_life_file(name, ReadOptions())

    assert read("10 h", "20 hrs", "30").warnings == []
    mixed = read("10 h", "20 h", "2 days")
    assert sorted(mixed.data.time) == [10, 20, 48]
    assert "converted to h" in mixed.warnings[0]
    with pytest.raises(RelstoreError, match="in km, which cannot be converted to h"):
        read("10 h", "20 h", "5 km")
    with pytest.raises(RelstoreError, match="no unit, among numbers in h and d"):
        read("10 h", "2 d", "5")
