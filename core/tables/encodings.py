"""From the bytes of a text file to its text."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

from ..i18n import tr

WESTERN, JAPANESE = "cp1252", "cp932"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SHIFT_JIS = {"shift_jis", "shift-jis", "sjis", "x-sjis", "windows-31j"}
_SAMPLE = 200_000
"""Whether a text is Japanese is judged from this many characters. Morido's choice."""
_STRAY = re.compile("[\udc80-\udcff]")


class Decoded(NamedTuple):
    """`guess` names the code page if the file did not show which it has. Lines end in a newline."""

    text: str
    guess: str = ""


def decode(data: bytes, declared: str = "") -> Decoded:
    """Read by the byte-order mark, else as UTF-8, else as `declared`, Shift_JIS or Windows-1252.

    Valid UTF-8 is hardly ever an accident, so it outranks what a converted file still declares.
    """
    declared = JAPANESE if declared.lower() in _SHIFT_JIS else declared
    if wide := _wide_encoding(data):
        return Decoded(_tidied(data.decode(wide, "replace")))
    if data.startswith(codecs.BOM_UTF8):
        return Decoded(_tidied(data.decode("utf-8", "replace")))
    for encoding in ("utf-8", declared):
        if (text := _strictly(data, encoding)) is not None:
            return Decoded(_tidied(text))
    if text := _mended_utf8(data):
        return Decoded(_tidied(text), tr("UTF-8 with stray bytes of Windows-1252"))
    text = data.decode(JAPANESE, "replace")
    if _looks_japanese(text[:_SAMPLE]):
        return Decoded(_tidied(text), "Shift_JIS")
    return Decoded(_tidied(data.decode(WESTERN, "replace")), "Windows-1252")


def _mended_utf8(data: bytes) -> str | None:
    """UTF-8 into which a few letters of Windows-1252 were pasted, if that is what it is."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    if len(text) - len(text.encode("ascii", "ignore")) < 3 * strays:
        return None
    return _STRAY.sub(lambda at: bytes([ord(at[0]) & 0xFF]).decode(WESTERN, "replace"), text)


def _wide_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 + 2 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _strictly(data: bytes, encoding: str) -> str | None:
    if encoding.lower().replace("-", "").startswith(("utf16", "utf32")):
        return None
    try:
        return data.decode(encoding)
    except (ValueError, LookupError):
        return None


def _tidied(text: str) -> str:
    """Files that were joined keep their marks inside, and DOS ends a file with Ctrl-Z."""
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")


def _looks_japanese(text: str) -> bool:
    """Western letters also pair up into Shift_JIS, but as lone rare kanji inside Latin words."""
    votes = 0
    for run in re.finditer(r"[^\x00-\x7f]+", text):
        around = text[max(run.start() - 1, 0) : run.start()] + text[run.end() : run.end() + 1]
        leads = [letter.encode(JAPANESE, "replace")[0] for letter in run[0]]
        stands_alone = len(leads) > 1 or not re.search("[A-Za-z]", around)
        is_japanese = (
            any(0x81 <= lead <= 0x83 for lead in leads)  # Kana, Greek and full-width letters.
            or (stands_alone and any(0x84 <= lead <= 0x98 for lead in leads))  # Everyday kanji.
            or re.fullmatch("[ｦ-ﾟ]{3,}", run[0])
        )
        votes += 1 if is_japanese and "\ufffd" not in run[0] else -1
    return votes > 0
