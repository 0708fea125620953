"""Units under EvalSD: their reserve (O3), and `leaves_at_a_loss`. The DAM lets the gas unit go at 01:00."""

import pytest

from tests.markets import column, dispatched, gas, generator, until
from timeline.audit import audit

NO_PD = {"settings.pre_dispatch.hours": "none"}


def released(actual, resources, time="01:30", **more):
    demand = [{"day_ahead": {"00:00": 500, "01:00": 0}, "actual": {"00:00": 500, "01:00": actual}}]
    result = until(time, demand, resources, **{"set": NO_PD, **more})
    assert [str(breach) for breach in audit(result, until=time)] == []
    assert dispatched(result, "gas", "flag")[12] == "EvalSD"
    return result


def running(**more):
    return gas(**{"initial": {"mw": 100}, "last_hour_max_mw": 200, **more})


def reserve_from_one(mw):
    return {"reserve": {"10S": 0}, "events": [{"type": "set", "path": "reserve.10S", "value": mw, "at": "01:00"}]}


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize(("other_price", "energy", "reserve"), [(90, 100, 50), (70, 0, 0)])
def test_o3_it_stays_at_mlp_to_give_reserve_only_if_that_pays(other_price, energy, reserve, shortcuts):
    # Staying costs 100 x (50 - 10) + 50 x 1 = $4,050 an hour, or $81 for each MW of reserve.
    base = generator("base", 10, 400, reserve_offers={"10S": [[other_price, 50]]})
    settings = NO_PD | {"settings.solver.shortcuts": shortcuts}
    result = released(300, [base, running(reserve_offers={"10S": [[1, 50]]})], set=settings, **reserve_from_one(50))
    assert dispatched(result, "gas")[12:] == [energy] * 6
    assert dispatched(result, "gas", "or_10s_mw")[12:] == [reserve] * 6


def test_o3_a_unit_with_no_mlp_does_not_leave_while_it_gives_reserve():
    unit = running(mlp=0, speed_no_load=1, reserve_offers={"10S": [[1, 50]]})
    result = released(300, [generator("base", 10, 400), unit], **reserve_from_one(50))
    assert dispatched(result, "gas", "or_10s_mw")[12:] == [50] * 6


def owner(speed_no_load, **more):
    return running(offer=[[20, 200]], speed_no_load=speed_no_load, leaves_at_a_loss=True, initial={"mw": 200}, **more)


@pytest.mark.parametrize(
    ("speed_no_load", "mw"),
    [(1900, 200), (2100, 0), ({"00:00": 2100, "01:00": 1900}, 200), ({"00:00": 0, "01:00": 2100}, 0)],
)
def test_it_leaves_once_speed_no_load_is_more_than_it_saves(speed_no_load, mw):
    result = released(300, [generator("base", 30, 400), owner(speed_no_load)])
    assert dispatched(result, "gas")[12:] == [mw] * 6
    assert column(result.prices, "lmp", engine="RT", bus="main")[12:] == pytest.approx([30] * 6, abs=0.01)


def test_a_unit_too_slow_to_leave_within_the_horizon_still_sets_out():
    unit = owner(2100, real_time_ramp=[[200, 1, 1]])
    assert dispatched(released(300, [generator("base", 30, 400), unit]), "gas")[12:] == [195, 190, 185, 180, 175, 170]


def test_it_stays_at_a_loss_where_the_load_needs_it_and_its_no_load_sets_no_price():
    result = released(450, [generator("base", 30, 400), owner(5000)])
    assert dispatched(result, "gas")[12:] == [200] * 6
    assert column(result.prices, "lmp", engine="RT", bus="main")[12:] == pytest.approx([30] * 6, abs=0.01)


def test_a_pseudo_unit_leaves_at_a_loss():
    unit = {
        "name": "gas",
        "offer": [[20, 200]],
        "speed_no_load": 2100,
        "initial": {"mw": 200},
        "leaves_at_a_loss": True,
    }
    plant = {
        "name": "plant",
        "type": "combined_cycle",
        "steam_turbine": {"name": "ST", "max_mw": 70, "mlp": 30},
        "pseudo_units": [unit | {"combustion_turbine": {"name": "CT", "max_mw": 130, "mlp": 70}}],
    }
    assert dispatched(released(300, [generator("base", 30, 400), plant]), "ST")[11:13] == [70, 0]


def test_a_unit_whose_daily_energy_runs_out_on_the_hour_may_leave_then():
    """The tail keeps it at MLP for the rest of that hour, which must not bind its ramp in the intervals."""
    unit = gas(initial={"mw": 100, "hours": 5}, ramp=[[200, 5, 5]], mgbdt=0, mgbrt=1, lead_time=0, max_daily_energy=300)
    demand = [{"actual": 500, "day_ahead": {"00:00": 400, "01:00": 300}}]
    others = [generator("base", 10, 300), generator("peaker", 200, 300)]
    result = until("02:30", demand, [*others, unit], set=NO_PD)
    assert "failed" not in set(result.runs["status"])
    assert dispatched(result, "gas")[-1] == 0
