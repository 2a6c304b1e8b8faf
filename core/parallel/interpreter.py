"""Where the running Python's own program is, and the environment that a worker gets.

Inside QGIS `sys.executable` is QGIS itself, or whichever Python comes first on the PATH.
"""

from __future__ import annotations

import ctypes
import os
import sys
import sysconfig
from pathlib import Path

from ..i18n import language

# The matrices are small, so that more threads only get in the way of the other workers.
_ONE_THREAD = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# glibc would hand each of a worker's large arrays back to the system, at a tenth of its time.
_MALLOC = {"MALLOC_TRIM_THRESHOLD_": "100000000", "MALLOC_MMAP_THRESHOLD_": "30000000"}


def interpreters() -> list[Path]:
    """The programs that may be this Python, the likeliest first."""
    prefixes = Path(sys.prefix), Path(sys.base_prefix)
    if sys.platform == "win32":  # OSGeo4W and conda, and then a virtual environment.
        names = ["python.exe"]
        # Not translated: the name of a folder
        folders = [each for prefix in prefixes for each in (prefix, prefix / "Scripts")]
    else:  # A Mac's application bundle may keep its programs apart from its libraries.
        names = ["python{}.{}".format(*sys.version_info), "python3"]
        folders = [each for it in prefixes for each in (it / "bin", it.parent / "MacOS")]
        folders += map(Path, filter(None, [sysconfig.get_config_var("BINDIR")]))
    programs = dict.fromkeys(folder / name for folder in folders for name in names)
    return [each for each in programs if os.access(each, os.X_OK)]


def rounds_as_workers_do() -> bool:
    """Whether this process has a worker's linear algebra. Any other changes P_F's seventh digit.

    That takes one thread, and NumPy's own library. QGIS's program on Linux is linked with GSL's,
    which then takes the place of NumPy's.
    """
    is_displaced = os.name == "posix" and hasattr(ctypes.CDLL(None), "cblas_dgemm")
    return os.environ.get(_ONE_THREAD[0]) == "1" and not is_displaced


def worker_environment() -> dict[str, str]:
    """This process's variables with a worker's own. It translates labels as it imports them."""
    variables = {**_MALLOC, **os.environ, **dict.fromkeys(_ONE_THREAD, "1"), "LANGUAGE": language()}
    if sys.platform == "darwin" and sys.prefix == sys.base_prefix:
        variables["PYTHONHOME"] = sys.prefix  # A bundle's Python was built for another folder.
    return variables
