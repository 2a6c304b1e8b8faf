"""Polygons of any shape, turned into the stacked layers of a section.

The ground is cut into vertical strips within which no edges cross. A stratum is followed from
strip to strip as a ribbon, and the ribbons are then peeled off from the top.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Callable

import numpy as np
from shapely.geometry import Polygon

from ...errors import InputError
from ...i18n import tr
from ...section import Array, Line
from .archive import outsized

NARROWEST, THINNEST = 0.0015, 1e-5
"""A narrower strip is bridged, and a thinner stratum is absent (m). D-Stability draws to 1 mm."""
MOST_IN_STRIP, MOST_PIECES = 1000, 500_000
"""The most edges in one strip and in all strips together, to bound the time. Morido's choice."""

Pair = list[float]
"""Values at the left and the right of a strip. Plain lists are quicker here than small arrays."""
Owners = Sequence[Any]
"""For each set of polygons, the id of the one that holds a point, or `None`."""


@dataclass(frozen=True)
class Drawing:
    """(points, 2) `polygons` by id, without the soil that lies above any of the `excavations`."""

    polygons: Mapping[str, Array]
    excavations: Sequence[Array] = ()


@dataclass(frozen=True)
class Stack:
    """Each layer's label and top, from the ground down. `filled` is the area of gaps (m²)."""

    layers: list[tuple[Any, Line]]
    base: Line
    filled: float


@dataclass(eq=False)
class _Ribbon:
    label: Hashable
    tops: dict[int, Pair] = field(default_factory=dict)  # by strip
    above: set[_Ribbon] = field(default_factory=set)


@dataclass
class _Cell:
    label: Hashable
    top: Pair
    bottom: Pair


def stack(drawings: Sequence[Drawing], label: Callable[[Owners], Hashable]) -> Stack:
    """The layers of the last drawing. They are divided wherever `label` differs.

    Where polygons overlap, the smaller holds. A gap takes the soil above it.
    """
    outlines = _outlines(drawings)
    ranks = [(-np.inf if name is None else Polygon(ring).area) for _, name, ring in outlines]
    spans: list[Pair] = []
    bases, ribbons, filled = [], [], 0.0
    previous: list[tuple[_Cell, _Ribbon]] = []
    for span, levels, crossed in _strips([ring for *_, ring in outlines]):
        cells: list[_Cell] = []
        inside: set[int] = set()
        for index, top, bottom in zip(crossed, levels, levels[1:]):
            inside ^= {index}
            if max(top[0] - bottom[0], top[1] - bottom[1]) < THINNEST:
                continue
            held = {outlines[at][0]: outlines[at][1] for at in _largest_first(inside, ranks)}
            owners = [held.get(at) for at in range(len(drawings))]
            if owners[-1] is None:
                continue
            filled += (sum(cells[-1].bottom) - sum(top)) / 2 * (span[1] - span[0]) if cells else 0.0
            if cells and cells[-1].label == label(owners):
                cells[-1].bottom = bottom
            else:
                cells.append(_Cell(label(owners), top, bottom))
        if cells:
            filled += (
                (span[0] - spans[-1][1]) * (cells[0].top[0] - cells[-1].bottom[0]) if spans else 0
            )
            previous = _continued(previous, cells, len(spans))
            ribbons += [ribbon for _, ribbon in previous if len(ribbon.tops) == 1]
            spans.append(span)
            bases.append(cells[-1].bottom)
    if not spans:
        raise InputError(tr("it has no soil layers; draw some in D-Stability"))
    x, tops, layers = np.ravel(spans), np.array(bases), []
    base = Line(x, tops.flatten()).pruned()
    for group in reversed(_peeled(ribbons)):
        for ribbon in group:
            tops[list(ribbon.tops)] = list(ribbon.tops.values())
        layers.append((group[0].label, Line(x, tops.flatten()).pruned()))
    return Stack(layers[::-1], base, float(filled))


def _largest_first(inside: set[int], ranks: list[float]) -> list[int]:
    return sorted(inside, key=lambda at: (-ranks[at], at))


