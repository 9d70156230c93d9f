"""Who pays for compiling the kernels, and where they are kept."""

import subprocess
import sys
from pathlib import Path

import ssp
from ssp.domain.settings import Search
from ssp.solvers.jit.cache import cache_folder
from ssp.solvers.solve import solve
from ssp.solvers.strategies.warm_up import NOTICE
from tests.solvers.problems import small


def test_the_demo_compiles_nothing(tmp_path):
    script = "import sys, ssp; ssp.demo(); print({'numba', 'ortools'} & sys.modules.keys())"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout == "{'ortools'}\n", done.stderr


def test_kernels_are_compiled_once_and_kept_outside_the_installation():
    reports = []
    solve(small(0), Search("ga", iterations=1))
    solve(small(0), Search("ga", iterations=1), reports.append)
    assert reports
    assert NOTICE not in [report.notice for report in reports]
    assert any(cache_folder().rglob("*.nbc"))
    assert not any(Path(ssp.__file__).parent.rglob("*.nbc"))
