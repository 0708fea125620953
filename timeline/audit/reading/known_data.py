"""The case as it was known at each moment, and its members: everything that has rows of its own."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from typing import Any

from timeline.case.events import Set
from timeline.case.known import Knowledge
from timeline.case.resources import CombinedCycle, NonQuickStart, PseudoUnit
from timeline.case.schema import Case


@dataclass(frozen=True)
class Member:
    """Something with rows of its own: a resource, a pseudo-unit or a turbine."""

    spec: Any
    bus: str
    plant: CombinedCycle | None = None

    @property
    def commits(self) -> bool:
        return isinstance(self.spec, NonQuickStart | PseudoUnit)

    @property
    def is_turbine(self) -> bool:
        return self.plant is not None and not isinstance(self.spec, PseudoUnit)

    @property
    def physical(self) -> Any:
        """Where a unit's run times, down times and lead times are stated (U1)."""
        return getattr(self.spec, "combustion_turbine", self.spec)

    @property
    def aliases(self) -> set[str]:
        """The names under which an event acts on the whole unit."""
        return {self.spec.name, self.physical.name}


def members(case: Case) -> dict[str, Member]:
    found = {}
    for resource in case.resources:
        bus = case.bus_of(resource)
        if isinstance(resource, CombinedCycle):
            found[resource.steam_turbine.name] = Member(
                resource.steam_turbine, resource.steam_turbine.bus or bus, resource
            )
            for unit in resource.pseudo_units:
                for part in (unit, unit.combustion_turbine):
                    found[part.name] = Member(part, unit.combustion_turbine.bus or bus, resource)
        else:
            found[resource.name] = Member(resource, bus)
    return found


class KnownData:
    """Only `set` events revise it. The checks apply the other events themselves, period by period."""

    def __init__(self, case: Case) -> None:
        self.sets = tuple(event for event in case.events if isinstance(event, Set))
        self._knowledge = Knowledge(case.model_copy(update={"events": self.sets}))
        self.moments = self._knowledge.moments
        self._known: dict[int, tuple[Case, dict[str, Member]]] = {}

    def revision(self, minute: float) -> int:
        return bisect_right(self.moments, minute)

    def _at(self, minute: float) -> tuple[Case, dict[str, Member]]:
        if (revision := self.revision(minute)) not in self._known:
            case = self._knowledge.at(math.floor(minute)).case
            self._known[revision] = case, members(case)
        return self._known[revision]

    def case(self, minute: float) -> Case:
        return self._at(minute)[0]

    def members(self, minute: float) -> dict[str, Member]:
        return self._at(minute)[1]
