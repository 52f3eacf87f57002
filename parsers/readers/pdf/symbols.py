"""What an unusual glyph means."""

import re
import unicodedata
from functools import lru_cache

from parsers.document import UNMAPPED

# Anything but printable Latin-1 and the common typographic signs.
UNUSUAL = re.compile(r"[^ -~¡-¬®-ÿ‘’“”–—•€−]")
# The pieces of a built-up bracket. Middles and extensions add nothing to its ends.
BRACKET_ENDS = dict(zip("⎛⎝⎞⎠⎡⎣⎤⎦⎧⎩⎫⎭", "(())[[]]{{}}", strict=True))
_BRACKET_MIDDLES = "⎜⎟⎢⎥⎨⎬⎪"
_PLAIN = (
    dict.fromkeys("\u00ad\u2010\u2011\u2043\ufe63\uff0d", "-")
    | dict.fromkeys("\u2012\u02d7\u2796", "−")
    | dict.fromkeys("●▪■◦○‣◾◼□◆❖➢►▸", "•")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\u2063\ufeff" + _BRACKET_MIDDLES, "")
    | dict.fromkeys(map(chr, range(0xFE00, 0xFE10)), "")
    | {"∗": "*", "∕": "/", "⁄": "/", "⋅": "·", "ℎ": "h"}
)
# Adobe's Symbol encoding. Word and LibreOffice write these codes plus 0xF000.
_SYMBOL = (
    {ord(char): char for char in " !#%&()+,./0123456789:;<=>?[]_{|}"}
    | dict(zip(b"*-\xa0\xa3\xa4\xae\xb0\xb1\xb3\xb4\xb7\xb8\xb9\xbb\xd7\xde", "*−€≤/→°±≥×•÷≠≈·⇒", strict=True))
    | dict(zip(b"\xd2\xd3\xd4\xe2\xe3\xe4\xbe\xa8", "®©™®©™—•", strict=True))
    | dict(zip(range(0xE6, 0xF0), "⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪", strict=True))
    | dict(zip(range(0xF6, 0xFF), "⎞⎟⎠⎤⎥⎦⎫⎬⎭", strict=True))
)
_WINGDINGS = (
    dict.fromkeys(b"lmnopqrsuvw\x9f\xa1\xa7\xa8\xd8\xfc", "•") | dict.fromkeys(b"\xe0\xe8\xf0", "→") | {32: " "}
)
# The private-use codes that Adobe's glyph list gives to bracket pieces.
_ADOBE = dict(zip(range(0xF8EB, 0xF8FF), "⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪⎪⎞⎟⎠⎤⎥⎦⎫⎬⎭", strict=True))
_OPEN_SYMBOL = {0xE083: "+", 0xE09E: "(", 0xE09F: ")", 0xF0B7: "•", 0xF0A7: "•"}
_TEX_EXTENSION = dict(
    zip(b'\0\1\2\3\x10\x11\x12\x13\x14\x15 !"#hi0123456789@ABC', "()[]()()[]()[][]⎛⎞⎡⎤⎣⎦⎢⎥⎧⎫⎝⎠⎜⎟", strict=True)
)
_TEX_EXTENSION_FONT = re.compile(r"cmex|mathextension|[tp]xex", re.IGNORECASE)


@lru_cache(maxsize=4096)
def meaning(char: str, font: str, mapped: bool) -> str:
    """The plain text of one glyph: possibly several letters or none, and UNMAPPED where it is not known."""
    code = ord(char)
    if hangs(font) and (not mapped or code < 32):
        char = _TEX_EXTENSION.get(code, UNMAPPED)
    elif not mapped:
        char = _by_font_code(code, font) if code < 256 else UNMAPPED
    elif 0xE000 <= code <= 0xF8FF:
        char = _private(code, font)
    if char in _PLAIN:
        return _PLAIN[char]
    if char in "\t\n\r" or unicodedata.category(char) == "Zs":
        return " "
    if unicodedata.category(char) in ("Cc", "Co", "Cn", "Cs", "Zl", "Zp"):
        return UNMAPPED
    # Ligatures, full-width forms and mathematical letters. NFKC on all else would flatten ² and ½.
    if 0xFB00 <= code <= 0xFB06 or 0xFF01 <= code <= 0xFF5E or 0x1D400 <= code <= 0x1D7FF:
        return unicodedata.normalize("NFKC", char)
    return char


def hangs(font: str) -> bool:
    """TeX's large brackets hang below their origin."""
    return bool(_TEX_EXTENSION_FONT.search(font))


def _private(code: int, font: str) -> str:
    if "opensymbol" in font.lower() and code in _OPEN_SYMBOL:
        return _OPEN_SYMBOL[code]
    if 0xF000 <= code <= 0xF0FF:
        # Symbol's bullet keeps its code under whatever name the font was embedded.
        return "•" if code == 0xF0B7 else _by_font_code(code - 0xF000, font.lower().replace("opensymbol", "symbol"))
    return _ADOBE.get(code, UNMAPPED)


def _by_font_code(code: int, font: str) -> str:
    name = font.lower().rpartition("+")[2]
    if name.startswith("wingdings"):
        return _WINGDINGS.get(code, UNMAPPED)
    if name.startswith(("symbol", "standardsym")):
        return _SYMBOL.get(code, UNMAPPED)
    return UNMAPPED
