"""What a solver is handed, and what it hands back."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from engines.market.arrays import Array, Index, Mask

if TYPE_CHECKING:  # the timeline holds a Basis, and must not wait for SciPy to load
    from scipy import sparse

AT_LOWER, BASIC, AT_UPPER = 0, 1, 2


@dataclass(frozen=True)
class Problem:
    """Minimise cost @ x within bounds, with matrix @ x == bound in the first `equalities` rows and <= in the rest."""

    cost: Array
    lower: Array
    upper: Array
    integer: Mask
    matrix: "sparse.csr_array"
    bound: Array
    equalities: int
    gap: float
    node_limit: int = 2**31 - 1
    """Unlike a time limit, it stops a MILP at the same point on every machine."""
    basis: tuple[Index, Array] | None = None
    """The last status and dual of each column and then of each row, for a solver that can start from them."""
    cutoff: float = math.inf
    """A MILP's solutions that cost more are of no use, so its solver may report none."""
    real_time: bool = False
    threads: int = 1
    tie_break: Array | float = 0.0
    """The part of the cost that only picks among equals."""

    def same_as(self, other: "Problem") -> bool:
        return all(map(np.array_equal, self._parts(), other._parts()))

    def _parts(self) -> tuple[Any, ...]:
        rows = self.matrix.data, self.matrix.indices, self.matrix.indptr, self.equalities
        return (
            self.bound,
            self.cost,
            self.lower,
            self.upper,
            self.integer,
            *rows,
            self.gap,
            self.node_limit,
            self.cutoff,
        )


@dataclass(frozen=True)
class Answer:
    x: Array
    duals: Array
    """Such that cost + duals @ matrix is the reduced cost. Zeros for a MILP."""
    proved: float
    """No solution costs less. NaN from a solver that does not say."""
    basis: Index | None = None
    stopped: bool = False
    """At the node limit, before the gap was proved."""