def _outlines(drawings: Sequence[Drawing]) -> list[tuple[int, str | None, Array]]:
    """The drawing, id and ring of each polygon. An excavation is one with no id, up to the sky."""
    outlines: list[tuple[int, str | None, Array]] = []
    for at, drawing in enumerate(drawings):
        rings = {name: ring for name, ring in drawing.polygons.items() if len(ring) > 2}
        outlines += [(at, name, ring) for name, ring in rings.items()]
        for line in (each for each in drawing.excavations if len(each) > 1):
            sky = max(each[:, 1].max() for each in (line, *rings.values())) + 1
            outlines.append((at, None, np.vstack([line, [line[-1, 0], sky], [line[0, 0], sky]])))
    return outlines


def _strips(rings: list[Array]) -> Iterator[tuple[Pair, list[Pair], list[int]]]:
    """Each strip's two x, and the (edges, 2) levels and the rings of its edges from the top."""
    if not rings:
        return
    ring_of = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    x1, z1 = np.vstack(rings).T
    x2, z2 = np.vstack([np.roll(ring, -1, axis=0) for ring in rings]).T
    corners, low, high = np.unique(x1), np.minimum(x1, x2), np.maximum(x1, x2)
    too_intricate = outsized(tr("its polygons have too many edges or crossings"))
    pieces = int((np.searchsorted(corners, high) - np.searchsorted(corners, low)).sum())
    for start, end in zip(corners.tolist(), corners[1:].tolist()):
        edges = np.flatnonzero((low <= start) & (high >= end))
        if pieces > MOST_PIECES or edges.size > MOST_IN_STRIP:
            raise too_intricate
        if end - start < NARROWEST:
            continue
        slope = (z2 - z1)[edges] / (x2 - x1)[edges]
        left, right = (z1[edges] + slope * (x - x1[edges]) for x in (start, end))
        before, after = left[:, None] - left, right[:, None] - right
        crosses = (before > THINNEST) & (after < -THINNEST)
        shares = before[crosses] / (before - after)[crosses]
        cuts = sorted({start, *(start + shares * (end - start)).tolist(), end})
        pieces += shares.size * edges.size
        if pieces > MOST_PIECES:
            raise too_intricate
        for span in ([a, b] for a, b in zip(cuts, cuts[1:]) if b - a > THINNEST):
            levels = left[:, None] + slope[:, None] * np.subtract(span, start)
            order = np.argsort(-levels.sum(axis=1))
            yield span, levels[order].tolist(), ring_of[edges[order]].tolist()


def _continued(
    previous: list[tuple[_Cell, _Ribbon]], cells: list[_Cell], strip: int
) -> list[tuple[_Cell, _Ribbon]]:
    """A cell continues the ribbon that it touches. Ribbons keep their order, so none can cross."""
    joined: list[tuple[_Cell, _Ribbon]] = []
    first = 0
    for cell in cells:
        ribbon = _Ribbon(cell.label)
        for at, (other, candidate) in enumerate(previous[first:], first):
            if other.top[1] < cell.bottom[0]:
                break
            if other.label == cell.label and other.bottom[1] <= cell.top[0]:
                ribbon, first = candidate, at + 1
                break
        ribbon.tops[strip] = cell.top
        ribbon.above.update(upper for _, upper in joined[-1:])
        joined.append((cell, ribbon))
    return joined


def _peeled(ribbons: list[_Ribbon]) -> list[list[_Ribbon]]:
    """Layers from the top down. Uncovered ribbons of one label lie side by side, and share one."""
    if len(ribbons) > MOST_IN_STRIP:
        raise outsized(tr("its layers fall into over {0} pieces", MOST_IN_STRIP))
    layers = []
    while ribbons:
        left, uncovered, covered = set(ribbons), defaultdict(list), set()
        for ribbon in ribbons:
            if ribbon.above.isdisjoint(left):
                uncovered[ribbon.label].append(ribbon)
            else:
                covered.add(ribbon.label)
        # A label that has more to come waits for it, if any other is complete.
        layers.append(uncovered[min(uncovered, key=covered.__contains__)])
        ribbons = [ribbon for ribbon in ribbons if ribbon not in layers[-1]]
    return layers
