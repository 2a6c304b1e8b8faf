"""Parameters that are prices. Their defaults are only examples."""

from __future__ import annotations

from collections.abc import Iterable

from ...core.i18n import tr
from ..framework import Number, OrField, Run


def price(name: str, label: str, meaning: str, default: float) -> Number:
    example = "In your own currency; the default is only an example."
    return Number(name, label, f"{meaning} {example}", default, least=0, most=1e15)


TEST_COST = price("TEST_COST", "Cost of a test", "Of one more test of strength.", 150.0)


def warn_of_examples(run: Run, prices: Iterable[Number | OrField]) -> None:
    if names := [each.name for each in prices if _is_example(run, each)]:
        run.warn(tr("These prices are only examples; set yours: {names}", names=", ".join(names)))


def _is_example(run: Run, parameter: Number | OrField) -> bool:
    if isinstance(parameter, OrField):
        return run[parameter] == (parameter.value.default, None)
    return run[parameter] == parameter.default
