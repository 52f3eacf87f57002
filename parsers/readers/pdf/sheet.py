"""A page as a PDF library reports it: glyphs and strokes, before any reading."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from schemas import limits
from schemas.errors import Refused

# x0, top, x1, bottom in the page's own space, with y negated so that it grows downwards.
Rect = tuple[float, float, float, float]
Point = tuple[float, float]
# The same four sides, each for every glyph of a page. Here y grows upwards, as the libraries give it.
Edges = tuple[Sequence[float], Sequence[float], Sequence[float], Sequence[float]]

ENCRYPTED = "the PDF is encrypted: save a copy that opens without a password"
OUT_OF_RANGE = "a position on a page is out of range"
_RULE_THICKNESS = 3.2
_DOT_SIZE = 7.0


class Unreadable(Exception):
    """One library failed on the file. The other may not."""


class Style(NamedTuple):
    """A glyph's size as drawn, and its direction in degrees anticlockwise."""

    size: float
    angle: int
    font: str


@dataclass
class Drawing:
    """Everything on a page but its text."""

    rules: list[Rect] = field(default_factory=list)
    dots: list[Rect] = field(default_factory=list)
    pictures: list[Rect] = field(default_factory=list)
    curve_points: int = 0

    def add_simple(self, rect: Rect) -> bool:
        """Take a shape whose bounds say all about it, a rule or a dot. False for any other."""
        if not math.isfinite(sum(rect)):
            raise Unreadable(OUT_OF_RANGE)
        short, long = sorted((rect[2] - rect[0], rect[3] - rect[1]))
        if short > 1.5 and long < min(_DOT_SIZE, 1.2 * short):
            self.dots.append(rect)
        elif short > _RULE_THICKNESS:
            return False
        elif long > 2:
            self.rules.append(rect)
        return True

    def add_path(self, points: Sequence[Point], stroked: bool) -> None:
        xs, ys = zip(*points, strict=True)
        if len(points) > 8:
            self.curve_points += len(points)
        if self.add_simple((min(xs), min(ys), max(xs), max(ys))) or not stroked:
            return
        for (ax, ay), (bx, by) in pairwise(points):
            if abs(ax - bx) < 0.5 or abs(ay - by) < 0.5:
                self.add_simple((min(ax, bx), min(ay, by), max(ax, bx), max(ay, by)))

    def add_picture(self, rect: Rect) -> None:
        # Some producers draw a rule as a stretched image of one pixel.
        if not self.add_simple(rect):
            self.pictures.append(rect)


@dataclass
class Sheet:
    """`text` has one character for each glyph, in drawing order; `edges` and `origins` place each glyph.

    The library has no Unicode value for the glyphs in `unmapped`: their characters are the font's own codes.
    """

    text: str
    edges: Edges
    origins: tuple[Sequence[float], Sequence[float]]
    unmapped: set[int]
    style: Callable[[int], Style]
    drawing: Drawing
    crop: Rect
    rotation: int


def turned(rect: Rect, degrees: int) -> Rect:
    """The rectangle after the plane is turned clockwise by a multiple of 90 degrees."""
    for _ in range(degrees // 90 % 4):
        rect = (-rect[3], rect[0], -rect[1], rect[2])
    return rect


def check_page_count(count: int) -> None:
    if count > limits.PAGES:
        raise Refused(f"the PDF has {count} pages; the limit is {limits.PAGES}")
    if count == 0:
        raise Unreadable("it has no pages")
