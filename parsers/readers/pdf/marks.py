"""Signs that are drawn apart from their line of text: tall brackets, and minus signs and bullets made of strokes."""

import re

from parsers.document import UNMAPPED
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
        _drop_nameless_pieces(bracket, page)
        _level(bracket, page.runs, bars)


def _drop_nameless_pieces(bracket: Run, page: Page) -> None:
    """Of a bracket built from pieces, only one may carry its text. The others stand exactly over or under it."""
    for run in [run for run in page.runs if run.text == UNMAPPED]:
        if abs(run.x0 - bracket.x0) + abs(run.x1 - bracket.x1) < 0.01 and abs(run.base - bracket.base) < 6 * run.size:
            page.runs.remove(run)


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
    edge, axis, em = bracket.x1 if opening else bracket.x0, bracket.axis, min(bracket.size, 14)
    spanning = [bar for bar in bars if bar.start < bracket.x0 + 1 and bracket.x1 - 1 < bar.end]

    def beside(x0: float, x1: float) -> bool:
        return -0.35 * em < (x0 - edge if opening else edge - x1) < 0.8 * em

    def in_reach(y: float) -> bool:
        """Not on the far side of a bar that passes over or under the bracket."""
        upper, lower = sorted((y, axis))
        return lower - upper < 3 * em and not any(upper + 1 < bar.at < lower - 1 for bar in spanning)

    low, high = bracket.base - 4 * em, bracket.base + 4 * em
    near = [run for run in runs if low < run.base < high and run is not bracket]
    words = [run for run in near if beside(run.x0, run.x1) and in_reach(run.axis)]
    word = min(words, key=lambda run: abs(run.axis - axis), default=None)
    level = word.axis if word else None
    sides = [bar for bar in bars if beside(bar.start, bar.end) and bar not in spanning and in_reach(bar.at)]
    sides = [bar for bar in sides if _has_halves(near, bar)]
    # Beside a fraction, the nearest word is its numerator or denominator, but the bracket belongs to its main bar.
    for bar in sorted(sides, key=lambda rule: rule.end - rule.start):
        covers = word is None or (bar.start - 1 < word.x0 and word.x1 < bar.end + 1)
        if covers and (level is None or abs(bar.at - level) < 2.2 * em):
            level = bar.at
    if level is not None:
        bracket.size = word.size if word else em
        bracket.base = level + AXIS * bracket.size


def _has_halves(runs: list[Run], rule: Rule) -> bool:
    """Whether the words just above and just below a rule lie within its length, as those of a fraction do."""
    over = [run for run in runs if run.x1 > rule.start + 1 and run.x0 < rule.end - 1]
    halves = [[run for run in over if 0 < (run.axis - rule.at) * side < 1.7 * run.size] for side in (-1, 1)]
    nearest = [min(half, key=lambda run: abs(run.axis - rule.at)) for half in halves if half]
    underline = any(len(run.text) > 2 and 0 < rule.at - run.base < 0.14 * run.size for run in nearest)
    return (
        len(nearest) == 2 and not underline and all(r.x0 > rule.start - 1.5 and r.x1 < rule.end + 1.5 for r in nearest)
    )


def add_drawn_signs(page: Page, bars: list[Rule]) -> None:
    """Turn strokes into glyphs. A rule that is a minus sign leaves `bars`."""
    for rule in [bar for bar in bars if bar.end - bar.start < 16]:
        word = _word_beside(page.runs, rule.at, rule.start, rule.end, 1.2, True)
        if word and 0.2 < (rule.end - rule.start) / word.size < 1.2 and not _has_halves(page.runs, rule):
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
