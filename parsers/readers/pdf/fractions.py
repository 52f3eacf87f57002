"""Stacked fractions, found by their bars and told apart from underlines and the rules of tables."""

import re
from collections.abc import Iterator
from itertools import pairwise

from parsers.readers.pdf.lines import join_words, text_of
from parsers.readers.pdf.page import AXIS, Page, Rule, Run, Stack
from schemas import limits
from schemas.errors import Refused

_TYPED_BAR = re.compile(r"[-_—–−─]{4,}")
# In points: how far from its bar the baseline of a half may be, when that half is itself a stack.
_REACH = 60
_OPERATORS = "=+-−–×x*·/÷()[]{}"
_ARITHMETIC = re.compile(r"[+−–×*÷]|\s[-x]\s|-\s|\s-|[a-z)]-[A-Z\d€£$(]")


def possible_bars(page: Page) -> list[Rule]:
    """The horizontal rules that meet no vertical one."""
    return [
        rule
        for rule in page.horizontals
        if not any(
            wall.start - 2.5 < rule.at < wall.end + 2.5 and rule.start - 2.5 < wall.at < rule.end + 2.5
            for wall in page.verticals
        )
    ]


def stack_fractions(page: Page, bars: list[Rule]) -> None:
    """Replace each fraction's runs by one, on the line of its formula. Inner fractions, being shorter, come first."""
    typed = dict(_typed_bars(page.runs))
    for bar in sorted([*bars, *typed], key=lambda rule: rule.end - rule.start):
        low, high, typing = bar.at - _REACH, bar.at + _REACH, typed.get(bar)
        near = [run for run in page.runs if low < run.base < high and run is not typing]
        numerator, denominator = _half(near, bar, -1), _half(near, bar, 1)
        if not numerator or not denominator:
            continue
        used = {*numerator, *denominator}
        base = _formula_baseline(bar, numerator, denominator, [run for run in near if run not in used], bars)
        if base is not None:
            page.runs = [run for run in page.runs if run not in used and run is not typing]
            page.runs.append(_fraction(bar, numerator, denominator, base))
            if bar not in typed:
                page.horizontals.remove(bar)


def _typed_bars(runs: list[Run]) -> Iterator[tuple[Rule, Run]]:
    for run in runs:
        if run.text[0] in "-_—–−─" and _TYPED_BAR.fullmatch(run.text):
            yield Rule(run.base if run.text[0] == "_" else run.axis, run.x0, run.x1), run


def _half(runs: list[Run], bar: Rule, side: int) -> list[Run]:
    """The nearest row above (-1) or below (1) the bar, if it lies within the bar's length."""
    over = [run for run in runs if run.x1 > bar.start + 1 and run.x0 < bar.end - 1 and (run.axis - bar.at) * side > 0]
    over = [
        run for run in over if bar.start < (run.x0 + run.x1) / 2 < bar.end or abs(run.axis - bar.at) > 0.3 * run.size
    ]
    if not over:
        return []

    def clearance(run: Run) -> float:
        return run.top - bar.at if side > 0 else bar.at - run.bottom

    nearest = min(over, key=clearance)
    if clearance(nearest) > 1.1 * nearest.size:
        return []
    slack = 0.4 * nearest.size
    row = []
    for run in over:
        offset = abs(run.axis - nearest.axis) / max(run.size, nearest.size)
        within = run.x0 > bar.start - slack and run.x1 < bar.end + slack
        if offset < 0.3 and not within:
            return []
        if offset < 0.65 and within:  # far enough to take in subscripts
            row.append(run)
    return row


