"""Numbers in digits and in words."""

from decimal import Decimal

from parsers.patterns import Pattern

_SMALL = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
_WORDS = {word: value for value, word in enumerate(f"{_SMALL} seventeen eighteen nineteen".split(" "))} | {
    "twenty": 20, "thirty": 30, "forty": 40, "fifty": 50, "sixty": 60, "seventy": 70, "eighty": 80, "ninety": 90,
}  # fmt: skip
SCALES = {"thousand": 10**3, "million": 10**6, "mln": 10**6, "mn": 10**6, "m": 10**6, "billion": 10**9, "bn": 10**9}
PARTS = {
    "half": 2, "third": 3, "quarter": 4, "fourth": 4, "fifth": 5, "sixth": 6, "seventh": 7, "eighth": 8, "ninth": 9,
    "tenth": 10, "twelfth": 12, "twentieth": 20,
}  # fmt: skip

_UNIT = "|".join(word for word, value in _WORDS.items() if 0 < value < 10)
_TENS = "|".join(word for word, value in _WORDS.items() if value >= 20)
_TEENS = "|".join(word for word, value in _WORDS.items() if 10 <= value < 20)
_BELOW_100 = rf"(?:(?:{_TENS})(?:(?:- ?| )(?:{_UNIT}))?|{_TEENS}|{_UNIT})\b"
IN_WORDS = rf"(?:{_BELOW_100}|a(?= hundred| thousand))(?:[ -](?:hundred|thousand)\b(?:(?: and)? {_BELOW_100})?){{0,2}}"
IN_DIGITS = r"(?:[1-9]\d{0,2}(?:[ ']\d{3}(?!\d)){1,4}(?:[.,]\d{1,12})?|\d{1,15}(?:[.,]\d{1,15}){0,5})(?!\d)"

_PIECES = Pattern(r"[a-z]+")
_GROUPED = {mark: Pattern(rf"[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ",."}
_PLAIN = Pattern(r"[0-9]{1,18}(?:\.[0-9]{1,18})?")
_COMMA_DECIMALS = Pattern(r"(?<![\d.,])\d++,(?:\d\d|\d{4,}+)(?![\d,]|\.\d)")
_POINT_DECIMALS = Pattern(r"(?<![\d.,])\d++\.(?:\d\d|\d{4,}+)(?![\d,]|\.\d)")


def uses_decimal_comma(text: str) -> bool:
    """Whether most of the figures that can be read only one way have a decimal comma."""
    commas = len(_COMMA_DECIMALS.compiled.findall(text))
    return commas > 0 and commas > len(_POINT_DECIMALS.compiled.findall(text))


def read_digits(written: str, decimal_comma: bool = False) -> Decimal | None:
    """`1,128.5`, `1.128,5`, `0,33`. Only `1,560` and `1.560` depend on the document's habit."""
    if not decimal_comma and _PLAIN.fullmatch(written):
        return Decimal(written)
    digits = written.replace(" ", "").replace("'", "")
    thousands, point = ".," if decimal_comma else ",."
    if "," in digits and "." in digits:
        thousands, point = ",." if digits.rfind(".") > digits.rfind(",") else ".,"
        whole, _, decimals = digits.rpartition(point)
        if not _GROUPED[thousands].fullmatch(whole):
            return None
        digits = f"{whole.replace(thousands, '')}.{decimals}"
    elif thousands in digits and _GROUPED[thousands].fullmatch(digits):
        digits = digits.replace(thousands, "")
    elif digits.count(point) > 1 and _GROUPED[point].fullmatch(digits):
        digits = digits.replace(point, "")
    digits = digits.replace(",", ".")
    return Decimal(digits) if _PLAIN.fullmatch(digits) else None


def read_words(written: str) -> Decimal:
    """Words that match IN_WORDS."""
    total = group = 0
    for word in _PIECES.compiled.findall(written.lower()):
        if word == "hundred":
            group = (group or 1) * 100
        elif word == "thousand":
            total, group = total + (group or 1) * 1000, 0
        else:
            group += _WORDS.get(word, 0)
    return Decimal(total + group)


def read_number(written: str, decimal_comma: bool = False) -> Decimal | None:
    return read_digits(written, decimal_comma) if written[:1].isdigit() else read_words(written)


def scaled(number: Decimal, scale: str) -> Decimal:
    """`18.5 million` is 18500000, with no decimals left over."""
    product = number * SCALES[scale.lower()]
    return Decimal(int(product)) if product == int(product) else product
