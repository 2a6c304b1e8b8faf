"""Stochastic finite elements (Sakurai and Doi)."""

from ..mesh.delaunay import Mesh
from .analysis import finite_elements, second_opinion
from .local import Bedding, Check, LocalFailure
from .model import Model
from .result import FiniteElements
from .stresses import solve_stresses

__all__ = ["Bedding", "FiniteElements", "finite_elements"]
