"""What a table's cell looks like: a number, a date, a code or words. Its meaning is the parser's business."""

import re
from dataclasses import replace

from parsers.readers.pdf.lines import Cell, Line, text_of

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"(?:\d\d?(?:st|nd|rd|th)?[ ./-]*)?{_MONTH}[ ./'’-]*(?:\d\d?,? )?\d\d(?:\d\d)?"
    r"|\d\d?[./-]\d\d?[./-]\d\d(?:\d\d)?|\d{4}[/-]\d\d(?:[/-]\d\d)?|\d\d[/-]\d{4}|20\d\d(?:0[1-9]|1[0-2])(?:\d\d)?",
    re.IGNORECASE,
)
_NUMBER = re.compile(
    r"(?:[A-Z]{3} |[€£$] ?)?[-−–+(]?[\d\ufffd]+(?: \d{3})*[\d\ufffd.,']* ?(?:%|p|[A-Z]{3}|€)?[)*⁰¹²³⁴-⁹]*"
)
_CODE = re.compile(r"[A-Z\d]{1,6}|[A-Z]{2}[A-Z\d]{10}|[Cc]alls?|[Pp]uts?|C/P|[-–—−]|[Nn]/?[Aa]|\"")


def is_date(cell: Cell) -> bool:
    return bool(_DATE.fullmatch(text_of(cell)))


def has_date(cell: Cell) -> bool:
    return bool(_DATE.search(text_of(cell)))


def is_number(cell: Cell) -> bool:
    text = text_of(cell)
    return bool(_NUMBER.fullmatch(text)) and (len(text) < 6 or not _DATE.fullmatch(text))


def is_code(cell: Cell) -> bool:
    return bool(_CODE.fullmatch(text_of(cell)))


def is_data(cells: list[Cell]) -> bool:
    """Whether cells are a row of figures, and not a heading or a label with its value."""
    if len(cells) < 2 or cells[0][-1].text.endswith(":"):
        return False
    others = [cell for cell in cells if not is_number(cell)]
    if len(others) == len(cells):
        return False
    words = sum(not _is_figure(cell) for cell in others)
    return len(cells) - words >= max(2, words)


def parted_figures(line: Line) -> Line:
    """In a row of nothing but figures, part those that stand no further apart than words do."""
    if len(line.cells) == len(line.words) or len(line.cells) < 2 or not any(map(is_number, line.cells)):
        return line
    cells: list[Cell] = []
    for rest in line.cells:
        while rest:
            length = next((n for n in range(min(len(rest), 4), 0, -1) if _is_figure(rest[:n])), None)
            if length is None:
                return line
            cells.append(rest[:length])
            rest = rest[length:]
    return replace(line, cells=cells) if len(cells) > len(line.cells) else line


def _is_figure(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell) or is_code(cell)


def is_short(line: Line) -> bool:
    """Whether a line could be part of a table's headings."""
    return all(len(cell) <= 8 for cell in line.cells) and not any(
        word.stack or word.text.endswith(":") or word.text == "•" for word in line.words
    )
