"""Things joined in pairs, read back as groups."""

from collections.abc import Hashable
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)


class Partition(Generic[T]):
    def __init__(self) -> None:
        self._parents: dict[T, T] = {}

    def root(self, item: T) -> T:
        parents = self._parents
        parents.setdefault(item, item)
        while parents[item] != item:
            parents[item] = parents[parents[item]]
            item = parents[item]
        return item

    def join(self, first: T, *others: T) -> None:
        root = self.root(first)
        for other in others:
            self._parents[self.root(other)] = root

    def together(self, one: T, other: T) -> bool:
        return self.root(one) == self.root(other)

    def groups(self) -> list[list[T]]:
        found: dict[T, list[T]] = {}
        for item in list(self._parents):
            found.setdefault(self.root(item), []).append(item)
        return list(found.values())
