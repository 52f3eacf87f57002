"""Tables that lie on their side, with a heading at the start of each line and a series in each column."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from parsers.grammar.cells import Cell, split_cells
from parsers.grammar.columns import noun_of
from parsers.patterns import Pattern
from parsers.text import Text, join_lines

_HEADED = Pattern(r" *+[^\W\d][^\t\d]{2,40}?(?:\t|  )[^\n]*\d", cased=True)


def upright(lines: Sequence[Text]) -> Iterator[tuple[Text, Sequence[int]]]:
    """The lines with each such table stood up, and for each the numbers of the lines that it was made from."""
    sideways = [_sideways_cells(line.string) for line in lines]
    for width, run in groupby(range(len(lines)), key=lambda number: len(sideways[number])):
        numbers = list(run)
        nouns = {noun_of(sideways[number][0].text) for number in numbers} if width else set()
        if (
            len(numbers) < 2
            or (width == 2 and "strike" not in nouns)
            or not nouns & {"strike", "reference_price", "settlement_price"}
        ):
            yield from ((lines[number], (number,)) for number in numbers)
            continue
        for column in range(width):
            cells = (lines[number][sideways[number][column].start : sideways[number][column].end] for number in numbers)
            yield join_lines((cell.strip(": ") for cell in cells), "\t"), numbers


def _sideways_cells(line: str) -> list[Cell]:
    """A heading followed by nothing but values."""
    cells = split_cells(line) if _HEADED.match(line) else []
    headed = len(cells) > 1 and cells[0].sort == "text" and noun_of(cells[0].text)
    return cells if headed and all(cell.sort != "text" for cell in cells[1:]) else []
