"""Limit equilibrium: slip surfaces, slices, the methods, and the search for the least F."""

from .analysis import safety_factor
from .back_analysis import back_analysis, yield_coefficient
from .given import Circle, Polyline, UpliftVan
from .limits import Limits
from .sensitivity import sensitivity
from .slip import Slip
from .table import slice_table

__all__ = [
    "Circle",
    "Limits",
    "Polyline",
    "Slip",
    "UpliftVan",
    "back_analysis",
    "safety_factor",
    "sensitivity",
    "slice_table",
    "yield_coefficient",
]
