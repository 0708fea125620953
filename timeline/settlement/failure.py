"""S6: the charge on a unit that fails a PD commitment."""

import numpy as np

from timeline.case.clock import HOUR, INTERVALS_PER_HOUR, intervals_between
from timeline.case.values import Array
from timeline.results.result_tables import ResultTables
from timeline.settlement.commitments import PD_STARTS, Instruction, at_mlp, by_operator
from timeline.settlement.curves import ENERGY
from timeline.settlement.make_whole import by_interval
from timeline.settlement.markets import minutes
from timeline.settlement.offers import Offered


def failure_charge(result: ResultTables, dam: Offered, rt: Offered, instructions: list[Instruction]) -> Array:
    """$ owed by meter and interval. The DAM's quantity is left out, since it is bought back at the RT price."""
    intervals = rt.market.periods
    charge = np.zeros((len(rt.unit.meters), intervals))
    missing = ~at_mlp(rt) & ~by_interval(dam.schedule.committed, intervals)
    released = by_operator(rt, "force_decommitment")
    failed: dict[int, dict[Instruction, list[int]]] = {}
    latest: dict[int, Instruction] = {}
    for instruction in sorted(instructions, key=lambda each: each.issued):
        if instruction.kind in (*PD_STARTS, "extension") and missing[instruction.intervals].any():
            since = intervals_between(instruction.issued, instruction.end).start
            for interval in np.flatnonzero(missing[instruction.intervals]) + instruction.intervals.start:
                if not released[since : interval + 1].any():
                    latest[int(interval)] = instruction
    for interval, instruction in latest.items():
        failed.setdefault(interval // INTERVALS_PER_HOUR, {}).setdefault(instruction, []).append(interval)
    for hour, by_instruction in failed.items():
        for instruction, when in by_instruction.items():
            if plan := _committing_plan(result, rt, instruction, hour):
                mw, price = plan
                delivered = np.maximum(rt.metered[:, when, ENERGY], dam.metered[:, hour, ENERGY, None])
                dearer = np.maximum(rt.terms.prices[:, when, ENERGY] - price[:, None], 0)
                charge[:, when] = dearer * np.maximum(mw[:, None] - delivered, 0) * rt.market.hours[when]
    return charge


def _committing_plan(
    result: ResultTables, rt: Offered, instruction: Instruction, hour: int
) -> tuple[Array, Array] | None:
    """MW and price by meter in the run that committed the unit; where that was skipped, in the plan that stood."""
    clock, unit = result.case.clock, rt.unit
    start = clock.time(hour * HOUR)
    rows = result.rows("schedules").frame(["run", "resource", "energy_mw"], start=start)
    runs = result.runs[result.runs["run"].isin(rows["run"].unique())].dropna(subset="published")
    runs = runs[minutes(runs["published"], clock) <= instruction.issued].sort_values("published", kind="stable")
    if runs.empty:
        return None
    run = instruction.run if instruction.run in set(runs["run"]) else runs["run"].iloc[-1]
    mw = rows[rows["run"] == run].set_index("resource")["energy_mw"]
    lmp = result.rows("prices").frame(["bus", "lmp"], start=start, run=run).set_index("bus")["lmp"]
    turbine = mw[unit.meters[0]]
    by_meter = [turbine, mw[unit.name] - turbine] if unit.is_pseudo else [turbine]
    return np.array(by_meter, dtype=float), lmp[list(unit.buses(result.case))].to_numpy(dtype=float)
