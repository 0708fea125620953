"""M1-M4, worked by hand. `far` offers $20 at the hub, and a line brings 100 MW to a pocket."""

import pytest
from pytest import approx

import timeline
from engines.clearing import Clearing
from tests.markets import DAM_ALONE, column, gas, generator, market, scheduled
from timeline.audit import audit

NETWORK = {"buses": ["hub", "pocket"], "lines": [{"name": "line", "from": "hub", "to": "pocket", "limit": 100}]}
NARROW = {"narrow_areas": [{"name": "north", "buses": ["pocket"]}]}


def near(price, cost, mw=150, name="near", **more):
    return {**generator(name, price, mw, bus="pocket", costs={"energy": cost}), **more}


def pocket(units, load=200, mitigation=None, set=None, **more):
    demand = [{"bus": "pocket", **(load if isinstance(load, dict) and "actual" in load else {"actual": load})}]
    settings = {"mitigation": {"enabled": True, **(mitigation or {})}}
    return market(demand, [generator("far", 20, 500), *units], set, network=NETWORK, settings=settings, **more)


def dam(units, set=None, **more):
    result = timeline.simulate(pocket(units, set={**DAM_ALONE, **(set or {})}, **more))
    assert [str(breach) for breach in result.audit()] == []
    return result


def lmp(result, engine="DAM"):
    return column(result.prices, "lmp", engine=engine, bus="pocket")


def hourly(*values):
    """One for each of the first hours; the last holds on."""
    return {f"{hour:02}:00": value for hour, value in enumerate(values)}


def by_hour(offers, costs):
    return near(0, hourly(*costs), offer=hourly(*([[price, 150]] for price in offers)))


@pytest.fixture
def solves(monkeypatch):
    made, schedule = [], Clearing.schedule
    monkeypatch.setattr(Clearing, "schedule", lambda self: made.append(self.snapshot.run) or schedule(self))
    return made


@pytest.mark.parametrize("repeat", [0, 1])
def test_each_broad_threshold_must_be_passed_and_not_only_met(repeat):
    # Congestion of $25; then 300% of $20; then $100 over $40. A repeat's tiny changes decide none of them.
    offers, costs = (45, 45.1, 80, 80.1, 140, 140.1), (5, 5, 20, 20, 40, 40)
    result = dam([by_hour(offers, costs)], {"settings.repeat": repeat})
    assert lmp(result)[:6] == approx([45, 20, 80, 20, 140, 40], abs=0.01)
    assert column(result.mitigation, "hour_ending")[:3] == [2, 4, 6]


def test_a_narrow_area_has_tighter_thresholds_and_cheap_energy_always_passes():
    # $25 is exempt; then 50% of $30; then $25 over $60.
    result = dam([by_hour((25, 45, 45.1, 85, 85.1), (1, 30, 30, 60, 60))], mitigation=NARROW)
    assert lmp(result)[:5] == [25, 45, 30, 85, 60]
    assert set(result.mitigation["condition"]) == {"narrow"}


def test_every_threshold_is_a_setting():
    unit = [by_hour((45, 300), (21, 40))]
    assert lmp(dam(unit, mitigation={"broad": {"congestion": 10, "energy_dollars": 10}}))[:2] == [21, 40]
    loose = {"impact_percent": 1000, "impact_dollars": 260}
    assert lmp(dam(unit, mitigation={"broad": loose}))[:2] == [45, 300]


def test_an_offer_that_fails_conduct_but_moves_no_price_stands(solves):
    # A rival asks $80 and then $81. At its reference level `near` would make that $40, and $40 more is allowed.
    rival = generator("rival", 0, 150, bus="pocket", offer=hourly([[80, 150]], [[81, 150]]))
    result = dam([near(300, 40), rival])
    assert lmp(result)[:2] == [80, 40]
    assert scheduled(result, "near")[:2] == approx([0, 100])
    figures = ["offered", "reference", "congestion", "lmp_as_offered", "lmp_at_reference", "mitigated"]
    assert result.mitigation[figures].to_numpy().tolist()[:2] == [
        [300, 40, 60, 80, 40, False],
        [300, 40, 61, 81, 40, True],
    ]
    assert len(solves) == 3


