"""Run folders that Excel has touched, and drives with no locks."""

import codecs
import errno
import re

import filelock
import pandas as pd
import pytest

import timeline
from tests.markets import day_ahead, generator
from timeline.cli import main


@pytest.fixture(scope="module")
def result():
    return day_ahead(100.5, [generator("Chutes-à-Témiscamingue", 30.25, 80), generator("007", 40, 80)])


@pytest.fixture
def folder(result, tmp_path):
    result.save(tmp_path / "run")
    return tmp_path / "run"


def test_only_a_table_with_accents_has_the_mark_that_excel_needs(folder):
    assert (folder / "schedules.csv").read_bytes().startswith(codecs.BOM_UTF8 + b"run,")
    assert (folder / "runs.csv").read_bytes().startswith(b"run,")


@pytest.mark.parametrize("region", ["English", "French"])
def test_a_table_that_excel_saved_again_loads_and_is_named(result, folder, region):
    text = (folder / "schedules.csv").read_text("utf-8-sig").replace("False", "FALSE").replace("\n", "\r\n")
    text = re.sub(r"\.0\b", "", text)
    if region == "French":
        text = text.replace(",", ";").replace(".", ",").replace("FALSE", "FAUX")
    (folder / "schedules.csv").write_bytes(text.encode("cp1252"))
    with pytest.warns(UserWarning, match="schedules.csv: has been changed"):
        pd.testing.assert_frame_equal(timeline.load_result(folder).schedules, result.schedules)


def test_a_name_that_excel_took_for_a_number_does_not_pass_unseen(folder, capsys):
    (folder / "schedules.csv").write_bytes((folder / "schedules.csv").read_bytes().replace(b",007,", b",7,"))
    assert main(["audit", str(folder)]) == 1
    assert re.search(r"Warning: .*schedules.csv: has been changed", capsys.readouterr().err)


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOTSUP])
def test_a_drive_without_locks_is_warned_of(result, tmp_path, monkeypatch, code):
    def no_locks(*_, **__):
        raise OSError(code, "No locks available")

    monkeypatch.setattr(filelock.FileLock, "acquire", no_locks)
    with pytest.warns(UserWarning, match="no file locks"):
        result.save(tmp_path / "run")
    assert len(timeline.load_result(tmp_path / "run").schedules) == 48
