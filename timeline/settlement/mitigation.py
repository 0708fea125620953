"""M3, M4: whose offers each settled period took at their reference levels."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from timeline.case.clock import HOUR, INTERVAL, INTERVALS_PER_HOUR
from timeline.results.result_tables import ResultTables
from timeline.settlement.curves import Mask

Mitigated = dict[tuple[str, str], Mask]
"""By resource and item, and then by period. What was never mitigated is left out."""


def standing_runs(result: ResultTables, intervals: int) -> Any:
    """T8: by RT interval, the name of the hourly run whose schedule stood, or ""."""
    clock, names = result.case.clock, np.full(intervals, "", dtype=object)
    runs = result.rows("runs").frame(engine=["DAM", "PD"], status=["optimal", "feasible"])
    for run in runs.dropna(subset=["published", "first"]).sort_values(["published", "started"]).itertuples():
        first = clock.minute(run.first)
        begins = -(-max(first, clock.minute(run.published)) // INTERVAL)
        names[begins : (first + int(run.periods) * HOUR) // INTERVAL] = run.run
    return names


def runs_started_at(result: ResultTables, minute: int, hours: int) -> Any:
    """By hour, the name of the hourly run that started at a minute and covers it, or ""."""
    clock, names = result.case.clock, np.full(hours, "", dtype=object)
    for run in result.rows("runs").frame(engine=["DAM", "PD"], started=clock.time(minute)).itertuples():
        names[clock.minute(run.first) // HOUR :][: run.periods] = run.run
    return names


def mitigated_periods(result: ResultTables, runs_used: Callable[[], Any], hourly: bool) -> Mitigated:
    """`runs_used` gives, by period, the hourly run whose offers count."""
    rows = result.rows("mitigation").frame(["run", "start", "resource", "item"], mitigated=True).dropna()
    if rows.empty:
        return {}
    runs, each = runs_used(), 1 if hourly else INTERVALS_PER_HOUR
    found: Mitigated = defaultdict(lambda: np.zeros(len(runs), dtype=bool))
    hours = (rows["start"] - result.case.clock.origin) // pd.Timedelta(hours=1)
    for run, hour, name, item in zip(rows["run"], hours, rows["resource"], rows["item"], strict=True):
        if (used := runs[(periods := slice(hour * each, (hour + 1) * each))] == run).any():
            found[name, item][periods] |= used
    return dict(found)