@pytest.mark.parametrize(("price", "load", "count"), [(140, 200, 1), (300, 90, 1), (300, 200, 2)])
def test_it_solves_again_only_when_an_offer_fails_conduct(solves, price, load, count):
    result = dam([near(price, 40)], load=load)
    assert (len(solves), len(result.mitigation)) == (count, 24 * (count - 1))


def test_a_failed_curve_falls_to_its_reference_level_wherever_it_is_above_it():
    # Its 30, 70, 110 and 140 MW then cost $30 (as offered), $40, $55 and, past the cost curve's end, $55.
    unit = near(0, [[40, 80], [55, 120]], offer=[[30, 50], [60, 100], [900, 150]])
    result = dam([unit], load=hourly(130, 170, 210, 240), mitigation=NARROW | {"narrow": {"impact_dollars": 0}})
    assert lmp(result)[:4] == [30, 40, 55, 55]
    assert column(result.mitigation, "mitigated")[:4] == [False, True, True, True]
    assert result.mitigation[["offered", "reference"]].drop_duplicates().to_numpy().tolist() == [[900, 55]]
    cost = 30 * 30 + (50 * 30 + 20 * 40) + (50 * 30 + 30 * 40 + 30 * 55) + 21 * (50 * 30 + 30 * 40 + 60 * 55)
    assert column(result.statement, "as_offered_cost", resource="near") == [approx(cost)]


def test_an_hour_with_no_stated_cost_is_not_tested():
    assert lmp(dam([near(300, hourly([], 40))]))[:2] == [300, 40]


def slow_unit():
    """Too dear to start as offered, so that a peaker sets $200. Its start costs $1,000 when cold."""
    costs = {"start_up": {"hot": 10, "warm": 10, "cold": 1000}, "speed_no_load": 100}
    unit = gas(bus="pocket", start_up=900_000, speed_no_load=500, mgbrt=4, costs=costs)
    return [unit, generator("peaker", 200, 100, bus="pocket")]


EVENING = {"00:00": 90, "10:00": 180, "14:00": 90}


def test_start_up_and_speed_no_load_are_mitigated_and_the_guarantee_pays_the_reference_levels():
    # At its MLP of 100 MW it clears the line, so the price is $20 and it loses $30 a MWh for four hours.
    result = dam(slow_unit(), load=EVENING)
    assert scheduled(result, "gas")[9:15] == approx([0, 100, 100, 100, 100, 0])
    assert column(result.mitigation, "item", mitigated=True) == ["speed_no_load", "start_up"] * 4
    assert column(result.statement, "guarantees", resource="gas") == [approx(1000 + 4 * 100 + 4 * 100 * 30)]


def test_a_unit_that_pd_commits_at_reference_levels_keeps_them_when_later_runs_find_no_impact():
    case = pocket(slow_unit(), {"actual": EVENING, "day_ahead": 90}, set={"settings.pre_dispatch.hours": [7, 9, 13]})
    result = timeline.Simulation(case).run_until("14:00").result()
    assert set(column(result.mitigation, "condition", run="PD-20250624-0900")) == {"committed"}
    claim = result.guarantees.query("item == 'rt_guarantee'")
    assert claim[["start_up", "speed_no_load"]].sum().tolist() == approx([1000, 4 * 100])
    told = timeline.explain(result, "gas", "10:30", why=True)
    assert "as it was when the unit was committed" in told
    # A later start would run its MGBRT into 90 MW of load, under its MLP. So off at 10:00 is off for all four hours,
    # in which it makes 100 MW at $50 in place of 80 MW at $200 and 20 MW at $20.
    assert f"would have cost ${4 * (80 * 200 - 100 * 50 - 100 + 20 * 20) - 1000:,} more" in told
    assert [str(breach) for breach in audit(result, "14:00")] == []


