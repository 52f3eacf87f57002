"""The views that analysts and other programs rely on. A column may be added at the end; none may change."""

from dataclasses import dataclass, field

import sqlalchemy as sa

from schemas.tables import book, journal, notices
from schemas.tables.columns import Printed


@dataclass(frozen=True)
class View:
    """`columns` maps each column to its description."""

    name: str
    description: str
    query: str
    columns: dict[str, str] = field(default_factory=dict)


def _part_of(name: str, description: str, table: sa.Table, columns: str, where: str = "") -> View:
    names = columns.split()
    query = f"SELECT {', '.join(names)} FROM {table.name}" + (f" WHERE {where}" if where else "")
    return View(name, description, query, {column: table.c[column].doc or "" for column in names})


def _of_notices(name: str, description: str, table: sa.Table, columns: str, extra: str = "") -> View:
    """A list of every current reading, with its figures as numbers."""
    names = columns.split()
    parts = [
        f"CAST(t.{column} AS NUMERIC) AS {column}" if isinstance(table.c[column].type, Printed) else f"t.{column}"
        for column in names
    ]
    query = (
        f"SELECT p.notice_no, p.parse_id, {', '.join(parts)}{', c.contract_code' if extra else ''} "
        f"FROM parses p JOIN {table.name} t ON t.parse_id = p.parse_id {extra} WHERE p.superseded_at IS NULL"
    )
    described = {"notice_no": "The notice", "parse_id": "The reading; a notice has one for each source"}
    described |= {column: table.c[column].doc or "" for column in names}
    return View(name, description, query, described | ({"contract_code": "The contract"} if extra else {}))


_SERIES = (
    "series_id market contract_code kind isin expiry put_call strike lot_size version open_interest reference_price "
    "currency"
)
_STANDING = "superseded_at IS NULL"
_ADJUSTMENT = " ".join(c.name for c in book.adjustments.c if not c.name.startswith(("record_id", "superseded")))

_DECISION_LOG = """
SELECT d.decision_id, d.notice_no, d.name, d.field, d.value_before, d.value, d.decided_by, d.reason, d.decided_at,
       CASE WHEN w.decision_id IS NOT NULL THEN 'withdrawn'
            WHEN d.needs_approval AND a.decision_id IS NULL THEN 'awaiting_approval'
            ELSE 'in_force' END AS state,
       a.acted_by AS approved_by, a.acted_at AS approved_at,
       w.acted_by AS withdrawn_by, w.acted_at AS withdrawn_at, w.reason AS withdrawal_reason, d.seen_source_id
FROM decisions d
LEFT JOIN decision_actions a ON a.decision_id = d.decision_id AND a.action = 'approved'
LEFT JOIN decision_actions w ON w.decision_id = d.decision_id AND w.action = 'withdrawn'"""

_FIELD_AUDIT = """
SELECT p.notice_no, v.field, v.value, e.quote, e.page, s.sha256 AS source_sha256,
       CASE WHEN e.quote IS NULL THEN 'derived' ELSE 'parsed' END AS origin, e.start_offset, e.end_offset
FROM parses p
JOIN sources s ON s.source_id = p.source_id
JOIN parse_values v ON v.parse_id = p.parse_id
LEFT JOIN evidence e ON e.parse_id = v.parse_id AND e.field = v.field AND e.finding_position IS NULL
WHERE p.superseded_at IS NULL
UNION ALL
SELECT p.notice_no, e.field, e.stated, e.quote, e.page, s.sha256, 'parsed', e.start_offset, e.end_offset
FROM parses p
JOIN sources s ON s.source_id = p.source_id
JOIN evidence e ON e.parse_id = p.parse_id
JOIN parse_findings f ON f.parse_id = e.parse_id AND f.position = e.finding_position
WHERE p.superseded_at IS NULL AND f.code = 'conflicting_values' AND e.stated IS NOT NULL
UNION ALL
SELECT notice_no, 'ratio', CAST(ratio AS TEXT), NULL, NULL, NULL, 'derived', NULL, NULL
FROM events WHERE ratio_basis = 'computed'
UNION ALL
SELECT notice_no, field, value, NULL, NULL, NULL, 'reviewed', NULL, NULL
FROM decision_log d
WHERE state = 'in_force' AND NOT EXISTS (
    SELECT 1 FROM decision_log later
    WHERE later.state = 'in_force' AND later.notice_no = d.notice_no AND later.name = d.name
      AND later.name <> 'accept' AND later.decision_id > d.decision_id)"""

