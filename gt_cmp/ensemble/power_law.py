"""The paper's experiment."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.numbers import positive_grid
from .._support.power_law import cut_off
from ..curves import Sweep
from ..laws import Law
from ..laws._user import check_law
from ..laws.builtin import BUILT_IN

__all__ = ["PowerLawExperiment"]

# Measured peaks of generating and sweeping, rounded up.
_BYTES_A_VERTEX = 200
_BYTES_AN_EDGE = 130


@dataclass(frozen=True, init=False, repr=False)
class PowerLawExperiment:
    r"""Draw an uncorrelated power-law network, and sweep it with degrees as masses.

    Calling it with a `numpy.random.Generator` returns one `Sweep`; `cmp_ensemble` calls it
    once for each sample.

    Parameters
    ----------
    n : int
        The number of vertices.
    gamma : float
        The exponent of the degree distribution :math:`P(k) \sim k^{-\gamma}`: above 2.
    law : callable
        The range as a function of ``mass / k_a``.
    k_a : sequence of float
        The activation thresholds, which all samples share. They are kept as a tuple.
    k_min : int, default 3
        The smallest degree.

    See Also
    --------
    cmp_ensemble, uncorrelated_configuration_model, cmp_sweep

    Examples
    --------
    >>> import numpy as np
    >>> from gt_cmp import Algebraic, PowerLawExperiment
    >>> experiment = PowerLawExperiment(2000, 3.7, Algebraic(0.5), k_a=[3, 6, 12])
    >>> sweep = experiment(np.random.default_rng(1))
    >>> float(sweep.active_fraction[0])
    1.0
    """

    n: int
    gamma: float
    law: Law
    k_a: tuple[float, ...]
    k_min: int

    def __init__(self, n: int, gamma: float, law: Law, k_a: ArrayLike, k_min: int = 3) -> None:
        # Imported on use, here and below: loading a stored run must not need graph-tool.
        from ..generators import check_parameters

        n, gamma, k_min, _ = check_parameters(n, gamma, k_min)
        check_law(law)
        grid = tuple(positive_grid("k_a", k_a).tolist())
        vars(self).update(n=n, gamma=gamma, law=law, k_a=grid, k_min=k_min)

    def __call__(self, rng: np.random.Generator) -> Sweep:
        """Return the curves of one network drawn from `rng`."""
        from ..generators import uncorrelated_configuration_model
        from ..sweep import cmp_sweep

        g = uncorrelated_configuration_model(self.n, self.gamma, self.k_min, rng=rng)
        return cmp_sweep(g, self.k_a, self.law)

    @property
    def cmp_memory(self) -> int:
        """An estimate of the bytes that one sample needs at its peak."""
        k_max = max(self.k_min, cut_off(self.n, self.gamma))
        degrees = np.arange(self.k_min, int(k_max) + 1)
        mean_degree = np.average(degrees, weights=(degrees / self.k_min) ** -self.gamma)
        return int(self.n * (_BYTES_A_VERTEX + _BYTES_AN_EDGE * mean_degree / 2))

    def __repr__(self) -> str:
        grid = [f"{value:g}" for value in self.k_a]
        if len(grid) > 6:
            grid[3:-1] = ["..."]
        return (
            f"{type(self).__name__}(n={self.n}, gamma={self.gamma:g}, law={self.law!r}, "
            f"k_a=[{', '.join(grid)}], k_min={self.k_min})"
        )


def rebuild(parameters: dict[str, Any]) -> PowerLawExperiment | None:
    """Return the experiment that `parameters` record, if that takes no code but ours."""
    if parameters.get("class") != "gt_cmp.PowerLawExperiment":
        return None
    law = parameters["law"]
    if not isinstance(law, dict) or str(law.get("class")) not in BUILT_IN:
        return None
    values = {
        k: float(v["value"] if isinstance(v, dict) else v) for k, v in law.items() if k != "class"
    }
    law = BUILT_IN[law["class"]](**values)
    # The values passed the constructor's checks when they were stored, and those need graph-tool.
    experiment = object.__new__(PowerLawExperiment)
    vars(experiment).update({name: parameters[name] for name in ("n", "gamma", "k_min")})
    vars(experiment).update(law=law, k_a=tuple(parameters["k_a"]))
    return experiment
