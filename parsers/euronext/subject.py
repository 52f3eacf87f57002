"""A notice's titles, and the types of event that they name."""

from collections.abc import Sequence

from parsers.draft import Draft
from parsers.euronext.layout import Passage, Statement
from parsers.grammar.events import Mention, hinted_events, named_events
from parsers.grammar.products import PRODUCT
from parsers.text import Text


def titles(passages: Sequence[Passage]) -> list[Text]:
    """The Corporate action field and the unlabelled lines of the heading."""
    found = []
    for passage in passages:
        if (
            passage.attached
            or passage.topic in ("details", "adjustments", "method")
            or (passage.numbered and not passage.topic)
        ):
            break
        text = passage.value
        if passage.topic in ("action", "stage"):
            found.append(text)
        elif (
            not passage.topic
            and not passage.prose
            and not passage.listed
            and text.string
            and not PRODUCT.search(text.string)
        ):
            found.append(Text.join([passage.heading, ": ", text]) if passage.heading else text)
    return found


def read_events(draft: Draft, passages: Sequence[Passage], statements: Sequence[Statement]) -> None:
    fields = [passage.value for passage in passages if passage.topic == "action" and not passage.attached]
    narrative = [statement for statement in statements if statement.passage.prose and not statement.passage.attached]
    narrative.sort(key=lambda statement: statement.section != "details")
    opening = [[statement.sentence.text] for statement in narrative[:6]]
    searches = [
        (named_events, fields),
        (named_events, titles(passages)),
        *((named_events, texts) for texts in opening[:1]),
    ]
    searches += [(hinted_events, titles(passages)), *((named_events, texts) for texts in opening[1:])]
    company = draft.value("company") or ""
    for search, texts in searches:
        mentions = [
            (text, mention) for text in texts for mention in search(text.string) if not _in_name(text, mention, company)
        ]
        for text, mention in mentions:
            draft.add("event_types", mention.event, text.span(mention.start, mention.end))
        if mentions:
            return


def _in_name(text: Text, mention: Mention, company: str) -> bool:
    start = text.string.lower().find(company.lower()) if company else -1
    return 0 <= start <= mention.start < start + len(company)
