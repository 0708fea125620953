"""Flows against their limits, and water down rivers."""

from functools import partial
from typing import NamedTuple

import numpy as np

from timeline.case.schema import Case
from timeline.case.system import Cascade
from timeline.case.values import Array
from timeline.report import figure as f
from timeline.report.arrays import Arrays

_AT_LIMIT = 0.01  # MW
_FLOWS_AT_ONCE = 64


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
    grid = arrays.flows[arrays.binding[0]]
    found: list[Loading] = []
    for first in range(0, len(grid.names), _FLOWS_AT_ONCE):
        names = grid.names[first : first + _FLOWS_AT_ONCE]
        mw, limit = np.abs(grid.some(names, "mw")), grid.some(names, "limit")
        peaks = 100 * np.fmax.reduce(mw / np.maximum(limit, _AT_LIMIT), axis=1)
        hours = ((mw >= limit - _AT_LIMIT) & (mw > _AT_LIMIT)).mean(axis=1) * 24 * arrays.clock.days
        found += map(Loading, names, peaks.tolist(), hours.tolist())
    return sorted(found, key=lambda each: (-each.hours, -each.peak if each.peak >= 0 else 1, each.name))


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


def _limit(name: str, reverse: int, case: Case) -> Array | None:
    for tie in case.network.interties:
        if tie.name == name:
            return tie.export_limit if reverse else tie.import_limit
    for each in (*case.network.lines, *case.network.interfaces):
        if each.name == name:
            return each.reverse_limit if reverse and each.reverse_limit is not None else each.limit
    return None


def flow(arrays: Arrays, name: str) -> f.Figure:
    """A limit is drawn if the flow ever goes its way. The table has it while it does, and the case at other times."""
    clock, engine = arrays.clock, arrays.binding[0]
    flows = {each: grid.one(name, "mw") for each, grid in arrays.flows.items()}
    traces = []
    for side, (label, sign) in enumerate((("Limit", 1), ("Reverse limit", -1))):
        given = arrays.as_known(engine, partial(_limit, name, side))
        limit = np.where(sign * flows[engine] > 0, arrays.flows[engine].one(name, "limit"), given)
        if f.known(limit) and any((sign * mw > 0).any() for mw in flows.values()):
            traces.append(f.steps(clock, sign * limit, label, "rgba(213,94,0,0.4)", width=7))
    return f.over_time(clock, traces + f.engine_lines(clock, flows), "MW")


def _station(arrays: Arrays, engine: str, name: str) -> Array:
    """MWh by hour of a resource or a forebay."""
    members = next((forebay.resources for forebay in arrays.case.forebays if forebay.name == name), (name,))
    mw = arrays.output[engine].total(members)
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
