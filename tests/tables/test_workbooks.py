import io
import re
import sys
from datetime import datetime

import openpyxl
import pytest
import xlsxwriter

from pipeline.tables import COLUMNS
from schemas.errors import Refused
from tests.tables.samples import ROWS, cells_of


def typed(cell):
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return datetime.fromisoformat(cell)
    return float(cell) if re.fullmatch(r"-?[\d.]+", cell) and cell != "007" else cell or None


def typed_rows(kind, **changes):
    header, *rows = cells_of(kind)
    return [header, *([changes.get(name, typed(cell)) for name, cell in zip(header, row, strict=True)] for row in rows)]


def workbook(date_format="dd/mm/yyyy", **sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": date_format}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 1, row)
    return buffer.getvalue()


@pytest.mark.parametrize("kind", COLUMNS)
def test_typed_cells_under_a_title_on_a_later_sheet(read, kind):
    table = read(kind, workbook(Cover=[["Read me"]], Empty=[], Data=[[], ["Our book"], *typed_rows(kind)]))
    assert (table.rows, table.bad_rows) == (ROWS[kind], [])


def test_text_cells_from_another_producer(read):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in cells_of("series"):
        book.active.append(row)
    book.save(buffer)
    assert read("series", buffer.getvalue()).rows == ROWS["series"]


@pytest.mark.parametrize(("number", "text"), [(0.7 + 0.1, "0.8"), (1.561, "1.561"), (1e-7, "0.0000001")])
def test_number_cells_have_fifteen_digits_and_no_locale(read, number, text):
    assert read("prices", workbook(Data=typed_rows("prices", close=number)), decimal="comma").rows[0][2] == text


@pytest.mark.parametrize(("date_format", "expiry"), [("mmm-yy", "2024-11-15"), ("d mmm yy", "2024-11-01")])
def test_first_of_the_month_is_a_month_only_if_shown_as_one(read, date_format, expiry):
    rows = typed_rows("series", expiry=datetime(2024, 11, 1), as_of="2024-05-31")
    assert read("series", workbook(date_format, Data=rows)).rows[0][4] == expiry


@pytest.mark.parametrize(("column", "cell"), [("strike", True), ("contract_code", datetime(2024, 3, 1))])
def test_bad_row_is_named_by_its_row_in_the_sheet(read, column, cell):
    header, sound, *_ = typed_rows("series", strike=1)
    table = read("series", workbook(Data=[[], header, sound, [], typed_rows("series", **{column: cell})[1]]))
    assert (len(table.rows), [bad.place for bad in table.bad_rows]) == (1, [f"row 5, column {column}"])


def test_choice_of_sheet(read):
    content = workbook(May=typed_rows("prices", close=1), June=typed_rows("prices"))
    assert read("prices", content, sheet="june").rows == ROWS["prices"]
    with pytest.raises(Refused, match=r"'May', 'June'.*--sheet"):
        read("prices", content)
    with pytest.raises(Refused, match="no sheet 'July', only 'May', 'June'"):
        read("prices", content, sheet="July")


def test_damaged_workbook(read):
    content = workbook(Data=typed_rows("prices"))
    with pytest.raises(Refused, match="damaged workbook"):
        read("prices", content[: len(content) // 2])


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps a worker's memory")
def test_cell_in_the_far_corner_is_survived(read):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", cells_of("prices")[0])
        sheet.write("XFD1048576", "stray")
    with pytest.raises(Refused, match=r"limit|crashed"):
        read("prices", buffer.getvalue())
