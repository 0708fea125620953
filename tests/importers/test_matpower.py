"""Tiny MATPOWER cases, worked by hand."""

import math

import numpy as np
import pytest
from jsonschema import validate
from scipy.io import savemat

import timeline
from tests.markets import DAM_ALONE, DATE, column, generator
from timeline.case.writing.json_schema import json_schema
from timeline.cli import main


def bus(number, load=0, kind=1, shunt=0):
    return [number, kind, load, 0, shunt, 0, 1, 1, 0, 230, 1, 1.1, 0.9]


def gen(at, least, most, status=1):
    return [at, 0, 0, math.inf, -math.inf, 1, 100, status, most, least]


def branch(start, end, x=0.1, rating=0, emergency=0, tap=0, shift=0, status=1, angles=(-360, 360)):
    return [start, end, 0.01, x, 0, rating, 0, emergency, tap, shift, status, *angles]


def polynomial(*terms):
    return [2, 0, 0, len(terms), *terms]


# Two thirds of what bus 1 sends to bus 3 goes straight there, and one third of what bus 2 sends.
TRIANGLE = {
    "bus": [bus(1), bus(2), bus(3, 150, kind=3)],
    "gen": [gen(1, 0, 200), gen(2, 0, 200)],
    "branch": [branch(1, 2), branch(2, 3), branch(1, 3, x=0.125, tap=0.8, rating=80)],
    "gencost": [polynomial(10, 0), polynomial(30, 0)],
}


def program(**changes):
    """The rows of mpc.bus begin on line 5."""
    lines = ["function mpc = grid", "mpc.version = '2';  % it's plain", "mpc.baseMVA = 100;"]
    for name, rows in (TRIANGLE | changes).items():
        lines += [f"mpc.{name} = [", *("\t".join(map(str, row)) + ";" for row in rows), "];"]
    return "\n".join(lines) + "\n"


@pytest.fixture
def convert(tmp_path):
    def convert(text, *options, name="grid.m"):
        if text is not None:
            (tmp_path / name).write_text(text)
        return main(
            ["import", "matpower", str(tmp_path / name), "--out", str(tmp_path / "c.yaml"), "--force", *options]
        )

    return convert


@pytest.fixture
def imported(convert, tmp_path):
    def imported(text, *options, **more):
        assert convert(text, *options, **more) == 0
        return timeline.load_case(tmp_path / "c.yaml")

    return imported


def hour(case):
    """An hour's cost, MW by resource and price by bus."""
    result = timeline.simulate(timeline.load_case(case, set=DAM_ALONE))
    assert result.audit() == []
    mw, lmp = result.schedules.groupby("resource")["energy_mw"], result.prices.groupby("bus")["lmp"]
    return result.runs["objective"].item() / 24, mw.mean().round(3).to_dict(), lmp.mean().round(2).to_dict()


def one_bus(load, *units):
    return program(bus=[bus(1, load, kind=3)], branch=[], gen=[u for u, _ in units], gencost=[c for _, c in units])


def test_a_congested_triangle(imported):
    case = imported(program())
    assert case.network.reference == "3"
    cost, mw, lmp = hour(case)
    assert mw == {"G1": 90, "G2": 60}  # 2/3 * 90 + 1/3 * 60 = 80
    assert cost == pytest.approx(2700)
    assert lmp == {"1": 10, "2": 30, "3": 50, "ONTARIO": 50}


@pytest.mark.parametrize(
    ("unit", "cost", "mw", "dollars"),
    [
        (gen(1, 30, 80), polynomial(70, 0), {"G2": 30}, 2100),
        (gen(1, 30, 80), polynomial(70, 500), {"G2": 30}, 2600),  # stopping it would save money
        (gen(1, 0, 80), polynomial(70, 500), {"G2": 0}, 500),
        (gen(1, 30, 80), polynomial(70, -600), {"G2": 30}, 1500),
        (gen(1, 30, 30), polynomial(1, 70, 5), {"G2": 30}, 3005),
        (gen(1, 0, 100), polynomial(0.5, 0, 0), {"G2": 50}, 1250),  # its marginal cost is its MW
        (gen(1, 10, 90), [1, 0, 0, 3, 20, 400, 40, 1000, 60, 2200], {"G2": 40}, 1000),
        (gen(1, 10, 90), [1, 0, 0, 2, 20, 400, 40, 1000], {"G2": 90}, 2500),  # its last piece goes on
        (gen(1, -40, 80), polynomial(70, 0), {"G2": 0, "G2 load": -40}, -2800),
        (gen(1, -40, 80), polynomial(20, 0), {"G2": 80, "G2 load": 0}, 1600),
        (gen(1, -40, 0), [1, 0, 0, 3, -40, -2100, -10, -900, 0, 0], {"G2 load": -10}, -900),  # bids $90, then $40
        (gen(1, -40, -15), polynomial(20, 300), {"G2 fixed": -15, "G2 load": 0}, 0),
    ],
)
def test_a_generator_costs_what_its_curve_says_beside_one_at_50(imported, unit, cost, mw, dollars):
    found, output, _ = hour(imported(one_bus(100, (gen(1, 0, 500), polynomial(50, 0)), (unit, cost))))
    rest = 100 - sum(mw.values())
    assert output == {"G1": rest, **mw}
    assert found == pytest.approx(50 * rest + dollars, abs=0.05)


