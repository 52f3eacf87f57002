"""What was made of one statement, and the contracts that its orders are for."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from parsers.draft import Draft
from parsers.euronext.layout import Scope, Statement, scope_in
from parsers.patterns import Words
from schemas.notice import Instruction, Kind

_NEW_LISTINGS = Words(
    r"(?:further|new|additional|future|subsequent|fresh|later) (?:\w+ )?(?:series|maturit|expir|delivery month"
    r"|contract month|listing)"
    r"|newly (?:listed|introduced|opened|created)|(?:further|additional|fresh|no new) strikes"
    r"|(?:listed|introduced|opened|created|added) (?:on or |on and )?(?:after|from|thereafter|subsequently|later|as of)"
)


@dataclass(slots=True)
class Understanding:
    """`actions` are the orders that were read. `doubts` say what the statement orders that cannot be followed."""

    draft: Draft
    kinds: Mapping[str, Kind | None]
    statement: Statement
    actions: set[str] = field(default_factory=set)
    doubts: list[str] = field(default_factory=list)

    def named(self, start: int = 0, end: int | None = None) -> Scope:
        return scope_in(self.statement.sentence.shape[start:end], self.kinds)

    def scope(self, start: int = 0, end: int | None = None) -> Scope:
        """The contracts that a stretch of the sentence names, else its opening, else its heading."""
        return self.named(start, end) or self.named(0, start) or self.statement.scope

    def targets(self, instruction: Instruction, scope: Scope) -> list[Instruction]:
        """One instruction for each code, and for each kind of which no code is named."""
        covered = {self.kinds[code] for code in scope.codes}
        if "dividend_future" in covered:
            covered.add("future")
        targets = [replace(instruction, contract_code=code) for code in scope.codes]
        targets += [replace(instruction, kind=kind) for kind in scope.kinds if kind not in covered]
        return targets or [instruction]

    def order(self, instruction: Instruction, scope: Scope) -> None:
        self.actions.add(instruction.action)
        for target in self.targets(instruction, scope):
            self.draft.add("instructions", target, self.statement.sentence.span())


def is_about_new_listings(statement: Statement) -> bool:
    """Series that are listed after the event are never adjusted, so what is said of them orders nothing."""
    return bool(_NEW_LISTINGS.search(statement.label) or _NEW_LISTINGS.search(statement.words))
