"""The exact theory of a constant range, and the paper's scaling theory. They need no graph-tool."""

from ._range import RangeTheory
from ._scaling import ScalingTheory

__all__ = ["RangeTheory", "ScalingTheory"]
