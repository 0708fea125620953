import datetime as dt
import math

import numpy as np
import pytest

from tests.ieso.reports import AFTER, BEFORE, DAY, PARAMETERS, peaking, tables, write
from timeline.cli import main
from timeline.errors import InputError
from timeline.ieso.notes import Notes
from timeline.ieso.reports import files_in
from timeline.replays.expected.expectation import expect
from timeline.replays.expected.price import price_from_conditions
from timeline.replays.inputs.conditions import Conditions
from timeline.replays.inputs.gas_prices import GasPrices
from timeline.replays.inputs.past_days import PastDays
from timeline.replays.parameters import parameters_text, read_parameters


def expectation(folder, gas):
    notes = Notes()
    return expect(PastDays(files_in(folder), [DAY], GasPrices(gas, notes), notes).replay_day(DAY), PARAMETERS)


def priced(price, days=(BEFORE, DAY, AFTER)):
    reports = tables(days=days)
    for row in reports["prices"][1:]:
        row[4] = price(row[0], row[1])
    return reports


def by_hand(gas):
    """Need is demand less 980 MW of nuclear and wind and 1,065 of hydro: -100 at night, 500 by day, 200 on average."""
    premium = 0.2 * (1 - math.exp(-600 / 400)) / 2
    night, day = 10 + gas * (6 + 1.5 * 0.2 - 2 * 0.3), 10 + gas * (6 + 1.5 * 0.2 + 2 * 0.3)
    return peaking(night * (1 - premium), day * (1 + premium))


@pytest.mark.parametrize("gas", [2, 9])
def test_with_no_earlier_day_the_price_is_gas_times_a_heat_rate(gas, tmp_path):
    assert expectation(write(tmp_path, tables(days=[DAY])), gas).price == pytest.approx(by_hand(gas))


@pytest.mark.parametrize(
    ("factor", "kept"), [(1, 1), (1.1, 1.1**0.4), (2, math.exp(0.4 * 0.12 + 0.9 * (math.log(2) - 0.12)))]
)
def test_a_small_error_yesterday_is_partly_kept_and_a_large_one_mostly(factor, kept, tmp_path):
    write(tmp_path, priced(lambda date, hour: round((by_hand(4)[hour - 1] + 10) * factor - 10, 6)))
    assert expectation(tmp_path, 4).price + 10 == pytest.approx([(price + 10) * kept for price in by_hand(4)])


def test_expected_hydro_holds_the_days_water_and_gas_is_the_rest(tmp_path):
    expected = expectation(write(tmp_path, tables()), 4)
    beck = expected.hydro["BECK2"]
    assert beck.sum() == pytest.approx(12 * 2100)
    assert 900 <= beck[3] < 1050 < beck[12]
    assert beck + expected.gas == pytest.approx(peaking(900 + 210, 1200 + 510))


def calibrated(folder, reports, last=DAY):
    out = folder / "fit" / "parameters.yaml"
    data = write(folder / "data", reports)
    assert main(["calibrate", str(BEFORE), str(last), f"--data={data}", "--gas-price=4", f"--out={out}"]) == 0
    return read_parameters(out)


def test_a_fit_follows_the_prices_in_its_range_and_no_later_ones(tmp_path):
    def dearer(date, hour):
        return by_hand(4)[hour - 1] + 4 * 1.5

    fit = calibrated(tmp_path / "a", priced(dearer))
    assert 6 + 1.5 / 2 < fit.heat_rate < 6 + 1.5
    assert fit.scarcity == 200
    assert calibrated(tmp_path / "b", priced(lambda date, hour: 999 if date == AFTER else dearer(date, hour))) == fit


