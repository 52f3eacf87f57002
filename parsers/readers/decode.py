"""Bytes to text, in whatever encoding a file was saved."""

import codecs
import re

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Which bytes of each four are zero when the text is mostly Latin.
_WIDE_ENCODINGS = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_OTHER_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1257"]
_SAMPLE_BYTES = 65536
# Signs of another code page: whole words of accented letters, or a symbol in the middle of a word.
_NOT_WESTERN = re.compile(r"[À-ÖØ-öø-ÿ]{4}|[a-z][³¹¿¾¥£¯][a-z]|\ufffd")
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")


def decode_text(data: bytes, declared: str | None = None) -> str:
    """The text of a file, with `\\n` line ends. A byte with no meaning becomes U+FFFD.

    `declared` is the charset that a web page or a mail names. It counts only where the bytes are not Unicode, since
    saving a page often changes its encoding and leaves the declaration.
    """
    text = _decode(data, declared).removeprefix("\ufeff")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _decode(data: bytes, declared: str | None) -> str:
    if wide := _wide_encoding(data):
        return data.decode(wide, "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    return _mixed_utf8(data) or _as_declared(data, declared) or data.decode(_code_page(data), "replace")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    if b"\0" not in head:
        return None
    lanes = [head[lane::4] for lane in range(4)]
    first, second, third, fourth = (lane.count(0) * 2 > len(lane) for lane in lanes)
    return _WIDE_ENCODINGS.get((first, second, third, fourth))


def _mixed_utf8(data: bytes) -> str | None:
    """UTF-8 into which some Windows bytes were pasted, or None if it is not mainly UTF-8."""
    text = data.decode("utf-8", "surrogateescape")
    sound = len(data) - len(text)
    if not sound or sound < len(_ESCAPED_BYTE.findall(text)):
        return None
    return _ESCAPED_BYTE.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _as_declared(data: bytes, declared: str | None) -> str | None:
    try:
        name = codecs.lookup(declared or "").name
        # As in browsers, Latin-1 means Windows-1252: only that has the euro sign.
        return None if name.startswith("utf") else data.decode("cp1252" if name == "iso8859-1" else name)
    except (LookupError, ValueError):
        return None


def _code_page(data: bytes) -> str:
    sample = data[:_SAMPLE_BYTES]
    if len(_NOT_WESTERN.findall(sample.decode("cp1252", "replace"))) < 2:
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=["cp1252", *_OTHER_CODE_PAGES]).best()
    return best.encoding if best else "cp1252"
