"""Everything that a run may know. An engine sees nothing else, so it cannot read the future.

Each row of the fleet has a *level*: MW from zero, whichever way they flow. `Fleet.sign` turns it into an injection.
A store has two rows, one that discharges and one that charges.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engines.market.arrays import Array, Index, Mask
from engines.market.curves import Blocks, Ramps
from engines.market.grid import Grid, Topology
from engines.market.handover import Handover, Restarts
from engines.market.horizon import Horizon
from engines.market.reference_levels import Mitigation

Penalty = tuple[tuple[float, ...], ...]
"""Steps of (price, up to MW)."""


@dataclass(frozen=True)
class Fleet:
    names: tuple[str, ...]
    types: tuple[str, ...]
    sign: Array
    bus: Index
    intertie: Index
    """-1 for a row that is no import or export."""

    def __len__(self) -> int:
        return len(self.names)

    def of_type(self, *types: str) -> Mask:
        return np.array([each in types for each in self.types])


@dataclass(frozen=True)
class ReserveLimit:
    """A requirement, or an area's minimum or maximum (O1)."""

    constraint: str
    name: str
    classes: int
    """How many classes count, from 10S on."""
    buses: Mask
    mw: Array


@dataclass(frozen=True)
class Reserve:
    offers: Blocks
    """Owners count through the fleet once for each class: class x rows + row."""
    allowed: Mask
    ramp: Array
    loading_point: Array
    """These two are by row and period, or have one column for every period."""
    limits: tuple[ReserveLimit, ...]


@dataclass(frozen=True)
class Commitment:
    """The non-quick-start units in an hourly run. A leading axis of three is the thermal state, hot first."""

    rows: Index
    was_on: Mask
    hours_down: Array
    """At the first hour; infinite for a unit that is on."""
    available: Mask
    must_run: Mask
    may_start: Mask
    may_stop: Mask
    instructed: Mask
    """Starts that keep the state they were instructed with (C3)."""
    run_hours: Index
    down_hours: Array
    """The shortest down time, then the down times at which a start is warm and cold."""
    starts_left: Array
    """Units by days."""
    start_up: Array
    running_cost: Array
    """Speed-no-load plus the energy offer up to MLP."""
    first_hour_mw: Array
    last_hour_mw: Array
    """By unit, limits that replace R3's and R4's; NaN for none."""
    ramp_up: Array
    """The unit or its CT, then its ST; by state, unit and hours before the start, the nearest first (C5, U6)."""
    can_ramp_up: Mask
    """For the same two parts, the hours in service."""
    overrun_cost: Array
    """T11: what a start adds by holding the unit on after the horizon."""
    restarts: Restarts | None
    standing: Mask | None
    """The standing plan's commitment, which is worth trying first."""
    pinned: Mask | None = None


@dataclass(frozen=True)
class Regions:
    """Ranges of output to stay out of (H1). A minimum hourly output is a region from zero. Highest first."""

    owner: Index
    low: Array
    high: Array


@dataclass(frozen=True)
class EnergyLimits:
    """Daily limits on resources and forebays (H2, H3), as groups by days of what is left of each."""

    names: tuple[str, ...]
    members: Index
    """Pairs of group and row."""
    most: Array
    """Below zero once the limit has been passed."""
    least: Array


@dataclass(frozen=True)
class Cascades:
    """H4. Energy is in downstream MWh, and hours count from the horizon's first."""

    names: tuple[str, ...]
    upstream: Index
    downstream: Index
    """Pairs of cascade and row."""
    lag: Index
    ratio: Array
    pondage: Array
    in_transit: Array
    """By hour, what arrives from releases before the horizon; NaN if from before the simulation.

    The first hour's also holds the pond, less what the downstream end has made in that hour already.
    """
    passable: Array
    """The least and most that the river below can take of each hour's release that arrives after the horizon."""
    next_hour: Array
    """What arrives in the hour after the horizon from releases before it; NaN where no ramp leads there."""


@dataclass(frozen=True)
class Stores:
    discharging: Index
    charging: Index
    least: Array
    most: Array
    charge_efficiency: Array
    discharge_efficiency: Array
    target: Array
    initial: Array
    ramp: Array | None = None
    """MW/min at which the net output may rise, then fall; by store and period. None if no store has a limit."""


@dataclass(frozen=True)
class SingleCycle:
    """Each pseudo-unit as it is without its ST (U3)."""

    width: Array
    capacity: Array
    minimum: Array


