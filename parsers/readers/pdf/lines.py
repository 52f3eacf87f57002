"""Runs into words, words into lines, and a line into the cells that wide gaps set apart."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from statistics import median, median_low

from parsers.readers.pdf.page import Rule, Run
from parsers.readers.superscripts import raised

# Gaps, in ems.
_SPACE = 0.14
_BETWEEN_CELLS = 0.72
_BETWEEN_FIGURES = 0.42
_ONE_LINE = 0.4
# Type this much smaller than its neighbour may be a superscript or a subscript.
_SCRIPT = 0.87

ARROWS = frozenset({"->", "-->", "=>", "→", "⇒", "–>", "−>"})
LIST_MARK = re.compile(r"[•·*o–-]|\(?(?:\d{1,2}|[a-z]|[ivx]{1,4})[.)]")
_BINDING = ARROWS | {"=", "×", "+", "÷"}
_by_x, _stack_of = attrgetter("x0"), attrgetter("stack")

Cell = list[Run]


@dataclass(slots=True, eq=False)
class Line:
    words: list[Run]
    cells: list[Cell]
    base: float
    size: float
    top: float
    bottom: float

    @property
    def page(self) -> int:
        return self.words[0].page

    @property
    def x0(self) -> float:
        return self.words[0].x0

    @property
    def x1(self) -> float:
        return self.words[-1].x1


def text_of(words: list[Run]) -> str:
    return " ".join([word.text for word in words])


def find_lines(runs: list[Run], verticals: list[Rule]) -> list[Line]:
    lines = []
    for row in _rows(runs):
        y = row[0].axis
        walls = [rule.at for rule in verticals if rule.start < y < rule.end]
        lines.append(make_line(join_words(row, walls), walls))
    if sum(run.spaced for run in runs[:200]) > 0.2 * len(runs[:200]):
        for index, line in enumerate(lines):
            _part_tight_cells(line, lines[max(index - 3, 0) : index + 4])
    return lines


def _part_tight_cells(line: Line, neighbours: list[Line]) -> None:
    """Where spaces are drawn, a narrow gap without one parts two cells, if a column begins or ends there."""
    borders = [
        (left, right)
        for cell in line.cells
        for left, right in pairwise(cell)
        if not right.spaced
        and 0.2 < (right.x0 - left.x1) / line.size < 0.55
        and (left.text[-1].isalnum() or left.text[-1] in ":%")
        and (right.text[0].isalnum() or right.text[0] in "€£$")
        and not LIST_MARK.fullmatch(left.text)
    ]
    if not borders:
        return
    cells = [cell for other in neighbours if other is not line for cell in other.cells]
    if any(
        ("." in left.text and left.text[-1].isdigit() and right.text[0].isdigit())
        or any(abs(cell[0].x0 - right.x0) < 0.2 or abs(cell[-1].x1 - left.x1) < 0.2 for cell in cells)
        for left, right in borders
    ):
        starts = {cell[0] for cell in line.cells} | {right for _, right in borders}
        line.cells = []
        for word in line.words:
            if word in starts:
                line.cells.append([])
            line.cells[-1].append(word)


def make_line(words: list[Run], walls: list[float] | None = None) -> Line:
    # A bullet or a footnote mark at one end must not set the line's size.
    main = max(words[0], words[len(words) // 2], words[-1], key=lambda word: len(word.text))
    top, bottom = main.top, main.bottom
    for stack in filter(None, map(_stack_of, words)):
        top, bottom = min(top, stack.top), max(bottom, stack.bottom)
    return Line(words, _cells(words, main.size, walls or []), main.base, main.size, top, bottom)


def _rows(runs: list[Run]) -> list[list[Run]]:
    by_base: dict[float, list[Run]] = {}
    for run in runs:
        by_base.setdefault(run.base, []).append(run)
    levels = [by_base[base] for base in sorted(by_base)]
    sizes = [level[0].size for level in levels]
    largest = max(sizes, default=0)
    for index, level in enumerate(levels):
        near = slice(max(index - 3, 0), index + 4)
        small = sizes[index] <= _SCRIPT * largest and sizes[index] <= _SCRIPT * max(sizes[near])
        if small and (host := next((other for other in levels[near] if other and _is_script(level, other)), None)):
            host += level
            level.clear()
    rows: list[list[Run]] = []
    for level in filter(None, levels):
        if rows and level[0].base - rows[-1][0].base <= _ONE_LINE * min(level[0].size, rows[-1][0].size):
            rows[-1] += level
        else:
            rows.append(level)
    return rows


def _is_script(level: list[Run], host: list[Run]) -> bool:
    """Whether small type is a superscript or a subscript of a word in `host`."""
    script, size = level[0], host[0].size
    if abs(script.base - host[0].base) > 0.6 * size or script.size > _SCRIPT * size:
        return False
    return any(-0.2 * size < max(script.x0 - run.x1, run.x0 - script.x1) < 0.4 * size for run in host)


def join_words(row: list[Run], walls: list[float] | None = None) -> list[Run]:
    """The runs of one line, left to right, with those that touch made one."""
    words: list[Run] = []
    previous = None
    for run in _unspread(_struck_once(sorted(row, key=_by_x))):
        if previous is None or (run.spaced and run.size == previous.size and run.x0 > previous.x1 - 0.2 * run.size):
            words.append(run)
        else:
            _append(words, previous, run, walls)
        previous = run
    if len(words) > 1 and _is_raised(words[0], words[1]):
        words[0].text = raised(words[0].text)
    return words


def _append(words: list[Run], previous: Run, run: Run, walls: list[float] | None) -> None:
    last = words[-1]
    gap = run.x0 - last.x1
    text = raised(run.text) if gap < run.size and _is_raised(run, previous) else run.text
    if (
        (gap > _SPACE * run.size and gap > _SPACE * previous.size)
        or (run.spaced and gap > 0)
        or run.stack
        or last.stack
        or (walls and any(last.x1 - 0.5 < wall < run.x0 + 0.5 for wall in walls))
    ):
        run.text = text
        words.append(run)
    else:
        main = last if len(last.text) >= len(text) or last.size > run.size else run
        words[-1] = Run(last.text + text, last.x0, max(last.x1, run.x1), main.base, main.size, last.spaced, last.page)


def _is_raised(run: Run, beside: Run) -> bool:
    return run.size < _SCRIPT * beside.size and beside.base - run.base > 0.15 * beside.size and not run.stack


def _struck_once(runs: list[Run]) -> list[Run]:
    """Without the copies that fake bold or a shadow lays over a run."""
    kept = runs[:1]
    for run in runs[1:]:
        last = kept[-1]
        if run.text != last.text or run.x0 - last.x0 > min(0.15 * run.size, 0.45 * (last.x1 - last.x0)):
            kept.append(run)
    return kept


def _unspread(runs: list[Run]) -> list[Run]:
    """Close up letter-spaced type, in which nearly every glyph is a run of its own."""
    if len(runs) < 5 or len(runs[1].text) > 1 or len(runs[2].text) > 1:
        return runs
    singles = [run for run in runs if len(run.text) == 1]
    if len(singles) < 0.85 * len(runs) or sum(run.text.isalpha() for run in singles) < 0.6 * len(runs):
        return runs
    spread = median(right.x0 - left.x1 for left, right in pairwise(runs))
    if 0 < spread < 0.4 * runs[0].size:
        for run in runs[:-1]:
            run.x1 += spread
    return runs


def _cells(words: list[Run], size: float, walls: list[float]) -> list[Cell]:
    gaps = [right.x0 - left.x1 for left, right in pairwise(words)]
    if not gaps or (not walls and max(gaps) < _BETWEEN_FIGURES * size):
        return [words]
    columns = [bisect_right(walls, (word.x0 + word.x1) / 2) for word in words] if walls else [0] * len(words)
    if len(set(columns)) == len(words):
        return [[word] for word in words]
    space = _widest_space(words, gaps, size)
    cells = [[words[0]]]
    for gap, right, column_before, column in zip(gaps, words[1:], columns, columns[1:], strict=False):
        if column != column_before or (gap > space and _apart(cells[-1], right, gap / size, len(cells) == 1)):
            cells.append([right])
        else:
            cells[-1].append(right)
    return cells


def _widest_space(words: list[Run], gaps: list[float], size: float) -> float:
    """Justification or a typewriter font can make a space wide enough to pass for a gap between cells."""
    if all(abs((word.x1 - word.x0) / len(word.text) / size - 0.6) < 0.01 for word in words):
        return 0.9 * size
    prose = [gap for gap, word in zip(gaps, words[1:], strict=True) if word.text[0].islower() and gap < 2.5 * size]
    if len(prose) > 1:
        space = median_low(prose)
        if sum(abs(gap - space) < 0.08 * size for gap in gaps) > 0.7 * len(gaps):
            return 2.2 * space  # a typist's two spaces after a full stop
    return 0.0


def _apart(cell: Cell, right: Run, ems: float, first: bool) -> bool:
    left = cell[-1]
    if ems < _BETWEEN_CELLS:
        return ems > _BETWEEN_FIGURES and left.text[-1].isdigit() and right.text[0].isdigit() and len(cell) == 1
    if left.text.endswith(":"):
        return True
    if left.text in _BINDING or right.text in _BINDING or left.stack or right.stack or left.text == "•":
        return False
    if len(cell) == 1 and ems < 4:
        if first and LIST_MARK.fullmatch(left.text):
            return not (right.text[0].isalpha() or right.text[0] in '“"(')
        if left.text in ("€", "£", "$"):
            return False
    return True
