"""The audit's own DC power flow (N1). It shares no code with the engines'."""

from functools import cached_property
from typing import Any

import numpy as np

from timeline.audit.reading.tables import Vector, numbered
from timeline.case.system import Network

NO_OTHER_PATH = 1e-3  # where less than this of a transfer between a line's ends goes round it, it may be the only way


class Topology:
    """The network with some lines out of service. Flows are on each line, and then each interface."""

    def __init__(self, network: Network, out: Vector) -> None:
        self._network, self._out = network, out
        buses = numbered(bus.name for bus in network.buses)
        self._ends = np.array([(buses[line.from_bus], buses[line.to_bus]) for line in network.lines], dtype=int)
        self.island = self._islands(self._out) if out.any() else np.zeros(len(buses), dtype=int)
        """For each bus, the one that names its island: the reference, else the first by name."""
        self._others = np.flatnonzero(self.island != np.arange(len(buses)))

    def _islands(self, out: Vector) -> Vector:
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        buses, ends = self._network.buses, self._ends[~out]
        piece = connected_components(coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(len(buses),) * 2), False)[1]
        in_turn = np.array([0, *sorted(range(1, len(buses)), key=lambda place: buses[place].name)])
        return in_turn[np.unique(piece[in_turn], return_index=True)[1]][piece]

    @cached_property
    def _equations(self) -> tuple[Any, Any, Any]:
        """What gives the angles from the injections, the lines' flows from the angles, and every flow from those."""
        from scipy import sparse
        from scipy.sparse.linalg import splu

        lines, interfaces = self._network.lines, self._network.interfaces
        incidence = sparse.coo_array(
            ([1.0, -1.0] * len(lines), (np.repeat(range(len(lines)), 2), self._ends.ravel())),
            shape=(len(lines), len(self.island)),
        ).tocsc()[:, self._others]
        weighted = sparse.diags_array(~self._out / np.array([line.reactance for line in lines])) @ incidence
        signs = np.reshape(
            [[each.lines.get(line.name, 0.0) for line in lines] for each in interfaces], (-1, len(lines))
        )
        sums = sparse.vstack([sparse.eye_array(len(lines)), sparse.csr_array(signs)], format="csr")
        return splu((incidence.T @ weighted).tocsc()).solve if len(self._others) else np.copy, weighted.tocsr(), sums

    def flows(self, injection: Vector) -> Vector:
        angles, weighted, sums = self._equations
        return sums @ (weighted @ angles(injection[self._others]))

    def outage_factors(self, lost: int) -> Vector | None:
        """The share of a line's flow that each flow gains on its loss; None if it is out, or would split the grid."""
        if self._out[lost]:
            return None
        (angles, weighted, sums), transfer = self._equations, np.zeros(len(self.island))
        transfer[self._ends[lost]] = 1, -1
        moved = weighted @ angles(transfer[self._others])
        if abs(round_it := 1 - moved[lost]) < NO_OTHER_PATH:
            also_out = self._out | (np.arange(len(moved)) == lost)
            if (self._islands(also_out) != self.island).any():
                return None
        moved[lost] = -round_it
        return sums @ moved / round_it

    def congestion(self, shadow_prices: Vector) -> Vector:
        """By bus, what a MW withdrawn there costs through flows with these signed prices."""
        angles, weighted, sums = self._equations
        prices = np.zeros((len(self.island), shadow_prices.shape[1]))
        prices[self._others] = -angles(weighted.T @ (sums.T @ shadow_prices))
        return np.where(np.isnan(shadow_prices).any(axis=0), np.nan, prices)
