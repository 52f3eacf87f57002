"""Glyphs and strokes from PDFium, the fast source."""

import ctypes
import io
import math
import threading
from array import array
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import lru_cache
from itertools import compress, repeat, starmap
from typing import Any, Literal

import pypdfium2
import pypdfium2.raw as raw

from parsers.readers.pdf.sheet import (
    ENCRYPTED,
    OUT_OF_RANGE,
    Drawing,
    Point,
    Rect,
    Sheet,
    Style,
    Unreadable,
    check_page_count,
)
from schemas.errors import Refused, UsageError

Matrix = tuple[float, float, float, float, float, float]
_FLIP: Matrix = (1, 0, 0, -1, 0, 0)
_LINE_END_HYPHEN = 2
_MAX_PIXELS_A_SIDE = 6000
# PDFium must not be entered by two threads at once, and the review pages are served by several.
_LOCK = threading.RLock()


def _bare(function: Any, result: Any = ctypes.c_int) -> Any:
    """The same C function without argument checks, which cost more than the call itself for one made per glyph."""
    bare = ctypes.PYFUNCTYPE(result)(ctypes.cast(function, ctypes.c_void_p).value or 0)
    bare.argtypes = None  # type: ignore[assignment]
    return bare


_glyph_box = _bare(raw.FPDFText_GetLooseCharBox, None)
_glyph_code = _bare(raw.FPDFText_GetUnicode)
_glyph_unmapped = _bare(raw.FPDFText_HasUnicodeMapError)
_glyph_origin = _bare(raw.FPDFText_GetCharOrigin, None)
_glyph_matrix = _bare(raw.FPDFText_GetMatrix)
_glyph_font = _bare(raw.FPDFText_GetFontInfo, ctypes.c_ulong)
_glyph_size = _bare(raw.FPDFText_GetFontSize, ctypes.c_double)
_object_type = _bare(raw.FPDFPageObj_GetType)
_object_bounds = _bare(raw.FPDFPageObj_GetBounds)
_segment_point = _bare(raw.FPDFPathSegment_GetPoint, None)
_segment_type = _bare(raw.FPDFPathSegment_GetType)


class _Handle(ctypes.c_void_p):
    """A subclass, so that ctypes returns it as a pointer and not as an integer."""


_page_object = _bare(raw.FPDFPage_GetObject, _Handle)
_form_object = _bare(raw.FPDFFormObj_GetObject, _Handle)
_path_segment = _bare(raw.FPDFPath_GetPathSegment, _Handle)


def sheets(data: bytes) -> Generator[Sheet, None, None]:
    """Each sheet is valid until the next is asked for."""
    with _opened(data) as document:
        check_page_count(len(document))
        for index in range(len(document)):
            with closing(document[index]) as page, closing(page.get_textpage()) as glyphs:
                yield _sheet(page, glyphs.raw)


def render(data: bytes, number: int, scale: float) -> tuple[bytes, float, float]:
    with _opened(data) as document:
        if not 1 <= number <= len(document):
            raise UsageError(f"there is no page {number}: the PDF has {len(document)}")
        page = document[number - 1]
        width, height = page.get_size()
        png = io.BytesIO()
        with closing(page.render(scale=min(scale, _MAX_PIXELS_A_SIDE / max(width, height)))) as bitmap:
            bitmap.to_pil().save(png, "PNG")
        return png.getvalue(), width, height


@contextmanager
def _opened(data: bytes) -> Iterator[Any]:
    try:
        with _LOCK, closing(pypdfium2.PdfDocument(data)) as document:
            yield document
    except pypdfium2.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise Refused(ENCRYPTED) from error
        raise Unreadable(str(error)) from error


def _sheet(page: Any, glyphs: Any) -> Sheet:
    count = max(raw.FPDFText_CountChars(glyphs), 0)
    handle = ctypes.byref(glyphs.contents)
    indexes = list(range(count))
    boxes, xs, ys = _scratch(max(count.bit_length(), 13))
    _for_each(_glyph_box, handle, indexes, boxes.slots)
    _for_each(_glyph_origin, handle, indexes, xs.slots, ys.slots)
    unmapped = set(compress(indexes, _for_each(_glyph_unmapped, handle, indexes)))
    sides = boxes.numbers[: 4 * count]
    edges = (sides[0::4].tolist(), sides[1::4], sides[2::4].tolist(), sides[3::4])
    origins = (xs.numbers[:count], ys.numbers[:count].tolist())
    drawing = Drawing()
    objects = range(raw.FPDFPage_CountObjects(page.raw))
    _draw(drawing, _for_each(_page_object, ctypes.byref(page.raw.contents), objects), _FLIP)
    left, bottom, right, top = page.get_bbox()
    crop = (left, -top, right, -bottom)
    return Sheet(_text(glyphs, count), edges, origins, unmapped, _styles(handle), drawing, crop, page.get_rotation())


def _for_each(function: Any, handle: Any, *arguments: Iterable[Any]) -> list[Any]:
    """One call an item, with no Python in between. Unlike map(), zip() reuses one tuple for the arguments."""
    return list(starmap(function, zip(repeat(handle), *arguments)))  # noqa: RUF058


