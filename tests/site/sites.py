"""Made-up sites: a cross-section swept along a straight line, and plain tables to go with it."""

import numpy as np
from shapely.geometry import LineString

from morido.core.site import Alignment, Options, array_terrain, cut_sections
from morido.core.site.ground import read_investigation
from morido.core.site.outline import outline_at
from morido.core.site.stations import axes_of

STRATA = [
    {"hole": "A", "top": 0, "bottom": 6, "soil": "clay"},
    {"hole": "A", "top": 6, "bottom": 9, "soil": "sand"},
]
SOILS = {
    "soil": ["fill", "clay", "sand"],
    "unit_weight": [19, 16, 20],
    "cohesion": [5, 22, 0],
    "friction_angle": [30, 0, 36],
}


def trapezoid(height=5.0, crest=10.0, slope=2.0, level=0.0):
    half, toe = crest / 2, crest / 2 + slope * height
    return [(-toe, level), (-half, level + height), (half, level + height), (toe, level)]


def with_right(*right):
    """A 5 m bank whose right side, from the shoulder at (5, 5), has these corners."""
    return [(-15, 0), (-5, 5), (5, 5), *right]


def swept(points, bearing=0.0, cell=1.0, reach=160.0, fall=0.0, noise=0.0, void=None):
    """Elevations and geotransform of the profile `points`, swept along `bearing` through (0, 0)."""
    count = int(2 * reach / cell)
    corner = -reach + 0.37 * cell
    centres = corner + cell * (np.arange(count) + 0.5)
    angle = np.radians(bearing)
    offset = centres[None, :] * np.cos(angle) + centres[:, None] * np.sin(angle)
    x, z = np.array(points, dtype=float).T
    levels = np.interp(offset, x, z) - fall * (offset - np.clip(offset, x[0], x[-1]))
    if noise:
        levels += np.random.default_rng(1).normal(0, noise, levels.shape)
    if void:
        levels[(offset > void[0]) & (offset < void[1])] = -9999
    return levels, (corner, cell, 0, -corner, 0, -cell)


def terrain_of(points, **how):
    return array_terrain(*swept(points, **how))


def line_at(bearing=0.0, offset=0.0, length=20.0):
    angle = np.radians(bearing)
    ahead, right = (
        np.array([np.sin(angle), np.cos(angle)]),
        np.array([np.cos(angle), -np.sin(angle)]),
    )
    return LineString([offset * right, offset * right + length * ahead])


def outline_of(points, offset=0.0, template=None, weak=0.0, **how):
    axis = next(axes_of(Alignment(line_at(how.get("bearing", 0.0), offset)), 25))
    return outline_at(terrain_of(points, **how), axis, template, lambda level: weak)


def investigation(level=0.0, soils=SOILS):
    holes = [{"hole": "A", "x": 70, "y": 90, "ground_level": level, "water_depth": 1}]
    return read_investigation(holes, STRATA, soils)


def cuts_of(terrain, *alignments, ground=None, **options):
    return list(cut_sections(alignments, terrain, ground or investigation(), Options(**options)))
