"""The tables that the user brings. A row is stored only where it says something new."""

from typing import Any

import sqlalchemy as sa

from schemas.notice import Kind
from schemas.tables.columns import (
    Exact,
    Whole,
    key,
    one_of,
    optional,
    required,
    run_id,
    series_key,
    series_terms,
    table,
)


def _load_id() -> sa.Column[Any]:
    return required("load_id", "The file that it came from", Whole, "loads.load_id")


loads = table(
    "loads",
    "Each table file loaded.",
    key("load_id", "Order of loading"),
    run_id(),
    required("kind", "series, prices, settlements or positions"),
    required("path", "The file"),
    required("sha256", "SHA-256 of its bytes"),
    required("good_rows", "Rows read", Whole),
    required("bad_rows", "Rows refused; see `refusals`", Whole),
)

snapshots = table(
    "snapshots",
    "One share's series on one market at one day's close, as one file gave them.",
    key("snapshot_id", "Order of loading"),
    _load_id(),
    required("market", "The market"),
    required("isin", "The share"),
    required("as_of", "The day at whose close its rows were true", sa.Date),
    required("digest", "Hash of its rows, to recognise an unchanged snapshot"),
    required("overrules", "Whether the user declared it right in any disagreement", sa.Boolean),
    sa.Index(None, "isin", "market", "snapshot_id"),
)

snapshot_rows = table(
    "snapshot_rows",
    "A row is in every snapshot of its share and market from its first until the one that dropped it.",
    key("row_id", "Order of loading; series ids are made from it"),
    *series_terms(),
    required("first_snapshot_id", "The snapshot that brought it", Whole),
    optional("dropped_snapshot_id", "The first snapshot loaded without it", Whole),
    one_of("kind", Kind),
    sa.CheckConstraint("lot_size > 0", name="lot_size"),
    sa.CheckConstraint("(kind = 'option') = (strike IS NOT NULL)", name="strike"),
    sa.Index(None, "isin"),
)

listings = table(
    "listings",
    "The shares that each contract code has been seen on, for notices that give no ISIN.",
    key("market", "The market", sa.Text),
    key("contract_code", "The code", sa.Text),
    key("isin", "The share", sa.Text),
)

prices = table(
    "prices",
    "Official closes. The last row for a share and day counts.",
    key("row_id", "Order of loading"),
    _load_id(),
    required("isin", "The share"),
    required("date", "The trading day", sa.Date),
    required("close", "Official close", Exact),
    required("currency", "Its currency; GBX is pence"),
    optional("shares_outstanding", "Shares in issue", Exact),
    sa.CheckConstraint("close > 0", name="close"),
    sa.Index(None, "date", "isin"),
)

settlements = table(
    "settlements",
    "Daily settlement prices. The last row for a series and day counts.",
    key("row_id", "Order of loading"),
    _load_id(),
    *series_key(),
    required("date", "The trading day", sa.Date),
    required("settlement_price", "In the series' currency", Exact),
    sa.Index(None, "date", "contract_code"),
)

positions = table(
    "positions",
    "Positions. The last row for an account, series and day counts.",
    key("row_id", "Order of loading"),
    _load_id(),
    required("account", "The account"),
    *series_key(),
    required("quantity", "Contracts; short is negative", Whole),
    required("as_of", "The day at whose close it was true", sa.Date),
    sa.Index(None, "as_of", "contract_code"),
)

position_days = table(
    "position_days",
    "The days for which each account has positions. On such a day, a series with no row is flat.",
    key("account", "The account", sa.Text),
    key("as_of", "The day", sa.Date),
)
