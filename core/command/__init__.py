"""The command `morido section`: its flags, its analysis and the text that it prints."""

from .arguments import add_arguments
from .section import run
