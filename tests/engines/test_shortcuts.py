"""A shortcut never changes the rules, and neither does the choice of solver."""

from dataclasses import replace
from unittest.mock import patch

import pytest

import timeline
from engines import clearing, pre_dispatch, real_time
from tests.markets import Recording, solve_as_if_large
from tests.random_markets import random_market

GAP = 0.001


def cost(snapshot, **rules):
    """The whole objective: in RT, the tail's part too."""
    engine = pre_dispatch if snapshot.horizon.hourly else real_time
    solved, at_the_margin = [], clearing._at_the_margin
    with patch.object(clearing, "_at_the_margin", lambda solution: solved.append(solution) or at_the_margin(solution)):
        schedule = engine.solve(replace(snapshot, rules=replace(snapshot.rules, **rules)))
    assert schedule.gap <= rules["gap"] + 1e-6
    scheduled = [solution for solution in solved if not solution.model.pricing][-1]
    return scheduled.program.untied_cost @ scheduled.point.x * snapshot.horizon.hours[0], schedule


def most_at_stake(snapshot, schedule):
    """No less than what a gap is a fraction of: every offer and bid in full, and every commitment's cost."""
    offers, reserve, units, horizon = snapshot.offers, snapshot.reserve.offers, snapshot.commitment, snapshot.horizon
    blocks = sum((abs(each.price) * (each.end - each.start))[:, : horizon.own].sum() for each in (offers, reserve))
    commitment = abs(units.running_cost).sum() + units.start_up.max() * (schedule.start >= 0).sum() if units else 0
    return (blocks + commitment) * horizon.hours[0]


@pytest.mark.parametrize("seed", range(10, 15))
def test_costs_agree_with_every_shortcut_off_and_on(seed, monkeypatch):
    engines = Recording()
    timeline.Simulation(timeline.load_case(random_market(seed, {})), engines).run_until("09:05")
    hourly = [each for each in engines.snapshots if each.horizon.hourly]
    for snapshot in hourly[::4] + [each for each in engines.snapshots if not each.horizon.hourly][::12]:
        whole, _ = cost(snapshot, shortcuts=False, gap=0, solver="scipy")
        for solver in ("scipy", "highs"):
            exact, _ = cost(snapshot, shortcuts=True, gap=0, solver=solver)
            assert exact == pytest.approx(whole, rel=1e-6, abs=1)  # tie-breaks are worth under $1
        for large in (False, True):
            with monkeypatch.context() as patched:
                if large:
                    solve_as_if_large(patched)
                near, schedule = cost(snapshot, shortcuts=True, gap=GAP, solver="scipy")
            assert whole - 1 - 1e-6 * abs(whole) <= near <= whole + 1 + GAP * most_at_stake(snapshot, schedule)
