"""One call's work on an ensemble: what is stored, whether it may be used, and what is missing."""

import secrets
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TypeAlias

from .._support.lengths import warn_of_steps
from .._support.output import counted
from .._support.progress import progress
from .._support.warn import warn
from ._record.compare import changes, is_conclusive
from ._record.describe import describe
from ._record.source import fingerprint
from ._sample import Sample
from ._store import directory as _directory
from ._store.evidence import confirm, edits_since, samples_to_repeat
from ._store.format import Recipe
from .result import Ensemble, assemble, check_fit, warn_of_overflow

# Called as ``compute(seed, indices, keep)``, it hands each of these samples to `keep`.
Compute: TypeAlias = Callable[[int, Sequence[int], Callable[[Sample], None]], None]

# The most that readers of JSON in other languages keep exactly.
_SEED_BITS = 53


class Job:
    """The first `samples` of an experiment. Call `use_directory` if there is one, then `finish`."""

    def __init__(self, experiment: object, samples: int, seed: int | None, trust: bool) -> None:
        self._samples = samples
        self._seed = seed
        self._trust = trust
        self._record = describe(experiment)
        self._source = fingerprint(experiment)
        self._keys = getattr(experiment, "_cmp_keys", None)
        self._recipe = Recipe(secrets.randbits(_SEED_BITS) if seed is None else seed, self._record)
        self._path: Path | None = None
        self._stored = _directory.Contents()
        self._writes = False
        self.done: dict[int, Sample] = {}
        self.repeated: list[Sample] = []  # Stored samples that were computed again, as a check.

    def use_directory(self, path: Path, locks: ExitStack) -> None:
        """Read what is stored, and refuse another run. Any lock is held until `locks` closes."""
        self._path = path
        if path.exists():
            self._stored = _directory.read(path)
        _directory.match(path, self._stored, self._seed, self._record)
        # A finished run needs neither the lock nor the right to write.
        self._writes = bool(self._stored.damaged or self._missing())
        if self._writes:
            locks.enter_context(_directory.claimed(path))
            self._stored = _directory.read(path)  # Another run may have written before the lock.
        stored_recipe = _directory.match(path, self._stored, self._seed, self._record)
        self._recipe = stored_recipe or self._recipe

        suspect = [i for i, sample in self._wanted_of_stored().items() if sample.suspect]
        warn_of_overflow(repr(str(path)), sorted(suspect), self._recipe.seed)

    def finish(self, compute: Compute) -> None:
        """Check the stored samples, and compute and store the others."""
        if self._path is not None and self._stored.samples:
            self._check_stored(self._path, compute)
        self.done |= self._wanted_of_stored()
        if self._path is not None and self._writes:
            _directory.warn_of_damage(self._path, self._stored, "set aside")
            _directory.begin(self._path, self._stored, self._recipe)
        if missing := self._missing():
            with progress(self._samples, "sample", len(self.done)) as advance:
                compute(self._recipe.seed, missing, partial(self._keep, advance))

    def ensemble(self) -> Ensemble:
        """That of the samples that are done."""
        return assemble(self._recipe, self.done.values())

    def _missing(self) -> list[int]:
        return [i for i in range(self._samples) if i not in self._stored.samples]

    def _wanted_of_stored(self) -> dict[int, Sample]:
        return {i: sample for i, sample in self._stored.samples.items() if i < self._samples}

    @cached_property
    def _is_in_doubt(self) -> bool:
        """Whether the records leave it open that the stored samples are of this experiment."""
        has_samples = bool(self._stored.samples)
        return has_samples and not is_conclusive(self._recipe.experiment, self._record)

    @cached_property
    def _is_revised(self) -> bool:
        """Whether the experiment differs from the one that began the run."""
        return bool(changes(self._recipe.experiment, self._record))

    def _check_stored(self, path: Path, compute: Compute) -> None:
        """Go on by the declared parameters, on trust, or once some samples have come out again."""
        edits = edits_since(self._stored, self._record, self._source)
        if not self._is_in_doubt:
            basis = "since its declared parameters are the same"
        elif self._trust:
            basis = "on trust"
        else:
            again = samples_to_repeat(self._stored, self._keys)
            self.repeated = confirm(path, again, edits, partial(compute, self._recipe.seed))
            basis = f"since {counted(len(again), 'sample')} came out again as stored"
        if edits:
            warn(
                f"{_directory.some(edits)}, but the run in {str(path)!r} goes on {basis}. "
                "If that can change any result, start a new run"
            )

    def _keep(self, advance: Callable[[], object], sample: Sample) -> None:
        earlier = self._stored.samples or self.done
        check_fit(next(iter(earlier.values()), sample), sample)
        sample = replace(
            sample,
            revision=self._record if self._is_revised else None,
            trusted=self._is_in_doubt and self._trust,
            source=self._source,
        )
        self.done[sample.index] = sample
        if self._path is not None:
            _directory.add(self._path, self._recipe, sample)
        advance()
        for name in sample.unused_lengths:
            warn_of_steps(name)
