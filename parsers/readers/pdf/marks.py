"""Signs that are drawn apart from their line of text: tall brackets, and minus signs and bullets made of strokes."""

import re

from parsers.readers.pdf.page import AXIS, Page, Rule, Run
from parsers.readers.pdf.symbols import BRACKET_ENDS

_OPENING = "([{"
_BRACKETS = re.compile(r"[(\[{]+|[)\]}]+")


def level_brackets(page: Page, bars: list[Rule]) -> None:
    """Put each tall bracket on the baseline of what it encloses. Its own origin may be anywhere along its height."""
    _join_pieces(page)
    loose = [run for run in page.runs if run.text[0] in "()[]{}" and _BRACKETS.fullmatch(run.text)]
    # Innermost first, so that an outer bracket finds its neighbour already in place.
    for bracket in sorted(loose, key=lambda run: -run.x0 if run.text[0] in _OPENING else run.x0):
        _level(bracket, page.runs, bars)


def _join_pieces(page: Page) -> None:
    pieces = sorted((run for run in page.runs if run.text in BRACKET_ENDS), key=lambda run: run.base)
    while pieces:
        upper = pieces.pop(0)
        upper.text = BRACKET_ENDS[upper.text]
        lower = next((run for run in pieces if abs(run.x0 - upper.x0) < 1.5), None)
        if lower and BRACKET_ENDS[lower.text] == upper.text and lower.base - upper.base < 8 * upper.size:
            upper.base = (upper.base + lower.base) / 2
            pieces.remove(lower)
            page.runs.remove(lower)


def _level(bracket: Run, runs: list[Run], bars: list[Rule]) -> None:
    opening = bracket.text[0] in _OPENING
    edge, axis, reach = bracket.x1 if opening else bracket.x0, bracket.axis, min(bracket.size, 14)

    def beside(x0: float, x1: float) -> bool:
        return -0.35 * reach < (x0 - edge if opening else edge - x1) < 0.7 * reach

    near = [run for run in runs if abs(run.base - bracket.base) < 2 * bracket.size and beside(run.x0, run.x1)]
    near = [run for run in near if run is not bracket]
    if not near or any(abs(run.base - bracket.base) < 0.1 and abs(run.size - bracket.size) < 0.5 for run in near):
        return
    word = min(near, key=lambda run: abs(run.axis - axis))
    distance, level = abs(word.axis - axis), word.axis
    for bar in bars:
        # Beside a fraction, the nearest word is its numerator or denominator, but the bracket belongs to the bar.
        if beside(bar.start, bar.end) and abs(bar.at - axis) < min(2 * distance + 1, 1.2 * reach):
            distance, level = abs(bar.at - axis) / 2, bar.at
    bracket.size, bracket.base = word.size, level + AXIS * word.size


def add_drawn_signs(page: Page, bars: list[Rule]) -> None:
    """Turn strokes into glyphs. A rule that is a minus sign leaves `bars`."""
    for rule in [bar for bar in bars if bar.end - bar.start < 16]:
        word = _word_beside(page.runs, rule.at, rule.start, rule.end, 1.2, True)
        if word and 0.2 < (rule.end - rule.start) / word.size < 1.2 and not _is_between_figures(page.runs, rule):
            page.runs.append(Run("−", rule.start, rule.end, word.base, word.size, False, page.number))
            bars.remove(rule)
    for x0, top, x1, bottom in page.dots:
        if word := _word_beside(page.runs, (top + bottom) / 2, x0, x1, 2, False):
            page.runs.append(Run("•", x0, x1, word.base, word.size, True, page.number))


def _word_beside(runs: list[Run], y: float, x0: float, x1: float, ems: float, either_side: bool) -> Run | None:
    """A word that a mark stands next to at mid-height, provided that the mark is clear of all words."""
    level = [run for run in runs if 0.1 * run.size < run.base - y < 0.55 * run.size]
    if any(run.x0 + 0.7 < x1 and run.x1 - 0.7 > x0 for run in level):
        return None
    for run in level:
        if -0.7 <= run.x0 - x1 < ems * run.size or (either_side and -0.7 <= x0 - run.x1 < ems * run.size):
            return run
    return None


def _is_between_figures(runs: list[Run], rule: Rule) -> bool:
    """Whether a short rule has a word no longer than itself just above and just below, as a fraction bar has."""
    within = [run for run in runs if run.x0 > rule.start - 1 and run.x1 < rule.end + 1]
    return all(any(0 < (run.axis - rule.at) * side < 1.3 * run.size for run in within) for side in (-1, 1))
