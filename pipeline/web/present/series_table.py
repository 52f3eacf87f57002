"""An event's effect on the series: old, new and published, side by side."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

import sqlalchemy as sa

from pipeline.book.outcome import Outcome
from pipeline.record import adjustment_values
from schemas.numbers import places_of, shortest
from schemas.tables import book

Row = Mapping[str, Any]


@dataclass(frozen=True)
class Column:
    """`places` is the number of decimals that shows every figure in its group in full."""

    group: str
    title: str
    key: str
    places: int = 0

    def text(self, row: Row) -> str:
        value = row.get(self.key)
        return shortest(value, self.places) if isinstance(value, Decimal) else "" if value is None else str(value)


class Table(NamedTuple):
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]


def adjustment_rows(outcome: Outcome, booked: Mapping[str, Row]) -> list[Row]:
    """By the names of `series_adjustments`, with an `id` for the page, and what the book holds as `booked_…`."""
    rows: list[Row] = []
    for track, adjustment in outcome.adjustments:
        row = adjustment_values(outcome, track, adjustment) | {"id": f"s{len(rows)}"}
        now = booked.get(track.series_id, {}) if adjustment.effect != "remainder" else {}
        row["new_reference_price"] = price = adjustment.reference_price
        row["old_reference_price"] = None if price is None else adjustment.settlement_price
        row["booked_reference_price"] = now.get("reference_price")
        rows.append(row | {f"booked_{name}": now.get(f"new_{name}") for name in ("strike", "lot_size")})
    return sorted(rows, key=_order)


def _order(row: Row) -> tuple[object, ...]:
    return _is_future(row), row["old_contract_code"], row["expiry"], row["put_call"] or "", row["old_strike"] or 0


def _is_future(row: Row) -> bool:
    return bool(row["kind"] != "option")


def booked_rows(db: sa.Connection, event_name: str) -> dict[str, Row]:
    table = book.adjustments
    query = table.select().where(table.c.notice_no == event_name, table.c.superseded_at.is_(None))
    query = query.where(table.c.effect != "return")
    return {row["series_id"]: dict(row) for row in db.execute(query).mappings()}


def tables_of(rows: Sequence[Row]) -> list[Table]:
    """Options and futures apart, since they share few columns."""
    parts = ((is_future, list(part)) for is_future, part in groupby(rows, _is_future))
    return [Table("Futures" if is_future else "Options", _columns(part), part) for is_future, part in parts]


def _columns(rows: Sequence[Row]) -> list[Column]:
    """A column that says nothing for any row is left out."""
    columns = [
        *_figure(rows, "Strike", "strike", 2),
        *_figure(rows, "Lot", "lot_size", 0),
        *_figure(rows, "Price", "reference_price", 2),
    ]
    if any(row["equalisation_payment"] is not None for row in rows):
        columns.append(Column("Cash", "per lot", "equalisation_payment", _places(rows, ["equalisation_payment"], 2)))
    if any(row["position_factor"] != 1 for row in rows):
        columns.append(Column("Positions", "times", "position_factor"))
    if any(row["new_version"] not in (None, row["old_version"]) for row in rows):
        columns.append(Column("Version", "new", "new_version"))
    return columns


def _figure(rows: Sequence[Row], group: str, name: str, least: int) -> Iterator[Column]:
    def says_something(side: str) -> bool:
        repeats_new = side in ("booked", "computed")
        return any(row[f"{side}_{name}"] not in (None, row[f"new_{name}"] if repeats_new else None) for row in rows)

    sides = [side for side in ("old", "booked", "new", "computed", "published") if says_something(side)]
    places = _places(rows, [f"{side}_{name}" for side in sides], least)
    for side in sides:
        yield Column(group, "in the book" if side == "booked" else side, f"{side}_{name}", places)


def _places(rows: Sequence[Row], keys: Sequence[str], least: int) -> int:
    figures = (row[key] for row in rows for key in keys if row[key] is not None)
    return max([least, *(places_of(figure.normalize()) for figure in figures)])
