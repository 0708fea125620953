"""`timeline replay`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from timeline.cli.shared.ieso_reports import Cache, Data, GasPrice, Url, show_notes
from timeline.cli.shared.options import (
    Force,
    Format,
    NoAudit,
    NoReport,
    Out,
    Owners,
    Quiet,
    Resources,
    Sets,
    TableFormat,
)
from timeline.cli.shared.screen import say, warn


class Commitments(StrEnum):
    simulated = "simulated"
    observed = "observed"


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
    forecast_errors: Annotated[
        int | None,
        typer.Option(
            "--forecast-errors", metavar="SEED", min=0, help="Errors of the real size, for missing forecasts."
        ),
    ] = None,
    match: Annotated[
        bool, typer.Option("--match", help="Fit the offers to the day's own prices and output, as a base for what-ifs.")
    ] = False,
    overlays: Annotated[
        list[Path] | None,
        typer.Option("--with", metavar="FILE", help="Lay your case file over the built one. Repeatable."),
    ] = None,
    url: Url = None,
    cache: Cache = None,
    out: Out = None,
    sets: Sets = None,
    owners: Owners = None,
    resources: Resources = None,
    format: Format = TableFormat.csv,
    force: Force = False,
    no_audit: NoAudit = False,
    no_report: NoReport = False,
    quiet: Quiet = False,
) -> None:
    """Build a past Ontario day from the IESO's public reports, simulate it and score it."""
    from timeline.case.reading.loading import parse_assignments
    from timeline.cli.shared.simulating import run_case
    from timeline.ieso.days import date_in, days_from
    from timeline.replays.replaying import ReplayOptions, replay_case
    from timeline.results.manifest import Output
    from timeline.summaries.profits import parties

    dates, changes = days_from(date_in(date), date_in(to or date)), parse_assignments(sets or [])
    options = ReplayOptions(
        data, gas_price, parameters, commitments.value, overlays or (), url, cache, forecast_errors, match
    )
    case, extras, notes = replay_case(dates, options, changes, (lambda line: None) if quiet else say)
    output = Output(format.value, not no_audit, not no_report, tuple(parties(case, owners or (), resources or ())))
    if not quiet:
        show_notes(notes, "go into the run folder, as data_notes")
        warn(case.warnings)
    run_case(case, out, output, extras, force=force, quiet=quiet)
