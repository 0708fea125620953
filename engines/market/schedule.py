"""What a run decides. It holds plain arrays, and no solver object. The last axis of each is the period."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from engines.market.arrays import Array, Index, Mask
from engines.market.reference_levels import ITEMS


class RunFailed(RuntimeError):
    """The solver gave no usable answer, even when tried again."""


@dataclass(frozen=True)
class Violation:
    constraint: str
    name: str
    period: int
    amount: float
    penalty: float


@dataclass(frozen=True)
class Pass:
    """What one of the DAM's passes committed and scheduled."""

    committed: Mask
    level: Array


@dataclass(frozen=True)
class FailedConduct:
    """An offer that failed the conduct test in one hour, and what the impact test found (M2, M3)."""

    item: str
    row: int
    period: int
    condition: str
    offered: float
    reference: float
    congestion: float = np.nan
    lmp_as_offered: float = np.nan
    lmp_at_reference: float = np.nan
    mitigated: bool = False


def mask_of(tests: Iterable[FailedConduct], shape: tuple[int, ...]) -> Mask:
    """By item, row and period."""
    mask = np.zeros((len(ITEMS), *shape), dtype=bool)
    for test in tests:
        mask[ITEMS.index(test.item), test.row, test.period] = True
    return mask


@dataclass(frozen=True)
class Schedule:
    level: Array
    reserve: Array
    """By class: 10S, 10N, 30R."""
    committed: Mask
    start: Index
    """In the first committed hour of a start, its thermal state, hot being zero; elsewhere -1."""
    shadow_price: Array
    stored: Array
    """By store, MWh at each period's end."""
    steam: Array
    """By pseudo-unit, the ST's part of its energy and then of each reserve class."""
    prices: Array
    """LMP, reference, loss, congestion and the three reserve prices; by bus, and last for all Ontario."""
    flow_names: tuple[str, ...]
    flows: Array
    """MW, limit and shadow price, by name; NaN MW where a flow after a contingency is not worth reporting."""
    violations: tuple[Violation, ...]
    objective: float
    gap: float
    watched: tuple[int, ...] = ()
    passes: tuple[Pass, ...] = ()
    peak_violations: tuple[Violation, ...] = ()
    """What the DAM's pass 2 could not mend."""
    timings: dict[str, float] = field(default_factory=dict)
    lmp_adder: Array | None = None
    """By row, its own price less its bus's (U9, N5). The first release's checkpoints have none."""
    failed_conduct: tuple[FailedConduct, ...] = ()

    @cached_property
    def mitigated(self) -> Mask | None:
        """By item, row and period, the offers that it took at their reference levels; None if there are none."""
        lowered = [test for test in self.failed_conduct if test.mitigated]
        return mask_of(lowered, self.level.shape) if lowered else None

    def period(self, period: int) -> "Schedule":
        """One period alone, sharing no memory with the whole."""
        arrays = ("level", "reserve", "committed", "start", "shadow_price", "stored", "steam", "prices", "flows")
        given = {name: values for name in (*arrays, "lmp_adder") if (values := getattr(self, name)) is not None}
        violations = tuple(replace(each, period=0) for each in self.violations if each.period == period)
        return replace(self, violations=violations, **{name: values[..., [period]] for name, values in given.items()})
