"""A timeline simulator of Ontario's renewed electricity market.

The names in `__all__` are the public API. They load on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from timeline.version import __version__ as __version__

if TYPE_CHECKING:
    from timeline.case.reading.loading import load_case
    from timeline.case.schema import Case
    from timeline.errors import InputError
    from timeline.explanations.explaining import explain
    from timeline.replays.replaying import replay
    from timeline.runs.result import Result, load_result
    from timeline.runs.simulation import Simulation, simulate
    from timeline.studies.repeats import compare
    from timeline.studies.running import study

__all__ = [
    "Case",
    "InputError",
    "Result",
    "Simulation",
    "compare",
    "explain",
    "load_case",
    "load_result",
    "replay",
    "simulate",
    "study",
]

_HOMES = {
    "Case": "timeline.case.schema",
    "InputError": "timeline.errors",
    "Result": "timeline.runs.result",
    "Simulation": "timeline.runs.simulation",
    "compare": "timeline.studies.repeats",
    "explain": "timeline.explanations.explaining",
    "load_case": "timeline.case.reading.loading",
    "load_result": "timeline.runs.result",
    "replay": "timeline.replays.replaying",
    "simulate": "timeline.runs.simulation",
    "study": "timeline.studies.running",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'timeline' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
