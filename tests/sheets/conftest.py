import pytest

from relstore.errors import RelstoreError
from relstore.sheets import Field, ReadOptions, read_table

FIELDS = (
    Field("equipment", required=True),
    Field("occurred_at", "instant"),
    Field("occurred_time", "time"),
    Field("restored_at", "instant"),
    Field("day", "day"),
    Field("kind", "choice", choices=("failure", "preventive")),
    Field("meter", "number"),
    Field("cost", "money"),
    Field("open", "flag"),
    Field("description"),
)


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Saves text or bytes as log.csv, and reads it."""
    monkeypatch.chdir(tmp_path)

    def read(content, fields=FIELDS, **options):
        data = content if isinstance(content, bytes) else content.encode()
        (tmp_path / "log.csv").write_bytes(data)
        return read_table("log.csv", fields, ReadOptions(**options))

    return read


@pytest.fixture
def refusal(read):
    """The message with which a file is refused."""

    def refusal(*args, **options):
        with pytest.raises(RelstoreError) as error:
            read(*args, **options)
        return str(error.value)

    return refusal


@pytest.fixture
def column(read):
    """Reads cells as one column of a file with semicolons."""

    def column(field, *cells, **options):
        return read(f"equipment;{field}\n" + "".join(f"A;{cell}\n" for cell in cells), **options)

    return column
