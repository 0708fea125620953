"""T11: runs hand over to tomorrow's published plan. Tomorrow's DAM always needs the gas unit from midnight."""

import pytest

import timeline
from tests.markets import column, gas, generator, hydro, market
from timeline.audit import audit

TOMORROW = "2025-06-25"
LAST_RUN = "PD-20250624-1900"
BASE = generator("base", 10, 400)
QUICK = {"settings.real_time.look_ahead": 1, "settings.pre_dispatch.hours": [19]}


def lull(mw=350, at="20:00", known_at="14:00"):
    """An evening that the DAM did not foresee."""
    return {"type": "set", "path": "demand.main.actual", "value": mw, "at": at, "until": "24:00", "known_at": known_at}


def night(resources, demand=600, events=None, set=None, until="00:30", **more):
    case = market(demand, resources, QUICK | (set or {}), days=2, events=[lull()] if events is None else events, **more)
    result = timeline.Simulation(case).run_until(f"{TOMORROW} {until}").result()
    assert [str(breach) for breach in audit(result, until=f"{TOMORROW} {until}")] == []
    return result


def running(**more):
    return gas(**{"initial": {"mw": 200}, **more})


def evening(result, resource, name="energy_mw"):
    """The 19:00 run's four hours."""
    return column(result.schedules, name, run=LAST_RUN, resource=resource)


def around_midnight(result, resource, name="energy_mw"):
    """The dispatch at 23:00 and at 00:00."""
    return column(result.dispatch, name, resource=resource)[276:289:12]


def starts(result):
    rows = result.commitments.query("action == 'START'")
    return [(f"{row.issued:%H:%M}", f"{row.start:%H:%M}", row.thermal_state) for row in rows.itertuples()]


# Four hours at MLP cost 4 x 100 x (50 - 10) = $16,000.
@pytest.mark.parametrize("carry_through", ["mgbrt", "none"])
def test_a_unit_that_is_stopped_is_started_again_for_midnight(carry_through):
    result = night([BASE, running(start_up=15_000, ramp_to_mlp=[30])], set={"settings.carry_through": carry_through})
    assert evening(result, "gas") == [0, 0, 0, 30]
    assert starts(result) == [("19:20", "00:00", "cold")]
    assert around_midnight(result, "gas") == [0, 200]
    assert result.violations.empty
    assert column(result.guarantees, "start_up", item="dam_guarantee") == [0, 15_000]


def test_a_start_that_costs_more_than_the_evening_is_not_made():
    result = night([BASE, running(start_up=17_000)])
    assert evening(result, "gas") == [100] * 4
    assert starts(result) == []


def test_the_start_is_weighed_in_the_state_that_the_stop_leads_to():
    # Off from 20:00 saves 16,000 - 9,000 (cold); from 21:00, 12,000 - 1,000 (hot).
    states = {"mgbdt": {"hot": 2, "warm": 4, "cold": 4}, "start_up": {"hot": 1000, "warm": 9000, "cold": 9000}}
    events = [lull(405), lull(at="21:00")]  # or it could as well be off from 20:00 to 23:00
    result = night([BASE, generator("peaker", 200, 10), running(**states)], events=events)
    assert evening(result, "gas") == [100, 0, 0, 0]
    assert starts(result) == [("19:20", "00:00", "hot")]


@pytest.mark.parametrize("traits", [{"mgbdt": 5}, {"lead_time": 5}, {"max_starts": 0}], ids=str)
def test_a_unit_that_could_not_be_back_stays(traits):
    result = night([BASE, running(**traits)])
    assert evening(result, "gas") == [100] * 4
    assert result.violations.empty


def test_a_unit_stays_for_a_start_at_one_that_no_commitment_holds():
    # The DAM took it to be off since 22:00, but the evening needs it until 24:00, an hour before that start.
    demand = {"00:00": 600, "22:00": 350, f"{TOMORROW} 01:00": 600}
    hours = {"settings.carry_through": "none", "settings.pre_dispatch.hours": [0, 19]}
    result = night([BASE, running()], demand, [lull(600)], hours, until="01:10")
    assert set(column(result.dispatch, "flag", resource="gas")) == {"AtMLP"}
    assert result.violations.empty


@pytest.mark.parametrize("hours", ["none", [19], [19, 20, 23]], ids=str)
@pytest.mark.parametrize("carry_through", ["mgbrt", "schedule"])
def test_a_unit_that_tripped_after_the_dams_snapshot_is_started_for_its_schedule(hours, carry_through):
    trip = {"type": "trip", "resource": "gas", "at": "10:00", "until": "23:00"}
    settings = {"settings.pre_dispatch.hours": hours, "settings.carry_through": carry_through}
    result = night([BASE, generator("peaker", 200, 300), running()], events=[trip], set=settings)
    assert around_midnight(result, "gas") == [0, 200]


