"""Exact numbers: the one rounding function, and their written forms."""

from decimal import Decimal
from fractions import Fraction


def round_half_up(value: Fraction | Decimal, places: int) -> Decimal:
    """Round once, with halves away from zero, whatever the decimal context."""
    numerator, denominator = value.as_integer_ratio()
    units = (2 * abs(numerator) * 10**places + denominator) // (2 * denominator)
    return Decimal(f"{-units if numerator < 0 else units}e-{places}")


def times(figure: Decimal, factor: Fraction) -> Fraction:
    """The exact product. Converting the figure to a Fraction first takes twice as long."""
    numerator, denominator = figure.as_integer_ratio()
    return Fraction(numerator * factor.numerator, denominator * factor.denominator)


def places_of(value: Decimal) -> int:
    """The number of decimals that a figure was printed with."""
    return max(0, -int(value.as_tuple().exponent))


def rounds_to(exact: Fraction, figure: Decimal) -> bool:
    """Whether a printed figure is this value at its own precision. An exact half may have gone either way."""
    return abs(exact - Fraction(figure)) <= Fraction(1, 2 * 10 ** places_of(figure))


def printed(value: Decimal) -> str:
    """With its own decimals and never an exponent: 9.60 stays 9.60."""
    return format(value, "f")


def shortest(value: Decimal, places: int = 0) -> str:
    """Without trailing zeros beyond `places`, so that equal numbers are equal text."""
    whole, _, decimals = printed(value if value else abs(value)).partition(".")
    decimals = decimals.rstrip("0").ljust(places, "0")
    return f"{whole}.{decimals}" if decimals else whole
