"""Rules compile to the rows that CVXPY's own evaluation of them implies."""

import cvxpy as cp
import numpy as np
import pytest
from scipy import sparse

from engines.constraints.algebra import grouped, lagged, rows_of, shifted, window
from engines.solver.compilation import Algebra, compiled
from engines.solver.system import assemble

RANDOM = np.random.default_rng(0)
X, Y, Z = cp.Variable((3, 4), name="x"), cp.Variable((3, 4), name="y"), cp.Variable(4, name="z")
A, B = RANDOM.normal(size=(3, 4)), RANDOM.normal(size=(4, 2))
EXPRESSIONS = {
    "sums": lambda: X - Y + A - 2 + X,
    "cancelling": lambda: X - X + Y,
    "by cell": lambda: cp.multiply(A, X) + cp.multiply(Y + 1, A[:, :1]) + 3 * X,
    "broadcast": lambda: X + cp.reshape(Z, (1, 4), order="F") + Z[0],
    "products": lambda: A.T @ (X + A) @ B,
    "vectors": lambda: A @ Z + X @ A[0] + Z @ A.T + (A[:, 0] @ Y)[:3],
    "sparse": lambda: sparse.csr_array(A.T * (A.T > 0)) @ X,
    "picked": lambda: X[:, [3, 0, 0]][1:] - Y[::-1][:2, 1:] + X.T[:2],
    "totals": lambda: cp.sum(X, axis=0) + cp.sum(Y + A) + cp.sum(X.T, axis=1),
    "stacked": lambda: cp.vstack([X, Z, A]) + cp.hstack([Z, Z[:3]]) @ np.ones((7, 4)),
    "reshaped": lambda: cp.reshape(X, (2, 6), order="C") + cp.reshape(Y, (2, 6), order="F"),
    "others": lambda: cp.cumsum(X + A, axis=1) + Y / 4,
    "differences": lambda: cp.diff(X, axis=1),
    "ours": lambda: shifted(X, 1) + lagged(Y, A, ahead=True) + window(X, np.array([1, 2, 3])),
    "rows": lambda: rows_of(grouped(X, np.array([1, 1, 0]), 2, -2.0), np.array([1, 0, 1])),
}


@pytest.mark.parametrize("name", EXPRESSIONS)
def test_a_rule_has_the_value_that_cvxpy_gives_it(name):
    for variable in X, Y, Z:
        variable.value = RANDOM.normal(size=variable.shape)
    expression = EXPRESSIONS[name]()
    rules = compiled.rows([Algebra(lambda: expression <= 0)])
    system = assemble(rules, tuple((variable.id, variable.size) for variable in (X, Y, Z)))
    x = np.concatenate([variable.value.ravel(order="F") for variable in (X, Y, Z)])
    assert system.matrix @ x - system.bound == pytest.approx(expression.value.ravel(order="F"))
    assert system.matrix.nnz == np.count_nonzero(system.matrix.toarray())  # HiGHS refuses a repeated entry


def test_a_rule_that_is_not_linear_is_refused():
    with pytest.raises(TypeError, match="must be linear"):
        compiled.rows([Algebra(lambda: cp.abs(X) <= 1)])
