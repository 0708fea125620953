"""Input that is legal but surely not meant."""

import json
import pickle
from pathlib import Path

import pytest

from timeline import bundled, load_case
from timeline.case.writing.starter import write_starter
from timeline.cli import main

BY_STATE = {"hot": 1000, "warm": 2000, "cold": 3000}
SLOW = {"ramp": [[100, 1, 9], [300, 2, 9]]}


def warnings(**unit):
    gas = {"name": "gas", "type": "non_quick_start", "max_mw": 300, "mlp": 100, **unit}
    return load_case({"date": "2025-06-24", "resources": [gas]}).warnings


@pytest.mark.parametrize(
    ("mgbdt", "start_up", "unused"),
    [
        (4, BY_STATE, "the hot and warm values are never used: mgbdt is 4 in every state"),
        (4, {"hot": 1, "warm": 3, "cold": 3}, "the hot value is never used"),
        ({"hot": 2, "warm": 2, "cold": 9}, BY_STATE, "the hot value is never used: mgbdt is 2 for both hot and warm"),
        ({"hot": 2, "warm": 9, "cold": 9}, BY_STATE, "the warm value is never used: mgbdt is 9 for both warm and cold"),
        ({"hot": 2, "warm": 9, "cold": 9}, {"hot": 1, "warm": 1, "cold": 3}, None),
        ({"hot": 2, "warm": 5, "cold": 9}, BY_STATE, None),
        (4, 1000, None),
    ],
)
def test_a_value_for_a_state_that_cannot_occur(mgbdt, start_up, unused):
    found = warnings(mgbdt=mgbdt, start_up=start_up)
    assert [f"resources.gas.start_up: {unused}" in warning for warning in found] == [True] * bool(unused)


@pytest.mark.parametrize(
    ("unit", "said"),
    [
        (SLOW | {"reserve_offers": {"10S": [[1, 41]]}}, "41 MW can be scheduled as 10-minute reserve"),
        (SLOW | {"reserve_offers": {"10S": [[1, 40]], "30R": [[1, 999]]}}, "200 MW can be scheduled as 30-minute"),
        (SLOW | {"reserve_offers": {"10S": [[1, 40]], "30R": [[1, 80]]}}, None),
        (SLOW | {"reserve_offers": {"10S": [[1, 200]]}, "reserve_ramp": 20}, None),
        ({"reserve_offers": {"10S": [[1, 200]]}}, None),
    ],
)
def test_reserve_far_beyond_the_ramp(unit, said):
    found = warnings(**unit)
    assert [said in warning and "add `reserve_ramp: 2`" in warning for warning in found] == [True] * bool(said)


def test_a_pseudo_unit_is_judged_by_its_turbine_and_a_load_by_its_ramp_down():
    turbine = {"name": "ct", "max_mw": 100, "mgbdt": 3, "lead_time": {"hot": 1, "warm": 2, "cold": 3}}
    unit = {"name": "psu", "combustion_turbine": turbine, "reserve_offers": {"10S": [[1, 100]]}, **SLOW}
    plant = {"type": "combined_cycle", "steam_turbine": {"name": "st", "max_mw": 50}, "pseudo_units": [unit]}
    load = {"type": "dispatchable_load", "bid": [[90, 300]], "reserve_offers": {"10S": [[1, 100]]}, **SLOW}
    case = load_case({"date": "2025-06-24", "resources": [{"name": "cc", **plant}, {"name": "mill", **load}]})
    assert [warning.split(": ")[1] for warning in case.warnings] == [
        "resources.cc.pseudo_units.psu.combustion_turbine.lead_time",
        "resources.cc.pseudo_units.psu.reserve_offers",
    ]
    assert len(pickle.loads(pickle.dumps(case)).warnings) == 2


def causes(*resources, **more):
    return load_case({"date": "2025-06-24", "resources": list(resources), **more}).warnings


def dam(name="dam", **more):
    return {"name": name, "type": "hydro", "max_mw": 10, **more}


def test_a_slow_store_can_offer_its_discharge_and_its_charging_as_reserve():
    store = {"name": "bat", "type": "storage", "max_mw": 15, "max_mwh": 60, "ramp": [[15, 1, 1]]}
    store["reserve_offers"] = {"10S": [[1, 100]]}
    (found,) = causes(store)
    assert "30 MW can be scheduled as 10-minute reserve" in found
    assert causes(store | {"max_charge_mw": 5}) == causes(store | {"reserve_ramp": 5}) == []


@pytest.mark.parametrize(
    ("unit", "more", "said"),
    [
        (dam(min_daily_energy=241), {}, "241 MWh cannot be made on 2025-06-24: 'dam' can make at most 240 MWh"),
        (dam(min_daily_energy=240), {}, None),
        (
            dam(min_daily_energy=200),
            {"days": 2, "events": [{"type": "trip", "resource": "dam", "at": "2025-06-25 18:00"}]},
            "on 2025-06-25: 'dam' can make at most 180 MWh",
        ),
        (dam(must_run=5, max_daily_energy=119), {}, "must-runs and minimums need 120 MWh of 'dam'"),
        (dam(must_run=5, max_daily_energy=120), {}, None),
        (
            dam(must_run=5),
            {"events": [{"type": "set", "path": "resources.dam.max_daily_energy", "value": 100, "at": "08:00"}]},
            "need 120 MWh",
        ),
    ],
)
def test_a_daily_limit_that_cannot_be_met(unit, more, said):
    assert [said in warning for warning in causes(unit, **more)] == [True] * bool(said)


def test_a_forebay_is_judged_by_all_its_stations():
    def found(**limits):
        stations = dam("a", must_run=2, max_daily_energy=100), dam("b", min_daily_energy=30)
        return causes(*stations, forebays=[{"name": "lake", "resources": ["a", "b"], **limits}])

    assert "'lake' can make at most 340 MWh" in found(min_daily_energy=341)[0]  # 100 + 24 x 10
    assert "need 78 MWh of 'lake'" in found(max_daily_energy=77)[0]  # 24 x 2 + 30
    assert found(min_daily_energy=340) == found(max_daily_energy=78) == []


def test_validate_and_run_name_the_line_and_the_log_keeps_the_warning(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("case.yaml").write_text(
        "date: 2025-06-24\nsettings: {real_time: {enabled: false}, pre_dispatch: {hours: none}}\nresources:\n"
        "  - {name: gas, type: non_quick_start, max_mw: 9, mgbdt: 4, start_up: {hot: 1, warm: 2, cold: 3}}\n"
    )
    for command in ["validate", "case.yaml"], ["run", "case.yaml", "--out", "out", "--no-report"]:
        assert main(command) == 0
        assert "Warning: case.yaml, line 4: resources.gas.start_up: the hot and warm" in capsys.readouterr().out
    log = map(json.loads, Path("out/events.jsonl").read_text().splitlines())
    (record,) = [record for record in log if record["level"] == "warning"]
    assert record["event"] == "doubtful_input"
    assert record["message"].startswith("resources.gas.start_up: ")


def test_nothing_that_we_ship_is_warned_of(tmp_path):
    for source in *bundled.cases(), write_starter(tmp_path, False)[0]:
        assert load_case(source).warnings == [], source
