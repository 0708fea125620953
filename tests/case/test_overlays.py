"""`extends` and `--set`."""

import pytest

from tests.case.samples import SMALL, everything, faults, only_fault, resource, write
from timeline import InputError, load_case
from timeline.case.reading.loading import parse_assignments
from timeline.case.writing.saving import save_case


def extending(text, **keys):
    save_case(load_case(everything(**keys)), "base.yaml")
    return load_case(write("top.yaml", "extends: base.yaml\n" + text))


def test_lists_merge_by_name_and_demand_by_bus():
    case = extending("""
demand: [{bus: main, actual: 7}, {bus: far, actual: 3}]
resources:
  - {name: gas, lead_time: 5, mgbdt: {cold: 9}, ramp: null}
  - {name: wind, available: {day_ahead: 60}}
  - {name: CT1, mgbrt: 6}
  - {name: smelter, remove: true}
  - {name: mill, type: fixed, output: -50}
  - {name: new, type: quick_start, max_mw: 1}
cascades: [{upstream: falls, downstream: pond, ratio: 2}]
network: {buses: [{name: north, loss_factor: 0.05}]}
events: [{at: "01:00", type: trip, resource: new}]
settings: {day_ahead: {publish_at: "15:00"}}
""")
    gas, wind = resource(case, "gas"), resource(case, "wind").available
    assert (gas.lead_time.hot, gas.mgbdt.each(), gas.mlp, gas.ramp) == (5, (2, 2, 9), 100, None)
    assert (wind.actual[0], wind.day_ahead[0]) == (40, 60)
    assert resource(case, "plant").pseudo_units[0].combustion_turbine.mgbrt == 6
    assert [unit.name for unit in case.resources[5:]] == ["battery", "mill", "buy", "plant", "new"]
    assert resource(case, "mill").output.actual[0] == -50
    assert [(load.bus, load.actual[0]) for load in case.demand] == [("main", 7), ("north", 20), ("far", 3)]
    assert case.demand[0].day_ahead[0] == 400
    assert [(cascade.lag, cascade.ratio) for cascade in case.cascades] == [(2, 2)]
    assert [bus.loss_factor for bus in case.network.buses] == [0, 0.05, 0, 0.02]
    assert [event.at for event in case.events] == [635, 810, 60]
    assert (case.settings.day_ahead.run_at, case.settings.day_ahead.publish_at) == (600, 900)


def test_a_series_is_replaced_whole_and_an_empty_list_clears():
    case = extending('demand: [{day_ahead: {"00:00": 1}}]\nevents: []\n')
    assert set(case.demand[0].day_ahead) == {1}
    assert case.events == ()


def test_a_bundled_case_can_be_extended_even_by_a_file_of_its_name():
    case = load_case(write("three-units", "extends: three-units\nresources: [{name: gas, mlp: 77}]"))
    assert (len(case.resources), resource(case, "gas").mlp) == (3, 77)


def test_each_file_names_others_from_its_own_folder():
    write("a/load.csv", "MW\n" + "5\n" * 24)
    write("a/base.yaml", SMALL.replace("actual: 100", "actual: {file: load.csv}"))
    assert load_case(write("b/top.yaml", "extends: ..\\a\\base.yaml")).demand[0].actual[0] == 5


def test_a_fault_names_the_file_that_wrote_the_value():
    write("base.yaml", SMALL.replace("mgbdt: 2", "mgbdt: -2"))
    top = write("top.yaml", "extends: base.yaml\nresources:\n  - {name: gas, mlp: x}\n  - {name: wnd, max_mw: 1}\n")
    found = faults(top, {"resources.wind.max_mw": -1})
    assert [fault.split(": ")[:2] for fault in found] == [
        ["--set resources.wind.max_mw", "resources.wind.max_mw"],
        ["base.yaml, line 9", "resources.gas.mgbdt"],
        ["top.yaml, line 3", "resources.gas.mlp"],
        ["top.yaml, line 4", "resources.wnd"],
    ]
    assert "did you mean 'wind'?" in found[3]


def test_extends_has_limits():
    write("a.yaml", "extends: b.yaml")
    assert "a.yaml > b.yaml > a.yaml" in only_fault(write("b.yaml", "extends: a.yaml") and "a.yaml")
    assert only_fault(write("c.yaml", "\nextends: none.yaml")).startswith("c.yaml, line 2: extends: none.yaml")
    write("0.yaml", SMALL)
    for depth in range(1, 22):
        write(f"{depth}.yaml", f"extends: {depth - 1}.yaml")
    assert load_case("20.yaml") == load_case("0.yaml")
    assert "more than 20 deep" in only_fault("21.yaml")


