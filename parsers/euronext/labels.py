"""The labels, titles and numbers that these exchanges print."""

from typing import NamedTuple

from parsers.patterns import Pattern

NOTICE_NUMBER = Pattern(
    r"[Cc](?<!\w.)[Aa](?: ?/ ?\d{2,4} ?/ ?\d{1,4}(?: ?/ ?[A-Za-z]{1,2})?|\d{6}[A-Za-z]{1,3}\d{0,2})\b", cased=True
)
TITLE = Pattern(r"\bcorporate actions? notice\b")
ATTACHMENT = r"(?:attachments?|annex(?:e|es|ure)?|appendix|appendices|schedule(?= \w?\W|$| to)|enclosure)"
ATTACHMENT_HEADING = Pattern(
    rf"\s*+(?:(?:revised|corrected|amended|replacement) )?{ATTACHMENT}\b(?: (?:\d|[ivx]{{1,3}}|[a-d])\b)?"
    r"(?:\s*+$|\s*+[-:(]|\s++(?:to |of )?(?:the )?"
    r"(?:(?:final|corporate action|correction|corrected) )*+(?:notice|CA ?[/\d]))"
)

_TOPICS = {
    "notice_no": r"(?:notice|circular) (?:no\.?|nr\.?|number|ref(?:erence|\.)?|id)|no\.|number|our ref(?:erence|\.)?"
    r"|notice",
    "issue_date": r"(?:issue|notice|publication) date|date (?:of (?:issue|publication|(?:this )?notice)|issued)|dated?"
    r"|issued(?: on)?"
    r"|published(?: on)?",
    "effective_date": r"(?:(?:new|revised|corrected|expected|adjustment) )?effective(?: date| from| on| day| as of)?"
    r"(?: \([^()]{1,30}\)| of (?:the )?adjustments?| ?/ ?ex[ -]date)?|adjustment date|date of effect|date effective",
    "ex_date": r"ex[ -](?:(?:dividend|rights?|entitlement|event)[ -])?da(?:te|y)"
    r"(?: \([^()]{1,30}\)| ?/ ?effective date)?",
    "cum_date": r"(?:last )?cum[ -](?:\w+[ -])?da(?:te|y)|last (?:trading )?day cum(?:[ -]\w+)?",
    "contracts": r"(?:(?:affected|relevant|derivatives?|listed) )?(?:contracts?|products?|classes|instruments?)"
    r"(?:\(s\))?"
    r"(?: (?:affected|concerned|codes?|covered|involved|in scope))?",
    "company": r"(?:underlying )?(?:company|issuer)(?: name)?|underlying(?: (?:shares?|security|value|stock))?"
    r"|name of (?:the )?company",
    "market": r"location|market(?:s|place)?|exchange|venue|derivatives market",
    "action": r"(?:type of )?(?:corporate )?(?:actions?|events?)(?: type)?|subject|re|title|type|concerning|concerns",
    "stage": r"status|stage|notice (?:type|status)|type of notice",
    "reference": r"ref(?:erences?|s?\.?)|(?:related|previous|earlier|prior) notices?|sources?|see also|replaces"
    r"|supersedes",
    "isin": r"(?:(?:old|new|current|underlying|share|existing) )?isins?(?: codes?)?(?:\(s\))?(?: \(?(?:old|new)\)?)?",
    "conditions": r"conditions?(?:\(s\)| precedent)?|conditionality|approvals?",
    "details": r"(?:event )?(?:details?|background|description|summary|terms|introduction|overview|context)"
    r"(?: of the (?:event|offer|issue|corporate action|transaction))?",
    "adjustments": r"(?:contracts? )?adjustments?(?: to (?:the )?contracts| details)?"
    r"|treatment(?: of (?:the )?contracts)?|decision"
    r"|(?:consequences|impact|effect) (?:for|on) (?:the )?contracts",
    "method": r"(?:adjustment |settlement )?method(?:ology)?(?: of adjustment| applied)?",
    "contact": r"for (?:further|more) information[^:]{0,160}|contacts?(?: details)?|enquiries|questions|queries"
    r"|further information",
}
# A passage under one of these holds a short value, not running text.
SHORT = frozenset(
    {"notice_no", "issue_date", "effective_date", "ex_date", "cum_date", "company", "market", "action", "stage"}
)
# These end the part of a notice that is about one group of contracts.
SECTIONS = frozenset(_TOPICS) - {"contracts", "method", "cum_date"}

_KNOWN = "|".join(f"(?P<{topic}>{label})" for topic, label in _TOPICS.items())
_LABEL = Pattern(rf"(?:{_KNOWN})(?: ?:[ \t]*+|\t++| {{2,}}+|\.?$| - )")
_UNPUNCTUATED = Pattern(
    r"(?:(?P<issue_date>issue date|date of issue)|(?P<effective_date>effective date)) "
    r"(?=\d|to be|tb[acd]|\w+day|[a-z]{3,9} \d)"
)
_ANY_LABEL = Pattern(r"(?P<label>[^\W\d][\w/&'(),-]{0,24}+(?: [\w/&'(),-]{1,24}+){0,6}?)(?: ?:(?:[ \t]++|$)|\t++)")
_NOT_A_LABEL = Pattern(r"\b(?:will|shall|is|are|be|follows?|has|have|\d{4})\b")
LABEL_WITHIN = Pattern(
    r"(?<=[\t. ])"  # true of every case below, and far quicker to refute
    r"(?:(?:(?<=[\t.])|(?<=  )|(?<=[\d.] ))(?:\d\d?\. )?"
    r"(?=(?:issue date|effective date|date of issue|company|corporate action|location"
    r"|exchange|references?|details|(?:contract )?adjustments|conditions|contracts|background)[:\t])"
    r"|(?:(?<=\t)|(?<=  ))(?=notice n[ou])|(?<=market )(?=notice n[ou])|(?<=\d{4} )(?=notice n[ou]))"
)


# After a short field, a label counts wherever it stands.
LABEL_AFTER_FIELD = Pattern(
    r"(?<= )(?=(?:company|corporate action|exchange|references?|isin|details|adjustments|conditions|contracts):)"
)


class Label(NamedTuple):
    """`topic` is empty for a label that is not one of the usual ones. The value starts at `end`."""

    topic: str
    words: str
    end: int


def label_of(line: str) -> Label | None:
    if match := _LABEL.match(line) or _UNPUNCTUATED.match(line):
        return Label(match.lastgroup or "", match[match.lastgroup or 0], match.end())
    match = _ANY_LABEL.match(line)
    if match and not _NOT_A_LABEL.search(match["label"]):
        return Label("", match["label"], match.end())
    return None
