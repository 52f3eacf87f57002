"""The short cuts that keep a large store quick change no result, and the benchmark measures sound work."""

import json
import subprocess
import sys

from stdnum import isin as isins

from benchmarks.notices import write_notice
from pipeline.events.link import key
from pipeline.scope import Scope
from pipeline.store import notices
from pipeline.store.connection import Store
from pipeline.store.journal import EVERYTHING
from tests.notices import notice
from tests.shared import ROOT


def share(number):
    return f"NL99{number:07}" + isins.calc_check_digit(f"NL99{number:07}")


def split(number, **ties):
    own = {"company": f"Firm{number} N.V.", "isin": share(number), "contracts": [("Options", f"F{number:02}")]}
    return notice(f"CA2405{number:02}DE", "Stock split", "Each share is split into two shares.", **own | ties)


def members(group):
    events = [([filed.parse_id for filed in linked.readings], linked.doubts) for linked in group.events]
    return events, group.touched, group.reach


def test_a_group_is_the_same_when_only_its_neighbours_are_linked(desk, no_workers, monkeypatch):
    desk.night(
        "2024-05-01",
        *map(split, range(1, 10)),
        split(11, isin=None, reference="CA240501DE"),
        split(12, company="FIRM2"),
        split(13, isin=share(3)),
        split(14, contracts=[("Options", "OWN")]),
        *map(split, (15, 16)),
        series=[f"amsterdam,OWN,option,{share(4)},2024-12-20,C,10,100,EUR,2024-04-30"],
        expect=None,
    )
    desk.decide("CA240515DE", f"isin={share(5)}")
    desk.decide("CA240516DE", "same_event_as=CA240506DE")
    with Store.open(desk.location) as store, store.engine.connect() as db:
        for table in ("event_notices", "event_isins"):  # these would remember each tie; rolled back
            db.exec_driver_sql(f"DELETE FROM {table}")
        groups = Scope(db).groups({EVERYTHING})
        assert sorted(len(group.notice_keys) for group in groups) == [1] * 3 + [2] * 6
        for group in groups:
            for item in group.touched:
                assert [members(each) for each in Scope(db).groups({item})] == [members(group)], item
        loaded, load = [], notices.load
        monkeypatch.setattr(notices, "load", lambda *arguments: loaded.extend(found := load(*arguments)) or found)
        Scope(db).groups({("notice", key("CA240503DE"))})
        assert sorted(filed.name for filed in loaded) == ["CA240503DE", "CA240513DE"]


def test_the_benchmarks_notices_go_straight_through(desk):
    files = [write_notice(desk.inbox, number) for number in range(4)]
    read = [json.loads(line) for line in desk.exdate(["parse", "--json", *map(str, files)]).out.splitlines()]
    assert [(each["text"].count("\f") + 1, len(each["published_series"])) for each in read] == [
        (pages, 32 * (pages - 1)) for pages in (1, 2, 3, 4)
    ]
    assert all(each["formulas"] and not each["findings"] for each in read)


def test_the_benchmark_prints_a_row_beside_its_baseline():
    command = [sys.executable, "-m", "benchmarks", "--scale", "0.001", "load"]
    *_, row = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.splitlines()
    assert row.startswith("| Loading 1,000 series | ") and "`to_sql`" in row
    assert row.endswith(("| holds |", "| **falls short** |"))
