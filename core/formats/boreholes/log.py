"""What every format's reader yields: logs in Morido's units, not yet checked."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...i18n import tr
from ...tables.problems import and_more, place

Position = tuple[float, float]

BOUND_KEPT = tr('a strength is only a bound: "<" is kept as half its limit, and ">" as its limit')


class Interval(NamedTuple):
    """Depths in m. `line` is where its file states it."""

    top: float | None
    bottom: float | None
    description: str
    line: int = 0


class Result(NamedTuple):
    """One test of a `kind`, with `values` by their column of TESTS.

    `bound` tells which of them stand for a limit, as in "cu < 10".
    """

    kind: str
    depth: float | None
    values: Mapping[str, float | None]
    line: int = 0
    remark: str = ""
    bound: str = ""


@dataclass
class Log:
    """One hole, as one file tells it. A reader fills it in as it meets the hole's rows.

    `crs` is empty if the file does not state it. `waters` are depths in m. Logs that share a
    `link` may be parts of one hole, as a laboratory's file and the driller's are.
    """

    name: str
    file: str
    line: int = 0
    position: Position | None = None
    crs: str = ""
    level: float | None = None
    vertical_datum: str = ""
    zero_may_be_blank: bool = True
    tilt: float = 0.0
    waters: list[float] = field(default_factory=list)
    intervals: list[Interval] = field(default_factory=list)
    results: list[Result] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    links: tuple[Hashable, ...] = ()

    @property
    def place(self) -> str:
        return f"{place(self.file, self.line)} ({self.name})"


class Remarks:
    """What was left out or assumed. The same remark on a file is made once, with its lines."""

    def __init__(self) -> None:
        self._lines: dict[tuple[str, str], list[int]] = defaultdict(list)

    def add(self, file: str, line: int, remark: str) -> None:
        self._lines[file, remark].append(line)

    def listed(self) -> list[str]:
        listed = []
        for (file, remark), lines in self._lines.items():
            first, *more = dict.fromkeys(lines)
            listed.append(f"{and_more(place(file, first), len(more))}: {remark}")
        return listed


def point(x: float | None, y: float | None) -> Position | None:
    """A position, or `None` for (0, 0), which programs write for a hole that was not surveyed."""
    return None if x is None or y is None or x == y == 0 else (x, y)


def times(value: float | None, factor: float) -> float | None:
    """A value multiplied by a factor, or `None` if there is no value."""
    return None if value is None else value * factor


def first(*values: float | None) -> float | None:
    """The first of the values that is not `None`."""
    return next((value for value in values if value is not None), None)
