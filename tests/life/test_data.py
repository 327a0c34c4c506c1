import dataclasses

import numpy as np
import pytest

from relstore.errors import RelstoreError
from relstore.life import LifeData

NAN = np.nan


def test_totals_allow_for_counts_entry_and_intervals():
    data = LifeData(
        [10, 30, 20, 99],
        [1, 0, 1, 1],
        entry=[0, 5, 20, 0],
        count=[2, 3, 1, 0],
        time_upper=[NAN, NAN, 50, NAN],
    )
    assert (data.failures, data.suspensions, data.exposure, data.oldest_age) == (3, 3, 95, 30)


def test_empty_data_are_legal():
    data = LifeData([])
    assert (data.failures, data.suspensions, data.exposure, data.oldest_age) == (0, 0, 0, 0)


def test_one_value_holds_for_every_row():
    assert LifeData([1, 2, 3], False, count=2).suspensions == 6


def test_an_interval_of_no_length_is_an_exact_age():
    assert np.isnan(LifeData([5], time_upper=[5]).time_upper).all()


def test_data_cannot_change():
    time = np.array([1.0, 2.0])
    data = LifeData(time)
    time[0] = 7
    assert data.time[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        data.time[0] = 7
    with pytest.raises(dataclasses.FrozenInstanceError):
        data.time = time


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ({"time": [40, -3]}, "Row 2: time is -3"),
        ({"time": [NAN]}, "time is nan"),
        ({"time": [np.inf]}, "time is inf"),
        ({"time": ["soon"]}, "must be numbers"),
        ({"time": np.array([3], dtype="timedelta64[D]")}, "plain numbers"),
        ({"time": [[1, 2]]}, "flat list"),
        ({"time": [0]}, "Give time_upper"),
        ({"time": [1, 2], "failed": [1]}, "one value for each row"),
        ({"time": [1], "failed": [2]}, "0 for a suspension"),
        ({"time": [1], "failed": [None]}, "0 for a suspension"),
        ({"time": [1], "entry": [2]}, "entry is 2"),
        ({"time": [1], "entry": [NAN]}, "entry is nan"),
        ({"time": [1], "count": [0.5]}, "whole number"),
        ({"time": [1], "count": [-1]}, "whole number"),
        ({"time": [2], "time_upper": [1]}, "time_upper is 1"),
        ({"time": [2], "time_upper": [np.inf]}, "leave it empty"),
        ({"time": [2], "failed": [0], "time_upper": [3]}, "suspension"),
    ],
)
def test_bad_input_is_refused_with_its_mend(arguments, says):
    with pytest.raises(RelstoreError, match=says):
        LifeData(**arguments)
