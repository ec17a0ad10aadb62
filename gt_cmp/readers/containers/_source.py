"""A file's bytes, and the wording of what is said about them."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from ..._support.output import counted
from ..._support.warn import warn
from ...errors import Message, OptionError

_MOST_LISTED = 12


@dataclass
class Source:
    """The content of a file or of a member of an archive, or what stands in for one."""

    label: str  # What messages call it.
    name: str = ""  # The file name, whose extension hints at the format.
    data: bytes = b""
    notes: list[str] = field(default_factory=list)
    settled: frozenset[str] = frozenset()  # Options that were passed, or that cannot be.
    unit: str = "line"  # A sheet or a data frame has rows instead.
    encoding: str | None = None  # Known for the text that was made of a sheet,
    delimiter: str | None = None  # and so is this.
    frame: Any = None  # A table of vertices may be a data frame, which has no `data`.

    def fault(self, cause: str, line: int | None = None) -> ValueError:
        """The error to raise about this file."""
        place = self.label if line is None else f"{self.label}, {self.unit} {line}"
        text = Message(place, ": ", cause)
        return ValueError(Message(" ".join(text.splitlines())) if "\n" in text else text)

    def foreign(self, what: str, way_out: str = "use a CSV edge list or GraphML") -> ValueError:
        return self.fault(f"is {what}, which cannot be read; {way_out}")

    def misfit(self, option: str, value: object, reason: str) -> OptionError:
        """The error for an option that does not fit this file, worded like any `fault`."""
        error = OptionError(option, value, reason)
        error.args = self.fault(error.args[0]).args
        return error

    @contextmanager
    def blamed(self, cause: str) -> Iterator[None]:
        """Make a `fault` of whatever another library raises over this file."""
        try:
            yield
        except (MemoryError, ImportError):
            raise
        except Exception as error:
            if str(error).startswith(self.label):
                raise
            raise self.fault(f"{cause}: {str(error)[:200]}") from None

    def hint(self, lead: str, option: str, *values: object) -> str:
        """`lead` and the values to try, the best first. Nothing, if the option is settled."""
        if option in self.settled:
            return ""
        if not values:
            return Message(lead, (option,))
        best, *others = values
        return Message(lead, (option, best), *(Message(" or ", (option, v)) for v in others))

    def note(self, remark: str) -> None:
        """Keep a remark for the one warning that the caller gets."""
        if remark not in self.notes:
            self.notes.append(remark)

    def report(self) -> None:
        """Give that warning, of all that was dropped or assumed."""
        if self.notes:
            first, *others = self.notes
            warn(Message(f"{self.label}: ", first, *("; " + note for note in others)))

    def child(self, name: str, data: bytes) -> "Source":
        """A member of this archive, whose notes join the archive's."""
        return replace(self, label=f"{self.label} ({name})", name=name, data=data)


def shown(value: str) -> str:
    """A piece of the file, quoted and short enough for a message."""
    return repr(value if len(value) <= 50 else value[:47] + "...")


def listed(values: Iterable[str]) -> str:
    found = list(dict.fromkeys(values))
    text = ", ".join(map(shown, found[:_MOST_LISTED]))
    return f"{text}, ..." if len(found) > _MOST_LISTED else text


def miscount(noun: str, declared: int, found: int) -> str:
    return f"declares {counted(declared, noun)}, but there {'is' if found == 1 else 'are'} {found}"


def extension(name: str) -> str:
    """The extension in lower case, behind that of any compression."""
    return os.path.splitext(re.sub(r"\.(gz|bz2|xz|zst)$", "", name.lower()))[1]
