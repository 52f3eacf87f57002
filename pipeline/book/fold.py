"""The book as a function of the facts: events and snapshots, taken in date order."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta

from pipeline.book.across_markets import compare_markets
from pipeline.book.effects import Settlements, effects_of
from pipeline.book.observations import near_miss
from pipeline.book.outcome import Outcome
from pipeline.book.positions import Holdings, position_effects
from pipeline.book.snapshots import Book, Sheet
from pipeline.book.track import Track
from pipeline.events.assess import Need, Plan
from pipeline.events.event import Raised
from pipeline.events.link import order
from schemas.evidence import Finding
from schemas.series import Adjustment


@dataclass(frozen=True)
class Facts:
    """All that bears on a group of related shares."""

    plans: Sequence[Plan] = ()
    sheets: Sequence[Sheet] = ()
    settlements: Settlements = field(default_factory=dict)
    holdings: Holdings = field(default_factory=Holdings)


@dataclass(frozen=True)
class Folded:
    tracks: list[Track]
    outcomes: list[Outcome]


def fold(facts: Facts, horizon: date | None) -> Folded:
    """Apply what is effective on or before `horizon`; what comes later is previewed."""
    horizon = horizon or date.min
    folded = _Fold(facts, horizon).run()
    coming = [index for index, each in enumerate(folded.outcomes) if each.due_on and not each.due]
    if len(coming) > 1:
        # An event still to come must be previewed on the series as the ones before it will leave them.
        ahead = _Fold(facts, date.max, horizon).run().outcomes
        for index in coming:
            folded.outcomes[index] = ahead[index]
            ahead[index].applied = False
    compare_markets(folded.outcomes)
    return folded


def returns_on(plan: Plan) -> date | None:
    """The day on which contracts that were re-designated for a period go back."""
    ends = [order.until for order in plan.stated.instructions if order.action == "redesignate" and order.until]
    return max(ends) + timedelta(days=1) if ends else None


def _day_of(plan: Plan) -> date | None:
    """The effective date; where the notice gives two, the earlier."""
    days = [plan.stated.effective_date] if plan.stated.effective_date else []
    for raised in plan.findings if not days else ():
        for place in raised.finding.places if raised.finding.field == "effective_date" else ():
            with suppress(ValueError):
                days.append(date.fromisoformat(place.value or ""))
    return min(days, default=None)


class _Fold:
    def __init__(self, facts: Facts, horizon: date, today: date | None = None) -> None:
        self.facts, self.horizon, self.today = facts, horizon, today or horizon
        self.book = Book()
        self.outcomes: dict[str, Outcome] = {}

    def run(self) -> Folded:
        plans = sorted(self.facts.plans, key=lambda plan: (order(plan.event.notices[0])[:1], plan.event.name))
        starting: dict[date | None, list[Plan]] = defaultdict(list)
        ending: dict[date | None, list[Plan]] = defaultdict(list)
        sheets: dict[date | None, list[Sheet]] = defaultdict(list)
        for plan in plans:
            starting[_day_of(plan)].append(plan)
            ending[returns_on(plan)].append(plan)
        for sheet in self.facts.sheets:
            sheets[sheet.as_of].append(sheet)
        for day in sorted(filter(None, {*starting, *ending, *sheets})):
            for plan in ending[day] if day <= self.horizon else ():
                self._return(plan, day)
            for plan in starting[day]:
                self._take(plan, day)
            if sheets[day]:
                self.book.observe(sheets[day])
        for plan in starting[None]:
            self._take(plan, None)
        for outcome in self.outcomes.values():
            if outcome.applied and not outcome.adjustments and not outcome.plan.nothing_to_do:
                found = near_miss(outcome.plan, self.book.tracks)
                outcome.findings += [raised for raised in found if not outcome.event.accepted(raised)]
        _name(self.book.tracks)
        return Folded(self.book.tracks, [self.outcomes[plan.event.name] for plan in plans])

    def _take(self, plan: Plan, day: date | None) -> None:
        stated, name = plan.stated, plan.event.name
        # Results with no date are about to take effect; a preliminary notice with none may wait for months.
        due_on = day or (None if stated.stage == "preliminary" else stated.issue_date or date.min)
        outcome = self.outcomes[name] = Outcome(plan, due_on, list(plan.findings), list(plan.needs))
        outcome.due = due_on is not None and due_on <= self.today and self.today > date.min
        start = day or stated.issue_date or date.min
        effects = effects_of(plan, start, self.book.tracks, self.facts.settlements)
        outcome.isins = {*stated.own_isins, *(track.series.isin for track in effects.targets)}
        if plan.cancelled and not outcome.blocking:
            return
        outcome.adjustments = effects.adjustments
        outcome.needs += effects.needs
        blockers = sorted({track.blocked_by for track in effects.targets if track.blocked_by}) if day else []
        for blocker in blockers:
            earlier = self.outcomes[blocker].status
            message = f"It comes after {blocker}, which is {earlier}, on the same series."
            outcome.needs.append(Need(message, routine=earlier == "scheduled"))
        if not blockers:  # otherwise they would be about series that are yet to change
            outcome.findings += [
                r for r in effects.findings if not _repeats(r, plan) and (outcome.due or _matters_early(r))
            ]
        outcome.effects, warnings = position_effects(plan, start, effects.adjustments, self.facts.holdings)
        outcome.findings += warnings if outcome.due else []
        if day is None or outcome.status == "no_adjustment":
            return
        if outcome.blocking or outcome.needs or day > self.horizon:
            for track in effects.targets:
                track.blocked_by = track.blocked_by or name
        else:
            self._apply(outcome, day, effects.left_out)

    def _apply(self, outcome: Outcome, day: date, left_out: list[Track]) -> None:
        name = outcome.event.name
        same_day = {t.adjusted_by for t, _ in outcome.adjustments if t.adjusted_by and t.steps[-1].day == day}
        for other in sorted(same_day):
            message = f"{other} changes the same series on the same day. It is applied first, as it was issued first."
            outcome.findings.append(Raised(outcome.event.latest, Finding("same_day_event", "warning", message)))
        outcome.adjustments = [(track.adjust(day, name, each), each) for track, each in outcome.adjustments]
        outcome.applied = True
        for track in left_out:
            track.released = True
        self.book.changed(track for track, each in outcome.adjustments if each.effect == "remainder")

    def _return(self, plan: Plan, day: date) -> None:
        """Series listed during the period go back too."""
        outcome, stated = self.outcomes.get(plan.event.name), plan.stated
        if not (outcome and outcome.applied):
            return
        homes = {each.new.isin: each.old.isin for _, each in outcome.adjustments if each.new}
        for order_ in stated.instructions:
            if order_.until and order_.isin and stated.own_isins:
                homes.setdefault(order_.isin, stated.own_isins[0])
        for track in self.book.tracks:
            series = track.series
            if (
                series.market == stated.market
                and track.live_on(day)
                and homes.get(series.isin, series.isin) != series.isin
            ):
                back = Adjustment("return", series, series._replace(isin=homes[series.isin]))
                outcome.returns.append((track.adjust(day, plan.event.name, back), back))
        self.book.changed()


def _repeats(raised: Raised, plan: Plan) -> bool:
    """A wrong published row is reported once, not again for each series that it speaks of."""
    place = (raised.filed, raised.finding.code, raised.finding.field)
    return any((each.filed, each.finding.code, each.finding.field) == place for each in plan.findings)


def _matters_early(raised: Raised) -> bool:
    return raised.finding.code != "missing_settlement"


def _name(tracks: Sequence[Track]) -> None:
    """A series is named after the first row loaded for it, so its id survives late snapshots and restatements."""
    used: Counter[str] = Counter()
    for track in tracks:
        name = f"{track.parent.series_id}R" if track.parent else f"S{min(track.row_ids)}"
        used[name] += 1
        track.series_id = name if used[name] == 1 else f"{name}.{used[name]}"
