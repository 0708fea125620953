"""S3: the time that a non-quick-start unit owes to its owner's `minimum`, and not to the market or the operator."""

from itertools import pairwise

import numpy as np

from timeline.case.clock import HOUR
from timeline.settlement.commitments import Instruction, Spell, by_operator, covered
from timeline.settlement.curves import Mask, stretches
from timeline.settlement.markets import NO_START
from timeline.settlement.offers import Offered


def _whole_hours(offered: Offered, holds: Mask) -> Mask:
    """Commitments are hourly, so a part of an hour holds a unit on for all of it."""
    hour = offered.market.starts // HOUR
    return np.isin(hour, hour[holds])


def _by_period(offered: Offered, instructions: list[Instruction]) -> Mask:
    market = offered.market
    by_interval = covered(instructions, market.periods * market.intervals_each)
    return np.asarray(by_interval.reshape(market.periods, market.intervals_each).any(axis=1))


def _asked(offered: Offered, holds: list[Instruction]) -> tuple[Mask, Mask]:
    """The hours of its own or its CT's minimum; and of its ST's, if it is a pseudo-unit held on for that (U4)."""

    def hours(*names: str) -> Mask:
        return _whole_hours(offered, offered.each(lambda _, view: sum(map(view.known.minimum, names), 0.0)) > 0)

    unit = offered.unit
    return hours(unit.name, unit.meters[0]), hours(*unit.meters[1:]) & _whole_hours(offered, _by_period(offered, holds))


def _bridged(offered: Offered, owed: Mask, running: Mask) -> Mask:
    """With each gap that it ran through because it could not have stopped and been back (C1)."""
    down_time, owed = offered.each(lambda unit, _: unit.machine.mgbdt.hot) * HOUR, owed & running
    for before, after in pairwise(stretches(owed)):
        gap = slice(before.stop, after.start)
        owed[gap] = running[gap].all() and (gap.stop - gap.start) * offered.market.minutes < down_time[gap.start]
    return owed


def _forced(offered: Offered) -> Mask:
    return _whole_hours(offered, by_operator(offered, "force_commitment"))


def owed_in_real_time(rt: Offered, spells: list[Spell], instructions: list[Instruction]) -> Mask:
    """By interval. A start's MGBRT is owed to whoever asked for the start."""
    holds = [each for each in instructions if each.kind == "operator"]
    owed = np.logical_or(*_asked(rt, holds))
    if not owed.any():
        return owed
    forced = _forced(rt)
    by_others = forced | _by_period(rt, [each for each in instructions if each.kind != "operator"])
    # A late start may come after the minimum has ended, but is still under the instruction that it caused.
    caused = owed | _by_period(rt, [each for each in holds if owed[each.intervals].any()])
    running = np.zeros_like(owed)
    for spell in spells:
        first, running[spell.intervals] = spell.intervals.start, True
        if spell.started:
            owed[first : min(spell.mgbrt_ends, spell.intervals.stop)] = caused[first] and not by_others[first]
    return _bridged(rt, owed & ~by_others, running) & ~forced


def owed_day_ahead(dam: Offered, instructions: list[Instruction]) -> Mask:
    """By hour, for the minimums that each DAM knew of."""
    holds = [each for each in instructions if each.kind == "operator"]
    own, steam = _asked(dam, holds)
    asked, forced, committed = own | steam, _forced(dam), dam.schedule.committed
    owed, mgbrt = asked.copy(), np.ceil(dam.each(lambda unit, _: unit.machine.mgbrt)).astype(int)
    for block in stretches(committed):
        first = block.start
        run_time = slice(first, min(first + mgbrt[first], block.stop))
        if dam.schedule.thermal_state[first] != NO_START:
            # The DAM is free to put the MGBRT hours anywhere around an ST's minimum.
            for_steam = run_time.stop == block.stop and steam[block].any()
            owed[run_time] = (asked[first] or for_steam) and not forced[first]
        else:
            owed[block] |= _carried_over(dam, holds, first)[block]
    return _bridged(dam, owed, committed) & ~forced


def _carried_over(dam: Offered, holds: list[Instruction], midnight: int) -> Mask:
    """The hours for which a DAM found the unit already held on by a minimum of the day before."""
    view, unit = next(pair for pair in dam.views if midnight < pair[0].periods.stop)
    asked = np.any([view.known.minimum(name) for name in (unit.name, *unit.meters)], axis=0)
    forced = view.known.during(unit.name, "force_commitment") | view.known.during(unit.meters[0], "force_commitment")
    standing = [each for each in holds if each.issued <= view.started and each.start < midnight * HOUR < each.end]
    return _by_period(
        dam, [each for each in standing if asked[each.intervals].any() and not forced[each.intervals].any()]
    )
