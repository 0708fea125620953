"""What is issued when an hourly run publishes (C6-C9)."""

import numpy as np

from timeline.case.clock import DAY, HOUR, round_up
from timeline.simulation.calendar import can_wait
from timeline.simulation.commitments.ledger import Ledger
from timeline.simulation.commitments.planned_commitment import PlannedCommitment
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.standing_plan import Plan
from timeline.simulation.state import NO_START, Block, Run, RunRecord


def commit_day_ahead(ledger: Ledger, data: MarketData, record: RunRecord) -> None:
    """C6: the part of the DAM's schedule that binds, for its own day."""
    schedule, run = record.schedule, record.run
    assert schedule is not None
    for unit in data.units:
        carry_through = unit.row.spec.carry_through or data.settings.carry_through
        edges = np.flatnonzero(np.diff(schedule.committed[unit.index, : DAY // HOUR], prepend=False, append=False))
        for first, last in edges.reshape(-1, 2).tolist() if carry_through != "none" else ():
            start, state = run.first + first * HOUR, int(schedule.start[unit.index, first])
            end = start + unit.block_time if state != NO_START else start
            if carry_through == "schedule":
                end = max(end, run.first + last * HOUR)
            if end > max(start, ledger.now):
                ledger.commit(unit, "COMMIT", Block(start, end, "day_ahead", run.name, state))


def issue_from_plan(ledger: Ledger, data: MarketData, plan: Plan, publishing: Run, later_runs: list[Run]) -> None:
    """C7: issue each decision of the standing plan that no later run could still make."""
    now, state = ledger.now, ledger.state
    end = data.case.clock.end
    until = (
        min(
            end,
            max(
                [
                    max(plan.standing, default=0) + HOUR,
                    *(round_up(max(run.first, run.publishes), HOUR) for run in later_runs),
                ]
            ),
        )
        if later_runs
        else end
    )
    for unit in data.units:
        held = state.ledger[unit.name]
        for planned in PlannedCommitment(unit, held, state.plant.units[unit.name], plan, now).walk(
            round_up(now, HOUR), until
        ):
            block = planned.block
            if can_wait(later_runs, block.start, planned.notice):
                continue
            block.run = block.run or publishing.name
            if planned.action == "NOTICE":
                # With its COMMIT as notice, a start that has grown colder since keeps the COMMIT's state.
                in_time = block.start >= now + planned.notice or block.state == NO_START
                ledger.give_notice(unit, block, planned.state if in_time else min(planned.state, block.state))
            elif planned.action == "DECOM":
                ledger.release(unit, block.start, block.run, now + data.settings.pre_dispatch.confirm_after)
            elif planned.action != "CANCEL":
                ledger.commit(unit, planned.action, block, planned.reason)
            elif block.start not in held.cancelled_hours:
                ledger.cancel(unit, block, planned.reason)
