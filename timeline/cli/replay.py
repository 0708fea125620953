"""`timeline replay` and `timeline calibrate`."""

import datetime as dt
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from timeline.cli.shared.options import Force, Format, NoAudit, NoReport, Out, Quiet, Sets, TableFormat
from timeline.cli.shared.screen import command, say
from timeline.errors import InputError

if TYPE_CHECKING:
    from timeline.ieso.notes import Notes

MOST_WARNINGS_SHOWN = 12


class Commitments(StrEnum):
    simulated = "simulated"
    observed = "observed"


Data = Annotated[
    Path | None, typer.Option("--data", metavar="DIR", help="A folder of IESO reports. Default: download them.")
]
GasPrice = Annotated[
    str | None,
    typer.Option("--gas-price", metavar="CAD_PER_MMBTU", help="A number, or a file of daily prices. Default: 4.10."),
]
Url = Annotated[
    str | None,
    typer.Option("--url", metavar="URL", envvar="TIMELINE_IESO_URL", help="Download from a mirror of the IESO's site."),
]
Cache = Annotated[
    Path | None,
    typer.Option("--cache", metavar="DIR", envvar="TIMELINE_CACHE", help="Where downloads go. Default: your cache."),
]


def _dates(first: str, last: str | None) -> list[dt.date]:
    from timeline.replays.inputs.past_days import days_from

    def read(text: str) -> dt.date:
        try:
            return dt.date.fromisoformat(text.strip())
        except ValueError:
            raise InputError(f"{text!r} is not a date; write YYYY-MM-DD") from None

    return days_from(read(first), read(last or first))


def _files(
    dates: list[dt.date],
    data: Path | None,
    url: str | None,
    cache: Path | None,
    notes: "Notes",
    quiet: bool,
    scored: bool,
) -> list[Path]:
    from timeline.ieso.reports import files_in

    if data is not None:
        return files_in(data)
    from timeline.ieso.download import download

    return download(dates, url, cache, notes, (lambda line: None) if quiet else say, real_time_prices=scored)


def _show(notes: "Notes", rest: str) -> None:
    table = notes.table()
    shown = table[table["level"] == "warning"].head(MOST_WARNINGS_SHOWN)
    for row in shown.itertuples():
        say(f"Warning: {' '.join(filter(None, (row.date, row.subject)))}: {row.note}", colour="yellow")
    if more := len(table) - len(shown):
        say(f"{more:,} more notes on the data {rest}.")


def replay(
    date: Annotated[str, typer.Argument(metavar="DATE", help="The dispatch day, as YYYY-MM-DD.")],
    to: Annotated[
        str | None, typer.Option("--to", metavar="DATE", help="Go on to this day, in one simulation.")
    ] = None,
    data: Data = None,
    gas_price: GasPrice = None,
    parameters: Annotated[
        Path | None, typer.Option("--parameters", metavar="FILE", help="From `calibrate`. Default: the bundled fit.")
    ] = None,
    commitments: Annotated[
        Commitments,
        typer.Option("--commitments", help="With observed, gas units run in the hours that they really did."),
    ] = Commitments.simulated,
    url: Url = None,
    cache: Cache = None,
    out: Out = None,
    sets: Sets = None,
    format: Format = TableFormat.csv,
    force: Force = False,
    no_audit: NoAudit = False,
    no_report: NoReport = False,
    quiet: Quiet = False,
) -> None:
    """Build a past Ontario day from the IESO's public reports, simulate it and score it."""
    from timeline.case.reading.loading import load_case, parse_assignments
    from timeline.cli.shared.simulating import run_case
    from timeline.ieso.notes import Notes
    from timeline.replays.building import build_replay
    from timeline.replays.inputs.gas_prices import GasPrices
    from timeline.replays.parameters import read_parameters
    from timeline.results.manifest import Output

    dates, notes, changes = _dates(date, to), Notes(), parse_assignments(sets or [])
    gas, fitted = GasPrices(gas_price, notes), read_parameters(parameters)
    files = _files(dates, data, url, cache, notes, quiet, scored=True)
    built = build_replay(files, dates, gas, fitted, notes, commitments is Commitments.observed)
    case = load_case(built.case, changes)
    if not quiet:
        _show(notes, "go into the run folder, as data_notes")
    run_case(
        case, out, Output(format.value, not no_audit, not no_report), force=force, quiet=quiet, extras=built.extras
    )


def calibrate(
    first: Annotated[str, typer.Argument(metavar="FIRST", help="The first day, as YYYY-MM-DD.")],
    last: Annotated[str, typer.Argument(metavar="LAST", help="The last day. Nothing later is read.")],
    data: Data = None,
    gas_price: GasPrice = None,
    url: Url = None,
    cache: Cache = None,
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="The file to write.")] = Path("parameters.yaml"),
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    quiet: Quiet = False,
) -> None:
    """Fit the parameters of a replay's offers to a range of days."""
    from timeline.ieso.notes import Notes
    from timeline.replays import calibration
    from timeline.replays.inputs.gas_prices import GasPrices
    from timeline.replays.inputs.past_days import History
    from timeline.replays.parameters import parameters_text
    from timeline.results.files import write_text

    if out.is_dir() or (out.exists() and not force):
        raise InputError(f"{out}: it is a folder" if out.is_dir() else f"{out}: the file exists; --force replaces it")
    dates, notes = _dates(first, last), Notes()
    gas = GasPrices(gas_price, notes)
    files = _files(dates, data, url, cache, notes, quiet, scored=False)
    fit = calibration.calibrate(History(files, dates, gas, notes), dates, notes)
    out.parent.mkdir(parents=True, exist_ok=True)
    write_text(out, parameters_text(fit.parameters))
    if not quiet:
        _show(notes, "are listed by a replay of each day")
        say(
            f"Fitted on {fit.parameters.fitted_on}, {fit.priced_days} of them with DAM prices:",
            *(f"  {name:15} {getattr(fit.parameters, name):g}" for name in calibration.PRIORS),
            f"On those days, before any simulation, the hourly error is ${fit.price_error:.1f}/MWh for the DAM price "
            f"and {fit.gas_error:,.0f} MW for gas.",
            f"Score it on other days: {command('replay', 'DATE', '--parameters', out)}",
        )
