"""V3-V5, N2, O1: the prices table against itself, the flows and the load."""

from heapq import heappop, heappush
from itertools import groupby
from typing import Any

import numpy as np

from timeline.audit.breach import MW, PRICE
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.record import ZONAL
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import PRODUCTS
from timeline.audit.rules.network import System
from timeline.audit.rules.reserve import STEP
from timeline.audit.rules.violations import step_prices
from timeline.case.system import Network

SHARE_ROUNDING = 1e-4  # a share worked out from rounded MW meets shadow prices as large as a penalty


def check_prices(periods: Periods, system: System) -> None:
    rules, buses = periods.rules, periods.case.network.buses
    lmps = np.array([periods.price("lmp", bus.name) for bus in buses])
    clipped = (lmps < rules.price_floor + PRICE) | (lmps > rules.price_cap - PRICE)
    system_price = lmps[0]
    for name in (*(bus.name for bus in buses), ZONAL):
        cut_off = next((system.island[place] != 0 for place, bus in enumerate(buses) if bus.name == name), np.False_)
        _check_bus(periods, name, system_price, cut_off)
    for place, bus in enumerate(buses):
        exact = (system.island[place] == 0) & ~clipped[0] & ~clipped[place]
        for part, due, holds in (
            ("loss", -bus.loss_factor * system_price, exact),
            ("congestion", system.congestion[place], exact & periods.priced),
        ):
            price = periods.price(part, bus.name)
            periods.breach("price_part", bus.name, holds & (abs(price - due) > PRICE), part=part, price=price, due=due)
        if system.island[place].any():
            _check_substitute(periods, place, system.island == 0, lmps)
    _check_zonal(periods, system, lmps)
    _check_shortage(periods, system, system_price)


def _check_bus(periods: Periods, bus: str, system_price: Vector, cut_off: Any) -> None:
    rules = periods.rules
    lmp, reference, loss, congestion = (periods.price(part, bus) for part in ("lmp", "reference", "loss", "congestion"))
    total = reference + loss + congestion
    periods.breach("price_parts", bus, abs(lmp - total) > PRICE, price=lmp, due=total)
    wrong = abs(reference - system_price) > PRICE
    periods.breach("price_part", bus, wrong, part="reference", price=reference, due=system_price)
    reserve = {product: periods.price(column, bus) for product, column in PRODUCTS.items()}
    ranges = [("energy", lmp, rules.price_floor, rules.price_cap)]
    ranges += [(product, price, 0.0, rules.reserve_price_cap) for product, price in reserve.items()]
    for product, price, least, most in ranges:
        outside = (price < least - PRICE) | (price > most + PRICE)
        periods.breach("price_range", bus, outside, product=product, price=price, least=least, most=most)
    # An area's maximum on the better class rightly prices it below the lesser one.
    areas = [area for area in periods.case.reserve.areas if bus in area.buses or bus == ZONAL]
    for place, (better, worse) in enumerate((("10S", "10N"), ("10N", "30R"))):
        if all(area.max.each()[place] is None for area in areas):
            wrong = (reserve[better] < reserve[worse] - PRICE) & ~cut_off  # its substitute may be in such an area
            periods.breach(
                "reserve_price_order",
                bus,
                wrong,
                better=better,
                worse=worse,
                price=reserve[better],
                other=reserve[worse],
            )


def _distances(network: Network, origin: str) -> dict[str, float]:
    """Along the shortest path with every line in service, by the sizes of the reactances."""
    neighbours: dict[str, list[tuple[str, float]]] = {bus.name: [] for bus in network.buses}
    for line in network.lines:
        neighbours[line.from_bus].append((line.to_bus, abs(line.reactance)))
        neighbours[line.to_bus].append((line.from_bus, abs(line.reactance)))
    found: dict[str, float] = {}
    queue = [(0.0, origin)]
    while queue:
        distance, bus = heappop(queue)
        if bus not in found:
            found[bus] = distance
            for other, length in neighbours[bus]:
                heappush(queue, (distance + length, other))
    return found


def _check_substitute(periods: Periods, place: int, connected: Vector, lmps: Vector) -> None:
    """N2: the first connected bus on its list, else a connected bus that is the least reactance away."""
    network = periods.case.network
    names = [bus.name for bus in network.buses]
    distance = _distances(network, names[place])
    rings = groupby(sorted(distance, key=distance.__getitem__), key=lambda bus: round(distance[bus], 9))
    choices = [[name] for name in network.buses[place].substitutes] + [list(ring) for _, ring in rings]
    pending = ~connected[place]
    for choice in choices:
        rows = [names.index(name) for name in choice]
        here = pending & connected[rows].any(axis=0)
        if here.any():
            differs = ~connected[rows] | (abs(lmps[rows] - lmps[place]) > PRICE)
            due = lmps[rows][connected[rows].argmax(axis=0), np.arange(periods.size)]
            periods.breach("substitute_price", names[place], here & differs.all(axis=0), price=lmps[place], due=due)
            pending = pending & ~here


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
