"""Model-written notices about fictional companies, with the parts that a test cares about filled in."""

from datetime import date, timedelta

SHARE, OTHER_SHARE, THIRD_SHARE, UK_SHARE = "NL00150AAA18", "NL00150BBB23", "NL00150CCC38", "GB00BTEST018"
BY_RATIO = ("Lot Size: Lots are divided by the ratio.", "Exercise Prices: Each is multiplied by the ratio.")
FUTURES = (
    "Lot Size: Lots are divided by the ratio.",
    "Variation Margin: Settlement prices are multiplied by the ratio to give reference prices.",
)


def spelled(day):
    day = date.fromisoformat(day) if isinstance(day, str) else day
    return f"{day.day} {day:%B %Y}"


def eve_of(day):
    day = date.fromisoformat(day)
    return day - timedelta(days=3 if day.weekday() == 0 else 1)


def notice(
    number,
    action,
    details,
    *,
    effective="2024-06-03",
    issued=None,
    cum=None,
    market="Amsterdam",
    company="Arvenne N.V.",
    isin=SHARE,
    contracts=(("Individual Equity Options", "ARV"),),
    reference=None,
    conditions=None,
    steps=("Ratio Method.",),
    options=BY_RATIO,
    futures=(),
    table="",
):
    """`effective=None` leaves the date to be announced."""
    fields = {
        "Company": company,
        "Corporate action": action,
        "Reference": reference,
        "ISIN": isin,
        "Conditions": conditions,
        "Details": details,
    }
    when = f"after the close of business on {spelled(cum or eve_of(effective))}" if effective else "later"
    parts = [
        f"CORPORATE ACTION NOTICE\n{market} Market\nNotice No. {number}",
        f"Issue Date: {spelled(issued or eve_of(effective))}",
        f"Effective Date: {spelled(effective) if effective else 'To be announced'}",
        "Contracts:",
        "\n".join(f"{kind}\t{codes}" for kind, codes in contracts),
        *(f"{label}: {text}" for label, text in fields.items() if text),
        f"Adjustments: These take place {when}." if steps else "",
        _bullets("", steps),
        _bullets("Options:\n\n", options),
        _bullets("Futures:\n\n", futures),
        "For further information, please contact the corporate actions desk.",
        f"Attachment to Notice No. {number}\n\n{table}" if table else "",
    ]
    return "\n\n".join(part for part in parts if part) + "\n"


def _bullets(title, lines):
    return title + "\n".join(f"- {line}" for line in lines) if lines else ""


def dividend(number, amount="2.00", *, price=None, ratio=None, stage=None, **more):
    """Preliminary with a formula, or final where the ratio is given."""
    stage = stage or ("Final Notice" if ratio else None)
    steps = ["Ratio Method.", *([f"Cum Event Price: EUR {price}"] if price else [])]
    steps.append(f"Ratio: {ratio}" if ratio else f"Ratio = (Cum Event Price - EUR {amount}) / Cum Event Price")
    action = "Special dividend" + (f" - {stage}" if stage else "")
    return notice(
        number, action, f"Arvenne pays a special dividend of EUR {amount} per share.", **{"steps": steps, **more}
    )


def split(number, into=2, ratio="0.50000000", **more):
    details = f"Every share is split into {into} shares."
    return notice(number, "Stock split - Final Notice", details, steps=("Ratio Method.", f"Ratio: {ratio}"), **more)


def rights(number, price="6.00", in_formula=None, **more):
    """One new share for four."""
    details = f"Shareholders may buy one new share for every four shares held, at a subscription price of EUR {price}."
    steps = (
        "Ratio Method.",
        f"Value of the entitlement = (Cum Event Price - EUR {in_formula or price}) / (4/1 + 1)",
        "Ratio = (Cum Event Price - Value of the entitlement) / Cum Event Price",
    )
    return notice(number, "Rights issue", details, steps=steps, **more)


def cancellation(number, reference, **more):
    details = "The special dividend is withdrawn, and the adjustment is cancelled."
    return notice(number, "Special dividend - Cancellation", details, reference=reference, steps=(), options=(), **more)


def strike_table(*rows, expiry="Dec 2024", code="ARV"):
    """Each row is (strike, adjusted strike, adjusted lot)."""
    lines = ["\t".join((code, expiry, *row)) for row in rows]
    return "\n".join(["Contract\tExpiry\tExercise price\tAdjusted exercise price\tAdjusted lot size", *lines])


def option(strike, lot=100, as_of="2024-05-31", code="ARV", isin=SHARE, expiry="2024-12-20", interest=10):
    return f"amsterdam,{code},option,{isin},{expiry},C,{strike},{lot},EUR,{as_of},{interest}"


def future(lot=100, as_of="2024-05-31", code="AR6", kind="future"):
    return f"amsterdam,{code},{kind},{SHARE},2024-12-20,,,{lot},EUR,{as_of},10"


def close(price, day="2024-05-31", isin=SHARE, currency="EUR"):
    return f"{isin},{day},{price},{currency}"
