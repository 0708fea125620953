"""A run's model as numbers. Each solve hands over only the columns that can move and the rows that can bind."""

from dataclasses import dataclass, replace

import numpy as np

from engines.market.arrays import Array, Mask, dot
from engines.market.schedule import RunFailed
from engines.solver import backends
from engines.solver.basis import Basis, Layout
from engines.solver.problem import AT_LOWER, AT_UPPER, BASIC, Problem
from engines.solver.system import System

FIXED = 1e-9


@dataclass(frozen=True)
class Point:
    x: Array
    duals: Array
    cost: float
    proved: float
    stopped: bool = False
    inherited: Mask | bool = False
    """The equalities whose dual this solve left open, and took over from the last."""


@dataclass(frozen=True)
class Program:
    system: System
    cost: Array
    judged_cost: Array
    """What choices are searched for and bounded on. It may leave out the tie-breaks, which slow a large LP."""
    untied_cost: Array
    lower: Array
    upper: Array
    integer: Mask
    violation: Mask
    published: Mask
    """The columns of the run's own periods, and not of its tail."""
    solver: str
    shortcuts: bool
    node_limit: int
    threads: int
    real_time: bool
    timings: backends.Timings
    basis: Basis
    layout: Layout

    @property
    def undecided(self) -> Mask:
        return self.integer & (self.upper > self.lower)

    def fixing(self, columns: Mask, values: Array) -> "Program":
        values = np.clip(values.round(), self.lower, self.upper)
        return replace(self, lower=np.where(columns, values, self.lower), upper=np.where(columns, values, self.upper))

    def judged(self) -> "Program":
        return replace(self, cost=self.judged_cost)

    def relaxed(self) -> "Program":
        return replace(self.judged(), integer=np.zeros_like(self.integer))

    def reduced_cost(self, point: Point) -> Array:
        return self.cost + self.system.by_column(point.duals)

    def solve(self, gap: float = 0.0) -> Point:
        if (point := self.attempt(gap, expect_feasible=True)) is None:
            raise RunFailed("its hard limits contradict each other")
        return point

    def attempt(self, gap: float = 0.0, expect_feasible: bool = False, cutoff: float = np.inf) -> Point | None:
        """`gap` is relative to the cost of the columns that can move. A MILP may give up on what costs `cutoff`."""
        system = self.system
        x, columns = self._at_cheaper_bounds()
        moving = system.entries_in(columns)
        rows, unmet = moving.rows(), system.matrix @ x - system.bound
        if (np.where(system.equality, np.abs(unmet), unmet)[~rows] > backends.RESIDUAL).any():
            return None
        if self.shortcuts:
            highest = system.matrix @ np.where(columns, 0.0, x) + moving.highest(self.lower, self.upper)
            rows &= system.equality | (highest > system.bound + FIXED)
        matrix, columns = moving.part(rows)
        duals = np.zeros(len(rows))
        if not columns.any():
            return Point(x, duals, dot(self.cost, x), dot(self.cost, x))
        x[columns] = 0
        order = np.flatnonzero(rows)
        handed_over = np.concatenate([np.flatnonzero(columns), len(x) + order])
        constant = dot(self.cost, x)
        problem = Problem(
            self.cost[columns],
            self.lower[columns],
            self.upper[columns],
            self.integer[columns],
            matrix,
            (system.bound - system.matrix @ x)[order],
            int(system.equality[order].sum()),
            gap,
            self.node_limit,
            self.basis.recall(self.layout, handed_over),
            cutoff - constant if self.integer[columns].any() else np.inf,
            self.real_time,
            self.threads,
            (self.cost - self.untied_cost)[columns],
        )
        known = self.basis.answer_to(problem) if self.shortcuts else None
        if (answer := known or backends.solve(problem, self.solver, self.timings, expect_feasible)) is None:
            return None
        self.basis.latest = problem, answer
        x[columns], duals[order] = np.clip(answer.x, problem.lower, problem.upper), answer.duals
        inherited = np.zeros_like(rows)
        if answer.basis is not None:
            at_bound = np.where((x >= self.upper) & (x > 0), AT_UPPER, AT_LOWER)
            statuses = np.concatenate([at_bound, np.full(len(rows), BASIC)], dtype=np.int8)
            statuses[handed_over] = answer.basis
            self.basis.keep(self.layout, statuses, np.concatenate([np.zeros(len(x)), duals]))
            inherited = rows & system.equality & (statuses[len(x) :] == BASIC)
        return Point(x, duals, dot(self.cost, x), constant + answer.proved, answer.stopped, inherited)

    def _at_cheaper_bounds(self) -> tuple[Array, Mask]:
        """Each column at its cheaper bound, which is where it stays if no row holds it; and those that can move."""
        return np.where(self.cost < 0, self.upper, self.lower), self.upper - self.lower > FIXED
