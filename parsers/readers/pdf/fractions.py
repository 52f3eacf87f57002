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
_OPERATORS = frozenset("=+-−–×x*·/÷()[]{}")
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
        if not (denominator := _half(near, bar, 1)) or not (numerator := _half(near, bar, -1)):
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
    halves = numerator + denominator
    size = max(run.size for run in halves)
    if _has_columns(numerator, size) or _has_columns(denominator, size):
        return None
    top, bottom = min(run.top for run in halves), max(run.bottom for run in halves)
    outer = _outer_bar(bar, bars, top - size, bottom + size)
    beside = [run for run in others if -1.5 < _distance(run, bar) < 4 * size and top < run.axis < bottom]
    beside = [run for run in beside if outer is None or _distance(run, outer) < 0]
    beside.sort(key=lambda run: abs(run.axis - bar.at))
    # The formula's own line may be level with the bar, with an underlined numerator or with the middle of the stack.
    sign = next((run for run in beside if run.text.endswith("=") and run.x0 < bar.start), None)
    if sign and (abs(sign.axis - bar.at) < 0.45 * sign.size or _is_level(sign, numerator)):
        return None if _is_level(sign, numerator) and _continues(denominator, beside, bar, bars) else sign.base
    sign = sign or next((run for run in beside if run.text in _OPERATORS and _distance(run, bar) < 1.5 * size), None)
    if sign and not _is_level(sign, numerator) and _fits(bar, numerator, denominator, size, 3):
        rest = [run for run in beside if not _is_level(run, [sign])]
        stacked = any(run.stack for run in halves)
        if (stacked or not _is_level(sign, denominator)) and not _continues(halves, rest, bar, bars):
            return sign.base
    if not _fits(bar, numerator, denominator, size, 1.2) or _continues(halves, beside, bar, bars):
        return None
    for run in beside:
        if abs(run.axis - bar.at) < 0.3 * run.size and _distance(run, bar) < 1.5 * size and not _is_level(run, halves):
            return run.base
    return bar.at + AXIS * size if _stands_alone(bar, numerator, denominator, outer is not None) else None


def _outer_bar(bar: Rule, bars: list[Rule], top: float, bottom: float) -> Rule | None:
    """The bar of the fraction that this one would be part of."""
    longer = [
        other for other in bars if other.end - other.start > bar.end - bar.start + 0.5 and top < other.at < bottom
    ]
    return next((other for other in longer if other.start < bar.start + 0.5 and bar.end - 0.5 < other.end), None)


def _stands_alone(bar: Rule, numerator: list[Run], denominator: list[Run], nested: bool) -> bool:
    """Whether two centred rows with nothing beside them are a fraction, and not a title over a rule."""
    underline = any(bar.at - run.base < 0.2 * run.size for run in numerator[:1])
    if nested:
        ends = (numerator[-1], denominator[-1])
        return not underline or all(run.stack or any(map(str.isdigit, run.text)) for run in ends)
    arithmetic = any(run.stack for run in numerator + denominator) or any(
        _ARITHMETIC.search(text_of(half)) for half in (numerator, denominator)
    )
    return arithmetic and not underline


def _is_level(run: Run, half: list[Run]) -> bool:
    return any(abs(run.base - other.base) < 0.15 * run.size for other in half)


def _distance(run: Run, bar: Rule) -> float:
    return max(run.x0 - bar.end, bar.start - run.x1)


def _has_columns(half: list[Run], size: float) -> bool:
    ordered = sorted(half, key=lambda run: run.x0)
    return any(right.x0 - left.x1 > 1.6 * size for left, right in pairwise(ordered))


def _continues(half: list[Run], beside: list[Run], bar: Rule, bars: list[Rule]) -> bool:
    """Whether the row goes on past the end of the bar, as a line of prose does, and not into another fraction."""
    return any(
        _is_level(run, half)
        and _distance(run, bar) < run.size
        and not any(
            abs(other.at - bar.at) < 1 and other.start - 1 < run.x0 and run.x1 < other.end + 1 for other in bars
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
