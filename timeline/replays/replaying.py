"""From dates and options to a replay's case: the one path behind the command, the function and studies."""

import datetime as dt
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from timeline.case.reading.loading import Overlay, load_overlaid
from timeline.case.schema import Case
from timeline.errors import InputError, Notice
from timeline.ieso.days import date_in, days_from
from timeline.ieso.download import download
from timeline.ieso.notes import Notes
from timeline.ieso.reports import files_in
from timeline.replays.building import build_replay
from timeline.replays.inputs.gas_prices import GasPrices
from timeline.replays.parameters import read_parameters
from timeline.runs.result import Result
from timeline.runs.simulation import simulate
from timeline.summaries.scorecard import add_and_score

COMMITMENTS = ("simulated", "observed")
PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class ReplayOptions:
    data: Path | None = None
    gas_price: float | str | Path | None = None
    parameters: Path | None = None
    commitments: str = "simulated"
    overlays: Sequence[Overlay] = ()
    url: str | None = None
    cache: Path | None = None
    forecast_errors: int | None = None
    """The seed of the errors that stand in for forecasts which the reports lack."""
    match: bool = False


class ReplayCase(NamedTuple):
    case: Case
    extras: dict[str, pd.DataFrame]
    """What was observed, and the notes as a table. A run that is given these is scored."""
    notes: Notes


def _report_files(
    dates: Sequence[dt.date], options: ReplayOptions, notes: Notes, tell: Callable[[str], None]
) -> list[Path]:
    if options.data:
        return files_in(options.data)
    url, cache = options.url or os.environ.get("TIMELINE_IESO_URL"), options.cache or os.environ.get("TIMELINE_CACHE")
    return download(dates, url, Path(cache) if cache else None, notes, tell)


def replay_case(
    dates: Sequence[dt.date],
    options: ReplayOptions,
    changes: Mapping[str, Any] | None = None,
    tell: Callable[[str], None] = lambda _: None,
) -> ReplayCase:
    """The days as one case, with the user's overlays and then `changes`, which are as for `load_case`."""
    if options.commitments not in COMMITMENTS:
        raise InputError(f"commitments: cannot be {options.commitments!r}; choose from {', '.join(COMMITMENTS)}")
    notes = Notes()
    gas, parameters = GasPrices(options.gas_price, notes), read_parameters(options.parameters)
    files = _report_files(dates, options, notes, tell)
    for overlay in options.overlays:
        name = "the user's own data" if isinstance(overlay, Mapping) else Path(overlay).name
        notes.add("info", "case", f"{name} is laid over the built case, so the score is that of both")
    if options.match:
        tell("Fitting offers and forecasts to the observed prices and output.")
    pinned = options.commitments == "observed"
    built = build_replay(files, dates, gas, parameters, notes, pinned, options.forecast_errors, options.match)
    return ReplayCase(load_overlaid(built.case, options.overlays, changes), built.extras, notes)


def replay(
    date: str | dt.date,
    to: str | dt.date | None = None,
    *,
    data: PathLike | None = None,
    gas_price: float | PathLike | None = None,
    parameters: PathLike | None = None,
    commitments: str = "simulated",
    forecast_errors: int | None = None,
    match: bool = False,
    overlay: Overlay | Sequence[Overlay] = (),
    set: Mapping[str, Any] | None = None,
) -> Result:
    """Build a past Ontario day from the IESO's reports, simulate it and score it, as `timeline replay` does.

    With no `data` folder, the reports are downloaded. `overlay` is `--with`: a case file or plain data, or a list of
    them. The result's `extras` hold `scorecard`, `observed` and `data_notes`; with `match`, which fits the case to the
    day before any overlay, also `match_changes` and `unmatched`.
    """
    options = ReplayOptions(
        data=None if data is None else Path(data),
        gas_price=Path(gas_price) if isinstance(gas_price, os.PathLike) else gas_price,
        parameters=None if parameters is None else Path(parameters),
        commitments=commitments,
        forecast_errors=forecast_errors,
        match=match,
        overlays=[overlay] if isinstance(overlay, str | os.PathLike | Mapping) else overlay,
    )
    case, extras, notes = replay_case(days_from(date_in(date), date_in(to or date)), options, set)
    if len(doubts := notes.table().query("level == 'warning'")):
        first = f"{doubts['subject'].iloc[0]}: {doubts['note'].iloc[0]}"
        warnings.warn(f"extras['data_notes'] has {len(doubts):,} warning(s), the first on {first}", Notice, 2)
    result = simulate(case)
    add_and_score(result, extras)
    return result
