"""An announcement about a fictional company, with any part of it replaced."""

from pipeline.reading import read_notices
from schemas.notice import term_text

OLD, NEW = "DE000A0ALD14", "DE000A0ALD22"
TOP = "Corporate actions\nJun 03, 2024\n\nAlder Werke AG: {event}\n"
PROSE = "Alder Werke AG hands its owners a special dividend of EUR 2.00 per share."
INPUTS = "Closing price: EUR 40.00\nR-Factor: 0.95000000"
ROWS = """Adjusted contract size ALD
Version 0: 100.0000 -> Version 1: 105.2632

Adjusted series:
3600 0 -> 3420 1     4000 0 -> 3800 1"""


def page(top=TOP, event="Special Dividend", prose=PROSE, inputs=INPUTS, rows=ROWS, end=""):
    result = f"Adjustment result:\n\n{inputs}\n\n{rows}" if inputs or rows else ""
    return f"{top.format(event=event)}\n{prose}\n\n{result}\n\n{end}\n"


def parse(data):
    (notice,) = read_notices(data.encode() if isinstance(data, str) else data)
    return notice


def read(**parts):
    return parse(page(**parts))


def terms(notice):
    return {name: term_text(term) for name, term in notice.terms.items()}


def blocking(notice):
    return sorted({finding.code for finding in notice.findings if finding.blocks})


def rows(notice):
    """Each row as `codes expiry old>new`, with `v` before a version."""
    return [_row(row) for row in notice.published_series]


def _row(row):
    old = (row.version, row.strike, row.lot_size, row.settlement_price)
    new = (row.adjusted_version, row.adjusted_strike, row.adjusted_lot_size, row.reference_price)
    sides = [
        " ".join(f"v{each}" if place == 0 else str(each) for place, each in enumerate(side) if each is not None)
        for side in (old, (*new, row.equalisation_payment))
    ]
    parts = ("/".join(row.codes), row.low_exercise and "LEPO", row.expiry, row.put_call, ">".join(sides))
    return " ".join(filter(None, parts))
