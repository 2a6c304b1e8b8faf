"""Small .stix files, written here without Morido's writer."""

import io
import json
import zipfile

from morido.core.formats.dstability.reading import read_archive

BANK = [(0, 0), (0, 5), (20, 5), (30, 0)]
SUBSOIL = [(0, -8), (0, 0), (50, 0), (50, -8)]
CIRCLE = {"Center": {"X": 26, "Z": 10}, "Radius": 13}


def xz(points):
    return [{"X": x, "Z": z} for x, z in points]


def material(name, model="CPhi", **keys):
    """A soil of version 1."""
    return {
        **{"Id": name, "Code": name, "Cohesion": 5, "FrictionAngle": 25, "Dilatancy": 25},
        **{"ShearStrengthRatio": 0.3, "StrengthIncreaseExponent": 0.8},
        **{f"VolumetricWeight{at}PhreaticLevel": 18 for at in ("Above", "Below")},
        **{f"ShearStrengthModelType{at}PhreaticLevel": model for at in ("Above", "Below")},
        **keys,
    }


def state(layer, kind, value, at=(40, -4)):
    return {"LayerId": layer, "Point": xz([at])[0], "Stress": {"StateType": kind, kind: value}}


def documents(*stages, soils=None, **settings):
    """A file of version 1. A stage has `layers`, as (soil, points), and any other parts by key."""
    folders = {
        **{"GeometryId": "geometries", "SoilLayersId": "soillayers", "WaternetId": "waternets"},
        **{"StateId": "states", "LoadsId": "loads", "DecorationsId": "decorations"},
        **{"ReinforcementsId": "reinforcements", "CalculationSettingsId": "calculationsettings"},
    }
    made = {"soils.json": {"Soils": soils or [material("fill"), material("clay", "Su")]}}
    for number, stage in enumerate(stages or [{}]):
        layers = list(enumerate(stage.get("layers", [("fill", BANK), ("clay", SUBSOIL)])))
        parts = {
            "GeometryId": {"Layers": [{"Id": f"L{n}", "Points": xz(p)} for n, (_, p) in layers]},
            "SoilLayersId": {
                "SoilLayers": [{"LayerId": f"L{n}", "SoilId": s[0]} for n, s in layers]
            },
            "CalculationSettingsId": {"AnalysisType": "Bishop", "Bishop": {"Circle": CIRCLE}}
            | settings,
            **{key: part for key, part in stage.items() if key in folders},
        }
        for key, part in parts.items():
            made[f"{folders[key]}\\part_{number}.json"] = {"Id": f"{key}{number}", **part}
        links = {key: f"{key}{number}" for key in parts}
        made[f"stages/stage_{number}.json"] = {**links, "ResultId": f"R{number}"}
        if "fs" in stage:
            result = {"Id": f"R{number}", "FactorOfSafety": stage["fs"], "Circle": CIRCLE}
            made[f"results/bishop/result_{number}.json"] = result
    return made


def packed(made):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, each in made.items():
            archive.writestr(name, each if isinstance(each, bytes) else json.dumps(each))
    return buffer.getvalue()


def unpacked(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: json.loads(archive.read(name)) for name in archive.namelist()}


def read(made, number=None):
    return read_archive(io.BytesIO(made if isinstance(made, bytes) else packed(made)), "", number)
