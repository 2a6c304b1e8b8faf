"""Plots of a soil's tests."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy import stats

from ..i18n import tr
from ..soils.columns import PROPERTIES
from ..soils.estimate import Estimate
from ..soils.fluctuation import Scale
from ..soils.relations import Group, Relation
from ..soils.shear import Envelopes
from ..soils.specimens import first_known
from ..soils.strength_line import StrengthLine
from ..soils.summary import Summary
from .axes import new_figure
from .colours import INK, SLIPS, WATER

RED, AMBER, GREEN, GREY = SLIPS[0], SLIPS[3], SLIPS[4], "#9a9a9a"
COLUMNS, PANEL = 3, 3.3
"""The panels in a row, and the width of each (inches)."""
MOST_POINTS, LEAST_IN_HISTOGRAM = 4000, 8
"""A panel is thinned to this many points, and a histogram needs this many values. Morido's
choice.
"""
_DISTANCES = {"vertical": tr("Vertical distance (m)"), "horizontal": tr("Horizontal distance (m)")}


def estimate_figure(name: str, estimate: Estimate) -> Figure:
    """The values against depth with what SOILS takes, their distribution and their correlation."""
    summary = estimate.evidence
    scales = [(x, getattr(summary, way)) for way, x in _DISTANCES.items() if summary]
    scales = [(label, scale) for label, scale in scales if scale.source == "measured"]
    has_histogram = summary is not None and summary.count >= LEAST_IN_HISTOGRAM
    figure, panels = _panels(1 + has_histogram + len(scales), columns=4 if scales[1:] else 3)
    _draw_profile(panels.pop(0), name, estimate)
    if summary is not None and has_histogram:
        _draw_histogram(panels.pop(0), summary, estimate.profile is not None)
    for axes, (label, scale) in zip(panels, scales):
        _draw_scale(axes, label, scale)
    return figure


def relations_figure(relations: Sequence[Relation]) -> Figure:
    """A panel for each regression: the line with its 95% limits, and the parabola dashed."""
    figure, panels = _panels(len(relations))
    for axes, relation in zip(panels, relations):
        line = relation.line
        x = np.linspace(line.x.min(), line.x.max(), 40)
        _dots(axes, line.x, line.y, WATER)
        axes.fill_between(x, *line.limits(x), color=INK, alpha=0.15, linewidth=0)
        axes.plot(x, line.at(x), color=INK, linewidth=1.2)
        if relation.parabola is not None:
            axes.plot(x, relation.parabola.at(x), "--", color=AMBER, linewidth=1.2)
        _label(axes, PROPERTIES[relation.x], PROPERTIES[relation.y], f"r = {line.r:.2f}")
    return figure


def groups_figure(groups: Sequence[Group], names: Sequence[str]) -> Figure:
    """Each property against the degree of saturation (Matsuo & Kuroda 1972, figure 6)."""
    figure, panels = _panels(len(names))
    for axes, name in zip(panels, names):
        for group in (group for group in groups if group.values(name).size):
            _dots(axes, group.tests["saturation"], group.tests[name], WATER)
            axes.hlines(group.values(name).mean(), group.low, group.high, color=INK)
        _label(axes, PROPERTIES["saturation"], PROPERTIES[name])
    return figure


def envelopes_figure(envelopes: Envelopes) -> Figure:
    """The shear tests, and c and φ over every combination (Matsuo & Kuroda 1972, figure 2)."""
    figure, (tests, *panels) = _panels(3)
    stress = np.array([0, 1.05 * envelopes.normal_stress.max()])
    _dots(tests, envelopes.normal_stress, envelopes.shear_stress, WATER)
    mean = envelopes.cohesion.mean() + stress * envelopes.tan_friction.mean()
    tests.plot(stress, mean, color=INK)
    tests.set(xlim=stress, ylim=(0, None))
    _label(tests, PROPERTIES["normal_stress"], PROPERTIES["shear_stress"])
    for axes, name in zip(panels, ("cohesion", "friction_angle")):
        axes.hist(getattr(envelopes, name).round(6), 15, color=WATER, alpha=0.45)
        _label(axes, PROPERTIES[name], tr("Combinations"))
    return figure


def strength_line_figure(line: StrengthLine) -> Figure:
    """Each sample's envelope, the in-situ line and the average envelope (Akai 1961, figure 6)."""
    figure, (axes,) = _panels(1, width=8.0, height=4.8)
    samples, fit = line.samples, line.fit
    stress = np.linspace(0, 1.2 * fit.x.max(), 50)
    reaches = first_known(np.maximum(samples["preconsolidation"], fit.x), fit.x + stress[8])
    reaches = np.minimum(reaches, stress[-1])
    starts = np.column_stack([np.zeros(len(samples)), samples["cohesion"]])
    ends = np.column_stack([reaches, samples["cohesion"] + reaches * samples["tan_friction"]])
    pieces = np.stack([starts, ends, np.full_like(ends, np.nan)], axis=1).reshape(-1, 2)
    axes.plot(*pieces.T, color=GREY, linewidth=0.7, label=tr("Each sample's envelope"))
    label = tr("95% limits of the line")
    axes.fill_between(stress, *fit.limits(stress), color=WATER, alpha=0.18, lw=0, label=label)
    label = tr("In situ: c″ = {0:.1f} kPa, φ″ = {1:.1f}°", line.cohesion, line.friction_angle)
    axes.plot(stress, line.cohesion + stress * line.tan_friction, color=WATER, lw=2, label=label)
    cohesion, friction = line.average
    label = tr("Average envelope, misleading: c′ = {0:.1f} kPa, φ′ = {1:.1f}°", cohesion, friction)
    average = cohesion + stress * math.tan(math.radians(friction))
    axes.plot(stress, average, "--", color=RED, linewidth=2, label=label)
    for chosen, face, label in (
        (~line.estimated, INK, tr("Strength at its own overburden (given)")),
        (line.estimated, "white", tr("Strength at its own overburden (assumed)")),
    ):
        if chosen.any():
            axes.plot(fit.x[chosen], fit.y[chosen], "o", color=INK, mfc=face, ms=5, label=label)
    axes.set(xlim=(0, stress[-1]), ylim=(0, 1.15 * max(axes.get_ylim())))
    _label(axes, tr("Effective normal stress (kPa)"), tr("Shear strength (kPa)"))
    axes.legend(fontsize=9, frameon=False, loc="upper left")  # Not translated: matplotlib's word.
    return figure


