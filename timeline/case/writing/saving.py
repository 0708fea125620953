"""Write a case so that loading it gives the same case."""

import re
from pathlib import Path
from typing import Any

from timeline.case.clock import DAY, HOUR, INTERVAL, INTERVALS_PER_DAY, Clock
from timeline.case.paths import path_to
from timeline.case.places import value_at
from timeline.case.reading.yaml_files import yaml_text
from timeline.case.schema import FORMAT, Case
from timeline.case.shapes import values_in
from timeline.case.values import Kind
from timeline.tables.table import folded


def _series_text(columns: dict[str, list[Any]], clock: Clock, step: int) -> str:
    lines = [",".join(["Date", "Hour", *["Interval"] * (step < HOUR), *columns])]
    for minute, values in zip(range(0, clock.hours * HOUR, step), zip(*columns.values(), strict=True), strict=True):
        when = f"{clock.time(minute).date()},{minute % DAY // HOUR + 1}"
        when += f",{minute % HOUR // INTERVAL + 1}" * (step < HOUR)
        lines.append(",".join([when, *map(repr, values)]))
    return "\n".join(lines) + "\n"


def save_case(case: Case, path: str | Path) -> list[Path]:
    """Write a case as YAML, with its long series in CSV files beside it. Returns the files, the case's own first."""
    path, clock = Path(path), case.clock
    document = {"format": FORMAT, **case.to_dict()}
    files = {HOUR: path.with_name(f"{path.stem}-hourly.csv"), INTERVAL: path.with_name(f"{path.stem}-intervals.csv")}
    tables: dict[int, dict[str, list[Any]]] = {}
    taken: set[str] = set()
    for location, value, shape in list(values_in(document)):
        if shape.kind is Kind.SERIES and isinstance(value, list) and len(value) > INTERVALS_PER_DAY:
            step = HOUR if len(value) == clock.hours else INTERVAL
            # A header begins with a key of the case and holds no sign, so a spreadsheet never takes it for a formula.
            header = re.sub(r"[^\w.]+", "_", path_to(case.document, location))
            while folded(header) in taken:
                header += f".{len(taken)}"
            taken.add(folded(header))
            tables.setdefault(step, {})[header] = value
            value_at(document, location[:-1])[location[-1]] = {"file": files[step].name, "column": header}
    texts = {files[step]: _series_text(columns, clock, step) for step, columns in tables.items()}
    path.parent.mkdir(parents=True, exist_ok=True)
    for file, text in {**texts, path: yaml_text(document)}.items():
        file.write_text(text, encoding="utf-8", newline="\n")
    return [path, *texts]
