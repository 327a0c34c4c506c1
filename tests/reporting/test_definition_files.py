"""Definitions as Windows and people save them."""

import pytest

from relstore.errors import RelstoreError
from relstore.reporting import definition

QUAY = 'based_on = "bunkering"\r\ntitle = "Причал 5"\r\n[transfer]\r\nhours = 6.5\r\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_marked_file_is_read_whatever_the_case_of_its_extension(tmp_path, encoding):
    (tmp_path / "quay.TOML").write_bytes(f"\ufeff{QUAY}".encode(encoding))
    found = definition.find("quay", tmp_path)
    assert (found.title, found.transfer.hours) == ("Причал 5", 6.5)


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (QUAY.encode("cp1251"), "line 2: not UTF-8. Save the file as UTF-8"),
        (QUAY.replace("6.5", '"6.5"').encode(), "transfer.hours: give a number without quotes"),
    ],
)
def test_a_refusal_says_how_to_mend_the_file(tmp_path, content, says):
    (tmp_path / "quay.toml").write_bytes(content)
    with pytest.raises(RelstoreError, match=says):
        definition.find("quay", tmp_path)
