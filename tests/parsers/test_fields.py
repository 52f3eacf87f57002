"""A notice's heading, dates, ISINs, stage, method and conditions."""

from datetime import date

import pytest

from schemas.errors import Refused
from tests.parsers.sample import NEW, OLD, ORDERS, OTHER, blocking, orders, parse, read, sample

BODY = f"""
1. Background: Alder Marine NV pays a special dividend of EUR 2.00 per share.
2. ISIN: {OLD}
3. Contract adjustments: Ratio Method. The ratio is 0.95000.

{ORDERS}
"""
HEADINGS = {
    "title": "Amsterdam Market Notice No. CA/2024/041/A\nISSUE DATE:\n\n31 May 2024\n\nEFFECTIVE DATE:\n\n3 June "
    "2024\n\n"
    "Equity Option Contracts (201F)\nALD\nStock Futures Contract (56) AL6\n\nALDER MARINE NV SPECIAL DIVIDEND",
    "columns": "Notice No.\tIssue date\tEffective date\nCA/2024/041/A\t31/05/2024\t03/06/2024\n\n"
    "Contracts: ALD (options), AL6 (futures)\n\nAlder Marine NV - Extraordinary dividend",
    "pairs": "Notice number: CA/2024/041/A    Location: Amsterdam\nIssue date: May 31, 2024    Effective date: Monday "
    "3rd June 2024\n"
    'Options: ALD; Futures: AL6\nIssuer: Alder Marine NV ("Alder")\nEvent: Exceptional dividend',
    "run together": "Notice No. CA/2024/041/A Issue Date: 31 May 2024 Effective Date: 3 June 2024\n"
    "Equity Options ALD Stock Futures\nAL6\nCompany: Alder Marine NV Corporate action: Special dividend",
    "two lines": "CA/2024/041/A\nDate of issue 2024-05-31\nEffective date 2024-06-03\n\nCode   Product   Lot size\n"
    "ALD    Equity options   100\nAL6    Stock futures    100\n\nAlder Marine NV\nSpecial dividend",
}


@pytest.mark.parametrize("layout", HEADINGS)
@pytest.mark.parametrize("case", [str, str.upper, str.lower])
def test_headings(layout, case):
    notice = parse(case(f"CORPORATE ACTION NOTICE\n{HEADINGS[layout]}\n{BODY}"))
    assert (notice.notice_no, notice.market, notice.company.lower()) == (
        "CA/2024/041/A",
        "amsterdam",
        "alder marine nv",
    )
    assert (notice.issue_date, notice.effective_date) == (date(2024, 5, 31), date(2024, 6, 3))
    assert [(contract.code, contract.kind) for contract in notice.contracts] == [("ALD", "option"), ("AL6", "future")]
    assert (notice.event_types, notice.own_isins, blocking(notice)) == (("special_dividend",), (OLD,), set())


@pytest.mark.parametrize(
    ("action", "events"),
    [
        ("Reverse stock split and change of ISIN", {"consolidation", "isin_change"}),
        ("Change of name and ISIN", {"name_change", "isin_change"}),
        ("Capital increase with preferential subscription rights", {"rights_issue"}),
        ("Public tender offer by Birch SE", {"takeover"}),
        ("Tender offer for own shares", {"repurchase_offer"}),
        ("Special dividend in shares", {"stock_dividend"}),
        ("Capitalisation issue", {"bonus_issue"}),
        ("Return of cash, share consolidation", {"capital_return", "consolidation"}),
        ("Spin-off of Birch", {"demerger"}),
    ],
)
def test_event_types(action, events):
    assert set(read(action=action).event_types) == events


@pytest.mark.parametrize(
    ("action", "field", "roles"),
    [
        ("Stock split", f"{OLD} (old), {NEW} (new)", {OLD: "old", NEW: "new"}),
        ("Stock split", f"changes from {OLD} to {NEW}", {OLD: "old", NEW: "new"}),
        ("Stock split", f"{OLD}\nNew ISIN: {NEW}", {OLD: "old", NEW: "new"}),
        ("Stock split", f"{OLD} until 31 May 2024; {NEW} from 3 June 2024", {OLD: "old", NEW: "new"}),
        ("Stock split", f"{OLD} (unchanged)", {OLD: "underlying"}),
        ("Rights issue", f"Shares: {OLD}, subscription rights: {OTHER}", {OLD: "underlying", OTHER: "other"}),
        ("Merger", f"Birch SE: {OTHER}\nAlder Marine: {OLD}", {OLD: "underlying", OTHER: "other"}),
        ("Demerger", f"{OLD} (Alder Marine); {OTHER} (new Alder Energy shares)", {OLD: "underlying", OTHER: "other"}),
    ],
)
def test_isin_roles(action, field, roles):
    assert {entry.isin: entry.role for entry in read(action=action, isin=field).isins} == roles


@pytest.mark.parametrize("isin", ["NL0000009083", "NL000009082"])
def test_a_misprinted_isin_is_kept_and_reported(isin):
    notice = read(isin=isin)
    assert notice.own_isins == (isin,)
    assert [(finding.code, finding.field) for finding in notice.findings] == [("invalid_isin", "isins.0")]


@pytest.mark.parametrize(
    "line",
    [
        "Cum event price: the official close on Friday 31 May 2024.",
        "The changes below are made after the close of trading on 31 May 2024.",
        "The last day on which the shares trade cum dividend is 31 May.",
        "Settlement prices of 31.05.2024 are multiplied by the ratio for margin at the close of business on "
        "03.06.2024.",
    ],
)
def test_cum_date(line):
    assert read(orders=f"{line}\n\n{ORDERS}").cum_date == date(2024, 5, 31)


