"""What was run, refused, set and decided."""

from typing import Literal

import sqlalchemy as sa

from schemas.tables.columns import Whole, key, one_of, optional, required, run_id, table

runs = table(
    "runs",
    "Each command that wrote to the store.",
    key("run_id", "Number of the run, as in log lines"),
    required("command", "run, load, ingest, apply, reparse or review"),
    required("release", "The version of exdate"),
    required("started_at", "Start, in UTC", sa.DateTime),
    optional("finished_at", "End, in UTC; null while running or if it was killed", sa.DateTime),
    optional("as_of", "The date that it applied events up to", sa.Date),
    optional("exit_status", "Its exit status", sa.Integer),
)

run_changes = table(
    "run_changes",
    "What each run did to each event.",
    key("change_id", "Order of recording"),
    run_id(),
    required("notice_no", "The event, by its name at the time"),
    required("change", "applied, restated, reversed, returned, or the status that the event came to"),
    required("series_count", "Series affected", sa.Integer),
    required("detail", "The change in words"),
    sa.Index(None, "run_id"),
)

refusals = table(
    "refusals",
    "Files and table rows that could not be read, once for each run that met them.",
    key("refusal_id", "Order of recording"),
    run_id(),
    required("path", "The file"),
    optional("place", "Line and column, for a row of a table"),
    required("cause", "Why it was refused"),
    optional("content", "The row as it stood"),
    optional("source_id", "The stored bytes, for a notice file", Whole, "sources.source_id"),
    optional("parser_version", "The parsers that would refuse it again; null where another try may succeed"),
    sa.Index(None, "run_id"),
    sa.Index(None, "source_id"),
)

settings = table(
    "settings",
    "The store's settings. The last row for a name counts.",
    key("setting_id", "Order of recording"),
    run_id(),
    required("name", "horizon (events are applied up to this date), rules, four_eyes or release"),
    required("value", "The value"),
    optional("set_by", "Who set it, where a person did"),
)

decisions = table(
    "decisions",
    "People's decisions. None is ever changed or removed.",
    key("decision_id", "Number by which it is approved or withdrawn"),
    run_id(),
    required("notice_no", "The notice that it was made on; it counts for that notice's event"),
    required("name", "What was set"),
    required("field", "The same, as a path into the parsed notice"),
    optional("value_before", "What held before"),
    required("value", "What was set"),
    required("decided_by", "Who"),
    required("reason", "Why"),
    required("decided_at", "When, in UTC", sa.DateTime),
    required("needs_approval", "Whether four-eyes was on", sa.Boolean),
    required("seen_source_id", "The newest source at the time; the decision does not vouch for later ones", Whole),
)

decision_actions = table(
    "decision_actions",
    "Approvals and withdrawals of decisions.",
    key("decision_id", "The decision", refers="decisions.decision_id"),
    key("action", "approved or withdrawn", sa.Text),
    run_id(),
    required("acted_by", "Who"),
    optional("reason", "Why"),
    required("acted_at", "When, in UTC", sa.DateTime),
    one_of("action", Literal["approved", "withdrawn"]),
)

pending = table(
    "pending",
    "What new facts have touched since it was last applied.",
    key("kind", "isin, notice or everything", sa.Text),
    key("name", "The ISIN, or the notice's name in capitals", sa.Text),
)