def _formula_baseline(
    bar: Rule, numerator: list[Run], denominator: list[Run], others: list[Run], bars: list[Rule]
) -> float | None:
    """The baseline on which the fraction stands, or None if the rule is not a fraction bar."""
    size = max(run.size for run in numerator + denominator)
    if _has_columns(numerator, size) or _has_columns(denominator, size):
        return None
    beside = [run for run in others if -1.5 < _distance(run, bar) < 4 * size]
    on_axis = [run for run in beside if abs(run.axis - bar.at) < 0.3 * run.size]
    after_equals = [run for run in beside if run.text.endswith("=") and run.x0 < bar.start]
    if equals := next((run for run in after_equals if abs(run.axis - bar.at) < 0.45 * run.size), None):
        if _is_level(equals, numerator) and _continues(denominator, beside, bar):
            return None
        return equals.base
    if _continues(denominator, beside, bar, bars):
        return None
    # Typed by hand: "Ratio =" and an underlined numerator on one line, the denominator on the next.
    if equals := next((run for run in after_equals if _is_level(run, numerator)), None):
        return equals.base
    operator = next((run for run in on_axis if run.text[0] in _OPERATORS or run.text[-1] in _OPERATORS), None)
    if not _fits(bar, numerator, denominator, size, 3 if operator else 1.2) or _continues(numerator, beside, bar, bars):
        return None
    close = operator or next((run for run in on_axis if _distance(run, bar) < 1.5 * size), None)
    if close and not _is_level(close, numerator):
        return close.base
    underline = bar.at - max(run.base for run in numerator) < 0.2 * size
    nested = any(
        other.start < bar.start + 0.5 and bar.end - 0.5 < other.end and 0 < abs(other.at - bar.at) < 1.9 * size
        for other in bars
        if other.end - other.start > bar.end - bar.start + 0.5
    )
    figures = all(run.stack or any(map(str.isdigit, run.text)) for run in (numerator[-1], denominator[-1]))
    arithmetic = any(run.stack for run in numerator + denominator) or any(
        _ARITHMETIC.search(text_of(half)) for half in (numerator, denominator)
    )
    if (nested and (figures or not underline)) or (arithmetic and not underline):
        return bar.at + AXIS * size
    return None


def _is_level(run: Run, half: list[Run]) -> bool:
    return any(abs(run.base - other.base) < 0.15 * run.size for other in half)


def _distance(run: Run, bar: Rule) -> float:
    return max(run.x0 - bar.end, bar.start - run.x1)


def _has_columns(half: list[Run], size: float) -> bool:
    ordered = sorted(half, key=lambda run: run.x0)
    return any(right.x0 - left.x1 > 1.6 * size for left, right in pairwise(ordered))


def _continues(half: list[Run], beside: list[Run], bar: Rule, bars: list[Rule] | None = None) -> bool:
    """Whether the row goes on past the end of the bar, as a line of prose does, and not into another fraction."""
    return any(
        _is_level(run, half)
        and _distance(run, bar) < run.size
        and not any(
            abs(other.at - bar.at) < 1 and other.start - 1 < run.x0 and run.x1 < other.end + 1 for other in bars or []
        )
        for run in beside
    )


def _fits(bar: Rule, numerator: list[Run], denominator: list[Run], size: float, slack: float) -> bool:
    """A typeset bar is as long as the longer half, and both halves are centred on it."""
    margins = [
        (min(run.x0 for run in half) - bar.start, bar.end - max(run.x1 for run in half))
        for half in (numerator, denominator)
    ]
    longest = min(left + right for left, right in margins)
    centred = all(abs(left - right) < 0.8 * size for left, right in margins)
    return centred and longest < slack * size + 0.1 * (bar.end - bar.start)


def _fraction(bar: Rule, numerator: list[Run], denominator: list[Run], base: float) -> Run:
    runs = numerator + denominator
    stack = Stack(
        join_words(numerator), join_words(denominator), min(run.top for run in runs), max(run.bottom for run in runs)
    )
    if _depth(stack) > limits.FORMULA_DEPTH:
        raise Refused(f"page {runs[0].page} has fractions nested more than {limits.FORMULA_DEPTH} deep")
    text = f"(({text_of(stack.numerator)}) / ({text_of(stack.denominator)}))"
    return Run(text, bar.start, bar.end, base, max(run.size for run in runs), True, runs[0].page, stack)


def _depth(stack: Stack) -> int:
    return 1 + max((_depth(run.stack) for run in stack.numerator + stack.denominator if run.stack), default=0)