@dataclass(frozen=True)
class SteamShares:
    """The three regions of each pseudo-unit (U2), as regions by units by periods."""

    rows: Index
    bus: Index
    width: Array
    steam: Array
    """The ST's fraction of each region."""
    turbine: Index
    """Which ST each unit has."""
    most: Array
    least: Array
    """Limits on each ST's total (U4), by period."""
    room_for: Array
    """How many units' MLP steam fits under `most`."""
    single_cycle: SingleCycle | None
    """Given to an hourly run in which that is some of them but not all."""

    @property
    def limited(self) -> bool:
        return bool(self.least.any() or (np.isfinite(self.most) & (self.most > 0)).any())

    @property
    def has_steam(self) -> Mask:
        return np.any(self.steam > 0, axis=0)


@dataclass(frozen=True)
class Network:
    grid: Grid
    in_service: Mask
    forward: Array
    reverse: Array
    """Before a contingency, then after one; by limit and period."""
    import_limit: Array
    export_limit: Array
    nisl: Array
    initial_net_import: float
    """NaN leaves the first hour free."""
    watched: frozenset[int]
    """Limits on flows that earlier runs came to."""

    @cached_property
    def topologies(self) -> list[tuple[Topology, Index]]:
        """Each topology in the horizon, with its periods."""
        periods: dict[bytes, list[int]] = {}
        for period, lines in enumerate(self.in_service.T):
            periods.setdefault(lines.tobytes(), []).append(period)
        return [(self.grid.topology(self.in_service[:, each[0]]), np.array(each)) for each in periods.values()]


@dataclass(frozen=True)
class Rules:
    penalties: Mapping[str, Penalty]
    pricing_penalties: Mapping[str, Penalty]
    shutdown_ramp: float
    reserve_duration: float
    reserve_within_ramp: bool
    running_mw: float
    price_floor: float
    price_cap: float
    reserve_price_cap: float
    solver: str
    gap: float
    node_limit: int
    threads: int
    shortcuts: bool


@dataclass(frozen=True)
class Snapshot:
    run: str
    horizon: Horizon
    fleet: Fleet
    rules: Rules
    demand: Array
    """Buses by periods."""
    peak_demand: Array
    peak_load: Array
    """The price-responsive loads' forecast, for the DAM's pass 2."""
    self_scheduled: Array
    """Level that has no offer and that no run moves."""
    capacity: Array
    minimum: Array
    mlp: Array
    offers: Blocks
    ramps: tuple[Ramps, ...]
    """One for each period."""
    initial: Array
    """NaN leaves the first period free of the ramp."""
    heading: Array
    """The sign of each row's latest move."""
    planned: Array
    planned_reserve: Array
    has_plan: Mask
    """By period."""
    may_leave: Mask
    """RT: under EvalSD."""
    counts_energy: Mask
    """H3: whether output counts against a daily limit."""
    hydro_starts_left: Array
    """Rows by days; infinite where there is no limit."""
    commitment: Commitment | None
    reserve: Reserve
    regions: Regions
    energy_limits: EnergyLimits
    cascades: Cascades | None
    stores: Stores
    steam: SteamShares
    network: Network
    case_ends: int
    handover: Handover | None = None
    weighed_no_load: Array | None = None
    """The speed-no-load that RT weighs under EvalSD: by row and period, or in one column."""
    expected: Array | None = None
    """RT: the levels that the latest RT run, or a newer plan, expected. They only guide a shortcut."""
    planned_lmp_adder: Array | None = None
    """RT: the standing plan's, from which the interties' congestion carries over (N5)."""
    mitigation: Mitigation | None = None
    """For an hourly run that is to test its offers (M4)."""

    @property
    def opens_an_hour(self) -> bool:
        """Whether the first period begins an hour that follows a dispatched one."""
        return self.horizon.first > 0 and self.horizon.first % 60 == 0

    @cached_property
    def energy_limited(self) -> Mask:
        """By row, whether its energy now bears on its energy later: it has a daily limit, a cascade or a store."""
        limited = self.fleet.of_type("storage", "charging")
        limited[self.energy_limits.members[1]] = True
        if self.cascades is not None:
            limited[self.cascades.upstream[1]] = limited[self.cascades.downstream[1]] = True
        return limited

    @cached_property
    def connected(self) -> Mask:
        """Whether each row is on the main grid."""
        connected = np.empty(self.capacity.shape, dtype=bool)
        for topology, periods in self.network.topologies:
            connected[:, periods] = (topology.island[self.fleet.bus] == 0)[:, None]
        return connected
