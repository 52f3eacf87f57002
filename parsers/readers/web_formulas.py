"""Formulas in a web page: MathML, and fractions stacked by style."""

import re
import unicodedata
from itertools import islice

from parsers.document import UNMAPPED
from parsers.readers.superscripts import raised
from parsers.readers.website import Element

_INVISIBLE = {0x2061: None, 0x2062: "×", 0x2063: None, 0x2064: "+"}


def styled_fraction(element: Element) -> tuple[list[Element], ...] | None:
    """What stands before the fraction, its numerator, its denominator and what stands after, if it is one."""
    if element.tag == "table":
        return _table_fraction(element)
    if element.tag not in ("span", "div") or len(element) != 2:
        return None
    upper, lower = element
    if any((text or "").strip() for text in (element.text, upper.tail, lower.tail)):
        return None
    named = re.search(r"\bfrac(?:tion)?\b", element.get("class") or "")
    inline = element.tag == "span" or "inline" in (element.get("style") or "")
    return ([], [upper], [lower], []) if named or (inline and _has_bar(upper, lower)) else None


def _table_fraction(table: Element) -> tuple[list[Element], ...] | None:
    rows = [list(row) for row in islice(table.iter("tr"), 3)]
    if len(rows) != 2 or len(rows[1]) != 1:
        return None
    single = [index for index, cell in enumerate(rows[0]) if cell.get("rowspan") != "2"]
    if len(single) != 1:
        return None
    before, upper, after = rows[0][: single[0]], rows[0][single[0]], rows[0][single[0] + 1 :]
    equals = bool(before) and "".join(map(str, before[-1].itertext())).strip().endswith("=")
    return (before, [upper], rows[1], after) if equals or (before + after and _has_bar(upper, rows[1][0])) else None


def _has_bar(upper: Element, lower: Element) -> bool:
    return "border-bottom" in (upper.get("style") or "") or "border-top" in (lower.get("style") or "")


def formula_text(element: Element) -> str:
    """MathML on one line."""
    tag = str(element.tag).rpartition(":")[2]
    parts = [formula_text(child) for child in element]
    match tag, parts:
        case "mfrac", [numerator, denominator]:
            return f"(({numerator}) / ({denominator}))"
        case "msub", [base, index]:
            return base + index
        case "msup", [base, exponent]:
            return base + raised(exponent) if exponent.isdigit() else f"{base}^({exponent})"
        case "mfenced", _:
            return f"{element.get('open', '(')}{', '.join(parts)}{element.get('close', ')')}"
        case "msqrt" | "mroot", _:
            return f"√({' '.join(parts)})"
        case "mfrac", _:
            return UNMAPPED
        case "annotation" | "annotation-xml" | "mphantom", _:
            return ""
    text = _letters(element.text)
    previous = None
    for child, part in zip(element, parts, strict=True):
        # Some editors write a word letter by letter, and a number digit by digit.
        glued = previous is not None and _is_fragment(previous) and _is_fragment(child)
        text += ("" if glued else " ") + part + _letters(child.tail)
        previous = child
    return " ".join(text.split())


def _is_fragment(element: Element) -> bool:
    text = element.text or ""
    return text in (".", ",") or element.tag == "mn" or (element.tag == "mi" and len(text) == 1)


def _letters(text: str | None) -> str:
    plain = (unicodedata.normalize("NFKC", char) if char >= "\U0001d400" else char for char in (text or "").strip())
    return "".join(plain).translate(_INVISIBLE)
