"""Compiles the kernels on first use, in processes that Ctrl-C can end and that use both cores."""

import os
import subprocess
import sys
import time

import numpy as np

from ssp.domain.settings import Search
from ssp.solvers.build.benchmark import compile_instance
from ssp.solvers.colgen.pricer import ListPricer
from ssp.solvers.columns import Candidates
from ssp.solvers.jit.cache import cache_folder
from ssp.solvers.mip.duals import Duals
from ssp.solvers.mip.set_packing import Packing
from ssp.solvers.nodes import discharge_node, load_node
from ssp.solvers.run import Run

NOTICE = "Compiling the solvers, which takes up to half a minute. This happens once."
_KERNELS = ("anneal", "price", "explore", "ascend")


def warm_up(run: Run) -> bool:
    """False if interrupted. The time spent compiling does not count against the run's limit."""
    folder = cache_folder()
    if folder is None:
        run.report("No cache folder can be written, so every run compiles; set SSP_CACHE.")
        with run.clock_stopped():
            for name in _KERNELS:
                compile_kernel(name)
    elif missing := [name for name in _KERNELS if not any(folder.rglob(f"*.{name}-*.nbc"))]:
        run.report(NOTICE)
        with run.clock_stopped():
            _compile_apart(run, missing)
    return not run.interrupt.is_set()


def _compile_apart(run: Run, names: list[str]) -> None:
    """If a process fails, its kernel is compiled where it is first called."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    compilers = [
        subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, name], env=environment, stderr=subprocess.DEVNULL
        )
        for name in names
    ]
    for compiler in compilers:
        while compiler.poll() is None and not run.interrupt.is_set():
            time.sleep(0.05)
        compiler.kill()
        compiler.wait()


def compile_kernel(name: str) -> None:
    """By using it on one ship and one cargo."""
    from ssp.solvers.colgen.graph_pricer import GraphPricer
    from ssp.solvers.colgen.volume import Volume
    from ssp.solvers.hgs.local_search import LocalSearch
    from ssp.solvers.jit.tables import tables_of
    from ssp.solvers.mip.branch_and_bound import branch_and_bound

    problem = compile_instance(
        vessels=np.array([[0, 0, 1]]),
        allowed=np.ones((1, 1), np.bool_),
        cargoes=np.array([[0, 0, 1, 9, 0, 9, 0, 9]]),
        legs=np.ones((1, 1, 1, 2), np.int64),
        stays=np.ones((1, 1, 4), np.int64),
    )
    run = Run(problem, Search(time_limit=1e6))
    tables = tables_of(run.graph)
    if name == "price":
        GraphPricer(run, tables).relaxed(problem.leave_cost)
    elif name == "explore":
        duals = Duals(np.zeros(1), np.zeros(1), 0.0, exact=False)
        branch_and_bound(Packing(run, Candidates.join([]), duals), effort=1)
    elif name == "ascend":
        columns = Candidates.of(problem, [(load_node(0), discharge_node(0))])
        Volume(run, ListPricer(problem, columns), columns, problem.leave_cost).climb(rounds=1)
    else:
        LocalSearch(run, tables).improve(run.schedules, seed=0, moves=10, temperature=1)


if __name__ == "__main__":
    compile_kernel(sys.argv[1])
