"""The parameters that are made from `core.options`, and the settings of an analysis among them.

`cutsections` stores those settings in each section, and later algorithms may override them.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...core.choices import STANDING
from ...core.descriptions import Description, descriptions
from ...core.i18n import tr
from ...core.mechanisms.mechanism import Settings
from ...core.options import Options
from ..framework import Choice, Flag, Number, NumberOrWord, Parameter, Run, Text

LARGEST_INTEGER = 2**31 - 1
"""The most that Qt's box for a whole number holds."""


def parameters_of(record: type) -> dict[str, Parameter]:
    """A parameter for each described field of a dataclass, by the name of the field."""
    return {
        field: _parameter(about.parameter or field.upper(), about, getattr(record, field, None))
        for field, about in descriptions(record).items()
    }


def _parameter(name: str, about: Description, default: Any) -> Parameter:
    words = name, about.heading, about.help
    if about.choices:
        return Choice(*words, default, about.advanced, about.choices)
    if kind := {bool: Flag, str: Text}.get(type(default)):
        return kind(*words, default, about.advanced)
    # A box silently changes a number beyond its limits, so `check_site` enforces the range.
    least = 0 if max(about.range.least, about.range.above) >= 0 else Number.least
    most = LARGEST_INTEGER if about.whole else Number.most
    # A load of 0 stays unset, so that an empty cell of its field is reported, not taken as 0.
    return Number(*words, default or None, about.advanced, least, most, about.whole)


OPTIONS = parameters_of(Options)
METHOD = OPTIONS["method"] = replace(OPTIONS["method"], default="bishop")
SEARCH, MIN_DEPTH, SEED = OPTIONS["search"], OPTIONS["min_depth"], OPTIONS["seed"]
SURVIVED = NumberOrWord(
    "SURVIVED",
    tr("River level survived (m), or standing"),
    tr(
        "A river level that the existing bank has withstood for long, or the word standing if it "
        "is only known to stand. Ground too weak for that is ruled out of P_F."
    ),
    word=STANDING,
)


def override(setting: Parameter) -> Parameter:
    """The same parameter with no default, for an algorithm that reads stored sections."""
    unset = tr("If it is not set, each section's own setting is used.")
    return replace(setting, default=None, help=f"{setting.help} {unset}")


OVERRIDES = tuple(map(override, (METHOD, SEARCH, MIN_DEPTH, SEED)))


def read_settings(run: Run) -> Settings:
    """The settings that the user gave as `OVERRIDES`."""

    return Settings(run[METHOD], run[SEARCH], run[MIN_DEPTH], seed=run[SEED])
