"""Parameters that are prices. Their defaults are only examples."""

from __future__ import annotations

from collections.abc import Iterable

from ...core.i18n import tr
from ..framework import Number, OrField, Run


def price(name: str, label: str, meaning: str, default: float) -> Number:
    """A parameter for a price, whose help says that its default is only an example."""
    example = tr("In your own currency; the default is only an example.")
    return Number(name, label, tr("{0} {1}", meaning, example), default, least=0, most=1e15)


TEST_COST = price(
    "TEST_COST", tr("Cost of a test"), tr("The price of one more strength test."), 150.0
)


def warn_of_examples(run: Run, prices: Iterable[Number | OrField]) -> None:
    """Warn of each of these prices that was left at its default."""
    if names := [each.name for each in prices if _is_example(run, each)]:
        run.warn(
            tr("These prices are only examples, so set your own: {names}", names=", ".join(names))
        )


def _is_example(run: Run, parameter: Number | OrField) -> bool:
    if isinstance(parameter, OrField):
        return run[parameter] == (parameter.value.default, None)
    return run[parameter] == parameter.default
