"""The one place that says what a run may know when it starts (T7)."""

import numpy as np

from engines.market.arrays import Array, Mask
from engines.market.grid import with_most_lines_out
from engines.market.horizon import Horizon
from engines.market.snapshot import Network, Regions, Reserve, ReserveLimit, Snapshot
from timeline.case.clock import DAY, HOUR, INTERVAL, round_up
from timeline.simulation.commitments.flags import Flags
from timeline.simulation.market_data.arrays import MarketData
from timeline.simulation.snapshots import water
from timeline.simulation.snapshots.commitment_options import commitment_options
from timeline.simulation.snapshots.forecasts import Forecasts
from timeline.simulation.snapshots.handover import PlanAfterHorizon
from timeline.simulation.snapshots.initial_conditions import Projection
from timeline.simulation.snapshots.late_starts import with_late_starts
from timeline.simulation.snapshots.mitigation import with_mitigation
from timeline.simulation.snapshots.pseudo_units import pseudo_units
from timeline.simulation.snapshots.real_time_limits import as_decided
from timeline.simulation.snapshots.tiny_changes import with_tiny_changes
from timeline.simulation.standing_plan import Plan
from timeline.simulation.state import Run, State


def own_periods(run: Run) -> Horizon:
    return Horizon(run.first, run.periods, INTERVAL if run.engine == "RT" else HOUR)


def with_tail(horizon: Horizon, data: MarketData) -> Horizon:
    """H5: RT's intervals, then the rest of their day wherever energy is limited."""
    midnight = min(round_up(horizon.own_end, DAY), data.case.clock.end)
    return Horizon(horizon.first, horizon.own, horizon.step, midnight if water.looks_after_energy(data) else 0)


def snapshot(
    data: MarketData, state: State, plan: Plan, run: Run, horizon: Horizon, units: Projection | Flags
) -> Snapshot:
    """An hourly run starts from its projection; an RT run from the plant as it is, under the flags."""
    roster, forecasts = data.roster, Forecasts(data, plan, run, horizon)
    start, rivers = (units.initial, units) if isinstance(units, Projection) else (state.plant, state.plant)
    intervals = (horizon.starts // INTERVAL).tolist()
    offers, capacity, minimum = data.offers.at(intervals), forecasts.capacity(), data.over(horizon, data.minimum)
    mlp = np.zeros_like(capacity)
    mlp[roster.units] = np.array([unit.row.machine.mlp for unit in data.units]).reshape(-1, 1)
    in_line = units.units if isinstance(units, Flags) else data.units
    steam = pseudo_units(data, horizon, in_line, capacity, minimum, mlp)
    commitment, handover, present = None, None, np.ones(capacity.shape)
    if isinstance(units, Projection):
        after = PlanAfterHorizon(data, plan, units.unit_plans, horizon, run.publishes)
        commitment = commitment_options(after, offers, data.commitment_offers(horizon), mlp)
        handover = after.handover()
        if commitment is not None:
            commitment, present = with_late_starts(data, state, units.unit_plans, horizon, commitment)
            for limit in (mlp, capacity):
                np.multiply(limit, present, out=limit, where=present < 1)
    (demand, peak_demand), (self_scheduled, peak_load) = forecasts.demand(), forecasts.self_scheduled()
    owner, bottom, top = data.forbidden
    starts_used = np.outer(start.starts, np.arange(horizon.day[-1] + 1) == 0)
    view = Snapshot(
        run=run.name,
        horizon=horizon,
        fleet=roster.fleet,
        rules=data.rules,
        demand=demand,
        peak_demand=peak_demand,
        peak_load=peak_load,
        self_scheduled=self_scheduled,
        capacity=capacity,
        minimum=np.minimum(minimum, capacity),
        mlp=mlp,
        offers=offers,
        ramps=data.ramps.over(horizon),
        initial=start.mw.copy(),
        heading=state.plant.heading,
        planned=plan.table("level", horizon.starts, (len(mlp),)),
        planned_reserve=plan.table("reserve", horizon.starts, (3, len(mlp))),
        has_plan=np.array([plan.run_at(minute) is not None for minute in horizon.starts.tolist()]),
        may_leave=np.zeros(capacity.shape, dtype=bool),
        counts_energy=np.ones(capacity.shape, dtype=bool),
        hydro_starts_left=np.maximum(0, data.hydro_max_starts[:, None] - starts_used),
        commitment=commitment,
        reserve=_reserve(data, horizon, intervals, present == 1),
        regions=Regions(owner, data.over(horizon, bottom), data.over(horizon, top)),
        energy_limits=water.energy_limits(data, horizon, start.energy),
        cascades=water.cascades(data, horizon, rivers.hourly_energy, rivers.ponds),
        stores=water.stores(data, horizon, start.stored),
        steam=steam,
        network=_network(data, state, plan, horizon, start.mw),
        case_ends=data.case.clock.end,
        handover=handover,
        weighed_no_load=data.weighed_no_load.over(horizon),
    )
    view = with_tiny_changes(with_mitigation(view, data, plan), data.settings.repeat)
    return as_decided(view, units, data, state, plan) if isinstance(units, Flags) else view


def _reserve(data: MarketData, horizon: Horizon, intervals: list[int], allowed: Mask) -> Reserve:
    stated, mw = data.reserve_limits
    limits = tuple(ReserveLimit(*limit, each) for limit, each in zip(stated, data.over(horizon, mw), strict=True))
    ramp, loading_point = (table.over(horizon) for table in data.reserve_traits)
    return Reserve(data.reserve_offers.at(intervals), allowed, ramp, loading_point, limits)


def _network(data: MarketData, state: State, plan: Plan, horizon: Horizon, initial_mw: Array) -> Network:
    roster, trades = data.roster, data.roster.trades
    stated = data.case.network.initial_net_import
    net_import = stated if horizon.first == 0 else roster.fleet.sign[trades] @ initial_mw[trades]
    planned, advisory = plan.at(horizon.first), state.advisory
    earlier = [planned and planned.schedule] if horizon.hourly or advisory is None else [advisory.schedule]
    return Network(
        grid=roster.grid,
        in_service=data.over(horizon, data.in_service, with_most_lines_out),
        forward=data.over(horizon, data.forward),
        reverse=data.over(horizon, data.reverse),
        import_limit=data.over(horizon, data.import_limit),
        export_limit=data.over(horizon, data.export_limit),
        nisl=data.over(horizon, data.nisl),
        initial_net_import=np.nan if net_import is None else float(net_import),
        watched=frozenset(flow for schedule in earlier if schedule for flow in schedule.watched),
    )
