"""Morido's F against the F that D-Stability stored: `python benchmarks/dstability.py FOLDER`.

It reads every .stix file under FOLDER. If FOLDER has an `expected.json`, only the results that it
marks as a `good_test_case` count; otherwise all do that have an F.
"""

import argparse
import json
from pathlib import Path

import numpy as np

from morido.core.errors import MoridoError
from morido.core.formats.dstability import read_stix
from morido.core.stability import safety_factor

TOLERANCE = 0.02


def calculations(path):
    count = read_stix(path).count
    for number in range(1, count + 1):
        calculation = read_stix(path, number)
        if calculation.stored and calculation.stored.fs:
            yield calculation


def good_factors(folder):
    """The stored F of each good test case by file, or `None` if the folder does not tell."""
    if not (folder / "expected.json").exists():
        return None
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    return {
        folder / name: [each["F"] for each in file["results"] if each.get("good_test_case")]
        for name, file in expected.items()
    }


def ratio(calculation, surface):
    try:
        slip = safety_factor(calculation.section, calculation.side, surface=surface)
    except MoridoError:
        return np.nan
    return slip.fs / calculation.stored.fs


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    good, rows = good_factors(folder), []
    print("stored F | on its surface | searched | calculation")
    for path in sorted(folder.rglob("*.stix")):
        try:
            for each in calculations(path):
                counts = good is None or each.stored.fs in good.get(path, ())
                pair = ratio(each, each.stored.surface), ratio(each, None)
                rows += [pair] if counts else []
                label = f"{path.name} {each.number}{'' if counts else ' (not counted)'}"
                print(f"{each.stored.fs:.3f} | {pair[0] - 1:+.1%} | {pair[1] - 1:+.1%} | {label}")
        except MoridoError as error:
            rows += [(np.nan, np.nan)] * len((good or {}).get(path, ()))
            print(error)
    given, searched = np.reshape(rows, (-1, 2)).T - 1
    print(
        f"\nOn the stored surfaces: {np.isfinite(given).sum()} of {given.size} have an F, and "
        f"{(abs(given) <= TOLERANCE).sum()} are within 2%; at worst {np.nanmax(abs(given)):.1%}."
    )
    print(
        f"Searched: {(searched <= TOLERANCE).sum()} of {searched.size} are no more than 2% above "
        f"the stored F. The median is {np.nanmedian(searched):+.1%}, and the range "
        f"{np.nanmin(searched):+.1%} to {np.nanmax(searched):+.1%}."
    )


if __name__ == "__main__":
    main()
