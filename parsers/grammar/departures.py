"""Ways in which a sentence can depart from the usual adjustment. The product follows none of them, on any exchange."""

from typing import NamedTuple

from parsers.patterns import Words

_GAP = r"(?:(?!not?\b|orders|quotes)[^\s;]+ )"
_LOT = r"(?:lots?(?: sizes?)?|(?:contract|trading) (?:sizes?|units?)|multipliers?|shares per contract)\b"
_STRIKE = r"(?:(?:exercise|strike) prices?|strikes?)\b"
_FIGURE = rf"(?:{_LOT}|{_STRIKE}|(?:settlement|reference|futures) prices?\b)"
_CONTRACTS = r"(?:contracts?|options?|futures|series)\b"
_SOME = (
    r"(?:(?<!and )(?<!or )(?:calls|puts|(?:call|put) (?:options|series))\b(?! and| or)"
    r"|(?:american|european)[ -]style|weekl(?:y|ies)|dail(?:y|ies) options|flex(?:ible)?\b"
    r"|(?:front|back|near)[ -]months?"
    r"|(?:long|short|longer)[ -]dated|(?:series|options|contracts|futures) (?:expiring|maturing|with a strike)"
    r"|(?:january|february|march|april|may|june|july|august|september|october|november|december|¶) (?:series|expir)"
    r"|(?:in|out[ -]of|at)[ -]the[ -]money|(?:series|contracts) (?:that|which) (?:expire|mature)"
    r"|(?:series|contracts) with (?:less|more|under|over)|positions (?:opened|entered|created|held by))"
)
_SPARED = (
    r"(?:not (?:be )?(?:adjusted|included|covered|concerned)|exempt|excluded|unadjusted|outside (?:the|this)|spared"
    r"|left (?:out|alone|as)|(?:keeps?|retains?|(?:stays?|remains?) on) (?:its|their) (?:\w+ )?terms)"
)
_LATER = r"(?:[#a] (?:\w+ )?(?:day|week|month)s? (?:later|earlier)|(?:at|on) a (?:later|different) date|separately)"
_RATIO = r"(?:ratio|r-factor|factor)\b"


class Departure(NamedTuple):
    """`cues` are looked for first, which spares most sentences the pattern."""

    reason: str
    cues: tuple[str, ...]
    pattern: Words


def _departure(reason: str, cues: str, *patterns: str) -> Departure:
    return Departure(reason, tuple(cues.split("|")), Words("|".join(patterns)))


