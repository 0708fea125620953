import pickle
import random
from pathlib import Path

import pytest

from tests.case.samples import everything
from tests.random_markets import random_market
from timeline import load_case
from timeline.case.writing.saving import save_case


@pytest.mark.parametrize("seed", range(15))
def test_a_saved_case_loads_the_same(seed):
    case = load_case(random_market(seed))
    assert load_case(save_case(case, "out/case.yaml")[0]) == case


@pytest.mark.parametrize(
    "name", ["1e3", "089", "no", "null", "12:30", "=1+1", "../x", " a ", "a\nb", "é: #", "<<", "~"]
)
def test_any_name_comes_back(name):
    source = everything(name=name, days=2)
    source["resources"][4] |= {"name": name, "fuel": name, "available": [1.234] * 576}
    files = save_case(load_case(source), "case.yaml")
    assert load_case("case.yaml") == load_case(source)
    assert sorted(Path().iterdir()) == sorted(files) == [Path("case-intervals.csv"), Path("case.yaml")]


def test_long_series_go_to_tables_and_come_back_exactly():
    draw = random.Random(0)
    source = everything(days=13, extra_hours=5)
    hours = 13 * 24 + 5
    source["demand"][0] |= {"actual": [draw.random() * 10 ** draw.randint(-9, 8) for _ in range(hours * 12)]}
    source["resources"] += [
        {"name": name, "type": "fixed", "output": [draw.uniform(-5, 5) for _ in range(hours)]}
        for name in ("a b", "a_b", "A-B")
    ]
    case = load_case(source)
    assert {file.name for file in save_case(case, "x.yaml")} == {"x.yaml", "x-hourly.csv", "x-intervals.csv"}
    assert Path("x.yaml").stat().st_size < 5000
    assert load_case("x.yaml").to_dict() == case.to_dict()
    assert list(load_case("x.yaml", {"days": 2}).demand[0].actual) == source["demand"][0]["actual"][: 53 * 12]


def test_a_case_travels_to_a_worker_and_cannot_be_changed_through_its_data():
    case = load_case(everything())
    case.to_dict()["resources"][0]["offer"][0][0] = 1
    assert pickle.loads(pickle.dumps(case)) == case == load_case(everything())
