"""The first page, for a reader who is no engineer."""

from __future__ import annotations

from collections.abc import Iterator

from ...figures.result_words import drivers
from ...figures.words import metres
from ...i18n import tr
from ...mechanisms.results import danger
from ...screening import Reach, SideResult
from .blocks import Legend, Table
from .findings import Findings, RankedReach
from .wording import between, chance, fixed, length, odds


def summary(findings: Findings) -> Iterator[str]:
    """A paragraph at a time."""
    routes = findings.routes
    count = sum(len(route.soundings) for route in routes)
    words = "Both slopes of {length} of embankment were checked for sliding, at {count:,} sections."
    if count == 1:
        words = "Both slopes of one section were checked for sliding."
    yield tr(words, length=length(sum(route.length for route in routes)), count=count)
    if rated := [route.whole for route in routes if route.whole.pf is not None]:
        whole = min(rated, key=danger)
        words = "The probability of a slide somewhere along it is {odds}."
        if len(routes) > 1:
            words = "A slide is likeliest on {name}, where its probability is {odds}."
        yield tr(words, name=whole.alignment, odds=odds(whole.pf or 0.0))
    if findings.reaches:
        yield " ".join(_worst(findings, findings.reaches[0]))
        least = min(findings.reaches, key=lambda reach: reach.stretch.fs or 0.0).stretch
        words = "The least safety factor is F = {fs:.2f}, on {place}."
        yield tr(words, fs=least.fs, place=_place(findings, least))


def cautions(findings: Findings) -> Iterator[str]:
    """What the reader must not miss."""
    results = findings.results
    rated = [result for result in results if result.fs is not None]
    checks = {
        "F is below 1 on {share}: on mean strengths, the embankment fails there.": [
            result for result in rated if (result.fs or 0.0) < 1
        ],
        "There is no result for {share}. They are left out of the figures above, and are not "
        "known to be safe.": [result for result in results if result.fs is None],
        "There is F but no probability for {share}.": [each for each in rated if each.pf is None],
        "On {share} the slip reaches the foot of the logs or the edge of the section, so the true "
        "F may be lower.": [result for result in rated if result.at_base or result.at_edge],
    }
    for words, found in checks.items():
        if found:
            yield tr(words, share=_share(found, results))


def scope() -> str:
    return tr(
        "F is the ratio of the ground's strength to what it needs to stand. P_F is the probability "
        "of a slide under the water levels and loads in this report, and is not a rate per year. "
        "Piping, overtopping and liquefaction are not covered."
    )


def lengths_by_class(findings: Findings, legend: Legend) -> Table:
    """A row for each class of the legend, and then for no P_F."""
    stretches = [*(reach.stretch for reach in findings.reaches), *findings.gaps]
    total = sum(each.end - each.start for each in stretches) or 1.0
    rows = []
    for _, colour, label in (*legend.classes, (0, legend.no_result, tr("no P_F"))):
        own = [each.end - each.start for each in stretches if legend.colour(each.pf) == colour]
        rows.append([label, str(len(own)), fixed(sum(own), 0), f"{sum(own) / total:.0%}"])
    headings = ("P_F of the reach", "Reaches", "Length (m)", "Share")
    return Table(tr("Reaches by probability"), [*map(tr, headings)], rows)


def alignments(findings: Findings) -> Table:
    rows = [
        [
            *(route.whole.alignment, between(route.whole.start, route.whole.end)),
            *(fixed(route.whole.fs), chance(route.whole.pf), fixed(route.whole.unrated, 0)),
        ]
        for route in sorted(findings.routes, key=lambda route: danger(route.whole))
    ]
    headings = ("Alignment", "Chainage (m)", "Least F", "P_F anywhere", "With no P_F (m)")
    return Table(tr("Alignments"), [*map(tr, headings)], rows)


def _worst(findings: Findings, reach: RankedReach) -> Iterator[str]:
    stretch, result = reach.stretch, reach.worst
    place = _place(findings, stretch)
    if stretch.pf is None:
        yield tr("The worst reach is {place}.", place=place)
    else:
        words = "The worst reach is {place}, where the probability is {odds}."
        yield tr(words, place=place, odds=odds(stretch.pf))
    if result.depth is not None and result.mode and result.soil:
        yield tr(
            "At {chainage} m its slip runs {depth:.1f} m deep through the {mode}, and is held "
            "mostly by {soil}.",
            chainage=metres(result.place.chainage),
            depth=result.depth,
            mode=tr(result.mode),
            soil=result.soil,
        )
    for name, share in drivers(result, most=1):
        words = "The greatest uncertainty there is {name} ({share:.0%} of the whole)."
        yield tr(words, name=name, share=share)


def _place(findings: Findings, stretch: Reach) -> str:
    name, span = findings.name(stretch.alignment), between(stretch.start, stretch.end)
    words = "the {side} side of {name}, {span} m" if name else "the {side} side, {span} m"
    return tr(words, side=tr(stretch.side or ""), name=name, span=span)


def _share(some: list[SideResult], results: list[SideResult]) -> str:
    return tr("{count:,} of the {total:,} slopes", count=len(some), total=len(results))
