"""U4: how much of a steam turbine's derate, and of its minimum, falls to one pseudo-unit."""

import numpy as np

from timeline.case.values import Array
from timeline.settlement.curves import ENERGY
from timeline.settlement.offers import Offered
from timeline.settlement.units import Unit


def _part(own: Array, everyones: list[Array]) -> Array:
    total = np.sum(everyones, axis=0)
    return np.divide(own, total, out=np.zeros_like(own), where=total > 0)


def steam_range(offered: Offered) -> tuple[Array, Array]:
    """The least steam that it must make, and the most that it may make or hold as reserve.

    What the schedule left to spare is shared among the pseudo-units, in proportion to what each could use. So their
    operating points are within the limits together, as well as one by one.
    """
    unit, market, most = offered.unit, offered.market, offered.steam_limit
    least = np.minimum(offered.each(lambda _, view: view.known.minimum(unit.meters[1])), most)
    if not least.any() and (most >= offered.each(lambda unit, _: unit.resource.steam_turbine.max_mw)).all():
        return least, most
    made, used, above_mlp, unused = [], [], [], []
    for number in range(len(unit.resource.pseudo_units)):
        each = offered if number == unit.number else Offered(Unit(unit.resource, unit.place, number), market)
        regions, steam, on = each.terms.regions, each.metered[1], each.schedule.committed
        assert regions is not None
        by_region = (regions.top - regions.bottom) * (1 - regions.ct_share)
        made.append(steam[:, ENERGY])
        used.append(steam.sum(axis=1))
        above_mlp.append(np.maximum(made[-1] - by_region[:, 0], 0) * on)
        unused.append(np.maximum(by_region.sum(axis=1) - used[-1], 0) * on)
    own = unit.number or 0
    surplus, spare = np.maximum(sum(made) - least, 0), np.maximum(most - sum(used), 0)
    return (
        (made[own] - surplus * _part(above_mlp[own], above_mlp)) * (least > 0),
        used[own] + spare * _part(unused[own], unused),
    )
