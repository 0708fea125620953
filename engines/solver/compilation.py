"""Each CVXPY rule is compiled to sparse rows, once for each shape of problem.

Compiling costs more than solving a small LP, and 288 RT runs state the same algebra about new numbers. So a rule is
a function of no arguments, and is known by its code and the values it closes over. Numbers that change from run to
run stand in it as variables with equal bounds. The caches hold pure results: they never change an answer.
"""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from threading import RLock
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.constraints import Equality

from engines.market.arrays import Array, Index
from engines.solver.coefficients import CONSTANT, Coefficients


def _fingerprint(value: object) -> Hashable:
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype.char, value.tobytes()
    if value is None or isinstance(value, int | float | str | np.generic):
        return value
    if isinstance(value, tuple):
        return tuple(map(_fingerprint, value))
    if isinstance(value, cp.Expression):
        return "expression", id(value)  # safe, because the cached Algebra keeps the expression alive
    raise TypeError(f"a rule may close over arrays, numbers and expressions, but not a {type(value).__name__}")


class Algebra:
    """A function of no arguments that builds an expression or a constraint. Equal ones build the same thing."""

    __slots__ = ("_hash", "_key", "build")

    def __init__(self, build: Callable[[], Any]) -> None:
        self.build = build
        self._key = (build.__code__, *(_fingerprint(cell.cell_contents) for cell in build.__closure__ or ()))
        self._hash = hash(self._key)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebra) and self._key == other._key


@lru_cache(maxsize=2048)
def variable(name: str, shape: tuple[int, ...]) -> cp.Variable:
    return cp.Variable(shape, name=name)


@lru_cache(maxsize=192)
def expression(algebra: Algebra) -> cp.Expression:
    return algebra.build()


@dataclass(frozen=True, eq=False)
class Rows:
    """One rule as sparse entries, row by row. `position` counts down the columns of its variable, as CVXPY does."""

    variables: tuple[int, ...]
    row: Index
    which: Index
    position: Index
    value: Array
    bound: Array
    equality: bool
    width: int
    """The length of its last axis."""


class _Compiled:
    """The latest rules, up to a number of entries, so that memory stays flat."""

    MOST_ENTRIES = 500_000
    ENTRIES_A_RULE = 1_000  # about what its expression tree weighs

    def __init__(self) -> None:
        self._rows: OrderedDict[Algebra, Rows] = OrderedDict()
        self._entries = 0
        self._lock = RLock()

    def rows(self, rules: Sequence[Algebra]) -> tuple[Rows, ...]:
        with self._lock:
            if missing := list(dict.fromkeys(rule for rule in rules if rule not in self._rows)):
                for rule, rows in zip(missing, _compile([rule.build() for rule in missing]), strict=True):
                    self._rows[rule] = rows
                    self._entries += len(rows.value) + self.ENTRIES_A_RULE
            found = tuple(self._rows[rule] for rule in rules)
            for rule in rules:
                self._rows.move_to_end(rule)
            while self._entries > self.MOST_ENTRIES and len(self._rows) > len(rules):
                self._entries -= len(self._rows.popitem(last=False)[1].value) + self.ENTRIES_A_RULE
            return found


def _compile(constraints: list[cp.Constraint]) -> list[Rows]:
    coefficients = Coefficients()
    return [_rows_of(constraint, coefficients) for constraint in constraints]


def _rows_of(constraint: cp.Constraint, coefficients: Coefficients) -> Rows:
    cell, column, value = coefficients.of(constraint.expr)
    constant = column == CONSTANT
    bound: Any = -np.bincount(cell[constant], value[constant], constraint.size).astype(float)
    cell, column, value = cell[~constant], column[~constant], value[~constant]
    owner = np.searchsorted(coefficients.first_column, column, side="right") - 1
    # By name, so that the order of a row's entries does not depend on what else was compiled with it.
    used = sorted(np.flatnonzero(np.bincount(owner)).tolist(), key=lambda each: coefficients.variables[each].name())
    place = np.zeros(len(coefficients.variables), dtype=int)
    place[used] = np.arange(len(used))
    shape = constraint.size, len(used), max((coefficients.variables[each].size for each in used), default=1)
    keys = (cell * shape[1] + place[owner]) * shape[2] + column - np.array(coefficients.first_column)[owner]
    order = np.argsort(keys, kind="stable")
    firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    value = np.add.reduceat(value[order], firsts)
    row, which, position = np.unravel_index(keys[order[firsts[value != 0]]], np.maximum(shape, 1))
    entries: tuple[Any, ...] = row.astype("i4"), which.astype("i2"), position.astype("i4"), value[value != 0]
    ids, equality = tuple(coefficients.variables[each].id for each in used), isinstance(constraint, Equality)
    return Rows(ids, entries[0], entries[1], entries[2], entries[3], bound, equality, (1, *constraint.shape)[-1])


compiled = _Compiled()


@dataclass(frozen=True)
class WeightedSum:
    """A stand-in whose column g is the sum of weight[t] times column t of a variable, over the periods t in group g.

    The weights and groups are no part of the compiled rule, so it serves every run however its periods fall.
    """

    stand_in: cp.Variable
    variable: cp.Variable
    group: Index
    weight: Array

    def put_into(self, rule: Rows) -> Rows:
        if self.stand_in.id not in rule.variables:
            return rule
        place = rule.variables.index(self.stand_in.id)
        height, affected = self.variable.shape[0], rule.which == place
        first_period = np.searchsorted(self.group, np.arange(self.group[-1] + 2))
        group, row = np.divmod(rule.position * affected, height)
        copies = np.where(affected, np.diff(first_period)[group], 1)
        entry = np.repeat(np.arange(len(copies)), copies)
        period = (first_period[group] - np.cumsum(copies) + copies)[entry] + np.arange(len(entry))
        return replace(
            rule,
            variables=(*rule.variables[:place], self.variable.id, *rule.variables[place + 1 :]),
            row=rule.row[entry],
            which=rule.which[entry],
            position=np.where(affected[entry], row[entry] + height * period, rule.position[entry]),
            value=rule.value[entry] * np.where(affected[entry], self.weight[period], 1),
        )
