"""A simplex basis kept by the names of variables and rules, so that it outlives the model that it came from."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from engines.market.arrays import Index

Layout = Sequence[tuple[Hashable, int, int]]
"""Each variable's or rule's name, its size, and the status to give it when it is new."""


@dataclass
class Basis:
    statuses: dict[Hashable, Index] = field(default_factory=dict)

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
