"""Running an ensemble."""

import reprlib
import secrets
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .._support.lengths import warn_of_steps
from .._support.numbers import positive_number, whole_number
from .._support.output import FilePath, counted
from .._support.progress import progress
from .._support.warn import each_warning_once, warn
from ..curves import Sweep
from ..errors import Message, OptionError
from ._advice import warn_of_agreement, warn_of_cost, warn_of_generator
from ._record.compare import changes, is_conclusive
from ._record.describe import describe
from ._record.source import fingerprint
from ._sample import Sample, check_experiment, summary
from ._store import directory as _directory
from ._store.evidence import confirm, edits_since, samples_to_repeat
from ._store.format import Recipe
from ._workers.capacity import default_workers
from ._workers.futures import check_executor, run_on
from ._workers.local import run_locally, shared_workers
from ._workers.packing import Packed, pack
from .result import Ensemble, assemble, check_fit, warn_of_overflow

__all__ = ["cmp_ensemble"]

# The most that readers of JSON in other languages keep exactly.
_SEED_BITS = 53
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
    """Repeat a random experiment in parallel, and return the `Ensemble` of its results.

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
        check_executor(executor)
        if workers is not None:
            reason = Message(
                f"is {workers}, but ",
                ("executor",),
                " has workers of its own; give only one of them",
            )
            raise OptionError("workers", workers, reason)
    if not isinstance(trust, bool | np.bool_):
        raise TypeError(f"trust must be True or False, but is {trust!r}")
    path = None if directory is None else _directory.as_directory(directory)
    packed, record, source = _packed(experiment), describe(experiment), fingerprint(experiment)
    warn_of_cost(experiment, packed)
    holds_generator = warn_of_generator(experiment, packed)
    if executor is None and workers is None:
        memory = positive_number("experiment.cmp_memory", getattr(experiment, "cmp_memory", 1))
        held = _COPIES_OF_PICKLE * len(packed.data) + _COPIES_OF_GRAPH * packed.graph_memory
        workers = default_workers(memory + held)

    recipe = Recipe(secrets.randbits(_SEED_BITS) if seed is None else seed, record)
    stored = _directory.Contents()
    with ExitStack() as stack, each_warning_once():
        if workers is None:
            run: Callable[..., None] = partial(run_on, executor)
        else:
            run = partial(run_locally, stack.enter_context(shared_workers()), workers)
        writes = False
        if path is not None:
            stored = _directory.read(path) if path.exists() else stored
            _directory.match(path, stored, seed, record)
            # A finished run needs neither the lock nor the right to write.
            writes = bool(stored.damaged or set(range(samples)) - stored.samples.keys())
            if writes:
                stack.enter_context(_directory.claimed(path))
                stored = _directory.read(path)  # Another run may have written before the lock.
            recipe = _directory.match(path, stored, seed, record) or recipe
        done: dict[int, Sample] = {}
        repeated: list[Sample] = []
        missing = [i for i in range(samples) if i not in stored.samples]
        in_doubt = bool(stored.samples) and not is_conclusive(recipe.experiment, record)
        revision = record if changes(recipe.experiment, record) else None
        suspect = [i for i, sample in sorted(stored.samples.items()) if sample.suspect]
        warn_of_overflow(repr(str(path)), [i for i in suspect if i < samples], recipe.seed)

        def keep(sample: Sample) -> None:
            check_fit(next(iter((stored.samples or done).values()), sample), sample)
            trusted = in_doubt and bool(trust)
            sample = replace(sample, revision=revision, trusted=trusted, source=source)
            done[sample.index] = sample
            if path is not None:
                _directory.add(path, recipe, sample)
            advance()
            for name in sample.unused_lengths:
                warn_of_steps(name)

        try:
            if path is not None and stored.samples:
                edits = edits_since(stored, record, source)
                basis = "on trust" if in_doubt else "since its declared parameters are the same"
                if in_doubt and not trust:
                    again = samples_to_repeat(stored, getattr(experiment, "_cmp_keys", None))
                    repeated = confirm(path, again, edits, partial(run, packed.data, recipe.seed))
                    basis = f"since {counted(len(again), 'sample')} came out again as stored"
                if edits:
                    warn(
                        f"{_directory.some(edits)}, but the run in {str(path)!r} goes on {basis}. "
                        "If that can change any result, start a new run"
                    )
            done.update((i, sample) for i, sample in stored.samples.items() if i < samples)
            if path is not None and writes:
                _directory.warn_of_damage(path, stored, "set aside")
                _directory.begin(path, stored, recipe)
            if missing:
                with progress(samples, "sample", len(done)) as advance:
                    run(packed.data, recipe.seed, missing, keep)
        except BaseException as error:
            vars(error)["finished"] = assemble(recipe, done.values()) if done else None
            raise
    if not holds_generator:
        warn_of_agreement(list(done.values()), repeated)
    return assemble(recipe, done.values())


def _packed(experiment: object) -> Packed:
    try:
        return pack(experiment)
    except Exception as error:
        raise TypeError(
            f"experiment must be picklable, but {reprlib.repr(experiment)} is not "
            f"({summary(error)}); make such objects inside the experiment"
        ) from error
