"""Which entry of the case each name in the documents stands for; a new one where the base case has none."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from timeline.case.checks.links import listed, units
from timeline.case.faults import did_you_mean, likely
from timeline.case.places import value_at
from timeline.case.resources import CombustionTurbine, PseudoUnit, SteamTurbine
from timeline.case.schema import Case
from timeline.case.shapes import CASE
from timeline.case.system import Forebay
from timeline.errors import InputError
from timeline.importers.conversion import Entry, Notes
from timeline.importers.ieso_offers.entries import Target
from timeline.importers.ieso_offers.forms import REGISTERED_AS, TYPES_OF
from timeline.importers.ieso_offers.submissions import Submitted

_PARTS: dict[type, str] = {
    PseudoUnit: "pseudo-unit",
    CombustionTurbine: "combustion turbine",
    SteamTurbine: "steam turbine",
    Forebay: "forebay",
}
_ONLY_FROM = {
    "non_quick_start": {"StartUpOffer", "SpeedNoLoadOffer", "ThermalState", "MinLoadingPoint", "MinGenBlockRunTime"},
    "hydro": {"ForbiddenRegion", "MinDailyEnergyLimit", "MinHourlyOutput"},
    "variable": {"ForecastQuantity"},
}
"""The fields that only one type of generator submits."""
_WHERE = {"TiePoint": "intertie", "VirtualZoneName": "bus"}


class Targets:
    def __init__(self, base: Case, document: Entry, names: Mapping[str, str], notes: Notes) -> None:
        self.base, self.document, self.notes = base, document, notes
        self._names, self.unused_names = names, set(names)
        self.by_name = {
            spec.name: Target(
                value_at(document, at), _PARTS.get(type(spec)) or spec.type, type(spec), spec, base.clock, notes
            )
            for at, spec in (*units(base), *listed(("forebays",), base.forebays))
        }

    def ours(self, theirs: str) -> str:
        self.unused_names.discard(theirs)
        return self._names.get(theirs, theirs)

    def _type_of_new(self, documents: list[Submitted], registered: str | None) -> str:
        name, place = documents[0].name, documents[0].place
        hint = did_you_mean(name, self.by_name) if likely(name, self.by_name) else ""
        missing = f"{place}: the base case has no {self.ours(name)!r}"
        cure = f"add it there, or name it with --map {name}=NAME{hint}"
        if not (main := [each for each in documents if each.kind in ("RealtimeEnergy", "Schedule")]):
            raise InputError(f"{missing}, and no energy offer or schedule is given for it; {cure}")
        types = TYPES_OF[str(main[0].side)]
        if types[1:] and registered in REGISTERED_AS:
            types = (REGISTERED_AS[str(registered)],)
        elif types[1:]:
            tags = {tag for each in documents for tag in each.left()}
            if len(types := tuple(kind for kind, own in _ONLY_FROM.items() if own & tags)) != 1:
                raise InputError(f"{missing}, and its documents do not tell its type; give a ResourceSet, {cure}")
            self.notes.add(f"With no ResourceSet, its fields make it {types[0]}", self.ours(name))
        if types[0] in _PARTS.values():
            raise InputError(f"{missing}, and the XML does not say which plant this {types[0]} is of; {cure}")
        return types[0]

    def _added(self, name: str, kind: str) -> Target:
        entry = {"name": name, "type": kind}
        model = CASE.keys({})["resources"].types[kind]
        self.document["resources"].append(entry)
        self.by_name[name] = Target(entry, kind, model, None, self.base.clock, self.notes)
        return self.by_name[name]

    def _place(self, unit: Target, tag: str, theirs: str, place: str) -> None:
        key, network = _WHERE[tag], self.base.network
        known = [each.name for each in (network.interties if key == "intertie" else network.buses)]
        if (ours := self.ours(theirs)) in known:
            unit.entry.pop("bus", None)
            unit.put(key, ours, place)
        elif key == "bus" and len(known) == 1:
            unit.note(f"{tag} is left out, since the base case has one bus")
        elif unit.entry.get(key) in known and theirs == ours:
            unit.note(f"{tag} {theirs} is not in the base case, so the resource keeps its {key} there")
        else:
            hint = did_you_mean(ours, known, "it has") if known else ""
            cure = f"add it there, or name it with --map {theirs}=NAME{hint}"
            raise InputError(f"{place}: {tag}: the base case has no {key} {ours!r}; {cure}")

    def _by_place(self, unit: Target, documents: list[Submitted]) -> Iterator[tuple[Target, list[Submitted]]]:
        """A resource has one intertie or bus, so one whose hours name several becomes a resource for each."""
        tag = "TiePoint" if unit.takes("intertie") else "VirtualZoneName" if unit.type.startswith("virtual") else ""
        where = [each.hourly(tag) for each in documents]
        first, *others = list(dict.fromkeys(name for hours in where for name in hours.values())) or [""]
        parts = {first: unit}
        for theirs in others:
            parts[theirs] = self._added(f"{unit.name}.{theirs}", unit.type)
            parts[theirs].entry.update({key: unit.entry[key] for key in ("owner", "fuel") if key in unit.entry})
            parts[theirs].note(f"{tag} differs by hour, so each after the first has a resource of its own")
        for theirs, part in parts.items():
            if theirs:
                self._place(part, tag, theirs, documents[0].place)
            own: list[Any] = [
                {hour: fields if named.get(hour, first) == theirs else {} for hour, fields in each.hours.items()}
                for each, named in zip(documents, where, strict=True)
            ]
            yield part, [replace(each, hours=hours) for each, hours in zip(documents, own, strict=True)]

    def of(self, documents: list[Submitted], registered: str | None) -> Iterator[tuple[Target, list[Submitted]]]:
        """The entries for one name's documents, each with its part of them."""
        if (unit := self.by_name.get(name := self.ours(documents[0].name))) is None:
            unit = self._added(name, self._type_of_new(documents, registered))
            unit.note(
                "Not in the base case, so added, with the most MW offered for its size and the default bus, fuel and "
                "initial state; if the base case has it by another name, say so with --map"
            )
        for each in documents:
            if each.side and unit.type not in TYPES_OF[each.side]:
                cure = "; remove it there, and its generator and load become two resources" * (unit.type == "storage")
                raise InputError(
                    f"{each.place}: {each.name} is {each.side}, but the case's {name} is {unit.type}{cure}"
                )
        return self._by_place(unit, documents)