def _panels(
    count: int, columns: int = COLUMNS, width: float = PANEL, height: float = 3.0
) -> tuple[Figure, list[Axes]]:
    """Fixed margins, since working them out would draw every figure twice."""
    columns = min(count, columns)
    rows = math.ceil(count / columns)
    figure = new_figure(width * columns, height * rows)
    wide, tall = figure.get_size_inches()
    corners = ((at % columns * width, tall - (at // columns + 1) * height) for at in range(count))
    size = (width - 0.8) / wide, (height - 0.8) / tall
    return figure, [
        figure.add_axes(((x + 0.68) / wide, (y + 0.5) / tall, *size)) for x, y in corners
    ]


def _label(axes: Axes, x: object, y: object, title: str = "") -> None:
    axes.set_xlabel(str(x), fontsize=9)
    axes.set_ylabel(str(y), fontsize=9)
    axes.text(0, 1.03, title, fontsize=9, transform=axes.transAxes)
    axes.tick_params(labelsize=8)
    axes.locator_params(nbins=5)
    for side in ("top", "right"):
        axes.spines[side].set_visible(False)


def _dots(axes: Axes, x: Any, y: Any, colour: str, marker: str = "o", label: str = "") -> None:
    if len(x):
        step, size = math.ceil(len(x) / MOST_POINTS), 3.5 if len(x) < 300 else 1.2
        style: dict[str, Any] = {"color": colour, "markersize": size, "alpha": 0.75, "label": label}
        axes.plot(x[::step], y[::step], marker, **style)


def _draw_profile(axes: Axes, name: str, estimate: Estimate) -> None:
    profile, deepest = estimate.profile, 1.0
    is_placed = estimate.evidence is not None and estimate.evidence.tests.count("depth") > 0
    for summary, colour, label in (
        (estimate.indirect, AMBER, tr("correlated")),
        (estimate.direct, WATER, tr("measured")),
    ):
        if summary is not None:
            tests, odd = summary.tests, summary.is_outlier
            depths = np.nan_to_num(tests["natural_depth" if profile else "depth"])
            depths = depths if is_placed or profile else tests["row"]
            _dots(axes, tests[name][~odd], depths[~odd], colour, label=label)
            _dots(axes, tests[name][odd], depths[odd], RED, "x", tr("outlier"))
            deepest = max(deepest, 1.05 * depths.max())
    depths, mean = np.array([0, deepest]), np.full(2, estimate.mean)
    label = tr("Depth below ground (m)") if is_placed else tr("Row of TESTS")
    if profile:
        depths, mean, label = profile.depths, profile.means, tr("Depth below natural ground (m)")
        for sign in (-1, 1):
            limit = mean * np.exp(sign * 1.645 * profile.spreads - profile.spreads**2 / 2)
            axes.plot(limit, depths, ":", color=INK, linewidth=0.9, label=tr("90% limits"))
    spread = np.maximum(mean * (1 - estimate.cov), 0), mean * (1 + estimate.cov)
    axes.fill_betweenx(depths, *spread, color=INK, alpha=0.1, linewidth=0)
    axes.plot(mean, depths, color=INK, linewidth=1.3, label=tr("SOILS ± sd"))
    axes.set_ylim(max(deepest, depths[-1]), 0)
    _label(axes, PROPERTIES[name], label)
    _legend(axes)


def _draw_histogram(axes: Axes, summary: Summary, has_profile: bool) -> None:
    values, label = summary.values, str(PROPERTIES[summary.name])
    if has_profile:
        values, label = summary.ratios, tr("Ratio to the profile")
    classes = int(np.clip(values.size**0.5 + 2, 5, 20))
    _, edges, _ = axes.hist(values.round(6), classes, color=WATER, alpha=0.35)
    x, area = np.linspace(edges[0], edges[-1], 80), values.size * (edges[1] - edges[0])
    if values.std() > 1e-6:
        density = stats.norm.pdf(x, values.mean(), values.std(ddof=1))
        axes.plot(x, area * density, color=INK, label=tr("normal"))
        if values.min() > 0:
            logs = np.log(values)
            density = stats.lognorm.pdf(x, logs.std(ddof=1), scale=np.exp(logs.mean()))
            axes.plot(x, area * density, "--", color=GREEN, label=tr("lognormal"))
        _legend(axes)
    _label(axes, label, tr("Count"))
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))


def _draw_scale(axes: Axes, label: str, scale: Scale) -> None:
    reach = min(max(4 * scale.theta, 3 * scale.lags[0]), 1.05 * scale.lags[-1])
    lags = np.linspace(0, reach, 80)
    sizes = 4 + 36 * scale.pairs / scale.pairs.max()
    axes.scatter(scale.lags, scale.correlations, sizes, color=WATER, alpha=0.75, linewidths=0)
    axes.plot(lags, scale.share * np.exp(-2 * lags / scale.theta), color=INK)
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.set(xlim=(0, reach), ylim=(-0.5, 1.05))
    title = f"θ {scale.bound or '='} {scale.theta:.3g} m"
    _label(axes, label, tr("Correlation"), title)


def _legend(axes: Axes) -> None:
    entries = {label: handle for handle, label in zip(*axes.get_legend_handles_labels())}
    # Not translated: matplotlib's words.
    place: dict[str, Any] = {"loc": "lower right", "bbox_to_anchor": (1.05, 1), "ncol": 4}
    tight = {"handlelength": 1.2, "handletextpad": 0.3, "columnspacing": 0.7, "borderaxespad": 0}
    axes.legend(list(entries.values()), list(entries), fontsize=7, frameon=False, **place, **tight)
