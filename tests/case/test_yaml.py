"""YAML as people write it, and the limits on what is read."""

import datetime as dt

import numpy as np
import pytest

from tests.case.samples import SMALL, everything, only_fault, resource, write
from timeline import InputError, load_case
from timeline.case.clock import Clock
from timeline.case.reading.yaml_files import read_yaml


def test_scalars_do_not_surprise():
    text = "[19:00, on, no, NO, 1e3, 010, 1_000, 0x10, 2025-06-24, .nan, true, ~, '5', -.5, 0-19]"
    assert read_yaml(write("a.yaml", text)) == [
        *("19:00", "on", "no", "NO", 1000, 10, 1000, "0x10", "2025-06-24", ".nan", True, None, "5", -0.5, "0-19")
    ]


@pytest.mark.parametrize("name", ["NO", "on", "010", "1e3", "1.10", "true", "19:00"])
def test_a_name_stays_as_typed(name):
    text = SMALL.replace("gas", name) + f"events:\n  - at: 19:00\n    type: trip\n    resource: {name}\n"
    case = load_case(write("case.yaml", text + f"network:\n  buses: [{name}]\n"))
    assert (case.resources[0].name, case.events[0].resource, case.network.reference) == (name, name, name)
    assert case.events[0].at == 19 * 60


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "windows-1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_endings(encoding, ending):
    text = SMALL.replace("gas", "Château")
    assert load_case(write("a.yaml", text.replace("\n", ending), encoding)) == load_case(write("b.yaml", text))


@pytest.mark.parametrize("data", ["name: Москва".encode("cp1251"), "name: é ".encode() + b"\xe9"])
def test_other_encodings_are_not_guessed(data):
    assert "line 2: this is not UTF-8, UTF-16 or Windows-1252" in only_fault(write("a.yaml", b"days: 1\n" + data))


def test_anchors_share_values_but_not_changes():
    text = """\
date: 2025-06-24
resources:
  - &unit {name: a, type: non_quick_start, max_mw: 100, mgbdt: {hot: 1, warm: 2, cold: 3}}
  - {<<: *unit, name: b}
"""
    case = load_case(write("case.yaml", text), {"resources.b.mgbdt.cold": 9})
    assert [unit.mgbdt.each() for unit in case.resources] == [(1, 2, 3), (1, 2, 9)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[" * 100_000, "nested more than 40 deep"),
        ("a0: &a0 [1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(50)), "nested more than 40 deep"),
        ("a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(12)), "aliases repeat more"),
        ("a: &a [*a]", "refers to no complete &a"),
        ("a: !!python/object:dict {}", "is not allowed"),
        ("a: 1\n---\nb: 2", "line 3: a second document"),
        ("a: 1\nb: {c: 1, c: 2}", "line 2: the key 'c' is given twice"),
        ("[1]: 2", "a key must be"),
        ("a: 1\nb: \x07", "line 2: cannot be read as YAML or JSON: it holds a control character"),
    ],
    ids=range(9),
)
def test_refusals(text, words):
    with pytest.raises(InputError, match=words):
        read_yaml(write("a.yaml", text))


def test_size_limits(tmp_path):
    with (tmp_path / "big.yaml").open("wb") as file:
        file.truncate(51 * 2**20)
    assert "the limit is 50 MB" in only_fault("big.yaml")
    units = [{"name": number, "type": "hydro", "max_mw": 1} for number in range(10_001)]
    assert "the limit is 10,000" in only_fault({"date": "2025-01-01", "resources": units})
    assert "200,000 resource-days" in only_fault({"date": "2025-01-01", "days": 300, "resources": units[:700]})
    loop = everything()
    loop["about"] = loop
    assert "nested more than" in only_fault(loop)


@pytest.mark.parametrize(
    ("text", "minute"),
    [
        ("9:05", 545),
        ("24:00", 1440),
        ("2025-06-25 9:05", 1985),
        ("2025-06-24 24:00", 1440),
        ("2025-06-24T10:00:00-04:00", 540),
        ("2025-06-24 10:00 EDT", 540),
        ("2025-06-24T05:00Z", 0),
        ("2025-06-23 23:00", -60),
    ],
)
def test_times(text, minute):
    assert Clock(dt.date(2025, 6, 24)).minute(text) == minute


def test_a_script_may_give_arrays_tuples_and_dates():
    case = load_case(everything(date=dt.date(2025, 6, 24)), {"resources.wind.available": np.arange(24.0)})
    assert resource(case, "wind").available.actual[12 * 5] == 5
    assert load_case(case, {"resources.gas.offer": ((np.int64(7), 200),)}).to_dict()["resources"][1]["offer"] == [
        [7, 200]
    ]
