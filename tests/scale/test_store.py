"""The store gives back exactly what it was given, for exactly the same question, or nothing."""

import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from morido.core.parallel import store as store_module
from morido.core.parallel.encoding import decode, encode
from morido.core.parallel.store import ABSENT, FILE
from morido.core.screening import Settings, SideResult, Store, analyse_side
from morido.core.section import Place, StationSection, section_from_dict

from ..algorithms.test_outputs import TYPED

PLACE = Place("盛土", 25.0, 12.5, 37.5)
CUT = StationSection(PLACE, section_from_dict(TYPED))
WORK = partial(analyse_side, side="left", settings=Settings())
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.binary(),
    lambda inner: st.lists(inner) | st.tuples(inner, inner) | st.dictionaries(st.text(), inner),
    max_leaves=10,
)


def noise(number):
    return np.random.default_rng(number).bytes(10_000)


def filled(folder, numbers, **options):
    with closing(Store(folder, **options)) as store:
        for number in numbers:
            store.put(store.key(WORK, number), noise(number))
    return store


def kept(folder, numbers):
    with closing(Store(folder)) as store:
        found = {number: store.get(store.key(WORK, number)) for number in numbers}
    assert all(each is ABSENT or each == noise(number) for number, each in found.items())
    return [number for number, each in found.items() if each is not ABSENT]


@given(VALUES)
def test_values_come_back_exactly(value):
    assert repr(decode(encode(value))) == repr(value)


def test_records_and_arrays_come_back_exactly():
    slip = np.asfortranarray([[0.1, -0.0, 1e-310], [np.nan, np.inf, 1 / 3]])
    result = SideResult(PLACE, "left", fs=np.float64(1.1), at_base=np.True_, slip=slip)
    cut, again = decode(encode((CUT, result)))
    assert cut == CUT
    assert again.slip.tobytes() == slip.tobytes() and again.slip.flags.writeable
    assert (again.place, type(again.fs), type(again.at_base)) == (PLACE, np.float64, np.bool_)


@pytest.mark.parametrize(
    "plain",
    [
        ["function", "screening.side.analyse_side"],
        ["record", "screening.store.Path", {}],
        ["record", "screening.store.Store", {"folder": "."}],
        ["record", "screening.side.analyse_side", {}],
        ["record", "pathlib.Path", {}],
        ["array", "|O", [1], ["bytes", "AAAAAAAAAAA="]],
        [],
    ],
)
def test_nothing_but_data_is_decoded(plain):
    with pytest.raises(ValueError):
        decode(json.dumps(plain).encode())


def test_every_input_setting_and_version_has_its_own_key(store_folder, monkeypatch):
    key = Store(store_folder).key
    nudged = replace(CUT.section, base=CUT.section.base.raised(1e-12))
    keys = [
        key(WORK, CUT),
        key(WORK, replace(CUT, section=nudged)),
        key(WORK, replace(CUT, place=replace(PLACE, end=38.0))),
        key(partial(WORK, side="right"), CUT),
        key(partial(WORK, settings=Settings(seed=1)), CUT),
        key(partial(section_from_dict, **WORK.keywords), CUT),
    ]
    assert CUT.section.boundaries and keys[0] == key(
        WORK, StationSection(PLACE, section_from_dict(TYPED))
    )
    assert keys[0] == key(WORK, CUT)
    monkeypatch.setattr(store_module, "language", lambda: "ja")
    keys.append(key(WORK, CUT))
    monkeypatch.setattr(store_module, "version_fingerprint", lambda: "another")
    assert len({*keys, key(WORK, CUT), None}) == len(keys) + 2


def test_work_that_may_hide_a_setting_is_not_stored(store_folder):
    store = Store(store_folder)
    assert store.key(lambda cut: 1, CUT) is store.key(WORK, object()) is None
    marked = replace(PLACE)
    vars(marked)["mark"] = 1
    assert store.key(WORK, marked) is None


def test_a_want_of_memory_is_not_remembered(store_folder):
    with closing(Store(store_folder)) as store:
        store.put(b"key", SideResult(PLACE, "left", "failed", f"broke down ({MemoryError()!r})"))
        assert store.get(b"key") is ABSENT


@pytest.mark.parametrize("share", [0, 0.001, 0.1, 0.5, 0.99])
def test_a_truncated_store_gives_no_wrong_answer_and_mends_itself(store_folder, share):
    filled(store_folder, range(20))
    content = (store_folder / FILE).read_bytes()
    (store_folder / FILE).write_bytes(content[: int(share * len(content))])
    assert len(kept(store_folder, range(20))) < 20
    assert filled(store_folder, range(20)).problem is None
    assert kept(store_folder, range(20)) == list(range(20))


def test_an_entry_under_another_key_is_absent(store_folder):
    filled(store_folder, range(3))
    with closing(sqlite3.connect(store_folder / FILE)) as database, database:
        database.execute(
            "UPDATE outcomes SET (seal, content) = "
            "(SELECT seal, content FROM outcomes WHERE rowid = 1) WHERE rowid = 2"
        )
    assert kept(store_folder, range(3)) == [0, 2]


def test_the_longest_unused_make_room(store_folder):
    filled(store_folder, range(30), most_bytes=400_000)
    assert kept(store_folder, [0]) == [0]
    filled(store_folder, range(30, 45), most_bytes=400_000)
    assert sum(file.stat().st_size for file in store_folder.iterdir()) < 410_000
    assert kept(store_folder, [0, 1, *range(30, 45)]) == [0, *range(30, 45)]


def test_a_run_too_big_for_the_store_keeps_its_beginning(store_folder):
    filled(store_folder, range(60), most_bytes=300_000)
    found = kept(store_folder, range(60))
    assert 15 < len(found) < 30 and found == list(range(len(found)))


def test_two_runs_share_a_store(store_folder):
    with closing(Store(store_folder)) as first, closing(Store(store_folder)) as second:
        first.put(b"a", 1)
        second.put(b"b", 2)
        assert (first.get(b"b"), second.get(b"a")) == (2, 1)
