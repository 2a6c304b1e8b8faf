"""D-Stability's .stix files: a calculation read as a section, and a slip written as one."""

from .calculation import Calculation, StoredResult
from .reading import read_stix
from .writing import slip_to_stix
