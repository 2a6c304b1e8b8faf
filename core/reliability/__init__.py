"""The probability of sliding: its limit state, on one slip surface or on any."""

from ..probability.result import Influence, Reliability
from .analysis import failure_probability
from .closed_forms import OrdinarySlip, undrained_pf

__all__ = ["OrdinarySlip", "Reliability", "failure_probability", "undrained_pf"]
