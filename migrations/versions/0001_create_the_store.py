"""Create the store"""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None
views_digest = "b498050b133d"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
WHOLE = sa.Integer().with_variant(sa.BigInteger(), "postgresql")


def upgrade() -> None:
    op.create_table(
        "background_jobs",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("digest", TEXT, nullable=False),
        sa.Column("as_of", sa.Date(), nullable=True),
        sa.Column("report", TEXT, nullable=True),
        sa.Column("period", TEXT, nullable=True),
        sa.Column("language", TEXT, nullable=True),
        sa.Column("equipment", TEXT, nullable=True),
        sa.Column("started_by", TEXT, nullable=True),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("state", TEXT, nullable=False),
        sa.Column("problem", TEXT, nullable=True),
        sa.CheckConstraint(
            "state = 'waiting' OR state = 'running' OR state = 'done' OR state = 'failed'",
            name=op.f("ck_background_jobs_state"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_background_jobs")),
        sa.UniqueConstraint("digest", name=op.f("uq_background_jobs_digest")),
    )
    op.create_table(
        "profiles",
        sa.Column("key", TEXT, nullable=False),
        sa.Column("version", WHOLE, autoincrement=False, nullable=False),
        sa.Column("name", TEXT, nullable=False),
        sa.Column("text", TEXT, nullable=True),
        sa.Column("saved_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("saved_by", TEXT, nullable=False),
        sa.PrimaryKeyConstraint("key", "version", name=op.f("pk_profiles")),
    )
    op.create_table(
        "runs",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("as_of", sa.Date(), nullable=False),
        sa.Column("as_of_chosen", sa.Boolean(), nullable=False),
        sa.Column("confidence", sa.Double(), nullable=False),
        sa.Column("settings", TEXT, nullable=False),
        sa.Column("scope", TEXT, nullable=True),
        sa.Column("version", TEXT, nullable=False),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("finished_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("last_write_id", WHOLE, nullable=False),
        sa.CheckConstraint("confidence > 0 AND confidence < 1", name=op.f("ck_runs_confidence")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_runs")),
    )
    op.create_table(
        "store_settings",
        sa.Column("id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("timezone", TEXT, nullable=False),
        sa.Column("simulated", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.CheckConstraint("id = 1", name=op.f("ck_store_settings_one_row")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_store_settings")),
    )
    op.create_table(
        "uploaded_files",
        sa.Column("key", TEXT, nullable=False),
        sa.Column("owner", TEXT, nullable=True),
        sa.Column("uploaded_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("name", TEXT, nullable=False),
        sa.Column("kind", TEXT, nullable=False),
        sa.Column("profile", TEXT, nullable=True),
        sa.Column("profile_version", WHOLE, nullable=True),
        sa.Column("outcome", TEXT, nullable=True),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_uploaded_files")),
    )
    op.create_table(
        "users",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("name", TEXT, nullable=False),
        sa.Column("name_key", TEXT, nullable=False),
        sa.Column("role", TEXT, nullable=False),
        sa.Column("password_hash", TEXT, nullable=False),
        sa.Column("session_token", TEXT, nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.CheckConstraint(
            "role = 'viewer' OR role = 'technician' OR role = 'engineer'",
            name=op.f("ck_users_role"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_users")),
        sa.UniqueConstraint("name_key", name=op.f("uq_users_name_key")),
    )
    op.create_table(
        "web_secret",
        sa.Column("id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("secret", TEXT, nullable=False),
        sa.CheckConstraint("id = 1", name=op.f("ck_web_secret_one_row")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_web_secret")),
    )
    op.create_table(
        "writes",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("made_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("made_by", TEXT, nullable=False),
        sa.Column("reason", TEXT, nullable=True),
        sa.Column("changed_facts", sa.Boolean(), server_default=sa.true(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_writes")),
    )
    op.create_table(
        "corrections",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("table_name", TEXT, nullable=False),
        sa.Column("record_id", WHOLE, nullable=False),
        sa.Column("field", TEXT, nullable=False),
        sa.Column("old_value", TEXT, nullable=True),
        sa.Column("new_value", TEXT, nullable=True),
        sa.Column("undone", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_corrections_write_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_corrections")),
    )
    with op.batch_alter_table("corrections", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_corrections_table_name_record_id"),
            ["table_name", "record_id"],
            unique=False,
        )
        batch_op.create_index(batch_op.f("ix_corrections_write_id"), ["write_id"], unique=False)

    op.create_table(
        "equipment_types",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("name", TEXT, nullable=False),
        sa.Column("key", TEXT, nullable=False),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("source_row", WHOLE, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), nullable=True),
        sa.Column("undone_by", WHOLE, nullable=True),
        sa.CheckConstraint("name <> ''", name=op.f("ck_equipment_types_name")),
        sa.ForeignKeyConstraint(
            ["undone_by"], ["writes.id"], name=op.f("fk_equipment_types_undone_by")
        ),
        sa.ForeignKeyConstraint(
            ["write_id"], ["writes.id"], name=op.f("fk_equipment_types_write_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_equipment_types")),
        sa.UniqueConstraint("key", name=op.f("uq_equipment_types_key")),
    )
    op.create_table(
        "fleets",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("name", TEXT, nullable=False),
        sa.Column("key", TEXT, nullable=False),
        sa.Column("timezone", TEXT, nullable=True),
        sa.Column("currency", TEXT, nullable=True),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("source_row", WHOLE, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), nullable=True),
        sa.Column("undone_by", WHOLE, nullable=True),
        sa.CheckConstraint("name <> ''", name=op.f("ck_fleets_name")),
        sa.ForeignKeyConstraint(["undone_by"], ["writes.id"], name=op.f("fk_fleets_undone_by")),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_fleets_write_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_fleets")),
        sa.UniqueConstraint("key", name=op.f("uq_fleets_key")),
    )
    op.create_table(
        "import_overlaps",
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("earlier_id", WHOLE, nullable=False),
        sa.ForeignKeyConstraint(
            ["earlier_id"], ["writes.id"], name=op.f("fk_import_overlaps_earlier_id")
        ),
        sa.ForeignKeyConstraint(
            ["write_id"], ["writes.id"], name=op.f("fk_import_overlaps_write_id")
        ),
        sa.PrimaryKeyConstraint("write_id", "earlier_id", name=op.f("pk_import_overlaps")),
    )
    op.create_table(
        "imports",
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("kind", TEXT, nullable=False),
        sa.Column("file", TEXT, nullable=False),
        sa.Column("sha256", TEXT, nullable=False),
        sa.Column("options", TEXT, nullable=False),
        sa.Column("added", WHOLE, nullable=False),
        sa.Column("updated", WHOLE, nullable=False),
        sa.Column("unchanged", WHOLE, nullable=False),
        sa.Column("rejected", WHOLE, nullable=False),
        sa.Column("undone_by", WHOLE, nullable=True),
        sa.ForeignKeyConstraint(["undone_by"], ["writes.id"], name=op.f("fk_imports_undone_by")),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_imports_write_id")),
        sa.PrimaryKeyConstraint("write_id", name=op.f("pk_imports")),
    )
    op.create_table(
        "issued_reports",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("name", TEXT, nullable=False),
        sa.Column("period", TEXT, nullable=True),
        sa.Column("language", TEXT, nullable=False),
        sa.Column("equipment", TEXT, nullable=True),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("definition", TEXT, nullable=False),
        sa.Column("scheduled", sa.Boolean(), nullable=False),
        sa.Column("issued_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("written_at", sa.DateTime(timezone=True), nullable=True),
        sa.CheckConstraint(
            "period IS NOT NULL OR NOT scheduled",
            name=op.f("ck_issued_reports_scheduled_has_period"),
        ),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name=op.f("fk_issued_reports_run_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_issued_reports")),
    )
    with op.batch_alter_table("issued_reports", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_issued_reports_name_period_language"),
            ["name", "period", "language"],
            unique=True,
            sqlite_where=sa.text("scheduled"),
            postgresql_where=sa.text("scheduled"),
        )

    op.create_table(
        "parts",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("name", TEXT, nullable=False),
        sa.Column("key", TEXT, nullable=False),
        sa.Column("cost_e4", sa.BigInteger(), nullable=True),
        sa.Column("lead_time_days", sa.Double(), nullable=True),
        sa.Column("shelf_life_days", sa.Double(), nullable=True),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("source_row", WHOLE, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), nullable=True),
        sa.Column("undone_by", WHOLE, nullable=True),
        sa.CheckConstraint("name <> ''", name=op.f("ck_parts_name")),
        sa.CheckConstraint("cost_e4 >= 0", name=op.f("ck_parts_cost")),
        sa.CheckConstraint("lead_time_days >= 0", name=op.f("ck_parts_lead_time_days")),
        sa.CheckConstraint("shelf_life_days > 0", name=op.f("ck_parts_shelf_life_days")),
        sa.ForeignKeyConstraint(["undone_by"], ["writes.id"], name=op.f("fk_parts_undone_by")),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_parts_write_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_parts")),
        sa.UniqueConstraint("key", name=op.f("uq_parts_key")),
    )
    op.create_table(
        "phrase_templates",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("number", WHOLE, nullable=False),
        sa.Column("template", TEXT, nullable=False),
        sa.Column("finding_code", TEXT, nullable=True),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_phrase_templates_run_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_phrase_templates")),
    )
    with op.batch_alter_table("phrase_templates", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_phrase_templates_run_id"), ["run_id"], unique=False)

    op.create_table(
        "phrases",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("text", TEXT, nullable=False),
        sa.Column("parts", TEXT, nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_phrases_run_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_phrases")),
    )
    with op.batch_alter_table("phrases", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_phrases_run_id"), ["run_id"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_phrases_text"), ["text"], unique=False, postgresql_using="hash"
        )

    op.create_table(
        "sightings",
        sa.Column("table_name", TEXT, nullable=False),
        sa.Column("record_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("fingerprint", sa.BigInteger(), autoincrement=False, nullable=False),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("source_row", WHOLE, nullable=False),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_sightings_write_id")),
        sa.PrimaryKeyConstraint(
            "table_name", "record_id", "fingerprint", name=op.f("pk_sightings")
        ),
    )
    op.create_table(
        "spares_plans",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("review_days", sa.Double(), nullable=False),
        sa.Column("target", sa.Double(), nullable=True),
        sa.Column("budget_e4", sa.BigInteger(), nullable=True),
        sa.Column("no_stockout", sa.Double(), nullable=False),
        sa.Column("no_stockout_now", sa.Double(), nullable=False),
        sa.Column("cost_e4", sa.BigInteger(), nullable=False),
        sa.Column("currency", TEXT, nullable=True),
        sa.Column("note", TEXT, nullable=True),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_spares_plans_run_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_spares_plans")),
    )
    with op.batch_alter_table("spares_plans", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_spares_plans_run_id"), ["run_id"], unique=False)

    op.create_table(
        "submissions",
        sa.Column("digest", TEXT, nullable=False),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("record_ids", TEXT, nullable=False),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_submissions_write_id")),
        sa.PrimaryKeyConstraint("digest", name=op.f("pk_submissions")),
    )
    op.create_table(
        "undone_events",
        sa.Column("id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("ref", TEXT, autoincrement=False, nullable=True),
        sa.Column("ref_key", TEXT, autoincrement=False, nullable=True),
        sa.Column("equipment_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("type_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("subsystem_id", WHOLE, autoincrement=False, nullable=True),
        sa.Column("kind", TEXT, autoincrement=False, nullable=False),
        sa.Column("occurred_at", sa.DateTime(timezone=True), autoincrement=False, nullable=False),
        sa.Column("occurred_on", sa.Date(), autoincrement=False, nullable=False),
        sa.Column("meter", sa.Double(), autoincrement=False, nullable=True),
        sa.Column("mode", TEXT, autoincrement=False, nullable=True),
        sa.Column("cause", TEXT, autoincrement=False, nullable=True),
        sa.Column("cause_group", TEXT, autoincrement=False, nullable=True),
        sa.Column("severity", TEXT, autoincrement=False, nullable=True),
        sa.Column("description", TEXT, autoincrement=False, nullable=True),
        sa.Column("operation_ref", TEXT, autoincrement=False, nullable=True),
        sa.Column("operation_key", TEXT, autoincrement=False, nullable=True),
        sa.Column("action", TEXT, autoincrement=False, nullable=True),
        sa.Column(
            "repair_started_at", sa.DateTime(timezone=True), autoincrement=False, nullable=True
        ),
        sa.Column("restored_at", sa.DateTime(timezone=True), autoincrement=False, nullable=True),
        sa.Column("is_open", sa.Boolean(), autoincrement=False, nullable=False),
        sa.Column("cost_e4", sa.BigInteger(), autoincrement=False, nullable=True),
        sa.Column("voided", sa.Boolean(), autoincrement=False, nullable=False),
        sa.Column("write_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("source_row", WHOLE, autoincrement=False, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), autoincrement=False, nullable=True),
        sa.Column("undone_by", WHOLE, nullable=False),
        sa.ForeignKeyConstraint(
            ["undone_by"], ["writes.id"], name=op.f("fk_undone_events_undone_by")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_undone_events")),
    )
    with op.batch_alter_table("undone_events", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_undone_events_equipment_id"), ["equipment_id"], unique=False
        )

    op.create_table(
        "undone_inspections",
        sa.Column("id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("equipment_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("type_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("subsystem_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("inspected_at", sa.DateTime(timezone=True), autoincrement=False, nullable=False),
        sa.Column("parameter", TEXT, autoincrement=False, nullable=True),
        sa.Column("value", sa.Double(), autoincrement=False, nullable=True),
        sa.Column("limit_value", sa.Double(), autoincrement=False, nullable=True),
        sa.Column("passed", sa.Boolean(), autoincrement=False, nullable=True),
        sa.Column("voided", sa.Boolean(), autoincrement=False, nullable=False),
        sa.Column("write_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("source_row", WHOLE, autoincrement=False, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), autoincrement=False, nullable=True),
        sa.Column("undone_by", WHOLE, nullable=False),
        sa.ForeignKeyConstraint(
            ["undone_by"], ["writes.id"], name=op.f("fk_undone_inspections_undone_by")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_undone_inspections")),
    )
    with op.batch_alter_table("undone_inspections", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_undone_inspections_equipment_id"), ["equipment_id"], unique=False
        )

    op.create_table(
        "undone_operations",
        sa.Column("id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("ref", TEXT, autoincrement=False, nullable=True),
        sa.Column("ref_key", TEXT, autoincrement=False, nullable=True),
        sa.Column("equipment_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("started_at", sa.DateTime(timezone=True), autoincrement=False, nullable=False),
        sa.Column("started_on", sa.Date(), autoincrement=False, nullable=False),
        sa.Column("ended_at", sa.DateTime(timezone=True), autoincrement=False, nullable=True),
        sa.Column("vessel", TEXT, autoincrement=False, nullable=True),
        sa.Column("product", TEXT, autoincrement=False, nullable=True),
        sa.Column("quantity_t", sa.Double(), autoincrement=False, nullable=True),
        sa.Column("outcome", TEXT, autoincrement=False, nullable=True),
        sa.Column("cause_group", TEXT, autoincrement=False, nullable=True),
        sa.Column("spill_litres", sa.Double(), autoincrement=False, nullable=True),
        sa.Column("voided", sa.Boolean(), autoincrement=False, nullable=False),
        sa.Column("write_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("source_row", WHOLE, autoincrement=False, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), autoincrement=False, nullable=True),
        sa.Column("undone_by", WHOLE, nullable=False),
        sa.ForeignKeyConstraint(
            ["undone_by"], ["writes.id"], name=op.f("fk_undone_operations_undone_by")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_undone_operations")),
    )
    with op.batch_alter_table("undone_operations", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_undone_operations_equipment_id"), ["equipment_id"], unique=False
        )

    op.create_table(
        "undone_part_lines",
        sa.Column("event_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("line", WHOLE, autoincrement=False, nullable=False),
        sa.Column("part_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("quantity", sa.Double(), autoincrement=False, nullable=False),
        sa.Column("cost_e4", sa.BigInteger(), autoincrement=False, nullable=True),
        sa.Column("undone_by", WHOLE, nullable=False),
        sa.ForeignKeyConstraint(
            ["undone_by"], ["writes.id"], name=op.f("fk_undone_part_lines_undone_by")
        ),
        sa.PrimaryKeyConstraint("event_id", "line", name=op.f("pk_undone_part_lines")),
    )
    op.create_table(
        "undone_readings",
        sa.Column("id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("equipment_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("read_at", sa.DateTime(timezone=True), autoincrement=False, nullable=False),
        sa.Column("value", sa.Double(), autoincrement=False, nullable=False),
        sa.Column("new_meter", sa.Boolean(), autoincrement=False, nullable=False),
        sa.Column("voided", sa.Boolean(), autoincrement=False, nullable=False),
        sa.Column("write_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("source_row", WHOLE, autoincrement=False, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), autoincrement=False, nullable=True),
        sa.Column("undone_by", WHOLE, nullable=False),
        sa.ForeignKeyConstraint(
            ["undone_by"], ["writes.id"], name=op.f("fk_undone_readings_undone_by")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_undone_readings")),
    )
    with op.batch_alter_table("undone_readings", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_undone_readings_equipment_id"), ["equipment_id"], unique=False
        )

    op.create_table(
        "undone_stock_moves",
        sa.Column("id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("part_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("kind", TEXT, autoincrement=False, nullable=False),
        sa.Column("moved_at", sa.DateTime(timezone=True), autoincrement=False, nullable=False),
        sa.Column("quantity", sa.Double(), autoincrement=False, nullable=False),
        sa.Column("voided", sa.Boolean(), autoincrement=False, nullable=False),
        sa.Column("write_id", WHOLE, autoincrement=False, nullable=False),
        sa.Column("source_row", WHOLE, autoincrement=False, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), autoincrement=False, nullable=True),
        sa.Column("undone_by", WHOLE, nullable=False),
        sa.ForeignKeyConstraint(
            ["undone_by"], ["writes.id"], name=op.f("fk_undone_stock_moves_undone_by")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_undone_stock_moves")),
    )
    op.create_table(
        "cause_points",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("cause", TEXT, nullable=False),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("age", sa.Double(), nullable=False),
        sa.Column("probability", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_cause_points_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_cause_points_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_cause_points")),
    )
    with op.batch_alter_table("cause_points", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_cause_points_run_id"), ["run_id"], unique=False)

    op.create_table(
        "equipment",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("name", TEXT, nullable=False),
        sa.Column("key", TEXT, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("fleet_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("in_service", sa.Date(), nullable=True),
        sa.Column("records_from", sa.Date(), nullable=True),
        sa.Column("records_to", sa.Date(), nullable=True),
        sa.Column("retired", sa.Date(), nullable=True),
        sa.Column("original_parts", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("source_row", WHOLE, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), nullable=True),
        sa.Column("undone_by", WHOLE, nullable=True),
        sa.CheckConstraint("name <> ''", name=op.f("ck_equipment_name")),
        sa.CheckConstraint(
            "unit = 'km' OR unit = 'mi' OR unit = 'h' OR unit = 'cycles' OR unit = 'd'",
            name=op.f("ck_equipment_unit"),
        ),
        sa.CheckConstraint(
            "records_to >= records_from", name=op.f("ck_equipment_records_in_order")
        ),
        sa.CheckConstraint("retired >= in_service", name=op.f("ck_equipment_retired_in_order")),
        sa.ForeignKeyConstraint(["fleet_id"], ["fleets.id"], name=op.f("fk_equipment_fleet_id")),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_equipment_type_id")
        ),
        sa.ForeignKeyConstraint(["undone_by"], ["writes.id"], name=op.f("fk_equipment_undone_by")),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_equipment_write_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_equipment")),
        sa.UniqueConstraint("id", "type_id", name=op.f("uq_equipment_id_type_id")),
        sa.UniqueConstraint("key", name=op.f("uq_equipment_key")),
    )
    op.create_table(
        "failed_counts",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("renewed", sa.Boolean(), nullable=False),
        sa.Column("hours", sa.Double(), nullable=False),
        sa.Column("failed", WHOLE, nullable=False),
        sa.Column("probability", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_failed_counts_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_failed_counts_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_failed_counts")),
    )
    with op.batch_alter_table("failed_counts", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_failed_counts_run_id"), ["run_id"], unique=False)

    op.create_table(
        "issued_files",
        sa.Column("report_id", WHOLE, nullable=False),
        sa.Column("name", TEXT, nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["report_id"], ["issued_reports.id"], name=op.f("fk_issued_files_report_id")
        ),
        sa.PrimaryKeyConstraint("report_id", "name", name=op.f("pk_issued_files")),
    )
    op.create_table(
        "line_elements",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("position", WHOLE, nullable=False),
        sa.Column("element", TEXT, nullable=False),
        sa.Column("basis", TEXT, nullable=False),
        sa.Column("constant_rate", sa.Boolean(), nullable=False),
        sa.Column("mttf", sa.Double(), nullable=True),
        sa.Column("repair_hours", sa.Double(), nullable=True),
        sa.Column("renew_every", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_line_elements_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_line_elements_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_line_elements")),
    )
    with op.batch_alter_table("line_elements", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_line_elements_run_id"), ["run_id"], unique=False)

    op.create_table(
        "line_points",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("hours", sa.Double(), nullable=False),
        sa.Column("reliability", sa.Double(), nullable=True),
        sa.Column("reliability_lower", sa.Double(), nullable=True),
        sa.Column("reliability_upper", sa.Double(), nullable=True),
        sa.Column("unreliability", sa.Double(), nullable=True),
        sa.Column("density", sa.Double(), nullable=True),
        sa.Column("hazard", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_line_points_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_line_points_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_line_points")),
    )
    with op.batch_alter_table("line_points", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_line_points_run_id"), ["run_id"], unique=False)

    op.create_table(
        "line_results",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("mttf", sa.Double(), nullable=True),
        sa.Column("mttf_lower", sa.Double(), nullable=True),
        sa.Column("mttf_upper", sa.Double(), nullable=True),
        sa.Column("availability", sa.Double(), nullable=True),
        sa.Column("constant_rates", sa.Boolean(), nullable=False),
        sa.Column("renewal_basis", TEXT, nullable=True),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_line_results_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_line_results_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_line_results")),
    )
    with op.batch_alter_table("line_results", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_line_results_run_id"), ["run_id"], unique=False)

    op.create_table(
        "month_results",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("fleet_id", WHOLE, nullable=True),
        sa.Column("first_day", sa.Date(), nullable=False),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("units", WHOLE, nullable=False),
        sa.Column("failures", WHOLE, nullable=False),
        sa.Column("uncounted_failures", WHOLE, nullable=False),
        sa.Column("exposure", sa.Double(), nullable=False),
        sa.Column("estimated_exposure", sa.Double(), nullable=False),
        sa.Column("calendar_hours", sa.Double(), nullable=False),
        sa.Column("unknown_downtimes", WHOLE, nullable=False),
        sa.Column("downtime_hours", sa.Double(), nullable=True),
        sa.Column("cost_e4", sa.BigInteger(), nullable=True),
        sa.Column("currency", TEXT, nullable=True),
        sa.ForeignKeyConstraint(
            ["fleet_id"], ["fleets.id"], name=op.f("fk_month_results_fleet_id")
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_month_results_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_month_results_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_month_results")),
    )
    with op.batch_alter_table("month_results", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_month_results_run_id"), ["run_id"], unique=False)

    op.create_table(
        "operation_causes",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("cause_group", TEXT, nullable=False),
        sa.Column("operations", WHOLE, nullable=False),
        sa.Column("aborted", WHOLE, nullable=False),
        sa.Column("cancelled", WHOLE, nullable=False),
        sa.Column("share", sa.Double(), nullable=False),
        sa.Column("spills", WHOLE, nullable=False),
        sa.Column("spill_litres", sa.Double(), nullable=True),
        sa.CheckConstraint(
            "cause_group = 'equipment' OR cause_group = 'human' OR cause_group = 'fuel_quality' OR cause_group = 'incompatible' OR cause_group = 'no_fuel' OR cause_group = 'weather' OR cause_group = 'other' OR cause_group = 'unknown'",
            name=op.f("ck_operation_causes_cause_group"),
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_operation_causes_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_operation_causes_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_operation_causes")),
    )
    with op.batch_alter_table("operation_causes", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_operation_causes_run_id"), ["run_id"], unique=False)

    op.create_table(
        "operation_results",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("first_day", sa.Date(), nullable=False),
        sa.Column("last_day", sa.Date(), nullable=False),
        sa.Column("operations", WHOLE, nullable=False),
        sa.Column("completed", WHOLE, nullable=False),
        sa.Column("aborted", WHOLE, nullable=False),
        sa.Column("cancelled", WHOLE, nullable=False),
        sa.Column("unknown_outcomes", WHOLE, nullable=False),
        sa.Column("success_rate", sa.Double(), nullable=True),
        sa.Column("success_lower", sa.Double(), nullable=True),
        sa.Column("success_upper", sa.Double(), nullable=True),
        sa.Column("started", WHOLE, nullable=False),
        sa.Column("started_rate", sa.Double(), nullable=True),
        sa.Column("started_lower", sa.Double(), nullable=True),
        sa.Column("started_upper", sa.Double(), nullable=True),
        sa.Column("quantity_t", sa.Double(), nullable=True),
        sa.Column("unknown_quantities", WHOLE, nullable=False),
        sa.Column("spills", WHOLE, nullable=False),
        sa.Column("spill_litres", sa.Double(), nullable=True),
        sa.Column("unknown_spills", WHOLE, nullable=False),
        sa.Column("spills_per_1000_operations", sa.Double(), nullable=True),
        sa.Column("spills_per_1000_operations_lower", sa.Double(), nullable=True),
        sa.Column("spills_per_1000_operations_upper", sa.Double(), nullable=True),
        sa.Column("spills_per_1000_t", sa.Double(), nullable=True),
        sa.Column("spills_per_1000_t_lower", sa.Double(), nullable=True),
        sa.Column("spills_per_1000_t_upper", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_operation_results_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_operation_results_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_operation_results")),
    )
    with op.batch_alter_table("operation_results", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_operation_results_run_id"), ["run_id"], unique=False)

    op.create_table(
        "renewal_points",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("hours", sa.Double(), nullable=False),
        sa.Column("since_renewal", sa.Double(), nullable=False),
        sa.Column("reliability", sa.Double(), nullable=False),
        sa.Column("reliability_unrenewed", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_renewal_points_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_renewal_points_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_renewal_points")),
    )
    with op.batch_alter_table("renewal_points", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_renewal_points_run_id"), ["run_id"], unique=False)

    op.create_table(
        "sheet_checks",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("subsystem", TEXT, nullable=False),
        sa.Column("sheet_mtbf", sa.Double(), nullable=True),
        sa.Column("failures", WHOLE, nullable=False),
        sa.Column("exposure", sa.Double(), nullable=False),
        sa.Column("mtbf", sa.Double(), nullable=True),
        sa.Column("mtbf_lower", sa.Double(), nullable=True),
        sa.Column("mtbf_upper", sa.Double(), nullable=True),
        sa.Column("mtbf_verdict", TEXT, nullable=False),
        sa.Column("sheet_mttr", sa.Double(), nullable=True),
        sa.Column("repairs", WHOLE, nullable=False),
        sa.Column("mttr", sa.Double(), nullable=True),
        sa.Column("mttr_lower", sa.Double(), nullable=True),
        sa.Column("mttr_upper", sa.Double(), nullable=True),
        sa.Column("mttr_verdict", TEXT, nullable=False),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_sheet_checks_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_sheet_checks_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_sheet_checks")),
    )
    with op.batch_alter_table("sheet_checks", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_sheet_checks_run_id"), ["run_id"], unique=False)

    op.create_table(
        "spares_lines",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("part_id", WHOLE, nullable=False),
        sa.Column("used_by", TEXT, nullable=False),
        sa.Column("days", sa.Double(), nullable=False),
        sa.Column("on_hand", sa.Double(), nullable=True),
        sa.Column("demand", sa.Double(), nullable=True),
        sa.Column("recommended", WHOLE, nullable=True),
        sa.Column("to_order", WHOLE, nullable=True),
        sa.Column("no_stockout", sa.Double(), nullable=True),
        sa.Column("no_stockout_now", sa.Double(), nullable=True),
        sa.Column("cost_e4", sa.BigInteger(), nullable=True),
        sa.Column("note", TEXT, nullable=True),
        sa.ForeignKeyConstraint(["part_id"], ["parts.id"], name=op.f("fk_spares_lines_part_id")),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_spares_lines_run_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_spares_lines")),
    )
    with op.batch_alter_table("spares_lines", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_spares_lines_run_id"), ["run_id"], unique=False)

    op.create_table(
        "stock_moves",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("part_id", WHOLE, nullable=False),
        sa.Column("kind", TEXT, nullable=False),
        sa.Column("moved_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("quantity", sa.Double(), nullable=False),
        sa.Column("voided", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("source_row", WHOLE, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), nullable=True),
        sa.CheckConstraint("kind = 'count' OR kind = 'receipt'", name=op.f("ck_stock_moves_kind")),
        sa.CheckConstraint("quantity >= 0", name=op.f("ck_stock_moves_quantity")),
        sa.ForeignKeyConstraint(["part_id"], ["parts.id"], name=op.f("fk_stock_moves_part_id")),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_stock_moves_write_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_stock_moves")),
    )
    with op.batch_alter_table("stock_moves", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_stock_moves_part_id_moved_at"), ["part_id", "moved_at"], unique=False
        )

    op.create_table(
        "subsystems",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("name", TEXT, nullable=False),
        sa.Column("key", TEXT, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("parent_id", WHOLE, nullable=True),
        sa.Column("usual_action", TEXT, server_default="repair", nullable=False),
        sa.Column("part_id", WHOLE, nullable=True),
        sa.Column("mtbf", sa.Double(), nullable=True),
        sa.Column("mttr", sa.Double(), nullable=True),
        sa.Column("overhaul_life", sa.Double(), nullable=True),
        sa.Column("service_every", sa.Double(), nullable=True),
        sa.Column("service_every_days", sa.Double(), nullable=True),
        sa.Column("planned_cost_e4", sa.BigInteger(), nullable=True),
        sa.Column("failure_cost_e4", sa.BigInteger(), nullable=True),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("source_row", WHOLE, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), nullable=True),
        sa.Column("undone_by", WHOLE, nullable=True),
        sa.CheckConstraint("name <> ''", name=op.f("ck_subsystems_name")),
        sa.CheckConstraint(
            "usual_action = 'replace' OR usual_action = 'repair'",
            name=op.f("ck_subsystems_usual_action"),
        ),
        sa.CheckConstraint("failure_cost_e4 >= 0", name=op.f("ck_subsystems_failure_cost")),
        sa.CheckConstraint("mtbf > 0", name=op.f("ck_subsystems_mtbf")),
        sa.CheckConstraint("mttr >= 0", name=op.f("ck_subsystems_mttr")),
        sa.CheckConstraint("overhaul_life > 0", name=op.f("ck_subsystems_overhaul_life")),
        sa.CheckConstraint("parent_id <> id", name=op.f("ck_subsystems_not_own_parent")),
        sa.CheckConstraint("planned_cost_e4 >= 0", name=op.f("ck_subsystems_planned_cost")),
        sa.CheckConstraint("service_every > 0", name=op.f("ck_subsystems_service_every")),
        sa.CheckConstraint("service_every_days > 0", name=op.f("ck_subsystems_service_every_days")),
        sa.ForeignKeyConstraint(
            ["parent_id", "type_id"],
            ["subsystems.id", "subsystems.type_id"],
            name=op.f("fk_subsystems_parent_id_type_id"),
        ),
        sa.ForeignKeyConstraint(["part_id"], ["parts.id"], name=op.f("fk_subsystems_part_id")),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_subsystems_type_id")
        ),
        sa.ForeignKeyConstraint(["undone_by"], ["writes.id"], name=op.f("fk_subsystems_undone_by")),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_subsystems_write_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_subsystems")),
        sa.UniqueConstraint("id", "type_id", name=op.f("uq_subsystems_id_type_id")),
        sa.UniqueConstraint("type_id", "key", name=op.f("uq_subsystems_type_id_key")),
    )
    op.create_table(
        "system_models",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("version", WHOLE, nullable=False),
        sa.Column("file", TEXT, nullable=True),
        sa.Column("text", TEXT, nullable=True),
        sa.Column("settings", TEXT, nullable=False),
        sa.Column("top", TEXT, nullable=True),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.CheckConstraint(
            "(file IS NULL) = (text IS NULL)", name=op.f("ck_system_models_file_has_text")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_system_models_type_id")
        ),
        sa.ForeignKeyConstraint(
            ["write_id"], ["writes.id"], name=op.f("fk_system_models_write_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_system_models")),
        sa.UniqueConstraint("type_id", "version", name=op.f("uq_system_models_type_id_version")),
    )
    op.create_table(
        "component_results",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("component", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("basis", TEXT, nullable=False),
        sa.Column("unreliability", sa.Double(), nullable=True),
        sa.Column("birnbaum", sa.Double(), nullable=True),
        sa.Column("criticality", sa.Double(), nullable=True),
        sa.Column("fussell_vesely", sa.Double(), nullable=True),
        sa.Column("raw", sa.Double(), nullable=True),
        sa.Column("rrw", sa.Double(), nullable=True),
        sa.Column("single_point", sa.Boolean(), nullable=False),
        sa.Column("limiting_rank", WHOLE, nullable=True),
        sa.Column("service_before", sa.Double(), nullable=True),
        sa.CheckConstraint(
            "basis = 'log' OR basis = 'data_sheet' OR basis = 'both' OR basis = 'model' OR basis = 'none'",
            name=op.f("ck_component_results_basis"),
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_component_results_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_component_results_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_component_results_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_component_results")),
    )
    with op.batch_alter_table("component_results", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_component_results_run_id"), ["run_id"], unique=False)

    op.create_table(
        "count_points",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("age", sa.Double(), nullable=False),
        sa.Column("mean_failures", sa.Double(), nullable=False),
        sa.Column("lower", sa.Double(), nullable=True),
        sa.Column("upper", sa.Double(), nullable=True),
        sa.Column("units", WHOLE, nullable=False),
        sa.Column("power_law", sa.Double(), nullable=True),
        sa.Column("count_curve", sa.Double(), nullable=True),
        sa.Column("horizon_share", sa.Double(), nullable=True),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)",
            name=op.f("ck_count_points_subject"),
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_count_points_scope"),
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_count_points_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_count_points_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_count_points_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_count_points")),
    )
    with op.batch_alter_table("count_points", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_count_points_run_id"), ["run_id"], unique=False)

    op.create_table(
        "curve_points",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("age", sa.Double(), nullable=False),
        sa.Column("reliability", sa.Double(), nullable=True),
        sa.Column("lower", sa.Double(), nullable=True),
        sa.Column("upper", sa.Double(), nullable=True),
        sa.Column("hazard", sa.Double(), nullable=True),
        sa.Column("extrapolated", sa.Boolean(), nullable=False),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)",
            name=op.f("ck_curve_points_subject"),
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_curve_points_scope"),
        ),
        sa.CheckConstraint("lower >= 0 AND upper <= 1", name=op.f("ck_curve_points_band")),
        sa.CheckConstraint(
            "reliability BETWEEN lower AND upper", name=op.f("ck_curve_points_inside_band")
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_curve_points_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_curve_points_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_curve_points_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_curve_points")),
    )
    with op.batch_alter_table("curve_points", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_curve_points_run_id"), ["run_id"], unique=False)

    op.create_table(
        "due_work",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("equipment_id", WHOLE, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=False),
        sa.Column("reason", TEXT, nullable=False),
        sa.Column("due_on", sa.Date(), nullable=True),
        sa.Column("detail", TEXT, nullable=False),
        sa.ForeignKeyConstraint(
            ["equipment_id"], ["equipment.id"], name=op.f("fk_due_work_equipment_id")
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_due_work_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_due_work_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_due_work_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_due_work")),
    )
    with op.batch_alter_table("due_work", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_due_work_run_id"), ["run_id"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_due_work_run_id_equipment_id"), ["run_id", "equipment_id"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_due_work_run_id_reason_due_on_subsystem_id"),
            ["run_id", "reason", "due_on", "subsystem_id"],
            unique=False,
        )

    op.create_table(
        "events",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("ref", TEXT, nullable=True),
        sa.Column("ref_key", TEXT, nullable=True),
        sa.Column("equipment_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("kind", TEXT, server_default="failure", nullable=False),
        sa.Column("occurred_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("occurred_on", sa.Date(), nullable=False),
        sa.Column("meter", sa.Double(), nullable=True),
        sa.Column("mode", TEXT, nullable=True),
        sa.Column("cause", TEXT, nullable=True),
        sa.Column("cause_group", TEXT, nullable=True),
        sa.Column("severity", TEXT, nullable=True),
        sa.Column("description", TEXT, nullable=True),
        sa.Column("operation_ref", TEXT, nullable=True),
        sa.Column("operation_key", TEXT, nullable=True),
        sa.Column("action", TEXT, nullable=True),
        sa.Column("repair_started_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("restored_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("is_open", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("cost_e4", sa.BigInteger(), nullable=True),
        sa.Column("voided", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("source_row", WHOLE, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), nullable=True),
        sa.CheckConstraint(
            "action = 'replace' OR action = 'repair'", name=op.f("ck_events_action")
        ),
        sa.CheckConstraint(
            "cause_group = 'equipment' OR cause_group = 'human' OR cause_group = 'fuel_quality' OR cause_group = 'incompatible' OR cause_group = 'no_fuel' OR cause_group = 'weather' OR cause_group = 'other'",
            name=op.f("ck_events_cause_group"),
        ),
        sa.CheckConstraint("kind = 'failure' OR kind = 'preventive'", name=op.f("ck_events_kind")),
        sa.CheckConstraint(
            "severity = 'critical' OR severity = 'degraded' OR severity = 'incipient'",
            name=op.f("ck_events_severity"),
        ),
        sa.CheckConstraint("(ref IS NULL) = (ref_key IS NULL)", name=op.f("ck_events_ref_has_key")),
        sa.CheckConstraint(
            "NOT (is_open AND restored_at IS NOT NULL)", name=op.f("ck_events_open_or_restored")
        ),
        sa.CheckConstraint("meter >= 0", name=op.f("ck_events_meter")),
        sa.CheckConstraint(
            "repair_started_at >= occurred_at", name=op.f("ck_events_started_after_event")
        ),
        sa.CheckConstraint(
            "restored_at >= occurred_at", name=op.f("ck_events_restored_after_event")
        ),
        sa.CheckConstraint(
            "restored_at >= repair_started_at", name=op.f("ck_events_restored_after_start")
        ),
        sa.ForeignKeyConstraint(
            ["equipment_id", "type_id"],
            ["equipment.id", "equipment.type_id"],
            name=op.f("fk_events_equipment_id_type_id"),
            onupdate="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id", "type_id"],
            ["subsystems.id", "subsystems.type_id"],
            name=op.f("fk_events_subsystem_id_type_id"),
        ),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_events_write_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_events")),
        sa.UniqueConstraint("ref_key", name=op.f("uq_events_ref_key")),
    )
    with op.batch_alter_table("events", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_events_equipment_id_occurred_at"),
            ["equipment_id", "occurred_at"],
            unique=False,
        )
        batch_op.create_index(
            "ix_events_is_open",
            ["occurred_at"],
            unique=False,
            sqlite_where=sa.text("is_open = 1"),
            postgresql_where=sa.text("is_open"),
        )
        batch_op.create_index(batch_op.f("ix_events_occurred_at"), ["occurred_at"], unique=False)
        batch_op.create_index(
            "ix_events_voided",
            ["occurred_at"],
            unique=False,
            sqlite_where=sa.text("voided = 1"),
            postgresql_where=sa.text("voided"),
        )

    op.create_table(
        "findings",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("code", TEXT, nullable=False),
        sa.Column("level", TEXT, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("equipment_id", WHOLE, nullable=True),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("record", TEXT, nullable=True),
        sa.Column("message", TEXT, nullable=False),
        sa.Column("details", TEXT, nullable=False),
        sa.CheckConstraint(
            "level = 'warning' OR level = 'assumption'", name=op.f("ck_findings_level")
        ),
        sa.ForeignKeyConstraint(
            ["equipment_id"], ["equipment.id"], name=op.f("fk_findings_equipment_id")
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_findings_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_findings_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_findings_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_findings")),
    )
    with op.batch_alter_table("findings", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_findings_run_id"), ["run_id"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_findings_run_id_code"), ["run_id", "code"], unique=False
        )

    op.create_table(
        "fits",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("distribution", TEXT, nullable=False),
        sa.Column("selected", sa.Boolean(), nullable=False),
        sa.Column("status", TEXT, nullable=False),
        sa.Column("reason", TEXT, nullable=True),
        sa.Column("failures", WHOLE, nullable=False),
        sa.Column("suspensions", WHOLE, nullable=False),
        sa.Column("shape", sa.Double(), nullable=True),
        sa.Column("shape_lower", sa.Double(), nullable=True),
        sa.Column("shape_upper", sa.Double(), nullable=True),
        sa.Column("scale", sa.Double(), nullable=True),
        sa.Column("mu", sa.Double(), nullable=True),
        sa.Column("sigma", sa.Double(), nullable=True),
        sa.Column("loglik", sa.Double(), nullable=True),
        sa.Column("aicc", sa.Double(), nullable=True),
        sa.Column("mttf", sa.Double(), nullable=True),
        sa.Column("b10", sa.Double(), nullable=True),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)", name=op.f("ck_fits_subject")
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_fits_scope"),
        ),
        sa.CheckConstraint(
            "status = 'ok' OR (reason IS NOT NULL AND NOT selected)", name=op.f("ck_fits_reason")
        ),
        sa.CheckConstraint(
            "status = 'ok' OR status = 'not_estimable'", name=op.f("ck_fits_status")
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_fits_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_fits_subsystem_id")
        ),
        sa.ForeignKeyConstraint(["type_id"], ["equipment_types.id"], name=op.f("fk_fits_type_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_fits")),
    )
    with op.batch_alter_table("fits", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_fits_run_id"), ["run_id"], unique=False)

    op.create_table(
        "fleet_indicators",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("fleet_id", WHOLE, nullable=True),
        sa.Column("expected_failures", sa.Double(), nullable=True),
        sa.Column("rate_ratio", sa.Double(), nullable=True),
        sa.Column("units", WHOLE, nullable=False),
        sa.Column("failures", WHOLE, nullable=False),
        sa.Column("uncounted_failures", WHOLE, nullable=False),
        sa.Column("exposure", sa.Double(), nullable=False),
        sa.Column("failure_rate", sa.Double(), nullable=True),
        sa.Column("mtbf", sa.Double(), nullable=True),
        sa.Column("mtbf_lower", sa.Double(), nullable=True),
        sa.Column("mtbf_upper", sa.Double(), nullable=True),
        sa.Column("mttf", sa.Double(), nullable=True),
        sa.Column("timed_repairs", WHOLE, nullable=False),
        sa.Column("mttr_hours", sa.Double(), nullable=True),
        sa.Column("open_repairs", WHOLE, nullable=False),
        sa.Column("unknown_downtimes", WHOLE, nullable=False),
        sa.Column("downtime_hours", sa.Double(), nullable=True),
        sa.Column("calendar_hours", sa.Double(), nullable=False),
        sa.Column("availability", sa.Double(), nullable=True),
        sa.Column("cost_e4", sa.BigInteger(), nullable=True),
        sa.Column("currency", TEXT, nullable=True),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)",
            name=op.f("ck_fleet_indicators_subject"),
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_fleet_indicators_scope"),
        ),
        sa.CheckConstraint(
            "availability BETWEEN 0 AND 1", name=op.f("ck_fleet_indicators_availability")
        ),
        sa.ForeignKeyConstraint(
            ["fleet_id"], ["fleets.id"], name=op.f("fk_fleet_indicators_fleet_id")
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_fleet_indicators_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_fleet_indicators_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_fleet_indicators_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_fleet_indicators")),
    )
    with op.batch_alter_table("fleet_indicators", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_fleet_indicators_run_id"), ["run_id"], unique=False)

    op.create_table(
        "forecasts",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("days", WHOLE, nullable=False),
        sa.Column("units", WHOLE, nullable=False),
        sa.Column("usage", sa.Double(), nullable=False),
        sa.Column("expected", sa.Double(), nullable=True),
        sa.Column("lower", WHOLE, nullable=True),
        sa.Column("upper", WHOLE, nullable=True),
        sa.Column("mtbf_rule", sa.Double(), nullable=True),
        sa.Column("reason", TEXT, nullable=True),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)", name=op.f("ck_forecasts_subject")
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_forecasts_scope"),
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_forecasts_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_forecasts_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_forecasts_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_forecasts")),
    )
    with op.batch_alter_table("forecasts", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_forecasts_run_id"), ["run_id"], unique=False)

    op.create_table(
        "indicators",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("branch_failures", WHOLE, nullable=False),
        sa.Column("usual_action", TEXT, nullable=True),
        sa.Column("parent_id", WHOLE, nullable=True),
        sa.Column("model", TEXT, nullable=True),
        sa.Column("basis", TEXT, nullable=True),
        sa.Column("mttf_lower", sa.Double(), nullable=True),
        sa.Column("mttf_upper", sa.Double(), nullable=True),
        sa.Column("b10", sa.Double(), nullable=True),
        sa.Column("youngest_age", sa.Double(), nullable=True),
        sa.Column("oldest_age", sa.Double(), nullable=True),
        sa.Column("reason", TEXT, nullable=True),
        sa.Column("wear", TEXT, nullable=True),
        sa.Column("fit_p_value", sa.Double(), nullable=True),
        sa.Column("sheet_mtbf", sa.Double(), nullable=True),
        sa.Column("fleets_p_value", sa.Double(), nullable=True),
        sa.Column("units", WHOLE, nullable=False),
        sa.Column("failures", WHOLE, nullable=False),
        sa.Column("uncounted_failures", WHOLE, nullable=False),
        sa.Column("exposure", sa.Double(), nullable=False),
        sa.Column("failure_rate", sa.Double(), nullable=True),
        sa.Column("mtbf", sa.Double(), nullable=True),
        sa.Column("mtbf_lower", sa.Double(), nullable=True),
        sa.Column("mtbf_upper", sa.Double(), nullable=True),
        sa.Column("mttf", sa.Double(), nullable=True),
        sa.Column("timed_repairs", WHOLE, nullable=False),
        sa.Column("mttr_hours", sa.Double(), nullable=True),
        sa.Column("open_repairs", WHOLE, nullable=False),
        sa.Column("unknown_downtimes", WHOLE, nullable=False),
        sa.Column("downtime_hours", sa.Double(), nullable=True),
        sa.Column("calendar_hours", sa.Double(), nullable=False),
        sa.Column("availability", sa.Double(), nullable=True),
        sa.Column("cost_e4", sa.BigInteger(), nullable=True),
        sa.Column("currency", TEXT, nullable=True),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)", name=op.f("ck_indicators_subject")
        ),
        sa.CheckConstraint(
            "basis = 'log' OR basis = 'data_sheet' OR basis = 'both'",
            name=op.f("ck_indicators_basis"),
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_indicators_scope"),
        ),
        sa.CheckConstraint(
            "wear = 'wears_out' OR wear = 'random' OR wear = 'early' OR wear = 'too_few'",
            name=op.f("ck_indicators_wear"),
        ),
        sa.CheckConstraint("availability BETWEEN 0 AND 1", name=op.f("ck_indicators_availability")),
        sa.CheckConstraint(
            "mttf IS NOT NULL OR reason IS NOT NULL", name=op.f("ck_indicators_reason")
        ),
        sa.ForeignKeyConstraint(
            ["parent_id"], ["subsystems.id"], name=op.f("fk_indicators_parent_id")
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_indicators_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_indicators_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_indicators_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_indicators")),
    )
    with op.batch_alter_table("indicators", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_indicators_run_id"), ["run_id"], unique=False)

    op.create_table(
        "inspections",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("equipment_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=False),
        sa.Column("inspected_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("parameter", TEXT, nullable=True),
        sa.Column("value", sa.Double(), nullable=True),
        sa.Column("limit_value", sa.Double(), nullable=True),
        sa.Column("passed", sa.Boolean(), nullable=True),
        sa.Column("voided", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("source_row", WHOLE, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(
            ["equipment_id", "type_id"],
            ["equipment.id", "equipment.type_id"],
            name=op.f("fk_inspections_equipment_id_type_id"),
            onupdate="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id", "type_id"],
            ["subsystems.id", "subsystems.type_id"],
            name=op.f("fk_inspections_subsystem_id_type_id"),
        ),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_inspections_write_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_inspections")),
    )
    with op.batch_alter_table("inspections", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_inspections_equipment_id_inspected_at"),
            ["equipment_id", "inspected_at"],
            unique=False,
        )

    op.create_table(
        "operations",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("ref", TEXT, nullable=True),
        sa.Column("ref_key", TEXT, nullable=True),
        sa.Column("equipment_id", WHOLE, nullable=False),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("started_on", sa.Date(), nullable=False),
        sa.Column("ended_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("vessel", TEXT, nullable=True),
        sa.Column("product", TEXT, nullable=True),
        sa.Column("quantity_t", sa.Double(), nullable=True),
        sa.Column("outcome", TEXT, nullable=True),
        sa.Column("cause_group", TEXT, nullable=True),
        sa.Column("spill_litres", sa.Double(), nullable=True),
        sa.Column("voided", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("source_row", WHOLE, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), nullable=True),
        sa.CheckConstraint(
            "cause_group = 'equipment' OR cause_group = 'human' OR cause_group = 'fuel_quality' OR cause_group = 'incompatible' OR cause_group = 'no_fuel' OR cause_group = 'weather' OR cause_group = 'other'",
            name=op.f("ck_operations_cause_group"),
        ),
        sa.CheckConstraint(
            "outcome = 'completed' OR outcome = 'aborted' OR outcome = 'cancelled'",
            name=op.f("ck_operations_outcome"),
        ),
        sa.CheckConstraint(
            "(ref IS NULL) = (ref_key IS NULL)", name=op.f("ck_operations_ref_has_key")
        ),
        sa.CheckConstraint("ended_at >= started_at", name=op.f("ck_operations_ended_after_start")),
        sa.CheckConstraint("quantity_t >= 0", name=op.f("ck_operations_quantity_t")),
        sa.CheckConstraint("spill_litres >= 0", name=op.f("ck_operations_spill_litres")),
        sa.ForeignKeyConstraint(
            ["equipment_id"], ["equipment.id"], name=op.f("fk_operations_equipment_id")
        ),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_operations_write_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_operations")),
        sa.UniqueConstraint("ref_key", name=op.f("uq_operations_ref_key")),
    )
    with op.batch_alter_table("operations", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_operations_equipment_id_started_at"),
            ["equipment_id", "started_at"],
            unique=False,
        )

    op.create_table(
        "period_results",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("length", TEXT, nullable=False),
        sa.Column("period", TEXT, nullable=False),
        sa.Column("latest", sa.Boolean(), nullable=False),
        sa.Column("first_day", sa.Date(), nullable=False),
        sa.Column("last_day", sa.Date(), nullable=False),
        sa.Column("units", WHOLE, nullable=False),
        sa.Column("failures", WHOLE, nullable=False),
        sa.Column("uncounted_failures", WHOLE, nullable=False),
        sa.Column("exposure", sa.Double(), nullable=False),
        sa.Column("estimated_exposure", sa.Double(), nullable=False),
        sa.Column("failure_rate", sa.Double(), nullable=True),
        sa.Column("mtbf", sa.Double(), nullable=True),
        sa.Column("mtbf_lower", sa.Double(), nullable=True),
        sa.Column("mtbf_upper", sa.Double(), nullable=True),
        sa.Column("unknown_downtimes", WHOLE, nullable=False),
        sa.Column("downtime_hours", sa.Double(), nullable=True),
        sa.Column("availability", sa.Double(), nullable=True),
        sa.Column("cost_e4", sa.BigInteger(), nullable=True),
        sa.Column("currency", TEXT, nullable=True),
        sa.Column("rate_ratio", sa.Double(), nullable=True),
        sa.Column("rate_ratio_lower", sa.Double(), nullable=True),
        sa.Column("rate_ratio_upper", sa.Double(), nullable=True),
        sa.Column("dispersion", sa.Double(), nullable=True),
        sa.Column("p_value", sa.Double(), nullable=True),
        sa.Column("verdict", TEXT, nullable=True),
        sa.Column("reason", TEXT, nullable=True),
        sa.Column("operations", WHOLE, nullable=True),
        sa.Column("completed", WHOLE, nullable=True),
        sa.Column("spills", WHOLE, nullable=True),
        sa.Column("success_p_value", sa.Double(), nullable=True),
        sa.Column("success_verdict", TEXT, nullable=True),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)",
            name=op.f("ck_period_results_subject"),
        ),
        sa.CheckConstraint(
            "length = 'week' OR length = 'month' OR length = 'quarter' OR length = 'year'",
            name=op.f("ck_period_results_length"),
        ),
        sa.CheckConstraint(
            "reason = 'no_usage' OR reason = 'no_usage_before' OR reason = 'log_quiet'",
            name=op.f("ck_period_results_reason"),
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_period_results_scope"),
        ),
        sa.CheckConstraint(
            "success_verdict = 'worse' OR success_verdict = 'better' OR success_verdict = 'could_be_chance' OR success_verdict = 'cannot_tell'",
            name=op.f("ck_period_results_success_verdict"),
        ),
        sa.CheckConstraint(
            "verdict = 'worse' OR verdict = 'better' OR verdict = 'could_be_chance' OR verdict = 'cannot_tell'",
            name=op.f("ck_period_results_verdict"),
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_period_results_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_period_results_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_period_results_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_period_results")),
    )
    with op.batch_alter_table("period_results", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_period_results_run_id"), ["run_id"], unique=False)

    op.create_table(
        "probability_points",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("age", sa.Double(), nullable=False),
        sa.Column("observed", sa.Double(), nullable=False),
        sa.Column("fitted", sa.Double(), nullable=False),
        sa.Column("lower", sa.Double(), nullable=True),
        sa.Column("upper", sa.Double(), nullable=True),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)",
            name=op.f("ck_probability_points_subject"),
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_probability_points_scope"),
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_probability_points_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_probability_points_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_probability_points_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_probability_points")),
    )
    with op.batch_alter_table("probability_points", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_probability_points_run_id"), ["run_id"], unique=False)

    op.create_table(
        "readings",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("equipment_id", WHOLE, nullable=False),
        sa.Column("read_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("value", sa.Double(), nullable=False),
        sa.Column("new_meter", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("voided", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("write_id", WHOLE, nullable=False),
        sa.Column("source_row", WHOLE, nullable=True),
        sa.Column("fingerprint", sa.BigInteger(), nullable=True),
        sa.CheckConstraint("value >= 0", name=op.f("ck_readings_value")),
        sa.ForeignKeyConstraint(
            ["equipment_id"], ["equipment.id"], name=op.f("fk_readings_equipment_id")
        ),
        sa.ForeignKeyConstraint(["write_id"], ["writes.id"], name=op.f("fk_readings_write_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_readings")),
    )
    with op.batch_alter_table("readings", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_readings_equipment_id_read_at"),
            ["equipment_id", "read_at"],
            unique=False,
        )

    op.create_table(
        "repair_times",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("repairs", WHOLE, nullable=False),
        sa.Column("median_hours", sa.Double(), nullable=False),
        sa.Column("p90_hours", sa.Double(), nullable=True),
        sa.Column("basis", TEXT, nullable=False),
        sa.Column("distribution", TEXT, nullable=True),
        sa.Column("shape", sa.Double(), nullable=True),
        sa.Column("scale", sa.Double(), nullable=True),
        sa.Column("mu", sa.Double(), nullable=True),
        sa.Column("sigma", sa.Double(), nullable=True),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)",
            name=op.f("ck_repair_times_subject"),
        ),
        sa.CheckConstraint(
            "basis = 'model' OR basis = 'observed'", name=op.f("ck_repair_times_basis")
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_repair_times_scope"),
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_repair_times_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_repair_times_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_repair_times_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_repair_times")),
    )
    with op.batch_alter_table("repair_times", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_repair_times_run_id"), ["run_id"], unique=False)

    op.create_table(
        "replacements",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("age", sa.Double(), nullable=True),
        sa.Column("run_to_failure", sa.Boolean(), nullable=False),
        sa.Column("cost_rate", sa.Double(), nullable=True),
        sa.Column("run_to_failure_cost_rate", sa.Double(), nullable=True),
        sa.Column("saving", sa.Double(), nullable=True),
        sa.Column("yearly_saving", sa.Double(), nullable=True),
        sa.Column("currency", TEXT, nullable=True),
        sa.Column("reason", TEXT, nullable=True),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)",
            name=op.f("ck_replacements_subject"),
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_replacements_scope"),
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_replacements_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_replacements_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_replacements_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_replacements")),
    )
    with op.batch_alter_table("replacements", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_replacements_run_id"), ["run_id"], unique=False)

    op.create_table(
        "risks",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("equipment_id", WHOLE, nullable=False),
        sa.Column("age", sa.Double(), nullable=True),
        sa.Column("days", WHOLE, nullable=False),
        sa.Column("probability", sa.Double(), nullable=False),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)", name=op.f("ck_risks_subject")
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_risks_scope"),
        ),
        sa.ForeignKeyConstraint(
            ["equipment_id"], ["equipment.id"], name=op.f("fk_risks_equipment_id")
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_risks_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_risks_subsystem_id")
        ),
        sa.ForeignKeyConstraint(["type_id"], ["equipment_types.id"], name=op.f("fk_risks_type_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_risks")),
    )
    with op.batch_alter_table("risks", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_risks_run_id"), ["run_id"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_risks_run_id_days_probability"),
            ["run_id", "days", "probability"],
            unique=False,
            sqlite_where=sa.text("scope = 'equipment'"),
            postgresql_where=sa.text("scope = 'equipment'"),
        )
        batch_op.create_index(
            batch_op.f("ix_risks_run_id_equipment_id"), ["run_id", "equipment_id"], unique=False
        )

    op.create_table(
        "system_results",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("model_id", WHOLE, nullable=False),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("method", TEXT, nullable=False),
        sa.Column("error", sa.Double(), nullable=True),
        sa.Column("availability", sa.Double(), nullable=True),
        sa.Column("failure_frequency", sa.Double(), nullable=True),
        sa.Column("age", sa.Double(), nullable=True),
        sa.Column("unreliability", sa.Double(), nullable=False),
        sa.Column("decline_from", sa.Double(), nullable=True),
        sa.Column("decline_to", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["model_id"], ["system_models.id"], name=op.f("fk_system_results_model_id")
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_system_results_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_system_results_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_system_results")),
    )
    with op.batch_alter_table("system_results", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_system_results_run_id"), ["run_id"], unique=False)

    op.create_table(
        "track_points",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("made_on", sa.Date(), nullable=False),
        sa.Column("days", WHOLE, nullable=False),
        sa.Column("expected", sa.Double(), nullable=False),
        sa.Column("lower", WHOLE, nullable=False),
        sa.Column("upper", WHOLE, nullable=False),
        sa.Column("mtbf_rule", sa.Double(), nullable=True),
        sa.Column("observed", WHOLE, nullable=False),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)",
            name=op.f("ck_track_points_subject"),
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_track_points_scope"),
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_track_points_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_track_points_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_track_points_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_track_points")),
    )
    with op.batch_alter_table("track_points", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_track_points_run_id"), ["run_id"], unique=False)

    op.create_table(
        "transfer_results",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("equipment_id", WHOLE, nullable=False),
        sa.Column("hours", sa.Double(), nullable=False),
        sa.Column("hours_basis", TEXT, nullable=False),
        sa.Column("chance_limit", sa.Double(), nullable=False),
        sa.Column("chance", sa.Double(), nullable=True),
        sa.Column("chance_lower", sa.Double(), nullable=True),
        sa.Column("reason", TEXT, nullable=True),
        sa.Column("basis", TEXT, nullable=True),
        sa.Column("longest_hours", sa.Double(), nullable=True),
        sa.Column("below_limit", TEXT, nullable=True),
        sa.Column("hours_to_limit", sa.Double(), nullable=True),
        sa.Column("replace_first", TEXT, nullable=True),
        sa.Column("chance_if_replaced", sa.Double(), nullable=True),
        sa.Column("main_risk", TEXT, nullable=True),
        sa.Column("main_risk_share", sa.Double(), nullable=True),
        sa.Column("unrated", WHOLE, nullable=False),
        sa.Column("unknown_ages", WHOLE, nullable=False),
        sa.Column("open_repairs", WHOLE, nullable=False),
        sa.ForeignKeyConstraint(
            ["equipment_id"], ["equipment.id"], name=op.f("fk_transfer_results_equipment_id")
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_transfer_results_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_transfer_results_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_transfer_results")),
    )
    with op.batch_alter_table("transfer_results", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_transfer_results_run_id"), ["run_id"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_transfer_results_run_id_equipment_id"),
            ["run_id", "equipment_id"],
            unique=False,
        )

    op.create_table(
        "trends",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("scope", TEXT, nullable=False),
        sa.Column("subsystem_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("trend", TEXT, nullable=False),
        sa.Column("laplace", sa.Double(), nullable=True),
        sa.Column("p_value", sa.Double(), nullable=True),
        sa.Column("shape", sa.Double(), nullable=True),
        sa.Column("scale", sa.Double(), nullable=True),
        sa.Column("count_form", TEXT, nullable=True),
        sa.Column("count_a", sa.Double(), nullable=True),
        sa.Column("count_b", sa.Double(), nullable=True),
        sa.Column("horizon", sa.Double(), nullable=True),
        sa.CheckConstraint(
            "(scope = 'subsystem') = (subsystem_id IS NOT NULL)", name=op.f("ck_trends_subject")
        ),
        sa.CheckConstraint(
            "scope = 'equipment' OR scope = 'subsystem' OR scope = 'unassigned'",
            name=op.f("ck_trends_scope"),
        ),
        sa.CheckConstraint(
            "trend = 'worsening' OR trend = 'improving' OR trend = 'none' OR trend = 'too_few'",
            name=op.f("ck_trends_trend"),
        ),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_trends_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["subsystem_id"], ["subsystems.id"], name=op.f("fk_trends_subsystem_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_trends_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_trends")),
    )
    with op.batch_alter_table("trends", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_trends_run_id"), ["run_id"], unique=False)

    op.create_table(
        "unit_results",
        sa.Column("id", WHOLE, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("equipment_id", WHOLE, nullable=False),
        sa.Column("type_id", WHOLE, nullable=False),
        sa.Column("fleet_id", WHOLE, nullable=True),
        sa.Column("unit", TEXT, nullable=False),
        sa.Column("first_day", sa.Date(), nullable=True),
        sa.Column("last_day", sa.Date(), nullable=True),
        sa.Column("usage", sa.Double(), nullable=True),
        sa.Column("exposure", sa.Double(), nullable=False),
        sa.Column("failures", WHOLE, nullable=False),
        sa.Column("uncounted_failures", WHOLE, nullable=False),
        sa.Column("expected_failures", sa.Double(), nullable=True),
        sa.Column("mtbf", sa.Double(), nullable=True),
        sa.Column("chance", sa.Double(), nullable=True),
        sa.Column("stands_out", sa.Boolean(), nullable=False),
        sa.Column("open_repairs", WHOLE, nullable=False),
        sa.Column("downtime_hours", sa.Double(), nullable=True),
        sa.Column("availability", sa.Double(), nullable=True),
        sa.Column("cost_e4", sa.BigInteger(), nullable=True),
        sa.Column("currency", TEXT, nullable=True),
        sa.ForeignKeyConstraint(
            ["equipment_id"], ["equipment.id"], name=op.f("fk_unit_results_equipment_id")
        ),
        sa.ForeignKeyConstraint(["fleet_id"], ["fleets.id"], name=op.f("fk_unit_results_fleet_id")),
        sa.ForeignKeyConstraint(
            ["run_id"], ["runs.id"], name=op.f("fk_unit_results_run_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["equipment_types.id"], name=op.f("fk_unit_results_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_unit_results")),
    )
    with op.batch_alter_table("unit_results", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_unit_results_run_id"), ["run_id"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_unit_results_run_id_equipment_id"),
            ["run_id", "equipment_id"],
            unique=False,
        )

    op.create_table(
        "part_lines",
        sa.Column("event_id", WHOLE, nullable=False),
        sa.Column("line", WHOLE, autoincrement=False, nullable=False),
        sa.Column("part_id", WHOLE, nullable=False),
        sa.Column("quantity", sa.Double(), nullable=False),
        sa.Column("cost_e4", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(["event_id"], ["events.id"], name=op.f("fk_part_lines_event_id")),
        sa.ForeignKeyConstraint(["part_id"], ["parts.id"], name=op.f("fk_part_lines_part_id")),
        sa.PrimaryKeyConstraint("event_id", "line", name=op.f("pk_part_lines")),
    )
    op.create_table(
        "spells",
        sa.Column("indicator_id", WHOLE, nullable=False),
        sa.Column("number", WHOLE, autoincrement=False, nullable=False),
        sa.Column("equipment_id", WHOLE, nullable=False),
        sa.Column("entry_age", sa.Double(), nullable=False),
        sa.Column("exit_age", sa.Double(), nullable=False),
        sa.Column("failed", sa.Boolean(), nullable=False),
        sa.Column("age_known", sa.Boolean(), nullable=False),
        sa.Column("failed_by", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["equipment_id"], ["equipment.id"], name=op.f("fk_spells_equipment_id")
        ),
        sa.ForeignKeyConstraint(
            ["indicator_id"],
            ["indicators.id"],
            name=op.f("fk_spells_indicator_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("indicator_id", "number", name=op.f("pk_spells")),
    )
    op.execute(
        "INSERT INTO store_settings (id, timezone, created_at) VALUES (1, 'UTC', CURRENT_TIMESTAMP)"
    )


def downgrade() -> None:
    raise NotImplementedError("A downgrade would lose records. Restore a copy of the store.")
