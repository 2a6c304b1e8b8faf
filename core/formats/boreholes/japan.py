"""Japan's boring exchange XML (BED) 2.10, 3.00 and 4.00, and its summaries of tests (STB)."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from statistics import median

from ...i18n import tr
from ...tables import name_key
from ...tables.bounds import as_strength
from ...tables.cells import as_number, is_blank
from ...tables.problems import unreadable
from ...tables.units import GRAVITY, factor
from .files import File
from .log import Interval, Log, Remarks, Result, first, point, times
from .markup import Element, line_of, text_in
from .spt import spt

_DATUMS = {0: "EPSG:4301", 1: "EPSG:4612", 2: "EPSG:6668"}
_VOIDS = {-1, -99, -99.9, -99.99, -999, -999.9, -999.99, -9999, 999.9, 999.99, 9999, 9999.99, 99999}
"""The numbers that these files write for a value that was not measured."""
_LAYERS = {
    "土質岩種区分": "土質岩種区分1",
    "岩石土区分": "岩石土名",
    "工学的地質区分名現場土質名": "工学的地質区分名現場土質名",
}
_MAY_BE_BOUNDS = ("一軸圧縮強さ", "せん断強さ", "標準貫入試験_合計打撃回数")
_STATE = {
    "unit_weight": ("湿潤密度", GRAVITY),
    "dry_unit_weight": ("乾燥密度", GRAVITY),
    "specific_gravity": ("土粒子密度", 1),
    "water_content": ("自然含水比", 1),
    "void_ratio": ("間隙比", 1),
    "saturation": ("飽和度", 1),
    "plasticity_index": ("塑性指数", 1),
    "compression_index": ("圧縮指数", 1),
    "preconsolidation": ("圧密降伏応力", 1),
    "cv": ("圧密係数", factor("cm2/d", "m²/year")),
    "mv": ("体積圧縮係数", factor("m2/kN", "m²/MN")),
}


def read_japanese(source: File, remarks: Remarks) -> list[Log]:
    """The log of one boring, or the tests of one summary, which later join their boring."""
    root, file = source.root, source.name
    log = Log(text_in(root, "ボーリング名", "地点名"), file, line_of(root), vertical_datum="T.P.")
    _locate(log, root, remarks)
    log.level = as_number(text_in(root, "孔口標高", "標高"))
    log.tilt = abs(_number(root, "掘進角度", "角度") or 0) % 90
    name, survey = name_key(log.name), name_key(text_in(root, "調査名"))
    log.links = (
        ("japan", name, log.position or survey),
        ("japan", name, survey) if name and survey else file,
        ("japan", log.position) if log.position else file,
    )
    if root.tag == "SOILTESTLIST":
        log.results = [each for sample in root.iter("試験情報") for each in _sample(sample)]
        return [log]
    version = as_number(root.get("DTD_version", ""))
    if version is None or not 2 <= version < 5:
        fault = f'its DTD_version is "{root.get("DTD_version", "")[:10]}"'
        raise unreadable(file, log.line, fault, tr("convert it to 2.10, 3.00 or 4.00"))
    log.intervals = list(_layers(root))
    metres = 0.001 if version >= 4 else 0.01
    for test in root.iter("標準貫入試験"):
        tags = "開始深度", "合計打撃回数", "合計貫入量"
        depth, blows, driven = (_number(test, f"標準貫入試験_{tag}") for tag in tags)
        log.results.append(spt(depth, blows, times(driven, metres), line_of(test)))
    readings = _numbers(root, "孔内水位_孔内水位")
    # A hole that is full to the brim is mostly full of drilling water.
    log.waters = [depth for depth in readings if depth] or readings
    return [log]


def _numbers(element: Element, tag: str) -> list[float]:
    read = as_strength if tag.startswith(_MAY_BE_BOUNDS) else as_number
    values = (read(found.text or "") for found in element.iter(tag))
    return [value for value in values if value is not None and value not in _VOIDS]


def _number(element: Element, *tags: str) -> float | None:
    return first(*(value for tag in tags for value in _numbers(element, tag)))


def _locate(log: Log, root: Element, remarks: Remarks) -> None:
    def degrees(axis: str) -> float | None:
        whole, minutes, seconds = (_number(root, f"{axis}_{part}") for part in "度分秒")
        if whole is None or minutes is None or seconds is None:
            return None
        is_sound = 0 <= minutes < 60 and 0 <= seconds <= 60
        return whole + minutes / 60 + seconds / 3600 if is_sound else None

    log.position = point(degrees("経度"), degrees("緯度"))
    if log.position and not (122 <= log.position[0] <= 155 and 20 <= log.position[1] <= 46):
        remarks.add(log.file, log.line, tr("its longitude and latitude lie outside Japan"))
        log.position = None
    code = text_in(root, "測地系")
    log.crs = _DATUMS.get(int(code), "") if re.fullmatch(r"\d{1,2}", code) else ""
    if log.position and not log.crs:
        remarks.add(log.file, log.line, tr("it states no known datum (測地系); give the CRS"))


def _layers(root: Element) -> Iterator[Interval]:
    """A layer states only its bottom, so one that has none leaves the next one's top unknown."""
    layers = [
        (_number(layer, f"{tag}_下端深度"), text_in(layer, f"{tag}_{name}"), line_of(layer))
        for tag, name in _LAYERS.items()
        for layer in root.iter(tag)
    ]
    if all(bottom is not None for bottom, _, _ in layers):
        layers.sort(key=lambda layer: layer[0] or 0)
    top: float | None = 0.0
    for bottom, name, line in layers:
        if bottom is not None or not is_blank(name):
            yield Interval(top, bottom, name, line)
            top = bottom


