"""The SOILS table at the head of the reports that make one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..i18n import tr
from . import html
from .html import number
from .statistics_cells import SOURCES


def overview(rows: Sequence[Mapping[str, Any]], links: bool = False) -> Iterator[str]:
    """The SOILS table, with each value's source beside it."""
    keys = ("unit_weight", "cohesion", "friction_angle", "theta_h", "theta_v", "distribution")
    headings = ("γ (kN/m³)", "c (kPa)", "φ (°)", "θh (m)", "θv (m)")
    names = [html.link(r["soil"], f"soil-{n}") if links else r["soil"] for n, r in enumerate(rows)]
    yield html.table(
        [tr("Soil"), *headings, tr("Distribution")],
        ([name, *(_cell(row, key) for key in keys)] for name, row in zip(names, rows)),
        tr("SOILS: mean ± coefficient of variation, and the source of each value"),
    )


def _cell(row: Mapping[str, Any], key: str) -> str | None:
    if key not in row:
        return None
    text = row[key] if isinstance(row[key], str) else number(row[key])
    source = SOURCES.get(row.get(f"{key}_source", ""), "")
    if key == "cohesion" and row.get("cohesion_gradient"):
        text = tr("{0} + {1} per metre", text, number(row["cohesion_gradient"]))
    elif key == "cohesion" and "erosion_cohesion" in row:
        key = "erosion_cohesion"
        text, source = tr("{0} per metre eroded", number(row[key])), SOURCES[row[f"{key}_source"]]
    elif key == "friction_angle" and not row[key]:
        source = tr("undrained")
    text += f" ± {row[f'{key}_cov']:.0%}" if row.get(f"{key}_cov") else ""
    return html.join([html.element("div", text), html.element("small", source)])
