"""File names made from what a notice or a user wrote."""

import re
import unicodedata

_LONGEST = 80


def safe_name(text: str) -> str:
    """Letters, digits, hyphens and single dots only: it cannot leave its folder, and needs no quoting in a URL."""
    plain = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return re.sub(r"[^A-Za-z0-9.]+|\.{2,}", "-", plain)[:_LONGEST].strip("-.") or "unnamed"
