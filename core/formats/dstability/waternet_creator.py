"""The settings of D-Stability's waternet creator, which every stage has even if it is unused."""

UNUSED_CREATOR = {
    "EmbankmentCharacteristics": dict.fromkeys(
        (
            "EmbankmentToeWaterSide",
            "EmbankmentTopWaterSide",
            "EmbankmentTopLandSide",
            "ShoulderBaseLandSide",
            "EmbankmentToeLandSide",
        ),
        "NaN",
    ),
    "DitchCharacteristics": dict.fromkeys(
        (
            "DitchEmbankmentSide",
            "DitchBottomEmbankmentSide",
            "DitchBottomLandSide",
            "DitchLandSide",
        ),
        "NaN",
    ),
    "IsDitchPresent": False,
    "EmbankmentSoilScenario": "ClayEmbankmentOnClay",
    "UseDefaultOffsets": True,
    "IsDrainageConstructionPresent": False,
    "DrainageConstruction": dict.fromkeys(("X", "Z"), "NaN"),
    "AquiferLayerId": None,
    "AquiferInsideAquitardLayerId": None,
    "AdjustForUplift": False,
    "IsAquiferLayerInsideAquitard": False,
    **dict.fromkeys(
        (
            "NormativeWaterLevel",
            "MeanWaterLevel",
            "WaterLevelHinterland",
            "InitialLevelEmbankmentTopWaterSide",
            "InitialLevelEmbankmentTopLandSide",
            "OffsetEmbankmentTopWaterSide",
            "OffsetEmbankmentTopLandSide",
            "OffsetShoulderBaseLandSide",
            "OffsetEmbankmentToeLandSide",
            "PleistoceneLeakageLengthOutwards",
            "AquiferLayerInsideAquitardLeakageLengthOutwards",
            "PleistoceneLeakageLengthInwards",
            "AquiferLayerInsideAquitardLeakageLengthInwards",
            "AquitardHeadWaterSide",
            "AquitardHeadLandSide",
            "IntrusionLength",
        ),
        "NaN",
    ),
}
"""No geometry and no levels, as in a new file."""
