"""What participants are taken to expect of a day: its prices, and how hydro and gas will share the load.

Offers are set around this expectation. It needs no solver, so `timeline calibrate` can fit it in seconds.
"""

from dataclasses import dataclass

import numpy as np

from timeline.case.values import Array, given_else
from timeline.replays.inputs.dispatch_day import DispatchDay
from timeline.replays.inputs.past_days import ReplayDay
from timeline.replays.ontario import Listed, fleet
from timeline.replays.parameters import Parameters

NON_FUEL_PRICE = 10  # $/MWh that does not follow gas
LOWEST_PRICE, HIGHEST_PRICE = 2, 1000
WIND_CREDIT = 0.5  # of the wind's swing around its daily mean: a day ahead, its timing is not known well
PEAK_WIDTH = 400  # MW below the day's highest need, at which the peak premium has fallen to a third or so
SCARCITY_BEGINS = 0.6  # of gas capability
HALF_LIFE = 2  # days, of an earlier day's weight
# Log errors on earlier days up to these are noise. Beyond them the market has changed, and they are mostly kept.
USUAL_LEVEL_ERROR, USUAL_SHAPE_ERROR = 0.12, 0.3
LASTING_MEMORY = 0.9
LARGEST_ERROR = 1.1
MIDNIGHT_FADES = 5  # hours


@dataclass(frozen=True)
class Expectation:
    price: Array
    hydro: dict[str, Array]
    gas: Array


def gas_capability(day: DispatchDay) -> dict[str, Array]:
    return {name: given_else(unit.capability, fleet().get(name, Listed("")).mw) for name, unit in day.gas.items()}


def price_from_conditions(day: DispatchDay, gas_price: float, parameters: Parameters) -> Array:
    """Gas times a heat rate that rises with the thermal need, with a premium at the day's peak, plus scarcity.

    The need is net load less the day's water. Exports are left out: they follow the price rather than set it.
    """
    wind = sum((unit.output for unit in day.scheduled.values() if unit.fuel == "wind"), np.zeros(24))
    water = sum(station.energy for station in day.hydro.values()) / 24
    need = day.net_load - water + (1 - WIND_CREDIT) * (wind - wind.mean())
    rise = parameters.daily_slope * need.mean() + parameters.hourly_slope * (need - need.mean())
    price = NON_FUEL_PRICE + gas_price * (parameters.heat_rate + rise / 1000)
    peak = np.exp((need - need.max()) / PEAK_WIDTH)
    used = need / np.maximum(sum(gas_capability(day).values()), 1)
    scarce = (np.maximum(used - SCARCITY_BEGINS, 0) / (1 - SCARCITY_BEGINS)) ** 2
    price = price * (1 + parameters.peak_premium * (peak - peak.mean())) + parameters.scarcity * scarce
    return np.clip(price, LOWEST_PRICE, HIGHEST_PRICE)


def _expected_again(error: Array, usual: float, memory: float) -> Array:
    noise = np.clip(error, -usual, usual)
    return memory * noise + LASTING_MEMORY * (error - noise)


def expected_price(replay_day: ReplayDay, parameters: Parameters) -> Array:
    """The price from conditions, corrected for how wrong its level and its shape were on earlier days."""
    errors, weights = np.zeros(24), np.zeros(24)
    for earlier in replay_day.priced:
        estimate = price_from_conditions(earlier.day, earlier.gas_price, parameters)
        error = np.log((np.maximum(earlier.prices, 0) + NON_FUEL_PRICE) / (estimate + NON_FUEL_PRICE))
        weight = np.isfinite(error) * 0.5 ** ((replay_day.day.date - earlier.day.date).days / HALF_LIFE)
        errors += weight * np.clip(given_else(error, 0), -LARGEST_ERROR, LARGEST_ERROR)
        weights += weight
    error = errors / np.maximum(weights, 1e-9)
    level = error.mean()
    shape = (np.roll(error, 1) + 2 * error + np.roll(error, -1)) / 4 - level
    correction = np.exp(
        _expected_again(level, USUAL_LEVEL_ERROR, parameters.memory)
        + _expected_again(shape, USUAL_SHAPE_ERROR, parameters.memory)
    )
    price = price_from_conditions(replay_day.day, replay_day.gas_price, parameters)
    return np.clip((price + NON_FUEL_PRICE) * correction - NON_FUEL_PRICE, LOWEST_PRICE, HIGHEST_PRICE)


def _with_energy(wanted: Array, least: Array, most: Array, energy: Array) -> Array:
    """Each station's wanted hours, moved up or down together until they hold its energy inside its limits."""
    low, high = (least - wanted).min(axis=1), (most - wanted).max(axis=1)
    for _ in range(40):
        shift = (low + high) / 2
        output = np.clip(wanted + shift[:, None], least, most)
        short = output.sum(axis=1) < energy
        low, high = np.where(short, shift, low), np.where(short, high, shift)
    return output


def expected_hydro(replay_day: ReplayDay, parameters: Parameters) -> dict[str, Array]:
    """Hydro follows the flexible load, the more so the further the stations' lowest hours lie below their means."""
    stations, load = replay_day.day.hydro, replay_day.day.flexible_load
    if not stations:
        return {}
    energy, lowest = np.array([(station.energy, station.lowest) for station in stations.values()]).T
    depth = np.maximum(energy / 24 - lowest, 0)
    swing = (load - load.mean()) * min(parameters.hydro_swing * np.sqrt(depth.sum() / max(load.std(), 1)), 1)
    if replay_day.gas_before:
        surplus = sum(mw[-1] for mw in replay_day.gas_before.values()) - (load[0] - energy.sum() / 24 - swing[0])
        swing = swing - parameters.midnight_carry * surplus * np.exp(-np.arange(24) / MIDNIGHT_FADES)
    wanted = np.outer(depth / max(depth.sum(), 1), swing)
    most = np.array([station.capability for station in stations.values()])
    return dict(zip(stations, _with_energy(wanted, lowest[:, None], most, energy), strict=True))


def expect(replay_day: ReplayDay, parameters: Parameters) -> Expectation:
    hydro = expected_hydro(replay_day, parameters)
    gas = np.maximum(replay_day.day.flexible_load - sum(hydro.values()), 0)
    return Expectation(expected_price(replay_day, parameters), hydro, gas)
