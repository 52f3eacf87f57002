"""The shared notices: their scores, and their published rows put through the adjustment."""

import json
import os
import subprocess
import sys
from decimal import Decimal

import pytest

from tests.shared import SHARED, needs_shared

pytestmark = [needs_shared, pytest.mark.usefixtures("no_workers")]
NOTICES = SHARED / "notices"


@pytest.mark.parametrize("folders", ["real written", "eurex"])
def test_every_field_is_right(folders):
    command = [sys.executable, SHARED / "tools" / "score", *(NOTICES / name for name in folders.split())]
    environment = os.environ | {"EXDATE": f"'{sys.executable}' -m exdate"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr


def sound_notices_with_rows():
    for path in sorted((NOTICES / "written").glob("*.expected.json")):
        expected = json.loads(path.read_text("utf-8"))
        if expected.get("published_series") and not expected["blocking"]:
            for source in sorted(set(path.parent.glob(path.name.split(".")[0] + ".*")) - {path}):
                yield pytest.param(source, expected, id=source.name)


def old_lot(row, expected):
    """As printed, else the customary lot nearest to what the adjusted one implies."""
    adjusted = row.get("adjusted_lot_size")
    if "lot_size" in row or not adjusted:
        return row.get("lot_size", "100")
    implied = Decimal(adjusted) * Decimal(expected["ratio"])
    return min((10, 100, 500, 1000, 10000), key=lambda lot: abs(lot - implied))


@pytest.mark.parametrize(("source", "expected"), list(sound_notices_with_rows()))
def test_a_book_of_the_old_strikes_reproduces_every_published_row(desk, source, expected):
    (parsed,) = map(json.loads, desk.exdate(["parse", "--json", str(source)]).out.splitlines())
    kinds = {contract["code"]: contract["kind"] for contract in expected["contracts"]}
    isin = next(each["isin"] for each in expected["isins"] if each["role"] in ("underlying", "old"))
    market, closing = expected["market"], expected["method"] == "fair_value"
    currency, eve = parsed["currency"] or "EUR", expected.get("cum_date", expected["issue_date"])
    # Where the expectation leaves out call or put, the row's own is taken.
    rows = [read | row for read, row in zip(parsed["published_series"], expected["published_series"], strict=True)]
    series, settlements = [], []
    for row in rows:
        code = row["contract_code"]
        key = f"{row['expiry']},{row.get('put_call', 'C') if 'strike' in row else ''},{row.get('strike', '')}"
        series.append(f"{market},{code},{kinds[code]},{isin},{key},{old_lot(row, expected)},{currency},{eve}")
        if "reference_price" in row:
            settlements.append(f"{market},{code},{key},{eve},{row['settlement_price']}")
    (desk.inbox / source.name).write_bytes(source.read_bytes())
    desk.night(expected["effective_date"], series=series, settlements=settlements)

    results = desk.sql(
        "select old_contract_code, expiry, put_call, old_strike, new_strike, computed_lot_size, reference_price, "
        "check_result from series_adjustments where effect <> 'remainder'"
    )
    assert len(results) == len(rows)
    for row in rows:
        strike = Decimal(row["strike"]) if "strike" in row else None
        ((*figures, check),) = [
            result[4:]
            for result in results
            if (result[0], result[3] and Decimal(result[3])) == (row["contract_code"], strike)
            and result[1].startswith(row["expiry"])
            and row.get("put_call", result[2]) == result[2]
        ]
        names = ("adjusted_strike", "adjusted_lot_size", "settlement_price" if closing else "reference_price")
        assert check == ("published_accepted" if closing else "matched")
        for name, figure in zip(names, figures, strict=True):
            assert name not in row or Decimal(figure) == Decimal(row[name]), (row, name)
