"""S3 and the economic operating point, worked by hand."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

from tests.settlement.by_hand import GAS, Day, between, paid
from timeline.settlement import settle

UNIT = {"name": "unit", "type": "quick_start", "max_mw": 200, "offer": [[30, 120], [45, 200]]}
HYDRO = UNIT | {"type": "hydro"}
IMPORT = {"name": "unit", "type": "import", "intertie": "NY", "offer": UNIT["offer"]}
TIE = {"interties": [{"name": "NY"}]}


def one_hour(unit, mw, price, *others, usual=60, columns=None, **case):
    """The DAM's make-whole for HE13. In the other hours the unit is marginal, at `usual` MW."""
    day = Day(unit, *others, **case).price(between(12, 13, price, 30))
    return paid(day.both("unit", between(12, 13, mw, usual), **columns or {}).settle(), "unit", "dam_make_whole")


def test_lost_cost_and_lost_opportunity():
    assert one_hour(UNIT, 150, 40) == 30 * (45 - 40)
    assert one_hour(UNIT, 100, 50) == 20 * 20 + 80 * 5


def test_a_tie_break_earns_nothing():
    assert one_hour(UNIT, 150, 45.004) == 0
    assert one_hour(UNIT, 150, 45.02) == approx(50 * 0.02)


def test_the_eop_keeps_within_derates_and_minimums():
    when = {"at": "12:00", "until": "13:00", "known_at": "2025-06-23 00:00", "resource": "unit"}
    assert one_hour(UNIT, 100, 50, events=[when | {"type": "derate", "max_mw": 130}]) == 20 * 20 + 10 * 5
    assert one_hour(UNIT, 150, 40, events=[when | {"type": "minimum", "min_mw": 140}]) == 10 * 5
    assert one_hour(UNIT | {"must_run": 150}, 150, 40, usual=150) == 0
    assert one_hour(UNIT | {"type": "variable", "available": 110}, 100, 50) == 10 * 20


def test_the_eop_keeps_within_each_ramp_range():
    """From 60 MW: 40 minutes to 100 MW, then 20 at 2 MW/min."""
    unit = UNIT | {"ramp": [[100, 1, 9], [200, 2, 9]]}
    assert one_hour(unit, 90, 50) == 30 * 20 + 20 * 5
    assert one_hour(unit, 100, 50) == 0  # held at the break point


def test_ramping_ahead_of_a_peak_at_a_loss_earns_nothing():
    day = Day(UNIT | {"ramp": [[200, 1, 9]], "initial": {"mw": 0}}).price({0: 10, 12: 500})
    day.dam("unit", {0: 0, 9: 20, 10: 80, 11: 140, 12: 200})
    climb = {(104 + step) / 12: min(200, 5 * step) for step in range(41)}
    result = day.rt("unit", {0: 0} | climb).result()
    stopped = replace(result, dispatch=result.dispatch[result.dispatch["start"] < day.time(10.5)])
    assert paid(settle(result), "unit", "dam_make_whole", "rt_make_whole") == 0
    assert paid(settle(stopped), "unit", "dam_make_whole", "rt_make_whole") == 0


def test_rt_uses_its_own_ramp_curve():
    unit = UNIT | {"ramp": [[200, 20, 20]], "real_time_ramp": {"00:00": [[200, 20, 20]], "11:00": [[200, 2, 2]]}}
    settled = Day(unit).price(30, between(12, 13, 50, 30)).both("unit", 100).settle()
    assert paid(settled, "unit", "rt_make_whole") == approx(10 * 20)


def test_a_committed_unit_gets_none_on_its_mlp_and_an_idle_one_none_at_all():
    day = Day(GAS).price(between(15, 19, 40, 90)).block("gas", 15, 19, 130).runs("gas", 15, 19, 130)
    assert paid(day.settle(), "gas", "dam_make_whole") == 4 * 30 * 10


