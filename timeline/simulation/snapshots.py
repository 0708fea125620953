"""The one place that says what a run may know when it starts (T7)."""

from dataclasses import dataclass

import numpy as np

from engines.market.arrays import TOLERANCE, Array, previous
from engines.market.grid import with_most_lines_out
from engines.market.snapshot import (
    Cascades,
    Commitment,
    EnergyLimits,
    Horizon,
    Network,
    Regions,
    Reserve,
    ReserveLimit,
    Snapshot,
    SteamShares,
    Stores,
)
from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_HOUR, round_up
from timeline.case.forecast_error import Quantity, forecast_factors
from timeline.simulation.choices import commitment_choices
from timeline.simulation.delays import with_late_starts
from timeline.simulation.flags import Flags, weighed_no_load
from timeline.simulation.handover import Beyond
from timeline.simulation.market_data import MarketData
from timeline.simulation.outlook import Outlook
from timeline.simulation.plan import Plan
from timeline.simulation.state import Run, State
from timeline.simulation.steam import pseudo_units

TIMEFRAME = {"DAM": "day_ahead", "PD": "pre_dispatch", "RT": "actual"}
LAST_RESORT = 4001.0  # $/MWh: lifts the cheapest offer above the dearest, and stays below the shortage price


def horizon_of(run: Run) -> Horizon:
    return Horizon(run.first, run.periods, INTERVAL if run.engine == "RT" else HOUR)


def snapshot(data: MarketData, state: State, plan: Plan, run: Run, units: Outlook | Flags) -> Snapshot:
    """An hourly run starts from its outlook; an RT run from the plant as it is, under the flags."""
    return _View(data, state, plan, run, units).snapshot()


