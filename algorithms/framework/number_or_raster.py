"""A number that may be given as a raster.

QGIS has no widget for both, and stored models hold the parameter as a number. So it stays one, and
the dialog offers the raster in a parameter of its own, which a script need not know of.
"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer, QgsProcessingContext, QgsProperty

from ...core.errors import InputError
from ...core.i18n import tr
from .numbers import Number
from .parameters import Parameter, Values, is_blank
from .sources import Raster


@dataclass(frozen=True)
class NumberOrRaster(Number):
    """Reads as `None` if it is given a raster, which its `RasterFor` then reads."""

    def _parse(self, given: Any) -> Any:
        return None if _names_layer(given) else super()._parse(given)


@dataclass(frozen=True)
class RasterFor(Raster):
    """The raster that is given here, or to the `NumberOrRaster` named `number`."""

    number: str = ""

    def normalised(self, values: Values, context: QgsProcessingContext) -> Values:
        own, given = super().normalised(values, context), values.get(self.number)
        if isinstance(given, QgsProperty):
            given = None if given.field() else given.value(context.expressionContext(), None)[0]
        if not _names_layer(given):
            return own
        if own[self.name] is not None:
            raise InputError(tr("{0}: {1} is given too; give only one", self.name, self.number))
        own = super().normalised({self.name: given}, context)
        try:
            self.read(own, context)
        except InputError:
            rule = tr("must be a number such as 2.5, or a raster that QGIS can open")
            raise Parameter(self.number, "", "").refusal(rule, given) from None
        return own


def _names_layer(given: Any) -> bool:
    if not isinstance(given, str):
        return isinstance(given, (QgsMapLayer, Path))
    try:
        float(given)
    except ValueError:
        return not is_blank(given) and not given.startswith("field:")
    return False
