"""Model-written notices with model-labelled values, in a folder for each exchange."""

import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

from parsers.clean import clean
from parsers.exchanges import EXCHANGES, claimants
from pipeline.notice_json import flat_values, notice_values
from pipeline.reading import read_notices
from schemas.expression import evaluate, read
from schemas.money import Money

HERE = Path(__file__).parent
SAMPLES = sorted(path for name in EXCHANGES for path in (HERE / name).glob("*.*") if path.suffix != ".json")
INPUTS = {"cum_price": 977, "shares_outstanding": 10**9 + 7, "offeror_price": 31, "demerged_price": 13}


@pytest.fixture(scope="module", params=SAMPLES, ids=lambda path: path.name)
def golden(request):
    (notice,) = read_notices(request.param.read_bytes())
    return request.param, notice


def meaning(value):
    """Pounds as pence, figures as numbers, and records without their empty fields."""
    if isinstance(value, dict):
        return frozenset((name, meaning(each)) for name, each in value.items() if each is not None)
    if isinstance(value, list):
        return frozenset(map(meaning, value))
    currency, _, amount = str(value).rpartition(" ")
    if not amount.replace(".", "", 1).isdigit() or len(currency) not in (0, 3):
        return value
    return Money(currency, Decimal(amount)).amount_in("GBX") or (currency, Decimal(amount))


def ratio_of(formulas):
    names = {name: Fraction(value) for name, value in INPUTS.items()}
    for formula in formulas:
        names[formula["name"]] = evaluate(read(formula["expression"]), names)
    return names.get("ratio")


def test_values(golden):
    path, notice = golden
    expected = json.loads(path.with_suffix(".expected.json").read_text("utf-8"))
    values = notice_values(notice)
    assert {finding.code for finding in notice.findings if finding.blocks} == set(expected.pop("blocking"))
    if "formulas" in expected:
        assert ratio_of(values["formulas"]) == ratio_of(expected.pop("formulas"))
    for name, term in expected.pop("terms", {}).items():
        assert meaning(values["terms"].get(name)) == meaning(term), name
    if "package" in expected:
        quantities = (
            [meaning(part["quantity"]) for part in parts] for parts in (values["package"], expected.pop("package"))
        )
        assert next(quantities) == next(quantities)
    if "published_series" in expected:
        rows = [meaning(row) for row in values["published_series"] if "equalisation_payment" not in row]
        wanted = expected.pop("published_series")
        assert len(rows) == len(wanted)
        assert [row for row in wanted if not any(meaning(row) <= found for found in rows)] == []
    assert {name: meaning(values[name]) for name in expected} == {
        name: meaning(each) for name, each in expected.items()
    }


def test_every_value_is_quoted_from_its_place(golden):
    path, notice = golden
    stated = {field for field, value in flat_values(notice).items() if (field, value) != ("conditional", "false")}
    assert stated <= {evidence.field for evidence in notice.evidence}
    for evidence in notice.evidence:
        assert notice.text[evidence.start : evidence.end] == evidence.quote != ""
        assert bool(evidence.boxes) == (path.suffix == ".pdf")


def test_only_its_own_exchange_claims_it(golden):
    path, notice = golden
    assert claimants(clean(notice.text)) == [path.parent.name]


@pytest.mark.parametrize("exchange", EXCHANGES)
def test_each_exchange_has_a_golden_sample(exchange):
    assert [path for path in SAMPLES if path.parent.name == exchange], f"add a notice to tests/golden/{exchange}/"
