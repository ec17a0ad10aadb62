"""The result of `cmp_critical_point`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TextIO

import numpy as np

from .._support.numbers import positive_number
from .._support.output import FilePath
from ..ensemble import Ensemble
from ..ensemble._store.directory import as_directory, refusal
from ..table import Table
from ._collect import folder_of, stored_runs
from ._jump import curve_sizes
from ._moments import Samples
from ._verdict import FEWEST_SAMPLES, FEWEST_SIZES, judge, lost, with_jump

__all__ = ["CriticalPoint"]

_ESTIMATES = ("threshold", "window_exponent", "jump_exponent", "drift_exponent")
# Below this quality, the report warns of a fit.
_POOR_FIT = 0.01


class Exponent(NamedTuple):
    """A critical exponent and its standard error. It prints as ``1.33(3)``."""

    value: float
    error: float

    def __repr__(self) -> str:
        return with_error(self.value, self.error)


@dataclass(frozen=True, eq=False, repr=False)
class CriticalPoint:
    """A threshold and its exponents with their errors, or the reason why there is none.

    `cmp_critical_point` and `CriticalPoint.load` make it. Each error is one standard error, which
    allows for sampling, corrections to scaling and the spacing of the levels. Exponents are
    powers of the number of vertices N. ``print(point)`` gives a report.

    Attributes
    ----------
    control : {"k_a", "phi"}
        What varies.
    verdict : {"threshold", "drift", "undecided"}
        Whether the jump converges as N grows, keeps moving, or shows neither clearly.
    reason : str
        Why, in words.
    threshold, threshold_error : float
        The level of the jump in an infinite graph. It is NaN under any other verdict.
    window_exponent, window_exponent_error : float
        The spread of the jump's level falls as ``N ** -window_exponent``. It is NaN without a
        threshold, and if the levels are too far apart to show the window.
    jump_exponent, jump_exponent_error : float
        The jump has ``N ** jump_exponent`` vertices. At 1 it stays a finite share of the graph.
    drift_exponent, drift_exponent_error : float
        k_a, or the odds ``phi / (1 - phi)``, of the jump go as ``N ** drift_exponent``. It is
        NaN if there is a threshold.
    fit_quality : float
        The p-value of the fit's chi square. Below about 0.01, the smallest sizes are too
        small. A poor fit has already widened the errors.
    table : Table
        One row for each ``size``, with its mean number of ``vertices``, its number of ``samples``,
        and how many are ``lost``: they have no jump, or one that their grid does not enclose.
        ``level`` and ``spread`` are the mean and the standard deviation of the jump's level.
        ``active_fraction`` and ``jump_fraction`` are the mean shares of the vertices that are
        active there, and in the jump. Each mean has its ``_error``. ``fitted_level`` is the mean
        level according to the fit, or NaN where there is none.
    curves : Table
        For each ``size``, the median ``level`` at which the largest cluster reaches each of 32
        values of ``giant_fraction``. It is NaN where half of the samples never do.
    seed : int
        The seed that was used, also when none was given.

    See Also
    --------
    cmp_critical_point, gt_cmp.plot.plot_critical_point
    """

    control: Literal["k_a", "phi"]
    verdict: Literal["threshold", "drift", "undecided"]
    reason: str
    threshold: float
    threshold_error: float
    window_exponent: float
    window_exponent_error: float
    jump_exponent: float
    jump_exponent_error: float
    drift_exponent: float
    drift_exponent_error: float
    fit_quality: float
    table: Table
    curves: Table
    seed: int
    # The correlation of the window exponent with the jump exponent. Older pickles get this default.
    _correlation: float = math.nan

    @staticmethod
    def load(directory: FilePath) -> "CriticalPoint":
        """Fit all the samples that a run has stored so far. It runs and writes nothing.

        Parameters
        ----------
        directory : str or pathlib.Path
            The `directory` that was given to `cmp_critical_point`. A size with fewer than 10
            samples is left out.

        Returns
        -------
        CriticalPoint

        Raises
        ------
        FileNotFoundError
            If there is no such directory.
        ValueError
            If it holds fewer than three sizes, runs of different seeds, or a newer format.
        """
        path = as_directory(directory)
        sizes = [size for size, run in stored_runs(path).items() if len(run) >= FEWEST_SAMPLES]
        runs = {size: Ensemble.load(folder_of(path, size)) for size in sizes}  # It warns of damage.
        if len(runs) < FEWEST_SIZES:
            wanted = f"{FEWEST_SIZES} sizes of {FEWEST_SAMPLES} samples or more"
            raise refusal(path, f"must hold {wanted}, but holds {len(runs)}; resume its run first")
        return assemble(runs)

    def exponents(self, dimension: float) -> dict[str, Exponent]:
        """Return the critical exponents as papers print them, each with its standard error.

        With the window exponent w, the jump exponent D and the dimension d, they are:

        ============== =================== ======================
        Key            Value               Rests on hyperscaling
        ============== =================== ======================
        ``"nu"``       ``1 / (w d)``       no
        ``"beta"``     ``(1 - D) / w``     yes
        ``"gamma"``    ``(2 D - 1) / w``   yes
        ``"d_f"``      ``D d``             no
        ``"beta/nu"``  ``(1 - D) d``       yes
        ``"gamma/nu"`` ``(2 D - 1) d``     yes
        ============== =================== ======================

        Parameters
        ----------
        dimension : float
            The d for which a graph of side L has ``L ** d`` vertices. For a random graph, and for
            ordinary percolation above six dimensions, pass 6. Beta and gamma do not depend on it.

        Returns
        -------
        dict of (value, error)
            Named pairs, which print as ``1.33(3)``. All are NaN if `window_exponent` is.

        Notes
        -----
        The errors allow for the correlation of w and D, which come from the same samples. A result
        that was pickled before this method existed does not know it, and gets the largest errors
        that any correlation could give.

        Examples
        --------
        The square lattice has nu = 4/3:

        >>> import gt_cmp
        >>> from graph_tool.generation import lattice
        >>> def sites(side, rng):
        ...     g = lattice([side, side], periodic=True)
        ...     return gt_cmp.cmp_random_hierarchy(g, 1, gt_cmp.Constant(1), rng=rng)
        >>> point = gt_cmp.cmp_critical_point(sites, [8, 16, 32], 50, seed=1, workers=1)
        >>> nu, error = point.exponents(2)["nu"]
        >>> abs(nu - 4 / 3) < 2 * error < 0.4
        True
        """
        d, w = positive_number("dimension", dimension), self.window_exponent
        # The jump has the size of a critical cluster only at a threshold whose window was measured.
        jump = math.nan if math.isnan(w) else self.jump_exponent

        def derived(value: float, by_w: float, by_jump: float) -> Exponent:
            """`value` with its error, from its derivatives by w and by the jump exponent."""
            a, b = by_w * self.window_exponent_error, by_jump * self.jump_exponent_error
            shared = abs(a * b) if math.isnan(self._correlation) else a * b * self._correlation
            return Exponent(value, math.sqrt(abs(a**2 + b**2 + 2 * shared)))

        nu, beta, gamma = 1 / (w * d), (1 - jump) / w, (2 * jump - 1) / w
        return {
            "nu": derived(nu, -nu / w, 0),
            "beta": derived(beta, -beta / w, -1 / w),
            "gamma": derived(gamma, -gamma / w, 2 / w),
            "d_f": derived(jump * d, 0, d),
            "beta/nu": derived((1 - jump) * d, 0, -d),
            "gamma/nu": derived((2 * jump - 1) * d, 0, 2 * d),
        }

    def to_dict(self) -> dict[str, Any]:
        """Return the columns of `table`, then the verdict and the estimates on every row."""
        names = [f"{name}{suffix}" for name in _ESTIMATES for suffix in ("", "_error")]
        names = ["control", "verdict", *names, "fit_quality", "seed"]
        rows = len(self.table["size"])
        return {**self.table, **{name: np.full(rows, getattr(self, name)) for name in names}}

    def to_csv(self, file: FilePath | TextIO) -> None:
        """Write the columns of `to_dict`, with a header and one row for each size.

        Parameters
        ----------
        file : str, pathlib.Path or text file
            A path is replaced only once the new file is complete.
        """
        Table(self.to_dict()).to_csv(file)

    def __repr__(self) -> str:
        lead = {"threshold": "", "drift": "no threshold but a drift", "undecided": "undecided"}
        parts = [lead[self.verdict], *self._known().values()]
        return f"<CriticalPoint: {', '.join(filter(None, parts))}>"

    def __str__(self) -> str:
        shown = ["size", "vertices", "samples", "level", "level_error", "spread", "jump_fraction"]
        if self.table["lost"].any():
            shown.append("lost")
        table = Table({name: self.table[name] for name in shown})
        table["vertices"] = np.rint(table["vertices"]).astype(int)
        lead = {"threshold": "A threshold", "drift": "No threshold", "undecided": "Undecided"}
        meanings = {
            "window_exponent": f": the transition narrows as N^-{self.window_exponent:.2f}",
            "jump_exponent": f": the newborn giant cluster goes as N^{self.jump_exponent:.2f}",
            "drift_exponent": f": {'phi / (1 - phi)' if self.control == 'phi' else 'k_a'} "
            f"at its birth goes as N^{self.drift_exponent:.2f}",
        }
        lines = [f"{lead[self.verdict]}: {self.reason}."]
        lines += [text + meanings.get(name, "") for name, text in self._known().items()]
        if not math.isnan(self.fit_quality):
            remark = ": poor, so the errors were widened" if self.fit_quality < _POOR_FIT else ""
            lines.append(f"fit quality {self.fit_quality:.2g}{remark}")
        return "\n".join([*lines, str(table)])

    def _known(self) -> dict[str, str]:
        return {
            name: (f"{self.control} = " if name == "threshold" else f"{name.replace('_', ' ')} ")
            + with_error(value, getattr(self, f"{name}_error"))
            for name in _ESTIMATES
            if not math.isnan(value := getattr(self, name))
        }


def with_error(value: float, error: float) -> str:
    """A number with the error of its last digits, such as 0.5928(6) or 0.366(13)."""
    if not error > 1e-12 * abs(value):  # Any such error is that of rounding.
        return f"{value:.12g}"
    digits, power = f"{error:.1e}".split("e")
    decimals = max(0, (float(digits) < 3) - int(power))
    return f"{round(value, decimals) + 0:.{decimals}f}({error * 10**decimals:.0f})"


def assemble(runs: Mapping[int, Ensemble]) -> CriticalPoint:
    """Return the critical point of one ensemble for each size."""
    by_size = {
        size: {name: np.array([sample[name] for sample in run.samples]) for name in run.samples[0]}
        for size, run in runs.items()
    }
    by_size = dict(sorted(by_size.items(), key=lambda item: item[1]["vertices"].mean()))
    by_phi = {bool(value) for samples in by_size.values() for value in samples["by_phi"]}
    if len(by_phi) > 1:
        raise ValueError(
            "experiment must vary the same control in every sample, but some of its hierarchies "
            "are by k_a and some by phi"
        )
    finding = judge(list(by_size.values()))
    rows = [{"size": size} | _row(samples) for size, samples in by_size.items()]
    table = Table({name: np.array([row[name] for row in rows]) for name in rows[0]})
    table["fitted_level"] = np.append([np.nan] * (len(rows) - len(finding.fitted)), finding.fitted)
    parts = [_curve(size, samples) for size, samples in by_size.items()]
    curves = Table({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
    return CriticalPoint(
        "phi" if by_phi.pop() else "k_a",
        finding.verdict,
        finding.reason,
        *finding.threshold,
        *finding.window_exponent,
        *finding.jump_exponent,
        *finding.drift_exponent,
        fit_quality=finding.quality,
        table=table,
        curves=curves,
        seed=next(iter(runs.values())).seed,
        _correlation=finding.correlation,
    )


def _row(samples: Samples) -> dict[str, Any]:
    row = {
        "vertices": samples["vertices"].mean(),
        "samples": len(samples["jump"]),
        "lost": lost(samples).sum(),
    }
    kept = with_jump(samples)
    count = len(kept["jump"])
    row["spread"] = kept["level"].std(ddof=1) if count > 1 else np.nan
    for name, values in {
        "level": kept["level"],
        "active_fraction": kept["active"] / kept["vertices"],
        "jump_fraction": kept["jump"] / kept["vertices"],
    }.items():
        row[name] = values.mean() if count else np.nan
        row[f"{name}_error"] = values.std(ddof=1) / np.sqrt(count) if count > 1 else np.nan
    return row


def _curve(size: int, samples: Samples) -> dict[str, Any]:
    """The median level at which the largest cluster first has each of the `curve_sizes`."""
    # NaN means "never", and sorts last. The sign makes late levels sort last too, also by k_a.
    sign, n = 1 if samples["by_phi"][0] else -1, max(float(np.median(samples["vertices"])), 2)
    level = sign * np.sort(sign * samples["passages"], axis=0)[len(samples["passages"]) // 2]
    return {"size": np.full(len(level), size), "level": level, "giant_fraction": curve_sizes(n) / n}
