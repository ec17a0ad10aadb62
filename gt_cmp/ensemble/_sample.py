"""One sample: what a worker does, and what it sends back."""

import inspect
import pickle
import platform
import sys
import traceback
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._support.context import holding
from .._support.lengths import UNUSED_LENGTHS
from .._support.progress import no_progress
from .._support.version import __version__
from ._values import Result, normalised
from ._workers.packing import unpack


class SampleError(RuntimeError):
    """A sample of `cmp_ensemble` raised an exception, or its worker kept dying.

    The original exception is the ``__cause__``, if it could be pickled, and the worker's
    traceback is a note.

    Attributes
    ----------
    index : int
        Which sample failed, counted from 0.

    Examples
    --------
    >>> from gt_cmp.ensemble import SampleError, cmp_ensemble
    >>> try:
    ...     cmp_ensemble(lambda rng: 1 / 0, 1)
    ... except SampleError as error:
    ...     print(error)
    sample 0 failed: ZeroDivisionError: division by zero
    """

    def __init__(self, index: int, reason: str) -> None:
        super().__init__(index, reason)
        self.index = index

    def __str__(self) -> str:
        return "sample {} failed: {}".format(*self.args)


@dataclass(frozen=True)
class Sample:
    """A finished sample, with the versions of the packages that computed it."""

    index: int
    result: Result
    versions: dict[str, str]
    # The record of the experiment that computed it, if the run began with another.
    revision: dict[str, Any] | None = None
    # Whether it was added with the check of the experiment skipped.
    trusted: bool = False
    # The fingerprint of the source that computed it. Formats 1 and 2 have none.
    source: str | None = None
    # Whether it is of format 2, and the overflow may have made it wrong.
    suspect: bool = False
    # Not stored: whether it drew from its generator, and the lengths that it left unused.
    drew: bool | None = None
    unused_lengths: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Failure:
    """An exception as plain data, since one that does not unpickle breaks a process pool."""

    index: int
    summary: str
    traceback: str
    pickled: bytes | None

    def error(self) -> SampleError:
        error = SampleError(self.index, self.summary)
        error.add_note(f"In the worker:\n{self.traceback}")
        if self.pickled is not None:
            with suppress(Exception):
                error.__cause__ = pickle.loads(self.pickled)
        return error


Outcome = Sample | Failure | TypeError


def check_experiment(experiment: object, arguments: list[str], duty: str) -> None:
    """Refuse what cannot be called with these `arguments`."""
    advice = f"experiment must be a callable that {duty}"
    if not callable(experiment):
        raise TypeError(f"{advice}, but is a {type(experiment).__name__}")
    try:
        with suppress(ValueError):  # Compiled functions may have no signature.
            inspect.signature(experiment, follow_wrapped=False).bind(*arguments)
    except TypeError as error:
        call = f"experiment({', '.join(arguments)})"
        raise TypeError(f"{advice}, but {call} does not fit it: {error}") from None


def compute(packed: bytes, seed: int, index: int) -> Outcome:
    """Run sample `index` of the experiment that `pack` made."""
    import cloudpickle

    rng = np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(index,))))
    before = position(rng)
    unused: set[str] = set()
    try:
        # A fresh copy each time: what one sample does to captured state must not reach the next.
        with _one_openmp_thread():
            experiment = unpack(packed)
        # Entered again, since loading may be what imports graph-tool.
        with no_progress(), _one_openmp_thread(), holding(UNUSED_LENGTHS, unused):
            result = experiment(rng)
    except (Exception, SystemExit) as error:
        pickled = None
        with suppress(Exception):
            pickled = cloudpickle.dumps(error)
        return Failure(index, summary(error), traceback.format_exc().rstrip(), pickled)
    finally:
        # Local workers are killed at the end, with whatever their buffers hold.
        with suppress(AttributeError, OSError, ValueError):
            sys.stdout.flush()
    try:
        result = normalised(result, index)
    except TypeError as error:
        return error
    drew = position(rng) != before
    return Sample(index, result, _versions(), drew=drew, unused_lengths=frozenset(unused))


def position(rng: np.random.Generator) -> tuple[Any, int]:
    """Return a value that changes when `rng` gives out a number, or spawns another generator."""
    bits: Any = rng.bit_generator
    return bits.state, bits._seed_seq.n_children_spawned  # numpy 1.24 has no public name for it.


def summary(error: BaseException) -> str:
    """Return the type and the message of `error` on one line."""
    return " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")


def _one_openmp_thread() -> AbstractContextManager[None]:
    # A worker of the caller's pool may have been forked after graph-tool used OpenMP. With
    # more than one thread it would wait forever for threads that the fork did not copy.
    if "graph_tool" not in sys.modules:
        return nullcontext()
    from .._support.openmp import one_thread

    return one_thread()


def _versions() -> dict[str, str]:
    versions = {"python": platform.python_version(), "gt_cmp": __version__}
    for package in ("numpy", "scipy", "graph_tool"):
        if version := getattr(sys.modules.get(package), "__version__", None):
            versions[package] = version.split()[0]
    return versions
