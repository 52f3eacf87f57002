"""Glyphs and strokes from PDFium, the fast source."""

import ctypes
import io
import math
import threading
from array import array
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from itertools import compress, repeat
from typing import Any

import pypdfium2
import pypdfium2.raw as raw

from parsers.readers.pdf.sheet import ENCRYPTED, Drawing, Point, Rect, Sheet, Style, Unreadable, check_page_count
from schemas.errors import Refused, UsageError

Matrix = tuple[float, float, float, float, float, float]
_FLIP: Matrix = (1, 0, 0, -1, 0, 0)
_LINE_END_HYPHEN = "\x02"
_MAX_PIXELS_A_SIDE = 6000
# PDFium must not be entered by two threads at once, and the review pages are served by several.
_LOCK = threading.RLock()


def _bare(function: Any, result: Any = ctypes.c_int) -> Any:
    """The same C function without argument checks, which cost more than the call itself for one made per glyph."""
    bare = ctypes.PYFUNCTYPE(result)(ctypes.cast(function, ctypes.c_void_p).value or 0)
    bare.argtypes = None  # type: ignore[assignment]
    return bare


_glyph_box = _bare(raw.FPDFText_GetLooseCharBox)
_glyph_code = _bare(raw.FPDFText_GetUnicode)
_glyph_unmapped = _bare(raw.FPDFText_HasUnicodeMapError)
_object_type = _bare(raw.FPDFPageObj_GetType)
_object_bounds = _bare(raw.FPDFPageObj_GetBounds)


class _Handle(ctypes.c_void_p):
    """A subclass, so that ctypes returns it as a pointer and not as an integer."""


_page_object = _bare(raw.FPDFPage_GetObject, _Handle)
_form_object = _bare(raw.FPDFFormObj_GetObject, _Handle)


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
    indexes = range(count)
    boxes = array("f", bytes(16 * count))
    if count:
        slots = map(ctypes.byref, repeat(ctypes.c_char.from_buffer(boxes)), range(0, 16 * count, 16))
        list(map(_glyph_box, repeat(handle), indexes, slots))
    codes = array("I", map(_glyph_code, repeat(handle), indexes))
    text = "".join(map(chr, codes)) if max(codes, default=0) < 0x110000 else "\0" * count
    unmapped = set(compress(indexes, map(_glyph_unmapped, repeat(handle), indexes)))
    if _LINE_END_HYPHEN in text:
        text = "".join(
            "-" if char == _LINE_END_HYPHEN and raw.FPDFText_IsHyphen(glyphs, index) else char
            for index, char in enumerate(text)
        )
    sides = boxes.tolist()
    edges = (sides[0::4], [-y for y in sides[1::4]], sides[2::4], [-y for y in sides[3::4]])
    drawing = Drawing()
    _draw(drawing, map(_page_object, repeat(page.raw), range(raw.FPDFPage_CountObjects(page.raw))), _FLIP)
    left, bottom, right, top = page.get_bbox()
    return Sheet(text, edges, unmapped, _styles(glyphs), drawing, (left, -top, right, -bottom), page.get_rotation())


def _styles(glyphs: Any) -> Callable[[int], Style]:
    x, y, matrix, name = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX(), ctypes.create_string_buffer(128)

    def style(index: int) -> Style:
        raw.FPDFText_GetCharOrigin(glyphs, index, x, y)
        raw.FPDFText_GetMatrix(glyphs, index, matrix)
        name.value = b""
        raw.FPDFText_GetFontInfo(glyphs, index, name, len(name), None)
        nominal = raw.FPDFText_GetFontSize(glyphs, index)
        a, b = matrix.a * nominal, matrix.b * nominal
        size = abs((a * matrix.d - b * matrix.c) * nominal) / (math.hypot(a, b) or 1)
        return Style(x.value, -y.value, size, round(math.degrees(math.atan2(b, a))) % 360, name.value.decode("latin-1"))

    return style


def _draw(drawing: Drawing, objects: Iterator[_Handle], matrix: Matrix) -> None:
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
            _draw(drawing, map(_form_object, repeat(form), indexes), _within(form, matrix))


def _draw_path(drawing: Drawing, path: Any, outer: Matrix) -> None:
    fill, stroked, x, y = ctypes.c_int(), ctypes.c_int(), ctypes.c_float(), ctypes.c_float()
    raw.FPDFPath_GetDrawMode(path, fill, stroked)
    count = raw.FPDFPath_CountSegments(path)
    if count <= 5 and not stroked.value:  # a cell's shading
        return
    a, b, c, d, e, f = _within(path, outer)
    figures: list[list[Point]] = []
    for index in range(count):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not figures or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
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
