"""A person's decision. Decisions are only ever added; approving or withdrawing one adds a fact beside it."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

State = Literal["in_force", "awaiting_approval", "withdrawn"]


@dataclass(frozen=True, slots=True)
class Decision:
    """`seen_source_id` is the newest source in the store when it was made: it does not vouch for later ones."""

    decision_id: int
    notice_no: str
    name: str
    value: str
    seen_source_id: int
    value_before: str | None = None
    decided_by: str = ""
    reason: str = ""
    decided_at: datetime | None = None
    state: State = "in_force"
    approved_by: str | None = None
    approved_at: datetime | None = None
    withdrawn_by: str | None = None
    withdrawn_at: datetime | None = None
    withdrawal_reason: str | None = None
