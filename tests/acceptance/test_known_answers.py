"""Small cases whose answers were worked from the rules. Each one must also audit clean."""

from pathlib import Path

import pandas as pd
import pytest
import yaml

import timeline
from tests.markets import DATE

DOCUMENTS = [
    each for path in sorted(Path(__file__).parent.glob("*.yaml")) for each in yaml.safe_load_all(path.read_text())
]


def as_time(text):
    if len(text) > 5:
        return pd.Timestamp(text, tz="Etc/GMT+5")
    return pd.Timestamp(DATE, tz="Etc/GMT+5") + pd.Timedelta(f"{text}:00")


def matches(values, wanted, within=0.02):
    if wanted is None:
        return values.isna()
    if isinstance(values.dtype, pd.DatetimeTZDtype):
        return values == as_time(wanted)
    return values == wanted if isinstance(wanted, str | bool) else (values - wanted).abs() <= within


def rows_for(result, expected):
    rows = getattr(result, expected["table"])
    for name, wanted in expected.get("where", {}).items():
        options = wanted if isinstance(wanted, list) else [wanted]
        rows = rows[pd.concat([matches(rows[name], each) for each in options], axis=1).any(axis=1)]
    if "from" in expected:
        rows = rows[rows["start"] >= as_time(expected["from"])]
    if "until" in expected:
        rows = rows[rows["start"] < as_time(expected["until"])]
    return rows.sort_values([name for name in ("start", "started") if name in rows], kind="stable")


def holds(rows, expected):
    if "count" in expected:
        return len(rows) == expected["count"]
    values, within = rows[expected["column"]], expected.get("within", 0.02)
    if "sum" in expected:
        return abs(values.sum() - expected["sum"]) <= within
    wanted = expected["equals"]
    if not isinstance(wanted, list):
        return len(values) > 0 and matches(values, wanted, within).all()
    return len(values) >= len(wanted) and all(matches(values[i : i + 1], each).all() for i, each in enumerate(wanted))


def load(document):
    return timeline.load_case({"date": DATE, **document["case"]}, set={"settings.solver.gap": 0})


@pytest.mark.parametrize("document", [each for each in DOCUMENTS if "expect" in each], ids=lambda each: each["name"])
def test_known_answer(document):
    result = timeline.simulate(load(document))
    assert [each for each in document["expect"] if not holds(rows_for(result, each), each)] == []
    assert result.audit() == []


@pytest.mark.parametrize("document", [each for each in DOCUMENTS if "refused" in each], ids=lambda each: each["name"])
def test_refusal_names_its_cause(document):
    with pytest.raises(timeline.InputError) as refusal:
        load(document)
    assert [word for word in document["refused"] if word not in str(refusal.value)] == []
