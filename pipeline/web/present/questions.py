"""An event's findings and needs as questions, each with the answers that would settle it."""

import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from pipeline.book.outcome import Outcome, choices_for
from pipeline.events.assess import with_places
from pipeline.events.event import Raised
from pipeline.events.values import NAMES
from pipeline.web.present import wording
from pipeline.web.present.marks import Cite, Kind, Marks
from schemas.notice import AMOUNT_TERMS, COUNT_TERMS

_BLANK = re.compile(r"\b(AMOUNT|NUMBER|VALUE|ISIN|YYYY-MM-DD|MARKET|METHOD|CODE|RATE)\b")
_FREELY_SET = (*AMOUNT_TERMS, *COUNT_TERMS, "ratio", "effective_date", "cum_date")
SETTABLE = sorted(set(NAMES) - {"accept"}, key=wording.field_name)


@dataclass(frozen=True)
class Setting:
    """In a `blank`, `value` is a pattern such as AMOUNT, for the person to fill in."""

    name: str
    value: str

    @property
    def blank(self) -> bool:
        return bool(_BLANK.search(self.value))

    @property
    def hint(self) -> str:
        return {"VALUE": "another value", "AMOUNT": "such as 11.90", "NUMBER": "a number"}.get(self.value, self.value)

    @property
    def label(self) -> str:
        return wording.field_name(self.name) if self.blank else wording.choice(self.name, self.value)


@dataclass(frozen=True)
class Reason:
    id: str
    code: str | None
    message: str
    cites: Sequence[Cite] = ()


@dataclass
class Question:
    """Reasons that have the same answers are one question. `on` is the notice that the decision belongs on."""

    on: str
    answers: list[tuple[Setting, ...]]
    reasons: list[Reason] = field(default_factory=list)


def stopping(outcome: Outcome, marks: Marks) -> list[Question]:
    """What holds the event, then what it waits for."""
    asked = _of_findings(outcome, outcome.blocking, marks, "f")
    if outcome.status not in ("held", "waiting"):
        return asked
    offered = {setting for question in asked for answer in question.answers for setting in answer}
    for number, need in enumerate(need for need in outcome.needs if outcome.due or not need.routine):
        answers = [answer for answer in _answers(need.choices) if not offered.issuperset(answer)]
        reason = Reason(f"need{number}", None, need.message)
        asked.append(Question(outcome.event.name, answers, [reason]))
    return asked


def warnings(outcome: Outcome, marks: Marks) -> list[Question]:
    return _of_findings(outcome, [raised for raised in outcome.findings if not raised.finding.blocks], marks, "w")


def _of_findings(outcome: Outcome, findings: Sequence[Raised], marks: Marks, prefix: str) -> list[Question]:
    asked: dict[tuple[str, tuple[str, ...]], Question] = {}
    for number, raised in enumerate(findings):
        on, choices = raised.decide_on or outcome.event.name, choices_for(raised, outcome.event)
        question = asked.setdefault((on, choices), Question(on, _answers(choices)))
        question.reasons.append(reason_of(raised, f"{prefix}{number}", marks, is_open=True))
    return list(asked.values())


def reason_of(raised: Raised, name: str, marks: Marks, *, is_open: bool) -> Reason:
    finding = with_places(raised.finding, raised.filed.notice)
    kind: Kind = "doubt" if is_open and finding.blocks else "passage"
    label = wording.words(finding.code)
    cites = [marks.cite(raised.filed, place.evidence, name, label, kind, place.value) for place in finding.places]
    return Reason(name, finding.code, finding.message, list({cite.mark: cite for cite in cites}.values()))


def _answers(choices: Iterable[str]) -> list[tuple[Setting, ...]]:
    """Where the answers are rival values, a person may know that none is right."""
    answers = [tuple(Setting(*word.split("=", 1)) for word in shlex.split(choice)) for choice in choices]
    settings = [setting for answer in answers for setting in answer]
    rivalled = {each.name for each in settings if each.name in _FREELY_SET} - {s.name for s in settings if s.blank}
    return answers + [(Setting(name, "YYYY-MM-DD" if "date" in name else "VALUE"),) for name in sorted(rivalled)]
