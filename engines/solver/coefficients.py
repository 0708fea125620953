"""The coefficients of an affine CVXPY expression, read off its tree.

CVXPY's own extraction gives the same, but works a shared part out again for each rule that uses it.
"""

from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np
from cvxpy.atoms.affine.add_expr import AddExpression
from cvxpy.atoms.affine.binary_operators import MulExpression
from cvxpy.atoms.affine.broadcast_to import broadcast_to
from cvxpy.atoms.affine.hstack import Hstack
from cvxpy.atoms.affine.index import index, special_index
from cvxpy.atoms.affine.promote import Promote
from cvxpy.atoms.affine.sum import Sum
from cvxpy.atoms.affine.unary_operators import NegExpression
from cvxpy.atoms.affine.vstack import Vstack
from scipy import sparse

from engines.market.arrays import Array, Index

CONSTANT = -1
_REARRANGING = (index, special_index, cp.reshape, cp.transpose, Promote, broadcast_to, Hstack, Vstack)


class Terms(NamedTuple):
    """Cell `cell` of an expression gains `value` times column `column`. Cells count down columns, as in CVXPY."""

    cell: Index
    column: Index
    value: Array


def _cells(shape: tuple[int, ...], first: int = 0) -> Any:
    return np.arange(first, first + np.prod(shape, dtype=int)).reshape(shape, order="F")


def _joined(parts: list[Terms]) -> Terms:
    return parts[0] if len(parts) == 1 else Terms(*map(np.concatenate, zip(*parts, strict=True)))


def _fanned_out(starts: Index, source: Index) -> tuple[Index, Index]:
    """Each term paired with each entry in its source's line of a compressed matrix."""
    counts = np.diff(starts)[source]
    term = np.repeat(np.arange(len(source)), counts)
    return term, (starts[source] - np.cumsum(counts) + counts)[term] + np.arange(len(term))


def _picked(terms: Terms, source: Any, size: int) -> Terms:
    """Each new cell is a copy of the old one that `source` names."""
    source = np.ravel(source, order="F").astype(int)
    term, entry = _fanned_out(np.append(0, np.cumsum(np.bincount(source, minlength=size))), terms.cell)
    return Terms(np.argsort(source, kind="stable")[entry], terms.column[term], terms.value[term])


def _by_line(matrix: Any, shape: tuple[int, int], lines_are_columns: bool) -> Any:
    matrix = matrix if sparse.issparse(matrix) else np.reshape(matrix, shape)
    kind = sparse.csc_array if lines_are_columns else sparse.csr_array
    return matrix if isinstance(matrix, kind) else kind(matrix)


class Coefficients:
    """Numbers the variables' columns as it meets them, and works each expression out once."""

    def __init__(self) -> None:
        self.variables: list[cp.Variable] = []
        self.first_column = [0]
        self._known: dict[int, tuple[cp.Expression, Terms]] = {}

    def of(self, expression: cp.Expression) -> Terms:
        if id(expression) not in self._known:
            self._known[id(expression)] = expression, self._work_out(expression)
        return self._known[id(expression)][1]

    def _work_out(self, node: Any) -> Terms:
        if isinstance(node, cp.Variable):
            self.variables.append(node)
            self.first_column.append(self.first_column[-1] + node.size)
            return Terms(np.arange(node.size), np.arange(*self.first_column[-2:]), np.ones(node.size))
        if node.is_constant():
            cell = np.flatnonzero(values := _dense(node, node.shape))
            return Terms(cell, np.full(len(cell), CONSTANT), values[cell])
        if isinstance(node, AddExpression):
            return _joined([self._broadcast(each, node.shape) for each in node.args])
        if isinstance(node, NegExpression):
            terms = self.of(node.args[0])
            return terms._replace(value=-terms.value)
        if isinstance(node, cp.multiply):
            factor, other = node.args if node.args[0].is_constant() else node.args[::-1]
            terms = self._broadcast(other, node.shape)
            return terms._replace(value=terms.value * _dense(factor, node.shape)[terms.cell])
        if isinstance(node, MulExpression):
            return self._product(*node.args)
        if isinstance(node, cp.reshape) and node.order == "F":
            return self.of(node.args[0])
        if isinstance(node, Sum):
            terms, whole = self.of(node.args[0]), node.args[0].shape
            kept = np.zeros(whole).sum(axis=node.axis, keepdims=True).shape
            return terms._replace(cell=np.broadcast_to(_cells(kept), whole).ravel(order="F")[terms.cell])
        return self._rearranged(node) if isinstance(node, _REARRANGING) else self._by_gradient(node)

    def _broadcast(self, node: cp.Expression, shape: tuple[int, ...]) -> Terms:
        terms = self.of(node)
        return terms if node.shape == shape else _picked(terms, np.broadcast_to(_cells(node.shape), shape), node.size)

    def _product(self, left: Any, right: Any) -> Terms:
        rows, inner = left.size // right.shape[0], right.shape[0]
        if on_the_left := left.is_constant():
            terms, matrix = self.of(right), _by_line(left.value, (rows, inner), lines_are_columns=True)
            kept, source = np.divmod(terms.cell, inner)
        else:
            terms, matrix = self.of(left), _by_line(right.value, (inner, -1), lines_are_columns=False)
            source, kept = np.divmod(terms.cell, rows)
        term, entry = _fanned_out(matrix.indptr, source)
        moved = matrix.indices[entry].astype(int)
        cell = moved + rows * kept[term] if on_the_left else kept[term] + rows * moved
        return Terms(cell, terms.column[term], terms.value[term] * matrix.data[entry])

    def _rearranged(self, node: Any) -> Terms:
        firsts = np.cumsum([0, *(each.size for each in node.args)]).tolist()
        parts = [(self.of(each), each.shape, first) for each, first in zip(node.args, firsts, strict=False)]
        source = node.numeric([_cells(shape, first) for _, shape, first in parts])
        return _picked(
            _joined([terms._replace(cell=terms.cell + first) for terms, _, first in parts]), source, firsts[-1]
        )

    def _by_gradient(self, node: Any) -> Terms:
        """Any other linear function, such as a division or a running sum: CVXPY gives its matrix."""
        (moving,) = (each for each in node.args if not each.is_constant())
        stand_in = cp.Variable(moving.shape, value=np.zeros(moving.shape))
        linear = node.copy([stand_in if each is moving else each for each in node.args])
        if not linear.is_affine():
            raise TypeError(f"a rule must be linear, and {type(node).__name__} is not")
        terms, matrix = self.of(moving), _by_line(linear.grad[stand_in], (moving.size, -1), lines_are_columns=False)
        term, entry = _fanned_out(matrix.indptr, terms.cell)
        return Terms(matrix.indices[entry].astype(int), terms.column[term], terms.value[term] * matrix.data[entry])


def _dense(constant: Any, shape: tuple[int, ...]) -> Array:
    value = constant.value
    return np.broadcast_to(value.toarray() if sparse.issparse(value) else value, shape).ravel(order="F").astype(float)
