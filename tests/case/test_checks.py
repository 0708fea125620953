"""Checks between fields. Each change to a valid case gives exactly one fault."""

import subprocess
import sys

import pytest

from tests.case.samples import everything, only_fault
from tests.random_markets import random_market
from timeline import bundled, load_case

TWO_DAYS = {"days": 2}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"resources.CT2.name": "peaker"}, "'peaker' is already the name"),
        ({"resources.battery.name": "pond"}, "forebays.pond.name: 'pond' is already the name"),
        ({"resources.wind.bus": "nort"}, "did you mean 'north'?"),
        ({"resources.ST.bus": "x"}, "steam_turbine.bus: there is no bus 'x'"),
        ({"resources.buy.intertie": "MI"}, "there is no intertie 'MI'; the case has NY"),
        ({"resources.buy.bus": "north"}, "its intertie is at 'main'"),
        ({"demand.north.bus": "main"}, "bus 'main' already has a demand entry"),
        ({"demand.north.day_ahead": {"00:00": 1, "07:05": -2}}, "must not be negative, but is -2 at 07:05"),
        ({"reserve.areas.up.buses": ["nowhere"]}, "there is no bus 'nowhere'"),
        ({"reserve.areas.up.min.10S": 60}, "60 is above the area's 30T maximum of 50"),
        ({"network.buses.far.name": "ONTARIO", "network.lines.L4.to": "ONTARIO"}, "Ontario Zonal Price"),
        ({"network.buses": ["main", "north", "east", "far", "far"]}, "another bus is called 'far'"),
        ({"network.buses.main.loss_factor": 0.01}, "the first bus is the reference"),
        ({"network.buses.far.substitutes": ["far"]}, "its own substitute"),
        ({"network.lines.L4": None}, "no lines join 'far' to the reference bus 'main'"),
        ({"network.lines.L4.to": "east"}, "begins and ends at 'east'"),
        ({"network.lines.L4.to": "afar"}, "did you mean 'far'?"),
        ({"network.lines.L4.name": "NY"}, "already the name of a line, interface or intertie"),
        ({"network.contingencies": ["L1", "L2", "L3", "L4"]}, "losing 'L4' would cut off bus 'far'"),
        ({"network.contingencies": ["L9"]}, "there is no line 'L9'"),
        ({"network.interfaces.south.lines": {"L7": 1}}, "there is no line 'L7'"),
        ({"network.interfaces.south.lines.L1": 200}, "must be 1 or -1"),
        ({"network.interties.NY.bus": "x"}, "there is no bus 'x'"),
        ({"resources.gas.mlp": 201}, "gas.mlp: 201 is above max_mw"),
        ({"resources.gas.mgbdt.warm": 1}, "hot 2, warm 1, cold 2"),
        ({"resources.gas.initial.mw": 99}, "99 is below the MLP of 100"),
        ({"resources.gas.initial.mw": 201}, "201 is above the unit's maximum of 200"),
        ({"resources.gas.initial.online": False}, "is false, but mw is 120"),
        ({"resources.gas.initial": {"online": True}}, "0 is below the MLP"),
        ({"resources.gas.offer.09:00": [[50, 99]]}, "ends at 99 MW from 09:00, short of the MLP of 100"),
        ({"resources.gas.first_hour_max_mw": 99}, "99 is below mlp"),
        ({"resources.gas.last_hour_max_mw": 99}, "99 is below mlp"),
        ({"resources.gas.ramp_to_mlp.cold": [10, 201]}, "ramp_to_mlp: 201 is above max_mw"),
        ({"resources.peaker.initial.mw": 101}, "101 is above max_mw"),
        ({"resources.smelter.initial.mw": 31}, "31 is above the end of its bid"),
        ({"resources.peaker.must_run.18:00": 101}, "101 at 18:00 is above max_mw"),
        ({"resources.falls.min_hourly_output": 151}, "151 is above max_mw"),
        ({"resources.falls.forbidden_regions": [[70, 40]]}, "from a lower MW to a higher one"),
        ({"resources.falls.forbidden_regions": [[40, 70], [60, 80]]}, "begins below 70"),
        ({"resources.falls.forbidden_regions": [[40, 151]]}, "ends above max_mw"),
        ({**TWO_DAYS, "resources.falls.min_daily_energy": [900, 901]}, "901 is above max_daily_energy"),
        ({"forebays.pond.min_daily_energy": 2, "forebays.pond.max_daily_energy": 1}, "2 is above max_daily_energy"),
        ({"forebays.pond.resources": ["wind"]}, "'wind' is variable, but this must be a hydro resource"),
        ({"forebays.lake": {"name": "lake", "resources": ["rapids"]}}, "'rapids' is already in a forebay"),
        ({"cascades.0.upstream": "gas"}, "must be a hydro resource or forebay"),
        ({"cascades.0.upstream": "rapids"}, "'rapids' is both upstream and downstream"),
        (
            {"cascades": [{"upstream": "falls", "downstream": "pond"}, {"upstream": "rapids", "downstream": "falls"}]},
            "flows in a circle",
        ),
        ({"resources.PSU1.steam_share": 0.39}, "0.39 x (125 - 25) = 39 MW, less than the one-CT MLP of 40 (U2)"),
        ({"resources.PSU1.steam_share": 0.6}, "add up to 1.1"),
        ({"resources.ST.duct_firing_mw": 126}, "126 is above max_mw"),
        ({"resources.ST.mlp": [40, 30]}, "must not fall"),
        ({"resources.CT1.mlp": 151}, "151 is above max_mw"),
        ({"resources.PSU1.offer": [[30, 119]]}, "short of the MLP of 120"),
        ({"resources.PSU1.initial.mw": 213}, "above the unit's maximum of 212.5"),
        ({"resources.battery.min_mwh": 121}, "121 is above max_mwh"),
        ({"resources.battery.initial.mwh": 9}, "9 is below min_mwh"),
        ({"resources.battery.end_of_day_mwh": 121}, "121 is above max_mwh"),
        ({"resources.wind.available.day_ahead": -1}, "must not be negative"),
        ({"resources.mill.load": -1}, "must not be negative"),
        ({"settings.day_ahead.run_at": "14:00"}, "publish_at: is before run_at"),
        ({"settings.rules.price_floor": 2000}, "must be below price_cap"),
        ({"settings.real_time.enabled": False}, "can be false only with"),
        ({**TWO_DAYS, "settings.real_time.enabled": False, "settings.pre_dispatch.hours": "none"}, "can be false only"),
        ({"settings.solver.name": "hihgs"}, "did you mean 'highs'?"),
        ({"settings.solver.name": "clarabel"}, "cannot solve mixed-integer problems"),
    ],
)
def test_contradictions(changes, words):
    assert words in only_fault(everything(), changes)