def test_the_first_and_last_committed_hours_have_half_an_hour_of_ramp():
    day = (
        Day(GAS | {"ramp": [[200, 2, 1]]})
        .price(60)
        .block("gas", 15, 19, {0: 0, 15: 150, 16: 200, 17: 180, 18: 120, 19: 0})
    )
    rows = day.settle().settlement.query("item == 'dam_make_whole'")
    assert dict(zip(rows["hour_ending"], rows["amount"], strict=True)) == {16: 10 * 10, 19: 10 * 10}


def test_hydro_stays_on_its_side_of_a_forbidden_region():
    assert one_hour(HYDRO | {"forbidden_regions": [[110, 140]]}, 100, 50) == 10 * 20
    assert one_hour(HYDRO | {"forbidden_regions": [[110, 140]]}, 150, 40) == 10 * 5
    assert one_hour(HYDRO | {"min_hourly_output": 50}, 60, 20) == 10 * 10
    assert one_hour(HYDRO | {"max_starts": 1}, 0, 50) == 0


def test_water_held_back_is_no_lost_opportunity():
    assert one_hour(HYDRO | {"max_daily_energy": 4000}, 100, 50) == 800
    assert one_hour(HYDRO | {"max_daily_energy": 4000}, 100, 50, columns={"shadow_price": 20}) == 0
    assert one_hour(HYDRO | {"max_daily_energy": 1480}, 100, 50) == 0
    assert one_hour(HYDRO | {"max_daily_energy": 1530}, 150, 40) == 150
    assert one_hour(HYDRO | {"min_daily_energy": 1530}, 150, 40) == 0
    below = HYDRO | {"name": "below"}
    pond = {"name": "pond", "resources": ["unit", "below"], "max_daily_energy": 1480}
    assert one_hour(HYDRO, 100, 50, below, forebays=[pond]) == 0
    assert one_hour(HYDRO, 100, 50, below, cascades=[{"upstream": "unit", "downstream": "below"}]) == 0
    assert one_hour(UNIT | {"type": "storage", "max_mwh": 9000}, 100, 50) == 0


def test_an_import_gets_lost_cost_only():
    assert one_hour(IMPORT, 150, 40, network=TIE) == 150
    assert one_hour(IMPORT, 100, 50, network=TIE) == 0


def test_an_import_answers_the_hours_mean_rt_price():
    day = Day(IMPORT, network=TIE).price(30, {0: 30, 12: 10, 12.5: 40, 13: 30}).dam("unit", 60)
    assert paid(day.rt("unit", between(12, 13, 100, 60)).settle(), "unit", "rt_make_whole") == approx(40 * (30 - 25))


def test_a_load_made_to_take_more_than_it_bid_for():
    load = {"name": "unit", "type": "dispatchable_load", "bid": [[80, 20], [30, 50]]}
    assert one_hour(load, -50, 40, usual=-20) == 30 * 10
    assert one_hour(load, -5, 40, usual=-20) == 15 * 40


@pytest.mark.parametrize(
    ("sold", "dam_price", "dispatched", "rt_price", "expected"),
    [
        (60, 30, 150, 40, 30 * 5),
        (140, 45, 150, 40, 10 * 5),  # the DAM paid for 120 to 140
        (160, 45, 150, 40, 0),
        (160, 45, 100, 50, 20 * 20 + 80 * 5),  # it buys back dearly what it could have made
        (100, 40, 100, 50, 80 * 5),  # the DAM made it whole for 100 to 120
    ],
)
def test_rt_never_pays_twice_for_the_dam_quantity(sold, dam_price, dispatched, rt_price, expected):
    day = Day(UNIT).price(between(12, 13, dam_price, 30), between(12, 13, rt_price, 30))
    day.dam("unit", between(12, 13, sold, 60)).rt("unit", between(12, 13, dispatched, 60))
    assert paid(day.settle(), "unit", "rt_make_whole") == approx(expected)


