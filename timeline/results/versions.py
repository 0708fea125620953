"""Which version of timeline made each part of a result. A resume or a branch keeps its past as that was made."""

import re

from timeline.results.result_tables import ResultTables
from timeline.version import __version__

FIRST_VERSION = "0.1.0"
"""It did not mark what it made."""


def _numbers(version: object) -> tuple[int, ...]:
    found = re.match(r"(\d+)\.(\d+)\.(\d+)", str(version))
    return tuple(map(int, found.groups())) if found else _numbers(__version__)


def is_before(version: object, other: str = __version__) -> bool:
    """What cannot be read as a version counts as this one, so damage exempts nothing."""
    return _numbers(version) < _numbers(other)


def run_versions(result: ResultTables) -> dict[str, str]:
    runs = result.runs
    return dict(zip(runs["run"], runs["version"], strict=True)) if {"run", "version"} <= set(runs) else {}


def latest_version(result: ResultTables) -> str:
    return max(set(run_versions(result).values()), key=_numbers, default=__version__)


def exemption_note(result: ResultTables) -> str | None:
    """What the audit says of the parts that an earlier version made."""
    made = run_versions(result)
    parts = []
    for version in sorted(filter(is_before, {*made.values(), result.settled_by}), key=_numbers):
        runs = [run for run, maker in made.items() if maker == version]
        work = [] if not runs else ["every run"] if len(runs) == len(made) else [f"the runs up to {runs[-1]}"]
        work += ["the settlement"] * (version == result.settled_by)
        parts.append(f"Version {version} made {' and '.join(work)}.")
    return " ".join([*parts, "That is exempt from the checks of rules that have changed since."]) if parts else None
