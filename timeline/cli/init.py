"""`timeline init`."""

from pathlib import Path
from typing import Annotated

import typer

from timeline.cli.shared.screen import command, say


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write. No file in it is replaced.")],
    xlsx: Annotated[bool, typer.Option("--xlsx", help="Put the tables in one workbook, not in CSV files.")] = False,
) -> None:
    """Write a commented case, with its tables, to start from."""
    from timeline.case.writing.starter import write_starter

    files = write_starter(folder, xlsx)
    say(f"Wrote {', '.join(file.name for file in files)} in {folder}. Change them, then:")
    say(*(f"  {command(verb, files[0])}" for verb in ("validate", "run")))
