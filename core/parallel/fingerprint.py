"""What, besides its inputs, decides a result."""

import hashlib
from functools import cache
from pathlib import Path
from platform import python_version_tuple

import numpy
import scipy
import shapely

from ..version import VERSION


@cache
def version_fingerprint() -> str:
    """The versions in use, and a digest of the source, which may change within a version."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    libraries = " ".join(f"{each.__name__}=={each.__version__}" for each in (numpy, scipy, shapely))
    python = ".".join(python_version_tuple()[:2])
    # Not translated: it is compared between machines
    return (
        f"morido {VERSION} (source {digest.hexdigest()[:12]}) on Python {python} with {libraries}"
    )
