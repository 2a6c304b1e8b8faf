"""One instrument's record: its settlement, Asaoka's plot, and Matsuo and Kawamura's chart."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from ..design.monitoring import Status, failure_settlement
from ..design.monitoring.chart import LEAST_SETTLEMENT, WARNING_SHARE, Path
from ..i18n import tr
from . import colours
from .axes import label_axes, new_figure

ASAOKA_STEPS = 12
"""The number of equal time steps shown in Asaoka's plot. Morido's choice."""
READ, FITTED, UNUSED, AMBER = colours.WATER, colours.SLIPS[0], "#9a9a9a", colours.SLIPS[3]


def monitoring_figure(status: Status, warning_share: float = WARNING_SHARE) -> Figure:
    """The record against time, over whichever of the two charts it is enough for."""
    has_fit = status.forecast is not None and status.forecast.rate is not None
    charts = int(has_fit) + bool(status.path.days.size)
    figure = new_figure(9.0, 9.0 * (0.72 if charts else 0.36), laid_out=True)
    grid = figure.add_gridspec(2 if charts else 1, 2)
    draw_settlement(figure.add_subplot(grid[0, :]), status)
    if has_fit:
        draw_asaoka(figure.add_subplot(grid[1, 0]), status)
    if status.path.days.size:
        draw_chart(figure.add_subplot(grid[1, charts - 1]), status.path, warning_share)
    return figure


def draw_settlement(axes: Axes, status: Status) -> None:
    """Settlement downward, with the forecast, and the fill's height behind it."""
    record, fit = status.record, status.forecast
    days, settlement = record.series(record.settlement)
    dates = np.array([record.date(day) for day in days])
    is_used = days >= (fit.start if fit else -np.inf)
    axes.plot(dates[~is_used], settlement[~is_used], "o", color=UNUSED, markersize=3)
    label = tr("readings fitted") if fit else tr("readings")
    axes.plot(dates[is_used], settlement[is_used], "o", color=READ, markersize=3, label=label)
    if fit is not None:
        ahead = np.linspace(fit.start, days[-1] + 0.6 * (days[-1] - fit.start), 120)
        curve = [record.date(day) for day in ahead], fit.at(ahead)
        axes.plot(*curve, color=FITTED, linewidth=1, label=tr("forecast"))
        final = tr("final, {final:.2f} m", final=fit.final)
        axes.axhline(fit.final, color=FITTED, linestyle="--", linewidth=1, label=final)
        deepest = min(fit.high, 1.4 * fit.final)
        axes.axhspan(fit.low, deepest, color=FITTED, alpha=0.08, lw=0, label=tr("95% limits"))
    axes.invert_yaxis()
    filled, heights = record.series(record.fill_height)
    if filled.size:
        behind, colour = axes.twinx(), colours.soil_colour("fill")
        when = [record.date(day) for day in filled]
        behind.fill_between(when, heights, color=colour, alpha=0.35, linewidth=0)
        behind.set_ylim(0, 1.15 * max(heights.max(), 0.1))
        behind.set_ylabel(tr("Fill, shaded (m)"), fontsize=9)
        behind.tick_params(labelsize=8)
        axes.set_zorder(1)
        axes.patch.set_visible(False)
    if days.size or filled.size:
        locator, is_short = AutoDateLocator(), record.days[-1] < 365
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=is_short))
    label_axes(axes, "", tr("Settlement (m)"))


def draw_asaoka(axes: Axes, status: Status) -> None:
    """Each settlement against the one a step before. The line meets the diagonal at the end."""
    fit, (days, settlement) = status.forecast, status.record.series(status.record.settlement)
    if fit is None or fit.rate is None:
        return
    times, step = np.linspace(fit.start, days[-1], ASAOKA_STEPS + 1, retstep=True)
    is_seen = np.abs(times[:, None] - days).min(axis=1) <= step
    even = np.where(is_seen, np.interp(times, days, settlement), np.nan)
    ends = np.array([even[0], fit.final + 0.1 * (fit.final - even[0])])
    slope = np.exp(-fit.rate * step)
    axes.plot(ends, ends, color=UNUSED, linewidth=1)
    line = fit.final + slope * (ends - fit.final)
    axes.plot(ends, line, color=FITTED, linewidth=1, label=f"β₁ = {slope:.3f}")
    label = tr("steps of {step:.3g} days", step=step)
    axes.plot(even[:-1], even[1:], "o", color=READ, markersize=4, label=label)
    axes.plot(fit.final, fit.final, "s", color=FITTED, markersize=5, label=tr("final"))
    axes.set_title(tr("Asaoka's plot"), fontsize=10)
    label_axes(axes, tr("Settlement a step before (m)"), tr("Settlement (m)"))


def draw_chart(axes: Axes, path: Path, warning_share: float = WARNING_SHARE) -> None:
    """The path of d against δ/d, with the warning line and the failure line."""
    is_shown = path.settlement >= LEAST_SETTLEMENT
    widest = float(np.clip(1.1 * path.ratio[is_shown].max(initial=0), 1.2, 3))
    x, top = np.linspace(0, widest, 150), max(3.0, 1.3 * path.settlement.max())
    line = failure_settlement(x)
    axes.fill_between(x, line, max(top, 6), color=FITTED, alpha=0.08, linewidth=0)
    axes.plot(x, line, color=FITTED, linewidth=1.5, label=tr("failure"))
    axes.plot(x, warning_share * line, "--", color=AMBER, linewidth=1.2, label=tr("warning"))
    ratio, settlement = np.minimum(path.ratio, widest)[is_shown], path.settlement[is_shown]
    axes.plot(ratio, settlement, "o-", color=READ, markersize=2.5, linewidth=1, label=tr("path"))
    axes.plot(ratio[-1:], settlement[-1:], "D", color=colours.INK, markersize=5, label=tr("latest"))
    axes.set_xlim(0, widest)
    axes.set_ylim(0, top)
    axes.set_title(tr("Matsuo and Kawamura's chart"), fontsize=10)
    label_axes(axes, tr("Lateral movement over settlement, δ/d"), tr("Settlement d (m)"))
