"""Market power mitigation in an hourly run: the condition, the conduct test and the impact test (M1-M4)."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from engines.committed_blocks import Block, committed_blocks, paid_per_mwh, without_output
from engines.market.arrays import Array, Mask
from engines.market.reference_levels import ENERGY, ITEMS, SPEED_NO_LOAD, START_UP, Mitigation, Thresholds
from engines.market.schedule import FailedConduct, Schedule, mask_of
from engines.market.snapshot import Snapshot

SAME_PRICE = 0.005  # $/MWh: an LMP passes a threshold only by more than the tie-breaks
SAME_OFFER = 1e-6
LMP, REFERENCE, CONGESTION = 0, 1, 3  # in `Schedule.prices`
COMMITTED = "committed"
NO_ALLOWANCE = Thresholds(0, 0, 0, 0, 0, 0, 0)


def with_mitigation(snapshot: Snapshot, solve: Callable[[Snapshot], Schedule]) -> Schedule:
    """Offers are tested for their impact on prices, and then on guarantees. If none fails conduct, it solves once."""
    if (rules := snapshot.mitigation) is None:
        return solve(snapshot)
    shape, solved = snapshot.capacity.shape, dict[bytes, Schedule]()
    made: list[Schedule] = []

    def timed(view: Snapshot) -> Schedule:
        made.append(solve(view))
        return made[-1]

    def solved_with(lowered: list[FailedConduct]) -> Schedule:
        mask = mask_of(lowered, shape)
        if (key := mask.tobytes()) not in solved:
            solved[key] = timed(at_reference_levels(snapshot, mask))
        return solved[key]

    def outcome(tests: list[FailedConduct]) -> Schedule:
        return replace(solved_with([test for test in tests if test.mitigated]), failed_conduct=tuple(tests))

    kept = list(_kept(snapshot, rules))
    as_offered = solved_with(kept)
    failed = list(_failed_conduct(snapshot, rules, as_offered, ~mask_of(kept, shape)))
    at_reference = solved_with(kept + failed)
    tests = kept + [_impact(test, snapshot, rules, as_offered, at_reference) for test in failed]
    raised = list(_raised_guarantees(snapshot, rules, as_offered, outcome(tests), timed))
    final = outcome(_superseded(tests, raised))
    return replace(final, timings={part: sum(each.timings[part] for each in made) for part in final.timings})


def with_added_guarantees(
    snapshot: Snapshot, first: Schedule, third: Schedule, solve: Callable[[Snapshot], Schedule]
) -> tuple[FailedConduct, ...]:
    """M4: the DAM's tests, with those of the units that pass 2 added. Their need shows only at peak demand."""
    if (rules := snapshot.mitigation) is None:
        return first.failed_conduct
    added, above_average = third.committed & ~first.committed, snapshot.peak_demand - snapshot.demand
    third = replace(third, failed_conduct=first.failed_conduct)
    raised = _raised_guarantees(
        snapshot, rules, third, third, lambda view: solve(replace(view, demand=view.demand + above_average))
    )
    return tuple(_superseded(list(first.failed_conduct), [test for test in raised if added[test.row].any()]))


def _superseded(tests: list[FailedConduct], newer: list[FailedConduct]) -> list[FailedConduct]:
    return list({(test.item, test.row, test.period): test for test in tests + newer}.values())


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
    return replace(test, lmp_as_offered=raised, lmp_at_reference=lmp, mitigated=_too_far(raised, lmp, thresholds))


def _too_far(raised: float, price: float, thresholds: Thresholds) -> bool:
    return raised > price + min(abs(price) * thresholds.impact_percent / 100, thresholds.impact_dollars) + SAME_PRICE


def _raised_guarantees(
    snapshot: Snapshot,
    rules: Mitigation,
    as_offered: Schedule,
    schedule: Schedule,
    solve: Callable[[Snapshot], Schedule],
) -> Iterator[FailedConduct]:
    """M1-M3 for each block that `schedule` commits. Its MLP and its start set no price, but the guarantee pays them.

    A need in one hour commits the whole block, so all its hours are tested. The condition is found last, since it
    alone may take a solve.
    """
    if not snapshot.network.grid.limits:
        return
    lowered = mask_of((test for test in schedule.failed_conduct if test.mitigated), snapshot.capacity.shape)
    view, untested = at_reference_levels(snapshot, lowered), ~lowered & schedule.committed
    without = cache(lambda row: solve(without_output(view, schedule, row)))
    for condition, thresholds, applies in (
        ("narrow_guarantee", rules.narrow, rules.in_narrow_area[:, None]),
        ("broad_guarantee", rules.broad, np.True_),
    ):
        failed = list(_above_reference(rules, untested & applies, condition, thresholds, rules.exempt_price))
        if not failed:
            continue
        at_reference = at_reference_levels(snapshot, lowered | mask_of(failed, snapshot.capacity.shape))
        for block in committed_blocks(snapshot, schedule):
            if not (own := [test for test in failed if test.row == block.row and test.period in block.hours]):
                continue
            raised, paid = (paid_per_mwh(each, schedule, block) for each in (view, at_reference))
            if not _too_far(raised, paid, thresholds):
                continue
            least = thresholds.congestion + SAME_PRICE
            if (congestion := _most_congestion(snapshot, as_offered, block)) <= least:
                congestion = _most_congestion(snapshot, without(block.row), block)
            if congestion > least:
                untested[:, block.row, block.hours] = False
                for test in own:
                    yield replace(
                        test, congestion=congestion, lmp_as_offered=raised, lmp_at_reference=paid, mitigated=True
                    )


def _most_congestion(snapshot: Snapshot, schedule: Schedule, block: Block) -> float:
    """With the reference price at the cap the whole system is short, and the congestion part is only clipping (V5)."""
    prices = schedule.prices[:, snapshot.fleet.bus[block.row], block.hours]
    return float(np.where(prices[REFERENCE] < snapshot.rules.price_cap - SAME_PRICE, prices[CONGESTION], 0).max())
