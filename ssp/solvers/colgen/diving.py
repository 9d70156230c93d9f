"""Finds a good plan from the relaxation: fix its firmest columns, price again, and so on down."""

import numpy as np

from ssp.solvers.arrays import Floats
from ssp.solvers.colgen.graph_pricer import GraphPricer
from ssp.solvers.colgen.master import Master
from ssp.solvers.colgen.proof import close_gap
from ssp.solvers.colgen.relaxation import relax
from ssp.solvers.colgen.subproblem import Subproblem
from ssp.solvers.colgen.volume import Volume
from ssp.solvers.columns import Candidates
from ssp.solvers.jit.tables import tables_of
from ssp.solvers.mip.branch_and_bound import branch_and_bound
from ssp.solvers.mip.duals import Duals
from ssp.solvers.nodes import Nodes
from ssp.solvers.run import Run

_FIXED_AT_ONCE = 0.04  # of the vessels still free
_FIXED_PER_PRICING = 3
_SURE = 0.95  # a column with this share is fixed without being counted
_NOISE = 0.1
_FEW_ROWS = 110  # vessels and the cargoes that they carry; so few are searched exactly
_COLUMNS, _EFFORT = 4000, 0.05


def dive(run: Run, columns: Candidates, cargo_duals: Floats, seed: int, threads: int = 1) -> None:
    """The columns and duals are a head start. It gives up once it cannot beat the run's plan."""
    if not run.problem.cargoes:
        return
    volume = Volume(run, GraphPricer(run, tables_of(run.graph), threads), columns, cargo_duals)
    rng, duals = np.random.default_rng(seed), volume.climb(rounds=2)
    while duals and duals.bound < run.cost - run.tolerance:
        quota = 1 + int(_FIXED_AT_ONCE * volume.free_vessels.sum())
        if _rows_in_play(volume) <= _FEW_ROWS or not _fix_firmest(volume, quota, rng):
            _settle(volume, duals)
            return
        # After many are fixed, one pricing leaves the pool too thin, and the duals stray.
        duals = volume.climb(rounds=1 if quota <= _FIXED_PER_PRICING else 2)
    if duals is None:
        run.offer(rounded(volume))


def rounded(volume: Volume) -> list[Nodes]:
    """A plan at once, in case there is no time to dive. Nothing is left free."""
    for column in np.argsort(-volume.shares, kind="stable").tolist():
        volume.fix(column)
    return volume.fixed


def _rows_in_play(volume: Volume) -> float:
    return float(volume.shares @ (1 + volume.columns.load_counts))


def _fix_firmest(volume: Volume, quota: int, rng: np.random.Generator) -> bool:
    """False where nothing is left to fix."""
    shares, free = volume.shares, volume.free_vessels.sum()
    for column in np.argsort(-shares * rng.uniform(1, 1 + _NOISE, len(shares))).tolist():
        if not quota or shares[column] < 1e-3:
            break
        quota -= volume.fix(column) and bool(shares[column] < _SURE)
    return bool(volume.free_vessels.sum() < free)


def _settle(volume: Volume, duals: Duals) -> None:
    """Search what is still free exactly."""
    part = Subproblem(volume.run, volume.free_vessels, volume.free_cargoes)
    run = part.run
    if run.problem.cargoes:
        master, pricer = Master(run), GraphPricer(run, tables_of(run.graph))
        master.add(part.select(duals.best_of(volume.columns, 4 * _FEW_ROWS)))
        if relaxed := relax(master, pricer, duals.cargoes[part.cargoes]):
            close_gap(run, pricer, relaxed, branch_and_bound, _COLUMNS, _EFFORT)
    volume.run.offer(part.merged(volume.fixed))
