"""One idea is declared alike in every algorithm."""

import re
from collections import defaultdict
from pathlib import Path

import pytest
from qgis.core import QgsExpression, QgsFeature, QgsRenderContext, QgsRuleBasedRenderer

from morido.algorithms import ALGORITHMS
from morido.algorithms.framework import Numbers
from morido.algorithms.layers.stages import STAGES
from morido.algorithms.monitorfill import STATUS
from morido.core.errors import InputError

PAGES = Path(__file__).parents[2] / "docs" / "algorithms"
HEADINGS = ["Parameters", "Outputs", "Method", "Limits", "From Python", "Measured"]


def definitions():
    return [each for kind in ALGORITHMS for one in kind.inputs for each in one.definitions()]


def test_a_price_means_the_same_everywhere():
    meanings = defaultdict(set)
    for each in definitions():
        if "_COST" in each.name():
            meanings[each.name()].add((each.description(), each.help(), each.defaultValue()))
    assert [name for name, found in meanings.items() if len(found) > 1] == []


def test_the_dialog_does_not_round_a_small_probability():
    limits = [each for each in definitions() if each.name() == "MAX_PF"]
    assert {each.metadata()["widget_wrapper"]["decimals"] for each in limits} == {9}


@pytest.mark.parametrize("typed", ["30, 1,000", "1,5 2,5", "nan", "thirty"])
def test_every_list_refuses_what_could_be_misread(typed):
    lists = {each for kind in ALGORITHMS for each in kind.inputs if isinstance(each, Numbers)}
    assert {"LEVELS", "RESTS", "SATURATION_BOUNDS"} <= {each.name for each in lists}
    for each in lists:
        assert each.read({each.name: "40, 60"}, None) == (40, 60)
        with pytest.raises(InputError, match=each.name):
            each.read({each.name: typed}, None)


def filters_of(renderer):
    """As text, since QGIS 3.44 crashes if a rule outlives its renderer."""
    if not isinstance(renderer, QgsRuleBasedRenderer):
        return []
    return [rule.filterExpression() for rule in renderer.rootRule().children()]


def test_styles_name_only_their_own_fields():
    for output in {each for kind in ALGORITHMS for each in kind.outputs if each.style}:
        renderer = output.style()
        for expression in map(QgsExpression, filters_of(renderer)):
            assert not expression.hasParserError()
            assert expression.referencedColumns() <= set(output.fields().names())


@pytest.mark.parametrize(
    ("output", "cells", "colours"),
    [
        (STAGES, {"stage": 2, "stages": 2, "decision": "build"}, ["#89bedc"]),
        (STAGES, {"stage": 1, "stages": 2, "decision": "build"}, []),
        (STAGES, {"status": "no_fill"}, ["#9a9a9a"]),
        (STATUS, {"alert": "watch"}, ["#fca50a"]),
    ],
)
def test_a_feature_takes_its_one_class(output, cells, colours):
    feature, context, renderer = QgsFeature(output.fields()), QgsRenderContext(), output.style()
    for name, cell in cells.items():
        feature[name] = cell
    context.expressionContext().setFeature(feature)
    renderer.startRender(context, output.fields())
    found = [symbol.color().name() for symbol in renderer.symbolsForFeature(feature, context)]
    renderer.stopRender(context)
    assert found == colours


@pytest.mark.parametrize("page", sorted(PAGES.glob("*.md")), ids=lambda page: page.stem)
def test_the_pages_keep_one_order(page):
    found = re.findall(r"^## (.*)", page.read_text(encoding="utf-8"), re.M)
    usual = [heading for heading in found if heading in HEADINGS]
    assert usual == sorted(usual, key=HEADINGS.index)
