"""U9, N5: each resource's own price."""

import numpy as np

from timeline.audit.breach import MW, PRICE
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit, Units
from timeline.audit.rules.turbines import unsynchronised

PRICED_FROM = "0.2.0"


def check_resource_prices(
    periods: Periods, units: Units, connected: dict[str, Vector], tight_ties: dict[str, Vector]
) -> None:
    by_tie: dict[str, Vector] = {}
    for name, member in periods.members.items():
        lmp, at_bus, unit = periods.output("lmp", name), periods.price("lmp", member.bus), units.get(name)
        present = ~np.isnan(periods.output("energy_mw", name) + at_bus) & ~periods.predates(PRICED_FROM)
        check, due = "resource_price", at_bus
        if unit and unit.regions:
            check, due = "pseudo_unit_price", _weighted(periods, unit, lmp, at_bus)
        elif unit and (tie := getattr(unit.spec, "intertie", None)):
            # How much congestion a binding limit makes is for V3 to judge, against the offers and bids.
            congested = np.where(tight_ties[tie] | ~periods.priced, by_tie.setdefault(tie, lmp), at_bus)
            own = congested if periods.hourly else at_bus + _planned_congestion(periods, unit)
            own = np.clip(own, periods.rules.price_floor, periods.rules.price_cap)
            check, due = "intertie_price", np.where(connected[member.bus], own, at_bus)
        periods.breach(check, name, present & (np.isnan(lmp) | (abs(lmp - due) > PRICE)), price=lmp, due=due)


def _planned_congestion(periods: Periods, unit: Unit) -> Vector:
    """None where no plan stands, or it is from before an intertie had a price."""
    hourly = periods.record.hourly
    at_bus = hourly.prices.get("lmp", unit.member.bus, periods.plan) if hourly.width else np.nan
    return np.nan_to_num(periods.record.planned("lmp", unit.name, periods.plan) - at_bus)


def _weighted(periods: Periods, unit: Unit, lmp: Vector, at_ct: Vector) -> Vector:
    """The CT's and ST's, by the ratio of the region of its last MW. The tables' rounding leaves two at an edge."""
    regions, plant = unit.regions, unit.member.plant
    assert regions is not None and plant is not None
    spread = periods.price("lmp", periods.members[plant.steam_turbine.name].bus) - at_ct
    ratios = np.where(regions.widths > 0, regions.st / regions.widths, 0.0)
    if not periods.hourly:
        ratios = ratios * ~unsynchronised(periods, plant, unit)
    lower, upper = (
        at_ct + spread * ratios[(mw > regions.tops[:2]).sum(axis=0), np.arange(periods.size)]
        for mw in (unit.mw - MW, unit.mw + MW * (np.abs(regions.tops - unit.mw) > MW / 100).all(axis=0))
    )
    # U3: no table says whether a derated ST would have had room for one that is not running.
    may_be_alone = regions.crowded & ~unit.on & (abs(lmp - at_ct) <= PRICE)
    return np.select([may_be_alone, abs(lmp - upper) <= PRICE], [at_ct, upper], lower)
