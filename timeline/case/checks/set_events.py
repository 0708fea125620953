"""`set` events are checked before the run, each alone and then together, so that none can spoil it midway."""

from collections.abc import Iterator

from pydantic import ValidationError

from timeline.case.checks.fields import field_faults
from timeline.case.checks.values import ValueChecks
from timeline.case.events import Set
from timeline.case.faults import Fault
from timeline.case.known import Knowledge, changed_by, part_of
from timeline.case.paths import locate, path_to, with_value
from timeline.case.places import Location
from timeline.case.schema import Case
from timeline.case.shapes import Shape, keys_of, shapes_along

# What exists, how it is joined, and where it begins. The simulation builds its state on these once.
STRUCTURE = frozenset({
    "format", "about", "date", "days", "extra_hours", "events", "cascades", "name", "type", "fuel", "bus", "intertie",
    "initial", "initial_net_import", "from", "to", "reactance", "loss_factor", "substitutes", "contingencies",
    "enabled", "min_mwh", "max_mwh", "owner",
})  # fmt: skip
_MEMBERS = ("resources", "buses", "lines")
_MAY_CHANGE = (("settings", "solver", "name"), ("settings", "mitigation", "enabled"))


def _is_structure(key: str | int, shape: Shape) -> bool:
    return key in STRUCTURE or (key in _MEMBERS and not shape.many)


def _holds_structure(shape: Shape) -> bool:
    parts = (part for model in shape.models for part in keys_of(model).items())
    return shape.many or any(_is_structure(key, part) or _holds_structure(part) for key, part in parts)


def _path_fault(location: Location, shapes: list[Shape]) -> str | None:
    for key, shape in zip(location, shapes[1:], strict=True):
        if shape.field and _is_structure(key, shape) and location not in _MAY_CHANGE:
            return f"`{key}` cannot change during a run; change it in the case, or with --set on a new run"
    if _holds_structure(shapes[-1]):
        return "this would replace a whole list or item; set its values, one event for each"
    return None


def _alone(case: Case, at: Location, event: Set) -> Location | list[Fault]:
    """Where an event's path leads, or else what is wrong with it."""
    document = case.document
    try:
        location = locate(document, event.path)
    except ValueError as error:
        return [Fault((*at, "path"), str(error), ((event.path.partition(".")[0],),))]
    if cause := _path_fault(location, shapes_along(document, location)):
        return [Fault((*at, "path"), cause)]
    try:
        changed_by(case, location, event.value)
    except ValidationError as error:
        faults = field_faults(error, after := with_value(document, location, event.value), part_of(location))
        return [Fault((*at, "value"), f"{path_to(after, fault.location)}: {fault.cause}", (at,)) for fault, _ in faults]
    return location


def _half_changes(case: Case, located: dict[int, tuple[Set, Location]]) -> Iterator[Fault]:
    """A change inside a series or a curve starts from the case's own, so it would undo an earlier event's."""
    earlier: list[tuple[int, Set, Location]] = []
    for index, (event, location) in sorted(located.items(), key=lambda pair: (pair[1][0].known, pair[1][0].begins)):
        whole = location[: sum(bool(shape.models) for shape in shapes_along(case.document, location)[:-1])]
        for other, before, place in earlier if whole != location else ():
            if whole[: len(place)] == place[: len(whole)] and before.begins < event.ends and event.begins < before.ends:
                path = path_to(case.document, whole)
                yield Fault(
                    ("events", index, "path"), f"event {other} changes {path} too, so give the whole of it here"
                )
                break
        earlier.append((index, event, location))


def _together(case: Case, part: Location, events: dict[int, Set]) -> Iterator[Fault]:
    reported = {fault.location for fault in ValueChecks(case).part(part)}
    knowledge = Knowledge(case.model_copy(update={"events": tuple(events.values())}))
    for moment in knowledge.moments:
        for fault in ValueChecks(knowledge.at(moment).case, moment).part(part):
            if fault.location not in reported and moment < case.clock.end:
                reported.add(fault.location)
                known = [index for index, event in events.items() if event.known <= moment]
                latest = max(known, key=lambda index: (_last_change(events[index], moment), index))
                cause = f"from {case.clock.label(moment)}, {path_to(case.document, fault.location)}: {fault.cause}"
                yield Fault(("events", latest, "value"), cause, (part, ("events",)))


def _last_change(event: Set, moment: int) -> int:
    return max(minute for minute in (event.known, event.begins, event.ends) if minute <= moment)


def set_faults(case: Case) -> Iterator[Fault]:
    parts: dict[Location, dict[int, tuple[Set, Location]]] = {}
    for index, event in enumerate(case.events):
        if isinstance(event, Set):
            if isinstance(found := _alone(case, ("events", index), event), list):
                yield from found
            elif event.begins < event.ends:
                parts.setdefault(part_of(found), {})[index] = event, found
    for part, located in parts.items():
        yield from _half_changes(case, located)
        yield from _together(case, part, {index: event for index, (event, _) in located.items()})
