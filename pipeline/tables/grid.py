"""The cells under a header, whatever kind of file they came from."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pipeline.tables.headings import Header
from pipeline.tables.model import Cell
from schemas import limits
from schemas.errors import Refused

Mask = NDArray[np.bool_]


@dataclass(slots=True)
class RawColumn:
    """Each distinct cell once, and for each row the index of its cell. A million rows have few distinct cells."""

    _index: defaultdict[Cell, int] = field(default_factory=lambda: defaultdict(count().__next__))
    _codes: "array[int]" = field(default_factory=lambda: array("i"))

    def extend(self, cells: Sequence[Cell]) -> None:
        self._codes.fromlist(list(map(self._index.__getitem__, cells)))

    def extend_series(self, cells: "pd.Series[str]") -> None:
        codes, distinct = pd.factorize(cells.to_numpy())
        self._codes.frombytes(np.array([self._index[cell] for cell in distinct], dtype=np.intc)[codes].tobytes())

    @property
    def cells(self) -> list[Cell]:
        return list(self._index)

    @property
    def codes(self) -> NDArray[np.intc]:
        return np.frombuffer(self._codes, dtype=np.intc)


class Grid:
    """Rows are counted from 0; `lines` gives each one's number in the file, by which `content` finds its text."""

    def __init__(self, header: Header, unit: str, content: Callable[[int], str]) -> None:
        self.header = header
        self.unit = unit
        self.content = content
        self.columns = {name: RawColumn() for name in header.positions}
        self.lines = array("i")
        self.broken_lines: dict[int, str] = {}  # with the cause why each could not be split into cells
        self.comma_separated = False
        self.shows_months = False  # some date cells are formatted without their day

    def add(self, lines: Sequence[int], rows: Sequence[Sequence[Cell]]) -> None:
        """Take rows that all reach the header's last named column."""
        self._add_lines(lines)
        if cells := list(zip(*rows, strict=False)):
            for name, position in self.header.positions.items():
                self.columns[name].extend(cells[position])

    def add_frame(self, lines: Sequence[int], frame: pd.DataFrame) -> None:
        """Take rows as columns of text, labelled by position."""
        self._add_lines(lines)
        for name, position in self.header.positions.items():
            self.columns[name].extend_series(frame[position])

    def _add_lines(self, lines: Sequence[int]) -> None:
        self.lines.extend(lines)
        if len(self.lines) + len(self.broken_lines) > limits.TABLE_ROWS:
            raise Refused(f"it has more than the limit of {limits.TABLE_ROWS:,} rows")

    def place(self, line: int, column: str | None = None) -> str:
        return f"{self.unit} {line}, column {column}" if column else f"{self.unit} {line}"
