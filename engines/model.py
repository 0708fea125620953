"""What the constraint families write into: variables, rules, violations, and rules to add only once broken."""

import time
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any

import cvxpy as cp
import numpy as np

from engines.market.arrays import NO_LIMIT, Array, Index, dot, finite
from engines.market.schedule import Violation
from engines.market.snapshot import Snapshot
from engines.solver import compilation
from engines.solver.backends import Timings
from engines.solver.basis import Basis, Layout, Part
from engines.solver.compilation import Algebra, Rows, WeightedSum
from engines.solver.problem import AT_LOWER, BASIC
from engines.solver.program import Point, Program
from engines.solver.system import assemble

REPORTED = 5e-5  # smaller violations are the solver's rounding
LATER_IS_BETTER = 0.01  # $/MWh
MANY_CELLS = 2000  # resources times hours; past this, tie-breaks double the time that a relaxation takes
_COSTS = ("cost", "preference", "tie_break")


@dataclass
class _Columns:
    variable: cp.Variable
    shape: tuple[int, ...]
    span: slice
    times: Index
    lower: Any
    upper: Any
    cost: Any = 0.0
    preference: Any = 0.0
    tie_break: Any = 0.0
    integer: Any = False
    violation: bool = False
    guess: Any = np.nan
    major: bool = False
    demand: bool = False
    weight: Any = 1.0
    published: Any = True


@dataclass(frozen=True)
class _Soft:
    constraint: str
    names: Sequence[str]
    periods: Index
    reported: bool
    steps: tuple[tuple[float, cp.Variable], ...]


@dataclass(frozen=True)
class Check:
    """Finds what a solution breaks among the rules left out. A convex rule can be checked on the LP relaxation."""

    family: str
    broken: Callable[["Solution"], Iterable[Any]]
    convex: bool


