"""Where a screening's flags apply, in words for the log and the report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...figures.terms import term
from ...i18n import tr
from ...mechanisms.rating import LIFTED, NEARLY_LIFTED, SHALLOW, Flag, flags_of
from ...screening import SideResult
from ...section import SIDES
from .wording import between, runs

MOST_STRETCHES = 6
"""The most stretches that one sentence names. Morido's choice."""


def flagged(results: Sequence[SideResult]) -> Iterator[tuple[Flag, str]]:
    """A sentence on each flag that some slope shows, with its chainages, the worst first."""
    lifts = tr("The toe lifts, with a safety factor against uplift as low as {0:.2f}: {1}.")
    nearly = tr("The toe nearly lifts, with a safety factor against uplift as low as {0:.2f}: {1}.")
    shallow = tr("A shallow slip is much worse than any deep slip, with F as low as {0:.2f}: {1}.")
    has_names = len({result.place.alignment for result in results}) > 1
    for flag, field, words in (
        (LIFTED, "uplift", lifts),
        (NEARLY_LIFTED, "uplift", nearly),
        (SHALLOW, "fs", shallow),
    ):
        if own := [result for result in results if flag in flags_of(result)]:
            least, places = zip(*sorted(_stretches(own, field, has_names)))
            named = list(places[:MOST_STRETCHES])
            if len(places) > len(named):
                named.append(tr("and {count} more", count=len(places) - len(named)))
            yield flag, words.format(least[0], "; ".join(named))


def _stretches(
    results: Iterable[SideResult], field: str, has_names: bool
) -> Iterator[tuple[float, str]]:
    """Each unbroken stretch of one side: its least value of `field`, and where it is."""
    ordered = sorted(results, key=lambda each: (each.place.alignment, each.place.chainage))
    for side in SIDES:
        values = {each.place: getattr(each, field) for each in ordered if each.side == side}
        for run in runs(values):
            where = tr("{0} side, {1} m", term(side), between(run[0].start, run[-1].end))
            name = f"{run[0].alignment}, " if has_names else ""
            yield min(values[place] for place in run), name + where
