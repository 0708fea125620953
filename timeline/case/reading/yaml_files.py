"""YAML and JSON, read with line numbers and limits.

The data is built from the parser's events, because PyYAML's own loader reads 19:00 as 1140, NO as false and 010 as 8,
keeps the last of two equal keys in silence, and has no limit on nesting or aliases.
"""

import io
import json
import re
from collections.abc import Collection
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any

import yaml

from timeline.case.places import DEEPEST, Place, PlacedDict, PlacedList, plain
from timeline.case.reading.yaml_slips import key_slip, name_slip, split_thousands, syntax_slip, text_slip, value_slip
from timeline.errors import InputError
from timeline.tables.files import MEGABYTE, decode, read_bytes

LARGEST_YAML = 50 * MEGABYTE
MOST_ALIASED_VALUES = 2_000_000
# In a case these hold names, so `010` and `1e3` stay as typed.
TEXT_KEYS = frozenset({
    "name", "about", "fuel", "bus", "buses", "substitutes", "from", "to", "line", "contingencies", "intertie",
    "resource", "resources", "upstream", "downstream", "path", "extends", "file", "sheet", "column",
    "time_column", "owner",
})  # fmt: skip

_Parser: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NUMBER = re.compile(r"[-+]?(?:\d+(?:_\d{3})*(\.\d*)?|(\.\d+))([eE][-+]?\d+)?\Z", re.ASCII)
_NULLS = ("", "~", "null", "Null", "NULL")
_WORDS = {
    **dict.fromkeys(_NULLS),
    **dict.fromkeys(("true", "True", "TRUE"), True),
    **dict.fromkeys(("false", "False", "FALSE"), False),
}
_TEXT_TAGS = ("!", "tag:yaml.org,2002:str")
_OTHER_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("int", "float", "bool", "null", "map", "seq", "timestamp")}


def _scalar(text: str) -> Any:
    if found := _NUMBER.match(text):
        return float(text) if found.lastindex or len(text) > 100 else int(text)
    return _WORDS.get(text, text)


class _Reader:
    def __init__(self, text: str, origin: Place, text_keys: Collection[str], faults: list[str], numbered: bool) -> None:
        self.next = _Parser(text).get_event
        self.lines = re.split("[\n\x85\u2028\u2029]", text)
        self.origin, self.text_keys, self.faults, self.numbered = origin, text_keys, faults, numbered
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.values = self.aliased = self.reached = 0

    def place(self, event: Any) -> Place:
        origin = self.origin
        return Place(origin.source, event.start_mark.line + 1, origin.folder) if self.numbered else origin

    def document(self, as_text: bool) -> Any:
        found = None
        while not isinstance(event := self.next(), yaml.StreamEndEvent):
            if isinstance(event, yaml.NodeEvent) and (value := self.value(event, 0, as_text)) is not None:
                if found is not None:
                    raise InputError(f"{self.place(event)}: a second document begins here; a file holds one")
                found = value
        return found

    def value(self, event: Any, depth: int, as_text: bool) -> Any:
        if type(event) is yaml.AliasEvent:
            return self.alias(event, depth)
        if event.tag and event.tag not in _TEXT_TAGS and event.tag not in _OTHER_TAGS:
            raise InputError(f"{self.place(event)}: the tag {event.tag} is not allowed; write plain data")
        before, reached, self.reached = self.values, self.reached, depth
        self.values += 1
        if type(event) is yaml.ScalarEvent:
            keep = event.style or event.tag in _TEXT_TAGS or (as_text and event.value not in _NULLS)
            value = event.value if keep else _scalar(event.value)
        else:
            self.check_depth(event, depth + 1)
            value = self.mapping(depth) if type(event) is yaml.MappingStartEvent else self.sequence(depth, as_text)
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - before, self.reached - depth
        self.reached = max(reached, self.reached)
        return value

    def check_depth(self, event: Any, depth: int) -> None:
        if depth >= DEEPEST:
            raise InputError(f"{self.place(event)}: values are nested more than {DEEPEST} deep")

    def alias(self, event: Any, depth: int) -> Any:
        if event.anchor not in self.anchors:
            raise InputError(f"{self.place(event)}: *{event.anchor} refers to no complete &{event.anchor} above it")
        value, size, height = self.anchors[event.anchor]
        self.values += size
        self.aliased += size
        self.reached = max(self.reached, depth + height)
        self.check_depth(event, depth + height)
        if self.aliased > MOST_ALIASED_VALUES:
            raise InputError(f"{self.place(event)}: aliases repeat more than {MOST_ALIASED_VALUES:,} values")
        return value

    def sequence(self, depth: int, as_text: bool) -> PlacedList:
        items, numbers = PlacedList(), []
        while type(event := self.next()) is not yaml.SequenceEndEvent:
            items.append(value := self.value(event, depth + 1, as_text))
            if type(value) in (int, float) and type(event) is yaml.ScalarEvent:
                numbers.append(event)
            elif type(event) is yaml.ScalarEvent and not event.style:
                cause = name_slip(event.value, self.after(event)) if as_text else text_slip(event.value)
                if cause:
                    raise InputError(f"{self.place(event)}: {cause}")
            if not isinstance(value, int | float):
                items.places[len(items) - 1] = self.place(event)
        if numbers and (cause := split_thousands(numbers)):
            raise InputError(f"{self.place(numbers[0])}: {cause}")
        return items

    def after(self, event: Any) -> str:
        """The rest of the line on which a value ends."""
        end = event.end_mark
        return "".join(line[end.column : end.column + 100] for line in self.lines[end.line : end.line + 1])

    def refuse_slips(self, key: Any, written: Any, value: Any) -> None:
        cause = None if key.style else key_slip(key.value, value)
        if not cause and type(written) is yaml.ScalarEvent and not written.style and value is not None:
            cause = value_slip(key.value, written.value, key.value in self.text_keys, self.after(written))
        if cause:
            raise InputError(f"{self.place(key)}: {cause}")

    def mapping(self, depth: int) -> PlacedDict:
        mapping, inherited = PlacedDict(), []
        while type(event := self.next()) is not yaml.MappingEndEvent:
            place = self.place(event)
            if type(event) is not yaml.ScalarEvent:
                raise InputError(f"{place}: a key must be a word, a number or a time")
            key = event.value
            value = self.value(written := self.next(), depth + 1, key in self.text_keys)
            self.refuse_slips(event, written, value)
            if key == "<<" and not event.style:
                inherited += value if isinstance(value, list) else [value]
                if not all(isinstance(item, PlacedDict) for item in inherited):
                    raise InputError(f"{place}: << takes a mapping, or a list of them")
                continue
            if key in mapping:
                first = mapping.places[key].line * self.numbered
                self.faults.append(
                    f"{place}: the key {key!r} is given twice" + f", first on line {first}" * bool(first)
                )
            mapping.put(key, value, place)
        for source in inherited:
            for key in (key for key in source if key not in mapping):
                mapping.put(key, source[key], source.places[key])
        return mapping


