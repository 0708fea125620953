"""What run, replay, resume and branch share: the progress bar, the closing summary and the exit status."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import pandas as pd
import typer

from timeline.case.clock import Clock
from timeline.case.schema import Case
from timeline.cli.shared.run_summary import show_summary, show_trouble
from timeline.cli.shared.screen import FAILED, INTERRUPTED, command, complain, console, say
from timeline.results.files import fresh_folder
from timeline.results.manifest import UNFINISHED, Output
from timeline.runs.result import Result
from timeline.runs.running import Watcher, run_to_folder


@contextlib.contextmanager
def _watching(clock: Clock, quiet: bool) -> Iterator[Watcher]:
    if quiet or not (sys.stderr.isatty() or console(stderr=True).is_interactive):
        yield Watcher() if quiet else Watcher(note=say)
        return
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.fields[time]}"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    with Progress(
        *columns,
        TextColumn("{task.description}"),
        console=console(stderr=True),
        transient=True,
        refresh_per_second=5,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task("Starting", total=clock.end, time="")

        def advance(minute: int, doing: str) -> None:
            bar.update(task, completed=minute, description=doing, time=f"{clock.time(minute):%Y-%m-%d %H:%M} EST")

        yield Watcher(advance, bar.console.print)


def follow(clock: Clock, out: Path, quiet: bool, work: Callable[[Watcher], Result]) -> None:
    """Do the work before the user's eyes. Exit 1 if a run failed, the audit found a breach, or a file was not saved."""
    try:
        with _watching(clock, quiet) as watcher:
            result = work(watcher)
    except (KeyboardInterrupt, OSError) as stop:
        if not (out / UNFINISHED).exists():
            raise
        cause = f"Error: {stop.filename or out}: {stop.strerror or stop}" if isinstance(stop, OSError) else "Stopped."
        complain(cause, f"The run is kept up to its last checkpoint. To go on: {command('resume', out)}")
        raise typer.Exit(FAILED if isinstance(stop, OSError) else INTERRUPTED) from None
    (show_trouble if quiet else show_summary)(result, out)
    if result.summary["failed_runs"] or (result.summary["audit"] or {}).get("breaches"):
        raise typer.Exit(FAILED)


def run_case(
    case: Case, out: Path | None, output: Output, extras: dict[str, pd.DataFrame], *, force: bool, quiet: bool
) -> None:
    folder = out or fresh_folder(case.name)
    follow(case.clock, folder, quiet, partial(run_to_folder, case, folder, output, extras, force=force))
