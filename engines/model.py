"""What the constraint families write into: variables, rules, violations, and rules to add only once broken."""

import time
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import cvxpy as cp
import numpy as np

from engines.market.arrays import NO_LIMIT, Array, Index, finite
from engines.market.schedule import Violation
from engines.market.snapshot import Snapshot
from engines.solver import compilation
from engines.solver.backends import AT_LOWER, BASIC, Timings
from engines.solver.basis import Basis
from engines.solver.compilation import Algebra
from engines.solver.program import Point, Program

REPORTED = 5e-5  # smaller violations are the solver's rounding
UNREPORTED = -1
MANY_CELLS = 2000  # resources times hours; past this, tie-breaks double the time that a relaxation takes


@dataclass(frozen=True)
class _Columns:
    variable: cp.Variable
    span: slice
    lower: Any
    upper: Any
    cost: Any = 0.0
    preference: Any = 0.0
    tie_break: Any = 0.0
    integer: bool = False
    violation: bool = False
    guess: Any = np.nan
    major: bool = False


@dataclass(frozen=True)
class _Soft:
    constraint: str
    names: Sequence[str]
    periods: Index
    steps: tuple[tuple[float, cp.Variable], ...]


@dataclass(frozen=True)
class Check:
    """Finds what a solution breaks among the rules left out. A convex rule can be checked on the LP relaxation."""

    family: str
    broken: Callable[["Solution"], Iterable[Any]]
    convex: bool


@dataclass
class Model:
    """Costs are rates, in $ an hour, so that duals are in $/MWh in every engine."""

    snapshot: Snapshot
    timings: Timings
    basis: Basis
    added: frozenset[tuple[str, Hashable]] = frozenset()
    """The deferred rules that earlier solutions broke."""
    earlier: "Solution | None" = None
    pricing: bool = False
    checks: list[Check] = field(default_factory=list)
    readings: dict[str, Callable[["Solution"], Any]] = field(default_factory=dict)
    _columns: dict[str, _Columns] = field(default_factory=dict)
    _rules: list[tuple[str, Algebra]] = field(default_factory=list)
    _soft: list[_Soft] = field(default_factory=list)
    _size: int = 0

    def variable(self, name: str, lower: Any, upper: Array, **traits: Any) -> cp.Variable:
        """Shaped like `upper`. A `preference` or `tie_break` steers like a `cost`, but is no part of the objective."""
        variable = compilation.variable(name, upper.shape)
        self._columns[name] = _Columns(variable, slice(self._size, self._size + upper.size), lower, upper, **traits)
        self._size += upper.size
        return variable

    def binary(self, name: str, guess: Any, lower: Any = 0.0, upper: Any = 1.0, **traits: Any) -> cp.Variable:
        return self.variable(name, lower, np.broadcast_to(upper, guess.shape), integer=True, guess=guess, **traits)

    def given(self, name: str, values: Array) -> cp.Variable:
        """Data that changes from run to run. Its `Solution.marginal_cost` is its shadow price."""
        values = finite(values)
        return self.variable(name, values, values)

    def define(self, build: Callable[[], Any]) -> cp.Expression:
        return compilation.expression(Algebra(build))

    def require(self, rule: str, build: Callable[[], Any]) -> None:
        self._rules.append((rule, Algebra(build)))

    def violation(
        self,
        constraint: str,
        label: str,
        names: Sequence[str],
        periods: Index,
        scale: float = 1.0,
        preference: Any = 0.0,
    ) -> cp.Expression:
        """The one way to soften a constraint (V1): an amount, by name and period, that is priced and reported."""
        rules = self.snapshot.rules
        curve = (rules.pricing_penalties if self.pricing else rules.penalties)[constraint]
        steps, reached = [], 0.0
        for step, (price, up_to) in enumerate(curve):
            width = np.full((len(names), len(periods)), np.inf if step == len(curve) - 1 else up_to - reached)
            name = f"{constraint} {label} {step}"
            steps.append(
                (price, self.variable(name, 0.0, width, cost=price * scale, preference=preference, violation=True))
            )
            reached = up_to
        self._soft.append(_Soft(constraint, names, periods, tuple(steps)))
        amounts = tuple(variable for _, variable in steps)
        return amounts[0] if len(amounts) == 1 else self.define(lambda: sum(amounts[1:], amounts[0]))

    def deferred(
        self,
        family: str,
        candidates: Iterable[Any],
        broken: Callable[["Solution"], Iterable[Any]],
        convex: bool = False,
    ) -> list[Any]:
        """Which of a family's candidates to state now: those that a solution has broken, or all without shortcuts."""
        if not self.snapshot.rules.shortcuts:
            return list(candidates)
        return self.conditional(family, broken, convex)

    def conditional(
        self, family: str, broken: Callable[["Solution"], Iterable[Any]], convex: bool = False
    ) -> list[Any]:
        """What `broken` has found in this run's earlier solutions. The run is solved again when it finds more."""
        self.checks.append(Check(family, broken, convex))
        return sorted(key for name, key in self.added if name == family)

    def flat(self, trait: str, dtype: type = float) -> Any:
        values: Any = np.empty(self._size, dtype=dtype)
        for columns in self._columns.values():
            values[columns.span].reshape(columns.variable.shape[::-1]).T[...] = getattr(columns, trait)
        return values

    def program(self) -> Program:
        began = time.perf_counter()
        rows = compilation.compiled.rows([algebra for _, algebra in self._rules])
        self.timings["cvxpy"] += time.perf_counter() - began
        layout = tuple((each.variable.id, each.span.stop - each.span.start) for each in self._columns.values())
        named: list[tuple[Hashable, int, int]] = [
            (name, size, AT_LOWER) for name, (_, size) in zip(self._columns, layout, strict=True)
        ]
        uses: Counter[Hashable] = Counter()
        for (_, algebra), rule in zip(self._rules, rows, strict=True):
            uses[algebra.build.__code__] += 1
            named.append(((algebra.build.__code__, uses[algebra.build.__code__]), len(rule.bound), BASIC))
        lower = self.flat("lower")
        rules, steered = self.snapshot.rules, self.flat("cost") + self.flat("preference")
        cost = steered + self.flat("tie_break")
        large = self.snapshot.horizon.hourly and self.snapshot.capacity.size > MANY_CELLS
        return Program(
            compilation.assemble(rows, layout),
            cost,
            steered if rules.shortcuts and large else cost,
            lower,
            np.maximum(lower, self.flat("upper")),
            self.flat("integer", bool),
            self.flat("violation", bool),
            rules.solver,
            rules.shortcuts,
            rules.node_limit,
            not self.snapshot.horizon.hourly,
            self.timings,
            self.basis,
            named,
        )

    def part(self, values: Array, variable: cp.Variable | str) -> Array:
        """A variable's share of an array that has one entry a column."""
        columns = self._columns[variable if isinstance(variable, str) else variable.name()]
        return values[columns.span].reshape(columns.variable.shape[::-1]).T

    def choices_of(self, solution: "Solution") -> Array:
        """By column, the discrete choices that a solution of the same rules made."""
        values = np.zeros(self._size)
        for name, columns in self._columns.items():
            if columns.integer:
                values[columns.span] = solution.value(name).ravel(order="F")
        return values


