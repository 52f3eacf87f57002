"""What `apply` derives from the facts. Figures are superseded, never overwritten."""

from typing import Any

import sqlalchemy as sa

from schemas.evidence import Severity
from schemas.series import Status
from schemas.tables.columns import Exact, Whole, key, one_of, optional, required, run_id, series_terms, table

_SERIES_ID = "The same through every adjustment of a series"
_EVENT = "The event, named by its earliest notice"


def _recorded(name: str, description: str, *items: sa.schema.SchemaItem) -> sa.Table:
    return table(
        name,
        description,
        key("record_id", "Order of recording"),
        required("series_id", _SERIES_ID),
        *items,
        run_id(),
        required("recorded_at", "When the store came to believe it, in UTC", sa.DateTime),
        optional("superseded_at", "When it ceased to; null while it stands", sa.DateTime),
        optional("superseded_run_id", "The run that superseded it", Whole, "runs.run_id"),
    )


def _event_key() -> sa.Column[Any]:
    return key("notice_no", _EVENT, sa.Text, "events.notice_no")


events = table(
    "events",
    "Each event as it stands.",
    key("notice_no", _EVENT, sa.Text),
    required("latest_notice_no", "Its latest notice"),
    optional("company", "The company"),
    optional("market", "The market"),
    optional("isin", "The share before the event"),
    required("event_types", "Its types, separated by commas"),
    optional("method", "ratio, package, fair_value, intrinsic_value, redesignation or none"),
    optional("effective_date", "First day on which contracts trade adjusted", sa.Date),
    optional("cum_date", "Day of the cum event price, as stated or by the calendar", sa.Date),
    optional("due_on", "The day from which it counts as due; null while its date is to be announced", sa.Date),
    optional("returns_on", "The day on which a re-designation for a period ends", sa.Date),
    required("status", "scheduled, waiting, held, applied, no_adjustment or cancelled"),
    optional("ratio", "The ratio that is, or would be, applied", Exact),
    optional("ratio_basis", "published, computed or reviewed"),
    optional("cum_price", "The cum event price, from the notice, a decision or the price table", Exact),
    optional("currency", "Currency of the cum price"),
    optional("reason", "Why it is held, waiting, cancelled or not adjusted for, or what it still lacks"),
    required("series_count", "Series that it changes, or would", sa.Integer),
    one_of("status", Status),
    sa.Index(None, "status"),
    sa.Index(None, "due_on"),
)

event_notices = table(
    "event_notices",
    "The notices of each event.",
    _event_key(),
    key("member_notice_no", "One of its notices", sa.Text),
    required("position", "Its place in the event, from 0", sa.Integer),
    sa.Index(None, "member_notice_no"),
)

event_isins = table(
    "event_isins",
    "The shares that each event names, or reaches through its contract codes.",
    _event_key(),
    key("isin", "The share", sa.Text),
    sa.Index(None, "isin"),
)

event_remedies = table(
    "event_remedies",
    "Commands that would resolve an event.",
    _event_key(),
    key("position", "Place in the list, from 0", sa.Integer),
    required("command", "Words in capitals are for a person to fill in"),
)

findings = table(
    "findings",
    "Findings that are open.",
    key("finding_id", "Order of recording"),
    optional("notice_no", f"{_EVENT}; null for a book_mismatch that no event bears on"),
    required("code", "The kind of finding"),
    required("severity", "blocking or warning"),
    required("message", "The finding in words"),
    optional("found_in", "The notice that it is about"),
    optional("field", "The value in doubt"),
    optional("series_id", "The series, for a book_mismatch"),
    optional("isin", "That series' share"),
    one_of("severity", Severity),
    sa.Index(None, "notice_no"),
    sa.Index(None, "isin"),
)

