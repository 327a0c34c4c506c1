from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import relstore
from relstore import RelstoreError, RelstoreWarning

pytestmark = pytest.mark.filterwarnings("ignore::relstore.RelstoreWarning")
LIVES = {"time": [41.5, 63.25, 82.0, 114.0, 100.0], "status": [True] * 4 + [False]}
REPAIRS = {"equipment": ["A"] * 4, "time": [100, 250, 320, 400], "status": [1, 1, 1, 0]}
UNITS = {"subsystem": ["Pump", "Hose"], "cost": [10, 2.5], "mtbf": [9000, 4000]}


@pytest.mark.parametrize(
    ("command", "table", "options"),
    [
        ("fit --at 50 --shape 2", LIVES, {"at": np.array([50]), "shape": 2}),
        ("trend --confidence 80", REPAIRS, {"confidence": 0.8}),
        (
            "allocate --standby cold --mission 1000 --limit cost=40",
            UNITS,
            {"standby": "cold", "mission": 1000, "limits": {"cost": 40}},
        ),
    ],
)
def test_a_table_in_any_form_gives_the_json_of_the_command(shell, command, table, options):
    pd.DataFrame(table).to_csv("DataFrame", index=False)  # so that warnings name both alike
    printed = shell.run(f"{command} DataFrame --json").json
    arrays = {name: np.array(column) for name, column in table.items()}
    for data in (Path("DataFrame"), pd.DataFrame(table), arrays):
        assert getattr(relstore, command.split()[0])(data, **options) == printed


def test_evaluate_and_interval_give_the_json_of_their_commands(shell):
    model = Path(__file__).parents[2] / "examples" / "models" / "bridge.toml"
    printed = shell.run("evaluate --cuts --importance --json", model).json
    assert relstore.evaluate(model, cuts=True, importance=True) == printed
    printed = shell.run("interval --shape 2 --scale 9 --planned-cost 1 --failure-cost 5 --json")
    assert relstore.interval(shape=2, scale=9, planned_cost=1, failure_cost=5) == printed.json


@pytest.mark.parametrize("age", [1.234, 0.1 + 0.2, 1.234e-7, 1234567890123456.0, 1.5e22])
def test_every_digit_of_an_age_arrives(age):
    assert relstore.fit({"time": [age], "status": [0]})["oldest_age"] == age


def test_a_warning_is_returned_and_points_at_the_caller():
    with pytest.warns(RelstoreWarning) as caught:
        found = relstore.fit({"time": [3, 5, 8]})
    assert [str(each.message) for each in caught] == found["warnings"]
    assert {each.filename for each in caught} == {__file__}


@pytest.mark.parametrize(
    ("data", "options", "said"),
    [
        ({"time": [1, np.nan, 3]}, {}, "row 2.*blank"),
        ({"time": [1, 2, None], "status": [1, 1, 0]}, {}, "row 3.*blank"),
        ({"time": [1, np.inf]}, {}, "infinite"),
        ({"time": [1, [2]]}, {}, "type list"),
        ({"time": [1, 2], "status": [1]}, {}, "same length"),
        ({"time": pd.Series([1, 2]), "status": pd.Series([1, 0], [1, 0])}, {}, "indexes"),
        ({"time": "123"}, {}, "not a list"),
        ({"time": []}, {}, "no unit"),
        ([1, 2], {}, "not a table"),
        (LIVES, {"at": [-1]}, "0 or more"),
        (LIVES, {"at": "500"}, "finite number"),
    ],
)
def test_bad_input_is_refused(data, options, said):
    with pytest.raises(RelstoreError, match=said):
        relstore.fit(data, **options)
