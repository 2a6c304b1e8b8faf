"""The lines of an alignment, on which a section is placed by its chainage."""

from __future__ import annotations

import numpy as np

from ...core.errors import InputError
from ...core.formats.names import plain_name
from ...core.i18n import tr
from ...core.section import Array
from ...core.site import Alignment, uniquely_named
from ...core.site.stations import axis_at, moved_line
from ...core.tables import Problems, Row, read_table
from ..framework import Run, VectorInput
from .alignments import OWN_COLUMNS, read_lines
from .frame import Frame, Point


class Routes:
    """Making one gives the run's outputs the CRS of the `layer`."""

    def __init__(self, run: Run, layer: VectorInput) -> None:
        lines, problems = read_lines(layer), Problems()
        rows = {row.number: row for row in read_table(layer.table(), OWN_COLUMNS, problems)}
        if not any(lines):
            problems.add(layer.name, tr("it has no lines"), tr("check the layer, or its selection"))
        if not layer.crs.isValid():
            problems.add(layer.name, tr("it has no CRS"), tr("set the layer's CRS"))
        problems.raise_any()
        x, y = np.vstack([part[:, :2] for parts in lines for part in parts]).T
        frame, run.crs = Frame.around(x, y, layer.crs, run.context), layer.crs
        self._to_layer, alignments = frame.to_layer(layer.crs), []
        for number, parts in enumerate(lines, 1):
            row = rows.get(number, Row(layer.name, number, {}))
            line = moved_line(parts, frame.from_layer(layer.crs), 1.0)
            alignments.append(Alignment(line, row.get("name", ""), row.get("start_chainage", 0.0)))
        self._lines = uniquely_named(alignments)

    def trace(
        self, name: str, chainage: float | None, offsets: Array
    ) -> tuple[str, tuple[Point, Point]]:
        """The name of the line, and the map positions of two offsets at a chainage along it.

        It is the only line, or else the one with the longest name with which `name` begins.
        """
        if chainage is None:
            raise InputError(tr("its name holds no chainage, such as 1+250"))
        plain = {plain_name(each.name, 50).casefold(): each for each in self._lines}
        named = [
            key for key in plain if f"{plain_name(name, 200).casefold()}_".startswith(f"{key}_")
        ]
        if not named and len(self._lines) > 1:
            raise InputError(tr("its name does not begin with that of a line of ALIGNMENT"))
        line = plain[max(named, key=len)] if named else self._lines[0]
        line = next((each for each in self._lines if each.name == name), line)
        if (axis := axis_at(line, chainage)) is None:
            raise InputError(
                tr("chainage {0:g} m lies beyond the ends of {1}", chainage, line.name)
            )
        left, right = zip(*(each.tolist() for each in self._to_layer(*axis.at(offsets))))
        return line.name, (left, right)
