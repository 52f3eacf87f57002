"""Changes to a notice's layout that leave its words as they are."""

import re
import textwrap

_STRUCTURED = re.compile(r"\t|\S {2,}\S|[|$\\=]|^#|-{3}")
_OPENS = re.compile(r"\s*(?:[-•■*o] |\d+\. |\*\*|[A-Z][\w /]{1,30}:)")


def is_prose(line):
    return (
        len(line.split()) > 7
        and not line.startswith(" " * 8)
        and not _STRUCTURED.search(line.strip())
        and not re.search(r"Page \d|©|, London", line)
    )


def rewrap(text, width):
    """Fills each run of prose lines to another width."""
    paragraphs = []
    flowing = False
    for line in text.split("\n"):
        if flowing and line.strip() and not _OPENS.match(line) and not _STRUCTURED.search(line.strip()):
            paragraphs[-1] += " " + line.strip()
        else:
            paragraphs.append(line)
            flowing = is_prose(line)
    fill = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False).fill
    return "\n".join(fill(paragraph) if is_prose(paragraph) else paragraph for paragraph in paragraphs)


def page_break_places(text):
    """The ends of lines after the heading, other than within a formula or a table's headings."""
    lines = text.split("\n")
    first = next(number for number, line in enumerate(lines) if "ISIN" in line)
    return [
        number
        for number in range(first + 1, len(lines) - 1)
        if is_prose(lines[number - 1]) or re.search(r"\d\.\d+ *\|? *$|\t\d+$", lines[number - 1])
    ]


def break_page(text, line_number):
    lines = text.split("\n")
    furniture = ["", "© 2024 Euronext N.V.   Page 7", "\fCORPORATE ACTION NOTICE", ""]
    return "\n".join([*lines[:line_number], *furniture, *lines[line_number:]])
