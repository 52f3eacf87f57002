"""Pages whose content is a picture. Reading around one would lose its rows without a word."""

from parsers.readers.pdf.page import Page
from parsers.readers.pdf.sheet import Rect
from schemas.errors import Refused

# A scanned page may carry a stamp, a header or a title as text, but not more.
_FEW_CHARACTERS = 350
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
    pictures = [rect for rect in page.pictures if not _is_letterhead(page, rect)]
    characters = _over(page, page.bounds)
    if not characters:
        return page.curve_points >= _OUTLINED_TEXT_POINTS or _share(page, pictures) > 0.02
    if characters <= _FEW_CHARACTERS:
        own = [rect for rect in pictures if _rounded(rect) not in stationery]
        return page.curve_points >= 3 * _OUTLINED_TEXT_POINTS or _share(page, own) > 0.08
    # The first page of a printed web page may have a photograph; on a later page, a picture is likelier a table.
    return _share(page, [rect for rect in pictures if not _over(page, rect)]) > (0.4 if page.number == 1 else 0.2)


def _is_letterhead(page: Page, rect: Rect) -> bool:
    """A banner in the top or bottom margin. A scan that is stored in strips has others between the margins."""
    _, top, _, bottom = page.bounds
    margin = 0.18 * (bottom - top)
    return rect[3] < top + margin or rect[1] > bottom - margin


def _share(page: Page, pictures: list[Rect]) -> float:
    return sum(map(_area, pictures)) / max(_area(page.bounds), 1)


def _over(page: Page, rect: Rect) -> int:
    """The number of characters printed within a rectangle."""
    x0, top, x1, bottom = rect
    return sum(len(run.text) for run in page.runs if x0 <= run.x0 <= x1 and top <= run.base <= bottom)


def _area(rect: Rect) -> float:
    return (rect[2] - rect[0]) * (rect[3] - rect[1])


def _rounded(rect: Rect) -> tuple[int, ...]:
    return tuple(round(side) for side in rect)
