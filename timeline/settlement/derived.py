"""S5: the derived interval price curves (DIPC) and guarantee quantities (DIGQ), in the variants of Table 11.

A row holds from `start` to `end`, for as long as nothing in it changes.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from timeline.case.clock import HOUR, Clock, intervals_between
from timeline.case.values import Array
from timeline.settlement.books import DECIMALS, period_columns, text, times
from timeline.settlement.curves import PRODUCTS, Mask
from timeline.settlement.guarantees import Claim
from timeline.settlement.make_whole import Position
from timeline.settlement.markets import QUANTITIES, Market
from timeline.settlement.offers import REGIONS, Offered
from timeline.settlement.verbal import held_on

Found = tuple[list[Any], Array]
"""Rows of a table: each one's labels; and each one's start, end and values."""


def _bases(position: Position) -> dict[str, Array]:
    offered = position.offered
    return (
        {"dam_schedule": offered.mw} if offered.market.day_ahead else {"eop": position.eop, "rt_schedule": offered.mw}
    )


def _unchanged(market: Market, values: Array, present: Mask) -> tuple[Any, Any, Array]:
    """From values by row, period and column: the row and period in which each run of equal values begins, and then
    its start and end minute followed by the values."""
    values = values.round(DECIMALS) + 0.0
    goes_on = present[:, 1:] & present[:, :-1] & (values[:, 1:] == values[:, :-1]).all(axis=2)
    never = np.zeros((len(present), 1), dtype=bool)
    row, first = np.nonzero(present & ~np.hstack([never, goes_on]))
    last = np.nonzero(present & ~np.hstack([goes_on, never]))[1]
    end = market.starts[last] + (market.hours[last] * HOUR).round()
    return row, first, np.column_stack([market.starts[first], end, values[row, first]])


def _steps(offered: Offered, mw: Array, product: int) -> Iterator[tuple[str, Array]]:
    """Each turbine's curve, by step of the offer and region, then period: price, from, to and used MW."""
    curve, regions = offered.terms.curves[product], offered.terms.regions
    if not curve or not regions:
        return
    bottom, top = (edge[:, None, :] for edge in regions.seen_from(mw[:, :product].sum(axis=1)))
    bottom, top = np.maximum(bottom, curve.bottom[..., None]), np.minimum(top, curve.top[..., None])
    width = np.maximum(top - bottom, 0)
    used = np.clip(mw[:, product, None, None] - bottom, 0, width)
    price = np.repeat(curve.price, len(REGIONS), axis=1)
    for meter, share in zip(offered.unit.meters, (regions.ct_share, 1 - regions.ct_share), strict=True):
        own, own_used = ((each * share[:, None, :]).reshape(len(mw), -1) for each in (width, used))
        reaches = np.cumsum(own, axis=1)
        yield meter, np.stack([price.T, (reaches - own).T, reaches.T, own_used.T], axis=2)


def _table(found: list[Found], keys: list[str], values: list[str], order: list[str], clock: Clock) -> pd.DataFrame:
    start, end, *columns = np.concatenate([np.zeros((0, 2 + len(values))), *(rows for _, rows in found)]).T
    table = pd.DataFrame(
        {
            **{key: text(label[place] for labels, _ in found for label in labels) for place, key in enumerate(keys)},
            **period_columns(start.astype(int), clock),
            "end": times(end.astype(int), clock),
            **dict(zip(values, columns, strict=True)),
        }
    )
    return table.sort_values(order, kind="stable", ignore_index=True)


def dipc_table(found: list[Found], clock: Clock) -> pd.DataFrame:
    keys = ["resource", "unit", "basis", "product", "region"]
    return _table(found, keys, ["price", "from_mw", "to_mw", "used_mw"], keys[:3], clock)


def digq_table(found: list[Found], clock: Clock) -> pd.DataFrame:
    return _table(found, ["resource", "item", "basis", "units"], QUANTITIES, ["resource"], clock)


def dipc(positions: list[Position]) -> Iterator[Found]:
    """The steps of each turbine's curves while its pseudo-unit is committed, or kept on verbally."""
    for position in positions:
        offered = position.offered
        if not (held := held_on(offered)).any():
            continue
        for basis, mw in _bases(position).items():
            for product, name in enumerate(PRODUCTS):
                for meter, steps in _steps(offered, mw, product):
                    present = held & (steps[..., 2] - steps[..., 1] > 1e-6)
                    step, first, found = _unchanged(offered.market, steps, present)
                    order = np.lexsort((step, first))
                    labels = [(meter, offered.unit.name, basis, name, region) for region in REGIONS]
                    yield [labels[region] for region in step[order] % len(REGIONS)], found[order]


def digq(positions: list[Position], claims: list[Claim]) -> Iterator[Found]:
    """Each ST's output for the pseudo-units whose CT is eligible for an item. `claims` are not yet pooled."""
    guaranteed: dict[tuple[str, str], list[Claim]] = defaultdict(list)
    for claim in claims:
        if claim.eligible:
            guaranteed[claim.item, claim.units[0]].append(claim)
    parts: dict[tuple[str, str, str], list[tuple[Offered, Mask, Array]]] = defaultdict(list)
    for position in positions:
        offered = position.offered
        market, unit = offered.market, offered.unit
        prefix = "dam" if market.day_ahead else "rt"
        eligible = np.zeros(market.periods * market.intervals_each, dtype=bool)
        for claim in guaranteed[f"{prefix}_guarantee", unit.name]:
            eligible[intervals_between(claim.start, claim.end)] = True
        for basis, mw in _bases(position).items():
            steam = offered.terms.split(mw)[0][1]
            parts[unit.meters[1], f"{prefix}_make_whole", basis].append((offered, held_on(offered), steam))
            if basis != "rt_schedule":
                parts[unit.meters[1], f"{prefix}_guarantee", basis].append(
                    (offered, eligible[:: market.intervals_each], steam)
                )
    for label, members in sorted(parts.items()):
        counted = np.array([eligible for _, eligible, _ in members])
        if not counted.any():
            continue
        total = sum(steam * eligible[:, None] for _, eligible, steam in members)
        values = np.column_stack([total, counted.T])[None]
        _, first, found = _unchanged(members[0][0].market, values, np.atleast_2d(counted.any(axis=0)))
        names = np.array([offered.unit.name for offered, _, _ in members])
        labels = [(*label, ", ".join(names[counted[:, period]])) for period in first]
        yield labels, found[:, : 2 + len(QUANTITIES)]
