"""The cum date against the trading calendar."""

from collections.abc import Iterator
from datetime import date

from pipeline.events.event import Event, Raised
from pipeline.rules.calendar import Calendar, home_calendar
from schemas.evidence import Finding


def cum_date_of(event: Event, calendar: Calendar) -> date | None:
    """As stated, else the market's last trading day before the effective date."""
    stated = event.stated
    return stated.cum_date or (calendar.previous(stated.effective_date) if stated.effective_date else None)


def check_dates(event: Event, calendar: Calendar) -> Iterator[Raised]:
    """A share may trade on another exchange than its options, so the calendar of either one will do."""
    stated = event.stated
    effective, cum = stated.effective_date, stated.cum_date
    if effective is None:
        return
    calendars = [calendar, *filter(None, map(home_calendar, stated.own_isins))]
    if not any(each.is_open(effective) for each in calendars):
        message = f"The effective date, {effective}, is not a trading day."
        yield Raised(event.origin("effective_date"), Finding("not_a_trading_day", "warning", message, "effective_date"))
    if cum is None or any(each.previous(effective) == cum for each in calendars):
        return
    expected = calendar.previous(effective)
    message = f"The cum date is {cum}, but the last trading day before the effective date, {effective}, is {expected}."
    # Trading may end days before a close-out; and a day that the calendar thinks closed loses no trading day.
    harmless = stated.method in ("fair_value", "intrinsic_value", "none") or expected < cum < effective
    if harmless or (event.decided("cum_date") and cum < effective):
        yield Raised(event.origin("cum_date"), Finding("odd_cum_date", "warning", message, "cum_date"))
    else:
        choices = [f"cum_date={expected}", f"effective_date={calendar.following(cum)}"]
        choices += [f"cum_date={cum}"] if cum < effective else []
        finding = Finding("conflicting_values", "blocking", message, "cum_date")
        yield Raised(event.origin("cum_date"), finding, tuple(choices))
