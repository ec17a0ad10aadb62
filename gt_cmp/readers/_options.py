"""The options of `read_network` and `add_places`, checked before any file is opened."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields
from numbers import Integral
from types import UnionType

from ..errors import Message, OptionError
from .containers._source import Source, listed

_DELIMITER_WORDS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


@dataclass
class Options:
    format: str | None = None
    weights: str | int | None = None
    simplify: bool = True
    columns: Sequence[str | int] | None = None
    header: bool | None = None
    delimiter: str | None = None
    comments: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    bipartite: bool = False
    key: str | int | None = None

    def __post_init__(self) -> None:
        if self.weights is False:  # As in the methods, that means no lengths.
            self.weights = None
        self._check_types()
        self._check_marks()
        self._check_encoding()
        self._check_columns()

    def _check_types(self) -> None:
        for name in ("format", "delimiter", "comments", "decimal", "encoding"):
            _check_type(name, getattr(self, name), str | None, "a string")
        for name in ("simplify", "bipartite"):
            _check_type(name, getattr(self, name), bool, "True or False")
        _check_type("header", self.header, bool | None, "True, False or None")

    def _check_marks(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise _mistake("decimal", self.decimal, "'.' or ','")
        if self.delimiter is not None:
            self.delimiter = _DELIMITER_WORDS.get(self.delimiter, self.delimiter)
            if len(self.delimiter) != 1 or self.delimiter in '"\r\n':
                wanted = "'tab', 'space', or one character that is no quote or line end"
                raise _mistake("delimiter", self.delimiter, wanted)

    def _check_encoding(self) -> None:
        if self.encoding is None:
            return
        try:
            "a".encode(self.encoding)
        except (LookupError, ValueError):
            raise _mistake("encoding", self.encoding, "a known text encoding") from None

    def _check_columns(self) -> None:
        for name in ("weights", "key"):
            if (column := getattr(self, name)) is not None:
                _check_key(name, column, column)
        if self.columns is None:
            return
        _check_type("columns", self.columns, tuple | list, "two names or numbers")
        if len(self.columns) != 2:
            raise TypeError(Message(("columns",), f" must be a pair, but is {self.columns!r}"))
        for key in self.columns:
            _check_key("columns", self.columns, key)
        if str(self.columns[0]) == str(self.columns[1]):
            raise _mistake("columns", self.columns, "two different columns")

    def passed(self) -> frozenset[str]:
        return frozenset(f.name for f in fields(self) if getattr(self, f.name) != f.default)


ALL_OPTIONS = frozenset(field.name for field in fields(Options)) | {"nodes"}


def _mistake(option: str, value: object, wanted: str) -> OptionError:
    return OptionError(option, value, f"must be {wanted}, but is {value!r}")


def _check_type(option: str, value: object, types: type | UnionType, wanted: str) -> None:
    if not isinstance(value, types):
        plain = isinstance(value, str | int | float | None)
        found = repr(value) if plain else f"a {type(value).__name__}"
        raise TypeError(Message((option,), f" must be {wanted}, but is {found}"))


def _check_key(option: str, value: object, key: object) -> None:
    if isinstance(key, bool) or not isinstance(key, str | Integral):
        raise TypeError(Message((option,), f" takes a column's name or number, but got {key!r}"))
    if isinstance(key, Integral) and int(key) < 1:
        raise OptionError(option, value, f"counts columns from 1, but got {key}")


def find_column(source: Source, names: list[str], key: str | int, option: str) -> int:
    """The position that `key` stands for: a name, the name in another case, or a number."""
    if isinstance(key, str):
        for spell in (str, str.casefold):
            found = [i for i, name in enumerate(names) if spell(name) == spell(key.strip())]
            if len(found) > 1:
                cause = f"finds {len(found)} columns {key!r}; give the number of one"
                raise source.misfit(option, key, cause)
            if found:
                return found[0]
    number = re.fullmatch(r"(?:column)?([0-9]{1,9})", str(key))
    if number and 1 <= int(number[1]) <= len(names):
        return int(number[1]) - 1
    raise source.misfit(option, key, f"finds no column {key!r}; the columns are {listed(names)}")
