"""Warnings that point at the user's line, however deep in the package they arise."""

import sys
import warnings
from contextlib import AbstractContextManager
from contextvars import ContextVar
from itertools import takewhile
from traceback import walk_stack

from .context import holding

_given: ContextVar[set[str]] = ContextVar("given")


def each_warning_once() -> AbstractContextManager[None]:
    """Inside the block, `warn` does not repeat itself."""
    return holding(_given, _given.get(set()))


def warn(message: str) -> None:
    """Give a UserWarning on behalf of the first caller outside gt_cmp."""
    if message in (given := _given.get(set())):
        return
    given.add(message)
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(sys._getframe()))
    inside = list(takewhile(lambda name: name.startswith("gt_cmp."), modules))
    warnings.warn(message, stacklevel=len(inside) + 1)
