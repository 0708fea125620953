"""K4: a verbal dispatch is made whole against where the unit would have been without it."""

import numpy as np

from timeline.case.clock import intervals_between
from timeline.case.events import VerbalDispatch
from timeline.case.stations import physical_units
from timeline.case.values import Array
from timeline.settlement.capability import Capability
from timeline.settlement.curves import ENERGY, Mask, reach, stretches
from timeline.settlement.offers import Offered

FULL_RATE = 0.005  # MW


def told(offered: Offered) -> Mask:
    """The periods in which a verbal dispatch held it."""
    market = offered.market
    during = np.zeros(market.periods, dtype=bool)
    for event in () if market.day_ahead else market.case.events:
        if isinstance(event, VerbalDispatch) and {*offered.unit.meters} & {
            *physical_units(market.case, event.resource)
        }:
            during[intervals_between(event.begins, event.ends)] = True
    return during


def range_without_it(can: Capability, during: Mask, lowest: Array, highest: Array) -> tuple[Array, Array]:
    """The ramp range, widened to what the unit could have reached from where the instruction found it.

    That lasts until the unit has come back at its full rate. A miss on the way back ends it.
    """
    offered, minutes = can.offered, can.market.minutes
    mw, missed = offered.mw[:, ENERGY], np.abs(offered.schedule.missed) > FULL_RATE
    falling, rising = mw < can.reach[0] + FULL_RATE, mw > can.reach[1] - FULL_RATE
    lower, higher = during & ~falling, during & ~rising
    for spell in stretches(during):
        for moving, widened in (falling, lower), (rising, higher):
            returning = np.logical_and.accumulate((moving & ~during & ~np.roll(missed, 1))[spell.stop :])
            widened[spell.stop :] |= returning
    lowest, highest, ramps = lowest.copy(), highest.copy(), list(can.ramps())
    for spell in stretches(during | lower | higher):
        low = high = np.abs(offered.schedule.mw_before[[spell.start]])
        for period in range(spell.start, spell.stop):
            ramp = next((ramp for span, ramp in ramps if span.start <= period < span.stop), None)
            low, high = reach(ramp, low, minutes, rising=False)[0], reach(ramp, high, minutes, rising=True)[1]
            lowest[period] = np.fmax(low[0], 0) if lower[period] else lowest[period]
            highest[period] = np.fmin(high[0], np.inf) if higher[period] else highest[period]
    return lowest, highest
