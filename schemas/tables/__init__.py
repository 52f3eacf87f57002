"""The store's tables. Facts are only appended; the book is derived from them and can be recomputed at any time."""

from schemas.tables import book, journal, market, notices
from schemas.tables.columns import metadata

__all__ = ["book", "journal", "market", "metadata", "notices"]
