"""A study's members: its dates x variants x grid x seeds, each a checked case that needs no files."""

import math
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from timeline.case.events import Set
from timeline.case.paths import with_value
from timeline.case.places import Location, Place, plain
from timeline.case.reading.documents import case_file
from timeline.case.reading.loading import load_case
from timeline.case.schema import Case
from timeline.errors import InputError
from timeline.ieso.days import days_from
from timeline.ieso.download import download
from timeline.ieso.notes import Notes
from timeline.ieso.reports import files_in
from timeline.replays.building import build_replay
from timeline.replays.inputs.gas_prices import GasPrices
from timeline.replays.parameters import read_parameters
from timeline.runs.branching import with_files_in
from timeline.studies.definition import MOST_MEMBERS, SEED, Replays, StudyFile, cell
from timeline.studies.jobs import Extras, Job, Tell


@dataclass(frozen=True)
class Member:
    label: str
    factors: dict[str, Any]
    """Its variant, grid values, date and seed."""
    job: Job


def _replays(study: StudyFile, replays: Replays, tell: Tell) -> Iterator[tuple[Case, Extras] | InputError]:
    dates = days_from(replays.first, replays.last or replays.first)
    gas: str | Path | None = replays.gas_price
    if replays.gas_price and not re.fullmatch(r"-?[\d.]+", replays.gas_price):
        gas = study.beside(replays.gas_price)
    GasPrices(gas, Notes())
    parameters = read_parameters(study.beside(replays.parameters) if replays.parameters else None)
    if replays.data:
        files = files_in(study.beside(replays.data))
    else:
        cache = os.environ.get("TIMELINE_CACHE")
        files = download(dates, os.environ.get("TIMELINE_IESO_URL"), Path(cache) if cache else None, Notes(), tell)
    for date in dates:
        notes = Notes()
        try:
            built = build_replay(
                files, [date], GasPrices(gas, notes), parameters, notes, replays.commitments == "observed"
            )
            warnings = int((built.extras["data_notes"]["level"] == "warning").sum())
            tell(f"Built the replay of {date}" + f"; warnings in its data_notes: {warnings}" * bool(warnings) + ".")
            yield load_case(built.case), built.extras
        except InputError as error:
            yield error


def _bases(study: StudyFile, tell: Tell, faults: list[str]) -> Iterator[tuple[Case, Extras]]:
    name, replays = study.definition.case, study.definition.replay
    key = "replay" if replays else "case"
    try:
        if replays:
            for built in _replays(study, replays, tell):
                if isinstance(built, InputError):
                    faults += [f"{study.place(key)}: {key}: {fault}" for fault in built.faults]
                else:
                    yield built
        elif name:
            yield load_case(case_file(name, Place(str(study.path), folder=study.path.parent), study.path)), {}
    except InputError as error:
        faults += [f"{study.place(key)}: {key}: {fault}" for fault in error.faults]


def _changed(study: StudyFile, base: Case, index: int, point: dict[str, Any]) -> Case:
    """The base with the study's changes, then the variant's, then the grid's. Faults point into the study file."""
    definition, variant = study.definition, study.definition.variants[index]
    places: dict[str, Location] = {}
    changes: dict[str, Any] = {}
    for under, given in ((("set",), definition.set), (("variants", index, "set"), variant.set), (("grid",), point)):
        for path, value in given.items():
            changes.pop(path, None)
            changes[path], places[path] = with_files_in(study.path.parent, value), (*under, path)
    events: list[tuple[Location, Any]] = [(("events", at), event) for at, event in enumerate(definition.events)]
    events += [(("variants", index, "events", at), event) for at, event in enumerate(variant.events)]

    def located(fault: str) -> str:
        for path in sorted(places, key=len, reverse=True):
            if fault.startswith(f"--set {path}: "):
                cause = fault.removeprefix(f"--set {path}: ")
                return f"{study.place(*places[path])}: {cause if cause.startswith(path) else f'{path}: {cause}'}"
            fault = fault.replace(f"--set {path}", str(study.place(*places[path])))
        if (found := re.match(r"case: events\.(\d+)\.?", fault)) and case and int(found[1]) >= len(case.events):
            where = study.place(*events[int(found[1]) - len(case.events)][0])
            return f"{where}: event: {fault[found.end() :].removeprefix(': ')}"
        return f"{study.place('variants', index)}: variant {variant.name}: {fault.removeprefix('case: ')}"

    case = None
    try:
        case = load_case(base, changes) if changes else base
        if not events:
            return case
        added = [with_files_in(study.path.parent, event) for _, event in events]
        return load_case({**case.document, "events": [*(case.document.get("events") or ()), *added]})
    except InputError as error:
        raise InputError(*map(located, error.faults)) from None


def _is_random(case: Case) -> bool:
    error = case.settings.forecast_error
    later = any(isinstance(event, Set) and event.path.startswith("settings") for event in case.events)
    return bool(error.demand or error.wind or error.solar or later)


def _refuse_if_too_large(study: StudyFile) -> None:
    definition, replays = study.definition, study.definition.replay
    days = (replays.last - replays.first).days + 1 if replays and replays.last else 1
    count = (
        days * len(definition.variants) * len(definition.seeds or [0]) * math.prod(map(len, definition.grid.values()))
    )
    if count > MOST_MEMBERS:
        raise InputError(f"{study.path}: the study has {count:,} members; the limit is {MOST_MEMBERS:,}")


def members_of(study: StudyFile, tell: Tell) -> list[Member]:
    """Every member, or else every fault in any of them."""
    _refuse_if_too_large(study)
    definition, members, faults, random = study.definition, [], list[str](), False
    for base, extras in _bases(study, tell, faults):
        for index, values in product(range(len(definition.variants)), product(*definition.grid.values())):
            point, name = dict(zip(definition.grid, values, strict=True)), definition.variants[index].name
            try:
                case = _changed(study, base, index, point)
            except InputError as error:
                faults += error.faults
                continue
            random |= _is_random(case)
            cells = {path: cell(value) for path, value in point.items()}
            for seed in definition.seeds or [case.settings.forecast_error.seed]:
                document = case.document
                if definition.seeds and _is_random(case):  # with no error the seeds are alike, and run once
                    document = plain(with_value(document, tuple(SEED.split(".")), seed))
                words = [name, *(f"{path.rpartition('.')[2]}={value}" for path, value in cells.items())]
                words += [str(case.date)] * bool(definition.replay) + [f"seed {seed}"] * bool(definition.seeds)
                factors = {"variant": name, **cells, "date": str(case.date), "seed": seed}
                members.append(Member(", ".join(words), factors, Job.of(document, extras)))
    if definition.seeds and members and not random and not faults:
        faults.append(
            f"{study.place('seeds')}: seeds: no member has forecast error, so they would change nothing; "
            "set settings.forecast_error.demand, wind or solar"
        )
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return members
