"""`timeline compare`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from timeline.cli.shared.jobs import Scheduler, Workers, progress
from timeline.cli.shared.options import Force, Format, NoReport, Owners, Quiet, Resources, TableFormat
from timeline.cli.shared.screen import FAILED, aligned, command, complain, say, warn
from timeline.errors import InputError

if TYPE_CHECKING:
    from timeline.summaries.comparison import Comparison

MOST_ROWS = 12
MOST_MOVERS = 6
"""Of each level, beside those that lead it."""


def _more(count: int) -> list[str]:
    return [f"and {count:,} more"] * (count > 0)


def _profits(comparison: "Comparison") -> Iterator[list[str]]:
    """One table, so that owners, plants and resources share their columns."""
    from timeline.summaries.profits import LEVELS

    rows: list[tuple[str, ...]] = []
    marked = False
    for level in LEVELS:
        moved = comparison.moved(level)
        shown = moved.head(min(MOST_ROWS, max(MOST_MOVERS, int((moved["asked_for"] | moved["input_changed"]).sum()))))
        if len(shown):
            header, *cells = comparison.profits_in_words(shown)
            blank = ("",) * (len(header) - 1)
            rows += [("", *blank)] * bool(rows) + [(f"Profit by {level}, $", *header[1:]), *cells]
            rows += [(line, *blank) for line in _more(len(moved) - len(shown))]
            marked |= bool(shown["input_changed"].any())
    if rows:
        yield aligned(rows) + ["* Its input changed."] * marked


def _instructions(comparison: "Comparison") -> Iterator[list[str]]:
    from timeline.results.wording import instruction_and_fate, when
    from timeline.summaries.summary import turbine_names

    clock, issued = comparison.a.case.clock, comparison.commitments
    issued = issued[~issued["resource"].isin([*turbine_names(comparison.a.case), *turbine_names(comparison.b.case)])]
    if len(issued):
        rows = [
            (row.only_in.upper(), when(clock, row.issued), row.resource, instruction_and_fate(clock, row))
            for row in issued.head(MOST_ROWS).itertuples()
        ]
        yield aligned([("Only in", "Issued", "Unit", "Instruction"), *rows], left=4) + _more(len(issued) - MOST_ROWS)


def _show(comparison: "Comparison", a: Path, b: Path) -> None:
    say(f"A: {a}", f"B: {b}", "", *comparison.story())
    warn(comparison.warnings)
    totals = aligned([comparison.header(), *comparison.totals_in_words()])
    for table in *_profits(comparison), totals, *_instructions(comparison):
        say("", *table)


def compare(
    a: Annotated[Path, typer.Argument(metavar="A", help="A run folder.")],
    b: Annotated[Path, typer.Argument(metavar="B", help="Another. Every difference is B less A.")],
    out: Annotated[
        Path | None, typer.Option("--out", metavar="DIR", help="Also write the tables and report.html here.")
    ] = None,
    repeats: Annotated[
        int | None,
        typer.Option("--repeats", metavar="N", help="Rerun both N times under tiny changes, for 95% intervals."),
    ] = None,
    owners: Owners = None,
    resources: Resources = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    format: Format = TableFormat.csv,
    force: Force = False,
    no_report: NoReport = False,
    quiet: Quiet = False,
) -> None:
    """Show where two runs part, why, and what it changed."""
    if repeats is None and (workers or scheduler):
        raise InputError("--workers and --scheduler say where the repeats run, so they need --repeats")
    from timeline.comparisons import comparing
    from timeline.studies.repeats import Repeats, repeated

    wanted = None if repeats is None else Repeats(repeats, workers, scheduler)
    if out:
        comparing.check_comparison_folder(out, format.value, force)
    comparison = comparing.compare(a, b, owners or (), resources or ())
    if wanted:
        with progress(quiet) as advance:
            comparison = repeated(comparison, (a, b), wanted, (lambda line: None) if quiet else complain, advance)
    if not quiet:
        _show(comparison, a, b)
    if out:
        comparing.save_comparison(comparison, out, format.value, force, not no_report)
    if not quiet and out:
        say("", f"The tables{' and report.html' * (not no_report)} are in {out}")
    elif not quiet:
        say("", f"For every row and a report: {command('compare', a, b, '--out', 'DIR')}")
    if not quiet and comparison.parting and not wanted:
        say(f"To tell each difference from noise: {command('compare', a, b, '--repeats', 5)}")
    if comparison.failures:
        complain(*(f"Failed: {failure}" for failure in comparison.failures))
        raise typer.Exit(FAILED)
