"""A timeline simulator of Ontario's renewed electricity market.

The names in `__all__` are the public API. They load on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from timeline.case.loading import load_case
    from timeline.case.schema import Case
    from timeline.errors import InputError
    from timeline.results.folder import load_result
    from timeline.results.result import Result
    from timeline.simulation.simulation import Simulation, simulate
    from timeline.studies.comparing import compare
    from timeline.studies.explaining import explain

__version__ = "0.2.0"
__all__ = ["Case", "InputError", "Result", "Simulation", "compare", "explain", "load_case", "load_result", "simulate"]

_HOMES = {
    "Case": "timeline.case.schema",
    "InputError": "timeline.errors",
    "Result": "timeline.results.result",
    "Simulation": "timeline.simulation.simulation",
    "compare": "timeline.studies.comparing",
    "explain": "timeline.studies.explaining",
    "load_case": "timeline.case.loading",
    "load_result": "timeline.results.folder",
    "simulate": "timeline.simulation.simulation",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'timeline' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
