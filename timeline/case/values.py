"""The kinds of value in a case: times, series, curves, forecast sets and by-state values.

Validation needs the case's `Clock` as its context. It turns each series into a read-only array with one value an
interval, so nothing later has to know how the user wrote it.
"""

import math
from bisect import bisect_right
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise
from typing import Annotated, Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, ValidationInfo

from timeline.case.clock import HOUR, INTERVAL, INTERVALS_PER_DAY, INTERVALS_PER_HOUR, Clock

T = TypeVar("T")
Array = NDArray[np.float64]
Points = tuple[tuple[float, ...], ...]
Timeframe = Literal["actual", "day_ahead", "pre_dispatch"]

THERMAL_STATES = ("hot", "warm", "cold")
OFFER_PRICE_LIMIT = 2000.0  # V5
LARGEST_NUMBER = 1e9  # beyond this the solver's tolerances mean nothing
MOST_RAMP_RANGES = 5  # R1
MOST_STEPS = 5000
LONGEST_HOURS = 100_000  # so 99999 can stand for "never"


class Kind(Enum):
    """Marks the fields whose written form is more than their Python type says."""

    SERIES = auto()
    DAILY = auto()
    CURVE = auto()
    ROWS = auto()
    TIME = auto()
    HOURS = auto()
    PENALTY = auto()


class SpanError(ValueError):
    """A value that does not fit the case's dates. It says nothing while those are themselves wrong."""


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


@dataclass(frozen=True)
class Steps(Generic[T]):
    """Values that each hold from an interval until the next one's."""

    starts: tuple[int, ...]
    values: tuple[T, ...]

    def at(self, interval: int) -> T:
        return self.values[bisect_right(self.starts, max(interval, 0)) - 1]


def shown(value: object) -> str:
    """A value for a message, in the user's words and not Python's."""
    if isinstance(value, dict | list | tuple):
        return "a mapping" if isinstance(value, dict) else "a list"
    if value is None or isinstance(value, bool):
        return "an empty value" if value is None else str(value).lower()
    text = "a huge number" if isinstance(value, int) and value.bit_length() > 200 else repr(value).removesuffix(".0")
    return text if len(text) <= 60 else text[:57] + "..."


def number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
        digits = isinstance(value, str) and value.strip()[:1].isdigit()
        raise ValueError(f"{shown(value)} is not a number" + "; write it with no quotes, commas or unit" * digits)
    if not -LARGEST_NUMBER <= value <= LARGEST_NUMBER:
        raise ValueError(f"{shown(value)} is not a finite number of at most {LARGEST_NUMBER:,.0f}")
    return float(value)


def _numbers(items: Any) -> Array:
    if {int, float}.issuperset(map(type, items)):
        with suppress(OverflowError):
            values = np.array(items, dtype=float)
            if (np.abs(values) <= LARGEST_NUMBER).all():
                return values
    return np.array([_part(f"value {place}", number, item) for place, item in enumerate(items, 1)])


def _part(label: str, read: Callable[[Any], T], value: object) -> T:
    try:
        return read(value)
    except ValueError as error:
        raise ValueError(f"{label}: {error}") from None


def clock_in(info: ValidationInfo) -> Clock:
    if not isinstance(info.context, Clock):
        raise TypeError("build a case with timeline.load_case")
    return info.context


