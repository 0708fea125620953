"""V3: a resource that nothing holds is not left on the wrong side of its LMP."""

import numpy as np

from timeline.audit.breach import PRICE
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit
from timeline.audit.rules.cascades import stations
from timeline.audit.rules.hydro_limits import RUNNING
from timeline.audit.rules.reserve import STEP
from timeline.audit.rules.resource_prices import PRICED_FROM
from timeline.case.clock import HOUR, INTERVAL


def check_offers(periods: Periods, unit: Unit, priced: Vector, tight_ties: dict[str, Vector]) -> None:
    free = priced & unit.on & np.isnan(unit.fixed) & ~unit.tied
    if unit.kind in ("import", "export"):
        free = free & periods.hourly & ~(tight_ties[unit.spec.intertie] & periods.predates(PRICED_FROM))
    if not free.any():
        return
    rises, falls = _free_to_move(periods, unit, free)
    lmp = periods.price("lmp", unit.member.bus)
    if unit.kind in ("import", "export"):
        lmp = np.where(periods.predates(PRICED_FROM), lmp, periods.output("lmp", unit.name))
    adder = np.nan_to_num(periods.output("shadow_price", unit.name))
    above, below = unit.curve.at(unit.mw + STEP) + adder, unit.curve.at(unit.mw - STEP) + adder
    # A clipped price only says that the true one lies beyond it.
    at_least = np.where(lmp > periods.rules.price_floor + PRICE, lmp, -np.inf)
    at_most = np.where(lmp < periods.rules.price_cap - PRICE, lmp, np.inf)
    if unit.sign > 0:
        passed_over, dear = at_least > above + PRICE, at_most < below - PRICE
    else:
        passed_over, dear = at_most < above - PRICE, at_least > below + PRICE
    periods.breach("offer_passed_over", unit.name, rises & passed_over, mw=unit.mw, offer=above, price=lmp)
    periods.breach("offer_above_price", unit.name, falls & dear, mw=unit.mw, offer=below, price=lmp)


def _free_to_move(periods: Periods, unit: Unit, free: Vector) -> tuple[Vector, Vector]:
    mw, spec = unit.mw, unit.spec
    higher, lower = mw + STEP, mw - STEP
    headroom, footroom = (unit.held, 0.0) if unit.sign > 0 else (0.0, unit.held)
    rises = free & (higher + headroom < unit.most)
    falls = free & (lower - footroom > np.maximum(unit.least, unit.mlp)) & ~unit.needs_energy
    if unit.kind == "storage":  # only a store in mid-discharge, with nothing to back, is as simple as a generator
        simple = (lower > 0) & (not any(spec.reserve_offers.each())) & periods.hourly
        rises, falls = rises & simple, falls & simple
        return _within_ramps(periods, unit, rises, falls) if unit.ramps else (rises, falls)
    if unit.kind == "import":
        falls &= ~periods.is_dam  # D3 may hold what pass 2 added
    for low, high in unit.gaps(periods):
        rises &= (higher < low) | (mw > high - STEP / 10)
        falls &= (lower > high) | (mw < low + STEP / 10)
    if getattr(spec, "max_starts", None) is not None and unit.kind == "hydro":
        rises &= mw > RUNNING
        falls &= lower > periods.rules.running_mw
    if unit.regions is not None and unit.member.plant is not None:
        steam_bus = periods.members[unit.member.plant.steam_turbine.name].bus
        alike = abs(periods.price("lmp", steam_bus) - periods.price("lmp", unit.member.bus)) < PRICE / 10
        if steam_bus != unit.member.bus:  # the region that it is in is then a discrete choice
            alike &= (abs(unit.regions.tops - mw) > STEP).all(axis=0) & (not any(spec.reserve_offers.each()))
        rises, falls = rises & alike, falls & alike
    if unit.member.commits and periods.hourly:
        rises &= periods.earlier(unit.on, periods.initial("online", unit.name) == 1) & periods.later(unit.on, True)
        # T11: R3 and R4 toward the plan that follows can hold the last hour on either side.
        handed_over = periods.closes & ~np.isnan(periods.handed_over("committed", unit.name))
        rises, falls = rises & ~handed_over, falls & ~handed_over
    if periods.hourly and periods.rules.reserve_within_ramp and (unit.ramps or unit.member.commits):
        # Its reserve shares the limits on its climb, in this hour and the next.
        rises = rises & (not any(spec.reserve_offers.each()))
        falls = falls & (not any(spec.reserve_offers.each()))
    if unit.ramps:
        rises, falls = _within_ramps(periods, unit, rises, falls)
    return rises, falls


def _within_ramps(periods: Periods, unit: Unit, rises: Vector, falls: Vector) -> tuple[Vector, Vector]:
    ramp, minutes, higher, lower = unit.ramp, periods.axis.step, unit.mw + STEP, unit.mw - STEP
    in_one_range = (abs(ramp.breaks - unit.mw[:, None]) > STEP).all(axis=1)
    rises = rises & in_one_range & (higher < ramp.up(unit.before, minutes))
    falls = falls & in_one_range & (lower > ramp.down(unit.before, minutes))
    if periods.hourly:
        after = periods.later(unit.mw, unit.sign * periods.handed_over("energy_mw", unit.name))
        return rises & ~(ramp.down(higher, minutes) > after), falls & ~(ramp.up(lower, minutes) < after)
    top = getattr(unit.spec, "max_mw", None) or unit.curve.end.max()
    steady = unit.spec.real_time_ramp is None or len(unit.spec.real_time_ramp.starts) == 1
    if periods.case.settings.real_time.look_ahead == 1:
        if not _energy_is_limited(periods, unit):
            return rises, falls
        # H5: it must be able to reach the middle of the tail's first period, whatever that holds.
        reach = (INTERVAL + HOUR - (periods.start + INTERVAL) % HOUR) / 2
        return rises & steady & (ramp.down(higher, reach) <= 0), falls & steady & (ramp.up(lower, reach) >= top)
    # RT's later intervals are not in the tables, so it must be free whatever they hold.
    for low, high in unit.gaps(periods):  # a crossing at full rate ties each level to the ones before it
        below, above = np.broadcast_to(low, unit.mw.shape), np.broadcast_to(high, unit.mw.shape)
        in_one_step = (ramp.up(below, minutes) >= above) & (ramp.down(above, minutes) <= below)
        rises, falls = rises & in_one_step, falls & in_one_step
    return rises & steady & (ramp.down(higher, minutes) <= 0), falls & steady & (ramp.up(lower, minutes) >= top)


def _energy_is_limited(periods: Periods, unit: Unit) -> bool:
    """By a cascade or a daily limit, its own or its forebay's."""
    case = periods.case
    ends = [end for link in case.cascades for end in (link.upstream, link.downstream)]
    owners = [unit.spec, *(forebay for forebay in case.forebays if unit.name in forebay.resources)]
    return any(unit.name in stations(periods.record, end) for end in ends) or any(
        getattr(owner, f"{side}_daily_energy", None) is not None for owner in owners for side in ("max", "min")
    )
