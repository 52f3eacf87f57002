"""Raised digits stay raised, so that a footnote mark after 1.56 does not make it 1.561."""

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def raised(text: str) -> str:
    return text.translate(_RAISED)
