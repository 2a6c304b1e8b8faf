"""The work of `morido section`."""

from __future__ import annotations

import json
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError, NoResultError
from ..section import SIDES, Section, read_section
from .finite_elements import add_finite_elements
from .text import as_text

if TYPE_CHECKING:
    from ..fem import FiniteElements
    from ..reliability import Reliability
    from ..stability import Slip

PLOT_FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg", ".eps", ".tif", ".tiff")


def run(arguments: Namespace) -> str:
    """What the command prints. Raises `MoridoError` where there is no F."""
    section = read_section(arguments.file)
    if arguments.plot and arguments.plot.suffix.lower() not in PLOT_FORMATS:
        raise InputError(f"--plot {arguments.plot}: the name must end in .png, .svg or .pdf")
    try:
        slip = _slip(section, arguments)
    except NoResultError as error:
        raise NoResultError(error.status, f"{arguments.file}: {error}") from None
    facts, likeliest = _slip_facts(slip), None
    if arguments.probability:
        likeliest = _add_probability(facts, slip, arguments)
    _add_reasons(facts, slip, arguments)
    elements = add_finite_elements(facts, slip, arguments)
    if arguments.plot:
        _plot(arguments.plot, slip, facts, likeliest, elements)
    return json.dumps(facts, allow_nan=False) if arguments.json else as_text(facts)


def _slip(section: Section, arguments: Namespace, side: str | None = None) -> Slip:
    from ..stability import Circle, Limits, Polyline, safety_factor
    from ..stability.slices import DEFAULT_SLICES

    surface: Circle | Polyline | None = None
    if arguments.circle:
        surface = Circle(*arguments.circle)
    elif arguments.polyline:
        numbers = arguments.polyline
        surface = Polyline([numbers[start : start + 2] for start in range(0, len(numbers), 2)])
    ranges = {name: getattr(arguments, name) for name in ("entry", "exit", "tangent")}
    given = {name: (min(span), max(span)) for name, span in ranges.items() if span}
    if surface and given:
        raise InputError(f"--{next(iter(given))} limits a search, so it cannot go with a surface")
    return safety_factor(
        section,
        side or arguments.side,
        method=arguments.method,
        surface=surface,
        search=arguments.search,
        limits=Limits(min_depth=arguments.min_depth, **given),
        slices=DEFAULT_SLICES if arguments.slices is None else arguments.slices,
        effort=arguments.effort,
    )


def _slip_facts(slip: Slip) -> dict[str, Any]:
    from ..stability import Circle
    from ..stability.column import uplift_at_toe

    surface: dict[str, Any] = {"type": slip.kind, "points": slip.points.tolist()}
    shape = slip.surface
    if isinstance(shape, Circle):
        surface["circle"] = [shape.x, shape.z, shape.radius]
    else:
        surface["polyline"] = shape.points
    uplift, station = uplift_at_toe(slip.oriented), slip.section.station
    return {
        "name": slip.section.name,
        "fs": slip.fs,
        "method": slip.method,
        "side": slip.side,
        "surface": surface,
        "depth": slip.depth,
        "soil": slip.main_soil,
        "at_base": slip.touches_base,
        "at_edge": slip.touches_edge,
        "uplift": None if uplift is None else uplift[0],
        "assumptions": list(station.assumptions) if station else [],
        "warnings": list(slip.warnings),
    }


def _add_probability(facts: dict[str, Any], slip: Slip, arguments: Namespace) -> Any:
    """Add P_F, or why there is none, and return the points of the likeliest slip."""
    facts.update(probability=arguments.probability, beta=None, pf=None)
    try:
        found = _reliability(slip, arguments)
    except NoResultError as error:
        facts["warnings"].append(error.message)
        return None
    facts.update(
        beta=found.beta,
        pf=found.pf,
        pf_error=found.error,
        samples=found.samples,
        seed=found.seed,
        importance=found.importance,
        design_point=dict(found.design_point),
        likeliest=found.likeliest.tolist(),
    )
    facts["warnings"] += [*found.warnings, *_likelier_side(slip, found, arguments)]
    return found.likeliest if arguments.probability == "system" and slip.searches else None


def _reliability(slip: Slip, arguments: Namespace) -> Reliability:
    from ..reliability import failure_probability

    return failure_probability(
        slip, arguments.probability, seed=arguments.seed, effort=arguments.effort
    )


def _likelier_side(slip: Slip, found: Reliability, arguments: Namespace) -> list[str]:
    """The side of least F need not be the likelier to fail."""
    if arguments.side or not slip.searches:
        return []
    side = SIDES[1 - SIDES.index(slip.side)]
    try:
        other = _reliability(_slip(slip.section, arguments, side), arguments)
    except NoResultError:
        return []
    is_likelier = other.pf > 1.25 * found.pf
    return [f"the {side} side has a higher F but also a higher P_F, {other.pf:.2g}"] * is_likelier


def _add_reasons(facts: dict[str, Any], slip: Slip, arguments: Namespace) -> None:
    from ..stability import back_analysis, sensitivity, slice_table, yield_coefficient

    questions: dict[str, tuple[bool, Any]] = {
        "slices": (arguments.slice_table, lambda: slice_table(slip)),
        "yield_coefficient": (arguments.yield_coefficient, lambda: yield_coefficient(slip)),
        "sensitivity": (
            arguments.sensitivity is not None,
            lambda: sensitivity(slip, arguments.sensitivity or None),
        ),
        "back_analysis": (
            arguments.back_analysis is not None,
            lambda: asdict(back_analysis(slip, arguments.back_analysis or None)),
        ),
    }
    for name, (is_asked, answer) in questions.items():
        try:
            facts.update({name: answer()} if is_asked else {})
        except NoResultError as error:
            facts[name] = None
            facts["warnings"].append(error.message)


def _plot(
    path: Path, slip: Slip, facts: dict[str, Any], likeliest: Any, elements: FiniteElements | None
) -> None:
    from ..figures.finite_elements import finite_elements_figure
    from ..figures.section import section_figure

    slips = {f"F = {slip.fs:.3f} ({slip.method})": slip.points}
    if likeliest is not None:
        slips[f"likeliest; P_F = {facts['pf']:.2g}"] = likeliest
    figure = finite_elements_figure(elements) if elements else section_figure(slip.section, slips)
    try:
        figure.savefig(path)
    except OSError as error:
        raise InputError(f"--plot {path}: cannot be written ({error.strerror})") from None
