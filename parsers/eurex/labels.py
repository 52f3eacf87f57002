"""The labels that Eurex prints, as fragments of patterns. Any space in one may be missing."""

from parsers.patterns import Pattern

ARROW = r"(?:[-=]{1,4} ?>{1,2}|>{1,2}|[➔➜➝➞⟶⟹⇨⇾↦🡪🡺]|(?<= )[àè](?= ))"
RESULT = (
    r"(?:adjust(?:ment|ed)s?[ -]?(?:results?|outcome)|(?:results?|outcome) of (?:the )?adjustment"
    r"|anpassungsergebnis(?:se)?)"
)
FACTOR = r"(?:r ?[-_.]? ?fa[ck]tor|adjust(?:ment|ing)[ -]?(?:factor|ratio)|anpassungsfaktor)"
CLOSE = r"(?:clos(?:ing|e)[ -]?(?:auction |share |stock )?price|closing auction|schlusskurs|cum[ -]price)"
SIZE = r"(?:(?:cont?r?act?s?|lot)[ -]?sizes?|(?<![a-z])sizes?|trading ?units?|kontraktgr(?:ö|oe|o)(?:ß|ss)en?)"
PRICE = r"(?:set{1,3}le?ments?(?:[ -]?prices?)?|(?:reference|futures?) prices?|abrechnungspreise?)"
STRIKES = r"(?:strikes?(?:[ -]?prices?)?|ex[ce]{1,3}r[cs]i[sc]e[ -]?prices?|basispreise?|ausübungspreise?)"
PAYMENT = r"(?:equali[sz]ation(?:[ -]?(?:payments?|amounts?))?|ausgleichszahlung(?:en)?)"
LOW_EXERCISE = r"(?:lepo(?:'?s)?|low[ -]exercise[ -]price(?:[ -]options?)?)"
FOR_THE_ORDINARY = r"adjust(?:ed|ment)(?: is made)? for (?:the |an? )?(?:regular|ordinary)"

VERB = Pattern(
    r"\b(?:will|shall|is|are|was|were|be|been|has|have|had|may(?! ?'?\d)(?<!\d may)|can|must|does|do|not|no|nor"
    r"|remains?"
    r"|stays?|unadjusted|unchanged|without|zero|pays|plans|intends|proposes|announce[sd]|see|please)\b(?<!(?-i:MAY))"
)
