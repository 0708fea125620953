"""`timeline replay`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from timeline.cli.shared.ieso_reports import Cache, Data, GasPrice, Url, show_notes
from timeline.cli.shared.options import Force, Format, NoAudit, NoReport, Out, Quiet, Sets, TableFormat
from timeline.cli.shared.screen import say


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
    from timeline.ieso.days import date_in, days_from
    from timeline.ieso.download import download
    from timeline.ieso.notes import Notes
    from timeline.ieso.reports import files_in
    from timeline.replays.building import build_replay
    from timeline.replays.inputs.gas_prices import GasPrices
    from timeline.replays.parameters import read_parameters
    from timeline.results.manifest import Output

    dates, notes, changes = days_from(date_in(date), date_in(to or date)), Notes(), parse_assignments(sets or [])
    gas, fitted = GasPrices(gas_price, notes), read_parameters(parameters)
    tell = (lambda line: None) if quiet else say
    files = files_in(data) if data else download(dates, url, cache, notes, tell)
    built = build_replay(files, dates, gas, fitted, notes, commitments is Commitments.observed)
    case = load_case(built.case, changes)
    if not quiet:
        show_notes(notes, "go into the run folder, as data_notes")
    run_case(case, out, Output(format.value, not no_audit, not no_report), built.extras, force=force, quiet=quiet)
