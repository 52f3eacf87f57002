"""Read the table's sheet out of a workbook. This runs in a worker, since a damaged file can abort the library."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from pipeline.tables.headings import ROWS_SEARCHED, Header, find_header
from pipeline.tables.model import Cell, TableKind
from schemas import limits
from schemas.errors import Refused

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # xlsx and ods; xls and encrypted xlsx
# Built-in format 17 is mmm-yy. A custom one shows months if it has an m and a y, and no d.
_MONTH_FORMAT = re.compile(rb'<xf [^>]*numFmtId="17"|formatCode="(?:\[[^]]*])?(?=[^"]*m)(?=[^"]*y)[^"d]*"', re.I)


@dataclass(frozen=True, slots=True)
class Sheet:
    header: Header
    first_row: int
    rows: list[list[Cell]]
    shows_months: bool


def read_sheet(request: tuple[TableKind, bytes, str | None]) -> Sheet:
    """The sheet of that name, else the only visible one with the table's header."""
    kind, data, name = request
    try:
        shows_months = _shows_months(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        name, start, header = _locate(kind, book, name)
        return Sheet(header, start + 1, _rows(book, name)[start:], shows_months)
    except PasswordError:
        raise Refused("the workbook is protected by a password; save a copy without one") from None
    except (CalamineError, zipfile.BadZipFile) as error:
        raise Refused(f"it is a damaged workbook, or no workbook ({error})") from None


def _shows_months(data: bytes) -> bool:
    if not data.startswith(SIGNATURES[0]):
        return False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return "xl/styles.xml" in archive.namelist() and bool(_MONTH_FORMAT.search(archive.read("xl/styles.xml")))


def _locate(kind: TableKind, book: CalamineWorkbook, wanted: str | None) -> tuple[str, int, Header]:
    """The sheet's name, the number of its header row, and the header."""
    found, refusals = [], []
    for name in _sheet_names(book, wanted):
        try:
            found.append((name, *find_header(kind, enumerate(_rows(book, name, ROWS_SEARCHED), 1))))
        except Refused as refusal:
            refusals.append(f"sheet {name!r}: {refusal}")
    if len(found) > 1:
        names = ", ".join(repr(name) for name, _, _ in found)
        raise Refused(f"the sheets {names} each hold a {kind} table; choose one with --sheet")
    if not found:
        raise Refused(". ".join(refusals[:3]) or "the workbook has no visible sheet; choose one with --sheet")
    return found[0]


def _sheet_names(book: CalamineWorkbook, wanted: str | None) -> Iterator[str]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        return (sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible)
    names = [sheet.name for sheet in sheets if sheet.name.casefold() == wanted.casefold()]
    if not names:
        raise Refused(f"it has no sheet {wanted!r}, only {', '.join(repr(sheet.name) for sheet in sheets)}")
    return iter(names)


def _rows(book: CalamineWorkbook, name: str, limit: int | None = None) -> list[list[Cell]]:
    rows: list[list[Any]] = book.get_sheet_by_name(name).to_python(skip_empty_area=False, nrows=limit)
    for row in rows:
        row[:] = [str(value).upper() if isinstance(value, bool) else _cell(value) for value in row]
    return rows


@cache
def _cell(value: object) -> Cell:
    if isinstance(value, int | float):
        # A spreadsheet shows 15 digits; the rest is the noise of binary fractions.
        number = Decimal(f"{value:.{limits.SIGNIFICANT_DIGITS}g}")
        return number if number.is_finite() else str(value)
    if isinstance(value, datetime):
        return value.date()
    return value if isinstance(value, date) else str(value)
