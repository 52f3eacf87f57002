"""What a notice orders is understood in full or reported, and what is harmless passes."""

import pytest

from tests.parsers.sample import NEW, OLD, ORDERS, blocking, orders, read, terms


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Strikes are multiplied, and lot sizes divided, by the ratio.", {"multiply_strike", "divide_lot"}),
        ("Euronext will divide the contract size by the ratio.", {"divide_lot"}),
        ("New strikes are obtained by multiplying the old ones by 0.95000.", {"multiply_strike"}),
        ("Adjusted lot size = lot size / Ratio", {"divide_lot"}),
        ("Lot sizes and strikes will be adjusted using the ratio.", {"divide_lot", "multiply_strike"}),
        (
            "Futures:\n- The last settlement prices times the ratio give the reference prices.",
            {"multiply_price future"},
        ),
        ("Options: The lot size goes from 100 to 105 shares.", {"standard_lot option 100", "adjusted_lot option 105"}),
        ("The new lot size is 105 for ALD and 1,053 for AL6.", {"adjusted_lot ALD 105", "adjusted_lot AL6 1053"}),
        ("The multiplier of the futures is to be set at 500.", {"adjusted_lot future 500"}),
        ("Dividing by the ratio takes each lot to 105.", {"adjusted_lot 105"}),
        ("There is no open interest in AL6, so we leave it alone.", {"exclude AL6"}),
        ("Open positions are doubled and the lot size is not changed.", {"multiply_positions 2", "keep_lot"}),
        ("The futures have no open interest. They will not be adjusted.", {"exclude future"}),
        ("AL6 is not adjusted, since no positions are open.", {"exclude AL6"}),
        ("Any rounding difference in the options is settled in cash.", {"equalise option"}),
        ("Options:\n- Adjusted series move to the new class ALX.", {"new_code option ALX always"}),
        ("If the lot exceeds 100, ALD series will trade under code ALO.", {"new_code ALD ALO above_standard"}),
        (
            "Each ALD holder gets an additional contract, code ALO, for the 5 shares left.",
            {"remainder_code ALD ALO above_standard"},
        ),
        ("A class coded ALX is opened for ALD series with odd lots.", {"new_code ALD ALX non_standard"}),
        ("Contracts are resized to 105 shares.", {"adjusted_lot 105"}),
        ("ALD becomes ALX and AL6 becomes AX6.", {"new_code ALD ALX always", "new_code AL6 AX6 always"}),
    ],
)
def test_orders(text, expected):
    notice = read(orders=text)
    assert blocking(notice) == set()
    assert {order for order in orders(notice) if order in expected or "standard_lot" not in order} == expected


@pytest.mark.parametrize(
    "text",
    [
        "Block trade sizes are not affected.",
        "Position limits in the options will not be adjusted.",
        "No adjustment is made to the tick size.",
    ],
)
def test_what_is_said_of_something_else_leaves_no_contract_out(text):
    notice = read(orders=f"{ORDERS}\n- {text}")
    assert (orders(notice), blocking(notice)) == ({"divide_lot option", "multiply_strike option"}, set())


def test_contracts_that_are_both_adjusted_and_left_out():
    assert blocking(read(orders=f"{ORDERS}\n- The options will not be adjusted.")) == {"unread_instruction"}


def test_redesignation_for_a_period():
    notice = read(
        action="Repurchase offer",
        details="See the offer document.",
        isin=f"{OLD} (assenting) and {NEW} (non-assenting)",
        orders="From 3 June 2024 until 10 June 2024 the contracts will be based on the non-assenting "
        f"shares.\n\n{ORDERS}",
    )
    assert f"redesignate {NEW} 2024-06-10" in orders(notice)


def test_the_lot_terms_are_those_of_the_options():
    notice = read(orders="Options:\n- The adjusted lot size is 105.\n\nFutures:\n- The adjusted lot size is 1053.")
    assert terms(notice)["adjusted_lot_size"] == "105"


