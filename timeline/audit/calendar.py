"""T2-T8, V6: the runs that the calendar calls for, and whether the runs table agrees."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from timeline.audit.breach import Findings
from timeline.audit.tables import Table
from timeline.case.clock import DAY, HOUR, INTERVAL
from timeline.case.events import DelayRun, Set, SkipRun, Timed
from timeline.case.schema import Case

TIMING_CHECKS = {"DAM": "day_ahead_timing", "PD": "pre_dispatch_timing", "RT": "real_time_timing"}
GAP_ROUNDING = 1e-4


@dataclass
class Run:
    name: str
    engine: str
    started: int
    due: int
    """When it would publish if nothing delayed it."""
    first: int
    periods: int
    delay: int = 0
    skipped: bool = False
    solved: bool = False
    """Whether the runs table says that it gave a result."""

    @property
    def published(self) -> int:
        return self.due + self.delay

    @property
    def end(self) -> int:
        return self.first + self.periods * HOUR


def struck(event: Timed, moments: Sequence[float]) -> list[int]:
    """Which of some moments, in order, an incident acts on: all in its window, or with no end only the first."""
    inside = [place for place, moment in enumerate(moments) if event.begins <= moment < event.ends]
    return inside[:1] if event.until is None else inside


def _scheduled(case: Case) -> Iterator[Run]:
    clock, day_ahead, pre_dispatch = case.clock, case.settings.day_ahead, case.settings.pre_dispatch
    real_time = case.settings.real_time
    for day in range(case.days):
        date, midnight = f"{case.date + dt.timedelta(days=day):%Y%m%d}", day * DAY
        started, due = (clock.prevailing(day - 1, time) for time in (day_ahead.run_at, day_ahead.publish_at))
        yield Run(f"DAM-{date}", "DAM", started, due, midnight, min(day_ahead.horizon, clock.hours - 24 * day))
        for hour in pre_dispatch.hours:
            started = midnight + hour * HOUR
            end = min(midnight + (2 if hour >= pre_dispatch.next_day_from else 1) * DAY, clock.end)
            if hours := (end - started) // HOUR - 1:
                due = started + pre_dispatch.publish_after
                yield Run(f"PD-{date}-{hour:02}00", "PD", started, due, started + HOUR, hours)
        for minute in range(0, DAY if real_time.enabled else 0, INTERVAL):
            now = midnight + minute
            periods = min(real_time.look_ahead, (clock.end - now) // INTERVAL)
            yield Run(f"RT-{date}-{minute // HOUR:02}{minute % HOUR:02}", "RT", now, now, now, periods)


def calendar(case: Case) -> list[Run]:
    """Every run of the case, with the events that skip or delay it."""
    runs = list(_scheduled(case))
    for event in case.events:
        if isinstance(event, SkipRun | DelayRun):
            own = [run for run in runs if run.engine == event.engine]
            for place in struck(event, [run.started for run in own]):
                own[place].skipped |= isinstance(event, SkipRun)
                own[place].delay += getattr(event, "minutes", 0)
    return runs


def check_runs(case: Case, runs: list[Run], table: Table, until: int, findings: Findings) -> None:
    """Also marks the runs that were solved."""
    begun = [run for run in runs if run.started < until]
    rows = {int(place): row for row, place in enumerate(table.positions("run", (run.name for run in begun)))}
    rows.pop(-1, None)
    table.report("stray_row", ~np.isin(np.arange(table.size), list(rows.values())))
    cells = {
        key: table[key].tolist() for key in ("engine", "started", "published", "first", "periods", "status", "gap")
    }
    for place, run in enumerate(begun):
        if place in rows:
            _check_run(case, run, {key: values[rows[place]] for key, values in cells.items()}, findings)
        elif run.published < until:
            findings.add("run_missing", "", run.started, run.name)


def _check_run(case: Case, run: Run, row: dict[str, Any], findings: Findings) -> None:
    where = "", run.started, run.name
    for key, what in (("started", "start"), ("published", "publication"), ("first", "first period")):
        if row[key] != getattr(run, key):
            found, due = findings.when(row[key]), findings.when(getattr(run, key))
            findings.add(TIMING_CHECKS[run.engine], *where, what=what, found=found, due=due)
    for key, what in (("periods", "number of periods"), ("engine", "engine")):
        if row[key] != getattr(run, key):
            findings.add(TIMING_CHECKS[run.engine], *where, what=what, found=row[key], due=getattr(run, key))
    if run.skipped != (row["status"] == "skipped"):
        findings.add("skipped_run", *where, status=row["status"], cause="an event" if run.skipped else "no event")
    run.solved = row["status"] not in ("skipped", "failed")
    asked = [event.value for event in case.events if isinstance(event, Set) and event.path == "settings.solver.gap"]
    most = max([case.settings.solver.gap, *asked])
    if row["status"] == "optimal" and not row["gap"] <= most + GAP_ROUNDING:
        findings.add("gap", *where, gap=100 * row["gap"], most=100 * most)
