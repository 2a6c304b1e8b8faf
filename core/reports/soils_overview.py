"""The SOILS table at the head of the reports that make one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from . import html
from .html import number


def overview(rows: Sequence[Mapping[str, Any]], links: bool = False) -> Iterator[str]:
    """The SOILS table, with each value's source beside it."""
    keys = ("unit_weight", "cohesion", "friction_angle", "theta_h", "theta_v")
    headings = ("γ (kN/m³)", "c (kPa)", "φ (°)", "θh (m)", "θv (m)")
    yield html.table(
        ["Soil", *headings, "Distribution"],
        (
            [
                html.link(row["soil"], f"soil-{at}") if links else row["soil"],
                *(_cell(row, key) for key in (*keys, "distribution")),
            ]
            for at, row in enumerate(rows)
        ),
        "SOILS: mean ± scatter, and where each comes from",
    )


def _cell(row: Mapping[str, Any], key: str) -> str | None:
    if key not in row:
        return None
    text = row[key] if isinstance(row[key], str) else number(row[key])
    source = row.get(f"{key}_source", "")
    if key == "cohesion" and "cohesion_gradient" in row:
        text += f" + {number(row['cohesion_gradient'])} a metre"
    elif key == "cohesion" and "erosion_cohesion" in row:
        key = "erosion_cohesion"
        text, source = f"{number(row[key])} a metre eroded", row[f"{key}_source"]
    elif key == "friction_angle" and not row[key]:
        source = "undrained"
    text += f" ± {row[f'{key}_cov']:.0%}" if row.get(f"{key}_cov") else ""
    return html.join([html.element("div", text), html.element("small", source)])
