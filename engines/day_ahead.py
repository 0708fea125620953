"""The day-ahead market's three passes (D1-D3). Each is an hourly run on its own view of the snapshot."""

from dataclasses import replace

import numpy as np

from engines import pre_dispatch
from engines.market.arrays import TOLERANCE, Mask
from engines.market.schedule import Pass, Schedule
from engines.market.snapshot import Snapshot
from engines.mitigation import at_reference_levels, with_added_guarantees
from engines.solver.basis import Basis

NOMINAL = 0.01  # $: adding something is never free, or pass 2 could add what it does not need
SITS_OUT_PASS_TWO = ("virtual_supply", "virtual_demand", "price_responsive_load")


def _pinned(snapshot: Snapshot, committed: Mask) -> Snapshot:
    units = snapshot.commitment
    return snapshot if units is None else replace(snapshot, commitment=replace(units, pinned=committed[units.rows]))


def reliability_view(snapshot: Snapshot, first: Schedule) -> Snapshot:
    """D2: peak demand, with a cost only on the commitments and imports that pass 1 did not schedule."""
    fleet, offers, units = snapshot.fleet, snapshot.offers, snapshot.commitment
    imports, absent = fleet.of_type("import")[:, None], fleet.of_type(*SITS_OUT_PASS_TWO)[:, None]
    if units is not None:
        committed = first.committed[units.rows]
        cost = np.where(committed, 0, np.maximum(units.running_cost, NOMINAL))
        units = replace(units, must_run=units.must_run | committed, running_cost=cost, standing=committed)
    reserve_offers = replace(snapshot.reserve.offers, price=np.zeros_like(snapshot.reserve.offers.price))
    return replace(
        snapshot,
        demand=snapshot.peak_demand,
        self_scheduled=snapshot.self_scheduled + snapshot.peak_load,
        capacity=np.where(absent, 0, snapshot.capacity),
        minimum=np.where(imports, first.level, snapshot.minimum),
        offers=replace(offers, price=np.where(imports[offers.owner], np.maximum(offers.price, NOMINAL), 0)),
        reserve=replace(snapshot.reserve, offers=reserve_offers),
        planned=np.where(absent, 0, first.level),
        planned_reserve=first.reserve,
        commitment=units,
        network=replace(snapshot.network, watched=frozenset(first.watched)),
    )


def _pass_two(snapshot: Snapshot, first: Schedule, basis: Basis) -> list[Schedule]:
    """The runs it takes, the one that counts last; none when pass 1 has answered the same question."""
    fleet, shortcuts = snapshot.fleet, snapshot.rules.shortcuts
    same_load = np.array_equal(snapshot.peak_demand, snapshot.demand) and not fleet.of_type(*SITS_OUT_PASS_TWO).any()
    if same_load:
        return []
    view = reliability_view(snapshot, first)
    imports = fleet.of_type("import")[:, None]
    as_it_stands = replace(_pinned(view, first.committed), capacity=np.where(imports, first.level, view.capacity))
    runs = [pre_dispatch.solve(as_it_stands, basis)] if shortcuts else []
    if not runs or runs[0].violations:
        runs.append(pre_dispatch.solve(view, basis))
    return runs


def solve(snapshot: Snapshot, basis: Basis | None = None) -> Schedule:
    basis = basis or Basis()
    first = pre_dispatch.solve(snapshot, basis)
    offered, tests = snapshot, first.failed_conduct
    snapshot = at_reference_levels(offered, first.mitigated)  # M4: only pass 1 tests prices
    runs = [first, *_pass_two(snapshot, first, basis)]
    second, third = runs[-1], first
    added_imports = snapshot.fleet.of_type("import")[:, None] & (second.level > first.level + TOLERANCE)
    if added_imports.any() or (second.committed != first.committed).any():
        view = replace(
            _pinned(offered, second.committed),
            minimum=np.where(added_imports, second.level, snapshot.minimum),
            network=replace(snapshot.network, watched=frozenset(first.watched)),
        )
        runs.append(third := pre_dispatch.solve(at_reference_levels(view, first.mitigated), basis))
        tests = with_added_guarantees(view, first, third, lambda each: pre_dispatch.solve(each, basis))
        if tests != first.failed_conduct:
            lowered = replace(third, failed_conduct=tests).mitigated
            runs.append(third := pre_dispatch.solve(at_reference_levels(view, lowered), basis))
    return replace(
        third,
        gap=float(np.max([run.gap for run in runs])),
        failed_conduct=tests,
        passes=tuple(Pass(run.committed, run.level) for run in (first, second, third)),
        peak_violations=() if second is first else second.violations,
        timings={part: sum(run.timings[part] for run in runs) for part in first.timings},
    )
