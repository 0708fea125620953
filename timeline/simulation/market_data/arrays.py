"""The case as it is known for a while, as arrays. They cover today and as far ahead as any run looks."""

from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from engines.market.arrays import TOLERANCE, Array, Index
from engines.market.horizon import Horizon
from engines.market.snapshot import Rules
from engines.pseudo_units import Turbines, room_for
from timeline.case.clock import INTERVAL, INTERVALS_PER_DAY, INTERVALS_PER_HOUR
from timeline.case.known import Known
from timeline.case.settings import DEFAULT_PENALTIES
from timeline.case.system import Limited
from timeline.case.values import Points, given_else
from timeline.simulation.commitments.non_quick_start import Unit
from timeline.simulation.market_data.cost_tables import EnergyCosts, commitment_costs
from timeline.simulation.market_data.curve_tables import AmountTable, OfferTable, RampTable, offered_mw
from timeline.simulation.market_data.roster import COMMITTED, WITHDRAWING, Roster, Row, by_name, rows_of

TIMEFRAMES = ("actual", "day_ahead", "pre_dispatch")


def turbines_of(row: Row) -> Turbines:
    assert row.plant is not None
    ct, st = row.machine, row.plant.steam_turbine
    return Turbines(
        ct.max_mw, ct.mlp, st.max_mw, st.mlp[0], st.duct_firing_mw, row.plant.share(row.spec), ct.single_cycle
    )


def _rated_mw(row: Row) -> float:
    if row.plant:
        return row.machine.max_mw + row.plant.share(row.spec) * row.plant.steam_turbine.max_mw
    rated = getattr(row.spec, "max_mw", None)
    if row.type == "charging" and row.spec.max_charge_mw is not None:
        rated = row.spec.max_charge_mw
    return np.inf if rated is None else rated


def _curve(row: Row) -> tuple[Any, Points]:
    """A row's offer or bid, and what stands where it has none: a cost left out is zero."""
    rated = _rated_mw(row)
    steps = getattr(row.spec, "bid" if row.type in WITHDRAWING else "offer", None)
    return steps, ((0.0, rated),) if 0 < rated < np.inf else ()


class _SharedRows(NamedTuple):
    """A table in which most rows repeat, as the limits of a large grid do."""

    distinct: Array
    which: Index