@pytest.mark.parametrize(
    ("parts", "field"),
    [
        ({"orders": f"The adjustments take effect on 4 June 2024.\n\n{ORDERS}"}, "effective_date"),
        ({"orders": f"Strikes are multiplied by the ratio (0.59000).\n\n{ORDERS}"}, "ratio"),
        ({"attachment": "Annex to Notice No. CA/2024/014/A"}, "notice_no"),
    ],
)
def test_a_field_stated_two_ways_is_left_empty(parts, field):
    notice = read(**parts)
    assert getattr(notice, field) is None
    assert ("conflicting_values", field) in [(finding.code, finding.field) for finding in notice.findings]


@pytest.mark.parametrize(
    ("parts", "stage"),
    [
        ({}, "final"),
        ({"method": "Ratio Method. The ratio follows in the Final Notice."}, "preliminary"),
        ({"effective": "To be confirmed"}, "preliminary"),
        ({"action": "Special dividend (corrected)"}, "correction"),
        ({"details": "This Notice replaces the preliminary Notice CA/2024/030/A."}, "final"),
        (
            {"details": "The dividend was voted down. Notice CA/2024/030/A is withdrawn.", "method": "", "orders": ""},
            "cancellation",
        ),
    ],
)
def test_stage(parts, stage):
    notice = read(**parts)
    assert (notice.stage, blocking(notice)) == (stage, set())


@pytest.mark.parametrize(
    ("text", "method"),
    [
        ("The Package Method cannot be used, so the Ratio Method applies with a ratio of 0.9.", "ratio"),
        ("Method: Fair value", "fair_value"),
        ("Open positions are settled in cash at their intrinsic value.", "intrinsic_value"),
        ("The contracts will not be adjusted.", "none"),
        ("No adjustment is needed. The contracts will be re-designated to the renamed shares.", "redesignation"),
        ("Fair Value Method. Should the offer be paid in shares, the Ratio Method would be used.", "fair_value"),
    ],
)
def test_method(text, method):
    assert read(method=text, orders="").method == method


@pytest.mark.parametrize(
    ("text", "conditional"),
    [
        ("The payment still needs the approval of the General Meeting.", True),
        ("The proposal will be put to shareholders on 30 May 2024.", True),
        ("The offer is conditional on 80% acceptance.", True),
        ("The adjustment is made only if the offer succeeds.", True),
        ("The meetings have not yet voted on it.", True),
        ("It is planned.\nConditions: The regulator has not given its answer.", True),
        ("It is due.\nConditions: The regulator has granted its consent.", False),
        ("The General Meeting approved the payment.", False),
        ("The offer is no longer subject to any condition and has been declared unconditional.", False),
        ("The payment, which was subject to approval, has been approved.", False),
    ],
)
def test_conditions(text, conditional):
    notice = read(details=text)
    assert notice.conditional == conditional
    assert ("conditions_met" in orders(notice)) != conditional


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (
            "Each share is replaced by a package of one Alder Marine share and 0.25 Birch shares.",
            [("1", 1), ("0.25", 1)],
        ),
        ("The basket holds:\n- 1 Alder Marine share\n- 0.25 Birch share", [("1", 1), ("0.25", 1)]),
        ("One lot delivers 100 Alder Marine shares plus 25 Birch shares.", [("1", 1), ("0.25", 1)]),
        ("The package is one Alder Marine share and one quarter of a Birch share.", [("1", 1), ("0.25", 1)]),
        ("Contracts will refer to one Alder Marine share and 0.25 Birch shares.", [("1", 1), ("0.25", 1)]),
        ("The underlying becomes a package.", [("1", 1), ("0.25", 1)]),
    ],
)
def test_package(text, parts):
    details = "Holders receive one Birch share for every four Alder Marine shares."
    notice = read(
        action="Demerger", details=details, isin=f"Alder: {OLD} Birch: {OTHER}", method="Package Method.", orders=text
    )
    assert [(str(part.quantity), part.per) for part in notice.package] == parts
    assert ([part.isin for part in notice.package], blocking(notice)) == ([OLD, OTHER], set())


def test_a_package_that_disagrees_with_the_terms():
    notice = read(
        action="Demerger",
        details="Holders receive one Birch share for every five Alder Marine shares.",
        method="Package Method.",
        orders="The package is 1 Alder Marine share and 0.25 Birch shares.",
    )
    assert blocking(notice) == {"conflicting_values"}


@pytest.mark.parametrize(
    "text",
    [
        sample().partition("multiplied by")[0],
        sample(method="", orders=""),
        sample(orders="Strikes are multiplied by the ratio, as the Attachment shows."),
        sample(effective="31 June 2024"),
        sample(contracts=""),
        sample(action="Merger", isin=f"Birch SE: {OTHER}"),
        sample() + "Page 1 of 2\n",
    ],
)
def test_an_incomplete_notice(text):
    assert "incomplete_notice" in blocking(parse(text))


def test_an_odd_code_is_a_warning():
    notice = read(contracts="Flexible options\tADU, ADQ, ADJ\nFlexible futures\tADY, AZD")
    assert [(finding.code, finding.severity) for finding in notice.findings] == [("odd_contract_code", "warning")]


@pytest.mark.parametrize("text", ["", "Lunch is at noon.", "Please look at CA/2024/041/A when you can."])
def test_other_documents_are_refused(text):
    with pytest.raises(Refused, match="not a corporate action notice"):
        parse(text)
