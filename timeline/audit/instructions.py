"""C4, C6-C11, U8: each instruction against the calendar, the standing plan and the events."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from timeline.audit.calendar import struck
from timeline.audit.ledger import HOLDS, Instruction, Ledger, whole_hours
from timeline.audit.record import Record
from timeline.audit.schedules import notice
from timeline.case.clock import DAY, HOUR
from timeline.case.resources import CombinedCycle
from timeline.case.values import THERMAL_STATES

Report = Callable[..., None]


def check_instructions(record: Record, ledger: Ledger) -> None:
    publications = {run.published for run in record.calendar} | {run.due for run in record.calendar}
    for name, member in record.members.items():
        if member.commits:
            for row in ledger[name]:
                report = partial(_report, record, row)
                if row.action == "CANCEL":
                    if not row.reason:
                        report("cancellation", fault="gives no reason")
                elif row.kind != "operator":
                    if row.issued not in publications:
                        report("issue_time", fault="when no run publishes")
                    _against_plan(record, row, report)
                if row.action == "START":
                    _start(record, row, ledger[name], report)
            _confirmations(record, name, ledger[name])
            _carry_through(record, name, ledger[name])
            _decisions_bind(record, name, ledger[name])
    for plant in record.case.resources:
        if isinstance(plant, CombinedCycle):
            _turbines(record, plant, ledger)


def _report(record: Record, row: Instruction, check: str, **values: object) -> None:
    issued = record.findings.when(row.issued)
    record.findings.add(check, row.resource, row.start, row.run, action=row.action, issued=issued, **values)


def _next_first_hour(record: Record, now: float) -> float:
    """The first hour that a PD run which has yet to publish could still decide."""
    return min((run.first for run in record.calendar if run.engine == "PD" and run.due > now), default=math.inf)


def _against_plan(record: Record, row: Instruction, report: Report) -> None:
    committed = record.planned("committed", row.resource, record.plan(row.issued, row.start))
    if row.action == "DECOM" and committed == 1:
        report("against_plan", planned="committed")
    if row.action in ("START", "EXTEND") and row.kind != "day_ahead" and committed == 0:
        report("against_plan", planned="off")
    if row.action in ("EXTEND", "DECOM") and row.start >= _next_first_hour(record, row.issued):
        report("issue_time", fault="while a later PD run could still decide that hour")
    if row.action == "EXTEND" and row.end - row.start > HOUR:
        report("instruction_span", what="EXTEND", hours=(row.end - row.start) / HOUR, due="1 h")


def _start(record: Record, row: Instruction, ledger: list[Instruction], report: Report) -> None:
    if row.thermal_state not in THERMAL_STATES:
        report("thermal_state", found=row.thermal_state, due="hot, warm or cold")
        return
    commits = [other for other in ledger if other.action == "COMMIT" and other.issued <= row.issued]
    served = [other.issued for other in commits if other.start == row.start]
    told = min([row.issued, *served])
    known = [record.known(minute)[1][row.resource] for minute in (told - DAY, told - HOUR, told, row.issued)]
    hours, needed = (row.start - told) / HOUR, min(notice(member, row.thermal_state) for member in known)
    if hours < needed - 1e-6 and row.kind != "operator":
        report("lead_time", hours=hours, due=needed)
    hours, run_times = (row.end - row.start) / HOUR, [max(whole_hours(member.physical.mgbrt), 1) for member in known]
    if row.kind == "stand_alone" and hours not in run_times and row.end < record.case.clock.end:
        report("instruction_span", what="stand-alone START", hours=hours, due=f"its MGBRT of {run_times[-1]} h")
    if row.kind == "advancement" and (hours > max(run_times) or all(other.start != row.end for other in commits)):
        report("instruction_span", what="advancement", hours=hours, due="until a DAM commitment, and at most its MGBRT")
    if row.kind == "day_ahead" and not served:
        report("against_plan", planned="under no DAM commitment")


def _confirmations(record: Record, name: str, ledger: list[Instruction]) -> None:
    rows = [row for row in ledger if row.action == "DECOM" and row.kind != "operator"]
    due = [row.issued + record.known(row.issued)[0].settings.pre_dispatch.confirm_after for row in rows]
    events = record.events(record.members[name].aliases, "reject_decommitment")
    rejected = {place for event in events for place in struck(event, due)}
    for place, row in enumerate(rows):
        expected = math.nan if place in rejected else due[place]
        undecided = math.isnan(row.confirmed) and (row.cancelled <= due[place] or due[place] >= record.until)
        if not (undecided or np.isclose(row.confirmed, expected, rtol=0, equal_nan=True)):
            found, wanted = (
                "not confirmed" if math.isnan(minute) else f"confirmed at {record.findings.when(minute)}"
                for minute in (row.confirmed, expected)
            )
            _report(record, row, "confirmation", found=found, due=wanted)


def _carry_through(record: Record, name: str, ledger: list[Instruction]) -> None:
    """C6: the hours that each DAM's COMMITs hold, against those that its schedule and the setting call for."""
    for place, run in enumerate(record.hourly.runs):
        if run.engine != "DAM" or run.published >= record.until:
            continue
        case, members = record.known(run.published)
        mode = members[name].spec.carry_through or case.settings.carry_through
        first = record.hourly.offsets[place]
        on = record.hourly.outputs.get("committed", name, slice(first, first + 24))
        starts = np.flatnonzero(np.diff(on, prepend=record.initial.get("online", name, place)) == 1)
        due = set(np.flatnonzero(on == 1).tolist()) if mode == "schedule" else set()
        for start in starts if mode != "none" else ():
            due.update(range(start, start + max(whole_hours(members[name].physical.mgbrt), 1)))
        rows = [row for row in ledger if row.action == "COMMIT" and row.run == run.name]
        hours = np.arange(24)
        found = {int(hour) for row in rows for hour in hours[_spans(row, run.first + hours * HOUR)]}
        refused = [row for row in ledger if row.action == "CANCEL" and row.issued == run.published]
        for hour in sorted((due ^ found) & set(range(24))):
            minute = run.first + hour * HOUR
            # A block that an outage cuts short is not committed past its end.
            if hour in found or (on[hour] == 1 and not any(_spans(row, minute) for row in refused)):
                verbs = ("commits", "should not") if hour in found else ("does not commit", "should")
                record.findings.add("carry_through", name, minute, run.name, found=verbs[0], mode=mode, due=verbs[1])


