"""Takes typography and markup out of a document's text, keeping the way back to it.

What is left is plain lines. A tab parts the cells of a row, `•` is the only bullet, `-` the only dash, a form feed
stands on a line of its own, and every fraction is written `((numerator) / (denominator))`.
"""

import html
import re
import unicodedata

from parsers.document import UNMAPPED
from parsers.grammar.latex import flatten_latex
from parsers.grammar.stacked import flatten_stacked
from parsers.patterns import Pattern
from parsers.text import Text, join_lines

_PLAIN = {
    **dict.fromkeys("‐‑‒–—―−⁃﹘﹣－─━═‾⎯\uf02d", "-"),
    **dict.fromkeys("‘’‚‛′`´", "'"),
    **dict.fromkeys("“”„‟«»", '"'),
    **dict.fromkeys("•■□▪▫◦●○‣►▶▸➢➤◆♦❖\uf0b7\uf0a7\uf0d8\uf06e\x7f", "•"),
    **dict.fromkeys("×∗⋅∙✕⨯\uf0b4", "×"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys("│┃║", "|"),
    **dict.fromkeys("┌┐└┘├┤┬┴┼╔╗╚╝╠╣╦╩╬", "+"),
    **dict.fromkeys("\r\x0b\x85\u2028\u2029", "\n"),
    **dict.fromkeys("¹²³⁴⁵⁶⁷⁸⁹⁰†‡™®\x00\x1a", ""),  # footnote marks would otherwise join the figure before them
    "→": "->",
    "⇒": "->",
    "≈": "=",
    "№": "No",
    "\f": "\n\f\n",
}
_UNUSUAL = Pattern(r"\r\n|\(cid:\d+\)|[^\t\n -_a-~]", cased=True)
_SOFT_HYPHEN = Pattern(r"(?<=[^\W\d])\xad(?:[ ]?\r?\n[ ]*+)?(?=[^\W\d])|(?<=[^\W\d])\xad(?= [a-z])")
_ENTITY = Pattern(r"&(?:[a-z]{2,8}|#\d{2,6}|#x[\da-f]{2,5});")
_HTML_TABLE = Pattern(r"<table\b[^<>]*+>(?:[^<]++|<(?!/?table\b))*+(?:</table>)?")
_HTML_ROW = Pattern(r"<tr\b[^<>]*+>((?:[^<]++|<(?!/?tr\b))*+)")
_HTML_CELL = Pattern(r"<t[dh]\b([^<>]*+)>((?:[^<]++|<(?!/?t[dh]\b))*+)")
_SPAN = Pattern(r"(col|row)span=[\"']?(\d\d?)")
_BLANKS = Pattern(r"(?:\s|<br ?/?>)++")
_TAG = Pattern(
    r"<sup>[^<]{0,3}</sup>|<!--[^<>]*+>|</?(?:b|i|u|em|strong|span|su[bp]|a|font|(?P<block>p|div|li|[uo]l|h\d))\b"
    r"(?: [^<>]{0,200})?>"
)
_BREAK = Pattern(r"<br ?/?>")
_LINK = Pattern(r"(!?)\[([^\[\]\n]{0,200}+)\]\((?:https?:|mailto:|www\.|[\w/.-]{0,80}\.(?:png|jpe?g))[^()\s]*+\)")
_BOLD = Pattern(r"\*\*(?=[^\s*])((?:[^*\n]|\*(?!\*)|\n(?!\n)){1,1500}+)\*\*|(?<!\w)__([^_\n]{1,200}+)__(?!\w)")
_ITALIC = Pattern(r"(?<![\w*)])([*_])(?=[^\W\d_])([^*_\n]{1,400}+)(?<=\S)\1(?![\w(])")
_HEADING = Pattern(r"^ {0,3}#{1,6} ++([^\n]*+)")
_LEFTOVER = Pattern(r"^(?:> ?)++|\\(?=[-_*.$&#%()\[\]|+])|\\$|\*\*++|^'''\w*+$")
_RULE = Pattern(r"^[ \t|+:]*+[-=_~]{3}[-=_~ \t|+:]*+(?:\n|\Z)|^\|(?: ?:?-++:? ?\|)++ *+\n")
_PIPED = Pattern(r"^[^|\n]*+\|[^\n]*+")
_PIPE = Pattern(r"\|")
_BULLET = Pattern(r"^( *+)(?:(?:[•·×\ufffd][ \t]*+|(?-i:[-*+o§])[ \t]++)(?=[^\s\d(€£$]|\(?\d++[.)]?\s))++")
_WRAP = Pattern(r"\n *+")
_LEADER = Pattern(r" ?\.{4,}+ ?")


def clean(source: str) -> Text:
    text = Text.of(source).sub(_ENTITY, lambda match: html.unescape(match[0]))
    if "\xad" in text.string:
        text = text.sub(_SOFT_HYPHEN, "")
    text = flatten_stacked(flatten_latex(text.sub(_UNUSUAL, _plain)))
    if "<" in text.string:
        text = _without_html(text)
    text = _without_markdown(text).sub(_RULE, "").sub(_LEADER, "\t")
    if "|" in text.string:
        text = _pipes_to_tabs(text)
    return _uniform_bullets(text.sub(_BREAK, "\n"))


def _plain(match: re.Match[str]) -> str:
    character = match[0]
    if len(character) > 1:
        return "\n" if character == "\r\n" else UNMAPPED
    if character in _PLAIN:
        return _PLAIN[character]
    if character == "\xad":  # outside a word it is how some producers write a minus sign
        return "-"
    category = unicodedata.category(character)
    if category == "Cf":
        return ""
    if category in ("Co", "Cc", "Cs", "Cn"):
        return UNMAPPED
    plain = unicodedata.normalize("NFKC", character).replace("⁄", "/")
    return f" {plain}" if "/" in plain and category == "No" else plain


def _without_html(source: Text) -> Text:
    text = source.sub(_HTML_TABLE, lambda match: _html_table(source.group(match)))
    return text.sub(_TAG, lambda match: "\n" if match["block"] else "")


def _html_table(table: Text) -> Text:
    lines = []
    covered: set[tuple[int, int]] = set()
    for number, row in enumerate(_HTML_ROW.finditer(table.string)):
        cells: list[Text] = []
        for cell in _HTML_CELL.finditer(table.string, *row.span(1)):
            while (number, len(cells)) in covered:
                cells.append(table[:0])
            spans = {side.lower(): int(size) for side, size in _SPAN.compiled.findall(cell[1])}
            width = spans.get("col", 1)
            covered.update((number + down, len(cells)) for down in range(1, spans.get("row", 1)))
            covered.update((number, len(cells) + right) for right in range(1, width))
            cells.append(table.group(cell, 2).sub(_TAG, "").sub(_BLANKS, " ").strip())
        lines.append(join_lines(cells, "\t"))
    return Text.join(["\n", join_lines(lines), "\n"])


def _without_markdown(source: Text) -> Text:
    linked = (
        source.sub(_LINK, lambda match: "" if match[1] else source.group(match, 2)) if "](" in source.string else source
    )
    if not any(mark in linked.string for mark in ("*", "_", "#", ">", "\\", "'''")):
        return linked
    plain = linked.sub(_BOLD, lambda match: _unbold(linked, match))
    upright = plain.sub(_ITALIC, lambda match: plain.group(match, 2))
    headed = upright.sub(_HEADING, lambda match: Text.join(["\n", upright.group(match, 1).strip("# "), "\n"]))
    return headed.sub(_LEFTOVER, "")


def _unbold(text: Text, match: re.Match[str]) -> Text:
    """Converters run lines together where the type changes, so bold that touches a word starts a new line."""
    before = text.string[max(0, match.start() - 1) : match.start()]
    glued = before.isalnum() or before in ("*", ".", ")", ":")
    return Text.join(["\n" * glued, text.group(match, match.lastindex or 1).sub(_WRAP, " ")])


def _pipes_to_tabs(text: Text) -> Text:
    def row(match: re.Match[str]) -> Text:
        line = text.group(match).sub(_BREAK, " ").strip()
        cells = [cell.strip() for cell in line.split(_PIPE)]
        return join_lines(cells[line.string.startswith("|") : len(cells) - line.string.endswith("|")], "\t")

    return text.sub(_PIPED, row)


def _uniform_bullets(text: Text) -> Text:
    def bullet(match: re.Match[str]) -> str:
        """A sign at the start of a line that carries on a formula is an operator."""
        above = text.string[max(0, match.start() - 200) : match.start()].removesuffix("\n").rpartition("\n")[2]
        in_formula = "=" in above and above.count("(") > above.count(")")
        return match[0] if in_formula or (match[0].strip() == "×" and "=" in above) else f"{match[1]}• "

    return text.sub(_BULLET, bullet)
