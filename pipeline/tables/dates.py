"""Cells that hold a date or a month, read day first and month first."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple

from pipeline.tables.model import BadCell

DATE_COLUMNS = frozenset({"expiry", "as_of", "date"})
_ORDERS = ("dmy", "mdy")
_YEARS = range(1970, 2200)
_EXCEL_EPOCH = date(1899, 12, 30)
# English, French, German, Dutch, Italian, Portuguese, Spanish and Norwegian, without accents.
_MONTH_NAMES = (
    "january janvier januar janner januari gennaio janeiro enero",
    "february fevrier februar februari febbraio fevereiro febrero",
    "march mars marz maerz mrz maart mrt marzo marco",
    "april avril aprile abril",
    "may mai mei maggio maio mayo",
    "june juin juni giugno junho junio",
    "july juillet juli luglio julho julio",
    "august aout augustus agosto",
    "september septembre settembre setembro septiembre",
    "october octobre oktober ottobre outubro octubre",
    "november novembre novembro noviembre",
    "december decembre dezember dicembre dezembro diciembre desember",
)
_TIME = re.compile(r"(?:t|,? +)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$")
_FILLER = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b")
_PART = re.compile(r"[0-9]+|[^\W\d]+|[^-–‐‑−/.,'’ ]")


class Month(NamedTuple):
    """An expiry without a day."""

    year: int
    month: int

    def __str__(self) -> str:
        return f"{self.year}-{self.month:02}"


def date_readings(text: str) -> dict[str, date | Month]:
    """The value under each order of day and month that gives the text one."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.lower()))
    parts = _PART.findall(_FILLER.sub(" ", _TIME.sub("", plain)))
    readings = {}
    for order in _ORDERS:
        with suppress(ValueError, OverflowError):
            value = _read(parts, order)
            if value.year in _YEARS:
                readings[order] = value
    if not readings:
        raise BadCell("is not a date")
    return readings


def _read(parts: list[str], order: str) -> date | Month:
    shape = " ".join("m" if part.isalpha() else str(len(part)) for part in parts)  # "20 Dec 2024" is "2 m 4"
    if shape == "5" or (shape.startswith("5 ") and len(parts) == 2 and parts[1].isdigit()):
        return _EXCEL_EPOCH + timedelta(days=int(parts[0]))
    if shape in ("6", "8"):
        return _read([part for part in (parts[0][:4], parts[0][4:6], parts[0][6:]) if part], order)
    if re.fullmatch("4 [12m]", shape):
        return Month(int(parts[0]), _month(parts[1]))
    if re.fullmatch("[12m] 4|m 2", shape):
        return Month(_year(parts[1]), _month(parts[0]))
    if re.fullmatch("4 [12m] [12]", shape):
        year, month, day = parts
    elif re.fullmatch("m [12] [24]", shape) or (order == "mdy" and re.fullmatch("[12] [12] [24]", shape)):
        month, day, year = parts
    elif re.fullmatch("[12] [12m] [24]", shape):
        day, month, year = parts
    else:
        raise ValueError(shape)
    return date(_year(year), _month(month), int(day))


def _year(part: str) -> int:
    return int(part) if len(part) == 4 else _YEARS.start + (int(part) - _YEARS.start) % 100


def _month(part: str) -> int:
    if part.isdigit():
        return date.min.replace(month=int(part)).month
    (month,) = (
        number
        for number, names in enumerate(_MONTH_NAMES, 1)
        if len(part) >= 3 and any(name.startswith(part) for name in names.split())
    )
    return month