def _steps(value: dict[Any, Any], clock: Clock, read: Callable[[Any], T], every: int) -> Steps[T]:
    timed = sorted(((clock.minute(time), time) for time in value), key=lambda step: step[0])
    if not timed or timed[0][0] > 0:
        raise SpanError('steps must begin at "00:00" on the first day')
    for (minute, _), (later, _) in pairwise(timed):
        if minute == later:
            raise ValueError(f"two steps begin at {clock.label(minute)}")
    for minute, _ in timed:
        if minute % every:
            raise ValueError(f"the step at {clock.label(minute)} must begin on a multiple of {every} minutes")
    starts = tuple(max(minute, 0) // INTERVAL for minute, _ in timed)
    return Steps(starts, tuple(_part(f"at {time}", read, value[time]) for _, time in timed))


def _spread(values: Array, clock: Clock) -> Array:
    """One value an interval from a list that covers the whole case, or one day that repeats."""
    if len(values) in (clock.hours, 24):
        values = np.repeat(values, INTERVALS_PER_HOUR)
    elif len(values) not in (clock.intervals, INTERVALS_PER_DAY):
        raise SpanError(
            f"there are {len(values)} values, but the case needs {clock.hours} (one an hour) or {clock.intervals} "
            "(one an interval)" + ", or one day's, which repeat" * (clock.hours > 24)
        )
    return np.resize(values, clock.intervals)


def _series(value: object, info: ValidationInfo) -> Array:
    clock = clock_in(info)
    if isinstance(value, dict):
        steps = _steps(value, clock, number, INTERVAL)
        values = np.array(steps.values)[np.searchsorted(steps.starts, np.arange(clock.intervals), side="right") - 1]
    elif isinstance(value, list | tuple):
        values = _spread(_numbers(value), clock)
    else:
        return np.broadcast_to(number(value), clock.intervals)
    values.flags.writeable = False
    return values


def non_negative_series(value: object, info: ValidationInfo) -> Array:
    values = _series(value, info)
    if values.min() < 0:
        when = clock_in(info).label(int(np.argmax(values < 0)) * INTERVAL)
        raise ValueError(f"must not be negative, but is {values[values < 0][0]:g} at {when}")
    return values


def _daily(value: object, info: ValidationInfo) -> tuple[float, ...]:
    days = math.ceil(clock_in(info).hours / 24)
    values = _numbers(value).tolist() if isinstance(value, list | tuple) else [number(value)]
    if len(values) not in (1, days, clock_in(info).days):
        raise SpanError(f"there are {len(values)} values, but the case needs one a day: {days}")
    values += values[-1:] * (days - len(values))
    if min(values) < 0:
        raise ValueError("must not be negative")
    return tuple(values)


def points(value: object, form: tuple[str, ...]) -> Points:
    """Rows of numbers, whose "up to MW" column rises from zero."""
    rows: Any = value if isinstance(value, list | tuple) else [None]
    if any(not isinstance(row, list | tuple) or len(row) != len(form) for row in rows):
        raise ValueError(f"write it as [[{', '.join(form)}], ...]")
    if len(rows) > MOST_STEPS:
        raise ValueError(f"there are {len(rows):,} steps; the limit is {MOST_STEPS:,}")
    read = tuple(tuple(number(item) for item in row) for row in rows)
    reaches = [0.0, *(row[form.index("up to MW")] for row in read)]
    for before, after in pairwise(reaches):
        if after <= before:
            raise ValueError(f"MW count from zero and must rise, but {after:g} follows {before:g}")
    return read


def _priced(value: object, direction: int) -> Points:
    curve = points(value, ("price", "up to MW"))
    for price, _ in curve:
        if abs(price) > OFFER_PRICE_LIMIT:
            raise ValueError(f"the price {price:g} is outside -{OFFER_PRICE_LIMIT:g}..{OFFER_PRICE_LIMIT:g}")
    for (before, _), (after, _) in pairwise(curve):
        if direction * (after - before) < 0:
            rule = "an offer's prices must not fall" if direction > 0 else "a bid's prices must not rise"
            raise ValueError(f"{rule}, but {after:g} follows {before:g}")
    return curve


def _ramp(value: object) -> Points:
    curve = points(value, ("up to MW", "up", "down"))
    if not 1 <= len(curve) <= MOST_RAMP_RANGES:
        raise ValueError(f"a ramp curve has 1 to {MOST_RAMP_RANGES} ranges, not {len(curve)}")
    if min(min(rates) for _, *rates in curve) <= 0:
        raise ValueError("ramp rates must be above zero")
    return curve


def _hourly(read: Callable[[Any], Points]) -> PlainValidator:
    def validate(value: object, info: ValidationInfo) -> Steps[Points]:
        return _steps(value, clock_in(info), read, HOUR) if isinstance(value, dict) else Steps((0,), (read(value),))

    return PlainValidator(validate)


def _time(value: object, info: ValidationInfo) -> int:
    return clock_in(info).minute(value)


def is_series(value: object) -> bool:
    """Whether one series stands for a forecast set, or for every state. Its keys, if any, are times or a file's."""
    return not isinstance(value, dict) or any(key == "file" or str(key)[:1].isdigit() for key in value)


def for_every_state(value: object) -> object:
    return dict.fromkeys(THERMAL_STATES, value) if is_series(value) else value


def _forecast_set(value: object) -> object:
    return {"actual": value} if is_series(value) else value


Number = Annotated[float, BeforeValidator(number)]
Whole = Annotated[int, BeforeValidator(number)]
# These two override a field's own `ge`, so a field with a higher floor is a Number or a Whole.
Amount = Annotated[float, Field(ge=0), BeforeValidator(number)]
Count = Annotated[int, Field(ge=0), BeforeValidator(number)]
Name = Annotated[str, Field(pattern=r"\S", max_length=1000, coerce_numbers_to_str=True)]
Time = Annotated[int, PlainValidator(_time), Kind.TIME]
Series = Annotated[Array, PlainValidator(_series), Kind.SERIES]
AmountSeries = Annotated[Array, PlainValidator(non_negative_series), Kind.SERIES]
Daily = Annotated[tuple[float, ...], PlainValidator(_daily), Kind.DAILY]
Offer = Annotated[Steps[Points], _hourly(lambda value: _priced(value, +1)), Kind.CURVE]
Bid = Annotated[Steps[Points], _hourly(lambda value: _priced(value, -1)), Kind.CURVE]
Ramp = Annotated[Points, PlainValidator(_ramp), Kind.ROWS]
HourlyRamp = Annotated[Steps[Points], _hourly(_ramp), Kind.CURVE]


class States(Model, Generic[T]):
    hot: T
    warm: T
    cold: T

    def each(self) -> tuple[T, T, T]:
        return self.hot, self.warm, self.cold


AmountByState = Annotated[States[Amount], BeforeValidator(for_every_state)]
SeriesByState = Annotated[States[AmountSeries], BeforeValidator(for_every_state)]
ProfileByState = Annotated[States[tuple[Amount, ...]], BeforeValidator(for_every_state)]


def given_else(series: Array | None, default: Array | float) -> Any:
    """A series where it has a value, else its default. A `set` event leaves NaN where nothing was ever given."""
    return default if series is None else np.where(np.isnan(series), default, series)


class Forecasts(Model):
    actual: Series = Field(description="MW. What happens; RT uses it.")
    day_ahead: Series | None = Field(None, description="MW. What the DAM expects. Default: actual.")
    pre_dispatch: Series | None = Field(None, description="MW. What PD expects. Default: actual.")

    def of(self, timeframe: Timeframe) -> Array:
        return given_else(getattr(self, timeframe), self.actual)


ForecastSet = Annotated[Forecasts, BeforeValidator(_forecast_set)]