def test_a_marginal_unit_does_not_give_and_take_at_once(imported):
    assert hour(imported(one_bus(30, (gen(1, -40, 80), polynomial(20, 0)))))[1] == {"G1": 30, "G1 load": 0}


def test_a_unit_with_a_no_load_cost_stays_on_in_real_time(imported):
    case = imported(one_bus(100, (gen(1, 0, 500), polynomial(50, 0)), (gen(1, 30, 80), polynomial(70, 500))))
    result = timeline.Simulation(case).run_until("02:00").result()
    assert column(result.dispatch, "energy_mw", resource="G2") == [30] * 24
    assert result.summary["totals"]["production_cost"] == pytest.approx(2 * (3500 + 2600))


def test_the_step_sets_how_finely_a_curve_is_cut(imported):
    case = imported(one_bus(50, (gen(1, 0, 100), polynomial(0.5, 0, 0))), "--step", "50")
    assert case.to_dict()["resources"][0]["offer"] == [[12.5, 25], [37.5, 50], [62.5, 75], [87.5, 100]]


def test_every_row_is_used_or_reported(imported):
    text = program(
        bus=[bus(1, -20), bus(2, 5, shunt=2), bus(3, 150, kind=3), bus(4, 7, kind=4), bus(5, 4)],
        gen=[gen(1, 0, 200), gen(2, 0, 200, status=0), gen(5, 0, 9), gen(2, 0, 0), gen(2, 0, 9)],
        gencost=[polynomial(10, -8), *[polynomial(30, 0)] * 3, polynomial(5000, 0)],
        branch=[
            *(branch(1, 2, status=0), branch(1, 2, x=0), branch(3, 4)),
            branch(2, 3, shift=5, rating=90, emergency=110),
            branch(1, 3, x=0.5, rating=100, angles=(-9, 18)),
        ],
        dcline=[[1, 2, 1]],
        areas=[[1, 1]],
    )
    case = imported(text + "mpc.genfuel = {'coal'; 'a}%'; 'b'; 'c'; 'ng'};\n").to_dict()
    assert case["demand"] == [{"bus": "2", "actual": 7}, {"bus": "3", "actual": 150}]
    assert [(each["name"], each.get("fuel")) for each in case["resources"]] == [
        ("G1", "coal"),
        ("G5", "ng"),
        ("injection 1", None),
    ]
    assert case["resources"][2]["output"] == 20
    assert case["network"]["lines"] == [
        {"name": "1 to 2 (2)", "from": "1", "to": "2", "reactance": 1e-6},
        {"name": "2 to 3", "from": "2", "to": "3", "reactance": 0.1, "limit": 90, "emergency_limit": 110},
        # 100 MVA * (pi / 10) / 0.5
        {"name": "1 to 3", "from": "1", "to": "3", "reactance": 0.5, "limit": 62.8319, "reverse_limit": 31.4159},
    ]
    told = " ".join(case["about"].split())
    for words in (
        *("left out: 1 to 2, 3 to 4.", "loops: 2 to 3.", "on them: 4, 5.", "have 11 MW of load", "left out: G2, G3."),
        *("condensers, are left out: G4.", "(V5): G5.", "$-8.00 an hour", "DC lines", "left out: areas."),
    ):
        assert words in told


