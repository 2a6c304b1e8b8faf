"""Boreholes, strata and tests from the files that engineers hold."""

from .holes import Borehole
from .log import Result
from .reading import BoreholeImport, read_boreholes
from .rules import Rules
from .strata import Stratum

Delivery = BoreholeImport  # The first release's name.

__all__ = ["BoreholeImport", "Delivery", "Rules", "read_boreholes"]
