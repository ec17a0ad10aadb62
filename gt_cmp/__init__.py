"""Cumulative Merging Percolation for graph-tool.

Start with `cmp_hierarchy` for the clusters at every k_a, or `label_cmp_clusters` for one partition.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._support.version import __version__ as __version__

# Names load on first use, so that `gt-cmp --help` is instant and the theory needs no graph-tool.
_NAMES = {
    "clusters": ["cmp_partition", "label_cmp_clusters"],
    "critical": ["CriticalPoint", "cmp_critical_point"],
    "curves": ["Sweep"],
    "ensemble": ["Ensemble", "PowerLawExperiment", "SampleError", "cmp_ensemble"],
    "errors": ["Message", "OptionError"],
    "figures": ["make_figures"],
    "generators": ["uncorrelated_configuration_model"],
    "hierarchy": ["Hierarchy", "cmp_hierarchy", "cmp_random_hierarchy"],
    "laws": ["Algebraic", "Constant", "Logarithmic"],
    "partition": ["Partition"],
    "places": ["add_places"],
    "properties": ["from_properties"],
    "readers": ["read_network", "to_graph"],
    "sweep": ["cmp_coreness", "cmp_random_sweep", "cmp_sweep"],
    "table": ["Table"],
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names}
_SUBMODULES = ("generators", "plot", "readers", "theory")

__all__ = sorted(_HOMES)

if TYPE_CHECKING:
    # ruff: noqa: F403
    from . import generators as generators
    from . import plot as plot
    from . import readers as readers
    from . import theory as theory
    from .clusters import *
    from .critical import *
    from .curves import *
    from .ensemble import *
    from .errors import *
    from .figures import *
    from .generators import *
    from .hierarchy import *
    from .laws import *
    from .partition import *
    from .places import *
    from .properties import *
    from .readers import *
    from .sweep import *
    from .table import *
else:

    def __getattr__(name: str) -> object:
        if name in _SUBMODULES:
            return import_module(f".{name}", __name__)
        if name in _HOMES:
            return getattr(import_module(f".{_HOMES[name]}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, *_SUBMODULES, "__version__"]
