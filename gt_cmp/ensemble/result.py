"""The result of an ensemble: its samples and their statistics."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TextIO

import numpy as np

from .._support.numbers import Array, real_number
from .._support.output import FilePath, counted, write_csv
from .._support.warn import warn
from ..curves import Sweep
from ..errors import Message, OptionError
from ._sample import Sample
from ._store import directory as _directory
from ._store import overflow
from ._store.format import Recipe
from ._values import arrays, from_arrays, grid_names, misfit
from .power_law import PowerLawExperiment, rebuild

__all__ = ["Ensemble"]


@dataclass(frozen=True, eq=False, repr=False)
class Ensemble:
    """The samples of one experiment, with their mean and its error.

    `cmp_ensemble` and `Ensemble.load` make it. Each statistic has the form of a sample: a
    `Sweep` whose `k_a` and `phi` are the grid, or a dict with the same keys and shapes.

    Attributes
    ----------
    samples : tuple of Sweep or of dict
        Every sample, by rising index.
    indices : tuple of int
        The index of each sample. It has gaps only if the run is unfinished.
    seed : int
        The seed that was used, also when none was given.
    parameters : dict
        The record of the experiment that began the run, in JSON's types.
    versions : dict of str to tuple of str
        For Python and each package, the versions that computed the samples.
    trusted : tuple of int
        The indices of the samples that were added under ``trust=True``, with no evidence that
        the experiment was still the same.
    suspect : tuple of int
        The indices of the samples that an earlier gt_cmp may have got wrong: see :ref:`upgrading`.

    See Also
    --------
    cmp_ensemble

    Examples
    --------
    >>> from gt_cmp import Algebraic, PowerLawExperiment, cmp_ensemble
    >>> experiment = PowerLawExperiment(2000, 3.7, Algebraic(0.5), k_a=[3, 6, 12])
    >>> ensemble = cmp_ensemble(experiment, 4, seed=1, workers=1)
    >>> ensemble.mean.giant_fraction.round(1)
    array([1. , 0.1, 0. ])
    >>> low, high = ensemble.confidence_interval(0.95)
    >>> bool(low.giant_fraction[1] < ensemble.mean.giant_fraction[1] < high.giant_fraction[1])
    True
    """

    samples: tuple[Any, ...]
    indices: tuple[int, ...]
    seed: int
    parameters: dict[str, Any]
    versions: dict[str, tuple[str, ...]]
    trusted: tuple[int, ...] = ()
    suspect: tuple[int, ...] = ()

    @staticmethod
    def load(directory: FilePath) -> "Ensemble":
        """Read the samples that a run has stored so far.

        It runs nothing, writes nothing and needs no graph-tool. The run may be unfinished or
        still under way. Damaged files are left out, with a warning. It also warns if there are
        `suspect` samples.

        Parameters
        ----------
        directory : str or pathlib.Path
            The `directory` that was given to `cmp_ensemble`.

        Returns
        -------
        Ensemble

        Raises
        ------
        FileNotFoundError
            If there is no such directory.
        ValueError
            If it holds no sound sample, files of two runs, or a newer format.
        """
        path = _directory.as_directory(directory)
        contents = _directory.read(path)
        _directory.warn_of_damage(path, contents, "left out")
        if contents.recipe is None or not contents.samples:
            raise _directory.refusal(path, "holds no finished sample; run an ensemble in it first")
        ensemble = assemble(contents.recipe, contents.samples.values())
        warn_of_overflow(repr(str(path)), ensemble.suspect, ensemble.seed)
        return ensemble

    @cached_property
    def experiment(self) -> PowerLawExperiment | None:
        """The `PowerLawExperiment`, if it was one and its law is built in; else None."""
        return rebuild(self.parameters)

    @cached_property
    def mean(self) -> Any:
        """The mean over the samples. It is NaN wherever a sample is."""
        return self._reduce(lambda table: table.mean(axis=0))

    @cached_property
    def std(self) -> Any:
        """The standard deviation of the samples, with ``ddof=1``: NaN for one sample.

        It says how far one sample strays, so it is the yardstick for comparing one observed
        network with a null model.
        """
        return self._reduce(_deviation)

    @cached_property
    def stderr(self) -> Any:
        """The standard error of `mean`: `std` over the root of the number of samples."""
        return self._reduce(_standard_error)

    def confidence_interval(self, level: float = 0.95) -> tuple[Any, Any]:
        """Return Student's t interval for the mean at each point.

        It takes the mean to be normally distributed, which is rough for a few samples near a
        threshold, and it is not clipped at 0. With one sample it is NaN.

        Parameters
        ----------
        level : float, default 0.95
            The confidence level, between 0 and 1.

        Returns
        -------
        low, high : Sweep or dict
            The bounds.
        """
        from scipy.special import stdtrit

        level = real_number("level", level)
        if not 0 < level < 1:
            raise OptionError(
                "level", level, f"must lie between 0 and 1, such as 0.95, but is {level:g}"
            )
        t = stdtrit(max(len(self) - 1, 1), (1 + level) / 2)
        low = self._reduce(lambda table: table.mean(axis=0) - t * _standard_error(table))
        high = self._reduce(lambda table: table.mean(axis=0) + t * _standard_error(table))
        return low, high

    def to_dict(self) -> dict[str, Array]:
        """Return columns by name, as ``pandas.DataFrame(ensemble.to_dict())`` takes them.

        They are the grid, each mean under its own name followed by ``<name>_stderr``, and
        ``samples``, the number of samples.

        If the samples are dicts, there is a row for each entry of the longest array. A number is
        repeated on every row, and a shorter array is filled up with NaN. A table ``t`` gives the
        columns ``t_0``, ``t_1`` and so on.
        """
        mean, stderr = arrays(self.mean), arrays(self.stderr)
        rows = max((len(values) for values in mean.values() if values.ndim), default=1)
        named = []
        for name, values in mean.items():
            for at in np.ndindex(values.shape[1:]):
                title = "_".join([name, *map(str, at)])
                cells: Any = (..., *at)
                named.append((title, _column(values[cells], rows)))
                if name not in grid_names(self.mean):
                    named.append((f"{title}_stderr", _column(stderr[name][cells], rows)))
        named.append(("samples", np.full(rows, len(self))))
        if len(columns := dict(named)) < len(named):
            ((title, _),) = Counter(title for title, _ in named).most_common(1)
            raise ValueError(
                f"two columns would be named {title!r}; give the experiment's result another key, "
                "or use mean and stderr"
            )
        return columns

    def to_csv(self, file: FilePath | TextIO) -> None:
        """Write the columns of `to_dict`, with a header and one row for each point.

        Parameters
        ----------
        file : str, pathlib.Path or text file
            A path is replaced only once the new file is complete.
        """
        write_csv(file, self.to_dict())

    def __len__(self) -> int:
        return len(self.samples)

    def __repr__(self) -> str:
        first = self.samples[0]
        if isinstance(first, Sweep):
            content = f"at {counted(len(first), 'point')}"
        else:
            content = f"with {', '.join(map(repr, first))}"
        parts = [f"{counted(len(self), 'sample')} {content}", f"seed {self.seed}"]
        if self.trusted:
            parts.append(f"{len(self.trusted)} taken on trust")
        if self.suspect:
            parts.append(f"{len(self.suspect)} suspect")
        return f"<Ensemble of {', '.join(parts)}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "trusted" in state and "suspect" not in state:  # Its samples are of format 2.
            pairs = zip(self.indices, self.samples, strict=True)
            found = (i for i, sample in pairs if overflow.is_suspect(sample, self.parameters))
            vars(self)["suspect"] = tuple(found)
        warn_of_overflow("a pickled ensemble", self.suspect, self.seed)

    def _reduce(self, statistic: Callable[[Array], Array]) -> Any:
        first, samples = self.samples[0], [arrays(sample) for sample in self.samples]
        entries = {name: values.copy() for name, values in samples[0].items()}
        with np.errstate(invalid="ignore"):
            for name in entries.keys() - set(grid_names(first)):
                entries[name] = statistic(np.array([sample[name] for sample in samples]))
        return from_arrays(entries, isinstance(first, Sweep))


def _deviation(table: Array) -> Array:
    return table.std(axis=0, ddof=1) if len(table) > 1 else np.full(table.shape[1:], np.nan)


def _standard_error(table: Array) -> Array:
    return _deviation(table) / np.sqrt(len(table))


def _column(values: Array, rows: int) -> Array:
    if not values.ndim:
        return np.full(rows, values)
    return values if len(values) == rows else np.append(values, [np.nan] * (rows - len(values)))


def assemble(recipe: Recipe, samples: Iterable[Sample]) -> Ensemble:
    """Return the ensemble of one or more samples, in whatever order they finished."""
    ordered = sorted(samples, key=lambda sample: sample.index)
    versions: dict[str, tuple[str, ...]] = {}
    for sample in ordered:
        check_fit(ordered[0], sample)
        for package, version in sample.versions.items():
            if version not in versions.setdefault(package, ()):
                versions[package] += (version,)
    results, indices = zip(*((sample.result, sample.index) for sample in ordered), strict=True)
    trusted = tuple(sample.index for sample in ordered if sample.trusted)
    suspect = tuple(sample.index for sample in ordered if sample.suspect)
    return Ensemble(results, indices, recipe.seed, recipe.experiment, versions, trusted, suspect)


def warn_of_overflow(place: str, suspect: Sequence[int], seed: int) -> None:
    """Name the `suspect` samples, if there are any."""
    if suspect:
        listed = _directory.some(list(map(str, suspect)), ", ")
        found = (
            f"{place} may hold wrong numbers in {counted(len(suspect), 'sample')} ({listed}): the "
            "gt_cmp that computed them had an overflow in the susceptibility of cmp_sweep and "
            "cmp_random_sweep on graphs of over 92,000 vertices. It affects threshold() and other "
            "numbers made from the susceptibility, and nothing else. To compute them again on the "
            "same networks, run the experiment with "
        )
        warn(Message(found, ("seed", seed), " in a new ", ("directory",)))


def check_fit(first: Sample, other: Sample) -> None:
    """Refuse two samples that cannot be averaged entry by entry."""
    if found := misfit(first.result, other.result):
        shared, ours, theirs, advice = found
        raise ValueError(
            f"experiment must give every sample the same {shared}, but sample {first.index} has "
            f"{ours} and sample {other.index} has {theirs}; {advice}"
        )
