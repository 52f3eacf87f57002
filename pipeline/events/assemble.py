"""From the readings of one event to the Event: one reading per notice, in order, merged and reviewed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pipeline.events.event import Event, Filed, Raised
from pipeline.events.link import Linked, key, order
from pipeline.events.merge import merge
from pipeline.events.overtaken import overtaken
from pipeline.events.reviewing import review
from pipeline.notice_json import comparable_values
from schemas.evidence import Finding
from schemas.review import Decision

_DAMAGE = ("incomplete_notice", "unmapped_glyph")


def assemble(linked: Linked, decisions: Sequence[Decision]) -> Event:
    by_name: dict[str, list[Filed]] = defaultdict(list)
    for filed in sorted(linked.readings, key=lambda each: (order(each), each.sha256)):
        by_name[key(filed.name)].append(filed)
    chosen: list[Filed] = []
    for copies in by_name.values():
        chosen += _one_of(copies, decisions)
    event = merge(_cited_first(sorted(chosen, key=order)))
    others = tuple(filed for filed in linked.readings if filed not in chosen)
    doubts = [_doubt(event, opener, other) for opener, other in linked.doubts]
    event = review(replace(event, copies=others, findings=(*event.findings, *doubts, *_versions(event))), decisions)
    return replace(event, findings=(*event.findings, *overtaken(event)))


def _one_of(copies: list[Filed], decisions: Sequence[Decision]) -> list[Filed]:
    """A numbered notice is one notice, however many sources it has. A page with no number has versions."""
    whole = [filed for filed in copies if not any(finding.code in _DAMAGE for finding in filed.notice.findings)]
    for decision in reversed(decisions):
        picked = [filed for filed in copies if decision.name == "source" and filed.sha256.startswith(decision.value)]
        if picked:
            whole = [picked[0], *(filed for filed in whole if filed.source_id > decision.seen_source_id)]
            break
    else:
        whole = whole or copies
        if whole[0].notice.notice_no:
            whole.sort(key=lambda filed: (filed.carrier != "pdf", filed.sha256))
    if whole[0].notice.notice_no is None:
        return whole
    best, *rest = whole
    differences = tuple(finding for other in rest for finding in _differences(best, other))
    if not differences:
        return [best]
    notice = replace(best.notice, findings=(*best.notice.findings, *differences))
    return [replace(best, notice=notice)]


def _differences(best: Filed, other: Filed) -> Iterator[Finding]:
    ours, theirs = comparable_values(best.notice), comparable_values(other.notice)
    for path in dict.fromkeys([*ours, *theirs]):
        mine, yours = ours.get(path, {}), theirs.get(path, {})
        if mine.keys() != yours.keys():
            sides = [
                f"{'; '.join([text for same, text in one.items() if same not in two][:2]) or 'nothing more'} "
                f"in source {filed.sha256[:8]} ({filed.carrier})"
                for filed, one, two in ((best, mine, yours), (other, yours, mine))
            ]
            message = f"Two sources of {best.name} differ on {path}: {sides[0]}, but {sides[1]}."
            yield Finding("conflicting_values", "blocking", message, path)
    known = {(finding.code, finding.field) for finding in best.notice.findings}
    for finding in other.notice.findings:
        if finding.blocks and (finding.code, finding.field) not in known:
            yield replace(finding, message=f"In source {other.sha256[:8]}: {finding.message}", places=())


def _versions(event: Event) -> Iterator[Raised]:
    """Nothing on a page with no number says which of two versions is the newer."""
    last = event.latest
    for filed in event.notices[-2:-1]:
        alike = (filed.notice.notice_no, filed.notice.stage) == (None, last.notice.stage)
        if alike and filed.notice.ratio not in (None, last.notice.ratio):
            message = (
                f"Source {filed.sha256[:8]} gives a ratio of {filed.notice.ratio}. Source {last.sha256[:8]} was read "
                f"later, and its {last.notice.ratio} is used; `review set` with source= chooses the other."
            )
            yield Raised(last, Finding("versions_differ", "warning", message))


def _cited_first(notices: list[Filed]) -> list[Filed]:
    """On one day, a notice comes after those that it refers to."""
    by_name = {key(filed.name): filed for filed in notices}
    placed: dict[Filed, None] = {}

    def place(filed: Filed, waiting: frozenset[Filed]) -> None:
        for cited in (by_name.get(key(name)) for name in filed.notice.references):
            if cited and cited not in placed and cited not in waiting and cited is not filed:
                place(cited, waiting | {filed})
        placed.setdefault(filed)

    for filed in notices:
        place(filed, frozenset())
    return list(placed)


def _doubt(event: Event, opener: str, other: str) -> Raised:
    """The answer is recorded on `opener`, the later of the two notices."""
    message = f"{event.name} and {other} may be one event or two; neither refers to the other beyond doubt."
    finding = Finding("doubtful_link", "blocking", message)
    partner = event.name if key(other) == key(opener) else other
    choices = (f"same_event_as={partner}", "same_event_as=none")
    return Raised(event.latest, finding, choices, decide_on=opener)
