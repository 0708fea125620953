"""Fitting what participants expect to some days: the price, hydro's shape, and the gas units' habits."""

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit

from timeline.case.values import Array
from timeline.errors import InputError
from timeline.ieso.actuals import Actuals
from timeline.ieso.generator_report import RUNNING_MW
from timeline.ieso.notes import Notes
from timeline.replays.expected.habits import is_peaking, log_odds, signs
from timeline.replays.expected.hydro import expected_gas
from timeline.replays.expected.price import NON_FUEL_PRICE, comparable, expected_price
from timeline.replays.inputs.past_days import PastDays, PricedDay, ReplayDay
from timeline.replays.parameters import Habits, HydroShape, Parameters

# Each parameter's value before any data, how far a fit may easily move it, and its bounds. The pull toward these
# values keeps what a few mild days say nothing about, such as scarcity, where it was.
Priors = dict[str, tuple[float, float, float, float]]
PRICE_PRIORS: Priors = {
    "heat_rate": (6, 1, 0, 30),
    "daily_slope": (1.5, 0.15, 0, 10),
    "hourly_slope": (1.75, 0.3, 0, 10),
    "peak_premium": (0.5, 0.1, 0, 1),
    "scarcity": (200, 50, 0, 1500),
    "winter_premium": (50, 50, 0, 500),
    "memory": (0.3, 0.1, 0, 0.9),
}
HYDRO_PRIORS: Priors = {"hydro_swing": (0.4, 0.1, 0, 2), "midnight_carry": (0.4, 0.2, 0, 1)}
SHAPE_PRIORS: Priors = dict.fromkeys(HydroShape.model_fields, (0, 0.3, -2, 2))
HABIT_SPREAD = 1
PRICE_SCALE = 0.15  # of the price: errors beyond these count in proportion, not squared
GAS_SCALE = 150  # MW
HOURS_ALIKE = 6  # neighbouring hours err together, so this many count as one observation
LEAST_HOURS = 7 * 24  # in which a unit could run, before its usual place is believed
NEVER = 1.3  # times the highest gas output: where a unit that never ran is taken to start

Days = list[tuple[ReplayDay, Actuals]]


@dataclass(frozen=True)
class Fit:
    """The errors are hourly means on the days fitted to, and NaN with no such day."""

    parameters: Parameters
    priced_days: int
    price_error: float
    gas_error: float
    wrong_units: float


def _robust(errors: Array) -> Array:
    """Residuals whose squares are the pseudo-Huber loss, so that one price spike does not steer the fit."""
    errors = errors[np.isfinite(errors)]
    return errors * np.sqrt(2 / (1 + np.sqrt(1 + errors**2)) / HOURS_ALIKE)


def _best(priors: Priors, errors: Callable[[dict[str, float]], Array]) -> dict[str, float]:
    prior, spread, low, high = np.array(list(priors.values()), dtype=float).T

    def residuals(values: Array) -> Array:
        return np.concatenate([(values - prior) / spread, errors(dict(zip(priors, values.tolist(), strict=True)))])

    best = least_squares(residuals, prior, bounds=(low, high), x_scale=spread, ftol=1e-6).x
    return dict(zip(priors, (best.round(3) + 0.0).tolist(), strict=True))


def _fit_price(start: Parameters, days: list[tuple[PricedDay, tuple[PricedDay, ...]]]) -> Parameters:
    def errors(values: dict[str, float]) -> Array:
        trial = start.model_copy(update=values)
        # The fit has to serve a replay with no earlier day too.
        pairs = [
            comparable(day, expected_price(day.conditions, known, trial))
            for day, before in days
            for known in (before, ())
        ]
        prices, estimate = np.array(pairs).transpose(1, 0, 2)
        size = (estimate + np.abs(prices)) / 2 + 2 * NON_FUEL_PRICE
        # A day's mean RT price is one observation, not 24 hours' worth.
        weights = np.repeat([1 if day.day_ahead else HOURS_ALIKE / 24 for day, _ in days], 2 * 24)
        return _robust((estimate - prices) / size / PRICE_SCALE) * np.sqrt(weights[np.isfinite(prices).ravel()] / 2)

    return start.model_copy(update=_best(PRICE_PRIORS, errors))


def _gas_errors(days: Days, parameters: Parameters) -> Array:
    return np.array([expected_gas(day, parameters) - actual.output("gas") for day, actual in days])


def _fit_hydro(start: Parameters, days: Days) -> Parameters:
    def trial(values: dict[str, float]) -> Parameters:
        shape = HydroShape(**{name: values[name] for name in SHAPE_PRIORS})
        return start.model_copy(update={"hydro_shape": shape, **{name: values[name] for name in HYDRO_PRIORS}})

    both = days + [(_remembering(day, 0), actual) for day, actual in days[::4]]
    return trial(
        _best(HYDRO_PRIORS | SHAPE_PRIORS, lambda values: _robust(_gas_errors(both, trial(values)) / GAS_SCALE))
    )


