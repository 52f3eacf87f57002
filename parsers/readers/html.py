"""A saved web page as plain text."""

import re
from itertools import count

from lxml import etree

from parsers.document import Document
from parsers.readers.decode import decode_text
from parsers.readers.superscripts import raised
from parsers.readers.web_formulas import formula_text, styled_fraction
from parsers.readers.website import Element, strip_website
from schemas import limits
from schemas.errors import Refused

_CHARSET = re.compile(rb"""<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_PARAGRAPHS = {"p", "h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "dl", "blockquote", "hr", "figure", "caption"}
_LINES = {"div", "section", "article", "main", "header", "footer", "aside", "address", "center", "form", "tr", "dd"}
_WHITESPACE = re.compile(r"[ \t\n\f\r]+")
_WIDEST_SPAN = 200
# While the text is put together, private marks stand for a wanted line end, a wanted blank line and a kept space.
_LINE, _PARAGRAPH, _SPACE = "\x01", "\x02", "\x03"
_BREAKS = re.compile(r"[ \n]*+[\x01\x02][ \n\x01\x02]*+| ++")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\ufeff\x01\x02\x03"))


def read_html(data: bytes, charset: str | None = None) -> Document:
    declared = _CHARSET.search(data, 0, 8192)
    source = decode_text(data, charset or (declared[1].decode() if declared else None))
    # The parser would ignore whatever follows a closing tag of the page, and browsers do not.
    source = re.sub(r"</(?:body|html)\s*>|\0", "", source, flags=re.IGNORECASE)
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    root = etree.fromstring(source.encode(errors="replace"), parser)
    if root is None:
        return Document("", "html")
    try:
        if any(error.level_name == "FATAL" for error in parser.error_log):
            raise RecursionError
        strip_website(root)
        text = _settled(_render(root)).replace(_SPACE, " ")
    except RecursionError:
        raise Refused("the web page is nested too deeply to be read whole") from None
    return Document(text + "\n", "html")


def _settled(text: str) -> str:
    """With the marks for breaks resolved, and no spaces at the ends of lines or cells."""

    def settle(match: re.Match[str]) -> str:
        marks = match[0]
        if not marks.strip(" "):
            return " "
        return "\n\n" if _PARAGRAPH in marks or marks.count("\n") > 1 else "\n"

    return re.sub(r" ?([\t\n]) ?", r"\1", _BREAKS.sub(settle, re.sub(r"\n[ \n]*\n", "\n\n", text))).strip(" \n")


def _plain(text: str | None) -> str:
    return _WHITESPACE.sub(" ", text.translate(_INVISIBLE)).replace("\xa0", _SPACE) if text else ""


def _content(element: Element) -> str:
    pieces = [_plain(element.text)]
    for child in element:
        pieces += _render(child), _plain(child.tail)
    return "".join(pieces)


def _render(element: Element) -> str:
    if len(element) and (parts := styled_fraction(element)):
        before, numerator, denominator, after = (" ".join(_settled(_content(e)) for e in part) for part in parts)
        formula = " ".join(f"{before} (({numerator}) / ({denominator})) {after}".split())
        return _PARAGRAPH + formula + _PARAGRAPH if element.tag == "table" and before else f" {formula} "
    match element.tag:
        case "br":
            return "\n"
        case "pre" | "textarea":
            return _PARAGRAPH + _preformatted(element).strip("\n") + _PARAGRAPH
        case "table":
            return _PARAGRAPH + _table(element) + _PARAGRAPH
        case "math" | "m:math" | "mml:math":
            mark = _PARAGRAPH if element.get("display") == "block" else " "
            return mark + formula_text(element) + mark
        case "sup":
            return raised(_content(element))
        case "li":
            return f"{_PARAGRAPH}{_list_mark(element)} {_settled(_content(element))}{_PARAGRAPH}"
        case "dt":
            return f"{_PARAGRAPH}{_settled(_content(element))}\t"
        case "dd":
            return _settled(_content(element)) + _LINE
    if "white-space:pre" in (element.get("style") or "").replace(" ", "") and "\n" in (element.text or "").strip():
        return _PARAGRAPH + _preformatted(element).strip("\n") + _PARAGRAPH
    mark = _PARAGRAPH if element.tag in _PARAGRAPHS else _LINE if element.tag in _LINES else ""
    return mark + _content(element) + mark


def _preformatted(element: Element) -> str:
    pieces = ["\n" if element.tag in ("br", "div", "p") else "", element.text or ""]
    for child in element:
        pieces += _preformatted(child), child.tail or ""
    return "".join(pieces).replace(" ", _SPACE).replace("\xa0", _SPACE)


def _list_mark(item: Element) -> str:
    parent = item.getparent()
    if parent is None or parent.tag != "ol":
        return "•"
    return f"{_whole_number(parent, 'start') + parent.index(item)}."


def _whole_number(element: Element, attribute: str) -> int:
    digits = re.match(r"\s*([0-9]{1,6})", element.get(attribute) or "")
    return max(int(digits[1]), 1) if digits else 1


def _table(table: Element) -> str:
    """A cell that spans columns or rows stands in the first of them, and the others are empty."""
    rows = [row for row in table.iter("tr") if next(row.iterancestors("table")) is table]
    cells = [[cell for cell in row.iter("td", "th") if next(cell.iterancestors("tr")) is row] for row in rows]
    in_cells = sum(len("".join(_texts(cell))) for row in cells for cell in row)
    captions = table.findall("caption")
    if len("".join(_texts(table))) > in_cells + sum(len("".join(_texts(caption))) for caption in captions):
        return _loose_table(table)
    lines = [_render(caption) for caption in captions]
    covered: dict[int, int] = {}  # for each column, the first row that no cell from above reaches
    size = 0
    for number, row in enumerate(cells):
        texts: dict[int, str] = {}
        free = (column for column in count() if covered.get(column, 0) <= number)
        for cell in row:
            columns = [next(free) for _ in range(min(_whole_number(cell, "colspan"), _WIDEST_SPAN))]
            covered |= dict.fromkeys(columns, number + _whole_number(cell, "rowspan"))
            texts[columns[0]] = _settled(_content(cell)).strip(_SPACE + " \n")
        size += len(covered)
        if size > limits.TEXT_CHARACTERS:
            raise Refused(f"the text is longer than the limit of {limits.TEXT_CHARACTERS:,} characters")
        lines.append(_row([texts.get(column, "") for column in range(len(covered))]))
    return _LINE.join(lines)


def _texts(element: Element) -> list[str]:
    return [str(text).strip() for text in element.itertext()]


def _loose_table(table: Element) -> str:
    """Markup so broken that some text is in no cell. All of it is kept, though spans are not honoured."""
    for cell in table.iter("td", "th"):
        cell.tag = "dt" if cell.getprevious() is None else "span"
        cell.tail = f" {cell.tail or ''}"
    return _content(table)


def _row(cells: list[str]) -> str:
    filled = [cell for cell in cells if cell]
    if not filled:
        return ""
    passage = "\n" in filled[-1] and (len(filled[-1].split()) > 8 or filled[0].endswith(":"))
    if any("\t" in cell for cell in filled) or (passage and len(filled) <= 2):
        # A table that lays out the page, or a form whose value keeps its own lines.
        if len(filled) == 2 and len(filled[0].split()) <= 6 and "\t" not in filled[0]:
            return f"{_PARAGRAPH}{' '.join(filled[0].split())}\t{filled[1]}{_PARAGRAPH}"
        return _PARAGRAPH + _PARAGRAPH.join(filled) + _PARAGRAPH
    stacks = [re.split(r"\n+", cell) for cell in cells]
    if any(len(stack) > 1 and all(re.fullmatch(r"[\d.,]+", line) for line in stack) for stack in stacks):
        # Several rows of figures in one row of cells, parted by line breaks.
        depth = max(map(len, stacks))
        return "\n".join("\t".join(stack[n] if n < len(stack) else "" for stack in stacks) for n in range(depth))
    return "\t".join(" ".join(stack) for stack in stacks)
