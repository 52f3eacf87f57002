import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

from parsers.readers import read_documents
from tests.readers.making import PROSE, body_lines, drawn, furniture, prose, read, rows, typeset

RULES = {
    "none": [],
    "grid": [("GRID", (0, 0), (-1, -1), 0.5, "black")],
    "rows": [("LINEBELOW", (0, 0), (-1, -1), 0.5, "black")],
    "box": [("BOX", (0, 0), (-1, -1), 1, "black"), ("LINEBELOW", (0, 1), (-1, 1), 0.5, "black")],
    "inner": [("INNERGRID", (0, 0), (-1, -1), 0.5, "black")],
    "columns": [
        ("BOX", (0, 0), (-1, -1), 0.5, "black"),
        ("LINEBEFORE", (0, 0), (-1, -1), 0.5, "black"),
        ("LINEBELOW", (0, 1), (-1, 1), 0.5, "black"),
    ],
    "blocks": [("BOX", (0, 0), (1, -1), 0.5, "black"), ("BOX", (2, 0), (-1, -1), 0.5, "black")],
    "shaded": [("ROWBACKGROUNDS", (0, 0), (-1, -1), ["white", "silver"])],
}


def built(*flowables):
    def margins(canvas, template):
        canvas.setFont("Helvetica", 8)
        canvas.drawString(72, 800, f"Notice CA/2031/007/A, page {template.page}")
        canvas.drawCentredString(300, 40, str(template.page))

    file = io.BytesIO()
    SimpleDocTemplate(file, invariant=True).build(list(flowables), onFirstPage=margins, onLaterPages=margins)
    return file.getvalue()


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(
    lengths=st.lists(st.integers(1, 60), min_size=2, max_size=3),
    rules=st.sampled_from(sorted(RULES)),
    head=st.sampled_from(["LEFT", "CENTER", "RIGHT"]),
    body=st.sampled_from(["LEFT", "CENTER", "RIGHT"]),
    level=st.sampled_from(["TOP", "MIDDLE", "BOTTOM"]),
    width=st.sampled_from([None, 72]),
    repeat=st.booleans(),
    lead=st.integers(0, 50),
)
def test_side_by_side_blocks_keep_their_cells_over_pages(lengths, rules, head, body, level, width, repeat, lead):
    tier = [cell for month in ["Mar 2031", "Jun 2031", "Sep 2031"][: len(lengths)] for cell in (month, "")]
    names = ["Strike", "Adjusted\nexercise price"] * len(lengths)
    figures = [
        [f"{5 * row + side + 1}.50" if row < length else "" for length in lengths for side in (0, 1)]
        for row in range(max(lengths))
    ]
    style = [
        *RULES[rules],
        *[("SPAN", (column, 0), (column + 1, 0)) for column in range(0, len(tier), 2)],
        ("ALIGN", (0, 0), (-1, 1), head),
        ("ALIGN", (0, 2), (-1, -1), body),
        ("VALIGN", (0, 1), (-1, 1), level),
        ("NOSPLIT", (0, 0), (-1, 2)),
    ]
    table = Table([tier, names, *figures], width, style=style, repeatRows=2 * repeat, spaceBefore=10)
    (document,) = read_documents(built(*[Paragraph(PROSE) for _ in range(lead)], table))
    headings = [tier, [name.replace("\n", " ") for name in names]]
    found = [row for row in rows(document) if row != [PROSE]]
    assert found[:2] == headings
    assert [row for row in found if row not in headings] == figures


@pytest.mark.parametrize("rules", ["none", "grid", "rows"])
def test_expiries_as_titles_between_rows(rules):
    cells = [["Strike", "New strike"], ["March 2031", ""], ["8.00", "7.20"], ["June 2031", ""], ["9.00", "8.10"]]
    style = [*RULES[rules], ("SPAN", (0, 1), (1, 1)), ("SPAN", (0, 3), (1, 3)), ("ALIGN", (0, 0), (-1, -1), "CENTER")]
    assert rows(read(built(Table(cells, 90, style=style)))) == cells


@pytest.mark.parametrize("align", ["LEFT", "CENTER", "RIGHT"])
@pytest.mark.parametrize(
    "cells",
    [
        [["Strike", "New strike"], ["Calls", ""], ["8.00", "7.20"], ["Puts", ""], ["9.00", "8.10"]],
        [["Expiry: Mar 2031", "", "Expiry: Jun 2031", ""], ["Old", "New"] * 2, ["8.00", "7.20", "9.00", "8.10"]],
        [["", "Before", "", "After", ""], ["Expiry", *["Strike", "Lot"] * 2], ["Mar-31", "8.00", "100", "7.20", "111"]],
        [
            ["", "Before", "", "After", ""],
            ["Type", "Strike", "Lot", "Price", "Size"],
            ["C", "8.00", "100", "7.20", "111"],
        ],
        [["Code", "Expiry", "Strike"], ["QF", "Mar 2031", "8.00"], ["", "", "9.00"], ["", "Jun 2031", "1,000.00"]],
        [["Strike", "New"], ["8.00", "7.20"], ["1,000.00", "-"], ["9.00", "n/a"], ["10.00", "9.00"]],
        [["STRIKE", "ADJUSTED\nPRICE"], ["8.00", "7.20"]],
    ],
)
def test_shapes_of_tables_without_rules(cells, align):
    spans = [("SPAN", (n, 0), (n + 1, 0)) for n in range(len(cells[0]) - 1) if cells[0][n] and not cells[0][n + 1]]
    table = Table(cells, 70, style=[*spans, ("ALIGN", (0, 0), (-1, -1), align), ("VALIGN", (0, 0), (-1, -1), "TOP")])
    assert rows(read(built(table))) == [[cell.replace("\n", " ") for cell in row] for row in cells]


