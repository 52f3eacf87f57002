"""Pages whose content is a picture. Reading around one would lose its rows without a word."""

from parsers.readers.pdf.page import Page
from parsers.readers.pdf.sheet import Rect
from schemas.errors import Refused

# A scanned page may carry a stamp, a header or a title as text, but not more.
_FEW_CHARACTERS = 350
_LARGE_PICTURE = 0.08
_OUTLINED_TEXT_POINTS = 3000


def refuse_scans(pages: list[Page]) -> None:
    # A picture that has a page of text over it is stationery, also on a page that is nearly empty.
    stationery = {_rounded(rect) for page in pages for rect in page.pictures if _over(page, rect) > _FEW_CHARACTERS}
    scans = [page.number for page in pages if _is_scan(page, stationery)]
    if len(scans) == len(pages):
        raise Refused("the PDF is a scan with no text: get the exchange's own PDF")
    if scans:
        which = f"page {scans[0]} is" if len(scans) == 1 else f"pages {', '.join(map(str, scans))} are"
        raise Refused(f"{which} a scan with no text, so part of the notice would be lost: get the exchange's own PDF")
    if not any(page.runs or page.askew for page in pages):
        raise Refused("the PDF has no text")


def _is_scan(page: Page, stationery: set[tuple[int, ...]]) -> bool:
    if not page.pictures and page.curve_points < _OUTLINED_TEXT_POINTS:
        return False
    characters = _over(page, page.bounds)
    if characters > _FEW_CHARACTERS:
        bare = sum(_area(rect) for rect in page.pictures if not _over(page, rect))
        return bare > 0.4 * _area(page.bounds)
    pictures = [rect for rect in page.pictures if not characters or _rounded(rect) not in stationery]
    if not characters:
        return page.curve_points >= _OUTLINED_TEXT_POINTS or sum(map(_area, pictures)) > 0.02 * _area(page.bounds)
    return page.curve_points >= 3 * _OUTLINED_TEXT_POINTS or sum(map(_area, pictures)) > _LARGE_PICTURE * _area(
        page.bounds
    )


def _over(page: Page, rect: Rect) -> int:
    """The number of characters printed within a rectangle."""
    x0, top, x1, bottom = rect
    return sum(len(run.text) for run in page.runs if x0 <= run.x0 <= x1 and top <= run.base <= bottom)


def _area(rect: Rect) -> float:
    return (rect[2] - rect[0]) * (rect[3] - rect[1])


def _rounded(rect: Rect) -> tuple[int, ...]:
    return tuple(round(side) for side in rect)
