"""A small screening under awkward names, and ways to read its report."""

import json
import shutil
import subprocess
import unicodedata
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from morido.core.section import Log, Station, section_to_json

from ..algorithms.sites import UTM, on_map, write_features
from ..sections import lognormal, section, soil

LINE = "../a <b> [% 1 %] $x$ O'Brien 堤防"
CLAY, HOLE = "=1+1 粘土 [% 2 %]", "<i>B1"
STRENGTHS = {0: 30, 25: 17, 50: 16, 75: None, 100: 19, 125: 26}
"""The clay's cohesion by chainage. The section at 75 m is broken."""


def fill_on_clay(chainage, strength):
    ground = [[-30, 0], [-15, 0], [-3, 4], [3, 4], [11, 0], [30, 0]]
    clay = soil(16, lognormal(strength, 0.25, mean_sd=1.5), theta=(40, 2))
    plain = section(ground, {"fill": soil(19, 8, 30), CLAY: clay}, [0], -6, water_table=-1)
    log = Log(HOLE, 20.0, 40.0 - chainage, ((0.0, -6.0, CLAY),))
    assumed = (f"The firm base is at {-6 - chainage / 100:.2f} m.", "Ac1: θ is 40 m [% 3 %].")
    return replace(plain, station=Station(LINE, chainage, logs=(log,), assumptions=assumed))


def write_sections(path, crs=UTM, strengths=STRENGTHS):
    features = []
    for at, strength in strengths.items():
        trace = {"type": "LineString", "coordinates": on_map(crs, [at] * 2, [-30, 30]).T.tolist()}
        text = section_to_json(fill_on_clay(at, strength)) if strength else "{"
        features.append((trace, {"alignment": LINE, "chainage": at, "section": text}))
    return write_features(path, crs, features)


def write_rows(path, rows):
    """As a table with no geometry."""
    cells = [{name: cell for name, cell in row.items() if name != "geometry"} for row in rows]
    return write_features(path, UTM, [(None, json.loads(json.dumps(row))) for row in cells])


class Page(HTMLParser):
    """An HTML file's `text`, its `tags`, and the rows of its tables under each heading."""

    def __init__(self, path):
        super().__init__()
        self.text, self.tags, self._tables, self._open, self._title = "", [], {}, None, ""
        self.feed(path.read_text(encoding="utf-8"))

    def table(self, title):
        headings, *rows = self._tables[title]
        return [dict(zip(headings, row)) for row in rows if row != headings]

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag in ("h2", "h3"):
            self._open, self._title = "heading", ""
        elif tag == "tr":
            self._tables.setdefault(self._title, []).append([])
        elif tag in ("td", "th"):
            self._open = "cell"
            self._tables[self._title][-1].append("")

    def handle_endtag(self, tag):
        if tag in ("h2", "h3", "td", "th"):
            self._open = None

    def handle_data(self, data):
        self.text += data
        if self._open == "heading":
            self._title += data
        elif self._open == "cell":
            self._tables[self._title][-1][-1] += data


def pdf_pages(path):
    """The text of each page, with no white space."""
    if shutil.which("pdftotext") is None:
        pytest.skip("needs pdftotext, from poppler-utils")
    text = subprocess.check_output(["pdftotext", "-raw", "-enc", "UTF-8", path, "-"]).decode()
    return [packed(page) for page in text.split("\f")[:-1]]


def packed(text):
    """Qt's PDFs give some kanji the codes of the radicals that look the same."""
    return "".join(unicodedata.normalize("NFKC", text).split())