def _sample(sample: Element) -> Iterator[Result]:
    """A row for each strength. The first also holds what else was measured on the sample."""
    depth, line = _number(sample, "上端深度"), line_of(sample)
    state = {
        column: median(values) * (scale or 1)
        for column, (tag, scale) in _STATE.items()
        if (values := _numbers(sample, tag))
    }
    results = [
        *(Result("unconfined", depth, {"qu": qu}, line) for qu in _numbers(sample, "一軸圧縮強さ")),
        *(result for test in sample.iter("せん断") for result in _shear(test, depth)),
    ]
    kind = "consolidation" if "compression_index" in state else "index"
    lead, *rest = results or [Result(kind, depth, {}, line)]
    yield lead._replace(values={**state, **lead.values})
    yield from rest


def _shear(test: Element, depth: float | None) -> Iterator[Result]:
    """The total stresses of a drained test are effective; those of a CU test are no c′ and φ′."""
    named = f"{text_in(test, 'せん断試験条件コード')} {text_in(test, 'せん断試験条件')}"
    named = unicodedata.normalize("NFKC", named).upper()
    total, effective = (
        (_number(test, f"せん断強さ_{stress}"), _number(test, f"せん断抵抗角_{stress}"))
        for stress in ("全応力", "有効応力")
    )
    kind = "shear_box" if re.search("056[01]|一面", named) else "triaxial_effective"
    if not effective[1] and re.search("0524|0561|CD|圧密排水|定圧", named):
        effective = total
    if re.search("0521|UU|非圧密", named):
        remark = tr("the intercept, with φu = {0:g}°", total[1]) if total[1] else ""
        yield Result("triaxial_uu", depth, {"cu": total[0]}, line_of(test), remark)
    elif effective[1]:
        values = {"cohesion": effective[0], "friction_angle": effective[1]}
        yield Result(kind, depth, values, line_of(test))
    elif total[0] is not None and total[1] is not None:
        remark = tr("total stress only, so not used: c = {0:g} kPa, φ = {1:g}°", total[0], total[1])
        yield Result("index", depth, {}, line_of(test), remark)
