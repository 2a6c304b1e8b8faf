"""A report's tables of results."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import median

from ...figures.result_words import drivers, method_name
from ...figures.words import metres
from ...i18n import tr
from ...section import Place
from ...version import VERSION
from ..html import NO_VALUE
from .blocks import Chapter, Table
from .findings import Findings, RankedReach, Sheet
from .wording import alike, between, chance, fixed, runs

_PROBABILITIES = {
    "system": "System: that any surface slides, in ground that varies in space",
    "form": "First-order reliability method, on the surface of least F",
    "fosm": "First-order second moment, on the surface of least F",
    "monte_carlo": "Monte Carlo sampling, on the surface of least F",
    "none": "None",
}


@dataclass(frozen=True)
class Provenance:
    """How the results were made. `recorded` has the values that RESULTS holds in each field.

    `layers` are those that the report reads, and `runs` the parameters of each run behind them.
    """

    reach_length: float
    date: str = ""
    layers: Mapping[str, str] = field(default_factory=dict)
    recorded: Mapping[str, Sequence[str]] = field(default_factory=dict)
    runs: Sequence[Mapping[str, str]] = ()


def ranking(findings: Findings) -> Table:
    """A row for each of `findings.reaches`."""
    headings = (
        *("Rank", "Alignment", "Side", "Chainage (m)", "P_F", "Least F", "Worst at (m)"),
        *("Held by", "Greatest uncertainty", "Sheet"),
    )
    note = (
        "P_F is that of a slide anywhere in the reach. The later columns are its worst station's."
    )
    rows = [_ranked_row(findings, reach) for reach in findings.reaches]
    title = tr("Reaches ranked by P_F" if findings.has_probabilities else "Reaches ranked by F")
    return Table(title, [*map(tr, headings)], rows, tr(note)).without_idle_columns()


def _ranked_row(findings: Findings, reach: RankedReach) -> list[str]:
    stretch, worst = reach.stretch, reach.worst
    sheet = findings.sheets.get(worst.place)
    return [
        *(str(reach.rank), findings.name(stretch.alignment), tr(worst.side)),
        *(between(stretch.start, stretch.end), chance(stretch.pf), fixed(stretch.fs)),
        *(metres(worst.place.chainage), worst.soil or ""),
        "".join(name for name, _ in drivers(worst, most=1)),
        sheet.label if sheet else "",
    ]


def sides_of(sheet: Sheet) -> Table:
    rows = [
        [
            *(tr(each.side), fixed(each.height, 1), fixed(each.fs), fixed(each.beta)),
            *(chance(each.pf), NO_VALUE if each.pf_error is None else f"±{each.pf_error:.0%}"),
            method_name(each.method) if each.method else NO_VALUE,
            *(tr(each.surface or NO_VALUE), fixed(each.borehole_distance, 0)),
        ]
        for each in sheet.results
    ]
    headings = (
        *("Side", "Height (m)", "F", "β", "P_F", "Sampling error", "Method", "Slip"),
        "Nearest borehole (m)",
    )
    return Table(tr("Results"), [*map(tr, headings)], rows)


def no_result(findings: Findings) -> Table:
    """Neighbouring stations with one cause share a row."""
    causes: dict[tuple[str, str], dict[Place, str]] = defaultdict(dict)
    has_probabilities = findings.has_probabilities
    for result in findings.results:
        if result.fs is None:
            cause = result.status.replace("_", " ")
            causes[result.side, cause][result.place] = result.message
        elif result.pf is None and has_probabilities:
            causes[result.side, tr("F but no P_F")][result.place] = result.message
    sides = defaultdict(list)
    for (side, status), messages in causes.items():
        for run in runs(messages):
            reasons = " / ".join(alike((messages[place] for place in run), most=1))
            first, last = run[0], run[-1]
            sides[first.alignment, first.chainage, last.chainage, status, reasons].append(side)
    rows = [
        [
            *(findings.name(name), between(start, end), tr("both" if own[1:] else own[0])),
            *(status, reasons),
        ]
        for (name, start, end, status, reasons), own in sorted(sides.items())
    ]
    headings = [*map(tr, ("Alignment", "Chainage (m)", "Side", "Status", "Reason"))]
    return Table(tr("Stations with no result"), headings, rows).without_idle_columns()


def method(findings: Findings, provenance: Provenance) -> Table:
    results, recorded = findings.results, provenance.recorded
    probabilities = (tr(_PROBABILITIES.get(each, each)) for each in recorded.get("probability", ()))
    errors = [each.pf_error for each in results if each.pf_error and (each.pf or 0) >= 1e-6]
    reach = tr(
        "Up to {length} m of one side. A reach's P_F allows for its length: what is uncertain "
        "everywhere alike counts once, and what varies along the line counts again and again.",
        length=metres(provenance.reach_length),
    )
    facts = {
        "Method of slices": _each(method_name(each.method) for each in results if each.method),
        "Critical slips": _each(tr(result.surface) for result in results if result.surface),
        "Probability": _each(probabilities),
        "Sampling error of P_F": _errors(errors),
        "Reaches": reach,
        "Random seed": _each((str(each.seed) for each in results if each.seed is not None), "none"),
        "Analysed with Morido": _each(recorded.get("version", ())),
        "Reported with Morido": ", ".join(filter(None, [VERSION, provenance.date])),
    }
    rows = [[tr(item), value] for item, value in facts.items()]
    return Table(tr("Method, version and seed"), [tr("Item"), tr("Value")], rows)


def parameters(provenance: Provenance) -> Table:
    values = defaultdict(list)
    for run in (*provenance.runs, provenance.layers):
        for name, value in run.items():
            values[name].append(value)
    rows = [[name, _each(own)] for name, own in values.items()]
    return Table(tr("Layers and settings"), [tr("Parameter"), tr("Value")], rows)


def appendices(findings: Findings, provenance: Provenance) -> list[Chapter]:
    inputs = findings.inputs
    given = [parameters(provenance), inputs.conditions(), inputs.soils(), inputs.boreholes()]
    alone = (inputs.assumptions(), no_result(findings), method(findings, provenance))
    return [
        Chapter(tr("Inputs"), [table for table in given if table.rows]),
        *(Chapter(table.title, [table]) for table in alone),
    ]


def _errors(shares: Sequence[float]) -> str:
    if not shares:
        return NO_VALUE
    words = "±{usual:.0%} as a rule and ±{most:.0%} at most, where P_F is 10⁻⁶ or more"
    return tr(words, usual=median(shares), most=max(shares))


def _each(values: Iterable[str], otherwise: str = "not recorded") -> str:
    return "; ".join(dict.fromkeys(values)) or tr(otherwise)
