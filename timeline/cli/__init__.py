"""The command line: one module a command. Each imports what is heavy inside its function, so help comes quickly."""

import atexit
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated

import typer

from timeline.cli import (
    audit,
    branch,
    calibrate,
    cases,
    compare,
    explain,
    fetch,
    importing,
    init,
    replay,
    report,
    resume,
    run,
    schema,
    study,
    validate,
)
from timeline.cli.shared.screen import BAD_INPUT, FAILED, INTERRUPTED, complain, say
from timeline.errors import InputError, Notice
from timeline.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
app.command()(run.run)
app.command()(validate.validate)
app.command()(init.init)
app.command()(cases.cases)
app.command()(schema.schema)
app.command()(replay.replay)
app.command()(fetch.fetch)
app.command()(calibrate.calibrate)
app.command()(resume.resume)
app.command()(branch.branch)
app.command()(compare.compare)
app.command()(explain.explain)
app.command()(study.study)
app.command()(audit.audit)
app.command()(report.report)
app.add_typer(importing.app, name="import")


def _show_version(asked: bool) -> None:
    if asked:
        say(f"timeline {__version__}")
        raise typer.Exit


@app.callback()
def _timeline(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Simulate Ontario's electricity market through the day: day-ahead, pre-dispatch and real time.

    Start with `timeline run`. Exit status: 0 done; 1 an audit or a run failed; 2 bad input.
    """


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show must not end a run
    # The matrices here are too small to gain from threads, which only slow the start and crowd parallel runs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # its own pool cannot reuse what the solver has freed
    # At Python's default threshold, collecting garbage takes a sixth of a small run. At ten times this one,
    # spent models pile up to 200 MiB.
    gc.set_threshold(10_000, 5, 20)
    atexit.register(gc.freeze)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", Notice)
            warnings.showwarning = lambda message, *_, **__: complain(f"Warning: {message}")
            app(arguments, prog_name="timeline")
    except SystemExit as stop:
        return int(stop.code or 0)
    except InputError as error:
        if len(error.faults) == 1:
            complain(f"Error: {error}")
        else:
            complain(f"{len(error.faults)} errors:", *(f"- {fault}" for fault in error.faults))
        return BAD_INPUT
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        complain(f"Error: {place}{error.strerror or error}")
        return FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0
