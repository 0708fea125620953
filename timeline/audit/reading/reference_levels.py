"""Reference levels, and the offers as a run used them once it had mitigated some (M3, M4)."""

from typing import Any

import numpy as np

from timeline.audit.reading.curves import ENDLESS, Prices
from timeline.audit.reading.known_data import Member
from timeline.audit.reading.tables import Vector
from timeline.case.values import Steps, given_else

ITEMS = ("energy", "start_up", "speed_no_load")


def stated_cost(member: Member, item: str) -> Any:
    """None where it states none, or only bids."""
    if member.is_turbine or not hasattr(member.spec, "offer"):
        return None
    costs = member.plant.costs_of(member.spec) if member.plant else getattr(member.spec, "costs", None)
    return getattr(costs, item, None)


def energy_reference(member: Member, intervals: Vector) -> Prices:
    """Its last price holds past its end. Where none is stated it is above any offer."""
    steps = stated_cost(member, "energy") or Steps((0,), ((),))
    curves = tuple(curve or ((ENDLESS, ENDLESS),) for curve in steps.values)
    return Prices(Steps(steps.starts, curves), intervals, ENDLESS)


def commitment_reference(member: Member, item: str, intervals: Vector) -> Vector:
    """By thermal state, of which speed-no-load has one, and by period. `intervals` are by period and within it."""
    if (stated := stated_cost(member, item)) is None:
        return np.full((1, len(intervals)), np.inf)
    series = stated.each() if item == "start_up" else [stated]
    return given_else(np.array([each[intervals].mean(axis=1) for each in series]), np.inf)


def no_load_as_used(member: Member, offered: Vector, intervals: Vector, mitigated: Vector) -> Vector:
    if not mitigated.any():
        return offered
    return np.where(
        mitigated, np.minimum(offered, commitment_reference(member, "speed_no_load", intervals)[0]), offered
    )


def energy_as_used(member: Member, offer: Prices, intervals: Vector, mitigated: Vector) -> Prices:
    return offer.capped_by(energy_reference(member, intervals), mitigated) if mitigated.any() else offer
