"""Checks that look at a whole row, or at several rows."""

import numpy as np
import pandas as pd

from pipeline.tables.figures import PRICE_COLUMNS, split_currency
from pipeline.tables.grid import Grid, Mask
from pipeline.tables.model import OPTIONAL_COLUMNS, TableKind
from pipeline.tables.verdicts import Verdicts
from pipeline.tables.words import tidy

# The other columns are the key. Series have no figures: two that differ only in their lot are distinct.
_FIGURES: dict[TableKind, list[str]] = {
    "prices": ["close", "currency", "shares_outstanding"],
    "settlements": ["settlement_price"],
    "positions": ["quantity"],
}
_OPTION_COLUMNS = ("put_call", "strike")


def check_rows(kind: TableKind, frame: pd.DataFrame, grid: Grid, verdicts: Verdicts) -> None:
    for name in frame:
        if name not in OPTIONAL_COLUMNS and name not in _OPTION_COLUMNS:
            verdicts.reject(_empty(frame, str(name)), str(name), "the value is missing")
    if "strike" in frame:
        _check_option_columns(frame, verdicts)
    for name in sorted(PRICE_COLUMNS.intersection(grid.columns)):
        _check_written_currency(name, frame, grid, verdicts)
    verdicts.standing[verdicts.standing] = ~frame[verdicts.standing].duplicated().to_numpy()
    if kind in _FIGURES:
        _reject_contradictions(frame, _FIGURES[kind], grid, verdicts)


def _empty(frame: pd.DataFrame, name: str) -> Mask:
    return frame[name].isna().to_numpy()


def _check_option_columns(frame: pd.DataFrame, verdicts: Verdicts) -> None:
    if "kind" in frame:
        option = (frame["kind"] == "option").to_numpy()
    else:
        option = ~(_empty(frame, "put_call") & _empty(frame, "strike"))
    for name in _OPTION_COLUMNS:
        verdicts.reject(option & _empty(frame, name), name, "an option needs both put_call and a strike")
        verdicts.reject(~option & ~_empty(frame, name), name, f"a future has no {name}; leave the cell empty")


def _check_written_currency(name: str, frame: pd.DataFrame, grid: Grid, verdicts: Verdicts) -> None:
    """A price of "£6.12" in a row that says GBX would be out by a factor of 100."""
    column = grid.columns[name]
    written = [split_currency(tidy(cell))[1] for cell in column.cells]
    for currency in sorted(set(filter(None, written))):
        rows = np.array([entry == currency for entry in written])[column.codes]
        if "currency" in frame:
            other = (frame["currency"] != currency).to_numpy()
            verdicts.reject(rows & other, name, f"it is written in {currency}, which is not the row's currency")
        elif currency in ("GBP", "GBX"):
            verdicts.reject(rows, name, "give the bare number, in the series' own currency (pounds or pence)")


def _reject_contradictions(frame: pd.DataFrame, figures: list[str], grid: Grid, verdicts: Verdicts) -> None:
    """Identical rows are gone by now, so rows that share a key disagree. None of them can be trusted."""
    keys = frame[verdicts.standing].drop(columns=figures)
    keys = keys[keys.duplicated(keep=False)]
    groups: dict[tuple[int, ...], list[int]] = {}
    for row, *key in zip(keys.index, *(keys[name].cat.codes for name in keys), strict=True):
        groups.setdefault(tuple(key), []).append(row)
    rival = {row: rows[1] if row == rows[0] else rows[0] for rows in groups.values() for row in rows}
    verdicts.reject(
        frame.index.isin(keys.index),
        None,
        lambda row: (
            f"{grid.place(grid.lines[rival[row]])} has the same {', '.join(keys.columns)}, but different figures"
        ),
    )
