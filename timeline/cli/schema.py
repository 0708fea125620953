"""`timeline schema`."""

import json

from timeline.cli.shared.screen import say


def schema() -> None:
    """Print the case format as a JSON Schema, for editors."""
    from timeline.case.writing.json_schema import json_schema

    say(json.dumps(json_schema(), indent=2))
