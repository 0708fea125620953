"""`timeline cases`."""

from textwrap import shorten

from timeline import bundled
from timeline.cli.shared.screen import aligned, command, say


def cases() -> None:
    """List the bundled cases."""
    from timeline.case.reading.yaml_files import read_yaml

    abouts = {name: str(read_yaml(path).get("about", "")) for name, path in bundled.cases().items()}
    names = sorted(abouts, key=lambda name: name.startswith("example"))
    say(*aligned([(name, shorten(abouts[name], 88, placeholder=" ...")) for name in names], left=2))
    say("", f"Run one with `{command('run', 'NAME')}`, or build on it with `extends: NAME`.")
    say(f"Their files are in {bundled.folder() / 'cases'}")
