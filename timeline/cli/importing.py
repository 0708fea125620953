"""`timeline import`."""

import datetime as dt
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from timeline.cli.shared.screen import command, say
from timeline.errors import InputError

if TYPE_CHECKING:
    from timeline.case.schema import Case

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Convert another tool's data into a case.")

CaseFile = Annotated[Path, typer.Option("--out", metavar="CASE", help="The case file to write, such as day.yaml.")]
Replace = Annotated[bool, typer.Option("--force", help="Replace the case and its series files if they exist.")]


@app.command("rts-gmlc")
def rts_gmlc(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The SourceData folder, or the one above it.")],
    date: Annotated[dt.datetime, typer.Option("--date", formats=["%Y-%m-%d"], metavar="DATE", help="As 2020-07-10.")],
    out: CaseFile,
    force: Replace = False,
) -> None:
    """One day of the RTS-GMLC test system, with its network and five-minute series."""
    from timeline.importers.rts_gmlc import import_rts_gmlc

    _write(*import_rts_gmlc(folder, date.date()), out, force)


@app.command("pglib-uc")
def pglib_uc(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An instance's JSON file.")],
    out: CaseFile,
    force: Replace = False,
) -> None:
    """An instance of the pglib-uc library, as one day-ahead market over all its hours."""
    from timeline.importers.pglib_uc import import_pglib_uc

    _write(*import_pglib_uc(file), out, force)


@app.command("matpower")
def matpower(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A MATPOWER case: an .m or .mat file.")],
    out: CaseFile,
    step: Annotated[float, typer.Option(metavar="PERCENT", help="A curved cost's steps, of its mean price.")] = 1,
    force: Replace = False,
) -> None:
    """A nodal grid with its generators and loads, as a flat day."""
    from timeline.importers.matpower import import_matpower

    if not 0 < step <= 100:
        raise InputError(f"--step {step:g}: give a percentage above 0 and at most 100")
    _write(*import_matpower(file, step), out, force)


@app.command("ieso-offers")
def ieso_offers(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Submissions in XML, the oldest first.")],
    base: Annotated[str, typer.Option("--base", metavar="CASE", help="The case to lay them over.")],
    out: CaseFile,
    maps: Annotated[
        list[str] | None,
        typer.Option("--map", metavar="THEIRS=OURS", help="The case's name for one in the XML. Repeatable."),
    ] = None,
    force: Replace = False,
) -> None:
    """A participant's offers, in the IESO's submission format, over a base case."""
    from timeline.case.reading.loading import load_case
    from timeline.importers.ieso_offers import import_ieso_offers

    names: dict[str, str] = {}
    for text in maps or ():
        theirs, _, ours = (part.strip() for part in text.partition("="))
        if not theirs or not ours or names.setdefault(theirs, ours) != ours:
            raise InputError(f"--map {text}: write THEIRS=OURS, once for each name, as in DEMO-LT.G1=gas")
    _write(*import_ieso_offers(files, load_case(base), names), out, force)


def _write(case: "Case", notes: list[str], out: Path, force: bool) -> None:
    from tempfile import TemporaryDirectory

    from timeline.case.writing.saving import save_case
    from timeline.results.files import replacing

    if out.is_dir() or out.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(f"--out {out}: give a file whose name ends in .yaml")
    with TemporaryDirectory() as staging:  # only saving tells which series files go with the case
        files = {out.with_name(file.name): file.read_bytes() for file in save_case(case, Path(staging, out.name))}
    if taken := [file for file in files if file.exists() and not force]:
        raise InputError(*(f"{file} exists; choose another --out, or add --force to replace it" for file in taken))
    out.parent.mkdir(parents=True, exist_ok=True)
    for file, content in reversed(files.items()):
        with replacing(file) as temporary:
            temporary.write_bytes(content)
    say("Not carried over as it was, or assumed:", *(f"- {note}" for note in notes), "")
    say(f"Wrote {', '.join(map(str, files))}. Resources: {len(case.resources)}.")
    say(f"Run it with: {command('run', out)}")
