"""Turns sentences into instructions, each for the contracts that it is about."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from parsers.draft import Draft, Reading
from parsers.euronext.layout import Scope, Statement, scope_in
from parsers.euronext.lots import lot_figures
from parsers.euronext.method import NO_ADJUSTMENT
from parsers.euronext.orders import SUBJECT, read_orders
from parsers.euronext.unread import NEW_LISTINGS, Understanding
from parsers.grammar.products import CODE, known_codes
from parsers.grammar.sentences import COUNT, DAY, ISIN
from parsers.patterns import Pattern, Words
from parsers.text import Span
from schemas.notice import Instruction, Kind, Trigger

_EQUALISE = Words(
    r"equali[sz]ation|equali[sz]ed|round[^.;]{0,80}(?:neutrali[sz]ed|compensat|(?:settled|paid) in cash|cash (?:payment|adjustment|settled))"
)
_DENIED = Words(r"(?:no|not|without|nor)\b")
_REDESIGNATE = Words(
    r"(?:contracts?|options?|futures|exercise|deliver\w*|underlying)\b[^.;]{0,80} non-assent|non-assent[^.;]{0,80} (?:underl|deliver)"
    r"|(?:contracts?|options?|futures)\b[^.;]{0,40} (?:written|pass over|carry on as contracts|contracts) (?:on|to|upon) (?:the )?(?:\S+ ){1,3}shares"
    r"|re-?designat|re-?based? on|(?:contracts?|options?|futures?|series)\b[^.;]{0,70}? (?:be based on|based on the (?:new|non)|(?:will|shall) (?:\w+ ){0,2}?"
    r"(?:refer|relate|switch|transfer|move|reference|track|follow)(?:red|e?d)?(?: over)? (?:to |onto )?(?:the )?(?:[^\s.;]+ ){0,5}?(?:shares?|isin|®|line)|renamed|become (?:contracts|options|futures) (?:on|over)"
    r"|as (?:their|its|the) underlying|on the (?:new|non-assenting) (?:[^\s.;]+ ){0,4}?(?:shares?|isin|line))"
    r"|underlying(?: \w+){0,6}? (?:will|shall) (?:\w+ )?(?:be|become|change|switch)|(?:becomes?|be|shares? as|over as) the (?:new )?(?:deliverable|underlying)(?! value| price)|new underlying"
)
_BACK = Words(r"revert|back to|return to|again|thereafter|restored|once more")
_TO_NON_ASSENTING = Words(r"(?:on|to|upon|onto) (?:the )?non-assent")
_UNTIL = Words(
    r"(?:including|until|through|till|to|and|with|end(?:s|ing)|last day|-)(?: (?:at )?(?:the )?(?:close|end) (?:of \w+ )?(?:on|of)| on)? $"
)
_LEFT_OUT = Words(
    r"(?:not|un) ?affected|excluded from (?:the|this) adjustment|left (?:out|alone|as (?:they are|it is)|untouched)|outside the scope|not (?:be )?(?:included|concerned)"
)
_NO_INTEREST = Words(
    r"(?:no|zero|nil|without|absence of|lack of|not have|not any|nobody \w+|no one \w+) (?:any |an? )?(?:open interest|(?:open )?positions?)|open interest[^.;]{0,40} (?:zero|nil)"
)
_SUPPOSED = Words(r"(?:if|should|unless|otherwise|in the event|in case|insofar|where)\b")
_SO = Words(r"(?:so|therefore|hence|thus|as|since|because|given)\b")
_ADJUSTED_ANYWAY = Words(
    r"nevertheless|although|though|anyway|regardless|all the same|delist|ratio\b|attach|listed|shown|table|rows?\b"
)
_OF_SOME_SERIES = Words(r"(?:series|expir\w+|maturit\w+|months?)\b")
_IN_RESPECT_OF = Words(
    r"(?:for|in respect of|on account of|because of|reflect) (?:the |this |an? |any )?(?:\w+ ){0,2}(?:dividend|payment|distribution)|(?:ordinary|regular) dividend"
)
_CODE = Pattern(CODE, cased=True)
_CODE_CUE = Words(
    r"(?:codes?|symbols?|class(?:es)?|contracts?|mnemonics?|under|as|to|into|becomes?|designated|named|->|series)[ :,(\"]+(?:(?:will be|shall be|is|of|namely)[ \"]+)?$"
)
_LISTED_ON = Pattern(r"(?:,| and| or|, and|/) ?$|\) and $")
_NEW_CODE = Words(
    r"new\b|introduc|creat|additional|separate|transferred|moved?\b|renamed|re-?coded|chang|becom|assigned|listed under|under (?:the )?(?:contract )?code|trade under|non-standard|o-class|re-?listed"
)
_NOT_CODES = Pattern(
    r"EUR|GB[PX]|NOK|USD|CHF|ISIN|EDSP|DSP|ICE|LCH|NYSE|LIFFE|CET|[AE]GM|OTC|CAS|TB[AC]|SA|NV|PLC|AG|SE|ASA|THE|AND|FOR|WILL|SHALL|WITH|CODES?|LOT|SIZE|OF|TO|BE|IN|ON|AS|IS|ARE|BASED|NEW|THAT|HAVE|PER|[A-Z]",
    cased=True,
)
_REMAINDER = Words(
    r"excess|remainder|remaining|surplus|residual|balance|additional (?:\w+ )?contract|(?:extra|additional|odd) shares|over and above|shares (?:above|beyond|over)|the difference"
)
_ABOVE = Words(r"higher|greater|larger|more than|exceed|above|bigger|superior")
_OTHERWISE = Words(
    r"lower|smaller|less than|below|other than|differ|deviat|depart|odd|not (?:the |be )?standard|non-standard|not equal|no longer"
)


def read_instructions(draft: Draft, statements: Sequence[Statement]) -> list[Understanding]:
    """Adds the instructions and the lot sizes, and says for each statement what was made of it."""
    reader = _Reader(draft)
    understood = [reader.read(statement) for statement in statements]
    reader.settle_lots()
    return understood


def _fitting(scope: Scope, subject: str) -> Scope:
    """Only options have strikes, so "strikes and futures prices" does not give the futures any."""
    if subject == "strike" and "option" not in scope.kinds:
        return replace(scope, kinds=())
    return scope


class _Reader:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.kinds: dict[str, Kind | None] = {contract.code: contract.kind for contract in draft.items("contracts")}
        self.lots: list[tuple[Instruction, Span]] = []
        self.previous = Scope()
        self.tender_period_end: date | None = None

    def read(self, statement: Statement) -> Understanding:
        result = Understanding(statement)
        if statement.topic in ("reference", "contact", "company", "action", "contracts"):
            return result
        if "assent" in statement.words:
            self.tender_period_end = self._until(statement) or self.tender_period_end
        self._new_codes(result)
        self._orders(result)
        self._lots(result)
        self._redesignation(result)
        self._exclusion(result)
        if (match := _EQUALISE.search(statement.words)) and not _DENIED.search(
            statement.words, max(0, match.start() - 30), match.end() + 30
        ):
            self._add(result, Instruction("equalise"), self._scope(statement))
        self.previous = (
            scope_in(statement.sentence.shape.string, self.kinds) if _NO_INTEREST.search(statement.words) else Scope()
        )
        return result

    def _scope(self, statement: Statement, start: int = 0, end: int | None = None) -> Scope:
        """The contracts that a stretch of the sentence names, else its opening, else its heading."""
        shape = statement.sentence.shape.string
        return scope_in(shape[start:end], self.kinds) or scope_in(shape[:start], self.kinds) or statement.scope

    def _targets(self, instruction: Instruction, scope: Scope) -> list[Instruction]:
        covered = {self.kinds[code] for code in scope.codes}
        targets = [replace(instruction, contract_code=code) for code in scope.codes]
        targets += [
            replace(instruction, kind=kind)
            for kind in scope.kinds
            if kind not in covered and not (kind == "future" and "dividend_future" in covered)
        ]
        return targets or [instruction]

    def _add(self, result: Understanding, instruction: Instruction, scope: Scope) -> None:
        result.actions.add(instruction.action)
        for target in self._targets(instruction, scope):
            self.draft.add("instructions", target, result.statement.sentence.span())

    def _orders(self, result: Understanding) -> None:
        statement = result.statement
        words = statement.words
        orders = list(read_orders(statement, self.draft.value("ratio")))
        beside_the_point = (
            _SUPPOSED.search(words) or NEW_LISTINGS.search(f"{statement.label} {words}") or "standard" in words
        )
        for order in orders:
            if order.action is None:
                result.strange.append(order.subject)
            elif not (order.action.startswith("keep") and beside_the_point):
                scope = self._scope(statement, order.start, None if len(orders) == 1 else order.end)
                if not (order.action == "multiply_price" and statement.scope.kinds == ("option",)):
                    self._add(result, Instruction(order.action, number=order.number), _fitting(scope, order.subject))

    def _lots(self, result: Understanding) -> None:
        statement, start = result.statement, 0
        figures = list(lot_figures(statement, self.draft.value("ratio")))
        for index, (action, figure) in enumerate(figures):
            figure.taken = True
            shape = statement.sentence.shape.string
            end = figures[index + 1][1].at if index + 1 < len(figures) else len(shape)
            trailing = (
                statement.words[figure.at : end]
                .removeprefix("# shares")
                .lstrip("# ")
                .startswith(("for ", "(", "in the case", "per "))
            )
            named = (
                scope_in(
                    shape[figure.at : end].split(" and ")[0] if index + 1 < len(figures) else shape[figure.at :],
                    self.kinds,
                )
                if trailing
                else None
            )
            scope = named or self._scope(statement, start, figure.at)
            start = figure.at
            if "remainder_code" in result.actions and action == "adjusted_lot":
                continue
            if action == "keep_lot" and not {"new_code", "remainder_code"} & self._actions():
                if "standard" not in statement.words:
                    self._add(result, Instruction("keep_lot"), scope)
            instruction = Instruction("standard_lot" if action == "keep_lot" else action, number=figure.value)
            result.actions.add(instruction.action)
            self.lots += [(target, figure.span) for target in self._targets(instruction, scope)]

    def _actions(self) -> set[str]:
        return {instruction.action for instruction in self.draft.items("instructions")}

    def settle_lots(self) -> None:
        """The terms are the lots of the options, or of the only group that has one stated."""
        for action, term in (("standard_lot", "terms.standard_lot_size"), ("adjusted_lot", "terms.adjusted_lot_size")):
            groups: dict[tuple[Kind | None, str | None], list[Reading]] = {}
            for instruction, span in self.lots:
                if instruction.action == action:
                    self.draft.add("instructions", instruction, span)
                    groups.setdefault((instruction.kind, instruction.contract_code), []).append(
                        Reading(instruction.number, span)
                    )
            options = [key for key in groups if (key[0] or self.kinds.get(key[1] or "") or "option") == "option"]
            chosen = options or list(groups)
            alone = options and list(self.kinds.values()).count("option") == 1
            if not alone and len({groups[key][0].value for key in chosen}) > 1:
                chosen = chosen[:1]
            for key, readings in groups.items():
                if key in chosen:
                    for reading in readings:
                        self.draft.state(term, reading.value, reading.span)
                elif len({reading.value for reading in readings}) > 1:
                    self.draft.contradiction(
                        "instructions", readings, f"{action.replace('_', ' ')} size of {key[1] or f'the {key[0]}s'}"
                    )

    def _new_codes(self, result: Understanding) -> None:
        statement = result.statement
        words, shape = statement.words, statement.sentence.shape
        if (
            not _NEW_CODE.search(f"{statement.label} {words}")
            or "ticker" in words
            or (statement.section == "details" and "contract" not in words)
        ):
            return
        new: list[tuple[str, int]] = []
        for match in _CODE.finditer(
            shape.string.upper() if shape.string.islower() and len(shape.string.upper()) == len(words) else shape.string
        ):
            code, at = match[0], match.start()
            cued = _CODE_CUE.search(words, max(0, at - 30), at) or (new and _LISTED_ON.search(words[:at]))
            if shape.string.isupper() or shape.string.islower():
                cued = cued and words.endswith(("code ", "codes "), 0, at)
            company = code.lower() in (self.draft.value("company") or "").lower().split()
            if (
                cued
                and code not in self.kinds
                and not _NOT_CODES.fullmatch(code)
                and not company
                and any(known_codes(shape.string[at:].upper(), [code]))
            ):
                new.append((code, at))
                self.draft.add("new_contract_codes", code, shape.span(*match.span()))
        given = {instruction.new_code for instruction in self.draft.items("instructions")}
        if given >= {code for code, _ in new} and not (new and _REMAINDER.search(words)):
            result.actions.update(["new_code"] * bool(new))
            return
        remainder = bool(_REMAINDER.search(words))
        trigger: Trigger = (
            "non_standard" if _OTHERWISE.search(words) else "above_standard" if _ABOVE.search(words) else "always"
        )
        if remainder:
            trigger = "above_standard"
            for figure in statement.sentence.marked(COUNT, new[-1][1])[:1]:
                figure.taken = "standard" not in words[new[-1][1] : figure.at]
        for (code, _), scope in zip(new, self._replaced(statement, new), strict=True):
            if scope is None:
                result.strange.append("code")
            else:
                self._add(
                    result,
                    Instruction("remainder_code" if remainder else "new_code", new_code=code, trigger=trigger),
                    scope,
                )

    def _replaced(self, statement: Statement, new: list[tuple[str, int]]) -> list[Scope | None]:
        """The contracts that each new code is for."""
        shape = statement.sentence.shape.string
        scope = self._scope(statement)
        old = list(scope.codes) or [code for code, kind in self.kinds.items() if kind in scope.kinds or not scope.kinds]
        if len(new) == 1:
            options = [code for code in old if self.kinds[code] == "option"]
            return [scope if len(old) == 1 or scope else Scope(codes=tuple(options or old))]
        if len(old) == len(new):
            return [Scope(codes=(code,)) for code in old]
        ends = [at for _, at in new[1:]] + [len(shape)]
        return [scope_in(shape[at:end], self.kinds) or None for (_, at), end in zip(new, ends, strict=True)]

    def _redesignation(self, result: Understanding) -> None:
        statement = result.statement
        words = statement.words
        match = _REDESIGNATE.search(words)
        if (
            not match
            or "package" in words
            or "basket" in words
            or _DENIED.search(words, max(0, match.start() - 16), match.end())
        ):
            return
        result.actions.add("redesignate")
        if (
            (_BACK.search(words) and not _TO_NON_ASSENTING.search(words))
            or "continue" in match[0]
            or "remain" in match[0]
        ):
            return
        isins = {entry.role: entry.isin for entry in self.draft.items("isins")}
        named = [
            figure.written.upper()
            for figure in statement.sentence.marked(ISIN)
            if figure.written.upper() not in (isins.get("old"), isins.get("underlying"), isins.get("assenting"))
        ]
        other = isins.get("other") if "takeover" in self.draft.items("event_types") else None
        isin = next(iter(named), None) or isins.get("non_assenting") or isins.get("new") or other
        until = self._until(statement)
        if until is None and isin and isin == isins.get("non_assenting"):
            until = self.tender_period_end
            result.open_ended = until is None and "further notice" not in words and "final notice" not in words
        self._add(result, Instruction("redesignate", isin=isin, until=until), self._scope(statement, 0, match.end()))

    def _until(self, statement: Statement) -> date | None:
        """The last day of a period that runs on past the effective date."""
        effective = self.draft.value("effective_date")
        for figure in statement.sentence.marked(DAY):
            day = figure.day(effective)
            if (
                day
                and _UNTIL.search(statement.words, max(0, figure.at - 50), figure.at)
                and (not effective or day >= effective)
            ):
                return day
        return None

    def _exclusion(self, result: Understanding) -> None:
        statement = result.statement
        words = statement.words
        idle = _NO_INTEREST.search(words) if not _ADJUSTED_ANYWAY.search(words) else None
        match = NO_ADJUSTMENT.search(words) or _LEFT_OUT.search(words) or (idle if _SO.search(words) else None)
        if not match or _SUPPOSED.search(words) or _IN_RESPECT_OF.search(words) or "order" in words[: match.start()]:
            return
        if any(subject.lastgroup in ("lot", "strike", "price") for subject in SUBJECT.finditer(words)):
            return
        clause = max(words.rfind(mark, 0, match.start()) for mark in (";", ", but", ", while", ", whereas")) + 1
        scope = scope_in(statement.sentence.shape.string[clause:], self.kinds) or self.previous or statement.scope
        if scope and not (_OF_SOME_SERIES.search(words) and not _NO_INTEREST.search(words, 0, words.find("series"))):
            self._add(result, Instruction("exclude"), scope)
