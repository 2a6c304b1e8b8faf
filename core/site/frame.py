"""The working frame, in which a unit is a true metre whatever the layers' own coordinates."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..i18n import tr

EARTH_RADIUS = 6.371e6
"""The Earth's mean radius (m)."""

GREATEST_REACH = 900e3
"""This far (m) from the frame's centre, lengths are 0.5% too long. Morido's choice of limit."""


def working_frame(longitudes: Any, latitudes: Any) -> str:
    """The PROJ string of a stereographic projection around some WGS 84 points of the lines.

    It keeps right angles, and a length at a distance d from its centre is too long by (d / 2R)²
    in every direction: 0.006% at 100 km and 0.15% at 500 km.
    """
    longitude, latitude = np.radians(np.array([np.ravel(longitudes), np.ravel(latitudes)], float))
    if not (longitude.size and np.isfinite(longitude).all() and (abs(latitude) <= np.pi / 2).all()):
        raise InputError(tr("ALIGNMENT: it has no lines, or none on Earth; check it and its CRS"))
    ring = np.cos(latitude)
    points = np.array([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])
    centre = points.min(axis=1) + points.max(axis=1)
    centre /= np.linalg.norm(centre) or 1.0
    reach = EARTH_RADIUS * np.arccos(np.clip(centre @ points, -1, 1)).max()
    if reach > GREATEST_REACH:
        fault = tr(
            "ALIGNMENT: its lines lie up to {0:.0f} km from their centre, and lengths are true "
            "only within {1:.0f} km; check the layer's CRS, or run one region at a time"
        )
        raise InputError(fault.format(reach / 1e3, GREATEST_REACH / 1e3))
    east, north = np.degrees([np.arctan2(centre[1], centre[0]), np.arcsin(centre[2])])
    return f"+proj=stere +lat_0={north:.4f} +lon_0={east:.4f} +k=1 +datum=WGS84 +units=m +no_defs"