def needed(price=2000, **keys):
    """Its MLP of 50 MW clears the line when the pocket takes 140 MW, so the price stays $20."""
    unit = {"bus": "pocket", "mlp": 50, "mgbrt": 4, "offer": [[price, 200]], "costs": {"energy": 40}}
    return gas(**unit | {"start_up": 0} | keys)


def midday(mw, end="14:00"):
    return {"00:00": 80, "10:00": mw, end: 80}


def guarantee(result):
    return sum(column(result.statement, "guarantees", resource="gas"))


@pytest.mark.parametrize(("mitigation", "condition"), [(NARROW, "narrow_guarantee"), ({}, "broad_guarantee")])
def test_a_unit_whose_mlp_clears_the_congestion_is_judged_on_its_guarantee(mitigation, condition):
    result = dam([needed()], load=midday(140), mitigation=mitigation)
    assert lmp(result) == [20] * 24
    assert guarantee(result) == approx(4 * 50 * (40 - 20))
    figures = ["condition", "congestion", "lmp_as_offered", "lmp_at_reference", "mitigated"]
    assert result.mitigation[figures].to_numpy().tolist() == [[condition, 1980, 2000, 40, True]] * 4
    assert "paid $2,000.00/MWh as offered and $40.00/MWh at reference" in timeline.explain(result, "gas", "11:00")


@pytest.mark.parametrize(("mw", "shortfall"), [(140, 4 * 50 * 20), (200, 3 * 50 * 20)])
def test_a_need_of_one_hour_mitigates_the_whole_mgbrt(mw, shortfall):
    # At 200 MW it sets the price in that hour, at its cost. In the other three the line has room.
    assert guarantee(dam([needed()], load=midday(mw, "11:00"))) == approx(shortfall)


@pytest.mark.parametrize(("start_up", "paid"), [(5000, 5000), (5010, 1000)])
def test_a_start_up_offer_must_raise_the_pay_for_each_mwh_past_the_impact_threshold(start_up, paid):
    # 200 MWh cost 200 x 35 + 1,000, or $40 each. 50% more is $4,000.
    unit = needed(35, start_up=start_up, costs={"start_up": 1000})
    assert guarantee(dam([unit], load=midday(140), mitigation=NARROW)) == approx(200 * (35 - 20) + paid)


def test_a_start_up_offer_is_mitigated_though_the_congested_price_is_the_same_without_it():
    unit = needed(60, start_up=50_000, costs={"start_up": 1000})
    result = dam([unit], load=midday(200))
    assert (lmp(result)[10], guarantee(result)) == (60, approx(1000))


@pytest.mark.parametrize("loss_factor", [0, 0.02])
def test_a_unit_that_the_whole_system_needs_is_not_mitigated(loss_factor):
    # The hub is 20 MW short, and the line has room with the unit or without it.
    network = NETWORK | {"buses": ["hub", {"name": "pocket", "loss_factor": loss_factor}]}
    demand = [{"bus": "hub", "actual": midday(520)}]
    settings = {"mitigation": {"enabled": True, **NARROW}}
    case = market(demand, [generator("far", 20, 500), needed()], DAM_ALONE, network=network, settings=settings)
    result = timeline.simulate(case)
    assert scheduled(result, "gas")[10:14] == approx([50] * 4)
    assert result.mitigation.empty


@pytest.mark.parametrize(("price", "load", "count"), [(60, 140, 1), (2000, 90, 1), (2000, 140, 3)])
def test_a_guarantee_takes_solves_only_for_a_committed_offer_that_fails_conduct(solves, price, load, count):
    dam([needed(price)], load=midday(load), mitigation=NARROW)
    assert len(solves) == count


def test_a_unit_that_only_peak_demand_needs_is_judged_on_its_guarantee():
    result = dam([needed()], load={"actual": 80, "peak": midday(140)})
    assert guarantee(result) == approx(4 * 50 * (40 - 20))


