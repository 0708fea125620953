"""Result tables written by hand, so that settlement is tested apart from the engines.

A quantity or a price is a number, or steps by hour of the case: {0: 100, 18: 130, 18.5: 100}.
"""

import numpy as np
import pandas as pd

from timeline.case.reading.loading import load_case
from timeline.results.columns import COLUMNS
from timeline.runs.result import Result
from timeline.settlement import settle

GAS = {
    "name": "gas",
    "type": "non_quick_start",
    "max_mw": 200,
    "offer": [[50, 200]],
    "mlp": 100,
    "mgbrt": 4,
    "start_up": {"hot": 3000, "warm": 4000, "cold": 5000},
    "speed_no_load": 400,
}
RESERVE = ("or_10s", "or_10n", "or_30r")


def between(first, last, value, otherwise=0):
    return {0: otherwise, first: value, last: otherwise}


class Day:
    """Every resource is idle, and every price zero, until said otherwise."""

    def __init__(self, *resources, **case):
        self.case = load_case({"date": "2025-06-24", "resources": list(resources), **case})
        self.hours = 24 * self.case.days
        self.rows = {name: [] for name in COLUMNS}
        self._prices = {}
        for day in range(self.case.days):
            self._run(self._dam(day * 24), "DAM", 24 * day - 15, 24 * day)

    def time(self, hour):
        return pd.Timestamp(self.case.clock.time(round(hour * 60)))

    def _dam(self, hour):
        return f"DAM-{self.time(hour):%Y%m%d}"

    def _run(self, run, engine, started, first):
        times = {"started": self.time(started), "published": self.time(started + 1 / 3), "first": self.time(first)}
        self.rows["runs"].append({"run": run, "engine": engine, "status": "optimal", **times})

    def _periods(self, engine, **columns):
        hours = np.arange(self.hours * 12) / 12 if engine == "RT" else np.arange(self.hours)
        table = {"start": self.time(0) + pd.to_timedelta((hours * 60).round(), unit="min"), "engine": engine}
        table["run"] = [self._dam(hour) for hour in hours] if engine == "DAM" else engine
        for name, value in columns.items():
            steps = sorted((value if isinstance(value, dict) else {0: value}).items())
            places = np.searchsorted([hour for hour, _ in steps], hours + 1e-9) - 1
            table[name] = [steps[place][1] for place in places]
        return pd.DataFrame(table)

    def price(self, dam=0, rt=None, bus=None, **reserve):
        """Reserve prices are (DAM, RT) pairs. With no bus: at every bus."""
        for name in [bus] if bus else [*(each.name for each in self.case.network.buses), "ONTARIO"]:
            for place, (engine, lmp) in enumerate((("DAM", dam), ("RT", dam if rt is None else rt))):
                classes = {key: reserve.get(key, (0, 0))[place] for key in RESERVE}
                self._prices[engine, name] = self._periods(engine, bus=name, lmp=lmp, **classes)
        return self

    def _output(self, engine, name, mw, **columns):
        classes = {f"{key}_mw": columns.pop(key, 0) for key in RESERVE}
        return self._periods(engine, resource=name, energy_mw=mw, **classes, **columns)

    def dam(self, name, mw, committed=False, **columns):
        self.rows["schedules"] += self._output("DAM", name, mw, committed=committed, **columns).to_dict("records")
        return self

    def rt(self, name, mw, **columns):
        self.rows["dispatch"] += self._output("RT", name, mw, **columns).to_dict("records")
        return self

    def both(self, name, mw, **columns):
        return self.dam(name, mw, **columns).rt(name, mw, **columns)

    def block(self, name, first, last, mw, state="cold", **columns):
        """A DAM block. `mw` is a number for the block's hours, or steps for the whole case."""
        mw = mw if isinstance(mw, dict) else between(first, last, mw)
        starts = between(first, first + 1, state, "")
        return self.dam(name, mw, between(first, last, True, False), thermal_state=starts, **columns)

    def runs(self, name, first, last, mw, state="cold", flag=None, **columns):
        """An RT spell at or above MLP."""
        mw = mw if isinstance(mw, dict) else between(first, last, mw)
        starts = between(first, first + 1 / 12, state, "")
        return self.rt(name, mw, flag=flag or between(first, last, "AtMLP", "AtZero"), thermal_state=starts, **columns)

    def told(self, name, action, kind, first, last, issued=0.5, run="PD"):
        times = {"issued": self.time(issued), "start": self.time(first), "end": self.time(last)}
        self.rows["commitments"].append({"run": run, "resource": name, "action": action, "kind": kind, **times})
        return self

    def pre_dispatch(self, price, **mw):
        """One run, named PD, that publishes at 00:20."""
        self._run("PD", "PD", 0, 1)
        self._prices["PD", "main"] = self._periods("PD", bus="main", lmp=price)
        for name, steps in mw.items():
            self.rows["schedules"] += self._output("PD", name, steps, committed=True).to_dict("records")
        return self

    def result(self):
        if not self._prices:
            self.price()
        if self.case.settings.real_time.enabled and not self.rows["dispatch"]:
            self.rt(self.case.resources[0].name, 0)
        frames = {name: pd.DataFrame(rows) for name, rows in self.rows.items()}
        frames["prices"] = pd.concat(self._prices.values(), ignore_index=True)
        return Result(self.case, **{name: frame.reindex(columns=list(COLUMNS[name])) for name, frame in frames.items()})

    def settle(self):
        return settle(self.result())


def paid(settled, resource, *items):
    rows = settled.settlement
    return rows.loc[(rows["resource"] == resource) & rows["item"].isin(items), "amount"].sum()
