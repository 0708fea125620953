"""Hourly offer curves under which the operating point is the economic dispatch at the observed RT price."""

from dataclasses import dataclass

import numpy as np

from engines.market.arrays import Index
from timeline.case.values import OFFER_PRICE_LIMIT, Array
from timeline.replays.matching.case_arrays import CaseArrays
from timeline.replays.matching.operating_point import OperatingPoint
from timeline.replays.matching.price_scale import HYDRO_MW, THERMAL_MW, Side, level_of

HYDRO_BLOCKS = 4  # on each side of the observed output, and then one for the rest of the station's room
HYDRO_BEYOND, LAST_BLOCK_BEYOND = 0.3, 0.8  # distances: past the DAM's price, and past those blocks
NEAR_ROOM = 0.8  # the most of a station's room that those blocks hold
THERMAL_BEYOND, FAR_SLOPE = 0.2, 0.1  # this far past the DAM's price, offers are all but left as estimated
VARIABLE_MARGIN = 2  # $/MWh
GOLDEN_RATIO = 0.618034  # its multiples spread most evenly, so that no two stations' steps are at one price
ANCHOR_ROUNDS = 4


@dataclass
class Curves:
    """Some rows' offers, by row, block and hour. Prices are Ontario Zonal Prices; a bid is the offer to take less."""

    rows: Index
    price: Array
    width: Array

    @property
    def reach(self) -> Array:
        return np.cumsum(self.width, axis=1)

    def part(self, low: Array, high: Array) -> Array:
        """The width of each block that lies between two levels, given by row and hour."""
        reach = self.reach
        return np.asarray(
            np.maximum(np.minimum(reach, high[:, None]) - np.maximum(reach - self.width, low[:, None]), 0)
        )


def as_supply(data: CaseArrays, point: OperatingPoint) -> Array:
    """The operating point's output, with a store's charging as the MW that it does not take."""
    return np.where(data.roster.fleet.sign[:, None] < 0, point.most - point.output, point.output)


def estimated_curves(data: CaseArrays, point: OperatingPoint, *types: str) -> Curves:
    rows, blocks = data.rows_of_type(*types), data.on_the_hour(data.offers)
    owned = [np.flatnonzero(blocks.owner == row) for row in rows]
    price, width = np.zeros((2, len(rows), max(map(len, owned), default=0) or 1, data.hours))
    for place, (row, own) in enumerate(zip(rows, owned, strict=True)):
        if not len(own):
            continue
        sign = int(data.roster.fleet.sign[row])
        top = point.most[row] if sign < 0 else np.inf
        width[place, : len(own)] = (np.minimum(blocks.end[own], top) - np.minimum(blocks.start[own], top))[::sign]
        price[place, : len(own)] = sign * blocks.price[own][::sign] / data.price_ratio[data.roster.fleet.bus[row]]
        price[place, len(own) :] = price[place, len(own) - 1]
    return Curves(rows, price, width)


def _queued(price: Array, width: Array, sign: int) -> Array:
    """For each block, the MW that would move before its middle does, if the dispatch moved up (1) or down (-1)."""
    prices, widths = (table.reshape(-1, table.shape[-1])[::sign] for table in (price, width))
    order = np.argsort(sign * prices, axis=0, kind="stable")
    in_order, before = np.take_along_axis(widths, order, axis=0), np.empty_like(widths)
    np.put_along_axis(before, order, np.cumsum(in_order, axis=0) - in_order / 2, axis=0)
    return before[::sign].reshape(price.shape)


def _thermal(estimated: Curves, output: Array, point: OperatingPoint, up: Side, down: Side) -> Curves:
    """Gas and batteries keep their merit order, and each block its price unless that is on the wrong side of the curve.

    A unit that is off keeps its whole offer: whether it starts is for `commitment_offers`.
    """
    rows = estimated.rows
    on, most = point.on[rows], point.most[rows]
    output = np.where(on, output[rows], 0)
    least = np.minimum(point.least[rows], output)
    floor, used = estimated.part(0 * least, least), estimated.part(least, output)
    unused = estimated.width - floor - used

    def bound(side: Side, movable: Array) -> Array:
        distance = side.plateau + _queued(estimated.price, movable, side.sign) / THERMAL_MW
        far = np.maximum(distance - side.day_ahead - THERMAL_BEYOND, 0)
        return side.price(distance - far * (1 - FAR_SLOPE))

    lowered = np.minimum(estimated.price, bound(down, used))
    raised = np.maximum(estimated.price, bound(up, estimated.part(output, most * on)))
    raised = np.where((on & (most > 0))[:, None], raised, estimated.price)
    lowest_used = np.where(used > 0, lowered, np.inf).min(axis=1, keepdims=True)
    prices = np.minimum(estimated.price, lowest_used), lowered, raised
    return Curves(rows, np.concatenate(prices, axis=1), np.concatenate([floor, used, unused], axis=1))


