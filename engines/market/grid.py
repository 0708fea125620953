"""The DC network (N1, N2): shift factors, islands and substitute buses for each set of lines in service."""

from dataclasses import dataclass, field

import numpy as np

from engines.market.arrays import Array, Index, Mask


def with_most_lines_out(in_service: Mask, axis: int = -1) -> Mask:
    """N1: a period takes the lines of one of its intervals, so outages that do not overlap are never combined.

    That is the interval with the most lines out; of equals, the state that lasts longest, and then the first.
    Lines are on the first axis, and a period's intervals on `axis`.
    """
    states = np.moveaxis(in_service, axis, -1)
    chosen = states[..., 0].copy()
    for period in map(tuple, np.argwhere((states != states[..., :1]).any(axis=(0, -1)))):
        own = states[(slice(None), *period)]
        _, first, intervals = np.unique(own, axis=1, return_index=True, return_counts=True)
        chosen[(slice(None), *period)] = own[:, first[np.lexsort((first, -intervals, own[:, first].sum(axis=0)))[0]]]
    return chosen


@dataclass(frozen=True)
class Topology:
    """One row of `shift` for each monitored flow: every line and interface, then the same after each contingency."""

    shift: Array
    island: Index
    """By bus, the first bus of its island: zero on the main grid."""
    members: Array
    """Islands by buses: one where the bus is on the island."""
    delivered: Array
    """The same, less loss factors. They are counted from the reference bus, so hold only on the main grid."""
    priced_as: Index
    """By bus, the bus whose price it takes."""


@dataclass(frozen=True)
class Grid:
    buses: tuple[str, ...]
    loss_factor: Array
    substitutes: tuple[tuple[int, ...], ...]
    limits: tuple[str, ...]
    """The lines' names, then the interfaces'."""
    ends: Index
    """By line, its from and to bus."""
    reactance: Array
    interfaces: Array
    """Interfaces by lines: the sign of each line in the sum."""
    contingencies: tuple[int, ...]
    interties: tuple[str, ...]
    _topologies: dict[bytes, Topology] = field(default_factory=dict, compare=False)

    def flow_name(self, flow: int) -> str:
        case, limit = divmod(flow, len(self.limits))
        return self.limits[limit] + (f" after {self.limits[self.contingencies[case - 1]]}" if case else "")

    def topology(self, in_service: Mask) -> Topology:
        key = in_service.tobytes()
        if key not in self._topologies:
            self._topologies[key] = self._topology(in_service)
        return self._topologies[key]

    def _topology(self, in_service: Mask) -> Topology:
        island = self._islands(in_service)
        shifts = [self._shift_factors(in_service, island)]
        for line in self.contingencies:
            after = in_service & (np.arange(len(in_service)) != line)
            # A loss that would split the grid, or of a line already out, has no flows of its own to check.
            checked = in_service[line] and (self._islands(after) == island).all()
            shifts.append(self._shift_factors(after, island) if checked else np.zeros_like(shifts[0]))
        priced_as = np.array([self._substitute(bus, island) for bus in range(len(self.buses))])
        members = np.equal.outer(np.unique(island), island).astype(float)
        delivered = members * (1 - self.loss_factor * (island == 0))
        return Topology(np.concatenate(shifts), island, members, delivered, priced_as)

    def _islands(self, in_service: Mask) -> Index:
        island = np.arange(len(self.buses))
        ends = self.ends[in_service]
        while (island[ends[:, 0]] != island[ends[:, 1]]).any():
            np.minimum.at(island, ends.ravel(), np.repeat(island[ends].min(axis=1), 2))
        return island

    def _shift_factors(self, in_service: Mask, island: Index) -> Array:
        lines = np.arange(len(self.ends))
        incidence = np.zeros((len(lines), len(self.buses)))
        incidence[lines, self.ends[:, 0]], incidence[lines, self.ends[:, 1]] = 1, -1
        weighted = incidence * (in_service / self.reactance)[:, None]
        free = island != np.arange(len(self.buses))
        shift = np.zeros_like(incidence)
        shift[:, free] = np.linalg.solve(incidence[:, free].T @ weighted[:, free], weighted[:, free].T).T
        return np.concatenate([shift, self.interfaces @ shift]).round(9)

    def _substitute(self, bus: int, island: Index) -> int:
        """N2: the case's list, else the connected bus that is the least reactance away with every line in service."""
        for candidate in (bus, *self.substitutes[bus]):
            if island[candidate] == 0:
                return candidate
        distance = np.where(np.arange(len(self.buses)) == bus, 0.0, np.inf)
        length = np.abs(self.reactance)[:, None]  # a series capacitor is no short cut
        for _ in self.buses:
            np.minimum.at(distance, self.ends.ravel(), (distance[self.ends[:, ::-1]] + length).ravel())
        return int(np.argmin(np.where(island == 0, distance, np.inf)))
