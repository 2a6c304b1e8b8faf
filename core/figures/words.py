"""Numbers and sentences as the drawings and reports write them."""

from __future__ import annotations

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

LEAST_PF = 1e-10
"""Below this a probability says more about the tails assumed than about the ground."""


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPTS) if exponent else "1"


def probability(pf: float) -> str:
    """Two figures, as in 0.034 or 2.6×10⁻⁵."""
    if pf < LEAST_PF:
        return f"< {power_of_ten(-10)}"
    figures, exponent = f"{pf:.1e}".split("e")
    return f"{pf:#.2g}" if int(exponent) >= -2 else f"{figures}×{power_of_ten(int(exponent))}"


def metres(value: float) -> str:
    """A chainage to the centimetre, without idle zeros."""
    return f"{round(value, 2) + 0.0:.2f}".rstrip("0").rstrip(".")


def sentence(message: str) -> str:
    """A message with a capital and a full stop."""
    return message[:1].upper() + message[1:].rstrip(".") + "."
