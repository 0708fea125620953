"""What a user is told about a faulty case: everything at once, each with its place, and nothing twice."""

import json

import pytest

from tests.case.samples import SMALL, everything, faults, only_fault, write
from timeline import load_case


def test_every_fault_comes_at_once_with_its_line():
    text = """\
date: 2025-06-24
demand:
  - {bus: mian, actual: [1, 2, 3]}
resources:
  - name: gas
    type: non_quick_start
    max_mw: 200
    mlp: 250
    leadtime: 2
    mgbdt: soon
  - name: peaker
    type: quikstart
    maxmw: -5
  - {name: wind, type: variable, max_mw: 99, bus: mian}
events:
  - {at: "25:00", type: trip, resource: gas}
  - {at: "10:00", type: trip, resource: peeker}
settings:
  carry_through: mgbrtt
  carry_through: shedule
"""
    assert faults(write("case.yaml", text)) == [
        "case.yaml, line 20: the key 'carry_through' is given twice, first on line 19",
        "case.yaml, line 3: demand.mian.actual: there are 3 values, but the case needs 24 (one an hour) or 288 "
        "(one an interval)",
        "case.yaml, line 3: demand.mian.bus: there is no bus 'mian'; did you mean 'main'?",
        "case.yaml, line 8: resources.gas.mlp: 250 is above max_mw, which is 200",
        "case.yaml, line 9: resources.gas.leadtime: unknown key; did you mean 'lead_time'?",
        "case.yaml, line 10: resources.gas.mgbdt: 'soon' is not a number",
        "case.yaml, line 12: resources.peaker.type: 'quikstart' is not a type; did you mean 'quick_start'?",
        "case.yaml, line 13: resources.peaker.maxmw: unknown key; did you mean 'max_mw'?",
        "case.yaml, line 13: resources.peaker.max_mw: must be at least 0, not -5",
        "case.yaml, line 14: resources.wind.bus: there is no bus 'mian'; did you mean 'main'?",
        """case.yaml, line 16: events.0.at: '25:00' is not a time; write "HH:MM" or "YYYY-MM-DD HH:MM\"""",
        "case.yaml, line 17: events.1.resource: there is no resource 'peeker'; did you mean 'peaker'?",
        "case.yaml, line 20: settings.carry_through: cannot be 'shedule'; did you mean 'schedule'?",
    ]


