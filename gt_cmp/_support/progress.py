"""Progress bars: shown on a terminal or in a notebook, and never in a log."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from .context import holding

_DELAY_SECONDS = 1.0
# What stands before each bar, or None to show no bar.
_title: ContextVar[str | None] = ContextVar("title", default="")


def titled(title: str | None) -> AbstractContextManager[None]:
    """Put `title` on the bars inside the block, unless they are hidden. None hides them."""
    return holding(_title, None if _title.get() is None else title)


def no_progress() -> AbstractContextManager[None]:
    """Show no bar inside the block: for work that another bar already counts."""
    return titled(None)


@contextmanager
def progress(total: int, unit: str, done: int = 0) -> Iterator[Callable[[], object]]:
    """Yield a function to call after each of `total` steps, of which `done` are behind."""
    if (title := _title.get()) is None or not _someone_is_watching():
        yield lambda: None
        return
    try:
        with warnings.catch_warnings(action="ignore"):  # Without ipywidgets, a text bar will do.
            from tqdm.auto import tqdm
    except ModuleNotFoundError:
        yield lambda: None
        return
    with tqdm(
        desc=title, total=total, initial=done, unit=unit, delay=_DELAY_SECONDS, leave=False
    ) as bar:
        yield bar.update


def _someone_is_watching() -> bool:
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return True
    return sys.stderr is not None and sys.stderr.isatty()
