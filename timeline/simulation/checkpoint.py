"""State and records to and from JSON-ready data. Arrays keep every bit, so a resumed run stays the same."""

import base64
import dataclasses
import sys
import zlib
from typing import Any

import numpy as np

from engines.market import schedule
from timeline.errors import InputError
from timeline.results.versions import FIRST_VERSION
from timeline.simulation import state

FORMAT = 1
_CLASSES: dict[str, Any] = {
    name: value
    for module in (state, schedule)
    for name, value in vars(module).items()
    if dataclasses.is_dataclass(value)
}
_ARRAYS = {"f": "<f8", "i": "<i8", "b": "|b1"}
_IF_ABSENT = {"RunRecord": {"version": FIRST_VERSION}}  # where a field's default is wrong for an older checkpoint


def encode(value: Any) -> Any:
    if value is None or (isinstance(value, str | int | float) and not isinstance(value, np.generic)):
        return value
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, np.ndarray):
        packed = zlib.compress(value.astype(_ARRAYS[value.dtype.kind]).tobytes(), 1)
        return {"array": value.dtype.kind, "shape": list(value.shape), "zlib": base64.b64encode(packed).decode()}
    if isinstance(value, list):
        return [encode(item) for item in value]
    if isinstance(value, tuple) and set(map(type, value)) == {str}:
        return {"tuple": list(value)}
    if isinstance(value, tuple):
        return {"tuple": [encode(item) for item in value]}
    if isinstance(value, dict):
        return {"pairs": [[key, encode(item)] for key, item in value.items()]}
    fields = {field.name: encode(getattr(value, field.name)) for field in dataclasses.fields(value)}
    return {"class": type(value).__name__, "fields": fields}


def _decode(data: Any) -> Any:
    if isinstance(data, list):
        return [_decode(item) for item in data]
    if not isinstance(data, dict):
        return sys.intern(data) if isinstance(data, str) else data  # every run names every line
    if "array" in data:
        raw = zlib.decompress(base64.b64decode(data["zlib"]))
        return np.frombuffer(raw, dtype=_ARRAYS[data["array"]]).reshape(data["shape"]).copy()
    if "tuple" in data:
        return tuple(_decode(item) for item in data["tuple"])
    if "pairs" in data:
        return {key: _decode(item) for key, item in data["pairs"]}
    fields = {name: _decode(item) for name, item in data["fields"].items()}
    return _CLASSES[data["class"]](**_IF_ABSENT.get(data["class"], {}) | fields)


def decode(checkpoint: dict[str, Any], part: str) -> Any:
    if checkpoint.get("format") != FORMAT:
        raise InputError(
            f"a checkpoint has format {checkpoint.get('format')!r}, and this release reads format {FORMAT}"
        )
    try:
        return _decode(checkpoint[part])
    except (KeyError, TypeError, ValueError, zlib.error) as error:
        raise InputError(f"a checkpoint is damaged: its {part} cannot be read ({error})") from None
