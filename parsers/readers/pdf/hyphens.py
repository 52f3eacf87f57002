"""Words broken at the end of a line."""

import re

from parsers.readers.pdf.page import Run
from parsers.readers.pdf.rows import Row

_BROKEN = re.compile(r"([^\W\d_]{2,})-$")
_DATE_SO_FAR = re.compile(r"\d\d?-[A-Za-z]{3}-|\d{4}-\d\d-")
_LETTERS = re.compile(r"[^\W\d_]+")
_COMPOUND_HEADS = re.compile(r"non|cum|one|two|three|four|five|six|seven|eight|nine|ten|\w+ty|for|all")
_COMPOUND_TAILS = re.compile(r"date|dividend|rights?|entitlement|event|off|up|out|for|half|thirds?|quarters?")


class Hyphens:
    """Tells a typesetter's hyphen from one that is part of the text, by how the document spells elsewhere."""

    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows
        self._vocabulary: set[str] | None = None

    def joint(self, head: Run, tail: Run, in_formula: bool) -> str | None:
        """What joins the halves of a word: nothing or a hyphen. None if the two are separate words."""
        if _DATE_SO_FAR.fullmatch(head.text) and tail.text[0].isalnum():
            return "-"
        broken, rest = _BROKEN.search(head.text), _LETTERS.match(tail.text)
        if not broken or not rest or in_formula or not (rest[0].islower() or (broken[1] + rest[0]).isupper()):
            return None
        first, second = broken[1].lower(), rest[0].lower()
        known = self._words()
        if first + second in known:
            return ""
        if second in ("and", "or"):
            return None
        compound = _COMPOUND_HEADS.fullmatch(first) or _COMPOUND_TAILS.fullmatch(second) or rest[0].isupper()
        return "-" if compound or (second in known and len(second) > 3) else ""

    def _words(self) -> set[str]:
        if self._vocabulary is None:
            words = [word.text for row in self._rows for cell in row.cells for word in cell]
            whole = re.sub(r"[^\W\d_]+- [^\W\d_]+", " ", " ".join(words).lower())
            self._vocabulary = set(_LETTERS.findall(whole))
        return self._vocabulary
