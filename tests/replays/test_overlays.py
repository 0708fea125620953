"""`replay --with`, and `timeline.replay`."""

import pandas as pd
import pytest

import timeline
from tests.ieso.reports import DAY, tables, write
from tests.markets import DAM_ALONE
from tests.results.day import cli
from timeline.errors import Notice
from timeline.replays.replaying import ReplayOptions, replay_case

SMALL = {**DAM_ALONE, "reserve": {"10S": 20}}


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return write(tmp_path_factory.mktemp("reports"), tables())


def test_the_command_and_the_function_score_a_day_with_a_spreadsheet_over_it(data, tmp_path):
    (tmp_path / "mine.csv").write_text(
        "Name,Type,Owner,Max MW,Offer,Costs energy ($/MWh)\nnew,quick_start,Me,10,-99,7\n"
    )
    (mine := tmp_path / "mine.yaml").write_text("resources: {file: mine.csv}\n")
    sets = [f"--set={path}={value}" for path, value in SMALL.items()]
    options = ["--data", data, "--with", mine, "--owner", "Me", "--no-report", "--no-audit", *sets]
    said = cli("replay", DAY, "--out", tmp_path / "run", *options)
    assert said.status == 0, said.err
    with pytest.warns(Notice, match="data_notes"):
        result = timeline.replay(DAY, data=data, overlay=mine, set=SMALL)
    assert result.owners[["owner", "energy_mwh", "cost"]].to_numpy().tolist() == [["Me", 240, 240 * 7]]
    saved = timeline.load_result(tmp_path / "run")
    assert saved.case == result.case
    pd.testing.assert_frame_equal(saved.extras["scorecard"], result.extras["scorecard"], check_dtype=False)
    assert result.extras["scorecard"].query("name == 'DAM'").hours.tolist() == [24]


def test_an_overlay_is_refused_where_it_was_written(data, tmp_path):
    (mine := tmp_path / "mine.yaml").write_text("name: mine\ndate: 2025-01-01\n")
    with pytest.raises(timeline.InputError, match=r"mine\.yaml, line 2: date: is 2025-01-01, but the case under it"):
        replay_case([DAY], ReplayOptions(data, overlays=[mine]))
    mine.write_text("resources:\n  - {name: DARLINGTON-G11, owner: Me}\n")
    with pytest.raises(timeline.InputError, match=r"mine\.yaml, line 2: .* did you mean 'DARLINGTON-G1'"):
        replay_case([DAY], ReplayOptions(data, overlays=[mine]))
