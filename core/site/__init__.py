"""Stations, terrain profiles, design templates and the ground between boreholes."""

from ..options import Alignment, Berm, Options, Template
from .api import Grid, GroundTables, cut_site
from .checks import check_site
from .cutting import cut_sections
from .frame import working_frame
from .stations import count_stations, uniquely_named
from .terrain import Raster, Terrain, array_terrain

__all__ = ["Alignment", "Berm", "Grid", "GroundTables", "Options", "Template", "cut_site"]
