"""From bytes to text with plain line ends, and from text to lines."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress

from ...errors import Message
from . import _limits
from ._source import Source, shown

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8": (codecs.BOM_UTF8,),
}


def decode(source: Source, encoding: str | None) -> str:
    """The text of `source`, without byte-order marks and with a line feed for any line end."""
    encoding = source.encoding or encoding or _marked_encoding(source.data)
    try:
        text = source.data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text = _decode_code_page(source, error, encoding)
    except (LookupError, UnicodeError):
        raise source.fault(
            f"cannot be read as {encoding}" + source.hint("; name another with ", "encoding")
        ) from None
    # Joined files have marks in the middle, and DOS programs end a file with Ctrl-Z.
    text = _plain_line_ends(text).replace("\ufeff", "").removesuffix("\x1a")
    if (position := text.find("\0")) >= 0:
        raise source.fault(
            "has a zero byte, so it is corrupt or not a text file", line_at(text, position)
        )
    if not text or text.isspace():
        raise source.fault("is empty")
    return text


def _plain_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(data: bytes) -> str | None:
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return encoding
    # UTF-16 without a mark shows by the zero half of its digits, delimiters and line ends.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), min(len(data), 2000) // 20):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""", data[:200])
    # A declaration that can be read as ASCII is wrong if it says UTF-16.
    if declared and not declared[1].lower().startswith((b"utf-16", b"utf-32")):
        return declared[1].decode()
    return None


def _decode_code_page(source: Source, error: UnicodeDecodeError, encoding: str | None) -> str:
    """After an `error`: the text as Windows-1252, if no `encoding` is known and that may be it."""
    data = source.data
    before = _plain_line_ends(data[: error.start].decode(encoding or "utf-8", "replace"))
    line = line_at(before, len(before))
    if encoding is None and b"\0" in data:
        raise source.fault("is corrupt or not a text file", line) from None
    is_cut_off = error.reason == "unexpected end of data"
    if encoding is None and not is_cut_off and not _mostly_utf8(data):
        with suppress(UnicodeDecodeError):
            text = data.decode("cp1252")
            source.note(
                f"{source.label} is not UTF-8 and was read as Windows-1252, which gives "
                f"{shown(_around(text, error.start))} on line {line}"
                + Message(" (name another code page with ", ("encoding",), ")")
            )
            return text
    raise source.fault(
        f"byte 0x{data[error.start]:02x} is not valid {encoding or 'utf-8'}: the file is truncated "
        "or corrupt, or has another encoding" + source.hint(", which you name with ", "encoding"),
        line,
    ) from None


def _around(text: str, position: int) -> str:
    """Up to 20 characters on either side, within the line."""
    line_start = max(text.rfind(end, 0, position) for end in "\n\r") + 1
    return text[max(line_start, position - 20) : position + 20].splitlines()[0]


def _mostly_utf8(data: bytes) -> bool:
    # As a code page, such a file would give one name two spellings, and so two vertices.
    text = data.decode("utf-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return beyond_ascii >= 2 * text.count("\ufffd")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def blocks(source: Source, text: str, first_line: int = 1) -> Iterator[str]:
    """Pieces of whole lines, so that a large file is never split into lines all at once."""
    start = 0
    for _ in range(first_line - 1):
        start = text.find("\n", start) + 1 or len(text)
    while start < len(text):
        probe = start + 2**18
        end = text.find("\n", probe) + 1 or len(text)
        last = max(text.rfind("\n", start, probe) + 1, start)
        if end - last > _limits.MAX_LINE:
            raise source.fault(
                f"is longer than the limit of {_limits.MAX_LINE} characters", line_at(text, last)
            )
        yield text[start:end].removesuffix("\n")
        start = end


def lines(source: Source, text: str, first_line: int = 1) -> Iterator[tuple[int, str]]:
    """The lines from `first_line` on, each with its number."""
    for block in blocks(source, text, first_line):
        pieces = block.split("\n")
        yield from enumerate(pieces, first_line)
        first_line += len(pieces)
