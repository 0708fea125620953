"""A study's members: its dates x variants x grid x seeds x repeats, each a checked case that needs no files."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from timeline.case.events import Set
from timeline.case.places import Location
from timeline.case.reading.loading import load_case, load_overlaid
from timeline.case.schema import Case
from timeline.comparisons.case_differences import differences
from timeline.comparisons.cost_warnings import cost_warnings
from timeline.comparisons.profit_changes import asked_for
from timeline.errors import InputError
from timeline.runs.branching import with_files_in
from timeline.studies.bases import Base, bases_of
from timeline.studies.definition import MOST_MEMBERS, StudyFile, cell
from timeline.studies.jobs import REPEAT, SEED, Extras, Job, Tell, with_setting
from timeline.summaries.profits import Party, accounts_of


@dataclass(frozen=True)
class Member:
    label: str
    factors: dict[str, Any]
    """Its variant, grid values, date and seed, and its repeat if the study has any."""
    job: Job


@dataclass
class Membership:
    members: list[Member] = field(default_factory=list)
    ownerships: dict[str, Case] = field(default_factory=dict)
    """One case for each different list of resources and their owners."""
    ranked: list[Party] = field(default_factory=list)
    """Whose profit, taken together, ranks the variants."""
    warnings: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """Each date that could not be built, with the cause."""

    def __len__(self) -> int:
        return len(self.members)


def _changed(study: StudyFile, base: Case, index: int, point: dict[str, Any]) -> Case:
    """The base with the variant's `with`, then each `set`, the grid and the events. Faults point into the file."""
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
        if overlays and not fault.startswith("case: "):  # it names its own file and line
            return fault
        return f"{study.place('variants', index)}: variant {variant.name}: {fault.removeprefix('case: ')}"

    case, overlays = None, study.overlays("variants", index)
    try:
        case = load_overlaid(base, overlays, changes) if overlays or changes else base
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
    definition = study.definition
    with study.faults_at("replay"):
        days = len(definition.replay.days()) if definition.replay else 1
    draws = days * len(definition.seeds or [0]) * (definition.repeats or 1)
    count = draws * len(definition.variants) * math.prod(map(len, definition.grid.values()))
    if count > MOST_MEMBERS:
        raise InputError(f"{study.path}: the study has {count:,} members; the limit is {MOST_MEMBERS:,}")


def _drawn(study: StudyFile, case: Case, extras: Extras, variant: str, point: dict[str, Any]) -> Iterator[Member]:
    """One case's members: its seeds x repeats."""
    definition, cells = study.definition, {path: cell(value) for path, value in point.items()}
    repeats = range(1, definition.repeats + 1) if definition.repeats else [0]
    for seed, repeat in product(definition.seeds or [case.settings.forecast_error.seed], repeats):
        document, factors = case.document, {"variant": variant, **cells, "date": str(case.date), "seed": seed}
        words = [variant, *(f"{path.rpartition('.')[2]}={value}" for path, value in cells.items())]
        words += [str(case.date)] * bool(definition.replay) + [f"seed {seed}"] * bool(definition.seeds)
        if definition.seeds and _is_random(case):  # with no error the seeds are alike, and run once
            document = with_setting(document, SEED, seed)
        if repeat:
            document, factors["repeat"] = with_setting(document, REPEAT, repeat), repeat
            words.append(f"repeat {repeat}")
        yield Member(", ".join(words), factors, Job.of(document, extras))


def _cases(study: StudyFile, bases: list[Base]) -> Iterator[tuple[Case, Base, str, dict[str, Any]]]:
    """One date's cases, each with its base, variant and grid point; and then every fault in any of them."""
    definition, faults = study.definition, list[str]()
    for (index, base), values in product(enumerate(bases), product(*definition.grid.values())):
        point = dict(zip(definition.grid, values, strict=True))
        try:
            yield _changed(study, base.case, index, point), base, definition.variants[index].name, point
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*dict.fromkeys(faults))


def _ranked(study: StudyFile, cases: list[Case]) -> list[Party]:
    try:
        return asked_for(cases, study.definition.owner, study.definition.resource)
    except InputError as error:
        key = str(error).split()[0].removeprefix("--")
        if study.place(key).source == f"--{key}":
            raise
        raise InputError(f"{study.place(key)}: {str(error).removeprefix('--')}") from None


def members_of(study: StudyFile, tell: Tell) -> Membership:
    """Every member, or else the faults of the first date that has any."""
    _refuse_if_too_large(study)
    membership, random = Membership(), False
    for day, bases in enumerate(bases_of(study, tell, membership.left_out)):
        first: dict[int, Case] = {}  # of each base
        for case, base, variant, point in _cases(study, bases):
            random |= _is_random(case)
            membership.members += _drawn(study, case, base.extras, variant, point)
            membership.ownerships.setdefault(accounts_of(case).to_csv(), case)
            if not day:
                other = first.setdefault(id(base), case)
                membership.warnings += [*base.case.warnings, *cost_warnings(other, case, differences(other, case))]
    if study.definition.seeds and not random:
        raise InputError(
            f"{study.place('seeds')}: seeds: no member has forecast error, so they would change nothing; "
            "set settings.forecast_error.demand, wind or solar"
        )
    membership.ranked = _ranked(study, list(membership.ownerships.values()))
    membership.warnings = list(dict.fromkeys(membership.warnings))
    return membership
