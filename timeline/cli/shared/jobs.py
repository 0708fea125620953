"""What study and compare share: where their simulations run, and the progress bar."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Annotated

import typer

from timeline.cli.shared.screen import complain, console

Workers = Annotated[
    int | None, typer.Option("--workers", metavar="N", min=1, help="Local processes. Default: one a core.")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]


@contextlib.contextmanager
def progress(quiet: bool) -> Iterator[Callable[[int, int, str, str], None]]:
    """A bar on a terminal; elsewhere a line for each case."""
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

    screen = console(stderr=True)
    columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), TimeRemainingColumn()
    hidden = quiet or not screen.is_interactive
    with Progress(*columns, console=screen, transient=True, refresh_per_second=2, disable=hidden) as bar:
        task = bar.add_task("", total=None)

        def advance(done: int, total: int, label: str, error: str) -> None:
            bar.update(task, completed=done, total=total)
            if label and not quiet and (hidden or error):
                complain(f"[{done}/{total}] {label}" + ": failed" * bool(error))

        yield advance
