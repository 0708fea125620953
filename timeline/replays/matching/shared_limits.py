"""Estimated limits on water, lines and reserve that the operating point would break."""

import numpy as np

from timeline.case.values import Array, given_else
from timeline.replays.entries.span import Entry, series
from timeline.replays.matching.case_arrays import CaseArrays, by_hour, entries_by_name
from timeline.replays.matching.operating_point import OperatingPoint

SPARE_WATER = 0.01  # for the swings inside an hour
RIVER_TOLERANCE = 0.01  # of the day's water
REQUIREMENTS = ("10S", "10T", "30T")
RESERVE_MARGIN = 100  # MW, beyond the swings inside an hour
LINE_MARGIN = 150  # MW, for the swings inside an hour


def _reserve_room(data: CaseArrays, point: OperatingPoint) -> Array:
    """By requirement, row and hour: the reserve that is offered, and that fits above the operating point."""
    blocks, offered = data.on_the_hour(data.reserve_offers), np.zeros((len(REQUIREMENTS) * len(data.rows), data.hours))
    np.add.at(offered, blocks.owner, blocks.end - blocks.start)
    nested = offered.reshape(len(REQUIREMENTS), len(data.rows), data.hours).cumsum(axis=0)
    return np.asarray(np.minimum(nested, np.maximum(point.most - point.output, 0) * point.on))


def ease_daily_energy(document: Entry, data: CaseArrays, point: OperatingPoint) -> None:
    """H3: reserve needs an hour of water behind it. Short of it in the last hour, all water would be dear."""
    entries = entries_by_name(document) | {forebay["name"]: forebay for forebay in document.get("forebays", ())}
    room = _reserve_room(data, point)[-1]
    required = data.hourly(given_else(data.case.reserve.each()[-1], 0))
    reserve = room * np.minimum(required / np.maximum(room[data.roster.hydro].sum(axis=0), 1), 1)
    needed = (1 + SPARE_WATER) * point.output.reshape(len(room), -1, 24).sum(axis=2) + reserve[:, 23::24]
    for name in data.daily_limits[0]:
        if "max_daily_energy" in (entry := entries[name]):
            energy = needed[data.members(name)].sum(axis=0)
            entry["max_daily_energy"] = series(np.maximum(entry["max_daily_energy"], energy))


def ease_cascades(document: Entry, data: CaseArrays, point: OperatingPoint) -> None:
    """H4: a pond is as large as the day needed. A link goes if the station below ran on water that had yet to come."""
    kept = []
    for written, cascade in zip(document.get("cascades", ()), data.case.cascades, strict=True):
        above, below = (point.output[data.members(name)].sum(axis=0) for name in (cascade.upstream, cascade.downstream))
        inflow = np.append(below[: cascade.lag], cascade.ratio * above)[: data.hours]
        pond = np.cumsum((inflow - below).reshape(-1, 24), axis=1)
        tolerance = RIVER_TOLERANCE * 24 * below.mean()
        if pond.min() >= -tolerance and pond[:, -1].max() <= tolerance:
            larger = {"pondage_mwh": float(np.ceil(pond.max()))} if pond.max() > cascade.pondage_mwh else {}
            kept.append(written | larger)
    document["cascades"] = kept


def ease_lines(document: Entry, data: CaseArrays, point: OperatingPoint) -> None:
    fleet, grid = data.roster.fleet, data.roster.grid
    injected = -by_hour(data.demand["actual"])
    np.add.at(injected, fleet.bus, fleet.sign[:, None] * point.output)
    flows = grid.topology(np.ones(len(grid.ends), dtype=bool)).shift_factors(np.arange(len(grid.limits))) @ injected
    for written, line in zip(document.get("network", {}).get("lines", ()), data.case.network.lines, strict=True):
        flow, forward = flows[grid.limits.index(line.name)], given_else(line.limit, np.inf)
        reverse = given_else(line.reverse_limit, forward)
        for key, stated, needed in ("limit", forward, flow), ("reverse_limit", reverse, -flow):
            limit = data.hourly(stated)
            if (needed + LINE_MARGIN > limit).any():
                written[key] = series(np.maximum(limit, np.ceil(needed + LINE_MARGIN)))


def ease_reserve(document: Entry, data: CaseArrays, point: OperatingPoint) -> None:
    """Loads and imports give reserve too, but not in a replay. So it asks no more than the observed dispatch left."""
    held = _reserve_room(data, point).sum(axis=1)
    spare = np.floor(np.maximum(held - point.swing.max(axis=1) - RESERVE_MARGIN, 0))
    for name, required, most in zip(REQUIREMENTS, data.case.reserve.each(), spare, strict=True):
        if required is not None and (data.hourly(required) > most).any():
            document["reserve"][name] = series(np.minimum(data.hourly(required), most))
