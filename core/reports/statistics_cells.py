"""Statistics as the cells of a report's tables. `None` leaves a cell without a value."""

from __future__ import annotations

from typing import Any

from ..soils.distribution import ChiSquared
from ..soils.fluctuation import Scale
from ..soils.regression import SIGNIFICANCE, Regression
from .html import number


def with_limits(line: Regression, power: int) -> str:
    return f"{number(line.coefficients[power])} ± {number(line.t * line.errors[power], 2)}"


def parabola(curve: Regression) -> str:
    constant, slope, bend = (number(round(each, 10)) for each in curve.coefficients)
    return f"{bend}·x² + {slope}·x + {constant}".replace("+ −", "− ")


def percent(value: float | None) -> str | None:
    return None if value is None else f"{value:.{int(value < 0.1)}%}"


def scatter(values: Any) -> str | None:
    return percent(
        values.std(ddof=1) / values.mean() if values.size > 1 and values.mean() > 0 else None
    )


def p_value(test: ChiSquared | Regression | None) -> str | None:
    return None if test is None else "< 0.001" if test.p < 0.001 else f"{test.p:.3f}"


def significance(p: float | None) -> str | None:
    return None if p is None else "1%" if p < 0.01 else f"{SIGNIFICANCE:.0%}"


def theta(scale: Scale) -> str | None:
    sign = {"at least": "> ", "at most": "< ", "": ""}[scale.bound]
    return sign + number(scale.theta, 2) if scale.source == "measured" else None
