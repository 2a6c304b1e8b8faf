"""What an existing bank is known to have withstood (Nagao, Matsuo and Kuroda 1972, section 2.3)."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..choices import STANDING
from ..errors import NoResultError
from ..i18n import tr
from ..mechanisms.mechanism import Fields, Mechanism, Settings
from ..reliability.actions import actions_among
from ..reliability.any_surface import MOST_SURVIVED_PF
from ..section import OK, Section
from ..section.history import without_flood
from ..section.works import as_it_stands
from ..site.ground import with_river

CONTRADICTING_PF = 0.2
"""A greater P_F under everyday conditions is at odds with a bank that stands. Morido's choice."""
RULED_OUT = 40.0
"""The β of a failure that cannot happen: the least round number whose P_F is exactly 0."""


@dataclass(frozen=True)
class Survival:
    """The `section` on a day that a slope withstood, with the river at `level` (m) if in flood.

    With no `section` it has survived nothing. `note` is the assumption, in words.
    """

    section: Section | None = None
    level: float | None = None
    note: str = ""

    @property
    def load(self) -> str | None:
        """`standing`, or the level as text."""
        if self.section is None:
            return None
        return STANDING if self.level is None else f"{self.level:.10g}"

    def covers(self, section: Section) -> bool:
        """Whether no more is asked of this `section` than was asked on that day."""
        if self.section is None or actions_among(section.variables):
            return False
        return replace(self.section, station=None) == replace(section, station=None)

    def analyse(
        self, mechanism: Mechanism, section: Section, side: str, settings: Settings
    ) -> Fields:
        """What the `mechanism` finds in `section`, given this survival."""
        if self.section is None:
            return mechanism.analyse(section, side, settings)
        earlier = mechanism.analyse(self.section, side, settings)
        if earlier["status"] != OK:  # Nothing could have failed then, so nothing is ruled out.
            return mechanism.analyse(section, side, settings)
        if self.covers(section) and earlier.get("pf", 1) <= MOST_SURVIVED_PF:
            return _ruled_out(earlier)
        return mechanism.analyse(section, side, settings, earlier)


def _ruled_out(found: Fields) -> Fields:
    nil = {"pf": 0.0, "beta": RULED_OUT, "pf_error": None}
    nil = {name: nil[kind] for name in found if (kind := name.removesuffix("_deep")) in nil}
    note = tr("P_F is 0, since the bank has withstood these very conditions")
    return {**found, **nil, "message": "; ".join(filter(None, [found.get("message"), note]))}


def survival_of(section: Section, side: str, survived: float | str | None) -> Survival:
    """What one side has withstood, if the bank has `survived` a river level (m), or is `standing`.

    A flood passes through every lower level. It holds up the river's own slope, of which the bank's
    standing therefore tells more.
    """
    if survived is None:
        return Survival()
    if section.station and section.station.planned:
        return Survival(note=tr("A planned fill has survived nothing, so SURVIVED is not used."))
    section = as_it_stands(section)
    river, usual = section.river, everyday(section)
    stands = tr("P_F is given that the bank stands, with no flood, traffic or earthquake.")
    if isinstance(survived, str):
        return Survival(usual, note=stands)
    if river is None or river.level is None:
        unused = tr("The level survived is not used, since the section has no river.")
        return Survival(usual, note=f"{stands} {unused}")
    note = tr("P_F is given that the bank stands, and has withstood the river at {0:.2f} m.")
    note = note.format(survived)
    if river.level <= survived and river.drawdown_level is None and section == unloaded(section):
        return Survival(section, survived, note)
    if side == river.side:
        return Survival(usual, survived, note)
    try:
        return Survival(unloaded(with_river(section, river.side, survived)), survived, note)
    except NoResultError as error:
        if error.status != "overtopped":
            raise
        unused = tr("The level survived is not used, since it is above the crest.")
        return Survival(usual, note=f"{stands} {unused}")


def unloaded(section: Section) -> Section:
    """With no earthquake or traffic. A section that was made by hand keeps its permanent loads."""
    kept = () if section.station else (it for it in section.loads if it.action == "permanent")
    return replace(section, seismic_kh=0.0, loads=tuple(kept))


def everyday(section: Section) -> Section:
    """The section with no flood, traffic or earthquake."""
    river = section.river
    return unloaded(without_flood(section, river) if river and river.level is not None else section)


def contradiction(
    mechanism: Mechanism, section: Section, side: str, settings: Settings, found: Fields
) -> str:
    """A warning if the soils make it unlikely that an existing bank stands, and otherwise nothing.

    `found` is the mechanism's result for `section`. Only a poor one is checked.
    """
    if section.station is None or section.station.planned or not _is_poor(found):
        return ""
    if (usual := everyday(as_it_stands(section))) != section:
        found = mechanism.analyse(usual, side, settings)
    if not _is_poor(found):
        return ""
    figures = [f"{label} = {found[name]:.2f}" for name, label in _FIGURES if found.get(name)]
    return tr(
        "if the bank stands, that contradicts the soils, which give {0} with no flood, traffic or "
        "earthquake: check them, or set SURVIVED=standing to rule out the ground that would have "
        "failed",
        ", ".join(figures),
    )


_FIGURES = (("fs", "F"), ("pf", "P_F"))


def _is_poor(found: Fields) -> bool:
    return found.get("fs", 1) < 1 or found.get("pf", 0) > CONTRADICTING_PF