def test_energy_given_up_for_reserve_is_paid_by_the_reserve_price():
    unit = UNIT | {"reserve_offers": {"10N": [[1, 50]]}}
    assert paid(Day(unit).price(50, or_10n=(6, 6)).both("unit", 150, or_10n=50).settle(), "unit", "dam_make_whole") == 0
    short = Day(unit).price(50, or_10n=(4, 4)).both("unit", 150, or_10n=50).settle()
    assert paid(short, "unit", "dam_make_whole") == approx(24 * 50 * (5 - 3))


def test_the_eop_is_the_optimum_of_a_linear_programme():
    """Energy, 10S, 10N and 30R in two steps each, within O2 and O4, at random prices."""
    offers = {"10S": [[1, 15], [9, 40]], "10N": [[2, 10], [6, 30]], "30R": [[0, 50], [4, 120]]}
    unit = UNIT | {"reserve_offers": offers, "reserve_ramp": 4.5, "reserve_loading_point": 90}
    random = np.random.default_rng(1)
    prices = np.column_stack([random.uniform(20, 60, 48), random.uniform(0, 30, (48, 3))]).round(1)
    energy, *reserve = (dict(enumerate(column)) for column in prices.T)
    day = Day(unit, days=2).price(
        energy, **{k: (p, p) for k, p in zip(("or_10s", "or_10n", "or_30r"), reserve, strict=True)}
    )
    rows = day.both("unit", 0).settle().settlement.query("item == 'dam_make_whole'")
    found = dict(zip(rows["start"], rows["amount"], strict=True))
    offered, widths = [30, 45, 1, 9, 2, 6, 0, 4], [120, 80, 15, 25, 10, 20, 50, 70]
    limits = np.repeat([[1, 1, 1, 1], [0, 1, 1, 0], [0, 1, 1, 1], [-40 / 90, 1, 0, 0]], 2, axis=1)
    for hour, price in enumerate(prices):
        best = linprog(offered - np.repeat(price, 2), limits, [200, 45, 135, 0], bounds=[(0, mw) for mw in widths])
        assert found.get(day.time(hour), 0) == approx(-best.fun, abs=0.02)


def test_lost_cost_above_the_dam_schedule_is_paid_when_the_eop_would_drop_reserve_too():
    """It runs at a loss only to give 10S. The DAM answers for 100 MW and the reserve; RT adds 10 MW, $20 short."""
    unit = UNIT | {"reserve_offers": {"10S": [[0, 10]]}, "reserve_loading_point": 100}
    settled = Day(unit).price(10, or_10s=(50, 50)).dam("unit", 100, or_10s=10).rt("unit", 110, or_10s=10).settle()
    assert paid(settled, "unit", "dam_make_whole") == approx(24 * (100 * 20 - 10 * 50))
    assert paid(settled, "unit", "rt_make_whole") == approx(24 * 10 * 20)


def test_the_first_interval_ramps_from_the_dams_first_hour():
    day = Day(UNIT | {"ramp": [[200, 2, 20]]}).price(30, {0: 50, 1 / 12: 30}).dam("unit", 60).rt("unit", 70)
    assert paid(day.settle(), "unit", "rt_make_whole") == 0


def test_a_unit_that_is_cut_off_has_lost_cost_but_no_lost_opportunity():
    lines = [{"name": name, "from": "north", "to": "main"} for name in ("A", "B")]
    outage = {"at": "12:30", "until": "13:00", "known_at": "2025-06-23 00:00", "type": "line_outage"}

    def make_whole(mw, price, *out):
        case = {"network": {"buses": ["main", "north"], "lines": lines}, "events": [outage | {"line": n} for n in out]}
        return one_hour(UNIT | {"bus": "north"}, mw, price, **case)

    assert make_whole(100, 50, "A") == 800
    assert make_whole(100, 50, "A", "B") == 0
    assert make_whole(150, 40, "A", "B") == 150
