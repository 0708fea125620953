"""`timeline calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from timeline.cli.shared.ieso_reports import Cache, Data, GasPrice, Url, show_notes
from timeline.cli.shared.options import Quiet
from timeline.cli.shared.screen import command, say
from timeline.errors import InputError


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
    from timeline.ieso.days import date_in, days_from
    from timeline.ieso.download import download
    from timeline.ieso.notes import Notes
    from timeline.ieso.reports import files_in
    from timeline.replays import calibration
    from timeline.replays.inputs.gas_prices import GasPrices
    from timeline.replays.inputs.past_days import PastDays
    from timeline.replays.parameters import parameters_text
    from timeline.results.files import write_text

    if out.is_dir() or (out.exists() and not force):
        raise InputError(f"{out}: it is a folder" if out.is_dir() else f"{out}: the file exists; --force replaces it")
    dates, notes = days_from(date_in(first), date_in(last)), Notes()
    gas = GasPrices(gas_price, notes)
    tell = (lambda line: None) if quiet else say
    files = files_in(data) if data else download(dates, url, cache, notes, tell, real_time_prices=False)
    fit = calibration.calibrate(PastDays(files, dates, gas, notes), dates, notes)
    out.parent.mkdir(parents=True, exist_ok=True)
    write_text(out, parameters_text(fit.parameters))
    if not quiet:
        show_notes(notes, "are listed by a replay of each day")
        say(
            f"Fitted on {fit.parameters.fitted_on}, {fit.priced_days} of them with DAM prices:",
            *(f"  {name:15} {getattr(fit.parameters, name):g}" for name in calibration.PRIORS),
            f"On those days, before any simulation, the hourly error is ${fit.price_error:.1f}/MWh for the DAM price "
            f"and {fit.gas_error:,.0f} MW for gas.",
            f"Score it on other days: {command('replay', 'DATE', '--parameters', out)}",
        )
