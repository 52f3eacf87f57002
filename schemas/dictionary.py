"""Write the data dictionary from the schema: `python -m schemas.dictionary`."""

from collections.abc import Iterator

import sqlalchemy as sa

from schemas.notice import AMOUNT_TERMS, COUNT_TERMS
from schemas.tables import metadata
from schemas.tables.columns import Exact, Printed
from schemas.views import VIEWS

_INTRODUCTION = """# Data dictionary

Generated from `schemas/` by `make docs`.

Query the [views](#views): their names and columns stay the same in later releases, on SQLite and PostgreSQL alike.
The [tables](#tables) behind them may change with a migration. Dates are ISO and times are UTC. A number compares and
sorts as a number, and is exact up to 15 significant digits.
"""
_TYPES = {Exact: "number", Printed: "printed number", sa.DateTime: "time", sa.Integer: "integer", sa.Double: "float"}


def dictionary() -> str:
    return "\n".join(_lines()) + "\n"


def _lines() -> Iterator[str]:
    yield _INTRODUCTION
    yield "## Views"
    for view in VIEWS:
        yield f"\n### {view.name}\n\n{view.description}\n\n| Column | Meaning |\n|---|---|"
        yield from (f"| `{name}` | {meaning} |" for name, meaning in view.columns.items())
    yield "\n## Terms\n\nThe names in `notice_terms`, in `terms` of `parse --json`, and for `review set`.\n"
    yield "| Name | Kind | Meaning |\n|---|---|---|"
    for kind, terms in (("count", COUNT_TERMS), ("amount", AMOUNT_TERMS)):
        yield from (f"| `{name}` | {kind} | {meaning} |" for name, meaning in terms.items())
    yield "\n## Tables"
    for table in metadata.tables.values():
        yield f"\n### {table.name}\n\n{table.info['description']}\n\n| Column | Type | Meaning |\n|---|---|---|"
        for column in table.c:
            kind = next((n for t, n in _TYPES.items() if isinstance(column.type, t)), str(column.type).lower())
            notes = [kind, *(["key"] if column.primary_key else ["or null"] if column.nullable else [])]
            notes += [f"refers to `{key.column.table.name}`" for key in column.foreign_keys]
            yield f"| `{column.name}` | {', '.join(notes)} | {column.doc} |"


if __name__ == "__main__":
    print(dictionary(), end="")
