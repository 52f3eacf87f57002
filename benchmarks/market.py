"""A made-up market: companies, their series, and a special dividend or a rights issue for each."""

import csv
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import product
from pathlib import Path
from string import ascii_uppercase

from stdnum import isin

from pipeline.rules.calendar import market_calendar
from pipeline.tables import COLUMNS

SERIES_PER_SHARE = 500
EXPIRIES = [date.fromisoformat(day) for day in ("2025-06-20", "2025-09-19", "2025-12-19", "2026-03-20", "2026-06-19")]
EFFECTIVE, CUM_DATE = date(2025, 6, 2), date(2025, 5, 30)
_SYLLABLES = "bel cor dan fen gal hol jor kes lum mar nov ost pel quin ros sul tor ull ver wyn yar zel".split()  # noqa: SIM905
_TRADES = ("Shipping", "Optics", "Foods", "Cement", "Telecom", "Pharma", "Textiles")


def rounded(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def _digits(number: int, alphabet: Sequence[str], length: int) -> str:
    return "".join(alphabet[number // len(alphabet) ** place % len(alphabet)] for place in range(length))


@dataclass(frozen=True)
class Company:
    """Everything about it follows from its number."""

    number: int

    @property
    def name(self) -> str:
        return f"{_digits(self.number, _SYLLABLES, 3).title()} {_TRADES[self.number % len(_TRADES)]} N.V."

    @property
    def isin(self) -> str:
        stem = f"NL99{self.number:07}"
        return stem + isin.calc_check_digit(stem)

    @property
    def code(self) -> str:
        return f"{_digits(self.number, ascii_uppercase, 2)}{self.number // 26**2 % 10}"

    @property
    def price(self) -> Decimal:
        return Decimal(3000 + self.number * 37 % 2000) / 100

    @property
    def strikes(self) -> list[Decimal]:
        return [Decimal(20 + step) for step in range(SERIES_PER_SHARE // len(EXPIRIES) // 2)]

    def past_dates(self) -> tuple[date, date]:
        """A cum date and an effective date within the twenty years before EFFECTIVE."""
        calendar = market_calendar("amsterdam")
        cum_date = calendar.following(CUM_DATE - timedelta(days=10 + self.number * 7919 % 7300))
        return cum_date, calendar.following(cum_date)


def write_series(path: Path, count: int, as_of: date = CUM_DATE, traded: float = 0) -> Path:
    """`traded` is the share of series whose open interest is peculiar to this day."""
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS["series"])
        writer.writerows(_series(count // SERIES_PER_SHARE, as_of, traded))
    return path


def _series(shares: int, as_of: date, traded: float) -> Iterator[tuple[object, ...]]:
    usual, today, day = random.Random(0), random.Random(as_of.toordinal()), as_of.isoformat()
    for company in map(Company, range(shares)):
        share = ("amsterdam", company.code, "option", company.isin)
        for expiry, side, strike in product(map(str, EXPIRIES), "CP", company.strikes):
            interest = usual.randrange(5000) + (today.randrange(1, 500) if today.random() < traded else 0)
            yield *share, expiry, side, f"{strike:.2f}", 100, "EUR", day, interest, ""
