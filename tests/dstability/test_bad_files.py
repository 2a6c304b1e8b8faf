"""A broken or outsized archive is refused in words."""

import contextlib
import copy
import random

import numpy as np
import pytest

from morido.core.errors import InputError
from morido.core.formats.dstability import read_stix

from .files import documents, packed, read, state, unpacked
from .test_writing import written

ODD = (None, "NaN", "", "x", -1, 0, 1e-9, 1e7, 1e300, float("inf"), True, [], [None], {}, [[1]])


def tangle(count):
    return np.random.default_rng(1).uniform(0, 50, (count, 2)).tolist()


@pytest.mark.parametrize(
    ("make", "phrase"),
    [
        (lambda: b"", "not a whole ZIP"),
        (lambda: packed(documents())[:-30], "not a whole ZIP"),
        (lambda: packed({"readme.txt": b"no"}), "no calculation"),
        (lambda: packed({**documents(), "soils.json": b"[" * 100_000}), "nests too deep"),
        (lambda: packed({**documents(), "soils.json": b" " * 100_000_001}), "unpacks to 100 MB"),
        (lambda: packed({**documents(), "soils.json": b"[]," * 4_000_000}), "values"),
        (lambda: packed({f"{n}.json": b"" for n in range(5001)}), "entries"),
        (lambda: packed(documents({"layers": [("fill", tangle(20_001))]})), "at most 20000"),
        (lambda: packed(documents({"layers": [("fill", tangle(900))]})), "edges or crossings"),
        (lambda: packed(documents(*[{}] * 40)), "stages"),
        (lambda: packed(documents({"layers": [("peat", tangle(3))]})), "has no soil"),
        (lambda: packed(documents({"layers": []})), "no soil layers"),
    ],
)
def test_a_refusal_names_the_file_and_the_fault(make, phrase, tmp_path):
    (tmp_path / "bad.stix").write_bytes(make())
    with pytest.raises(InputError, match=f"bad.stix: .*{phrase}"):
        read_stix(tmp_path / "bad.stix")


def places(value):
    for key, each in value.items() if isinstance(value, dict) else enumerate(value[:3]):
        yield value, key
        if isinstance(each, (dict, list)):
            yield from places(each)


@pytest.mark.parametrize("seed", range(3))
def test_any_changed_value_is_read_or_refused(seed):
    first = {"StateId": {"StatePoints": [state("L1", "YieldStress", 90)]}}
    cases = documents(first, {"fs": 1.2}), unpacked(written("state lines")[1].content)
    chance, outcomes = random.Random(seed), set()
    for _ in range(50):
        made = copy.deepcopy(chance.choice(cases))
        for owner, key in chance.sample(list(places(made)), 3):
            owner[key] = chance.choice(ODD)
        try:
            outcomes.add(type(read(made)).__name__)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"Calculation", "refused"}


def test_a_changed_byte_never_gives_another_section():
    content, chance = packed(documents()), random.Random(1)
    whole = read(content).section
    for _ in range(200):
        changed = bytearray(content)
        changed[chance.randrange(len(content))] = chance.randrange(256)
        with contextlib.suppress(InputError):
            assert read(bytes(changed)).section == whole
