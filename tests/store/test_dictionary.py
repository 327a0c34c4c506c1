import pytest
from sqlalchemy import inspect

from relstore.store import dictionary
from relstore.store.database import Store
from tests import dictionary as generator


@pytest.fixture
def schema(site):
    with Store() as store, store.reading() as connection:
        yield inspect(connection)


@pytest.mark.sqlite_only
def test_the_page_is_up_to_date(schema):
    assert generator.PAGE.read_text("utf-8") == generator.page(schema), "Run `make dictionary`."


@pytest.mark.sqlite_only
def test_everything_is_described_and_nothing_that_is_gone(schema):
    tables, views = set(schema.get_table_names()), set(schema.get_view_names())
    assert set(dictionary.group("tables")) == tables
    assert set(dictionary.entries()) == tables | views
    columns = {name: set(generator.columns(schema, name)) for name in tables | views}
    assert [(x, y) for x in views for y in columns[x] if not dictionary.meaning(x, y)] == []
    for name, entry in dictionary.entries().items():
        assert entry["about"]
        assert set(entry) - {"about", "like"} <= columns[name], name
    for kind, names in (("tables", tables), ("views", views)):
        assert set(dictionary.group("shared")[kind]) <= {y for x in names for y in columns[x]}


@pytest.mark.parametrize("engine", ["postgresql"], indirect=True)
@pytest.mark.sqlite_only
def test_postgresql_has_the_descriptions_as_comments(schema):
    for name in dictionary.entries():
        assert schema.get_table_comment(name)["text"], name
    for name in schema.get_view_names():
        assert all(column["comment"] for column in schema.get_columns(name)), name
    fits = {column["name"]: column["comment"] for column in schema.get_columns("v_fits")}
    assert fits["b10"] == "the age by which 10 % have failed, by this distribution"
    assert (
        schema.get_table_comment("v_spares")["text"] == "One row for each part of the spares kit."
    )
