"""What a hierarchy keeps of its model, to give a whole `Partition` at any level."""

import pickle
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Self

from .._engine.arguments import Combine, copy_weights
from .._support.compat import Graph, PropertyMap
from .._support.numbers import Array
from ..clusters import cmp_partition
from ..laws import Law
from ..partition import Partition


@dataclass(frozen=True)
class KeptModel:
    """Copies of the arguments. By phi, a vertex takes part above its `draw`."""

    law: Law | None
    mass: Array
    allowed: Array
    weights: PropertyMap | None
    combine: Combine
    draw: Array | None

    def partition(self, g: Graph, k_a: float, phi: float) -> Partition:
        assert self.law is not None
        active = self.allowed if self.draw is None else self.allowed & (self.draw < phi)
        return cmp_partition(
            g,
            k_a,
            self.law,
            mass=self.mass,
            active=active,
            weights=False if self.weights is None else copy_weights(g, self.weights),
            combine=self.combine,
        )

    def stored(self) -> dict[str, Any]:
        """The fields for a pickle. The weights go with the graph, whose edges it renumbers."""
        # The law is pickled apart, so that the rest still opens where the law cannot be imported.
        law = b""
        with suppress(Exception):
            law = pickle.dumps(self.law)
        return vars(replace(self, weights=None)) | {"law": law}

    @classmethod
    def restored(cls, state: dict[str, Any], weights: PropertyMap | None) -> Self:
        law = None
        with suppress(Exception):
            law = pickle.loads(state["law"])
        return replace(cls(**state), law=law, weights=weights)
