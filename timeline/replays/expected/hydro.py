"""How hydro and gas are expected to share the hours of a day, given each one's energy."""

import numpy as np

from timeline.case.values import Array
from timeline.replays.inputs.dispatch_day import DispatchDay
from timeline.replays.inputs.past_days import ReplayDay
from timeline.replays.parameters import Parameters

LITTLE_GAS = 350  # MW of mean gas output, at which `little_gas` has fallen to a third or so
WIDE_SWING = 2000  # MW of load from its mean, beyond which `depth` adds little
TROUGH_WIDTH = 400  # MW above the day's lowest load, at which `trough` has fallen to a third or so
HALF_LIFE = 4  # days, of an earlier day's weight
GAS_FADES, HYDRO_FADES = 5, 2  # hours from midnight
HOURS = np.arange(24)


def _centred(values: Array) -> Array:
    return values - values.mean()


def _swing_from_conditions(day: DispatchDay, parameters: Parameters) -> Array:
    """Hydro follows the flexible load, the more so the further the stations' lowest hours lie below their means."""
    load, depth, weights = _centred(day.flexible_load), day.hydro_depth, parameters.hydro_shape
    # With no intertie report the residual holds the exports, which are scheduled like any other load.
    residual = day.residual * bool(day.interties)
    return _centred(
        load * min(parameters.hydro_swing * np.sqrt(depth / max(load.std(), 1)), 1)
        + weights.depth * depth * np.tanh(load / WIDE_SWING)
        + weights.little_gas * load * np.exp(-day.mean_gas / LITTLE_GAS)
        + weights.trough * depth * np.exp((load.min() - load) / TROUGH_WIDTH)
        + weights.capability * day.hydro_capability
        + weights.unscheduled * sum(day.unscheduled.values())
        + weights.residual * residual
    )


def with_energy(wanted: Array, least: Array, most: Array, energy: Array) -> Array:
    """Each row's wanted hours, moved up or down together until they hold its energy inside its limits."""
    low, high = (least - wanted).min(axis=1), (most - wanted).max(axis=1)
    for _ in range(30):
        shift = (low + high) / 2
        output = np.clip(wanted + shift[:, None], least, most)
        short = output.sum(axis=1) < energy
        low, high = np.where(short, shift, low), np.where(short, high, shift)
    return output


def expected_gas(replay_day: ReplayDay, parameters: Parameters) -> Array:
    """What hydro's swing leaves. The swing is corrected by its error on earlier days, and joins on to midnight.

    Hydro's limits bound it, and it holds the day's energy.
    """
    day, weights = replay_day.day, parameters.hydro_shape
    # The 1 is a day with no error, so that a single earlier day is only half believed.
    errors, days = np.zeros(24), 1.0
    for earlier in replay_day.earlier:
        weight = 0.5 ** (((day.date - earlier.day.date).days - 1) / HALF_LIFE)
        swing = _centred(earlier.day.flexible_load - earlier.gas)
        errors += weight * (swing - _swing_from_conditions(earlier.day, parameters))
        days += weight
    gas = day.mean_gas + _centred(day.flexible_load) - _swing_from_conditions(day, parameters)
    gas -= weights.memory * errors / days
    if replay_day.earlier and (day.date - (yesterday := replay_day.earlier[0]).day.date).days == 1:
        more_gas = yesterday.gas[-1] - gas[0]
        more_hydro = yesterday.day.flexible_load[-1] - day.flexible_load[0] - more_gas
        gas += _centred(
            parameters.midnight_carry * more_gas * np.exp(-HOURS / GAS_FADES)
            - weights.midnight * more_hydro * np.exp(-HOURS / HYDRO_FADES)
        )
    least = np.maximum(day.flexible_load - day.hydro_capability, 0)
    most = np.maximum(day.flexible_load - day.hydro_lowest, least)
    if ((least <= gas) & (gas <= most)).all():
        return gas
    return np.asarray(with_energy(gas[None], least, most, np.array([24 * day.mean_gas]))[0])


def expected_hydro(day: DispatchDay, gas: Array) -> dict[str, Array]:
    """By station, what gas leaves, shared by depth. What one station's limits refuse goes to the others."""
    if not day.hydro:
        return {}
    energy, lowest = np.array([(station.energy, station.lowest) for station in day.hydro.values()]).T
    most = np.array([station.capability for station in day.hydro.values()])
    shares = np.maximum(energy / 24 - lowest, 0) / max(day.hydro_depth, 1)
    swing = asked = _centred(day.flexible_load - gas)
    for _ in range(5):
        output = with_energy(np.outer(shares, asked), lowest[:, None], most, energy)
        asked = asked + swing - _centred(output.sum(axis=0))
    return dict(zip(day.hydro, output, strict=True))
