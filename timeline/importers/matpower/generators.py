"""MATPOWER's generators as resources that stay between PMIN and PMAX, at the cost that `gencost` gives."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial import polynomial

from timeline.case.reading.matpower.matrices import MatpowerFile, Matrix
from timeline.case.reading.matpower.network import MatpowerGrid
from timeline.case.values import LONGEST_HOURS, MOST_STEPS, OFFER_PRICE_LIMIT
from timeline.errors import InputError
from timeline.importers.conversion import CENT, Entry, Notes, Point, convex_blocks, rounded

PIECEWISE, POLYNOMIAL = 1, 2  # cost models
FIRST_PARAMETER = 4  # of a row of gencost
SPREAD = 0.001  # $/MWh between a unit's bid and its offer, or it could take and give power at once for nothing


@dataclass(frozen=True)
class _Cost:
    at: Callable[[float], float]
    """$ an hour at some MW."""
    corners: list[float]
    """The MW at which its price steps."""


def _piecewise(mw: list[float], dollars: list[float]) -> _Cost:
    if len(mw) < 2 or any(right <= left for left, right in pairwise(mw)):
        raise ValueError("a piecewise cost needs at least two points, in order of rising MW")

    def at(level: float) -> float:  # the first and last pieces go on past their ends
        right = min(max(int(np.searchsorted(mw, level)), 1), len(mw) - 1)
        price = (dollars[right] - dollars[right - 1]) / (mw[right] - mw[right - 1])
        return dollars[right] + price * (level - mw[right])

    return _Cost(at, mw)


def _polynomial(coefficients: list[float], least: float, most: float, step: float) -> _Cost:
    """Steps of equal width, over each of which a quadratic's price rises by at most `step` percent of its mean."""
    corners = []
    if any(coefficients[2:]):
        prices = polynomial.polyval(np.linspace(least, most), polynomial.polyder(coefficients))
        steps = np.ptp(prices) / max(np.abs(prices).mean() * step / 100, SPREAD)
        corners = np.linspace(least, most, math.ceil(min(round(steps, 6), MOST_STEPS - 1)) + 1)[1:-1].tolist()
    return _Cost(lambda level: sum(each * level**power for power, each in enumerate(coefficients)), corners)


