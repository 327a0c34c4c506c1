"""What people built on our views, which must outlive a migration: grants, and views of theirs."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, text

from relstore.errors import RelstoreError

_OURS = """c.relname = ANY(:names)
    AND c.relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())"""
# Each view's readers, of the whole or of one column. An owner's rights are no grant.
_GRANTS = text(f"""
SELECT c.relname, x.columns,
    CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE CAST(CAST(g.grantee AS regrole) AS text) END,
    g.is_grantable
FROM pg_class c,
    LATERAL (SELECT '' AS columns, COALESCE(c.relacl, acldefault('r', c.relowner)) AS acl
        UNION ALL SELECT '(' || quote_ident(attname) || ')', attacl
        FROM pg_attribute WHERE attrelid = c.oid) x,
    aclexplode(x.acl) g
WHERE {_OURS} AND g.privilege_type = 'SELECT' AND pg_get_userbyid(g.grantee) <> current_user""")
_PRESENT = text(f"SELECT c.relname FROM pg_class c WHERE {_OURS}")
_DEPENDENTS = text(f"""
SELECT DISTINCT COALESCE(CAST(CAST(w.ev_class AS regclass) AS text),
    pg_describe_object(d.classid, d.objid, 0))
FROM pg_class c
JOIN pg_depend d ON d.deptype = 'n' AND (d.refclassid, d.refobjid)
    IN ((CAST('pg_class' AS regclass), c.oid), (CAST('pg_type' AS regclass), c.reltype))
LEFT JOIN pg_rewrite w ON d.classid = CAST('pg_rewrite' AS regclass) AND w.oid = d.objid
WHERE {_OURS} AND w.ev_class IS DISTINCT FROM c.oid ORDER BY 1""")


@contextmanager
def grants_kept(connection: Connection, names: Collection[str]) -> Iterator[None]:
    """On PostgreSQL, whoever could read a view still can. Who read all reads new ones too."""
    ours = {"names": list(names)}
    if dependents := connection.scalars(_DEPENDENTS, ours).all():
        raise RelstoreError(
            "An upgrade makes relstore's views anew, and these depend on them: "
            f"{', '.join(dependents)}. Nothing was changed. Save their definitions and grants "
            "(pg_dump --schema-only), drop them, upgrade, and create them again."
        )
    old = set(connection.scalars(_PRESENT, ours))
    before = {tuple(row) for row in connection.execute(_GRANTS, ours)}
    yield
    present = set(connection.scalars(_PRESENT, ours))
    # Default privileges would give back what someone had revoked.
    for view, _, role, _ in connection.execute(_GRANTS, ours).all():
        if view in old:
            _execute(connection, f"REVOKE SELECT ON {view} FROM {role}")
    whole = {(view, role) for view, columns, role, _ in before if not columns}
    of_all = {role for _, role in whole if all((view, role) in whole for view in old)}
    added = {(view, "", role, False) for view in present - old for role in of_all}
    for view, columns, role, grantable in before | added:
        if view in present:
            option = " WITH GRANT OPTION" if grantable else ""
            _execute(connection, f"GRANT SELECT {columns} ON {view} TO {role}{option}")


@contextmanager
def views_kept(connection: Connection, names: Collection[str]) -> Iterator[None]:
    """SQLite alters no table while any view is broken, so theirs are set aside and put back."""
    # Dropping a view drops its triggers. Those sort after the views, which they need.
    found = connection.exec_driver_sql(
        "SELECT type, name, sql FROM sqlite_master WHERE type = 'view' OR type = 'trigger' AND "
        "lower(tbl_name) IN (SELECT lower(name) FROM sqlite_master WHERE type = 'view') "
        "ORDER BY type DESC, rowid"
    )
    theirs = [row for row in found if row.type == "trigger" or row.name not in names]
    quote = connection.dialect.identifier_preparer.quote_identifier
    for kind, name, _ in reversed(theirs):
        _execute(connection, f"DROP {kind} {quote(name)}")
    yield
    for _, _, statement in theirs:
        _execute(connection, statement)


def _execute(connection: Connection, statement: str) -> None:
    connection.exec_driver_sql(statement, execution_options={"no_parameters": True})
