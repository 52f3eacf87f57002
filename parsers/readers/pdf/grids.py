"""Tables with vertical rules, whose cells are known from the rules alone."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import pairwise

from parsers.readers.pdf.figures import is_data, is_date, is_number
from parsers.readers.pdf.lines import Cell, Line, make_line
from parsers.readers.pdf.page import Page, Rule
from parsers.readers.pdf.rows import Row

# Rules closer than this are the two strokes of one border.
_DOUBLE_BORDER = 4.5

# The pieces of each cell of one ruled row, by column, each with the line that it is on.
Band = dict[int, list[tuple[Line, Cell]]]


@dataclass(eq=False)
class Grid:
    """Tables that stand side by side are one grid. `columns` holds the left and right edge of each column."""

    top: float
    bottom: float
    walls: list[Rule]
    floors: list[Rule]
    columns: list[tuple[float, float]]

    def holds(self, line: Line) -> bool:
        return self.top < line.base - 0.3 * line.size < self.bottom

    def continue_from(self, earlier: "Grid") -> None:
        """Keep the columns of the page before, where a block of them has ended there."""
        if all(any(abs(a - c) + abs(b - d) < 3 for c, d in earlier.columns) for a, b in self.columns):
            self.columns = earlier.columns


def find_grids(page: Page) -> list[Grid]:
    groups: list[list[Rule]] = []
    bottom = float("-inf")
    for wall in sorted(_without_frames(page.verticals), key=lambda rule: rule.start):
        if wall.start > bottom + 2:
            groups.append([])
        groups[-1].append(wall)
        bottom = max(bottom, wall.end)
    grids = (_grid(sorted(walls), page.horizontals) for walls in groups)
    return [grid for grid in grids if len(grid.columns) > 1]


def _without_frames(verticals: list[Rule]) -> list[Rule]:
    """Without short strokes, and without the sides of a frame that stands clear around other tables."""
    walls = [rule for rule in verticals if rule.end - rule.start > 7]
    if len(walls) > 2:
        left, right, inner = walls[0], walls[-1], walls[1:-1]
        if all(left.start + 30 < rule.start and rule.end < left.end - 3 and left.at + 3 < rule.at for rule in inner):
            return inner if abs(left.start - right.start) < 2 else walls
    return walls


def _grid(walls: list[Rule], horizontals: list[Rule]) -> Grid:
    top, bottom = min(wall.start for wall in walls), max(wall.end for wall in walls)
    floors = [rule for rule in horizontals if top - 3 < rule.at < bottom + 3 and _meets(rule, walls)]
    edges: list[float] = []
    # A table may have no outer rules: then its horizontal rules show how far it reaches.
    ends = [min(rule.start for rule in floors), max(rule.end for rule in floors)] if floors else []
    for x in sorted([wall.at for wall in walls] + ends):
        if not edges or x - edges[-1] > _DOUBLE_BORDER:
            edges.append(x)
    columns = [(a, b) for a, b in pairwise(edges) if not floors or any(f.start < (a + b) / 2 < f.end for f in floors)]
    return Grid(top, bottom, walls, floors, columns)


def _meets(floor: Rule, walls: list[Rule]) -> bool:
    return any(floor.start - 3 < wall.at < floor.end + 3 and wall.start - 3 < floor.at < wall.end + 3 for wall in walls)


def grid_rows(grid: Grid, lines: list[Line]) -> list[Row] | None:
    """None if the rules do not tell the cells apart, as where only blocks of columns are ruled."""
    bands = _bands(grid, lines)
    if bands is None:
        return None
    rows = []
    for band in bands:
        rows += _band_rows(grid, band)
    return rows


def titles_row(grid: Grid, line: Line) -> Row | None:
    """A line that has one title over each of several tables, as a row of the grid."""
    columns = grid.columns
    starts = [0] + [index for index in range(1, len(columns)) if columns[index][0] > columns[index - 1][1]]
    if len(starts) < 2 or len(line.cells) != len(starts):
        return None
    titles = dict(zip(starts, line.cells, strict=True))
    return Row([titles.get(index, []) for index in range(len(columns))], line, grid)


def _bands(grid: Grid, lines: list[Line]) -> list[Band] | None:
    """A cell that spans columns or rows goes in the first of them."""
    lefts = [left for left, _ in grid.columns]
    levels = [floor.at for floor in grid.floors]
    bands: dict[float, Band] = {}
    under: dict[float, Band] = {}  # ceilings that are nearly level share a band
    for line in lines:
        y = line.base - 0.3 * line.size
        walls = [at for at, start, end in grid.walls if start < y < end]
        above = grid.floors[: bisect_left(levels, y)][::-1]
        places: dict[tuple[float, int], list[Cell]] = {}
        for cell in line.cells:
            x = (cell[0].x0 + cell[-1].x1) / 2
            wall = bisect_right(walls, x)
            column = bisect_right(lefts, walls[wall - 1] + 1, 1) - 1 if wall else 0
            places.setdefault((_first_over(x, above, grid.top), column), []).append(cell)
        for (ceiling, column), cells in places.items():
            if len(cells) > 1 and is_data(cells):
                return None
            if ceiling not in under:
                level = next((level for level in bands if abs(level - ceiling) < 3), ceiling)
                under[ceiling] = bands.setdefault(level, {})
            words = cells[0] if len(cells) == 1 else [word for cell in cells for word in cell]
            under[ceiling].setdefault(column, []).append((line, words))
    return [bands[level] for level in sorted(bands)]


def _first_over(x: float, floors: list[Rule], otherwise: float) -> float:
    for at, start, end in floors:
        if start < x < end:
            return at
    return otherwise


def _band_rows(grid: Grid, band: Band) -> list[Row]:
    if all(len(pieces) == 1 for pieces in band.values()):
        return [_joined(grid, band)]
    if any(sum(is_number(cell) or is_date(cell) for _, cell in pieces) > 1 for pieces in band.values()):
        return _line_by_line(grid, band)
    (top, titles), *_ = _by_line(band)
    if len(band) > 1 and all(map(is_date, titles.values())):  # a tier of expiries with no rule under it
        rest = {column: [piece for piece in pieces if piece[0] is not top] for column, pieces in band.items()}
        tier = Row([titles.get(index, []) for index in range(len(grid.columns))], top, grid)
        return [tier, *_band_rows(grid, {column: pieces for column, pieces in rest.items() if pieces})]
    if len(band) <= 2 and _is_passage(band[max(band)]):
        return _labelled_passage(band)
    if len(band) > 1 and band[min(band)][-1][1][-1].text.endswith(":"):
        return _labelled_passage(band)
    return [_joined(grid, band)]


def _joined(grid: Grid, band: Band) -> Row:
    cells: list[Cell] = [[] for _ in grid.columns]
    for column, pieces in band.items():
        for _, cell in pieces:
            cells[column] += cell
    return Row(cells, next(iter(band.values()))[0][0], grid)


def _by_line(band: Band) -> list[tuple[Line, dict[int, Cell]]]:
    lines: dict[Line, dict[int, Cell]] = {}
    for column, pieces in sorted(band.items()):
        for line, cell in pieces:
            lines.setdefault(line, {})[column] = cell
    return sorted(lines.items(), key=lambda item: item[0].base)


def _line_by_line(grid: Grid, band: Band) -> list[Row]:
    """Rows with no rule between them. Lines of words at the top are one wrapped heading."""
    rows: list[Row] = []
    heading = True
    for line, cells in _by_line(band):
        heading = heading and not any(is_number(cell) or is_date(cell) for cell in cells.values())
        if not (heading and rows):
            rows.append(Row([[] for _ in grid.columns], line, grid))
        for column, cell in cells.items():
            rows[-1].cells[column] += cell
    return rows


def _is_passage(pieces: list[tuple[Line, Cell]]) -> bool:
    return sum(len(cell) for _, cell in pieces) > 8 or any(len(make_line(cell).cells) > 1 for _, cell in pieces)


def _labelled_passage(band: Band) -> list[Row]:
    """A form's value keeps its own lines, with the label, wherever in its cell that stands, before the first."""
    label = [word for _, cell in band.pop(min(band)) for word in cell] if len(band) > 1 else []
    rows = []
    for line, cells in _by_line(band):
        own = make_line([word for cell in cells.values() for word in cell])
        own.top, own.bottom = line.top, line.bottom
        rows.append(Row(list(cells.values()) if len(cells) > 1 else own.cells, own))
    if label:
        rows[0].cells = [label, *rows[0].cells]
    return rows
