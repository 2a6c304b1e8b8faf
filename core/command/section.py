"""The analysis behind `morido section`. Its facts are the keys of the JSON that it prints."""

from __future__ import annotations

import json
from argparse import Namespace
from dataclasses import asdict, astuple, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..choices import SIDE_NAMES, other_side
from ..errors import InputError, NoResultError
from ..i18n import tr
from ..section import Section, read_section
from .codes import add_code
from .dstability import add_stored_result, with_choices_of
from .finite_elements import add_finite_elements
from .members import member_facts
from .piping import add_piping, piping_check
from .plots import check_plot, save
from .reduction import add_reduction
from .seismic import add_seismic, needs_yield, with_liquefaction_asked
from .settlement import add_settlement
from .text import as_text, settlement_alone
from .water import add_water, with_water_asked

if TYPE_CHECKING:
    from ..fem import FiniteElements
    from ..formats.dstability import Calculation
    from ..reliability import Reliability
    from ..stability import Slip

NOTABLY_LIKELIER = 1.25
"""The other side gets a warning if its P_F is this many times higher, which is more than sampling
error explains. Morido's choice.
"""


def run(arguments: Namespace) -> str:
    """What the command prints. Raises `MoridoError` where there is no F."""
    if (checked := piping_check(arguments)) is not None:
        return checked
    section, calculation = _read(arguments)
    if calculation:
        arguments = with_choices_of(calculation, arguments)
    check_plot(arguments.plot)
    section = with_water_asked(section, arguments)
    section, arguments = with_liquefaction_asked(section, arguments)
    try:
        slip = _slip(section, arguments)
    except NoResultError as error:
        if arguments.settlement is not None:
            alone: dict[str, Any] = {"fs": None, "assumptions": [], "warnings": [error.message]}
            add_settlement(alone, section, arguments)
            return json.dumps(alone) if arguments.json else settlement_alone(alone)
        raise NoResultError(error.status, f"{arguments.file}: {error}") from None
    facts, likeliest = _slip_facts(replace(slip, unsearched="")), None
    add_water(facts, slip)
    _add_auto_search(facts, slip, arguments)
    if calculation:
        add_stored_result(facts, calculation, slip)
    if arguments.probability:
        likeliest = _add_probability(facts, slip, arguments)
    _add_further_results(facts, slip, arguments)
    add_code(facts, slip, arguments, partial(_slip, section, arguments))
    add_seismic(facts, slip, arguments)
    add_piping(facts, section, arguments)
    add_settlement(facts, section, arguments)
    elements = add_finite_elements(facts, slip, arguments)
    reduction = add_reduction(facts, slip, arguments, partial(_slip, section, arguments))
    if arguments.plot and reduction:
        from ..figures.reduction import reduction_figure

        save(reduction_figure(reduction), arguments.plot)
    elif arguments.plot:
        _plot(arguments.plot, slip, facts, likeliest, elements)
    if arguments.json:
        return json.dumps(facts, allow_nan=False, default=lambda array: array.tolist())
    return as_text(facts)


def _read(arguments: Namespace) -> tuple[Section, Calculation | None]:
    if arguments.file.suffix.lower() == ".stix":
        from ..formats.dstability import read_stix

        calculation = read_stix(arguments.file, arguments.calculation)
        return calculation.section, calculation
    if arguments.calculation is not None:
        raise InputError(tr("--calculation is for a .stix file; leave it out"))
    return read_section(arguments.file), None


def _slip(section: Section, arguments: Namespace, side: str | None = None) -> Slip:
    from ..stability import Circle, Limits, Polyline, UpliftVan, safety_factor
    from ..stability.slices import DEFAULT_SLICES

    surface: Circle | Polyline | UpliftVan | None = None
    if arguments.circle:
        surface = Circle(*arguments.circle)
    elif arguments.uplift_van:
        surface = UpliftVan(*arguments.uplift_van)
    elif arguments.polyline:
        numbers = arguments.polyline
        surface = Polyline([numbers[start : start + 2] for start in range(0, len(numbers), 2)])
    ranges = {name: getattr(arguments, name) for name in ("entry", "exit", "tangent")}
    given = {name: (min(span), max(span)) for name, span in ranges.items() if span}
    if surface and given:
        raise InputError(tr("--{0} limits a search, so it cannot go with a surface", min(given)))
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
    """What a screening records of a slip, but with its surface and its warnings in full."""
    from ..mechanisms.sliding import slip_fields, slope_height
    from ..stability import Polyline

    section, shape = slip.section, slip.surface
    facts = {"name": section.name, "side": slip.side, **slip_fields(slip)}
    del facts["message"]
    surface = facts["surface"] = {"type": facts["surface"], "points": facts.pop("slip")}
    if isinstance(shape, Polyline):
        surface["polyline"] = shape.points
    else:
        surface[slip.kind] = astuple(shape)
    facts["height"] = slope_height(section, slip.side)
    facts["assumptions"] = list(section.station.assumptions) if section.station else []
    facts["member_forces"] = member_facts(slip)
    return {**facts, "warnings": list(slip.warnings)}


