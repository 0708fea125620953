"""Clear one snapshot: state its families, solve, add any deferred rule that was broken, and price."""

import time
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import cvxpy as cp
import numpy as np

from engines.commitment_neighbourhoods import commitment_neighbourhood
from engines.constraints import cascades, daily_energy, hydro, interties, network, ramping, reserve, shutdown, storage
from engines.constraints.algebra import grouped
from engines.constraints.commitment import Status, commit, ramp_up_energy
from engines.constraints.committed_output import output_needs_commitment
from engines.constraints.handover import hand_over
from engines.constraints.minimums import approach_at_full_rate
from engines.constraints.offers import Dispatch, energy, energy_offers
from engines.constraints.river_handover import ramps_toward_tomorrow
from engines.constraints.steam import steam_transfers
from engines.constraints.steam_limits import steam_limits
from engines.flows import Flows, flow_table, monitored_flows
from engines.market.arrays import Array
from engines.market.schedule import Schedule
from engines.market.snapshot import Snapshot
from engines.model import Model, Solution
from engines.operating_range import OperatingRange, operating_range
from engines.pricing import lmp_adders, published_prices
from engines.pseudo_units import translate
from engines.solver.basis import Basis
from engines.solver.kinks import pricing_point
from engines.solver.program import Program
from engines.solver.search import Hints, gap_of, search, within_narrower_bounds
from engines.steam_sharing import within_steam_limits
from engines.water_and_charge import with_closing_breaches

Family = Callable[[Model, Dispatch], None]
Added = frozenset[tuple[str, Hashable]]
ENERGY_RULES = ("H2", "H3", "H4", "N4")  # what a resource's shadow price comes from


def _output(model: Model, dispatch: Dispatch, status: Status | None) -> tuple[cp.Expression, cp.Expression]:
    """Each row's level while running, and its whole output, with ramp-up energy and self-scheduled MW."""
    snapshot, units = model.snapshot, model.snapshot.commitment
    running, size = dispatch.level, len(snapshot.fleet)
    ramp_up: tuple[cp.Expression, ...] = ()
    rows = units.rows if units else np.arange(0)
    if units is not None and status is not None:
        above_mlp, on, mlp = dispatch.above_floor, status.on, snapshot.mlp[units.rows]
        running = model.define(lambda: above_mlp + grouped(cp.multiply(mlp, on), rows, size))
        parts = (ramp_up_energy(model, units, status, steam) for steam in (False, True))
        ramp_up = tuple(part for part in parts if part is not None)
    unmoved = model.given("self-scheduled", snapshot.self_scheduled)
    return running, model.define(lambda: sum((grouped(part, rows, size) for part in ramp_up), running + unmoved))


def _state(model: Model, reach: OperatingRange, families: Sequence[Family]) -> Model:
    snapshot = model.snapshot
    dispatch = energy_offers(model, reach)
    status = commit(model, dispatch, snapshot.commitment) if snapshot.commitment else None
    running, output = _output(model, dispatch, status)
    held = reserve.reserve_offers(model, dispatch, status, running)
    steam = steam_transfers(model, dispatch, status)
    bus, sign, buses = snapshot.fleet.bus, snapshot.fleet.sign, len(snapshot.demand)
    injection = model.define(lambda: grouped(output, bus, buses, sign) + (0 if steam is None else steam))

    within_ramp = held.total if held and status and snapshot.rules.reserve_within_ramp else None
    if snapshot.commitment and status:
        output_needs_commitment(model, dispatch, snapshot.commitment, status, within_ramp)
    network.balance_within_limits(model, injection)
    interties.limits(model, dispatch, held)
    reserve.requirements(model, held)
    shutdown.reserve_only_at_mlp(model, dispatch, held)
    steam_limits(model, dispatch, status, held)
    ramping.ramp_limits(model, dispatch, status, within_ramp)
    approach_at_full_rate(model, dispatch, status)
    hand_over(model, dispatch, status)
    sides = hydro.forbidden_regions(model, dispatch)
    hydro.starts_a_day(model, dispatch)
    if snapshot.energy_limited.any():
        by_period = energy(model, dispatch, running, np.arange(snapshot.horizon.periods))
        daily_energy.daily_limits(model, dispatch, by_period, held)
        storage.stored_energy(model, dispatch, by_period, held)
        storage.ramp_limits(model, dispatch, within_ramp)
    if snapshot.cascades is not None:
        by_hour = energy(model, dispatch, running, snapshot.horizon.hour)
        cascades.river_flows(model, dispatch, snapshot.cascades, by_hour, sides)
        ramps_toward_tomorrow(model, dispatch, snapshot.cascades, by_hour)
    for family in families:
        family(model, dispatch)

    model.readings.update(
        quantities=_quantities,
        flows=lambda solution: _flows(snapshot, solution.read("quantities")),
        shadow_price=lambda solution: _shadow_prices(solution, dispatch),
    )
    return model


@dataclass(frozen=True)
class _Quantities:
    output: Array
    reserve: Array
    steam: Array
    on: Array


def _quantities(solution: Solution) -> _Quantities:
    snapshot = solution.model.snapshot
    running, units = solution.read("level").copy(), snapshot.commitment
    held = solution.read("reserve", np.zeros((3, *running.shape)))
    on, ramp_up = np.zeros(running.shape), np.zeros((2, *running.shape))
    if units is not None:
        on[units.rows] = solution.value("on")
        running[units.rows] -= snapshot.mlp[units.rows] * (1 - on[units.rows])
        ramp_up[0, units.rows], ramp_up[1, units.rows] = solution.read("ramp-up", 0), solution.read("steam ramp-up", 0)
    steam = translate(snapshot.steam, running, held, ramp_up[1, snapshot.steam.rows])
    return _Quantities(running + ramp_up.sum(axis=0) + snapshot.self_scheduled, held, steam, on)


