"""Why a non-quick-start unit was late, or was kept on or started for a later day's plan (T11)."""

from collections.abc import Iterator

import pandas as pd

from timeline.case.clock import DAY, INTERVAL, round_up
from timeline.case.events import LateStart
from timeline.explanations.real_time_interval import RealTimeInterval
from timeline.simulation.commitments.non_quick_start import Unit


def _starts(rt: RealTimeInterval, unit: Unit) -> pd.DataFrame:
    """Its STARTs that had been issued and not cancelled."""
    rows = rt.result.commitments
    rows = rows[(rows["resource"] == unit.name) & (rows["issued"] <= rt.time)]
    cancelled = rows.loc[rows["action"] == "CANCEL", "start"]
    return rows[(rows["action"] == "START") & ~rows["start"].isin(cancelled)]


def late_start(rt: RealTimeInterval, unit: Unit) -> Iterator[str]:
    """For a unit that is below MLP."""
    events = [event for _, event in rt.data.known.events(LateStart)]
    events = [event for event in events if event.resource in (unit.name, unit.row.machine.name)]
    for due in sorted(map(rt.clock.minute, _starts(rt, unit)["start"])):
        climbs = due - unit.ramp_time(due)
        acting = [event for event in events if event.begins <= due and event.ends > climbs]
        events = [event for event in events if event.until is not None or event not in acting]  # no end: it acts once
        delay = sum(round_up(event.minutes, INTERVAL) for event in acting)
        if delay and climbs <= rt.minute < due + delay:
            yield (
                f"It was due at MLP at {rt.clock.label(due)}, but a late start put that back by {delay} minutes, "
                f"to {rt.clock.label(due + delay)}."
            )


def _day_ahead_hours(rt: RealTimeInterval, unit: Unit) -> pd.DataFrame:
    """Its committed hours in the DAMs that had published."""
    rows, runs = rt.result.schedules, rt.result.runs
    published = runs.loc[(runs["engine"] == "DAM") & (runs["published"] <= rt.time), "run"]
    return rows[(rows["resource"] == unit.name) & rows["run"].isin(published) & rows["committed"].astype(bool)]


def restarted(rt: RealTimeInterval, unit: Unit) -> Iterator[str]:
    """Of the start that it is running on, or else waiting for."""
    starts = _starts(rt, unit)
    if rt.flag(unit.name) in ("AtMLP", "EvalSD"):
        starts = starts[starts["start"] <= rt.time].tail(1)
    else:
        starts = starts[starts["end"] > rt.time].head(1)
    hours = _day_ahead_hours(rt, unit)
    for start in starts.itertuples():
        planned = hours[(hours["run"] == start.run) & (hours["start"] == start.start)]
        if (planned["thermal_state"] == "").any() and rt.clock.minute(start.start) >= DAY:
            yield (
                f"{start.run} counted on its running already, but it was off by then, so it was started again for "
                f"{rt.when(start.start)} (T11)."
            )


def kept_for_tomorrow(rt: RealTimeInterval, unit: Unit) -> Iterator[str]:
    """For a unit that is held at MLP against the price, where no stop is planned before tomorrow's DAM needs it."""
    midnight = rt.clock.time((rt.minute // DAY + 1) * DAY)
    hours, runs = _day_ahead_hours(rt, unit), rt.result.runs
    hours = hours[hours["run"].isin(runs.loc[runs["first"] == midnight, "run"])]
    if hours.empty or (standing := rt.standing(unit.name)) is None:
        return
    need, rows = hours.iloc[0], rt.result.schedules
    rest = rows[(rows["run"] == standing.run) & (rows["resource"] == unit.name) & (rows["start"] >= rt.hour)]
    needed = f"{need['run']} needs it from {rt.when(need['start'])}."
    if not standing.committed:
        minute = rt.clock.minute(need["start"])
        notice = unit.notice(unit.thermal_state(minute - rt.minute), minute)
        if rt.minute + max(unit.down_time, notice) > minute:
            yield f"{needed} Had it stopped now, it could not have been back by then (T11)."
    elif rest["committed"].all() and standing.started >= runs.loc[runs["run"] == need["run"], "published"].iloc[0]:
        yield f"{needed} A run keeps a unit on for that if it could not be back, or a new start would cost more (T11)."
