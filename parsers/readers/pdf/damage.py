"""Damage that both libraries pass over, reading what is left as if it were the whole."""

import re
import zlib
from base64 import a85decode

from schemas import limits
from schemas.errors import Refused

_STREAM = re.compile(rb">>\s*stream\r?\n")
_FLATE = re.compile(rb"/Filter\s*\[?\s*(/ASCII85Decode\s*)?/FlateDecode")
_NO_TEXT = re.compile(rb"/Length1|/Subtype\s*/(?:Image|Type1C|CIDFontType0C|OpenType)|/Type\s*/EmbeddedFile|/Alternate")
_FLUSHED = b"\0\0\xff\xff"


def refuse_damage(data: bytes) -> None:
    end = data.rfind(b"%%EOF")
    if end < 0 or b" obj" in data[end:]:
        raise Refused("the PDF is damaged: its end is missing, as when a download or a copy is cut short")
    if b"/Encrypt" in data:
        return
    position = 0
    while (stream := _STREAM.search(data, position)) and (end := data.find(b"endstream", stream.end())) >= 0:
        dictionary = data[max(data.rfind(b"obj", position, stream.start()), position) : stream.start()]
        filters = _FLATE.search(dictionary)
        if filters and not _NO_TEXT.search(dictionary) and not _inflates(data[stream.end() : end], bool(filters[1])):
            raise Refused(f"the PDF is damaged: the content at byte {stream.end():,} is corrupt")
        position = end


def _inflates(packed: bytes, in_ascii: bool) -> bool:
    """Some sound files leave out the checksum or the final block, so only a wrong checksum or a broken block counts."""
    inflater = zlib.decompressobj(-zlib.MAX_WBITS)
    try:
        packed = a85decode(packed.strip(), adobe=True) if in_ascii else packed
        content = inflater.decompress(packed[2:], limits.NOTICE_BYTES)
    except (zlib.error, ValueError):
        return False
    if not inflater.eof:
        return not packed.strip() or packed.rstrip().endswith(_FLUSHED) or len(content) == limits.NOTICE_BYTES
    checksum = inflater.unused_data[:4]
    return len(checksum) < 4 or int.from_bytes(checksum) == zlib.adler32(content)
