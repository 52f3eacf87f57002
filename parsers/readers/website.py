"""The parts of a saved page that belong to the web site and not to the notice."""

import re

from lxml import etree

Element = etree._Element

_NEVER_SHOWN = ("script", "style", "template", "noscript", "svg", "iframe", "select", "title", "annotation")
_SITE_TAGS = {"nav", "dialog", "button"}
_SITE_ROLES = {"navigation", "search", "dialog", "alertdialog", "menu", "menubar"}
_SITE_NAMES = re.compile(
    r"cookie|consent|onetrust|breadcrumb|\b(?:nav|navbar|navigation|menu|skip|share|social)\b", re.I
)
_SURROUND_TAGS = {"header", "footer", "aside"}
_SURROUND_NAMES = re.compile(r"\b(?:sidebar|footer|related|teasers?|ticker|banner|contentinfo|complementary)\b", re.I)
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)


def strip_website(root: Element) -> None:
    etree.strip_elements(root, *_NEVER_SHOWN, with_tail=False)
    whole = _length(root)
    content = [
        element for element in root.iter() if element.tag in ("main", "article") or element.get("role") == "main"
    ]
    inside = {element for part in content for element in part.iter()}
    has_main = sum(map(_length, content)) > 0.3 * whole
    for element in list(root.iter()):
        if element.tag in ("html", "body", "main") or not _is_site(element, has_main and element not in inside):
            continue
        # Names mislead: a wrapper may be called "has-menu", and a folded panel may hold the series.
        holds_notice = next(element.iter("main", "pre", "table", "h1", "math"), None) is not None
        if element.tag == "nav" or not (holds_notice or _length(element) > 0.6 * whole):
            element.clear(keep_tail=True)  # type: ignore[call-arg]


def _is_site(element: Element, outside_main: bool) -> bool:
    names = " ".join(element.get(attribute) or "" for attribute in ("id", "class", "role")).replace("_", "-")
    if element.tag in _SITE_TAGS or element.get("role") in _SITE_ROLES:
        return True
    if element.get("hidden") is not None or _HIDDEN.search(element.get("style") or ""):
        return element.tag not in ("tr", "td", "th", "tbody")
    if _SITE_NAMES.search(names):
        return bool(re.search("cookie|consent|onetrust", names, re.IGNORECASE)) or _is_mostly_links(element)
    if element.tag in _SURROUND_TAGS or _SURROUND_NAMES.search(names):
        return outside_main or _is_mostly_links(element)
    return False


def _is_mostly_links(element: Element) -> bool:
    return sum(map(_length, element.iter("a"))) > 0.4 * _length(element)


def _length(element: Element) -> int:
    return sum(len(text.strip()) for text in element.itertext())
