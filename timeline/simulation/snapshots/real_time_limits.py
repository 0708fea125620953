"""What RT takes as decided: the flags in its intervals, commitments in its tail, and the interties (N3, H5)."""

from dataclasses import replace

import numpy as np

from engines.market.arrays import Array, Mask
from engines.market.curves import Blocks
from engines.market.snapshot import Snapshot
from timeline.case.clock import HOUR
from timeline.simulation.commitments.flags import Flags
from timeline.simulation.commitments.planned_commitment import PlannedCommitment
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.standing_plan import Plan, advisory_periods
from timeline.simulation.state import RunRecord, State


def _on_in_tail(view: Snapshot, data: MarketData, state: State, plan: Plan) -> Mask:
    """Units by the tail's periods: whether their instructions, and then the plan, have them at MLP."""
    horizon = view.horizon
    if not horizon.has_tail or not data.units:
        return np.zeros((len(data.units), horizon.periods - horizon.own), dtype=bool)
    hours = (horizon.starts[horizon.own :] // HOUR * HOUR).tolist()
    committed = plan.table("committed", horizon.starts, (len(view.fleet),))[data.roster.units] > 0
    on, one_plan = committed[:, horizon.own :], view.has_plan.all() and horizon.day[-1] == 0
    for place, unit in enumerate(data.units):
        held, actual = state.ledger[unit.name], state.plant.units[unit.name]
        eventful = not unit.always_available or unit.wanted_spans or held.cancelled_hours
        if eventful or not one_plan or actual.online != committed[place, 0]:  # or it would only retrace the plan
            unit_plan = PlannedCommitment(unit, held, actual, plan, horizon.first)
            for _ in unit_plan.walk(horizon.first // HOUR * HOUR + HOUR, horizon.end):
                pass
            on[place] = [hour in unit_plan.on_hours for hour in hours]
    return on


def _expected(view: Snapshot, advisory: RunRecord | None, plan: Plan) -> Array:
    """By period, the latest RT run's levels, unless the plan has been published since."""
    if advisory is None or advisory.schedule is None:
        return view.planned
    period, planners = advisory_periods(advisory, view.horizon.starts), map(plan.run_at, view.horizon.starts.tolist())
    holds = (period >= 0) & np.array([not run or run.publishes <= advisory.run.starts for run in planners])
    return np.where(holds, advisory.schedule.level[:, period], view.planned)


def _with_planned_trades(view: Snapshot, energy: Array) -> Blocks:
    """N3: the reserve offers, with each trade's cut to the plan's MW, and to the room that its `energy` leaves."""
    fleet, offers, size = view.fleet, view.reserve.offers, len(view.fleet)
    if not (fleet.intertie[offers.owner % size] >= 0).any():
        return offers
    trades = np.flatnonzero(fleet.intertie >= 0)
    tie, sign, mw = fleet.intertie[trades], fleet.sign[trades, None], energy[trades]
    room = np.where(sign > 0, view.capacity[trades] - mw, np.maximum(mw - view.minimum[trades], 0))
    held = np.diff(np.minimum(np.cumsum(view.planned_reserve[:, trades], axis=0), room), axis=0, prepend=0)
    same_tie = np.equal.outer(tie, tie).astype(float)
    wanted, left = same_tie @ held.sum(axis=0), np.maximum(view.network.import_limit[tie] - same_tie @ (sign * mw), 0)
    most = np.full(view.planned_reserve.shape, np.inf)
    most[:, trades] = held * np.divide(left, wanted, out=np.ones_like(left), where=wanted > left)
    most = most.reshape(3 * size, -1)[offers.owner]
    return replace(offers, start=np.minimum(offers.start, most), end=np.minimum(offers.end, most))


def as_decided(view: Snapshot, flags: Flags, data: MarketData, state: State, plan: Plan) -> Snapshot:
    rows, trades, horizon = data.roster.units, data.roster.trades, view.horizon
    on = _on_in_tail(view, data, state, plan)
    at_mlp, path = np.hstack([flags.at_mlp, on]), np.hstack([flags.path, np.where(on, np.nan, 0)])
    capacity, minimum, self_scheduled = view.capacity.copy(), view.minimum.copy(), view.self_scheduled.copy()
    capacity[rows] = np.fmin(capacity[rows], path)
    minimum[rows] = np.where(at_mlp, np.maximum(minimum[rows], view.mlp[rows]), np.nan_to_num(path))
    minimum[trades] = capacity[trades] = np.minimum(capacity[trades], view.planned[trades])
    if on.any():  # C5
        committed = plan.table("committed", horizon.starts, (len(view.fleet),))[rows] > 0
        starts_later = np.logical_or.accumulate(at_mlp[:, ::-1], axis=1)[:, ::-1] & ~at_mlp
        self_scheduled[rows] = view.planned[rows] * (horizon.in_tail & starts_later & ~committed)

    may_leave, counts_energy, gives_reserve = (
        view.may_leave.copy(),
        view.counts_energy.copy(),
        view.reserve.allowed.copy(),
    )
    may_leave[rows, : horizon.own] = flags.may_leave
    counts_energy[rows], gives_reserve[rows] = at_mlp | may_leave[rows], np.hstack([flags.gives_reserve, on])
    steam = view.steam.steam.copy()
    steam[..., : horizon.own] *= flags.has_steam[np.searchsorted(rows, view.steam.rows)]
    return replace(
        view,
        capacity=capacity,
        minimum=np.minimum(minimum, capacity),
        self_scheduled=self_scheduled,
        may_leave=may_leave,
        counts_energy=counts_energy,
        reserve=replace(view.reserve, offers=_with_planned_trades(view, capacity), allowed=gives_reserve),
        steam=replace(view.steam, steam=steam),
        expected=_expected(view, state.advisory, plan),
        planned_lmp_adder=plan.table("lmp_adder", horizon.starts, (len(view.fleet),)) if len(trades) else None,
    )
