"""S4: the DAM's and RT's guarantees of a non-quick-start unit's as-offered costs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from timeline.case.clock import HOUR, INTERVAL, INTERVALS_PER_HOUR
from timeline.case.values import Array
from timeline.settlement.commitments import PD_STARTS, Instruction, Spell, at_mlp, covered, spells_of
from timeline.settlement.curves import ENERGY, Mask, stretches
from timeline.settlement.make_whole import Position, by_interval
from timeline.settlement.markets import NO_START
from timeline.settlement.offers import Offered
from timeline.settlement.own_minimum import owed_day_ahead, owed_in_real_time
from timeline.settlement.verbal import kept_on

TERMS = ("start_up", "speed_no_load", "operating_profit", "ramp_revenue", "make_whole")
_SHORTFALL = np.array([1, 1, -1, -1, -1])


@dataclass(frozen=True)
class Claim:
    """One meter's side of a commitment, from one market minute to another."""

    item: str
    meter: str
    units: tuple[str, ...]
    start: int
    end: int
    eligible: bool
    terms: Array
    """$, in the order of TERMS."""

    @property
    def amount(self) -> float:
        return max(0.0, float(self.terms @ _SHORTFALL)) if self.eligible else 0.0


def claims_of(dam: Position, rt: Position, instructions: list[Instruction]) -> list[Claim]:
    """A unit's DAM blocks, then its commitments outside them."""
    spells = spells_of(rt.offered) if rt.offered.market.periods else None
    paid: dict[int, Array] = {}  # by the first interval of a spell: the DAM's start-up that it has used
    owed = owed_in_real_time(rt.offered, spells, instructions) if spells else np.zeros(0, dtype=bool)
    claims = list(_day_ahead(dam, rt.offered, spells, instructions, owed, paid))
    if spells:
        scheduled = by_interval(dam.offered.schedule.committed, rt.offered.market.periods)
        claims += _real_time(rt, spells, ~scheduled, instructions, owed, paid)
    return claims


def _part_run(dam: Offered, rt: Offered) -> Array:
    """By meter and DAM hour, the part in which it was really at or above MLP. With RT turned off, all of it."""
    if not rt.market.periods:
        return np.ones((len(dam.unit.meters), dam.market.periods))
    running = [at_mlp(rt)]
    if regions := rt.terms.regions:  # an ST is not running while its pseudo-unit is in single-cycle mode
        running.append(running[0] & (regions.ct_share < 1).any(axis=1))
    hour = rt.market.starts // HOUR
    return np.array([np.bincount(hour, each) for each in running]) / np.bincount(hour)


def _day_ahead(
    dam: Position,
    rt: Offered,
    spells: list[Spell] | None,
    instructions: list[Instruction],
    owed_in_rt: Mask,
    paid: dict[int, Array],
) -> Iterator[Claim]:
    """Speed-no-load and an hour's loss count only for the part of it that was run. An hour's profit counts whole."""
    offered, schedule, part_run = dam.offered, dam.offered.schedule, _part_run(dam.offered, rt)
    profit, owed = _operating_profit(offered, offered.mw), owed_day_ahead(offered, instructions)
    running = offered.speed_no_load * part_run, np.where(profit < 0, profit * part_run, profit), dam.make_whole
    for view, _ in offered.views:
        for hours in stretches(schedule.committed[view.periods]):
            block = slice(view.periods.start + hours.start, view.periods.start + hours.stop)
            starts = schedule.thermal_state[block.start] != NO_START
            eligible, restarts = True, []
            if spells is not None:  # with RT turned off, the unit is taken to do as scheduled
                first, last = block.start * INTERVALS_PER_HOUR, block.stop * INTERVALS_PER_HOUR
                ran = [s for s in spells if s.completed and s.intervals.start < last and first < s.intervals.stop]
                unpaid = [spell.intervals.start for spell in ran if spell.started and spell.intervals.start not in paid]
                eligible, starts = bool(ran), starts and (bool(unpaid) or not ran)
                if starts and unpaid:
                    paid[unpaid[0]] = offered.start_up[:, block.start]
                restarts = [each for each in unpaid if each >= first and not owed_in_rt[each] and each not in paid]
            start_up = offered.start_up[:, block.start] * starts
            ramp = _ramp_revenue(offered, block.start, schedule.starting) * starts
            terms = _terms(block, start_up, ramp, running, owed)
            for restart in restarts:  # the DAM did not foresee it, so it is valued in RT
                paid[restart] = rt.start_up[:, restart]
                terms[:, TERMS.index("start_up")] += paid[restart]
                terms[:, TERMS.index("ramp_revenue")] += _ramp_revenue(rt, restart, rt.schedule.starting)
            asked_for = bool(restarts) or not owed[block].all()
            yield from _claims("dam_guarantee", offered, block, eligible and asked_for, terms)


