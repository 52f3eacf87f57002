"""Regular expressions that cost nothing until they are used."""

import re
from collections.abc import Iterator
from functools import cached_property


class Pattern:
    """Compiled on first use. Case is ignored unless `cased`.

    Every repeat that could backtrack is bounded or possessive, so time grows in step with the text.
    """

    def __init__(self, source: str, *, cased: bool = False) -> None:
        self.source = source
        self._flags = re.MULTILINE if cased else re.MULTILINE | re.IGNORECASE

    @cached_property
    def compiled(self) -> re.Pattern[str]:
        compiled = re.compile(self.source, self._flags)
        # From now on these calls go straight to the compiled pattern.
        vars(self).update({name: getattr(compiled, name) for name in ("search", "match", "fullmatch", "finditer")})
        return compiled

    def search(self, text: str, start: int = 0, end: int = 2**31, /) -> re.Match[str] | None:
        return self.compiled.search(text, start, end)

    def match(self, text: str, start: int = 0, end: int = 2**31, /) -> re.Match[str] | None:
        return self.compiled.match(text, start, end)

    def fullmatch(self, text: str, /) -> re.Match[str] | None:
        return self.compiled.fullmatch(text)

    def finditer(self, text: str, start: int = 0, end: int = 2**31, /) -> Iterator[re.Match[str]]:
        return self.compiled.finditer(text, start, end)

    def last(self, text: str, start: int = 0, end: int = 2**31) -> re.Match[str] | None:
        matches = list(self.finditer(text, start, end))
        return matches[-1] if matches else None

    def remove(self, text: str) -> str:
        return self.compiled.sub(" ", text)


class Words(Pattern):
    """A pattern for `Sentence.words`, which is in lower case already. It starts where a word or a figure does."""

    def __init__(self, source: str) -> None:
        super().__init__(rf"(?<![a-z])(?:{source})", cased=True)
