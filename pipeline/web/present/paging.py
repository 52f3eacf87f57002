"""One page of a long list."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import sqlalchemy as sa

T = TypeVar("T")
PAGE_SIZE = 50


@dataclass(frozen=True)
class Page(Generic[T]):
    items: Sequence[T]
    number: int
    size: int
    total: int

    @property
    def count(self) -> int:
        return _count(self.total, self.size)

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size


def page_of(items: Sequence[T], number: int, size: int = PAGE_SIZE) -> Page[T]:
    number = _nearest(number, len(items), size)
    return Page(items[(number - 1) * size : number * size], number, size, len(items))


def page_of_query(db: sa.Connection, query: sa.Select[Any], number: int, size: int = PAGE_SIZE) -> Page[Any]:
    total = db.scalar(sa.select(sa.func.count()).select_from(query.order_by(None).subquery())) or 0
    number = _nearest(number, total, size)
    return Page(db.execute(query.limit(size).offset((number - 1) * size)).all(), number, size, total)


def _count(total: int, size: int) -> int:
    return max(1, -(-total // size))


def _nearest(number: int, total: int, size: int) -> int:
    """A list may have shrunk since the link was made."""
    return min(max(number, 1), _count(total, size))