def _syntax_fault(error: yaml.YAMLError, text: str, origin: Place, numbered: bool) -> str:
    if isinstance(error, yaml.MarkedYAMLError) and error.problem_mark:
        line, cause = error.problem_mark.line + 1, str(error.problem)
        if numbered and error.context_mark and error.context_mark.line + 1 != line:
            cause += f" ({error.context} that begins on line {error.context_mark.line + 1})"
    else:
        found = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line, cause = text.count("\n", 0, found.start() if found else 0) + 1, "it holds a control character"
    begins = getattr(error, "context_mark", None)
    near = [line, *([begins.line + 1] if begins else []), line - 1]
    if (
        "nesting depth" not in cause
        and "control character" not in cause
        and (slip := syntax_slip(text.split("\n"), near))
    ):
        line, cause = slip
    elif "\u00a0" in "".join(text.split("\n")[max(line - 2, 0) : line]):
        cause = "this line or the one above has a non-breaking space; type a plain one"
    elif "nesting depth" in cause:
        cause = f"values are nested more than {DEEPEST} deep"
    elif "mapping values are not allowed" in cause:
        cause = "a colon is out of place; check the indentation, and put quotes round text that holds a colon"
    return f"{origin._replace(line=line) if numbered else origin}: cannot be read as YAML or JSON: {cause}"


def parse_yaml(
    text: str, origin: Place, faults: list[str], text_keys: Collection[str] = (), key: str = "", numbered: bool = True
) -> Any:
    """Data that knows its places. Values under `text_keys` stay as typed; a doubled key is added to `faults`."""
    if text.lstrip().startswith("{"):
        # JSON writes a character beyond U+FFFF as two escapes, which YAML does not join.
        pair = r"(?<!\\)\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}"
        text = re.sub(pair, lambda found: json.loads(f'"{found[0]}"'), text).replace("\n\t", "\n ")
    try:
        return _Reader(text, origin, text_keys, faults, numbered).document(key in text_keys)
    except yaml.YAMLError as error:
        raise InputError(_syntax_fault(error, text, origin, numbered)) from None
    except UnicodeError:
        raise InputError(f"{origin}: it holds a character that is not valid Unicode") from None


def read_placed(path: Path, faults: list[str], text_keys: Collection[str] = ()) -> Any:
    text = decode(read_bytes(path, LARGEST_YAML), str(path))
    return parse_yaml(text, Place(str(path), folder=path.parent), faults, text_keys)


def read_yaml(path: str | Path) -> Any:
    """A YAML or JSON file as plain data. Keys, dates and times are text."""
    faults: list[str] = []
    data = read_placed(Path(path), faults)
    if faults:
        raise InputError(*faults)
    return plain(data)


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    def ignore_aliases(self, data: object) -> bool:
        return True


# Quote any text that the reader above would take for a number.
_Dumper.add_implicit_resolver("tag:yaml.org,2002:float", _NUMBER, list("-+.0123456789"))


def yaml_text(data: Any) -> str:
    """Plain data as YAML that `read_yaml` reads back exactly.

    It is what `yaml.dump` writes, in a third of the time: a large grid's case has hundreds of thousands of values.
    """
    stream = io.StringIO()
    dumper = _Dumper(stream, allow_unicode=True, width=120)

    @lru_cache(maxsize=None, typed=True)
    def scalar(value: Any) -> yaml.ScalarEvent:
        node = dumper.represent_data(value)
        bare = not isinstance(value, str) or dumper.resolve(yaml.ScalarNode, value, (True, False)) == node.tag
        return yaml.ScalarEvent(None, node.tag, (bare, isinstance(value, str)), node.value)

    def write(value: Any) -> None:
        if not isinstance(value, dict | list | tuple):
            dumper.emit(scalar(value))
            return
        is_mapping = isinstance(value, dict)
        parts = list(chain.from_iterable(value.items())) if isinstance(value, dict) else value
        flat = not any(isinstance(part, dict | list | tuple) for part in parts)
        dumper.emit(
            (yaml.MappingStartEvent if is_mapping else yaml.SequenceStartEvent)(None, None, True, flow_style=flat)
        )
        for part in parts:
            write(part)
        dumper.emit(yaml.MappingEndEvent() if is_mapping else yaml.SequenceEndEvent())

    dumper.open()
    dumper.emit(yaml.DocumentStartEvent())
    write(data)
    dumper.emit(yaml.DocumentEndEvent())
    dumper.close()
    return stream.getvalue()
