"""Dispatch against the meter, and against what RT had advised (K1-K4, T5)."""

from collections.abc import Sequence

import numpy as np

from timeline.case.clock import INTERVAL, intervals_between
from timeline.case.events import MissDispatch, VerbalDispatch
from timeline.case.stations import physical_units
from timeline.report import figure as f
from timeline.report.arrays import Arrays, Grid
from timeline.settlement.markets import minutes


def worth_showing(arrays: Arrays) -> list[str]:
    """The aggregates, then whoever missed a dispatch or was given a verbal one."""
    case = arrays.case
    named = [event.resource for event in case.events if isinstance(event, MissDispatch | VerbalDispatch)]
    names = [*(aggregate.name for aggregate in case.compliance_aggregates), *sorted(named)]
    return list(dict.fromkeys(names)) if named and "RT" in arrays.binding else []


def meter(arrays: Arrays, name: str) -> f.Figure:
    case, clock, units = arrays.case, arrays.clock, physical_units(arrays.case, name)
    columns = ["energy_mw", "metered_mw"]
    grid = Grid(
        arrays.result.rows("dispatch").frames(["resource", "start", *columns], resource=units),
        "resource",
        columns,
        INTERVAL,
        case,
    )
    dispatch, metered = (grid.total(units, column) for column in columns)
    outside, told = np.full((2, len(dispatch)), np.nan)
    failing = minutes(arrays.result.rows("compliance").frame(["start"], name=name)["start"], clock) // INTERVAL
    outside[failing] = metered[failing]
    for event in sorted(case.events, key=lambda event: event.begins):
        if isinstance(event, VerbalDispatch) and {*physical_units(case, event.resource)} == {*units}:
            told[intervals_between(event.begins, event.ends)] = event.mw * (-1 if np.nansum(dispatch) < 0 else 1)
    traces = [f.steps(clock, metered, "Meter", f.GREEN), f.steps(clock, dispatch, "Dispatch", f.BLUE)]
    traces += [f.steps(clock, outside, "Outside its deadband", f.RED, width=4)] * bool(len(failing))
    traces += [f.steps(clock, told, "Verbal dispatch", f.ORANGE, dash="dot")] * bool(np.isfinite(told).any())
    return f.over_time(clock, traces, "MW")


def advised(arrays: Arrays) -> list[str]:
    """Non-quick-start units first."""
    names = {
        name for rows in arrays.result.rows("advisories").frames(["resource"]) for name in rows["resource"].unique()
    }
    return sorted(names, key=lambda name: (not (name in arrays.units and arrays.units[name].commits), name))


class Advised:
    """For each interval, the first advisory and the last."""

    def __init__(self, arrays: Arrays, names: Sequence[str]) -> None:
        self.arrays, table = arrays, arrays.result.rows("advisories")

        def grid(keep: str, order: int) -> Grid:
            parts = list(table.frames(["resource", "start", "energy_mw"], resource=list(names)))[::order]
            kept = (rows.drop_duplicates(["resource", "start"], keep=keep) for rows in parts)
            return Grid(kept, "resource", ["energy_mw"], INTERVAL, arrays.case)

        self.first, self.last = grid("first", -1), grid("last", 1)

    def chart(self, name: str) -> f.Figure:
        clock = self.arrays.clock
        traces = [
            f.steps(clock, self.first.one(name), "First advisory", f.ORANGE, width=1),
            f.steps(clock, self.last.one(name), "Last advisory", f.GREEN, width=1),
            f.steps(clock, self.arrays.output["RT"].one(name), "Dispatch", f.BLUE),
        ]
        return f.over_time(clock, traces, "MW")
