"""A legend whose labels may be users' words."""

from __future__ import annotations

from itertools import accumulate
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ..i18n import tr
from .fonts import lettering, shortened, wrapped

Key = list[tuple[str, Artist]]


def draw_legend(
    axes: Axes, key: Key, size: float, most: int | None = None, longest: int = 60, **place: Any
) -> None:
    """Each label once, in no more than `most` lines of `longest` letters."""
    entries: dict[str, Artist] = {}
    for label, artist in key:
        entries.setdefault(label, artist)
    lines = [wrapped(shortened(label, 2.5 * longest), longest) or [""] for label in entries]
    handles = list(entries.values())
    if most is not None and sum(map(len, lines)) > most:
        kept = sum(used < most for used in accumulate(map(len, lines)))
        lines[kept:] = [[tr("and {count} more", count=len(lines) - kept)]]
        handles[kept:] = [Patch(alpha=0)]
    if not handles:
        return
    legend = axes.legend(handles, ["label"] * len(handles), fontsize=size, frameon=False, **place)
    # Set afterwards, since a legend leaves out any label that begins with an underscore.
    for text, label in zip(legend.get_texts(), map("\n".join, lines)):
        text.set(**lettering(label, size, "text"))
