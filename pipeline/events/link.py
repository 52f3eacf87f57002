"""Sort notices into events. The result does not depend on the order in which they arrived."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import combinations

from pipeline.events.event import Filed
from pipeline.events.kinship import Kinship, by_content, by_reference
from pipeline.events.naming import company_key
from pipeline.events.reviewing import overlay
from pipeline.partition import Partition
from schemas.notice import Notice
from schemas.review import Decision

_STAGE_ORDER = {"preliminary": 0, "final": 1, None: 1, "correction": 2, "cancellation": 3}
_IDENTIFYING = ("effective_date", "issue_date", "isin", "isins", "market", "event_types", "stage", "company")
_NEIGHBOURS = 200  # notices on one share that each is compared with


@dataclass(frozen=True)
class Linked:
    """The readings of one event. `doubts` pair one of its notices with one outside that may belong to it."""

    readings: tuple[Filed, ...]
    doubts: tuple[tuple[str, str], ...] = ()


def key(name: str) -> str:
    """Notice numbers are the same in any letter case."""
    return name.upper()


def order(filed: Filed) -> tuple[object, ...]:
    """Versions of a page with no number have only their stage and their arrival to order them."""
    notice = filed.notice
    stage = _STAGE_ORDER[notice.stage]
    if notice.notice_no is None:
        return date.max, stage, notice.ratio is not None, filed.source_id
    digits_in_order = re.sub(r"\d+", lambda digits: digits[0].zfill(12), key(filed.name))
    return notice.issue_date or date.min, stage, False, 0, digits_in_order


def decisions_on(readings: Iterable[Filed], decisions: Mapping[str, Sequence[Decision]]) -> list[Decision]:
    """Oldest first."""
    found = (decision for name in {key(filed.name) for filed in readings} for decision in decisions.get(name, ()))
    return sorted(found, key=lambda decision: decision.decision_id)


def link(readings: Sequence[Filed], decisions: Mapping[str, Sequence[Decision]]) -> list[Linked]:
    """`decisions` are those in force, by the key of their notice."""
    by_name: dict[str, list[Filed]] = defaultdict(list)
    for filed in sorted(readings, key=lambda each: (order(each), each.sha256)):
        by_name[key(filed.name)].append(filed)
    notices = {name: _as_reviewed(group, decisions.get(name, ())) for name, group in by_name.items()}
    told = {name: key(d.value) for name in notices for d in decisions.get(name, ()) if d.name == "same_event_as"}

    events: Partition[str] = Partition()
    for name in notices:
        events.join(name, *([told[name]] if told.get(name) in notices else []))
    unsure: list[tuple[str, str, Kinship]] = []
    for earlier, later, kinship in _kinships(notices):
        if later in told or (earlier in told and notices[earlier].notice_no is None):
            continue
        if kinship == "same":
            events.join(earlier, later)
        elif kinship != "other":
            unsure.append((earlier, later, kinship))
    doubts: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for pair in _settle(unsure, events, list(notices)):
        for ours, theirs in (pair, pair[::-1]):
            doubts[events.root(ours)].append((by_name[pair[1]][0].name, by_name[theirs][0].name))
    return [
        Linked(
            tuple(filed for name in names for filed in by_name[name]),
            tuple(dict.fromkeys(doubts[events.root(names[0])])),
        )
        for names in events.groups()
    ]


def _as_reviewed(copies: Sequence[Filed], decisions: Sequence[Decision]) -> Notice:
    notice = min(reversed(copies), key=lambda filed: sum(finding.blocks for finding in filed.notice.findings)).notice
    notice = replace(notice, references=tuple(sorted({key(n) for filed in copies for n in filed.notice.references})))
    for decision in decisions:
        if decision.name.partition(".")[0] in _IDENTIFYING:
            notice = overlay(notice, decision.name, decision.value)
    return notice


def _kinships(notices: Mapping[str, Notice]) -> Iterator[tuple[str, str, Kinship]]:
    """Each pair that may be related, earlier first. A reference speaks before anything else."""
    citing: dict[str, list[str]] = defaultdict(list)
    alike: dict[tuple[str | None, str], list[str]] = defaultdict(list)
    for name, notice in notices.items():
        for reference in notice.references:
            citing[reference].append(name)
        marks = {entry.isin for entry in notice.isins if entry.role != "other"} | {company_key(notice.company)}
        marks |= {contract.code for contract in notice.contracts if not notice.notice_no}
        for mark in sorted(marks - {""}):
            alike[notice.market, mark].append(name)

    seen: set[tuple[str, str]] = set()
    for reference, names in citing.items():
        pairs = [(reference, name) for name in names] if reference in notices else combinations(names[:_NEIGHBOURS], 2)
        for earlier, later in pairs:
            if earlier != later and notices[earlier].market == notices[later].market:
                seen.update({(earlier, later), (later, earlier)})
                yield earlier, later, by_reference(notices[earlier], notices[later])
    for names in alike.values():
        for position, later in enumerate(names):
            for earlier in names[max(0, position - _NEIGHBOURS) : position]:
                if (earlier, later) not in seen:
                    seen.add((earlier, later))
                    yield earlier, later, by_content(notices[earlier], notices[later])


def _settle(unsure: list[tuple[str, str, Kinship]], events: Partition[str], names: list[str]) -> list[tuple[str, str]]:
    """Join each event to its one likely forerunner, and return the pairs that stay in doubt.

    Only an event's first notice looks for a forerunner: the others have found theirs.
    """
    first: dict[str, str] = {}
    for name in names:
        first.setdefault(events.root(name), name)
    openers = set(first.values())
    candidates: dict[str, list[tuple[str, Kinship]]] = defaultdict(list)
    for earlier, later, kinship in unsure:
        if later in openers:
            candidates[later].append((earlier, kinship))
    doubts: list[tuple[str, str]] = []
    for later in (name for name in names if name in candidates):
        likely = {events.root(earlier) for earlier, kinship in candidates[later] if kinship == "likely"}
        if len(likely) == 1:
            events.join(likely.pop(), later)
        else:
            doubts += {events.root(earlier): (earlier, later) for earlier, _ in candidates[later]}.values()
    return [pair for pair in doubts if not events.together(*pair)]
