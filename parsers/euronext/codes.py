"""New contract codes: for whole series, or for the shares beyond the standard lot."""

from parsers.euronext.layout import Scope
from parsers.euronext.understanding import Understanding
from parsers.grammar.products import CODE, known_codes
from parsers.grammar.sentences import COUNT
from parsers.patterns import Pattern, Words
from schemas.notice import Instruction, Trigger

_CODE = Pattern(CODE, cased=True)
_CODE_CUE = Words(
    r"(?:codes?|symbols?|class(?:es)?|contracts?|mnemonics?|under|as|to|into|becomes?|designated|named|->"
    r"|series)[ :,(\"]+(?:(?:will be|shall be|is|of|namely)[ \"]+)?$"
)
_OF_CODES = Words(r"cod(?:e|es|ed)\b|class|symbol|new contract")
_LISTED_ON = Pattern(r"(?:,| and| or|, and|/) ?$|\) and $")
_NEW_CODE = Words(
    r"new\b|open|introduc|creat|additional|separate|transferred|moved?\b|renamed|re-?coded|chang|becom|assigned"
    r"|listed under|under (?:the )?(?:contract )?code|trade under|non-standard|o-class|re-?listed"
)
_NOT_CODES = Pattern(
    r"EUR|GB[PX]|NOK|USD|CHF|ISIN|EDSP|DSP|ICE|LCH|NYSE|LIFFE|CET|[AE]GM|OTC|CAS|EMS|AMF|FSMA|CEST|GMT|BST|UK|US|EU"
    r"|UTP|TCS|TB[AC]|SA|NV|PLC|AG|SE|ASA|THE|AND"
    r"|FOR|WILL|SHALL|WITH|CODES?|LOT|SIZE|OF|TO|BE|IN|ON|AS|IS|ARE|BASED|NEW|THAT|HAVE|PER|[A-Z]",
    cased=True,
)
_REMAINDER = Words(
    r"excess|remainder|remaining|surplus|residual|balance|additional (?:\w+ )?contract|(?:extra|additional|odd) shares"
    r"|over and above|shares (?:above|beyond|over)|the difference"
)
_ABOVE = Words(r"higher|greater|larger|more than|exceed|above|bigger|superior")
_OTHERWISE = Words(
    r"lower|smaller|less than|below|other than|differ|deviat|depart|odd|not (?:the |be )?standard|non-standard"
    r"|not equal|no longer"
)


def read_new_codes(result: Understanding) -> None:
    statement, draft = result.statement, result.draft
    words = statement.words
    new = _find(result)
    if not new:
        return
    remainder = bool(_REMAINDER.search(words))
    if not remainder and {order.new_code for order in draft.items("instructions")} >= {code for code, _ in new}:
        result.actions.add("new_code")
        return
    trigger: Trigger = (
        "non_standard" if _OTHERWISE.search(words) else "above_standard" if _ABOVE.search(words) else "always"
    )
    if remainder:
        trigger = "above_standard"
        for figure in statement.sentence.marked(COUNT, new[-1][1])[:1]:
            figure.taken = "standard" not in words[new[-1][1] : figure.at]  # the lot of the new code
    for (code, _), scope in zip(new, _replaced(result, new), strict=True):
        if scope:
            result.order(
                Instruction("remainder_code" if remainder else "new_code", new_code=code, trigger=trigger), scope
            )
        elif result.kinds:
            result.doubts.append(f"it is not clear which contracts the code {code} is for")


def _find(result: Understanding) -> list[tuple[str, int]]:
    """Each code that the sentence introduces, with its place."""
    statement = result.statement
    words, shape = statement.words, statement.sentence.shape
    if "ticker" in words or (statement.section == "details" and "contract" not in words):
        return []
    one_case = shape.isupper() or shape.islower()
    upper, context = shape.upper(), f"{statement.label} {words}"
    company = (result.draft.value("company") or "").upper().split()
    new: list[tuple[str, int]] = []
    for match in _CODE.finditer(upper if one_case and "code" in words and len(upper) == len(words) else shape):
        code, at = match[0], match.start()
        if code in result.kinds or code in company or _NOT_CODES.fullmatch(code):
            continue
        if one_case:
            cued = words.endswith(("code ", "codes "), 0, at)
        else:
            follows = _CODE_CUE.search(words, max(0, at - 30), at) or (
                new and _LISTED_ON.search(words, max(0, at - 8), at)
            )
            cued = bool(follows or (_OF_CODES.search(context) and len(code) < 5 and not _is_a_name(result, code)))
        if cued and _NEW_CODE.search(context) and any(known_codes(upper[at : at + 20], [code])):
            new.append((code, at))
            result.draft.add("new_contract_codes", code, statement.sentence.span(*match.span()))
    return new


def _is_a_name(result: Understanding, word: str) -> bool:
    """The short name that the notice gives a company, as in: Birch Holding ("BH")."""
    text = result.draft.document.text
    return any(f"{opening}{word}{closing}" in text for opening, closing in ("“”", '""'))


def _replaced(result: Understanding, new: list[tuple[str, int]]) -> list[Scope]:
    """The contracts that each new code is for. One code with nothing said is for the options."""
    scope = result.scope()
    old = list(scope.codes) or [code for code, kind in result.kinds.items() if kind in scope.kinds or not scope.kinds]
    if len(new) == 1:
        options = [code for code in old if result.kinds[code] == "option"]
        return [scope or Scope(codes=tuple(options or old))]
    if len(old) == len(new):
        return [Scope(codes=(code,)) for code in old]
    ends = [at for _, at in new[1:]]
    return [result.named(at, end) for (_, at), end in zip(new, [*ends, None], strict=True)]
