"""`timeline.study`, on an owner's spreadsheet over replayed days."""

import pytest

import timeline
from tests.ieso.reports import AFTER, DAY, tables, write
from tests.markets import DAM_ALONE
from timeline.cli.shared.study_lines import study_lines
from timeline.errors import Notice
from timeline.results.table_files import read_table


def test_offers_are_ranked_on_true_costs_over_the_dates_that_can_be_built(tmp_path):
    (tmp_path / "mine.csv").write_text("Name,Type,Owner,Max MW,Offer,Costs energy\nnew,quick_start,Me,10,-99,7\n")
    study = {
        "replay": {"dates": [DAY, AFTER, "2025-08-30"]},
        "with": {"resources": {"file": tmp_path / "mine.csv"}},
        "set": {**DAM_ALONE, "reserve": {"10S": 20}},
        "variants": [{"name": "priced out", "set": {"resources.new.offer+": 2000}}, {"name": "taker"}],
    }
    with pytest.warns(Notice, match="2025-08-30 is left out"):
        result = timeline.study(study, tmp_path / "out", owner="Me", data=write(tmp_path, tables()), workers=1)
    prices = result.table.query("variant == 'taker'")["folder"].map(
        lambda folder: read_table(tmp_path / "out" / folder / "schedules.csv").query("resource == 'new'")["lmp"].mean()
    )
    assert result.ranking[["variant", "energy_mwh", "profit", "days_ahead"]].to_numpy().tolist() == [
        ["taker", 240, pytest.approx(240 * (prices.mean() - 7), abs=0.1), 2],
        ["priced out", 0, 0, 0],
    ]
    assert not result.warnings
    scores = read_table(tmp_path / "out/scorecard.csv").query("variant == 'taker' and name == 'DAM'")
    assert scores[["period", "hours"]].to_numpy().tolist() == [
        [str(DAY), 24],
        [str(AFTER), 24],
        ["summer", 48],
        ["all", 48],
    ]
    assert all(title in (tmp_path / "out/report.html").read_text("utf-8") for title in ("Profit of Me", "By season"))
    means, *ranked = ("\n".join(lines) for lines in study_lines(result))
    assert "Production cost $" in means and "Cost $" not in means and "Production cost" not in "".join(ranked)