_NOTICE_COLUMNS = (
    "notice_no parse_id company market issue_date effective_date cum_date stage method conditional carrier"
)
_NOTICES = f"""
SELECT {", ".join(f"p.{name}" for name in _NOTICE_COLUMNS.split())}, CAST(p.ratio AS NUMERIC) AS ratio,
       n.notice_no AS event_notice_no, s.sha256 AS source_sha256, s.path, p.parser_version, p.run_id
FROM parses p
JOIN sources s ON s.source_id = p.source_id
LEFT JOIN event_notices n ON n.member_notice_no = p.notice_no
WHERE p.superseded_at IS NULL"""

VIEWS = (
    _part_of(
        "event_status",
        "One row per event.",
        book.events,
        "notice_no latest_notice_no company market effective_date status ratio ratio_basis reason "
        "isin event_types method cum_date cum_price currency series_count",
    ),
    _part_of(
        "series_current",
        "Series as they stand after all applied events: expired ones included, closed ones not.",
        book.series_versions,
        _SERIES,
        f"{_STANDING} AND valid_to IS NULL",
    ),
    _part_of(
        "series_history",
        "Every state of every series, including what was once believed and has been restated.",
        book.series_versions,
        f"{_SERIES} valid_from valid_to recorded_at superseded_at notice_no run_id",
    ),
    _part_of(
        "series_adjustments",
        "Adjustments in force, old beside new.",
        book.adjustments,
        _ADJUSTMENT,
        f"{_STANDING} AND effect <> 'return'",
    ),
    _part_of(
        "series_deliverables",
        "For a package, what one lot delivers.",
        book.deliverables,
        "series_id isin quantity notice_no",
        _STANDING,
    ),
    _part_of(
        "position_effects",
        "Each account's new contracts and cash.",
        book.account_effects,
        "notice_no account contract_code expiry put_call strike old_quantity new_quantity cash currency "
        "market series_id effective_date position_as_of run_id",
        _STANDING,
    ),
    _part_of(
        "open_findings",
        "Findings that no later notice or decision has settled.",
        book.findings,
        "notice_no code severity message found_in field series_id",
    ),
    View(
        "decision_log",
        "Every decision, with its approval and withdrawal.",
        _DECISION_LOG,
        {
            **{
                name: journal.decisions.c[name].doc or ""
                for name in "decision_id notice_no name field value_before value decided_by reason decided_at".split()  # noqa: SIM905
            },
            "state": "in_force, awaiting_approval or withdrawn",
            "approved_by": "Who approved it",
            "approved_at": "When, in UTC",
            "withdrawn_by": "Who withdrew it",
            "withdrawn_at": "When, in UTC",
            "withdrawal_reason": "Why",
            "seen_source_id": journal.decisions.c.seen_source_id.doc or "",
        },
    ),
    View(
        "field_audit",
        "Each value beside the words that it was read from: one row for each place that states it.",
        _FIELD_AUDIT,
        {
            "notice_no": "The notice",
            "field": "Path into the parsed notice, such as terms.cum_price or isins.0",
            "value": "The value as text. Where a notice contradicts itself, each reading has its row",
            "quote": "The notice's words; null for a derived or reviewed value",
            "page": "Their page, from 1",
            "source_sha256": "The file that they are in",
            "origin": "parsed, derived or reviewed",
            "start_offset": "First character of the quote in the extracted text, from 0",
            "end_offset": "The character after its last",
        },
    ),
    View(
        "notices",
        "Each notice as read, once for each of its sources.",
        _NOTICES,
        {
            **{name: notices.parses.c[name].doc or "" for name in (*_NOTICE_COLUMNS.split(), "ratio")},
            "event_notice_no": "Its event, as named in `event_status`",
            "source_sha256": "SHA-256 of the file",
            "path": "Where the file was first found",
            "parser_version": "The parsers that read it",
            "run_id": "The run that read it",
        },
    ),
    _of_notices("notice_isins", "The shares that each notice names.", notices.isins, "isin role"),
    _of_notices("notice_contracts", "The contracts that each notice lists.", notices.contracts, "code kind"),
    _of_notices("notice_terms", "Each notice's counts and amounts.", notices.terms, "name value currency"),
    _of_notices("notice_formulas", "Each notice's formulas.", notices.formulas, "name expression"),
    _of_notices(
        "published_series",
        "The exchanges' published rows, once for each contract that a row is printed for.",
        notices.rows,
        "position expiry put_call strike adjusted_strike version adjusted_version lot_size adjusted_lot_size "
        "settlement_price reference_price equalisation_payment",
        "LEFT JOIN parse_row_codes c ON c.parse_id = t.parse_id AND c.row_position = t.position",
    ),
)
