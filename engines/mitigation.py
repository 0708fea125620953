"""Market power mitigation in an hourly run: the condition, the conduct test and the impact test (M1-M4)."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from engines.market.arrays import Array, Mask
from engines.market.reference_levels import ENERGY, ITEMS, SPEED_NO_LOAD, START_UP, Mitigation, Thresholds
from engines.market.schedule import FailedConduct, Schedule, mask_of
from engines.market.snapshot import Snapshot

SAME_PRICE = 0.005  # $/MWh: an LMP passes a threshold only by more than the tie-breaks
SAME_OFFER = 1e-6
LMP, CONGESTION = 0, 3  # in `Schedule.prices`
COMMITTED = "committed"
NO_ALLOWANCE = Thresholds(0, 0, 0, 0, 0, 0, 0)


def with_mitigation(snapshot: Snapshot, solve: Callable[[Snapshot], Schedule]) -> Schedule:
    """One solve if no offer fails conduct; two if all that do, or none, fail impact too; else three."""
    if (rules := snapshot.mitigation) is None:
        return solve(snapshot)
    solved: dict[bytes, Schedule] = {}

    def solved_with(lowered: list[FailedConduct]) -> Schedule:
        mask = mask_of(lowered, snapshot.capacity.shape)
        if (key := mask.tobytes()) not in solved:
            solved[key] = solve(at_reference_levels(snapshot, mask))
        return solved[key]

    kept = list(_kept(snapshot, rules))
    as_offered = solved_with(kept)
    failed = list(_failed_conduct(snapshot, rules, as_offered, ~mask_of(kept, snapshot.capacity.shape)))
    at_reference = solved_with(kept + failed)
    tests = kept + [_impact(test, snapshot, rules, as_offered, at_reference) for test in failed]
    final = solved_with([test for test in tests if test.mitigated])
    timings = {part: sum(each.timings[part] for each in solved.values()) for part in final.timings}
    return replace(final, failed_conduct=tuple(tests), timings=timings)


def at_reference_levels(snapshot: Snapshot, mitigated: Mask | None) -> Snapshot:
    """The snapshot with those offers lowered, and nothing left to test."""
    rules, units = snapshot.mitigation, snapshot.commitment
    if rules is None or mitigated is None or not mitigated.any():
        return replace(snapshot, mitigation=None)
    levels = rules.levels
    if units is not None:
        markup = levels.commitment_markup(mitigated)
        running = markup[3] + levels.energy_markup(mitigated).cost(snapshot.mlp)[units.rows]
        units = replace(
            units,
            start_up=units.start_up - markup[:3] * rules.stirred,
            running_cost=units.running_cost - running * rules.stirred,
        )
    return replace(snapshot, offers=levels.in_place_of(snapshot.offers, mitigated), commitment=units, mitigation=None)


def _kept(snapshot: Snapshot, rules: Mitigation) -> Iterator[FailedConduct]:
    """M4: a unit's offers stay mitigated in the hours for which it is committed.

    With the commitment sunk, no later run would find an impact, and the guarantee would pay the markup after all.
    """
    if (units := snapshot.commitment) is not None:
        committed = np.zeros(snapshot.capacity.shape, dtype=bool)
        committed[units.rows] = units.must_run
        for test in _above_reference(rules, rules.planned & committed, COMMITTED, NO_ALLOWANCE, -np.inf):
            yield replace(test, mitigated=True)


def _failed_conduct(
    snapshot: Snapshot, rules: Mitigation, schedule: Schedule, untested: Mask
) -> Iterator[FailedConduct]:
    """M1, M2. Where both conditions hold, the area is narrow."""
    congestion = schedule.prices[CONGESTION, snapshot.fleet.bus]
    narrow = rules.in_narrow_area[:, None] & (congestion > rules.narrow.congestion + SAME_PRICE)
    broad = ~narrow & (congestion > rules.broad.congestion + SAME_PRICE)
    for condition, holds, thresholds in ("narrow", narrow, rules.narrow), ("broad", broad, rules.broad):
        for test in _above_reference(rules, untested & holds, condition, thresholds, rules.exempt_price):
            yield replace(test, congestion=float(congestion[test.row, test.period]))


def _above_reference(
    rules: Mitigation, tested: Mask, condition: str, thresholds: Thresholds, exempt_price: float
) -> Iterator[FailedConduct]:
    """M2. An offer fails if any step or thermal state does. It is shown by the one that is marked up most."""
    levels, steps = rules.levels, rules.levels.steps
    allowed = np.minimum(np.abs(levels.energy) * thresholds.energy_percent / 100, thresholds.energy_dollars)
    fails = (steps.price > np.maximum(levels.energy + allowed, exempt_price) + SAME_OFFER) & (steps.end > steps.start)
    fails &= tested[ENERGY, steps.owner]
    for row in np.unique(steps.owner[fails.any(axis=1)]):
        own = steps.owner == row
        yield from _worst(ENERGY, row, condition, steps.price[own], levels.energy[own], fails[own])

    for item, states, percent in (
        (START_UP, slice(0, 3), thresholds.start_up_percent),
        (SPEED_NO_LOAD, slice(3, 4), thresholds.speed_no_load_percent),
    ):
        offered, reference = levels.commitment_offers[states], levels.commitment[states]
        fails = (offered > reference * (1 + percent / 100) + SAME_OFFER) & tested[item, levels.units]
        for unit in np.flatnonzero(fails.any(axis=(0, 2))):
            yield from _worst(item, levels.units[unit], condition, offered[:, unit], reference[:, unit], fails[:, unit])


def _worst(
    item: int, row: int, condition: str, offered: Array, reference: Array, fails: Mask
) -> Iterator[FailedConduct]:
    worst = np.where(fails, offered - reference, -np.inf).argmax(axis=0)
    for period in np.flatnonzero(fails.any(axis=0)).tolist():
        at = worst[period], period
        yield FailedConduct(ITEMS[item], int(row), period, condition, float(offered[at]), float(reference[at]))


def _impact(
    test: FailedConduct, snapshot: Snapshot, rules: Mitigation, as_offered: Schedule, at_reference: Schedule
) -> FailedConduct:
    """M3, at the resource's own bus and in that hour."""
    at = LMP, snapshot.fleet.bus[test.row], test.period
    raised, lmp = float(as_offered.prices[at]), float(at_reference.prices[at])
    thresholds = rules.narrow if test.condition == "narrow" else rules.broad
    allowed = min(abs(lmp) * thresholds.impact_percent / 100, thresholds.impact_dollars)
    return replace(test, lmp_as_offered=raised, lmp_at_reference=lmp, mitigated=raised > lmp + allowed + SAME_PRICE)
