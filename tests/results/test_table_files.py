"""Tables come back as they went in, and no text becomes a formula."""

import csv
import datetime as dt
import re
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from timeline import InputError
from timeline.case.clock import EST
from timeline.results import table_files, workbooks
from timeline.results.table_files import TABLE_FORMATS, kinds_of, read_table, write_table

FORMULAS = ["=1+1", "+A1", "-2", "@SUM(A1)", " =1", "\t1", "{=1+1}"]
NAMES = [
    *FORMULAS,
    *["NA", "nan", "None", "007", "1e3", "TRUE", "2025-06-24", "'x", "'=x", "''=x", "'", ""],
    *['a,"b"', "a;b", "two\nlines", " padded ", "Rivière", "<r>&</r>", "_x0041_", "mailto:a", "../up"],
]
every_format = pytest.mark.parametrize("suffix", TABLE_FORMATS)


def there_and_back(table, path):
    write_table(table, path)
    return read_table(path, kinds_of(table))


@every_format
def test_awkward_names_come_back_unchanged(tmp_path, suffix):
    table = pd.DataFrame({"=name": NAMES, "mw": -1.5})
    pd.testing.assert_frame_equal(there_and_back(table, tmp_path / f"t.{suffix}"), table)


@every_format
def test_a_column_of_only_digits_stays_text(tmp_path, suffix):
    table = pd.DataFrame({"resource": ["007", "7", "1.50"], "mw": 1.0})
    assert there_and_back(table, tmp_path / f"t.{suffix}")["resource"].tolist() == ["007", "7", "1.50"]


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(st.lists(st.text("'=+-@ \t\r\n\",;a0"), min_size=1))
def test_any_text_survives_csv(tmp_path_factory, names):
    table = pd.DataFrame({"name": names, "mw": 1.0})
    assert there_and_back(table, tmp_path_factory.getbasetemp() / "any.csv")["name"].tolist() == names


@every_format
@pytest.mark.parametrize("rows", [3, 0])
def test_every_kind_of_value_comes_back(tmp_path, suffix, rows):
    times = [dt.datetime(2025, 6, 24, 11, 25, tzinfo=EST), None, dt.datetime(2025, 11, 2, 1, 5, tzinfo=EST)]
    table = pd.DataFrame(
        {
            "when": pd.Series(times, dtype=pd.DatetimeTZDtype("us", EST)),
            "mw": [-0.125, np.nan, np.inf],
            "hour": [1, 24, -3],
            "on": [True, False, True],
            "flag": ["SU", "", "SD"],
        }
    ).head(rows)
    pd.testing.assert_frame_equal(there_and_back(table, tmp_path / f"t.{suffix}"), table, check_exact=True)


def test_csv_keeps_every_digit_across_chunks(tmp_path, monkeypatch):
    monkeypatch.setattr(table_files, "_ROWS_AT_ONCE", 7)
    table = pd.DataFrame({"mw": np.random.default_rng(0).normal(size=100), "row": range(100)})
    pd.testing.assert_frame_equal(there_and_back(table, tmp_path / "t.csv"), table, check_exact=True)


def test_csv_is_as_the_manual_says(tmp_path):
    start = pd.Timestamp("2025-06-24 16:25", tz="UTC")
    write_table(pd.DataFrame({"start": [start], "name": "=x", "mw": -2.5, "limit": np.nan}), tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_bytes() == b"start,name,mw,limit\n2025-06-24T11:25:00-05:00,'=x,-2.5,\n"


@pytest.mark.parametrize("dtype", [object, "category"])
def test_no_csv_cell_begins_like_a_formula(tmp_path, dtype):
    write_table(pd.DataFrame({"@name": pd.Series(FORMULAS, dtype=dtype)}), tmp_path / "t.csv")
    with (tmp_path / "t.csv").open(newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert cells == ["'@name", "'=1+1", "'+A1", "'-2", "'@SUM(A1)", "' =1", "'\t1", "{=1+1}"]


def test_a_workbook_holds_no_formula_or_link(tmp_path):
    write_table(pd.DataFrame({"=name": NAMES}), tmp_path / "t.xlsx")
    with zipfile.ZipFile(tmp_path / "t.xlsx") as archive:
        sheet = archive.read("xl/worksheets/sheet1.xml").decode()
    assert "<t>=1+1</t>" in sheet
    assert not re.search("<f[ >]", sheet)
    assert "hyperlink" not in sheet


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr(workbooks, "ROWS_PER_SHEET", 4)
    table = pd.DataFrame({"row": range(10)})
    pd.testing.assert_frame_equal(there_and_back(table, tmp_path / "dispatch.xlsx"), table)
    assert CalamineWorkbook.from_path(tmp_path / "dispatch.xlsx").sheet_names == [
        "dispatch",
        "dispatch 2",
        "dispatch 3",
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"mw,on\n1,True\nlots,True\n", "row 3, column mw: 'lots' is not a number"),
        (b"mw,on\nTrue,True\n", "row 2, column mw: .* is not a number"),
        (b"mw,on\n1,maybe\n", "row 2, column on: 'maybe' is not true or false"),
        (b"mw,on\n1,5,True\n", "cannot be read as a table"),
        (b"mw|on\n1|True\n", r"has no column mw, on; its first column is 'mw\|on'"),
        (b"mw,on\n1,\x81\n", "no longer UTF-8"),
        (b"", "cannot be read as a table"),
    ],
)
def test_a_spoilt_table_is_refused_with_its_cause(tmp_path, content, cause):
    (tmp_path / "t.csv").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_table(tmp_path / "t.csv", {"mw": "number", "on": "boolean"})


@pytest.mark.parametrize("suffix", ["parquet", "xlsx"])
def test_a_damaged_file_is_refused(tmp_path, suffix):
    (tmp_path / f"t.{suffix}").write_bytes(b"not a table")
    with pytest.raises(InputError, match="cannot be read as a table"):
        read_table(tmp_path / f"t.{suffix}")
