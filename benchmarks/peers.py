"""One dry slope with level strata, as Morido, pyslope and xslope each take it."""

import contextlib
import io
from dataclasses import dataclass

import pyslope
from shapely.geometry import LineString, Polygon, box
from xslope.generators import generate_starting_circles
from xslope.search import circular_search

from morido.core.stability import safety_factor
from morido.tests.sections import lognormal, section, slope, soil

SLICES = 20
"""What Morido's search uses. The peers get no more."""


@dataclass(frozen=True)
class Slope:
    """Each stratum is the level of its foot, γ, c and φ. The toe is at level 0."""

    height: float
    run: float
    strata: tuple

    @property
    def ground(self):
        return slope(self.height, self.run, 2 * (self.height - self.strata[-1][0]))

    def section(self):
        """With a random field of strength in every stratum, which F ignores."""
        soils = {
            f"soil {index}": soil(
                lognormal(weight, 0.04),
                cohesion and lognormal(cohesion, 0.3),
                angle and lognormal(angle, 0.08),
                (40, 2),
            )
            for index, (_, weight, cohesion, angle) in enumerate(self.strata)
        }
        *levels, base = (stratum[0] for stratum in self.strata)
        return section(self.ground, soils, levels, base)


def by_morido(case):
    cut = case.section()
    return lambda: safety_factor(cut, "right").fs


def by_pyslope(case):
    def search():
        model = pyslope.Slope(case.height, None, case.run)
        model.set_materials(
            *(
                pyslope.Material(weight, angle, cohesion, case.height - foot)
                for foot, weight, cohesion, angle in case.strata
            )
        )
        model.update_analysis_options(slices=SLICES, iterations=2000)
        with contextlib.redirect_stderr(io.StringIO()):
            model.analyse_slope()
        return model.get_min_FOS()

    return search


def by_xslope(case):
    (left, _), *_, (right, _) = case.ground
    feet = [stratum[0] for stratum in case.strata]
    body = Polygon([*case.ground, (right, feet[-1]), (left, feet[-1])])
    bands = zip(feet, [case.height, *feet])
    nothing = ("profile_lines", "non_circ", "piezo_line", "dloads", "reinforcement_lines")
    dry = {"option": "mc", "u": "none", "d": 0.0, "psi": 0.0}
    model = {
        **{name: [] for name in nothing},
        **dict.fromkeys(("tcrack_depth", "tcrack_water", "k_seismic"), 0.0),
        "ground_surface": LineString(case.ground),
        "domain_polygon": body,
        "polygons": [
            {"mat_id": index, "polygon": (body & box(left, foot, right, top)).buffer(0)}
            for index, (foot, top) in enumerate(bands)
        ],
        "materials": [
            {**dry, "name": str(foot), "gamma": weight, "c": c, "phi": phi}
            for foot, weight, c, phi in case.strata
        ],
        "gamma_water": 9.81,
        "max_depth": None,
        "circular": True,
    }

    def search():
        with contextlib.redirect_stdout(io.StringIO()):
            started = {**model, "circles": generate_starting_circles(model)}
            return circular_search(started, "bishop", num_slices=SLICES)[0][0]["FS"]

    return search