def _real_time(
    rt: Position,
    spells: list[Spell],
    claimable: Mask,
    instructions: list[Instruction],
    owed: Mask,
    paid: dict[int, Array],
) -> Iterator[Claim]:
    offered, intervals = rt.offered, len(claimable)
    if offered.unit.is_pseudo:  # Table 11. Profit at the EOP has the make-whole payment in it already.
        running = offered.speed_no_load, _operating_profit(offered, rt.eop), np.zeros_like(rt.make_whole)
    else:  # K1: a miss may lower a guarantee, but never raises one
        profit = np.maximum(_operating_profit(offered, offered.mw), _operating_profit(offered, offered.delivered))
        running = offered.speed_no_load, profit, rt.make_whole
    started_by_pd = covered([each for each in instructions if each.kind in PD_STARTS], intervals)
    instructed = covered(instructions, intervals)
    held = offered.schedule.committed & claimable
    for spell in spells:
        first = spell.intervals.start
        # With no instruction, a unit is held first by its own MGBRT, and after that by the operator.
        by_others = instructed[spell.intervals] | (np.arange(first, spell.intervals.stop) >= spell.mgbrt_ends)
        for number, part in enumerate(stretches(held[spell.intervals] & by_others)):
            span = slice(first + part.start, first + part.stop)
            starts = spell.started and number == 0 and bool(started_by_pd[first : span.start].all())
            start_up = np.maximum(offered.start_up[:, first] - paid.get(first, 0.0), 0) * starts
            ramp = _ramp_revenue(offered, first, offered.schedule.starting) * (starts and first not in paid)
            terms = _terms(span, start_up, ramp, running, owed)
            yield from _claims("rt_guarantee", offered, span, spell.completed and not owed[span].all(), terms)
    # K4: this time is a claim of its own, so that what the unit earned before it does not pay for it.
    no_start = np.zeros(len(offered.unit.meters))
    for span in stretches(kept_on(offered) & claimable):
        yield from _claims("rt_guarantee", offered, span, True, _terms(span, no_start, no_start, running, owed))


def _operating_profit(offered: Offered, mw: Array) -> Array:
    """$ by meter and period, of energy and reserve together."""
    return offered.terms.operating_profit(mw).sum(axis=2) * offered.market.hours


def _ramp_revenue(offered: Offered, first: int, starting: Mask) -> Array:
    """$ by meter for the energy of the ramp that ends at a period."""
    begins = first
    while begins > 0 and starting[begins - 1]:
        begins -= 1
    ramp = slice(begins, first)
    return (offered.metered[:, ramp, ENERGY] * offered.terms.prices[:, ramp, ENERGY]) @ offered.market.hours[ramp]


def _terms(span: slice, start_up: Array, ramp: Array, running: tuple[Array, ...], owed: Mask) -> Array:
    """$ by meter and term. `running` is the speed-no-load, operating profit and make-whole, by meter and period.

    S3: what is `owed` to the unit's own minimum is left out, but for any gain: a minimum never raises a guarantee.
    """

    def over(periods: Mask) -> Array:
        speed_no_load, profit, make_whole = (each[:, span][:, periods].sum(axis=1) for each in running)
        return np.column_stack([start_up * periods[0], speed_no_load, profit, ramp * periods[0], make_whole])

    terms = over(~owed[span])
    terms[:, TERMS.index("operating_profit")] += np.maximum(-over(owed[span]) @ _SHORTFALL, 0)
    return terms


def _claims(item: str, offered: Offered, span: slice, eligible: bool, terms: Array) -> Iterator[Claim]:
    market = offered.market
    start = span.start * market.minutes
    end = start + INTERVAL * round(market.hours[span].sum() * HOUR / INTERVAL)
    for meter, row in zip(offered.unit.meters, terms, strict=True):
        yield Claim(item, meter, (offered.unit.name,), start, end, eligible, row)


def pooled(claims: list[Claim]) -> list[Claim]:
    """S5: an ST makes one claim for eligible pseudo-units whose commitments overlap."""
    groups: dict[tuple[str, str], list[Claim]] = defaultdict(list)
    refused = [claim for claim in claims if not claim.eligible]
    for claim in sorted((claim for claim in claims if claim.eligible), key=lambda claim: claim.start):
        group = groups[claim.item, claim.meter]
        if group and claim.start < group[-1].end:
            last = group.pop()
            units = tuple(sorted({*last.units, *claim.units}))
            claim = replace(last, units=units, end=max(last.end, claim.end), terms=last.terms + claim.terms)
        group.append(claim)
    return sorted(
        [*refused, *(claim for group in groups.values() for claim in group)],
        key=lambda claim: (claim.meter, claim.start, claim.item, claim.units),
    )
