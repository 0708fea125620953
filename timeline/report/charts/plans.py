"""How the plan for one unit changed."""

from functools import cached_property
from typing import Any

import numpy as np

from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.case.values import Array
from timeline.report import figure as f
from timeline.report.arrays import Arrays
from timeline.settlement.markets import minutes, positions_in
from timeline.settlement.units import Unit


def _mlp(arrays: Arrays, unit: Unit) -> Array:
    """U2 and U3: a pseudo-unit's is its CT's, plus the ST's one-CT MLP while it has the ST."""

    def read(case: Any) -> Any:
        now = unit.as_in(case)
        if not now.is_pseudo or now.machine.single_cycle:
            return now.machine.mlp
        steam = now.resource.steam_turbine
        return now.machine.mlp + steam.mlp[0] * (arrays.hindsight.derated_to(steam.name) > 0)

    return arrays.as_known("RT", read)


def output(arrays: Arrays, name: str) -> f.Figure:
    clock, unit, traces = arrays.clock, arrays.units[name], []
    if unit.is_pseudo and arrays.binding:
        engine = arrays.binding[0]
        ct, st = unit.meters
        own, turbine, steam = arrays.output[engine].some([name, ct, st])
        traces += [
            f.area(clock, turbine, f"CT in {engine} ({ct})", "#D5E8F5"),
            f.area(clock, own - turbine, f"Its share of the ST in {engine}", "#C5E8DA"),
        ]
        if len(unit.resource.pseudo_units) > 1:
            traces.append(f.steps(clock, steam, f"Whole ST in {engine} ({st})", f.GREEN, width=1))
    traces += f.engine_lines(clock, {engine: grid.one(name) for engine, grid in arrays.output.items()})
    if unit.commits:
        traces.append(f.steps(clock, _mlp(arrays, unit), "MLP", f.RED, dash="dot"))
    return f.over_time(clock, traces, "MW")


class Plans:
    """Every hourly run's MW, by day, unit, run and hour."""

    def __init__(self, arrays: Arrays, names: list[str]) -> None:
        self.arrays, self.names = arrays, names
        self._days: dict[int, tuple[list[str], Array]] = {}

    @cached_property
    def _runs(self) -> Any:
        runs, clock = self.arrays.result.runs, self.arrays.clock
        runs = runs[runs["engine"] != "RT"].sort_values("started", kind="stable")
        first = minutes(runs["first"], clock)
        return runs.assign(begins=first, ends=first + runs["periods"] * HOUR, at=minutes(runs["started"], clock))

    def _label(self, run: Any, day: int) -> str:
        time = self.arrays.clock.time(run.at)
        if run.engine == "DAM":
            label = "DAM" if run.begins == day * DAY else f"DAM of {time.day} {time:%b}"
        else:
            label = f"PD {time:%H:%M}" if run.at >= day * DAY else f"PD {time.day} {time:%b %H:%M}"
        return label + (f" ({run.status})" if run.status in ("skipped", "failed") else "")

    def _day(self, day: int) -> tuple[list[str], Array]:
        if day not in self._days:
            covers = ((self._runs["begins"] < (day + 1) * DAY) & (self._runs["ends"] > day * DAY)).to_numpy()
            labels = [self._label(run, day) for run in self._runs[covers].itertuples()]
            runs, clock = self._runs["run"][covers].tolist(), self.arrays.clock
            values = np.full((len(self.names), len(labels), 24), np.nan)
            columns = ["resource", "run", "start", "energy_mw"]
            for rows in self.arrays.result.rows("schedules").frames(columns, run=runs, resource=self.names):
                hour = minutes(rows["start"], clock) // HOUR - 24 * day
                kept = (hour >= 0) & (hour < 24)
                unit, run = positions_in(self.names, rows["resource"]), positions_in(runs, rows["run"])
                values[unit[kept], run[kept], hour[kept]] = rows["energy_mw"].to_numpy(dtype=float)[kept]
            if real_time := self.arrays.output["RT"]:
                intervals = slice(day * DAY // INTERVAL, (day + 1) * DAY // INTERVAL)
                means = f.hourly(real_time.some(self.names, periods=intervals))
                labels, values = [*labels, "RT mean"], np.concatenate([values, means[:, None]], axis=1)
            self._days[day] = labels, values
        return self._days[day]

    def chart(self, name: str, day: int) -> f.Figure:
        labels, values = self._day(day)
        mw, clock = values[self.names.index(name)], self.arrays.clock
        low, high = np.nanmin(mw, initial=0), np.nanmax(mw, initial=0)
        scale: dict[str, Any] = {"colorscale": f.BLUES, "zmin": 0, "zmax": max(float(high), 1)}
        if low < 0:
            reach = float(max(-low, high))
            scale = {"colorscale": [[0, f.ORANGE], [0.5, "#F5F7FA"], [1, f.BLUE]], "zmin": -reach, "zmax": reach}
        look = {"xgap": 1, "texttemplate": "%{z:.0f}", "textfont": {"size": 10}, "colorbar": f.colour_bar("MW")}
        cells = f.heatmap(clock, mw, day * DAY, HOUR, "%{z:,.1f} MW", **scale, **look)
        x = f.time_axis(clock, day * DAY, (day + 1) * DAY) | {"showgrid": False}
        return f.by_rows([cells], labels, x, 18 if len(labels) > 8 else 30, showlegend=False)


def units_by_interest(arrays: Arrays) -> list[str]:
    """What a run can move: non-quick-start units first, then by how far RT strayed from the DAM."""
    names = [name for name, unit in arrays.units.items() if unit.type != "fixed"]
    dam = arrays.output["DAM"].some(names)
    rt = np.reshape([f.hourly(arrays.output["RT"].one(name)) for name in names], dam.shape)
    strayed = np.nansum(np.abs(np.nan_to_num(dam) - rt if arrays.output["RT"] else dam), axis=1)
    order = sorted(zip(names, strayed, strict=True), key=lambda pair: (not arrays.units[pair[0]].commits, -pair[1]))
    return [name for name, _ in order]
