"""Where a value stands in its source, and what is wrong with a notice."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Severity = Literal["blocking", "warning"]


class Box(NamedTuple):
    """A rectangle on a PDF page, in points from the top left corner of the page as displayed."""

    page: int
    x0: float
    top: float
    x1: float
    bottom: float


@dataclass(frozen=True, slots=True)
class Evidence:
    """`text[start:end] == quote`. `field` is a path into the parsed notice, such as `terms.cum_price` or `isins.0`."""

    field: str
    quote: str
    start: int
    end: int
    page: int = 1
    boxes: tuple[Box, ...] = ()


@dataclass(frozen=True, slots=True)
class Place:
    """A passage that a finding is about. `value` is what it states, written as `review set` takes it."""

    evidence: Evidence
    value: str | None = None


@dataclass(frozen=True, slots=True)
class Finding:
    """A reason to stop an event (blocking) or to look at it (warning).

    `field` is the path of the value in doubt, where there is one: a later notice or a decision that gives that
    value settles the finding.
    """

    code: str
    severity: Severity
    message: str
    field: str | None = None
    places: tuple[Place, ...] = ()

    @property
    def blocks(self) -> bool:
        return self.severity == "blocking"
