"""An hourly run that knows of a late start does not count on the unit."""

import pytest

from tests.markets import column, gas, generator, until
from timeline.audit import audit

DEMAND = {"00:00": 300, "10:00": 500}
OTHERS = [generator("base", 10, 300), generator("peaker", 200, 300)]
LATE = {"type": "late_start", "resource": "gas", "at": "07:00", "minutes": 90}


def day(unit, *more, hours, events=(LATE,)):
    settings = {"settings.pre_dispatch.hours": hours, "settings.real_time.look_ahead": 1}
    result = until("13:00", DEMAND, [*OTHERS, unit, *more], events=list(events), set=settings)
    assert [str(breach) for breach in audit(result, until="13:00")] == []
    return result


def planned(result, hour, resource):
    return column(result.schedules, "energy_mw", run=f"PD-20250624-{hour:02}00", resource=resource)


def test_each_run_that_knows_has_the_unit_only_for_the_time_that_it_is_there():
    result = day(gas(ramp_to_mlp=[40], mgbrt=4), hours=[6, 8, 10, 11])
    assert planned(result, 6, "gas")[2:6] == [40, 200, 200, 200]
    assert planned(result, 8, "gas")[:4] == [0, 0, 100, 200]
    assert planned(result, 10, "gas")[:2] == [100, 200]
    assert planned(result, 11, "gas")[0] == 200


@pytest.mark.parametrize("mgbrt", [1, 4])
def test_another_unit_is_started_in_its_place(mgbrt):
    result = day(gas(mgbrt=mgbrt), gas(name="spare", offer=[[60, 200]]), hours=[8], events=[LATE | {"minutes": 120}])
    assert column(result.dispatch, "energy_mw", resource="spare")[120:143] == [200] * 23  # gas climbs at 11:55
    assert not any(column(result.dispatch, "energy_mw", resource="peaker"))


def test_a_slow_unit_may_start_with_less_than_its_mlp_in_the_hour_that_it_arrives():
    # Due at 10:00 and there at 10:30, it has half its MLP of 150 in that hour: a fall from 150 would be too fast.
    slow = gas(mlp=150, mgbrt=4, ramp=[[200, 0.5, 0.5]])
    result = day(slow, hours=[6], events=[LATE | {"at": "04:00", "minutes": 30}])
    assert set(result.runs["status"]) == {"optimal"}
    assert 75 <= planned(result, 6, "gas")[3] <= 75 + 30 * 0.5


def test_the_audit_does_not_take_a_run_that_publishes_at_once_to_know_its_own_start():
    settings = {"settings.pre_dispatch": {"hours": [8], "publish_after": 0}, "settings.real_time.look_ahead": 1}
    demand = [{"actual": DEMAND, "day_ahead": 300, "pre_dispatch": DEMAND}]
    result = until("13:00", demand, [*OTHERS, gas(mgbrt=4)], events=[LATE], set=settings)
    assert planned(result, 8, "gas")[1] == 200
    assert [str(breach) for breach in audit(result, until="13:00")] == []


def test_a_steam_turbine_is_not_committed_while_its_pseudo_unit_is_late():
    turbine = {"name": "CT", "max_mw": 150, "mlp": 80, "mgbrt": 4, "lead_time": 1}
    unit = {"name": "gas", "offer": [[50, 200]], "combustion_turbine": turbine}
    steam = {"name": "ST", "max_mw": 50, "mlp": [20]}
    result = day({"name": "plant", "type": "combined_cycle", "steam_turbine": steam, "pseudo_units": [unit]}, hours=[8])
    committed = column(result.schedules, "committed", run="PD-20250624-0800", resource="ST")
    assert committed[1:3] == [False, True]  # due at 10:00, and there at 11:30
