"""Find the published rows that speak of a series, and put their figures in the series' own unit."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from pipeline.events.assess import Plan
from pipeline.events.event import Filed
from pipeline.events.row_checks import kind_of
from schemas.money import Money
from schemas.notice import PublishedRow
from schemas.numbers import places_of
from schemas.series import Series


class Match(NamedTuple):
    """`power` is the power of ten that turns the row's strikes, or a future's prices, into the series' unit."""

    row: PublishedRow
    filed: Filed
    index_in_notice: int
    power: int = 0

    def scaled(self, figure: Decimal | None) -> Decimal | None:
        return None if figure is None else figure.scaleb(self.power)


class PublishedRows:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._by_strike: dict[Decimal | None, list[Match]] = defaultdict(list)
        for row, (filed, index) in zip(plan.stated.published_series, plan.event.row_origins, strict=True):
            self._by_strike[row.strike].append(Match(row, filed, index))

    @property
    def has_strikes(self) -> bool:
        return any(strike is not None for strike in self._by_strike)

    def price_power(self, series: Series) -> int:
        """Between pence and pounds; otherwise a notice's prices are in the series' currency."""
        one = Money(self._plan.stated.currency or series.currency, Decimal(1)).amount_in(series.currency)
        return 0 if one is None else one.adjusted()

    def of_series(self, series: Series, codes: set[str]) -> list[Match]:
        """Rows for this very strike, or for this very expiry of a future; the closest fit first."""
        found = [match for match in self._candidates(series) if self._fits(match.row, series, codes)]
        found = [match for match in found if match.row.version in (None, series.version or 0) or series.version is None]

        def misfit(match: Match) -> tuple[bool, ...]:
            row = match.row
            return (
                row.lot_size not in (None, series.lot_size),
                row.version not in (None, series.version or 0),
                len(row.expiry or "") < len("2024-01-31"),
                series.contract_code not in row.codes,
            )

        best = min(map(misfit, found), default=None)
        return [match for match in found if misfit(match) == best]

    def of_contract(self, series: Series, codes: set[str], *, low_exercise: bool) -> list[Match]:
        """Rows that give a lot for a whole contract or version. The old lot is a surer guide than the version."""
        found = [
            match
            for match in self._by_strike.get(None, ())
            if match.row.adjusted_lot_size is not None
            and match.row.low_exercise == low_exercise
            and (match.row.expiry is None or series.kind == "option")
            and self._fits(match.row, series, codes)
        ]
        found = [match for match in found if match.row.codes] or found
        for fitting in (
            [match for match in found if match.row.lot_size == series.lot_size],
            [match for match in found if match.row.version == (series.version or 0)],
        ):
            if fitting:
                return fitting
        return [match for match in found if match.row.version is None and (match.row.codes or not match.row.lot_size)]

    def _candidates(self, series: Series) -> Iterator[Match]:
        if series.strike is None:
            rows = self._by_strike.get(None, ())
            yield from (match._replace(power=self.price_power(series)) for match in rows if match.row.expiry)
            return
        implied = 0 if series.currency == "GBX" else self._plan.rules.implied_strike_decimals
        # A strike in pence is never also a strike in pounds of the same contract, so both can be tried.
        for power in {0, -implied, {"GBP": -2, "GBX": 2}.get(series.currency, 0)}:
            for match in self._by_strike.get(series.strike.scaleb(-power), ()):
                whole = match.row.strike is not None and places_of(match.row.strike) == 0
                if not implied or power == (-implied if whole else 0):
                    yield match._replace(power=power)

    def _fits(self, row: PublishedRow, series: Series, codes: set[str]) -> bool:
        kind = kind_of(self._plan.stated, row)
        if row.codes:
            named = bool(codes & set(row.codes)) and (kind is None or (kind == "option") == (series.kind == "option"))
        else:
            named = kind == series.kind or (kind is None and series.kind != "dividend_future")
        return (
            named and series.expiry.isoformat().startswith(row.expiry or "") and row.put_call in (None, series.put_call)
        )
