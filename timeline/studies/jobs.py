"""One simulation, as plain data that a worker on another machine can run."""

import hashlib
import json
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from timeline.case.paths import with_value
from timeline.case.places import plain
from timeline.case.schema import Case
from timeline.version import __version__

SEED, REPEAT = "settings.forecast_error.seed", "settings.repeat"
Extras = dict[str, pd.DataFrame]
Tell = Callable[[str], None]
Advance = Callable[[int, int, str, str], None]
"""Given the jobs finished, their total, the latest one's label and its error, if any."""


def with_setting(document: dict[str, Any], path: str, value: int) -> dict[str, Any]:
    return plain(with_value(document, tuple(path.split(".")), value))


def packed(data: Any) -> bytes:
    return zlib.compress(json.dumps(data).encode(), 1)


def unpacked(data: bytes) -> Any:
    return json.loads(zlib.decompress(data))


@dataclass(frozen=True)
class Job:
    """Members whose cases are the same share one."""

    digest: str
    packed: bytes
    extras: Extras
    past: tuple[bytes, ...] = ()
    """Packed checkpoints to go on from."""
    audited: bool = True

    @classmethod
    def of(cls, document: dict[str, Any], extras: Extras) -> "Job":
        inputs: list[Any] = [
            __version__,
            {key: value for key, value in document.items() if key not in ("name", "about")},
        ]
        if "observed" in extras:  # reports that have come since change a replay's score, though not its case
            inputs.append(extras["observed"].to_csv())
        digest = hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()[:16]
        return cls(digest, packed(document), extras)

    def case(self) -> Case:
        return Case.parse(unpacked(self.packed))
