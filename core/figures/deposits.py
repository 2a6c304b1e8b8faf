"""The split of a logged soil into two deposits, hole by hole."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from ..i18n import tr
from ..site.ground.deposits.boundaries import Boundary
from ..site.ground.deposits.evidence import STRENGTHS, WORDS, Evidence
from ..site.ground.deposits.split import Split
from ..site.ground.readings import BLOWS, CONE, TEST
from .axes import new_figure
from .colours import INK, SLIPS, WATER
from .fonts import literal

MOST_HOLES, COLUMNS = 18, 6
"""The most holes that are drawn, and the number in a row. Morido's choice."""
SOFTER, STIFFER = "#f7e3b5", "#cfd6dc"
_MARKS = {
    TEST: (tr("test"), {"marker": "o", "color": WATER}),
    CONE: (tr("cone"), {"marker": ".", "color": SLIPS[0]}),
    BLOWS: ("SPT", {"marker": "v", "color": SLIPS[4]}),
    WORDS: (tr("description"), {"marker": "s", "color": INK, "markerfacecolor": "none"}),
}


def split_figure(split: Split) -> Figure:
    """The strengths and the boundary in the holes that have the most readings."""
    ranked = sorted(range(len(split.holes)), key=lambda at: -len(split.holes[at].strengths))
    shown = sorted(ranked[:MOST_HOLES])
    columns, rows = min(max(len(shown), 3), COLUMNS), math.ceil(len(shown) / COLUMNS)
    figure, height = new_figure(9.9, 2.6 * rows + 0.9), 2.6 * rows + 0.9
    margins = {"top": 1 - 0.65 / height, "bottom": 0.55 / height, "left": 0.06, "right": 0.99}
    grid = figure.add_gridspec(rows, columns, wspace=0.12, hspace=0.25, **margins)
    deepest = max(split.holes[at].layers[-1, 1] for at in shown)
    entries: dict[str, Any] = {}
    for place, at in enumerate(shown):
        axes = figure.add_subplot(grid[divmod(place, columns)])
        _draw_hole(axes, split.holes[at], split.boundaries[at])
        axes.set_ylim(1.02 * deepest, 0)
        axes.tick_params(labelsize=8, labelleft=place % columns == 0)
        axes.set_ylabel(tr("Depth (m)") * (place % columns == 0), fontsize=9)
        entries.update(zip(*reversed(axes.get_legend_handles_labels())))
    figure.text(0.5, 0.1 / height, tr("Undrained strength (kPa)"), ha="center", fontsize=9)
    # Not translated: matplotlib's words.
    figure.legend(entries.values(), entries, loc="upper center", ncol=8, fontsize=8, frameon=False)
    return figure


def _draw_hole(axes: Axes, hole: Evidence, boundary: Boundary) -> None:
    for top, bottom in hole.layers:
        cut = np.clip(boundary.depth, top, bottom)
        axes.axhspan(top, cut, color=SOFTER, linewidth=0, label=tr("softer"))
        axes.axhspan(cut, bottom, color=STIFFER, linewidth=0, label=tr("stiffer"))
    for source, (label, look) in _MARKS.items():
        if len(own := hole.readings[hole.readings[:, 2] == source]):
            axes.plot(own[:, 1], own[:, 0], linestyle="", markersize=4.5, label=label, **look)
    left, label = STRENGTHS[0] / 1.4, tr("boundary ± standard error")
    axes.errorbar(left, boundary.depth, boundary.error, marker="_", color=INK, label=label)
    axes.set(xscale="log", xlim=(left / 1.3, 1.3 * STRENGTHS[1]), xticks=[5, 20, 100, 400])
    axes.xaxis.set_major_formatter(ScalarFormatter())
    axes.minorticks_off()
    axes.set_title(literal(hole.hole.name[:24]), fontsize=9, pad=3)
