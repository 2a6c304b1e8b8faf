"""A station's results in words, for the drawings, the viewer and the reports."""

from __future__ import annotations

from ..i18n import tr
from ..probability.result import MEAN
from ..screening import SideResult
from ..section import OK, Place
from .words import LEAST_PF, metres, probability, sentence

_PROPERTIES = {
    "cohesion": "cohesion",
    "friction_angle": "friction angle",
    "tan_friction": "friction",
    "unit_weight": "unit weight",
    "model_factor": "model error",
    "water_rise": "water level",
    "seismic_kh": "seismic coefficient",
}
_METHODS = {
    "modified_fellenius": "Modified Fellenius",
    "janbu_corrected": "Janbu, corrected",
    "morgenstern_price": "Morgenstern–Price",
}


def station_title(place: Place) -> str:
    chainage = tr("chainage {chainage} m", chainage=metres(place.chainage))
    return f"{place.alignment}, {chainage}" if place.alignment else chainage


def headline(result: SideResult) -> str:
    """F, β and P_F on one line, or that there is no result."""
    if result.status != OK or result.fs is None:
        return no_result(result.status, "")
    parts = [f"F = {result.fs:.2f}"]
    if result.beta is not None:
        parts.append(f"β = {result.beta:.2f}")
    if result.pf is not None:
        parts.append(f"P_F {'' if result.pf < LEAST_PF else '= '}{probability(result.pf)}")
    return ",  ".join(parts)


def reasons(result: SideResult) -> list[str]:
    """Sentences on where the slip runs, what drives P_F, and what to beware of."""
    lines = []
    if result.depth is not None and result.soil:
        words = "The slip is {depth:.1f} m deep; {soil} resists most."
        lines.append(tr(words, depth=result.depth, soil=result.soil))
    if shares := drivers(result):
        listed = ", ".join(f"{name}\xa0{share:.0%}" for name, share in shares)
        lines.append(tr("Uncertainty: {shares}.", shares=listed))
    if result.message:
        lines.append(sentence(result.message))
    return lines


def drivers(result: SideResult, most: int = 3) -> list[tuple[str, float]]:
    """The variables with the greatest shares of the variance, by their plain names."""
    shares: dict[str, float] = {}
    for influence in result.influences:
        name = influence.name.removesuffix(MEAN)
        shares[name] = shares.get(name, 0.0) + influence.alpha**2
    if not shares and result.driver and result.driver_share is not None:
        shares[result.driver] = result.driver_share
    ranked = sorted(shares.items(), key=lambda item: -item[1])[:most]
    return [(variable_name(name), share) for name, share in ranked if share >= 0.03]


def variable_name(variable: str) -> str:
    """`clay.friction_angle` as "clay friction angle"."""
    owner, _, key = variable.rpartition(".")
    return f"{owner} {tr(_PROPERTIES.get(key, key.replace('_', ' ')))}".strip()


def method_name(method: str) -> str:
    return tr(_METHODS.get(method, method.capitalize()))


def no_result(status: str, message: str) -> str:
    cause = tr("No result ({status})", status=status.replace("_", " "))
    return f"{cause}: {message}" if message else cause
