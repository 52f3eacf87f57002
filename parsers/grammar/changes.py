"""Changes that a sentence names and no instruction was read for, found by each verb and its subject."""

from collections.abc import Set
from re import Match

from parsers.patterns import Pattern, Words

LOT = (
    r"lots? ?sizes?|(?:contract|trading) (?:sizes?|units?|multipliers?)"
    r"|(?:number of )?shares (?:per|in (?:a|each|#)|under(?:lying)? each) (?:lot|contract)"
    r"|sizes? of (?:the |each )?(?:\w+ )?(?:lot|contract)s?|units? of trading|(?<!per )(?<!# )lots?\b"
    r"|(?<!as a )multipliers?"
)
STRIKE = r"(?:exercise|strike|striking) prices?|strikes?\b|exercise(?= and settlement)"
_VERB = Words(
    r"(?:(?P<modal>will|shall|must|to(?= be))|is|are|gets?)(?P<denied> not| no longer)?"
    r"(?:,? (?:also|then|therefore|further|instead|all|each|first|now|thus|still|again|in addition|be|being"
    r"|(?!apply|multiply)[a-z]+ly)\b,?)*+"
    r" (?P<verb>(?:cash[ -])?[a-z-]{3,}+)"
    r"|(?P<plain>(?:deliver|expire|terminate|lapse|receive|lose|gain|drop|fall|rise|move|pay)s?"
    r"|(?<=deliverable )becomes)\b"
)
_CLAUSE = Pattern(
    r"[;:]|, (?:and|but|so|while|whereas)\b|\b(?:that|which|because|since|as|if|when|once)\b(?= )"
    r"|and (?=(?:all |the |open |existing )*(?:positions|series|contracts) $)",
    cased=True,
)
_NO_SUBJECT = Pattern(
    r" ?(?:(?:all|each|these|they|it|this|both|those|of|them|we|the|same|exchange|euronext|clearing house) )*+",
    cased=True,
)
_SUBJECT = Words(
    rf"(?P<figure>{LOT}|{STRIKE}|(?:reference|settlement) prices?)"
    r"|(?P<code>(?:contract|trading|class|product) (?:codes?|symbols?))|(?P<deliverable>deliverables?)"
    r"|(?P<other>(?:orders?|quotes?|dividends?(?! fut)|fraction\w*|payments?|differences?|amounts?|trading|names?"
    r"|margins?|fees?|notices?"
    r"|attachment|tables?|figures|edsp|shares?|shareholders|rights|cash|rounding|prices?|ratio|adjustments?|no|neither"
    r"|nothing|none|exercises?|isin|offer)\b)"
    r"|(?P<series>(?:positions?|open interest|contracts?|series|options?|futures|expir(?:y|ies)|maturit(?:y|ies)"
    r"|class(?:es)?|calls|puts"
    r"|holders?|writers?|buyers?|sellers?)\b)"
)
_CHANGES = {
    "figure": Words(
        r"(?:chang|alter|modif|amend|reduc|increas|decreas|lower|rais|halv|doubl|tripl|trebl|cut|re-?set|re-?bas"
        r"|re-?str[iu]|uplift|trim|shift|drop|fall|rise|lose|gain|frozen|split)"
    ),
    "series": Words(
        r"(?:halv|doubl|convert|transfer|merg|split|consolidat|clos|terminat|cancel|cash[ -]settl|settled|liquidat"
        r"|expire|migrat|roll|netted"
        r"|delist|exclud|exempt|swap|exchang|move|brought|shorten|extend|re-?book|lapse|exercised|receiv|credit|debit"
        r"|given|replac|reduc|increas"
        r"|bought|wound|unwound|re-?cod|re-?nam|accelerat|allot|allocat|charged|compensated|paid|pay|combin|pool"
        r"|switch|re-?assign|scaled (?:down|up))"
    ),
    "code": Words(r"(?:chang|replac|re-?nam|amend|alter|modif|becom|given|suffix|prefix|switch)"),
    "deliverable": Words(r"(?:includ|compris|consist|supplement|increas|reduc|extend|topped|becomes)"),
}
_HARMLESS = Words(
    r"publish|specif|list|announc|confirm|communicat|provid|stat|calculat|re-?calculat|re-?comput|determin|comput"
    r"|adjust|round|appl|use|un"
    r"|affect|updat|reflect|process|report|detail|indicat|present|express|quot|display|print|obtain|deriv|maintain"
    r"|retain|carr|bas|divid"
    r"|neutrali|compensat|introduc|issu|review|advis|notif|attach|contain|treat|establish|effect|record|need|requir"
    r"|trad|open|enter|multipl"
    r"|submit|preserv|implement|perform|disseminat|circulat|distribut|valu|mark|accept|allow|permit|re-?stat"
    r"|re-?design|suppl|fix|releas"
    r"|alter|chang|modif|amend|tabulat|post|load|handl|work|reserv|finalis|finaliz|disclos|includ|check|annex|enclos"
    r"|offer|adapt"
)
_DONE_TO = Words(
    r"(?P<verb>(?:deduct|subtract|knock)\w* (?:from|off)|taken off|added (?:on )?to) (?:(?!series|expir)[a-z]+ ){0,4}?"
    rf"(?:{LOT}|{STRIKE}|deliverable|reference price)"
)
_DENIED = Words(r"(?:no|not|nothing|neither)\b")
_BY_THE_RATIO = Words(
    r"ratio\b|\bit\b|factor|adjustment|accordingly|attach|annex|table|proportion|same way|likewise|final notice"
)
_EXTRA_DELIVERY = Words(r"also|in addition|as well|together with|plus\b|cash|warrant|rights?\b|bonds?\b|on top")
# What an instruction that was read may also be called.
_EXPLAINED = {
    "figure": {"adjusted_lot", "standard_lot", "remainder_code", "multiply_positions"},
    "series": {"adjusted_lot", "new_code", "remainder_code", "redesignate", "multiply_positions"},
    "code": {"new_code", "remainder_code"},
    "deliverable": set(),
}
_ROUTINE = Words(
    r"^ (?:(?:by|under|using|according to|with|through|in line with) (?:means of )?(?:the|this|that) ratio|accordingly"
    r"|automatically[,.]|as usual|normally|as normal|in the usual|on the (?:old|existing|unadjusted|adjusted|new) "
    r"|a (?:new |higher )?version|version|notice|details|(?:up|on|to) [^.]{0,20}version|in (?:line|step|proportion)"
    r"|(?:over )?(?:into|in|to) (?:the )?(?:corresponding )?adjusted|(?:over )?unchanged)"
)
# "Strikes will fall" only tells which way the ratio works, unless the sentence goes on to say how far.
_DIRECTION = Words(r"reduc|increas|decreas|lower|rais|drop|fall|rise|lose|gain|chang|alter|modif|amend|enlarg")
_HOW_FAR = Words(r"^(?: \w+)? (?:by|to(?! reflect| match| compensate| keep| preserve| take| offset))\b")
_CARRIES_OVER = Words(r"convert|replac|transfer|move|roll|migrat|switch|re-?book")
_ELSEWHERE = Pattern(
    r"[^.;]{0,60}?\b(?:into|by|to|with|for|forward) "
    r"(?!(?:the |its |their |an? )?(?:corresponding )?(?:adjusted|those|ratio|clearing|lch|ice|euronext|exchange"
    r"|reflect|take|new (?:isin|share|series|ones|underlying|terms|line)))",
    cased=True,
)
_USUAL_GIFT = Words(r"isin|version|margin|reference price")
_NEVER_EXPLAINED = Words(r"deliver|clos|cash|cancel|expire")
_PAYS = Words(r"receiv|credit|debit|settl|given|compensat|pa[iy]|charged")
_FOR_A_PACKAGE = Words(r"deliver|includ|compris|consist|replac|receiv|settl|cash|convert|move|transfer|given|exercised")