def _hydro(estimated: Curves, point: OperatingPoint, up: Side, down: Side) -> Curves:
    """A water value is no cost but a guess at the price, so each curve is drawn again, through the observed point.

    The stations share the slope by their room to move. Their daily limits then bind only when more is asked of them.
    """
    rows = estimated.rows
    output, least, most = point.output[rows], point.least[rows], point.most[rows]
    stagger = (GOLDEN_RATIO * (np.arange(len(rows))[:, None] + np.arange(output.shape[1]))) % 1

    def blocks(side: Side, room: Array) -> tuple[Array, Array]:
        span = side.day_ahead + HYDRO_BEYOND
        near = room * np.minimum(HYDRO_MW * span / np.maximum(room.sum(axis=0), 1), NEAR_ROOM)
        distances = [span * (block + stagger) / HYDRO_BLOCKS for block in range(HYDRO_BLOCKS)]
        prices = [side.price(distance) for distance in (*distances, span + LAST_BLOCK_BEYOND * stagger)]
        return np.stack(prices, axis=1), np.stack([*[near / HYDRO_BLOCKS] * HYDRO_BLOCKS, room - near], axis=1)

    (below, used), (above, unused) = blocks(down, output - least), blocks(up, most - output)
    price = np.concatenate([below[:, -1:], below[:, ::-1], above], axis=1)
    return Curves(rows, price, np.concatenate([least[:, None], used[:, ::-1], unused], axis=1))


@dataclass(frozen=True)
class Supply:
    """The fitted offers, and what they make of the blocks that can move from the operating point."""

    thermal: Curves
    hydro: Curves
    variable: Curves
    up: Side
    steps: Array
    """By block and hour, in merit order: the price, and the MW beyond the operating point at the block's top."""

    def price_at(self, mw: Array) -> Array:
        """By hour and interval, the price when that many more MW are needed."""
        prices, reach = self.steps
        needed = np.clip(mw, reach[0, :, None] + 1e-3, reach[-1, :, None])
        return np.array([prices[np.searchsorted(reach[:, hour], each), hour] for hour, each in enumerate(needed)])

    def mw_at(self, price: Array) -> Array:
        prices, reach = self.steps
        return np.asarray(np.where(prices <= price, reach, reach[0]).max(axis=0))


def _merit_order(groups: list[Curves], output: Array, point: OperatingPoint) -> Array:
    hours = output.shape[1]
    price, width, running = [np.full((1, hours), -OFFER_PRICE_LIMIT)], [np.zeros((1, hours))], np.zeros(hours)
    for curves in groups:
        on, rows = point.on[curves.rows], curves.rows
        least = np.minimum(point.least[rows], output[rows])
        price.append(curves.price.reshape(-1, hours))
        width.append(curves.part(least, point.most[rows] * on).reshape(-1, hours))
        running += ((output[rows] - least) * on).sum(axis=0)
    prices, widths = np.concatenate(price), np.concatenate(width)
    order = np.argsort(prices, axis=0, kind="stable")
    prices, widths = (np.take_along_axis(table, order, axis=0) for table in (prices, widths))
    return np.array([prices, np.cumsum(widths, axis=0) - running])


def fit_supply(data: CaseArrays, point: OperatingPoint, real_time: Array, day_ahead: Array) -> Supply:
    """Each hour's curve is moved until the mean of its twelve intervals' prices is the RT price."""
    output = as_supply(data, point)
    thermal = estimated_curves(data, point, "quick_start", "non_quick_start", "pseudo_unit", "storage", "charging")
    hydro, variable = estimated_curves(data, point, "hydro"), estimated_curves(data, point, "variable")
    variable.price = np.minimum(variable.price, np.minimum(real_time, day_ahead) - VARIABLE_MARGIN)
    blowing = Curves(variable.rows, variable.price, variable.part(0 * output[variable.rows], output[variable.rows]))
    anchor = level_of(real_time)
    for _ in range(ANCHOR_ROUNDS):
        up, down = (Side.of(sign, anchor, day_ahead, point.swing) for sign in (1, -1))
        fitted = _thermal(thermal, output, point, up, down), _hydro(hydro, point, up, down)
        supply = Supply(*fitted, variable, up, _merit_order([*fitted, blowing], output, point))
        prices = np.clip(supply.price_at(point.swing), data.rules.price_floor, data.rules.price_cap)
        anchor = anchor + level_of(real_time) - level_of(prices.mean(axis=1))
    return supply
