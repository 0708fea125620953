"""What a participant's documents come to, for each resource and each day and hour of a case."""

import datetime as dt
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from timeline.case.clock import Clock
from timeline.case.faults import did_you_mean
from timeline.errors import InputError
from timeline.importers.conversion import Notes
from timeline.importers.ieso_offers.elements import Element, read, root_of
from timeline.importers.ieso_offers.forms import FORMS, WEEKDAYS

Fields = dict[str, Any]
_DATED, _WEEKLY, _EVERY_DAY = 2, 1, 0


@dataclass
class Submitted:
    """One kind of document for one name. Readers take the fields that they carry; what is left was not carried."""

    kind: str
    """RealtimeEnergy, Schedule, DailyDispatch, Forebay, or a class of reserve."""
    name: str
    side: str | None
    """Its `BidOffer` or `ScheduleType`."""
    place: str
    days: dict[int, Fields] = field(default_factory=dict)
    hours: dict[int, Fields] = field(default_factory=dict)
    """By hour of the case. One that is not offered has no fields; one that no document covers is absent."""

    def daily(self, tag: str) -> dict[int, Any]:
        return {day: fields.pop(tag) for day, fields in sorted(self.days.items()) if tag in fields}

    def hourly(self, tag: str) -> dict[int, Any]:
        return {hour: fields.pop(tag) for hour, fields in sorted(self.hours.items()) if tag in fields}

    def left(self) -> list[str]:
        return list(dict.fromkeys(tag for part in (self.days, self.hours) for each in part.values() for tag in each))


@dataclass(frozen=True)
class _Document:
    element: Element
    fields: Fields

    @property
    def name(self) -> str:
        return str(self.fields.get("ResourceName") or self.fields["ForebayName"])

    @property
    def rank(self) -> int:
        standing = self.fields["Date"].get("Standing")
        return _DATED if not standing else _EVERY_DAY if standing["DayOfWeek"] == "ALL" else _WEEKLY

    @property
    def dates(self) -> str:
        if not (standing := self.fields["Date"].get("Standing")):
            return str(self.fields["Date"]["DeliveryDate"])
        return f"standing {standing['DayOfWeek']}" + f" until {standing.get('ExpiryDate')}" * ("ExpiryDate" in standing)

    def holds_on(self, day: dt.date) -> bool:
        if not (standing := self.fields["Date"].get("Standing")):
            return bool(day == self.fields["Date"]["DeliveryDate"])
        return standing["DayOfWeek"] in ("ALL", WEEKDAYS[day.weekday()]) and day <= standing.get("ExpiryDate", day)

    def by_hour(self) -> dict[int, Fields]:
        hours: dict[int, Fields] = {}
        entries = self.fields.get("Hourly") or [{"Hour": hour} for hour in self.fields.get("Hour", ())]
        elements = (child for child in self.element.children if child.tag in ("Hourly", "Hour"))
        for entry, element in zip(entries, elements, strict=True):
            if entry["Hour"] - 1 in hours:
                raise element.fault(f"repeats hour {entry['Hour']}")
            hours[entry["Hour"] - 1] = {tag: value for tag, value in entry.items() if tag != "Hour"}
        return hours


def _unwrapped(root: Element) -> Iterator[Element]:
    """The documents in a file: its root, or those in a SOAP body or a query's answer."""
    waiting = [root]
    while waiting:
        element = waiting.pop()
        if element.tag in ("Envelope", "Body") or element.tag.endswith("BidSet"):
            waiting += (child for child in reversed(element.children) if child.tag != "Header")
        else:
            yield element


def _documents(path: Path, notes: Notes) -> Iterator[_Document]:
    for element in _unwrapped(root_of(path)):
        if element.tag in ("BilateralBidSubmit", "BilateralBidCancel"):
            notes.add(f"{element.tag} moves settlement between participants, and is left out", path.name)
            continue
        if element.tag not in FORMS:
            raise element.fault(f"is not a submission{did_you_mean(element.tag, FORMS, 'those are')}")
        document = _Document(element, read(element, FORMS[element.tag]))
        if element.tag != "ResourceSet" and len(document.fields["Date"]) != 1:
            raise element.fault("needs either <DeliveryDate> or <Standing> in its <Date>")
        document.by_hour()
        yield document


def _lay(document: _Document, day: int, onto: Submitted, clock: Clock) -> None:
    """A submission covers its whole day. A revision or a cancellation changes only the hours that it lists."""
    heading = ("ActAsMarketParticipant", "Date", "ResourceName", "ForebayName", "BidOffer", "ScheduleType")
    daily = {tag: value for tag, value in document.fields.items() if tag not in (*heading, "ReserveClass")}
    onto.days.setdefault(day, {}).update({tag: daily[tag] for tag in daily if tag not in ("Hourly", "Hour")})
    listed, cancels = document.by_hour(), document.element.tag.endswith("Cancel")
    for hour in range(min(24, clock.hours - 24 * day)) if listed else ():
        if hour in listed:
            onto.hours[24 * day + hour] = listed[hour]
        elif not cancels:
            onto.hours.setdefault(24 * day + hour, {})


def read_submissions(paths: Sequence[Path], clock: Clock, notes: Notes) -> tuple[list[Submitted], dict[str, str]]:
    """What was submitted for the case's days, and each `ResourceType` that a `ResourceSet` gives."""
    documents, faults = list[_Document](), list[str]()
    for path in paths:
        try:
            documents += _documents(path, notes)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    listed = [each for document in documents for each in document.fields.get("Resource", ())]
    if listed:
        notes.add("Of a ResourceSet, only ResourceType is read: not DeliveryDate, ResourceBidType or ResourceTypeId")
    documents = [document for document in documents if document.element.tag != "ResourceSet"]
    dates = [clock.date + dt.timedelta(days=day) for day in range(math.ceil(clock.hours / 24))]
    found: dict[tuple[str, str], Submitted] = {}
    for document in sorted(documents, key=lambda document: document.rank):
        fields, place = document.fields, document.element.place
        kind = fields.get("ReserveClass") or document.element.tag.partition("Bid")[0]
        side = fields.get("BidOffer") or fields.get("ScheduleType")
        if not (days := [day for day, date in enumerate(dates) if document.holds_on(date)]):
            notes.add(f"Documents for {document.dates} are outside the case's days, and are left out", document.name)
        for day in days:
            onto = found.setdefault((kind, document.name), Submitted(kind, document.name, side, place))
            if onto.side != side:
                raise document.element.fault(f"has {document.name} as {side}, but {onto.place} has it as {onto.side}")
            if day in onto.days:
                cause = "A dated document overrides a standing one, and a later file an earlier one, hour by hour"
                notes.add(f"{cause}; every run sees the outcome", document.name)
            onto.place = place
            _lay(document, day, onto, clock)
        if "ActAsMarketParticipant" in fields:
            notes.add("ActAsMarketParticipant is left out; give a resource its `owner` in the base case")
    if not found:
        span = str(dates[0]) + f" to {dates[-1]}" * (len(dates) > 1)
        held = ", ".join(list(dict.fromkeys(document.dates for document in documents))[:6])
        cause = f"the documents are for {held}, but the base case is of {span}" if held else "there are no offers here"
        raise InputError(f"{', '.join(map(str, paths[:6]))}: {cause}")
    return list(found.values()), {each["ResourceName"]: each["ResourceType"] for each in listed}