def unknown_change(words: str, label: str, actions: Set[str], method: str | None) -> str | None:
    """`label` is the sentence's heading, if it has one, and `actions` are the orders that were read from it."""
    if method != "package" and (match := _DONE_TO.search(words)) and not _DENIED.search(words, 0, match.start()):
        return f'"{match["verb"]}" is no change that the product knows'
    for match in _VERB.finditer(words):
        verb = match["verb"] or match["plain"]
        subject = _subject(words, label, match)
        if match["denied"] or subject not in _CHANGES or (method == "package" and _FOR_A_PACKAGE.match(verb)):
            continue
        explained = actions & _EXPLAINED[subject] and not _NEVER_EXPLAINED.match(verb)
        if _changes(words, match, subject) and not explained and not ("equalise" in actions and _PAYS.match(verb)):
            return f'"{match[0]}" is no change that the product knows'
    return None


def _changes(words: str, match: Match[str], subject: str) -> bool:
    verb, rest = match["verb"] or match["plain"], words[match.end() :]
    if verb.startswith("deliver"):
        return bool(_EXTRA_DELIVERY.search(words, match.start()))
    if subject != "figure":
        routine = _ROUTINE.match(rest) or (verb == "settled" and "cash" not in rest and "early" not in rest)
        routine = routine or (_CARRIES_OVER.match(verb) and not _ELSEWHERE.match(rest))
        routine = (
            routine
            or (_PAYS.match(verb) and _USUAL_GIFT.search(words))
            or (verb == "delisted" and "open interest" in rest)
        )
        return bool(_CHANGES[subject].match(verb)) and not routine
    again = "then" in match[0] or "further" in match[0] or "also" in match[0]
    if _DIRECTION.match(verb) and not again and not _HOW_FAR.match(rest):
        return False
    unknown = verb.endswith("ed") and not _HARMLESS.match(verb)
    return bool(_CHANGES[subject].match(verb) or unknown) and (again or not _BY_THE_RATIO.search(words))


def _subject(words: str, label: str, verb: Match[str]) -> str | None:
    """The first noun of the verb's clause, else of an earlier clause, else of the label."""
    end = verb.start()
    for start in reversed([0, *(match.end() for match in _CLAUSE.finditer(words, 0, end))]):
        nouns = list(_SUBJECT.finditer(words, start, end))
        if nouns and nouns[0][0] in ("no", "neither"):
            return None
        # In "on exercise, each contract" and "option strikes" the first noun is not the subject.
        while len(nouns) > 1 and (
            ", " in words[nouns[0].end() : nouns[1].start()][:2] or nouns[1].start() - nouns[0].end() == 1
        ):
            nouns.pop(0)
        if nouns:
            return nouns[0].lastgroup
        if not _NO_SUBJECT.fullmatch(words[start:end]) and words.endswith(":", 0, start):
            return None  # it has a subject of its own, which the label does not speak for
        end = start
    noun = _SUBJECT.search(label)
    if not noun and verb["modal"] and not verb[0].endswith("ed"):
        noun = _SUBJECT.search(words, verb.end(), verb.end() + 40)  # "the clearing house will close positions"
    return noun.lastgroup if noun else None