series_versions = _recorded(
    "series_versions",
    "Each state of each series, by the days that it applies to and the time that it was believed.",
    *series_terms(),
    optional("reference_price", "A future's adjusted settlement price, from its last event", Exact),
    required("valid_from", "First day that it applies to", sa.Date),
    optional("valid_to", "First day that it no longer applies to; null for the last state", sa.Date),
    optional("notice_no", "The last event that changed the series; null before any has"),
    sa.CheckConstraint("lot_size > 0", name="lot_size"),
    sa.Index(None, "isin"),
)

adjustments = _recorded(
    "adjustments",
    "Each event's effect on each series, and with the effect `return` the end of a re-designation for a period.",
    required("notice_no", _EVENT),
    required("effective_date", "The event's date", sa.Date),
    required("effect", "ratio, remainder (a new series beside the old), redesignation, package or closed"),
    optional("ratio", "The ratio applied", Exact),
    required("market", "The market"),
    required("kind", "option, future or dividend_future"),
    required("expiry", "Expiry day", sa.Date),
    optional("put_call", "C or P"),
    required("currency", "Currency of strikes, prices and payments"),
    required("old_contract_code", "Code before"),
    optional("new_contract_code", "Code after; each new_ column is null for a closed series"),
    required("old_isin", "Share before"),
    optional("new_isin", "Share after"),
    optional("old_strike", "Strike before", Exact),
    optional("new_strike", "Strike after", Exact),
    required("old_lot_size", "Lot before", Exact),
    optional("new_lot_size", "Lot after", Exact),
    optional("old_version", "Version before", sa.Integer),
    optional("new_version", "Version after", sa.Integer),
    required("position_factor", "Contracts that one contract becomes", Whole),
    optional("settlement_price", "Settlement price on the cum date", Exact),
    optional("reference_price", "A future's adjusted price, or the price at which a series is closed", Exact),
    optional("equalisation_payment", "Per old contract; positive when the buyer pays the seller", Exact),
    required("check_result", "matched, not_published, published_accepted or computed_accepted"),
    optional("computed_strike", "Strike by the ratio and the rules", Exact),
    optional("published_strike", "Strike as the exchange published it", Exact),
    optional("computed_lot_size", "Lot by the ratio and the rules, before any remainder is split off", Exact),
    optional("published_lot_size", "Lot as the exchange published it", Exact),
    optional("computed_reference_price", "Reference price by the ratio and the rules", Exact),
    optional("published_reference_price", "Reference price as the exchange published it", Exact),
    optional("published_in", "The notice with the published row"),
    optional("published_row", "That row's position in it", sa.Integer),
    sa.Index(None, "old_isin"),
    sa.Index(None, "notice_no"),
    sa.Index(None, "series_id"),
    sa.Index(None, "run_id"),
)

deliverables = _recorded(
    "deliverables",
    "What one lot of a package series delivers.",
    required("series_isin", "The share that the series is on"),
    required("notice_no", "The event that last changed the package"),
    required("isin", "A share delivered"),
    required("quantity", "Shares per lot", Exact),
    sa.Index(None, "series_isin"),
)

account_effects = _recorded(
    "account_effects",
    "Each event's effect on each account's position.",
    required("series_isin", "The share that the series was on"),
    required("notice_no", _EVENT),
    required("effective_date", "The event's date", sa.Date),
    required("account", "The account"),
    required("market", "The market"),
    required("contract_code", "Code after the event"),
    required("expiry", "Expiry day", sa.Date),
    optional("put_call", "C or P"),
    optional("strike", "Strike after the event", Exact),
    required("old_quantity", "Contracts before; 0 for a remainder class", Whole),
    required("new_quantity", "Contracts after; 0 for a closed series", Whole),
    optional(
        "cash", "Positive when the account receives it; 0 where none is due; null where a price is missing", Exact
    ),
    required("currency", "Currency of the cash; GBX is pence"),
    required("position_as_of", "Day of the position that it starts from", sa.Date),
    sa.Index(None, "series_isin"),
)
