"""The one way to a solver, and HiGHS's two: through SciPy, and through highspy."""

import math
import time
import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.reductions.solvers.defines import MI_SOLVERS, SOLVER_MAP_CONIC

from engines.market.arrays import Array, Index, dot
from engines.market.schedule import RunFailed
from engines.solver.other_solvers import solve_milp
from engines.solver.problem import AT_LOWER, AT_UPPER, BASIC, Answer, Problem

RESIDUAL = 1e-4
MANY_INTEGERS = 1000
MANY_COLUMNS = 500
LONG_ROW = 1500  # entries; a MILP's presolve grows with the square of this
SMALL = 20_000  # entries
# In a small MILP these heuristics cost more than branching does.
SMALL_MILP_OPTIONS = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
# In a small market so do restarts, cuts below the root, most strong branching and the search for symmetry.
SMALL_MARKET_OPTIONS = {
    "mip_allow_restart": False,
    "mip_pool_soft_limit": 50,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 1,
    "mip_detect_symmetry": False,
}
# And in its RT, sub-MIPs and the rest of strong branching.
SMALL_RT_OPTIONS = {"mip_heuristic_run_rins": False, "mip_heuristic_run_rens": False, "mip_pscost_minreliable": 0}
# SciPy would set these to what HiGHS has anyway, and checking them takes it a third of a small LP's time.
LEFT_TO_HIGHS: dict[str, Any] = dict.fromkeys(("highs_debug_level", "simplex_strategy", "log_to_console"))
# Exact edge weights and scaling cost more than they save, and perturbed costs would drown the tie-breaks.
FROM_A_BASIS = {
    "simplex_dual_edge_weight_strategy": 1,
    "simplex_scale_strategy": 0,
    "dual_simplex_cost_perturbation_multiplier": 0.0,
}
PENALISED = 5000.0  # a dual this large comes from a penalty, and is not worth starting from
Timings = dict[str, float]


def _stopping_options(problem: Problem) -> dict[str, Any]:
    return {"mip_rel_gap": problem.gap, "objective_bound": problem.cutoff}


def _search_options(problem: Problem) -> dict[str, Any]:
    options: dict[str, Any] = dict(SMALL_MILP_OPTIONS) if problem.integer.sum() < MANY_INTEGERS else {}
    if problem.matrix.nnz < SMALL:
        options |= SMALL_MARKET_OPTIONS | (SMALL_RT_OPTIONS if problem.real_time else {})
    return options


def _scipy(problem: Problem, presolve: bool) -> Answer | None:
    """CVXPY's SCIPY interface, handed the rows that CVXPY compiled. There is no time limit."""
    split, mixed, keys = problem.equalities, problem.integer.any(), cp.settings
    rest = split < len(problem.bound)
    # SciPy converts and checks a small dense matrix in half the time that it takes over a sparse one.
    matrix = problem.matrix.toarray() if not mixed and math.prod(problem.matrix.shape) < SMALL else problem.matrix
    data = {
        keys.C: problem.cost,
        keys.A: matrix[:split] if split else None,
        keys.B: problem.bound[:split] if split else None,
        keys.G: matrix[split:] if rest else None,
        keys.H: problem.bound[split:] if rest else None,
        keys.LOWER_BOUNDS: problem.lower.tolist(),
        keys.UPPER_BOUNDS: problem.upper.tolist(),
        keys.BOOL_IDX: [],
        keys.INT_IDX: np.flatnonzero(problem.integer).tolist(),
    }
    # A new dictionary each time, because SCIPY changes the one it is given.
    particular = {"node_limit": problem.node_limit, **_stopping_options(problem)} if mixed else LEFT_TO_HIGHS
    options = {"presolve": presolve, "threads": problem.threads, **particular}
    interface = SOLVER_MAP_CONIC[cp.SCIPY]
    found = interface.solve_via_data(data, False, False, {"scipy_options": options})
    status = interface.STATUS_MAP[found.status]
    if status == cp.INFEASIBLE or (found.x is None and problem.cutoff < math.inf):
        return None
    if mixed and found.x is not None:
        return Answer(found.x, np.zeros(len(problem.bound)), found.mip_dual_bound, stopped=status != cp.OPTIMAL)
    if status != cp.OPTIMAL:
        raise RunFailed(found.message)
    return Answer(found.x, -np.concatenate([found.eqlin.marginals, found.ineqlin.marginals]), found.fun)


@cache
def _binding(solver: str) -> ModuleType | None:
    """HiGHS's Python binding, from highspy or from inside SciPy. SciPy's is private, so it may go missing."""
    try:
        binding = import_module("highspy._core" if solver == cp.HIGHS else "scipy.optimize._highspy._core")
    except ImportError:
        return None
    return binding if hasattr(getattr(binding, "_Highs", None), "setBasis") else None


def _basis_of(highs: Any, problem: Problem, x: Array) -> Index:
    if not hasattr(highs, "getBasicVariables") or not problem.matrix.nnz:  # before HiGHS 1.10
        basis = highs.getBasis()
        return np.array([min(each.value, AT_UPPER) for each in (*basis.col_status, *basis.row_status)])
    statuses = np.concatenate([np.where(x >= problem.upper, AT_UPPER, AT_LOWER), np.full(len(problem.bound), AT_UPPER)])
    basic = highs.getBasicVariables()[1]
    statuses[np.where(basic >= 0, basic, len(x) - 1 - basic)] = BASIC
    return statuses


