"""One calculation of a .stix file: its section, its method and surface, and its stored result."""

from __future__ import annotations

from dataclasses import dataclass

from ...section import Interval, Section
from ...stability.given import Circle, Polyline, Surface, UpliftVan
from .archive import Node

ANALYSES = {
    "Bishop": ("bishop", None),
    "BishopBruteForce": ("bishop", "circle"),
    "UpliftVan": ("uplift_van", None),
    "UpliftVanParticleSwarm": ("uplift_van", "uplift_van"),
    "Spencer": ("spencer", None),
    "SpencerGenetic": ("spencer", "free"),
}
"""Morido's method and search for each of D-Stability's types of analysis."""


@dataclass(frozen=True)
class StoredResult:
    """What D-Stability found: F or β, on a `surface` whose `ends` are (x, z), if it lists them."""

    fs: float | None
    beta: float | None
    surface: Surface | None
    ends: tuple[tuple[float, float], ...]

    @classmethod
    def of(cls, result: Node | None) -> StoredResult | None:
        """`None` where the calculation was not run, or failed."""
        if result is None or not (result.has("FactorOfSafety") or result.has("ReliabilityIndex")):
            return None
        keys = ("FactorOfSafety", "ReliabilityIndex")
        fs, beta = (result.number(key) if result.has(key) else None for key in keys)
        points = result.each("Points")
        ends = tuple(each.point() for each in points[:1] + points[-1:])
        return cls(fs, beta, surface_in(result), ends)


@dataclass(frozen=True)
class Calculation:
    """Calculation `number` of the `count` in a file, from 1.

    `analysis` and `kind` are D-Stability's words, such as BishopBruteForce and Design. `surface`
    is the one to analyse, or `None` for a search. `side` is `None` if the file does not tell.
    `notes` name all that the section does not carry over as it stands.
    """

    section: Section
    number: int
    count: int
    label: str
    analysis: str
    kind: str
    side: str | None
    surface: Surface | None
    stored: StoredResult | None
    notes: tuple[str, ...]


def surface_in(node: Node) -> Surface | None:
    """The surface of a result, or of a method's settings, if it is complete."""
    if node["Circle"].has("Radius") and node["Circle"]["Center"].has("X"):
        return Circle(*node["Circle"]["Center"].point(), node["Circle"].number("Radius"))
    if node.has("TangentLine"):
        # The left centre is the active one, even where the mass slides left.
        centres = *node["LeftCenter"].point(), *node["RightCenter"].point()
        return UpliftVan(*centres, node.number("TangentLine"))
    if isinstance(node.members.get("SlipPlane"), list):
        points = node.points("SlipPlane")
        return Polyline(points.tolist()) if len(points) > 1 else None
    plane = node["SlipPlane"]
    if plane.has("FirstCircleRadius") and plane["SecondCircleCenter"].has("X"):
        x, z = plane["FirstCircleCenter"].point()
        level = z - plane.number("FirstCircleRadius")
        return UpliftVan(x, z, *plane["SecondCircleCenter"].point(), level)
    return None


def zone(constraints: Node, letter: str) -> Interval | None:
    """The range of x of zone A or B, if it is in force."""
    if not constraints.is_on(f"IsZone{letter}ConstraintsEnabled"):
        return None
    start = constraints.number(f"XLeftZone{letter}")
    end = start + constraints.number(f"WidthZone{letter}")
    return min(start, end), max(start, end)
