"""Arguments and options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class TableFormat(StrEnum):
    csv = "csv"
    parquet = "parquet"
    xlsx = "xlsx"


RunFolder = Annotated[Path, typer.Argument(metavar="DIR", help="A run folder.")]
Out = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="The folder to write. Default: a new one under runs/.")
]
Sets = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="PATH=VALUE",
        help="Change a value, as in resources.gas.lead_time=4; += adds to a curve or a series, and *= scales it. "
        "Repeatable.",
    ),
]
Owners = Annotated[
    list[str] | None, typer.Option("--owner", metavar="NAME", help="Put this owner's profit first. Repeatable.")
]
Resources = Annotated[
    list[str] | None,
    typer.Option("--resource", metavar="NAME", help="Put this resource's or plant's profit first. Repeatable."),
]
Format = Annotated[TableFormat, typer.Option("--format", case_sensitive=False, help="How to save the tables.")]
Force = Annotated[bool, typer.Option("--force", help="Replace the results in the folder. Other files are kept.")]
NoAudit = Annotated[bool, typer.Option("--no-audit", help="Do not check the result against the rules.")]
NoReport = Annotated[bool, typer.Option("--no-report", help="Do not write report.html.")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Print only what went wrong.")]
