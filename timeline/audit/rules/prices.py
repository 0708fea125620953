"""V3-V5, N2, O1: the prices table against itself, the flows and the load."""

from heapq import heappop, heappush
from itertools import permutations
from typing import Any

import numpy as np

from timeline.audit.breach import MW, PRICE
from timeline.audit.reading.periods import Periods, in_batches
from timeline.audit.reading.record import ZONAL
from timeline.audit.reading.tables import Vector, numbered
from timeline.audit.reading.units import PRODUCTS
from timeline.audit.rules.network import System
from timeline.audit.rules.reserve import STEP
from timeline.audit.rules.violations import step_prices
from timeline.case.system import Network

SAME_DISTANCE = 1e-9
SHARE_ROUNDING = 1e-4  # a share worked out from rounded MW meets shadow prices as large as a penalty


def check_prices(periods: Periods, system: System) -> None:
    buses = periods.case.network.buses
    lmps, system_price = np.empty(system.demand.shape), periods.price("lmp", buses[0].name)
    for places in in_batches(range(len(buses))):
        names = [buses[place].name for place in places]
        prices = periods.axis.prices.numbers(names, periods.span)
        lmps[places] = prices["lmp"]
        _check_buses(periods, names, prices, system_price, system.island[places] != 0)
        _check_causes(periods, system, places, prices, system_price)
    _check_buses(periods, [ZONAL], periods.axis.prices.numbers([ZONAL], periods.span), system_price, np.False_)
    if system.island.any():
        _check_substitutes(periods, system.island == 0, lmps)
    _check_zonal(periods, system, lmps)
    _check_shortage(periods, system, system_price)


def _check_causes(
    periods: Periods, system: System, places: range, prices: dict[str, Vector], system_price: Vector
) -> None:
    """V4: losses follow from the bus's factor, and congestion from the flows' shadow prices."""
    rules, buses = periods.rules, [periods.case.network.buses[place] for place in places]

    def clipped(lmp: Vector) -> Vector:
        return (lmp < rules.price_floor + PRICE) | (lmp > rules.price_cap - PRICE)

    exact = (system.island[places] == 0) & ~clipped(system_price) & ~clipped(prices["lmp"])
    for part, due, holds in (
        ("loss", -np.outer([bus.loss_factor for bus in buses], system_price), exact),
        ("congestion", system.congestion[places], exact & periods.priced),
    ):
        wrong = holds & (abs(prices[part] - due) > PRICE)
        periods.breaches("price_part", [bus.name for bus in buses], wrong, part=part, price=prices[part], due=due)


def _check_buses(
    periods: Periods, buses: list[str], prices: dict[str, Vector], system_price: Vector, cut_off: Any
) -> None:
    rules, lmp, reference = periods.rules, prices["lmp"], prices["reference"]
    total = reference + prices["loss"] + prices["congestion"]
    periods.breaches("price_parts", buses, abs(lmp - total) > PRICE, price=lmp, due=total)
    wrong = abs(reference - system_price) > PRICE
    periods.breaches("price_part", buses, wrong, part="reference", price=reference, due=system_price)
    reserve = {product: prices[column] for product, column in PRODUCTS.items()}
    ranges = [("energy", lmp, rules.price_floor, rules.price_cap)]
    ranges += [(product, price, 0.0, rules.reserve_price_cap) for product, price in reserve.items()]
    for product, price, least, most in ranges:
        outside = (price < least - PRICE) | (price > most + PRICE)
        periods.breaches("price_range", buses, outside, product=product, price=price, least=least, most=most)
    for place, (better, worse) in enumerate((("10S", "10N"), ("10N", "30R"))):
        # An area's maximum on the better class rightly prices it below the lesser one.
        capped = [area for area in periods.case.reserve.areas if area.max.each()[place] is not None]
        within = {bus for area in capped for bus in (*area.buses, ZONAL)}
        nested = np.array([[bus not in within] for bus in buses]) & ~cut_off  # a substitute may be in such an area
        said = {"better": better, "worse": worse, "price": reserve[better], "other": reserve[worse]}
        periods.breaches("reserve_price_order", buses, nested & (reserve[better] < reserve[worse] - PRICE), **said)


def _nearest(network: Network, connected: Vector) -> dict[int, list[int]]:
    """For each bus that is cut off, the connected ones that are the least reactance away with every line in service."""
    places = numbered(bus.name for bus in network.buses)
    onward: dict[int, list[tuple[int, float]]] = {place: [] for place in places.values()}
    for line in network.lines:
        for one, other in permutations((places[line.from_bus], places[line.to_bus])):
            if not connected[other]:
                onward[one].append((other, abs(line.reactance)))
    queue = [(0.0, bus, bus) for bus in onward if connected[bus] and onward[bus]]
    least: dict[int, float] = {}
    found: dict[int, list[int]] = {}
    while queue:
        distance, bus, origin = heappop(queue)
        if distance <= least.setdefault(bus, distance) + SAME_DISTANCE and origin not in found.setdefault(bus, []):
            found[bus].append(origin)
            for other, length in onward[bus]:
                heappush(queue, (distance + length, other, origin))
    return {bus: origins for bus, origins in found.items() if not connected[bus]}


def _check_substitutes(periods: Periods, connected: Vector, lmps: Vector) -> None:
    """N2: the first connected bus on its list, else a connected bus that is the least reactance away."""
    buses = periods.case.network.buses
    places = numbered(bus.name for bus in buses)
    for state in {each.tobytes(): each for each in connected.T}.values():
        now = (connected == state[:, None]).all(axis=0)
        for place, nearest in sorted(_nearest(periods.case.network, state).items()):
            rows = [places[name] for name in buses[place].substitutes if state[places[name]]][:1] or nearest
            wrong = now & (abs(lmps[rows] - lmps[place]) > PRICE).all(axis=0)
            periods.breach("substitute_price", buses[place].name, wrong, price=lmps[place], due=lmps[rows[0]])


def _check_zonal(periods: Periods, system: System, lmps: Vector) -> None:
    total = system.demand.sum(axis=0)
    due = np.where(total > MW, (system.demand * lmps).sum(axis=0) / total, np.nan)
    price = periods.price("lmp", ZONAL)
    wrong = periods.solved & (abs(price - due) > PRICE)  # a skipped run repeats an earlier run's prices
    periods.breach("zonal_price", ZONAL, wrong, price=price, due=due)


def _check_shortage(periods: Periods, system: System, price: Vector) -> None:
    """V3: the penalty is the price of a MW shed by share, which is the reference price plus those buses' congestion."""
    rules, bus = periods.rules, periods.case.network.reference
    congestion = system.shares * (system.island == 0) * system.congestion
    margin = PRICE + SHARE_ROUNDING * abs(congestion).sum(axis=0)
    for constraint, sign in (("under_generation", 1), ("over_generation", -1)):
        amount = periods.excess[constraint, "system"]
        if (violated := periods.priced & (amount > STEP)).any():
            ends = sign * np.array(step_prices(periods.case.settings.penalty(constraint), amount)) - congestion.sum(
                axis=0
            )
            low, high = np.clip(np.sort(ends, axis=0), rules.price_floor, rules.price_cap)
            cheap, dear = (price < low - margin, price > high + margin)[::sign]
            wrong = violated & (cheap | dear & ~system.beyond_load)  # past all load, the penalty is only the least
            periods.breach("shortage_price", bus, wrong, constraint=constraint, price=price, due=low)
