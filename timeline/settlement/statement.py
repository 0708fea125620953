"""Each account's statement, and the working behind its guarantees and make-whole payments."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from timeline.case.clock import Clock
from timeline.case.values import Array
from timeline.settlement.books import DECIMALS, ITEMS, Books, period_columns, text, times
from timeline.settlement.costs import COSTS, as_offered, true_costs
from timeline.settlement.curves import ENERGY
from timeline.settlement.guarantees import TERMS, Claim
from timeline.settlement.make_whole import Position
from timeline.settlement.markets import QUANTITIES
from timeline.settlement.offers import Offered
from timeline.settlement.units import Unit

_LABELS = ("type", "fuel", "plant", "owner")
_GROUPS = {
    "energy_revenue": ("dam_energy", "rt_energy", "load_energy", "load_forecast_deviation"),
    "reserve_revenue": ("dam_reserve", "rt_reserve"),
    "make_whole": ("dam_make_whole", "rt_make_whole"),
    "guarantees": ("dam_guarantee", "rt_guarantee"),
    "failure_charge": ("failure_charge",),
    "uplift": ("uplift",),
    "residual": ("residual",),
}


class Delivered(NamedTuple):
    """What a unit gave over all periods, by meter."""

    unit: Unit
    mwh: list[float]
    offers: dict[str, Array]
    costs: dict[str, Array]

    @classmethod
    def of(cls, offered: Offered) -> "Delivered":
        mwh = [mw @ offered.market.hours for mw in offered.metered[..., ENERGY] + offered.missed]
        offers = as_offered(offered)
        return cls(offered.unit, mwh, offers, true_costs(offered) or offers)


def statement(books: Books, delivered: list[Delivered], demand: dict[str, Array]) -> pd.DataFrame:
    """A row for each meter and each bus's demand. S8: profit is all amounts, less cost, plus bid value."""
    labels = dict.fromkeys(demand, ("demand", "load", "", ""))
    figures: dict[str, dict[str, Any]] = defaultdict(lambda: defaultdict(float))
    for account, mwh in demand.items():
        figures[account]["energy_mwh"] = -mwh.sum()
    for unit, energy_mwh, offers, costs in delivered:
        for number, meter in enumerate(unit.meters):
            labels[meter] = (
                ("combustion_turbine", "steam_turbine")[number] if unit.is_pseudo else unit.type,
                unit.resource.fuel,
                unit.resource.name if unit.is_pseudo else "",
                unit.owners[number],
            )
            figures[meter]["energy_mwh"] += energy_mwh[number]
            figures[meter]["as_offered_cost"] += sum(offers[name][number] for name in COSTS)
            figures[meter]["cost"] += sum(costs[name][number] for name in COSTS)
            figures[meter]["bid_value"] += costs["bid_value"][number]
    totals = books.totals()
    accounts = sorted({*labels, *totals})
    paid = {item: np.array([totals.get(account, {}).get(item, 0.0) for account in accounts]) for item in ITEMS}
    own = {
        name: np.array([figures[account][name] for account in accounts])
        for name in ("energy_mwh", "as_offered_cost", "cost", "bid_value")
    }
    groups = {name: sum(paid[item] for item in items) for name, items in _GROUPS.items()}
    energy, reserve = groups.pop("energy_revenue"), groups.pop("reserve_revenue")
    net = sum(paid.values())
    numbers: dict[str, Any] = {
        "energy_mwh": own["energy_mwh"],
        "energy_revenue": energy,
        "reserve_revenue": reserve,
        "revenue": energy + reserve,
        **groups,
        "net_amount": net,
        "as_offered_cost": own["as_offered_cost"],
        "cost": own["cost"],
        "bid_value": own["bid_value"],
        "profit": net - own["cost"] + own["bid_value"],
    }
    kinds = [labels.get(account, ("market", "other", "", "")) for account in accounts]
    return pd.DataFrame(
        {
            "resource": text(accounts),
            **{name: text(kind[place] for kind in kinds) for place, name in enumerate(_LABELS)},
            **{name: values.round(2) + 0.0 for name, values in numbers.items()},
        }
    )


def guarantee_table(claims: list[Claim], clock: Clock) -> pd.DataFrame:
    terms = np.array([claim.terms for claim in claims]).reshape(-1, len(TERMS)).round(DECIMALS) + 0.0
    return pd.DataFrame(
        {
            "resource": text(claim.meter for claim in claims),
            "item": text(claim.item for claim in claims),
            **period_columns([claim.start for claim in claims], clock),
            "end": times([claim.end for claim in claims], clock),
            "units": text(", ".join(claim.units) for claim in claims),
            "eligible": np.array([claim.eligible for claim in claims], dtype=bool),
            **dict(zip(TERMS, terms.T, strict=True)),
            "amount": np.array([claim.amount for claim in claims], dtype=float).round(DECIMALS),
        }
    )


def operating_points(position: Position) -> Array:
    """A row for each period in which a unit's EOP is not its schedule: its start, the EOP and the profit forgone."""
    offered = position.offered
    periods = np.flatnonzero((position.eop != offered.mw).any(axis=1))
    signed = position.eop[periods] * (offered.unit.sign, 1, 1, 1)
    return np.column_stack([offered.market.starts[periods], signed, position.forgone[:, periods].sum(axis=0)])


def operating_point_table(points: dict[tuple[str, str], Array], clock: Clock) -> pd.DataFrame:
    """From the rows of each unit and engine."""
    labels = [label for label, rows in points.items() for _ in rows]
    numbers = [np.zeros((0, 2 + len(QUANTITIES))), *points.values()]
    starts, *columns = np.concatenate(numbers).round(DECIMALS).T + 0.0
    return pd.DataFrame(
        {
            "resource": text(name for name, _ in labels),
            "engine": text(engine for _, engine in labels),
            **period_columns(starts.astype(int), clock),
            **dict(zip([*QUANTITIES, "forgone_profit"], columns, strict=True)),
        }
    )
