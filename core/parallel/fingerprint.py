"""What, besides its inputs, decides a result."""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path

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
    libraries = (f"{each.__name__}=={each.__version__}" for each in (numpy, scipy, shapely))
    return f"morido {VERSION} (source {digest.hexdigest()[:12]}) with {' '.join(libraries)}"
