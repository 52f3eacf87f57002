"""Bytes in, Notice out. No database."""

from parsers.exchanges import parse_document

# Raise it with any change that can alter what is read from a stored source.
PARSER_VERSION = "1"

__all__ = ["PARSER_VERSION", "parse_document"]
