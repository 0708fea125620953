"""What one solve leaves for the next: its answer, and its simplex basis and duals by name and time."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engines.market.arrays import Array, Index
from engines.solver.problem import Answer, Problem

NOWHERE = -(2**40)


class Part(NamedTuple):
    """A variable's columns or a rule's rows: so many for each of some times."""

    name: Hashable
    height: int
    times: Index
    new_status: int


Layout = Sequence[Part]


@dataclass
class Basis:
    layout: Layout = ()
    known: tuple[Index, Array] | None = None
    """The status and the dual of each column, and then of each row."""
    latest: tuple[Problem, Answer] | None = None

    def answer_to(self, problem: Problem) -> Answer | None:
        """While nothing moves in a market, one RT run after another asks the solver the very same thing."""
        return self.latest[1] if self.latest and problem.same_as(self.latest[0]) else None

    def recall(self, layout: Layout, entries: Index) -> tuple[Index, Array] | None:
        """For some columns and rows. Each period starts from the one that last covered its time."""
        if self.known is None:
            return None
        statuses, duals = self.known
        if layout is self.layout:
            return statuses[entries], duals[entries]
        firsts = np.cumsum([0, *(part.height * len(part.times) for part in self.layout)]).tolist()
        earlier = {
            (part.name, part.height): (part.times, first) for part, first in zip(self.layout, firsts, strict=False)
        }
        starts, heights, fresh = [], [], []
        for part in layout:
            times, first = earlier.get((part.name, part.height), (part.times, NOWHERE))
            starts.append(first + part.height * times[1:].searchsorted(part.times, side="right"))
            heights += [part.height] * len(part.times)
            fresh += [part.new_status] * len(part.times)
        ends = np.cumsum(heights)
        column = ends.searchsorted(entries, side="right")
        source = (np.concatenate(starts) - ends + heights)[column] + entries
        is_new, source = source < 0, np.maximum(source, 0)
        return np.where(is_new, np.array(fresh)[column], statuses[source]), np.where(is_new, 0.0, duals[source])

    def keep(self, layout: Layout, statuses: Index, duals: Array) -> None:
        self.layout, self.known = layout, (statuses, duals)
