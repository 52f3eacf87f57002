"""Turn a grid's cells into canonical text, each distinct cell once."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd

from pipeline.rules.calendar import market_calendar, third_friday
from pipeline.tables.conventions import Readings, Survey, date_order, decimal_mark
from pipeline.tables.dates import DATE_COLUMNS, Month, date_readings
from pipeline.tables.figures import NUMBER_COLUMNS, PRICE_COLUMNS, checked_number, number_readings, split_currency
from pipeline.tables.grid import Grid
from pipeline.tables.model import COLUMNS, BadCell, Cell, TableKind, TableOptions
from pipeline.tables.verdicts import Verdicts
from pipeline.tables.words import LONGEST_CELL, WORD_COLUMNS, says_nothing, tidy

# What became of each distinct cell of a column. None is an empty cell.
Outcomes = list[str | BadCell | None]


def convert(kind: TableKind, grid: Grid, options: TableOptions, verdicts: Verdicts) -> pd.DataFrame:
    """One categorical column for each of the kind's. A cell without a valid value is missing, and its row rejected."""
    outcomes = {name: _words(name, column.cells) for name, column in grid.columns.items() if name in WORD_COLUMNS}
    outcomes |= _by_convention(grid, NUMBER_COLUMNS, "--decimal", options.decimal, decimal_mark)
    outcomes |= _by_convention(grid, DATE_COLUMNS, "--date-order", options.date_order, date_order)
    frame = pd.DataFrame(index=pd.RangeIndex(len(grid.lines)))
    for name in COLUMNS[kind]:
        if name not in outcomes:
            frame[name] = _categorical([None], np.zeros(len(frame), dtype=np.int8))
            continue
        causes = [str(outcome) if isinstance(outcome, BadCell) else None for outcome in outcomes[name]]
        verdicts.reject_cells(name, causes)
        frame[name] = _categorical(outcomes[name], grid.columns[name].codes)
    if "expiry" in frame:
        _give_months_a_day(frame)
    return frame


def _categorical(outcomes: Outcomes, codes: np.ndarray) -> pd.Categorical:
    texts = np.array([outcome if isinstance(outcome, str) else None for outcome in outcomes], dtype=object)
    # Different cells can share a value, as 16.8 and 16.80 do.
    merged, categories = pd.factorize(texts)
    return pd.Categorical.from_codes(merged[codes], pd.Index(categories, dtype=object), validate=False)


def _text(cell: Cell) -> str:
    text = tidy(cell)
    if len(text) > LONGEST_CELL:
        raise BadCell(f"is longer than {LONGEST_CELL} characters")
    return text


def _words(name: str, cells: list[Cell]) -> Outcomes:
    outcomes: Outcomes = []
    for cell in cells:
        try:
            if isinstance(cell, date):
                raise BadCell("was turned into a date by the spreadsheet; format the column as text")
            outcomes.append(WORD_COLUMNS[name](text) if (text := _text(cell)) else None)
        except BadCell as problem:
            outcomes.append(BadCell(*problem.args))  # without its traceback, which is large
    return outcomes


def _by_convention(
    grid: Grid,
    names: frozenset[str],
    option: str,
    chosen: str | None,
    settle: Callable[[Survey, list[Survey], Grid], str],
) -> dict[str, Outcomes]:
    """Read the cells that are certain, then the doubtful ones in the way that those show."""
    surveys = [Survey(name) for name in grid.columns if name in names]
    outcomes = {survey.name: _certain_cells(grid, survey, option, chosen) for survey in surveys}
    for survey in surveys:
        if survey.doubtful:
            convention = settle(survey, surveys, grid)
            for index, readings in survey.doubtful.items():
                outcomes[survey.name][index] = _canonical(survey.name, readings[convention])
    return outcomes


def _certain_cells(grid: Grid, survey: Survey, option: str, chosen: str | None) -> Outcomes:
    """The outcomes of a column, with None as yet for each cell that the survey notes as doubtful."""
    column = grid.columns[survey.name]
    cells = column.cells
    if survey.name == "expiry" and grid.shows_months:
        cells = _restore_months(cells)
    outcomes: Outcomes = [None] * len(cells)
    for index, (cell, rows) in enumerate(zip(cells, np.bincount(column.codes).tolist(), strict=True)):
        try:
            readings = _readings(survey.name, cell)
        except BadCell as problem:
            outcomes[index] = BadCell(*problem.args)
            continue
        if not readings:
            continue
        if chosen is None:
            survey.note(index, readings, rows)
        if chosen is not None and chosen not in readings:
            outcomes[index] = BadCell(f"does not fit {option} {chosen}")
        elif index not in survey.doubtful:
            outcomes[index] = _canonical(survey.name, readings[chosen or next(iter(readings))])
    return outcomes


def _readings(name: str, cell: Cell) -> Readings:
    """Empty for an empty cell."""
    if isinstance(cell, Decimal) and name in NUMBER_COLUMNS:
        return {"point": cell, "comma": cell}
    text = _text(cell)
    if says_nothing(text):
        return {}
    if name in DATE_COLUMNS:
        return date_readings(text)
    return number_readings(split_currency(text)[0] if name in PRICE_COLUMNS else text)


def _canonical(name: str, value: Decimal | date | Month) -> str | BadCell:
    if isinstance(value, Month) and name != "expiry":
        return BadCell("is a month, where a day is needed")
    try:
        return checked_number(name, value) if isinstance(value, Decimal) else str(value)
    except BadCell as problem:
        return BadCell(*problem.args)


def _restore_months(cells: list[Cell]) -> list[Cell]:
    """A spreadsheet keeps a typed "Dec 2024" as 1 December, and only its format says that no day was meant."""
    if any(isinstance(cell, date) and cell.day != 1 for cell in cells):
        return cells
    return [f"{cell:%Y-%m}" if isinstance(cell, date) else cell for cell in cells]


def _give_months_a_day(frame: pd.DataFrame) -> None:
    if all(len(expiry) != len("2024-12") for expiry in frame["expiry"].cat.categories):
        return
    pairs = frame.groupby(["market", "expiry"], observed=True, dropna=False, sort=False).ngroup().to_numpy()
    _, firsts, codes = np.unique(pairs, return_index=True, return_inverse=True)
    days: Outcomes = [_expiry_day(*pair) for pair in frame[["market", "expiry"]].iloc[firsts].to_numpy()]
    frame["expiry"] = _categorical(days, codes)


def _expiry_day(market: object, expiry: object) -> str | None:
    if not isinstance(expiry, str):
        return None
    if len(expiry) != len("2024-12") or not isinstance(market, str):
        return expiry
    year, month = map(int, expiry.split("-"))
    return third_friday(year, month, market_calendar(market)).isoformat()
