"""A study file is checked in full before anything is solved or written."""

from pathlib import Path

import pytest

from timeline.cli import main
from timeline.studies import cluster
from timeline.studies.definition import bundled_studies, read_study
from timeline.studies.members import members_of

REPORTS = Path(__file__).parents[3] / "shared/ieso/reports"
CASE = "case: three-units\n"


def members(tmp_path, text):
    (tmp_path / "study.yaml").write_text(text)
    return members_of(read_study(tmp_path / "study.yaml"), print).members


@pytest.mark.parametrize(
    ("text", "faults"),
    [
        (CASE + "format: 2", ["in format 2, and this version reads 1"]),
        ("- a", ["a study is a mapping"]),
        ("date: 2025-06-24\nresources: []", ["this is a case"]),
        ("seeds: 2", ["either `case`"]),
        ("case: three-unit", ["line 1: case:", "did you mean 'three-units'"]),
        (CASE + "variant: []\nseeds: 0", ["line 2: variant: unknown key; did you mean 'variants'", "line 3: seeds"]),
        (CASE + "variants: [{name: a}, {name: a}]", ["'a' is there twice"]),
        (CASE + "variants: [{name: a, sets: {}}]", ["variants.0.sets: unknown key; did you mean 'set'"]),
        (CASE + "grid: {resources.gas.mlp: 5}", ["line 2: grid.resources.gas.mlp: write a list, not 5"]),
        (CASE + "grid: {days: [1]}\nvariants: [{name: a, set: {days: 2}}]", ["line 3", "the grid sets this too"]),
        (CASE + "seeds: 3", ["line 2: seeds: no member has forecast error"]),
        (CASE + "seeds: 9000\ngrid: {days: [1, 2]}", ["18,000 members; the limit is 10,000"]),
        (
            CASE + "variants:\n- {name: a, set: {resources.gass.mlp: 1}}\n- {name: b, set: {resources.gas.mlp: -1}}\n"
            "- name: c\n  events:\n  - {type: trip, resource: coal, at: 10:00}",
            [
                "3 errors",
                "line 3: resources.gass.mlp",
                "line 4: resources.gas.mlp",
                "line 7: event: resource: there is no",
            ],
        ),
        (CASE + "grid:\n  resources.gas.mlp: [50, 900]", ["line 3: resources.gas.mlp", "900"]),
        (CASE + "repeats: 1", ["line 2: repeats: an interval needs from 2"]),
        (CASE + "repeats: 2\ngrid: {settings.repeat: [1]}", ["line 3", "`repeats` sets this too"]),
        (CASE + "resource: gass", ["line 2: resource gass: there is no such resource; did you mean 'gas'"]),
        (CASE + "with: mine.csv", ["line 2: with: say what the table holds"]),
        (CASE + "with:\n  resources:\n  - {name: gas, mlp: -1}", ["line 4: resources.gas.mlp"]),
        (CASE + "variants:\n- {name: a, with: {resources: {file: lost.csv}}}", ["line 3", "lost.csv"]),
        (CASE + "variants: [{name: a, replay: {}}]", ["the study has no `replay`"]),
        ("replay: {from: 2025-06-04, dates: [2025-06-05], data: .}", ["line 1: replay: give either `from`"]),
        ("replay: {from: 2025-06-04, to: 2025-06-05, data: .}", ["line 1: replay:"]),
        ("replay: {from: 4 June}", ["replay.from: '4 June' is not a date"]),
        ("replay: {from: 2025-06-04, to: 2025-06-01, data: .}", ["line 1: replay:", "a range runs forward"]),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(tmp_path, capsys, text, faults):
    (tmp_path / "study.yaml").write_text(text)
    assert main(["study", str(tmp_path / "study.yaml"), "--out", str(tmp_path / "out")]) == 2
    said = capsys.readouterr().err
    for fault in ["study.yaml", *faults]:
        assert fault in said
    assert not (tmp_path / "out").exists()


def test_without_dask_it_says_what_to_install(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(cluster, "find_spec", lambda name: None)
    assert main(["study", "carry-through", "--out", str(tmp_path), "--workers", "2"]) == 2
    assert "`study` extra" in capsys.readouterr().err


def test_variants_grid_and_seeds_are_crossed_and_alike_members_share_a_job(tmp_path):
    found = members(
        tmp_path,
        CASE + "set: {resources.gas.lead_time: 3}\nseeds: [5, 7]\ngrid: {settings.forecast_error.demand: [0, 0.1]}\n"
        "variants:\n- name: a\n- {name: b, set: {resources.gas.lead_time: 4}, "
        "events: [{type: trip, resource: gas, at: 9:00}]}",
    )
    assert [member.label for member in found] == [
        f"{name}, demand={error}, seed {seed}" for name in "ab" for error in (0, 0.1) for seed in (5, 7)
    ]
    assert len({member.job.digest for member in found}) == 6
    first, last = found[2].job.case(), found[-1].job.case()
    assert (first.resources[1].lead_time.hot, first.settings.forecast_error.seed, first.events) == (3, 5, ())
    assert (last.resources[1].lead_time.hot, last.settings.forecast_error.seed, last.events[0].at) == (4, 7, 540)


def test_each_variant_has_the_same_repeats_and_offers_with_no_costs_are_warned_of():
    variants = [{"name": "a"}, {"name": "b", "with": {"resources": [{"name": "gas", "start_up": 9000}]}}]
    membership = members_of(read_study({"case": "three-units", "variants": variants}, repeats=2), print)
    assert [member.label for member in membership.members] == [f"{name}, repeat {n}" for name in "ab" for n in (1, 2)]
    assert [member.job.case().settings.repeat for member in membership.members] == [1, 2, 1, 2]
    assert membership.warnings[0].startswith("The offers of gas differ")


def test_files_are_found_beside_the_study_and_travel_inside_the_job(tmp_path):
    (tmp_path / "base.yaml").write_text("extends: three-units\n")
    text, digests = "case: base.yaml\nset: {demand.main.actual: {file: load.csv, column: MW}}", set()
    for mw in 300, 310:
        (tmp_path / "load.csv").write_text("MW\n" + f"{mw}\n" * 24)
        (member,) = members(tmp_path, text)
        (tmp_path / "load.csv").unlink()
        assert set(member.job.case().demand[0].actual) == {mw}
        digests.add(member.job.digest)
    assert len(digests) == 2


@pytest.mark.parametrize("name", ["carry-through", "pd-calendar"])
def test_the_bundled_studies_are_valid(name):
    study = read_study(name)
    assert study.path == bundled_studies()[name]
    assert {member.factors["variant"] for member in members_of(study, print).members} == {
        variant.name for variant in study.definition.variants
    }


@pytest.mark.skipif(not REPORTS.exists(), reason="needs the IESO's reports")
def test_each_replay_date_is_a_case_of_its_own(tmp_path):
    found = members(tmp_path, f"replay: {{from: 2025-06-04, to: 2025-06-05, data: '{REPORTS}', gas_price: 5}}")
    assert [member.label for member in found] == ["base, 2025-06-04", "base, 2025-06-05"]
    case = found[1].job.case()
    assert (str(case.date), case.days) == ("2025-06-05", 1)
    assert "5.00 CAD/MMBtu" in case.about
    assert "observed" in found[1].job.extras
