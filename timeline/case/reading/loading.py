"""From a file, a bundled name or plain data to a checked case, or to all of its faults at once."""

import datetime as dt
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from pydantic import ValidationError

from timeline.case.checks import case_faults
from timeline.case.checks.costs import offers_taken_for_costs
from timeline.case.checks.fields import Salvage, field_faults
from timeline.case.checks.warnings import case_warnings
from timeline.case.clock import Clock
from timeline.case.faults import Fault
from timeline.case.paths import locate, path_to
from timeline.case.places import Location, Place, PlacedDict, place_of, plain, value_at
from timeline.case.reading.adjustments import ADJUSTMENT, adjusted, is_adjustment
from timeline.case.reading.documents import Gatherer, case_file
from timeline.case.reading.overlays import Document, clock_of
from timeline.case.reading.preparing import Preparation
from timeline.case.reading.yaml_files import TEXT_KEYS, parse_yaml
from timeline.case.schema import FORMAT, Case
from timeline.errors import InputError

MOST_ITEMS: dict[Location, int] = {
    ("resources",): 10_000,
    ("events",): 100_000,
    ("network", "buses"): 5_000,
    ("network", "lines"): 10_000,
}
MOST_RESOURCE_DAYS = 200_000
MOST_FAULTS_TO_LOOK_PAST = 500
Overlay = str | os.PathLike[str] | Mapping[str, Any]


def parse_assignments(assignments: Iterable[str]) -> dict[str, Any]:
    """`PATH=VALUE` texts as a mapping for `load_case`. Each value is YAML."""
    changes: dict[str, Any] = {}
    faults: list[str] = []
    for text in assignments:
        path, _, value = (part.strip() for part in text.partition("="))
        place, key = Place(f"--set {path}"), path.rpartition(".")[2]
        if not path or not value:
            faults.append(f"--set {text}: write PATH=VALUE, as in resources.gas.lead_time=4; null removes a value")
            continue
        if ADJUSTMENT.fullmatch(path) and type(changes.get(path)) in (int, float):
            faults.append(f"--set {text}: {path}= is given twice; give one number for both")
        changes.pop(path, None)  # the last one counts, in its own turn
        try:
            as_typed = key in TEXT_KEYS and value[0] not in "[{\"'" and value != "null"
            read = value if as_typed else plain(parse_yaml(value, place, faults, TEXT_KEYS, key, numbered=False))
            changes[path] = value if read is None and value not in ("null", "~") else read
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return changes


def _refuse_if_too_large(document: Document, origin: Place) -> None:
    days = clock.days if (clock := clock_of(document)) else 1
    for location, most in MOST_ITEMS.items():
        count = len(items) if isinstance(items := value_at(document, location), list) else 0
        where = f"{place_of(document, location, origin)}: {path_to(document, location)}"
        if count > most:
            raise InputError(f"{where}: there are {count:,}; the limit is {most:,}")
        if location == ("resources",) and count * days > MOST_RESOURCE_DAYS:
            raise InputError(
                f"{where}: {count:,} for {days} days is over the limit of {MOST_RESOURCE_DAYS:,} resource-days"
            )


def _within(location: Location, others: Iterable[Location]) -> bool:
    return any(location[: len(other)] == other for other in others)


def _faults_in_the_rest(
    document: Document, faulty: set[Location], doubtful: set[Location], clock: Clock
) -> Iterator[Fault]:
    """The faults between the fields that are themselves right, less those that only echo another."""
    salvage = Salvage(document, faulty, clock)
    for fault in case_faults(salvage.case) if salvage.case else ():
        rests_on = tuple(map(salvage.original, fault.rests_on))
        echoes = any(_within(one, [other]) or _within(other, [one]) for one in doubtful for other in rests_on)
        location = salvage.original(fault.location)
        if not echoes and fault.missing not in salvage.lost_names and not _within(location, faulty):
            yield fault._replace(location=location, rests_on=rests_on)


def _described(faults: list[Fault], document: Document, origin: Place) -> list[str]:
    """Messages in the order of the files. One that is due to a value from elsewhere says where that was written."""
    found = []
    for fault in faults:
        place = fault.place or place_of(document, fault.location, origin)
        text = f"{place}: {path_to(document, fault.location) or 'the case'}: {fault.cause}"
        for location in fault.rests_on:
            other, value = place_of(document, location, origin), value_at(document, location)
            if location[-1] == "name" and other != place:
                text += f" (the first is at {other})"
            elif isinstance(value, int | float | str) and other.source != place.source and location[0] != "date":
                text += f" ({location[-1]} comes from {other})"
        found.append(((place.source, place.line), text))
    return [text for _, text in sorted(found, key=lambda pair: pair[0])]


