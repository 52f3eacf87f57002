"""1,560 and 03/04/2024 are settled by an option or by the rest of the file, and never guessed."""

import pytest

from schemas.errors import Refused
from tests.tables.samples import table_of


def series(*changes, delimiter=";"):
    return table_of("series", *({"strike": "20"} | change for change in changes), delimiter=delimiter)


@pytest.mark.parametrize(
    ("text", "options", "strike"),
    [
        (series({"strike": "1.560"}, delimiter=","), {}, "1.56"),
        (series({"strike": "16.800", "lot_size": "1"}, delimiter=","), {}, "16.8"),
        (series({"strike": "1.560"}, {"strike": "2.5"}, {"strike": '"12,5"'}, delimiter=","), {}, "1.56"),
        (series({"strike": "1,560"}), {"decimal": "point"}, "1560"),
        (series({"strike": "1,560"}), {"decimal": "comma"}, "1.56"),
        (series({"strike": "1,560"}, {"strike": "12,5"}), {}, "1.56"),
        (series({"strike": "1.560"}, {"strike": "12,5"}), {}, "1560"),
        (series({"strike": "1,560"}, {"strike": "0.125"}), {}, "1560"),
        (series({"strike": "1,560", "lot_size": "102,5"}), {}, "1.56"),
        (series({"strike": "1.560", "lot_size": '"102,5"'}, delimiter=","), {}, "1560"),
        (series({"strike": "1,560", "open_interest": "1,000,000"}), {}, "1560"),
    ],
)
def test_settled_number(read, text, options, strike):
    assert read("series", text, **options).rows[0][6] == strike


def test_count_takes_the_reading_that_is_whole(read):
    table = read("series", series({"open_interest": "1,000"}, {"open_interest": "1,560"}))
    assert [row[10] for row in table.rows] == ["1000", "1560"]


@pytest.mark.parametrize(
    "text",
    [
        series({"strike": "1,560"}),
        series({"strike": "1.560"}),
        series({"strike": '"1,560"'}, delimiter=","),
        series({"strike": "1,560"}, {"strike": "1.5"}, {"strike": "2,5"}),
        series({"strike": "1.560"}, {"strike": "1.570"}, {"strike": '"12,5"'}, delimiter=","),
    ],
)
def test_ambiguous_number(read, text):
    with pytest.raises(Refused, match=r"line 2, column strike: '1[.,]560' is ambiguous.*--decimal comma"):
        read("series", text)


@pytest.mark.parametrize(
    ("changes", "options", "day"),
    [
        ([{"as_of": "03/04/2024"}], {"date_order": "dmy"}, "2024-04-03"),
        ([{"as_of": "03/04/2024"}], {"date_order": "mdy"}, "2024-03-04"),
        ([{"as_of": "03/04/2024"}, {"as_of": "03/14/2024"}], {}, "2024-03-04"),
        ([{"as_of": "03/04/2024", "expiry": "20/12/2024"}], {}, "2024-04-03"),
        ([{"as_of": "04/04/2024"}], {}, "2024-04-04"),
    ],
)
def test_settled_date(read, changes, options, day):
    assert read("series", series(*changes), **options).rows[0][9] == day


@pytest.mark.parametrize("others", [[], ["02/04/2024"], ["13/04/2024", "04/13/2024"], ["20 May 2024"]])
def test_ambiguous_date(read, others):
    with pytest.raises(Refused) as refusal:
        read("series", series({}, *({"as_of": day} for day in ["03/04/2024", *others])))
    assert str(refusal.value) == (
        "line 3, column as_of: '03/04/2024' is ambiguous, and the rest of the file does not settle it; "
        "give --date-order dmy (for 2024-04-03) or --date-order mdy (for 2024-03-04)"
    )


def test_cell_that_contradicts_an_option_is_a_bad_row(read):
    table = read("series", series({"strike": "16.80"}, {"as_of": "05/31/2024"}), decimal="comma", date_order="dmy")
    assert [bad.cause for bad in table.bad_rows] == [
        "'16.80' does not fit --decimal comma",
        "'05/31/2024' does not fit --date-order dmy",
    ]
