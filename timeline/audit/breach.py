"""What the audit finds."""

import datetime as dt
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from timeline.audit.checks import CHANGED, CHECKS
from timeline.case.clock import INTERVAL, Clock
from timeline.results.versions import is_before

MW = 0.01  # MW or MWh. Covers the tables' four decimals, summed over a fleet or scaled by a ratio of ramp rates.
PRICE = 0.02  # $/MWh. Also covers the engines' tie-breaking.


@dataclass(frozen=True)
class Breach:
    """One place where a result breaks a rule. `resource` and `run` are empty, and `time` None, where none applies."""

    rule: str
    resource: str
    time: dt.datetime | None
    run: str
    message: str
    check: str

    def __str__(self) -> str:
        place = (self.resource, self.time and f"at {self.time:%Y-%m-%d %H:%M}", self.run and f"in {self.run}")
        return f"{' '.join(part for part in (f'[{self.rule}]', *place) if part)}: {self.message}"


def _plain(value: Any) -> Any:
    if isinstance(value, float | np.floating):
        return f"{value + 0.0:,.3f}".rstrip("0").rstrip(".")
    return str(value) if isinstance(value, np.str_) else value


class Findings:
    def __init__(self, clock: Clock, versions: dict[str, str], settled_by: str) -> None:
        """`versions` has, by run, the version of timeline that made it."""
        self.clock, self._versions, self._settled_by = clock, versions, settled_by
        self.breaches: list[Breach] = []

    def add(self, check: str, resource: str = "", minute: float = math.nan, run: str = "", **values: Any) -> None:
        rule, says = CHECKS[check]
        if check in CHANGED and is_before(self._maker(rule, minute, str(run)), CHANGED[check]):
            return
        time = self.clock.time(int(minute)) if math.isfinite(minute) else None
        message = says.format(**{key: _plain(value) for key, value in values.items()})
        self.breaches.append(Breach(rule, str(resource), time, str(run), message, check))

    def _maker(self, rule: str, minute: float, run: str) -> str | None:
        """The version that answers for a breach: the settlement's, the run's, or that of the dispatch at the time."""
        if rule.startswith("S"):
            return self._settled_by
        if run in self._versions:
            return self._versions[run]
        if math.isfinite(minute):
            start = self.clock.time(int(max(minute, 0)) // INTERVAL * INTERVAL)
            if (dispatch := f"RT-{start:%Y%m%d-%H%M}") in self._versions:
                return self._versions[dispatch]
        return next(reversed(self._versions.values()), None)

    def predates(self, run: str, version: str) -> bool:
        return is_before(self._versions.get(run), version)

    def made_before(self, minute: float, version: str) -> bool:
        """Whether an earlier version was simulating at a minute."""
        return is_before(self._maker("", minute, ""), version)

    def when(self, minute: float) -> str:
        return self.clock.label(int(minute)) if math.isfinite(minute) else "no time"
