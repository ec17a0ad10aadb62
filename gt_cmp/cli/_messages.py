"""What the command prints: results, and notes and errors as single lines in its own words."""

import os
import resource
import shlex
import sys
from argparse import BooleanOptionalAction, Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib.util import find_spec
from typing import Any, TextIO

from gt_cmp import Message

# The library's arguments that the command takes under another name.
_RENAMED = {"rng": "seed", "executor": "scheduler", "path": "network", "priority": "attack"}
_RENAMED |= {"u": "explain", "v": "explain", "x": "position", "y": "position"}
_WORDS = {"\t": "tab", " ": "space"}
_LONGEST_NAME = 40


def note(text: str) -> None:
    print(f"gt-cmp: {printable(text)}", file=sys.stderr)


@contextmanager
def results() -> Iterator[TextIO]:
    """Standard output. If its reader stops early, as `head` does, the command goes on."""
    try:
        yield sys.stdout
        sys.stdout.flush()
    except OSError as error:
        # Or Python would try again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise OSError(error.errno, error.strerror, "standard output") from None


def show(lines: Iterable[object], aside: bool = False) -> None:
    """Print a summary: on standard error if `aside`, since a table takes standard output.

    A string is one line, whatever it holds. Anything else, such as a table, may be several.
    """
    with results() as out:
        for item in lines:
            for line in [item] if isinstance(item, str) else str(item).split("\n"):
                print(printable(line), file=sys.stderr if aside else out)


def printable(text: str) -> str:
    """`text` with no line break or terminal code that a file could have put into it."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def vertex_text(g: Any, vertex: int) -> str:
    """A vertex's caption or name, or else its index. A bare number is always the index."""
    index = str(vertex)
    words = (str(g.vp[key][vertex]) for key in ("caption", "name") if key in g.vp)
    name = next(filter(None, words), index)
    text = printable(name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}...")
    return f'"{text}"' if name.strip().isdecimal() and name != index else text


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number} {noun if number == 1 else plural or noun + 's'}"


def exact(number: float) -> str:
    """The shortest text that gives the same number when it is typed back."""
    return repr(float(number)).removesuffix(".0")


def require(package: str, purpose: str) -> None:
    """Say before any work that an optional package is missing."""
    if find_spec(package) is None:
        raise ImportError(
            f"{purpose} needs {package}: run `pip install {package}` or `conda install {package}`"
        )


def describe(problem: BaseException | str, args: Namespace) -> str:
    """The text of an error or a warning, with the options that it mentions as flags."""
    if isinstance(problem, OSError) and problem.filename and problem.strerror:
        return f"{problem.filename}: {problem.strerror}"
    if isinstance(problem, MemoryError):
        return _out_of_memory(args)
    for text in getattr(problem, "args", [problem]):
        if isinstance(text, Message):
            spelled = text.spelled(partial(_spell, args))
            label, colon, rest = spelled.partition(": ")
            return args.network + colon + rest if label == vars(args).get("label") else spelled
    return str(problem)


def _out_of_memory(args: Namespace) -> str:
    text = "out of memory"
    if size := vars(args).get("loaded"):
        text += f" in the work on {args.network} ({size})"
    for kind, flag in ((resource.RLIMIT_AS, "-v"), (resource.RLIMIT_DATA, "-d")):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            return f"{text}; raise ulimit {flag}, which allows {limit / 2**30:.3g} GiB"
    return f"{text}; it needs a machine or a job with more"


def _spell(args: Namespace, name: str, *given: object) -> str:
    renamed = _RENAMED | vars(args).get("renamed", {})
    action = args.actions.get(renamed.get(name, name))
    if action is None:
        return f"{name}={given[0]!r} (in Python only)" if given else name
    flags = [flag for flag in action.option_strings if flag.startswith("--")]
    flag = flags[0] if flags else str(action.metavar)
    if not given:
        return flag
    (value,) = given
    if isinstance(action, BooleanOptionalAction) and value is not None:
        return flags[not value]
    if value is None or action.nargs == 0:
        return flag if value is not None and value == action.const else f"no {flag}"
    words = [str(word) for word in (value if isinstance(value, tuple | list) else [value])]
    if len(words) == 1 and words[0].startswith("-"):  # It would be taken for a flag.
        return shlex.quote(f"{flag}={words[0]}")
    return " ".join([flag, *map(_typed, words)])


def _typed(word: str) -> str:
    """A value as one would type it. A comma or a point is quoted, or it reads as punctuation."""
    return f"'{word}'" if word in (",", ".") else shlex.quote(_WORDS.get(word, word))
