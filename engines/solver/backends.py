"""The solvers. Everything that is particular to one of them stays in this file."""

import time
import warnings
from collections import Counter
from dataclasses import dataclass
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from engines.market.arrays import Array, Mask
from engines.market.schedule import RunFailed

RESIDUAL = 1e-4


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


@dataclass(frozen=True)
class Answer:
    x: Array
    duals: Array
    """Such that cost + duals @ matrix is the reduced cost. Zeros for a MILP."""
    proved: float
    """No solution costs less."""


def _options(solver: str, problem: Problem, presolve: bool) -> dict[str, Any]:
    """A new dictionary each time, because SCIPY changes the one it is given. There is no time limit."""
    mixed = problem.integer.any()
    if solver == cp.SCIPY:
        return {"scipy_options": {"presolve": presolve, **({"mip_rel_gap": problem.gap} if mixed else {})}}
    if solver == cp.HIGHS:
        return {"presolve": "on" if presolve else "off", "mip_rel_gap": problem.gap}
    gap_options = {
        "GUROBI": {"MIPGap": problem.gap},
        "CPLEX": {"cplex_params": {"mip.tolerances.mipgap": problem.gap}},
        "SCIP": {"scip_params": {"limits/gap": problem.gap}},
        "CBC": {"allowableFractionGap": problem.gap},
    }
    return gap_options.get(solver, {}) if mixed else {}


def _through_cvxpy(problem: Problem, solver: str, presolve: bool, timings: Counter[str]) -> Answer | None:
    began = time.perf_counter()
    mixed = problem.integer.any()
    x = cp.Variable(
        len(problem.cost), bounds=[problem.lower, problem.upper], integer=mixed and problem.integer.nonzero()
    )
    split = problem.equalities
    constraints = [problem.matrix[:split] @ x == problem.bound[:split]] if split else []
    if split < len(problem.bound):
        constraints.append(problem.matrix[split:] @ x <= problem.bound[split:])
    stated = cp.Problem(cp.Minimize(problem.cost @ x), constraints)
    options = _options(solver, problem, presolve)
    data, chain, inverse = stated.get_problem_data(solver, solver_opts=options)
    handed_over = time.perf_counter()
    raw = chain.solve_via_data(stated, data, solver_opts=options)
    solved = time.perf_counter()
    solution = chain.invert(raw, inverse)
    timings.update(cvxpy=handed_over - began + time.perf_counter() - solved, solver=solved - handed_over)  # type: ignore[arg-type]
    if solution.status in (cp.INFEASIBLE, cp.settings.INFEASIBLE_OR_UNBOUNDED):
        return None
    if solution.status != cp.OPTIMAL:
        raise RunFailed(f"the solver stopped with status {solution.status}")
    values = np.asarray(solution.primal_vars[x.id], dtype=float).ravel()
    cost = float(problem.cost @ values)
    if not mixed:
        return Answer(values, np.concatenate([np.ravel(solution.dual_vars[each.id]) for each in constraints]), cost)
    stats = solution.attr.get(cp.settings.EXTRA_STATS)
    proved = stats.get("mip_dual_bound") if isinstance(stats, dict) else getattr(stats, "mip_dual_bound", None)
    return Answer(values, np.zeros(len(problem.bound)), cost - problem.gap * abs(cost) if proved is None else proved)


def _holds(problem: Problem, x: Array) -> bool:
    excess = problem.matrix @ x - problem.bound
    excess[: problem.equalities] = np.abs(excess[: problem.equalities])
    outside = np.maximum(problem.lower - x, x - problem.upper)
    return bool(excess.max() <= RESIDUAL * 10 and outside.max() <= RESIDUAL)


def solve(problem: Problem, solver: str, timings: Counter[str], expect_feasible: bool) -> Answer | None:
    """An answer whose residuals were checked, or None for a trial that has none.

    HiGHS's presolve has called feasible models infeasible, so any trouble is tried once more without it.
    """
    trouble = ""
    for presolve in (True, False):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                answer = _through_cvxpy(problem, solver.upper(), presolve, timings)
        except (cp.SolverError, RunFailed) as error:
            trouble = str(error)
            continue
        if answer is None and not expect_feasible:
            return None
        if answer is not None and _holds(problem, answer.x):
            return answer
        trouble = "it found no schedule that meets the hard limits" if answer is None else "its answer breaks a limit"
    raise RunFailed(f"the solver {solver} failed twice: {trouble}")
