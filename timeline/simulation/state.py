"""All that a simulation remembers, as plain data. Times are market minutes; nothing is kept by position in a horizon.

Checkpoints store these classes by name and field, so a change here needs a migration in `checkpoint.py`.
"""

from dataclasses import dataclass, field
from typing import Literal

from engines.market.arrays import Array, Index, Mask
from engines.market.schedule import Schedule
from timeline.version import __version__

Engine = Literal["DAM", "PD", "RT"]
Flag = Literal["AtZero", "SU", "AtMLP", "EvalSD", "SD"]
FLAGS: tuple[Flag, ...] = ("AtZero", "SU", "AtMLP", "EvalSD", "SD")
NO_START = -1


@dataclass(frozen=True)
class Run:
    name: str
    engine: Engine
    starts: int
    publishes: int
    first: int
    periods: int


@dataclass(frozen=True)
class InitialConditions:
    """What an hourly run starts from (T9), by row."""

    mw: Array
    online: Mask
    since: Array
    starts: Array
    energy: Array
    stored: Array


@dataclass(frozen=True)
class OutsideDeadband:
    name: str
    dispatch_mw: float
    metered_mw: float
    deadband_mw: float


@dataclass(frozen=True)
class Metered:
    """An interval in which some unit was set to miss its dispatch (K1-K3)."""

    mw: Array
    """By resource of the tables."""
    outside: tuple[OutsideDeadband, ...]


@dataclass(frozen=True)
class Advice:
    """An RT run's later intervals (T5)."""

    resources: Index
    """Among those of the tables."""
    mw: Array


@dataclass(frozen=True)
class RunRecord:
    """An RT record's schedule is its binding interval alone."""

    run: Run
    status: str
    schedule: Schedule | None
    initial: InitialConditions | None = None
    flags: tuple[Flag, ...] = ()
    version: str = __version__
    metered: Metered | None = None
    advice: Advice | None = None


@dataclass
class Block:
    """A span in which a unit is committed to be at or above MLP."""

    start: int
    end: int
    kind: str
    run: str
    state: int = NO_START
    noticed: bool = False
    """Whether its START has been issued."""

    @property
    def can_start(self) -> bool:
        return self.kind not in ("extension", "initial")


@dataclass
class Release:
    """A DECOM that has not been rejected."""

    number: int
    start: int
    confirm_at: int
    run: str
    confirmed: bool = False


@dataclass
class Commitments:
    """What has been decided for a unit."""

    blocks: list[Block] = field(default_factory=list)
    releases: list[Release] = field(default_factory=list)
    cancelled_hours: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Instruction:
    issued: int
    run: str
    resource: str
    action: str
    kind: str
    start: int
    end: int | None
    mw: float
    state: int = NO_START
    reason: str = ""
    release: int | None = None
    pseudo_unit: bool = False


@dataclass(frozen=True)
class Starting:
    """A start that is under way, or would be if it were not late."""

    committed: int
    arrives: int
    state: int
    delayed_by: tuple[int, ...] = ()
    """The late_start events that have acted on it."""


@dataclass
class UnitState:
    """What a unit has really done."""

    flag: Flag
    mw: float
    since: float
    """When it reached MLP, or when it was last there."""
    starts: int = 0
    starting: Starting | None = None
    steam_from: int = 0

    @property
    def online(self) -> bool:
        return self.flag in ("AtMLP", "EvalSD")


@dataclass
class Plant:
    """What every row has really done. `energy` and `starts` are today's."""

    mw: Array
    heading: Array
    energy: Array
    starts: Array
    stored: Array
    hourly_energy: dict[int, Array]
    units: dict[str, UnitState]
    ponds: dict[str, float] = field(default_factory=dict)
    """By cascade, the MWh that waited at the start of this hour (H4)."""


@dataclass
class State:
    tick: int
    """Nothing at or after this tick has happened."""
    plant: Plant
    ledger: dict[str, Commitments]
    plan: dict[int, str] = field(default_factory=dict)
    """By hour, the run whose schedule stands (T8)."""
    pending: list[RunRecord] = field(default_factory=list)
    advisory: RunRecord | None = None
    day_ahead_runs: int = 0
    latest_start: dict[str, int] = field(default_factory=dict)
    latest_published_pre_dispatch: int | None = None
    releases: int = 0
    announced: list[int] = field(default_factory=list)
    """The events that have been logged."""
    spent: list[int] = field(default_factory=list)
    """The incidents that happen once, and have; and the verbal dispatches that have been warned of."""


@dataclass
class Records:
    """What has happened. Each entry is final; runs leave only to become rows of the tables."""

    runs: list[RunRecord] = field(default_factory=list)
    instructions: list[Instruction] = field(default_factory=list)
    confirmations: list[tuple[int, int]] = field(default_factory=list)
    """Pairs of release number and minute."""
    log: list[dict[str, object]] = field(default_factory=list)
