"""From descriptions to soils: the user's rules, and then Morido's."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...tables import Column, Problems, Table, Tabular, name_key, read_table
from ...tables.soil_names import soil_named

_COLUMNS = (
    Column("pattern", ("description", "match", "text", "記載"), required=True, is_text=True),
    Column("soil", ("soil_name", "土質"), required=True, may_be_blank=True, is_text=True),
)


@dataclass(frozen=True)
class Rules:
    """The user's rules for naming the soil in a description. The first that matches decides.

    Each of `own` is a pattern and its soil. A pattern matches anywhere in a description, in any
    case, and `*` stands for any text. One that starts with `=` must be the whole description.
    Morido's own rules take the rest, unless `alone` is set. A short pattern can match too much:
    "sand" also matches "sandy CLAY".

    >>> rules = Rules.of([{"pattern": "soft*clay", "soil": "soft clay"}])
    >>> rules.soil("Soft grey CLAY"), rules.soil("Stiff sandy CLAY")
    ('soft clay', 'clay')
    """

    own: tuple[tuple[str, str | None], ...] = ()
    alone: bool = False
    _known: dict[str, str | None] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def of(cls, data: Tabular, alone: bool = False) -> Rules:
        """From a table with the columns `pattern` and `soil`. A blank soil leaves a gap."""
        problems = Problems()
        rows = read_table(Table.of("RULES", data), _COLUMNS, problems)
        problems.raise_any()
        return cls(tuple((row["pattern"], row.get("soil")) for row in rows), alone)

    def soil(self, description: str) -> str | None:
        """The soil that a description names, or `None` if no rule matches."""
        if description not in self._known:
            self._known[description] = self._decide(description)
        return self._known[description]

    def _decide(self, description: str) -> str | None:
        text = name_key(description)
        for pattern, soil in self.own:
            if _matches(name_key(pattern), text):
                return soil
        return None if self.alone else soil_named(description)


def _matches(pattern: str, text: str) -> bool:
    if pattern.startswith("="):
        return pattern[1:].strip() == text
    for part in pattern.split("*"):
        if part not in text:
            return False
        text = text[text.index(part) + len(part) :]
    return True
