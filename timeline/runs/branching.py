"""A branch is its parent's case plus events that are known no earlier than the branch time."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from timeline.case.clock import HOUR, INTERVAL, Clock
from timeline.case.events import Set
from timeline.case.known import is_an_offer, takes_effect
from timeline.case.paths import locate, path_to
from timeline.case.reading.adjustments import changes_for, is_adjustment
from timeline.case.reading.loading import load_case
from timeline.case.reading.yaml_files import read_yaml
from timeline.case.schema import Case
from timeline.errors import InputError
from timeline.results.manifest import CASE, Folder
from timeline.runs.checkpoints import saved_hours

Change = tuple[str, Any]
"""Where an event came from, for messages, and the event as plain data."""
_FOR_THE_DAM = frozenset({"carry_through", "day_ahead", "peak"})


@dataclass(frozen=True)
class Branch:
    parent: Folder
    case: Case
    minute: int
    events: list[dict[str, Any]]
    notes: list[str]
    """What the user should know about how the changes will act."""

    def record(self) -> dict[str, Any]:
        at = self.case.clock.time(self.minute).isoformat()
        return {"parent": self.parent.path.resolve().name, "at": at, "events_added": len(self.events)}


def with_files_in(folder: Path, node: Any) -> Any:
    """Series files are found from the events file's folder, as they are from a case's."""
    if not isinstance(node, dict):
        return node
    return {
        key: str(folder / str(value)) if key == "file" else with_files_in(folder, value) for key, value in node.items()
    }


def events_in(path: Path) -> list[Change]:
    """The events of a file that holds one, a list of them, or `events:` and a list."""
    data = read_yaml(path)
    if isinstance(data, dict) and "events" in data:
        if others := [key for key in data if key not in ("events", "format")]:
            raise InputError(f"{path}: an events file holds only events, but this one has {others[0]!r} too")
        if data.get("format", 1) != 1:
            raise InputError(f"{path}: is in format {data['format']!r}, and this version reads 1")
        data = data["events"]
    events = [data] if isinstance(data, dict) else data
    if not isinstance(events, list) or not events:
        raise InputError(f"{path}: holds no events; write one a line, like - {{type: trip, resource: gas}}")
    return [(f"{path}, event {number}", with_files_in(path.parent, event)) for number, event in enumerate(events, 1)]


def _branch_minute(clock: Clock, at: object) -> int:
    minute = clock.minute_given(at, "--at")
    if minute % INTERVAL:
        before = minute - minute % INTERVAL
        raise InputError(
            f"--at: {at} is not a five-minute mark; try {clock.label(before)} or {clock.label(before + 5)}"
        )
    if not 0 <= minute < clock.end:
        raise InputError(f"--at: {at} is outside the run, which is {clock.label(0)} to {clock.label(clock.end - 5)}")
    return minute


def _placed(change: Change, clock: Clock, minute: int, notes: list[str]) -> dict[str, Any]:
    """An event as the branch holds it: at the branch time unless it says otherwise, and never known before it."""
    source, given = change
    if not isinstance(given, dict):
        raise InputError(f"{source}: {given!r} is not an event; write one like {{type: trip, resource: gas}}")
    now = clock.label(minute)
    event = {"at": now, **given}
    at, known_at, until = (
        None if event.get(key) is None else clock.minute_given(event[key], f"{source}: {key}")
        for key in ("at", "known_at", "until")
    )
    if until is not None and until <= minute:
        raise InputError(f"{source}: ends at {event['until']}, so it would change nothing after {now}; branch earlier")
    known = at if known_at is None else known_at
    if known is not None and known < minute:
        notes.append(
            f"{source}: a branch cannot change the past, so this is known from {now}, not {clock.label(known)}."
        )
        event["known_at"] = now
    return event


def _with_events(case: Case, changes: list[Change]) -> Case:
    document, inherited = case.to_dict(), len(case.events)

    def as_given(place: re.Match[str]) -> str:
        """The loader names a place in a case that the user never wrote, so name the option or the file instead."""
        if (added := int(place[1]) - inherited) < 0:
            return f"the parent's event {place[1]}: "
        source = changes[added][0]
        return f"{source}: {place[2]}: " if place[2] and not source.startswith("--set") else f"{source}: "

    try:
        return load_case({**document, "events": [*(document.get("events") or ()), *(event for _, event in changes)]})
    except InputError as error:
        raise InputError(
            *(re.sub(r"^case: events\.(\d+)\.?(\S*): ", as_given, fault) for fault in error.faults)
        ) from None


def _comes_too_late(case: Case, event: Set) -> bool:
    """Whether only a DAM reads what the event sets, and the last one has published."""
    last = case.clock.prevailing(case.days - 2, case.settings.day_ahead.publish_at)
    return event.known > last and not _FOR_THE_DAM.isdisjoint(locate(case.document, event.path))


def _offer_note(case: Case, source: str, event: Set) -> str:
    begins = case.clock.label(takes_effect(case, event))
    if event.approved:
        return (
            f"{source}: counts as approved, so the offer changes at {begins} despite the offer window (T10). "
            "Schedules and commitments already made stand."
        )
    return f"{source}: is not approved, so the offer window (T10) lets the offer change from {begins}."


def _values_set(case: Case, path: str, value: Any) -> list[tuple[str, Any]]:
    """The paths and values of one --set: itself, or what adding to or scaling the parent's comes to."""
    if not is_adjustment(case.document, path, value):
        return [(path, value)]
    try:
        changes = dict(changes_for(case, case.document, path, value))
    except ValueError as error:
        raise InputError(f"--set {path}: {error}") from None
    if any(location[0] == "events" for location in changes):
        raise InputError(f"--set {path}: the parent's `set` events change this too, so give the new value whole")
    return [(path_to(case.document, location), new) for location, new in changes.items()]


def plan_branch(path: Path, at: object, sets: Mapping[str, Any], events: list[Change]) -> Branch:
    """Check a branch, and build its case. Nothing is written."""
    parent = Folder.open(path)
    before = parent.unchanged_case()
    clock = before.clock
    minute = _branch_minute(clock, at)
    notes: list[str] = []
    asked = [
        *events,
        *(
            (f"--set {key}", {"type": "set", "path": path, "value": value, "approved": True})
            for key in sets
            for path, value in _values_set(before, key, sets[key])
        ),
    ]
    changes = [(change[0], _placed(change, clock, minute, notes)) for change in asked]
    case = _with_events(before, changes) if changes else before
    for (source, _), event in zip(changes, case.events[len(before.events) :], strict=True):
        if isinstance(event, Set) and _comes_too_late(case, event):
            raise InputError(
                f"{source}: only the day-ahead market reads this, and it has already run; "
                f"try the change from the start, with `timeline run {path / CASE} --set ...`"
            )
        if isinstance(event, Set) and is_an_offer(tuple(event.path.split(".")[2:])):
            notes.append(_offer_note(case, source, event))
    if not changes:
        notes.append("Nothing is changed, so the branch will repeat its parent.")
    if not (hours := saved_hours(parent)):
        notes.append(f"{path} has no checkpoints, so the branch is simulated from the start.")
    elif hours[-1] < minute // HOUR:
        notes.append(f"{path} has no checkpoint after {clock.label(hours[-1] * HOUR)}.")
    return Branch(parent, case, minute, [event for _, event in changes], notes)
