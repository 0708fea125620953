"""Saving a result and loading it again."""

import dataclasses
import errno
import json
import shutil

import pandas as pd
import pytest

import timeline
from tests.results.day import BASE, GAS, PEAKER, TABLES, contents, simulated
from timeline import InputError
from timeline.results import files, manifest
from timeline.results.table_files import TABLE_FORMATS


@pytest.fixture
def result():
    return simulated()


@pytest.fixture
def saved(result, tmp_path):
    return result.save(tmp_path / "out")


def edit_json(path, **changes):
    path.write_text(json.dumps({**json.loads(path.read_text()), **changes}))


@pytest.mark.parametrize("table_format", TABLE_FORMATS)
def test_a_result_comes_back_the_same(result, tmp_path, table_format):
    notes = pd.DataFrame({"unit": ["007", "8"], "error": [0.5, -2.0]})
    dataclasses.replace(result, extras={"notes": notes}).save(tmp_path / "out", format=table_format)
    loaded = timeline.load_result(tmp_path / "out")
    for name in TABLES:
        pd.testing.assert_frame_equal(getattr(loaded, name), getattr(result, name), rtol=1e-14, atol=0, obj=name)
    pd.testing.assert_frame_equal(loaded.extras["notes"], notes)
    assert set(loaded.dispatch["resource"]) == {BASE, GAS, PEAKER}
    assert (loaded.events, loaded.summary) == (result.events, result.summary)
    assert loaded.audit() == []
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_the_case_and_tables_are_enough_to_load(saved, result):
    for name in "manifest.json", "summary.json", "events.jsonl":
        (saved / name).unlink()
    assert timeline.load_result(saved).summary["totals"] == result.summary["totals"]


def test_a_run_is_not_overwritten_without_force(saved, result):
    before = contents(saved)
    with pytest.raises(InputError, match="already holds a run"):
        result.save(saved)
    assert contents(saved) == before


def test_force_replaces_our_files_and_keeps_all_others(saved, result):
    (saved / "checkpoints").mkdir()
    theirs = {"notes.txt": b"mine", "dispatch.xlsx": b"my pivot", "checkpoints/ideas.txt": b"mine too"}
    for name, content in theirs.items():
        (saved / name).write_bytes(content)
    timeline.load_result(saved).save(saved, format="parquet", force=True)
    assert theirs.items() <= contents(saved).items()
    assert not list(saved.glob("*.csv"))
    assert len(timeline.load_result(saved).dispatch) == 3 * 288


@pytest.mark.parametrize("name", ["case.yaml", "prices.csv", "report.html", "manifest.json"])
def test_even_force_does_not_replace_a_file_that_is_not_ours(result, tmp_path, name):
    theirs = {name: b'{"format": 1, "files": ["manifest.json", "thesis.txt"]}', "thesis.txt": b"years of work"}
    for file, content in theirs.items():
        (tmp_path / file).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}: timeline did not write this"):
        result.save(tmp_path, force=True)
    assert contents(tmp_path) == theirs


def test_a_manifest_cannot_name_a_file_outside_its_folder(saved, result):
    (outside := saved.parent / "thesis.txt").write_text("years of work")
    listed = json.loads((saved / "manifest.json").read_text())["files"]
    edit_json(saved / "manifest.json", files=[*listed, "../thesis.txt", str(outside)])
    result.save(saved, force=True)
    assert outside.read_text() == "years of work"


def test_a_disk_that_is_full_at_the_start_costs_nothing(saved, result, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = contents(saved.parent)
    monkeypatch.setattr(manifest, "write_json", full)
    for folder in saved, saved.with_name("new"):
        with pytest.raises(OSError, match="No space"):
            result.save(folder, force=True)
    assert contents(saved.parent) == before


def test_a_second_writer_is_kept_out(saved, result):
    with manifest.locked(saved), pytest.raises(InputError, match="another process is still writing"):
        result.save(saved, force=True)


@pytest.mark.parametrize("name", ["../up", "a/b", "dispatch", "nul", ""])
def test_an_extra_table_needs_a_plain_name(result, tmp_path, name):
    with pytest.raises(InputError, match="extras"):
        dataclasses.replace(result, extras={name: result.runs}).save(tmp_path / "out")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["manifest.json", "summary.json"])
def test_a_newer_format_is_refused(saved, name):
    edit_json(saved / name, format=2)
    with pytest.raises(InputError, match=r"is in format 2.*upgrade"):
        timeline.load_result(saved)


def test_every_faulty_table_is_named(saved):
    (saved / "flows.csv").unlink()
    shutil.copy(saved / "runs.csv", saved / "prices.csv")
    with pytest.raises(InputError) as refused:
        timeline.load_result(saved)
    assert "prices.csv: has no column start" in refused.value.faults[0]
    assert "flows.csv: the file is missing" in refused.value.faults[1]


@pytest.mark.parametrize(("name", "stem"), [("../../etc/x y", "etc-x-y"), ("..", "run"), ("C:\\A", "c-a")])
def test_no_name_becomes_a_path(tmp_path, monkeypatch, name, stem):
    monkeypatch.chdir(tmp_path)
    first = files.fresh_folder(name)
    first.mkdir(parents=True)
    assert first.parent.name == "runs"
    assert first.name.startswith(f"{stem}-")
    assert not files.fresh_folder(name).exists()
