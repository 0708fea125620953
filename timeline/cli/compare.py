"""`timeline compare`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from timeline.cli.shared.options import Force, Format, NoReport, Quiet, TableFormat
from timeline.cli.shared.screen import aligned, command, say

if TYPE_CHECKING:
    from timeline.summaries.comparison import Comparison

MOST_ROWS = 12
_COLUMNS = {
    "energy_mwh": ("MWh", "MWh"),
    "starts": ("Starts", ""),
    "cost": ("Cost $", "$"),
    "revenue": ("Revenue $", "$"),
    "uplift_paid": ("Uplift paid $", "$"),
    "profit": ("Profit $", "$"),
}


def _more(count: int) -> list[str]:
    return [f"and {count - MOST_ROWS:,} more"] * (count > MOST_ROWS)


def _tables(comparison: "Comparison") -> Iterator[list[str]]:
    from timeline.results.wording import amount, instruction_and_fate, when
    from timeline.summaries.summary import turbine_names

    clock, issued = comparison.a.case.clock, comparison.commitments
    issued = issued[~issued["resource"].isin([*turbine_names(comparison.a.case), *turbine_names(comparison.b.case)])]
    if len(issued):
        rows = [
            (row.only_in.upper(), when(clock, row.issued), row.resource, instruction_and_fate(clock, row))
            for row in issued.head(MOST_ROWS).itertuples()
        ]
        yield aligned([("Only in", "Issued", "Unit", "Instruction"), *rows], left=4) + _more(len(issued))
    yield aligned([("", "A", "B", "B - A"), *comparison.totals_in_words()])
    moved = comparison.resources.set_index("resource")[[f"{name}_difference" for name in _COLUMNS]]
    moved = moved[moved.abs().max(axis=1) >= 0.5]
    moved = moved.sort_values(["profit_difference", "cost_difference"], key=abs, ascending=False, kind="stable")
    if len(moved):
        cells = [
            (name, *(amount(value, unit, True) for value, (_, unit) in zip(values, _COLUMNS.values(), strict=True)))
            for name, *values in moved.head(MOST_ROWS).itertuples()
        ]
        yield aligned([("B - A", *(title for title, _ in _COLUMNS.values())), *cells]) + _more(len(moved))


def compare(
    a: Annotated[Path, typer.Argument(metavar="A", help="A run folder.")],
    b: Annotated[Path, typer.Argument(metavar="B", help="Another. Every difference is B less A.")],
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Also write the tables and report.html here.")
    ] = None,
    format: Format = TableFormat.csv,
    force: Force = False,
    no_report: NoReport = False,
    quiet: Quiet = False,
) -> None:
    """Show where two runs part, why, and what it changed."""
    from timeline.comparisons import comparing

    if out:
        comparing.check_comparison_folder(out, format.value, force)
    comparison = comparing.compare(a, b)
    if not quiet:
        say(f"A: {a}", f"B: {b}", "", *comparison.story())
        for table in _tables(comparison):
            say("", *table)
    if out:
        comparing.save_comparison(comparison, out, format.value, force, not no_report)
    if not quiet and out:
        say("", f"The tables{' and report.html' * (not no_report)} are in {out}")
    elif not quiet:
        say("", f"For every row and a report: {command('compare', a, b, '--out', 'DIR')}")
