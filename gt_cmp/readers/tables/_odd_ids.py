"""Names of vertices that look like accidents: of a spreadsheet, or of a misreading."""

import re
from collections.abc import Callable, Collection
from typing import NamedTuple

from ..containers._source import shown
from ._rows import SPREADSHEET_ERROR
from ._values import NUMBER, as_whole_number, composed

_ROUNDED = re.compile(r"[1-9][.,][0-9]{1,5}E\+[1-9][0-9]")
# A delimiter in a name. A comma before a word may be prose, as in "Curie, Marie".
_DELIMITER = re.compile(r"[\t;|]|,(?! \D)|^\d+ \d+(?: |$)")
_BRACKET_OR_DELIMITER = re.compile(r"[][(){}\t;|,]|\d \d")
_STRAIGHT = str.maketrans("\u2018\u2019\u201c\u201d\u2013\u2014", "''\"\"--")
_MISSING = ("NA", "NaN", "nan", "N/A", "NULL", "null", "None", "\\N")


class Oddity(NamedTuple):
    name: str
    text: str  # What is to be said of it.


def find_damaged(names: list[str]) -> Oddity | None:
    """The first of these names, which are no plain integers, that cannot be what was meant."""
    if "" in names:
        return Oddity("", "one end of the edge is empty")
    if name := _first(SPREADSHEET_ERROR.fullmatch, names):
        return Oddity(name, f"has the spreadsheet error {shown(name)} for a vertex")
    if name := _first(_ROUNDED.fullmatch, names):
        return Oddity(
            name, f"a spreadsheet has rounded the id {shown(name)}; export the ids as text"
        )
    floats = [name for name in names if is_like_float(name)]
    floats += [name for name in names if name[0] == "-" and "." in name]
    if name := _first(_is_too_large, floats):
        return Oddity(
            name,
            f"the id {shown(name)} is a float too large to be exact, so vertices may have merged; "
            "keep the ids as integers or text",
        )
    return None


def is_like_float(name: str) -> bool:
    """Whether a name begins with a digit and has more than digits, as "12.0" and "1e+05" do."""
    return name[0].isdecimal() and not name.isdecimal()


def find_doubtful(names: Collection[str], not_integers: list[str]) -> Oddity | None:
    """The first name that may not be meant as a vertex of its own."""
    if name := _first(names.__contains__, _MISSING):
        return Oddity(name, "may stand for a missing value")
    words = [name for name in not_integers if not name.isdecimal()]
    if name := _first(lambda word: "\n" in word, words):
        return Oddity(name, "spans lines, perhaps because of a stray quote")
    return _badly_split(words) or _word_among_integers(words, len(names)) or _twin(names)


def _first(test: Callable[[str], object], names: Collection[str]) -> str | None:
    return next(filter(test, names), None)


def _is_too_large(name: str) -> bool:
    return (as_whole_number(name.removeprefix("-")) or 0) >= 2**53


def _badly_split(words: list[str]) -> Oddity | None:
    if not _BRACKET_OR_DELIMITER.search("\n".join(words)):  # One search spares a loop.
        return None
    for name in words:
        if any(name.count(left) != name.count(right) for left, right in ("()", "[]", "{}")):
            return Oddity(name, "holds half a bracket, so a name may have been split")
        if name[0] != "(" and _DELIMITER.search(name):  # NetworkX names vertices "(0, 1)".
            return Oddity(name, "holds a delimiter, so it may be several names")
    return None


def _word_among_integers(words: list[str], vertices: int) -> Oddity | None:
    """A few words, or any number of fractions."""
    if not 0 < len(words) < vertices:
        return None
    if len(words) <= max(2, vertices // 10) or all(map(NUMBER.fullmatch, words)):
        return Oddity(words[0], "is no integer, unlike other ids")
    return None


def _twin(names: Collection[str]) -> Oddity | None:
    """A name that differs from an earlier one only in case, typography or leading zeros."""
    by_spelling: dict[str, str] = {}
    for name in names:
        plain = name if name.isascii() else composed(name, "NFKC").translate(_STRAIGHT)
        plain = plain.casefold()
        twin = by_spelling.setdefault(plain.lstrip("0") if plain.isdecimal() else plain, name)
        if twin != name and composed(twin) != composed(name):
            return Oddity(name, f"may be another spelling of {shown(twin)}")
    return None
