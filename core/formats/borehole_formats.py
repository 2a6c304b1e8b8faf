"""The formats of borehole files that can be imported. Each is declared here, and only here.

To add one, write a module in `boreholes` with a function `(file: File, remarks: Remarks)` that
returns a `Log` for each hole, and add its line to `FORMATS`. The files that a folder is searched
for, the dialog's help and the error that no hole was found all follow from that line.
"""

from __future__ import annotations

import re
from importlib import import_module
from typing import TYPE_CHECKING, Callable, NamedTuple

from ..i18n import tr

if TYPE_CHECKING:
    from .boreholes.files import File
    from .boreholes.log import Log, Remarks

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
AGS_START = re.compile(r'(?im)^[ \t]*("?GROUP"?[ \t]*[,;\t]|"?\*\*\??\w)')


class Format(NamedTuple):
    """A kind of file: its `name` for users, and the `suffixes` that a folder is searched for.

    `recognises` tells whether a file is of this kind. `reader` names the "module.function" in
    `boreholes` that reads it, which is loaded on first use so that the plugin starts without NumPy.
    """

    name: str
    suffixes: tuple[str, ...]
    recognises: Callable[[File], object]
    reader: str

    def read(self, file: File, remarks: Remarks) -> list[Log]:
        """The logs in a file. What is left out or assumed goes to `remarks`."""
        module, function = self.reader.split(".")
        return getattr(import_module(f".boreholes.{module}", __package__), function)(file, remarks)


FORMATS = (
    Format(
        tr("Excel or OpenDocument with a row for each interval"),
        WORKBOOKS,
        lambda file: file.suffix in WORKBOOKS,
        "intervals.read_workbook",
    ),
    Format(
        tr("Japanese boring XML with its test summaries"),
        (".xml",),
        lambda file: file.is_xml and file.root.tag in ("ボーリング情報", "SOILTESTLIST"),
        "japan.read_japanese",
    ),
    Format(tr("BRO XML"), (".xml",), lambda file: file.is_xml, "bro.read_bro"),
    Format(
        "GEF",
        (".gef",),
        lambda file: file.suffix == ".gef" or re.search(r"(?im)^#\s*GEFID", file.head),
        "gef.read_gef",
    ),
    Format(
        tr("AGS 3 or 4"),
        (".ags", ".ags3", ".ags4"),
        lambda file: ".ags" in file.suffix
        or (file.suffix != ".csv" and AGS_START.search(file.head)),
        "ags.read_ags",
    ),
    Format(
        tr("CSV with a row for each interval"),
        (".csv", ".tsv", ".txt"),
        lambda file: True,
        "intervals.read_delimited",
    ),
)
"""The first that recognises a file reads it. BRO takes any other XML, and CSV any other file."""


def format_names() -> str:
    """Every format, as a list for a message."""
    return "; ".join(sorted(each.name for each in FORMATS))
