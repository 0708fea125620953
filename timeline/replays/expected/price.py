"""The price that participants expect, around which they offer."""

from collections.abc import Iterable

import numpy as np

from timeline.case.values import Array, given_else
from timeline.replays.inputs.conditions import Conditions
from timeline.replays.inputs.past_days import PricedDay
from timeline.replays.parameters import Parameters

NON_FUEL_PRICE = 10  # $/MWh that does not follow gas
LOWEST_PRICE, HIGHEST_PRICE = 2, 1000
WIND_CREDIT = 0.5  # of the wind's swing around its daily mean: a day ahead, its timing is not known well
PEAK_WIDTH = 400  # MW below the day's highest need, at which the peak premium has fallen to a third or so
SCARCITY_BEGINS = 0.6  # of gas capability
COLDEST_DAY = 25  # of the year
COLD_SPELL = (3500, 5000)  # MW of mean need, over which the winter premium comes in
HALF_LIFE = 2  # days, of an earlier day's weight
REAL_TIME_WEIGHT = 0.5  # of a day with RT prices alone, which are noisier than the DAM's
# Log errors on earlier days up to these are noise. Beyond them the market has changed, and they are mostly kept.
USUAL_LEVEL_ERROR, USUAL_SHAPE_ERROR = 0.12, 0.3
LASTING_MEMORY = 0.9
LARGEST_ERROR = 1.1


def _cold_spell(day: Conditions, need: Array) -> float:
    """From 0 to 1. In a cold spell gas costs more here than at Henry Hub, and the neighbours are short too."""
    winter = max(np.cos(2 * np.pi * (day.date.timetuple().tm_yday - COLDEST_DAY) / 365), 0) ** 2
    return float(winter * np.interp(need.mean(), COLD_SPELL, (0, 1)))


def price_from_conditions(day: Conditions, parameters: Parameters) -> Array:
    """Gas times a heat rate that rises with the thermal need, with premiums for cold and the peak, plus scarcity.

    The need is net load less the day's water. Exports are left out: they follow the price rather than set it.
    """
    need = day.net_load - day.mean_hydro + (1 - WIND_CREDIT) * (day.wind - day.wind.mean())
    rise = parameters.daily_slope * need.mean() + parameters.hourly_slope * (need - need.mean())
    price = NON_FUEL_PRICE + day.gas_price * (parameters.heat_rate + rise / 1000)
    price = price + parameters.winter_premium * _cold_spell(day, need)
    peak = np.exp((need - need.max()) / PEAK_WIDTH)
    used = need / np.maximum(day.gas_capability, 1)
    scarce = (np.maximum(used - SCARCITY_BEGINS, 0) / (1 - SCARCITY_BEGINS)) ** 2
    price = price * (1 + parameters.peak_premium * (peak - peak.mean())) + parameters.scarcity * scarce
    return np.clip(price, LOWEST_PRICE, HIGHEST_PRICE)


def comparable(day: PricedDay, estimate: Array) -> tuple[Array, Array]:
    """The day's prices and an estimate of them. RT's hours are too noisy to learn from, so only its mean counts."""
    if day.day_ahead:
        return day.prices, estimate
    known = np.isfinite(day.prices)
    return np.full(24, day.prices[known].mean()), np.full(24, estimate[known].mean())


def _expected_again(error: Array, usual: float, memory: float) -> Array:
    noise = np.clip(error, -usual, usual)
    return memory * noise + LASTING_MEMORY * (error - noise)


def expected_price(day: Conditions, priced: Iterable[PricedDay], parameters: Parameters) -> Array:
    """The price from conditions, corrected for how wrong its level and its shape were on earlier days."""
    errors, weights = np.zeros(24), np.zeros(24)
    for earlier in priced:
        prices, estimate = comparable(earlier, price_from_conditions(earlier.conditions, parameters))
        error = np.log((np.maximum(prices, 0) + NON_FUEL_PRICE) / (estimate + NON_FUEL_PRICE))
        weight = np.isfinite(error) * 0.5 ** ((day.date - earlier.conditions.date).days / HALF_LIFE)
        weight *= 1 if earlier.day_ahead else REAL_TIME_WEIGHT
        errors += weight * np.clip(given_else(error, 0), -LARGEST_ERROR, LARGEST_ERROR)
        weights += weight
    error = errors / np.maximum(weights, 1e-9)
    level = error.mean()
    shape = (np.roll(error, 1) + 2 * error + np.roll(error, -1)) / 4 - level
    correction = np.exp(
        _expected_again(level, USUAL_LEVEL_ERROR, parameters.memory)
        + _expected_again(shape, USUAL_SHAPE_ERROR, parameters.memory)
    )
    price = price_from_conditions(day, parameters)
    return np.clip((price + NON_FUEL_PRICE) * correction - NON_FUEL_PRICE, LOWEST_PRICE, HIGHEST_PRICE)
