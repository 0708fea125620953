"""Flows against their limits, and water down rivers."""

from typing import NamedTuple

import numpy as np

from timeline.case.system import Cascade
from timeline.case.values import Array
from timeline.report import figure as f
from timeline.report.arrays import Arrays

_AT_LIMIT = 0.01  # MW


class Loading(NamedTuple):
    name: str
    peak: float
    """Percent of the limit; NaN with no limit."""
    hours: float
    """At or over the limit."""


def loadings(arrays: Arrays) -> list[Loading]:
    """Every flow that the best account of the days has, the most loaded first."""
    if not arrays.binding:
        return []
    grid, found = arrays.flows[arrays.binding[0]], []
    for name in grid.names:
        mw, limit = np.abs(grid.one(name, "mw")), grid.one(name, "limit")
        share = mw / np.maximum(limit, _AT_LIMIT)
        hours = float(((mw >= limit - _AT_LIMIT) & (mw > _AT_LIMIT)).mean()) * 24 * arrays.clock.days
        found.append(Loading(name, 100 * float(np.nanmax(share)) if f.known(share) else np.nan, hours))
    return sorted(found, key=lambda each: (-each.hours, -np.nan_to_num(each.peak, nan=-1), each.name))


def loading(found: list[Loading]) -> f.Figure:
    found = [each for each in found if not np.isnan(each.peak)]
    hovers = [
        f"<b>{f.plain(name)}</b><br>{peak:,.1f}% at most<br>{hours:,.2f} h at its limit" for name, peak, hours in found
    ]
    trace = f.bars(
        [each.peak for each in found],
        hovers,
        "Highest loading",
        [f.RED if each.hours else f.SKY for each in found],
        text=[f"{each.hours:,.2f}".rstrip("0").rstrip(".") + " h at limit" if each.hours else "" for each in found],
        textposition="inside",
        insidetextanchor="start",
        textfont={"color": "white", "size": 11},
    )
    x = f.axis("Highest flow (% of limit)", range=[0, min(200, max([100, *(each.peak for each in found)]) + 3)])
    return f.by_rows([trace], [each.name for each in found], x, showlegend=False)


def flow(arrays: Arrays, name: str) -> f.Figure:
    clock = arrays.clock
    traces = f.engine_lines(clock, {engine: grid.one(name, "mw") for engine, grid in arrays.flows.items()})
    for grid in (arrays.flows[engine] for engine in arrays.binding[:1]):
        mw, limit = grid.one(name, "mw"), grid.one(name, "limit")
        for label, sign, applies in (("Limit", 1, mw >= 0), ("Reverse limit", -1, mw < 0)):
            if f.known(values := np.where(applies, sign * limit, np.nan)):
                traces.insert(0, f.steps(clock, values, label, "rgba(213,94,0,0.4)", width=7))
    return f.over_time(clock, traces, "MW")


def _station(arrays: Arrays, engine: str, name: str) -> Array:
    """MWh by hour of a resource or a forebay."""
    members = next((forebay.resources for forebay in arrays.case.forebays if forebay.name == name), (name,))
    mw = arrays.output[engine].some(members).sum(axis=0)
    return f.hourly(mw) if engine == "RT" else mw


def cascade(arrays: Arrays, link: Cascade, engine: str) -> f.Figure:
    clock, upstream = arrays.clock, _station(arrays, engine, link.upstream)
    arriving = np.concatenate([np.full(link.lag, np.nan), upstream * link.ratio])[: len(upstream)]
    traces = [
        f.area(clock, _station(arrays, engine, link.downstream), f"Downstream: {link.downstream}", "#B5DDF5"),
        f.steps(clock, upstream, f"Upstream: {link.upstream}", f.BLUE, width=2),
        f.steps(clock, arriving, f"Arriving: {link.ratio:.3g} \u00d7 upstream, {link.lag} h later", f.RED, dash="dash"),
    ]
    return f.over_time(clock, traces, "MWh in the hour")
