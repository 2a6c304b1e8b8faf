"""The one function through which every text for a user passes, and the choice of its language.

`make messages` extracts the first argument of each call of `tr`, so that must be a literal. Many
labels are translated as their module is imported, so the language is fixed before anything else
loads: by the environment, as for any gettext program, or by the plugin from QGIS's setting.
"""

import gettext
from pathlib import Path

CATALOGUES = Path(__file__).parents[1] / "i18n"
"""Holds LANGUAGE/LC_MESSAGES/morido.mo for each translation."""

_catalogue = gettext.translation("morido", CATALOGUES, fallback=True)


def use_language(language: str) -> None:
    """Translate into a language such as `ja`, or use English if there is no such translation."""
    global _catalogue
    _catalogue = gettext.translation("morido", CATALOGUES, [language], fallback=True)


def language() -> str:
    """The code of the language in use."""
    return _catalogue.info().get("language", "en")


def tr(text: str, /, *values: object, **named: object) -> str:
    """Translate `text`, and fill its placeholders as `str.format` does.

    >>> tr("The slip is {0:.1f} m deep, in {soil}.", 3.21, soil="peat")
    'The slip is 3.2 m deep, in peat.'
    """
    translated = _catalogue.gettext(text)
    return translated.format(*values, **named) if values or named else translated
