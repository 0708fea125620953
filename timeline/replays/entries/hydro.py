"""Hydro stations: a daily energy limit, a lowest hour, offers around a water value, and rivers."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from timeline.case.values import Array
from timeline.replays.entries.span import Entry, Span, curve, series
from timeline.replays.expected.price import NON_FUEL_PRICE
from timeline.replays.ontario import Reach, delivered, ontario

LEAST_DEPTH = 8  # MW between a station's mean and lowest hour; with less it runs with its river, and is not dispatched
LEAST_RESERVE_MW = 70
SPARE_WATER = 0.01  # reserve needs an hour of water behind it (H3), up to the day's last hour
NEAR_BAND = 0.3  # of a station's depth, on each side of its expected output
NEAR_STEPS = (0.01, 0.08)  # of the water value: the step to the near blocks, from the deepest station to the shallowest
CHEAP_STEP, DEAR_STEP = 0.3, 0.6


@dataclass(frozen=True)
class _Station:
    """By hour."""

    mean: Array
    lowest: Array
    capability: Array
    expected: Array

    @property
    def depth(self) -> Array:
        return self.mean - self.lowest


def _station(span: Span, name: str) -> _Station:
    return _Station(
        span.of_unit(lambda day: day.hydro, name, lambda water: water.energy / 24),
        span.of_unit(lambda day: day.hydro, name, lambda water: water.lowest),
        span.of_unit(lambda day: day.hydro, name, lambda water: water.capability),
        np.concatenate([expectation.hydro.get(name, np.zeros(24)) for expectation in span.expectations]),
    )


def _offers(station: _Station, water_value: Array, near_step: float) -> list[list[list[float]]]:
    """Four blocks: cheap, just under and just over the water value around the expected output, and dear."""
    band = NEAR_BAND * station.depth
    reaches = np.minimum([station.expected - band, station.expected, station.expected + band], station.capability)
    steps = np.array([-CHEAP_STEP, -near_step, near_step, DEAR_STEP])
    prices = water_value + np.outer(steps, water_value + NON_FUEL_PRICE)
    hours = zip(prices.T, np.vstack([reaches, station.capability]).T, strict=True)
    return [curve(zip(price, reach, strict=True)) for price, reach in hours]


def _dispatched(span: Span, name: str, station: _Station, rank: float) -> Entry:
    largest = round(float(station.capability.max()), 1)
    daily = (24 * station.mean[::24] * (1 + SPARE_WATER) + 0.05 * 24).round(1).tolist()
    water_value = span.price * delivered(span.zone(name, "hydro"))
    entry = {
        **span.unit(name, "hydro", "hydro"),
        "max_mw": largest,
        "must_run": series(station.lowest),
        "max_daily_energy": daily if len(daily) > 1 else daily[0],
        "offer": span.curves(_offers(station, water_value, float(np.interp(rank, (0, 1), NEAR_STEPS)))),
    }
    if largest >= LEAST_RESERVE_MW:
        entry["reserve_offers"] = {"10S": [[round(0.5 + 3 * rank, 2), round(largest / 2, 1)]]}
    return entry


def _link(upstream: list[_Station], downstream: list[_Station]) -> float | None:
    """The ratio of their energies, or None if it does not let both pass each day's water within their limits."""
    up, down = (
        np.sum([(at.mean, at.lowest, at.capability) for at in reach], axis=0) for reach in (upstream, downstream)
    )
    if not (up[0].all() and down[0].all()):
        return None
    ratio = down[0].sum() / up[0].sum()
    lowest, most = np.maximum(up[1] * ratio, down[1]), np.minimum(up[2] * ratio, down[2])
    steady = np.allclose(up[0] * ratio, down[0], rtol=0.03)
    roomy = (np.roll(most, 1) >= lowest).all() and (most >= lowest).all() and most.sum() >= 1.02 * down[0].sum()
    return round(float(ratio), 4) if steady and roomy else None


def _rivers(span: Span, stations: dict[str, _Station]) -> tuple[list[Entry], list[Entry]]:
    def members(reach: Reach) -> list[str]:
        return [name for name in reach.stations if name in stations]

    def label(reach: Reach) -> str:
        return reach.name if len(members(reach)) > 1 else members(reach)[0]

    forebays: dict[str, list[str]] = {}
    cascades = []
    for river, reaches in ontario().rivers.items():
        for pair in pairwise(reaches):
            upstream, downstream = ([stations[name] for name in members(reach)] for reach in pair)
            if ratio := upstream and downstream and _link(upstream, downstream):
                forebays |= {reach.name: members(reach) for reach in pair if len(members(reach)) > 1}
                pond = round(pair[1].pond * float(np.sum([at.mean for at in downstream], axis=0).max()), 1)
                ends = {"upstream": label(pair[0]), "downstream": label(pair[1])}
                cascades.append({**ends, "lag": pair[1].lag, "ratio": ratio, "pondage_mwh": pond})
            elif upstream and downstream:
                note = f"{label(pair[0])} is not linked to {label(pair[1])}: no one ratio fits their water and limits"
                span.notes.add("info", f"{river} River", note)
    return [{"name": name, "resources": names} for name, names in forebays.items()], cascades


def hydro_entries(span: Span) -> tuple[list[Entry], list[Entry], list[Entry]]:
    """Resources, forebays and cascades."""
    stations = {name: _station(span, name) for name in span.names(lambda day: day.hydro)}
    deep = [name for name, station in stations.items() if station.depth.max() >= LEAST_DEPTH]
    deep.sort(key=lambda name: -stations[name].depth.mean())
    resources = [
        _dispatched(span, name, station, deep.index(name) / len(deep))
        if name in deep
        else {**span.unit(name, "hydro", "fixed"), "output": series(station.expected)}
        for name, station in stations.items()
    ]
    return resources, *_rivers(span, {name: stations[name] for name in deep})
