"""A page's ink in reading orientation: runs of glyphs, and rules."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice
from typing import NamedTuple

from parsers.document import Placement
from parsers.readers.pdf import symbols
from parsers.readers.pdf.sheet import OUT_OF_RANGE, Rect, Sheet, Style, Unreadable, turned
from parsers.readers.superscripts import raised

ASCENT, DESCENT = 0.8, 0.2
# The height of a minus sign or a fraction bar above the baseline, in ems.
AXIS = 0.28
_LAST_OF_DIGITS = re.compile(r"[0-9][0-9](?![0-9])")
_BRACKETS = {*"()[]{}", *symbols.BRACKET_ENDS}


@dataclass(slots=True, eq=False)
class Run:
    """Glyphs that touch on one baseline. `spaced` says that a space was drawn before them."""

    text: str
    x0: float
    x1: float
    base: float
    size: float
    spaced: bool = False
    page: int = 0
    stack: "Stack | None" = None

    @property
    def top(self) -> float:
        return self.stack.top if self.stack else self.base - ASCENT * self.size

    @property
    def bottom(self) -> float:
        return self.stack.bottom if self.stack else self.base + DESCENT * self.size

    @property
    def axis(self) -> float:
        return self.base - AXIS * self.size


class Stack(NamedTuple):
    """The two halves of a fraction, which as a whole is one run."""

    numerator: list[Run]
    denominator: list[Run]
    top: float
    bottom: float


class Rule(NamedTuple):
    """A straight line at `at` on one axis, from `start` to `end` on the other."""

    at: float
    start: float
    end: float


@dataclass
class Page:
    number: int
    bounds: Rect
    runs: list[Run]
    askew: list[Run]
    horizontals: list[Rule]
    verticals: list[Rule]
    dots: list[Rect]
    pictures: list[Rect]
    curve_points: int
    turn_to_display: int

    def place(self, words: Iterable[tuple[int, int, Run]]) -> list[Placement]:
        """Where each run, given with its start and end in the text, is on the page as displayed."""
        number, turn = self.number, self.turn_to_display
        left, upper, _, _ = turned(self.bounds, turn)
        placements = []
        for start, end, run in words:
            x0, top, x1, bottom = run.x0, run.base - ASCENT * run.size, run.x1, run.base + DESCENT * run.size
            if turn:
                x0, top, x1, bottom = turned((x0, top, x1, bottom), turn)
            placements.append((start, end, number, x0 - left, top - upper, x1 - left, bottom - upper))
        return placements


def read_page(sheet: Sheet, number: int) -> Page:
    """The page is turned so that most of its text runs left to right, however it is displayed."""
    if not math.isfinite(sum(map(sum, (sheet.crop, sheet.edges[0], sheet.edges[2], sheet.origins[1])))):
        raise Unreadable(OUT_OF_RANGE)
    turn = _direction(sheet)
    bounds = turned(sheet.crop, turn)
    runs, askew = _runs(sheet, turn, number)
    left, top, right, bottom = bounds
    runs = [run for run in runs if run.x1 > left and run.x0 < right and top < run.base < bottom + run.size]
    drawing = sheet.drawing
    rules = [turned(rect, turn) for rect in drawing.rules] if turn else drawing.rules
    return Page(
        number,
        bounds,
        runs,
        askew,
        horizontals=_joined([Rule((y0 + y1) / 2, x0, x1) for x0, y0, x1, y1 in rules if x1 - x0 >= y1 - y0], 0.8),
        verticals=_joined([Rule((x0 + x1) / 2, y0, y1) for x0, y0, x1, y1 in rules if x1 - x0 < y1 - y0], 3.0),
        dots=[turned(rect, turn) for rect in drawing.dots],
        pictures=[turned(rect, turn) for rect in drawing.pictures],
        curve_points=drawing.curve_points,
        turn_to_display=(sheet.rotation - turn) % 360,
    )


def _direction(sheet: Sheet) -> int:
    text = sheet.text
    samples = (index for index in range(0, len(text), len(text) // 9 + 1) if not text[index].isspace())
    angles = Counter(round(sheet.style(index).angle / 90) % 4 * 90 for index in samples)
    return angles.most_common(1)[0][0] if angles else sheet.rotation


def _joined(rules: list[Rule], reach: float) -> list[Rule]:
    """Pieces of one line, such as the borders of neighbouring cells, as one rule."""
    tracks: list[list[Rule]] = []
    for rule in sorted(rules):
        if tracks and rule.at - tracks[-1][0].at < 0.6:
            tracks[-1].append(rule)
        else:
            tracks.append([rule])
    joined = []
    for track in tracks:
        (start, end), *rest = sorted(rule[1:] for rule in track)
        for next_start, next_end in rest:
            if next_start > end + reach:
                joined.append(Rule(track[0].at, start, end))
                start = next_start
            end = max(end, next_end)
        joined.append(Rule(track[0].at, start, end))
    return joined


def _runs(sheet: Sheet, turn: int, number: int) -> tuple[list[Run], list[Run]]:
    """The runs that follow the page's direction, and those that do not, such as a watermark."""
    (lefts, tops, rights, bottoms), (xs, ys) = sheet.edges, sheet.origins
    for _ in range(turn // 90):
        lefts, tops, rights, bottoms = bottoms, [-x for x in lefts], tops, [-x for x in rights]
        xs, ys = ys, [-x for x in xs]
    text, expansions = _plain_text(sheet)
    text = _raise_superior_digits(sheet, text, lefts, rights)
    # Asking for a style is slow, and glyphs whose boxes reach equally far from their baseline share one.
    styles: dict[tuple[float, float], Style] = {}
    runs: list[Run] = []
    askew: list[Run] = []
    for first, end in _stretches(text, lefts, rights, ys):
        if (stretch := text[first:end]) == " ":  # as after each cell of a table
            continue
        into = None
        for word in stretch.split(" "):
            if word:
                if into is None:
                    base = -ys[first]
                    reach = ((tops[first] + base) // 0.01, (bottoms[first] + base) // 0.01)
                    size, angle, font = styles.get(reach) or styles.setdefault(reach, sheet.style(first))
                    into, size = runs if (angle - turn + 3) % 360 <= 6 else askew, size if size > 1 else 1.0
                    if word[0] in _BRACKETS and symbols.hangs(font):
                        base += size
                # A library's guess at a space has no width.
                spaced = text[first - 1] == " " and (into is askew or rights[first - 1] - lefts[first - 1] > 0.05)
                into.append(Run(word, lefts[first], rights[first + len(word) - 1], base, size, spaced, number))
            first += len(word) + 1
    if expansions:
        for run in runs + askew:
            run.text = run.text.translate(expansions)
    return [run for run in runs if run.text], askew


def _plain_text(sheet: Sheet) -> tuple[str, dict[int, str]]:
    """One character a glyph. A glyph that means more or fewer is a stand-in, to be expanded by the table."""
    text = sheet.text.replace("\r\n", "  ") if not sheet.unmapped else sheet.text
    unusual = sheet.unmapped.union(match.start() for match in symbols.UNUSUAL.finditer(text))
    if not unusual:
        return text, {}
    chars = list(text)
    stand_ins: dict[str, int] = {}
    for index in sorted(unusual):
        char = text[index]
        if "\ud800" <= char < "\udc00" and "\udc00" <= text[index + 1 : index + 2] < "\ue000":
            char = text[index : index + 2].encode("utf-16", "surrogatepass").decode("utf-16")
        if "\udc00" <= char < "\ue000" and "\ud800" <= text[index - 1] < "\udc00":
            plain = ""
        else:
            plain = symbols.meaning(char, sheet.style(index).font, index not in sheet.unmapped)
        chars[index] = plain if len(plain) == 1 else chr(stand_ins.setdefault(plain, 0xE000 + len(stand_ins)))
    return "".join(chars), {code: plain for plain, code in stand_ins.items()}


def _raise_superior_digits(sheet: Sheet, text: str, lefts: Sequence[float], rights: Sequence[float]) -> str:
    """A font's own superscript digit has an ordinary digit's size and baseline. Only its narrowness shows it."""
    for match in _LAST_OF_DIGITS.finditer(text):
        index = match.end() - 1
        width = rights[index] - lefts[index]
        if width < 0.75 * (rights[index - 1] - lefts[index - 1]):
            style = sheet.style(index)
            twins = (twin.start() for twin in re.finditer(text[index], text))
            wider = islice((twin for twin in twins if rights[twin] - lefts[twin] > 1.25 * width), 20)
            if any(sheet.style(twin) == style for twin in wider):
                text = text[:index] + raised(text[index]) + text[index + 1 :]
    return text


def _stretches(
    text: str, lefts: Sequence[float], rights: Sequence[float], ys: Sequence[float]
) -> Iterator[tuple[int, int]]:
    """Ranges of glyphs that follow one another on a baseline, less any glyph struck twice to look bold."""
    breaks = [
        index
        for index, left, right, y, previous in zip(count(1), lefts[1:], rights, ys[1:], ys)
        if y != previous or not -1.0 < left - right < 0.7
    ]
    start = 0
    for index in breaks:
        before = index - 1
        if (
            text[index] != " " != text[before]
            and (shift := abs(lefts[index] - lefts[before]) + abs(ys[index] - ys[before])) < 1
        ):
            if shift == 0 and (text[index] != text[before] or text[index] in "ft"):
                continue  # the letters of a ligature share its box
            if text[index] == text[before] and shift < 0.45 * (rights[index] - lefts[index]):
                yield start, index
                start = index + 1
                continue
        yield start, index
        start = index
    yield start, len(text)
