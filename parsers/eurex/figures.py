"""Turns the rows that were found into published figures: strikes, sizes, futures prices and payments."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from parsers.draft import Draft
from parsers.eurex.codes import Products
from parsers.eurex.marks import distance, nearest, ways_to_read
from parsers.eurex.rows import Printed
from parsers.eurex.tokens import (
    ARROW,
    FIGURES,
    PAYMENT,
    PRICE,
    PUT_CALL,
    SIZE,
    STRIKES,
    VERSION,
    Token,
    shape,
    version_of,
)
from parsers.grammar.dates import read_expiry
from parsers.patterns import Pattern
from parsers.text import Span
from schemas.notice import Instruction, Kind, PublishedRow
from schemas.numbers import places_of

_USUAL_SIZE = Decimal(300)  # between the common sizes of 100 and 1000
_OLD_ONLY = Pattern(r"\b(?:old|current|previous|before)\b(?![^\n]*(?:new|adjusted))")
_ADJUSTED = Pattern(r"adjusted|new")
_CENTS = Decimal("0.01")

Found = tuple[PublishedRow, Span]


def old_strikes(rows: Sequence[Printed]) -> list[Decimal]:
    written = [_parts(row)[0][0] for row in rows if row.heading.section == STRIKES and row.versioned]
    return [ways[-1] for figure in written if (ways := ways_to_read(figure)) and ways[-1] > 1]


@dataclass
class FigureReader:
    """`price` is the share's, roughly. It and the ratio only settle what a figure's form or place leaves open."""

    draft: Draft
    price: Decimal | None
    strikes: Sequence[Decimal]

    def read(self, rows: Sequence[Printed]) -> tuple[list[Found], list[Span]]:
        """The rows, and the places of those that make no sense."""
        found: list[Found] = []
        unread = []
        for printed in rows:
            read = list(self._rows(printed))
            found += [(row, printed.span) for row in read]
            unread += [] if read else [printed.span]
        found = _with_lone_versions_settled(list(_joined_sizes(found)))
        if any(row.settlement_price is not None for row, _ in found):
            unread += [span for row, span in found if row.reference_price is not None and row.settlement_price is None]
        unread += [span for row, span in found if row.lot_size is not None and row.adjusted_lot_size is None]
        return found, unread

    @cached_property
    def _has_whole_strikes(self) -> bool:
        return bool(self.strikes) and all(places_of(strike) == 0 for strike in self.strikes)

    @cached_property
    def _ratio(self) -> Decimal:
        readings = self.draft.readings("ratio")
        return (readings[0].value if readings else None) or Decimal(1)

    def _rows(self, printed: Printed) -> Iterator[PublishedRow]:
        heading = printed.heading
        figures, versions = _parts(printed)
        expiries = [read_expiry(token.written) for token in heading.expiries]
        if not all(map(ways_to_read, figures)) or None in expiries:
            return
        subject = self._subject(printed, figures)
        if subject == PRICE and heading.section != PRICE and heading.kind == "option":
            heading = replace(heading, codes=(), kind=None)
        row = PublishedRow(tuple(dict.fromkeys(code.written for code in heading.codes)), heading.kind)
        if subject == PRICE:
            yield from (self._price(replace(row, expiry=expiry), figures) for expiry in expiries or [None])
            return
        if len(versions) > 2:
            return
        old, new = [*versions, None, None][:2]
        if subject == SIZE:
            if len(figures) == 2 and len(versions) == 1 and _follows_arrow(printed.tokens):
                old, new = None, old
            kind: Kind | None = "option" if heading.low_exercise or (versions and not row.codes) else None
            row = replace(
                row, kind=row.kind or kind, version=old, adjusted_version=new, low_exercise=heading.low_exercise
            )
            yield self._size(row, figures, printed)
        elif subject in (STRIKES, PAYMENT) and len(figures) == 2:
            side = next((token.written[0].upper() for token in printed.tokens if token.mark == PUT_CALL), None)
            row = replace(row, kind="option", version=old, adjusted_version=new, expiry=next(iter(expiries), None))
            row = replace(row, put_call="C" if side == "C" else "P" if side else None)
            yield self._strike(row, figures) if subject == STRIKES else self._payment(row, figures)

    def _subject(self, printed: Printed, figures: list[str]) -> str | None:
        """Headings go missing, so a row with an expiry is a price, and one that the ratio divides is a size."""
        section, dated = printed.heading.section, bool(printed.heading.expiries)
        if shape(printed.tokens) == "nV>nV" and all(map(str.isdecimal, figures)):
            section = STRIKES
        if printed.versioned or PUT_CALL in shape(printed.tokens) or (section, dated) in ((SIZE, False), (PRICE, True)):
            return section
        if len(figures) == 2:
            old, new = nearest(figures[0], _USUAL_SIZE), nearest(figures[1], _USUAL_SIZE)
            divided = distance(new * self._ratio, old) < distance(old * self._ratio, new)
            if divided and (section == SIZE or (places_of(new) == 4 and not dated)):
                return SIZE
        return PRICE if dated else None if section == PAYMENT else section

    def _strike(self, row: PublishedRow, figures: list[str]) -> PublishedRow:
        old = ways_to_read(figures[0])[-1 if self._has_whole_strikes else 0]
        return replace(row, strike=old, adjusted_strike=nearest(figures[1], old * self._ratio))

    def _payment(self, row: PublishedRow, figures: list[str]) -> PublishedRow:
        """A whole strike here is in euros or francs, unless the strike rows print that very figure."""
        strike, payment = nearest(figures[0], self.price), nearest(figures[1], None)
        if places_of(strike) == 0 and (strike not in self.strikes or strike * 100 in self.strikes):
            strike = strike.quantize(_CENTS)
        return replace(row, strike=strike, equalisation_payment=-payment if figures[1][0] == "-" else payment)

    def _price(self, row: PublishedRow, figures: list[str]) -> PublishedRow:
        # A dividend future is far below the share's price, which is a guide only to a figure close to it.
        large = ways_to_read(figures[0])[-1]
        first = large if self.price and distance(large, self.price) < 2 else nearest(figures[0], None)
        if len(figures) == 1:
            return replace(row, reference_price=first)
        if len(ways_to_read(figures[1])) == 1:
            first = nearest(figures[0], nearest(figures[1], None) / self._ratio)
        return replace(row, settlement_price=first, reference_price=nearest(figures[1], first * self._ratio))

    def _size(self, row: PublishedRow, figures: list[str], printed: Printed) -> PublishedRow:
        first = nearest(figures[0], _USUAL_SIZE)
        if len(figures) == 2:
            return replace(row, lot_size=first, adjusted_lot_size=nearest(figures[1], first / self._ratio))
        text, (start, end) = self.draft.document.text, printed.span
        line = text[max(text.rfind("\n", 0, start) + 1, start - 40) : end]
        if _OLD_ONLY.search(line) and not _ADJUSTED.search(line):
            return replace(row, lot_size=first)
        return replace(row, adjusted_lot_size=nearest(figures[0], _USUAL_SIZE / self._ratio))


def _parts(printed: Printed) -> tuple[list[str], list[int]]:
    """The row's figures and its versions, each old before new."""
    numbers = [token for token in printed.tokens if token.mark in FIGURES]
    versions = [token for token in printed.tokens if token.mark == VERSION]
    if printed.versioned:
        marks = shape(numbers)
        places = (0, 2) if printed.heading.section == SIZE else (2, 3) if marks == "nndd" else (1, 3)
        versions = [token for place, token in enumerate(numbers) if place in places]
        numbers = [token for place, token in enumerate(numbers) if place not in places]
    return [token.written for token in numbers], [version_of(token) for token in versions]


