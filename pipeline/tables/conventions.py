"""Settle what 1,560 or 03/04/2024 means: by the option, else by the evidence in the file, else not at all."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

import numpy as np

from pipeline.tables.dates import Month
from pipeline.tables.figures import WHOLE_COLUMNS
from pipeline.tables.grid import Grid
from pipeline.tables.words import tidy
from schemas.errors import Refused
from schemas.numbers import shortest

Value = Decimal | date | Month
Readings = Mapping[str, Value]


@dataclass(slots=True)
class Survey:
    """What one column shows: the rows that fit only one convention, and the cells whose value depends on it."""

    name: str
    votes: Counter[str] = field(default_factory=Counter)
    doubtful: dict[int, Readings] = field(default_factory=dict)  # by the cell's index among the distinct ones
    doubtful_rows: int = 0

    def note(self, index: int, readings: Readings, rows: int) -> None:
        if len(readings) == 1:
            self.votes[next(iter(readings))] += rows
        elif len(set(readings.values())) > 1:
            self.doubtful[index] = readings
            self.doubtful_rows += rows


def decimal_mark(column: Survey, surveys: list[Survey], grid: Grid) -> str:
    """The mark for a column with doubtful cells."""
    votes = _votes(column, surveys)
    commas = any("," in text for survey in surveys for text in _doubtful_texts(survey, grid))
    # Between commas a point is nearly always decimal, so a stray "12,5" must not turn each 1.560 into 1560.
    if grid.comma_separated and not commas:
        if votes["comma"] <= votes["point"]:
            return "point"
        if votes["comma"] < column.doubtful_rows:
            raise _ambiguous(column, grid, "--decimal")
    if len(votes) == 1:
        return next(iter(votes))
    if not votes and column.name in WHOLE_COLUMNS:
        whole = [
            mark
            for mark in ("point", "comma")
            if all("." not in _shown(readings[mark]) for readings in column.doubtful.values())
        ]
        if len(whole) == 1:
            return whole[0]
    raise _ambiguous(column, grid, "--decimal")


def date_order(column: Survey, surveys: list[Survey], grid: Grid) -> str:
    """The order for a column with doubtful cells."""
    votes = _votes(column, surveys)
    if len(votes) == 1:
        return next(iter(votes))
    if not votes and all(re.match(r"\d+\. ?\d+\.", text) for text in _doubtful_texts(column, grid)):
        return "dmy"  # no country writes the month first with dots
    raise _ambiguous(column, grid, "--date-order")


def _votes(column: Survey, surveys: list[Survey]) -> Counter[str]:
    return column.votes or sum((survey.votes for survey in surveys), Counter[str]())


def _doubtful_texts(column: Survey, grid: Grid) -> list[str]:
    cells = grid.columns[column.name].cells
    return [tidy(cells[index]) for index in column.doubtful]


def _ambiguous(column: Survey, grid: Grid, option: str) -> Refused:
    raw = grid.columns[column.name]
    row = int(np.argmax(np.isin(raw.codes, list(column.doubtful))))
    text, readings = tidy(raw.cells[raw.codes[row]]), column.doubtful[raw.codes[row]]
    choices = " or ".join(f"{option} {name} (for {_shown(value)})" for name, value in readings.items())
    return Refused(
        f"{grid.place(grid.lines[row], column.name)}: {text!r} is ambiguous, and the rest of the file does not "
        f"settle it; give {choices}"
    )


def _shown(value: Value) -> str:
    return shortest(value) if isinstance(value, Decimal) else str(value)
