"""Mutated cases and tables load, or are refused with a message. TIMELINE_MUTATIONS sets how many are tried."""

import os
import random
import re
from pathlib import Path

import pytest

from tests.case.samples import everything, write, write_workbook
from timeline import InputError, bundled, load_case
from timeline.case.known import Knowledge
from timeline.case.paths import path_to
from timeline.case.places import plain, value_at
from timeline.case.reading.loading import parse_assignments
from timeline.case.reading.yaml_files import yaml_text
from timeline.case.writing.saving import save_case

COUNT = int(os.environ.get("TIMELINE_MUTATIONS", "300"))
VALUES = [
    *(None, True, 0, -1, 1, 2, 0.5, 24, 150, 1e9, 1e300, 10**400, float("nan"), float("inf"), "", " ", "x", "gas"),
    *("main", "L1", "set", "hydro", "10:00", "24:00", "9999-12-31 23:59", "0001-01-01", "\ud800", "a\0b", "²"),
    *([], [[]], [None], [1], [[1, 2]], [[1, 2, 3]], [1] * 24, ["x"], [{}], {}, {"x": 1}, {"00:00": 1}, {"hot": 1}),
    *({"file": "series.csv"}, {"file": "series.csv", "column": "wind"}, {"file": "offers.csv"}, {"file": None}),
    *({"file": "resources.csv"}, {"file": "."}, {"actual": 1}, {"name": "gas"}, {"type": "set"}, {"remove": True}),
]
KEYS = ["name", "type", "file", "value", "path", "extends", "offers", "days", "bus", "remove", "until", "offer", "x"]
SCRAPS = [
    *",;\t\n\"'.-:#[]{}&*!|>\0é²",
    *("", "0", "25", "99999", "1e999", "NaN", "03/04/2025", "0001-01-01", "9999-12-31", "2025-11-02", " UTC", "Z"),
    *("+99:00", "24:00", "Hour", "Date", "Time", "Interval", "End", " (Toronto)", "<<: ", "- ", "---\n", "a.csv"),
]
JARGON = re.compile(
    r"Input should|validation error|Traceback|NoneType|pydantic|object at 0x|invalid literal|out of range"
)
STAMPS = "Time (Toronto),Demand,Demand forecast,wind\n" + "".join(f"2025-06-24 {h}:00,5,6,7\n" for h in range(1, 25))
DATED = "Date;Hour;Demand;Demand forecast;wind\n" + "".join(f"24/06/2025;{h};5,5;6;7\n" for h in range(1, 25))
HOURLY_OFFERS = "Date,Hour,resource,price,MW\n" + "".join(f"2025-06-24,{h},gas,{h},250\n" for h in range(1, 25))


def locations(node, above=()):
    for step, value in node.items() if isinstance(node, dict) else enumerate(node[:12]):
        yield (*above, step)
        if isinstance(value, dict | list):
            yield from locations(value, (*above, step))


def mutate_data(draw, data):
    for _ in range(draw.randint(1, 3)):
        places = list(locations(data))
        *above, step = draw.choice(places)
        holder = value_at(data, above)
        value = plain(draw.choice([*VALUES, *[value_at(data, draw.choice(places))] * 10]))
        action = draw.random()
        if action < 0.15:
            del holder[step]
        elif action < 0.3 and isinstance(holder, dict):
            holder[draw.choice(KEYS)] = value
        elif action < 0.4 and isinstance(holder, list):
            holder.append(plain(holder[step]))
        else:
            holder[step] = value
    return data


def mutate_text(draw, text):
    parts = re.split(r"([,;\n:])", text)
    for _ in range(draw.randint(1, 3)):
        at = draw.choice([draw.randrange(len(parts)), draw.randrange(min(len(parts), 16))])
        scrap = draw.choice([*SCRAPS, *draw.choices(parts, k=10)])
        parts[at] = draw.choice([scrap, scrap, parts[at] + scrap, scrap + parts[at]])
    text = "".join(parts)
    data = text.encode(draw.choice(["utf-8"] * 8 + ["utf-16", "windows-1252"]))
    return data[: draw.randrange(len(data))] if draw.random() < 0.05 else data


def change(draw):
    data = everything()
    path = path_to(data, draw.choice(list(locations(data)))) + draw.choice(["", "", "", "", ".hot", ".0", ".12:00"])
    return path, draw.choice([*VALUES, *[draw.randint(0, 300)] * 30])


def mutant(draw, starter):
    """A source and changes for `load_case`, with their files written."""
    kind = draw.choice(["data", "data", "set", "event", "extends", "yaml", "table", "table", "table", "workbook"])
    if kind == "data":
        return mutate_data(draw, everything()), None
    if kind == "set":
        typed = parse_assignments([f"{change(draw)[0]}={draw.choice(SCRAPS)}"] * (draw.random() < 0.3))
        return everything(), dict(change(draw) for _ in range(2)) | typed | draw.choice([{}, {"days": 2}])
    if kind == "event":
        sets = [dict(zip(("path", "value"), change(draw), strict=True)) for _ in range(draw.randint(1, 2))]
        return everything(events=[{"type": "set", "at": f"{draw.randrange(24)}:00", **keys} for keys in sets]), None
    if kind == "extends":
        return mutate_data(draw, everything(extends="base.yaml")), None
    if kind == "yaml":
        return write(
            "mutant.yaml", mutate_text(draw, draw.choice([starter["case.yaml"], yaml_text(everything())]))
        ), None
    if kind == "workbook":
        data = bytearray(Path("book.xlsx").read_bytes())
        data[draw.randrange(len(data))] = draw.randrange(256)
        return everything(demand=[{"actual": {"file": write("mutant.xlsx", bytes(data))}}]), None
    others = [("series.csv", STAMPS), ("series.csv", DATED), ("offers.csv", HOURLY_OFFERS)]
    name, text = draw.choice([*(item for item in starter.items() if item[0] != "case.yaml"), *others])
    for each, content in (starter | {name: mutate_text(draw, text)}).items():
        write(f"tables/{each}", content)
    return "tables/case.yaml", None


@pytest.mark.filterwarnings("error")
def test_a_mutant_gives_a_case_or_an_input_error():
    starter = {path.name: path.read_text() for path in sorted((bundled.folder() / "starter").iterdir())}
    for name, text in starter.items():
        write(name, text)
    write("base.yaml", yaml_text(everything()))
    write_workbook("book.xlsx", Load=[["Hour", "MW"], *([hour, 5] for hour in range(1, 25))])
    loaded, failures = 0, {}
    for seed in range(COUNT):
        try:
            case = load_case(*mutant(random.Random(seed), starter))
        except InputError as error:
            if not error.faults or JARGON.search(str(error)):
                failures.setdefault(str(error)[-60:], seed)
        except Exception as error:
            failures.setdefault(repr(error)[:200], seed)
        else:
            loaded += 1
            Knowledge(case).at(case.clock.end - 1)
            if loaded % 10 == 0:
                assert load_case(save_case(case, "saved.yaml")[0]) == case, seed
    assert failures == {}
    assert 0.02 * COUNT < loaded < 0.6 * COUNT
