"""What must not change a notice's values, and what must not go unnoticed."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.reading import read_notices
from schemas.expression import Number, leaves
from tests.parsers import fuzzing
from tests.parsers.reflow import break_page, page_break_places, rewrap

TEXTS = sorted(path for path in (Path(__file__).parent / "euronext").iterdir() if path.suffix in (".txt", ".md"))
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=60)


def read(text, encoding="utf-8"):
    (notice,) = read_notices(text.encode(encoding))
    return notice


def values(notice):
    codes = sorted({finding.code for finding in notice.findings})
    return replace(notice, text="", evidence=(), findings=(), instructions=()), set(notice.instructions), codes


@cache
def original(path):
    text = path.read_text("utf-8")
    return text, read(text)


@seeded
@given(st.sampled_from(TEXTS), st.integers(40, 160))
def test_rewrapping_changes_no_value(path, width):
    text, notice = original(path)
    assert values(read(rewrap(text, width))) == values(notice)


@seeded
@given(
    st.sampled_from(TEXTS),
    st.sampled_from(["utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([" ", "\xa0"]),
)
def test_reencoding_changes_no_value(path, encoding, line_end, space):
    text, notice = original(path)
    saved = text.replace("■", "•").replace("\n", line_end).replace(" ", space)
    assert values(read(saved, encoding)) == values(notice)


@seeded
@given(st.sampled_from([path for path in TEXTS if "truncated" not in path.name]), st.data())
def test_moving_a_page_break_changes_no_value(path, data):
    text, notice = original(path)
    wrapped = rewrap(text, 70)
    broken = break_page(wrapped, data.draw(st.sampled_from(page_break_places(wrapped))))
    assert values(read(broken)) == values(notice)


def digits_stated_twice(notice):
    """Where a digit stands in a figure that has two statements, or is in both the prose and the formula."""
    quotes = []
    for field in {evidence.field for evidence in notice.evidence}:
        if field.startswith(("terms", "ratio", "notice_no", "effective_date", "cum_date")):
            quotes += notice.evidence_for(field) if len(notice.evidence_for(field)) > 1 else []
    in_prose = {(evidence.start, evidence.end) for evidence in notice.evidence if evidence.field.startswith("terms")}
    for leaf in (leaf for formula in notice.formulas for leaf in leaves(formula.expression)):
        if isinstance(leaf, Number) and leaf.currency and (leaf.evidence.start, leaf.evidence.end) not in in_prose:
            quotes.append(leaf.evidence)
    return sorted(quote.start + digit.start() for quote in quotes for digit in re.finditer(r"\d", quote.quote))


@pytest.mark.parametrize("path", TEXTS, ids=lambda path: path.name)
def test_one_wrong_digit_in_a_figure_stated_twice_is_caught(path):
    text, notice = original(path)
    if any(finding.blocks for finding in notice.findings) or not (places := digits_stated_twice(notice)):
        pytest.skip("it states no figure twice, or is held already")

    @settings(seeded, max_examples=12)
    @given(st.sampled_from(places), st.integers(1, 9))
    def check(at, step):
        misprinted = f"{text[:at]}{(int(text[at]) + step) % 10}{text[at + 1 :]}"
        assert any(finding.blocks for finding in read(misprinted).findings), misprinted[at - 60 : at + 20]

    check()


@pytest.mark.parametrize("seed", range(3))
def test_damaged_text_is_read_or_refused(seed):
    fuzzing.run(seed, 80)


@pytest.mark.parametrize("piece", ["(", "a ", "1 ", "*a ", "$a", "<tr><td>1", "x = 1 + y\n", "a-", "1.5\t", "-"])
def test_a_long_run_of_one_piece_is_read_or_refused(piece):
    """A pattern that backtracked without bound would never finish these."""
    text, _ = original(TEXTS[0])
    fuzzing.check(text.replace("\n\n", f"\n{piece * 600}\n", 6))
