"""However a table was saved or typed, it gives the clean file's rows."""

import hashlib
import re
import subprocess
import sys
from datetime import date

import pytest

from pipeline.tables import COLUMNS, TableOptions, read_table
from tests.shared import ROOT, SHARED, needs_shared
from tests.tables.samples import CLEAN, ROWS, cells_of, table_of


def continental(text):
    return re.sub(r"\b(\d)(\d{3})(?=,)", r"\1.\2", text.replace(",", ";").replace(".", ","))


def with_dates(pattern):
    return lambda text: re.sub(r"\d{4}-\d\d-\d\d", lambda day: date.fromisoformat(day[0]).strftime(pattern), text)


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


FORMS = {
    "clean": str,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "unicode text": lambda text: continental(text).replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "continental": continental,
    "sep line": lambda text: "sep=|\n" + text.replace(",", "|"),
    "title": lambda text: 'Book of the 5" desk, close of business\n"Printed; daily\n\n' + text,
    "empty rows": each_line(lambda line: line + "\n\n,,,\n  "),
    "quoted": each_line(lambda line: ",".join(f'"{cell}"' for cell in line.split(","))),
    "quoted and padded": each_line(lambda line: ",".join(f' "{cell}" ' for cell in line.split(","))),
    "padded": lambda text: text.replace(",", "\u00a0, "),
    "extra columns": each_line(lambda line: f'row,{line},"a note,\nover two lines"'),
    "trailing delimiter": lambda text: text.replace("\n", ",\n").replace(",\n", "\n", 1),
    "trailing empties dropped": each_line(lambda line: line.rstrip(",")),
    "columns reversed": each_line(lambda line: ",".join(reversed(line.split(",")))),
    "saved twice into one": lambda text: text + text,
    "day first": with_dates("%d/%m/%Y"),
    "month first": with_dates("%m/%d/%y"),
    "timestamps": with_dates("%Y-%m-%d 00:00:00"),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", COLUMNS)
def test_same_rows_as_the_clean_file(read, kind, form):
    table = read(kind, FORMS[form](CLEAN[kind]))
    assert (table.rows, table.bad_rows) == (ROWS[kind], [])


def test_other_headings(read):
    header = "Exchange,Product Code,Type,Underlying ISIN,Expiry (dd/mm/yyyy),Call/Put,Exercise price,"
    header += '"Lot\nSize",CCY,As of,OI,Version No.'
    assert read("series", header + "\n" + CLEAN["series"].partition("\n")[2]).rows == ROWS["series"]


def test_own_name_wins_over_another(read):
    table = read("prices", "ISIN,Date,Price,Close,Currency\nNL0099000018,2024-05-31,1,2,EUR")
    assert table.rows == [("NL0099000018", "2024-05-31", "2", "EUR", None)]


@pytest.mark.parametrize(
    ("column", "value", "spellings"),
    [
        ("market", "amsterdam", ["AMSTERDAM", "Euronext Amsterdam"]),
        ("contract_code", "007", ["007", '="007"', "\u200b007"]),
        ("contract_code", "NAN", ["nan"]),
        ("kind", "option", ["Options"]),
        ("isin", "NL0099000018", ["nl0099000018", "NL 0099 0000 18"]),
        ("put_call", "P", ["p", "Put", "PUTS"]),
        ("currency", "GBX", ["GBp", "gbx", "pence", "p"]),
        ("currency", "GBP", ["GBP", "gbp", "£"]),
        ("strike", "1234.5", ["1,234.50", "1.234,5", "1 234,50", "1\u202f234,5", "1'234.5", "+1234.5", "1.2345E3"]),
        ("strike", "0.5", [".5", "0,500", "€0.50", "0,50 €", "EUR 0.5"]),
        ("open_interest", "1234567", ["1,234,567", "1.234.567", "1234567.0"]),
        ("open_interest", None, ["", "-", "n/a", "NULL"]),
        ("expiry", "2024-12-20", ["Dec-24", "2024-12", "202412", "DEC24", "December 2024", "12/2024", "déc.-24"]),
        ("expiry", "2025-04-17", ["Apr 25"]),
        ("as_of", "2024-03-01", ["20240301", "2024/3/1", "01.03.2024", "1-Mar-24", "01MAR2024", "1. März 2024"]),
        ("as_of", "2024-03-01", ["Friday, March 1st, 2024", "45352", "45352.75", "2024-03-01T17:30:00+01:00"]),
        ("as_of", "1999-12-31", ["31/12/99", "12/31/1999 12:00:00 AM"]),
    ],
)
def test_spellings_of_a_cell(read, column, value, spellings):
    for spelling in spellings:
        table = read("series", table_of("series", {column: spelling}))
        assert [row[COLUMNS["series"].index(column)] for row in table.rows] == [value], spelling


@pytest.mark.parametrize("quantity", ["-7", "−7", "(7)", "7-", "-7.00"])
def test_short_positions(read, quantity):
    assert read("positions", table_of("positions", {"quantity": quantity})).rows[0][6] == "-7"


def test_month_only_expiry_follows_each_rows_market(read):
    rows = [{"market": market, "expiry": "Aug-25"} for market in ("milan", "paris", "atlantis")]
    table = read("series", table_of("series", *rows, {"expiry": "2025-08-08"}, {"expiry": ""}))
    assert [row[4] for row in table.rows] == ["2025-08-14", "2025-08-15", "2025-08-08"]
    assert len(table.bad_rows) == 2


def test_header_alone_is_an_empty_table(read):
    text = ",".join(cells_of("positions")[0])
    table = read("positions", text)
    assert (table.rows, table.bad_rows, table.sha256) == ([], [], hashlib.sha256(text.encode()).hexdigest())


def test_importing_the_package_leaves_pandas_unloaded():
    code = "import sys, pipeline.tables; print('pandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "False"


@needs_shared
@pytest.mark.parametrize("kind", COLUMNS)
def test_shared_scenarios_load_whole(kind):
    paths = list(SHARED.glob(f"scenarios/*/*{kind}.csv"))
    assert paths
    for path in paths:
        assert len(read_table(kind, path, TableOptions()).rows) == len(path.read_text().splitlines()) - 1, path