def _remembering(day: ReplayDay, days: int) -> ReplayDay:
    """The day as it would be read from a folder with fewer earlier days."""
    output, capability = (
        {name: mw[-24 * days :] for name, mw in hours.items() if days}
        for hours in (day.gas_before, day.capability_before)
    )
    return replace(day, earlier=day.earlier[:days], gas_before=output, capability_before=capability)


def _runs_from(days: Days) -> dict[str, float]:
    """For each unit, the gas output that was passed in as many hours as the unit ran, of those in which it could."""
    hours: dict[str, list[Array]] = {}
    for day, actual in days:
        total = actual.output("gas")
        for name, capability in day.day.gas_capability.items():
            hours.setdefault(name, []).append(
                np.array([total, actual.gas[name]])[:, (capability > 0) & np.isfinite(total)]
            )
    found = {}
    for name, parts in sorted(hours.items()):
        total, output = np.hstack(parts)
        if len(total) >= LEAST_HOURS:
            idle = (output < RUNNING_MW).mean()
            found[name] = round(float(NEVER * total.max() if idle == 1 else np.quantile(total, idle) * bool(idle)), -1)
    return found


def _logistic(terms: Array, on: Array, prior: Habits, weight: float) -> Habits:
    """Newton's method, with steps kept short so that it cannot overshoot."""
    weights, pull = prior.weights, np.eye(terms.shape[1]) / HABIT_SPREAD**2
    for _ in range(50):
        chance = expit(terms @ weights)
        slope = weight * terms.T @ (on - chance) - pull @ (weights - prior.weights)
        step = np.linalg.solve(weight * (terms.T * chance * (1 - chance)) @ terms + pull, slope)
        weights = weights + step / max(np.abs(step).max(), 1)
        if np.abs(step).max() < 1e-6:
            break
    return Habits(**dict(zip(Habits.model_fields, (weights.round(3) + 0.0).tolist(), strict=True)))


def _fit_habits(start: Parameters, days: Days) -> Parameters:
    runs_from = _runs_from(days)
    rows: dict[bool, list[Array]] = {kind: [np.empty((0, len(Habits.model_fields) + 1))] for kind in (False, True)}
    for day, actual in days:
        # The fit has to serve a replay with one earlier day, or none, too.
        for known in (variants := (day, _remembering(day, 1), _remembering(day, 0))):
            for name, terms in signs(known, expected_gas(known, start), runs_from).items():
                capability = day.day.gas_capability[name]
                seen = np.column_stack([terms, actual.gas[name] >= RUNNING_MW])
                rows[is_peaking(name, capability)].append(seen[(capability > 0) & ~actual.unreported])

    def fitted(peaking: bool, prior: Habits) -> Habits:
        seen = np.vstack(rows[peaking])
        return _logistic(seen[:, :-1], seen[:, -1], prior, 1 / HOURS_ALIKE / len(variants))

    habits = {"combined": fitted(False, start.combined), "peaking": fitted(True, start.peaking)}
    return start.model_copy(update={"runs_from": runs_from, **habits})


def _wrong_units(day: ReplayDay, actual: Actuals, parameters: Parameters) -> Array:
    wrong = np.where(actual.unreported, np.nan, 0)
    for name, odds in log_odds(day, expected_gas(day, parameters), parameters).items():
        wrong += ((odds > 0) & (day.day.gas_capability[name] > 0)) != (actual.gas[name] >= RUNNING_MW)
    return wrong


def _mean_size(errors: Sequence[Array] | Array) -> float:
    return float(np.nanmean(np.abs(errors))) if len(errors) else float("nan")


def calibrate(past: PastDays, dates: Sequence[dt.date], notes: Notes) -> Fit:
    priced = {date: (day, past.priced_before(date)) for date in dates if (day := past.priced_day(date))}
    days: Days = []
    for date in dates:
        try:
            days.append((past.replay_day(date), past.actuals[date]))
        except InputError as error:
            notes.add(
                "warning", "calibration", f"{'only its prices count' if date in priced else 'left out'}: {error}", date
            )
    if not priced:
        needs = "the renewed market's prices, generator output, Ontario demand and a gas price"
        raise InputError(f"{dates[0]} to {dates[-1]}: no day has all that a fit needs: {needs}", *past.reports.unread)
    used = sorted({*priced, *(day.day.date for day, _ in days)})
    first = {name: prior[0] for name, prior in (PRICE_PRIORS | HYDRO_PRIORS).items()}
    fitted = Parameters.model_validate(first | {"fitted_on": f"{len(used)} days from {used[0]} to {used[-1]}"})
    fitted = _fit_price(fitted, list(priced.values()))
    if days:
        fitted = _fit_habits(_fit_hydro(fitted, days), days)
    day_ahead = [(day, before) for day, before in priced.values() if day.day_ahead]
    return Fit(
        fitted,
        len(day_ahead),
        _mean_size([expected_price(day.conditions, before, fitted) - day.prices for day, before in day_ahead]),
        _mean_size(_gas_errors(days, fitted)),
        _mean_size([_wrong_units(day, actual, fitted) for day, actual in days]),
    )
