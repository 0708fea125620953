"""A day's expected price, gas output and hydro output, and the odds of each gas unit."""

from dataclasses import dataclass
from functools import cached_property

from timeline.case.values import Array
from timeline.replays.expected.habits import log_odds
from timeline.replays.expected.hydro import expected_gas, expected_hydro
from timeline.replays.expected.price import expected_price
from timeline.replays.inputs.dispatch_day import DispatchDay
from timeline.replays.inputs.past_days import ReplayDay
from timeline.replays.parameters import Parameters


@dataclass(frozen=True)
class Expectation:
    day: DispatchDay
    price: Array
    gas: Array
    log_odds: dict[str, Array]

    @cached_property
    def hydro(self) -> dict[str, Array]:
        return expected_hydro(self.day, self.gas)


def expect(replay_day: ReplayDay, parameters: Parameters) -> Expectation:
    price = expected_price(replay_day.conditions, replay_day.priced, parameters)
    gas = expected_gas(replay_day, parameters)
    return Expectation(replay_day.day, price, gas, log_odds(replay_day, gas, parameters))
