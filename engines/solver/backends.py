"""The solvers. Everything that is particular to one of them stays in this file."""

import math
import time
import warnings
from dataclasses import dataclass
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.reductions.solvers.defines import SOLVER_MAP_CONIC
from scipy import sparse

from engines.market.arrays import Array, Index, Mask
from engines.market.schedule import RunFailed

RESIDUAL = 1e-4
MANY_INTEGERS = 1000
MANY_COLUMNS = 500
LONG_ROW = 1500  # entries; a MILP's presolve grows with the square of this
SMALL = 20_000  # entries
AT_LOWER, BASIC, AT_UPPER = 0, 1, 2
# In a small MILP these heuristics cost more than branching does.
SMALL_MILP_OPTIONS = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
# SciPy would set these to what HiGHS has anyway, and checking them takes it a third of a small LP's time.
LEFT_TO_HIGHS: dict[str, Any] = dict.fromkeys(("highs_debug_level", "simplex_strategy", "log_to_console"))
Timings = dict[str, float]


@dataclass(frozen=True)
class Problem:
    """Minimise cost @ x within bounds, with matrix @ x == bound in the first `equalities` rows and <= in the rest."""

    cost: Array
    lower: Array
    upper: Array
    integer: Mask
    matrix: sparse.csr_array
    bound: Array
    equalities: int
    gap: float
    node_limit: int = 2**31 - 1
    """Unlike a time limit, it stops a MILP at the same point on every machine."""
    basis: Index | None = None
    """The status of each column and then of each row, for a solver that can start from one."""
    cutoff: float = math.inf
    """A MILP's solutions that cost more are of no use, so its solver may report none."""
    real_time: bool = False

    def same_as(self, other: "Problem") -> bool:
        return all(map(np.array_equal, self._parts(), other._parts()))

    def _parts(self) -> tuple[Any, ...]:
        rows = self.matrix.data, self.matrix.indices, self.matrix.indptr, self.equalities
        return (
            self.bound,
            self.cost,
            self.lower,
            self.upper,
            self.integer,
            *rows,
            self.gap,
            self.node_limit,
            self.cutoff,
        )


@dataclass(frozen=True)
class Answer:
    x: Array
    duals: Array
    """Such that cost + duals @ matrix is the reduced cost. Zeros for a MILP."""
    proved: float
    """No solution costs less."""
    basis: Index | None = None
    stopped: bool = False
    """At the node limit, before the gap was proved."""


def _milp_options(problem: Problem) -> dict[str, Any]:
    options = {"mip_rel_gap": problem.gap, "objective_bound": problem.cutoff}
    return options | (SMALL_MILP_OPTIONS if problem.integer.sum() < MANY_INTEGERS else {})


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
    particular = {"node_limit": problem.node_limit, **_milp_options(problem)} if mixed else LEFT_TO_HIGHS
    options = {"presolve": presolve, **particular}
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


def _highs(problem: Problem, presolve: bool) -> Answer | None:
    """highspy itself, because CVXPY's interface cannot pass it a basis."""
    import highspy

    highs, matrix, mixed = highspy.Highs(), problem.matrix, problem.integer.any()
    options = {"output_flag": False, "presolve": "on" if presolve else "off", **_milp_options(problem)}
    for name, value in {**options, "mip_max_nodes": problem.node_limit}.items():
        highs.setOptionValue(name, value)
    (rows, columns), is_equality = matrix.shape, np.arange(len(problem.bound)) < problem.equalities
    highs.passModel(
        *(columns, rows, matrix.nnz, int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0),
        *(problem.cost, problem.lower, problem.upper, np.where(is_equality, problem.bound, -np.inf), problem.bound),
        *(matrix.indptr, matrix.indices, matrix.data, problem.integer.astype(np.int32)),
    )
    if problem.basis is not None and presolve and not mixed:
        kinds, basis = highspy.HighsBasisStatus, highspy.HighsBasis()
        statuses = np.array([kinds.kLower, kinds.kBasic, kinds.kUpper], dtype=object)[problem.basis]
        basis.col_status, basis.row_status = statuses[:columns].tolist(), statuses[columns:].tolist()
        highs.setBasis(basis)
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # Devex: exact weights cost more than the solve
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
    statuses = np.concatenate([np.where(x >= problem.upper, AT_UPPER, AT_LOWER), np.full(rows, AT_UPPER)])
    if matrix.nnz:
        basic = highs.getBasicVariables()[1]
        statuses[np.where(basic >= 0, basic, columns - 1 - basic)] = BASIC
    return Answer(x, -np.array(solution.row_dual), float(problem.cost @ x), statuses)


def _any_cvxpy_solver(problem: Problem, solver: str) -> Answer | None:
    mixed, split = problem.integer.any(), problem.equalities
    x = cp.Variable(
        len(problem.cost), bounds=[problem.lower, problem.upper], integer=mixed and problem.integer.nonzero()
    )
    constraints = [problem.matrix[:split] @ x == problem.bound[:split]] if split else []
    if split < len(problem.bound):
        constraints.append(problem.matrix[split:] @ x <= problem.bound[split:])
    gap_options: dict[str, dict[str, Any]] = {
        "GUROBI": {"MIPGap": problem.gap},
        "CPLEX": {"cplex_params": {"mip.tolerances.mipgap": problem.gap}},
        "SCIP": {"scip_params": {"limits/gap": problem.gap}},
        "CBC": {"allowableFractionGap": problem.gap},
    }
    stated = cp.Problem(cp.Minimize(problem.cost @ x), constraints)
    stated.solve(solver=solver, **(gap_options.get(solver, {}) if mixed else {}))
    if stated.status in (cp.INFEASIBLE, cp.settings.INFEASIBLE_OR_UNBOUNDED):
        return None
    if stated.status != cp.OPTIMAL:
        raise RunFailed(f"it stopped with status {stated.status}")
    if mixed:
        return Answer(x.value, np.zeros(len(problem.bound)), stated.value - problem.gap * abs(stated.value))
    return Answer(x.value, np.concatenate([np.ravel(each.dual_value) for each in constraints]), stated.value)


def _through_cvxpy(problem: Problem, solver: str, presolve: bool) -> Answer | None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if solver in (cp.SCIPY, cp.HIGHS):
            return (_scipy if solver == cp.SCIPY else _highs)(problem, presolve)
        return _any_cvxpy_solver(problem, solver)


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


def solve(problem: Problem, solver: str, timings: Timings, expect_feasible: bool) -> Answer | None:
    """An answer whose residuals were checked, or None for a trial that has none.

    HiGHS's presolve has called feasible models infeasible, so any trouble is tried once more the other way.
    """
    trouble = ""
    pays = _presolve_pays(problem)
    for presolve in (pays, not pays):
        began = time.perf_counter()
        try:
            answer = _through_cvxpy(problem, solver.upper(), presolve)
        except (cp.SolverError, RuntimeError, ValueError) as error:
            trouble = str(error)
            continue
        finally:
            timings["solver"] += time.perf_counter() - began
        if answer is None and not expect_feasible:
            return None
        if answer is not None and _holds(problem, answer.x):
            return answer
        trouble = "it found no schedule that meets the hard limits" if answer is None else "its answer breaks a limit"
    raise RunFailed(f"the solver {solver} failed twice: {trouble}")