@pytest.mark.parametrize(
    "text",
    [
        "The lot size will be multiplied by the ratio.",
        "Exercise prices will be divided by the ratio.",
        "Exercise prices will be multiplied by the ratio, except for the December 2025 expiry.",
        "Exercise prices will be multiplied by the ratio and then lowered by EUR 0.10.",
        "Exercise prices will be multiplied by the ratio and rounded to the nearest EUR 0.05.",
        "Exercise prices will be multiplied by the ratio and rounded to one decimal place.",
        "Exercise prices of series expiring after 2025 will be multiplied by the ratio.",
        "Exercise prices will be multiplied by 0.94000.",
        "The lot size will be divided by the ratio and rounded down.",
        "The lot size will be divided by the ratio, for call options only.",
        "The lot size will be divided by the ratio, rounded to the nearest ten shares.",
        "Series expiring in June 2024 will not be adjusted.",
        "The adjustment does not apply to weekly series.",
        "The December 2025 series keep their present terms.",
        "Strikes will be reduced by the amount of the dividend.",
        "Open positions will be halved.",
        "Positions in long-dated series will be closed out in cash.",
        "On exercise, each contract will also deliver EUR 200 in cash.",
        "Each contract will in addition deliver one warrant.",
        "The June series will expire a week early.",
        "Holders of short positions will be debited EUR 12 per contract.",
        "All strikes will be rebased to par.",
        "Contract codes will be changed.",
        "The ratio applies to maturities up to December 2024.",
        "Flexible options are excluded.",
        "Open positions in the March 2025 maturity move into December 2024, with the difference paid in cash.",
        "The clearing house will close all positions in weekly series.",
        "Holders of puts will be paid EUR 0.12 per share by the writers.",
        "Each option will be replaced by two options.",
        "The futures will be converted into futures on an index.",
        "The deliverable will include one contingent value right.",
        "From that day the options are cash settled.",
        "Open interest is to be reduced by a tenth.",
        "Reference prices will be reduced by the tax credit.",
        "Exercise prices are multiplied by the ratio; those of long-dated series stay as they are.",
        "The special dividend is then deducted from each adjusted exercise price.",
        "Every adjusted exercise price is rounded up to the next whole euro.",
        "Lots are divided by the square of the ratio.",
        "For the futures a separate ratio of 0.96000 applies.",
        "Series with less than a month to run are left out of the adjustment.",
        "Accounts that are net short have their positions cut by 10%.",
        "Trading moves to a new contract code, to be announced.",
        "Strikes in AL6 are left unchanged, whereas its lot size is tripled.",
        "In addition, the expiry date of all series is brought forward to 14 June 2024.",
        "One warrant will be added to the deliverable of each lot.",
    ],
)
def test_an_order_that_is_not_understood_stops_the_notice(text):
    notice = read(orders=f"{ORDERS}\n- {text}")
    assert "unread_instruction" in blocking(notice)
    assert text[:30] in notice.findings[0].message


@pytest.mark.parametrize(
    "text",
    [
        "All orders in ALD are deleted after the close on 31 May 2024 and must be entered again.",
        "Series listed from 3 June 2024 will have the standard lot size of 100 shares.",
        "No new strikes will be added to adjusted expiries.",
        "Trading hours are not affected, and trading opens at 09:01 CET.",
        "Adjusted exercise prices are rounded to two decimals.",
        "The lot size is divided by the ratio and rounded to the nearest whole share, halves being rounded up.",
        "The contracts are only adjusted if the entitlement has a positive value.",
        "Members should tell clients who hold positions about the new lot size.",
        "Series without open interest will be delisted.",
        "The number of open positions does not change.",
        "Contract codes stay the same.",
        "Position limits will be reviewed.",
        "Neither strikes nor lots are altered for series that are listed later.",
        "Open positions are carried over into the adjusted series.",
        "Each adjusted series moves up one version.",
        "Variation margin is paid as usual.",
        "Strikes will go down and lots will increase.",
        "Open positions will be converted using the ratio.",
        "Tonight we publish the multiplied strikes and the divided lots.",
        "Positions will be transferred to the adjusted series overnight, free of charge.",
        "The value of each position is preserved.",
        "Option holders need take no action.",
        "Settlement prices will be published at 18:00 CET.",
        "Trading in the contracts is suspended for ten minutes at the opening.",
        "Options exercised on 31 May 2024 deliver shares cum dividend.",
        "The adjustment applies to all series, calls and puts alike.",
        "Exercise notices given on 31 May 2024 are settled on the old terms.",
        "The clearing house will update positions overnight.",
        "Dividends that went ex earlier are multiplied by the ratio for the final settlement price.",
        "The special dividend does not count towards the dividend futures' settlement.",
    ],
)
def test_a_harmless_sentence_passes(text):
    assert blocking(read(orders=f"{ORDERS}\n- {text}")) == set()
