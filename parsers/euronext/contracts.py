"""The contracts that a notice lists."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from parsers.draft import Draft
from parsers.euronext.labels import ATTACHMENT_HEADING, label_of
from parsers.euronext.layout import VERB, Statement
from parsers.grammar.products import CODE, PRODUCT, kinds_in
from parsers.patterns import Pattern
from parsers.text import Span, Text
from schemas.notice import Contract, Kind

_CODE = Pattern(CODE.replace("/", ""), cased=True)
_VOCABULARY = Pattern(
    r"\b(?:individual|equity|equities|single|stocks?|shares?|universal|flex(?:ible)?|weekly|daily|monthly|american"
    r"|european|style"
    r"|contracts?|class(?:es)?|and|or|on|the|of|with|codes?|symbols?|trading|standard|cash|settled|settlement"
    r"|physical(?:ly)?|deliver(?:y|ed)"
    r"|products?|affected|concerned|lot|size|long|short|term|dated|mini|spotlight|bclear|ice|liffe|nyse|euronext"
    r"|dividend|adjusted"
    r"|expir(?:y|ies)|week|isin|eur|gbp|gbx|nok|usd|otc|listed|in|scope|per|tcs)\b|\([^()a-z]{0,3}\d\d+F?\)"
)
_ASIDE = Pattern(r"\([^()]*[a-z]{3}[^()]*\)", cased=True)
_WORD = Pattern(r"[^\W\d]{2,}")
_CELL = Pattern(r"[^\t:]+")
_GAP = Pattern(r" {2,}+| - ")
_SEPARATED = Pattern(r"[,/;&(]|\band\b|\t|  ")
_IN_PROSE = Pattern(
    r"(?i:options?|futures?)(?i: contracts?| class(?:es)?)?(?: on [^.;()]{1,50}?)?,?"
    r"(?: \((?i:(?:contract |trading |class )?(?:codes?|symbols?|class):? )?"
    r"| (?i:with|under)(?i: the)?(?i: contract| trading)? (?i:codes?|symbols?) |:? )"
    rf"(?P<after>{CODE}(?:(?:,| and|, and) {CODE})*+)|(?P<before>{CODE}(?:(?:,| and) {CODE})*+) \(?(?:[a-z]+ ){{0,3}}?"
    r"(?:options?|futures?)\b",
    cased=True,
)
_NOT_CODES = frozenset({"SA", "NV", "PLC", "AG", "SE", "ASA", "SPA", "OYJ", "AB", "A", "I", "EDSP", "TBA", "CA"})


def read_contracts(draft: Draft, lines: Sequence[Text]) -> None:
    """The list in the heading: a product's name with its codes beside it or on the next line."""
    awaited: Kind | None = None
    continued: Kind | None = None
    lists: list[list[tuple[str, Span]]] = []
    sentence = False
    uncased = not any(map(str.isupper, "".join(line.string for line in lines[:40])))
    for raw in lines:
        line = raw.strip(" •")
        if uncased and len(upper := line.string.upper()) == len(line):
            line = Text(upper, line.starts, line.ends)
        label = label_of(line.string.lstrip("0123456789. "))
        if lists and (ATTACHMENT_HEADING.match(line.string) or (label and label.topic in ("adjustments", "method"))):
            break
        in_sentence, sentence = sentence, _runs_on(line.string, sentence)
        if not line.string.strip() or (in_sentence and not label):
            continue
        kinds = kinds_in(line.string) if len(line) < 400 and not VERB.search(line.string) else []
        codes = _codes(line) if kinds or awaited or continued else []
        if kinds and codes:
            found = _assign(line, codes, awaited)
        elif codes and (kind := awaited or continued) and _is_list(line.string, codes):
            found = [(code, kind) for code in codes]
        else:
            wrapped_name = awaited if awaited and not _WORD.search(_VOCABULARY.remove(line.string)) else None
            awaited, continued = kinds[-1] if kinds and not line.string.endswith(".") else wrapped_name, None
            continue
        listed = [(line.string[start:end].upper(), line.span(start, end)) for (start, end), _ in found]
        for (code, span), (_, kind) in zip(listed, found, strict=True):
            _add(draft, code, kind, span)
        lists.append(listed)
        last_code, last_kind = found[-1] if found else ((0, 0), None)
        next_product = kinds_in(line.string[last_code[1] :]) if kinds_in(line.string[: codes[0][0]]) else []
        awaited = next_product[-1] if next_product else None
        continued = last_kind if line.string.rstrip().lower().endswith((",", " and")) else None
    _report_odd_codes(draft, lists)


