"""Solvers other than HiGHS. They get only the MILPs, since some give CVXPY no duals."""

import math
from collections.abc import Callable
from typing import Any

import cvxpy as cp
import numpy as np

from engines.market.schedule import RunFailed
from engines.solver.problem import Answer, Problem

_OPTIONS: dict[str, Callable[[Problem], dict[str, Any]]] = {
    "GUROBI": lambda problem: {"MIPGap": problem.gap, "Threads": problem.threads},
    "CPLEX": lambda problem: {"cplex_params": {"mip.tolerances.mipgap": problem.gap, "threads": problem.threads}},
    "SCIP": lambda problem: {"scip_params": {"limits/gap": problem.gap, "limits/totalnodes": problem.node_limit}},
    "CBC": lambda problem: {"allowableFractionGap": problem.gap},
}


def _proved(solver: str, stated: cp.Problem) -> float:
    """The bound that the solver proved; NaN where CVXPY does not pass it on."""
    extra = stated.solver_stats.extra_stats
    if solver == "SCIP":
        return float(extra["model"].getDualbound())
    return float(extra.ObjBound) if solver == "GUROBI" else math.nan


def solve_milp(problem: Problem, solver: str, bounds_as_rows: bool) -> Answer | None:
    """CBC now and then finds the optimum and hands back another point. Stated another way, it comes right."""
    split, bounds = problem.equalities, None if bounds_as_rows else [problem.lower, problem.upper]
    x = cp.Variable(len(problem.cost), bounds=bounds, integer=problem.integer.nonzero())
    constraints = [problem.matrix[:split] @ x == problem.bound[:split]] if split else []
    if split < len(problem.bound):
        constraints.append(problem.matrix[split:] @ x <= problem.bound[split:])
    for sign, bound in ((-1, problem.lower), (1, problem.upper)) if bounds_as_rows else ():
        if len(limited := np.flatnonzero(np.isfinite(bound))):
            constraints.append(sign * x[limited] <= sign * bound[limited])
    stated = cp.Problem(cp.Minimize(problem.cost @ x), constraints)
    stated.solve(solver=solver, **(_OPTIONS[solver](problem) if solver in _OPTIONS else {}))
    if stated.status in (cp.INFEASIBLE, cp.settings.INFEASIBLE_OR_UNBOUNDED):
        return None
    # CVXPY calls it inaccurate when SCIP stops at the gap that it was given. The caller checks the residuals.
    if stated.status not in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE) or x.value is None:
        raise RunFailed(f"it stopped with status {stated.status}")
    stopped = solver == "SCIP" and stated.solver_stats.extra_stats["model"].getStatus() not in ("optimal", "gaplimit")
    return Answer(x.value, np.zeros(len(problem.bound)), _proved(solver, stated), stopped=stopped)
