"""How likely each gas unit is to be running in each hour, from its own habits and the gas output that is expected."""

import numpy as np
from scipy.special import expit

from timeline.case.values import Array
from timeline.ieso.generator_report import RUNNING_MW
from timeline.ieso.notes import runs_of
from timeline.replays.inputs.past_days import ReplayDay
from timeline.replays.ontario import listed_gas_unit
from timeline.replays.parameters import Habits, Parameters

# MW of all gas output from which a unit usually runs, where the fit does not know the unit.
RUNS_FROM = {"cogeneration": 0, "peaker": 6000, "steam": 6000}
COMBINED_CYCLE_RUNS_FROM = 2800
HALF_LIFE = 1.5  # days, of an earlier hour's weight
SAME_LEVEL = 0.08  # levels this close are hard to tell apart
SHORT_RUN = 8  # hours
HOURS = np.arange(24)


def _level(mw: Array | float) -> Array:
    """The root of GW: one more unit matters more when few are running."""
    return np.sqrt(np.maximum(mw, 0) / 1000)


def _smoothed(values: Array, hours: float) -> Array:
    weights = np.exp(-0.5 * ((HOURS[:, None] - HOURS) / hours) ** 2)
    return np.asarray(weights @ values / weights.sum(axis=1))


def is_peaking(name: str, capability: Array) -> bool:
    return listed_gas_unit(name, capability).technology in RUNS_FROM


def signs(replay_day: ReplayDay, gas: Array, runs_from: dict[str, float]) -> dict[str, Array]:
    """For each unit, hours by the terms of `Habits`, which says what each means."""
    level, net_load = _level(gas), replay_day.day.net_load
    before = sum(replay_day.gas_before.values(), np.zeros(1))
    # For each hour and each earlier hour: whether more gas is needed now than then, and how recent that was.
    more_now = expit((level[:, None] - _level(before)) / SAME_LEVEL)
    recent = 0.5 ** (np.arange(len(before), 0, -1) / 24 / HALF_LIFE)
    shared = {
        "constant": np.ones(24),
        "hours_around": _level(_smoothed(gas, 3)) - level,
        "next_hour": _level(np.append(gas[1:], gas[-1])) - level,
        "whole_day": _level(gas.mean()) - level,
        "peak": np.exp((net_load - net_load.max()) / 600),
    }
    found = {}
    for name, capability in replay_day.day.gas_capability.items():
        default = RUNS_FROM.get(listed_gas_unit(name, capability).technology, COMBINED_CYCLE_RUNS_FROM)
        usual = level - _level(runs_from.get(name, default))
        terms = shared | {"usual_alone": usual}
        if name in replay_day.gas_before:
            on = replay_day.gas_before[name] >= RUNNING_MW
            off = ~on & (replay_day.capability_before[name] != 0)
            at_midnight = 1 if on[-1] else -1
            terms = shared | {
                "usual": usual,
                "against_week": level - _level(before).mean(),
                "ran_for_less": np.log1p(more_now @ (recent * on)),
                "idle_for_more": np.log1p((1 - more_now) @ (recent * off)),
                "same_hour": (1.0 * on - off).reshape(-1, 24).mean(axis=0),
                "midnight": at_midnight * np.exp(-HOURS / 3),
                "midnight_lasting": at_midnight * np.exp(-HOURS / 12),
                "just_started": 1.0 * on[-1] * (runs_of(on[::-1] == on[-1])[0][1] + HOURS < SHORT_RUN),
            }
        found[name] = np.column_stack([terms.get(term, np.zeros(24)) for term in Habits.model_fields])
    return found


def log_odds(replay_day: ReplayDay, gas: Array, parameters: Parameters) -> dict[str, Array]:
    """By unit and hour, that it is running. Above zero it is likelier than not."""
    capabilities = replay_day.day.gas_capability
    return {
        name: terms @ (parameters.peaking if is_peaking(name, capabilities[name]) else parameters.combined).weights
        for name, terms in signs(replay_day, gas, parameters.runs_from).items()
    }
