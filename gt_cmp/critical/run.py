"""Finding a critical point."""

from collections.abc import Iterable
from typing import Any

from .._support.numbers import whole_number
from .._support.output import FilePath
from ..ensemble._sample import check_experiment
from ..ensemble._store.directory import as_directory
from ..errors import Message, OptionError
from ._collect import collect
from ._jump import Experiment
from ._verdict import FEWEST_SAMPLES, FEWEST_SIZES
from .result import CriticalPoint, assemble

__all__ = ["cmp_critical_point"]


def cmp_critical_point(
    experiment: Experiment,
    sizes: Iterable[int],
    samples: int | Iterable[int],
    *,
    seed: int | None = None,
    workers: int | None = None,
    executor: Any = None,
    directory: FilePath | None = None,
    trust: bool = False,
) -> CriticalPoint:
    r"""Estimate a threshold and its exponents, with errors, by finite-size scaling.

    Each sample gives the level and the size of the jump in which its giant cluster is born. These
    are extrapolated to an infinite graph, unless the jump drifts without limit.

    Parameters
    ----------
    experiment : callable
        Takes a size and a `numpy.random.Generator`, draws all its random numbers from that, and
        returns a `Hierarchy`, by k_a or by phi.
    sizes : sequence of int
        Three or more different sizes, in the experiment's own terms, such as the side of a
        lattice. Their numbers of vertices should span a factor of 50 or more.
    samples : int or sequence of int
        How many samples each size has, those already stored included: at least 10. A sequence
        has one count for each size.
    seed : int, optional
        As in `cmp_ensemble`. A sample depends only on the seed, its size and its index, and
        those of different sizes are independent.
    workers, executor, trust
        As in `cmp_ensemble`.
    directory : str or pathlib.Path, optional
        Where a few numbers of each sample are stored. A later call, with more samples or more
        sizes too, computes only what is missing, and refuses another seed or experiment.

    Returns
    -------
    CriticalPoint
        Its threshold is NaN unless the samples show that there is one.

    Raises
    ------
    ValueError
        Before any work, if there are too few sizes or samples. Otherwise as in `cmp_ensemble`.
    gt_cmp.SampleError
        If a sample fails, or returns no `Hierarchy`.

    See Also
    --------
    cmp_hierarchy, cmp_random_hierarchy, gt_cmp.plot.plot_critical_point

    Notes
    -----
    :doc:`/critical` defines the jump, and has the rules of a verdict and how often they fail.

    **The fit.** With the symbols of that page, let :math:`u = (N / N_1)^{-w}`, where :math:`N_1`
    is the smallest size. These are fitted together, for the threshold :math:`x_c` and :math:`w`:

    .. math::

       \bar x = x_c + A u + \epsilon b_1 s u^2, \qquad
       \ln \sigma_x = B + \ln u + \epsilon b_2 u, \qquad
       \ln \delta_x = C + \ln u + \epsilon b_3 u.

    The width :math:`\delta_x` is left out if it falls at another rate than the spread
    :math:`\sigma_x`. The last terms are corrections to scaling. Each :math:`b` has the prior
    0 ± 1, and :math:`s` is about :math:`\sqrt{A^2 + \sigma_x^2}` at :math:`N_1`. The scale
    :math:`\epsilon = \min(1, \sigma_y)^{1.5}`, also at :math:`N_1`, was set on lattices and random
    graphs, and is cautious: on square lattices of sides 16 to 128, the errors of w and D are 1.2
    and 1.7 times their scatter.

    **The errors** are widened if `fit_quality` is below 0.05, by up to the root of chi square per
    degree of freedom. A grid widens that of D. The threshold's error :math:`e` gains two terms in
    quadrature, both taken at the largest size: :math:`h / \sqrt{12}` for levels that lie :math:`h`
    apart, and :math:`\max(0, |x_c - \bar x| + 2 e - 2 \sigma_x) / 2` for extrapolating beyond the
    levels that its samples cover.

    Examples
    --------
    Site percolation on the square lattice, whose threshold is 0.592746:

    >>> import gt_cmp
    >>> from graph_tool.generation import lattice
    >>> def sites(side, rng):
    ...     g = lattice([side, side], periodic=True)
    ...     return gt_cmp.cmp_random_hierarchy(g, 1, gt_cmp.Constant(1), rng=rng)
    >>> point = gt_cmp.cmp_critical_point(sites, [8, 16, 32, 64], 50, seed=1, workers=1)
    >>> abs(point.threshold - 0.592746) < 3 * point.threshold_error < 0.03
    True
    """
    check_experiment(experiment, ["size", "rng"], "takes a size and a numpy Generator")
    counts = _counts(sizes, samples)
    seed = None if seed is None else whole_number("seed", seed, 0)
    path = None if directory is None else as_directory(directory)
    options = {"workers": workers, "executor": executor, "trust": trust}
    return assemble(collect(experiment, counts, seed, path, options))


def _counts(sizes: Iterable[int], samples: int | Iterable[int]) -> dict[int, int]:
    """The number of samples of each size, by rising size."""
    if isinstance(sizes, str) or not isinstance(sizes, Iterable):
        raise TypeError(Message(("sizes",), f" must be a sequence of numbers, but is {sizes!r}"))
    listed = [whole_number("sizes", size, 1) for size in sizes]
    if len(set(listed)) < max(len(listed), FEWEST_SIZES):
        reason = f"must be {FEWEST_SIZES} or more sizes, all different, to show a trend"
        raise OptionError("sizes", listed, f"{reason}, but is {listed}")
    is_single = isinstance(samples, str) or not isinstance(samples, Iterable)
    given: Any = [samples] * len(listed) if is_single else samples
    counts = [whole_number("samples", count, FEWEST_SAMPLES) for count in given]
    if len(counts) != len(listed):
        reason = Message(f"must be one count, or one for each of the {len(listed)} ", ("sizes",))
        raise OptionError("samples", counts, reason + f", but is {counts}")
    return dict(sorted(zip(listed, counts, strict=True)))