@dataclass
class _View:
    data: MarketData
    state: State
    plan: Plan
    run: Run
    units: Outlook | Flags

    def __post_init__(self) -> None:
        data = self.data
        self.horizon = horizon = horizon_of(self.run)
        self.roster, self.timeframe = data.roster, TIMEFRAME[self.run.engine]
        self.start = self.units.initial if isinstance(self.units, Outlook) else self.state.plant
        self.limits = data.hourly_capacity if horizon.hourly else data.capacity
        self.capacity, self.minimum = data.over(horizon, self.limits), data.over(horizon, data.minimum)
        self.mlp = np.zeros_like(self.capacity)
        self.planned = self.plan.table("level", horizon.starts, (len(self.mlp),))
        self.shadow_price = np.zeros_like(self.capacity)
        self.may_leave = np.zeros(self.capacity.shape, dtype=bool)
        self.counts_energy, self.gives_reserve = ~self.may_leave, ~self.may_leave

    def snapshot(self) -> Snapshot:
        data, horizon, roster, units = self.data, self.horizon, self.roster, self.units
        intervals = (horizon.starts // INTERVAL).tolist()
        offers = data.offers.at(intervals)
        self.mlp[roster.units] = np.array([unit.row.machine.mlp for unit in data.units]).reshape(-1, 1)
        in_line = units.units if isinstance(units, Flags) else data.units
        steam = pseudo_units(data, horizon, in_line, self.capacity, self.minimum, self.mlp)
        self._forecast_availability()
        self_scheduled, peak_load = self._self_scheduled()
        commitment = cascades = handover = None
        if isinstance(units, Flags):
            self._under_flags(units, steam)
            self._under_plan()
        else:
            beyond = Beyond(data, self.plan, units.courses, horizon, self.run.publishes)
            commitment = commitment_choices(beyond, offers, data.commitment_offers(horizon), self.mlp)
            commitment, handover = commitment and self._late_starts(units, commitment), beyond.handover()
            cascades = self._cascades(units)
        demand_error = self._error("demand")
        owner, bottom, top = data.forbidden
        starts_used = np.outer(self.start.starts, np.arange(horizon.day[-1] + 1) == 0)
        least, most, *store_traits = data.store_traits
        return Snapshot(
            run=self.run.name,
            horizon=horizon,
            fleet=roster.fleet,
            rules=data.rules,
            demand=data.over(horizon, data.demand[self.timeframe]) * demand_error,
            peak_demand=data.over(horizon, data.peak) * demand_error,
            peak_load=peak_load,
            self_scheduled=self_scheduled,
            capacity=self.capacity,
            minimum=np.minimum(self.minimum, self.capacity),
            mlp=self.mlp,
            offers=offers,
            ramps=tuple(data.ramps.daily if horizon.hourly else data.ramps.real_time(each) for each in intervals),
            initial=self.start.mw.copy(),
            heading=self.state.plant.heading,
            planned=self.planned,
            planned_reserve=self.plan.table("reserve", horizon.starts, (3, len(self.mlp))),
            shadow_price=self.shadow_price,
            may_leave=self.may_leave,
            counts_energy=self.counts_energy,
            hydro_starts_left=np.maximum(0, data.hydro_max_starts[:, None] - starts_used),
            commitment=commitment,
            reserve=self._reserve(intervals),
            regions=Regions(owner, data.over(horizon, bottom), data.over(horizon, top)),
            energy_limits=self._energy_limits(),
            cascades=cascades,
            stores=Stores(
                roster.stores, roster.stores + 1, least, most, *store_traits, np.clip(self.start.stored, least, most)
            ),  # type: ignore[call-arg]
            steam=steam,
            network=self._network(),
            handover=handover,
            weighed_no_load=weighed_no_load(data.units, len(roster.fleet)),
        )

    def _error(self, quantity: Quantity) -> Array | float:
        if not self.horizon.hourly:
            return 1.0
        hours = range(self.horizon.first // HOUR, self.horizon.end // HOUR)
        return forecast_factors(self.data.settings.forecast_error, quantity, self.run.starts, hours)

    def _forecast_availability(self) -> None:
        data, horizon, rows = self.data, self.horizon, self.roster.variable
        if not len(rows):
            return
        available = data.available[self.timeframe]
        if horizon.hourly:
            solar = np.array([[self.roster.rows[row].fuel == "solar"] for row in rows])
            error = np.where(solar, self._error("solar"), self._error("wind")).repeat(INTERVALS_PER_HOUR, axis=1)
            span, available = data.span(horizon.first, horizon.end), available.copy()
            np.multiply(available[:, span], error, out=available[:, span], where=np.isfinite(available[:, span]))
            self.capacity[rows] = data.over(horizon, np.minimum(available, self.limits[rows]))
        else:
            self.capacity[rows] = np.minimum(self.capacity[rows], data.over(horizon, available))

    def _self_scheduled(self) -> tuple[Array, Array]:
        """N4: a price-responsive load bids in the DAM and then takes its forecast; virtuals leave with the DAM."""
        roster = self.roster
        self_scheduled, peak_load = np.zeros_like(self.capacity), np.zeros_like(self.capacity)
        self_scheduled[roster.self_scheduled] = self.data.over(self.horizon, self.data.self_scheduled[self.timeframe])
        if self.run.engine == "DAM":
            peak_load[roster.price_responsive] = self_scheduled[roster.price_responsive]
            self_scheduled[roster.price_responsive] = 0
        else:
            self.capacity[roster.day_ahead_only] = 0
        return self_scheduled, peak_load

    def _late_starts(self, outlook: Outlook, commitment: Commitment) -> Commitment:
        commitment, present = with_late_starts(self.data, self.state, outlook.courses, self.horizon, commitment)
        for limit in (self.mlp, self.capacity):
            np.multiply(limit, present, out=limit, where=present < 1)
        self.gives_reserve &= present == 1
        return commitment

    def _under_flags(self, flags: Flags, steam: SteamShares) -> None:
        rows = self.roster.units
        self.capacity[rows] = np.fmin(self.capacity[rows], flags.path)
        committed = np.maximum(self.minimum[rows], self.mlp[rows])
        self.minimum[rows] = np.where(flags.at_mlp, committed, np.nan_to_num(flags.path))
        self.may_leave[rows], self.counts_energy[rows], self.gives_reserve[rows] = (
            flags.may_leave,
            flags.at_mlp,
            flags.gives_reserve,
        )
        steam.steam[:] *= flags.has_steam[np.searchsorted(rows, steam.rows)]

    def _under_plan(self) -> None:
        """N3, H5: RT takes interties as the plan has them, and values stored water and energy as the plan did."""
        trades = self.roster.trades
        self.minimum[trades] = self.capacity[trades] = np.minimum(self.capacity[trades], self.planned[trades])
        self.shadow_price = self.plan.table("shadow_price", self.horizon.starts, (len(self.mlp),))
        self.shadow_price *= self.counts_energy | self.may_leave
        for row in np.flatnonzero(np.isfinite(self.data.hydro_max_starts)):
            self._save_hydro_starts(int(row))
        if self.may_leave.any():
            self._let_spent_units_go()

    def _let_spent_units_go(self) -> None:
        """Energy under EvalSD escapes the daily limit (H3), so RT would run a unit on whose energy is spoken for."""
        (_, (group, rows), most, _), now = self.data.daily_limits, self.horizon.first
        hours = range(now // HOUR * HOUR, (now // DAY + 1) * DAY, HOUR)
        level, committed = (self.plan.table(name, hours, (len(self.mlp),))[rows, 1:] for name in ("level", "committed"))
        spare = most[group, now // DAY] - self.start.energy[rows] - (level * committed).sum(axis=1)
        spent = rows[spare < self.mlp[rows, 0]]
        self.shadow_price[spent] += LAST_RESORT * self.may_leave[spent]

    def _save_hydro_starts(self, row: int) -> None:
        """H1 in RT, which cannot see the rest of the day: keep the starts that the plan and any must-run need."""
        data, now, today = self.data, self.horizon.first, self.horizon.day == 0
        midnight = (now // DAY + 1) * DAY
        running = np.array([not self.start.mw[row] <= TOLERANCE])
        left = data.hydro_max_starts[row] - self.start.starts[row]
        planned = (
            self.plan.table("level", range(now // HOUR * HOUR, midnight, HOUR), (len(self.mlp),))[[row]] > TOLERANCE
        )
        if left > (planned & ~previous(planned, running)).sum():
            return
        plan_runs = self.planned[row] > TOLERANCE
        if running[0]:
            needed_later = left <= 0 and bool(data.minimum[row, data.span(now, midnight)].any())
            stays = today & (np.logical_and.accumulate(plan_runs) | needed_later)
            if self._has_water_to_idle(row):
                self.minimum[row] = np.maximum(self.minimum[row], stays * data.rules.running_mw)
        elif left > 0:
            self.shadow_price[row] += LAST_RESORT * (today & ~plan_runs)
        else:
            self.capacity[row] *= ~today | np.logical_or.accumulate(self.minimum[row] > 0)

    def _has_water_to_idle(self, row: int) -> bool:
        """Whether its daily limits leave enough to keep it just running through the horizon."""
        data, horizon, limits = self.data, self.horizon, self._energy_limits()
        owner, bottom, top = data.forbidden
        from_zero = (owner == row) & ~data.over(horizon, bottom).all(axis=1)
        least = data.over(horizon, top)[from_zero].max(initial=data.rules.running_mw)
        left = limits.most[limits.members[0, limits.members[1] == row], 0]
        return bool(left.min(initial=np.inf) >= least * horizon.periods * horizon.hours)

    def _reserve(self, intervals: list[int]) -> Reserve:
        stated, mw = self.data.reserve_limits
        limits = tuple(
            ReserveLimit(*limit, each) for limit, each in zip(stated, self.data.over(self.horizon, mw), strict=True)
        )
        return Reserve(self.data.reserve_offers.at(intervals), self.gives_reserve, *self.data.reserve_traits, limits)

    def _energy_limits(self) -> EnergyLimits:
        data, horizon = self.data, self.horizon
        names, members, most, least = data.daily_limits
        days = horizon.first // DAY + np.arange(horizon.day[-1] + 1)
        most, least = most[:, days], least[:, days]
        used = np.bincount(members[0], self.start.energy[members[1]], len(names))
        most[:, 0], least[:, 0] = np.maximum(0, most[:, 0] - used), least[:, 0] - used
        midnight = round_up(horizon.end, DAY)
        if midnight > data.case.clock.hours * HOUR:
            least[:, -1] = 0
        elif least[:, -1].max(initial=0) > 0:  # H5: a minimum is enforced once it can wait no longer
            later = data.capacity[members[1], data.span(horizon.end, midnight)].sum(axis=1) / INTERVALS_PER_HOUR
            least[:, -1] -= np.bincount(members[0], later, len(names))
        return EnergyLimits(names, members, most, np.maximum(least, 0))

    def _cascades(self, outlook: Outlook) -> Cascades | None:
        data, horizon = self.data, self.horizon
        links = sorted(data.case.cascades, key=lambda link: link.name)
        if not links:
            return None
        in_transit = np.zeros((len(links), horizon.periods))
        for place, link in enumerate(links):
            for period in range(min(link.lag, horizon.periods)):
                made = outlook.hourly_energy.get(horizon.first + (period - link.lag) * HOUR)
                in_transit[place, period] = np.nan if made is None else made[data.members(link.upstream)].sum()
        upstream, downstream = (
            np.array([(place, row) for place, link in enumerate(links) for row in data.members(getattr(link, end))]).T
            for end in ("upstream", "downstream")
        )
        lag, ratio = np.array([link.lag for link in links]), np.array([link.ratio for link in links], dtype=float)
        return Cascades(tuple(link.name for link in links), upstream, downstream, lag, ratio, in_transit)

    def _network(self) -> Network:
        data, horizon, trades = self.data, self.horizon, self.roster.trades
        net_import = (
            data.case.network.initial_net_import
            if horizon.first == 0
            else self.roster.fleet.sign[trades] @ self.start.mw[trades]
        )
        planned, advisory = self.plan.at(horizon.first), self.state.advisory
        earlier = [planned and planned.schedule] if horizon.hourly or advisory is None else [advisory.schedule]
        return Network(
            grid=self.roster.grid,
            in_service=data.over(horizon, data.in_service, with_most_lines_out),
            forward=data.over(horizon, data.forward),
            reverse=data.over(horizon, data.reverse),
            import_limit=data.over(horizon, data.import_limit),
            export_limit=data.over(horizon, data.export_limit),
            nisl=data.over(horizon, data.nisl),
            initial_net_import=np.nan if net_import is None else float(net_import),
            watched=frozenset(flow for schedule in earlier if schedule for flow in schedule.watched),
        )
