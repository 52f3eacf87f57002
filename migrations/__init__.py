"""Alembic revisions, run by the product itself."""