class _Buffer:
    """Room for PDFium to write `width` numbers for each glyph, with a pointer to each glyph's share."""

    def __init__(self, typecode: Literal["f", "d"], width: int, glyphs: int) -> None:
        self.numbers = array(typecode, [0.0]) * (width * glyphs)
        start, step = ctypes.c_char.from_buffer(self.numbers), width * self.numbers.itemsize
        self.slots = [ctypes.byref(start, step * index) for index in range(glyphs)]


@lru_cache(maxsize=1)
def _scratch(bits: int) -> tuple[_Buffer, _Buffer, _Buffer]:
    """Kept from page to page, since making the pointers costs as much as using them."""
    return _Buffer("f", 4, 2**bits), _Buffer("d", 1, 2**bits), _Buffer("d", 1, 2**bits)


def _text(glyphs: Any, count: int) -> str:
    """The whole text at once, unless that leaves out or recodes a glyph."""
    # ctypes makes a class for each length of array, so the lengths are kept few.
    units = (ctypes.c_ushort * 2 ** (2 * count + 1).bit_length())()
    if raw.FPDFText_GetText(glyphs, 0, count, units) == count + 1:
        text = bytes(units)[: 2 * count].decode("utf-16-le", "replace")
        if len(text) == count and "\ufffe" not in text and "\ufffd" not in text:
            return text
    codes = map(_glyph_code, repeat(glyphs), range(count))
    return "".join(
        "-"
        if code == _LINE_END_HYPHEN and raw.FPDFText_IsHyphen(glyphs, index)
        else chr(code if 0 < code < 0x110000 else 0)
        for index, code in enumerate(codes)
    )


def _styles(handle: Any) -> Callable[[int], Style]:
    matrix, name = (ctypes.c_float * 6)(), ctypes.create_string_buffer(128)
    room = ctypes.c_ulong(len(name))

    def style(index: int) -> Style:
        _glyph_matrix(handle, index, matrix)
        font = name.value.decode("latin-1") if 0 < _glyph_font(handle, index, name, room, None) <= 128 else ""
        nominal = _glyph_size(handle, index)
        a, b, c, d = matrix[:4]
        if b == 0 and a * nominal > 0:
            return Style(abs(d * nominal), 0, font)
        size = abs((a * d - b * c) * nominal) / (math.hypot(a, b) or 1)
        if not math.isfinite(size):
            raise Unreadable(OUT_OF_RANGE)
        return Style(size, round(math.degrees(math.atan2(b * nominal, a * nominal))) % 360, font)

    return style


def _draw(drawing: Drawing, objects: Iterable[_Handle], matrix: Matrix) -> None:
    sides = [ctypes.c_float() for _ in range(4)]
    pointers = [ctypes.byref(side) for side in sides]
    for handle in objects:
        kind = _object_type(handle)
        if kind == raw.FPDF_PAGEOBJ_TEXT or not _object_bounds(handle, *pointers):
            continue
        rect = _moved_rect(matrix, sides[0].value, sides[1].value, sides[2].value, sides[3].value)
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            drawing.add_picture(rect)
        elif kind == raw.FPDF_PAGEOBJ_PATH and not drawing.add_simple(rect):
            _draw_path(drawing, ctypes.cast(handle, raw.FPDF_PAGEOBJECT), matrix)
        elif kind == raw.FPDF_PAGEOBJ_FORM:
            form = ctypes.cast(handle, raw.FPDF_PAGEOBJECT)
            indexes = map(ctypes.c_ulong, range(raw.FPDFFormObj_CountObjects(form)))
            _draw(drawing, _for_each(_form_object, form, indexes), _within(form, matrix))


def _draw_path(drawing: Drawing, path: Any, outer: Matrix) -> None:
    fill, stroked, x, y = ctypes.c_int(), ctypes.c_int(), ctypes.c_float(), ctypes.c_float()
    raw.FPDFPath_GetDrawMode(path, fill, stroked)
    count = raw.FPDFPath_CountSegments(path)
    if count <= 5 and not stroked.value:  # a cell's shading
        return
    a, b, c, d, e, f = _within(path, outer)
    figures: list[list[Point]] = []
    into_x, into_y = ctypes.byref(x), ctypes.byref(y)
    for segment in _for_each(_path_segment, ctypes.byref(path.contents), range(count)):
        _segment_point(segment, into_x, into_y)
        if not figures or _segment_type(segment) == raw.FPDF_SEGMENT_MOVETO:
            figures.append([])
        figures[-1].append((a * x.value + c * y.value + e, b * x.value + d * y.value + f))
    for points in figures:
        drawing.add_path(points, bool(stroked.value))


def _within(page_object: Any, outer: Matrix) -> Matrix:
    """The object's own matrix, followed by that of its container."""
    m = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(page_object, m)
    a, b, c, d, e, f = outer
    return (
        m.a * a + m.b * c,
        m.a * b + m.b * d,
        m.c * a + m.d * c,
        m.c * b + m.d * d,
        m.e * a + m.f * c + e,
        m.e * b + m.f * d + f,
    )


def _moved_rect(matrix: Matrix, left: float, bottom: float, right: float, top: float) -> Rect:
    if matrix is _FLIP:
        return left, -top, right, -bottom
    a, b, c, d, e, f = matrix
    x0, x1 = sorted((a * left + c * bottom + e, a * right + c * top + e))
    y0, y1 = sorted((b * left + d * bottom + f, b * right + d * top + f))
    return x0, y0, x1, y1