def test_calibrate_keeps_a_file_and_needs_prices(tmp_path, capsys):
    out = tmp_path / "mine.yaml"
    out.write_text("mine")
    data = write(tmp_path / "data", {name: rows for name, rows in tables().items() if name != "prices"})
    arguments = ["calibrate", str(BEFORE), str(DAY), f"--data={data}", f"--out={out}"]
    assert main(arguments) == 2
    assert "--force replaces it" in capsys.readouterr().err
    assert main([*arguments, "--force"]) == 2
    assert "no day has all that a fit needs" in capsys.readouterr().err
    assert out.read_text() == "mine"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format: 1", "format: 2", "is in format 2"),
        ("format: 1", "", "has no format number"),
        ("memory: 0.4", "memory: 4", "memory: Input should be less than"),
        ("memory: 0.4", "memroy: 0.4", "memroy"),
    ],
)
def test_a_bad_parameter_file_is_refused(old, new, cause, tmp_path):
    path = tmp_path / "parameters.yaml"
    path.write_text(parameters_text(PARAMETERS).replace(old, new))
    with pytest.raises(InputError, match=cause):
        read_parameters(path)


@pytest.mark.parametrize(("name", "rate"), [("dawn.csv", 1), ("henry_hub_usd.csv", 1.38)])
def test_daily_gas_prices_hold_over_a_weekend_but_not_for_ever(name, rate, tmp_path):
    (tmp_path / name).write_text("Date,Price\n2025-07-11,3.5\n2025-07-14,\n2025-07-15,5\n")
    prices = GasPrices(tmp_path / name, Notes())
    assert [prices.on(BEFORE), prices.on(DAY)] == [3.5 * rate, 5 * rate]
    for date in dt.date(2025, 7, 10), dt.date(2025, 7, 23):
        with pytest.raises(InputError, match=f"no gas price for {date}"):
            prices.on(date)


@pytest.mark.parametrize("given", ["0", "-3", "nan", "4,25", "1e9"])
def test_a_bad_gas_price_is_refused(given):
    with pytest.raises(InputError, match="--gas-price"):
        GasPrices(given, Notes())


@pytest.mark.parametrize(
    ("date", "need", "premium"), [("01-25", 5000, 80), ("01-25", 4250, 40), ("01-25", 3000, 0), ("07-25", 5000, 0)]
)
def test_the_winter_premium_needs_both_midwinter_and_a_high_need(date, need, premium):
    flat = np.ones(24)
    day = Conditions(dt.date.fromisoformat(f"2026-{date}"), 4, need * flat, 0 * flat, 0, 9000 * flat)
    price = price_from_conditions(day, PARAMETERS.model_copy(update={"winter_premium": 80}))
    assert price == pytest.approx((10 + 4 * (6 + 1.5 * need / 1000) + premium) * flat)


def test_output_by_fuel_lets_days_with_no_generator_report_count_for_prices(tmp_path, capsys):
    reports = priced(lambda date, hour: by_hand(4)[hour - 1] + 4 * 1.5)
    data = write(tmp_path / "data", {name: rows for name, rows in reports.items() if name != "generators"})
    rows = [[date, hour + 1, 880, 1065, 100, 0, 0] for date in (BEFORE, DAY, AFTER) for hour in range(24)]
    header = ["date", "hour_ending", "NUCLEAR", "HYDRO", "WIND", "SOLAR", "BIOFUEL"]
    write(tmp_path, {"fuels": [header, *rows], "twice": [header, *rows, rows[0]]})
    options = [f"--data={data}", "--gas-price=4", f"--out={tmp_path / 'fit.yaml'}", "--force"]
    ranges = ["calibrate", str(BEFORE), str(BEFORE), str(AFTER), str(AFTER)]
    assert main([*ranges, *options, f"--fuel-totals={tmp_path / 'fuels.csv'}"]) == 0
    fit = read_parameters(tmp_path / "fit.yaml")
    assert 6 + 1.5 / 2 < fit.heat_rate < 6 + 1.5
    assert fit.fitted_on == f"2 days from {BEFORE} to {AFTER}"
    assert main([*ranges, *options, f"--fuel-totals={tmp_path / 'twice.csv'}"]) == 2
    assert f"HE1 of {BEFORE} is given twice" in capsys.readouterr().err
    assert main([*ranges[:-1], *options]) == 2
    assert "a range needs its last day too" in capsys.readouterr().err
