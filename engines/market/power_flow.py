"""A DC power flow on one set of lines in service (N1), from one sparse factorisation."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import splu

from engines.market.arrays import Array, Index, Mask

OUTAGES_AT_ONCE = 256
MAY_SPLIT = 1e-3  # a line's loss splits the grid only if it carries all of a transfer between its ends, but for this


def islands(buses: int, ends: Index) -> Index:
    """By bus, the first bus that these lines join it to."""
    links = sparse.coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(buses, buses))
    label = csgraph.connected_components(links, directed=False)[1]
    return np.unique(label, return_index=True)[1][label]


def distances(buses: int, ends: Index, length: Array, origins: Index) -> Array:
    """From each origin to each bus, by the shortest path."""
    shortest_first = np.argsort(length)
    pairs, first = np.unique(np.sort(ends[shortest_first], axis=1), axis=0, return_index=True)
    links = sparse.csr_array((length[shortest_first][first], tuple(pairs.T.astype(np.int32))), shape=(buses, buses))
    return csgraph.dijkstra(links, directed=False, indices=origins)


class PowerFlow:
    """Flows are on every line and then every interface. Each island's first bus takes up what is left over."""

    def __init__(
        self, ends: Index, reactance: Array, interfaces: Array, contingencies: Index, in_service: Mask, island: Index
    ) -> None:
        lines, buses = len(ends), len(island)
        self._ends, self._in_service, self._island, self._lost = ends, in_service, island, contingencies
        self._free = np.flatnonzero(island != np.arange(buses))
        entries = np.tile([1.0, -1.0], lines), (np.arange(lines).repeat(2), ends.ravel())
        self._incidence = sparse.csr_array(entries, shape=(lines, buses))[:, self._free]
        self._on_lines = sparse.diags_array(in_service / reactance) @ self._incidence
        self._sums = sparse.vstack([sparse.eye_array(lines), sparse.csr_array(interfaces)], format="csr")
        self._from_angles = sparse.csr_array(self._sums @ self._on_lines)
        susceptance = sparse.csc_array(self._incidence.T @ self._on_lines)
        self._angles: Any = splu(susceptance, permc_spec="MMD_AT_PLUS_A").solve if len(self._free) else np.copy

        self.checked = in_service[contingencies]
        """By contingency. The loss of a line already out, or one that would split the grid, has no flows to check."""
        self.outage_factors = np.zeros((self._sums.shape[0], len(contingencies)))
        """By flow and contingency, what the flow gains for each MW that the lost line carried."""
        for first in range(0, len(contingencies), OUTAGES_AT_ONCE):
            self._lose(slice(first, first + OUTAGES_AT_ONCE))
        self.largest_outage_factor = np.abs(self.outage_factors).max(axis=1, initial=0)

    def _lose(self, some: slice) -> None:
        """Losing a line is the same as sending, from one end to the other, just what it would then carry itself."""
        lost, checked = self._lost[some], self.checked[some]
        own = lost, np.arange(len(lost))
        transfer = self._on_lines @ self._angles(self._incidence[lost].toarray().T)
        by_other_paths = 1 - transfer[own]
        for place in np.flatnonzero(checked & (np.abs(by_other_paths) < MAY_SPLIT)):
            left = self._in_service & (np.arange(len(self._ends)) != lost[place])
            checked[place] = np.array_equal(islands(len(self._island), self._ends[left]), self._island)
        factors = transfer / np.where(checked, by_other_paths, np.inf)
        factors[own] = np.where(checked, -1, 0)
        self.outage_factors[:, some] = (self._sums @ factors).round(12)

    def flows(self, injection: Array) -> Array:
        """Before any contingency."""
        return self._from_angles @ self._angles(injection[self._free])

    def shift_factors(self, limit: Index, contingency: Index) -> Array:
        """The MW on some flows for a MW injected at each bus. Each is after its contingency, or before any at -1."""
        weights, after = self._from_angles[limit].toarray(), contingency >= 0
        moved = self.outage_factors[limit[after], contingency[after], None]
        weights[after] += moved * self._from_angles[self._lost[contingency[after]]].toarray()
        weights[after] *= self.checked[contingency[after], None]
        shift = np.zeros((len(limit), len(self._island)))
        shift[:, self._free] = self._angles(weights.T).T  # the susceptance matrix is symmetric
        return shift.round(9)
