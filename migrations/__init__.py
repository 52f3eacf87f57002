"""Alembic revisions, run by the product itself. A released revision is never edited."""

# Known here so that opening an up-to-date store need not load Alembic. A test keeps it true.
REVISIONS = ("0001",)
