"""The models behind the paper's open questions, as experiments for `cmp_critical_point`."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..generators import uncorrelated_configuration_model
from ..hierarchy import Hierarchy, cmp_hierarchy, cmp_random_hierarchy
from ..laws import Algebraic, Logarithmic

# The paper's two cases at this exponent: one with no threshold, and one with.
GAMMA = 3.7
K_MIN = 3
LAWS = (Algebraic(0.5), Logarithmic(0.3))
_BYTES_A_VERTEX = 1000


@dataclass(frozen=True)
class PowerLaw:
    """The paper's model ("sum"), or with one change: "random", "shuffled" or "product"."""

    variant: str
    law: Algebraic | Logarithmic
    cmp_memory = _BYTES_A_VERTEX * 10**6

    def __call__(self, n: int, rng: np.random.Generator) -> Hierarchy:
        g = uncorrelated_configuration_model(n, GAMMA, K_MIN, rng=rng)
        if self.variant == "random":
            return cmp_random_hierarchy(g, K_MIN, self.law, rng=rng)
        if self.variant == "shuffled":
            mass = rng.permutation(g.get_total_degrees(g.get_vertices()))
            return cmp_hierarchy(g, self.law, mass=mass)
        return cmp_hierarchy(g, self.law, combine="product" if self.variant == "product" else "sum")

    @property
    def name(self) -> str:
        return f"{self.variant}-{type(self.law).__name__.lower()}"

    @property
    def cmp_parameters(self) -> dict[str, Any]:
        return {"variant": self.variant, "gamma": GAMMA, "k_min": K_MIN, "law": self.law}


@dataclass(frozen=True)
class Bernoulli:
    """Unit masses with probability phi, and a range equal to the mass: "path" or "square"."""

    name: str

    def __call__(self, side: int, rng: np.random.Generator) -> Hierarchy:
        from graph_tool.generation import lattice

        g = lattice([side]) if self.name == "path" else lattice([side, side], periodic=True)
        return cmp_random_hierarchy(g, 1, mass=np.ones(g.num_vertices()), rng=rng)

    @property
    def cmp_parameters(self) -> dict[str, Any]:
        return {"bernoulli": self.name}