def test_a_column_with_no_figures_is_kept():
    cells = [["Strike", "Version", "New strike"], ["8.00", "", "7.20"], ["9.00", "", "8.10"]]
    assert rows(read(built(Table(cells, 90)))) == cells


@pytest.mark.parametrize("align", ["left", "center", "right"])
def test_cells_no_further_apart_than_words(align):
    cells = [["Contract", "Expiry", "Settlement price", "Lot size"], ["QF6", "Jun 2031", "452.18", "100"]]
    content = ", ".join(f"[{cell}]" for row in cells for cell in row)
    source = f"#table(columns: 4, stroke: none, inset: (x: 1.5pt), align: {align}, {content})"
    assert rows(read(typeset(source))) == cells


@pytest.mark.parametrize("level", ["top", "horizon"])
def test_a_justified_label_that_wraps(level):
    source = f"""#set par(justify: true)
        #set text(hyphenate: false)
        #grid(columns: (2.6cm, 5cm), gutter: 1em, align: {level}, [Closing price Quillon:], [EUR 4.83])"""
    assert rows(read(typeset(source))) == [["Closing price Quillon:", "EUR 4.83"]]


def test_justified_prose_has_no_cells():
    source = '#set page(width: 9cm)\n"The lot size will be divided.  The rest" #linebreak(justify: true) follows.'
    assert "\t" not in read(typeset(source.replace(".  T", ".~~T"))).text


def test_a_title_is_not_taken_into_a_heading():
    source = """Futures \\ QF6
        #table(columns: 2, stroke: none, inset: (left: 0pt, right: 2em), [Price], [Reference], [8.00], [7.20])"""
    assert rows(read(typeset(source))) == [["Futures"], ["QF6"], ["Price", "Reference"], ["8.00", "7.20"]]


def test_a_wrapped_cell_in_a_row_of_figures():
    cells = [
        ["Contract", "Price", "Reference"],
        ["Single stock\nfuture", "8.00", "7.20"],
        ["Dividend\nfuture", "1.00", "0.90"],
    ]
    expected = [[cell.replace("\n", " ") for cell in row] for row in cells]
    for rules in ("grid", "none"):
        for level in ("TOP", "MIDDLE", "BOTTOM"):
            style = [*RULES[rules], ("VALIGN", (0, 0), (-1, -1), level)]
            assert rows(read(built(Table(cells, 90, style=style)))) == expected


def test_headings_and_rows_at_the_edge_of_a_page_are_not_furniture():
    def page(canvas):
        for y, cells in [(815, ["Strike", "New strike"]), *[(y, ["1", "2"]) for y in range(795, 10, -20)]]:
            canvas.drawString(72, y, cells[0])
            canvas.drawString(172, y, cells[1])

    document = read(drawn(page, page))
    assert furniture(document) == []
    assert rows(document).count(["1", "2"]) == 80


def test_a_footnote_is_not_furniture_but_small_print_is():
    def page(canvas):
        prose(canvas)
        canvas.setFont("Helvetica", 7)
        canvas.drawString(72, 70, "The lot size of the flexible options will not change.")
        canvas.drawString(72, 40, "Registered office: Harbour Street, Amsterdam")

    assert furniture(read(drawn(page))) == ["Registered office: Harbour Street, Amsterdam"]


def test_a_header_in_a_ruled_box_is_furniture():
    def page(canvas):
        canvas.grid([70, 300, 500], [790, 810])
        canvas.drawString(75, 796, "Corporate action notice")
        canvas.drawString(305, 796, "CA/2031/007/A")
        prose(canvas)

    assert furniture(read(drawn(page, page))) == ["Corporate action notice\tCA/2031/007/A"] * 2


def test_a_frame_around_the_page_is_not_a_table():
    def page(canvas):
        canvas.rect(30, 30, 535, 780)
        prose(canvas)
        table = Table([["Strike", "New"], ["8.00", "7.20"]], style=RULES["grid"])
        table.wrapOn(canvas, 0, 0)
        table.drawOn(canvas, 72, 500)

    assert body_lines(read(drawn(page))) == [PROSE] * 8 + ["Strike\tNew", "8.00\t7.20"]


@pytest.mark.parametrize("stroke", ["none", "0.5pt"])
def test_a_form_keeps_each_label_with_its_value(stroke):
    source = f"""#table(columns: (2.4cm, 9cm), stroke: {stroke}, [Issue date:], [7 March 2031],
        [Corporate action:], [Rights issue], [Lot size:], [100], [Contracts:], [#table(columns: 2, stroke: none,
        inset: (left: 0pt, top: 0pt, right: 2em), [Options], [QF], [Futures], [QF6])],
        [Adjustments:], [{PROSE} $ R = (P - 1) / P $ The ratio follows.])"""
    lines = body_lines(read(typeset(source)))
    assert lines[:3] == ["Issue date:\t7 March 2031", "Corporate action:\tRights issue", "Lot size:\t100"]
    assert lines[3:5] == ["Contracts:\tOptions\tQF", "Futures\tQF6"]
    assert lines[5].startswith("Adjustments:\tQuillon")
    assert lines[-2:] == ["R = ((P − 1) / (P))", "The ratio follows."]
