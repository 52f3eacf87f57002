"""Figures whose mark may be a decimal one or may group thousands.

One page mixes commas and points, so its habit says nothing: `15,262` is settled by the figures around it.
"""

from decimal import Decimal

from parsers.grammar.numbers import read_digits


def ways_to_read(written: str) -> list[Decimal]:
    """None, one or two, the smaller first."""
    ways = {read_digits(written.lstrip("-"), decimal_comma) for decimal_comma in (False, True)}
    return sorted(way for way in ways if way is not None)


def distance(one: Decimal, other: Decimal) -> Decimal:
    """How many times the larger holds the smaller."""
    return max(one, other) / min(one, other) if one and other else Decimal("Infinity")


def nearest(written: str, guide: Decimal | None) -> Decimal:
    """With no guide, the mark is a decimal one."""
    ways = ways_to_read(written)
    return min(ways, key=lambda way: distance(way, guide)) if guide else ways[0]
