"""Who offers, and whose meters are paid. They differ only for a pseudo-unit, which is paid on its CT and ST (S5)."""

import math
from dataclasses import dataclass
from typing import Any

from timeline.case.resources import CombinedCycle
from timeline.case.schema import Case

BIDDERS = ("dispatchable_load", "price_responsive_load", "export", "virtual_demand")


@dataclass(frozen=True)
class Unit:
    """A resource or a pseudo-unit."""

    resource: Any
    place: int
    """Where the resource stands in the case."""
    number: int | None = None
    """Which of a plant's pseudo-units this is."""
    charging: bool = False
    """The side of a store that bids. Settlement takes a store whole."""

    def as_in(self, case: Case) -> "Unit":
        """The same unit after `set` events."""
        return Unit(case.resources[self.place], self.place, self.number, self.charging)

    @property
    def is_pseudo(self) -> bool:
        return self.number is not None

    @property
    def spec(self) -> Any:
        """What holds its offers."""
        return self.resource.pseudo_units[self.number] if self.is_pseudo else self.resource

    @property
    def machine(self) -> Any:
        """What holds its MLP and run time."""
        return self.spec.combustion_turbine if self.is_pseudo else self.resource

    @property
    def name(self) -> str:
        return self.spec.name

    @property
    def type(self) -> str:
        return self.resource.type

    @property
    def commits(self) -> bool:
        return self.is_pseudo or self.type == "non_quick_start"

    @property
    def sign(self) -> float:
        return -1.0 if self.type in BIDDERS or self.charging else 1.0

    @property
    def rated_mw(self) -> float:
        keys = ("max_charge_mw", "max_mw") if self.charging else ("max_mw",)
        return next((mw for key in keys if (mw := getattr(self.spec, key, None)) is not None), math.inf)

    def cascades(self, case: Case) -> list[str]:
        own = {self.name, *(forebay.name for forebay in case.forebays if self.name in forebay.resources)}
        return [link.name for link in case.cascades if own & {link.upstream, link.downstream}]

    @property
    def meters(self) -> tuple[str, ...]:
        return (self.machine.name, self.resource.steam_turbine.name) if self.is_pseudo else (self.name,)

    @property
    def owners(self) -> tuple[str, ...]:
        """The owner of each meter, or ""."""
        owners = self.spec.owner or self.resource.owner, *([self.resource.steam_owner] if self.is_pseudo else [])
        return tuple(owner or "" for owner in owners)

    @property
    def costs(self) -> Any:
        """S8: its `costs`, if it states any."""
        return self.resource.costs_of(self.spec) if self.is_pseudo else getattr(self.resource, "costs", None)

    def buses(self, case: Case) -> tuple[str, ...]:
        """The bus of each meter."""
        bus = case.bus_of(self.resource)
        return (self.machine.bus or bus, self.resource.steam_turbine.bus or bus) if self.is_pseudo else (bus,)


def units_of(case: Case) -> list[Unit]:
    units = []
    for place, resource in enumerate(case.resources):
        numbers = range(len(resource.pseudo_units)) if isinstance(resource, CombinedCycle) else [None]
        units += [Unit(resource, place, number) for number in numbers]
    return sorted(units, key=lambda unit: unit.name)  # V6: sums are made in the same order whatever the input's
