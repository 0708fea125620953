"""From reports to a case, and to the tables that go with it into the run folder."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from timeline.case.clock import DAY
from timeline.case.values import Array
from timeline.errors import InputError
from timeline.ieso.notes import Notes
from timeline.replays.entries.forecasts import forecast_settings
from timeline.replays.entries.gas import gas_entries
from timeline.replays.entries.gas_fleet import gas_units
from timeline.replays.entries.gas_plan import GasPlan, plan_gas
from timeline.replays.entries.hydro import hydro_entries
from timeline.replays.entries.other_resources import other_entries
from timeline.replays.entries.span import Entry, Span, series
from timeline.replays.entries.zones import demand_entries, network, outside_entries
from timeline.replays.expected.expectation import expect
from timeline.replays.inputs.failed_dam import dam_failed
from timeline.replays.inputs.gas_prices import GasPrices
from timeline.replays.inputs.past_days import PastDays
from timeline.replays.matching.matched import matched
from timeline.replays.observed import observed_table
from timeline.replays.ontario import ontario
from timeline.replays.parameters import Parameters

MOST_FILES_NAMED = 8


@dataclass(frozen=True)
class Replay:
    case: Entry
    """Plain data, for `load_case`."""
    extras: dict[str, pd.DataFrame]


def _following(span: Span, plan: GasPlan) -> Span:
    """Gas comes in whole units, so hydro is expected to give what the plan leaves."""
    gas = sum((unit.mw for unit in plan.units), np.zeros(span.clock.hours)).reshape(-1, 24)
    return replace(span, expectations=[replace(day, gas=mw) for day, mw in zip(span.expectations, gas, strict=True)])


def _failed_dams(span: Span, failed: Sequence[bool]) -> list[Entry]:
    events = []
    for index in np.flatnonzero(failed).tolist():
        day_before = {"at": span.clock.label((index - 1) * DAY), "until": span.clock.label(index * DAY)}
        events.append({**day_before, "type": "skip_run", "engine": "DAM"})
        note = (
            "the reports have RT prices but, unlike the days beside it, no DAM price: its DAM is taken to have failed, "
            "and is skipped. If that report is only missing, add it"
        )
        span.notes.add("warning", "market", note, span.days[index].date)
    return events


def _case(span: Span, pinned: dict[str, Array] | None, failed: Sequence[bool], seed: int | None) -> Entry:
    units = gas_units(span)
    plan = plan_gas(span, [unit for unit in units if unit.mw], pinned)
    span = _following(span, plan)
    gas, gas_events = gas_entries(span, plan, pinned)
    gas += [{**span.unit(unit.name, "gas", "fixed"), "output": 0} for unit in units if not unit.mw]
    forecast_error, forecasts = forecast_settings(span, seed)
    hydro, forebays, cascades = hydro_entries(span)
    others, other_events = other_entries(span)
    gas_prices = ", ".join(dict.fromkeys(f"{replay_day.gas_price:.2f}" for replay_day in span.replay_days))
    return {
        "format": 1,
        "name": f"replay {span.first}",
        "about": (
            "Built by `timeline replay` from the IESO's public reports. Offers, unit timings and line limits are "
            f"estimates. Gas at {gas_prices} CAD/MMBtu. {forecasts}"
            + " Gas units' hours are pinned to history."
            * bool(pinned)
        ),
        "date": str(span.first),
        "days": len(span.days),
        "settings": {"penalties": ontario().penalties, **forecast_error},
        "network": network(span, plan),
        "reserve": {
            name: series(span.of_unit(lambda day: day.reserve, name, lambda mw: mw)) for name in ontario().reserve
        },
        "resources": [*gas, *hydro, *others, *outside_entries(span, plan)],
        "forebays": forebays,
        "cascades": cascades,
        "events": [*gas_events, *other_events, *_failed_dams(span, failed)],
        "demand": demand_entries(span),
    }


def build_replay(
    files: Sequence[Path],
    dates: Sequence[dt.date],
    gas: GasPrices,
    parameters: Parameters,
    notes: Notes,
    observed_commitments: bool = False,
    forecast_seed: int | None = None,
    match: bool = False,
) -> Replay:
    if match and observed_commitments:
        raise InputError("a match fits the offers and pins nothing, so it cannot take observed commitments; drop one")
    if match and forecast_seed is not None:
        raise InputError("a match fits the demand forecasts, so it cannot take seeded forecast errors; drop one")
    past = PastDays(files, dates, gas, notes)
    try:
        replay_days = [past.replay_day(date) for date in dates]
    except InputError as error:
        raise InputError(*error.faults, *past.reports.unread[:MOST_FILES_NAMED]) from None
    span = Span(replay_days, [expect(replay_day, parameters) for replay_day in replay_days], notes)
    pinned = None
    if observed_commitments:
        outputs = [past.actuals[date].gas for date in dates]
        names = span.names(lambda day: day.gas)
        pinned = {name: np.concatenate([day.get(name, np.zeros(24)) for day in outputs]) for name in names}
    case = _case(span, pinned, [dam_failed(files, past.reports, date) for date in dates], forecast_seed)
    observed = observed_table(past.actuals, dates, observed_commitments, notes)
    if match:
        return Replay(*matched(case, observed, past.actuals, notes))
    return Replay(case, {"observed": observed, "data_notes": notes.table()})
