"""The event log: one structlog record for each thing that happened, with its market time."""

from collections.abc import Sequence
from typing import Any

import structlog

from timeline.case.checks.warnings import warnings_by_path
from timeline.case.clock import Clock
from timeline.case.events import Minimum, Set, Timed, VerbalDispatch
from timeline.case.known import Known, takes_effect
from timeline.case.schema import Case
from timeline.simulation.commitments.non_quick_start import Unit
from timeline.simulation.state import Instruction, Records, Release, Run, RunRecord


class _Keeper:
    """A structlog logger that keeps its records as plain data, so that they travel with checkpoints."""

    def __init__(self, records: Records) -> None:
        self._records = records

    def info(self, **record: Any) -> None:
        self._records.log.append(record)

    warning = info


class Journal:
    def __init__(self, clock: Clock, records: Records) -> None:
        self._clock = clock
        self._log = structlog.wrap_logger(
            _Keeper(records),
            [structlog.processors.add_log_level],
            wrapper_class=structlog.BoundLogger,
            context_class=dict,
        ).bind()

    def _time(self, minute: int) -> str:
        return self._clock.time(minute).isoformat()

    def _info(self, minute: int, event: str, **fields: Any) -> None:
        self._log.info(event, market_time=self._time(minute), **fields)

    def _warn(self, minute: int, event: str, message: str, **fields: Any) -> None:
        self._log.warning(event, market_time=self._time(minute), message=message, **fields)

    def announce(self, now: int, known: Known, announced: list[int]) -> None:
        earlier = set(announced)
        for index, event in known.events(Timed):
            if index in earlier:
                continue
            announced.append(index)
            details = event.model_dump(exclude={"at", "until", "known_at", "value"})
            until = None if event.until is None else self._time(event.until)
            self._info(now, "event_known", at=self._time(event.at), until=until, **details)
            if isinstance(event, Set) and (begins := takes_effect(known.case, event)) > event.begins:
                outcome = "never acts" if begins >= event.ends else f"acts from {self._clock.label(begins)}"
                message = f"The change to {event.path} is not approved and falls in the offer window, so it {outcome}."
                self._warn(now, "offer_deferred", message, path=event.path)

            if isinstance(event, Set) and event.path.endswith(".max_mw") and (event.until or event.known < event.at):
                message = (
                    f"Runs take {event.path} as it stands when they start; use a derate for one that they foresee."
                )
                self._warn(now, "not_foreseen", message, path=event.path)

    def doubtful_input(self, now: int, case: Case) -> None:
        for message in case.tables_read:
            self._info(now, "table_read", message=message)
        for message in warnings_by_path(case):
            self._warn(now, "doubtful_input", message)

    def unmet_minimum(self, now: int, event: Minimum, mw: float) -> None:
        message = f"{event.resource} can give only {mw:,.1f} MW of its minimum of {event.min_mw:g} MW (R5)."
        self._warn(now, "minimum_not_met", message, resource=event.resource)

    def unmet_verbal_dispatch(self, now: int, event: VerbalDispatch, mw: float) -> None:
        message = (
            f"{event.resource} is verbally dispatched to {event.mw:g} MW, but its limits hold it at {mw:,.1f} MW. "
            "A verbal dispatch neither starts nor stops a non-quick-start unit (K4)."
        )
        self._warn(now, "verbal_dispatch_not_met", message, resource=event.resource)

    def started(self, run: Run) -> None:
        self._info(run.starts, "run_started", run=run.name, engine=run.engine)

    def failure(self, run: Run, cause: str) -> None:
        self._warn(
            run.starts, "run_failed", f"{run.name} failed, and is handled as a skipped run: {cause}.", run=run.name
        )

    def published(self, record: RunRecord) -> None:
        run, schedule = record.run, record.schedule
        self._info(run.publishes, "run_published", run=run.name, engine=run.engine, status=record.status)
        if schedule and record.status == "feasible":
            message = f"{run.name} proved only a gap of {schedule.gap:.2%}; `settings.solver.node_limit` lets it go on."
            self._warn(run.publishes, "gap_not_proved", message, run=run.name)
        for constraint in dict.fromkeys(each.constraint for each in schedule.violations) if schedule else ():
            self._info(run.publishes, "violation", run=run.name, constraint=constraint)
        for constraint in dict.fromkeys(each.constraint for each in schedule.peak_violations) if schedule else ():
            assert schedule is not None
            worst = max(each.amount for each in schedule.peak_violations if each.constraint == constraint)
            message = (
                f"{run.name}'s reliability pass could not avoid {constraint} at peak demand, by up to {worst:,.1f}."
            )
            self._warn(run.publishes, "peak_violation", message, run=run.name, constraint=constraint)

    def instruction(self, row: Instruction) -> None:
        span = {"start": self._time(row.start), "end": None if row.end is None else self._time(row.end)}
        self._info(
            row.issued,
            "instruction",
            run=row.run,
            resource=row.resource,
            action=row.action,
            kind=row.kind,
            reason=row.reason,
            **span,
        )

    def confirmation(self, now: int, unit: str, release: Release, rejected: bool) -> None:
        event = "decommitment_rejected" if rejected else "decommitment_confirmed"
        self._info(now, event, resource=unit, run=release.run, start=self._time(release.start))

    def flags(self, now: int, units: list[Unit], flags: Sequence[str], before: Sequence[str]) -> None:
        for unit, flag, was in zip(units, flags, before, strict=True):
            if flag != was:
                self._info(now, "flag_changed", resource=unit.name, flag=flag, was=was)
