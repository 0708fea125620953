"""Earlier days shape the gas units' offers. They pin nothing."""

import pytest

import timeline
from tests.ieso.reports import DAY, DAYS, UNITS, build, generator_rows, peaking, resource, tables, write
from tests.markets import DAM_ALONE
from timeline.case.reading.loading import load_case

TWINS = ("NAPANEE-G1", "NAPANEE-G2")


def with_habit(folder, runner, **others):
    """On earlier days one of two like units gives all the gas, from 08:00 to 20:00."""
    rest = {name: unit for name, unit in UNITS.items() if unit[0] != "GAS"} | others
    rest["BECK2"] = ("HYDRO", [1500] * 24, peaking(1110, 1510))
    gas = {name: ("GAS", [260] * 24, peaking(0, 200 * (name == runner))) for name in TWINS}
    return build(write(folder, tables() | {"generators": generator_rows(dict.fromkeys(DAYS, rest | gas))}), DAY)


def energy(built, changes=None):
    result = timeline.simulate(load_case(built.case, {**DAM_ALONE, "reserve": {"10S": 20}, **(changes or {})}))
    return result.schedules.groupby("resource")["energy_mw"].sum()


@pytest.mark.parametrize(("runner", "idler"), [TWINS, TWINS[::-1]])
def test_the_unit_that_usually_runs_is_the_one_that_the_market_commits(runner, idler, tmp_path):
    built = with_habit(tmp_path, runner)
    assert built.case["events"] == []
    scheduled = energy(built)
    assert scheduled[runner] == pytest.approx(12 * 200, rel=0.2)
    assert scheduled[idler] == 0


def test_a_habit_gives_way_to_a_cheaper_offer(tmp_path):
    built = with_habit(tmp_path, TWINS[0])
    assert energy(built, {f"resources.{TWINS[1]}.offer": [[0, 260]]})[TWINS[1]] > 12 * 200 / 2


def test_true_costs_do_not_follow_the_habit(tmp_path):
    running, idle = (resource(with_habit(tmp_path / name, name), TWINS[0]) for name in TWINS)
    assert running["offer"] != idle["offer"]
    assert running["costs"]["energy"][0][0] == idle["costs"]["energy"][0][0] == pytest.approx(7.55 * 4 + 3)


def test_an_idle_peaker_is_never_offered_far_below_its_cost(tmp_path):
    built = with_habit(tmp_path, TWINS[0], **{"YORKCGS-G1": UNITS["YORKCGS-G1"]})
    prices = [price for hour in resource(built, "YORKCGS-G1")["offer"].values() for price, _ in hour]
    assert min(prices) >= 0.85 * (10.4 * 4 + 8) - 0.005


def test_a_cogenerator_gives_at_least_its_lowest_hour_of_yesterday(tmp_path):
    built = with_habit(tmp_path, TWINS[0], TASARNIA=("GAS", [505] * 24, peaking(120, 160)))
    assert resource(built, "TASARNIA")["must_run"] == 120
