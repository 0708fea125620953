"""The SimPy processes that keep the calendar (T2-T7). They hold no state, so they can be rebuilt at any moment."""

from collections.abc import Callable, Generator, Iterator
from enum import IntEnum
from typing import Any

import simpy

from timeline.case.clock import HOUR, INTERVAL, round_up
from timeline.simulation.market import Market
from timeline.simulation.state import Release, Run, RunRecord

Process = Generator[simpy.Event, Any, None]
TICKS = 10  # to a minute


class Order(IntEnum):
    """T7: what comes first at one instant."""

    EVENTS = 0
    PUBLICATION = 1
    CONFIRMATION = 2
    DAY_AHEAD = 3
    PRE_DISPATCH = 4
    REAL_TIME = 5


class Timeline:
    def __init__(self, market: Market, after_each_step: Callable[[], None]) -> None:
        self.market, self.state, self.end = market, market.state, market.case.clock.end
        self._after_each_step = after_each_step
        self.env = env = simpy.Environment(self.state.tick)
        for record in self.state.pending:
            env.process(self.publication(record))
        for unit, release in market.unconfirmed():
            env.process(self.confirmation(unit, release))
        for process in (self.events, self.day_ahead, self.pre_dispatch, self.real_time):
            env.process(process())

    def until(self, minute: int, order: Order) -> simpy.Timeout:
        return self.env.timeout(max(0, minute * TICKS + order - self.env.now))

    def _every(self, step: int, order: Order) -> Iterator[int]:
        """The minutes at which a process has yet to act."""
        return iter(range(max(0, round_up((self.env.now - order) / TICKS, step)), self.end, step))

    def _done(self, repeats: bool = False) -> None:
        """Mark the step as taken, so that an interrupted simulation goes on from the next."""
        self.state.tick = max(self.state.tick, int(self.env.now) + (not repeats))
        self._after_each_step()

    def events(self) -> Process:
        for minute in self._every(INTERVAL, Order.EVENTS) if self.market.case.settings.real_time.enabled else ():
            yield self.until(minute, Order.EVENTS)
            self.market.begin_interval(minute)
            self._done()

    def day_ahead(self) -> Process:
        while True:
            now = round_up((self.env.now - Order.DAY_AHEAD) / TICKS, 1)
            yield self.until(now, Order.DAY_AHEAD)
            if (run := self.market.calendar(now).day_ahead(self.state.day_ahead_runs, now)) is None:
                return
            if run.starts == now:
                if not self.state.day_ahead_runs:
                    self.market.journal.doubtful_input(now, self.market.case)
                self._start(run)
            else:  # an event may yet move the run, so look again at the next interval
                yield self.until(min(run.starts, round_up(now + 1, INTERVAL)), Order.DAY_AHEAD)

    def pre_dispatch(self) -> Process:
        for minute in self._every(HOUR, Order.PRE_DISPATCH):
            yield self.until(minute, Order.PRE_DISPATCH)
            if run := self.market.calendar(minute).pre_dispatch(minute):
                self._start(run)

    def _start(self, run: Run) -> None:
        self.env.process(self.publication(self.market.start_hourly_run(run)))
        self._done()

    def publication(self, record: RunRecord) -> Process:
        yield self.until(record.run.publishes, Order.PUBLICATION)
        issued_before = self.state.releases
        self.market.publish(record)
        for unit, release in self.market.unconfirmed():
            if release.number > issued_before:
                self.env.process(self.confirmation(unit, release))
        self._done(repeats=True)

    def confirmation(self, unit: str, release: Release) -> Process:
        yield self.until(release.confirm_at, Order.CONFIRMATION)
        self.market.confirm(release.confirm_at, unit, release)
        self._done(repeats=True)

    def real_time(self) -> Process:
        for minute in self._every(INTERVAL, Order.REAL_TIME) if self.market.case.settings.real_time.enabled else ():
            yield self.until(minute, Order.REAL_TIME)
            self.market.dispatch(self.market.calendar(minute).real_time(minute))
            self._done()
