"""The table of what a match changed. It compares the two cases, so it does not rest on the fit's own account."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from timeline.case.clock import HOUR
from timeline.case.reading.loading import load_case
from timeline.case.values import Array
from timeline.ieso.notes import hours_ending
from timeline.replays.entries.span import Entry
from timeline.replays.matching.case_arrays import CaseArrays, by_hour, entries_by_name

COLUMNS = ["date", "name", "field", "unit", "hours", "estimated", "matched", "mean_change", "largest_change"]
UNITS = {"max_daily_energy": "MWh", "pondage_mwh": "MWh", "mgbrt": "h", "mgbdt.hot": "h", "initial.hours": "h"}
LEAST_CHANGE = 0.015  # more than the rounding of a price
SAMPLES = 200  # along an offer
# Offers are compared by their prices, `costs` only gain the offers that they defaulted to, and parts are entries too.
NOT_VALUES = {"offer", "bid", "costs", "pseudo_units", "combustion_turbine", "steam_turbine"}

Change = tuple[str, str, str, Array, Array]
"""A name, a field and its unit; and the values before and after, by hour, or by a curve's points and hour."""


def _prices_along(data: CaseArrays, row: int, mw: Array) -> Array:
    """An offer's or bid's price at some MW, given by point and hour. Its last price holds past its end."""
    blocks = data.on_the_hour(data.offers)
    own = blocks.owner == row
    block = (mw[:, None] > blocks.end[own][:-1]).sum(axis=1)
    return np.asarray(data.roster.fleet.sign[row] * np.take_along_axis(blocks.price[own], block, axis=0))


def _offers(before: CaseArrays, after: CaseArrays) -> Iterator[Change]:
    for row, each in enumerate(after.rows):
        field = "offer" if after.roster.fleet.sign[row] > 0 else "bid"
        if getattr(each.spec, field, None) != getattr(before.rows[row].spec, field, None):
            mw = np.outer((np.arange(SAMPLES) + 0.5) / SAMPLES, by_hour(after.capacity[row]))
            yield each.name, field, "$/MWh", _prices_along(before, row, mw), _prices_along(after, row, mw)


def _forecasts(before: CaseArrays, after: CaseArrays) -> Iterator[Change]:
    tables = [{**data.demand, "peak": data.peak} for data in (before, after)]
    for field in tables[0]:
        yield "demand", field, "MW", by_hour(tables[0][field].sum(axis=0)), by_hour(tables[1][field].sum(axis=0))


def _outages(before: CaseArrays, after: CaseArrays, entries: dict[str, Entry]) -> Iterator[Change]:
    for name, entry in entries.items():
        if "max_mw" in entry:
            old, new = (np.minimum(data.known.derated_to(name), entry["max_mw"]) for data in (before, after))
            yield name, "capability", "MW", after.hourly(old), after.hourly(new)


def _entries(document: Entry) -> dict[str, Entry]:
    listed = *document.get("forebays", ()), *document.get("network", {}).get("lines", ())
    rivers = {f"{link['upstream']} to {link['downstream']}": link for link in document.get("cascades", ())}
    named = entries_by_name(document) | {entry["name"]: entry for entry in listed}
    return {**named, **rivers, "reserve": document.get("reserve", {})}


def _values(name: str, old: Entry, new: Entry, hours: int, within: str = "") -> Iterator[Change]:
    def hourly(value: Any) -> Array:
        return np.repeat(np.asarray(value, dtype=float), hours // np.size(value))

    for key, value in new.items():
        was: Any = old.get(
            key, old["limit"] if key == "reverse_limit" else 0
        )  # the defaults of the keys that may be added
        if key in NOT_VALUES or value == was:
            continue
        if key == "mlp" and isinstance(value, list):  # a steam turbine's, by the number of CTs
            was, value = was[0], value[0]
        if isinstance(value, dict):
            yield from _values(
                name, was if isinstance(was, dict) else dict.fromkeys(value, was), value, hours, f"{key}."
            )
        else:
            yield name, within + key, UNITS.get(within + key, "MW"), hourly(was), hourly(value)


def _all_changes(estimated: Entry, matched: Entry, before: CaseArrays, after: CaseArrays) -> Iterator[Change]:
    yield from _forecasts(before, after)
    yield from _offers(before, after)
    yield from _outages(before, after, entries_by_name(matched))
    kept = _entries(matched)
    for name, entry in _entries(estimated).items():
        if name in kept:
            yield from _values(name, entry, kept[name], after.hours)
        else:
            yield name, "cascade", "links", np.ones(after.hours), np.zeros(after.hours)


def changes_table(estimated: Entry, matched: Entry) -> pd.DataFrame:
    """A row for each day and field that differs. Its figures are over the hours named, and over a curve's MW."""
    before, after = CaseArrays(load_case(estimated)), CaseArrays(load_case(matched))
    rows = []
    for name, field, unit, old, new in _all_changes(estimated, matched, before, after):
        for day in after.days:
            was, now = np.atleast_2d(old)[:, day], np.atleast_2d(new)[:, day]
            if (changed := np.abs(now - was).max(axis=0) > LEAST_CHANGE).any():
                date, change = after.case.clock.time(day.start * HOUR).date(), (now - was)[:, changed].ravel()
                means = was[:, changed].mean(), now[:, changed].mean(), np.abs(change).mean()
                rows.append(
                    (str(date), name, field, unit, hours_ending(changed), *means, change[np.abs(change).argmax()])
                )
    return pd.DataFrame(rows, columns=COLUMNS).round(2).sort_values("date", kind="stable", ignore_index=True)