def test_pd_mitigates_the_start_and_the_extension_of_a_unit_that_clears_the_congestion():
    load = {"actual": midday(140, "12:00"), "day_ahead": 80}
    case = pocket([needed(mgbrt=1)], load, set={"settings.pre_dispatch.hours": [8, 10, 11]})
    result = timeline.Simulation(case).run_until("13:00").result()
    assert guarantee(result) == approx(2 * 50 * (40 - 20) - 50 / 12 * 20, abs=0.01)  # less its five minutes of ramp
    assert [str(breach) for breach in audit(result, "13:00")] == []


@pytest.mark.parametrize(("column_name", "value", "rule"), [("congestion", 24.0, "M1"), ("lmp_as_offered", 79.0, "M3")])
def test_the_audit_checks_the_figures_of_a_guarantees_test(column_name, value, rule):
    result = dam([needed()], load=midday(140))
    result.mitigation[column_name] = value
    assert {breach.rule for breach in audit(result)} == {rule}


def test_rt_and_its_settlement_follow_the_standing_plan():
    # Only PD-0100 foresees the congestion, and its first hour is from 02:00.
    load = {"actual": 200, "day_ahead": 90}
    case = pocket([near(300, 40)], load, set={"settings.pre_dispatch.hours": [1]})
    result = timeline.Simulation(case).run_until("03:00").result()
    assert lmp(result, "RT") == [300] * 24 + [40] * 12
    row = result.statement.set_index("resource").loc["near"]
    assert [row["as_offered_cost"], row["make_whole"], row["profit"]] == approx(
        [100 * (2 * 300 + 40), 0, 2 * 100 * 260]
    )
    assert result.summary["mitigation"]["resources"]["near"] == {
        "failed_conduct": 22,
        "items": ["energy"],
        "dam_hours": 0,
        "rt_hours": 1,
    }
    assert [str(breach) for breach in audit(result, "03:00")] == []


def test_the_later_passes_use_what_pass_one_used():
    # Peak demand commits `gas` too. Its 20 MW leave `near` on the margin in pass 3.
    extra = gas(bus="pocket", mlp=20, offer=[[500, 200]], initial={"mw": 20})
    result = dam([near(300, 40), extra], load={"actual": 200, "peak": 300})
    assert scheduled(result, "gas") == approx([20] * 24)
    assert lmp(result) == [40] * 24


def test_a_pseudo_unit_is_tested_against_its_plants_costs():
    unit = {"name": "PSU", "offer": [[300, 150]], "initial": {"mw": 100}}
    unit["combustion_turbine"] = {"name": "CT", "max_mw": 100, "mlp": 20}
    plant = {"name": "plant", "type": "combined_cycle", "bus": "pocket", "costs": {"energy": 40}}
    result = dam([plant | {"steam_turbine": {"name": "ST", "max_mw": 50, "mlp": 10}, "pseudo_units": [unit]}])
    assert (lmp(result), set(result.mitigation["resource"])) == ([40] * 24, {"PSU"})
    assert result.statement.query("resource in ['CT', 'ST']")["as_offered_cost"].sum() == approx(24 * 100 * 40)


def test_it_is_off_by_default():
    result = dam([near(300, 40)], {"settings.mitigation": None})
    assert lmp(result) == [300] * 24
    assert result.mitigation.empty and "mitigation" not in result.summary


def test_a_narrow_area_names_buses_that_exist():
    with pytest.raises(timeline.InputError, match=r"narrow_areas.*pockit.*pocket"):
        pocket([], mitigation={"narrow_areas": [{"name": "north", "buses": ["pockit"]}]})


@pytest.mark.parametrize(
    ("units", "mitigation", "cause"),
    [
        ([generator("near", 300, 150, bus="pocket")], {}, "no resource states `costs`"),
        ([near(300, 40)], {"narrow_areas": [{"name": "south", "buses": ["hub"]}]}, "is the reference bus"),
    ],
)
def test_mitigation_that_could_never_act_is_warned_of(units, mitigation, cause):
    assert cause in " ".join(pocket(units, mitigation=mitigation).warnings)
