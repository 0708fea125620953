"""A study file, read and checked. Whether its cases are valid is for `members`."""

import datetime as dt
import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, Field, ValidationError

from timeline import bundled
from timeline.case.faults import did_you_mean
from timeline.case.places import Location, Place, place_of, plain
from timeline.case.reading.yaml_files import TEXT_KEYS, read_placed
from timeline.case.values import Count, Model, Name, shown
from timeline.errors import InputError
from timeline.ieso.days import date_in

FORMAT = 1
MOST_MEMBERS = 10_000
SEED = "settings.forecast_error.seed"


def _seeds(value: object) -> object:
    if isinstance(value, list):
        return value
    if isinstance(value, bool) or not isinstance(value, int) or not 1 <= value <= MOST_MEMBERS:
        raise ValueError(f"write how many (1 to {MOST_MEMBERS:,}), or a list of them, not {shown(value)}")
    return list(range(1, value + 1))


Date = Annotated[dt.date, BeforeValidator(date_in)]


class Changes(Model):
    set: dict[str, Any] = Field(default_factory=dict)
    events: list[dict[str, Any]] = Field(default_factory=list)


class Variant(Changes):
    name: Name


class Replays(Model):
    first: Date = Field(alias="from")
    last: Date | None = Field(None, alias="to")
    data: Name | None = None
    gas_price: Name | None = None
    parameters: Name | None = None
    commitments: Literal["simulated", "observed"] = "simulated"


class Definition(Changes):
    format: Literal[1] = 1
    name: Name
    about: str = ""
    case: Name | None = None
    replay: Replays | None = None
    variants: list[Variant] = Field([Variant(name="base")], min_length=1)
    grid: dict[str, Annotated[list[Any], Field(min_length=1)]] = Field(default_factory=dict)
    seeds: Annotated[list[Count], BeforeValidator(_seeds), Field(min_length=1)] | None = None


@dataclass(frozen=True)
class StudyFile:
    path: Path
    definition: Definition
    written: dict[str, Any]

    def place(self, *location: str | int) -> Place:
        return place_of(self.written, location, Place(str(self.path)))

    def beside(self, name: str) -> Path:
        return self.path.parent / Path(name).expanduser()


def bundled_studies() -> dict[str, Path]:
    return {path.stem: path for path in sorted((bundled.folder() / "studies").glob("*.yaml"))}


def cell(value: Any) -> Any:
    """A grid's value as a table holds it."""
    return value if isinstance(value, str | int | float) else json.dumps(value)


_MODELS: dict[str | int, type[BaseModel]] = {"variants": Variant, "replay": Replays}
_WANTED = {"list_type": "a list", "dict_type": "a mapping", "model_type": "a mapping", "string_type": "text"}


def _cause(error: Any) -> str:
    kind, location = error["type"], error["loc"]
    if kind == "extra_forbidden":
        fields = (_MODELS[location[0]] if len(location) > 1 else Definition).model_fields
        return "unknown key" + did_you_mean(str(location[-1]), [each.alias or key for key, each in fields.items()])
    if kind in _WANTED:
        return f"write {_WANTED[kind]}, not {shown(error['input'])}"
    simple = {"missing": "is required", "too_short": "is empty", "string_pattern_mismatch": "is empty"}
    return simple.get(kind) or error["msg"].removeprefix("Value error, ").removeprefix("Input ")


def _repeated(values: list[Any]) -> Iterator[str]:
    return (f"{shown(value)} is there twice" for value, count in Counter(map(cell, values)).items() if count > 1)


def _faults_between(study: Definition) -> Iterator[tuple[Location, str]]:
    if (study.case is None) == (study.replay is None):
        yield ("case",), "a study needs either `case` (a file or a bundled name) or `replay` (dates), and not both"
    lists: dict[Location, list[Any]] = {("grid", path): values for path, values in study.grid.items()}
    lists |= {("variants",): [variant.name for variant in study.variants], ("seeds",): study.seeds or []}
    for location, values in lists.items():
        yield from ((location, cause) for cause in _repeated(values))
    varied = {**dict.fromkeys(study.grid, "the grid"), **({SEED: "`seeds`"} if study.seeds else {})}
    for index, variant in enumerate(study.variants):
        for path in variant.set.keys() & varied.keys():
            yield ("variants", index, "set", path), f"{varied[path]} sets this too, and would undo it"
    if study.seeds and SEED in study.grid:
        yield ("grid", SEED), "`seeds` sets this too; keep one of them"
    for path in study.grid.keys() & {"date", "name"}:
        yield ("grid", path), "cannot be varied; for many dates, use `replay`"


def _file(source: str | Path) -> Path:
    path, known = Path(source), bundled_studies()
    if path.is_file():
        return path
    if str(source) in known:
        return known[str(source)]
    hint = did_you_mean(str(source), known, "those are")
    raise InputError(f"{path}: there is no such file, and no bundled study of that name{hint}")


def read_study(source: str | Path) -> StudyFile:
    """A study file, or a bundled study by name."""
    path, faults = _file(source), list[str]()
    written = read_placed(path, faults, TEXT_KEYS | {"case", "data", "parameters"})
    if not isinstance(written, dict):
        raise InputError(f"{path}: a study is a mapping with `case` or `replay`, and `variants`, `grid` or `seeds`")
    if str(written.get("format")).strip().isdecimal() and len(str(written["format"])) < 9:
        written["format"] = int(written["format"])
    if isinstance(version := written.get("format"), int | float) and version > FORMAT:
        raise InputError(f"{path}: is in format {shown(version)}, and this version reads {FORMAT}; upgrade timeline")
    if "resources" in written:
        raise InputError(f"{path}: this is a case; a study names it, as in `case: {path.name}`, and lists `variants`")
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