def _add_auto_search(facts: dict[str, Any], slip: Slip, arguments: Namespace) -> None:
    """Where circles may not be the worst shape, add the F of `auto`, and warn if it is lower."""
    from ..stability.critical import NOTABLY_LOWER

    facts["fs_auto"] = None
    if not slip.unsearched:
        return
    auto = _slip(slip.section, Namespace(**{**vars(arguments), "search": "auto"}))
    facts["fs_auto"] = auto.fs
    if auto.fs < NOTABLY_LOWER * slip.fs:
        text = tr("a slip along {0} has a lower F, {1:.3f}", slip.unsearched, auto.fs)
        facts["warnings"].insert(0, text + "; " + tr("add --search auto to see it"))


def _add_probability(facts: dict[str, Any], slip: Slip, arguments: Namespace) -> Any:
    """Add P_F, or why there is none, and return the points of the likeliest slip."""
    facts.update(probability=arguments.probability, beta=None, pf=None)
    try:
        found = _reliability(slip, arguments)
    except NoResultError as error:
        facts["warnings"].append(error.message)
        return None
    kept = ("beta", "pf", "samples", "seed", "importance", "likeliest")
    facts.update({name: getattr(found, name) for name in kept})
    facts.update(pf_error=found.error, design_point=dict(found.design_point))
    facts["pf_deep"] = found.parts["deep"].pf if found.parts else None
    facts["warnings"] += [*found.warnings, *_likelier_side(slip, found, arguments)]
    return found.likeliest if arguments.probability == "system" and slip.searches else None


def _reliability(slip: Slip, arguments: Namespace) -> Reliability:
    from ..reliability import failure_probability

    method, seed, effort = arguments.probability, arguments.seed, arguments.effort
    return failure_probability(slip, method, seed=seed, effort=effort)


def _likelier_side(slip: Slip, found: Reliability, arguments: Namespace) -> list[str]:
    """The side of least F need not be the likelier to fail."""
    if arguments.side or not slip.searches:
        return []
    side = other_side(slip.side)
    try:
        other = _reliability(_slip(slip.section, arguments, side), arguments).pf
    except NoResultError:
        return []
    text = tr("the {0} side has a higher F but also a higher P_F, {1:.2g}", SIDE_NAMES[side], other)
    return [text] if other > NOTABLY_LIKELIER * found.pf else []


def _add_further_results(facts: dict[str, Any], slip: Slip, arguments: Namespace) -> None:
    from ..stability import back_analysis, sensitivity, slice_table, yield_coefficient

    # A soil that is given as "" is the default one, and `None` means that it is not asked for.
    varied, solved = arguments.sensitivity, arguments.back_analysis
    questions: dict[str, tuple[bool, Any]] = {
        "slices": (arguments.slice_table, lambda: slice_table(slip)),
        "yield_coefficient": (needs_yield(arguments), lambda: yield_coefficient(slip)),
        "sensitivity": (varied is not None, lambda: sensitivity(slip, varied or None)),
        "back_analysis": (solved is not None, lambda: asdict(back_analysis(slip, solved or None))),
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
    if slip.deeper is not None:
        slips[tr("deep slip; F = {0:.3f}", slip.deeper.fs)] = slip.deeper.points
    if design := facts.get("design"):
        slips[tr("on design values; over-design {0:.3f}", facts["overdesign"])] = design["points"]
    if likeliest is not None:
        slips[tr("most likely slip; P_F = {0:.2g}", facts["pf"])] = likeliest
    if elements:
        figure = finite_elements_figure(elements)
    else:
        figure = section_figure(slip.section, slips, flow=slip.oriented.flow)
    save(figure, path)
