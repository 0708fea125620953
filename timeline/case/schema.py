"""A whole case, validated."""

import datetime as dt
from collections.abc import Iterable
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field, PrivateAttr

from timeline.case.clock import YEARS, Clock
from timeline.case.events import Event
from timeline.case.places import plain
from timeline.case.resources import Export, Import, Located, Resource
from timeline.case.settings import Settings
from timeline.case.system import Cascade, ComplianceAggregate, Demand, Forebay, Network, Reserve
from timeline.case.values import Count, Model, Name, Whole, shown
from timeline.tables.dates import ORDERS, readings, split_time

FORMAT = 1
MOST_DAYS = 366


def _date(value: object) -> dt.date:
    text, minutes, _ = split_time(str(value))
    dates = sorted(set(readings(text, ORDERS).values()))
    if len(dates) != 1 or minutes or (text.isdigit() and len(text) != 8):
        cause = f"may be {' or '.join(map(str, dates))}" if len(dates) > 1 else "is not a date"
        raise ValueError(f"{shown(value)} {cause}; write YYYY-MM-DD")
    if dates[0].year not in YEARS[1:-2]:
        raise ValueError(f"the year {dates[0].year} is outside {YEARS[1]} to {YEARS[-3]}")
    return dates[0]


class Span(Model):
    """The keys that say how long every series is, and so are read first."""

    model_config = ConfigDict(extra="ignore")

    date: Annotated[dt.date, BeforeValidator(_date)] = Field(description="The first dispatch day.")
    days: Whole = Field(1, ge=1, le=MOST_DAYS, description="Days in a row.")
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
    compliance_aggregates: tuple[ComplianceAggregate, ...] = Field((), description="Units judged together (K3).")
    network: Network = Field(default_factory=Network, description="Default: one bus, main.")
    events: tuple[Event, ...] = ()
    settings: Settings = Field(default_factory=Settings)

    _document: dict[str, Any] = PrivateAttr(default_factory=dict)
    _warnings: list[str] = PrivateAttr(default_factory=list)
    _tables_read: list[str] = PrivateAttr(default_factory=list)

    @classmethod
    def parse(cls, document: dict[str, Any], warnings: Iterable[str] = ()) -> "Case":
        """Check each field of plain data that needs no files. `load_case` adds the checks between fields."""
        case = cls.model_validate(document, context=Span.model_validate(document).clock)
        case._document, case._warnings = plain(document), list(warnings)
        return case

    @property
    def document(self) -> dict[str, Any]:
        """The case's own plain data, for code that only reads it. Users call `to_dict`."""
        return self._document

    @property
    def warnings(self) -> list[str]:
        """What is legal but surely not meant, each with its place and its cure."""
        return list(self._warnings)

    @property
    def tables_read(self) -> list[str]:
        """How each table that the case names was read: its times, its decimal mark, its first and last value."""
        return list(self._tables_read)

    def to_dict(self) -> dict[str, Any]:
        """The case as plain data that needs no files, to change and hand to `load_case`."""
        return plain(self._document)

    def bus_of(self, resource: Located) -> str:
        bus = resource.bus
        if isinstance(resource, Import | Export):
            bus = next(tie.bus for tie in self.network.interties if tie.name == resource.intertie)
        return bus or self.network.reference

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and self._document == other._document

    def __reduce__(self) -> tuple[Any, ...]:
        return Case.parse, (self._document, self._warnings)

    def __repr__(self) -> str:
        return f"<Case {self.name!r}: {self.days} day(s) from {self.date}, {len(self.resources)} resources>"

    __str__ = __repr__