def test_a_solver_that_is_not_installed(monkeypatch):
    monkeypatch.setattr("cvxpy.reductions.solvers.defines.installed_solvers", lambda: ["SCIPY"])
    assert "'gurobi' is not installed" in only_fault(everything(), {"settings.solver.name": "GUROBI"})


def test_loading_imports_nothing_heavy():
    load = "timeline.load_case('three-units', {'settings.solver.name': 'HiGHS'})"
    code = f"import sys, timeline; {load}; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"cvxpy", "pandas", "scipy"} & set(modules)


@pytest.mark.parametrize(
    "changes",
    [
        {"resources.gas.offer": []},
        {"resources.gas.mlp": 200, "resources.gas.initial.mw": 200},
        {"resources.PSU1.steam_share": 0.4, "resources.PSU2.steam_share": 0.6},
        {"resources.CT1.single_cycle": True, "resources.PSU1.offer": [[30, 80]], "resources.PSU1.initial.mw": 80},
        {"resources.falls.forbidden_regions": [[0, 40], [40, 150]]},
        {"network.lines.L5": {"name": "L5", "from": "far", "to": "east"}, "network.contingencies": ["L4", "L5"]},
        {"settings.real_time.enabled": False, "settings.pre_dispatch.hours": "none"},
    ],
)
def test_values_at_the_edge_are_valid(changes):
    assert load_case(everything(), changes) != load_case(everything())


def set_event(path, value, at="10:00", **keys):
    return {"type": "set", "at": at, "path": path, "value": value, **keys}


def on(kind, name, **keys):
    return {"type": kind, "at": "10:00", "resource": name, **keys}


