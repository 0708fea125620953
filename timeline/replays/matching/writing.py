"""Putting fitted offers into a case's plain data, with the estimates kept as its true costs."""

import numpy as np

from timeline.case.clock import HOUR
from timeline.case.values import OFFER_PRICE_LIMIT, Array
from timeline.replays.entries.span import Entry
from timeline.replays.matching.case_arrays import CaseArrays
from timeline.replays.matching.energy_offers import Curves

COST_KEYS = {"offer": "energy", "bid": "charging"}


def _reoffer(entry: Entry, key: str, value: object) -> None:
    """S8: a cost that is left out is the offer, so the estimate is stated as the cost before the offer leaves it."""
    if value != entry.get(key, 0):
        entry.setdefault("costs", {}).setdefault(COST_KEYS[key], entry.get(key, 0))
        entry[key] = value


def _curve(prices: Array, widths: Array) -> list[list[float]]:
    rows: list[list[float]] = []
    for price, reach in zip(prices.round(2).tolist(), np.cumsum(widths).round(1).tolist(), strict=True):
        if reach > (rows[-1][1] if rows else 0):
            rows[len(rows) - bool(rows and rows[-1][0] == price) :] = [[price + 0.0, reach]]
    return rows


def write_curves(entries: dict[str, Entry], data: CaseArrays, curves: Curves) -> None:
    fleet = data.roster.fleet
    for row, price, width in zip(curves.rows, curves.price, curves.width, strict=True):
        rising = np.maximum.accumulate(np.where(width > 1e-6, price, -np.inf), axis=0)
        local = np.clip(rising * data.price_ratio[fleet.bus[row]], -OFFER_PRICE_LIMIT, OFFER_PRICE_LIMIT)
        sign = int(fleet.sign[row])
        hourly = [_curve(local[::sign, hour], width[::sign, hour]) for hour in range(data.hours)]
        changes = [hour for hour in range(data.hours) if not hour or hourly[hour] != hourly[hour - 1]]
        steps = {data.case.clock.label(hour * HOUR): hourly[hour] for hour in changes}
        _reoffer(entries[fleet.names[row]], "offer" if sign > 0 else "bid", steps if len(steps) > 1 else hourly[0])