def test_a_unit_that_cannot_be_back_at_midnight_comes_as_soon_as_it_can():
    trip = {"type": "trip", "resource": "gas", "at": "10:00", "until": "11:00"}
    settings = {"settings.pre_dispatch.hours": "none"}
    resources = [BASE, generator("peaker", 200, 300), running(mgbdt=15)]
    assert starts(night(resources, events=[trip], set=settings)) == [("12:30", "01:00", "cold")]


def test_rt_does_not_let_go_of_a_unit_that_could_no_longer_be_back():
    # Released from 18:00 on a forecast that was too low, it is needed until 23:00. No PD run comes after 17:00.
    low = lull(at="18:00") | {"path": "demand.main.pre_dispatch"}
    demand = [{"actual": 600, "day_ahead": 600, "pre_dispatch": 600}]
    result = night([BASE, running()], demand, [low, lull(at="23:00")], {"settings.pre_dispatch.hours": [17]})
    flags = column(result.dispatch, "flag", resource="gas")
    assert set(flags[18 * 12 : 22 * 12 + 1]) == {"EvalSD"}
    assert set(flags[22 * 12 + 1 :]) == {"AtMLP"}


def test_a_late_start_pays_for_the_mgbrt_that_runs_into_tomorrow():
    # For 23:00 alone it saves 100 x (200 - 50) - 1,000 = $14,000, but loses $4,000 in each hour of tomorrow.
    resources = [BASE, generator("peaker", 200, 300)]
    for mgbrt, mw in ((4, 100), (5, 0)):
        result = night([*resources, gas(mgbrt=mgbrt)], 300, [lull(500, "23:00")], until="00:00")
        assert evening(result, "gas")[-1] == mw


def slow(price, **more):
    return generator("slow", price, 300, ramp=[[300, 1, 1]], initial={"mw": 200}, **more)


def test_the_last_hour_ramps_toward_the_plan():
    assert evening(night([BASE, slow(50)]), "slow") == [140, 80, 80, 140]


def test_a_ramp_that_cannot_be_kept_causes_no_violation_and_sets_no_price():
    result = night([BASE, slow(50)], events=[lull(), lull(90, "23:00")], until="00:00")
    assert evening(result, "slow")[-1] == 90
    assert column(result.violations, "constraint", run=LAST_RUN) == []
    assert column(result.prices, "lmp", run=LAST_RUN, bus="main")[-1] == pytest.approx(10, abs=0.01)


def test_a_unit_that_the_plan_has_off_at_midnight_is_low_enough_to_stop():
    unit = running(ramp=[[200, 5, 1]], offer=[[20, 200]])
    demand = {"00:00": 600, "20:00": 100}
    assert evening(night([BASE, generator("peaker", 90, 300), unit], demand, [lull(600)]), "gas") == [
        200,
        200,
        190,
        130,
    ]


TIE = {"interties": [{"name": "NY"}], "nisl": 100}
BUY = {"name": "buy", "type": "import", "intertie": "NY", "offer": [[40, 600]]}


def test_the_last_hour_keeps_the_nisl_toward_the_plan():
    result = night([BASE, BUY], 900, [lull(400)], network=TIE)
    assert evening(result, "buy") == [400, 300, 300, 400]
    assert result.violations.empty


@pytest.mark.parametrize("skipped", [[], [{"type": "skip_run", "engine": "RT", "at": "24:00"}]], ids=["run", "skipped"])
def test_a_nisl_that_cannot_be_kept_is_an_rt_violation(skipped):
    result = night([BASE, BUY], 900, [lull(400), lull(370, "23:00"), *skipped], network=TIE)
    assert around_midnight(result, "buy") == [370, 500]
    found = result.violations.query("constraint == 'nisl'")
    assert [(row.run, row.amount) for row in found.itertuples()] == [("RT-20250625-0000", 30)]
    assert column(result.violations, "constraint", run=LAST_RUN) == []


def test_rt_releases_the_water_that_a_slow_station_needs_after_midnight():
    # From 23:00 the river is not wanted, but the lower station must take 22:00's 60 MWh. With nothing released for it,
    # it could at best fall from 46 MW at midnight, and would make 30 MWh of water that never came.
    river = [hydro("upper", 20, 60), hydro("lower", 20, 100, ramp=[[100, 0.5, 0.5]])]
    peaker = generator("peaker", 200, 300, ramp=[[100, 50, 50], [300, 60, 60]])
    links = [{"upstream": "upper", "downstream": "lower", "lag": 1}]
    result = night([BASE, peaker, *river], events=[lull(300, "23:00", "19:30")], cascades=links, until="01:00")
    assert result.violations.query("engine == 'RT'")["amount"].sum() < 0.1
