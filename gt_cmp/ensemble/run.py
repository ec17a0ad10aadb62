"""Running an ensemble."""

import reprlib
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from typing import Any

import numpy as np

from .._support.numbers import positive_number, whole_number
from .._support.output import FilePath
from .._support.warn import each_warning_once
from ..curves import Sweep
from ..errors import Message, OptionError
from ._advice import warn_of_agreement, warn_of_cost, warn_of_generator
from ._job import Job
from ._sample import check_experiment, summary
from ._store.directory import as_directory
from ._workers.capacity import default_workers
from ._workers.futures import check_executor, run_on
from ._workers.local import run_locally, shared_workers
from ._workers.packing import Packed, pack
from .result import Ensemble

__all__ = ["cmp_ensemble"]

# A worker holds the pickle of the experiment, the message it came in, and the larger objects.
_COPIES_OF_PICKLE = 5
_COPIES_OF_GRAPH = 2  # The model, and the sample's own.


def cmp_ensemble(
    experiment: Callable[[np.random.Generator], Sweep | Mapping[str, Any]],
    samples: int,
    *,
    seed: int | None = None,
    workers: int | None = None,
    executor: Any = None,
    directory: FilePath | None = None,
    trust: bool = False,
) -> Ensemble:
    """Repeat a random experiment in parallel, and average its results.

    Sample ``i`` depends only on `seed` and ``i``: not on the workers, the executor, any
    interruption, or the number of samples.

    Parameters
    ----------
    experiment : callable
        Takes a `numpy.random.Generator`, draws all its random numbers from it, and returns a
        `Sweep`, on the same grid every time, or a dict of numbers and arrays, with the same keys
        and shapes every time. It may be a `PowerLawExperiment`, a lambda, or anything else that
        cloudpickle can pickle.
    samples : int
        How many samples the ensemble has, those already stored included.
    seed : int, optional
        A non-negative integer. By default it is the one stored in `directory`, or else a
        fresh one. The result holds it either way.
    workers : int, optional
        The number of local processes. By default, as many as the CPUs and the memory allow.
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Where to run instead of local processes. It is left running.
    directory : str or pathlib.Path, optional
        Where each sample is stored as it finishes. A later call computes only the missing
        and the damaged ones. Unless the experiment declares its parameters, that call first
        computes stored samples again, even if none is missing, and goes on only if it gets the
        :ref:`same numbers <resuming>`. `Ensemble.load` reads a run without computing.
    trust : bool, default False
        Skip that check. The samples added without it are listed in `Ensemble.trusted`. A changed
        seed or declared parameter is refused all the same.

    Returns
    -------
    Ensemble
        The samples, with their mean and its error.

    Raises
    ------
    gt_cmp.SampleError
        If a sample raises an exception or its worker keeps dying. It gives the index and
        the cause.
    ValueError
        If `directory` holds samples of another experiment or seed, or if two samples differ
        in their grids, keys or shapes.
    OSError
        If `directory` cannot be written, or is in use by another run (`BlockingIOError`).

    Warns
    -----
    UserWarning
        If the experiment holds a random generator, or its samples all agree and none drew from its
        own. Also if, apart from its largest graph, it packs to over 20 MB or takes over a second.

    See Also
    --------
    PowerLawExperiment, Ensemble.load

    Notes
    -----
    **Samples.** Sample ``i`` gets ``default_rng(SeedSequence(seed, spawn_key=(i,)))`` and its own
    copy of the experiment. Other versions of the packages may draw other numbers from a seed.
    Workers import modules afresh, so they do not see a value assigned to an imported module at run
    time; pass it with `functools.partial`. A local worker has one OpenMP and BLAS thread.

    **Graphs** arrive with their indices and order, views with their parent, and arrays such as
    ``weight.a`` with their map. Vertex and edge descriptors cannot be sent; use their indices.
    Each sample gets new graphs, views and maps. A worker copies them from a model, which it keeps
    until it is given another experiment. A ``ProcessPoolExecutor`` is sent the whole experiment
    with each sample, and all other workers once.

    One thing cannot be rebuilt if edges were removed or renumbered before the run, be it by you or
    inside graph-tool's ``random_graph`` and ``random_rewire``: the order of a vertex's incoming
    edges (or neighbours, if undirected). A sample that draws a neighbour, as a random walk does,
    can then differ from a direct call of the experiment; sort the neighbours before the draw. So
    can the index of an edge that a sample adds after it has cleared or removed a vertex. The
    clusters depend on neither.

    **Failures.** Local workers end with the caller. After an exception, the samples under way are
    finished (on Dask, cancelled). If a local worker dies, its sample starts again; after a second
    death it runs alone, and the rest get half the workers; a third is a `SampleError`. Dask also
    replaces dead workers, but a ``ProcessPoolExecutor`` cannot. Any exception that stops the
    samples, Ctrl-C included, has an attribute ``finished``: the `Ensemble` so far, or None.

    **Attributes** of `experiment` are optional. ``cmp_memory`` is the bytes that a sample needs,
    which limits the default `workers`. ``cmp_parameters`` declares the values that define the
    experiment. `directory` compares those, and computes no sample again if all are plain data:
    numbers, strings, paths, arrays, graphs, property maps, built-in laws, lists, and dicts with
    string keys.

    **The check** of any other experiment computes the last stored samples again. The more of them
    share a value, the more it takes, from one up to 100; :ref:`resuming` has the rule. A run that
    goes on although the experiment's source has changed always warns.

    Examples
    --------
    >>> from gt_cmp import Algebraic, PowerLawExperiment, cmp_ensemble
    >>> experiment = PowerLawExperiment(2000, 3.7, Algebraic(0.5), k_a=[3, 6, 12])
    >>> cmp_ensemble(experiment, 4, seed=1)
    <Ensemble of 4 samples at 3 points, seed 1>
    """
    duty = "takes a numpy Generator and returns a Sweep or a dict, such as a PowerLawExperiment"
    check_experiment(experiment, ["rng"], duty)
    samples = whole_number("samples", samples, 1)
    seed = None if seed is None else whole_number("seed", seed, 0)
    workers = None if workers is None else whole_number("workers", workers, 1)
    if executor is not None:
        _check_executor(executor, workers)
    if not isinstance(trust, bool | np.bool_):
        raise TypeError(f"trust must be True or False, but is {trust!r}")
    path = None if directory is None else as_directory(directory)

    packed = _packed(experiment)
    job = Job(experiment, samples, seed, bool(trust))
    warn_of_cost(experiment, packed)
    holds_generator = warn_of_generator(experiment, packed)
    if executor is None and workers is None:
        workers = default_workers(_memory_of_a_worker(experiment, packed))

    with ExitStack() as stack, each_warning_once():
        if workers is None:
            compute = partial(run_on, executor, packed.data)
        else:
            pool = stack.enter_context(shared_workers())
            compute = partial(run_locally, pool, workers, packed.data)
        if path is not None:
            job.use_directory(path, locks=stack)
        try:
            job.finish(compute)
        except BaseException as error:
            vars(error)["finished"] = job.ensemble() if job.done else None
            raise
    if not holds_generator:
        warn_of_agreement(list(job.done.values()), job.repeated)
    return job.ensemble()


def _check_executor(executor: object, workers: int | None) -> None:
    check_executor(executor)
    if workers is not None:
        reason = Message(f"is {workers}, but ", ("executor",), " has workers of its own")
        raise OptionError("workers", workers, reason + "; give only one of them")


def _memory_of_a_worker(experiment: object, packed: Packed) -> float:
    """What a sample needs by the experiment's own word, and what the worker holds for it."""
    own = positive_number("experiment.cmp_memory", getattr(experiment, "cmp_memory", 1))
    return own + _COPIES_OF_PICKLE * len(packed.data) + _COPIES_OF_GRAPH * packed.graph_memory


def _packed(experiment: object) -> Packed:
    try:
        return pack(experiment)
    except Exception as error:
        raise TypeError(
            f"experiment must be picklable, but {reprlib.repr(experiment)} is not "
            f"({summary(error)}); make such objects inside the experiment"
        ) from error
