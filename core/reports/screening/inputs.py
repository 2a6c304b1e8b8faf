"""What went into the sections, and what was assumed, read from the sections themselves."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...i18n import tr
from ...section import Log, Place, Quantity, Random, Section, Soil, StationSection, mean_of
from ..html import NO_VALUE
from .blocks import Table
from .wording import alike, fixed, where

_SOIL_HEADINGS = (
    *("Soil", "Unit weight (kN/m³)", "Cohesion (kPa)", "Friction angle (°)"),
    *("θ horizontal, vertical (m)", "Other properties"),
)
_SOIL_NOTE = (
    "Means, with the coefficient of variation in brackets. θ is the scale of fluctuation. "
    "Near a test, the strength follows that test."
)
_OWN_COLUMN = ("unit_weight", "cohesion", "friction_angle")
_UNITS = {
    "saturated_unit_weight": " kN/m³",
    "cohesion_gradient": " kPa/m",
    "cohesion_datum": " m",
    "pre_overburden_pressure": " kPa",
    "erosion_cohesion": " kPa/m",
}


class Inputs:
    """Collects sections, in order of alignment and chainage."""

    def __init__(self) -> None:
        self._places: list[Place] = []
        self._soils: dict[tuple[str, ...], None] = {}
        self._conditions: dict[str, list[int]] = defaultdict(list)
        self._assumptions: dict[str, list[int]] = defaultdict(list)
        self._logs: dict[str, tuple[Place, Log]] = {}

    @property
    def assumed(self) -> Iterable[str]:
        return self._assumptions.keys()

    def add(self, cut: StationSection) -> None:
        section = cut.section
        if section is None:
            return
        self._soils.update(dict.fromkeys(_soil_rows(section)))
        for text in _conditions(section):
            self._conditions[text].append(len(self._places))
        if section.station:
            for text in section.station.assumptions:
                self._assumptions[text].append(len(self._places))
            for log in section.station.logs:
                known = self._logs.get(log.hole)
                if log.strata and (known is None or abs(log.y) < abs(known[1].y)):
                    self._logs[log.hole] = cut.place, log
        self._places.append(cut.place)

    def soils(self) -> Table:
        variants = defaultdict(list)
        for name, *cells in self._soils:
            variants[name].append(cells)
        rows = [
            [name, *("; ".join(filter(None, alike(column, most=1))) for column in zip(*own))]
            for name, own in variants.items()
        ]
        return _soil_table(rows)

    def conditions(self) -> Table:
        return self._by_station("Water and loads", "Condition", self._conditions)

    def assumptions(self) -> Table:
        note = "A range covers the values at the stations named. Each section holds its own."
        return self._by_station("Assumed values", "Assumption", self._assumptions, note)

    def boreholes(self) -> Table:
        is_one_line = len({place.alignment for place in self._places}) == 1
        logs = sorted(self._logs.values(), key=lambda at: (at[0].alignment, at[0].chainage))
        rows = [
            [
                *(log.hole, "" if is_one_line else place.alignment),
                *(fixed(place.chainage + log.y, 0), fixed(log.x, 1), fixed(log.strata[0][0])),
                *(fixed(log.strata[-1][1]), fixed(log.water_level)),
                ", ".join(dict.fromkeys(soil for _, _, soil in log.strata)),
            ]
            for place, log in logs
        ]
        headings = (
            *("Borehole", "Alignment", "Chainage (m)", "Offset (m)"),
            *("Top (m)", "Foot (m)", "Water (m)", "Soils"),
        )
        note = "Those near a section. Offsets are positive to the right; the rest are levels."
        return Table(tr("Boreholes"), [*map(tr, headings)], rows, tr(note)).without_idle_columns()

    def _by_station(
        self, title: str, heading: str, texts: Mapping[str, list[int]], note: str = ""
    ) -> Table:
        rows = []
        for shown, members in alike(texts).items():
            numbers = sorted({number for text in members for number in texts[text]})
            rows.append([shown, where([self._places[at] for at in numbers], self._places)])
        return Table(tr(title), [tr(heading), tr("Stations")], rows, note and tr(note))


def soils_of(section: Section) -> Table:
    return _soil_table(list(_soil_rows(section)))


def _soil_table(rows: Sequence[Sequence[str]]) -> Table:
    table = Table(tr("Soils"), [*map(tr, _SOIL_HEADINGS)], rows, tr(_SOIL_NOTE))
    return table.without_idle_columns()


def _soil_rows(section: Section) -> Iterator[tuple[str, ...]]:
    for name in dict.fromkeys(layer.soil for layer in section.layers):
        soil = section.soils[name]
        theta = soil.scale_of_fluctuation
        yield (
            name,
            *(_stated(getattr(soil, key)) for key in _OWN_COLUMN),
            "" if theta is None else f"{theta.horizontal:.4g}, {theta.vertical:.4g}",
            ", ".join(_further(soil)),
        )


def _further(soil: Soil) -> Iterable[str]:
    for key, value in soil.quantities.items():
        if key not in _OWN_COLUMN:
            yield f"{tr(key.replace('_', ' '))} {_stated(value, _UNITS.get(key, ''))}"
    kinds = {each.distribution for each in soil.quantities.values() if isinstance(each, Random)}
    yield from map(tr, sorted(kinds))


def _stated(quantity: Quantity | None, unit: str = "") -> str:
    if quantity is None:
        return NO_VALUE
    mean = f"{mean_of(quantity):.4g}{unit}"
    if not isinstance(quantity, Random) or not quantity.sd:
        return mean
    if not quantity.mean:
        return f"{mean} ± {quantity.sd:.3g}{unit}"
    return f"{mean} ({quantity.sd / abs(quantity.mean):.0%})"


def _conditions(section: Section) -> Iterator[str]:
    """What acts on a section. What does not act is said too, since a reader may expect it."""
    if section.station:
        yield tr("A planned fill" if section.station.planned else "An existing embankment")
    river = section.river
    if river is not None and river.level is not None:
        yield tr("River on the {side} at {z:.2f} m", side=tr(river.side), z=river.level)
    if river is not None and river.drawdown_level is not None:
        yield tr("Rapid drawdown to {z:.2f} m", z=river.drawdown_level)
    if section.water_table is None:
        yield tr("No water table")
    else:
        yield tr("Water table, lowest at {z:.1f} m", z=section.water_table.z.min())
    if section.water_rise:
        yield tr("Rise of the water table {rise}", rise=_stated(section.water_rise, " m"))
    if section.piezometers or any(layer.piezometric_line for layer in section.layers):
        yield tr("Pore pressure from measured heads")
    for load in section.loads:
        yield tr("Strip load {pressure}", pressure=_stated(load.pressure, " kPa"))
    if not section.loads:
        yield tr("No traffic or other load")
    kh = section.seismic_kh
    yield tr("Seismic coefficient {kh}", kh=_stated(kh)) if kh else tr("No earthquake")
    if crack := section.tension_crack:
        kind = tr("wet crack" if crack.water_filled else "dry crack").capitalize()
        yield tr("{crack}, {depth:.3g} m deep", crack=kind, depth=crack.depth)
