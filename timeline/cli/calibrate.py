"""`timeline calibrate`."""

import math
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
    more: Annotated[
        list[str] | None, typer.Argument(metavar="[FIRST LAST]...", help="Further ranges, such as other seasons.")
    ] = None,
    data: Data = None,
    fuel_totals: Annotated[
        Path | None,
        typer.Option("--fuel-totals", metavar="FILE", help="Hourly output by fuel, for days with no generator report."),
    ] = None,
    gas_price: GasPrice = None,
    url: Url = None,
    cache: Cache = None,
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="The file to write.")] = Path("parameters.yaml"),
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    quiet: Quiet = False,
) -> None:
    """Fit the parameters of a replay's offers to one or more ranges of days."""
    from timeline.ieso.days import date_in, days_from
    from timeline.ieso.download import download
    from timeline.ieso.notes import Notes
    from timeline.ieso.reports import files_in
    from timeline.replays import calibration
    from timeline.replays.inputs.conditions import read_fuel_totals
    from timeline.replays.inputs.gas_prices import GasPrices
    from timeline.replays.inputs.past_days import PastDays
    from timeline.replays.parameters import parameters_text
    from timeline.results.files import write_text

    if out.is_dir() or (out.exists() and not force):
        raise InputError(f"{out}: it is a folder" if out.is_dir() else f"{out}: the file exists; --force replaces it")
    ends = [date_in(day) for day in (first, last, *(more or ()))]
    if len(ends) % 2:
        raise InputError(f"{ends[-1]}: a range needs its last day too; give the same day twice for one day")
    ranges = [days_from(*pair) for pair in zip(ends[::2], ends[1::2], strict=True)]
    dates, notes = sorted({date for days in ranges for date in days}), Notes()
    gas, totals = GasPrices(gas_price, notes), read_fuel_totals(fuel_totals) if fuel_totals else None
    tell = (lambda line: None) if quiet else say
    if data:
        files = files_in(data)
    else:
        files = sorted(
            {file for days in ranges for file in download(days, url, cache, notes, tell, real_time_prices=False)}
        )
    fit = calibration.calibrate(PastDays(files, dates, gas, notes, totals), dates, notes)
    out.parent.mkdir(parents=True, exist_ok=True)
    write_text(out, parameters_text(fit.parameters))
    if not quiet:
        show_notes(notes, "are listed by a replay of each day")
        errors = {
            "${:.1f}/MWh for the DAM price": fit.price_error,
            "{:,.0f} MW for gas": fit.gas_error,
            "{:.1f} gas units in the wrong state": fit.wrong_units,
        }
        measured = ", ".join(text.format(error) for text, error in errors.items() if not math.isnan(error))
        say(
            f"Fitted on {fit.parameters.fitted_on}, {fit.priced_days} of them with DAM prices:",
            *(f"  {name:15} {value:g}" for name, value in fit.parameters if isinstance(value, int | float)),
            f"Hydro's shape and the habits of {len(fit.parameters.runs_from)} gas units are in {out}.",
            f"On those days, before any simulation, the hourly error is {measured or 'not known'}.",
            f"Score it on other days: {command('replay', 'DATE', '--parameters', out)}",
        )
