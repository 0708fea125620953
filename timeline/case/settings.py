"""Settings: the calendar, the solver, and every number that a rule assumes."""

import re
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator

from timeline.case.clock import minute_of_day
from timeline.case.mitigation import Mitigation
from timeline.case.resources import CarryThrough
from timeline.case.values import (
    LARGEST_NUMBER,
    Amount,
    Count,
    Kind,
    Model,
    Name,
    Number,
    Points,
    Whole,
    number,
    points,
    shown,
)


def _time_of_day(value: object) -> int:
    if (minutes := minute_of_day(value)) is None:
        raise ValueError(f'{shown(value)} is not a time of day; write "HH:MM"')
    return minutes


def _run_hours(value: object) -> tuple[int, ...]:
    if isinstance(value, str) and value.strip().lower() in ("all", "none"):
        return tuple(range(24)) if value.strip().lower() == "all" else ()
    hours: set[int] = set()
    for part in value if isinstance(value, list | tuple) else str(value).split(","):
        found = re.fullmatch(r"\s*(\d{1,2})\s*(?:-\s*(\d{1,2})\s*)?", str(part))
        if not found or not int(found[1]) <= int(found[2] or found[1]) <= 23:
            raise ValueError(f"{shown(part)} is not an hour from 0 to 23; write a range (0-19), a list, all or none")
        hours.update(range(int(found[1]), int(found[2] or found[1]) + 1))
    return tuple(sorted(hours))


def _advised(value: object) -> object:
    """One name stands for a list of one."""
    if isinstance(value, str) and value.strip().lower() in ("all", "none"):
        return value.strip().lower()
    names = value if isinstance(value, list | tuple) else [value]
    if any(isinstance(name, bool) or not isinstance(name, str | int | float) for name in names):
        raise ValueError(f"{shown(value)} does not name resources; write all, none or a list of names")
    return tuple(map(str, names))


def _penalty(value: object) -> Points:
    curve = (
        points(value, ("price", "up to MW")) if isinstance(value, list | tuple) else ((number(value), LARGEST_NUMBER),)
    )
    if not curve or curve[0][0] <= 0 or any(after[0] < before[0] for before, after in pairwise(curve)):
        raise ValueError("a penalty must be above zero, and its steps' prices must not fall")
    return curve


TimeOfDay = Annotated[int, PlainValidator(_time_of_day), Kind.TIME]
RunHours = Annotated[tuple[int, ...], PlainValidator(_run_hours), Kind.HOURS]
Penalty = Annotated[Points, PlainValidator(_penalty), Kind.PENALTY]

DEFAULT_PENALTIES = {  # V1, V2, N4
    "max_daily_energy": 100_000,
    "min_daily_energy": 100_000,
    "transmission": 60_000,
    "area_reserve_max": 60_000,
    "intertie": 40_000,
    "cascade": 37_000,
    "nisl": 35_000,
    "under_generation": 30_000,
    "over_generation": 30_000,
    "reserve_10s": 12_000,
    "reserve_10t": 10_000,
    "reserve_30t": 6_000,
    "area_reserve_min": 4_000,
    "storage_target": 1_000,
}


class Penalties(Model):
    """$ per MW or MWh, or [[price, up to MW], ...] whose last price holds for any larger violation (V2)."""

    max_daily_energy: Penalty | None = None
    min_daily_energy: Penalty | None = None
    transmission: Penalty | None = None
    area_reserve_max: Penalty | None = None
    intertie: Penalty | None = None
    cascade: Penalty | None = None
    nisl: Penalty | None = None
    under_generation: Penalty | None = None
    over_generation: Penalty | None = None
    reserve_10s: Penalty | None = None
    reserve_10t: Penalty | None = None
    reserve_30t: Penalty | None = None
    area_reserve_min: Penalty | None = None
    storage_target: Penalty | None = None


class DayAhead(Model):
    run_at: TimeOfDay = Field("10:00", validate_default=True, description="Prevailing time, the day before (T2).")
    publish_at: TimeOfDay = Field("13:30", validate_default=True, description="Prevailing time, the day before (T2).")
    horizon: Whole = Field(24, ge=24, le=168, description="Hours. Those past midnight are advisory.")