def _runs_on(line: str, in_sentence: bool) -> bool:
    """Whether a sentence is still open at the end of the line."""
    return bool(line.strip()) and not line.endswith((".", ":")) and (in_sentence or bool(VERB.search(line)))


def _add(draft: Draft, code: str, kind: Kind, span: Span) -> None:
    draft.add("contracts", Contract(code, kind), span)


def _codes(line: Text) -> list[Span]:
    """Codes count in a stretch that has no other words than a product's name may have."""
    text = line.string
    for pattern in (PRODUCT, _VOCABULARY):
        text = pattern.compiled.sub(lambda match: "." * len(match[0]), text)
    text = _GAP.compiled.sub(lambda match: "\t" * len(match[0]), text)
    text = _ASIDE.compiled.sub(lambda match: "." * len(match[0]), text)
    found: list[Span] = []
    for cell in _CELL.finditer(text):
        codes = [match for match in _CODE.finditer(text, *cell.span()) if match[0] not in _NOT_CODES]
        if not _WORD.search(_CODE.remove(cell[0])) and len(codes) == len(_CODE.compiled.findall(cell[0])):
            found += [match.span() for match in codes]
        else:
            found += [match.span() for match in codes if _bracketed(text, match.start())]
    return found


def _bracketed(text: str, at: int) -> bool:
    return text.count("(", 0, at) > text.count(")", 0, at)


def _is_list(line: str, codes: list[Span]) -> bool:
    """Not a company's name in capitals."""
    gaps = [line[one[1] : other[0]] for one, other in pairwise(codes)]
    return all(map(_SEPARATED.search, gaps)) or all(end - start == 3 for start, end in codes)


def _assign(line: Text, codes: list[Span], awaited: Kind | None) -> list[tuple[Span, Kind]]:
    products = [(match.start(), kinds_in(match[0])[0]) for match in PRODUCT.finditer(line.string)]
    codes_first = codes[0][0] < products[0][0] and codes[-1][0] < products[-1][0]
    if codes_first:
        return [(code, next(kind for at, kind in products if at > code[0])) for code in codes]
    products = [(-1, awaited), *products] if awaited else products
    return [(code, earlier[-1]) for code in codes if (earlier := [kind for at, kind in products if at < code[0]])]


def read_contracts_in_prose(draft: Draft, statements: Iterable[Statement]) -> None:
    """For a notice with no list: "the options (ABC) and the futures with code AB6"."""
    for statement in statements:
        text = statement.sentence.text
        for match in _IN_PROSE.finditer(text.string):
            around = text.string[max(0, match.start() - 12) : match.end()]
            kinds = kinds_in(around if "dividend" in around.lower() else match[0])
            for code in _CODE.finditer(text.string, *match.span(match.lastgroup or 0)):
                if (
                    kinds
                    and code[0] not in _NOT_CODES
                    and not _VOCABULARY.fullmatch(code[0])
                    and "new" not in around.lower()
                ):
                    _add(draft, code[0], kinds[-1], text.span(*code.span()))


def _report_odd_codes(draft: Draft, lists: list[list[tuple[str, Span]]]) -> None:
    """London's flexible contracts share their first two letters, so one that does not may be a misprint."""
    stems = Counter(code[:2] for listed in lists if len(listed) > 1 for code, _ in listed)
    for stem, count in stems.most_common(1):
        for listed in lists:
            odd = [(code, span) for code, span in listed if code[:2] != stem]
            if count > 2 and len(odd) == 1 and len(listed) > 1:
                code, span = odd[0]
                message = (
                    f"The code {code} ({draft.where(span)}) stands among codes that begin with {stem}. It may be a "
                    "misprint."
                )
                draft.flag("odd_contract_code", message, span, severity="warning")
