"""What a parameter or a result field means to a user, declared once on the field that holds it.

Dialogs, layers, read-outs and checks are all made from these descriptions.
"""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass
from functools import cache
from typing import Any

from .ranges import Number, number


@dataclass(frozen=True)
class Description:
    """A value's `label` and `unit`, the `range` that a number must lie in, and any `help`.

    A result that is in the map `tip` shows when the mouse rests on it. One with a `shown` format,
    such as ".2f", is listed by the viewer and the command line.

    An input is a `parameter` of that name, or else of its field's name in capitals. It may be one
    of `choices`, or a `whole` number. Above `usual_most` it is taken for a wrong unit, unless the
    user allows it. An `advanced` one is folded away in the dialog.
    """

    label: str
    unit: str = ""
    range: Number = number
    help: str = ""
    tip: bool = False
    shown: str | None = None
    parameter: str = ""
    choices: tuple[str, ...] = ()
    whole: bool = False
    usual_most: float = math.inf
    advanced: bool = False

    @property
    def heading(self) -> str:
        """The label with its unit, as in "Height (m)"."""
        return f"{self.label} ({self.unit})" if self.unit else self.label


def described(label: str, unit: str = "", *, default: Any = None, **details: Any) -> Any:
    """Declare a field of a dataclass with its `Description`."""
    metadata = {"description": Description(label, unit, **details)}
    return dataclasses.field(default=default, metadata=metadata)


@cache
def descriptions(record: Any) -> dict[str, Description]:
    """The described fields of a dataclass, in their order."""
    fields = dataclasses.fields(record)
    return {each.name: each.metadata["description"] for each in fields if each.metadata}
