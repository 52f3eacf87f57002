"""Fractions drawn in plain text, with a row of dashes between numerator and denominator."""

from parsers.patterns import Pattern
from parsers.text import Text, join_lines

_BAR = Pattern(r"[-_]{2,}+")
_LONG_BAR = Pattern(r"[-_]{3,}+|= ++--(?!\S)")
_TALLEST = 7  # lines on each side of the main bar


def flatten_stacked(text: Text) -> Text:
    if "=" not in text.string or not _LONG_BAR.search(text.string):
        return text
    lines = text.lines()
    done: list[Text] = []
    index = floor = 0
    while index < len(lines):
        if not _is_main_bar(lines, index):
            done.append(lines[index])
            index += 1
            continue
        above = min(_height(lines, index, -1), index - floor)
        below = _height(lines, index, 1)
        del done[len(done) - above :]
        rows = lines[index - above : index + below + 1]
        name: Text | str = ""
        if above and "=" in rows[0].string and "=" not in rows[above].string:
            cut = rows[0].string.index("=") + 1
            name, rows[0] = rows[0][:cut], Text.join([" " * cut, rows[0][cut:]])
        done += [text[:0], Text.join([name, _flatten(rows, above)]), text[:0]]
        index = floor = index + below + 1
    return join_lines(done)


def _is_main_bar(lines: list[Text], index: int) -> bool:
    line = lines[index].string
    if not 0 < index < len(lines) - 1 or len(line) > 300 or "|" in line or not _LONG_BAR.search(line):
        return False
    above, below = lines[index - 1].string, lines[index + 1].string
    if not (any(map(str.isalnum, above)) and any(map(str.isalnum, below))):
        return False
    if "=" in line:
        return "==" not in line
    earlier = " ".join(row.string for row in lines[max(0, index - 3) : index - 1]).rstrip()
    return bool(_BAR.fullmatch(line.strip())) and "=" not in below and ("=" in above or earlier.endswith("="))


def _height(lines: list[Text], bar: int, step: int) -> int:
    """One line, and two more for each fraction nested on that side."""
    height = 1
    while height < _TALLEST and 0 <= bar + step * (height + 2) < len(lines):
        inner, beyond = (lines[bar + step * (height + more)].string for more in (1, 2))
        if "=" in inner or not _BAR.search(inner) or not beyond.strip():
            break
        height += 2
    return height


def _flatten(rows: list[Text], baseline: int | None = None) -> Text:
    if baseline is None:
        widths = [max((len(bar[0]) for bar in _BAR.finditer(row.string)), default=0) for row in rows]
        if not any(widths):
            return join_lines((row.strip() for row in rows if row.string.strip()), " ")
        baseline = widths.index(max(widths))
    line = rows[baseline]
    bars = list(_BAR.finditer(line.string))
    parts: list[Text | str] = []
    position = left = 0
    for bar, following in zip(bars, [*bars[1:], None], strict=True):
        right = (bar.end() + following.start()) // 2 if following else None
        numerator = _flatten([row[left:right] for row in rows[:baseline]])
        denominator = _flatten([row[left:right] for row in rows[baseline + 1 :]])
        parts += [line[position : bar.start()], " ((", numerator, ") / (", denominator, ")) "]
        position, left = bar.end(), right or 0
    return Text.join([*parts, line[position:]]).strip()
