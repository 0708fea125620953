"""A gas unit's energy offer and its true cost. Owners get the hours that they plan for by how they offer."""

import numpy as np

from timeline.case.values import Array
from timeline.ieso.notes import runs_of
from timeline.replays.entries.gas_fleet import cost_blocks, least_output
from timeline.replays.entries.gas_plan import UnitPlan
from timeline.replays.entries.span import Entry, Span, curve
from timeline.replays.expected.price import NON_FUEL_PRICE
from timeline.replays.ontario import delivered

LEAST_MARKUP = 0.85  # beyond its planned output, a unit is offered no further below our estimate of its cost
STEP = 0.02  # of the expected price, on each side of the planned output
MARGINS, SURE = (0.15, 0.35), 4  # of the expected price, as the log odds of the plan go from even to sure


def commitment_costs(span: Span, plan: UnitPlan) -> Entry:
    """Start-up and speed-no-load, which are offered at cost."""
    technology = plan.unit.technology
    fuel = plan.unit.mw * float(np.mean([replay_day.gas_price for replay_day in span.replay_days]))
    return {
        "start_up": {state: round(fuel * burnt) for state, burnt in technology.start_fuel.items()},
        "speed_no_load": round(fuel * technology.no_load_fuel),
    }


def _overheads(span: Span, plan: UnitPlan) -> Array:
    """$ an hour that a planned run must recover: speed-no-load, and its start spread over its hours."""
    if not plan.unit.commits:
        return np.zeros(len(plan.on))
    costs = commitment_costs(span, plan)
    overheads = np.full(len(plan.on), float(costs["speed_no_load"]))
    for start, end in runs_of(plan.on):
        if start:
            overheads[start:end] += max(costs["start_up"].values()) / (end - start)
    return overheads


def energy_offer(span: Span, plan: UnitPlan, markup: Array) -> object:
    """The planned MW are offered under the expected price, the least output far enough under to pay for the run.

    All other MW are offered over it, and never far below their cost.
    """
    costs, reaches = cost_blocks(span, plan.unit)
    least, price = least_output(span, plan.unit), span.price * delivered(plan.unit.turbine.listed.zone)
    margin = np.interp(plan.confidence, (0, SURE), MARGINS) * (price + NON_FUEL_PRICE)
    step = STEP * (price + NON_FUEL_PRICE)
    planned = np.minimum(costs[0] * markup, price - step)
    to_run = np.minimum(price - margin - _overheads(span, plan) / np.maximum(least, 1), np.minimum(costs[0], planned))
    beyond = np.maximum(costs * np.maximum(markup, LEAST_MARKUP), price + np.where(plan.on, step, margin))
    prices = np.vstack([to_run, planned, beyond])
    hours = zip(prices.T, np.vstack([least * plan.on, plan.mw * plan.on, reaches]).T, strict=True)
    return span.curves([curve(zip(price, reach, strict=True)) for price, reach in hours])


def true_costs(span: Span, plan: UnitPlan) -> Entry:
    """S8. They are stated in full, so that they stand when an offer is changed."""
    costs, reaches = cost_blocks(span, plan.unit)
    energy = span.curves([curve(zip(*hour, strict=True)) for hour in zip(costs.T, reaches.T, strict=True)])
    return {"energy": energy, **(commitment_costs(span, plan) if plan.unit.commits else {})}