@pytest.mark.parametrize(
    ("event", "words"),
    [
        (on("trip", "gas", until="10:00"), "until: 10:00 is not after `at`"),
        (on("trip", "gas", until="11:00", known_at="11:00"), "known_at: the event is over by 11:00"),
        (on("trip", "gas", at="24:00"), "is not before the case's end"),
        (on("trip", "gas", at="10:31", until="10:34"), "would change nothing"),
        (on("trip", "gas", at="2025-06-23 10:00", until="00:00"), "would change nothing"),
        (on("trip", "plant"), "whole plant; give an event for each part that it affects: PSU1, CT1, PSU2, CT2, ST"),
        (on("trip", "pond"), "there is no resource 'pond'"),
        (on("force_commitment", "peaker"), "'peaker' is quick_start, but force_commitment is for"),
        (on("fail_start", "ST"), "'ST' is a steam turbine"),
        (on("minimum", "battery", min_mw=1), "cannot take a minimum"),
        (on("minimum", "mill", min_mw=1), "cannot take a minimum"),
        (on("derate", "gas"), "max_mw: is missing"),
        (on("outage", "gas"), "did you mean 'trip'?"),
        ({"type": "line_outage", "at": "10:00", "line": "south"}, "there is no line 'south'"),
        ({"type": "skip_run", "at": "10:00", "engine": "pd"}, "did you mean 'PD'?"),
        ({"type": "skip_run", "at": "10:00", "engine": "DAM"}, "as at 2025-06-23 09:00 EST"),
        ({"type": "skip_run", "at": "2025-06-23 10:00", "engine": "DAM"}, "no DAM starts"),
        (set_event("resources.gass.mlp", 1), "path: resources has no item 'gass'; did you mean 'gas'?"),
        (set_event("resources.gas.leadtime", 1), "did you mean 'lead_time'?"),
        (set_event("resources.gas.mlp", "x"), "value: resources.gas.mlp: 'x' is not a number"),
        (set_event("resources.gas.max_mw", None), "is missing"),
        (set_event("resources.gas.mgbdt", {"hot": 1, "warm": 1, "cld": 1}), "did you mean 'cold'?"),
        (set_event("resources.gas.mlp", 201), "from 10:00, resources.gas.mlp: 201 is above max_mw"),
        (set_event("resources.gas.offer", [[1, 50]]), "ends at 50 MW from 12:00"),
        (set_event("demand.main.actual", -1), "must not be negative"),
        (set_event("demand.main.actual", {"file": "none.csv"}), "none.csv: no such file"),
        (set_event("settings.solver.name", "nothing"), "there is no solver"),
        (set_event("resources.gas", {"name": "gas"}), "whole list or item"),
        (set_event("resources.PSU2", None), "whole list or item"),
        (set_event("network.lines", []), "whole list or item"),
        (set_event("settings.real_time", {"enabled": False}), "whole list or item"),
    ],
)
def test_events_that_cannot_act(event, words):
    fault = only_fault(everything(events=[event]))
    assert fault.startswith("case: events.0.")
    assert words in fault


@pytest.mark.parametrize(
    "path",
    [
        *("date", "days", "events.0.at", "cascades.0.lag", "forebays.pond.resources", "reserve.areas.up.buses"),
        *(f"resources.gas.{key}" for key in ("name", "type", "bus", "initial.mw")),
        *(f"network.{key}" for key in ("lines.L1.to", "lines.L1.reactance", "contingencies", "interfaces.south.lines")),
        *("resources.buy.intertie", "demand.main.bus", "settings.real_time.enabled"),
    ],
)
def test_structure_cannot_be_set(path):
    assert "cannot change during a run" in only_fault(everything(events=[set_event(path, 1)]))


def test_set_events_are_judged_together():
    raise_mlp, lower_max = set_event("resources.gas.mlp", 160), set_event("resources.gas.max_mw", 150, "12:00")
    assert len(load_case(everything(events=[raise_mlp | {"until": "12:00"}, lower_max])).events) == 2
    assert only_fault(everything(events=[raise_mlp, lower_max])) == (
        "case: events.1.value: from 12:00, resources.gas.mlp: 160 is above max_mw, which is 150"
    )
    # Neither of these would be valid alone.
    pair = [set_event("resources.gas.max_mw", 90), set_event("resources.gas.mlp", 60, until="15:00")]
    assert "events.1.value: from 15:00" in only_fault(everything(events=pair))


def test_a_change_inside_a_curve_may_not_undo_another():
    events = [set_event("resources.peaker.offer.0.0", 70), set_event("resources.peaker.offer.1.0", 130, "11:00")]
    assert "event 0 changes resources.peaker.offer too" in only_fault(everything(events=events))


def test_bundled_and_random_cases_are_valid():
    assert [load_case(name).name for name in bundled.cases()] == list(bundled.cases())
    assert all(load_case(random_market(seed)).resources for seed in range(40))
