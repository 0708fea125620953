"""From a file, a bundled name or plain data to a checked case."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from timeline import bundled
from timeline.case.paths import locate, with_value
from timeline.case.places import Place, plain
from timeline.case.schema import Case
from timeline.case.yaml_files import parse_yaml, read_yaml
from timeline.errors import InputError


def parse_assignments(assignments: Iterable[str]) -> dict[str, Any]:
    pairs = (text.partition("=") for text in assignments)
    return {path: plain(parse_yaml(value, Place(f"--set {path}"), [])) for path, _, value in pairs}


def load_case(source: str | Path | dict[str, Any], set: Mapping[str, Any] | None = None) -> Case:
    document = plain(source) if isinstance(source, dict) else read_yaml(bundled.cases().get(str(source), source))
    try:
        for path, value in (set or {}).items():
            document = with_value(document, locate(document, path), plain(value))
        return Case.parse(document)
    except ValidationError as error:
        raise InputError(*(f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors())) from None
    except ValueError as error:
        raise InputError(str(error)) from None