def _spans(row: Instruction, minute: np.ndarray | float) -> np.ndarray | bool:
    return (row.start <= minute) & (minute < row.end)


def _decisions_bind(record: Record, name: str, ledger: list[Instruction]) -> None:
    """C7: at each publication, a start in the plan for an hour that no later run can decide has had an answer."""
    if not record.real_time.width:
        return
    for run in record.calendar:
        now = run.published
        if now >= record.until:
            continue
        hours = np.arange(
            max(-(-now // HOUR) * HOUR, 0),
            min(_next_first_hour(record, now), record.case.clock.end, (run.first // DAY + 1) * DAY),
            HOUR,
        )
        periods = np.array([record.plan(now, minute) for minute in hours.tolist()], dtype=int)
        starting = np.isin(record.planned("thermal_state", name, periods), THERMAL_STATES)
        for minute in hours[starting]:
            if not any(row.issued <= now and (_spans(row, minute) or row.start == minute) for row in ledger):
                record.findings.add(
                    "not_instructed", name, minute, run.name, issued=record.findings.when(now), planned="start"
                )


def _turbines(record: Record, plant: CombinedCycle, ledger: Ledger) -> None:
    for unit in plant.pseudo_units:
        own, mirrored = (
            {(row.issued, row.action, row.kind, row.start, str(row.end)): row for row in ledger[name]}
            for name in (unit.name, unit.combustion_turbine.name)
        )
        for key in sorted(own.keys() ^ mirrored.keys()):
            fault = "is not repeated for its CT" if key in own else "is not its pseudo-unit's"
            _report(record, own.get(key) or mirrored[key], "turbine_commitment", fault=fault)
    for row in ledger[plant.steam_turbine.name]:
        if row.action in HOLDS:
            members = record.known(row.issued)[1]
            steam = members[plant.steam_turbine.name].spec
            for minute in (row.start, row.end - 1):
                count = sum(
                    any(other.holds(row.issued, minute) for other in ledger[unit.name])
                    for unit in plant.pseudo_units
                    if not members[unit.name].physical.single_cycle
                )
                if abs(row.mw - steam.mlp_with(count)) > 1e-3:
                    fault = f"is for {row.mw:g} MW, but the ST's MLP with {count} CT(s) is {steam.mlp_with(count):g} MW"
                    _report(record, row, "turbine_commitment", fault=fault)
                    break
