"""Which rows of a grid still stand, and the first fault of each that does not."""

from collections.abc import Callable, Sequence

import numpy as np

from pipeline.tables.grid import Grid, Mask
from pipeline.tables.model import BadRow
from pipeline.tables.words import tidy

_LONGEST_QUOTE = 40
_LONGEST_CONTENT = 2000


class Verdicts:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._faults = {line: (grid.place(line), cause) for line, cause in grid.broken_lines.items()}
        self.standing: Mask = ~(self._rows_reading(lambda _: "") | self._rows_reading(self._heading))

    def reject(self, rows: Mask, column: str | None, cause: str | Callable[[int], str]) -> None:
        """`cause` is the text, or makes it from the row's index."""
        for row in np.flatnonzero(rows & self.standing).tolist():
            line = self._grid.lines[row]
            self._faults[line] = (self._grid.place(line, column), cause if isinstance(cause, str) else cause(row))
        self.standing &= ~rows

    def reject_cells(self, name: str, causes: Sequence[str | None]) -> None:
        """Reject the rows that hold a faulty cell, given a cause or None for each distinct cell of the column."""
        if any(causes):
            cells, codes = self._grid.columns[name].cells, self._grid.columns[name].codes
            texts = [
                f"{_cut(tidy(cell), _LONGEST_QUOTE)!r} {cause}" if cause else ""
                for cell, cause in zip(cells, causes, strict=True)
            ]
            self.reject(np.array([bool(text) for text in texts])[codes], name, lambda row: texts[codes[row]])

    def bad_rows(self) -> list[BadRow]:
        return [
            # PostgreSQL cannot store a NUL.
            BadRow(place, cause, _cut(self._grid.content(line), _LONGEST_CONTENT).replace("\0", "\\0"))
            for line, (place, cause) in sorted(self._faults.items())
        ]

    def _heading(self, name: str) -> str:
        return tidy(self._grid.header.cells[self._grid.header.positions[name]])

    def _rows_reading(self, text_of: Callable[[str], str]) -> Mask:
        """The rows with just this text in each column: empty ones, or the header repeated."""
        rows = np.ones(len(self._grid.lines), dtype=bool)
        for name, column in self._grid.columns.items():
            if rows.any():
                text = text_of(name)
                rows &= np.array([tidy(cell) == text for cell in column.cells])[column.codes]
        return rows


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[:length] + "..."
