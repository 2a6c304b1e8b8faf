"""The range in which a number must lie, whether it comes from a section file or a table."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import MISSING, dataclass
from numbers import Real
from typing import Any, NoReturn

from .errors import InputError
from .i18n import tr

LARGEST = 1e12
"""No number in an input may be larger, so that its powers cannot overflow. Morido's choice."""


def refuse(place: str, rule: str, found: Any = MISSING) -> NoReturn:
    """Raise an `InputError` that names the `place` in the input, its `rule` and what was found."""
    problem = f"{place or tr('the section')}: {rule}"
    if found is not MISSING:
        shown = repr(found)
        problem = tr("{0}, not {1}", problem, shown if len(shown) <= 40 else shown[:37] + "...")
    raise InputError(problem)


def check_choice(place: str, value: Any, choices: Collection[str]) -> str:
    """Return `value` if it is one of the `choices`, and refuse it otherwise."""
    if not isinstance(value, str) or value not in choices:
        refuse(place, tr("must be one of {0}", ", ".join(choices)), value)
    return value


@dataclass(frozen=True)
class Number:
    """Reads a finite number. It may equal `least` or `most`, but not `above` or `below`."""

    least: float = -LARGEST
    most: float = LARGEST
    above: float = -math.inf
    below: float = math.inf

    def __call__(self, raw: Any, place: str) -> float:
        is_number = isinstance(raw, (int, float, Real)) and not isinstance(raw, bool)
        if not (is_number and -math.inf < raw < math.inf):
            refuse(place, tr("must be a number"), raw)
        if raw <= self.above:
            refuse(place, tr("must be above {0:g}", self.above), raw)
        if raw >= self.below:
            refuse(place, tr("must be below {0:g}", self.below), raw)
        if raw < self.least:
            refuse(place, tr("must be at least {0:g}", self.least), raw)
        if raw > self.most:
            refuse(place, tr("must be at most {0:g}", self.most), raw)
        return float(raw)


number = Number()
positive = Number(above=0)
"""Accepts any number above 0."""
not_negative = Number(least=0)
"""Accepts 0 and any number above it."""
