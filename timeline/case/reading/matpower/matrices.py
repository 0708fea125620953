"""A MATPOWER case's fields, from its .m or .mat file.

An .m file is a program. Only its plain assignments are read, and any other statement is refused, since it may change
the data: MATPOWER's distribution cases end by turning kW into MW. The parsers on PyPI pass over such lines in silence.
"""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from timeline.case.places import Place
from timeline.case.values import Array, shown
from timeline.errors import InputError
from timeline.tables.files import MEGABYTE, decode, read_bytes

LARGEST_FILE = 50 * MEGABYTE  # pglib-opf's grid of 78,484 buses has 26
COLUMNS = {
    "bus": "BUS_I BUS_TYPE PD QD GS",
    "gen": "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN",
    "branch": "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
    "gencost": "MODEL STARTUP SHUTDOWN NCOST",
}
_MAY_BE_ABSENT = ("ANGMIN", "ANGMAX")
_MAY_BE_INFINITE = ("RATE_A", "RATE_C", *_MAY_BE_ABSENT)
_SAVE_IT = "in MATLAB or Octave, savecase('plain.m', loadcase(FILE)) writes the same case as plain data"

_TEXT = r"""'(?:[^'\n]|'')*'|"[^"\n]*\""""
_BLOCK_COMMENT = re.compile(r"^[ \t]*[%#]\{[ \t]*$.*?(?:^[ \t]*[%#]\}[ \t]*$|\Z)", re.MULTILINE | re.DOTALL)
_COMMENT = re.compile(rf"({_TEXT})|(\.\.\.).*|[%#].*")
_STATEMENT = re.compile(
    rf"""function\b.*|(?:end|endfunction|return)\b
    |\w+\.(?P<name>[\w.]+)\s*=\s*
    (?:\[(?P<matrix>[^\]]*)\]|\{{(?P<cells>(?:{_TEXT}|[^}}'"])*+)\}}|(?P<text>{_TEXT})|(?P<number>[-+\w.]+))
    [ \t]*(?=[;,\n]|\Z)""",
    re.VERBOSE,
)
_BETWEEN = re.compile(r"[\s;,]*")


@dataclass(frozen=True)
class Matrix:
    name: str
    values: Array
    places: list[Place]
    """Of each row."""

    def __len__(self) -> int:
        return len(self.values)

    def fault(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.places[row]}: mpc.{self.name}, row {row + 1}: {cause}")

    def column(self, name: str) -> list[float]:
        """By MATPOWER's name for it."""
        at = COLUMNS[self.name].split().index(name)
        if at >= self.values.shape[1]:
            if len(self) and name not in _MAY_BE_ABSENT:
                raise self.fault(0, f"there are {self.values.shape[1]} columns, but {name} is column {at + 1}")
            return [0.0] * len(self)
        values = self.values[:, at]
        for row in np.flatnonzero(np.isnan(values) if name in _MAY_BE_INFINITE else ~np.isfinite(values)):
            raise self.fault(int(row), f"{name} is {values[row]}; give a finite number")
        return values.tolist()

    def bus_names(self, name: str) -> list[str]:
        numbers = self.column(name)
        for row, number in enumerate(numbers):
            if not number.is_integer():
                raise self.fault(row, f"{name} is {number:g}, but buses have whole numbers")
        return [str(int(number)) for number in numbers]


@dataclass
class MatpowerFile:
    path: Path
    fields: dict[str, Matrix | list[str]] = field(default_factory=dict)

    def matrix(self, name: str) -> Matrix:
        if not isinstance(found := self.fields.get(name), Matrix):
            raise InputError(f"{self.path}: it has no matrix mpc.{name}, so it is not a MATPOWER case of version 2")
        return found

    def texts(self, name: str) -> list[str]:
        return found if isinstance(found := self.fields.get(name), list) else []


def _rows(body: str, first_line: int) -> Iterator[tuple[int, list[str]]]:
    """Each row's line and words. A row ends at a semicolon, or with a line that `...` does not carry on."""
    carried = ""
    for number, line in enumerate(body.split("\n"), first_line):
        if line.endswith("..."):
            carried += line[:-3] + " "
            continue
        for row in (carried + line).split(";"):
            if words := row.replace(",", " ").split():
                yield number, words
        carried = ""


def _matrix(name: str, body: str, place: Place) -> Matrix:
    rows = list(_rows(body, place.line))
    width = max((len(words) for _, words in rows), default=0)
    matrix = Matrix(name, np.full((len(rows), width), np.nan), [Place(place.source, line) for line, _ in rows])
    for row, (_, words) in enumerate(rows):
        if len(words) != len(rows[0][1]) and name != "gencost":  # a cost's row says how long it is
            raise matrix.fault(row, f"it has {len(words)} columns, but the first row has {len(rows[0][1])}")
        try:
            matrix.values[row, : len(words)] = [float(word) for word in words]
        except ValueError as error:
            word = str(error).partition(": ")[2][:40]
            raise matrix.fault(row, f"{word} is not a number; if it is a formula, {_SAVE_IT}") from None
    return matrix


def _from_program(text: str, path: Path) -> Iterator[tuple[str, Matrix | list[str]]]:
    text = _BLOCK_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    text, at, line = _COMMENT.sub(r"\1\2", text), 0, 1
    while (begins := _BETWEEN.match(text, at).end()) < len(text):  # type: ignore[union-attr]
        line += text.count("\n", at, begins)
        if not (found := _STATEMENT.match(text, begins)):
            statement = text[begins : begins + 200].partition("\n")[0].strip()
            if re.fullmatch(r"\w+\.[\w.]+\s*=\s*\[", statement) and "]" not in text[begins:]:
                raise InputError(f"{path}, line {line}: {shown(statement)} is never closed; is the file cut short?")
            raise InputError(
                f"{path}, line {line}: {shown(statement)} is not of the form mpc.FIELD = DATA, and code is not run; "
                + _SAVE_IT
            )
        if (numbers := found["number"] or found["matrix"]) is not None:
            first = line + text.count("\n", begins, found.start(found.lastindex or 0))
            yield found["name"], _matrix(found["name"], numbers, Place(str(path), first))
        elif found["name"]:
            texts = re.findall(_TEXT, found["text"] or found["cells"])
            yield found["name"], [each[1:-1].replace("''", "'").strip() for each in texts]
        line, at = line + found[0].count("\n"), found.end()


def _from_binary(data: bytes, path: Path) -> Iterator[tuple[str, Matrix | list[str]]]:
    from scipy.io import loadmat

    try:
        variables: dict[str, Any] = loadmat(io.BytesIO(data))
    except Exception as error:  # SciPy has no one class for a damaged file
        raise InputError(f"{path}: cannot be read as a MAT-file of version 7 or earlier ({error})") from None
    for value in list(variables.values()):
        if isinstance(value, np.ndarray) and value.size == 1 and "bus" in (value.dtype.names or ()):
            variables = {name: value[name].item() for name in value.dtype.names or ()}
    for name, value in variables.items():
        if isinstance(value, np.ndarray) and value.dtype.kind in "fiu" and value.ndim == 2:
            yield name, Matrix(name, value.astype(float), [Place(str(path))] * len(value))
        elif isinstance(value, np.ndarray):
            yield name, ["".join(map(str, np.ravel(each))).strip() for each in value.ravel()]


def read_matpower(path: Path) -> MatpowerFile:
    data = read_bytes(path, LARGEST_FILE)
    if path.suffix.lower() == ".mat":
        return MatpowerFile(path, dict(_from_binary(data, path)))
    return MatpowerFile(path, dict(_from_program(decode(data, str(path)), path)))
