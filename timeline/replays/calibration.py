"""Fitting the expected price's parameters to a range of days."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares

from timeline.case.values import Array
from timeline.errors import InputError
from timeline.ieso.notes import Notes
from timeline.replays.expected_price import NON_FUEL_PRICE, expect, expected_price
from timeline.replays.inputs.past_days import PastDays, ReplayDay
from timeline.replays.parameters import Parameters

# Each parameter's value before any data, how far a fit may easily move it, and its bounds. The pull toward these
# values keeps what a few mild days say nothing about, such as scarcity, where it was. They are not the shipped fit,
# so that a calibration knows nothing of days outside its range.
PRIORS = {
    "heat_rate": (6, 1, 0, 30),
    "daily_slope": (1.5, 0.15, 0, 10),
    "hourly_slope": (1.75, 0.3, 0, 10),
    "peak_premium": (0.5, 0.1, 0, 1),
    "scarcity": (200, 50, 0, 1500),
    "memory": (0.3, 0.1, 0, 0.9),
    "hydro_swing": (0.46, 0.02, 0, 2),
    "midnight_carry": (0.7, 0.1, 0, 1),
}
PRICE_SCALE = 0.15  # of the price: errors beyond these count in proportion, not squared
GAS_SCALE = 150  # MW
HOURS_ALIKE = 6  # neighbouring hours err together, so this many count as one observation


@dataclass(frozen=True)
class Fit:
    parameters: Parameters
    priced_days: int
    price_error: float
    gas_error: float


def _parameters(values: Sequence[float], fitted_on: str = "") -> Parameters:
    return Parameters.model_validate({**dict(zip(PRIORS, values, strict=True)), "fitted_on": fitted_on})


def _robust(errors: Array) -> Array:
    """Residuals whose squares are the pseudo-Huber loss, so that one price spike does not steer the fit."""
    errors = errors[np.isfinite(errors)]
    return errors * np.sqrt(2 / (1 + np.sqrt(1 + errors**2)) / HOURS_ALIKE)


def calibrate(past: PastDays, dates: Sequence[dt.date], notes: Notes) -> Fit:
    replay_days: list[ReplayDay] = []
    for date in dates:
        try:
            replay_days.append(past.replay_day(date))
        except InputError as error:
            notes.add("warning", "calibration", f"left out: {error}", date)
    actuals = [past.actuals[replay_day.day.date] for replay_day in replay_days]
    prices, gas = np.array([day.prices["DAM"] for day in actuals]), np.array([day.output("gas") for day in actuals])
    if not np.isfinite(prices).any():
        needs = "DAM prices, generator output, Ontario demand and a gas price"
        raise InputError(f"{dates[0]} to {dates[-1]}: no day has all that a fit needs: {needs}", *past.reports.unread)
    # The fit has to serve a replay with no earlier day too.
    alone = [replace(replay_day, priced=()) for replay_day in replay_days]
    prior, spread, low, high = np.array(list(PRIORS.values()), dtype=float).T

    def each(estimate: Callable[[ReplayDay], Array], days: list[ReplayDay] = replay_days) -> Array:
        return np.array([estimate(replay_day) for replay_day in days])

    def residuals(values: Array) -> Array:
        trial = _parameters(values.tolist())
        parts = [(values - prior) / spread, _robust((each(lambda day: expect(day, trial).gas) - gas) / GAS_SCALE)]
        for days in replay_days, alone:
            estimate = each(lambda day: expected_price(day, trial), days)
            size = (estimate + np.abs(prices)) / 2 + 2 * NON_FUEL_PRICE
            parts.append(_robust((estimate - prices) / size / PRICE_SCALE) / np.sqrt(2))
        return np.concatenate(parts)

    best = least_squares(residuals, prior, bounds=(low, high), x_scale=spread, diff_step=1e-4, ftol=1e-6).x
    span = f"{len(replay_days)} days from {replay_days[0].day.date} to {replay_days[-1].day.date}"
    fitted = _parameters(best.round(3).tolist(), span)
    return Fit(
        fitted,
        int(np.isfinite(prices).any(axis=1).sum()),
        float(np.nanmean(np.abs(each(lambda day: expected_price(day, fitted)) - prices))),
        float(np.nanmean(np.abs(each(lambda day: expect(day, fitted).gas) - gas))),
    )
