"""CSV files, in the dialects that spreadsheets and people write."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from ..i18n import tr
from .encodings import decode
from .problems import unreadable
from .table import Table

LARGEST_FILE = 256 * 2**20
"""The largest file (bytes) that is read, which limits the memory used. Morido's choice."""
DELIMITERS = "\t;,|"

_SAMPLE_ROWS = 200
"""The separator is judged from this many rows. Morido's choice."""
_SAMPLE_LETTERS = 200_000
"""Those rows are taken from this many characters at most. Morido's choice."""


def read_bytes(path: Path, name: str) -> bytes:
    """A file's content, unless it is beyond `LARGEST_FILE`."""
    try:
        check_size(path.stat().st_size, name)
        return path.read_bytes()
    except OSError as error:
        fault = tr("it cannot be opened ({0})", error.strerror)
        raise unreadable(name, 0, fault, tr("check it")) from None


def check_size(size: int, name: str) -> None:
    """Refuse a file of more than `LARGEST_FILE` bytes."""
    if size > LARGEST_FILE:
        fault = tr("its {0} MB are beyond the limit of {1} MB", size >> 20, LARGEST_FILE >> 20)
        raise unreadable(name, 0, fault, tr("split it"))


def read_csv(file: str | Path | bytes, name: str = "", encoding: str = "") -> Table:
    """The table in a file, with every cell as typed, and rows numbered by their lines.

    The first line that holds anything gives the headings; `read_table` looks on below a title.
    """
    if not isinstance(file, bytes):
        name = name or Path(file).name
        file = read_bytes(Path(file), name)
    text, guess = decode(file, encoding)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise unreadable(name, line, tr("this is not text"), tr("save the table as CSV in UTF-8"))
    if hint := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text):
        text = text[hint.end() :]
    records = list(split_records(text, hint[1] if hint else _delimiter(text), name))
    (_, headings), *body = records or [(1, [])]
    notes = (f"{name}: {encoding_note(guess)}",) if guess else ()
    return Table(name, headings, [row for _, row in body], [line for line, _ in body], notes=notes)


def encoding_note(guess: str) -> str:
    """The note that a file's encoding had to be guessed."""
    return tr("its encoding is not stated, and is taken as {0}; save it as UTF-8 to be sure", guess)


def split_records(text: str, delimiter: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """Each record that is not an empty line, with the line on which it starts."""
    # An open quote would swallow every row below it, and with them this last one.
    reader = _reader(f"{text}\n\n\x03", delimiter)
    line = 1
    try:
        for cells in reader:
            if cells == ["\x03"]:
                return
            if cells and not cells[-1].endswith("\x03"):
                _check_quotes(cells, delimiter)
                yield line, cells
            elif cells:
                raise csv.Error
            line = reader.line_num + 1  # type: ignore[attr-defined]
    except csv.Error:
        fault = tr("a quote is not closed, or a cell is too long")
        raise unreadable(name, line, fault, tr("mend that line")) from None


def _check_quotes(cells: list[str], delimiter: str) -> None:
    """Two stray quotes make one cell of the whole rows between them."""
    for cell in cells:
        inner = cell.split("\n")[1:]
        if len(cells) > 2 and {line.count(delimiter) for line in inner} == {len(cells) - 1}:
            raise csv.Error


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ")


def _delimiter(text: str) -> str:
    """The one that splits the most rows, and most alike. Decimal commas miss the headings."""

    def merit(delimiter: str) -> tuple[int, int]:
        try:
            rows = list(islice(_reader(text[:_SAMPLE_LETTERS], delimiter), _SAMPLE_ROWS))
        except csv.Error:
            return 0, 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return sum(widths.values()), max(widths.values(), default=0)

    return max(DELIMITERS, key=merit)
