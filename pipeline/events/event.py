"""An event: the notices about one corporate action, and what they and people's decisions say together."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from schemas.evidence import Finding
from schemas.notice import AMOUNT_TERMS, COUNT_TERMS, Notice
from schemas.review import Decision

# Questions with two answers, where "accept" would not say which.
MUST_BE_ANSWERED = frozenset({"doubtful_link", "partial_cancellation"})
_RATIO_TERMS = {*AMOUNT_TERMS, *COUNT_TERMS} - {"standard_lot_size", "adjusted_lot_size"}


@dataclass(frozen=True, eq=False)
class Filed:
    """One reading of one source. `name` is the notice's number, or the name made for a notice with none."""

    name: str
    notice: Notice
    parse_id: int = 0
    source_id: int = 0
    sha256: str = ""
    carrier: str = "text"
    part: int = 0


@dataclass(frozen=True)
class Raised:
    """A finding, with the notice that it is about and the settings (`name=value`) that would each resolve it.

    `decide_on` names the notice that the decision belongs on, where that is not the event's own.
    """

    filed: Filed
    finding: Finding
    choices: tuple[str, ...] = ()
    decide_on: str | None = None


@dataclass(frozen=True)
class Event:
    """`notices` are in order, one reading each; `copies` are their other sources. `stated` is what now holds.

    `origins` tells which notice gave each field of `stated`, and `row_origins` the notice and row number of each row.
    """

    notices: tuple[Filed, ...]
    stated: Notice
    origins: Mapping[str, Filed]
    row_origins: tuple[tuple[Filed, int], ...]
    findings: tuple[Raised, ...]
    copies: tuple[Filed, ...] = ()
    decisions: tuple[Decision, ...] = ()
    before_review: Notice = field(default_factory=Notice)

    @property
    def name(self) -> str:
        return self.notices[0].name

    @property
    def latest(self) -> Filed:
        return self.notices[-1]

    def decided(self, name: str) -> Decision | None:
        return next((decision for decision in reversed(self.decisions) if decision.name == name), None)

    def choice(self, name: str) -> str | None:
        return decision.value if (decision := self.decided(name)) else None

    def origin(self, path: str) -> Filed:
        return self.origins.get(path, self.latest)

    def vouched(self, name: str, value: str, filed: Filed) -> bool:
        """Whether a person chose this after that notice had arrived."""
        return any(
            (decision.name, decision.value) == (name, value)
            and decision.seen_source_id >= self.arrival(filed)
            and (name == "accept" or decision is self.decided(name))
            for decision in self.decisions
        )

    def accepted(self, raised: Raised) -> bool:
        code = raised.finding.code
        term = (raised.finding.field or "").removeprefix("terms.")
        # With no ratio to go by, accepting two readings of a term would guess at one, or take it for zero.
        unanswered = code == "conflicting_values" and term in _RATIO_TERMS - set(self.stated.terms)
        if code in MUST_BE_ANSWERED or (unanswered and self.stated.method == "ratio" and self.stated.ratio is None):
            return False
        ways = [("accept", code)]
        if code == "published_mismatch":
            ways += [("figures", "published"), ("figures", "computed")]
        return any(self.vouched(name, value, raised.filed) for name, value in ways)

    def arrival(self, filed: Filed) -> int:
        """A second copy of a notice is no news."""
        return min(each.source_id for each in (filed, *self.copies) if each.name == filed.name)
