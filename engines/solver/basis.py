"""What one solve leaves for the next: its answer, and its simplex basis by the names of variables and rules."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from engines.market.arrays import Index

if TYPE_CHECKING:  # the timeline holds a Basis, and must not wait for CVXPY to load
    from engines.solver.backends import Answer, Problem

Layout = Sequence[tuple[Hashable, int, int]]
"""Each variable's or rule's name, its size, and the status to give it when it is new."""


@dataclass
class Basis:
    statuses: dict[Hashable, Index] = field(default_factory=dict)
    latest: "tuple[Problem, Answer] | None" = None

    def answer_to(self, problem: "Problem") -> "Answer | None":
        """While nothing moves in a market, one RT run after another asks the solver the very same thing."""
        return self.latest[1] if self.latest and problem.same_as(self.latest[0]) else None

    def recall(self, layout: Layout) -> Index:
        """The period counts slowest, and a later run ends where an earlier one did, so the ends are lined up."""
        parts = []
        for name, size, new in layout:
            known = self.statuses.get(name, np.zeros(0, dtype=int))[-size:]
            parts += [np.full(size - len(known), new), known]
        return np.concatenate(parts)

    def keep(self, layout: Layout, statuses: Index) -> None:
        ends = np.cumsum([size for _, size, _ in layout])
        self.statuses = {name: statuses[end - size : end] for (name, size, _), end in zip(layout, ends, strict=True)}
