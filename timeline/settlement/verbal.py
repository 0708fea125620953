"""K4: a verbal dispatch is made whole against where the unit would have been without it."""

import numpy as np

from timeline.case.clock import intervals_between
from timeline.case.events import VerbalDispatch
from timeline.case.stations import physical_units
from timeline.case.values import Array
from timeline.settlement.capability import Capability
from timeline.settlement.commitments import at_mlp, by_operator
from timeline.settlement.curves import ENERGY, SAME_MW, Mask, reach, stretches
from timeline.settlement.offers import Offered


def told(offered: Offered, above: float = -np.inf) -> Mask:
    """The periods in which a verbal dispatch held it, or one for more than some MW."""
    market = offered.market
    during = np.zeros(market.periods, dtype=bool)
    for event in () if market.day_ahead else market.case.events:
        if not isinstance(event, VerbalDispatch) or event.mw <= above:
            continue
        if {*offered.unit.meters} & {*physical_units(market.case, event.resource)}:
            during[intervals_between(event.begins, event.ends)] = True
    return during


def _at_full_rate(can: Capability) -> tuple[Mask, Mask]:
    """Falling, and rising."""
    mw = can.offered.mw[:, ENERGY]
    return mw < can.reach[0] + SAME_MW, mw > can.reach[1] - SAME_MW


def kept_on(offered: Offered) -> Mask:
    """When it held a de-committed unit at or above MLP, and then until that was back where the instruction found it."""
    during, schedule = told(offered, above=0), offered.schedule
    if not during.any():
        return during
    mw, (falling, rising) = offered.mw[:, ENERGY], _at_full_rate(Capability(offered))
    for spell in stretches(during):
        found = schedule.mw_before[spell.start]
        returning = falling & (mw > found - SAME_MW) | rising & (mw < found - SAME_MW)
        during[spell.stop :] |= np.logical_and.accumulate(returning[spell.stop :])
    return during & at_mlp(offered) & ~schedule.committed & ~by_operator(offered, "force_decommitment")


def held_on(offered: Offered) -> Mask:
    """When a non-quick-start unit was not free to leave."""
    return offered.schedule.committed | kept_on(offered)


def displaced(can: Capability, during: Mask) -> tuple[Mask, Mask]:
    """When it might have been lower but for the instruction, and when higher.

    That lasts until the unit has come back at its full rate. A miss on the way back ends it.
    """
    missed, (falling, rising) = np.abs(can.offered.schedule.missed) > SAME_MW, _at_full_rate(can)
    lower, higher = during & ~falling, during & ~rising
    for spell in stretches(during):
        for moving, widened in (falling, lower), (rising, higher):
            returning = np.logical_and.accumulate((moving & ~during & ~np.roll(missed, 1))[spell.stop :])
            widened[spell.stop :] |= returning
    return lower, higher


def range_without_it(can: Capability, during: Mask, lowest: Array, highest: Array) -> tuple[Array, Array]:
    """The ramp range, widened to what the unit could have reached from where the instruction found it."""
    offered, minutes, (lower, higher) = can.offered, can.market.minutes, displaced(can, during)
    lowest, highest, ramps = lowest.copy(), highest.copy(), list(can.ramps())
    for spell in stretches(during | lower | higher):
        low = high = np.abs(offered.schedule.mw_before[[spell.start]])
        for period in range(spell.start, spell.stop):
            ramp = next((ramp for span, ramp in ramps if span.start <= period < span.stop), None)
            low, high = reach(ramp, low, minutes, rising=False)[0], reach(ramp, high, minutes, rising=True)[1]
            lowest[period] = np.fmax(low[0], 0) if lower[period] else lowest[period]
            highest[period] = np.fmin(high[0], np.inf) if higher[period] else highest[period]
    return lowest, highest
