"""Bytes in, Notice out. No database."""
