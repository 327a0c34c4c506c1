import hashlib
import subprocess
import sys
from datetime import datetime

import pytest

from relstore.errors import RelstoreError
from relstore.sheets import Field, ReadOptions, table_from_values

FIELDS = [Field("equipment", required=True), Field("read_at", "instant"), Field("value", "number")]


def test_a_fault_names_file_row_column_value_and_mend(read):
    found = read("equipment,Odo\nA,1\n\nB,far\x1b\n", maps=["meter=Odo"])
    assert found.describe(found.faults).startswith(
        'log.csv, row 4, column "Odo" (meter), value "far\\x1b": not a number. Write a number'
    )


def test_faults_past_the_limit_are_counted(column):
    found = column("meter", *["far"] * 5)
    lines = found.describe(found.faults, limit=2).splitlines()
    assert lines[2:] == ['and 3 more in column "meter": not a number']


def test_the_digest_is_of_the_bytes(read):
    data = "equipment\nA\n".encode("utf-16")
    assert read(data).sha256 == hashlib.sha256(data).hexdigest()


def test_typed_values_are_read_as_cells_are():
    found = table_from_values({"read_at": " 25.03.2024 ", "value": "1 200,5"}, FIELDS)
    assert found.columns == {"read_at": [datetime(2024, 3, 25)], "value": [1200.5]}
    assert found.faults == []


def test_a_typed_fault_has_no_file_or_row():
    found = table_from_values({"value": "far"}, FIELDS)
    assert found.describe(found.faults).startswith('value, value "far": not a number.')


def test_a_typed_date_may_be_ambiguous_too():
    typed = {"read_at": "03/04/2024"}
    with pytest.raises(RelstoreError, match="--dates"):
        table_from_values(typed, FIELDS)
    found = table_from_values(typed, FIELDS, ReadOptions(dates="mdy"))
    assert found.columns["read_at"] == [datetime(2024, 3, 4)]


def test_typed_values_need_no_heavy_library():
    script = (
        "import sys; from relstore.sheets import *;"
        "table_from_values({'a': '1,5'}, [Field('a', 'number')]);"
        "print({'numpy', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
