"""Where an event stands, why, and the commands that would move it on."""

import shlex
from dataclasses import dataclass, field
from datetime import date

from pipeline.book.track import Track
from pipeline.events.assess import Need, Plan
from pipeline.events.event import Event, Raised
from pipeline.events.values import NAMES
from schemas.series import Adjustment, PositionEffect, Status

_PLACEHOLDERS = {"date": "YYYY-MM-DD", "isin": "ISIN"}


@dataclass
class Outcome:
    """`adjustments` are in force if `applied`, and otherwise a preview. `effects` carry their adjustment's index.

    `returns` end a re-designation for a period. `due_on` is the day from which a person must have acted;
    None while the date is to be announced.
    """

    plan: Plan
    due_on: date | None
    findings: list[Raised] = field(default_factory=list)
    needs: list[Need] = field(default_factory=list)
    adjustments: list[tuple[Track, Adjustment]] = field(default_factory=list)
    returns: list[tuple[Track, Adjustment]] = field(default_factory=list)
    effects: list[tuple[int, PositionEffect]] = field(default_factory=list)
    isins: set[str] = field(default_factory=set)
    applied: bool = False
    due: bool = False

    @property
    def event(self) -> Event:
        return self.plan.event

    @property
    def blocking(self) -> list[Raised]:
        return [raised for raised in self.findings if raised.finding.blocks]

    @property
    def series_count(self) -> int:
        return sum(adjustment.effect != "remainder" for _, adjustment in self.adjustments)

    @property
    def status(self) -> Status:
        if self.blocking:
            return "held"
        if self.plan.cancelled:
            return "cancelled"
        if self.plan.nothing_to_do and not self.adjustments:
            return "no_adjustment"
        if any(self.due or not need.routine for need in self.needs):
            return "waiting"
        if not self.applied:
            return "scheduled"
        return "no_adjustment" if self.plan.nothing_to_do else "applied"

    @property
    def reason(self) -> str | None:
        if blocking := self.blocking:
            more = f" And {len(blocking) - 2} more." if len(blocking) > 2 else ""
            return " ".join(raised.finding.message for raised in blocking[:2]) + more
        if self.status in ("cancelled", "no_adjustment"):
            return self.plan.cancelled or self.plan.nothing_to_do
        return " ".join(need.message for need in self.needs) or None

    @property
    def remedies(self) -> list[str]:
        """Commands, each a way to resolve one of the reasons."""
        if self.status not in ("held", "waiting", "scheduled"):
            return []
        name = self.event.name
        ways = [(raised.decide_on or name, way) for raised in self.blocking for way in choices_for(raised, self.event)]
        ways = ways or [(name, choice) for need in self.needs for choice in need.choices]
        return [f"exdate review set {shlex.quote(on)} {way} --by WHO --why TEXT" for on, way in dict.fromkeys(ways)]


def choices_for(raised: Raised, event: Event) -> tuple[str, ...]:
    """Settings that would each resolve a finding, quoted for a shell. Capitals stand for what a person fills in."""
    finding = raised.finding
    if raised.choices:
        return raised.choices
    sources = [filed for filed in (raised.filed, *event.copies) if filed.name == raised.filed.name]
    if finding.code == "conflicting_values" and not finding.places and len(sources) > 1:
        return tuple(f"source={filed.sha256[:8]}" for filed in sources)
    name = (finding.field or "").removeprefix("terms.")
    if finding.code in ("conflicting_values", "invalid_isin") and (name in NAMES or name.startswith("isins.")):
        stated = [place.value for place in finding.places if place.value and finding.code != "invalid_isin"]
        blank = next((text for word, text in _PLACEHOLDERS.items() if word in name), "VALUE")
        return tuple(f"{name}={shlex.quote(value)}" for value in dict.fromkeys(stated or [blank]))
    return (f"accept={finding.code}",)
