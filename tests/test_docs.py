"""The docs say what the product does."""

import re
import shutil

import pytest

import exdate
from pipeline.events.values import NAMES
from pipeline.rules.rulebook import RuleBook, Rules
from schemas.dictionary import dictionary
from schemas.notice import AMOUNT_TERMS, COUNT_TERMS
from schemas.views import VIEWS
from tests.shared import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return (ROOT / page).read_text("utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)


def test_the_data_dictionary_is_current():
    assert text_of("docs/data-dictionary.md") == dictionary(), "run `make docs`"


def test_the_readme_shows_the_sample_nights_real_output(desk):
    (shown, *_) = blocks("README.md", "text")
    assert desk.sample_night().out.split() == shown.split()


def test_every_recipe_finds_rows_and_every_view_has_its_documented_columns(any_desk):
    desk = any_desk
    desk.sample_night()
    recipes = blocks("docs/analysts.md", "sql")
    answered = [recipe for recipe in recipes if desk.sql(recipe)]
    desk.decide("CA250528DE", "subscription_price=7.40")
    desk.exdate("apply --as-of 2025-06-02")
    desk.night("2025-06-02", prices=["NL00150TRW12,2025-05-30,11.68,EUR"])
    assert len(recipes) >= 12
    assert [recipe for recipe in recipes if recipe not in answered and not desk.sql(recipe)] == []
    for view in VIEWS:
        header = desk.exdate(["sql", f"select * from {view.name} limit 0", "--format", "csv"]).out
        assert header.strip().split(",") == list(view.columns)


def test_the_commands_and_python_in_the_docs_run(desk, monkeypatch):
    desk.sample_night()
    shutil.copytree(ROOT / "data", desk.folder / "data")
    monkeypatch.chdir(desk.folder)
    monkeypatch.setenv("EXDATE_DB", desk.location)
    (example,) = blocks("docs/analysts.md", "python")
    exec(example, {})
    with pytest.raises(exdate.ExdateError, match="only reads"):
        exdate.query("delete from events")
    pages = ("docs/analysts.md", "docs/review.md")
    lines = [line for page in pages for block in blocks(page, "console") for line in block.splitlines()]
    for line in (line for line in lines if line.startswith("$ exdate ")):
        assert desk.exdate(line.removeprefix("$ exdate "), None).status in (0, 3), line


def test_every_rule_and_decision_is_documented():
    assert [name for name in Rules.__dataclass_fields__ if f"`{name}`" not in text_of("docs/rules.md")] == []
    assert RuleBook(blocks("docs/rules.md", "toml")[0]).on("milan", None).strike_places == 4
    own = set(NAMES) - set(AMOUNT_TERMS) - set(COUNT_TERMS)
    assert [name for name in own if f"`{name}" not in text_of("docs/review.md")] == []


def test_every_finding_is_documented():
    source = "".join(
        path.read_text("utf-8") for part in ("pipeline", "parsers") for path in (ROOT / part).rglob("*.py")
    )
    codes = set(
        re.findall(r'(?:Finding\(|_note\(plan, |\.flag\(|code(?:, message)? ?= ?)\s*"([a-z]+_[a-z_]+)"', source)
    )
    assert len(codes) > 25
    assert sorted(code for code in codes if f"`{code}`" not in text_of("docs/review.md")) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
