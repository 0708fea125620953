"""When runs start and publish, and which hours they cover (T2-T7)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from timeline.case.clock import DAY, HOUR, INTERVAL, round_up
from timeline.case.events import DelayRun, SkipRun
from timeline.case.known import Known
from timeline.simulation.state import Engine, Run, State

RUNS_AHEAD = 3  # enough to find the next to publish when some are delayed


@dataclass(frozen=True)
class Calendar:
    known: Known
    state: State

    def _run(self, engine: Engine, starts: int, publishes: int, first: int, periods: int) -> Run:
        moment = self.known.case.clock.time(first if engine == "DAM" else starts)
        name = f"{engine}-{moment:%Y%m%d}" if engine == "DAM" else f"{engine}-{moment:%Y%m%d-%H%M}"
        return Run(name, engine, starts, publishes, first, periods)

    def day_ahead(self, day: int, now: int) -> Run | None:
        """A run whose time was moved into the past starts now."""
        case = self.known.case
        settings = case.settings.day_ahead
        if day >= case.days:
            return None
        starts = max(now, case.clock.prevailing(day - 1, settings.run_at))
        publishes = max(starts, case.clock.prevailing(day - 1, settings.publish_at))
        return self._run("DAM", starts, publishes, day * DAY, min(settings.horizon, case.clock.hours - day * 24))

    def pre_dispatch(self, starts: int) -> Run | None:
        case = self.known.case
        settings, (day, hour) = case.settings.pre_dispatch, divmod(starts // HOUR, 24)
        end = min(case.clock.end, (day + 1 + (hour >= settings.next_day_from)) * DAY)
        if hour not in settings.hours or end <= starts + HOUR:
            return None
        return self._run("PD", starts, starts + settings.publish_after, starts + HOUR, (end - starts) // HOUR - 1)

    def real_time(self, starts: int) -> Run:
        case = self.known.case
        periods = min(case.settings.real_time.look_ahead, (case.clock.end - starts) // INTERVAL)
        return self._run("RT", starts, starts, starts, periods)

    def _incidents(
        self, kind: type[SkipRun | DelayRun], run: Run, previous: int | None
    ) -> Iterator[SkipRun | DelayRun]:
        """An event with no end acts on the first run that starts once it has begun."""
        for _, event in self.known.events(kind):
            first = previous is None or previous < event.begins
            if (
                event.engine == run.engine
                and event.begins <= run.starts < event.ends
                and (first or event.until is not None)
            ):
                yield event

    def is_skipped(self, run: Run) -> bool:
        return any(self._incidents(SkipRun, run, self.state.latest_start.get(run.engine)))

    def with_delay(self, run: Run, previous: int | None = None) -> Run:
        previous = self.state.latest_start.get(run.engine) if previous is None else previous
        delay = sum(getattr(event, "minutes", 0) for event in self._incidents(DelayRun, run, previous))
        return replace(run, publishes=run.publishes + delay)

    def later_runs(self, now: int) -> list[Run]:
        """The hourly runs that could still overrule the standing plan, as they are expected to publish."""
        state = self.state
        published = state.latest_published_pre_dispatch
        runs = [
            each.run
            for each in state.pending
            if each.run.engine == "DAM" or published is None or each.run.starts > published
        ]
        previous = state.latest_start.get("PD")
        hours = range(
            max(0, round_up(now, HOUR), 0 if previous is None else previous + HOUR), self.known.case.clock.end, HOUR
        )
        for run in islice(filter(None, map(self.pre_dispatch, hours[:48])), RUNS_AHEAD):
            runs.append(self.with_delay(run, previous))
            previous = run.starts
        if day_ahead := self.day_ahead(state.day_ahead_runs, now):
            runs.append(self.with_delay(day_ahead))
        return runs


def can_wait(later_runs: list[Run], hour: int, notice: float = 0) -> bool:
    """C7: whether a later run could still make a decision for an hour, with the notice that it needs."""
    return any(run.first <= hour and run.publishes + notice <= hour for run in later_runs)
