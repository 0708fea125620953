"""A replay must not read what it is scored on."""

import csv
import datetime as dt
import shutil

import pytest

from tests.ieso.reports import AFTER, BEFORE, DAY, DAYS, SHARED, build, needs_shared, peaking, tables, units, write


def without_prices(reports, date):
    return reports | {"prices": [row for row in reports["prices"] if row[0] != date]}


def gas_moved():
    """All of it to the peaker, from the first hour on."""
    moved = units()
    for name in "HALTONHILLS-LT.G1", "HALTONHILLS-LT.G2", "HALTONHILLS-LT.G3":
        moved[name][2] = [0] * 24
    moved["YORKCGS-G1"][2] = peaking(210, 510)
    return moved


@pytest.mark.parametrize("days", [DAYS, [DAY]], ids=["with earlier days", "alone"])
def test_the_case_is_the_same_without_the_days_prices_and_with_gas_moved(days, tmp_path):
    real = build(write(tmp_path / "real", tables(days=days)))
    changed = build(write(tmp_path / "changed", without_prices(tables(gas_moved(), days), DAY)))
    assert changed.case == real.case
    assert not changed.extras["observed"].equals(real.extras["observed"])


def test_the_case_is_the_same_when_hydro_and_gas_trade_hours(tmp_path):
    traded = units()
    for hour, mw in (10, 60), (15, -60):
        traded["BECK2"][2][hour] += mw
        traded["HALTONHILLS-LT.G2"][2][hour] -= mw
    assert build(write(tmp_path / "a", tables(traded))).case == build(write(tmp_path / "b", tables())).case


def test_later_days_are_not_read_but_earlier_ones_are(tmp_path):
    case = build(write(tmp_path / "all", tables())).case
    assert build(write(tmp_path / "to now", tables(days=[BEFORE, DAY]))).case == case
    assert build(write(tmp_path / "unpriced", without_prices(tables(), BEFORE))).case != case
    assert build(write(tmp_path / "moved", tables(gas_moved())), AFTER).case != build(tmp_path / "all", AFTER).case


def test_only_observed_commitments_read_the_gas_units_hours(tmp_path):
    built = build(write(tmp_path, tables()), pinned=True)
    events = [(at["type"], at["at"], at["until"]) for at in built.case["events"] if "G2" in at["resource"]]
    assert sorted(events) == [
        ("force_commitment", "08:00", "20:00"),
        ("force_decommitment", "00:00", "07:00"),
        ("force_decommitment", "20:00", "2025-07-16 00:00"),
    ]
    assert built.extras["observed"]["note"].str.contains("pinned to history").all()


@needs_shared
def test_a_real_day_is_the_same_without_its_prices_and_with_gas_moved(tmp_path):
    day = dt.date(2025, 6, 4)
    for path in (SHARED / "reports").iterdir():
        shutil.copyfile(path, tmp_path / path.name)
    prices, generators = tmp_path / "observed_prices.csv", tmp_path / "PUB_GenOutputCapabilityMonth_202506.csv"
    prices.write_text("".join(line for line in prices.read_text().splitlines(True) if not line.startswith(str(day))))
    rows = list(csv.reader(generators.read_text().splitlines()))
    gas = [row for row in rows if row[0] == str(day) and row[2:4] == ["GAS", "Output"]]
    outputs = [row[4:] for row in gas]
    for row, output in zip(gas, outputs[1:] + outputs[:1], strict=True):
        row[4:] = output
    generators.write_text("\n".join(map(",".join, rows)))
    real, changed = build(SHARED / "reports", day), build(tmp_path, day)
    assert changed.case == real.case
    assert not changed.extras["observed"].equals(real.extras["observed"])
