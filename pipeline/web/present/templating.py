"""The templates. Every value is escaped, and a misspelt name is an error."""

from datetime import datetime
from decimal import Decimal
from functools import cache
from itertools import groupby

import jinja2

from pipeline.web.present import wording
from pipeline.web.present.mathml import mathml
from schemas.numbers import printed, shortest
from schemas.version import VERSION

# What the site sends as a header, and the pack states in each page.
POLICY = "default-src 'none'; script-src {own}; style-src {own}; img-src {own}; base-uri 'none'; form-action {forms}"


def render(template: str, **context: object) -> str:
    return _environment().get_template(template).render(context)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pipeline.web"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_shown,
        lstrip_blocks=True,
    )
    environment.filters.update(
        words=wording.words,
        field_name=wording.field_name,
        mathml=mathml,
        figure=lambda value, places=0: None if value is None else shortest(value, places),
        thousands=lambda number: f"{number:,}",
        runs_of=lambda items, name: [list(run) for _, run in groupby(items, lambda item: getattr(item, name))],
    )
    environment.globals["version"] = VERSION
    return environment


def _shown(value: object) -> object:
    if isinstance(value, Decimal):
        return printed(value)
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M} UTC"
    return "" if value is None else value
