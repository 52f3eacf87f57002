"""Dates and expiries. Digits alone are read day first, as every European exchange writes them."""

from datetime import date

from parsers.patterns import Pattern

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_GERMAN = {"mär": "mar", "mae": "mar", "mrz": "mar", "mai": "may", "okt": "oct", "dez": "dec"}
MONTH = (
    r"(?:jan(?:uary?)?|feb(?:ruary?)?|mar(?:ch)?|m(?:ä|ae)rz?|mrz|apr(?:il)?|ma[yi]|jun[ei]?|jul[yi]?|aug(?:ust)?"
    r"|sep(?:t(?:ember)?)?|o[ck]t(?:ober)?|nov(?:ember)?|de[cz](?:ember)?)(?![a-z])"
)
_WEEKDAY = r"(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?,? (?:the )?)?"
_DAY = r"[0-3]?\d(?:st|nd|rd|th|er)?"
_YEAR = r"(?:19|20)\d\d(?!\d)"
DATE = (
    rf"{_WEEKDAY}(?:{_DAY}(?: of |[ ./-] ?)?{MONTH}(?:\.?,? ?\d{{4}}(?!\d|[.,]\d)|[/-] ?(?:{_YEAR}|\d\d\b)|\d\d\b"
    r"| \d\d$)?"
    rf"|{MONTH}\.? {_DAY},? {_YEAR}|{_YEAR}[/.-][01]?\d[/.-][0-3]?\d(?!\d)"
    rf"|[0-3]?\d(?:/[0-3]?\d/|\.[0-3]?\d\.|-[0-3]?\d-)(?:{_YEAR}|\d\d\b))"
)
MONTH_OF_YEAR = rf"{MONTH}\.?(?:[ /-]?{_YEAR}|(?:[ /-]| ?')?\d\d\b)"
EXPIRY = rf"(?:{DATE}|{MONTH_OF_YEAR}|{_YEAR}[/-][01]\d\b|[01]?\d[/-]{_YEAR})"

_DATE = Pattern(DATE)
_EXPIRY = Pattern(rf"{EXPIRY}|20\d\d[01]\d(?:[0-3]\d)?|[01]\d/\d\d")
_MONTH = Pattern(MONTH)
_NUMBERS = Pattern(r"\d+")


def read_date(written: str, near: date | None = None) -> date | None:
    """None for a day that does not exist. A date with no year is the one closest to `near`."""
    numbers = [int(number) for number in _NUMBERS.compiled.findall(written)]
    if name := _MONTH.search(written):
        numbers.insert(1, _month(name[0]))
    if len(numbers) == 2 and near:
        days = filter(None, (_day(near.year + shift, numbers[1], numbers[0]) for shift in (-1, 0, 1)))
        return min(days, key=lambda day: abs(day - near), default=None)
    if len(numbers) != 3:
        return None
    day, month, year = numbers[::-1] if numbers[0] > 31 else numbers
    return _day(_full_year(year), month, day)


def read_expiry(written: str) -> str | None:
    """`2011-03-18` where the day is printed, else `2011-03`."""
    if not _EXPIRY.fullmatch(written):
        return None
    if written.isdigit():
        written = "-".join(filter(None, (written[:4], written[4:6], written[6:])))
    if _DATE.fullmatch(written):
        day = read_date(written)
        return day.isoformat() if day else None
    numbers = [int(number) for number in _NUMBERS.compiled.findall(written)]
    if name := _MONTH.search(written):
        numbers.insert(0, _month(name[0]))
    month, year = numbers[::-1] if numbers[0] > 12 else numbers
    first = _day(_full_year(year), month, 1)
    return first.isoformat()[:7] if first else None


def _month(name: str) -> int:
    short = name[:3].casefold()
    return _MONTHS.index(_GERMAN.get(short, short)) + 1


def _full_year(year: int) -> int:
    return year if year > 99 else year + (1900 if year >= 90 else 2000)


def _day(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None
