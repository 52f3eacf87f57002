"""Model-written final notices as PDFs: a page of prose with a stacked formula, and up to three of ruled tables."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import product
from pathlib import Path
from unittest.mock import patch

from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from benchmarks.market import CUM_DATE, EFFECTIVE, Company, rounded

registerFont(TTFont("Body", "Vera.ttf"))
registerFont(TTFont("Bold", "VeraBd.ttf"))

_LEFT, _TEXT, _RIGHT, _TOP, _SIZE, _LEADING = 60, 170, 540, 780, 9, 13
_ROWS_PER_PAGE = 32
_COLUMNS = {
    "Contract": 60,
    "Expiry": 60,
    "Exercise price": 85,
    "Adjusted exercise price": 125,
    "Lot size": 55,
    "Adjusted lot size": 95,
}


def notice_no(company: Company) -> str:
    return f"CA/2025/{company.number + 1:05}/A"


def write_notice(folder: Path, number: int, *, tonight: bool = False) -> Path:
    """Of 1 + number % 4 pages. It takes effect on EFFECTIVE if `tonight`, else on some day of the past."""
    company = Company(number)
    cum_date, effective = (CUM_DATE, EFFECTIVE) if tonight else company.past_dates()
    path = folder / f"{number:05}.pdf"
    pages = _Pages(path, notice_no(company))
    ratio = _front_page(pages, company, cum_date, effective, attached=number % 4 > 0)
    months = [f"{effective + timedelta(days=days):%b %Y}" for days in (18, 109)]
    lot = str(rounded(100 / ratio, 0))
    rows = [
        (company.code, month, f"{strike:.2f}", str(rounded(strike * ratio, 2)), "100", lot)
        for month, strike in product(months, company.strikes)
    ]
    for start in range(0, number % 4 * _ROWS_PER_PAGE, _ROWS_PER_PAGE):
        pages.turn()
        if not start:
            pages.title(f"Attachment to Notice No. {notice_no(company)}", 11)
        pages.table(rows[start : start + _ROWS_PER_PAGE])
    pages.save()
    return path


def _front_page(pages: "_Pages", company: Company, cum_date: date, effective: date, *, attached: bool) -> Decimal:
    is_rights = company.number % 3 == 0
    pages.title("CORPORATE ACTION NOTICE", 15)
    pages.title("Amsterdam Market", 10)
    pages.title(f"Notice No. {notice_no(company)}", 10)
    pages.field("Issue Date:", _day(cum_date))
    pages.field("Effective Date:", _day(effective))
    pages.field("Contracts:", f"Individual Equity Options   {company.code}")
    pages.field("Company:", company.name)
    pages.field("Corporate action:", f"{'Rights issue' if is_rights else 'Special dividend'} - Final Notice")
    pages.field("Reference:", f"Company statement of {_day(cum_date - timedelta(days=30))}")
    pages.field("ISIN:", company.isin)
    ratio = (_rights if is_rights else _dividend)(pages, company, cum_date)
    pages.prose(f"• Ratio: {ratio}")
    pages.title("Options:", _SIZE)
    pages.prose("• Lot Size: Lots are divided by the ratio, and rounded to the nearest whole share.")
    pages.prose(f"• Exercise Prices: Each is multiplied by the ratio{'; see the Attachment' if attached else ''}.")
    pages.prose(
        "Members are asked to bring this notice to the attention of their clients and of their own operations staff. "
        "It is issued for information, and is no advice to buy or sell any security. The exchange has taken care in "
        "preparing it, but relies on what the company has made public, and accepts no liability for errors there."
    )
    pages.prose("For further information, please contact the corporate actions desk.")
    return ratio


def _dividend(pages: "_Pages", company: Company, cum_date: date) -> Decimal:
    special, ordinary = Decimal(150 + company.number % 200) / 100, Decimal(40 + company.number % 50) / 100
    pages.field(
        "Details:",
        f"Having sold a division for EUR {200 + company.number % 700} million, {company.name} is to pay a special "
        f"dividend of EUR {special:.2f} per share, next to an ordinary dividend of EUR {ordinary:.2f} per share. "
        f"Both are payable on {_day(cum_date + timedelta(days=9))}.",
    )
    _method(pages, company, cum_date)
    net = f"Cum Event Price - EUR {ordinary:.2f}"
    pages.fraction("Ratio", f"{net} - EUR {special:.2f}", net)
    return rounded((company.price - ordinary - special) / (company.price - ordinary), 8)


def _rights(pages: "_Pages", company: Company, cum_date: date) -> Decimal:
    held, subscription = 3 + company.number % 7, Decimal(1200 + company.number % 900) / 100
    pages.field(
        "Details:",
        f"To pay for a new plant, {company.name} is raising EUR {200 + company.number % 700} million. Shareholders "
        f"may subscribe for 1 new share for every {held} shares held, at a subscription price of EUR "
        f"{subscription:.2f} per share. The rights trade until {_day(cum_date + timedelta(days=14))}.",
    )
    _method(pages, company, cum_date)
    pages.fraction("Value of the entitlement", f"Cum Event Price - EUR {subscription:.2f}", f"{held} + 1")
    pages.fraction("Ratio", "Cum Event Price - Value of the entitlement", "Cum Event Price")
    return rounded(1 - (company.price - subscription) / (held + 1) / company.price, 8)


def _method(pages: "_Pages", company: Company, cum_date: date) -> None:
    pages.field("Adjustments:", f"These take place after the close of business on {_day(cum_date)}.")
    pages.prose("• Ratio Method.")
    pages.prose(f"• Cum Event Price: EUR {company.price:.2f}")


def _day(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


class _Pages:
    def __init__(self, path: Path, footer: str) -> None:
        self.canvas = Canvas(str(path), pagesize=A4, invariant=True)
        self.footer, self.y = footer, _TOP

    def title(self, text: str, size: int) -> None:
        self.canvas.setFont("Bold", size)
        self.canvas.drawString(_LEFT, self.y, text)
        self.y -= size + _LEADING

    def field(self, label: str, text: str) -> None:
        self.canvas.setFont("Bold", _SIZE)
        self.canvas.drawString(_LEFT, self.y, label)
        self.prose(text, _TEXT)

    def prose(self, text: str, left: int = _LEFT) -> None:
        self.canvas.setFont("Body", _SIZE)
        for line in simpleSplit(text, "Body", _SIZE, _RIGHT - left):
            self.canvas.drawString(left, self.y, line)
            self.y -= _LEADING
        self.y -= 6

    def fraction(self, name: str, above: str, below: str) -> None:
        self.y -= 8
        start, width = _TEXT + 60, stringWidth(above, "Body", _SIZE) + 6
        self.canvas.drawRightString(start - 4, self.y, f"{name} =")
        self.canvas.line(start, self.y + 3, start + width, self.y + 3)
        self.canvas.drawCentredString(start + width / 2, self.y + 7, above)
        self.canvas.drawCentredString(start + width / 2, self.y - 8, below)
        self.y -= 30

    def table(self, rows: Sequence[tuple[str, ...]]) -> None:
        edges = [_LEFT + sum(list(_COLUMNS.values())[:index]) for index in range(len(_COLUMNS) + 1)]
        self.canvas.grid(edges, [self.y + 13 - 19 * index for index in range(len(rows) + 2)])
        for index, cells in enumerate([tuple(_COLUMNS), *rows]):
            self.canvas.setFont("Body" if index else "Bold", _SIZE - 1)
            for edge, cell in zip(edges, cells, strict=False):
                self.canvas.drawString(edge + 5, self.y, cell)
            self.y -= 19

    def turn(self) -> None:
        self.canvas.setFont("Body", 7)
        self.canvas.drawString(_LEFT, 40, self.footer)
        self.canvas.drawRightString(_RIGHT, 40, f"Page {self.canvas.getPageNumber()}")
        self.canvas.showPage()
        self.y = _TOP

    def save(self) -> None:
        self.turn()
        with patch.object(rl_config, "useA85", 0):  # binary streams, as word processors write them
            self.canvas.save()
