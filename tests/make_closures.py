"""Write pipeline/rules/closures.tsv: `python -m tests.make_closures`.

exchange_calendars takes seconds to load, so the product ships its answers and not the library.
"""

from datetime import date

import exchange_calendars
import pandas as pd

from pipeline.rules.calendar import EXCHANGE_OF_COUNTRY, EXCHANGE_OF_MARKET
from tests.shared import ROOT

YEARS = range(1999, 2051)
EXCHANGES = sorted({*EXCHANGE_OF_MARKET.values(), *EXCHANGE_OF_COUNTRY.values()})
PREAMBLE = f"""\
# Weekdays (MMDD) on which each exchange is closed. Written by `python -m tests.make_closures`.
# Dates from exchange_calendars {exchange_calendars.__version__}, by Gerry Manoim and contributors (Apache License 2.0).
"""


def library_closures(exchange: str) -> list[date]:
    first, last = f"{YEARS[0]}-01-01", f"{YEARS[-1]}-12-31"
    sessions = exchange_calendars.get_calendar(exchange, start=first, end=last).sessions
    return [day.date() for day in pd.bdate_range(first, last).difference(sessions)]


def table() -> str:
    columns = [library_closures(exchange) for exchange in EXCHANGES]
    rows = [["year", *EXCHANGES]]
    for year in YEARS:
        rows.append([str(year), *(" ".join(f"{day:%m%d}" for day in days if day.year == year) for days in columns)])
    return PREAMBLE + "".join("\t".join(row) + "\n" for row in rows)


if __name__ == "__main__":
    (ROOT / "pipeline/rules/closures.tsv").write_text(table(), encoding="utf-8", newline="\n")
