"""Statistics as the cells of a report's tables. `None` leaves a cell without a value."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..i18n import tr
from ..soils.distribution import ChiSquared
from ..soils.fluctuation import Scale
from ..soils.regression import SIGNIFICANCE, Regression
from .html import number, table

SOURCES = {"measured": tr("measured"), "correlated": tr("correlated"), "assumed": tr("assumed")}


def with_limits(line: Regression, power: int) -> str:
    """The coefficient of that power of x, ± its 95% limit."""
    return f"{number(line.coefficients[power])} ± {number(line.t * line.errors[power], 2)}"


def parabola(curve: Regression) -> str:
    """The equation of a quadratic regression."""
    constant, slope, bend = (number(round(each, 10)) for each in curve.coefficients)
    return f"{bend}·x² + {slope}·x + {constant}".replace("+ −", "− ")


def percent(value: float | None) -> str | None:
    """A ratio in %, with one decimal below 10%."""
    return None if value is None else f"{value:.{int(value < 0.1)}%}"


def scatter(values: Any) -> str | None:
    """The coefficient of variation of the values, in %."""
    has_scatter = values.size > 1 and values.mean() > 0
    return percent(values.std(ddof=1) / values.mean()) if has_scatter else None


def p_value(test: ChiSquared | Regression | None) -> str | None:
    """The p of a test, to three decimals."""
    return None if test is None else "< 0.001" if test.p < 0.001 else f"{test.p:.3f}"


def significance(p: float | None) -> str | None:
    """The level, 1% or 5%, at which a term that was kept is significant."""
    return None if p is None else "1%" if p < 0.01 else f"{SIGNIFICANCE:.0%}"


def theta(scale: Scale) -> str | None:
    """A measured scale of fluctuation (m), with its sign if it is only a limit."""
    return f"{scale.bound} {number(scale.theta, 2)}".strip() if scale.source == "measured" else None


def table_of(rows: Sequence[Mapping[str, object]], caption: str = "", most: int = 0) -> str:
    """A table of rows that each map the headings to their cells, cut short after `most` rows."""
    if most and rows[most:]:
        caption = tr("{0} (the first {1} of {2})", caption, most, len(rows))
    cells = (list(row.values()) for row in rows[: most or None])
    return table(list(rows[0]), cells, caption) if rows else ""
