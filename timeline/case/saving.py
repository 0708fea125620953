"""Write a case so that loading it gives the same case."""

from pathlib import Path

from timeline.case.schema import Case
from timeline.case.yaml_files import yaml_text


def save_case(case: Case, path: str | Path) -> list[Path]:
    Path(path).write_text(yaml_text({"format": 1, **case.to_dict()}), encoding="utf-8")
    return [Path(path)]
