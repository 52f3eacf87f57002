"""Notices of Euronext's derivatives markets, and of NYSE Liffe and ICE Futures Europe in London."""

from parsers.euronext.reading import claims, parse

__all__ = ["claims", "parse"]
