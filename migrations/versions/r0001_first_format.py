"""The first format of the store."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

WHOLE = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "events",
        sa.Column("notice_no", sa.Text, nullable=False),
        sa.Column("latest_notice_no", sa.Text, nullable=False),
        sa.Column("company", sa.Text),
        sa.Column("market", sa.Text),
        sa.Column("isin", sa.Text),
        sa.Column("event_types", sa.Text, nullable=False),
        sa.Column("method", sa.Text),
        sa.Column("effective_date", sa.Date),
        sa.Column("cum_date", sa.Date),
        sa.Column("due_on", sa.Date),
        sa.Column("returns_on", sa.Date),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("ratio", sa.NUMERIC),
        sa.Column("ratio_basis", sa.Text),
        sa.Column("cum_price", sa.NUMERIC),
        sa.Column("currency", sa.Text),
        sa.Column("reason", sa.Text),
        sa.Column("series_count", sa.Integer, nullable=False),
        sa.PrimaryKeyConstraint("notice_no", name="pk_events"),
        sa.CheckConstraint(
            "status = 'scheduled' OR status = 'waiting' OR status = 'held' OR status = 'applied' "
            "OR status = 'no_adjustment' OR status = 'cancelled'",
            name="ck_events_status",
        ),
    )
    op.create_index("ix_events_due_on", "events", ["due_on"])
    op.create_index("ix_events_status", "events", ["status"])
    op.create_table(
        "findings",
        sa.Column("finding_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("notice_no", sa.Text),
        sa.Column("code", sa.Text, nullable=False),
        sa.Column("severity", sa.Text, nullable=False),
        sa.Column("message", sa.Text, nullable=False),
        sa.Column("found_in", sa.Text),
        sa.Column("field", sa.Text),
        sa.Column("series_id", sa.Text),
        sa.Column("isin", sa.Text),
        sa.PrimaryKeyConstraint("finding_id", name="pk_findings"),
        sa.CheckConstraint("severity = 'blocking' OR severity = 'warning'", name="ck_findings_severity"),
    )
    op.create_index("ix_findings_isin", "findings", ["isin"])
    op.create_index("ix_findings_notice_no", "findings", ["notice_no"])
    op.create_table(
        "listings",
        sa.Column("market", sa.Text, nullable=False),
        sa.Column("contract_code", sa.Text, nullable=False),
        sa.Column("isin", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("market", "contract_code", "isin", name="pk_listings"),
    )
    op.create_table(
        "pending",
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("kind", "name", name="pk_pending"),
    )
    op.create_table(
        "position_days",
        sa.Column("account", sa.Text, nullable=False),
        sa.Column("as_of", sa.Date, nullable=False),
        sa.PrimaryKeyConstraint("account", "as_of", name="pk_position_days"),
    )
    op.create_table(
        "runs",
        sa.Column("run_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("command", sa.Text, nullable=False),
        sa.Column("release", sa.Text, nullable=False),
        sa.Column("started_at", sa.DateTime, nullable=False),
        sa.Column("finished_at", sa.DateTime),
        sa.Column("as_of", sa.Date),
        sa.Column("exit_status", sa.Integer),
        sa.PrimaryKeyConstraint("run_id", name="pk_runs"),
    )
    op.create_table(
        "snapshot_rows",
        sa.Column("row_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("market", sa.Text, nullable=False),
        sa.Column("contract_code", sa.Text, nullable=False),
        sa.Column("expiry", sa.Date, nullable=False),
        sa.Column("put_call", sa.Text),
        sa.Column("strike", sa.NUMERIC),
        sa.Column("version", sa.Integer),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("isin", sa.Text, nullable=False),
        sa.Column("lot_size", sa.NUMERIC, nullable=False),
        sa.Column("currency", sa.Text, nullable=False),
        sa.Column("open_interest", WHOLE),
        sa.Column("first_snapshot_id", WHOLE, nullable=False),
        sa.Column("dropped_snapshot_id", WHOLE),
        sa.PrimaryKeyConstraint("row_id", name="pk_snapshot_rows"),
        sa.CheckConstraint(
            "kind = 'option' OR kind = 'future' OR kind = 'dividend_future'", name="ck_snapshot_rows_kind"
        ),
        sa.CheckConstraint("lot_size > 0", name="ck_snapshot_rows_lot_size"),
        sa.CheckConstraint("(kind = 'option') = (strike IS NOT NULL)", name="ck_snapshot_rows_strike"),
    )
    op.create_index("ix_snapshot_rows_isin", "snapshot_rows", ["isin"])
    op.create_table(
        "account_effects",
        sa.Column("record_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("series_id", sa.Text, nullable=False),
        sa.Column("series_isin", sa.Text, nullable=False),
        sa.Column("notice_no", sa.Text, nullable=False),
        sa.Column("effective_date", sa.Date, nullable=False),
        sa.Column("account", sa.Text, nullable=False),
        sa.Column("market", sa.Text, nullable=False),
        sa.Column("contract_code", sa.Text, nullable=False),
        sa.Column("expiry", sa.Date, nullable=False),
        sa.Column("put_call", sa.Text),
        sa.Column("strike", sa.NUMERIC),
        sa.Column("old_quantity", WHOLE, nullable=False),
        sa.Column("new_quantity", WHOLE, nullable=False),
        sa.Column("cash", sa.NUMERIC),
        sa.Column("currency", sa.Text, nullable=False),
        sa.Column("position_as_of", sa.Date, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("recorded_at", sa.DateTime, nullable=False),
        sa.Column("superseded_at", sa.DateTime),
        sa.Column("superseded_run_id", WHOLE),
        sa.PrimaryKeyConstraint("record_id", name="pk_account_effects"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_account_effects_run_id"),
        sa.ForeignKeyConstraint(["superseded_run_id"], ["runs.run_id"], name="fk_account_effects_superseded_run_id"),
    )
    op.create_index("ix_account_effects_series_isin", "account_effects", ["series_isin"])
    op.create_table(
        "adjustments",
        sa.Column("record_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("series_id", sa.Text, nullable=False),
        sa.Column("notice_no", sa.Text, nullable=False),
        sa.Column("effective_date", sa.Date, nullable=False),
        sa.Column("effect", sa.Text, nullable=False),
        sa.Column("ratio", sa.NUMERIC),
        sa.Column("market", sa.Text, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("expiry", sa.Date, nullable=False),
        sa.Column("put_call", sa.Text),
        sa.Column("currency", sa.Text, nullable=False),
        sa.Column("old_contract_code", sa.Text, nullable=False),
        sa.Column("new_contract_code", sa.Text),
        sa.Column("old_isin", sa.Text, nullable=False),
        sa.Column("new_isin", sa.Text),
        sa.Column("old_strike", sa.NUMERIC),
        sa.Column("new_strike", sa.NUMERIC),
        sa.Column("old_lot_size", sa.NUMERIC, nullable=False),
        sa.Column("new_lot_size", sa.NUMERIC),
        sa.Column("old_version", sa.Integer),
        sa.Column("new_version", sa.Integer),
        sa.Column("position_factor", WHOLE, nullable=False),
        sa.Column("settlement_price", sa.NUMERIC),
        sa.Column("reference_price", sa.NUMERIC),
        sa.Column("equalisation_payment", sa.NUMERIC),
        sa.Column("check_result", sa.Text, nullable=False),
        sa.Column("computed_strike", sa.NUMERIC),
        sa.Column("published_strike", sa.NUMERIC),
        sa.Column("computed_lot_size", sa.NUMERIC),
        sa.Column("published_lot_size", sa.NUMERIC),
        sa.Column("computed_reference_price", sa.NUMERIC),
        sa.Column("published_reference_price", sa.NUMERIC),
        sa.Column("published_in", sa.Text),
        sa.Column("published_row", sa.Integer),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("recorded_at", sa.DateTime, nullable=False),
        sa.Column("superseded_at", sa.DateTime),
        sa.Column("superseded_run_id", WHOLE),
        sa.PrimaryKeyConstraint("record_id", name="pk_adjustments"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_adjustments_run_id"),
        sa.ForeignKeyConstraint(["superseded_run_id"], ["runs.run_id"], name="fk_adjustments_superseded_run_id"),
    )
    op.create_index("ix_adjustments_notice_no", "adjustments", ["notice_no"])
    op.create_index("ix_adjustments_old_isin", "adjustments", ["old_isin"])
    op.create_index("ix_adjustments_run_id", "adjustments", ["run_id"])
    op.create_index("ix_adjustments_series_id", "adjustments", ["series_id"])
    op.create_table(
        "decisions",
        sa.Column("decision_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("notice_no", sa.Text, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("field", sa.Text, nullable=False),
        sa.Column("value_before", sa.Text),
        sa.Column("value", sa.Text, nullable=False),
        sa.Column("decided_by", sa.Text, nullable=False),
        sa.Column("reason", sa.Text, nullable=False),
        sa.Column("decided_at", sa.DateTime, nullable=False),
        sa.Column("needs_approval", sa.Boolean, nullable=False),
        sa.Column("seen_source_id", WHOLE, nullable=False),
        sa.PrimaryKeyConstraint("decision_id", name="pk_decisions"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_decisions_run_id"),
    )
    op.create_table(
        "deliverables",
        sa.Column("record_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("series_id", sa.Text, nullable=False),
        sa.Column("series_isin", sa.Text, nullable=False),
        sa.Column("notice_no", sa.Text, nullable=False),
        sa.Column("isin", sa.Text, nullable=False),
        sa.Column("quantity", sa.NUMERIC, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("recorded_at", sa.DateTime, nullable=False),
        sa.Column("superseded_at", sa.DateTime),
        sa.Column("superseded_run_id", WHOLE),
        sa.PrimaryKeyConstraint("record_id", name="pk_deliverables"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_deliverables_run_id"),
        sa.ForeignKeyConstraint(["superseded_run_id"], ["runs.run_id"], name="fk_deliverables_superseded_run_id"),
    )
    op.create_index("ix_deliverables_series_isin", "deliverables", ["series_isin"])
    op.create_table(
        "event_isins",
        sa.Column("notice_no", sa.Text, nullable=False),
        sa.Column("isin", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("notice_no", "isin", name="pk_event_isins"),
        sa.ForeignKeyConstraint(["notice_no"], ["events.notice_no"], name="fk_event_isins_notice_no"),
    )
    op.create_index("ix_event_isins_isin", "event_isins", ["isin"])
    op.create_table(
        "event_notices",
        sa.Column("notice_no", sa.Text, nullable=False),
        sa.Column("member_notice_no", sa.Text, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.PrimaryKeyConstraint("notice_no", "member_notice_no", name="pk_event_notices"),
        sa.ForeignKeyConstraint(["notice_no"], ["events.notice_no"], name="fk_event_notices_notice_no"),
    )
    op.create_index("ix_event_notices_member_notice_no", "event_notices", ["member_notice_no"])
    op.create_table(
        "event_remedies",
        sa.Column("notice_no", sa.Text, nullable=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("command", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("notice_no", "position", name="pk_event_remedies"),
        sa.ForeignKeyConstraint(["notice_no"], ["events.notice_no"], name="fk_event_remedies_notice_no"),
    )
    op.create_table(
        "loads",
        sa.Column("load_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("path", sa.Text, nullable=False),
        sa.Column("sha256", sa.Text, nullable=False),
        sa.Column("good_rows", WHOLE, nullable=False),
        sa.Column("bad_rows", WHOLE, nullable=False),
        sa.PrimaryKeyConstraint("load_id", name="pk_loads"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_loads_run_id"),
    )
    op.create_table(
        "run_changes",
        sa.Column("change_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("notice_no", sa.Text, nullable=False),
        sa.Column("change", sa.Text, nullable=False),
        sa.Column("series_count", sa.Integer, nullable=False),
        sa.Column("detail", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("change_id", name="pk_run_changes"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_run_changes_run_id"),
    )
    op.create_index("ix_run_changes_run_id", "run_changes", ["run_id"])
    op.create_table(
        "series_versions",
        sa.Column("record_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("series_id", sa.Text, nullable=False),
        sa.Column("market", sa.Text, nullable=False),
        sa.Column("contract_code", sa.Text, nullable=False),
        sa.Column("expiry", sa.Date, nullable=False),
        sa.Column("put_call", sa.Text),
        sa.Column("strike", sa.NUMERIC),
        sa.Column("version", sa.Integer),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("isin", sa.Text, nullable=False),
        sa.Column("lot_size", sa.NUMERIC, nullable=False),
        sa.Column("currency", sa.Text, nullable=False),
        sa.Column("open_interest", WHOLE),
        sa.Column("reference_price", sa.NUMERIC),
        sa.Column("valid_from", sa.Date, nullable=False),
        sa.Column("valid_to", sa.Date),
        sa.Column("notice_no", sa.Text),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("recorded_at", sa.DateTime, nullable=False),
        sa.Column("superseded_at", sa.DateTime),
        sa.Column("superseded_run_id", WHOLE),
        sa.PrimaryKeyConstraint("record_id", name="pk_series_versions"),
        sa.CheckConstraint("lot_size > 0", name="ck_series_versions_lot_size"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_series_versions_run_id"),
        sa.ForeignKeyConstraint(["superseded_run_id"], ["runs.run_id"], name="fk_series_versions_superseded_run_id"),
    )
    op.create_index("ix_series_versions_isin", "series_versions", ["isin"])
    op.create_table(
        "settings",
        sa.Column("setting_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("value", sa.Text, nullable=False),
        sa.Column("set_by", sa.Text),
        sa.PrimaryKeyConstraint("setting_id", name="pk_settings"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_settings_run_id"),
    )
    op.create_table(
        "sources",
        sa.Column("source_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("sha256", sa.Text, nullable=False),
        sa.Column("path", sa.Text, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.PrimaryKeyConstraint("source_id", name="pk_sources"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_sources_run_id"),
        sa.UniqueConstraint("sha256", name="uq_sources_sha256"),
    )
    op.create_table(
        "decision_actions",
        sa.Column("decision_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("action", sa.Text, nullable=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("acted_by", sa.Text, nullable=False),
        sa.Column("reason", sa.Text),
        sa.Column("acted_at", sa.DateTime, nullable=False),
        sa.PrimaryKeyConstraint("decision_id", "action", name="pk_decision_actions"),
        sa.CheckConstraint("action = 'approved' OR action = 'withdrawn'", name="ck_decision_actions_action"),
        sa.ForeignKeyConstraint(["decision_id"], ["decisions.decision_id"], name="fk_decision_actions_decision_id"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_decision_actions_run_id"),
    )
    op.create_table(
        "parses",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("source_id", WHOLE, nullable=False),
        sa.Column("part", sa.Integer, nullable=False),
        sa.Column("carrier", sa.Text, nullable=False),
        sa.Column("parser_version", sa.Text, nullable=False),
        sa.Column("superseded_at", sa.DateTime),
        sa.Column("notice_no", sa.Text, nullable=False),
        sa.Column("printed_notice_no", sa.Text),
        sa.Column("company", sa.Text),
        sa.Column("market", sa.Text),
        sa.Column("issue_date", sa.Date),
        sa.Column("effective_date", sa.Date),
        sa.Column("cum_date", sa.Date),
        sa.Column("stage", sa.Text),
        sa.Column("method", sa.Text),
        sa.Column("currency", sa.Text),
        sa.Column("conditional", sa.Boolean, nullable=False),
        sa.Column("ratio", sa.Text),
        sa.Column("text", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("parse_id", name="pk_parses"),
        sa.CheckConstraint(
            "method = 'ratio' OR method = 'package' OR method = 'fair_value' OR method = 'intrinsic_value' "
            "OR method = 'redesignation' OR method = 'none'",
            name="ck_parses_method",
        ),
        sa.CheckConstraint(
            "stage = 'preliminary' OR stage = 'final' OR stage = 'correction' OR stage = 'cancellation'",
            name="ck_parses_stage",
        ),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_parses_run_id"),
        sa.ForeignKeyConstraint(["source_id"], ["sources.source_id"], name="fk_parses_source_id"),
    )
    op.create_index("ix_parses_notice_no", "parses", ["notice_no"])
    op.create_index("ix_parses_source_id", "parses", ["source_id"])
    op.create_table(
        "positions",
        sa.Column("row_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("load_id", WHOLE, nullable=False),
        sa.Column("account", sa.Text, nullable=False),
        sa.Column("market", sa.Text, nullable=False),
        sa.Column("contract_code", sa.Text, nullable=False),
        sa.Column("expiry", sa.Date, nullable=False),
        sa.Column("put_call", sa.Text),
        sa.Column("strike", sa.NUMERIC),
        sa.Column("version", sa.Integer),
        sa.Column("quantity", WHOLE, nullable=False),
        sa.Column("as_of", sa.Date, nullable=False),
        sa.PrimaryKeyConstraint("row_id", name="pk_positions"),
        sa.ForeignKeyConstraint(["load_id"], ["loads.load_id"], name="fk_positions_load_id"),
    )
    op.create_index("ix_positions_as_of_contract_code", "positions", ["as_of", "contract_code"])
    op.create_table(
        "prices",
        sa.Column("row_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("load_id", WHOLE, nullable=False),
        sa.Column("isin", sa.Text, nullable=False),
        sa.Column("date", sa.Date, nullable=False),
        sa.Column("close", sa.NUMERIC, nullable=False),
        sa.Column("currency", sa.Text, nullable=False),
        sa.Column("shares_outstanding", sa.NUMERIC),
        sa.PrimaryKeyConstraint("row_id", name="pk_prices"),
        sa.CheckConstraint("close > 0", name="ck_prices_close"),
        sa.ForeignKeyConstraint(["load_id"], ["loads.load_id"], name="fk_prices_load_id"),
    )
    op.create_index("ix_prices_date_isin", "prices", ["date", "isin"])
    op.create_table(
        "refusals",
        sa.Column("refusal_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("run_id", WHOLE, nullable=False),
        sa.Column("path", sa.Text, nullable=False),
        sa.Column("place", sa.Text),
        sa.Column("cause", sa.Text, nullable=False),
        sa.Column("content", sa.Text),
        sa.Column("source_id", WHOLE),
        sa.Column("parser_version", sa.Text),
        sa.PrimaryKeyConstraint("refusal_id", name="pk_refusals"),
        sa.ForeignKeyConstraint(["run_id"], ["runs.run_id"], name="fk_refusals_run_id"),
        sa.ForeignKeyConstraint(["source_id"], ["sources.source_id"], name="fk_refusals_source_id"),
    )
    op.create_index("ix_refusals_run_id", "refusals", ["run_id"])
    op.create_index("ix_refusals_source_id", "refusals", ["source_id"])
    op.create_table(
        "settlements",
        sa.Column("row_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("load_id", WHOLE, nullable=False),
        sa.Column("market", sa.Text, nullable=False),
        sa.Column("contract_code", sa.Text, nullable=False),
        sa.Column("expiry", sa.Date, nullable=False),
        sa.Column("put_call", sa.Text),
        sa.Column("strike", sa.NUMERIC),
        sa.Column("version", sa.Integer),
        sa.Column("date", sa.Date, nullable=False),
        sa.Column("settlement_price", sa.NUMERIC, nullable=False),
        sa.PrimaryKeyConstraint("row_id", name="pk_settlements"),
        sa.ForeignKeyConstraint(["load_id"], ["loads.load_id"], name="fk_settlements_load_id"),
    )
    op.create_index("ix_settlements_date_contract_code", "settlements", ["date", "contract_code"])
    op.create_table(
        "snapshots",
        sa.Column("snapshot_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("load_id", WHOLE, nullable=False),
        sa.Column("market", sa.Text, nullable=False),
        sa.Column("isin", sa.Text, nullable=False),
        sa.Column("as_of", sa.Date, nullable=False),
        sa.Column("digest", sa.Text, nullable=False),
        sa.Column("overrules", sa.Boolean, nullable=False),
        sa.PrimaryKeyConstraint("snapshot_id", name="pk_snapshots"),
        sa.ForeignKeyConstraint(["load_id"], ["loads.load_id"], name="fk_snapshots_load_id"),
    )
    op.create_index("ix_snapshots_isin_market_snapshot_id", "snapshots", ["isin", "market", "snapshot_id"])
    op.create_table(
        "source_files",
        sa.Column("path", sa.Text, nullable=False),
        sa.Column("stamp", sa.Text, nullable=False),
        sa.Column("source_id", WHOLE, nullable=False),
        sa.PrimaryKeyConstraint("path", name="pk_source_files"),
        sa.ForeignKeyConstraint(["source_id"], ["sources.source_id"], name="fk_source_files_source_id"),
    )
    op.create_table(
        "evidence",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("field", sa.Text, nullable=False),
        sa.Column("quote", sa.Text, nullable=False),
        sa.Column("start_offset", sa.Integer, nullable=False),
        sa.Column("end_offset", sa.Integer, nullable=False),
        sa.Column("page", sa.Integer, nullable=False),
        sa.Column("finding_position", sa.Integer),
        sa.Column("stated", sa.Text),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_evidence"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_evidence_parse_id"),
    )
    op.create_index("ix_evidence_parse_id_field", "evidence", ["parse_id", "field"])
    op.create_table(
        "evidence_boxes",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("evidence_position", sa.Integer, nullable=False),
        sa.Column("page", sa.Integer, nullable=False),
        sa.Column("x0", sa.Double, nullable=False),
        sa.Column("top", sa.Double, nullable=False),
        sa.Column("x1", sa.Double, nullable=False),
        sa.Column("bottom", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_evidence_boxes"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_evidence_boxes_parse_id"),
    )
    op.create_table(
        "parse_components",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("quantity", sa.Text, nullable=False),
        sa.Column("isin", sa.Text),
        sa.Column("per", WHOLE, nullable=False),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_components"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_components_parse_id"),
    )
    op.create_table(
        "parse_contracts",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("code", sa.Text, nullable=False),
        sa.Column("kind", sa.Text),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_contracts"),
        sa.CheckConstraint(
            "kind = 'option' OR kind = 'future' OR kind = 'dividend_future'", name="ck_parse_contracts_kind"
        ),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_contracts_parse_id"),
    )
    op.create_table(
        "parse_event_types",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("event_type", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_event_types"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_event_types_parse_id"),
    )
    op.create_table(
        "parse_findings",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("code", sa.Text, nullable=False),
        sa.Column("severity", sa.Text, nullable=False),
        sa.Column("message", sa.Text, nullable=False),
        sa.Column("field", sa.Text),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_findings"),
        sa.CheckConstraint("severity = 'blocking' OR severity = 'warning'", name="ck_parse_findings_severity"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_findings_parse_id"),
    )
    op.create_table(
        "parse_formulas",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("expression", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_formulas"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_formulas_parse_id"),
    )
    op.create_table(
        "parse_instructions",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("action", sa.Text, nullable=False),
        sa.Column("kind", sa.Text),
        sa.Column("contract_code", sa.Text),
        sa.Column("number", sa.Text),
        sa.Column("new_code", sa.Text),
        sa.Column("trigger", sa.Text),
        sa.Column("isin", sa.Text),
        sa.Column("until", sa.Date),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_instructions"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_instructions_parse_id"),
    )
    op.create_table(
        "parse_isins",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("isin", sa.Text, nullable=False),
        sa.Column("role", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_isins"),
        sa.CheckConstraint(
            "role = 'underlying' OR role = 'old' OR role = 'new' OR role = 'assenting' "
            "OR role = 'non_assenting' OR role = 'other'",
            name="ck_parse_isins_role",
        ),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_isins_parse_id"),
    )
    op.create_table(
        "parse_new_codes",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("contract_code", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_new_codes"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_new_codes_parse_id"),
    )
    op.create_table(
        "parse_references",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("notice_no", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_references"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_references_parse_id"),
    )
    op.create_table(
        "parse_row_codes",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("row_position", sa.Integer, nullable=False),
        sa.Column("contract_code", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_row_codes"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_row_codes_parse_id"),
    )
    op.create_table(
        "parse_rows",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("kind", sa.Text),
        sa.Column("expiry", sa.Text),
        sa.Column("put_call", sa.Text),
        sa.Column("strike", sa.Text),
        sa.Column("adjusted_strike", sa.Text),
        sa.Column("version", WHOLE),
        sa.Column("adjusted_version", WHOLE),
        sa.Column("lot_size", sa.Text),
        sa.Column("adjusted_lot_size", sa.Text),
        sa.Column("settlement_price", sa.Text),
        sa.Column("reference_price", sa.Text),
        sa.Column("equalisation_payment", sa.Text),
        sa.Column("low_exercise", sa.Boolean, nullable=False),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_rows"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_rows_parse_id"),
    )
    op.create_table(
        "parse_terms",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("value", sa.Text, nullable=False),
        sa.Column("currency", sa.Text),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_terms"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_terms_parse_id"),
    )
    op.create_table(
        "parse_values",
        sa.Column("parse_id", WHOLE, nullable=False, autoincrement=False),
        sa.Column("position", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("field", sa.Text, nullable=False),
        sa.Column("value", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("parse_id", "position", name="pk_parse_values"),
        sa.ForeignKeyConstraint(["parse_id"], ["parses.parse_id"], name="fk_parse_values_parse_id"),
    )
    op.create_index("ix_parse_values_parse_id_field", "parse_values", ["parse_id", "field"])
