"""The cost of what was produced: as offered, and with the stated costs in the offers' place (S8)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from timeline.case.values import THERMAL_STATES, Array, given_else
from timeline.results.result_tables import ResultTables
from timeline.settlement.curves import ENERGY, RESERVE
from timeline.settlement.markets import NO_START, markets_of
from timeline.settlement.offers import Offered, Terms
from timeline.settlement.units import units_of

COSTS = ("energy", "reserve", "start_up", "speed_no_load")
_CURVES = ("energy", "reserve.or_10s", "reserve.or_10n", "reserve.or_30r")


class _Valued(NamedTuple):
    """What a unit did, at its offers or at its costs."""

    areas: Array
    """$ an hour under its curves, by meter, period and product."""
    charging: Array | None
    """$ an hour that a store's charging is worth, by period."""
    start_up: Array | None
    speed_no_load: Array | None
    """These two are $ by meter and period."""


def _areas(offered: Offered, terms: Terms, on_meters: bool) -> Array:
    """K1: each meter bears what its own miss cost or saved."""
    areas, mw, curve = terms.split(offered.mw)[1], offered.mw[:, ENERGY], terms.curves[ENERGY]
    if on_meters and curve and offered.missed.any():
        areas[..., ENERGY] += [curve.area(mw + offered.unit.sign * miss) - curve.area(mw) for miss in offered.missed]
    return areas


def _at_offers(offered: Offered, on_meters: bool = True) -> _Valued:
    unit, mw = offered.unit, offered.delivered if on_meters else offered.mw
    return _Valued(
        _areas(offered, offered.terms, on_meters),
        offered.curve(lambda spec: spec.bid).area(-mw[:, ENERGY]) if unit.type == "storage" else None,
        offered.start_up if unit.commits else None,
        offered.speed_no_load if unit.commits else None,
    )


def _at_costs(offered: Offered, offers: _Valued) -> _Valued:
    """S8: each stated cost takes its offer's place."""
    curves = tuple(offered.cost_curve(key) for key in _CURVES)
    stated = np.column_stack([curve.end > 0 for curve in curves])
    areas = np.where(stated, _areas(offered, replace(offered.terms, curves=curves), on_meters=True), offers.areas)
    valued = offers._replace(areas=areas)
    if offers.charging is not None:
        worth = offered.cost_curve("charging")
        valued = valued._replace(
            charging=np.where(worth.end > 0, worth.area(-offered.delivered[:, ENERGY]), offers.charging)
        )
    if offers.start_up is not None and offers.speed_no_load is not None:
        schedule, shares, state = offered.schedule, offered.fixed_cost_shares, offered.schedule.thermal_state
        by_state = [offered.cost_series(f"start_up.{name}") for name in THERMAL_STATES]
        start_up = np.where(state == NO_START, 0.0, np.array(by_state)[state, np.arange(len(state))])
        running = offered.cost_series("speed_no_load") * schedule.loaded * offered.market.hours
        valued = valued._replace(
            start_up=given_else(start_up * shares, offers.start_up),
            speed_no_load=given_else(running * shares, offers.speed_no_load),
        )
    return valued


def _totals(offered: Offered, valued: _Valued | None) -> dict[str, Array]:
    unit, hours = offered.unit, offered.market.hours
    totals = {name: np.zeros(len(unit.meters)) for name in (*COSTS, "bid_value")}
    if valued is None:
        return totals
    areas = valued.areas * hours[:, None]
    if valued.start_up is not None and valued.speed_no_load is not None:
        areas[:, offered.schedule.starting, ENERGY] = 0  # C5
        totals["start_up"] = valued.start_up.sum(axis=1)
        totals["speed_no_load"] = valued.speed_no_load.sum(axis=1)
    totals["energy" if unit.sign > 0 else "bid_value"] = areas[..., ENERGY].sum(axis=1)
    totals["reserve"] = areas[..., RESERVE].sum(axis=(1, 2))
    if valued.charging is not None:
        totals["bid_value"] += valued.charging @ hours
    return totals


def _has_no_cost(offered: Offered) -> bool:
    return offered.unit.type.startswith("virtual") or not (
        offered.mw.any() or offered.missed.any() or offered.unit.commits
    )


def as_offered(offered: Offered, on_meters: bool = True) -> dict[str, Array]:
    """$ by meter over all periods: each of COSTS, and the value of what it took, by its bid."""
    return _totals(offered, None if _has_no_cost(offered) else _at_offers(offered, on_meters))


def true_costs(offered: Offered) -> dict[str, Array] | None:
    """The same on its `costs`; None if they change nothing."""
    if _has_no_cost(offered) or not any(unit.costs for _, unit in offered.views):
        return None
    return _totals(offered, _at_costs(offered, _at_offers(offered)))


def production_cost(result: ResultTables) -> dict[str, float]:
    """The as-offered cost of the RT dispatch, in $, by part and in total. With RT turned off, of the DAM's schedule."""
    dam, rt = markets_of(result)
    costs = [as_offered(Offered(unit, rt if rt.periods else dam), on_meters=False) for unit in units_of(result.case)]
    parts = {name: round(float(sum(cost[name].sum() for cost in costs)), 2) for name in COSTS}
    return {**parts, "total": round(sum(parts.values()), 2)}
