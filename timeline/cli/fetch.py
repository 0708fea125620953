"""`timeline fetch`."""

from typing import Annotated

import typer

from timeline.cli.shared.ieso_reports import Cache, Url
from timeline.cli.shared.options import Quiet
from timeline.cli.shared.screen import command, say
from timeline.errors import InputError


def fetch(
    first: Annotated[
        str | None, typer.Argument(metavar="[FIRST]", help="YYYY-MM-DD, or yesterday. Default: the last 7 days.")
    ] = None,
    last: Annotated[str | None, typer.Argument(metavar="[LAST]", help="Default: the first.")] = None,
    url: Url = None,
    cache: Cache = None,
    quiet: Quiet = False,
) -> None:
    """Keep the IESO's reports before they expire. Run daily, it builds an archive for replays."""
    from timeline.ieso import download
    from timeline.ieso.days import date_in, days_before, days_from, today

    dates = days_from(date_in(first), date_in(last or first)) if first else sorted(days_before(today()))
    held, faults = download.fetch(dates, url, cache, (lambda line: None) if quiet else say)
    if faults:
        raise InputError(*faults, "What did arrive is kept; fetch again for the rest.")
    if not (whole := [day.date for day in held if not day.lacking]):
        raise InputError(*(f"{day.date}: {day.lacking}" for day in held))
    if not quiet:
        for day in held:
            say(f"{day.date}: {'; '.join(day.gaps) or 'complete'}", colour="yellow" if day.gaps else None)
        if any(day.gaps for day in held):
            say(f"What is missing has expired, or was never published. The IESO keeps about {download.KEPT_DAYS} days.")
        replay = command("replay", whole[-1], *(("--cache", cache) if cache else ()))
        say(f"The reports are in {cache or download.default_folder()}. Next: {replay}")
