"""A study file, read and checked. Whether its cases are valid is for `members`."""

import datetime as dt
import json
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, Field, ValidationError

from timeline import bundled
from timeline.case.faults import did_you_mean
from timeline.case.places import Location, Place, PlacedDict, place_of, plain, value_at
from timeline.case.reading.yaml_files import TEXT_KEYS, read_placed
from timeline.case.values import Count, Model, Name, shown
from timeline.errors import InputError
from timeline.ieso.days import date_in, days_from
from timeline.studies.jobs import REPEAT, SEED
from timeline.summaries.intervals import MOST_REPEATS

FORMAT = 1
MOST_MEMBERS = 10_000


def _seeds(value: object) -> object:
    if isinstance(value, list):
        return value
    if isinstance(value, bool) or not isinstance(value, int) or not 1 <= value <= MOST_MEMBERS:
        raise ValueError(f"write how many (1 to {MOST_MEMBERS:,}), or a list of them, not {shown(value)}")
    return list(range(1, value + 1))


def _repeats(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, int) or not 2 <= value <= MOST_REPEATS:
        raise ValueError(f"an interval needs from 2 to {MOST_REPEATS:,}, not {shown(value)}; try 5")
    return value


def _listed(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _overlays(value: object) -> list[Any]:
    for each in _listed(value):
        if not isinstance(each, str | dict):
            raise ValueError(f"write a case file's name, a mapping like a case's, or a list of them, not {shown(each)}")
        if isinstance(each, str) and each.lower().endswith((".csv", ".xlsx", ".xls")):
            raise ValueError(f"say what the table holds, as in {{resources: {{file: {each}}}}}, or `offers`")
    return _listed(value)


Date = Annotated[dt.date, BeforeValidator(date_in)]
Names = Annotated[list[Name], BeforeValidator(_listed)]
Source = str | os.PathLike[str] | Mapping[str, Any]


class Changes(Model):
    overlays: Annotated[list[Any], BeforeValidator(_overlays)] = Field(default_factory=list, alias="with")
    set: dict[str, Any] = Field(default_factory=dict)
    events: list[dict[str, Any]] = Field(default_factory=list)


class ReplayModel(Model):
    """How a day is estimated. A variant may have its own."""

    gas_price: Name | None = None
    parameters: Name | None = None
    commitments: Literal["simulated", "observed"] = "simulated"
    forecast_errors: Count | None = None
    match: bool = False


class Replays(ReplayModel):
    first: Date | None = Field(None, alias="from")
    last: Date | None = Field(None, alias="to")
    every: Annotated[Count, Field(ge=1)] = 1
    dates: Annotated[list[Date], BeforeValidator(_listed), Field(min_length=1)] | None = None
    data: Name | None = None

    def days(self) -> list[dt.date]:
        if self.first:
            return days_from(self.first, self.last or self.first)[:: self.every]
        return [day for date in sorted(self.dates or ()) for day in days_from(date, date)]


class Variant(Changes):
    name: Name
    replay: ReplayModel | None = None


class Definition(Changes):
    format: Literal[1] = 1
    name: Name
    about: str = ""
    case: Name | None = None
    replay: Replays | None = None
    variants: list[Variant] = Field([Variant(name="base")], min_length=1)
    grid: dict[str, Annotated[list[Any], Field(min_length=1)]] = Field(default_factory=dict)
    seeds: Annotated[list[Count], BeforeValidator(_seeds), Field(min_length=1)] | None = None
    repeats: Annotated[int, BeforeValidator(_repeats)] | None = None
    owner: Names = Field(default_factory=list)
    resource: Names = Field(default_factory=list)


@dataclass(frozen=True)
class StudyFile:
    path: Path
    definition: Definition
    written: dict[str, Any]

    def place(self, *location: str | int) -> Place:
        return place_of(self.written, location, Place(str(self.path)))

    @contextmanager
    def faults_at(self, key: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(*(f"{self.place(key)}: {key}: {fault}" for fault in error.faults)) from None

    def beside(self, name: str) -> Path:
        return self.path.parent / Path(name).expanduser()

    def overlays(self, *under: str | int) -> list[Path | dict[str, Any]]:
        """The `with` of the study, or of a variant. A mapping keeps its lines, and finds its tables beside them."""
        given = value_at(self.written, (*under, "with"))
        return [self.beside(each) if isinstance(each, str) else each for each in _listed(given or [])]


def bundled_studies() -> dict[str, Path]:
    return {path.stem: path for path in sorted((bundled.folder() / "studies").glob("*.yaml"))}


def cell(value: Any) -> Any:
    """A grid's value as a table holds it."""
    return value if isinstance(value, str | int | float) else json.dumps(value)


_MODELS: dict[Location, type[BaseModel]] = {
    (): Definition,
    ("replay",): Replays,
    ("variants",): Variant,
    ("variants", "replay"): ReplayModel,
}
_WANTED = {"list_type": "a list", "dict_type": "a mapping", "model_type": "a mapping", "string_type": "text"}


def _cause(error: Any) -> str:
    kind, location = error["type"], error["loc"]
    if kind == "extra_forbidden":
        fields = _MODELS[tuple(step for step in location[:-1] if isinstance(step, str))].model_fields
        return "unknown key" + did_you_mean(str(location[-1]), [each.alias or key for key, each in fields.items()])
    if kind in _WANTED:
        return f"write {_WANTED[kind]}, not {shown(error['input'])}"
    simple = {"missing": "is required", "too_short": "is empty", "string_pattern_mismatch": "is empty"}
    return simple.get(kind) or error["msg"].removeprefix("Value error, ").removeprefix("Input ")


def _repeated(values: list[Any]) -> Iterator[str]:
    return (f"{shown(value)} is there twice" for value, count in Counter(map(cell, values)).items() if count > 1)


def _faults_in_replays(study: Definition) -> Iterator[tuple[Location, str]]:
    if replay := study.replay:
        ranged = replay.model_fields_set & {"first", "last", "every"}
        if ranged if replay.dates else not replay.first:
            yield ("replay",), "give either `from`, with any `to` and `every`, or a list of `dates`"
        yield from ((("replay", "dates"), cause) for cause in _repeated(list(map(str, replay.dates or ()))))
    for index, variant in enumerate(study.variants):
        if variant.replay and not replay:
            yield ("variants", index, "replay"), "the study has no `replay` to vary"


def _faults_between(study: Definition) -> Iterator[tuple[Location, str]]:
    yield from _faults_in_replays(study)
    if (study.case is None) == (study.replay is None):
        yield ("case",), "a study needs either `case` (a file or a bundled name) or `replay` (dates), and not both"
    lists: dict[Location, list[Any]] = {("grid", path): values for path, values in study.grid.items()}
    lists |= {("variants",): [variant.name for variant in study.variants], ("seeds",): study.seeds or []}
    for location, values in lists.items():
        yield from ((location, cause) for cause in _repeated(values))
    drawn = {path: key for path, key in ((SEED, "seeds"), (REPEAT, "repeats")) if getattr(study, key)}
    varied = {**dict.fromkeys(study.grid, "the grid"), **{path: f"`{key}`" for path, key in drawn.items()}}
    for index, variant in enumerate(study.variants):
        for path in variant.set.keys() & varied.keys():
            yield ("variants", index, "set", path), f"{varied[path]} sets this too, and would undo it"
    for path in drawn.keys() & study.grid.keys():
        yield ("grid", path), f"`{drawn[path]}` sets this too; keep one of them"
    for path in study.grid.keys() & {"date", "name"}:
        yield ("grid", path), "cannot be varied; for many dates, use `replay`"


def _file(source: str | os.PathLike[str]) -> Path:
    path, known = Path(source), bundled_studies()
    if path.is_file():
        return path
    if str(source) in known:
        return known[str(source)]
    hint = did_you_mean(str(source), known, "those are")
    raise InputError(f"{path}: there is no such file, and no bundled study of that name{hint}")


def _written(source: Source, faults: list[str]) -> tuple[Path, Any]:
    if not isinstance(source, Mapping):
        path = _file(source)
        return path, read_placed(path, faults, TEXT_KEYS | {"case", "data", "parameters"})
    try:
        return Path("study"), plain(dict(source))
    except ValueError as error:
        raise InputError(f"study: {error}") from None


def _with_options(written: dict[str, Any], options: Mapping[str, Any]) -> PlacedDict:
    study, given = PlacedDict(written), {key: plain(value) for key, value in options.items() if value not in (None, [])}
    if given.keys() & {"owner", "resource"}:
        given = {"owner": [], "resource": [], **given}
    for key, value in given.items():
        if key != "data":
            study.put(key, value, Place(f"--{key}"))
        elif isinstance(study.get("replay"), dict):
            study["replay"] = PlacedDict(study["replay"])
            study["replay"].put(key, str(Path(value).expanduser().absolute()), Place("--data"))
        else:
            raise InputError("--data: names the reports for a study's `replay`, and this study has none")
    return study


def read_study(source: Source, **options: Any) -> StudyFile:
    """A file, a bundled study's name or plain data. The options are `repeats`, `owner`, `resource` and `data`."""
    faults: list[str] = []
    path, written = _written(source, faults)
    if not isinstance(written, dict):
        raise InputError(f"{path}: a study is a mapping with `case` or `replay`, and `variants`, `grid` or `seeds`")
    if str(written.get("format")).strip().isdecimal() and len(str(written["format"])) < 9:
        written["format"] = int(written["format"])
    if isinstance(version := written.get("format"), int | float) and version > FORMAT:
        raise InputError(f"{path}: is in format {shown(version)}, and this version reads {FORMAT}; upgrade timeline")
    if "resources" in written:
        raise InputError(f"{path}: this is a case; a study names it, as in `case: {path.name}`, and lists `variants`")
    written = _with_options(written, options)
    try:
        definition = Definition.model_validate({"name": path.stem, **plain(written)})
        found = list(_faults_between(definition))
    except ValidationError as error:
        found = [(each["loc"], _cause(each)) for each in error.errors()]
    for location, cause in found:
        faults.append(f"{place_of(written, location, Place(str(path)))}: {'.'.join(map(str, location))}: {cause}")
    if faults:
        raise InputError(*faults)
    return StudyFile(path, definition, written)
