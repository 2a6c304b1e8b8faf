"""A parameter is declared once: its name, its help, its widget and how its value is read."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from qgis.core import (
    NULL,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterField,
    QgsProcessingParameterString,
    QgsProperty,
)

from ...core.errors import InputError
from ...core.i18n import tr

Values = dict[str, Any]
"""What a caller passed, by parameter name."""


def plain(value: Any) -> Any:
    """NULL is a QVariant on Qt 5 and `None` on Qt 6; here it is always `None`."""
    return None if value is None or (type(value) is type(NULL) and value.isNull()) else value


def is_blank(value: Any) -> bool:
    """Whether a value is NULL, `None` or only spaces."""
    return plain(value) is None or (isinstance(value, str) and not value.strip())


def address_of(destination: Any, context: QgsProcessingContext) -> Any:
    """Where an output is to go. A dialog or a model wraps that in one or two objects."""
    if isinstance(destination, QgsProcessingOutputLayerDefinition):
        destination = destination.sink
    if isinstance(destination, QgsProperty):
        destination, _ = destination.valueAsString(context.expressionContext())
    return destination


def is_nowhere(destination: Any, context: QgsProcessingContext) -> bool:
    """Whether an output was given no place, and so is skipped."""
    return is_blank(address_of(destination, context))


@dataclass(frozen=True)
class Parameter:
    """With a `default` of `None`, a parameter that is not given reads as `None`."""

    name: str
    label: str
    help: str
    default: Any = None
    advanced: bool = False

    def definitions(self) -> list[QgsProcessingParameterDefinition]:
        """What QGIS is told of this parameter, and of any that go with it."""
        definition = self._define(self.name, self.label)
        definition.setHelp(self.help)
        if self.advanced:
            advanced = QgsProcessingParameterDefinition.Flag.FlagAdvanced
            definition.setFlags(definition.flags() | advanced)
        return [definition]

    def normalised(self, values: Values, context: QgsProcessingContext) -> Values:
        """This parameter's entries of `values`, as QGIS spells them.

        QGIS takes the default in place of a value that it cannot read, so such a value is refused
        here.
        """
        given = values.get(self.name)
        if isinstance(given, QgsProperty):
            found, worked = given.value(context.expressionContext(), None)
            if not worked or is_blank(found):
                raise self.refusal(tr("must be one value for the whole run"), given.asExpression())
            given = found
        return {self.name: self.default if is_blank(given) else self._parse(given)}

    def read(self, values: Values, context: QgsProcessingContext) -> Any:
        """The value for `Run`, from normalised `values`. It is read on the main thread."""
        return values[self.name]

    def absence(self) -> InputError:
        """The error for a required parameter that was not given."""
        return InputError(tr("{name} is required: {help}", name=self.name, help=self.help))

    def refusal(self, rule: str, found: object) -> InputError:
        """The error for a value that breaks a `rule`."""
        return InputError(tr("{0}: {1}, not '{2}'", self.name, rule, found))

    def _define(self, name: str, label: str) -> QgsProcessingParameterDefinition:
        raise NotImplementedError

    def _parse(self, given: Any) -> Any:
        return given


@dataclass(frozen=True)
class Choice(Parameter):
    """Reads as one of `options`, and may be given by name or by position.

    Models store the position, so a new option goes at the end.
    """

    options: tuple[str, ...] = ()

    def normalised(self, values: Values, context: QgsProcessingContext) -> Values:
        option = super().normalised(values, context)[self.name]
        return {self.name: self._position(option)}

    def read(self, values: Values, context: QgsProcessingContext) -> str | None:
        position = values[self.name]
        return None if position is None else self.options[position]

    def _define(self, name: str, label: str) -> QgsProcessingParameterDefinition:
        shown, default = list(self.options), self._position(self.default)
        return QgsProcessingParameterEnum(name, label, shown, False, default, default is None)

    def _position(self, option: str | None) -> int | None:
        return None if option is None else self.options.index(option)

    def _parse(self, given: Any) -> str:
        word = str(given).strip().lower().replace("-", "_").replace(" ", "_")
        for position, option in enumerate(self.options):
            if word in (option, str(position)):
                return option
        raise self.refusal(tr("must be one of {options}", options=", ".join(self.options)), given)


@dataclass(frozen=True)
class Flag(Parameter):
    """A tick box, which also takes true, false, yes, no, 1 and 0."""

    default: bool = False

    def _define(self, name: str, label: str) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterBoolean(name, label, self.default)

    def _parse(self, given: Any) -> bool:
        word = str(given).strip().lower()
        if word not in ("true", "yes", "1", "false", "no", "0"):
            raise self.refusal(tr("must be true or false"), given)
        return word in ("true", "yes", "1")


@dataclass(frozen=True)
class Text(Parameter):
    """A line of text."""

    def _define(self, name: str, label: str) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterString(name, label, self.default, False, self.default is None)

    def _parse(self, given: Any) -> str | None:
        return str(given)


@dataclass(frozen=True)
class Field(Text):
    """The name of a field of the layer parameter `of`."""

    of: str = ""

    def _define(self, name: str, label: str) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterField(name, label, None, self.of, optional=True)
