"""Every value that an event's sources state: those that hold, each with its rivals, and those that were replaced."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from pipeline.events.event import Filed
from pipeline.explain import Explained, Value, field_of
from pipeline.notice_json import flat_values
from pipeline.web.present.marks import Cite, Kind, Marks
from pipeline.web.present.wording import described, field_name
from schemas.evidence import Evidence
from schemas.notice import PublishedRow

_GROUPS = {
    "Terms": ("ratio", "terms", "package", "formulas"),
    "Dates": ("effective_date", "cum_date"),
    "Share and contracts": ("company", "isins", "contracts", "new_contract_codes"),
    "Event": ("event_types", "method", "market", "conditional", "currency"),
    "Orders": ("instructions",),
}
_RANK = {head: rank for rank, head in enumerate(head for heads in _GROUPS.values() for head in heads)}
_OF_THE_NOTICE = ("notice_no", "issue_date", "stage", "references")
_PASSAGES = ("instructions", "formulas", "published_series", "stage", "conditional")
_REPLACED = "No longer in force"


@dataclass
class Statement:
    """`text` is None for a value in doubt. `rivals` are the places that say something else, by what they say."""

    id: str
    path: str
    label: str
    text: str | None
    origin: str = "parsed"
    cites: list[Cite] = field(default_factory=list)
    rivals: dict[str | None, list[Cite]] = field(default_factory=dict)


@dataclass
class PrintedRow:
    id: str
    row: PublishedRow
    in_force: bool
    cites: list[Cite] = field(default_factory=list)


class Statements:
    """Going through every source's evidence, so that each highlight has an entry to lead to."""

    def __init__(self, explained: Explained, marks: Marks) -> None:
        event = explained.event
        self._marks, self._in_force = marks, set(event.row_origins)
        self._known: dict[tuple[str, str | None], Statement] = {}
        self._cited: set[tuple[str, str]] = set()
        self._rows: dict[str, PrintedRow] = {}
        self.groups: dict[str, list[Statement]] = {title: [] for title in (*_GROUPS, _REPLACED)}
        self.of_notice: dict[Filed, list[Statement]] = {}
        for value in sorted(explained.values, key=lambda value: _rank(value.path)):
            if _head(value.path) not in _OF_THE_NOTICE or value.origin == "reviewed":
                self._hold(value, *described(event.stated, value.path, value.text))
        for filed in (*reversed(event.notices), *event.copies):
            self._read(filed)
        for statements in self.groups.values():
            statements.sort(key=lambda statement: statement.text is not None)

    @property
    def rows(self) -> list[PrintedRow]:
        return list(self._rows.values())

    def cites_of(self, name: str) -> list[Cite]:
        """Where the latest source to state a field or a term does so."""
        statement = self._known.get((field_of(name), None))
        return [cite for cite in statement.cites if cite.filed is statement.cites[0].filed] if statement else []

    def _hold(self, value: Value, label: str, text: str) -> None:
        statement = self._add(_group(value.path), value.path, label, text, value.origin)
        self._known[_identity(value.path, value.text)] = statement
        if value.parsed is not None:
            self._known.setdefault(_identity(value.path, value.parsed), statement)

    def _add(self, group: str, path: str, label: str, text: str | None, origin: str) -> Statement:
        statement = Statement(f"v{sum(map(len, self.groups.values()))}", path, label, text, origin)
        self.groups[group].append(statement)
        return statement

    def _read(self, filed: Filed) -> None:
        self.of_notice[filed] = []
        for path, text, evidence in _stated(filed):
            if _head(path) == "published_series":
                self._read_row(filed, int(path.partition(".")[2]), text, evidence)
                continue
            label, said = described(filed.notice, path, text)
            if _head(path) in _OF_THE_NOTICE:
                statement = Statement(f"n{filed.parse_id}-{len(self.of_notice[filed])}", path, label, said)
                self.of_notice[filed].append(statement)
            elif (identity := _identity(path, text)) in self._known:
                statement = self._known[identity]
            else:
                statement = self._known[identity] = self._add(_REPLACED, path, label, said, "replaced")
            for each in evidence:
                self._cite(statement, filed, each, said)
        self._read_contradictions(filed)

    def _read_contradictions(self, filed: Filed) -> None:
        for finding in filed.notice.findings:
            path = finding.field
            if finding.code != "conflicting_values" or not path or _is_listed(path):
                continue
            for place in (place for place in finding.places if place.value):
                if (path, None) not in self._known:
                    self._known[path, None] = self._add(_group(path), path, field_name(path), None, "in doubt")
                self._cite(self._known[path, None], filed, place.evidence, place.value)

    def _cite(self, statement: Statement, filed: Filed, evidence: Evidence, said: str | None) -> None:
        kind: Kind = "passage" if _head(statement.path) in _PASSAGES else "value"
        cite = self._marks.cite(filed, evidence, statement.id, f"{statement.label}: {said}", kind, said)
        if (statement.id, cite.mark) in self._cited:
            return
        self._cited.add((statement.id, cite.mark))
        if said == statement.text:
            statement.cites.append(replace(cite, tag=None))
        else:
            statement.rivals.setdefault(said, []).append(cite)

    def _read_row(self, filed: Filed, index: int, text: str, evidence: list[Evidence]) -> None:
        fresh = PrintedRow(f"r{len(self._rows)}", filed.notice.published_series[index], in_force=False)
        row = self._rows.setdefault(text, fresh)
        row.in_force |= (filed, index) in self._in_force
        row.cites += [self._marks.cite(filed, each, row.id, "Published row", "passage") for each in evidence]


def evidence_by_value(filed: Filed) -> dict[str, list[Evidence]]:
    """Evidence for a part of a list's item, such as `published_series.3.strike`, counts for the item."""
    found: dict[str, list[Evidence]] = {}
    for evidence in filed.notice.evidence:
        found.setdefault(".".join(evidence.field.split(".")[:2]), []).append(evidence)
    return found


def _stated(filed: Filed) -> Iterator[tuple[str, str, list[Evidence]]]:
    evidence = evidence_by_value(filed)
    for path, text in sorted(flat_values(filed.notice).items(), key=lambda pair: _rank(pair[0])):
        if path in evidence or _head(path) == "published_series":
            yield path, text, evidence.get(path, [])


def _head(path: str) -> str:
    return path.partition(".")[0]


def _is_listed(path: str) -> bool:
    return path.partition(".")[2].isdigit()


def _identity(path: str, text: str) -> tuple[str, str | None]:
    """An item of a list is known by what it says, since its place differs from notice to notice."""
    return (_head(path), text) if _is_listed(path) else (path, None)


def _rank(path: str) -> int:
    return _RANK.get(_head(path), len(_RANK))


def _group(path: str) -> str:
    return next((title for title, heads in _GROUPS.items() if _head(path) in heads), "Event")
