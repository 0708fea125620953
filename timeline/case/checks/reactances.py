"""Negative reactances must not cancel the others, in any state that a run can see: flows would have no answer (N1)."""

from collections.abc import Iterator

import numpy as np

from timeline.case.checks.links import listed
from timeline.case.clock import INTERVAL, round_up
from timeline.case.events import LineOutage
from timeline.case.faults import Fault
from timeline.case.places import Location
from timeline.case.schema import Case
from timeline.case.system import Network

CANCELLED = 1e-5  # what is left of a loop's reactance, as a fraction of the sum of its sizes
ON_NO_LOOP = 1e-9  # the part of a transfer across a line that goes another way


class _Loops:
    """Whether the susceptance matrix is singular with some lines out, or with one more. It is factorised once.

    With every reactance taken as positive the matrix is regular. The true one differs from it only on the negative
    lines, so it is singular just when a small matrix on those lines is, whose eigenvalues lie between -1 and 1.
    """

    def __init__(self, network: Network, out: frozenset[str]) -> None:
        from scipy import sparse
        from scipy.sparse.csgraph import connected_components
        from scipy.sparse.linalg import splu

        lines = [line for line in network.lines if line.name not in out]
        self._row = {line.name: row for row, line in enumerate(lines)}
        self._negative = [line.name for line in lines if line.reactance < 0]
        if not self._negative:
            return
        place = {bus.name: number for number, bus in enumerate(network.buses)}
        ends = [place[bus] for line in lines for bus in (line.from_bus, line.to_bus)]
        root = np.outer([abs(line.reactance) ** -0.5 for line in lines], (1, -1)).ravel()
        incidence = sparse.csr_array((root, (np.arange(len(lines)).repeat(2), ends)), shape=(len(lines), len(place)))
        island = connected_components(incidence.T @ incidence, directed=False)[1]
        self._incidence = incidence[:, np.delete(np.arange(len(place)), np.unique(island, return_index=True)[1])]
        self._angles = splu(sparse.csc_matrix(self._incidence.T @ self._incidence)).solve
        self._own = self._incidence[[self._row[name] for name in self._negative]]
        self._small = np.eye(len(self._negative)) - 2 * self._own @ self._angles(self._own.toarray().T)

    def cancelling_line(self, lost: str | None = None) -> str | None:
        """The negative line that does most to make it singular, if it is."""
        if not (kept := [at for at, name in enumerate(self._negative) if name != lost]):
            return None
        small = self._small
        if lost is not None and lost in self._row:  # its loss is a change of rank one
            across = self._incidence[[self._row[lost]]].toarray().ravel()
            angles = self._angles(across)
            if (by_other_paths := 1 - across @ angles) > ON_NO_LOOP:
                small = small - 2 * np.outer(moved := self._own @ angles, moved) / by_other_paths
        values, vectors = np.linalg.eigh(small[np.ix_(kept, kept)])
        least = np.abs(values).argmin()
        return self._negative[kept[np.abs(vectors[:, least]).argmax()]] if abs(values[least]) < CANCELLED else None


def _outage_states(case: Case) -> dict[frozenset[str], Location]:
    """Each set of lines that a run may take to be out together, with an event that brings it about."""
    events = [(at, event) for at, event in listed(("events",), case.events) if isinstance(event, LineOutage)]
    events.sort(key=lambda pair: pair[1].known)
    states: dict[frozenset[str], Location] = {}
    changes = {max(round_up(minute, INTERVAL), 0) for _, event in events for minute in (event.begins, event.ends)}
    for minute in sorted(changes):
        acting = [(at, event) for at, event in events if event.begins <= minute < event.ends]
        for at, latest in acting:  # an earlier run knows only of some
            states.setdefault(frozenset(event.line for _, event in acting if event.known <= latest.known), at)
    return states


def reactance_faults(case: Case) -> Iterator[Fault]:
    network, lines = case.network, ("network", "lines")
    if all(line.reactance > 0 for line in network.lines):
        return
    cause = "cancels the rest of its loop, so the flows have no one answer"
    if name := _Loops(network, frozenset()).cancelling_line():
        at = next(at for at, line in listed(lines, network.lines) if line.name == name)
        yield Fault((*at, "reactance"), f"{cause}; change one of the loop's reactances", (lines,))
        return
    contingencies = listed(("network", "contingencies"), network.contingencies)
    for out, event in {frozenset[str](): None, **_outage_states(case)}.items():
        loops = _Loops(network, out)
        for place, lost in [(event, None), *((event or at, line) for at, line in contingencies)]:
            if place and (name := loops.cancelling_line(lost)):
                names = " and ".join(map(repr, sorted(out | {lost} if lost else out)))
                names += " (one as a contingency)" * bool(out and lost)
                yield Fault(place, f"with {names} out, the negative reactance of {name!r} {cause}", (lines,))
                return
