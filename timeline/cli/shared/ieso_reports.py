"""What replay and calibrate share: where the reports are, and the notes on them."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from timeline.cli.shared.screen import say

if TYPE_CHECKING:
    from timeline.ieso.notes import Notes

MOST_WARNINGS_SHOWN = 12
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


def show_notes(notes: "Notes", rest: str) -> None:
    table = notes.table()
    shown = table[table["level"] == "warning"].head(MOST_WARNINGS_SHOWN)
    for row in shown.itertuples():
        say(f"Warning: {' '.join(filter(None, (row.date, row.subject)))}: {row.note}", colour="yellow")
    if more := len(table) - len(shown):
        say(f"{more:,} more notes on the data {rest}.")
