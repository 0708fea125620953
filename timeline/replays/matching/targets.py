"""What a match aims for in each hour, with the gaps in the reports filled."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from timeline.case.values import Array
from timeline.errors import InputError
from timeline.ieso.actuals import Actuals
from timeline.ieso.gaps import bridged
from timeline.ieso.notes import Notes, hours_ending


@dataclass(frozen=True)
class Targets:
    day_ahead: Array
    real_time: Array
    outputs: dict[str, Array]
    """Each reported unit's MW."""


def _price(market: str, other: str, actual: Actuals, date: dt.date, notes: Notes) -> Array:
    """A missing hour takes the other market's price, or else that of the hours beside it."""
    own, others = actual.prices[market], actual.prices[other]
    if np.isnan(own).all() and np.isnan(others).all():
        raise InputError(
            f"{date}: the reports have no DAM or RT price, so there is nothing to match. The IESO keeps prices for "
            "about 90 days; give your own copies with --data, or replay without --match"
        )
    if (missing := np.isnan(own)).any():
        note = f"no {market} price to match in {hours_ending(missing)}; {other}'s stands in, or the hours beside them"
        notes.add("warning", "match", note, date)
    return bridged(np.where(missing, others, own))


def targets_of(actuals: Mapping[dt.date, Actuals], notes: Notes) -> Targets:
    day_ahead, real_time = (
        np.concatenate([_price(*markets, actual, date, notes) for date, actual in actuals.items()])
        for markets in (("DAM", "RT"), ("RT", "DAM"))
    )
    days = [{name: unit.output for name, unit in actual.units.items()} for actual in actuals.values()]
    names = sorted({name for day in days for name in day})
    outputs = {name: np.concatenate([day.get(name, np.zeros(24)) for day in days]) for name in names}
    return Targets(day_ahead, real_time, outputs)
