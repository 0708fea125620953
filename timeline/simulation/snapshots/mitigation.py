"""What a run is told for market power mitigation, and the offers as the standing plan used them (M4)."""

from dataclasses import replace

import numpy as np

from engines.market.arrays import Array, Mask
from engines.market.curves import Blocks
from engines.market.horizon import Horizon
from engines.market.reference_levels import ITEMS, Mitigation, ReferenceLevels, Thresholds
from engines.market.snapshot import Snapshot
from timeline.case.clock import INTERVAL
from timeline.case.values import given_else
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.standing_plan import Plan


def _reference_levels(data: MarketData, horizon: Horizon, offers: Blocks) -> ReferenceLevels:
    energy = data.energy_costs.beside(offers, (horizon.starts // INTERVAL).tolist())
    offered = data.commitment_offers(horizon)
    costs = given_else(data.over(horizon, data.commitment_costs), offered)
    return ReferenceLevels(*energy, data.roster.units, offered, costs)


def _planned(data: MarketData, plan: Plan, horizon: Horizon) -> Mask:
    return plan.table("mitigated", horizon.starts, (len(ITEMS), len(data.rows))) > 0


def _tests(view: Snapshot, data: MarketData, plan: Plan) -> Mitigation:
    settings, horizon = data.settings.mitigation, view.horizon
    narrow = {bus for area in settings.narrow_areas for bus in area.buses}
    return Mitigation(
        levels=_reference_levels(data, horizon, view.offers),
        narrow=Thresholds(**dict(settings.narrow)),
        broad=Thresholds(**dict(settings.broad)),
        in_narrow_area=np.array([row.bus in narrow for row in data.rows]),
        exempt_price=settings.exempt_price,
        planned=_planned(data, plan, horizon),
    )


def offers_as_planned(data: MarketData, plan: Plan, horizon: Horizon) -> tuple[Blocks, Array]:
    """The energy offers and `commitment_offers`, at reference levels in the hours where the plan mitigated them."""
    offers = data.offers.at((horizon.starts // INTERVAL).tolist())
    if not plan.mitigates or not (mitigated := _planned(data, plan, horizon)).any():
        return offers, data.commitment_offers(horizon)
    levels = _reference_levels(data, horizon, offers)
    return levels.in_place_of(offers, mitigated), levels.commitment_offers - levels.commitment_markup(mitigated)


def with_mitigation(view: Snapshot, data: MarketData, plan: Plan) -> Snapshot:
    """An hourly run tests the offers for itself. RT takes them as the standing plan did."""
    if view.horizon.hourly:
        return replace(view, mitigation=_tests(view, data, plan)) if data.settings.mitigation.enabled else view
    if not plan.mitigates:
        return view
    offers, commitment_offers = offers_as_planned(data, plan, view.horizon)
    no_load = np.zeros(view.capacity.shape)
    no_load[data.roster.units] = commitment_offers[3]
    return replace(view, offers=offers, weighed_no_load=np.minimum(data.weighed_no_load.over(view.horizon), no_load))
