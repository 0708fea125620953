"""`timeline study`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from timeline.cli.shared.jobs import Scheduler, Workers, progress
from timeline.cli.shared.options import Format, NoReport, Quiet, TableFormat
from timeline.cli.shared.screen import FAILED, INTERRUPTED, aligned, command, complain, say

if TYPE_CHECKING:
    from timeline.summaries.study import StudyResult

MOST_ROWS = 40
_SHOWN = {
    "production_cost": ("Cost $", "$"),
    "cost_change": ("Change $", "$"),
    "cost_change_error": ("+/-", "$"),
    "uplift": ("Uplift $", "$"),
    "rt_price": ("RT $/MWh", "$/MWh"),
    "starts": ("Starts", ""),
    "committed_hours": ("Unit-hours", "h"),
    "shortfall_mwh": ("Short MWh", "MWh"),
}


def _means(result: "StudyResult") -> list[str]:
    from timeline.results.wording import amount

    means = result.means
    keys = list(means.columns[: means.columns.get_loc("members")])
    shown = {name: title for name, title in _SHOWN.items() if means[name].notna().any()}
    rows = [
        (
            *(str(row[key]) for key in keys),
            str(row["members"]),
            *(amount(row[name], unit, name == "cost_change", places=1) for name, (_, unit) in shown.items()),
        )
        for row in means.head(MOST_ROWS).to_dict("records")
    ]
    header = (*(".".join(key.split(".")[-2:]) for key in keys), "Members", *(title for title, _ in shown.values()))
    first = "variant" if means["variant"].nunique() > 1 else "row"
    return [
        *aligned([header, *rows], left=len(keys)),
        *[f"and {len(means) - MOST_ROWS:,} more rows"] * (len(means) > MOST_ROWS),
        f"Means over members. Change is the cost less the first {first}'s"
        + ("; +/- is its standard error." if "cost_change_error" in shown else "."),
    ]


def _troubles(result: "StudyResult", out: Path) -> Iterator[str]:
    for row in result.table.to_dict("records"):
        if row["status"] == "failed":
            yield f"Failed: {row['member']}: {row['error']}"
        elif row["breaches"]:
            hint = f"; see {command('audit', out / row['folder'])}" * bool(row["folder"])
            yield f"Audit: {row['member']}: breaches: {row['breaches']:,.0f}{hint}"


def study(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A study file, or a bundled study: carry-through, pd-calendar.")
    ],
    out: Annotated[
        Path, typer.Option("--out", metavar="DIR", help="The folder to write. What is done there is skipped.")
    ],
    workers: Workers = None,
    scheduler: Scheduler = None,
    no_folders: Annotated[
        bool, typer.Option("--no-folders", help="Keep only the figures, not each member's run folder.")
    ] = False,
    format: Format = TableFormat.csv,
    force: Annotated[bool, typer.Option("--force", help="Run every member again. Other files are kept.")] = False,
    no_report: NoReport = False,
    quiet: Quiet = False,
) -> None:
    """Run many variants or days in parallel, into one table."""
    from timeline.studies.running import Options, run_study

    options = Options(workers, scheduler, format.value, not no_folders, not no_report, force)
    try:
        with progress(quiet) as advance:
            result = run_study(file, out, options, (lambda line: None) if quiet else complain, advance)
    except KeyboardInterrupt:
        complain("Stopped. What is done is kept; the same command" + ", less --force," * force + " goes on.")
        raise typer.Exit(INTERRUPTED) from None
    if not quiet:
        report = " and report.html" * (not no_report)
        say(*_means(result), "", f"table.{format.value}, means.{format.value}{report} are in {out}")
    if troubles := list(_troubles(result, out)):
        complain(*troubles[:MOST_ROWS], *[f"and {len(troubles) - MOST_ROWS:,} more"] * (len(troubles) > MOST_ROWS))
        raise typer.Exit(FAILED)
