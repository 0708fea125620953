"""O1-O4: each resource's reserve, its price against the offer, and the requirements."""

import numpy as np

from timeline.audit.breach import MW, PRICE
from timeline.audit.reading.curves import Prices
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import PRODUCTS, Unit, Units

REQUIREMENTS = ("10S", "10T", "30T")
STEP = 5 * MW  # how far a resource must be free to move before its price says anything


def check_reserve(periods: Periods, unit: Unit, connected: Vector, priced: Vector) -> None:
    """`priced` marks the periods in which the unit's prices must agree with its offers."""
    name, spec, reserve = unit.name, unit.spec, unit.reserve
    steps = spec.reserve_offers.each() if hasattr(spec, "reserve_offers") else (None,) * 3
    if not any(steps) and not reserve.any():
        return
    offers = [Prices(offer, periods.intervals[:, 0], 0.0) for offer in steps]
    for product, offer, mw in zip(PRODUCTS, offers, reserve, strict=True):
        most = np.broadcast_to(offer.end, periods.size)
        periods.breach("reserve_offer", name, (mw > most + MW) | (mw < -MW), mw=mw, product=product, most=most)
    if not any(steps):
        return
    able = (unit.at_mlp if unit.member.commits else unit.on) & connected
    periods.breach("reserve_offline", name, ~able & (unit.held > MW), mw=unit.held)

    stated = spec.reserve_ramp, getattr(spec, "reserve_loading_point", None)
    rate, point = periods.standing(stated[0], np.inf), periods.standing(stated[1])
    if any(isinstance(each, np.ndarray) for each in stated):  # 0.1.0 gave a `set` of these to a run's whole horizon
        exempt = periods.predates("0.2.0")
        rate, point, priced = np.where(exempt, np.inf, rate), point * ~exempt, priced & ~exempt
    ten_minute = reserve[0] + reserve[1]
    for minutes, mw in ((10, ten_minute), (30, unit.held)):
        periods.breach("reserve_ramp", name, mw > minutes * rate + MW, mw=mw, minutes=minutes, most=minutes * rate)
    room = np.maximum(unit.mw if unit.sign < 0 else unit.most - unit.mw, 0)
    periods.breach("reserve_room", name, unit.held > room + MW, mw=unit.held, most=room)
    duration = periods.rules.reserve_duration
    if unit.kind == "storage":
        needed = unit.held * duration
        periods.breach(
            "reserve_energy", name, needed > np.maximum(unit.energy_left, 0) + MW, mwh=needed, left=unit.energy_left
        )
    loaded = np.full(periods.size, np.inf)
    if point.any():
        slope = np.minimum(10 * rate, offers[0].end) / np.where(point > 0, point, np.inf)
        loaded = np.where(point > 0, unit.mw * slope, np.inf)
        periods.breach("loading_point", name, reserve[0] > loaded + MW * (1 + slope), mw=reserve[0], most=loaded)
        unit.needs_energy = (reserve[0] > MW / 10) & (reserve[0] > loaded - STEP * (1 + slope))

    free = able & unit.on & (np.minimum(room, 30 * rate) > unit.held + STEP) & ~unit.tied & ~unit.intertie_full
    free &= unit.energy_left > (unit.held + STEP) * duration + MW
    free &= unit.energy_left > 0
    free &= not (periods.hourly and periods.rules.reserve_within_ramp and (unit.ramps or unit.member.commits))
    if unit.kind == "hydro" and spec.max_starts is not None and not periods.hourly:
        free &= unit.mw > MW  # RT takes none from an idle unit that has no start left
    fast = free & (ten_minute < 10 * rate - STEP)
    may_rise = fast & (reserve[0] < loaded - STEP), fast, free
    for (product, column), offer, mw, rises in zip(PRODUCTS.items(), offers, reserve, may_rise, strict=True):
        price = periods.price(column, unit.member.bus)
        above, below = offer.at(mw + STEP), offer.at(mw - STEP)
        passed_over = priced & rises & (mw < offer.end - STEP) & (price > np.maximum(above, 0) + PRICE)
        periods.breach("reserve_passed_over", name, passed_over, product=product, offer=above, price=price)
        dear = priced & (mw > STEP) & (price < np.minimum(below, periods.rules.reserve_price_cap) - PRICE)
        periods.breach("reserve_above_price", name, dear, product=product, offer=below, price=price)


def check_requirements(periods: Periods, units: Units) -> None:
    by_bus = {bus.name: np.zeros((3, periods.size)) for bus in periods.case.network.buses}
    for name, member in periods.members.items():
        if not member.is_turbine:  # a pseudo-unit's reserve counts where its CT is
            by_bus[member.bus] += units[name].reserve
    total = np.cumsum(sum(by_bus.values()), axis=0)
    for label, needed, held in zip(REQUIREMENTS, periods.case.reserve.each(), total, strict=True):
        periods.excess[f"reserve_{label.lower()}", "system"] = np.maximum(periods.mean(needed, 0) - held, 0)
    for area in periods.case.reserve.areas:
        inside = np.cumsum(sum(by_bus[bus] for bus in set(area.buses)), axis=0)
        for label, least, most, held in zip(REQUIREMENTS, area.min.each(), area.max.each(), inside, strict=True):
            periods.excess["area_reserve_min", f"{area.name} {label}"] = np.maximum(periods.mean(least, 0) - held, 0)
            periods.excess["area_reserve_max", f"{area.name} {label}"] = np.maximum(
                held - periods.mean(most, np.inf), 0
            )
