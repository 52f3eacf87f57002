"""Collects what is read from a document, each value with its place, and settles it into a Notice."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from parsers.document import Document
from parsers.grammar.sentences import Figure
from parsers.text import Span
from schemas.evidence import Evidence, Finding, Place, Severity
from schemas.money import Money
from schemas.notice import Notice
from schemas.numbers import printed

_MOST_PLACES = 50


@dataclass(frozen=True, slots=True)
class Reading:
    """One statement of a value. A `weak` one rests on a vague cue, and counts only where no firm one exists."""

    value: Any
    span: Span
    weak: bool = False


class Draft:
    """Fields are named by their path in the notice: `ratio`, `terms.cum_price`, or `isins` for a list."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._readings: dict[str, list[Reading]] = {}
        self._values: dict[str, Any] = {}
        self._lists: dict[str, dict[Any, list[Span]]] = {}
        self._rows: list[tuple[Any, Span]] = []
        self._findings: list[Finding] = []

    def state(self, path: str, value: Any, span: Span, *, weak: bool = False) -> None:
        if value is not None:
            self._values.clear()
            self._readings.setdefault(path, []).append(Reading(value, span, weak))

    def state_figure(self, path: str, figure: Figure, *, weak: bool = False) -> None:
        """States a count or an amount, and what a bracket after it repeats."""
        figure.taken = True
        for value in (figure.value, figure.again):
            if value is not None:
                stated = Money(figure.currency, value) if figure.currency else value
                self.state(path, stated, figure.span, weak=weak or figure.recalled)

    def add(self, path: str, item: Any, span: Span) -> None:
        """An item that is listed already gains one more piece of evidence."""
        self._lists.setdefault(path, {}).setdefault(item, []).append(span)

    def add_row(self, row: Any, span: Span) -> None:
        """Unlike other items, rows that look alike are all kept."""
        self._rows.append((row, span))

    def items(self, path: str) -> list[Any]:
        return [row for row, _ in self._rows] if path == "published_series" else list(self._lists.get(path, ()))

    def place_of(self, path: str, item: Any) -> Span:
        return self._lists[path][item][0]

    def readings(self, path: str) -> list[Reading]:
        """The statements that count. An amount that is also given in another currency counts in the notice's own."""
        every = self._readings.get(path, [])
        readings = [reading for reading in every if not reading.weak] or every
        if readings and isinstance(readings[0].value, Money):
            for currency in (self.value("currency"), readings[0].value.currency):
                if own := [reading for reading in readings if reading.value.amount_in(currency) is not None]:
                    return own
        return readings

    def value(self, path: str) -> Any:
        """None where the notice is silent or contradicts itself."""
        if path not in self._values:
            readings = self.readings(path)
            agreed = readings and all(_same(reading.value, readings[0].value) for reading in readings)
            self._values[path] = readings[0].value if agreed else None
        return self._values[path]

    def cite(self, path: str, span: Span) -> Evidence:
        return self.document.cite(path, *span)

    def quote(self, span: Span, longest: int = 240) -> str:
        """The passage and its place, for a message."""
        words = " ".join(self.document.text[span[0] : span[1]].replace("**", "").split())
        words = words if len(words) <= longest else f"{words[:longest]}..."
        return f'"{words}" ({self.where(span)})'

    def where(self, span: Span) -> str:
        if self.document.carrier == "text":
            return f"line {self.document.text.count(chr(10), 0, span[0]) + 1}"
        return f"page {self.cite('', span).page}"

    def flag(
        self, code: str, message: str, *spans: Span, field: str | None = None, severity: Severity = "blocking"
    ) -> None:
        places = tuple(Place(self.cite(field or code, span)) for span in spans[:_MOST_PLACES])
        finding = Finding(code, severity, message, field, places)
        if finding not in self._findings[-_MOST_PLACES:]:
            self._findings.append(finding)

    def flagged(self, field: str) -> bool:
        return any(finding.field == field for finding in self._findings)

    def flagged_code(self, code: str) -> bool:
        return any(finding.code == code for finding in self._findings)

    def contradiction(self, path: str, readings: list[Reading], subject: str | None = None) -> None:
        """Reports that one value is stated in several ways."""
        readings = readings[:_MOST_PLACES]
        first = {_written(reading.value): reading for reading in reversed(readings)}
        ways = " and as ".join(f"{value} ({self.where(reading.span)})" for value, reading in reversed(first.items()))
        subject = subject or path.removeprefix("terms.").replace("_no", " number").replace("_", " ")
        places = tuple(Place(self.cite(path, reading.span), _written(reading.value)) for reading in readings)
        self._findings.append(
            Finding("conflicting_values", "blocking", f"The notice gives the {subject} as {ways}.", path, places)
        )

    def finish(self) -> Notice:
        fields: dict[str, Any] = {}
        terms: dict[str, Any] = {}
        evidence: list[Evidence] = []
        for path, every in self._readings.items():
            value = self.value(path)
            if value is None:
                self.contradiction(path, self.readings(path))
                continue
            (terms if path.startswith("terms.") else fields)[path.removeprefix("terms.")] = value
            spans = dict.fromkeys(reading.span for reading in every if _same(reading.value, value))
            evidence += [self.cite(path, span) for span in spans]
        for path, items in self._lists.items():
            fields[path] = tuple(items)
            for index, places in enumerate(items.values()):
                evidence += [self.cite(f"{path}.{index}", span) for span in dict.fromkeys(places)]
        evidence += [self.cite(f"published_series.{index}", span) for index, (_, span) in enumerate(self._rows)]
        return replace(
            Notice(**fields),
            terms=terms,
            published_series=tuple(self.items("published_series")),
            findings=tuple(self._findings),
            text=self.document.text,
            evidence=tuple(evidence),
        )


def _same(one: Any, other: Any) -> bool:
    return one.same_value(other) if isinstance(one, Money) else bool(one == other)


def _written(value: Any) -> str:
    writers: dict[type, Callable[[Any], str]] = {Decimal: printed, date: date.isoformat}
    return writers.get(type(value), str)(value)
