"""The names of fields, orders and choices, in the trade's words."""

from schemas.notice import Instruction, Notice
from schemas.numbers import printed

_FIELDS = {
    "notice_no": "Notice number",
    "event_types": "Event",
    "isins": "ISIN",
    "isin": "ISIN",
    "new_isin": "New ISIN",
    "contracts": "Contract",
    "new_contract_codes": "New code",
    "references": "Refers to",
    "formulas": "Printed formula",
    "instructions": "Order",
    "published_series": "Published row",
    "fx_rate": "Exchange rate",
    "accept": "Accepted finding",
}
_KINDS = {"option": "Options", "future": "Futures", "dividend_future": "Dividend futures", None: "All contracts"}
_ORDERS = {
    "divide_lot": "Divide lots by the ratio",
    "keep_lot": "Keep lots",
    "multiply_strike": "Multiply strikes by the ratio",
    "keep_strike": "Keep strikes",
    "multiply_price": "Multiply prices by the ratio",
    "multiply_positions": "Multiply positions",
    "equalise": "Pay the lot's rounding in cash",
    "exclude": "Do not adjust",
    "new_code": "Move to a new code",
    "remainder_code": "Put the remainder in a new code",
    "redesignate": "Re-designate",
}
_CHOICES = {
    ("formula", "policy"): "Use the policy's formula",
    ("formula", "printed"): "Use the formula as printed",
    ("figures", "published"): "Use the published figures",
    ("figures", "computed"): "Use the computed figures",
    ("conditions_met", "yes"): "The conditions are met",
    ("conditions_met", "no"): "The conditions failed: cancel the event",
    ("same_event_as", "none"): "They are separate events",
}
_CHOICE_OPENINGS = {
    "accept": "Accept, and go ahead as read:",
    "same_event_as": "It is the same event as",
    "source": "Trust source",
    "exclude": "Do not adjust",
}
_WORDS = ("event_types", "method", "market", "stage")


def words(name: str | None) -> str:
    """`rights_issue,special_dividend` is `Rights issue, special dividend`."""
    text = (name or "").replace("_", " ").replace(",", ", ").replace("isin", "ISIN")
    return text[:1].upper() + text[1:]


def field_name(path: str) -> str:
    head = path.removeprefix("terms.").partition(".")[0]
    return _FIELDS.get(head) or words(head)


def described(notice: Notice, path: str, text: str) -> tuple[str, str]:
    """A label and a value for one of `flat_values`."""
    head, _, index = path.partition(".")
    if head == "instructions":
        order = notice.instructions[int(index)]
        return order.contract_code or _KINDS[order.kind], _order(order)
    if head == "package":
        part = notice.package[int(index)]
        quantity = printed(part.quantity) + (f"/{part.per}" if part.per != 1 else "")
        return "Package", f"{quantity} {part.name}" + (f" ({part.isin})" if part.isin else "")
    if head == "conditional":
        return "Conditional", "Yes" if notice.conditional else "No"
    return field_name(path), words(text) if head in _WORDS else text.replace("_", " ")


def _order(order: Instruction) -> str:
    details = [
        order.number is not None and printed(order.number),
        order.new_code,
        order.trigger not in (None, "always") and f"for {words(order.trigger).lower()} lots",
        order.isin,
        order.until and f"until {order.until}",
    ]
    action, said = _ORDERS.get(order.action) or words(order.action), " ".join(each for each in details if each)
    return f"{action}: {said}" if said else action


def choice(name: str, value: str) -> str:
    if (name, value) in _CHOICES:
        return _CHOICES[name, value]
    if name in _CHOICE_OPENINGS:
        return f"{_CHOICE_OPENINGS[name]} {value.replace('_', ' ')}"
    return f"{field_name(name)} {value}"
