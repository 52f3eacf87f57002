"""A bad row is reported with its place and stops no other. A bad file is refused with its cause."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.tables import COLUMNS, BadRow, TableOptions, read_table
from schemas import limits
from schemas.errors import Refused
from tests.tables.samples import CLEAN, ROWS, cells_of, table_of

FUZZ = settings(derandomize=True, deadline=None, database=None, max_examples=150)


@pytest.mark.parametrize(
    ("kind", "column", "cell", "cause"),
    [
        ("series", "market", "atlantis", "'atlantis' is not one of london"),
        ("series", "kind", "swap", "not one of option"),
        ("series", "contract_code", "", "missing"),
        ("series", "contract_code", "#REF!", "error value"),
        ("series", "isin", "NL0099000019", "check digit"),
        ("series", "isin", "QLM", "not an ISIN"),
        ("series", "expiry", "2024-02-30", "not a date"),
        ("series", "expiry", "24-Dec", "not a date"),
        ("series", "as_of", "2024-05", "a day is needed"),
        ("series", "put_call", "", "an option needs"),
        ("series", "put_call", "X", "neither"),
        ("series", "strike", "", "an option needs"),
        ("series", "strike", "0", "not above zero"),
        ("series", "strike", "1,23,4", "not a number"),
        ("series", "strike", "Infinity", "not a number"),
        ("series", "strike", "1.234567890123456", "15 significant digits"),
        ("series", "strike", "£16.80", "not the row's currency"),
        ("series", "lot_size", "", "missing"),
        ("series", "lot_size", "-100", "not above zero"),
        ("series", "currency", "E", "not a currency"),
        ("series", "open_interest", "1.5", "not a whole number"),
        ("series", "version", "-1", "negative"),
        ("prices", "close", "0.00", "not above zero"),
        ("prices", "shares_outstanding", "1.23457E+11", "lost digits"),
        ("settlements", "settlement_price", "-0.01", "negative"),
        ("settlements", "settlement_price", "", "missing"),
        ("settlements", "settlement_price", "68p", "bare number"),
        ("positions", "strike", "", "an option needs"),
        ("positions", "quantity", "2.5", "not a whole number"),
        ("positions", "account", "A\0B", "control character"),
        ("positions", "account", "A" * 201, "longer than"),
    ],
)
def test_bad_cell(read, kind, column, cell, cause):
    text = table_of(kind, {column: cell}, {})
    table = read(kind, text)
    (bad,) = table.bad_rows
    assert table.rows == ROWS[kind][:1]
    assert (bad.place, bad.content) == (f"line 2, column {column}", text.splitlines()[1].replace("\0", "\\0"))
    assert cause in bad.cause


def test_future_with_a_strike(read):
    (bad,) = read("series", table_of("series", {"kind": "future", "put_call": ""})).bad_rows
    assert (bad.place, bad.cause) == ("line 2, column strike", "a future has no strike; leave the cell empty")


@pytest.mark.parametrize("header_end", ["", ",", ",version"])
def test_unquoted_decimal_comma_does_not_shift_cells(read, header_end):
    header, *rows = CLEAN["settlements"].splitlines()
    shifted = rows[1].replace("1104.75", "1104,75")
    end = header_end[:1]
    table = read("settlements", "\n".join([header + header_end, rows[0] + end, shifted + end, rows[2] + end]))
    assert table.rows == ROWS["settlements"][::2]
    assert [(bad.place, "cells" in bad.cause) for bad in table.bad_rows] == [("line 3", True)]


@pytest.mark.parametrize("last_account", ["D", 'D"'])
def test_stray_quote_swallows_no_row(read, last_account):
    table = read("positions", table_of("positions", *({"account": name} for name in ('"A', "B", "C", last_account))))
    assert [row[0] for row in table.rows] == ["B", "C", last_account]
    assert [bad.place for bad in table.bad_rows] == ["line 2"]


def test_place_counts_titles_empty_lines_and_breaks_in_cells(read):
    row = "NL0099000018,2024-05-31,{},EUR,{}"
    bad = row.format("x", '"c\nd"')
    text = "\n".join(["Closes", "", "isin,date,close,currency,note", row.format(1, '"a\nb"'), "", bad])
    assert read("prices", text).bad_rows == [BadRow("line 7, column close", "'x' is not a number", bad)]


def test_large_file_with_irregular_stretches(read):
    header, row = table_of("positions", {"account": "{}"}).splitlines()
    lines = [row.format(number) for number in range(101_000)]
    lines[49_999] = row.format('"two\nlines\0"')
    lines[100_900] = row.format("")
    table = read("positions", "\n".join([header, *lines]))
    assert [int(row[0]) for row in table.rows] == [n for n in range(101_000) if n not in (49_999, 100_900)]
    assert [bad.place for bad in table.bad_rows] == ["line 50001, column account", "line 100903, column account"]


@pytest.mark.parametrize(
    ("kind", "figure", "key"),
    [("prices", "close", "date"), ("settlements", "settlement_price", "date"), ("positions", "quantity", "as_of")],
)
def test_rows_that_contradict_each_other_are_both_bad(read, kind, figure, key):
    other_day = {key: "2024-01-02", figure: "5"}
    table = read(kind, table_of(kind, {figure: "1"}, {figure: "2"}, other_day, other_day | {figure: "5.0"}))
    assert len(table.rows) == 1
    assert [(bad.place, bad.cause[:6]) for bad in table.bad_rows] == [("line 2", "line 3"), ("line 3", "line 2")]


def test_series_that_differ_in_lot_or_open_interest_stay(read):
    table = read("series", table_of("series", {}, {"strike": "16.8"}, {"lot_size": "130"}, {"open_interest": "3"}))
    assert (len(table.rows), table.bad_rows) == (3, [])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("\n \n", "empty"),
        ("NL0099000018,2024-05-31,16.80,EUR", "no header row"),
        ("isin,date,currency", "has no column close"),
        ("isin,date,close (pence),currency", "has no column close"),
        ("isin,date,close,Close,currency", "both 'close' and 'Close'"),
        (b"%PDF-1.7\n\xff\x00\x81", "no header row"),
        (b"PK\x03\x04 and no more", "damaged workbook"),
    ],
)
def test_refused_file(read, content, cause):
    with pytest.raises(Refused, match=cause):
        read("prices", content)


@pytest.mark.parametrize("name", ["absent.csv", "."])
def test_unreadable_path(tmp_path, name):
    with pytest.raises(Refused, match="cannot be read"):
        read_table("prices", tmp_path / name, TableOptions())


@pytest.mark.parametrize("limit", ["TABLE_ROWS", "TABLE_BYTES"])
def test_limits(read, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(Refused, match="limit of 2"):
        read("prices", CLEAN["prices"])


PIECES = st.sampled_from([*'019.,;-/:"()eE €p\n\t\0²٣', "000", "99", "2024", "Dec", "\ufeff"])
JUNK = st.lists(PIECES, max_size=8).map("".join) | st.text(max_size=6)


@FUZZ
@given(st.sampled_from(list(COLUMNS)), st.lists(st.tuples(st.integers(0, 900), st.integers(0, 9), JUNK | st.binary())))
def test_damaged_file_raises_only_refused(read, kind, edits):
    data = bytearray(CLEAN[kind].encode())
    for start, length, junk in edits:
        start %= len(data) + 1
        data[start : start + length] = junk.encode() if isinstance(junk, str) else junk
    with suppress(Refused):
        assert all(len(row) == len(COLUMNS[kind]) for row in read(kind, bytes(data)).rows)


@FUZZ
@given(st.sampled_from(list(COLUMNS)), st.lists(st.tuples(st.integers(0, 11), JUNK), max_size=20))
def test_junk_in_other_rows_never_costs_a_sound_one(read, kind, edits):
    header = cells_of(kind)[0]
    other = {"as_of" if "as_of" in header else "date": "2020-01-02"}
    changes = [other | {header[column % len(header)]: junk} for column, junk in edits]
    assert ROWS[kind][0] in read(kind, table_of(kind, *changes, {}), decimal="point", date_order="dmy").rows
