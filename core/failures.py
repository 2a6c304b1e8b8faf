"""What can cost one station its result, and how a row of results tells of it."""

from __future__ import annotations

from .errors import InputError, NoResultError

BREAKDOWNS = (ArithmeticError, LookupError, ValueError, RuntimeError, MemoryError)
"""What odd ground can do to the numerics. It costs that station its result, and no more."""
FAILURES = (NoResultError, InputError, *BREAKDOWNS)
"""All that `cause_of` explains."""
NOTHING_TO_SLIDE = ("no_slope", "cutting", "no_embankment", "not_driven")
"""The statuses of a side that has no result because it is safe."""


def cause_of(error: BaseException) -> tuple[str, str]:
    """The status and the message that stand for an error in a row of results."""
    if isinstance(error, NoResultError):
        return error.status, error.message
    if isinstance(error, InputError):
        return "bad_input", "; ".join(error.problems)
    return "failed", f"the analysis broke down ({error!r}); please report it with this section"
