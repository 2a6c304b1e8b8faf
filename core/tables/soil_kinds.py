"""The kind of soil that a user's name for it tells."""

from __future__ import annotations

import re
from functools import lru_cache

from .cells import name_key
from .soil_names import WEAKEST_FIRST, soil_named, without_neighbours
from .weak_rock import soil_left_of_rock

WORDS = {
    "fill": ("fill", "made.ground", "embankment", "ophoging", "ophoog", "盛土", "埋土", "堤体"),
    "clay": ("clay", "klei", "粘土", "粘性土"),
    "silt": ("silt", "loam", "leem", "シルト", "ローム"),
    "peat": ("peat", "veen", "organic", "泥炭", "腐植土", "有機質土"),
    "sand": ("sand", "zand", "砂"),
    "gravel": ("gravel", "grind", "cobbles", "boulders", "礫"),
    "rock": ("rock", "stone", "chalk", "basalt", "granite", "shale", "岩"),
}
"""Unlike the nouns of a description, these may stand inside a name, as in SoftClay2."""


@lru_cache(maxsize=1024)
def kind_of(name: str) -> str | None:
    """The kind of soil, such as clay, that a name tells, or `None`.

    Fill is fill whatever it is made of. A name of several kinds is read as a description.
    """
    name = without_neighbours(name.replace("_", " "))
    key = name_key(name)
    kinds = [kind for kind, words in WORDS.items() if re.search(f"({'|'.join(words)})(?!e?y)", key)]
    if kinds == ["rock"]:
        return soil_left_of_rock(name) or "rock"
    if "fill" in kinds or len(kinds) < 2:
        return next(iter(kinds), None)
    return soil_named(re.sub(r"\d+", " ", name)) or min(kinds, key=WEAKEST_FIRST.index)