class _Fleet:
    def __init__(self, gencost: Matrix | None, step: float, notes: Notes) -> None:
        self._gencost, self._step, self._notes = gencost, step, notes
        self._kinds = list(zip(gencost.column("MODEL"), gencost.column("NCOST"), strict=True)) if gencost else []
        self.cost_left_out = 0.0

    def _cost(self, row: int, name: str, least: float, most: float) -> _Cost:
        if not self._gencost:
            return _Cost(lambda _: 0.0, [])
        model, count = self._kinds[row]
        if model not in (PIECEWISE, POLYNOMIAL):
            raise ValueError(f"MODEL is {model:g}, but must be 1 (piecewise) or 2 (polynomial)")
        needed = int(count) * (2 if model == PIECEWISE else 1)
        given = self._gencost.values[row, FIRST_PARAMETER : FIRST_PARAMETER + max(needed, 0)].tolist()
        if len(given) != needed or not count.is_integer() or not np.isfinite(given).all():
            raise ValueError(f"NCOST is {count:g}, but the row does not have that many finite terms")
        if model == PIECEWISE:
            return _piecewise(given[::2], given[1::2])
        if any(given[:-2]) and least < most:
            self._notes.add(f"A curved cost becomes steps of {self._step:g}% of the unit's mean price", name)
        return _polynomial(given[::-1], least, most, self._step)

    def _blocks(self, name: str, cost: _Cost, low: float, high: float, least: float) -> list[Point]:
        """The price and the end of each step from `low` to `high` MW. MW below `least` are never at the margin."""
        begins = least if low < least < high else low
        corners = sorted({begins, *(round(mw, 6) for mw in cost.corners if least + 1e-6 < mw < high - 1e-6), high})
        blocks = convex_blocks(name, [(mw, cost.at(mw)) for mw in corners], self._notes)
        if begins > low and (mean := (cost.at(begins) - cost.at(low)) / (begins - low)) < blocks[0][0] - 1e-6:
            blocks.insert(0, (mean, begins))
        if any(abs(price) > OFFER_PRICE_LIMIT for price, _ in blocks):
            self._notes.add(f"Prices beyond ${OFFER_PRICE_LIMIT:,.0f}/MWh either way are cut to that (V5)", name)
        return [(min(max(price, -OFFER_PRICE_LIMIT), OFFER_PRICE_LIMIT), mw) for price, mw in blocks]

    def _supply(self, name: str, cost: _Cost, least: float, most: float) -> Entry:
        offer = self._blocks(name, cost, 0, most, least)
        constant = cost.at(least) - offer[0][0] * least
        if constant < -CENT and least:  # a speed-no-load cannot be negative, but the MW that must run can cost less
            price = max(cost.at(least) / least, -OFFER_PRICE_LIMIT)
            offer = [(price, least), *(block for block in offer if block[1] > least)]
            constant = cost.at(least) - price * least
        entry = {"max_mw": most, "offer": [rounded(block) for block in offer]}
        if constant < CENT:
            self.cost_left_out += constant
            return {"type": "quick_start", **entry, **({"must_run": least} if least else {})}
        self._notes.add("A unit with a no-load cost is non-quick-start, and is held on by its MGBRT", name)
        held_on = {"mlp": least, "mgbrt": LONGEST_HOURS, "initial": {"mw": least, "hours": 0, "online": True}}
        return {"type": "non_quick_start", **entry, "speed_no_load": round(constant, 6), **held_on}

    def _load(self, name: str, cost: _Cost, least: float, most: float, spread: float) -> Entry:
        """A bid counts down from `most` MW, so the dearest step of the cost comes first."""
        blocks = self._blocks(name, cost, least, most, least)
        starts = [least, *(mw for _, mw in blocks[:-1])]
        prices = [max(price - spread, -OFFER_PRICE_LIMIT) for price, _ in blocks]
        bid = [rounded((price, most - start)) for price, start in zip(prices, starts, strict=True)]
        return {"type": "dispatchable_load", "bid": bid[::-1]}

    def parts(self, row: int, name: str, least: float, most: float) -> dict[str, Entry]:
        """A generator's resources, by name: what it gives above zero MW, and what it takes below."""
        cost, parts = self._cost(row, name, least, most), {}
        if most > 0:
            parts[name] = self._supply(name, cost, max(least, 0), most)
        else:
            self.cost_left_out += cost.at(most)
        if most < 0:
            parts[f"{name} fixed"] = {"type": "fixed", "fuel": "load", "output": most}
        if least < min(most, 0):
            parts[f"{name} load"] = self._load(name, cost, least, min(most, 0), SPREAD * (most > 0))
        if least < 0:
            self._notes.add("Below zero MW a generator is a load; its bid is in `objective`, not production cost", name)
        if not parts:
            self._notes.add("Generators with no MW, such as synchronous condensers, are left out", name)
        return parts


def generators(file: MatpowerFile, grid: MatpowerGrid, step: float, notes: Notes) -> list[Entry]:
    """Named G1, G2, ... by their rows."""
    gen = file.matrix("gen")
    gencost = file.matrix("gencost") if file.fields.get("gencost") else None
    if not gencost:
        notes.add("The file has no mpc.gencost, so every offer is at $0")
    elif len(gencost) not in (len(gen), 2 * len(gen)):  # a second half prices reactive power
        raise InputError(f"{gencost.places[0]}: mpc.gencost has {len(gencost)} rows, but mpc.gen has {len(gen)}")
    elif any(gencost.column("STARTUP")) or any(gencost.column("SHUTDOWN")):
        notes.add("No unit starts or stops, so start-up and shutdown costs are left out")
    fuels, fleet, resources = file.texts("genfuel"), _Fleet(gencost, step, notes), []
    columns = grid.buses_in(gen, "GEN_BUS"), *map(gen.column, ("GEN_STATUS", "PMIN", "PMAX"))
    for row, (bus, status, least, most) in enumerate(zip(*columns, strict=True)):
        name = f"G{row + 1}"
        if status <= 0 or bus not in grid.joined:
            notes.add("Generators that are out of service or cut off are left out", name)
            continue
        if least > most:
            raise gen.fault(row, f"PMIN is {least:g}, above its PMAX of {most:g}")
        try:
            parts = fleet.parts(row, name, round(least, 6), round(most, 6))
        except (ValueError, OverflowError) as error:
            raise (gencost or gen).fault(row, str(error)) from None
        fuel = {"fuel": fuels[row]} if len(fuels) == len(gen) and fuels[row] else {}
        resources += [{"name": part, "bus": bus, **(fuel if part == name else {}), **parts[part]} for part in parts]
    if not resources:
        raise InputError(f"{file.path}: mpc.gen has no generator in service with any MW, and a case needs one")
    if abs(fleet.cost_left_out) >= CENT:
        notes.add(f"Constant costs that no offer can state are left out: ${fleet.cost_left_out:z,.2f} an hour in all")
    return resources
