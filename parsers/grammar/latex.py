"""LaTeX mathematics, rewritten as a formula on one line."""

from parsers.patterns import Pattern
from parsers.text import Text

_MATHS = Pattern(
    r"\$\$(?P<display>[^$]{1,4000}+)\$\$|\\\[(?P<bracketed>(?:[^\\]|\\[^\[\]]){1,4000}+)\\\]"
    r"|\\\((?P<round>(?:[^\\]|\\[^()]){1,2000}+)\\\)"
    r"|(?<![\w\\])\$(?![\d ][\d.,]*+ (?![-+/\\]))(?P<inline>[^$\n]{1,2000}+)(?<! )\$(?!\d)"
    r"|^(?P<bare>[^\n$\\]*+\\(?:[dt]?frac|text)\b[^\n$]*+)$"
)
_TOKEN = Pattern(r"\\(?:begin|end)\{[a-z*]++\}|\\[a-z]++|\\.|[{}&~\n]")
_FRACTIONS = ("\\frac", "\\dfrac", "\\tfrac", "\\cfrac")
_SYMBOLS = {
    "times": " × ", "cdot": " × ", "ast": " × ", "div": " / ", "approx": " = ", "euro": "€", "texteuro": "€",
    "EUR": "€", "pounds": "£", "textsterling": "£", "$": "$", "%": "%", "&": "&", "_": "_", "{": "(", "}": ")",
    "\\": "\n\n", "quad": " ", "qquad": " ", ",": " ", ";": " ", ":": " ", " ": " ", "!": "",
}  # fmt: skip
_STYLE = Pattern(
    r"text\w*|math\w+|mbox|operatorname|left|right|[bB]igg?[lr]?|displaystyle|rm|bf|it|boxed|(begin|end).*"
)


def flatten_latex(text: Text) -> Text:
    if "$" not in text.string and "\\" not in text.string:
        return text

    def flatten(maths: Text, kind: str | None) -> Text:
        gap = "" if kind in ("inline", "round") else "\n\n"
        return Text.join([gap, _flatten(maths).strip(), gap])

    return text.sub(_MATHS, lambda match: flatten(text.group(match, match.lastgroup or 0), match.lastgroup))


def _flatten(maths: Text) -> Text:
    """A command that is not known stays, so that the formula is reported as unread."""
    parts: list[Text] = []
    closers: list[str] = []
    awaited = ""  # what closes the next group, if it is a numerator or a denominator
    position = 0
    for token in _TOKEN.finditer(maths.string):
        parts.append(maths[position : token.start()])
        position, written = token.end(), " "
        if token[0] in _FRACTIONS:
            written, awaited = "(", ") / "
        elif token[0] == "{":
            closers.append(awaited)
            written, awaited = "(" * bool(awaited), ""
        elif token[0] == "}":
            written = closers.pop() if closers else ")"
            awaited = "))" if written == ") / " else ""
        elif token[0].startswith("\\"):
            name = token[0][1:]
            written = _SYMBOLS.get(name, "" if _STYLE.fullmatch(name) else token[0])
        parts.append(maths.rewritten(written, *token.span()))
    return Text.join([*parts, maths[position:]])