def _follows_arrow(tokens: list[Token]) -> bool:
    marks = shape(tokens)
    return 0 <= marks.find(ARROW) < marks.find(VERSION)


def _joined_sizes(found: list[Found]) -> Iterator[Found]:
    """An old size on one line and the new one on the next are one row."""
    skip = False
    for (row, span), (after, end) in zip(found, [*found[1:], (PublishedRow(), (0, 0))], strict=False):
        only_old = row.lot_size is not None and row.adjusted_lot_size is None
        if only_old and after.lot_size is None and after.adjusted_lot_size is not None:
            yield (
                replace(row, adjusted_lot_size=after.adjusted_lot_size, adjusted_version=after.version),
                (min(*span, *end), max(*span, *end)),
            )
            skip = True
        elif skip:
            skip = False
        else:
            yield row, span


def _with_lone_versions_settled(found: list[Found]) -> list[Found]:
    """In "size (version 1): 101.5" the version is the old one, unless such lines start above the lowest old version."""

    def lone(row: PublishedRow) -> bool:
        return row.adjusted_lot_size is not None and row.lot_size is None and row.adjusted_version is None

    named = [row.version for row, _ in found if lone(row) and row.version is not None]
    lowest = min((row.version for row, _ in found if row.strike and row.version is not None), default=0)
    unversioned = {row.codes for row, _ in found if lone(row) and row.version is None and not row.low_exercise}
    if not named or min(named) <= lowest:
        return found
    return [
        (
            replace(row, version=None, adjusted_version=row.version)
            if lone(row) and row.codes not in unversioned
            else row,
            span,
        )
        for row, span in found
    ]


def state_rows(draft: Draft, products: Products, printed: Sequence[Printed], found: Sequence[Found]) -> None:
    for row, span in found:
        draft.add_row(row, span)
    for span in [span for row, span in found if row.equalisation_payment is not None][:1]:
        draft.add("instructions", Instruction("equalise", "option"), span)
    options = {row.codes for row, _ in found if row.kind == "option" and (row.strike or len(row.codes) == 1)}
    for codes, kind in dict.fromkeys((each.heading.codes, each.heading.kind) for each in printed):
        shown = "option" if tuple(code.written for code in codes) in options else kind
        for code in codes:
            products.name(code.written, shown, code.span)
