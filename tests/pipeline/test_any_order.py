"""The book is a function of the facts: their order and repetition change nothing."""

import shutil
import tempfile
from functools import cache
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from tests.desk import Desk
from tests.notices import BY_RATIO, cancellation, close, dividend, option, rights, split

pytestmark = pytest.mark.usefixtures("no_workers")

LAST_NIGHT = "2024-10-01"
EQUALISED = (*BY_RATIO, "The rounding difference is settled by an equalisation payment.")
NOTICES = {
    "first": dividend("CA240410DE", issued="2024-04-10", options=EQUALISED),
    "final": dividend("CA240531DE", price="25.00", ratio="0.92000000", reference="CA240410DE"),
    "correction": dividend(
        "CA240603DE", price="20.00", ratio="0.90000000", stage="Correction", reference="CA240531DE", issued="2024-06-03"
    ),
    "split": split("CA240628DE", effective="2024-07-01"),
    "rights": rights("CA240731DE", "6.00", "9.00", effective="2024-08-01"),
    "autumn": dividend("CA240830DE", "1.00", effective="2024-09-02"),
    "withdrawn": cancellation("CA240903DE", "CA240830DE", effective="2024-09-02", issued="2024-09-03"),
}
TABLES = {
    "may": ("series", option("30"), option("40")),
    "july": ("series", option("13.5", 222, "2024-07-05", interest=12), option("12", 100, "2024-07-05")),
    "closes": ("prices", close("40"), close("10", "2024-08-30")),
    "cum close": ("prices", close("10", "2024-07-31")),
    "settlements": ("settlements", "amsterdam,ARV,2024-12-20,C,30,2024-05-31,5"),
    "positions": ("positions", "A,amsterdam,ARV,2024-12-20,C,30,3,2024-05-31"),
}
FACTS = (*NOTICES, *TABLES, "decision")
# Without series ids, which tell the order of loading.
VIEWS = (
    "select notice_no, latest_notice_no, status, ratio, ratio_basis, reason from event_status",
    "select strike, lot_size, open_interest, valid_from, valid_to, notice_no from series_history "
    "where superseded_at is null",
    "select notice_no, old_strike, new_strike, new_lot_size, equalisation_payment from series_adjustments",
    "select notice_no, account, strike, new_quantity, cash from position_effects",
    "select notice_no, code, message from open_findings",
)
SEEDED = {"derandomize": True, "deadline": None, "database": None, "phases": [Phase.generate]}


def deliver(desk, fact):
    if fact in NOTICES:
        (desk.inbox / f"{fact}.txt").write_text(NOTICES[fact], "utf-8")
        desk.exdate("ingest inbox")
    elif fact in TABLES:
        desk.exdate(f"load {TABLES[fact][0]} {desk.write(*TABLES[fact])}", None)
    else:
        deliver(desk, "rights")
        desk.decide("CA240731DE", "subscription_price=6")


def picture(desk):
    return [sorted(desk.sql(query), key=repr) for query in VIEWS]


@cache
def in_one_night():
    with tempfile.TemporaryDirectory() as folder:
        desk = Desk(Path(folder))
        desk.receive(*NOTICES.values())
        desk.exdate("ingest inbox")
        for fact in (*TABLES, "decision"):
            deliver(desk, fact)
        desk.night(LAST_NIGHT)
        assert desk.book() == [("11.04", "109"), ("12.42", "241"), ("16.56", "241")]
        return picture(desk)


class AnyOrder(RuleBasedStateMachine):
    """Facts arrive in a drawn order, some twice, with runs for any date in between."""

    @initialize(order=st.permutations(FACTS))
    def begin(self, order):
        self.desk, self.due, self.delivered = Desk(Path(tempfile.mkdtemp())), list(order), []

    @rule(count=st.integers(1, 3))
    def facts_arrive(self, count):
        for fact in self.due[:count]:
            deliver(self.desk, fact)
        self.delivered, self.due = self.delivered + self.due[:count], self.due[count:]

    @rule(pick=st.integers(0, 20))
    def one_arrives_again(self, pick):
        if self.delivered:
            deliver(self.desk, self.delivered[pick % len(self.delivered)])

    @rule(day=st.sampled_from(["2024-05-31", "2024-06-03", "2024-07-01", "2024-08-01", "2024-09-02", LAST_NIGHT]))
    def a_night_runs(self, day):
        assert self.desk.night(day, expect=None).status in (0, 3)

    def teardown(self):
        if not hasattr(self, "desk"):
            return
        self.facts_arrive(len(FACTS))
        self.desk.night(LAST_NIGHT)
        assert picture(self.desk) == in_one_night()
        self.desk.exdate("verify --jobs 1")
        shutil.rmtree(self.desk.folder)


TestAnyOrder = AnyOrder.TestCase
TestAnyOrder.settings = settings(
    max_examples=6, stateful_step_count=14, suppress_health_check=list(HealthCheck), **SEEDED
)


@settings(max_examples=6, suppress_health_check=list(HealthCheck), **SEEDED)
@given(
    st.sets(st.sampled_from(sorted(NOTICES)), min_size=2),
    st.lists(st.decimals(1, 99, places=2), min_size=1, unique=True),
)
def test_a_second_run_changes_nothing(notices, strikes):
    with tempfile.TemporaryDirectory() as folder:
        desk = Desk(Path(folder))
        tables = {"series": [option(strike) for strike in strikes], "prices": TABLES["closes"][1:]}
        first = desk.night(LAST_NIGHT, *(NOTICES[name] for name in sorted(notices)), expect=None, **tables)
        everything = (
            "series_versions",
            "adjustments",
            "events",
            "findings",
            "snapshots",
            "prices",
            "parses",
            "run_changes",
        )
        before = [desk.sql(f"select * from {table}") for table in everything]
        desk.night(LAST_NIGHT, expect=first.status, **tables)
        assert [desk.sql(f"select * from {table}") for table in everything] == before