SOME_SERIES = _departure(
    "it leaves some series out",
    "call|put|style|weekl|dail|flex|month|dated|series|expir|matur|positions|contracts with|money",
    rf"{_SOME}[^;,]{{0,50}}? {_SPARED}|{_SOME} {_GAP}{{0,2}}(?:alone|only) (?:are|is|will)",
    rf"(?:(?:not (?:concern|cover|affect|include|apply to|extend to)|(?:confined|limited|restricted) to) (?:the )?"
    r"|(?:no adjustment|not (?:be )?applied) (?:\w+ ){0,3}(?:to|for) (?:the )?|but not (?:to |for )?(?:the )?"
    rf"|only (?:the )?(?=[^;]*adjusted)){_SOME}",
)
_ANOTHER_DAY = _departure(
    "it adjusts some contracts on another day",
    "later|earlier|different date|separately",
    rf"{_CONTRACTS} {_GAP}{{0,3}}(?:adjusted|follows?) {_LATER}",
)
_ANOTHER_RATIO = _departure(
    "it uses the ratio in another way, or another ratio",
    "ratio|factor|account",
    rf"(?<!no )(?<!no a )(?:separate|different|second|their own) {_RATIO}",
    rf"{_RATIO} {_GAP}{{0,3}}(?:twice|a second time)",
    rf"(?:inverse|reciprocal|square|half) of the {_RATIO} (?:is|applies|will)",
    rf"{_CONTRACTS} {_GAP}{{0,2}}adjusted (?:with|by|using) an? {_RATIO} of #",
    r"for (?:the )?(?:\w+ ){0,2}(?<!dividend )(?:futures|options),? the (?:ordinary|regular) dividend (?:is|will) "
    r"(?:also|not)",
)
_NOT_FIRM = _departure(
    "it says that the adjustment or its figures do not hold",
    "not be|suspended|on hold|provisional",
    rf"(?:{_RATIO}|figures|results?)[^;]{{0,50}} (?:must|should|may) not be (?:used|applied)",
    r"^(?:note: )?(?:the|these|this) (?:above )?adjustments? (?:above )?"
    r"(?:(?:is|are|has been|have been) (?:suspended|on hold)"
    r"|will not be (?:made|applied|carried out)\.)",
    r"figures (?:in this notice|above|below) are (?:only )?provisional",
)
_FRACTIONS = _departure(
    "it drops a fraction of the lot",
    "fraction|decimals|remainder",
    rf"(?:fraction\w*|decimals|remainder) {_GAP}{{0,4}}(?:in|of|from) (?:the|each|a) (?:\w+ )?{_LOT} {_GAP}{{0,3}}"
    r"(?:dropped|disregarded|ignored|discarded|forfeited|cut off|lost)",
)
_BY_AN_AMOUNT = _departure(
    "it moves a figure by an amount, or limits it",
    "strike|price|adjusted by|capped",
    rf"adjusted by (?:subtracting|deducting|adding)|{_FIGURE} {_GAP}{{0,3}}capped",
    rf"{_STRIKE} {_GAP}{{0,4}}(?:in|to) whole (?:euros|pounds|francs)",
    rf"{_FIGURE} {_GAP}{{0,4}}(?:down|up|reduced|lowered|cut|decreased|increased|raised|falls?|drops?) by "
    r"(?:¤|the (?:\w+ ){0,3}(?:dividend|amount|distribution))",
    rf"{_FIGURE} for the \w+ {_GAP}{{0,2}}(?:reduced|lowered|increased|raised) by the (?:\w+ ){{0,3}}dividend",
    rf"{_STRIKE} {_GAP}{{0,4}}to the nearest whole (?:euro|pound|franc)",
    rf"dividend {_GAP}{{0,2}}added (?:back )?to [^;]{{0,50}}(?:final|expiry) settlement price",
    rf"(?:(?:comes?|taken|knocked) off|(?:deducted|subtracted) from|¤ is added to) "
    rf"(?:the|each|every|all) (?:\w+ )?{_STRIKE}",
)
MORE_CONTRACTS = _departure(
    "it changes the number of contracts held",
    "contract|holdings",
    rf"contract {_GAP}{{0,2}}(?:becomes?|turns? into|split into|replaced (?:by|with)) # (?:\w+ )?contracts",
    r"# (?:(?:new|extra|additional|further|more) )?contracts? (?:will )?(?:replaces?|for (?:each|every))\b",
    rf"(?:holders?|accounts?) {_GAP}{{0,2}}(?:gets?|receives?) (?:more|extra|additional|fewer) contracts",
    r"(?:credited with|given) an? (?:second|extra|additional) contract\b",
    rf"holdings {_GAP}{{0,2}}(?:doubled|tripled|halved|multiplied)",
)
_CASH = _departure(
    "it pays cash in place of an adjustment",
    "cash|debited|credited",
    rf"cash {_GAP}{{0,4}}(?:in (?:place|lieu)|instead) of (?:the |an? |any )?(?:(?:additional|extra|excess) shares"
    rf"|(?:\w+ )?{_LOT}|adjust)",
    r"(?:(?:extra|excess) shares|shares (?:above|beyond|over|in excess of) (?:#|the standard \w+)) "
    rf"{_GAP}{{0,4}}(?:in cash|cash[ -]settled)",
    rf"(?:writers|sellers|buyers|(?:short|long) holders) {_GAP}{{0,3}}(?:debited|credited) (?:with )?the "
    r"(?:\w+ ){0,3}dividend",
)
DELIVERY = _departure(
    "it changes what is delivered, or when",
    "deliver|basket|cash|instead of|warrant|style|no longer",
    rf"exercise {_GAP}{{0,3}}(?:gives?|delivers?|yields?) {_GAP}{{0,3}}warrant|exercise (?:is|will) no longer",
    rf"{_CONTRACTS} (?:will )?becomes? (?:american|european)[ -]style",
    rf"{_CONTRACTS} {_GAP}{{0,2}}(?:refers? to|based on) a basket of",
    rf"deliver(?:y|able) {_GAP}{{0,2}}(?:includes?|replaced by cash)\b",
    rf"(?:up)?on exercise,? # shares (?:and|plus) |{_CONTRACTS} {_GAP}{{0,5}}(?:receipts|bonds|warrants) instead of",
    rf"(?:(?:existing|open) series|{_CONTRACTS} will (?:henceforth|instead|now)) {_GAP}{{0,3}}cash[ -]settled",
)
_CURRENCY = _departure(
    "it changes the currency",
    "denominated|converted",
    rf"(?:{_CONTRACTS}|{_STRIKE}) {_GAP}{{0,3}}(?:re-?denominated|converted (?:in)?to (?:\w+ )?"
    r"(?:dollars|francs|euros?|pounds|pence|kron|usd|chf|eur|gbp))",
)
_SETTLING = (
    r"(?:deliver(?:y|ies|ed)|(?:final |cash |physical )settlement|settled|exercises?d?\b(?! price)|assignments?)"
)
_CONTRAST = r"(?:rather than|instead|in (?:place|lieu) of|from (?:now|then) on|henceforth|in future|no longer|switch)"
_OTHER_SETTLEMENT = _departure(
    "it changes how the contracts are exercised or settled",
    "rather|instead|in place|in lieu|now on|then on|henceforth|in future|no longer|switch|automatic",
    rf"^(?=[^;]*(?:{_CONTRACTS}|exercise|final settlement))(?![^;]*(?:orders|fraction|shareholders|equali[sz]))"
    rf"[^;]*?(?:{_SETTLING}[^;]{{0,70}}{_CONTRAST}|{_CONTRAST}[^;]{{0,30}}{_SETTLING})",
    r"(?:calls|puts|options|series) (?:will be|are) (?:exercised automatically|automatically exercised)"
    r"[^;]{0,30} (?:before|on the last|ahead)",
)
_OTHER_SCOPE = _departure(
    "it changes which series are adjusted",
    "only|terms|exempt|extend|also|revert|merged|combined|netted|outside|subject",
    rf"{_CONTRACTS}[^;,]{{0,50}} (?:(?:falls?|is|are) outside (?:the scope of )?|not (?:be )?subject to )"
    rf"(?:the|this) (?:adjustment|{_RATIO})",
    rf"{_CONTRACTS} on [^;,]{{0,40}} will also be adjusted",
    rf"(?:{_RATIO}|adjustments?) {_GAP}{{0,4}}(?:to|for) (?:the )?{_SOME} {_GAP}{{0,2}}only",
    rf"{_SOME}[^;,]{{0,40}}? (?:under|on|with) (?:its|their|the) (?:original|old|existing|present|current) terms",
    rf"(?:{_CONTRACTS}|positions)[^;,]{{0,50}} (?:is|are|will be) exempt(?:ed)?(?: from (?:the|this) adjustment)?\.",
    rf"adjustments? {_GAP}{{0,2}}(?:also (?:extends?|appl\w+|covers?)|extends?) {_GAP}{{0,3}}{_CONTRACTS} on\b",
    rf"{_CONTRACTS}[^;,]{{0,40}} (?:reverts?|(?:is|are|will be) (?:reset|restored)) to [^;,]{{0,20}}{_FIGURE}",
    rf"(?:positions|series) {_GAP}{{0,3}}(?:merged|combined|netted)\b",
)
_OTHER_INPUT = _departure(
    "it changes what goes into the ratio",
    "net of|withholding|included|deducted",
    rf"(?:{_RATIO}|(?:amount|dividend) (?:used|applied|taken))[^;]{{0,40}} (?<!not )"
    r"(?:net of|after (?:\S+ ){0,4}withholding)",
    rf"for (?:the )?(?:\w+ )?(?:futures|options),[^;]{{0,50}} (?<!not )(?:included|deducted)[^;]{{0,30}} {_RATIO}",
)
_OTHER_TERMS = _departure(
    "it changes the terms of existing contracts",
    "become|code|represent|original|elect|opt |choose|subtract|deduct|booked|as will|in cash|interval",
    rf"(?:letter|digit|suffix|prefix) {_GAP}{{0,4}}(?:appended|added|prefixed) to [^;]{{0,30}}code",
    rf"{_CONTRACTS} {_GAP}{{0,2}}becomes? (?:exercisable|cash[ -]settled|physically)",
    rf"(?:lot|contract|underlying) {_GAP}{{0,2}}(?:represents?|becomes?) [^;]{{0,50}}shares? (?:plus|and) #"
    r"[^;]{0,30}(?:warrants?|rights?|bonds?|coupons?)\b",
    rf"(?:trades|positions)[^;,]{{0,60}} (?:retains?|keeps?) (?:its|their) original {_FIGURE}",
    r"may (?:elect|opt|choose)[^;]{0,80}(?:unadjusted|not to (?:be )?adjust|out of the adjustment)",
    rf"{_FIGURE}[^;=]{{0,50}} by (?:subtracting|deducting) the (?:\w+ )?dividend from the (?:\w+ )?{_FIGURE}",
    r"(?:holdings|positions) (?:\w+ ){0,2}re-?booked under an? (?:temporary|different)",
    r"cancelled, as (?:will|are) (?:all |the |open )*positions",
    rf"shares in excess of the standard {_LOT}[^;]{{0,40}} in cash",
    rf"{_STRIKE} {_GAP}{{0,4}}(?:up|down) to the next [^;]{{0,20}}interval",
)
EXCESS = _departure(
    "it moves part of the lot to a contract whose code was not read",
    "excess|surplus|remainder|beyond",
    r"(?:excess|surplus|remainder|beyond)[^;]{0,60} (?:in|into|to) an? (?:separate|second|new|additional) "
    r"(?:contract|class)\b",
)
DEPARTURES = (
    SOME_SERIES, _ANOTHER_DAY, _ANOTHER_RATIO, _NOT_FIRM, _FRACTIONS, _BY_AN_AMOUNT, MORE_CONTRACTS, _CASH, DELIVERY,
    _CURRENCY, _OTHER_SETTLEMENT, _OTHER_SCOPE, _OTHER_INPUT, _OTHER_TERMS, EXCESS,
)  # fmt: skip


def departure_in(words: str) -> Departure | None:
    for departure in DEPARTURES:
        for cue in departure.cues:
            if cue in words:
                if departure.pattern.search(words):
                    return departure
                break
    return None
