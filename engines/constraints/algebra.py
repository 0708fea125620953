"""Small linear maps on rows-by-periods expressions, so that the rules read like the rules."""

from functools import lru_cache
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from engines.market.arrays import Array, Index, Mask


def rows_of(x: cp.Expression, rows: Index) -> cp.Expression:
    return summed(x, np.arange(len(rows)), rows, len(rows))


def summed(x: cp.Expression, into: Index, rows: Index, size: int, weight: Any = 1.0) -> cp.Expression:
    """`size` rows, where row into[k] gains weight[k] times row rows[k] of x."""
    entries = np.array([into, rows, np.ones(len(rows)) * weight], dtype=float)
    return _matrix(entries.tobytes(), size, x.shape[0]) @ x


@lru_cache(maxsize=256)
def _matrix(entries: bytes, height: int, width: int) -> cp.Constant:
    """Kept, because runs with other horizons use the same maps of rows, and making one is slower than using it."""
    row, column, weight = np.frombuffer(entries).reshape(3, -1)
    return cp.Constant(sparse.csc_array((weight, (row.astype(int), column.astype(int))), shape=(height, width)))


def grouped(x: cp.Expression, group: Index, size: int, weight: Any = 1.0) -> cp.Expression:
    """Row g is the sum of the rows of x whose group is g."""
    return summed(x, group, np.arange(len(group)), size, weight)


def shifted(x: cp.Expression, by: int) -> cp.Expression:
    """Each period takes the value `by` periods before it; zero beyond the horizon."""
    return x @ _shift(x.shape[1], by)


@lru_cache(maxsize=256)
def _shift(periods: int, by: int) -> cp.Constant:
    return cp.Constant(sparse.csr_array(np.eye(periods, k=by)))


def lagged(x: cp.Expression, weight: Array | Mask, ahead: bool = False) -> cp.Expression:
    """Row i in period t is the sum over k of weight[i, k] times x[i, t - k], or x[i, t + k] when looking `ahead`."""
    rows, periods = x.shape
    row, lag = np.nonzero(weight[:, :periods])
    entry, period = np.nonzero(np.arange(periods) >= lag[:, None])
    late, early = row[entry] + rows * period, row[entry] + rows * (period - lag[entry])
    values = weight[row[entry], lag[entry]].astype(float)
    matrix = sparse.csc_array((values, (early, late) if ahead else (late, early)), shape=(x.size, x.size))
    return cp.reshape(matrix @ cp.vec(x, order="F"), x.shape, order="F")


def window(x: cp.Expression, length: Array | Index, ahead: bool = False) -> cp.Expression:
    """The sum of each row's latest `length` periods, or of its next ones, the period itself included."""
    return lagged(x, (np.arange(x.shape[1]) < length[:, None]).astype(float), ahead)


def in_first_period(values: Any, periods: int) -> Array:
    """The initial state, to join on to a shifted variable."""
    return np.outer(values, np.arange(periods) == 0).astype(float)
