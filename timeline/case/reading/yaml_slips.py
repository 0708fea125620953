"""What people type into YAML that it takes in another sense, or refuses with no word of the cause."""

import re
from collections.abc import Sequence
from typing import Any

CURLY_QUOTES = "\u201c\u201d\u2018\u2019"
_CURLY = 'it has curly quotes, as a word processor types them; use straight ones: "'
_DASH = "it has a dash that is no hyphen; type -"
_HASH = "YAML takes ` #` and what follows for a comment; put quotes round the name, or a space after the #"
_NUMBERED = re.compile(r" #\d\w*( \w+)?\s*($|[,}\]#])")
_FREE_TEXT = ("about", "name", "fuel", "bus", "from", "to", "resource", "line", "upstream", "downstream", "intertie")

_SYNTAX_SLIPS = (
    (r"^\s*\t", "it is indented with a tab; use spaces"),
    (r'"[^"]*\\[^"]*"', "a backslash in double quotes begins an escape; use single quotes, or / in a path"),
    (rf"(^|[:,\[{{-])\s*[{CURLY_QUOTES}]", _CURLY),
    (r"^\s*[\u2010-\u2015\u2212\u2022]\s", _DASH),
    (r"[\[{][^\]}]*\w #\d", _HASH),
    (r"^[\s-]*[A-Za-z_]\w*:[^\s\\/]", "a key's colon needs a space after it"),
    (r"\t", "it holds a tab; use spaces"),
)


def syntax_slip(lines: Sequence[str], numbers: Sequence[int]) -> tuple[int, str] | None:
    """The likely cause of a syntax error, and its line: the first of these lines that shows one."""
    for number in numbers:
        line = "".join(lines[max(number - 1, 0) : number])[:10_000].partition("# ")[0]
        if cause := next((cause for pattern, cause in _SYNTAX_SLIPS if re.search(pattern, line)), None):
            return number, cause
    return None


def key_slip(key: str, value: object) -> str | None:
    """Why an unquoted key cannot be what was meant."""
    if key[:1] and key[0] in CURLY_QUOTES:
        return f"{key}: {_CURLY}"
    if re.match(r"[\u2010-\u2015\u2212\u2022]\s", key):
        return f"{key}: {_DASH}"
    if value is None and re.match(r"[A-Za-z_]\w*:\S", key):
        return f"{key}: a key's colon needs a space after it"
    if value is None and re.fullmatch(r"\d{3}(\.\d+)?", key):
        return f"a comma has cut a number before {key}; write it with no thousands separator"
    return None


def name_slip(name: str, rest_of_line: str) -> str | None:
    return f"{name}{rest_of_line.rstrip()}: {_HASH}" if _NUMBERED.match(rest_of_line) else None


def value_slip(key: str, text: str, is_name: bool, rest_of_line: str) -> str | None:
    """Why an unquoted value cannot be what was meant."""
    if is_name and key != "about" and (cause := name_slip(text, rest_of_line)):
        return f"{key}: {cause}"
    if len(text) > 1 and text[0] in CURLY_QUOTES and key not in _FREE_TEXT and not (is_name and key.endswith("s")):
        return f"{key}: {text}: {_CURLY}"
    return None if is_name or not (cause := text_slip(text)) else f"{key}: {cause}"


def text_slip(text: str) -> str | None:
    """Why unquoted text that is no name cannot be what was meant."""
    if re.fullmatch(r"[\d\s.:-]*[\u2010-\u2015\u2212][\d\s.:\u2010-\u2015-]+|[\u2010-\u2015\u2022] .*", text):
        return f"{text}: {_DASH}"
    if re.fullmatch(r"[a-z_]{2,}:[\w.\[{\"]+( .*)?", text):
        return f"{text}: a key's colon needs a space after it"
    return None


def split_thousands(events: Sequence[Any]) -> str | None:
    """A number that its thousands separator has cut in two, among the scalars of a [list].

    It shows by a zero after the comma, or where the other commas have a space and only such ones have none.
    """
    groups: list[list[str]] = []
    spaced = False
    for before, event in zip([None, *events], events, strict=False):
        gap = (
            before
            and event.start_mark.line == before.end_mark.line
            and event.start_mark.column - before.end_mark.column
        )
        spaced |= (gap or 0) > 1
        if gap == 1:
            groups[-1].append(event.value)
        else:
            groups.append([event.value])
    joined = [",".join(group) for group in groups if group[1:]]
    zeros = (found[0] for text in joined if (found := re.search(r"(?<![\d.])[1-9]\d{0,2},0\d\d(?!\d)", text)))
    alike = spaced and all(re.fullmatch(r"-?[1-9]\d?,\d{3}(\.\d+)?", text) for text in joined)
    if cut := next(zeros, joined[0] if joined and alike else None):
        return f"{cut} would be two numbers; write {cut.replace(',', '')}, or put a space after the comma"
    return None