def test_json_has_line_numbers_too():
    case = {
        "date": "2025-06-24",
        "resources": [{"name": "\N{HIGH VOLTAGE SIGN}\N{FIRE}", "type": "hydro", "max_mw": -1}],
    }
    fault = only_fault(write("case.json", json.dumps(case, indent="\t")))
    assert fault.startswith("case.json, line 7: resources.\N{HIGH VOLTAGE SIGN}\N{FIRE}.max_mw: must be at least 0")


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("resources.gas.max_mw", None, "resources.gas.max_mw: is missing"),
        ("resources.gas.max_mw", float("nan"), "nan is not a finite number"),
        ("resources.gas.max_mw", float("inf"), "inf is not a finite number"),
        ("resources.gas.max_mw", True, "true is not a number"),
        ("resources.gas.max_mw", "200 MW", "no quotes, commas or unit"),
        ("resources.gas.max_starts", 1.5, "must be a whole number, not 1.5"),
        ("resources.gas.type", "steam", "'steam' is not a type"),
        ("resources.gas.type", None, "`type` is missing"),
        ("resources.gas.mgbdt", {"hot": 1, "warm": 2}, "mgbdt.cold: is missing"),
        ("resources.gas.offer", [50, 200], "write it as [[price, up to MW], ...]"),
        ("resources.gas.offer", [[50, 100], [40, 200]], "prices must not fall, but 40 follows 50"),
        ("resources.gas.offer", [[50, 200], [60, 150]], "must rise, but 150 follows 200"),
        ("resources.gas.offer", {"00:00": [[5, 200]], "09:00": [[2001, 200]]}, "at 09:00: the price 2001 is outside"),
        ("resources.gas.offer", {"00:00": [[5, 200]], "09:30": [[6, 200]]}, "multiple of 60 minutes"),
        ("resources.gas.initial", 100, "must be a mapping"),
        ("resources.gas.initial.online", "maybe", "must be true or false"),
        ("resources.wind.available", [1] * 23 + [float("nan")], "wind.available: value 24: nan is not a finite"),
        ("resources.wind.available", {"01:00": 5}, 'steps must begin at "00:00"'),
        ("resources.falls.forbidden_regions", [[40]], "too few numbers"),
        ("resources.falls.max_mw", "x", "falls.max_mw: 'x' is not a number"),
        ("resources.CT1.max_mw", "x", "resources.plant.pseudo_units.PSU1.combustion_turbine.max_mw"),
        ("resources.ST.mlp", "x", "steam_turbine.mlp: 'x' is not a number"),
        ("network.lines.L4.to", None, "network.lines.L4.to: is missing"),
        ("network.lines.L2.reactance", 0, "must be at least 1e-06"),
        ("network.buses.far.loss_factor", 2, "must be below 1, not 2"),
        ("demand", {"actual": 5}, "demand: must be a list, not a mapping"),
        ("date", "03/04/2025", "may be 2025-03-04 or 2025-04-03"),
        ("date", None, "date: is missing"),
        ("days", 0, "must be at least 1, not 0"),
        ("resources.battery.charge_efficiency", 0, "must be at least 0.01"),
        ("settings.day_ahead.horizon", 23, "must be at least 24"),
        ("settings.real_time.look_ahead", 0, "must be at least 1"),
        ("cascades.0.ratio", 0, "must be above 0"),
        ("days", 367, "must be at most 366"),
        ("settings.pre_dispatch.hours", "0-24", "not an hour from 0 to 23"),
        ("settings.day_ahead.run_at", 600, "not a time of day"),
    ],
)
def test_one_bad_value_is_one_fault(path, value, words):
    assert words in only_fault(everything(), {path: value})


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("max_mw: 200", "capacity: 200", "line 7: resources.gas.capacity: unknown key; did you mean 'max_mw'?"),
        ("type: non", "typ: non", "line 6: resources.gas.typ: unknown key; did you mean 'type'?"),
        ("available: 40", "mlp: 40", "type variable has no such key; it belongs to non_quick_start"),
        ("resources:", "resorces:", "line 4: resorces: unknown key; did you mean 'resources'?"),
        ("mlp: 100", "mlp:", "line 8: resources.gas.mlp: has no value"),
        ("    mlp", "\tmlp", "line 8: cannot be read as YAML or JSON: it is indented with a tab"),
        ("available: 40}", "available: 40", "that begins on line 10"),
        ("date:", "format: 2\nnovelty: 1\ndate:", "line 1: the case is in format 2"),
        ("date:", "extend: ontario\ndate:", "did you mean 'extends'?"),
    ],
)
def test_slips_in_a_file(old, new, words):
    assert words in only_fault(write("case.yaml", SMALL.replace(old, new)))


def test_a_wrong_count_of_days_does_not_make_every_series_wrong():
    case = everything(days="two", demand=[{"actual": [1] * 48}])
    case["events"].append({"at": "2025-06-25 10:00", "type": "trip", "resource": "gas"})
    assert only_fault(case) == "case: days: 'two' is not a number"


def test_a_fault_names_the_override_that_caused_it():
    assert only_fault(write("case.yaml", SMALL), {"resources.gas.max_mw": 50}) == (
        "case.yaml, line 8: resources.gas.mlp: 100 is above max_mw, which is 50 "
        "(max_mw comes from --set resources.gas.max_mw)"
    )


def test_a_file_that_is_no_case():
    write("mine.yaml", SMALL)
    assert "did you mean 'mine.yaml'?" in only_fault("mine.yml")
    assert "did you mean 'three-units'?" in only_fault("three_unit")
    assert "is a folder" in only_fault(".")
    assert "is empty" in only_fault(write("empty.yaml", "# nothing\n"))
    assert "holds a list" in only_fault(write("list.yaml", "- 1\n"))
    assert "`timeline init`" in only_fault(write("fleet.csv", "name,type\n"))


def test_a_list_may_be_left_as_a_bare_key():
    assert load_case(write("case.yaml", SMALL + "events:\nsettings:\n")).events == ()
