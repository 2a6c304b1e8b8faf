"""`soilstatistics`: from tests and logs to the SOILS table, and a report."""

from __future__ import annotations

from dataclasses import replace

from ..core.errors import InputError
from ..core.i18n import tr
from ..core.tables import Table
from .framework import Algorithm, Choice, Number, Numbers, Run
from .layers import site_inputs
from .layers.soils import REPORT, SOILS, write_soils

TESTS = replace(
    site_inputs.TESTS,
    help="A table of hole, depth and results such as cu, friction_angle, unit_weight, spt_n or qc.",
    optional=False,
    columns=(
        *("hole", "depth", "cu", "qu", "cohesion", "friction_angle", "unit_weight"),
        *("water_content", "spt_n", "qc"),
    ),
)
BOREHOLES = replace(
    site_inputs.BOREHOLES,
    help="They add the horizontal scale of fluctuation, trends with level and the water table.",
    optional=True,
)
FILL_SOIL = replace(site_inputs.FILL_SOIL, help="It always gets a row, tested or not.")
STRENGTH = Choice(
    "STRENGTH",
    "Kind of strength",
    "auto takes clay, silt and peat as undrained, as under a new fill, unless they have only "
    "drained tests. drained takes every soil in effective stress, as for an old bank.",
    "auto",
    options=("auto", "undrained", "drained"),
)
SATURATION = Number(
    "SATURATION",
    "Scenario: saturation of the fill (%)",
    "The fill then rests on the tests of that group of saturation alone, such as 90 for a wet one.",
    least=0,
    most=100,
)
SATURATION_BOUNDS = Numbers(
    "SATURATION_BOUNDS",
    "Bounds of the saturation groups (%)",
    "Numbers parted by spaces.",
    "40 60 80",
    advanced=True,
    example="40 60 80",
    unit="%",
)


class SoilStatistics(Algorithm):
    """Turns tests and logs into the table of soils that Screen an alignment takes.

    Each soil gets its mean, scatter, trend with depth and scales of fluctuation. With no direct
    tests its strength comes from SPT or cone values, and with none of those from typical values.
    Every value says whether it is measured, correlated or assumed.

    Read the report before you rely on the table: it lists outliers and what had to be assumed.
    """

    title = "Soil statistics"
    inputs = (
        *(TESTS, site_inputs.STRATA, BOREHOLES, FILL_SOIL, STRENGTH),
        *(SATURATION, SATURATION_BOUNDS),
    )
    outputs = (SOILS,)
    files = (REPORT,)

    def execute(self, run: Run) -> None:
        from ..core.reports.soils_report import soils_report
        from ..core.soils import soil_statistics

        statistics = soil_statistics(
            run[TESTS].table(),
            run[site_inputs.STRATA].table(),
            run[BOREHOLES] and _in_metres(run),
            fill_soil=run[FILL_SOIL],
            strength=run[STRENGTH],
            saturation=run[SATURATION],
            saturation_bounds=run[SATURATION_BOUNDS],
            counted=run.counted,
        )
        write_soils(run, statistics.rows, statistics.notes, statistics.warnings)
        if run.wants(REPORT):
            run.save(REPORT, soils_report(statistics, run.counted))


def _in_metres(run: Run) -> Table:
    """BOREHOLES in a frame of true metres, whatever its CRS."""
    import numpy as np

    from .layers.frame import Frame, moved

    layer = run[BOREHOLES]
    table = layer.table()
    if not any(table.positions):
        return table
    if not layer.crs.isValid():
        remedy = tr("assign the one it was made in, or leave BOREHOLES out")
        raise InputError(f"{layer.name}: {tr('{title} has no CRS', title=layer.title)}; {remedy}")
    x, y = np.transpose([each for each in table.positions if each])
    frame = Frame.around(x, y, layer.crs, run.context)
    return replace(table, positions=moved(table.positions, frame.from_layer(layer.crs)))
