"""CVXPY compiles each rule to sparse rows, once for each shape of problem.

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
from cvxpy.reductions.inverse_data import InverseData
from cvxpy.utilities.coeff_extractor import CoeffExtractor

from engines.market.arrays import Array, Index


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
    """One rule as sparse entries. `position` counts down the columns of the entry's variable, as CVXPY does."""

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
    """Every rule is affine, so CVXPY's coefficient extraction needs none of the reductions that usually precede it."""
    layout = InverseData(cp.Problem(cp.Minimize(0), constraints))
    ids, first_column = (np.array(each) for each in zip(*layout.var_offsets.items(), strict=True))
    first_row = np.cumsum([0, *(constraint.size for constraint in constraints)])
    # One column: the entries of [A b], for A @ x + b, counted down each of its columns in turn.
    tensor = CoeffExtractor(layout, None).affine([constraint.expr for constraint in constraints])
    columns, rows = np.divmod(tensor.indices, first_row[-1])
    is_constant = columns == layout.x_length
    bound: Any = -np.bincount(rows[is_constant], tensor.data[is_constant], first_row[-1])
    owners: Any = np.searchsorted(first_column, columns, side="right") - 1
    rule = np.where(is_constant | (tensor.data == 0), -1, np.searchsorted(first_row, rows, side="right") - 1)
    compiled = []
    for index, constraint in enumerate(constraints):
        own = np.flatnonzero(rule == index)
        used, which = np.unique(owners[own], return_inverse=True)
        row, position = rows[own] - first_row[index], columns[own] - first_column[owners[own]]
        entries: tuple[Any, Any, Any, Any] = (
            row.astype("i4"),
            which.astype("i2"),
            position.astype("i4"),
            tensor.data[own],
        )
        equality = isinstance(constraint, cp.constraints.Equality)
        own_bound, width = bound[first_row[index] : first_row[index + 1]].copy(), (1, *constraint.shape)[-1]
        compiled.append(Rows(tuple(ids[used].tolist()), *entries, own_bound, equality, width))
    return compiled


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
