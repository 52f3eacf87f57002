"""The examples in docs/operations.md, so that the tests run what the reader sees."""

import re

from tests.shared import ROOT

PAGE = (ROOT / "docs" / "operations.md").read_text("utf-8")


def example(language):
    (text,) = re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
    return text


def section(title):
    return PAGE.partition(f"## {title}\n")[2].partition("\n## ")[0]
