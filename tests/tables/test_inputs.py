"""Each example in inputs/ gives its right result."""

import datetime as dt
import json
from pathlib import Path

import pytest

import timeline
from tests.case.samples import only_fault, resource
from timeline import InputError, load_case
from timeline.cli import main
from timeline.ieso.notes import Notes
from timeline.ieso.readings import ONTARIO, Kind
from timeline.ieso.reports import Reports, files_in
from timeline.importers.pglib_uc import import_pglib_uc
from timeline.importers.rts_gmlc import import_rts_gmlc
from timeline.replays.inputs.gas_prices import GasPrices
from timeline.studies.definition import read_study

INPUTS = Path(__file__).parent / "inputs"
RIGHT = list(range(301, 325))
JUNE_4 = dt.date(2025, 6, 4)


def loaded(name):
    return load_case(INPUTS / name / "case.yaml")


@pytest.mark.parametrize(
    "name",
    [
        *("first-date-column-wins", "hour-ending-header", "zone-said-but-missed", "unknown-hour-header"),
        *("end-midnight-same-date", "excel-fill-down", "excel-2400", "day-column", "notes-taken-for-time"),
        *("hours-across", "time-ranges"),
    ],
)
def test_demand(name):
    assert loaded(name).demand[0].actual[::12].tolist() == RIGHT


def test_other_values():
    assert loaded("notes-flip-decimal").demand[0].actual[::12].tolist() == list(range(15001, 15025))
    second = resource(loaded("merged-cells"), "G2")
    assert (second.mlp, second.mgbrt, second.start_up.cold) == (100, 4, 4000)
    assert loaded("two-row-header").resources[0].mgbdt.each() == (2, 4, 8)
    assert loaded("fuel-solar-case").resources[0].weather == "solar"
    assert loaded("accounting-and-percent").resources[0].offer.at(0) == ((0, 250),)
    assert loaded("quoted-format").format == 1
    assert GasPrices(INPUTS / "gas-units/gas.csv", Notes()).on(JUNE_4) == pytest.approx(4.14)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("minor-taken-as-typed", "row 2: resources.a.mlp: 40% is a percentage"),
        ("yaml-messages", "line 8: cannot be read as YAML or JSON: a backslash in double quotes"),
        ("mgbrt-unbounded", "mgbrt: must be at most 100000"),
        ("lag-unbounded", "lag: must be at most 100000"),
    ],
)
def test_refusals(name, words):
    assert words in only_fault(INPUTS / name / "case.yaml")


def test_thousands_in_a_study():
    with pytest.raises(InputError, match="line 3: 4,000 would be two numbers"):
        read_study(INPUTS / "study-thousands/study.yaml")


def test_reports():
    forecasts = Reports(files_in(INPUTS / "forecast-after-the-dam"), [JUNE_4], Notes())
    # D1: of each version's figures, the average demand is the one that the DAM schedules against.
    assert forecasts.values(Kind.DAY_AHEAD_FORECAST, JUNE_4, "demand")[0] == 16000
    assert forecasts.values(Kind.LATER_FORECAST, JUNE_4, "demand")[0] == 17000
    workbook = Reports(files_in(INPUTS / "ieso-workbook-extra-sheet"), [JUNE_4], Notes())
    assert workbook.values(Kind.DEMAND, JUNE_4, ONTARIO).tolist() == RIGHT


@pytest.mark.parametrize(
    ("created", "seen", "note"),
    [
        ("2025-06-03T09:00:00", True, ""),  # 10:00 in Toronto
        ("2025-06-03T09:01:00", False, ""),
        ("2025-05-14T08:00:00", True, "issued 21 days before"),
        ("2025-06-04T08:00:00", False, "after its first runs began"),
    ],
)
def test_when_a_forecast_was_issued(created, seen, note):
    text = (INPUTS / "forecast-after-the-dam/PUB_Adequacy3_20250604_v1.xml").read_text()
    Path("a.xml").write_text(text.replace("2025-06-03T08:00:00", created))
    reports = Reports([Path("a.xml")], [JUNE_4], notes := Notes())
    assert bool(reports.readings(Kind.DAY_AHEAD_FORECAST, JUNE_4)) == seen
    written = " ".join(notes.table()["note"])
    assert note in written if note else not written


def test_a_must_run_unit_with_a_minimum_of_zero():
    """Each hour, 50 MW at $10 and the $100 that it costs to be on."""
    case, _ = import_pglib_uc(INPUTS / "pglib-must-run/instance.json")
    assert timeline.Simulation(case).run().runs["objective"].tolist() == pytest.approx([24 * (500 + 100)])


@pytest.mark.parametrize("name", ["import-trailing-comma", "import-hourly-real-time"])
def test_prescient_examples(name):
    """100 MW at $20 for a day is $48,000."""
    case, _ = import_rts_gmlc(INPUTS / name, dt.date(2020, 7, 10))
    case = load_case(case, {"settings.real_time.enabled": False})
    assert case.demand[0].actual.tolist() == [100] * 288
    assert timeline.Simulation(case).run().runs["objective"].tolist() == pytest.approx([48_000])


def test_validate_and_the_log_say_how_a_table_was_read(capsys):
    case = str(INPUTS / "hour-ending-header/case.yaml")
    said = (
        "t.csv, column Demand: times from UTC Time at End of Hour, in UTC, hour ending; decimal point; first 301 at "
        "2025-06-24 00:00 EST (hour ending 1), last 324 at 2025-06-24 23:00 EST (hour ending 24)"
    )
    assert main(["validate", case]) == 0
    assert said in capsys.readouterr().out
    alone = ["--set", "settings.real_time.enabled=false", "--set", "settings.pre_dispatch.hours=none"]
    assert main(["run", case, "--out", "out", "--no-report", *alone]) == 0
    records = map(json.loads, Path("out/events.jsonl").read_text().splitlines())
    assert [record["message"].endswith(said) for record in records if record["event"] == "table_read"] == [True]
