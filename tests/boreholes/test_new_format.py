"""A format is one reader and one declaration. All else follows from those."""

import sys
from types import SimpleNamespace

import pytest

from morido.core.errors import InputError
from morido.core.formats import borehole_formats
from morido.core.formats.borehole_formats import FORMATS, Format
from morido.core.formats.boreholes import files, read_boreholes, reading
from morido.core.formats.boreholes.log import Interval, Log


def read_toy(file, remarks):
    _, name, soil = file.head.split()
    return [Log(name, file.name, position=(1, 2), intervals=[Interval(0, 3, soil)])]


def test_a_declared_format_is_searched_for_read_and_named(tmp_path, monkeypatch):
    toy = Format("Toy logs", (".toy",), lambda file: file.head.startswith("TOY"), "toy.read")
    module = SimpleNamespace(read=read_toy)
    monkeypatch.setitem(sys.modules, "morido.core.formats.boreholes.toy", module)
    for user in (borehole_formats, files, reading):
        monkeypatch.setattr(user, "FORMATS", (toy, *FORMATS))
    with pytest.raises(InputError, match="Toy logs"):
        read_boreholes(tmp_path)
    (tmp_path / "one.toy").write_text("TOY B1 PEAT")
    (hole,) = read_boreholes(tmp_path).holes
    assert (hole.name, hole.strata[0].soil) == ("B1", "peat")
