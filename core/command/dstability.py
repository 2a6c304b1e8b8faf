"""`morido section FILE.stix`: the file's own choices, and its stored result beside Morido's."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import astuple
from itertools import chain
from typing import TYPE_CHECKING, Any

from ..errors import NoResultError
from ..i18n import tr

if TYPE_CHECKING:
    from ..formats.dstability import Calculation
    from ..stability import Slip

NOTABLE_DIFFERENCE = 0.02
"""Two values of F that differ by more than this share get a warning. Morido's choice."""


def with_choices_of(calculation: Calculation, arguments: Namespace) -> Namespace:
    """The flags, completed with the calculation's side and, if it does not search, its surface."""
    from ..stability import Polyline
    from ..stability.given import KINDS

    flags, surface = vars(arguments), calculation.surface
    if any(flags[name] for name in KINDS.values()):
        return arguments
    side = arguments.side or calculation.side
    limits = (flags[name] for name in ("search", "entry", "exit", "tangent", "min_depth"))
    if surface is None or side != (calculation.side or side) or any(e is not None for e in limits):
        return Namespace(**{**flags, "side": side})
    kind = KINDS[type(surface)]
    if arguments.method == "uplift_van" and kind != "uplift_van":
        return Namespace(**{**flags, "side": side, "search": "uplift_van"})
    numbers = [*chain(*surface.points)] if isinstance(surface, Polyline) else None
    return Namespace(**{**flags, "side": side, kind: numbers or astuple(surface)})


def add_stored_result(facts: dict[str, Any], calculation: Calculation, slip: Slip) -> None:
    """Add what D-Stability found, and warn of all that may set Morido's answer apart from it."""
    from ..stability import safety_factor

    stored, again = calculation.stored, None
    warnings = list(calculation.notes)
    if stored and stored.surface:
        try:
            again = safety_factor(calculation.section, calculation.side, surface=stored.surface).fs
        except NoResultError as error:
            warnings.append(tr("the stored surface has no F: {0}", error))
    if stored and stored.fs and again and abs(again / stored.fs - 1) > NOTABLE_DIFFERENCE:
        difference = tr("F on the stored surface differs by {0:+.1%}", again / stored.fs - 1)
        cause = tr("the stored result may be out of date, or rest on something that is left out")
        warnings.append(f"{difference}; {cause}")
    if again and slip.searches and slip.side == calculation.side:
        if slip.fs > (1 + NOTABLE_DIFFERENCE) * again:
            warnings.append(tr("the stored surface has a lower F than this search found"))
        elif slip.fs < (1 - NOTABLE_DIFFERENCE) * again:
            warnings.append(tr("this search is not held to the file's area, and found a lower F"))
    facts["warnings"] += warnings
    facts["dstability"] = {
        "calculation": calculation.number,
        "calculations": calculation.count,
        **{name: getattr(calculation, name) for name in ("label", "analysis", "kind")},
        "fs": stored and stored.fs,
        "beta": stored and stored.beta,
        "fs_on_stored_surface": again,
    }


def stored_result_text(facts: dict[str, Any]) -> Iterator[str]:
    """The lines of text on the file's calculation, if the section came from one."""
    if not (found := facts.get("dstability")):
        return
    yield tr("calculation {calculation} of {calculations}: {label} ({analysis}, {kind})", **found)
    if found["fs"] is not None:
        yield "  " + tr("D-Stability stored F = {fs:.3f}", **found)
    if found["beta"] is not None:
        yield "  " + tr("D-Stability stored beta = {beta:.2f}", **found)
    if found["fs_on_stored_surface"] is not None:
        yield "  " + tr(
            "on the stored surface Morido finds F = {fs_on_stored_surface:.3f}", **found
        )
