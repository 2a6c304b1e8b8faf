"""Parameters that are a number, or a list of them."""

from __future__ import annotations

import math
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterNumber,
)

from ...core.i18n import tr
from .parameters import Parameter, Text, Values


@dataclass(frozen=True)
class Number(Parameter):
    """A number from `least` to `most`, which reads as an `int` if it must be `whole`."""

    least: float = -1e9
    most: float = 1e9
    whole: bool = False
    decimals: ClassVar[int] = 3

    @classmethod
    def count(cls, *declared: Any, **more: Any) -> Number:
        """A whole number of 1 or more."""
        return replace(cls(*declared, **more), least=1, whole=True)

    def _define(self, name: str, label: str) -> QgsProcessingParameterDefinition:
        kinds = QgsProcessingParameterNumber.Type
        kind = kinds.Integer if self.whole else kinds.Double
        optional = self.default is None
        definition = QgsProcessingParameterNumber(
            name, label, kind, self.default, optional, self.least, self.most
        )
        definition.setMetadata({"widget_wrapper": {"decimals": self.decimals}})
        return definition

    def _parse(self, given: Any) -> float:
        try:
            value = float(given)
        except (TypeError, ValueError):
            value = math.nan
        if math.isnan(value):
            raise self.refusal(tr("must be a number such as 2.5"), given)
        if not self.least <= value <= self.most:
            raise self.refusal(tr("must be from {0:g} to {1:g}", self.least, self.most), given)
        if self.whole and not value.is_integer():
            raise self.refusal(tr("must be a whole number"), given)
        return int(value) if self.whole else value


@dataclass(frozen=True)
class Probability(Number):
    """The dialog would round a `Number` such as 0.0001 to nothing."""

    least: float = 1e-9
    most: float = 1.0
    decimals: ClassVar[int] = 9


@dataclass(frozen=True)
class Numbers(Text):
    """Typed as text, and read as a tuple of numbers, which may each be followed by `unit`."""

    example: str = "2.5 10 1000"
    unit: str = ""

    def read(self, values: Values, context: QgsProcessingContext) -> tuple[float, ...] | None:
        text = values[self.name]
        if text is None:
            return None
        spelled = unicodedata.normalize("NFKC", text).replace("−", "-").replace("、", ",")
        spelled = spelled.replace(self.unit, "").strip().strip("[](),;")
        # "1,5 2,5" and "100, 1,000" could each be read in two ways.
        is_unclear = re.search(r",0\d", spelled) or (
            re.search(r"\d,\d", spelled) and re.search(r"[\s;]", spelled)
        )
        try:
            numbers = tuple(map(float, re.split(r"\s*[,;]\s*|\s+", spelled)))
        except ValueError:
            numbers = (math.nan,)
        if is_unclear or not all(map(math.isfinite, numbers)):
            raise self.refusal(tr("must be numbers such as {example}", example=self.example), text)
        return numbers

    def _parse(self, given: Any) -> str | None:
        if isinstance(given, (list, tuple)):
            return " ".join(map(str, given)) or None
        return str(given)


@dataclass(frozen=True)
class NumberOrWord(Text):
    """Typed as text, and read as a number, or else as the one `word` that it allows."""

    word: str = ""

    def read(self, values: Values, context: QgsProcessingContext) -> float | str | None:
        text = values[self.name]
        return text if text in (None, self.word) else float(text)

    def _parse(self, given: Any) -> str:
        text = unicodedata.normalize("NFKC", str(given)).replace("−", "-").strip().lower()
        with suppress(ValueError):
            if text == self.word or math.isfinite(float(text)):
                return text
        raise self.refusal(tr("must be a number such as 2.5, or {0}", self.word), given)
