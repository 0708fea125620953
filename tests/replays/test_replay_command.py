import contextlib
import io

import numpy as np
import pandas as pd
import pytest

import timeline
from tests.ieso.reports import DAY, UNITS, tables, write
from timeline.cli import main
from timeline.summaries.scorecard import scorecard_of

SMALL = [
    "--set=reserve={10S: 20}",
    "--set=settings.pre_dispatch.hours=[4, 16]",
    "--set=settings.real_time.look_ahead=2",
]


def replayed(folder, *options):
    data, screen = write(folder / "data", tables()), io.StringIO()
    with contextlib.redirect_stdout(screen):
        status = main(
            ["replay", str(DAY), f"--data={data}", f"--out={folder / 'run'}", "--no-report", *SMALL, *options]
        )
    assert status == 0, screen.getvalue()
    return timeline.load_result(folder / "run"), screen.getvalue()


@pytest.fixture(scope="module")
def replay(tmp_path_factory):
    return replayed(tmp_path_factory.mktemp("replay"))


def test_every_unit_is_simulated_under_the_reports_fuel_with_no_shortfall(replay):
    result, _ = replay
    fuels = dict(zip(result.dispatch["resource"], result.dispatch["fuel"], strict=True))
    assert {name: fuels[name] for name in UNITS} == {name: unit[0].lower() for name, unit in UNITS.items()}
    assert "under_generation" not in set(result.violations["constraint"])


def test_zones_prices_differ_by_their_losses(replay):
    prices = replay[0].prices.query("engine == 'DAM' and hour_ending == 12").set_index("bus")["lmp"]
    assert prices[["NORTHWEST", "OTTAWA"]].tolist() == pytest.approx(prices["TORONTO"] * np.array([0.962, 1.042]), 1e-3)


def test_the_scorecard_agrees_with_the_tables_and_is_on_screen(replay):
    result, screen = replay
    card = result.extras["scorecard"].set_index(["quantity", "name"])
    gas = result.dispatch.query("fuel == 'gas' and not pseudo_unit")["energy_mw"].sum() / 288
    assert card.loc["output", "gas"][["observed", "simulated"]].tolist() == pytest.approx([360, gas], abs=0.01)
    surplus = result.violations.query("engine == 'RT' and constraint == 'over_generation'")["amount"].sum() / 288
    assert card["bias"]["output"].sum() == pytest.approx(surplus, abs=0.6)  # ten zones, each rounded to 0.1 MW
    dam = result.prices.query("engine == 'DAM' and bus == 'ONTARIO'")
    error = dam["lmp"] - dam["hour_ending"].between(9, 20).map({True: 51.9, False: 39.9})
    assert card.loc["price", "DAM"][["mae", "yesterday_mae"]].tolist() == pytest.approx(
        [error.abs().mean(), 1], abs=0.01
    )
    for text in "DAM price, $/MWh", "yesterday's error", "against Toronto's price", "4.10 CAD/MMBtu is assumed":
        assert text in screen


def test_observed_commitments_pin_the_hours_and_the_scorecard_says_so(tmp_path):
    result, screen = replayed(tmp_path, "--commitments=observed")
    flags = result.dispatch.query("resource == 'HALTONHILLS-LT.G2'")
    assert flags.loc[flags["flag"] == "AtMLP", "hour_ending"].unique().tolist() == list(range(9, 21))
    assert "pinned to history" in screen


def test_scores_by_hand():
    nan = float("nan")
    rows = [
        (0, "price", "DAM", 10, 13, nan),
        (1, "price", "DAM", 20, 15, 28),
        (2, "price", "DAM", nan, 99, 99),
        (0, "online", "A", 1, 0, 1),
        (0, "online", "B", 0, 1, 0),
        (1, "online", "A", 1, 1, 0),
        (1, "online", "B", 0, 1, 0),
    ]
    table = pd.DataFrame(rows, columns=["start", "quantity", "name", "observed", "simulated", "yesterday"])
    card = scorecard_of(table.assign(note=""))[["hours", "observed", "bias", "mae", "yesterday_mae"]]
    assert card.to_numpy().tolist() == [[2, 15, -1, 4, 8], [2, 1, 0.5, 1.5, 0.5]]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["15/07/2025"], "write YYYY-MM-DD"),
        (["2025-07-15", "--to=2025-07-14"], "a range runs forward"),
        (["2025-07-16", "--to=2025-07-17"], "2025-07-17: no report of generator output"),
        (["0001-01-01"], "market opened on 2002-05-01"),
    ],
)
def test_bad_dates_exit_2(arguments, cause, tmp_path, capsys):
    assert main(["replay", *arguments, f"--data={write(tmp_path, tables())}"]) == 2
    assert cause in capsys.readouterr().err
