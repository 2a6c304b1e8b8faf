"""Random variables and fields, FORM, sampling, systems and the length effect."""

from ..probability.result import Influence, Reliability
from .analysis import failure_probability
from .closed_forms import OrdinarySlip, undrained_pf

__all__ = ["OrdinarySlip", "Reliability", "failure_probability", "undrained_pf"]
