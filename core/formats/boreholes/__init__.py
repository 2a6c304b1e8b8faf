"""Boreholes, strata and tests from the files that engineers hold."""

from .holes import Borehole
from .reading import BoreholeImport, read_boreholes
from .rules import Rules

Delivery = BoreholeImport  # The first release's name.

__all__ = ["BoreholeImport", "Delivery", "Rules", "read_boreholes"]
