"""What the files hold, and the command that writes them."""

import dataclasses
import re
import subprocess
import sys
from itertools import pairwise

import pytest

import timeline
from tests.markets import day_ahead, generator
from tests.report.cases import SCRIPT, charts_in, repeated, words_in
from timeline.cli import main
from timeline.comparisons.comparing import compare
from timeline.report import write_comparison_report, write_report, write_study_report


@pytest.fixture
def path(tmp_path):
    return tmp_path / "report.html"


def one_hour(**changes):
    simulation = timeline.Simulation(timeline.load_case("three-units", set=changes))
    simulation.run_until("01:00")
    return simulation.result()


def test_the_top_has_the_figures_and_sections_with_nothing_to_show_are_left_out(awkward, three_units, path):
    write_report(awkward, path)
    # An hour: 60 MW at $1, 20 at $2, 150 at $30, 70 at $60, 30 MW of reserve at $3, and $100 of speed-no-load.
    assert f"${24 * (60 + 40 + 4500 + 4200 + 90 + 100):,}" in words_in(path)
    assert "No run violated a constraint." in words_in(path)
    assert {"reserve", "flows", "cascades", "price_map"} <= set(charts_in(path))
    write_report(three_units, path)
    assert {"reserve", "flows", "cascades", "price_map", "observed"}.isdisjoint(charts_in(path))


@pytest.mark.parametrize(
    ("verdict", "words"),
    [
        (None, "The audit has not been run."),
        ({"breaches": 0, "first": []}, "The audit passed"),
        ({"breaches": 30, "first": ["[C1] gas"] * 20}, "The audit FAILED: 30 breaches of the rules."),
    ],
)
def test_the_audits_verdict(three_units, path, verdict, words):
    result = dataclasses.replace(three_units)
    result.summary = three_units.summary | {"audit": verdict}
    write_report(result, path)
    assert words in words_in(path)


def test_a_violation_in_plain_words(path):
    write_report(one_hour(**{"demand.main.actual": {"00:00": 280, "00:30": 650}}), path)
    assert "Demand went unserved in real time: by up to 50.0 MW, in 6 intervals, the first at 00:30." in words_in(path)


def test_real_times_excess_over_a_daily_limit_is_added_up(path):
    changes = {
        "resources.peaker.must_run": {"00:00": 120, "01:00": 0},
        "resources.peaker.max_daily_energy": 70,
        "settings.pre_dispatch.hours": "none",
    }
    write_report(timeline.simulate(timeline.load_case("three-units", set=changes)), path)
    words = words_in(path)
    assert "peaker passed its maximum daily energy in real time: by 50.0 MWh in all, on 1 day." in words


def test_a_case_with_no_unit_to_commit_says_so(path):
    resources = [{"name": "base", "type": "quick_start", "max_mw": 600}]
    case = timeline.load_case("three-units").to_dict() | {"resources": resources}
    case["settings"] = {"real_time": {"enabled": False}, "pre_dispatch": {"hours": "none"}}
    write_report(timeline.simulate(timeline.load_case(case)), path)
    assert "This case has no non-quick-start unit." in words_in(path)
    assert "Nothing was paid or charged." in words_in(path)


def test_a_day_ahead_market_alone(day_ahead_only, path):
    write_report(day_ahead_only, path)
    assert [each["name"] for each in charts_in(path)["prices"][0]["data"]] == ["DAM"]
    assert "Mean RT price" not in words_in(path)


def test_a_simulation_that_has_not_begun_can_be_shown(path):
    result = timeline.Simulation(timeline.load_case("three-units")).result()
    write_report(result, path)
    assert "No run gave a price." in words_in(path)
    assert "runs: none" in result._repr_html_()


def test_a_replay_has_its_scorecard_and_notes(replayed, path):
    write_report(replayed, path)
    assert '<td>DAM price ($/MWh)</td><td class="n">50.00</td>' in words_in(path)
    assert "an unknown unit" in words_in(path)
    assert {"observed", "online"} <= set(charts_in(path))


def test_thirty_days_have_a_timeline_for_each_and_stay_small(awkward, path):
    write_report(repeated(awkward, 30), path)
    assert len(charts_in(path)["commitments"][0]) == 1 + 30
    assert "Wed 23 Jul 2025" in words_in(path)
    assert path.stat().st_size < 6e6


def test_a_comparison_begins_an_hour_before_the_runs_part(three_units, path):
    event = {"at": "11:00", "until": "12:00", "type": "reject_decommitment", "resource": "gas"}
    other = timeline.simulate(timeline.load_case("three-units", set={"events": [event]}))
    write_comparison_report(compare(three_units, other), path)
    a, b = (charts_in(path)[f"commitments_{side}"][0] for side in "ab")
    assert a["layout"]["xaxis"]["range"] == b["layout"]["xaxis"]["range"]
    assert "2025-06-24 09:00:00" < a["layout"]["xaxis"]["range"][0] <= "2025-06-24 10:00:00"
    assert ["On, no commitment" in [each.get("name") for each in side["data"]] for side in (a, b)] == [False, True]
    assert "They part at 11:" in words_in(path)


