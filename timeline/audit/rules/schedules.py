"""C1-C6, R3, R4: a non-quick-start unit in the DAM's and PD's schedules."""

from typing import Any

import numpy as np

from timeline.audit.breach import MW
from timeline.audit.reading.curves import Ramp, curve_at
from timeline.audit.reading.known_data import Member
from timeline.audit.reading.ledger import HOLDS, Instruction, thermal_state
from timeline.audit.reading.periods import Periods
from timeline.audit.reading.tables import Vector
from timeline.audit.reading.units import Unit
from timeline.audit.rules.calendar import Run
from timeline.case.clock import HOUR
from timeline.case.values import THERMAL_STATES

FIRST_HOUR_RAMP = 30  # minutes (R3)


def check_schedule(periods: Periods, unit: Unit, ledger: list[Instruction]) -> None:
    name, mw, on, spec = unit.name, unit.mw, unit.on, unit.spec
    was_on = periods.earlier(on, periods.initial("online", name) == 1)
    present = ~np.isnan(mw + periods.output("committed", name) + periods.initial("online", name))
    present &= periods.earlier(present, True)
    starts, stops, excused = present & on & ~was_on, present & ~on & was_on, unit.out | unit.forced_off
    periods.breach("below_mlp", name, on & (((mw < unit.mlp - MW) & ~unit.late) | unit.out), mw=mw, mlp=unit.mlp)

    first, last = (getattr(spec, f"{hour}_hour_max_mw", None) for hour in ("first", "last"))
    first = unit.ramp.up(unit.mlp, FIRST_HOUR_RAMP) if first is None else np.maximum(first, unit.mlp)
    mlp_before = np.maximum(periods.earlier(unit.mlp, unit.mlp), unit.mlp)
    last = unit.ramp.down(mlp_before, -periods.rules.shutdown_ramp) if last is None else np.maximum(last, mlp_before)
    held = unit.held * periods.rules.reserve_within_ramp
    before = unit.before + periods.earlier(held, 0.0)
    periods.breach("first_hour", name, starts & (mw + held > first + MW), mw=mw + held, most=first)
    periods.breach("last_hour", name, stops & ~excused & (before > last + MW), mw=before, most=last)

    begins, latest = int(periods.start.min()), int(periods.started.max())
    recent = [row for row in ledger if row.end > begins and row.issued <= latest and row.action in HOLDS]
    changed = np.maximum.accumulate(np.where(starts | stops | periods.opens, np.arange(periods.size), 0))
    since = np.where((starts | stops)[changed], periods.start[changed], periods.initial("since", name))
    spell = (periods.start - np.where(periods.opens, periods.initial("since", name), np.roll(since, 1))) / HOUR
    physical = unit.member.physical
    periods.breach(
        "run_time", name, stops & ~excused & (spell < physical.mgbrt - 1e-6), hours=spell, due=physical.mgbrt
    )
    rest = max(physical.mgbdt.hot, sum(_ramp_hours(periods, unit.member)))
    periods.breach("down_time", name, starts & (spell < rest - 1e-6), hours=spell, due=rest)
    if physical.max_starts is not None:
        count = periods.so_far_today(starts, periods.initial("starts", name))
        periods.breach("starts", name, starts & (count > physical.max_starts), count=count, most=physical.max_starts)

    states = periods.output("thermal_state", name)
    periods.breach("thermal_state", name, present & ~starts & (states != ""), found=states, due="")
    profile = np.zeros((2, periods.size))

    def energy(profile: Vector) -> Vector:
        if unit.regions:  # U6: a derate may leave no room for the ST's part
            profile[1, unit.regions.crowded & (abs(mw - profile[0]) <= MW)] = 0
        return np.where(excused, 0.0, np.minimum(profile.sum(axis=0), unit.most))

    for run, own in periods.each_run():
        for at in np.flatnonzero(starts[own]) + own.start:
            _start(periods, unit, run, periods.start[at], states[at], spell[at], recent)
            _add_profile(unit, profile, own, at, states[at])
        options = []
        for minute, state in _later_starts(periods, unit, run, since[own.stop - 1], recent):
            options.append(profile.copy())
            _add_profile(unit, options[-1], own, own.start + int(minute - run.first) // HOUR, state)
        if options and not on[own.stop - 1]:
            profile = options[np.argmin([(abs(mw - energy(option)) > MW)[own].sum() for option in options])]
    due = energy(profile)
    unit.steam_profile = np.where(due > 0, profile[1] * due / profile.sum(axis=0), 0.0)
    periods.breach("ramp_profile", name, present & ~on & (abs(mw - due) > MW), mw=mw, due=due)
    _commitments_kept(periods, unit, recent, present & ~on, excused)


def _later_starts(
    periods: Periods, unit: Unit, run: Run, down_since: float, ledger: list[Instruction]
) -> list[tuple[float, str]]:
    """T11: when, and in what state, a unit that ends a run off may next start. No state means that it cannot."""
    beyond = [row for row in ledger if row.start >= run.end and row.in_force(run.started)]
    row = min(beyond, key=lambda row: (row.start, row.action != "START"), default=None)
    planned = periods.record.next_planned(unit.name, run.started, run.end)
    stated = [(row.start, row.thermal_state)] if row else []
    minute = min(row.start if row else np.inf, np.inf if planned is None else planned)
    if np.isinf(minute) or (row and row.thermal_state and row.start == minute):
        return stated
    earlier_rule = stated if periods.record.findings.predates(run.name, "0.2.0") else []
    return [(minute, thermal_state(unit.member.physical, minute - down_since)), (minute, ""), *earlier_rule]


def _start(
    periods: Periods, unit: Unit, run: Run, minute: int, state: Any, hours_down: float, ledger: list[Instruction]
) -> None:
    findings, physical = periods.record.findings, unit.member.physical
    standing = [row for row in ledger if row.holds(run.started, minute)]
    instructed = [row.thermal_state for row in standing if row.action != "EXTEND" and row.thermal_state]
    due = thermal_state(physical, hours_down * HOUR)
    if state != due and state not in instructed:
        findings.add("thermal_state", unit.name, minute, run.name, found=state, due=[due, *instructed][-1])
    elif not standing and not any(periods.record.events(unit.member.aliases, "force_commitment", "minimum")):
        climb = max(_ramp_hours(periods, unit.member)[0], _profile_hours(unit.member, state))
        hours, needed = (minute - run.due) / HOUR, max(climb, notice(unit.member, state))
        if minute / HOUR < climb - 1e-6:  # its ramp would begin before the simulation does
            hours, needed = minute / HOUR, climb
        if hours < needed - 1e-6:
            findings.add("lead_time", unit.name, minute, run.name, hours=hours, due=needed)


def _ramp_hours(periods: Periods, member: Member) -> tuple[float, float]:
    """The least hours that SU and SD take (C1, C4); zero where RT does not run, or its curve changes by the hour."""
    steps = member.spec.real_time_ramp
    steady = curve_at(steps, 0, member.spec.ramp) and not (steps and len(steps.starts) > 1)
    if not (steady and periods.case.settings.real_time.enabled):
        return 0.0, 0.0
    ramp, mlp = Ramp.real_time(member.spec, np.array([0])), member.physical.mlp
    return float(ramp.minutes_up(mlp)[0]) / HOUR, float(ramp.minutes_down(mlp)[0]) / HOUR


def _profile_hours(member: Member, state: str) -> int:
    return len(np.trim_zeros(np.array(getattr(member.physical.ramp_to_mlp, state)), "f"))


def notice(member: Member, state: str) -> float:
    """C4: the least hours between an instruction and MLP: the lead time, or the ramp-up hours with energy."""
    return max(getattr(member.physical.lead_time, state), _profile_hours(member, state))


def _add_profile(unit: Unit, profile: Vector, own: slice, start: int, state: Any) -> None:
    """C5, U6: the CT's (or the unit's) and the ST's energy in the hours before a start."""
    if state not in THERMAL_STATES:
        return
    sources = [unit.member.physical] + ([unit.member.plant.steam_turbine] if unit.member.plant else [])
    for row, source in enumerate(sources):
        for back, mwh in enumerate(reversed(getattr(source.ramp_to_mlp, state)), 1):
            if own.start <= start - back < own.stop:
                profile[row, start - back] += mwh * (unit.regions.combined[start - back] if row and unit.regions else 1)


def _commitments_kept(periods: Periods, unit: Unit, ledger: list[Instruction], off: Vector, excused: Vector) -> None:
    """C6. An outage that the run can see, up to the hour itself, may put a commitment beyond the unit's reach."""
    off = off.copy()
    for run, own in periods.each_run():
        off[own] &= (np.cumsum(excused[own]) == 0) & (
            not periods.record.may_go_out(unit.member, run.started, run.first)
        )
    for row in ledger:
        dropped = off & row.holds(periods.informed, periods.start)
        if dropped.any():
            issued = periods.record.findings.when(row.issued)
            periods.breach(
                "commitment_dropped", unit.name, dropped, found="not committed", action=row.action, issued=issued
            )
