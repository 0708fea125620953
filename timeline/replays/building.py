"""From reports to a case, and to the tables that go with it into the run folder."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from timeline.case.values import Array
from timeline.errors import InputError
from timeline.ieso.notes import Notes
from timeline.replays.entries.gas import gas_entries
from timeline.replays.entries.hydro import hydro_entries
from timeline.replays.entries.other_resources import other_entries
from timeline.replays.entries.span import Entry, Span, series
from timeline.replays.entries.zones import demand_entries, network, outside_entries
from timeline.replays.expected_price import expect
from timeline.replays.inputs.gas_prices import GasPrices
from timeline.replays.inputs.past_days import PastDays
from timeline.replays.observed import observed_table
from timeline.replays.ontario import ontario
from timeline.replays.parameters import Parameters

MOST_FILES_NAMED = 8


@dataclass(frozen=True)
class Replay:
    case: Entry
    """Plain data, for `load_case`."""
    extras: dict[str, pd.DataFrame]


def _case(span: Span, pinned: dict[str, Array] | None) -> Entry:
    gas, gas_events = gas_entries(span, pinned)
    hydro, forebays, cascades = hydro_entries(span)
    others, other_events = other_entries(span)
    gas_prices = ", ".join(dict.fromkeys(f"{replay_day.gas_price:.2f}" for replay_day in span.replay_days))
    return {
        "format": 1,
        "name": f"replay {span.first}",
        "about": (
            "Built by `timeline replay` from the IESO's public reports. Offers, unit timings and line limits are "
            f"estimates. Gas at {gas_prices} CAD/MMBtu." + " Gas units' hours are pinned to history." * bool(pinned)
        ),
        "date": str(span.first),
        "days": len(span.days),
        "settings": {"penalties": ontario().penalties},
        "network": network(span),
        "reserve": {
            name: series(span.of_unit(lambda day: day.reserve, name, lambda mw: mw)) for name in ontario().reserve
        },
        "resources": [*gas, *hydro, *others, *outside_entries(span)],
        "forebays": forebays,
        "cascades": cascades,
        "events": [*gas_events, *other_events],
        "demand": demand_entries(span),
    }


def build_replay(
    files: Iterable[Path],
    dates: Sequence[dt.date],
    gas: GasPrices,
    parameters: Parameters,
    notes: Notes,
    observed_commitments: bool = False,
) -> Replay:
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
    case = _case(span, pinned)
    observed = observed_table(past.actuals, dates, observed_commitments, notes)
    return Replay(case, {"observed": observed, "data_notes": notes.table()})
