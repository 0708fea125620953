"""C4, C6-C11, U8: each instruction against the calendar, the standing plan and the events."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from timeline.audit.reading.curves import Ramp
from timeline.audit.reading.known_data import Member
from timeline.audit.reading.ledger import HOLDS, Instruction, Ledger, by_hour, whole_hours
from timeline.audit.reading.record import Record
from timeline.audit.rules.calendar import Run, struck
from timeline.audit.rules.schedules import notice
from timeline.case.clock import DAY, HOUR, INTERVAL, NEVER, round_up
from timeline.case.resources import CombinedCycle, PseudoUnit
from timeline.case.values import THERMAL_STATES

Report = Callable[..., None]


def check_instructions(record: Record, ledger: Ledger) -> None:
    publications = {run.published for run in record.calendar} | {run.due for run in record.calendar}
    settled = list(_settled_hours(record))
    for name, member in record.members.items():
        if member.commits:
            for row in ledger[name]:
                report = partial(_report, record, row)
                if row.action == "CANCEL":
                    if not row.reason:
                        report("cancellation", fault="gives no reason")
                elif row.kind != "operator":
                    if row.issued not in publications and (row.action, row.kind) != ("START", "day_ahead"):
                        report("issue_time", fault="when no run publishes")
                    _against_plan(record, row, report)
                if row.action == "START":
                    _start(record, row, ledger[name], report)
            _confirmations(record, name, ledger[name])
            _carry_through(record, name, ledger[name])
            _decisions_bind(record, name, ledger[name], settled)
    for plant in record.case.resources:
        if isinstance(plant, CombinedCycle):
            _turbines(record, plant, ledger)


def _report(record: Record, row: Instruction, check: str, **values: object) -> None:
    issued = record.findings.when(row.issued)
    record.findings.add(check, row.resource, row.start, row.run, action=row.action, issued=issued, **values)


def _calendar_will_change(record: Record, now: float) -> bool:
    """The runs that were to come at a moment are then not those that came."""
    paths = ("settings.pre_dispatch", "settings.day_ahead")
    changes = (event for event in record.known_data.sets if event.path.startswith(paths))
    return any(now < (event.begins if event.until is None else event.ends) for event in changes)


def _could_wait(record: Record, row: Instruction, minutes: float) -> bool:
    """C7: whether a PD run that had yet to start would have published with this much notice."""
    later = (run for run in record.later_runs(row.issued) if run.engine == "PD" and run.started > row.issued)
    in_time = any(max(run.first, run.published + minutes) <= row.start for run in later)
    return in_time and not _calendar_will_change(record, row.issued)


def _against_plan(record: Record, row: Instruction, report: Report) -> None:
    committed = record.planned("committed", row.resource, record.plan(row.issued, row.start))
    if row.action == "DECOM" and committed == 1:
        report("against_plan", planned="committed")
    # C9: an EXTEND against the plan says why the unit may not leave.
    if committed == 0 and (row.kind in ("stand_alone", "advancement") or (row.action == "EXTEND" and not row.reason)):
        report("against_plan", planned="off")
    if row.action in ("EXTEND", "DECOM") and _could_wait(record, row, 0):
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
    known = [record.known_data.members(minute)[row.resource] for minute in (told - DAY, told - HOUR, told, row.issued)]
    hours, needed = (row.start - told) / HOUR, min(notice(member, row.thermal_state) for member in known)
    if hours < needed - 1e-6 and row.kind != "operator":
        report("lead_time", hours=hours, due=needed)
    longest = max(_longest_notice(member, row.thermal_state) for member in known)
    if row.kind != "operator" and _could_wait(record, row, longest):
        report("issue_time", fault="while the next PD run would still be in time")
    hours, run_times = (row.end - row.start) / HOUR, [max(whole_hours(member.physical.mgbrt), 1) for member in known]
    if row.kind == "stand_alone" and hours not in run_times and row.end < record.case.clock.end:
        report("instruction_span", what="stand-alone START", hours=hours, due=f"its MGBRT of {run_times[-1]} h")
    if row.kind == "advancement" and (hours > max(run_times) or all(other.start != row.end for other in commits)):
        report("instruction_span", what="advancement", hours=hours, due="until a DAM commitment, and at most its MGBRT")
    if row.kind == "day_ahead" and not served:
        report("against_plan", planned="under no DAM commitment")


def _longest_notice(member: Member, state: str) -> float:
    """C4: the minutes that are surely enough for the lead time, the ramp-up profile and SU on any ramp curve."""
    steam = member.plant.steam_turbine if member.plant else None
    mlp = member.physical.mlp + (steam.mlp[0] if steam else 0)
    steps = member.spec.real_time_ramp
    ramp = Ramp.real_time(member.spec, np.array(steps.starts if steps else [0]))
    climb = float(ramp.minutes_up(mlp).max()) + (steam.sync_after + INTERVAL if steam else 0) + INTERVAL
    return max(climb, notice(member, state) * HOUR, len(getattr(steam.ramp_to_mlp, state)) * HOUR if steam else 0)


def _confirmations(record: Record, name: str, ledger: list[Instruction]) -> None:
    rows = [row for row in ledger if row.action == "DECOM" and row.kind != "operator"]
    due = [row.issued + record.known_data.case(row.issued).settings.pre_dispatch.confirm_after for row in rows]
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
        case, members = record.known_data.case(run.published), record.known_data.members(run.published)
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


def _settled_hours(record: Record) -> Iterator[tuple[Run, range]]:
    """C7: at each publication, the hours that no later run could still decide."""
    for run in record.calendar if record.real_time.width else ():
        if (now := run.published) < record.until and not _calendar_will_change(record, now):
            open_from = min((max(later.first, later.due) for later in record.later_runs(now)), default=NEVER)
            yield run, range(max(round_up(now, HOUR), 0), min(open_from, record.case.clock.end, now + 2 * DAY), HOUR)


def _decisions_bind(record: Record, name: str, ledger: list[Instruction], settled: list[tuple[Run, range]]) -> None:
    """C7: by each publication, every start and every end of a commitment that no later run can decide has an answer."""
    end = record.case.clock.end
    touching, member = by_hour(ledger, end), record.members[name]
    initial = member.spec.initial
    plans_on, states = (record.hourly.outputs.get(column, name) for column in ("committed", "thermal_state"))
    for run, hours in settled:
        now = run.published
        for minute in hours:
            period, rows = record.plan(now, minute), touching[minute // HOUR]
            if period < 0 or any(row.issued <= now for row in rows):
                continue
            if record.may_go_out(member, now, minute + HOUR):
                continue
            if minute < whole_hours(member.physical.mgbrt - initial.hours) * HOUR * initial.is_online:
                continue  # its MGBRT from before midnight holds it, with no row to say so
            ending = any(row.holds(now, minute - 1) for row in touching[minute // HOUR - 1])
            if states[period] in THERMAL_STATES:
                planned = "start"
            elif ending and plans_on[period] == 1:
                planned = "stay on"
            elif ending and not any(row.action in HOLDS and row.start > minute and row.in_force(now) for row in ledger):
                planned = "shut down"
            else:
                continue
            record.findings.add(
                "not_instructed", name, minute, run.name, issued=record.findings.when(now), planned=planned
            )


def _held_from_midnight(record: Record, unit: PseudoUnit, now: float) -> float:
    """Until when a unit that began inside its MGBRT is held, with no row to say so."""
    until = whole_hours(unit.combustion_turbine.mgbrt - unit.initial.hours) * HOUR if unit.initial.is_online else 0
    flags = record.real_time.outputs.get("flag", unit.name, slice(max(int(min(now, until)) // INTERVAL + 1, 0)))
    return until if (flags == "AtMLP").all() else 0


def _turbines(record: Record, plant: CombinedCycle, ledger: Ledger) -> None:
    for unit in plant.pseudo_units:
        own, mirrored = (
            {(row.issued, row.action, row.kind, row.start, str(row.end)): row for row in ledger[name]}
            for name in (unit.name, unit.combustion_turbine.name)
        )
        for key in sorted(own.keys() ^ mirrored.keys()):
            fault = "is not repeated for its CT" if key in own else "is not its pseudo-unit's"
            _report(record, own.get(key) or mirrored[key], "turbine_commitment", fault=fault)
    touching = {unit.name: by_hour(ledger[unit.name], record.case.clock.end + DAY) for unit in plant.pseudo_units}
    let_go = {  # when the hold from before midnight was cancelled
        name: min(
            (row.issued for row in ledger[name] if (row.action, row.kind) == ("CANCEL", "initial")), default=NEVER
        )
        for name in touching
    }
    for row in ledger[plant.steam_turbine.name]:
        if row.action in HOLDS:
            members = record.known_data.members(row.issued)
            steam = members[plant.steam_turbine.name].spec
            for minute in (row.start, max(row.start, min(row.end, record.case.clock.end) - 1)):
                count = sum(
                    any(other.holds(row.issued, minute) for other in touching[unit.name][int(minute // HOUR)])
                    or (minute < _held_from_midnight(record, unit, row.issued) and row.issued < let_go[unit.name])
                    for unit in plant.pseudo_units
                    if not members[unit.name].physical.single_cycle
                )
                for event in record.events([steam.name], "derate"):  # U3
                    holds = event.known <= row.issued and event.begins <= max(minute, row.issued) < event.ends
                    if holds and steam.mlp[0] and not record.findings.made_before(row.issued, "0.2.0"):
                        count = min(count, int((event.max_mw + 1e-9) // steam.mlp[0]))
                if abs(row.mw - steam.mlp_with(count)) > 1e-3:
                    fault = f"is for {row.mw:g} MW, but the ST's MLP with {count} CT(s) is {steam.mlp_with(count):g} MW"
                    _report(record, row, "turbine_commitment", fault=fault)
                    break