def _checked(prepared: Preparation, origin: Place, earlier: list[str]) -> Case:
    document, faults = prepared.document, list(prepared.faults)
    faulty = {location for location in prepared.unusable if location[0] == "events"}
    clock = prepared.clock or clock_of({"date": document.get("date")}) or Clock(dt.date(2025, 1, 1))
    data, case = {"format": FORMAT, **plain(document)}, None
    try:
        case = Case.model_validate(data, context=clock)
        case._document = data
    except ValidationError as error:
        for fault, telling in field_faults(error, document, spanned=prepared.clock is not None):
            faulty.add(fault.location)
            if telling and not any(
                fault.location[:depth] in prepared.unusable for depth in range(len(fault.location) + 1)
            ):
                faults.append(fault)
    if case and not faults and not prepared.unusable:
        faults += case_faults(case)
    elif len(faulty) <= MOST_FAULTS_TO_LOOK_PAST:
        faults += _faults_in_the_rest(data, faulty, faulty | prepared.unusable, clock)
    if (messages := [*earlier, *_described(faults, document, origin), *prepared.table_faults]) or case is None:
        raise InputError(*dict.fromkeys(messages))
    case._warnings = _described(case_warnings(case), document, origin)
    return case


def load_case(source: str | os.PathLike[str] | Mapping[str, Any] | Case, set: Mapping[str, Any] | None = None) -> Case:
    """Read and check a case: a YAML or JSON file, a bundled case's name, plain data, or a case to change.

    `set` maps paths to new values, as `--set` does: `{"resources.gas.lead_time": 4}`. A path that ends in `+`,
    `-` or `*` adds to or scales what is there. Bad input raises an `InputError` that lists every fault.
    """
    return load_overlaid(source, (), set)


def _gathered(gatherer: Gatherer, source: Overlay | Case, under: Document | None = None) -> tuple[Document, Place]:
    origin = Place("case" if under is None else "overlay")
    if isinstance(source, PlacedDict):  # written inside another file, whose lines and folder it keeps
        return gatherer.data(source, origin, under=under), origin
    if isinstance(source, Case | Mapping):
        try:
            data = source.to_dict() if isinstance(source, Case) else plain(dict(source))
        except ValueError as error:
            raise InputError(f"{origin}: {error}") from None
        return gatherer.data(data, origin, under=under), origin
    path = case_file(os.fspath(source), origin)
    return gatherer.file(path, under=under), Place(str(path), folder=path.parent)


def _set_by(case: Case, paths: Iterable[str]) -> Iterator[tuple[Location, Location]]:
    for path in paths:
        with suppress(ValueError):  # it named a table, or what it removed
            yield (location := locate(case.document, str(path))), location


def load_overlaid(source: Overlay | Case, overlays: Iterable[Overlay], changes: Mapping[str, Any] | None) -> Case:
    """`load_case`, with each overlay in turn extending all before it. None may move the case to another date."""
    gatherer = Gatherer()
    try:
        document, origin = _gathered(gatherer, source)
        for overlay in overlays:
            before, (document, place) = clock_of(document), _gathered(gatherer, overlay, document)
            if before and (after := clock_of(document)) and after.date != before.date:
                where = place_of(document, ("date",), place)
                raise InputError(f"{where}: date: is {after.date}, but the case under it is of {before.date}; omit it")
        sets = dict(changes or {})
        adjustments = {path: sets.pop(path) for path in list(sets) if is_adjustment(document, str(path), sets[path])}
        document = gatherer.overridden(document, sets)
        _refuse_if_too_large(document, origin)
    except InputError as error:
        raise InputError(*gatherer.faults, *error.faults) from None
    prepared = Preparation(document, origin, gatherer.sources)
    if adjustments and not prepared.unusable:
        with suppress(ValidationError):  # the faults are reported next, with their places
            as_set = Case.parse(prepared.document)
            prepared.document = adjusted(as_set, prepared.document, adjustments, gatherer.faults)
    case = _checked(prepared, origin, gatherer.faults)
    case._warnings += _described(list(offers_taken_for_costs(case, _set_by(case, sets))), prepared.document, origin)
    case._tables_read = [*(source._tables_read if isinstance(source, Case) else ()), *gatherer.sources.readings]
    return case
