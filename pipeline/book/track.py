"""One series followed through time while the book is being folded."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from schemas.series import Adjustment, Series


class Step(NamedTuple):
    """The series from `day` on. `notice_no` is the last event that changed it."""

    day: date
    series: Series
    notice_no: str | None = None


class Mismatch(NamedTuple):
    """A row of the user's snapshot that disagrees with a track."""

    as_of: date
    row: Series
    expected: Series | None
    notice_no: str | None


@dataclass(eq=False)
class Track:
    """`unconfirmed` holds its states from before adjustments that no snapshot has agreed with yet.

    `blocked_by` names an event that is due on it and not applied. `released` marks a series that an event left out,
    so the user's next word on it stands.
    """

    steps: list[Step]
    row_ids: list[int] = field(default_factory=list)
    parent: "Track | None" = None
    closed_on: date | None = None
    adjusted_by: str | None = None
    blocked_by: str | None = None
    released: bool = False
    unconfirmed: list[Series] = field(default_factory=list)
    mismatch: Mismatch | None = None
    basket: tuple[tuple[str, Decimal], ...] = ()
    basket_from: str | None = None
    factors: list[tuple[date, int]] = field(default_factory=list)
    series_id: str = ""

    @property
    def series(self) -> Series:
        return self.steps[-1].series

    def live_on(self, day: date) -> bool:
        return self.closed_on is None and self.series.expiry >= day

    def become(self, day: date, series: Series) -> None:
        if series != self.series:
            self.steps.append(Step(day, series, self.adjusted_by))

    def adjust(self, day: date, notice_no: str, adjustment: Adjustment) -> "Track":
        """Returns the track that the adjustment belongs to: a new one for a remainder."""
        if adjustment.effect == "remainder" and adjustment.new:
            track = Track([Step(day, adjustment.new, notice_no)], parent=self, factors=list(self.factors))
            track.adjusted_by = notice_no
            track.unconfirmed.append(adjustment.new)
            return track
        self.adjusted_by = notice_no
        self.unconfirmed.append(self.series)
        self.factors.append((day, adjustment.position_factor))
        if adjustment.deliverables:
            self.basket, self.basket_from = adjustment.deliverables, notice_no
        if adjustment.new is None:
            self.closed_on = day
        else:
            self.steps.append(Step(day, adjustment.new, notice_no))
        return self

    def holder_on(self, day: date) -> "Track":
        """The track that a position of that day was in: a remainder's comes from its parent."""
        return self.parent.holder_on(day) if self.parent and day < self.steps[0].day else self

    def on(self, day: date) -> Series:
        """At that day's close; before the first snapshot, as first seen."""
        return next((step.series for step in reversed(self.steps) if step.day <= day), self.steps[0].series)
