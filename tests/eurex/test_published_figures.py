"""Every strike, size and futures price that Eurex published in the shared samples, against our own arithmetic."""

from collections import Counter
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import pytest

from pipeline.rules.rulebook import RuleBook
from tests.desk import Desk
from tests.eurex.sample import OLD, parse
from tests.shared import ROOT, SHARED, needs_shared

pytestmark = pytest.mark.usefixtures("no_workers")

# What a person would have to supply, or to overrule so that the arithmetic runs at all.
DECISIONS = {
    "dormakaba": "effective_date=2025-10-28",
    "hannover": "effective_date=2024-05-07",
    "meyer": "effective_date=2024-03-20 contracts=MBTN",
    "prysmian": "figures=computed",
    "randstad": "effective_date=2024-09-27",
    "rbs": "stage=final",
    "rtl": "effective_date=2026-04-30",
}
EARLIER_SIZES = {"DIO": Decimal("58.1052")}  # published with the takeover that made these options
STANDARD_SIZES = (10, 100, 1000)
UNLISTED_STRIKE = Decimal("7777")
# docs/eurex.md explains each.
EXCEPTIONS = {
    "prysmian strike 1600": "computed 15.47, published 15.79",
    "prysmian strike 3100": "computed 29.97, published 39.97",
    "fugro size F3D LEPO": "computed 134.7153, published 134.7159",
    "meyer size MBTN LEPO": "computed 660, published 660.0002",
    "dormakaba size KABN LEPO": "computed None, published 100.0131",
    "inditex size IXD version 1": "computed None, published 100.7873",
    "inditex size I3XD": "computed None, published 5074.9187",
    "inditex size I4XD": "computed None, published 5062.0923",
    "inditex size I5XD": "computed None, published 1012.4184",
    "inditex size I6XD": "computed None, published 1007.8730",
}


class Case(NamedTuple):
    """One published figure, and a series that it speaks of."""

    name: str
    figure: str
    published: Decimal
    code: str
    expiry: str
    strike: Decimal | None
    lot: Decimal | None
    version: int
    settlement: Decimal | None = None


def old_size(notice, row):
    """As printed, else the standard size if the new one can come from it."""
    implied = row.adjusted_lot_size * notice.ratio
    standard = next((Decimal(size) for size in STANDARD_SIZES if abs(implied / size - 1) < 0.001), None)
    return row.lot_size or standard or EARLIER_SIZES.get(next(iter(row.codes), None))


def size_of(notice, code, version):
    """A lot for the series of a strike or price row. It is no part of what that row tests."""
    sizes = [row for row in notice.published_series if row.adjusted_lot_size and not row.low_exercise]
    fitting = [row for row in sizes if code in (row.codes or [code]) and row.version in (None, version)]
    if not fitting:
        return Decimal("101.2345")
    return old_size(notice, fitting[0]) or round(fitting[0].adjusted_lot_size * notice.ratio, 4)


def cases(notice):
    left_out = {order.contract_code for order in notice.instructions}
    priced = [code for row in notice.published_series if row.reference_price for code in row.codes]
    codes = [contract.code for contract in notice.contracts if contract.code not in left_out] or ["MBTN"]
    option = next(code for code in codes if code not in priced)
    unit = 1 if notice.currency == "GBX" else Decimal("0.01")
    for number, row in enumerate(notice.published_series):
        code, version, far = (row.codes or [option])[0], row.version or 0, f"{2030 + number}-12-20"
        if row.adjusted_strike:
            lot = size_of(notice, code, version)
            yield Case(
                f"strike {row.strike}", "strike", row.adjusted_strike * unit, code, far, row.strike * unit, lot, version
            )
        elif row.adjusted_lot_size:
            strike = (
                unit * 1 if row.low_exercise else None if code in priced or row.kind == "future" else UNLISTED_STRIKE
            )
            name = f"size {code}{' LEPO' * row.low_exercise}{f' version {version}' * bool(version)}"
            yield Case(name, "lot_size", row.adjusted_lot_size, code, far, strike, old_size(notice, row), version)
        elif row.reference_price:
            code = (row.codes or codes[-1:])[0]
            expiry, lot = f"{row.expiry}-28", size_of(notice, code, 0)
            name = f"price {code} {row.expiry}"
            yield Case(name, "reference_price", row.reference_price, code, expiry, None, lot, 0, row.settlement_price)


def computed_figures(desk, text, decision, every):
    """Runs a night on a book of the old figures, and returns what the adjustment code itself made of each."""
    notice = parse(text)
    desk.night("2010-01-04", text, expect=None)
    if decision:
        desk.decide(next(iter(desk.statuses())), decision)
    ((day,),) = desk.sql("select effective_date from event_status")
    eve = RuleBook().calendar("eurex").previous(date.fromisoformat(day))
    isin, close = next(iter(notice.own_isins), OLD), notice.terms.get("cum_price")
    dividends = {case.code for case in every if case.settlement and close and case.settlement * 5 < close.amount}
    series, settlements = [], []
    for case in every:
        kind = "option" if case.strike else "dividend_future" if case.code in dividends else "future"
        key = f"{case.expiry},{'C' if case.strike else ''},{case.strike or ''}"
        series.append(
            f"eurex,{case.code},{kind},{isin},{key},{case.lot},{notice.currency or 'EUR'},{eve},1,{case.version}"
        )
        settlements += [f"eurex,{case.code},{key},{eve},{case.settlement}"] if case.settlement else []
    desk.night(day, series=series, **({"settlements": settlements} if settlements else {}))
    columns = "computed_strike, computed_lot_size, computed_reference_price"
    rows = desk.sql(f"select old_contract_code, expiry, {columns} from series_adjustments")
    return {row[:2]: dict(zip(("strike", "lot_size", "reference_price"), row[2:], strict=True)) for row in rows}


@needs_shared
def test_our_arithmetic_reproduces_the_published_figures(tmp_path):
    published, reproduced, exceptions = Counter(), Counter(), {}
    for path in sorted((SHARED / "notices" / "eurex").glob("*.txt")):
        company, text = path.stem.split("-")[0], path.read_text("utf-8")
        every = list(cases(parse(text)))
        known = [case for case in every if case.lot]
        computed = computed_figures(Desk(tmp_path / path.stem), text, DECISIONS.get(company), known)
        for case in every:
            ours = computed[case.code, case.expiry][case.figure] if case.lot else None
            published[case.figure] += 1
            if ours is not None and Decimal(ours) == case.published:
                reproduced[case.figure] += 1
            else:
                exceptions[f"{company} {case.name}"] = f"computed {ours}, published {case.published}"
    assert exceptions == EXCEPTIONS
    docs = (ROOT / "docs" / "eurex.md").read_text("utf-8")
    for figure, label in (("strike", "Strikes"), ("lot_size", "Contract sizes"), ("reference_price", "Futures prices")):
        assert f"| {label} | {published[figure]} | {reproduced[figure]} |" in docs