def _flows(snapshot: Snapshot, quantities: _Quantities) -> Flows:
    return monitored_flows(snapshot, quantities.output, quantities.steam[0])


def _shadow_prices(solution: Solution, dispatch: Dispatch) -> Array:
    """What one more MWh from each row costs through its energy limits; the same in each of its blocks."""
    prices = np.zeros(dispatch.range.low.shape)
    prices[dispatch.blocks.owner] = solution.marginal_cost(dispatch.in_blocks, *ENERGY_RULES)
    return prices


@dataclass
class Clearing:
    snapshot: Snapshot
    families: Sequence[Family]
    basis: Basis

    def __post_init__(self) -> None:
        self._began, self._timings = time.perf_counter(), {"cvxpy": 0.0, "solver": 0.0}
        self._reach = operating_range(self.snapshot)

    def _model(self, added: Added, earlier: Solution | None, pricing: bool = False) -> Model:
        return _state(
            Model(self.snapshot, self._timings, self.basis, added, earlier, pricing), self._reach, self.families
        )

    def _on_likely_sides(self, model: Model, program: Program) -> Solution | None:
        """A solution that keeps every deferred rule without stating any, if the expected sides give one."""
        if not model.likely_sides or not self.snapshot.rules.shortcuts:
            return None
        if (found := within_narrower_bounds(program, model.on_likely_sides(program))) is None:
            return None
        solution = Solution(model, found.program, found.point, found.gap, on_likely_sides=True)
        return None if solution.broken() else solution

    def _scheduling_run(self) -> Solution:
        added: Added = frozenset()
        earlier, proved = None, -np.inf
        while True:
            model = self._model(added, earlier)
            program, relaxation = model.program(), None
            likely = None if program.undecided.any() else self._on_likely_sides(model, program)
            if likely and likely.gap <= self.snapshot.rules.gap:
                return likely
            if self.snapshot.rules.shortcuts and earlier is None and program.undecided.any():
                # The relaxation finds most overloads for the price of an LP, and its cost bounds every later model.
                relaxation = program.relaxed().solve()
                if broken := Solution(model, program, relaxation).broken(convex_only=True):
                    added |= broken
                    continue
            hints = Hints(
                model.flat("guess"), model.flat("major", bool), partial(commitment_neighbourhood, model, program)
            )
            found = search(program, self.snapshot.rules.gap, hints, proved, relaxation)
            earlier = Solution(model, found.program, found.point, found.gap)
            if not (broken := earlier.broken()):
                return earlier
            if likely and (gap := gap_of(program, likely.point, found.proved)) <= self.snapshot.rules.gap:
                return replace(likely, gap=gap)
            added, proved = added | broken, found.proved

    def _pricing_run(self, scheduled: Solution) -> Solution:
        """V2: the same discrete choices, under the pricing run's own penalties."""
        added = scheduled.model.added
        while True:
            model = self._model(added, scheduled, pricing=True)
            program = model.program()
            program = program.fixing(program.integer, model.choices_of(scheduled))
            program = model.on_likely_sides(program) if scheduled.on_likely_sides else program
            solution = Solution(model, program, program.solve())
            if not (broken := solution.broken(convex_only=True)):
                return solution
            added |= broken

    def schedule(self) -> Schedule:
        snapshot, rules = self.snapshot, self.snapshot.rules
        scheduled = self._scheduling_run()
        margins = priced = _at_the_margin(scheduled)
        if rules.pricing_penalties != rules.penalties:
            priced = _at_the_margin(self._pricing_run(scheduled))
        quantities, flows = scheduled.read("quantities"), scheduled.read("flows")
        names, table, watched = flow_table(
            snapshot,
            quantities.output,
            flows,
            priced.read("flow prices", {}),
            priced.read("intertie prices", np.zeros_like(snapshot.network.import_limit)),
        )
        start = np.full(quantities.on.shape, -1, dtype=np.int8)
        if snapshot.commitment is not None:
            start[snapshot.commitment.rows] = scheduled.read("start")
        prices = published_prices(snapshot, priced.read("lmp"), priced.read("reserve prices"))
        return Schedule(
            level=quantities.output,
            reserve=quantities.reserve,
            committed=quantities.on > 0.5,
            start=start,
            shadow_price=margins.read("shadow_price"),
            stored=scheduled.read("stored", np.zeros((0, snapshot.horizon.periods))).copy(),
            steam=quantities.steam,
            prices=prices,
            lmp_adder=lmp_adders(snapshot, prices[0], quantities.output, priced.read("at interties")),
            flow_names=names,
            flows=table,
            violations=scheduled.violations(),
            objective=scheduled.objective,
            gap=scheduled.gap,
            watched=watched,
            timings={**self._timings, "building": time.perf_counter() - self._began - sum(self._timings.values())},
        )


def _at_the_margin(solution: Solution) -> Solution:
    model, program = solution.model, solution.program
    return Solution(model, program, pricing_point(program, solution.point, model.flat("demand", bool)))


def clear(snapshot: Snapshot, basis: Basis | None, *families: Family) -> Schedule:
    """The families that every engine shares, and those that this one adds."""
    schedule = within_steam_limits(snapshot, lambda view: Clearing(view, families, basis or Basis()).schedule())
    return with_closing_breaches(snapshot, schedule)
