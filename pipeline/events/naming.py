"""A stable, readable name for a notice that has no number."""

import re
import unicodedata

from schemas.money import Money
from schemas.notice import Notice
from schemas.numbers import shortest

_LEGAL_WORDS = frozenset(
    {
        "the",
        "ag",
        "se",
        "sa",
        "nv",
        "plc",
        "spa",
        "asa",
        "ab",
        "oyj",
        "kgaa",
        "co",
        "sca",
        "ltd",
        "inc",
        "group",
        "holding",
    }
)


def company_key(company: str | None) -> str:
    """`Hermès International S.A.` and `HERMES INTERNATIONAL` are both `hermes-international`."""
    plain = unicodedata.normalize("NFKD", (company or "").casefold()).encode("ascii", "ignore").decode()
    words = re.findall(r"[a-z0-9]+", plain.replace(".", ""))
    return "-".join([word for word in words if word not in _LEGAL_WORDS] or words)[:60]


def name_of(notice: Notice, sha256: str) -> str:
    """The number, else such as `eurex-bechtle-stock-split-2021-08-16`: parts that an updated page leaves alone.

    With no date, the cum price or a term tells one year's dividend from the next.
    """
    if notice.notice_no:
        return notice.notice_no
    mark: object = notice.effective_date or notice.issue_date
    figure = notice.terms.get("cum_price") or next(iter(notice.terms.values()), notice.ratio)
    if not mark and figure is not None:
        mark = f"at-{shortest(figure.amount if isinstance(figure, Money) else figure)}"
    company = company_key(notice.company) or next((contract.code.lower() for contract in notice.contracts), sha256[:8])
    parts = (notice.market, company, *notice.event_types[:1], mark)
    return "-".join(str(part) for part in parts if part).replace("_", "-")
