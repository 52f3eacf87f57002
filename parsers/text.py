"""A string that remembers where each of its characters stands in the document."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator

from parsers.patterns import Pattern

Span = tuple[int, int]
_NOWHERE = array("i", [-1])
_COUNTING = array("i", range(2**14))  # copying these is far quicker than counting again


class Text:
    """Character `i` of `string` came from `source[starts[i]:ends[i]]`. Cutting and rewriting keep that true."""

    __slots__ = ("ends", "starts", "string")

    def __init__(self, string: str, starts: "array[int]", ends: "array[int]") -> None:
        self.string = string
        self.starts = starts
        self.ends = ends

    @classmethod
    def of(cls, source: str) -> "Text":
        length = len(source)
        offsets = _COUNTING if length < len(_COUNTING) else array("i", range(length + 1))
        return cls(source, offsets[:length], offsets[1 : length + 1])

    @classmethod
    def join(cls, parts: Iterable["Text | str"]) -> "Text":
        """A plain string stands nowhere in the source, so it takes no room there."""
        strings, starts, ends = [], array("i"), array("i")
        for part in parts:
            if isinstance(part, str):
                strings.append(part)
                nowhere = _NOWHERE * len(part)
                starts += nowhere
                ends += nowhere
            else:
                strings.append(part.string)
                starts += part.starts
                ends += part.ends
        return cls("".join(strings), starts, ends)

    def __len__(self) -> int:
        return len(self.string)

    def __repr__(self) -> str:
        return f"Text({self.string!r})"

    def __getitem__(self, cut: slice) -> "Text":
        return Text(self.string[cut], self.starts[cut], self.ends[cut])

    def span(self, start: int = 0, end: int | None = None) -> Span:
        """The stretch of the source that holds `string[start:end]`."""
        starts = self.starts[start:end].tolist()
        if not starts:
            return 0, 0
        first, last = min(starts), max(self.ends[start:end].tolist())
        if first < 0:
            first = min([offset for offset in starts if offset >= 0], default=0)
        return first, last if last > first else first

    def group(self, match: re.Match[str], name: int | str = 0) -> "Text":
        return self[match.start(name) : match.end(name)]

    def strip(self, characters: str | None = None) -> "Text":
        string = self.string
        stripped = string.strip(characters)
        if len(stripped) == len(string):
            return self
        start = len(string) - len(string.lstrip(characters))
        return self[start : start + len(stripped)]

    def rewritten(self, string: str, start: int = 0, end: int | None = None) -> "Text":
        """Other characters that stand for `self[start:end]`."""
        first, last = self.span(start, end)
        if first == last:
            first = last = -1
        return Text(string, array("i", [first]) * len(string), array("i", [last]) * len(string))

    def sub(self, pattern: Pattern, replacement: "str | Callable[[re.Match[str]], Text | str]") -> "Text":
        parts, position = [], 0
        for match in pattern.finditer(self.string):
            new = replacement if isinstance(replacement, str) else replacement(match)
            if new == match[0]:
                continue
            parts.append(self[position : match.start()])
            if new:
                parts.append(self.rewritten(new, *match.span()) if isinstance(new, str) else new)
            position = match.end()
        return Text.join([*parts, self[position:]]) if parts else self

    def split(self, separator: Pattern) -> Iterator["Text"]:
        position = 0
        for match in separator.finditer(self.string):
            yield self[position : match.start()]
            position = match.end()
        yield self[position:]

    def lines(self) -> list["Text"]:
        lines, position = [], 0
        for line in self.string.split("\n"):
            lines.append(self[position : position + len(line)])
            position += len(line) + 1
        return lines


def join_lines(lines: Iterable[Text], separator: str = "\n") -> Text:
    parts: list[Text | str] = []
    for line in lines:
        parts += [separator, line]
    return parts[1] if len(parts) == 2 and isinstance(parts[1], Text) else Text.join(parts[1:])
