"""The unit that layout hands to the writer."""

from dataclasses import dataclass

from parsers.readers.pdf.lines import Cell, Line


@dataclass(slots=True)
class Row:
    """One line of output. `line` is the first printed line behind it, and `table` is shared by a table's rows."""

    cells: list[Cell]
    line: Line
    table: object | None = None
    furniture: bool = False
