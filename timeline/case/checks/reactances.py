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


def _cancelling_line(network: Network, out: frozenset[str]) -> str | None:
    """The negative line that does most to make the susceptance matrix singular, if it is.

    With every reactance taken as positive the matrix is regular. The true one differs from it only on the negative
    lines, so it is singular just when a small matrix on those lines is, whose eigenvalues lie between -1 and 1.
    """
    from scipy import sparse
    from scipy.sparse.csgraph import connected_components
    from scipy.sparse.linalg import splu

    lines = [line for line in network.lines if line.name not in out]
    negative = [row for row, line in enumerate(lines) if line.reactance < 0]
    if not negative:
        return None
    place = {bus.name: number for number, bus in enumerate(network.buses)}
    ends = [place[bus] for line in lines for bus in (line.from_bus, line.to_bus)]
    root = np.outer([abs(line.reactance) ** -0.5 for line in lines], (1, -1)).ravel()
    incidence = sparse.csr_array((root, (np.arange(len(lines)).repeat(2), ends)), shape=(len(lines), len(place)))
    island = connected_components(incidence.T @ incidence, directed=False)[1]
    incidence = incidence[:, np.delete(np.arange(len(place)), np.unique(island, return_index=True)[1])]
    own = incidence[negative].toarray()
    angles = splu(sparse.csc_matrix(incidence.T @ incidence)).solve(own.T)
    values, vectors = np.linalg.eigh(np.eye(len(negative)) - 2 * own @ angles)
    least = np.abs(values).argmin()
    return lines[negative[np.abs(vectors[:, least]).argmax()]].name if abs(values[least]) < CANCELLED else None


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
    if name := _cancelling_line(network, frozenset()):
        at = next(at for at, line in listed(lines, network.lines) if line.name == name)
        yield Fault((*at, "reactance"), f"{cause}; change one of the loop's reactances", (lines,))
        return
    contingencies = listed(("network", "contingencies"), network.contingencies)
    tried: set[frozenset[str]] = {frozenset()}
    for out, event in {frozenset[str](): None, **_outage_states(case)}.items():
        for place, lost in [(event, out), *((event or at, out | {line}) for at, line in contingencies)]:
            if place and lost not in tried and (name := _cancelling_line(network, lost)):
                names = " and ".join(map(repr, sorted(lost))) + " (one as a contingency)" * (bool(out) and lost != out)
                yield Fault(place, f"with {names} out, the negative reactance of {name!r} {cause}", (lines,))
                return
            tried.add(lost)
