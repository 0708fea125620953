"""What is known at each moment, and seeded forecast error."""

import math

import numpy as np
import pytest

from tests.case.samples import everything, resource, write
from timeline import load_case
from timeline.case.forecast_error import forecast_factors
from timeline.case.known import Knowledge
from timeline.case.settings import ForecastError


def knowing(*events, **keys):
    return Knowledge(load_case(everything(events=[{"type": "set", **event} for event in events], **keys)))


def hourly(series):
    return list(series[::12])


def test_a_series_changes_inside_the_window_once_it_is_known():
    knowledge = knowing(
        {"at": "10:00", "until": "12:00", "known_at": "08:00", "path": "demand.main.actual", "value": 7}
    )
    changed = [450] * 10 + [7] * 2 + [450] * 12
    for minute, expected in (479, [450] * 24), (480, changed), (900, changed), (0, [450] * 24):
        load = knowledge.at(minute).case.demand[0]
        assert hourly(load.actual) == hourly(load.of("pre_dispatch")) == expected
    assert knowledge.at(480) is knowledge.at(599)


def test_the_past_is_not_rewritten_by_late_news():
    knowledge = knowing({"at": "08:00", "known_at": "10:02", "path": "demand.main.pre_dispatch", "value": 7})
    assert list(knowledge.at(602).case.demand[0].of("pre_dispatch")[119:123]) == [450, 450, 7, 7]


def test_a_single_value_holds_while_the_event_does_and_later_news_wins():
    knowledge = knowing(
        {"at": "11:00", "until": "12:00", "path": "resources.gas.lead_time", "value": 9},
        {"at": "10:00", "until": "14:00", "known_at": "09:00", "path": "resources.gas.lead_time.cold", "value": 5},
    )
    seen = [resource(knowledge.at(hour * 60).case, "gas").lead_time.each() for hour in (9, 10, 11, 12, 14, 11)]
    assert seen == [(2, 2, 2), (2, 2, 5), (9, 9, 9), (2, 2, 5), (2, 2, 2), (9, 9, 9)]


@pytest.mark.parametrize(("approved", "first_hour"), [(True, 11), (False, 13)])
def test_the_offer_window(approved, first_hour):
    """T10: at 10:30, the first hour that begins two hours or more later is 13:00."""
    knowledge = knowing({"at": "10:30", "path": "resources.PSU1.offer", "value": [[9, 200]], "approved": approved})
    offer = resource(knowledge.at(630).case, "plant").pseudo_units[0].offer
    assert [offer.at(hour * 12)[0][0] for hour in range(24)] == [30] * first_hour + [9] * (24 - first_hour)


def test_a_name_is_not_taken_for_an_offer():
    source = everything(events=[{"type": "set", "at": "10:00", "path": "resources.a.offer.max_mw", "value": 50}])
    source["resources"][0]["name"] = "a.offer"
    assert Knowledge(load_case(source)).at(600).case.resources[0].max_mw == 50


def test_values_that_were_never_given_keep_their_default_outside_the_window():
    window = {"at": "10:00", "until": "11:00", "approved": True}
    case = knowing(
        {**window, "path": "resources.falls.offer", "value": [[9, 100]]},
        {**window, "path": "network.lines.L2.limit", "value": 5},
        {**window, "path": "resources.wind.available", "value": None},
        {**window, "path": "reserve.10T", "value": 6},
    ).at(1000).case  # fmt: skip
    assert [resource(case, "falls").offer.at(interval) for interval in (119, 120, 132)] == [None, ((9, 100),), None]
    np.testing.assert_equal(hourly(case.network.lines[1].limit)[9:12], [np.nan, 5, np.nan])
    np.testing.assert_equal(hourly(resource(case, "wind").available.actual)[9:12], [40, np.nan, 40])
    np.testing.assert_equal(hourly(case.reserve.ten_t)[9:12], [np.nan, 6, np.nan])
    assert case.network.lines[0].limit[120] == 200


def test_a_daily_limit_changes_for_the_days_of_the_event_only():
    day_two = {"at": "2025-06-25 06:00", "until": "2025-06-26 12:00", "known_at": "09:00", "value": 5}
    knowledge = knowing(
        *({**day_two, "path": f"resources.{name}.max_daily_energy"} for name in ("falls", "gas")), days=4
    )
    seen = [resource(knowledge.at(hour * 60).case, "falls").max_daily_energy for hour in (8, 9, 50, 60)]
    assert seen == [(900, 900, 900, 900), (900, 5, 900, 900), (900, 5, 5, 900), (900, 5, 900, 900)]
    assert resource(knowledge.at(540).case, "gas").max_daily_energy == (math.inf, 5, math.inf, math.inf)


def test_a_set_event_takes_its_series_from_a_file_at_load():
    write("new.csv", "Hour,wind\n" + "".join(f"{hour},{hour}\n" for hour in range(1, 25)))
    knowledge = knowing({"at": "22:00", "path": "resources.wind.available", "value": {"file": "new.csv"}})
    assert knowledge.case.events[0].value == list(range(1, 25))
    assert hourly(resource(knowledge.at(1320).case, "wind").available.actual)[21:] == [40, 23, 24]


def test_trips_derates_minimums_and_outages():
    known = knowing(
        {"type": "derate", "at": "01:00", "until": "04:00", "resource": "gas", "max_mw": 150},
        {"type": "trip", "at": "02:00", "until": "03:00", "resource": "gas"},
        {"type": "minimum", "at": "01:00", "until": "02:00", "resource": "gas", "min_mw": 110},
        {"type": "line_outage", "at": "02:00", "line": "L1"},
        {"type": "trip", "at": "04:00", "resource": "gas"},
    ).at(120)
    assert hourly(known.derated_to("gas"))[:5] == [math.inf, 150, 0, 150, math.inf]
    assert hourly(known.minimum("gas"))[:3] == [0, 110, 0]
    assert hourly(known.during("L1", "line_outage")) == [False] * 2 + [True] * 22


def test_forecast_error_is_seeded_and_does_not_depend_on_the_horizon():
    error = ForecastError(seed=3, demand=0.05, wind=0.05)
    factors = forecast_factors(error, "demand", 300, range(6, 24))
    assert list(forecast_factors(error, "demand", 300, range(10, 48))[:14]) == list(factors[4:])
    assert list(forecast_factors(error, "wind", 300, range(6, 24))) != list(factors)
    assert list(forecast_factors(ForecastError(seed=4, demand=0.05), "demand", 300, range(6, 24))) != list(factors)
    assert set(forecast_factors(error, "solar", 300, range(6, 24))) == {1}


def test_forecast_error_has_its_size_a_day_ahead_and_shrinks_with_the_root_of_the_lead():
    errors = [ForecastError(seed=seed, demand=0.1) for seed in range(1000)]
    draws = np.array([forecast_factors(error, "demand", 0, range(1, 25)) for error in errors]) - 1
    assert draws.std(axis=0)[[5, 23]] == pytest.approx([0.05, 0.1], rel=0.08)
    assert np.abs(draws.mean(axis=0)).max() < 0.012
    assert np.corrcoef(draws[:, 22], draws[:, 23])[0, 1] == pytest.approx(0.9 * math.sqrt(23 / 24), abs=0.03)
