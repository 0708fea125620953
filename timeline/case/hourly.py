"""Parts of an offer that may differ by hour: start-up, speed-no-load, reserve ramp and reserve loading point.

Most cases give one number, which stays a number. Like a curve, an hourly run takes the value that stands on the hour.
"""

from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, PlainValidator, ValidationInfo

from timeline.case.clock import INTERVAL, INTERVALS_PER_HOUR
from timeline.case.values import (
    THERMAL_STATES,
    Array,
    Kind,
    States,
    clock_in,
    for_every_state,
    given_else,
    non_negative_series,
    number,
)


class Steady(float):
    """One number for every hour. A `set` event changes it by interval, as it does a series."""


def _hourly(value: object, info: ValidationInfo) -> float | Array:
    if not isinstance(value, dict | list | tuple):
        if number(value) < 0:
            raise ValueError("must not be negative")
        return Steady(number(value))
    if isinstance(value, list) and len(value) == len(THERMAL_STATES) and info.field_name in THERMAL_STATES:
        raise ValueError("a list has a value for each hour; by state, write {hot: , warm: , cold: }")
    values = non_negative_series(value, info)
    changes = 1 + np.flatnonzero(np.diff(values))
    if len(within := changes[changes % INTERVALS_PER_HOUR > 0]):
        raise ValueError(f"takes one value an hour, but changes at {clock_in(info).label(int(within[0]) * INTERVAL)}")
    return values


Hourly = Annotated[float | Array, PlainValidator(_hourly), Kind.SERIES]
HourlyByState = Annotated[States[Hourly], BeforeValidator(for_every_state)]


def standing_at(value: float | Array | None, intervals: Any, default: float = 0.0) -> Any:
    """The value in an interval, or in each of several. One number stays one number."""
    if isinstance(value, np.ndarray):
        return given_else(value[intervals], default)[()]
    return default if value is None else float(value)
