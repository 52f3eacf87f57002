"""A MathML formula on one line."""

import unicodedata

from parsers.document import UNMAPPED
from parsers.readers.superscripts import raised
from parsers.readers.website import Element

_INVISIBLE = {0x2061: None, 0x2062: "×", 0x2063: None, 0x2064: "+"}


def formula_text(element: Element) -> str:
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
