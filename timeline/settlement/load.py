"""What load pays: S2 for energy, and S7 to close the books."""

import numpy as np

from timeline.case.clock import HOUR
from timeline.case.values import Array
from timeline.settlement.books import ITEMS, Books
from timeline.settlement.curves import ENERGY
from timeline.settlement.limits import SAME_MW
from timeline.settlement.make_whole import by_interval
from timeline.settlement.markets import ZONAL, Market

DEMAND = "demand."
NO_LOAD = "(market)"
LOADS = ("dispatchable_load", "price_responsive_load")
UPLIFTED = (
    "dam_reserve",
    "rt_reserve",
    "dam_make_whole",
    "rt_make_whole",
    "dam_guarantee",
    "rt_guarantee",
    "failure_charge",
)


def demand_by_bus(market: Market) -> dict[str, Array]:
    """MW by bus and period, as the market cleared against it."""
    by_bus: dict[str, Array] = {}
    for view in market.views:
        case = view.known.case
        for demand in case.demand:
            series = market.forecast(demand.of(market.timeframe), "demand", view)
            mw = by_bus.setdefault(demand.bus or case.network.reference, np.zeros(market.periods))
            mw[view.periods] += market.by_period(np.nan_to_num(series), view.periods)
    return {bus: mw * market.cleared if market.day_ahead else mw for bus, mw in sorted(by_bus.items())}


def served(market: Market) -> dict[str, Array]:
    """N1: each bus's demand, less its share of its island's shortage. Nobody is billed for energy that never came."""
    demand, shortages = demand_by_bus(market), market.shortages()
    if not shortages:
        return demand
    case, load = market.case, list(demand.items())
    for each in case.resources:
        if each.type == "fixed" or (each.type == "price_responsive_load" and not market.day_ahead):
            load.append((case.bus_of(each), np.maximum(-market.schedule(each.name).mw[:, ENERGY], 0)))
    loss_factor = {bus.name: bus.loss_factor for bus in case.network.buses}
    shed = {bus: np.zeros(market.periods) for bus in demand}
    for short_bus, short in shortages.items():
        island = market.island(short_bus)
        total = sum(mw * (market.island(bus) == island) * (1 - loss_factor[bus] * (island == 0)) for bus, mw in load)
        part = np.minimum(short / np.maximum(total, SAME_MW), 1)
        for bus in demand:
            shed[bus] += part * (market.island(bus) == island)
    return {bus: mw * (1 - shed[bus]) for bus, mw in demand.items()}


def hourly(market: Market, rate: Array) -> Array:
    """MW as MWh by hour, or $ an hour as $."""
    return np.bincount(market.starts // HOUR, rate * market.hours).astype(float)


def charge_demand(books: Books, dam: Market, rt: Market) -> dict[str, Array]:
    """S2. Gives back each account's MWh by hour."""
    forecast, zonal = served(dam), dam.prices(ZONAL)[:, ENERGY]
    actual = served(rt) if rt.periods else forecast
    used = {DEMAND + bus: hourly(rt if rt.periods else dam, mw) for bus, mw in actual.items()}
    deviation = np.zeros(dam.periods)
    for bus, mw in actual.items():
        charge = zonal * used[DEMAND + bus]
        if rt.periods:
            bought = forecast.get(bus, np.zeros(dam.periods))
            balancing = hourly(rt, rt.prices(bus)[:, ENERGY] * (mw - by_interval(bought, rt.periods)))
            charge = np.where(dam.cleared, charge, balancing)  # with no DAM, load pays the RT price
            deviation += zonal * bought * dam.hours + balancing - charge
        books.add(DEMAND + bus, "load_energy", dam.starts, -charge)
    _spread(books, "load_forecast_deviation", dam, -deviation, used)
    return used


def close(books: Books, dam: Market, used: dict[str, Array]) -> None:
    """S7."""
    _spread(books, "uplift", dam, -books.by_hour(*UPLIFTED), used)
    _spread(books, "residual", dam, -books.by_hour(*ITEMS), used)


def _spread(books: Books, item: str, dam: Market, amounts: Array, used: dict[str, Array]) -> None:
    """Share each hour's amount by the energy taken in it. In an hour with no load, the market itself carries it."""
    total = sum((np.maximum(mwh, 0) for mwh in used.values()), np.zeros(dam.periods))
    rate = np.divide(amounts, total, out=np.zeros(dam.periods), where=total > 0)
    for account, mwh in used.items():
        books.add(account, item, dam.starts, rate * np.maximum(mwh, 0))
    books.add(NO_LOAD, item, dam.starts, np.where(total > 0, 0.0, amounts))
