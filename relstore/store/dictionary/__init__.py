"""What every view, table and column means. Private.

The TOML files here are the one source of docs/dictionary.md and of the comments on PostgreSQL.
"""

import re
import tomllib
from functools import cache
from importlib.resources import files

from sqlalchemy import Connection, text

VIEW_GROUPS = ("records", "results", "plans")
_COLUMNS = text("""
SELECT c.relname, a.attname FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
WHERE c.relname = ANY(:names) AND c.relkind IN ('r', 'v') AND a.attnum > 0 AND NOT a.attisdropped
    AND c.relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())""")


@cache
def group(name: str) -> dict[str, dict[str, str]]:
    return tomllib.loads((files(__name__) / f"{name}.toml").read_text("utf-8"))


@cache
def entries() -> dict[str, dict[str, str]]:
    return {name: x for each in (*VIEW_GROUPS, "tables") for name, x in group(each).items()}


def meaning(name: str, column: str) -> str | None:
    """A column's description, in Markdown."""
    entry = entries()[name]
    shared = group("shared")["tables" if name in group("tables") else "views"]
    like = entries()[entry["like"]] if "like" in entry else {}
    return entry.get(column) or like.get(column) or shared.get(column)


def comment(connection: Connection) -> None:
    """Put the descriptions where psql's \\d+ and other PostgreSQL clients show them."""
    quote = connection.dialect.identifier_preparer.quote_identifier
    said: dict[str, str | None] = {}
    for name, column in connection.execute(_COLUMNS, {"names": list(entries())}):
        kind = "TABLE" if name in group("tables") else "VIEW"
        said[f"{kind} {quote(name)}"] = entries()[name]["about"]
        said[f"COLUMN {quote(name)}.{quote(column)}"] = meaning(name, column)
    statements = [f"COMMENT ON {on} IS $${_plain(words)}$$" for on, words in said.items() if words]
    connection.exec_driver_sql(";".join(statements), execution_options={"no_parameters": True})


def _plain(markdown: str) -> str:
    return re.sub(r"\[(.*?)\]\(.*?\)", r"\1", markdown).replace("`", "")
