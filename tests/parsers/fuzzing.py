"""Seeded damage to sample notices. For a longer run: `python -m tests.parsers.fuzzing SEED COUNT`."""

import random
import sys
import time
from contextlib import suppress
from pathlib import Path

from parsers import parse_document
from parsers.document import Document
from schemas.errors import Refused

GOLDEN = Path(__file__).parents[1] / "golden"
PIECES = [
    *"()[]{}=/×+-:;,.|\t\n\f*_#$\\%¤§¶®№\ufffd\xad\x00İßﬁ½²٣€£",
    *["\n\n", "  ", "**", "$$", r"\frac{", "}{", "-----", "<table><tr><td>", "</td>", "<b>", "&#0;", "&#x110000;"],
    *["0", "0.0", "1/0", "00/00/00", "31 February 2024", "9" * 40, "1,", "1.2.3", "1e9", "nil", "one", "a hundred"],
    *["Ratio = ", "Ratio: 0", "E = ", " for every ", " shares", " divided by ", "EUR ", "p ", "ISIN: ", "Options:"],
    *["Lot size: ", "Attachment\n", "Strike\tNew strike\n", "Jun-24", "Page 1 of 2", "package of ", "new code ABC"],
    *["Company:", "Effective Date:", "1 January 0001", "31 December 9999", "CA/2024/001/A", "NL0000009082"],
]


def seeds():
    return [path.read_text("utf-8") for path in sorted(GOLDEN.rglob("*")) if path.suffix in (".txt", ".md")]


def damage(text, chance):
    for _ in range(chance.randint(1, 12)):
        at, length = chance.randrange(len(text) + 1), chance.choice([0, 1, 1, 3, 10, 80])
        elsewhere = chance.randrange(len(text) + 1)
        new = chance.choice(
            ["", chance.choice(PIECES), chance.choice(PIECES) * chance.randint(2, 60), text[elsewhere : elsewhere + 90]]
        )
        text = text[:at] + new + text[at + length :]
    return text


def check(text):
    """Either refused, or read with every quote at its offsets."""
    with suppress(Refused):
        notice = parse_document(Document(text))
        quoted = [*notice.evidence, *(place.evidence for finding in notice.findings for place in finding.places)]
        assert all(entry.quote and text[entry.start : entry.end] == entry.quote for entry in quoted)


def run(seed, count):
    """Returns the longest CPU time that one document took."""
    chance, texts, longest = random.Random(seed), seeds(), 0.0
    for _ in range(count):
        text, started = damage(chance.choice(texts), chance), time.process_time()
        check(text)
        longest = max(longest, time.process_time() - started)
    return longest


if __name__ == "__main__":
    print(f"no faults; the slowest took {run(int(sys.argv[1]), int(sys.argv[2])):.2f} s")
