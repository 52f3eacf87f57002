"""Eurex's announcements: its corporate action pages and the adjustment results on its newsboard."""

from parsers.eurex.claim import claims
from parsers.eurex.reading import parse

__all__ = ["claims", "parse"]
