"""The folder for compiled kernels. It is the user's, so a read-only installation has one too."""

import functools
import hashlib
import os
import platform
import sys
import tempfile
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import platformdirs

from ssp import solvers
from ssp.solvers.jit.checksums import clear_if_damaged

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
        clear_if_damaged(folder)
    except OSError:
        return None
    return folder


def _fingerprint() -> str:
    """Numba notices a change only in a kernel's own file, not in those that it calls."""
    root = Path(solvers.__file__).parent
    sources = sorted(path for pattern in _COMPILED for path in root.glob(pattern))
    stamps = [(str(source), source.stat().st_mtime) for source in sources]
    build = stamps, version("numba"), sys.version, _processor()
    return hashlib.sha256(repr(build).encode()).hexdigest()[:16]


def _processor() -> tuple[str, ...]:
    """What Numba compiles for. Machines of several kinds may share one home folder."""
    from llvmlite import binding

    features = ""
    with suppress(RuntimeError):  # LLVM cannot tell them on every system
        features = binding.get_host_cpu_features().flatten()
    chosen = (os.environ.get(f"NUMBA_{name}", "") for name in ("CPU_NAME", "CPU_FEATURES"))
    return platform.machine(), binding.get_host_cpu_name(), features, *chosen