@dataclass
class Solution:
    model: Model
    program: Program
    point: Point
    gap: float = 0.0
    _read: dict[str, Any] = field(default_factory=dict)

    def value(self, variable: cp.Variable | str) -> Array:
        return self.model.part(self.point.x, variable)

    def read(self, name: str, default: Any = None) -> Any:
        """What a family offered to work out from a solution; `default` if that family had nothing to state."""
        if name not in self._read:
            self._read[name] = self.model.readings[name](self) if name in self.model.readings else default
        return self._read[name]

    def marginal_cost(self, variable: cp.Variable, *rules: str) -> Array:
        """What one more unit of a variable costs through the named rules, or through all of them."""
        system = self.program.system
        if rules not in self._read:
            counted = [not rules or name in rules for name, _ in self.model._rules]
            duals = self.point.duals * np.repeat(counted, np.diff(system.first_row))
            self._read[rules] = system.matrix_by_column @ duals  # type: ignore[index]
        return self.model.part(self._read[rules], variable)  # type: ignore[index]

    def broken(self, convex_only: bool = False) -> frozenset[tuple[str, Hashable]]:
        checks = [check for check in self.model.checks if check.convex or not convex_only]
        return frozenset((check.family, key) for check in checks for key in check.broken(self)) - self.model.added

    @property
    def objective(self) -> float:
        return float(self.model.flat("cost") @ self.point.x) * self.model.snapshot.horizon.hours

    def violations(self) -> tuple[Violation, ...]:
        if self.point.x[self.program.violation].max(initial=0) <= REPORTED:
            return ()
        found = []
        for soft in self.model._soft:
            amounts = np.array([self.value(variable) for _, variable in soft.steps])
            for row, column in np.argwhere((amounts.sum(axis=0) > REPORTED) & (soft.periods != UNREPORTED)):
                steps = amounts[:, row, column]
                price = soft.steps[np.flatnonzero(steps > min(REPORTED, steps.max() / 2))[-1]][0]
                period = int(soft.periods[column])
                found.append(
                    Violation(soft.constraint, soft.names[row], period, float(min(steps.sum(), NO_LIMIT)), price)
                )
        return tuple(found)
