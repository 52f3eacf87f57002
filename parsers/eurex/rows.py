"""Finds the rows of a result by their shape, and gives each the products and the subject of its headings."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from parsers.eurex.codes import Products
from parsers.eurex.tokens import (
    ARROW,
    EXPIRY,
    FIGURES,
    GARBLED,
    KIND,
    LINE_END,
    LOW_EXERCISE,
    PAYMENT,
    PRICE,
    PRODUCT,
    RESULT,
    SERIES,
    SIZE,
    STRIKES,
    VERSION,
    Token,
    shape,
)
from parsers.patterns import Pattern
from parsers.text import Span
from schemas.notice import Kind


def _shapes(*sources: str) -> Pattern:
    """`N` is any number, `_` a line end that may be there, and `~` the labels that may stand inside a row."""
    source = "|".join(sources).replace("N", "[nd]").replace("_", r"\n?").replace("~", "[SPKRLVEck]{0,6}")
    return Pattern(source, cased=True)


_STRIKE = "(?P<strike>N_d_>_N(?!d>)(?:_d(?!_d?_>))?)"
_PAIR = "NV>NV|N~_>_~_N(?!d>)"
_ROWS = {
    None: _shapes(_STRIKE, _PAIR, "(?<=E)NN(?!N|>)"),
    STRIKES: _shapes(_STRIKE, _PAIR, "N_d_N_d(?!>)", "nndd(?!N|>)", "(?<![nd])nn(?!N|>)"),
    SIZE: _shapes("(?P<versioned>dn>?dn)", _STRIKE, _PAIR, "N~N(?!N|>)", "N(?!N|~>|x)"),
    PRICE: _shapes(_STRIKE, _PAIR, "NN(?!N|>)", r"(?<=E\n)N\nN", "(?<=E)N(?!N|>|x)"),
    PAYMENT: _shapes("(?P<payment>N_[dV]?C_(?:[dV](?=>?N))?>?N|CN(?:[dV](?=>?N))?>?N)", _STRIKE, "NV>NV"),
}
_TRAILING = Pattern(r"[VLck]++(?=\n)", cased=True)


@dataclass(frozen=True)
class Heading:
    """What the lines above say of a row. `section` is the mark of their label."""

    section: str | None = None
    codes: tuple[Token, ...] = ()
    kind: Kind | None = None
    low_exercise: bool = False
    expiries: tuple[Token, ...] = ()


@dataclass(frozen=True)
class Printed:
    """One row. `tokens` hold its figures and all that stands with them on their line."""

    heading: Heading
    tokens: list[Token]
    versioned: bool  # its small whole numbers are versions

    @property
    def span(self) -> Span:
        return min(token.span[0] for token in self.tokens), max(token.span[1] for token in self.tokens)


@dataclass
class RowFinder:
    """Use once. A `group` is a heading such as "Options: ABC", which holds over the labels below it."""

    products: Products
    unread: list[Span] = field(default_factory=list)
    _group: Heading = field(default_factory=Heading)
    _heading: Heading = field(default_factory=Heading)
    _has_rows: bool = False

    def rows(self, tokens: list[Token]) -> Iterator[Printed]:
        marks = shape(tokens)
        start = at = 0  # `start` is the first token that no row or heading has taken
        while at < len(tokens):
            if marks[at] == LINE_END:
                self._take_heading(tokens[start:at], alone=True)
                start = at + 1
            elif marks[at] in FIGURES + GARBLED or marks.startswith(("Cn", "Cd"), at):
                section = _label(tokens[start:at]) or self._heading.section
                if match := _ROWS.get(section, _ROWS[None]).match(marks, at):
                    end = trailing.end() if (trailing := _TRAILING.match(marks, match.end())) else match.end()
                    yield self._row(tokens[start:at] + tokens[match.end() : end], tokens[start:end], match.lastgroup)
                    start, at = end, end - 1
                elif marks[at] in FIGURES + GARBLED:
                    self._take_heading(tokens[start:at], alone=False)
                    self._leave_unread(tokens[marks.index(LINE_END, at)].span)
                    start = at + 1
            elif marks[at] == ARROW and marks[start:at].endswith(EXPIRY) and marks[at + 1] == LINE_END:
                self._leave_unread(tokens[at + 1].span)
            at += 1

    def _leave_unread(self, line: Span) -> None:
        if line not in self.unread[-1:]:
            self.unread.append(line)

    def _row(self, beside: list[Token], tokens: list[Token], form: str | None) -> Printed:
        self._take_heading(beside, alone=False)
        marks = shape(tokens)
        section = STRIKES if form == "strike" else self._heading.section
        if section != self._heading.section:
            self._heading = self._under(STRIKES, self._heading if not self._has_rows else Heading())
        heading = replace(self._heading, low_exercise=self._heading.low_exercise or LOW_EXERCISE in marks)
        self._has_rows = True
        if section != PAYMENT:
            self._heading = replace(self._heading, expiries=())
        figures = sum(mark in FIGURES for mark in marks)
        return Printed(heading, [token for token in tokens if token.mark != LINE_END], figures > 2)

    def _take_heading(self, tokens: list[Token], *, alone: bool) -> None:
        label, codes, kind = _label(tokens), _marked(tokens, PRODUCT), _kind(tokens)
        if label == RESULT:
            self._group = self._heading = Heading(codes=codes)
            return
        heading = self._heading
        if alone and not label and (kind or (codes and heading.section is None)):
            fresh = not self._has_rows and not kind
            self._group = Heading(None, codes, self._group.kind if fresh else kind)
            section = None if heading.section == STRIKES and kind != "option" else heading.section
            heading = replace(self._group, section=section)
        elif label and (label != heading.section or (alone and self._has_rows)):
            heading = self._under(label, Heading() if self._has_rows else heading)
        if codes:
            heading = replace(heading, codes=codes, kind=self._kind_of(codes, heading), low_exercise=False)
        elif kind and heading.kind not in (None, kind):
            heading = replace(heading, codes=())
        if _marked(tokens, KIND):
            heading = replace(heading, kind=kind)
        if alone and _marked(tokens, LOW_EXERCISE):
            heading = replace(heading, low_exercise=True)
        self._heading = replace(heading, expiries=_marked(tokens, EXPIRY) or heading.expiries)
        self._has_rows = self._has_rows and not (alone and (label or codes or kind))
        for code in codes if label or kind else ():
            self.products.name(code.written, self._heading.kind, code.span)

    def _under(self, label: str, above: Heading) -> Heading:
        """A new label keeps the products of a heading right above it, else those of its group if they can fit."""
        for source in (above if above.section in (None, label) else Heading(), self._group):
            if label == SIZE:
                fits = True
            elif label == PRICE:
                fits = source.kind != "option"
            else:
                fits = source.kind == "option" or (source is above and source.kind is None)
            if fits and (source.codes or source.kind):
                return Heading(label, source.codes, source.kind, source.low_exercise and source is above)
        if label != SIZE and self._group.kind:
            self._group = Heading()
        return Heading(label)

    def _kind_of(self, codes: tuple[Token, ...], heading: Heading) -> Kind | None:
        """Futures often follow the options with no heading of their own, so "Options" covers only its first codes."""
        if heading.kind != "option":
            return heading.kind
        known = {code.written for code in heading.codes or self._group.codes}
        if not known and self._group.kind == "option":
            self._group = replace(self._group, codes=codes)
        return "option" if not known or known >= {code.written for code in codes} else None


def _marked(tokens: list[Token], mark: str) -> tuple[Token, ...]:
    return tuple(token for token in tokens if token.mark == mark)


def _label(tokens: list[Token]) -> str | None:
    """The first label counts, but "series" and "result" give way to any other."""
    marks = shape(tokens)
    firm = next((mark for mark in marks if mark in SIZE + PRICE + STRIKES + PAYMENT), None)
    if firm and not (RESULT in marks and marks.index(RESULT) > marks.index(firm)):
        return firm
    if SERIES in marks and VERSION not in marks and LOW_EXERCISE not in marks:
        return STRIKES
    return RESULT if RESULT in marks else None


def _kind(tokens: list[Token]) -> Kind | None:
    kinds = [kind for kind, _ in groupby(kind_named(token.written) for token in _marked(tokens, KIND))]
    return kinds[0] if len(kinds) == 1 else None


def kind_named(written: str) -> Kind:
    lower = written.lower()
    if lower.startswith(("dividend", "ssd")):
        return "dividend_future"
    return "option" if lower.startswith("option") else "future"