def test_assignments_are_yaml():
    texts = ["a=4", "b = 19:00", "c=[[1, 2]]", "d=0-19", "e=null", "x.bus=010", "about=a: b", "f={00:00: 5}", "a=5"]
    assert list(parse_assignments(texts).items()) == [
        *(("b", "19:00"), ("c", [[1, 2]]), ("d", "0-19"), ("e", None), ("x.bus", "010"), ("about", "a: b")),
        *(("f", {"00:00": 5}), ("a", 5)),
    ]
    with pytest.raises(InputError) as caught:
        parse_assignments(["days", "a=", "b=[1"])
    assert [fault.split(":")[0] for fault in caught.value.faults] == ["--set days", "--set a=", "--set b"]


def test_set_reaches_any_value_and_leaves_its_source_alone():
    source = everything()
    source["resources"][0]["name"] = "gas.2"
    changes = {
        "resources.gas.2.offer.1.0": 130,
        "resources.gas.ramp_to_mlp.cold": [10, 20],
        "resources.gas.start_up.cold": 900,
        "resources.PSU2.speed_no_load": 4,
        "resources.wind.available": None,
        "resources.wind.available.day_ahead": 3,
        "resources.battery": None,
        "demand.main.actual.12:00": 9,
        "demand.east.actual": 8,
        "network.buses.north.loss_factor": 0.1,
        "events.0.until": "11:00",
        "settings.solver.gap": 0,
    }
    case = load_case(source, changes)
    gas, wind = resource(case, "gas"), resource(case, "wind").available
    assert resource(case, "gas.2").offer.at(0) == ((80, 60), (130, 100))
    assert (gas.ramp_to_mlp.each(), gas.start_up.each()) == (((30,), (30,), (10, 20)), (0, 0, 900))
    assert resource(case, "plant").pseudo_units[1].speed_no_load == 4
    assert (wind.actual[0], wind.day_ahead[0], len(case.resources)) == (99, 3, 9)
    assert (list(case.demand[0].actual[143:145]), case.demand[2].bus) == ([450, 9], "east")
    assert (case.network.buses[1].loss_factor, case.events[0].until, case.settings.solver.gap) == (0.1, 660, 0)
    assert source["resources"][1:] == everything()["resources"][1:]


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("resources.gaz.mlp", "did you mean 'gas'?"),
        ("settings.solvr.gap", "did you mean 'solver'?"),
        ("resources.gas.mlp.hot", "mlp is a single value"),
        ("events.5.at", "numbered 0 to 1"),
        ("resources.", "is not a path"),
    ],
)
def test_bad_paths(path, words):
    fault = only_fault(everything(), {path: 1})
    assert fault.startswith(f"--set {path}: ")
    assert words in fault


@pytest.mark.parametrize("days", [3, 12])
def test_more_days_repeat_one_day(days):
    """Twelve days have 288 hours, and a day's 288 intervals must not be taken for those."""
    source = everything(demand=[{"actual": list(range(288)), "day_ahead": list(range(24))}])
    source["resources"][2]["max_daily_energy"] = [900]
    source["events"][1]["value"] = list(range(288))
    case = load_case(source, {"days": days})
    assert list(case.demand[0].actual) == list(range(288)) * days
    assert list(case.demand[0].day_ahead[::12]) == list(range(24)) * days
    assert resource(case, "falls").max_daily_energy == (900,) * days
    assert len(case.events[1].value) == (288 if days == 3 else 288 * 12)


def test_fewer_days_keep_the_first_ones():
    source = everything(days=3, demand=[{"actual": list(range(72))}])
    source["resources"][2]["max_daily_energy"] = [1, 2, 3]
    source["events"].append({"at": "2025-06-26 00:00", "type": "trip", "resource": "gas"})
    case = load_case(source, {"days": 2})
    assert list(case.demand[0].actual[::12]) == list(range(48))
    assert (resource(case, "falls").max_daily_energy, len(case.events)) == ((1, 2), 2)
    assert len(faults(source, {"days": 4})) == 2


def test_twelve_days_of_hours_do_not_become_a_day_of_intervals():
    assert "the case needs 312" in only_fault(everything(days=12, demand=[{"actual": [1] * 288}]), {"days": 13})
