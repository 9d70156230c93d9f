"""The folder for compiled kernels. It is the user's, so a read-only installation has one too."""

import functools
import hashlib
import os
import platform
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import platformdirs

from ssp import solvers

_COMPILED = ("nodes.py", "timing.py", "ways.py", "jit/*.py", "*/kernels/*.py")


@functools.cache
def cache_folder() -> Path | None:
    """None where nothing can be written."""
    chosen = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("SSP_CACHE")
    base = chosen or platformdirs.user_cache_dir("ssp", appauthor=False)
    folder = Path(base) / f"kernels-{_fingerprint()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _fingerprint() -> str:
    """Numba notices a change only in a kernel's own file, not in those that it calls."""
    root = Path(solvers.__file__).parent
    sources = sorted(path for pattern in _COMPILED for path in root.glob(pattern))
    stamps = [(str(source), source.stat().st_mtime) for source in sources]
    build = stamps, version("numba"), sys.version, platform.machine()
    return hashlib.sha256(repr(build).encode()).hexdigest()[:16]
