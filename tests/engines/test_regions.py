"""Forbidden regions on a river and in a slow crossing, worked by hand (H1, H4)."""

import pytest

from engines import clearing
from tests.markets import column, day_ahead, dispatched, generator, hydro, scheduled, until

BASE = generator("base", 20, 100)
CASCADE_PENALTY = 37_000


@pytest.fixture
def relaxations(monkeypatch):
    """The cost of each model's LP relaxation, in $ an hour."""
    search, costs = clearing.search, []

    def bounded(program, *rest):
        costs.append(program.relaxed().solve().cost)
        return search(program, *rest)

    monkeypatch.setattr(clearing, "search", bounded)
    return costs


@pytest.mark.parametrize("lag", [0, 2])
def test_a_river_that_no_whole_choice_can_match_is_proved_by_its_relaxation(lag, relaxations):
    """Upper makes 10 or 30 MW, so 20 or 60 arrive. Lower makes 0, 26, or 50 to 55: at best 5 MWh stray an hour.

    Each could be partly on each side of its region, and then nothing would stray.
    """
    upper = hydro("upper", 0, 30, must_run=10, forbidden_regions=[[10, 30]])
    lower = hydro("lower", 0, 55, forbidden_regions=[[0, 26], [26, 50]])
    cascades = [{"upstream": "upper", "downstream": "lower", "lag": lag, "ratio": 2}]
    result = day_ahead(100, [BASE, upper, lower], {"settings.solver.node_limit": 1}, cascades=cascades)
    assert (scheduled(result, "upper"), scheduled(result, "lower")) == ([30] * 24, [55] * 24)
    assert column(result.violations, "amount", constraint="cascade") == [5] * (24 - lag)
    assert result.runs.status[0] == "optimal"
    assert relaxations[-1] == pytest.approx(24 * 15 * 20 + (24 - lag) * 5 * CASCADE_PENALTY, abs=1)


def test_the_ends_of_a_river_agree_through_a_station_with_no_region(relaxations):
    """Top runs at 16 to 20 MW, and end at 25 or more, or not at all. The best that they can do is 5 MWh apart."""
    stations = [hydro("top", 0, 20, must_run=1, min_hourly_output=16), hydro("middle", 0, 50)]
    stations.append(hydro("end", 0, 40, min_hourly_output=25))
    links = [{"upstream": "middle", "downstream": "end"}, {"upstream": "top", "downstream": "middle"}]
    result = day_ahead(100, [BASE, *stations], cascades=[link | {"lag": 0, "ratio": 1} for link in links])
    assert [scheduled(result, name) for name in ("top", "middle", "end")] == [[20] * 24, [25] * 24, [25] * 24]
    assert relaxations[-1] == pytest.approx(24 * (30 * 20 + 5 * CASCADE_PENALTY), abs=1)


@pytest.mark.parametrize("look_ahead", [1, 2, 6])
def test_a_station_does_not_head_into_a_region_that_its_must_run_would_keep_it_in(look_ahead):
    """It is dear, and could fall 2.5 MW an interval toward its must-run, but 18 MW is the least that it can stay at."""
    falls = hydro("falls", 90, 60, must_run=12, min_hourly_output=18, ramp=[[60, 10, 0.5]], initial={"mw": 18})
    result = until("00:20", 80, [BASE, falls], settings={"real_time": {"look_ahead": look_ahead}})
    assert dispatched(result, "falls") == [18] * 4


def test_a_dear_station_falls_through_its_region_at_full_rate():
    falls = hydro("falls", 90, 100, forbidden_regions=[[15, 50]], ramp=[[100, 2, 2]], initial={"mw": 55})
    assert dispatched(until("00:35", 80, [BASE, falls]), "falls") == [45, 35, 25, 15, 5, 0, 0]


def test_a_derate_ends_a_crossing_on_the_side_where_it_began():
    falls = hydro("falls", 5, 100, forbidden_regions=[[15, 50]], ramp=[[100, 2, 2]], initial={"mw": 15})
    derate = {"at": "00:10", "known_at": "00:00", "type": "derate", "resource": "falls", "max_mw": 40}
    assert dispatched(until("00:20", 55, [BASE, falls], events=[derate]), "falls") == [25, 35, 15, 15]


def test_a_crossing_ends_where_the_minimum_output_drops_beneath_it():
    """The dear station is needed until 00:45. At 01:00 its minimum output drops to 5 MW, and it must give 10."""
    least, must_run = {"00:00": 40, "01:00": 5}, {"00:00": 0, "01:00": 10}
    falls = hydro("falls", 90, 60, min_hourly_output=least, must_run=must_run, ramp=[[60, 1, 1]], initial={"mw": 40})
    demand = {"00:00": 140, "00:45": 80}
    result = until("01:20", demand, [BASE, falls])
    assert dispatched(result, "falls")[8:] == [40, 35, 30, 25, 20, 15, 10, 10]


def test_a_must_run_inside_a_region_holds_a_station_above_it_when_its_water_is_spent():
    falls = hydro("falls", 5, 80, must_run=25, forbidden_regions=[[15, 50]], max_daily_energy=8)
    falls |= {"ramp": [[80, 1, 1]], "initial": {"mw": 60}}
    assert dispatched(until("00:25", 80, [BASE, falls]), "falls") == [55, 50, 50, 50, 50]