def test_a_comparison_of_a_run_with_itself_or_with_another_kind(three_units, awkward, day_ahead_only, path):
    write_comparison_report(compare(three_units, three_units), path)
    assert "are the same in both" in words_in(path)
    for other in day_ahead_only, repeated(awkward, 3):
        write_comparison_report(compare(three_units, other), path)
        assert {"commitments_a", "commitments_b", "profit"} <= set(charts_in(path))


def test_a_study_shows_paired_changes_and_what_failed(study, path):
    write_study_report(study, path)
    first, second = charts_in(path)["cost_change"][0]["data"]
    assert (first["x"], second["x"], second["error_x"]["array"]) == ([0, 0], [200, 100], [100, 0])
    assert "1 of 8 members failed" in words_in(path)


def test_names_are_text_in_a_notebook(awkward):
    shown = awkward._repr_html_()
    assert "&lt;b&gt;&amp;amp;" in shown
    assert "<a " not in shown
    assert SCRIPT not in shown
    assert ".dispatch (1,728)" in shown  # four resources, a CT and an ST, for 288 intervals


def test_the_command_audits_and_replaces_only_a_report(three_units, tmp_path, capsys):
    folder = three_units.save(tmp_path / "run")
    assert main(["report", str(folder), "--no-audit"]) == 0
    assert "The audit has not been run." in words_in(folder / "report.html")
    assert main(["report", str(folder)]) == 0
    assert "The audit passed" in words_in(folder / "report.html")
    (notes := tmp_path / "notes.html").write_text("mine")
    for out, words in (notes, "is not a report"), (tmp_path, "is a folder"), (tmp_path / "a/b", "no such folder"):
        assert main(["report", str(folder), "--out", str(out)]) == 2
        assert words in capsys.readouterr().err
    assert notes.read_text() == "mine"
    assert main(["report", str(tmp_path / "nowhere")]) == 2


def test_writing_a_report_does_not_import_plotly(day_ahead_only, tmp_path):
    code = "import sys; from timeline.cli import main; sys.exit(main(sys.argv[1:]) or 'plotly' in sys.modules)"
    subprocess.run([sys.executable, "-c", code, "report", day_ahead_only.save(tmp_path / "run")], check=True)


def test_a_large_grid_shows_the_buses_and_lines_that_matter(path):
    """A chain of 300, whose one weak line leaves the last five buses to a dear unit."""
    buses = [f"B{number}" for number in range(300)]
    lines = [{"name": b, "from": a, "to": b, "limit": 30 if b == "B295" else 500} for a, b in pairwise(buses)]
    units = [generator("cheap", 20, 200, bus="B250"), generator("dear", 90, 200, bus="B297")]
    demand = [{"bus": bus, "actual": 50} for bus in ("B0", "B299")]
    write_report(day_ahead(demand, units, network={"buses": buses, "lines": lines}), path)
    charts = charts_in(path)
    rows = charts["price_map"][0]["layout"]["yaxis"]["ticktext"]
    assert (len(rows), rows[:5]) == (40, buses[295:])
    assert (len(charts["prices"]), len(charts["flows"])) == (200, 100)
    assert charts["loading"][0]["layout"]["yaxis"]["ticktext"][0] == "B295"
    assert ">B250</option>" in path.read_text(encoding="utf-8")
    assert "ONTARIO 55.00 55.00 55.00 B0 20.00 20.00 20.00" in " ".join(re.sub("<[^>]*>", " ", words_in(path)).split())


def test_a_nodal_case_has_every_bus_and_line(path):
    buses = [str(101 + number) for number in range(73)]
    lines = [{"name": f"{a}-{b}", "from": a, "to": b, "limit": 500} for a, b in pairwise(buses)]
    case = timeline.load_case("three-units").to_dict() | {"network": {"buses": buses, "lines": lines}}
    case["demand"] = [{"bus": bus, "actual": 5} for bus in buses]
    simulation = timeline.Simulation(timeline.load_case(case))
    simulation.run_until("00:10")
    write_report(simulation.result(), path)
    charts = charts_in(path)
    assert (len(charts["prices"]), len(charts["flows"])) == (1 + 73, 72)
    assert charts["price_map"][0]["layout"]["yaxis"]["ticktext"] == buses
    assert charts["loading"][0]["data"][0]["x"][:2] == pytest.approx([72, 71])  # 5 MW for each bus beyond, of 500
