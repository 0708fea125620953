"""`timeline validate`, `init`, `schema` and `cases`, and the manual's tables of keys."""

import json
import re
from pathlib import Path

import jsonschema
import pytest

from tests.case.samples import SMALL, everything, write
from tests.random_markets import random_market
from timeline import bundled, load_case
from timeline.case.reading.yaml_files import read_yaml
from timeline.case.shapes import CASE, keys_of
from timeline.case.writing.json_schema import json_schema
from timeline.cli import main

DOCS = Path(__file__).resolve().parents[2] / "docs"


def test_validate(capsys):
    assert main(["validate", write("case.yaml", SMALL)]) == 0
    assert "demand 100.0 to 100.0 MW, 2,400.0 MWh" in capsys.readouterr().out
    assert main(["validate", "case.yaml", "--set", "resources.gas.mlp=300", "--set", "dayz=2"]) == 2
    said = capsys.readouterr().err
    assert "300 is above max_mw" in said
    assert "did you mean 'days'?" in said


def test_init_writes_the_same_case_in_either_form_and_replaces_nothing(capsys):
    assert main(["init", "a"]) == main(["init", "b", "--xlsx"]) == 0
    assert load_case("a/case.yaml") == load_case("b/case.yaml")
    write("a/case.yaml", Path("a/case.yaml").read_text().replace("\n#  - {at", "\n  - {at"))
    assert len(load_case("a/case.yaml", {"days": 3}).events) == 2
    write("c/offers.csv", "mine")
    assert main(["init", "c"]) == 2
    assert "already holds offers.csv" in capsys.readouterr().err
    assert [(path.name, path.read_text()) for path in Path("c").iterdir()] == [("offers.csv", "mine")]


def test_cases_lists_each_bundled_one(capsys):
    assert main(["cases"]) == 0
    assert {line.split()[0] for line in capsys.readouterr().out.splitlines() if line} >= set(bundled.cases())


@pytest.fixture(scope="module")
def validator():
    return jsonschema.Draft202012Validator(json_schema())


def test_schema_prints_a_valid_schema(capsys):
    assert main(["schema"]) == 0
    jsonschema.Draft202012Validator.check_schema(json.loads(capsys.readouterr().out))


def test_the_schema_accepts_what_users_write(validator):
    changes = {"extends": "a", "resources": [{"name": "CT1", "mgbdt": {"hot": 1}}, {"name": 7, "remove": True}]}
    files = [bundled.folder() / "starter" / "case.yaml", bundled.cases()["three-units"]]
    series = everything(demand=[{"actual": {"file": "a.xlsx", "sheet": "b", "timezone": "UTC", "scale": 12}}])
    for case in everything(), changes, series, *map(read_yaml, files), *map(random_market, range(5)):
        validator.validate(case)


@pytest.mark.parametrize(
    "unit",
    [
        {"name": "a", "type": "hydro"},
        {"name": "a", "type": "hydro", "max_mw": -1},
        {"name": "a", "type": "hydro", "max_mw": 1, "mlp": 1},
        {"name": "a", "type": "hydro", "max_mw": 1, "offer": [1, 2]},
        {"name": "a", "type": "fixed", "output": {"file": "a.csv", "colum": "b"}},
    ],
)
def test_the_schema_refuses_slips(validator, unit):
    assert not validator.is_valid({"date": "2025-06-24", "resources": [unit]})


def every_key(shape):
    yield from shape.types
    for model in shape.models:
        for key, part in keys_of(model).items():
            yield key
            yield from every_key(part)


def test_the_manual_has_every_key_and_type():
    quoted = re.findall(r"`([^`\n]+)`", (DOCS / "reference" / "case-format.md").read_text(encoding="utf-8"))
    assert set(every_key(CASE)) - {word for text in quoted for word in re.findall(r"\w+", text)} == set()
