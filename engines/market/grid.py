"""The DC network (N1, N2): the power flow, islands and substitute buses for each set of lines in service."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from engines.market.arrays import Array, Index, Mask

if TYPE_CHECKING:  # a market with one bus must not wait for SciPy to load
    from engines.market.power_flow import PowerFlow

MOST_TOPOLOGIES = 40  # more than an RT run has periods
MOST_SHIFT_FACTORS = 5_000_000  # kept for each topology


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


class Topology:
    """The grid with some lines in service."""

    def __init__(self, grid: "Grid", in_service: Mask) -> None:
        self._grid, self._in_service = grid, in_service.copy()
        self._shift: dict[int, Array] = {}
        self.island = self._islands()
        """By bus, the first bus of its island: zero on the main grid."""
        self.members = np.equal.outer(np.unique(self.island), self.island).astype(float)
        """Islands by buses: one where the bus is on the island."""
        self.delivered = self.members * (1 - grid.loss_factor * (self.island == 0))
        """The same, less loss factors. They are counted from the reference bus, so hold only on the main grid."""

    def _islands(self) -> Index:
        if self._in_service.all():
            return np.zeros(len(self._grid.buses), dtype=int)
        from engines.market.power_flow import islands

        return islands(len(self._grid.buses), self._grid.ends[self._in_service])

    @cached_property
    def power_flow(self) -> "PowerFlow":
        from engines.market.power_flow import PowerFlow

        grid = self._grid
        lost = np.array(grid.contingencies, dtype=int)
        return PowerFlow(grid.ends, grid.reactance, grid.interfaces, lost, self._in_service, self.island)

    def shift_factors(self, flows: Index) -> Array:
        """The MW on some flows for a MW injected at each bus. Run after run asks for the same few, so they are kept."""
        if len(self._shift) * len(self.island) > MOST_SHIFT_FACTORS:
            self._shift.clear()
        if new := sorted(set(flows.tolist()) - self._shift.keys()):
            self._shift.update(zip(new, self.power_flow.shift_factors(*self._grid.parts(np.array(new))), strict=True))
        return np.array([self._shift[flow] for flow in flows.tolist()])

    @cached_property
    def priced_as(self) -> Index:
        """N2: by bus, whose price it takes. Its own; its list's; else the connected bus the least reactance away."""
        from engines.market.power_flow import distances

        grid, connected = self._grid, self.island == 0
        priced_as, cut = np.arange(len(connected)), grid.ends[connected[grid.ends].sum(axis=1) == 1]
        if len(edge := np.unique(cut[connected[cut]])):  # the way to any other connected bus leads through one of these
            length = np.abs(grid.reactance)  # a series capacitor is no short cut
            nearest = edge[distances(len(connected), grid.ends, length, edge).round(9).argmin(axis=0)]
            for bus in np.flatnonzero(~connected):
                priced_as[bus] = next((each for each in grid.substitutes[bus] if connected[each]), nearest[bus])
        return priced_as


class _Topologies(dict[bytes, Topology]):
    def __reduce__(self) -> tuple[Any, ...]:
        return _Topologies, ()  # a factorisation cannot be copied, but is soon made again


@dataclass(frozen=True)
class Grid:
    """Flows are numbered: every line and interface, then the same after each contingency."""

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
    _topologies: _Topologies = field(default_factory=_Topologies, compare=False)

    def flow(self, limit: Index, contingency: Index) -> Index:
        return (contingency + 1) * len(self.limits) + limit

    def parts(self, flows: Index) -> tuple[Index, Index]:
        """Each flow's line or interface, and its contingency: -1 before any."""
        case, limit = np.divmod(flows, len(self.limits))
        return limit, case - 1

    def flow_name(self, flow: int) -> str:
        case, limit = divmod(flow, len(self.limits))
        return self.limits[limit] + (f" after {self.limits[self.contingencies[case - 1]]}" if case else "")

    def topology(self, in_service: Mask) -> Topology:
        known, key = self._topologies, in_service.tobytes()
        known[key] = known.pop(key) if key in known else Topology(self, in_service)  # the latest used comes last
        if len(known) > MOST_TOPOLOGIES:
            del known[next(iter(known))]
        return known[key]