class MarketData:
    def __init__(self, known: Known, roster: Roster, day: int) -> None:
        self.known, self.roster, self.day = known, roster, day
        self.case = case = known.case
        self.settings = case.settings
        self.rows = rows_of(case)
        self._intervals = case.clock.intervals
        reach = 2 * INTERVALS_PER_DAY + case.settings.day_ahead.horizon * INTERVALS_PER_HOUR
        self._window = slice(day * INTERVALS_PER_DAY, min(self._intervals, day * INTERVALS_PER_DAY + reach))
        self.units: list[Unit] = []
        self._read_rows()
        self._read_system()

    def _table(self, series: list[Any], dtype: type = float) -> Any:
        rows = [np.broadcast_to(each, self._intervals)[self._window] for each in series]
        return np.array(rows, dtype=dtype).reshape(len(rows), self._window.stop - self._window.start)

    def span(self, start: int, end: int) -> slice:
        return slice(start // INTERVAL - self._window.start, end // INTERVAL - self._window.start)

    def covers(self, minute: int) -> bool:
        return minute // INTERVAL < self._window.stop

    def over(self, horizon: Horizon, table: Any, reduce: Any = np.mean) -> Any:
        """A copy of a table's last axis for a horizon. A long period takes the mean, unless told otherwise."""
        if isinstance(table, _SharedRows):
            return self.over(horizon, table.distinct, reduce)[table.which]
        return horizon.by_period(table[..., self.span(horizon.first, horizon.end)], reduce)

    def _read_rows(self) -> None:
        known, roster, rows = self.known, self.roster, self.rows
        capacity, minimum, offered, turbine_limits = [], [], [], []
        for index, row in enumerate(rows):
            offered.append(offered_mw(*_curve(row), self._intervals))
            most = np.minimum(known.derated_to(row.name), np.minimum(offered[-1], _rated_mw(row)))
            least = np.maximum(known.minimum(row.name), given_else(getattr(row.spec, "must_run", None), 0.0))
            if row.plant:
                names = row.machine.name, row.plant.steam_turbine.name
                turbine_limits.append([*map(known.derated_to, names), *map(known.minimum, names)])
            if row.type in COMMITTED:
                self.units.append(self._unit(index, row, most, least, turbine_limits[-1] if row.plant else None))
            capacity.append(most[self._window].copy())
            minimum.append(least[self._window].copy())
        self.capacity, self.minimum = np.array(capacity), np.array(minimum)
        on_the_hour = self._table(offered)[:, ::INTERVALS_PER_HOUR].repeat(INTERVALS_PER_HOUR, axis=1)
        self.hourly_capacity = np.minimum(self.capacity, on_the_hour)
        """O2: an hourly run has the offer that stands on the hour, so MW that are added later in it do not count."""
        self.turbine_limits = np.array([self._table(list(each)) for each in zip(*turbine_limits, strict=True)])
        """The CT's limit, the ST's, and their minimums; by pseudo-unit."""
        self.turbines = [turbines_of(rows[index]) for index in roster.pseudo_units]
        self.available = {
            timeframe: self._table(
                [
                    given_else(rows[i].spec.available and rows[i].spec.available.of(timeframe), np.inf)
                    for i in roster.variable
                ]
            )
            for timeframe in TIMEFRAMES
        }
        self.self_scheduled = {
            timeframe: self._table([self._self_scheduled(rows[i], timeframe) for i in roster.self_scheduled])
            for timeframe in TIMEFRAMES
        }
        self.offers = OfferTable([(index, *_curve(row), roster.fleet.sign[index]) for index, row in enumerate(rows)])
        self.ramps = RampTable.of([None if row.type in ("storage", "charging") else row.spec for row in rows])
        self.store_ramps = RampTable.of([rows[index].spec for index in roster.stores])
        """N4: a store's rates hold for its two rows together."""

    def _self_scheduled(self, row: Row, timeframe: Any) -> Array:
        most = self.known.derated_to(row.name)
        return np.clip((row.spec.output if row.type == "fixed" else row.spec.load).of(timeframe), -most, most)

    def _unit(self, index: int, row: Row, most: Array, least: Array, turbine_limits: list[Array] | None) -> Unit:
        known, machine = self.known, row.machine
        mlp, ct_limit = np.broadcast_to(float(machine.mlp), self._intervals), most
        room = most_steam = np.broadcast_to(0.0, self._intervals)
        wanted = least > 0
        if turbine_limits:
            turbines = turbines_of(row)
            width, steam = turbines.regions(*turbine_limits[:2])
            mlp, room = width[0], np.where(steam[2] > 0, room_for(turbine_limits[1], turbines.st_mlp), 0)
            ct_limit = np.minimum(turbine_limits[0], machine.max_mw)
            most = np.minimum(most, width.sum(axis=0)) * (ct_limit >= max(machine.mlp - TOLERANCE, TOLERANCE))
            most_steam = (steam * np.clip(most - (np.cumsum(width, axis=0) - width), 0, width)).sum(axis=0)
            wanted |= turbine_limits[2] > 0
        forced_on, forced_off = (
            known.during(row.name, kind) | known.during(machine.name, kind)
            for kind in ("force_commitment", "force_decommitment")
        )
        out = most < np.maximum(mlp - TOLERANCE, TOLERANCE)
        return Unit(
            index,
            row,
            mlp,
            most,
            ct_limit,
            room,
            most_steam * ~(out | forced_off),
            out,
            forced_off,
            wanted | forced_on,
            self.settings.real_time.enabled,
            self.settings.mitigation.enabled,
        )

    @cached_property
    def steam_minimums(self) -> list[tuple[list[Unit], list[tuple[int, int, float]]]]:
        """For each ST with a minimum: its pseudo-units; and the start, end and MW of each span with no change."""
        found = []
        for name in sorted({unit.steam_turbine for unit in self.units if unit.row.plant}):
            if (least := np.minimum(self.known.minimum(name), self.known.derated_to(name))).any():
                units = [unit for unit in self.units if unit.steam_turbine == name]
                able = [np.minimum(unit.most_steam, least) for unit in units]
                room = [np.minimum(unit.room_for, len(units)) for unit in units]
                edges = [0, *(1 + np.flatnonzero(np.diff([least, *able, *room]).any(axis=0))).tolist(), len(least)]
                spans = [(start * INTERVAL, end * INTERVAL, float(least[start])) for start, end in pairwise(edges)]
                found.append((units, [span for span in spans if span[2] > 0]))
        return found

    def _read_system(self) -> None:
        case, grid = self.case, self.roster.grid
        demand = {entry.bus or case.network.reference: entry for entry in case.demand}
        self.demand = {
            timeframe: self._table([demand[bus].of(timeframe) if bus in demand else 0.0 for bus in grid.buses])  # type: ignore[arg-type]
            for timeframe in TIMEFRAMES
        }
        self.peak = self._table(
            [given_else(demand[bus].peak, demand[bus].of("day_ahead")) if bus in demand else 0.0 for bus in grid.buses]
        )
        lines, ties = by_name(case.network.lines), by_name(case.network.interties)
        self.forward, self.reverse = self._flow_limits([*lines, *by_name(case.network.interfaces)])
        self.in_service = self._table([~self.known.during(line.name, "line_outage") for line in lines], bool)
        self.import_limit = self._table([given_else(tie.import_limit, np.inf) for tie in ties])
        self.export_limit = self._table([given_else(tie.export_limit, np.inf) for tie in ties])
        self.nisl = self._table([given_else(case.network.nisl, np.inf)])[0]

    def _flow_limits(self, limited: list[Limited]) -> tuple[_SharedRows, _SharedRows]:
        """Forward and reverse: before a contingency and after one, by line or interface."""
        kinds: dict[tuple[bytes | None, ...], int] = {}
        series: list[Any] = []
        which = []
        for each in limited:
            stated = each.limit, each.reverse_limit, each.emergency_limit
            key = tuple(None if limit is None else limit[self._window].tobytes() for limit in stated)
            if key not in kinds:
                kinds[key] = len(series)
                forward = given_else(each.limit, np.inf)
                for normal in forward, given_else(each.reverse_limit, forward):
                    series += [normal, given_else(each.emergency_limit, normal)]
            which.append(kinds[key])
        distinct, rows = self._table(series), np.array(which, dtype=int) + np.arange(4)[:, None]
        return _SharedRows(distinct, rows[:2]), _SharedRows(distinct, rows[2:])

    def _amounts(self, amounts: list[Any], default: float = 0.0) -> AmountTable:
        return AmountTable(amounts, default, self._window)

    @cached_property
    def _commitment_offers(self) -> AmountTable:
        offers = [(*unit.row.spec.start_up.each(), unit.row.spec.speed_no_load) for unit in self.units]
        return self._amounts([each[kind] for kind in range(4) for each in offers])

    def commitment_offers(self, horizon: Horizon) -> Array:
        """The hot, warm and cold start-up offers, then speed-no-load; by unit and hour."""
        offers = np.broadcast_to(self._commitment_offers.over(horizon), (4 * len(self.units), horizon.periods))
        return offers.reshape(4, len(self.units), horizon.periods).copy()

    @cached_property
    def energy_costs(self) -> EnergyCosts:
        return EnergyCosts(self.rows, self.offers)

    @cached_property
    def commitment_costs(self) -> Array:
        """Laid out as `commitment_offers`, but by interval."""
        costs = [commitment_costs(unit.row) for unit in self.units]
        return np.array([self._table([each[kind] for each in costs]) for kind in range(4)])

    @cached_property
    def weighed_no_load(self) -> AmountTable:
        """By row, the speed-no-load of the units that leave at a loss."""
        specs = [row.spec for row in self.rows]
        return self._amounts([spec.speed_no_load if getattr(spec, "leaves_at_a_loss", False) else 0 for spec in specs])

    @cached_property
    def reserve_offers(self) -> OfferTable:
        offering = [(index, row) for index, row in enumerate(self.rows) if row.type != "charging"]
        return OfferTable(
            [
                (kind * len(self.rows) + index, steps, (), 1.0)
                for index, row in offering
                if hasattr(row.spec, "reserve_offers")
                for kind, steps in enumerate(row.spec.reserve_offers.each())
                if steps
            ]
        )

    @cached_property
    def reserve_traits(self) -> list[AmountTable]:
        """By row, the reserve ramp rate and the reserve loading point."""
        defaults = {"reserve_ramp": np.inf, "reserve_loading_point": 0.0}
        return [self._amounts([getattr(row.spec, key, None) for row in self.rows], defaults[key]) for key in defaults]

    @cached_property
    def reserve_limits(self) -> tuple[list[tuple[str, str, int, Any]], Array]:
        """Each requirement's constraint, name, classes and buses; and their MW."""
        reserve, buses = self.case.reserve, self.roster.grid.buses
        stated: list[tuple[str, str, Any, Any]] = [("", "system", np.ones(len(buses), dtype=bool), reserve)]
        for area in by_name(reserve.areas):
            inside = np.isin(buses, area.buses)
            stated += [
                ("area_reserve_min", area.name, inside, area.min),
                ("area_reserve_max", area.name, inside, area.max),
            ]
        limits, series = [], []
        for constraint, name, inside, amounts in stated:
            for classes, (product, mw) in enumerate(zip(("10S", "10T", "30T"), amounts.each(), strict=True), start=1):
                if mw is not None:
                    named = (constraint, f"{name} {product}") if constraint else (f"reserve_{product.lower()}", name)
                    limits.append((*named, classes, inside))
                    series.append(given_else(mw, np.inf if constraint == "area_reserve_max" else 0.0))
        return limits, self._table(series)

    @cached_property
    def forbidden(self) -> tuple[Any, Array, Array]:
        """Each forbidden region's row, bottom and top."""
        regions: list[tuple[int, Any, Any]] = []
        for index in self.roster.hydro:
            spec = self.rows[index].spec
            regions += [(index, low, high) for low, high in sorted(spec.forbidden_regions)]
            if spec.min_hourly_output is not None:
                regions.append((index, 0.0, given_else(spec.min_hourly_output, 0.0)))
        owner = np.array([region[0] for region in regions], dtype=int)
        return owner, self._table([region[1] for region in regions]), self._table([region[2] for region in regions])

    @cached_property
    def daily_limits(self) -> tuple[tuple[str, ...], Any, Array, Array]:
        """The resources and forebays with daily limits; pairs of group and row; their most and least by day."""
        owners = [(row.spec, [index]) for index, row in enumerate(self.rows) if row.type != "charging"]
        owners += [(forebay, self.members(forebay.name)) for forebay in by_name(self.case.forebays)]
        keys = {"max_daily_energy": np.inf, "min_daily_energy": 0.0}
        owners = [(spec, rows) for spec, rows in owners if any(getattr(spec, key, None) is not None for key in keys)]
        days = -(-self._intervals // INTERVALS_PER_DAY)
        most, least = (
            np.array(
                [given_else(np.array(getattr(spec, key, None) or [none] * days), none) for spec, _ in owners]
            ).reshape(-1, days)
            for key, none in keys.items()
        )
        members = np.array([(group, row) for group, (_, rows) in enumerate(owners) for row in rows], dtype=int)
        return tuple(spec.name for spec, _ in owners), members.reshape(-1, 2).T, most, least

    def members(self, name: str) -> list[int]:
        """The rows of a forebay, or a resource's own."""
        names = next((forebay.resources for forebay in self.case.forebays if forebay.name == name), (name,))
        return sorted(self.roster.index[each] for each in names)

    @cached_property
    def hydro_max_starts(self) -> Array:
        limits = [row.spec.max_starts if row.type == "hydro" else None for row in self.rows]
        return np.array([np.inf if limit is None else limit for limit in limits])

    @cached_property
    def store_traits(self) -> Array:
        specs = [self.rows[index].spec for index in self.roster.stores]
        traits = [
            (
                each.min_mwh,
                each.max_mwh,
                each.charge_efficiency,
                each.discharge_efficiency,
                each.initial_mwh if each.end_of_day_mwh is None else each.end_of_day_mwh,
            )
            for each in specs
        ]
        return np.array(traits, dtype=float).reshape(-1, 5).T

    @cached_property
    def rules(self) -> Rules:
        settings, rules = self.settings, self.settings.rules
        return Rules(
            penalties={name: settings.penalty(name) for name in DEFAULT_PENALTIES},
            pricing_penalties={name: settings.penalty(name, pricing=True) for name in DEFAULT_PENALTIES},
            shutdown_ramp=rules.shutdown_ramp,
            reserve_duration=rules.reserve_duration,
            reserve_within_ramp=rules.reserve_within_ramp,
            running_mw=rules.running_mw,
            price_floor=rules.price_floor,
            price_cap=rules.price_cap,
            reserve_price_cap=rules.reserve_price_cap,
            solver=settings.solver.name,
            gap=settings.solver.gap,
            node_limit=settings.solver.node_limit,
            threads=settings.solver.threads,
            shortcuts=settings.solver.shortcuts,
        )
