"""Tiny pglib-uc instances, whose optimum is worked out by hand."""

import json

import pytest

import timeline
from timeline.cli import main

HOURS = 48


def thermal(least, most, costs, **changes):
    return {
        "must_run": 0,
        "power_output_minimum": least,
        "power_output_maximum": most,
        **dict.fromkeys(("ramp_up_limit", "ramp_down_limit", "ramp_startup_limit", "ramp_shutdown_limit"), most),
        "time_up_minimum": 1,
        "time_down_minimum": 1,
        "power_output_t0": 0,
        "unit_on_t0": 0,
        "time_up_t0": 0,
        "time_down_t0": 100,
        "startup": [{"lag": 1, "cost": 0}],
        "piecewise_production": [{"mw": mw, "cost": cost} for mw, cost in costs],
    } | changes


def instance(demand, reserves=0, renewables=None, **units):
    return {
        "time_periods": HOURS,
        "demand": demand if isinstance(demand, list) else [demand] * HOURS,
        "reserves": [reserves] * HOURS,
        "thermal_generators": {"peaker": thermal(0, 500, [(0, 0), (500, 50_000)]), **units},  # $100/MWh
        "renewable_generators": renewables or {},
    }


@pytest.fixture
def convert(tmp_path):
    def convert(data, *options, name="2020-03-05.json"):
        (tmp_path / name).write_text(data if isinstance(data, str) else json.dumps(data))
        return main(["import", "pglib-uc", str(tmp_path / name), "--out", str(tmp_path / "case.yaml"), *options])

    return convert


@pytest.fixture
def optimum(convert, tmp_path):
    def optimum(data):
        assert convert(data) == 0
        result = timeline.simulate(timeline.load_case(tmp_path / "case.yaml", set={"settings.solver.gap": 0}))
        assert result.runs[["engine", "periods"]].to_numpy().tolist() == [["DAM", HOURS]]
        assert result.audit() == []
        return pytest.approx(result.runs["objective"].item(), abs=0.1)

    return optimum


@pytest.mark.parametrize(
    ("costs", "hourly"),
    [
        ([(40, 1000), (70, 1300), (100, 1900)], 1300 + 10 * 20),
        ([(40, 100), (100, 1900)], 100 + 40 * 30),  # its line would cross zero MW at a negative cost
        ([(80, 900)], 900),
    ],
)
def test_an_hour_costs_what_the_curve_says(optimum, costs, hourly):
    assert optimum(instance(80, unit=thermal(costs[0][0], costs[-1][0], costs))) == HOURS * hourly


def test_start_up_ramp_and_shut_down_limits_hold_past_midnight(optimum):
    limits = {"ramp_startup_limit": 50, "ramp_up_limit": 30, "ramp_down_limit": 35, "ramp_shutdown_limit": 45}
    unit = thermal(40, 100, [(40, 400), (100, 1000)], **limits)
    own = sum([50, 80, 100, 100, 80, 45])
    assert optimum(instance([0] * 30 + [100] * 6 + [0] * 12, unit=unit)) == 10 * own + 100 * (600 - own)


@pytest.mark.parametrize(("down", "start"), [(3, 100), (4, 200), (11, 200), (12, 300)])
def test_a_start_costs_more_from_each_lag(optimum, down, start):
    starts = [{"lag": 2, "cost": 100}, {"lag": 4, "cost": 200}, {"lag": 12, "cost": 300}]
    unit = thermal(40, 100, [(40, 400), (100, 1000)], startup=starts, time_down_minimum=2, time_down_t0=down)
    assert optimum(instance(80, unit=unit)) == start + HOURS * 800


@pytest.mark.parametrize(
    ("changes", "hours"),
    [
        ({"must_run": 1}, HOURS),
        ({"unit_on_t0": 1, "power_output_t0": 40, "time_up_t0": 3, "time_down_t0": 0, "time_up_minimum": 8}, 5),
    ],
)
def test_a_dear_unit_runs_while_it_must(optimum, changes, hours):
    unit = thermal(40, 100, [(40, 8000), (100, 20_000)], **changes)
    assert optimum(instance(80, unit=unit)) == HOURS * 8000 + hours * 40 * (200 - 100)


def test_reserve_keeps_a_unit_on_and_renewables_are_free(optimum):
    wind = {"power_output_minimum": [0] * HOURS, "power_output_maximum": [90] * HOURS}
    roof = {"power_output_minimum": [10] * HOURS, "power_output_maximum": [10] * HOURS}
    data = instance(80, reserves=20, renewables={"wind": wind, "roof": roof})
    data["thermal_generators"] = {"unit": thermal(40, 100, [(40, 400), (100, 1000)])}
    assert optimum(data) == HOURS * 400


def test_it_says_what_it_changed_or_left_out(convert, tmp_path, capsys):
    starts = [{"lag": lag, "cost": 10 * lag} for lag in (1, 2, 3, 4)]
    bumpy = thermal(10, 30, [(10, 500), (20, 800), (30, 900)], startup=starts, colour="red")
    assert convert(instance(80, bumpy=bumpy, empty=thermal(0, 0, [(0, 0)])), name="mine.json") == 0
    printed, case = capsys.readouterr().out, timeline.load_case(tmp_path / "case.yaml")
    for words in ("until it is: bumpy", "are kept: bumpy", "left out: colour", "left out: empty", "holds no date"):
        assert words in printed
        assert words in " ".join(case.about.split())
    unit = next(entry for entry in case.to_dict()["resources"] if entry["name"] == "bumpy")
    assert (unit["offer"], unit["speed_no_load"]) == ([[20, 30]], 300)
    assert (unit["mgbdt"], unit["start_up"]) == ({"hot": 1, "warm": 2, "cold": 4}, {"hot": 10, "warm": 20, "cold": 40})


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("{", "Invalid JSON"),
        ("[]", "should be an object"),
        (instance([80] * 47), "demand has 47 values, but time_periods is 48"),
        (instance(float("nan")), "demand.0: nan is not a finite number"),
        (instance(80, unit={"must_run": 0}), "thermal_generators.unit.power_output_minimum: Field required"),
        (instance(80, unit=thermal(40, 100, [(40, 1), (90, 2)])), "unit: piecewise_production must run from"),
        (instance(80, unit=thermal(40, 100, [])), "unit: its cost curve needs at least one point"),
        (instance(80, unit=thermal(40, 100, [(40, 1), (100, 1e6)])), "is outside -2000..2000"),
    ],
)
def test_a_faulty_instance_is_refused_by_name(convert, tmp_path, capsys, data, cause):
    assert convert(data) == 2
    message = capsys.readouterr().err
    assert cause in message
    assert "2020-03-05.json" in message
    assert not (tmp_path / "case.yaml").exists()


def test_an_existing_case_is_replaced_only_when_forced(convert, tmp_path):
    (tmp_path / "case.yaml").write_text("mine")
    assert convert(instance(80)) == 2
    assert (tmp_path / "case.yaml").read_text() == "mine"
    assert convert(instance(80), "--force") == 0
    assert timeline.load_case(tmp_path / "case.yaml").date.isoformat() == "2020-03-05"