def test_other_ways_to_write_the_same_case(imported, tmp_path):
    plain = imported(program())
    one_line = program().replace(";\n", "; ").replace("\t", ", ")
    carried_on = program().replace("\t230", " ... kV next\n230").replace(";\n", "  % ]; mpc.x = 1\r\n")
    for text in one_line, carried_on, program() + "%{\nmpc.gen = [];\n%}\nend\n":
        assert imported(text).to_dict()["resources"] == plain.to_dict()["resources"]
        assert imported(text).to_dict()["network"] == plain.to_dict()["network"]
    fields = {name: np.array(rows, dtype=float) for name, rows in TRIANGLE.items()}
    savemat(tmp_path / "grid.mat", {"mpc": {"version": "2", "baseMVA": 100.0, **fields}})
    assert imported(None, name="grid.mat").to_dict() | {"about": ""} == plain.to_dict() | {"about": ""}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (program() + "mpc.bus(:, PD) = mpc.bus(:, PD) / 1e3;", "line 22: 'mpc.bus(:, PD) = "),
        (program().replace("];", "]';", 1), "line 4: 'mpc.bus = [' is not of the form"),
        (program().replace("\t150", "\t300/2"), "line 7: mpc.bus, row 3: '300/2' is not a number"),
        (program().replace("\t150", "\tNaN"), "line 7: mpc.bus, row 3: PD is nan"),
        (program().replace("\t150", ""), "line 7: mpc.bus, row 3: it has 12 columns"),
        (program()[:-4], "line 18: 'mpc.gencost = [' is never closed"),
        (program(bus=[bus(1), bus(2), bus(1)]), "row 3: row 1 is bus 1 too"),
        (program(branch=[branch(1, 9)]), "mpc.branch, row 1: T_BUS is 9, but mpc.bus has no such bus"),
        (program(gen=[gen(1, 0, 9), gen(2, 20, 10)]), "line 11: mpc.gen, row 2: PMIN is 20, above"),
        (program(gen=[[1, 0], [2, 0]]), "there are 2 columns, but GEN_STATUS is column 8"),
        (program(gen=[], gencost=[]), "no generator in service"),
        (program(gencost=[polynomial(1, 0)]), "mpc.gencost has 1 rows, but mpc.gen has 2"),
        (program(gencost=[polynomial(1, 0), [2, 0, 0, 3, 1, 0]]), "mpc.gencost, row 2: NCOST is 3"),
        (program(gencost=[polynomial(1, 0), [3, 0, 0, 2, 1, 0]]), "mpc.gencost, row 2: MODEL is 3"),
        (program(gencost=[polynomial(1, 0), [1, 0, 0, 2, 5, 0, 5, 9]]), "rising MW"),
        ("", "no matrix mpc.bus"),
    ],
    ids=lambda value: value[:30] if "\n" not in value else "",
)
def test_a_fault_names_its_place(convert, tmp_path, capsys, text, words):
    assert convert(text) == 2
    error = " ".join(capsys.readouterr().err.split())
    assert "grid.m" in error and words in error
    assert not (tmp_path / "c.yaml").exists()


def test_a_damaged_mat_file_is_refused(convert, capsys):
    assert convert("not MATLAB's" * 20, name="grid.mat") == 2
    assert "MAT-file" in capsys.readouterr().err


@pytest.fixture
def own_fleet(tmp_path):
    (tmp_path / "grid.m").write_text(program())
    resources = [generator("near", 20, 200, bus="1"), generator("far", 40, 200, bus="2")]
    return {"date": DATE, "demand": [{"bus": "3", "actual": 150}], "resources": resources}


def test_a_case_takes_just_its_network_from_a_file(own_fleet, tmp_path):
    own_fleet["network"] = {"file": "grid.m", "lines": [{"name": "1 to 3", "limit": 70}]}
    validate(own_fleet | {"network": {"file": "grid.m"}}, json_schema())
    (tmp_path / "own.yaml").write_text(str(own_fleet))
    case = timeline.load_case(tmp_path / "own.yaml")
    assert case.tables_read == [f"{tmp_path / 'grid.m'}: 3 buses and 3 lines, with bus 3 as the reference"]
    (tmp_path / "grid.m").unlink()
    assert hour(case)[1] == {"near": 60, "far": 90}  # 2/3 * 60 + 1/3 * 90 = 70


def test_a_file_replaces_the_grid_under_it(own_fleet, tmp_path):
    lines = [{"name": "a", "from": "1", "to": "2"}, {"name": "b", "from": "2", "to": "3"}]
    base, file = own_fleet | {"network": {"buses": ["1", "2", "3"], "lines": lines, "nisl": 5}}, tmp_path / "grid.m"
    (tmp_path / "base.yaml").write_text(str(base))
    for case in (
        timeline.load_case({"extends": tmp_path / "base.yaml", "network": {"file": file}}),
        timeline.load_case(base, set={"network.file": file}),
    ):
        assert [line.name for line in case.network.lines] == ["1 to 2", "2 to 3", "1 to 3"]
        assert case.network.reference == "3" and case.network.nisl[0] == 5


@pytest.mark.parametrize(("name", "words"), [("lines.csv", "name a MATPOWER case"), ("none.m", "no such file")])
def test_a_wrong_network_file_is_named(own_fleet, name, words):
    with pytest.raises(timeline.InputError, match=f"network.file: .*{words}"):
        timeline.load_case(own_fleet | {"network": {"file": name}})


def test_a_numbered_bus_with_no_demand_is_not_taken_for_a_position(imported):
    case = imported(program(bus=[bus(1), bus(2, 10), bus(3, 150, kind=3)]))
    changed = timeline.load_case(case, set={"demand.1.actual": 5})
    assert {each.bus: each.actual[0] for each in changed.demand} == {"1": 5, "2": 10, "3": 150}
    with pytest.raises(timeline.InputError, match="bus '1' has no demand"):
        timeline.load_case(case, set={"demand.1.day_ahead": 5})
    event = {"at": "10:00", "type": "set", "path": "demand.1.actual", "value": 5}
    (warning,) = timeline.load_case(case, set={"events": [event]}).warnings
    assert "to that of bus '3'" in warning