@dataclass
class Model:
    """Costs are rates, in $ an hour, so that duals are in $/MWh in every engine. A longer period weighs more."""

    snapshot: Snapshot
    timings: Timings
    basis: Basis
    added: frozenset[tuple[str, Hashable]] = frozenset()
    """The deferred rules that earlier solutions broke."""
    earlier: "Solution | None" = None
    pricing: bool = False
    checks: list[Check] = field(default_factory=list)
    readings: dict[str, Callable[["Solution"], Any]] = field(default_factory=dict)
    likely_sides: dict[str, tuple[Array, Array]] = field(default_factory=dict)
    """By variable, narrower bounds that should keep the deferred rules at little cost."""
    _columns: dict[str, _Columns] = field(default_factory=dict)
    _rules: list[tuple[str, Algebra]] = field(default_factory=list)
    _soft: list[_Soft] = field(default_factory=list)
    _sums: list[WeightedSum] = field(default_factory=list)
    _size: int = 0

    def variable(self, name: str, lower: Any, upper: Array, periods: Index | None = None, **traits: Any) -> cp.Variable:
        """Shaped like `upper`, whose last axis is `periods`: by default, the first so many.

        A `preference` or `tie_break` steers like a `cost`, but is no part of the objective.
        """
        variable, horizon = compilation.variable(name, upper.shape), self.snapshot.horizon
        own = slice(upper.shape[-1]) if periods is None else periods
        if horizon.has_tail:
            traits = {"weight": horizon.weight[own], "published": ~horizon.in_tail[own], **traits}
        span = slice(self._size, self._size + upper.size)
        self._columns[name] = _Columns(variable, upper.shape, span, horizon.starts[own], lower, upper, **traits)
        self._size += upper.size
        return variable

    def binary(self, name: str, guess: Any, lower: Any = 0.0, upper: Any = 1.0, **traits: Any) -> cp.Variable:
        traits = {"integer": True, "guess": guess, **traits}
        return self.variable(name, lower, np.broadcast_to(upper, guess.shape), **traits)

    def given(self, name: str, values: Array, periods: Index | None = None, **traits: Any) -> cp.Variable:
        """Data that changes from run to run. Its `Solution.marginal_cost` is its shadow price."""
        values = finite(values)
        return self.variable(name, values, values, periods, **traits)

    def in_mwh(self, mw: cp.Variable, group: Index) -> cp.Variable:
        """The energy of a variable in MW, summed over each group of periods."""
        stand_in = compilation.variable(f"{mw.name()} in MWh {len(self._sums)}", (mw.shape[0], int(group[-1]) + 1))
        self._sums.append(WeightedSum(stand_in, mw, group, self.snapshot.horizon.hours))
        return stand_in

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
        mwh: bool = False,
        reported: bool = True,
    ) -> cp.Expression:
        """The one way to soften a constraint (V1): an amount, by name and period, that is priced and reported."""
        rules, horizon = self.snapshot.rules, self.snapshot.horizon
        curve = (rules.pricing_penalties if self.pricing else rules.penalties)[constraint]
        traits: dict[str, Any] = {"weight": 1 / horizon.hours[0]} if mwh else {}
        if horizon.has_tail:  # of two equal violations the later is better, since its forecast may not come true
            traits["tie_break"] = LATER_IS_BETTER * ~horizon.in_tail[periods]
        steps, reached = [], 0.0
        for step, (price, up_to) in enumerate(curve):
            width = np.full((len(names), len(periods)), np.inf if step == len(curve) - 1 else up_to - reached)
            name = f"{constraint} {label} {step}"
            steps.append((price, self.variable(name, 0.0, width, periods, cost=price, violation=True, **traits)))
            reached = up_to
        self._soft.append(_Soft(constraint, names, periods, reported, tuple(steps)))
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
        """By column. Each cost is weighed by its period's length."""
        usual = getattr(_Columns, trait, 0.0)
        values: Any = np.full(self._size, usual, dtype=dtype)
        for columns in self._columns.values():
            if (value := getattr(columns, trait)) is not usual:
                weighed = value * columns.weight if trait in _COSTS else value
                values[columns.span].reshape(columns.shape[::-1]).T[...] = weighed
        return values

    def _parts(self, rules: Sequence[Rows]) -> Layout:
        """Names and times for the basis. A rule's times are those of its latest variable with as many periods."""
        parts, times_of = [], {}
        for name, each in self._columns.items():
            times = each.times if len(each.times) == each.shape[-1] else np.arange(each.shape[-1])
            parts.append(Part(name, (each.span.stop - each.span.start) // max(len(times), 1), times, AT_LOWER))
            times_of[each.variable.id] = each.span.start, times
        uses: Counter[Hashable] = Counter()
        for (_, algebra), rule in zip(self._rules, rules, strict=True):
            code = algebra.build.__code__
            uses[code] += 1
            alike = [times_of[key] for key in rule.variables if len(times_of[key][1]) == rule.width]
            times = max(alike, key=itemgetter(0))[1] if alike else np.resize(self.snapshot.horizon.starts, rule.width)
            parts.append(Part((code, uses[code]), len(rule.bound) // max(rule.width, 1), times, BASIC))
        return parts

    def program(self) -> Program:
        began = time.perf_counter()
        rows = compilation.compiled.rows([algebra for _, algebra in self._rules])
        self.timings["cvxpy"] += time.perf_counter() - began
        order = sorted(range(len(rows)), key=lambda rule: not rows[rule].equality)
        self._rules, rows = [self._rules[rule] for rule in order], tuple(rows[rule] for rule in order)
        for weighted in self._sums:
            rows = tuple(map(weighted.put_into, rows))
        layout = tuple((each.variable.id, each.span.stop - each.span.start) for each in self._columns.values())
        lower = self.flat("lower")
        rules, steered = self.snapshot.rules, self.flat("cost") + self.flat("preference")
        cost = steered + self.flat("tie_break")
        large = self.snapshot.horizon.hourly and self.snapshot.capacity.size > MANY_CELLS
        return Program(
            assemble(rows, layout),
            cost,
            steered if rules.shortcuts and large else cost,
            steered,
            lower,
            np.maximum(lower, self.flat("upper")),
            self.flat("integer", bool),
            self.flat("violation", bool),
            self.flat("published", bool),
            rules.solver,
            rules.shortcuts,
            rules.node_limit,
            rules.threads,
            not self.snapshot.horizon.hourly,
            self.timings,
            self.basis,
            self._parts(rows),
        )

    def part(self, values: Array, variable: cp.Variable | str) -> Array:
        """A variable's share of an array that has one entry a column."""
        columns = self._columns[variable if isinstance(variable, str) else variable.name()]
        return values[columns.span].reshape(columns.shape[::-1]).T

    def on_likely_sides(self, program: Program) -> Program:
        lower, upper = program.lower.copy(), program.upper.copy()
        for name, (least, most) in self.likely_sides.items():
            low, high = self.part(lower, name), self.part(upper, name)
            low[:], high[:] = np.clip(least, low, high), np.clip(most, low, high)
        return replace(program, lower=lower, upper=upper)

    def choices_of(self, solution: "Solution") -> Array:
        """By column, the discrete choices that a solution of the same rules made."""
        values = np.zeros(self._size)
        for name, columns in self._columns.items():
            if np.any(columns.integer):
                values[columns.span] = solution.value(name).ravel(order="F")
        return values


@dataclass
class Solution:
    model: Model
    program: Program
    point: Point
    gap: float = 0.0
    on_likely_sides: bool = False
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
            self._read[rules] = system.by_column(duals)  # type: ignore[index]
        weight = self.model._columns[variable.name()].weight
        return self.model.part(self._read[rules], variable) / weight  # type: ignore[index]

    def broken(self, convex_only: bool = False) -> frozenset[tuple[str, Hashable]]:
        checks = [check for check in self.model.checks if check.convex or not convex_only]
        return frozenset((check.family, key) for check in checks for key in check.broken(self)) - self.model.added

    @property
    def objective(self) -> float:
        """In dollars, for the run's own periods."""
        model = self.model
        rate = model.flat("cost") * self.program.published
        return dot(rate, self.point.x) * float(model.snapshot.horizon.hours[0])

    def violations(self, unreported_too: bool = False) -> tuple[Violation, ...]:
        if self.point.x[self.program.violation].max(initial=0) <= REPORTED:
            return ()
        found = []
        for soft in (each for each in self.model._soft if each.reported or unreported_too):
            amounts = np.array([self.value(variable) for _, variable in soft.steps])
            for row, column in np.argwhere(amounts.sum(axis=0) > REPORTED):
                steps = amounts[:, row, column]
                price = soft.steps[np.flatnonzero(steps > min(REPORTED, steps.max() / 2))[-1]][0]
                period = int(soft.periods[column])
                found.append(
                    Violation(soft.constraint, soft.names[row], period, float(min(steps.sum(), NO_LIMIT)), price)
                )
        return tuple(found)
