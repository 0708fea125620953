"""Nuclear, wind, solar, self-scheduled units and batteries as entries of a case."""

import numpy as np

from timeline.case.values import Array, given_else
from timeline.ieso.readings import VARIABLE_FUELS
from timeline.replays.entries.gas import outages
from timeline.replays.entries.span import Entry, Span, series
from timeline.replays.inputs.dispatch_day import DispatchDay

VARIABLE_OFFERS = {"wind": -3, "solar": -1}  # $/MWh
LEAST_TRIP_MW = 200
STORAGE_HOURS = 4
ROUND_TRIP = 0.87
CYCLING_COST = 25  # $/MWh discharged
# Real batteries are held mostly for reserve: beyond this part of their MW, they ask this much more, in $/MWh each way.
READY_SHARE, HOLDING_PREMIUM = 0.4, 20


def _forecast_set(actual: Array, day_ahead: Array, pre_dispatch: Array) -> Entry:
    others = {"day_ahead": series(day_ahead), "pre_dispatch": series(pre_dispatch)}
    return {"actual": series(actual), **{key: value for key, value in others.items() if value != series(actual)}}


def _day_ahead_scale(day: DispatchDay, fuel: str) -> Array:
    """What takes the units' own short-term forecasts to the total that was forecast the day before."""
    total = sum((unit.forecast for unit in day.scheduled.values() if unit.fuel == fuel), np.zeros(24))
    return given_else(np.maximum(day.day_ahead_totals[fuel], 0) / np.where(total > 0, total, np.nan), 1)


def _variable(span: Span, name: str, fuel: str, output: Array, capability: Array) -> Entry:
    forecast = span.of_unit(lambda day: day.scheduled, name, lambda unit: unit.forecast)
    largest = float(np.ceil(max(capability.max(), output.max(), forecast.max(), 1)))
    day_ahead = np.minimum(forecast * span.hourly(lambda day: _day_ahead_scale(day, fuel)), largest)
    return {
        **span.unit(name, fuel, "variable"),
        "max_mw": largest,
        "offer": [[VARIABLE_OFFERS[fuel], largest]],
        "available": _forecast_set(output, day_ahead, forecast),
    }


def _fixed(span: Span, name: str, fuel: str, output: Array, capability: Array) -> tuple[Entry, list[Entry]]:
    """A large unit that loses all its capability from high output has tripped: until then, runs expect it to go on."""
    expected, events = output.copy(), []
    for hour in (np.flatnonzero((capability[:-1] > 0) & (capability[1:] == 0)) + 1).tolist():
        before = output[max(hour - 2, 0) : hour].max()
        if hour % 24 and before >= max(LEAST_TRIP_MW, capability.max() / 2):
            end = hour + 24 - hour % 24
            expected[hour:end] = before
            change = {"type": "set", "path": f"resources.{name}.output.pre_dispatch", "value": series(output)}
            events.append({"at": span.time(hour), "until": span.time(end), **change})
            note = f"its capability falls to zero at {span.time(hour)}: a trip, which that day's DAM does not foresee"
            span.notes.add("info", name, note)
    entry = {**span.unit(name, fuel, "fixed"), "output": _forecast_set(output, expected, expected)}
    return entry, events


def _battery(span: Span, name: str, fuel: str) -> tuple[Entry, list[Entry]]:
    capability = span.of_unit(lambda day: day.storage, name, lambda unit: given_else(unit.capability, 0))
    if not (mw := round(float(capability.max()), 1)):
        return {**span.unit(name, fuel, "fixed"), "output": 0}, []
    entry = {
        **span.unit(name, fuel, "storage", f"a {STORAGE_HOURS}-hour battery"),
        "max_mw": mw,
        "max_mwh": STORAGE_HOURS * mw,
        "charge_efficiency": ROUND_TRIP,
        "offer": [[CYCLING_COST, READY_SHARE * mw], [CYCLING_COST + HOLDING_PREMIUM, mw]],
        "bid": [[0, READY_SHARE * mw], [-HOLDING_PREMIUM, mw]],
        "costs": {"energy": CYCLING_COST, "charging": 0},
        "reserve_offers": {"10S": [[0.2, mw]]},
    }
    return entry, list(outages(span, name, capability, mw))


def other_entries(span: Span) -> tuple[list[Entry], list[Entry]]:
    """Resources and events."""
    found = [_battery(span, name, unit.fuel) for name, unit in span.names(lambda day: day.storage).items()]
    for name, unit in span.names(lambda day: day.scheduled).items():
        output = span.of_unit(lambda day: day.scheduled, name, lambda unit: unit.output)
        capability = span.of_unit(
            lambda day: day.scheduled, name, lambda unit: given_else(unit.capability, unit.output)
        )
        if unit.fuel in VARIABLE_FUELS:
            found.append((_variable(span, name, unit.fuel, output, capability), []))
        else:
            found.append(_fixed(span, name, unit.fuel, output, capability))
    return [entry for entry, _ in found], [event for _, events in found for event in events]
