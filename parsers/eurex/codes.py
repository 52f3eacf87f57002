"""Product codes: how one looks, and the list of those that an announcement names."""

from dataclasses import dataclass, field

from parsers.draft import Draft
from parsers.text import Span
from schemas.notice import Contract, Kind

_NO_CODE = (
    "EUR|CHF|GBP|GBX|USD|SEK|NOK|DKK|PLN|ISIN|WKN|LEPO|SSFS?|SSDF?|E?TRF|OI|ID|AG|SE|SA|NV|PLC|SPA|ASA|AB|OYJ|LTD|INC|SCA"
    "|[AE]GM|XEUR|FLEX|OTC|TES|CES?T|ADRS?|GDRS?|ETF|AMF|NO|NOT|NOTE|AND|THE|FOR|ARE|IS|HAS|HAVE|WILL|BE|OF|IN|TO|AS|OPEN|DUE"
    "|OLD|NEW|PDF|TBA|JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC"
)
CODE = rf"(?-i:(?!(?:{_NO_CODE})(?![A-Z\d]))(?=\d{{0,2}}[A-Z])[A-Z\d]{{2,4}})"


@dataclass
class Products:
    """A code is listed once, with a kind if all that show one agree."""

    _named: dict[str, list[tuple[Kind | None, Span]]] = field(default_factory=dict)

    def __contains__(self, code: str) -> bool:
        return code in self._named

    def name(self, code: str, kind: Kind | None, span: Span) -> None:
        self._named.setdefault(code, []).append((kind, span))

    def kind_of(self, code: str) -> Kind | None:
        kinds = {kind for kind, _ in self._named.get(code, ()) if kind}
        if "dividend_future" in kinds:
            kinds.discard("future")  # it may also stand under the heading "Futures"
        return kinds.pop() if len(kinds) == 1 else None

    def state(self, draft: Draft) -> None:
        introduced = draft.items("new_contract_codes")
        for code, places in self._named.items():
            if code not in introduced:
                contract = Contract(code, self.kind_of(code))
                for _, span in places:
                    draft.add("contracts", contract, span)
