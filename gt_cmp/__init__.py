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
    from . import generators as generators
    from . import plot as plot
    from . import readers as readers
    from . import theory as theory
    from .clusters import cmp_partition as cmp_partition
    from .clusters import label_cmp_clusters as label_cmp_clusters
    from .critical import CriticalPoint as CriticalPoint
    from .critical import cmp_critical_point as cmp_critical_point
    from .curves import Sweep as Sweep
    from .ensemble import Ensemble as Ensemble
    from .ensemble import PowerLawExperiment as PowerLawExperiment
    from .ensemble import SampleError as SampleError
    from .ensemble import cmp_ensemble as cmp_ensemble
    from .errors import Message as Message
    from .errors import OptionError as OptionError
    from .figures import make_figures as make_figures
    from .generators import uncorrelated_configuration_model as uncorrelated_configuration_model
    from .hierarchy import Hierarchy as Hierarchy
    from .hierarchy import cmp_hierarchy as cmp_hierarchy
    from .hierarchy import cmp_random_hierarchy as cmp_random_hierarchy
    from .laws import Algebraic as Algebraic
    from .laws import Constant as Constant
    from .laws import Logarithmic as Logarithmic
    from .partition import Partition as Partition
    from .places import add_places as add_places
    from .properties import from_properties as from_properties
    from .readers import read_network as read_network
    from .readers import to_graph as to_graph
    from .sweep import cmp_coreness as cmp_coreness
    from .sweep import cmp_random_sweep as cmp_random_sweep
    from .sweep import cmp_sweep as cmp_sweep
    from .table import Table as Table
else:

    def __getattr__(name: str) -> object:
        if name in _SUBMODULES:
            return import_module(f".{name}", __name__)
        if name in _HOMES:
            return getattr(import_module(f".{_HOMES[name]}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, *_SUBMODULES, "__version__"]