class PreDispatch(Model):
    hours: RunHours = Field("0-19", validate_default=True, description="A range, a list, all or none (T3, T4).")
    next_day_from: Count = Field(20, le=24, description="Runs from this hour on cover the next day too (T4).")
    publish_after: Count = Field(20, le=180, description="Minutes (T4).")
    confirm_after: Count = Field(10, le=180, description="Minutes from a DECOM to its confirmation (C10).")


class RealTime(Model):
    enabled: bool = Field(True, description="With false, and no PD, one DAM runs alone.")
    look_ahead: Whole = Field(11, ge=1, le=48, description="Intervals in each run, the binding one included (T5).")
    foresight: Literal["actual", "persistence"] = Field(
        "actual", description="What later intervals see: the actual series, or PD's plus the present error (T5)."
    )
    advisories: Annotated[str | tuple[str, ...], BeforeValidator(_advised)] = Field(
        "none", description="Whose later intervals are kept: none, all or a list of resources (T5)."
    )


class Solver(Model):
    name: Annotated[Name, AfterValidator(lambda name: name.lower())] = Field(
        "scipy", description="scipy, highs or another installed CVXPY solver."
    )
    gap: Amount = Field(0.005, le=0.5, description="The relative gap that every MILP must prove.")
    node_limit: Whole = Field(20_000, ge=1, description="Nodes after which a MILP gives its best schedule so far.")
    threads: Whole = Field(1, ge=1, le=256, description="For the solver. More have not been shown to be faster.")
    shortcuts: bool = Field(True, description="With false, each run solves its whole model at once.")


class ForecastError(Model):
    """Standard deviations, as a fraction of the forecast a day ahead. They shrink with the root of the time left."""

    seed: Count = Field(0, description="The same seed gives the same errors.")
    demand: Amount = Field(0, le=1, description="Fraction of demand.")
    wind: Amount = Field(0, le=1, description="Fraction, for variable resources whose fuel is not solar.")
    solar: Amount = Field(0, le=1, description="Fraction, for variable resources whose fuel is solar.")
    persistence: Amount = Field(0.9, le=1, description="Correlation between the errors of neighbouring hours.")


class Rules(Model):
    initial_ramp: Amount = Field(30, description="Minutes of ramp from the latest dispatch to a run's start (T9).")
    shutdown_ramp: Amount = Field(30, le=60, description="Minutes of ramp above MLP in the last hour (R4).")
    offer_window: Amount = Field(2, description="Hours before an hour in which its offers cannot change (T10).")
    reserve_duration: Amount = Field(1, description="Hours of reserve that a daily limit or a store must hold (H3).")
    reserve_within_ramp: bool = Field(False, description="Whether hourly ramp-up limits hold for energy plus reserve.")
    running_mw: Number = Field(0.1, ge=0.01, description="MW at which a hydro unit with max_starts stays started (H1).")
    deadband_mw: Amount = Field(15, description="The least compliance deadband (K2).")
    deadband_fraction: Amount = Field(0.02, le=1, description="Of the dispatch, where that gives a wider one (K2).")
    price_floor: Number = Field(-100, description="$/MWh (V5).")
    price_cap: Number = Field(2000, description="$/MWh (V5).")
    reserve_price_cap: Amount = Field(2000, description="$/MW an hour (V5).")


class Settings(Model):
    carry_through: CarryThrough = Field("mgbrt", description="How much of the DAM's schedule binds (C6).")
    day_ahead: DayAhead = Field(default_factory=DayAhead)
    pre_dispatch: PreDispatch = Field(default_factory=PreDispatch)
    real_time: RealTime = Field(default_factory=RealTime)
    solver: Solver = Field(default_factory=Solver)
    forecast_error: ForecastError = Field(default_factory=ForecastError)
    mitigation: Mitigation = Field(default_factory=Mitigation)
    repeat: Count = Field(0, description="From 1, the tiny changes of that repeat. With 0 there are none.")
    penalties: Penalties = Field(default_factory=Penalties, description="For scheduling. Default: V1's ladder.")
    pricing_penalties: Penalties = Field(default_factory=Penalties, description="For pricing. Default: penalties.")
    rules: Rules = Field(default_factory=Rules)

    def penalty(self, constraint: str, pricing: bool = False) -> Points:
        for_pricing = getattr(self.pricing_penalties, constraint) if pricing else None
        return for_pricing or getattr(self.penalties, constraint) or _penalty(DEFAULT_PENALTIES[constraint])
