"""A whole case, validated."""

import copy
import datetime as dt
from functools import cached_property
from typing import Any, Literal

from pydantic import ConfigDict, Field, PrivateAttr

from timeline.case.clock import Clock
from timeline.case.events import Event
from timeline.case.resources import Export, Import, Located, Resource
from timeline.case.settings import Settings
from timeline.case.system import Cascade, Demand, Forebay, Network, Reserve
from timeline.case.values import Count, Model, Name

MOST_DAYS = 366


class Span(Model):
    """The keys that say how long every series is, and so are read first."""

    model_config = ConfigDict(extra="ignore")

    date: dt.date = Field(description="The first dispatch day.")
    days: Count = Field(1, ge=1, le=MOST_DAYS, description="Days in a row.")
    extra_hours: Count = Field(0, le=144, description="Hours of data past the last day, for the DAM to look at.")

    @cached_property
    def clock(self) -> Clock:
        return Clock(self.date, self.days, self.extra_hours)


class Case(Span):
    """A market and its days. Make one with `timeline.load_case`; it never changes afterwards."""

    model_config = ConfigDict(extra="forbid")

    format: Literal[1] = Field(1, description="The version of the case format.")
    name: Name = "case"
    about: str = Field("", description="Free text: what the case shows, and where its data comes from.")
    demand: tuple[Demand, ...] = Field((), description="Non-dispatchable load, one entry a bus.")
    reserve: Reserve = Field(default_factory=Reserve.model_construct, description="Requirements (O1).")
    resources: tuple[Resource, ...] = Field(min_length=1)
    forebays: tuple[Forebay, ...] = ()
    cascades: tuple[Cascade, ...] = ()
    network: Network = Field(default_factory=Network, description="Default: one bus, main.")
    events: tuple[Event, ...] = ()
    settings: Settings = Field(default_factory=Settings)

    _document: dict[str, Any] = PrivateAttr(default_factory=dict)

    @classmethod
    def parse(cls, document: dict[str, Any]) -> "Case":
        """Check each field of plain data that needs no files. `load_case` adds the checks between fields."""
        case = cls.model_validate(document, context=Span.model_validate(document).clock)
        case._document = copy.deepcopy(document)
        return case

    def to_dict(self) -> dict[str, Any]:
        """The case as plain data that needs no files, to change and hand to `load_case`."""
        return copy.deepcopy(self._document)

    def bus_of(self, resource: Located) -> str:
        bus = resource.bus
        if isinstance(resource, Import | Export):
            bus = next(tie.bus for tie in self.network.interties if tie.name == resource.intertie)
        return bus or self.network.reference

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and self._document == other._document

    def __reduce__(self) -> tuple[Any, ...]:
        return Case.parse, (self._document,)

    def __repr__(self) -> str:
        return f"<Case {self.name!r}: {self.days} day(s) from {self.date}, {len(self.resources)} resources>"

    __str__ = __repr__
