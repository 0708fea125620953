"""A participant's offers, in the IESO's submission XML, laid over a base case. It has seen no real submission."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from timeline.case.events import Set
from timeline.case.known import is_an_offer
from timeline.case.paths import locate, path_to
from timeline.case.places import value_at
from timeline.case.schema import Case
from timeline.errors import InputError
from timeline.importers.conversion import Entry, Notes, finished_case
from timeline.importers.ieso_offers import fields
from timeline.importers.ieso_offers.entries import Target
from timeline.importers.ieso_offers.submissions import Submitted, read_submissions
from timeline.importers.ieso_offers.targets import Targets

_NO_KEY = ("NercTag", "CapacityTransaction", "ZeroPrice", "Reason", "OtherReason", "MaxDailyEnergyLimitReason")
_SUBMITTED_KEYS = (
    "start_up", "speed_no_load", "ramp", "real_time_ramp", "reserve_offers.10S", "reserve_offers.10N",
    "reserve_offers.30R", "reserve_ramp", "max_daily_energy", "min_daily_energy", "must_run", "min_hourly_output",
)  # fmt: skip


def _name_what_is_left(unit: Target, submitted: Submitted) -> None:
    for tag in submitted.left():
        why = "a case has no key for it" if tag in _NO_KEY else f"type {unit.type} has no key for it"
        if tag == "ThermalState" and unit.takes("start_up"):
            why = "only a unit that is offline at the first midnight can be given one"
        unit.note(f"{tag} is left out, since {why}")


def _lay_resource(unit: Target, documents: list[Submitted], document: Entry) -> None:
    for each in documents:
        if each.kind == "RealtimeEnergy":
            if events := fields.lay_energy(unit, each):
                document["events"] = [*(document.get("events") or ()), *events]
        elif each.kind == "Schedule":
            fields.lay_schedule(unit, each)
        elif each.kind == "DailyDispatch":
            fields.lay_daily_dispatch(unit, each)
        else:
            fields.lay_reserve(unit, each)
        if each.hours and len(each.hours) < unit.clock.hours:
            rest = "keep the base case's values" if unit.base else "have no offer"
            unit.note(f"Hours that no {each.kind} document covers {rest}")


def _lay_forebay(forebay: Submitted, targets: Targets) -> Iterator[tuple[Target, Submitted]]:
    def water(theirs: str, tags: list[str]) -> Target | None:
        if (found := targets.by_name.get(targets.ours(theirs))) and found.type in ("forebay", "hydro"):
            return found
        cure = "the XML does not list a forebay's resources, so add it to the base case, or use --map"
        targets.notes.add(f"{', '.join(tags) or 'Its document'} left out for an unknown forebay; {cure}", theirs)
        return None

    if not (upper := water(forebay.name, forebay.left())):
        return
    yield upper, forebay
    fields.lay_daily_limits(upper, forebay)
    if not (links := forebay.daily("LinkedForebay")):
        return
    link = upper.one_for_all_days("LinkedForebay", links)
    if lower := water(link["DownstreamForebayName"], ["LinkedForebay"]):
        ends, cascades = {"upstream": upper.name, "downstream": lower.name}, targets.document.get("cascades") or []
        same = [each for each in cascades if ends.items() <= each.items()]
        cascade = {**(same[0] if same else ends), "lag": link["TimeLag"], "ratio": link["MwRatio"]}
        targets.document["cascades"] = [*(each for each in cascades if each not in same), cascade]
        upper.places["cascade"] = forebay.place


def _name_what_stays(targets: Targets) -> None:
    """What the base case still decides for a resource whose energy offer was replaced."""
    base, offering = targets.base, {}
    for unit in targets.by_name.values():
        if "offer" not in unit.places and "bid" not in unit.places:
            continue
        offering[unit.name] = unit
        kept = [key for key in _SUBMITTED_KEYS if key not in unit.places and value_at(unit.entry, (*key.split("."),))]
        if kept:
            unit.note(f"Not submitted, so the base case's {', '.join(kept)} stay")
        plants = (
            each for each in base.resources if any(unit.base is part for part in getattr(each, "pseudo_units", ()))
        )
        if (
            unit.takes("costs")
            and not unit.entry.get("costs")
            and not any(getattr(each, "costs", None) for each in plants)
        ):
            unit.note("With no `costs` in the base case, profit takes these offers for the costs")
    for event in base.events:
        if isinstance(event, Set) and is_an_offer(at := locate(base.document, event.path)):
            names = (value_at(base.document, (*at[:depth], "name")) for depth in (2, 4))
            if any(name in offering for name in names):
                targets.notes.add("The base case's `set` events still override", path_to(base.document, at))


def _placed(fault: str, targets: Targets) -> str:
    """A fault in the new case, at the document that gave the value."""
    cause = re.sub(r" \([^()]* comes? from case\)", "", fault.partition("valid case: ")[2].removeprefix("case: "))
    path = f".{cause.partition(': ')[0]}."
    changed = [unit for unit in targets.by_name.values() if unit.places]
    named = [unit for unit in changed if f".{unit.name}." in path or f".{unit.name} to " in path]
    places = [place for unit in named for key, place in unit.places.items() if f".{key}" in path]
    places += [place for unit in named or changed for place in unit.places.values()]
    return f"{places[0]}: {cause}" if places else fault


def import_ieso_offers(paths: Sequence[Path], base: Case, names: Mapping[str, str]) -> tuple[Case, list[str]]:
    """The new case, and what was not carried over. `names` gives the case's name for each that differs in the XML."""
    notes, document, faults = Notes(), base.to_dict(), list[str]()
    submissions, registered = read_submissions(paths, base.clock, notes)
    targets, by_name = Targets(base, document, names, notes), dict[str, list[Submitted]]()
    for each in submissions:
        if registered.get(each.name) == "HOURLY_DEMAND_RESPONSE":
            notes.add("Hourly demand response is not simulated, and is left out", each.name)
        elif each.kind != "Forebay":
            by_name.setdefault(targets.ours(each.name), []).append(each)
    laid: list[tuple[Target, Submitted]] = []
    for name, documents in by_name.items():
        try:
            if others := [each for each in documents if each.name != documents[0].name]:
                raise InputError(f"--map: {documents[0].name} and {others[0].name} would both be {name}")
            for unit, own in targets.of(documents, registered.get(documents[0].name)):
                _lay_resource(unit, own, document)
                laid += ((unit, each) for each in own)
        except InputError as error:
            faults += error.faults
    for each in submissions:
        laid += _lay_forebay(each, targets) if each.kind == "Forebay" else ()
    for unit, each in laid:  # last, since a state's hours may come from a turbine's document
        fields.lay_thermal_state(unit, each)
        _name_what_is_left(unit, each)
    unused = sorted(targets.unused_names)
    if faults := faults or [f"--map {name}: no document for the case's days has that name" for name in unused]:
        raise InputError(*faults)
    _name_what_stays(targets)
    document.pop("about", None)
    origin = f"the IESO offer XML in {', '.join(path.name for path in paths)}, over the case {base.name}"
    try:
        case = finished_case({**document, "name": base.name}, origin, notes)
    except InputError as error:
        raise InputError(*(_placed(fault, targets) for fault in error.faults)) from None
    return case, notes.lines()
