"""T2-T8, V6: the runs that the calendar calls for, and whether the runs table agrees."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from timeline.audit.breach import Findings
from timeline.audit.reading.known_data import KnownData
from timeline.audit.reading.tables import Table
from timeline.case.clock import DAY, HOUR, INTERVAL, NEVER
from timeline.case.events import DelayRun, SkipRun, Timed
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


def _day_ahead(known_data: KnownData, day: int, date: str) -> Run:
    """It starts as soon as the time that is then set for it has come."""
    for begins, ends in pairwise([-NEVER, *known_data.moments, NEVER]):
        case = known_data.case(begins)
        settings = case.settings.day_ahead
        started = max(begins, case.clock.prevailing(day - 1, settings.run_at))
        if started < ends:
            break
    due = max(started, case.clock.prevailing(day - 1, settings.publish_at))
    return Run(f"DAM-{date}", "DAM", started, due, day * DAY, min(settings.horizon, case.clock.hours - 24 * day))


def _scheduled(case: Case, known_data: KnownData) -> Iterator[Run]:
    end = case.clock.end
    for day in range(case.days):
        date = f"{case.date + dt.timedelta(days=day):%Y%m%d}"
        yield _day_ahead(known_data, day, date)
        for now in range(day * DAY, (day + 1) * DAY, INTERVAL):
            settings, (hour, minute) = known_data.case(now).settings, divmod(now % DAY, HOUR)
            if not minute and hour in settings.pre_dispatch.hours:
                days = 2 if hour >= settings.pre_dispatch.next_day_from else 1
                if hours := (min((day + days) * DAY, end) - now) // HOUR - 1:
                    due = now + settings.pre_dispatch.publish_after
                    yield Run(f"PD-{date}-{hour:02}00", "PD", now, due, now + HOUR, hours)
            if settings.real_time.enabled:
                periods = min(settings.real_time.look_ahead, (end - now) // INTERVAL)
                yield Run(f"RT-{date}-{hour:02}{minute:02}", "RT", now, now, now, periods)


def calendar(case: Case, known_data: KnownData) -> list[Run]:
    """Every run of the case, with the events that skip or delay it."""
    runs = list(_scheduled(case, known_data))
    for event in case.events:
        if isinstance(event, SkipRun | DelayRun):
            own = [run for run in runs if run.engine == event.engine]
            for place in struck(event, [run.started for run in own]):
                own[place].skipped |= isinstance(event, SkipRun)
                own[place].delay += getattr(event, "minutes", 0)
    return runs


def check_runs(known_data: KnownData, runs: list[Run], table: Table, until: int, findings: Findings) -> None:
    """Also marks the runs that were solved."""
    begun = [run for run in runs if run.started < until]
    rows = {int(place): row for row, place in enumerate(table.whole.positions("run", (run.name for run in begun)))}
    rows.pop(-1, None)
    table.report("stray_row", lambda whole: ~np.isin(np.arange(whole.size), list(rows.values())))
    cells = {
        key: table.whole[key].tolist()
        for key in ("engine", "started", "published", "first", "periods", "status", "gap")
    }
    for place, run in enumerate(begun):
        if place in rows:
            _check_run(
                known_data.case(run.started), run, {key: values[rows[place]] for key, values in cells.items()}, findings
            )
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
    most = case.settings.solver.gap
    unproved = np.isnan(row["gap"]) and case.settings.solver.name not in ("scipy", "highs")  # it may not tell CVXPY
    if row["status"] == "optimal" and not unproved and not row["gap"] <= most + GAP_ROUNDING:
        findings.add("gap", *where, gap=100 * row["gap"], most=100 * most)
