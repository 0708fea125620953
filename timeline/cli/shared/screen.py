"""What commands print. Text goes out as it is: a name is never read as markup or as a terminal's control code."""

import os
import re
import shlex
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from rich.console import Console

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def _printable(text: str) -> str:
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)


def say(*lines: str, colour: str | None = None) -> None:
    """Print lines, unwrapped, so that a path or a command can be copied."""
    for line in lines:
        typer.secho(_printable(line), fg=colour)


def warn(warnings: Iterable[str]) -> None:
    say(*(f"Warning: {warning}" for warning in warnings), colour="yellow")


def complain(*lines: str) -> None:
    """Print lines on standard error."""
    for line in lines:
        typer.echo(_printable(line), err=True)


def console(stderr: bool = False) -> "Console":
    """A rich console that reads no markup, for tables and progress bars."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def aligned(rows: Iterable[Sequence[str]], left: int = 1) -> list[str]:
    """Rows as lines of columns: the first `left` of them flush left, the rest flush right."""
    cells = list(rows)
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join(
            cell.ljust(widths[index]) if index < left else cell.rjust(widths[index]) for index, cell in enumerate(row)
        ).rstrip()
        for row in cells
    ]


def command(*arguments: object) -> str:
    """A command to suggest, as this user would type it. The `.run` script says how it was called."""
    words = [str(argument) for argument in arguments]
    if sys.platform == "win32":
        rest = " ".join(f'"{word}"' if re.search(r"[^\w.:\\/=-]", word) else word for word in words)
    else:
        rest = shlex.join(words)
    return f"{os.environ.get('TIMELINE_COMMAND', 'timeline')} {rest}"
