"""V3 with `look_ahead: 1`: the tail holds a station in a cascade only as far as its ramp rate makes it."""

from tests.audit.good_results import edit
from tests.markets import dispatched, generator, hydro, until
from timeline.audit import audit


def river(rate):
    """The plan has a price of $10 and no use for the lower station. RT's price is $50."""
    lower = hydro("lower", 30, 100, ramp=[[100, rate, rate]], initial={"mw": 100})
    resources = [generator("base", 10, 200), generator("peaker", 50, 400), hydro("upper", 60, 100), lower]
    cascades = [{"upstream": "upper", "downstream": "lower", "lag": 3}]
    settings = {"settings.real_time.look_ahead": 1, "settings.pre_dispatch.hours": "none"}
    return until("00:15", [{"day_ahead": 100, "actual": 400}], resources, cascades=cascades, set=settings)


def test_a_slow_station_may_come_down_for_the_rest_of_the_hour():
    result = river(2)
    assert dispatched(result, "lower") == [90, 80, 70]
    assert audit(result, until="00:15") == []


def test_a_fast_one_may_not():
    result = river(10)
    assert dispatched(result, "lower") == [100] * 3
    held_back = edit("dispatch", {"energy_mw": 90.0}, resource="lower", start="00:05")(result)
    assert "offer_passed_over" in {breach.check for breach in audit(held_back, until="00:15")}
