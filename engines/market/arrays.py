"""Array types, and the tolerances that everything shares."""

from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[np.float64]]
Index: TypeAlias = np.ndarray[Any, np.dtype[np.signedinteger[Any]]]
Mask: TypeAlias = np.ndarray[Any, np.dtype[np.bool_]]

TOLERANCE = 1e-5  # MW
NO_LIMIT = 1e9  # finite, so that it can stand in a constraint


def finite(limit: Array) -> Array:
    return np.minimum(np.maximum(limit, -NO_LIMIT), NO_LIMIT)


def dot(a: Array, b: Array) -> float:
    """Without BLAS, whose threads take milliseconds over a long vector when the other cores are busy."""
    return float(np.einsum("i,i", a, b))


def previous(values: Any, initial: Any) -> Any:
    """Each period's predecessor, with the initial state joined on as column zero."""
    return np.concatenate([initial[:, None], values[:, :-1]], axis=1)
