"""The cases that a study's variants start from: its `case`, or the replay of each date, with the study's `with`."""

import datetime as dt
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from timeline.case.places import Place
from timeline.case.reading.documents import case_file
from timeline.case.reading.loading import load_case, load_overlaid
from timeline.case.schema import Case
from timeline.errors import InputError
from timeline.ieso.notes import Notes
from timeline.replays.inputs.gas_prices import GasPrices
from timeline.replays.parameters import read_parameters
from timeline.replays.replaying import ReplayOptions, replay_case
from timeline.studies.definition import ReplayModel, Replays, StudyFile, Variant
from timeline.studies.jobs import Extras, Tell


class Base(NamedTuple):
    case: Case
    extras: Extras


def _overlaid(study: StudyFile, case: Case, extras: Extras) -> Base:
    overlays = study.overlays()
    return Base(load_overlaid(case, overlays, None) if overlays else case, extras)


def _options(study: StudyFile, replays: Replays, variant: Variant) -> ReplayOptions:
    """The files that they name are read here, so that a fault in one is not blamed on every date."""
    own = replays.model_copy(update=variant.replay.model_dump(exclude_unset=True) if variant.replay else {})
    gas: str | Path | None = own.gas_price
    if own.gas_price and not re.fullmatch(r"-?[\d.]+", own.gas_price):
        gas = study.beside(own.gas_price)
    data, parameters = (study.beside(name) if name else None for name in (own.data, own.parameters))
    GasPrices(gas, Notes())
    read_parameters(parameters)
    files: dict[str, Any] = {"data": data, "gas_price": gas, "parameters": parameters}
    return ReplayOptions(**own.model_dump(include=set(ReplayModel.model_fields)) | files)


def _replay(date: dt.date, options: ReplayOptions, tell: Tell) -> Base:
    case, extras, _ = replay_case([date], options, tell=tell)
    warnings = int((extras["data_notes"]["level"] == "warning").sum())
    tell(f"Built the replay of {date}" + f"; warnings in its data_notes: {warnings}" * bool(warnings) + ".")
    return Base(case, extras)


def _replays(study: StudyFile, replays: Replays, tell: Tell, left_out: list[str]) -> Iterator[list[Base]]:
    with study.faults_at("replay"):
        dates, by_variant = replays.days(), [_options(study, replays, each) for each in study.definition.variants]
    faults: list[str] = []
    for date in dates:
        try:
            built = {options: _replay(date, options, tell) for options in dict.fromkeys(by_variant)}
        except InputError as error:
            faults += error.faults
            left_out.append(f"{date} is left out, as its replay cannot be built: {'; '.join(error.faults)}")
            continue
        bases = {options: _overlaid(study, *base) for options, base in built.items()}
        yield [bases[options] for options in by_variant]
    if len(left_out) == len(dates):
        with study.faults_at("replay"):
            raise InputError(*dict.fromkeys(faults))


def bases_of(study: StudyFile, tell: Tell, left_out: list[str]) -> Iterator[list[Base]]:
    """For each date, each variant's base. A date with no replay goes into `left_out`, unless no date has one."""
    definition = study.definition
    if definition.replay:
        yield from _replays(study, definition.replay, tell, left_out)
        return
    with study.faults_at("case"):
        case = load_case(case_file(str(definition.case), Place(str(study.path), folder=study.path.parent), study.path))
    yield [_overlaid(study, case, {})] * len(definition.variants)
