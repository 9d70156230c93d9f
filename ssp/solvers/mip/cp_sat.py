"""Branch and bound by OR-Tools' CP-SAT: for any size of model, with nothing to compile."""

import numpy as np
from ortools.linear_solver.python import model_builder_helper as ortools
from scipy import sparse

from ssp.solvers.mip.set_packing import Packing

# The LP is nearly integral and already reduced, so presolving and probing only cost time.
_SETTINGS = (
    "num_workers:1 linearization_level:2 cp_model_presolve:false cp_model_probing_level:0 "
    "symmetry_level:0 catch_sigint_signal:false mip_wanted_precision:1e-9"
)


def search_cp_sat(packing: Packing, effort: float) -> float:
    limits = f"max_deterministic_time:{effort / 2} absolute_gap_limit:{packing.run.tolerance / 2}"
    return search_with("sat", f"{_SETTINGS} {limits}", packing)


def search_with(name: str, settings: str, packing: Packing) -> float:
    """By any of OR-Tools' solvers."""
    run = packing.run
    count, rows = packing.matrix.shape
    model = ortools.ModelBuilderHelper()
    matrix, once = sparse.csr_matrix(packing.matrix.T), np.ones(rows)
    model.fill_model_from_sparse_data(
        np.zeros(count), np.ones(count), packing.costs, once, once, matrix
    )
    for variable, value in enumerate(packing.incumbent.tolist()):
        model.set_var_integrality(variable, True)
        model.add_hint(variable, value)
    solver = ortools.ModelSolverHelper(name)
    solver.set_time_limit_in_seconds(min(run.seconds_left, 1e6) + 0.001)
    solver.set_solver_specific_parameters(settings)
    with run.cancellable(solver.interrupt_solve):
        solver.solve(model)
    if not solver.has_solution():
        return packing.floor
    packing.offer(np.flatnonzero(solver.variable_values() > 0.5))
    if solver.status() == ortools.SolveStatus.OPTIMAL:
        return run.cost
    return packing.floor + float(solver.best_objective_bound())
