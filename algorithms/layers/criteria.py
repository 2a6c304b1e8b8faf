"""The prices and limits that `optimisedesign` and `plansurvey` share, station by station."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...core.errors import InputError
from ...core.i18n import tr
from ...core.tables.cells import as_number, is_blank
from ..framework import Declared, Flag, Number, OrField, Run, VectorInput
from ..framework.parameters import plain
from .prices import price, warn_of_examples
from .sections import SECTIONS_INPUT, read_sections

if TYPE_CHECKING:
    from ...core.design.optimiser.stations import DesignCriteria
    from ...core.section import StationSection


def _price(name: str, label: str, meaning: str, default: float) -> OrField:
    return OrField(price(name, label, meaning, default), SECTIONS_INPUT.name)


PRICES = {
    "failure": _price(
        "FAILURE_COST", "Cost of one slide", "Survey, clearing, damages and rebuilding.", 1e6
    ),
    "land": _price("LAND_COST", "Land, per m²", "For land beyond the present toe.", 30.0),
    "fill": _price("FILL_COST", "Fill, per m³", "Placed and compacted.", 25.0),
    "pile": _price("PILE_COST", "Sand compaction pile, per m", "For a diameter of 0.6 m.", 30.0),
    "borehole": _price("BOREHOLE_COST", "One borehole", "Drilled, logged and sampled.", 3000.0),
}
MAX_LAND = OrField(
    Number(
        "MAX_LAND",
        "Most land beyond each toe (m)",
        "0 allows no works outside the present embankment. If not set, there is no limit.",
        least=0,
        most=1000,
    ),
    SECTIONS_INPUT.name,
)
MAX_SLOPE = Number(
    "MAX_SLOPE",
    "Flattest slope (run per unit rise)",
    "None is made flatter.",
    3.5,
    advanced=True,
    least=0,
    most=20,
)
MAX_BERM = Number(
    "MAX_BERM",
    "Widest berm (m)",
    "If not set, 15 m, or 2.5 times the height if that is more.",
    advanced=True,
    least=0,
    most=100,
)


def measure(name: str, what: str) -> Flag:
    """The switch that allows a measure."""
    label = f"Consider {what}"
    return Flag(f"USE_{name.upper()}", label, "Untick to rule this out.", True, advanced=True)


WORKS = {
    name: measure(name, what)
    for name, what in (("slope", "a flatter slope"), ("berm", "a berm"), ("piles", "piles"))
}
BRIEF_INPUTS: tuple[Declared, ...] = (
    SECTIONS_INPUT,
    *PRICES.values(),
    MAX_LAND,
    MAX_SLOPE,
    MAX_BERM,
    *WORKS.values(),
)


def read_briefs(
    run: Run,
    prices: dict[str, float],
    tests: bool = False,
    max_pf: float | None = None,
    min_fs: float | None = None,
) -> tuple[Iterator[DesignCriteria], int]:
    """The stations to come, and their number. A bad cell costs only its own station."""
    from ...core.design import Constraints, Prices
    from ...core.design.optimiser.stations import DesignCriteria

    allowed = ("tests",) * tests + tuple(name for name, flag in WORKS.items() if run[flag])
    usual = Prices(**{name: run[each][0] for name, each in PRICES.items()}, **prices)
    bounds = Constraints(max_pf, min_fs, None, run[MAX_SLOPE], run[MAX_BERM], allowed)
    cuts, total = read_sections(run)
    columns = {each: _column(run, each) for each in (*PRICES.values(), MAX_LAND)}
    warn_of_examples(run, PRICES.values())

    def brief(row: int, cut: StationSection) -> DesignCriteria:
        try:
            given = {each: _value(run, each, cells, row) for each, cells in columns.items()}
        except InputError as error:
            return DesignCriteria(
                replace(cut, status="bad_input", message=str(error)), usual, bounds
            )
        own = replace(usual, **{name: given[each] for name, each in PRICES.items()})
        return DesignCriteria(cut, own, replace(bounds, max_land=given[MAX_LAND]))

    return (brief(row, cut) for row, cut in enumerate(cuts)), total


def price_notes(run: Run, *more: Number) -> list[str]:
    """The prices and limits of a run, for its report."""
    given = [(each.value, *run[each]) for each in (*PRICES.values(), MAX_LAND)]
    notes = []
    for parameter, value, field in (*given, *((each, run[each], None) for each in more)):
        words = [tr("the field {field}", field=field)] if field else []
        if value is not None:
            is_example = parameter.name.endswith("_COST") and value == parameter.default
            words.append(f"{value:,.12g}" + tr(" (an example)") * is_example)
        if words:
            notes.append(f"{tr(parameter.label)}: {tr(', or else ').join(words)}")
    return notes


def _column(run: Run, parameter: OrField) -> list[Any]:
    layer: VectorInput = run[SECTIONS_INPUT]
    if not (field := run[parameter][1]):
        return []
    names = {name.lower(): name for name in layer.source.fields().names()}
    if field.lower() not in names:
        rule = tr("must be a field of SECTIONS ({names})", names=", ".join(names.values()))
        raise parameter.field.refusal(rule, field)
    return [plain(feature[names[field.lower()]]) for feature in layer.features()]


def _value(run: Run, parameter: OrField, cells: list[Any], row: int) -> Any:
    usual, field = run[parameter]
    if not cells or is_blank(cells[row]):
        return usual
    number = as_number(cells[row])
    # "1,000" would otherwise be read as 1.
    if number is None or number < 0 or "," in str(cells[row]):
        place = tr("SECTIONS, row {row}, {field}", row=row + 1, field=field)
        rule = tr("must be a number of 0 or more, with no commas")
        raise InputError(f"{place}: {rule}, not '{cells[row]}'")
    return number
