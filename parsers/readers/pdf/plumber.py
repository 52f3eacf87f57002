"""Glyphs and strokes from pdfplumber: the fallback, and a second reader that shares no PDF code with the first."""

import io
import logging
import math
import re
from collections.abc import Generator, Iterable, Iterator
from typing import Any

import pdfplumber
from pdfminer.layout import LTChar, LTContainer, LTCurve, LTImage
from pdfminer.pdfdocument import PDFEncryptionError

from parsers.readers.pdf.sheet import (
    ENCRYPTED,
    Drawing,
    Point,
    Rect,
    Sheet,
    Style,
    Unreadable,
    check_page_count,
    turned,
)
from schemas.errors import Refused

_UNMAPPED_CODE = re.compile(r"\(cid:(\d{1,5})\)")

# Without a handler, the libraries' remarks on each oddity of a file would reach the user's terminal.
for _library in ("pdfminer", "pdfplumber"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


def sheets(data: bytes) -> Generator[Sheet, None, None]:
    try:
        with pdfplumber.open(io.BytesIO(data)) as document:
            check_page_count(len(document.pages))
            for page in document.pages:
                yield _sheet(page)
                page.close()
    except Refused:
        raise
    except Exception as error:  # a damaged file can raise anything in pdfminer
        if any(isinstance(cause, PDFEncryptionError) for cause in (error, *error.args)):
            raise Refused(ENCRYPTED) from error
        raise Unreadable(str(error) or type(error).__name__) from error


def _sheet(page: Any) -> Sheet:
    """pdfminer has already turned the page as it is displayed."""
    text: list[str] = []
    places: list[tuple[float, ...]] = []
    styles: list[Style] = []
    unmapped: set[int] = set()
    drawing = Drawing()
    for item in _leaves(page.layout):
        if isinstance(item, LTChar):
            letters = item.get_text() or "\0"
            place = (item.x0, item.y1, item.x1, item.y0, *_origin(item))
            if places and place == places[-1] and letters == text[-1]:
                continue  # struck twice; later it could not be told from the ligature "ff"
            if code := _UNMAPPED_CODE.fullmatch(letters):
                unmapped.add(len(text))
                letters = chr(int(code[1]))
            text.extend(letters)
            places.extend([place] * len(letters))
            styles.extend([_style(item)] * len(letters))
        elif isinstance(item, LTImage):
            drawing.add_picture((item.x0, -item.y1, item.x1, -item.y0))
        elif isinstance(item, LTCurve) and item.pts:
            points = [(x, -y) for x, y in item.pts]
            closed = bool(item.original_path) and item.original_path[-1][0] == "h"  # type: ignore[index]
            drawing.add_path(points + points[:1] if closed else points, item.stroke)
    x0, top, x1, bottom, xs, ys = ([place[side] for place in places] for side in range(6))
    crop = _crop(page.page_obj)
    return Sheet("".join(text), (x0, top, x1, bottom), (xs, ys), unmapped, styles.__getitem__, drawing, crop, 0)


def _leaves(items: Iterable[Any]) -> Iterator[Any]:
    for item in items:
        if isinstance(item, LTContainer):
            yield from _leaves(item)
        else:
            yield item


def _origin(glyph: LTChar) -> Point:
    """The matrix leaves out a text rise. It shows in a box that lies wholly above the origin."""
    _, b, _, d, x, y = glyph.matrix
    if b == 0 and d > 0 and glyph.y0 > y + 0.01:
        return x, glyph.y0 + 0.2 * glyph.height
    return x, y


def _style(glyph: LTChar) -> Style:
    a, b, *_ = glyph.matrix
    angle = round(math.degrees(math.atan2(b, a))) % 360
    size = glyph.width if angle in (90, 270) else glyph.height
    return Style(size, angle, str(glyph.fontname))


def _crop(page: Any) -> Rect:
    """The visible area, measured as pdfminer measures: from the lower left corner of the turned media box."""
    media, crop = (turned(_rect(box), page.rotate) for box in (page.mediabox, page.cropbox))
    x0, top, x1, bottom = *map(max, media[:2], crop[:2]), *map(min, media[2:], crop[2:])
    return x0 - media[0], top - media[3], x1 - media[0], bottom - media[3]


def _rect(box: Any) -> Rect:
    (x0, x1), (y0, y1) = sorted(box[0::2]), sorted(box[1::2])
    return x0, -y1, x1, -y0
