"""Start-up, speed-no-load, reserve ramp and reserve loading point that differ by hour."""

import pytest

from tests.markets import column, day_ahead, dispatched, gas, generator, market, scheduled
from timeline import InputError, compare, explain, simulate

BASE, PEAKER = generator("base", 10, 300), generator("peaker", 60, 200)
NEED = {"00:00": 300, "10:00": 450, "14:00": 300}
"""Gas at $50 saves 4 x 150 x $10 = $6,000 on the peaker. An hour early at MLP costs it 100 x $40 = $4,000."""


def in_hours(first, last, value, otherwise):
    return {"00:00": otherwise, f"{first:02}:00": value, f"{last:02}:00": otherwise}


def on(result):
    return [hour for hour, mw in enumerate(scheduled(result, "gas")) if mw]


@pytest.mark.parametrize(
    ("keys", "hours"),
    [
        ({"start_up": in_hours(10, 11, 5000, 9000)}, [10, 11, 12, 13]),
        ({"start_up": in_hours(11, 12, 4000, 9000)}, [11, 12, 13]),
        ({"start_up": {"hot": 0, "warm": 0, "cold": in_hours(9, 10, 1000, 9000)}}, [9, 10, 11, 12, 13]),
        ({"start_up": in_hours(9, 10, 3000, 9000)}, []),
        ({"speed_no_load": in_hours(13, 14, 1600, 100)}, [10, 11, 12]),
    ],
)
def test_each_hour_is_weighed_at_its_own_offers(keys, hours):
    result = day_ahead(NEED, [BASE, PEAKER, gas(**keys)])
    assert on(result) == hours
    assert result.audit() == []


@pytest.mark.parametrize("by_event", [False, True])
def test_the_guarantee_pays_the_offers_of_the_hours_run(by_event):
    """It sets the price, so its energy earns nothing: it is owed $2,000 and 2 x $100 + 2 x $300."""
    offers = {"start_up": in_hours(10, 11, 2000, 9000), "speed_no_load": in_hours(12, 14, 300, 100)}
    known = {"at": "00:00", "known_at": "2025-06-23 00:00", "type": "set"}
    events = [{**known, "path": f"resources.gas.{key}", "value": value} for key, value in offers.items()]
    result = day_ahead(NEED, [BASE, PEAKER, gas(**{} if by_event else offers)], events=events * by_event)
    assert column(result.settlement, "amount", item="dam_guarantee") == [2800]
    assert result.audit() == []


def reserves(**keys):
    """`mine` is $10 dearer than `base` for energy, and $20 cheaper than `spare` for reserve."""
    mine = generator("mine", 20, 100, reserve_offers={"10S": [[1, 40]]}, **keys)
    return [BASE, mine, generator("spare", 90, 100, reserve_offers={"10S": [[21, 100]]})]


@pytest.fixture(scope="module")
def day():
    """A ramp of 2, then 3 MW/min, then none. From 01:00 to 02:00, 30 MW of 10S need 45 MW of energy."""
    events = [
        {"at": "01:00", "type": "skip_run", "engine": "RT"},
        {"at": "02:00", "known_at": "2025-06-23 00:00", "type": "set", "path": "resources.mine.reserve_ramp"},
    ]
    events[1]["value"] = None
    units = reserves(reserve_ramp={"00:00": 2, "01:00": 3}, reserve_loading_point=in_hours(1, 2, 45, 0))
    return simulate(market(200, units, {"settings.pre_dispatch.hours": "0"}, reserve={"10S": 50}, events=events))


def test_reserve_keeps_each_hours_ramp_and_loading_point(day):
    assert scheduled(day, "mine", "or_10s_mw")[:3] == dispatched(day, "mine", "or_10s_mw")[:36:12] == [20, 30, 40]
    assert scheduled(day, "mine")[:3] == dispatched(day, "mine")[:36:12] == [0, 45, 0]
    assert day.audit() == []
    assert "Below 45 MW, its 10S reserve shrinks" in str(explain(day, "mine", "01:30"))


def test_no_opportunity_is_lost_to_an_hours_own_limits(day):
    assert not [item for item in column(day.settlement, "item", resource="mine") if "make_whole" in item]


@pytest.mark.parametrize(
    ("hour", "key", "mw", "check"), [(0, "or_10s_mw", 25, "reserve_ramp"), (1, "energy_mw", 30, "loading_point")]
)
def test_the_audit_holds_each_hour_to_its_own(hour, key, mw, check):
    units = reserves(reserve_ramp={"00:00": 2, "01:00": 3}, reserve_loading_point=in_hours(1, 2, 45, 0))
    result = day_ahead(200, units, reserve={"10S": 50})
    table = result.schedules
    table.loc[(table.resource == "mine") & (table.hour_ending == hour + 1), key] = mw
    assert check in {breach.check for breach in result.audit()}


def test_compare_names_the_first_hour_that_differs():
    results = [day_ahead(300, [BASE, gas(start_up=each)]) for each in (1000, in_hours(10, 11, 2000, 1000))]
    assert "start_up: 1000 in A, 2000 at 10:00 in B" in str(compare(*results))


def test_a_change_within_an_hour_is_refused():
    with pytest.raises(InputError, match="speed_no_load: takes one value an hour, but changes at 10:30"):
        market(300, [gas(speed_no_load={"00:00": 1, "10:30": 2})])


@pytest.mark.parametrize(
    ("key", "header", "said"),
    [
        ("speed_no_load", "No-load ($/h)", None),
        ("speed_no_load", "No-load (US$)", r"says US\$, but this takes \$"),
        ("reserve_ramp", "Ramp (MW/min)", None),
        ("reserve_ramp", "Ramp (MW/h)", "says MW/h, but this takes MW/min"),
    ],
)
def test_a_table_is_read_in_the_keys_unit(tmp_path, key, header, said):
    (path := tmp_path / "hours.csv").write_text(f"Hour,{header}\n" + "".join(f"{h},{h}\n" for h in range(1, 25)))
    unit = gas(**{key: {"file": str(path)}})
    if said:
        with pytest.raises(InputError, match=said):
            market(300, [unit])
    else:
        assert getattr(market(300, [unit]).resources[0], key)[[0, 287]].tolist() == [1, 24]
