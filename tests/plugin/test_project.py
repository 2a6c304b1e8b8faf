"""What is shipped."""

import configparser
from pathlib import Path

from morido.core.version import VERSION

ROOT = Path(__file__).parents[2]


def test_the_metadata():
    parser = configparser.ConfigParser()
    parser.read(ROOT / "metadata.txt", encoding="utf-8")
    metadata = parser["general"]
    assert metadata["version"] == VERSION
    assert (ROOT / metadata["icon"]).is_file()
    assert metadata["hasProcessingProvider"] == "yes"


def test_the_manual_names_every_parameter_and_field(qgis):
    from morido.algorithms import ALGORITHMS

    pages = ROOT / "docs" / "algorithms"
    manual = "".join(page.read_text(encoding="utf-8") for page in pages.glob("*.md"))
    for kind in ALGORITHMS:
        assert (pages / f"{kind().name()}.md").is_file()
        names = [each.name for each in (*kind.inputs, *kind.outputs, *kind.files)]
        names += [column.name for output in kind.outputs for column in output.columns]
        assert [name for name in names if f"`{name}`" not in manual] == []