def _highs(problem: Problem, highspy: ModuleType, presolve: bool) -> Answer | None:
    """HiGHS itself, because neither of CVXPY's interfaces can pass it a basis, nor SciPy's every option."""
    highs, matrix, mixed = highspy._Highs(), problem.matrix, problem.integer.any()
    (rows, columns), is_equality = matrix.shape, np.arange(len(problem.bound)) < problem.equalities
    options: dict[str, Any] = {
        "output_flag": False,
        "presolve": "on" if presolve else "off",
        "threads": problem.threads,
    }
    start, cost, expected = None if mixed else problem.basis, problem.cost, np.zeros(rows)
    if mixed:
        options |= {**_stopping_options(problem), **_search_options(problem), "mip_max_nodes": problem.node_limit}
    elif start is not None:
        # Where HiGHS must mend the basis, it zeroes a row's dual. Measured from the last duals, zero is still near.
        options |= {**FROM_A_BASIS, "simplex_iteration_limit": 5 * (rows + columns)}
        expected = start[1][columns:] * (is_equality & (np.abs(start[1][columns:]) < PENALISED))
        cost = cost + np.bincount(matrix.indices, matrix.data * expected.repeat(np.diff(matrix.indptr)), columns)
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.passModel(
        *(columns, rows, matrix.nnz, int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0),
        *(cost, problem.lower, problem.upper, np.where(is_equality, problem.bound, -np.inf), problem.bound),
        *(matrix.indptr, matrix.indices, matrix.data, problem.integer.astype(np.int32)),
    )
    if start is not None:
        kinds, basis = highspy.HighsBasisStatus, highspy.HighsBasis()
        statuses = np.array([kinds.kLower, kinds.kBasic, kinds.kUpper], dtype=object)[start[0]]
        basis.col_status, basis.row_status = statuses[:columns].tolist(), statuses[columns:].tolist()
        highs.setBasis(basis)
    if highs.run() == highspy.HighsStatus.kError and highs.getModelStatus() == highspy.HighsModelStatus.kNotset:
        highs.resetGlobalScheduler(True)  # other code in this process started it with another number of threads
        highs.run()
    status = highs.getModelStatus()
    if status in (highspy.HighsModelStatus.kInfeasible, highspy.HighsModelStatus.kUnboundedOrInfeasible):
        return None
    stopped = status == highspy.HighsModelStatus.kSolutionLimit
    solution = highs.getSolution()
    if not solution.value_valid and problem.cutoff < math.inf:
        return None
    if status != highspy.HighsModelStatus.kOptimal and not stopped:
        raise RunFailed(highs.modelStatusToString(status))
    x = np.array(solution.col_value)
    if mixed:
        return Answer(x, np.zeros(rows), highs.getInfo().mip_dual_bound, stopped=stopped)
    return Answer(x, expected - solution.row_dual, dot(problem.cost, x), _basis_of(highs, problem, x))


def _once(problem: Problem, solver: str, presolve: bool, retry: bool) -> Answer | None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if solver not in (cp.SCIPY, cp.HIGHS):
            if problem.integer.any() and solver in MI_SOLVERS:
                return solve_milp(problem, solver, bounds_as_rows=retry)
            solver = cp.SCIPY
        binding = _binding(solver)
        if binding is None or (solver == cp.SCIPY and retry):
            return _scipy(replace(problem, threads=0) if retry else problem, presolve)  # zero takes any scheduler
        return _highs(problem, binding, presolve)


def _holds(problem: Problem, x: Array) -> bool:
    excess = problem.matrix @ x - problem.bound
    excess[: problem.equalities] = np.abs(excess[: problem.equalities])
    outside = np.maximum(problem.lower - x, x - problem.upper)
    return bool(excess.max() <= RESIDUAL * 10 and outside.max() <= RESIDUAL)


def _presolve_pays(problem: Problem) -> bool:
    """It takes longer than the solve in a wide try, and in RT's LP, which has few rows for its columns."""
    if problem.integer.any():
        return problem.cutoff == math.inf or int(np.diff(problem.matrix.indptr).max()) <= LONG_ROW
    return not (problem.real_time and problem.basis is None and len(problem.cost) > MANY_COLUMNS)


def _tries(problem: Problem) -> Iterator[tuple[Problem, bool]]:
    """Each try takes away a known cause of failure: the basis and presolve's choice, and then the tie-breaks."""
    presolve, afresh = _presolve_pays(problem), replace(problem, basis=None)
    yield problem, presolve
    yield afresh, not presolve
    if np.any(problem.tie_break):
        yield replace(afresh, cost=problem.cost - problem.tie_break, tie_break=0.0), presolve


def solve(problem: Problem, solver: str, timings: Timings, expect_feasible: bool) -> Answer | None:
    """An answer whose residuals were checked, or None for a trial that has none."""
    trouble = ""
    for tried, presolve in _tries(problem):
        began = time.perf_counter()
        try:
            answer = _once(tried, solver.upper(), presolve, retry=bool(trouble))
        except (cp.SolverError, RuntimeError, ValueError, TypeError, AttributeError) as error:
            trouble = str(error) or type(error).__name__
            continue
        finally:
            timings["solver"] += time.perf_counter() - began
        if answer is None and not expect_feasible:
            return None
        if answer is not None and _holds(problem, answer.x):
            return answer
        trouble = "it found no schedule that meets the hard limits" if answer is None else "its answer breaks a limit"
    raise RunFailed(f"the solver {solver} failed each time it was tried: {trouble}")
