"""What a page is made of, and how it becomes one file that needs nothing else."""

import base64
import json
import os
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import InitVar, dataclass, field
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from timeline.case.clock import DAY, Clock
from timeline.report.figure import Figure, stamp
from timeline.results.files import write_text
from timeline.version import __version__

MOST_TABLE_ROWS = 500


@dataclass
class Chooser:
    """A drop-down list, which every chart that names it follows."""

    label: str
    options: Sequence[str]


@dataclass
class Chart:
    key: str
    title: str
    figures: InitVar[Iterable[Figure | list[Figure]]]
    """One for each option of the chooser. A list is by day: first for all days, then for each."""
    note: str = ""
    chooser: Chooser | None = None
    half: bool = False
    """Whether it shares a wide screen's width with the next."""

    height: int = field(init=False)
    """The room to keep for it until it is drawn."""
    packed: str = field(init=False)
    """Compressed, since the figures of one chart repeat each other. It also leaves no name for HTML to read."""

    def __post_init__(self, figures: Iterable[Figure | list[Figure]]) -> None:
        """Each figure is packed as it comes, since those of a long run are large."""
        packer = zlib.compressobj(2)
        pieces = [packer.compress(b"[")]
        for number, figure in enumerate(figures):
            if not number:
                self.height = (figure[0] if isinstance(figure, list) else figure)["layout"]["height"]
            text = json.dumps(figure, separators=(",", ":"), default=_typed_array, allow_nan=False)
            pieces.append(packer.compress(("," * (number > 0) + text).encode()))
        self.packed = base64.b64encode(b"".join([*pieces, packer.compress(b"]"), packer.flush()])).decode()


@dataclass
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: range = range(1, 99)
    """The columns to set flush right."""
    note: str = ""
    folded: bool = False
    half: bool = False


@dataclass
class Section:
    key: str
    title: str
    parts: list[Chart | Table | Chooser | str]


@dataclass
class Notice:
    level: str
    """good, warning, bad or plain."""
    title: str
    lines: Sequence[str] = ()


@dataclass
class Tile:
    label: str
    value: str
    detail: str = ""


@dataclass
class Page:
    title: str
    subtitle: str
    about: str = ""
    tiles: list[Tile] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    clock: Clock | None = None
    """With more than one day, the page has a list of them."""

    def days(self) -> list[tuple[str, str, str]]:
        if (clock := self.clock) is None or clock.days == 1:
            return []
        each = [(f"{clock.time(start):%a %d %b %Y}", start, start + DAY) for start in range(0, clock.end, DAY)]
        return [(name, stamp(clock, a), stamp(clock, b)) for name, a, b in [("All days", 0, clock.end), *each]]


def chosen(key: str, title: str, chooser: Chooser, draw: Callable[[str], Any], note: str = "", **more: Any) -> Chart:
    return Chart(key, title, map(draw, chooser.options), note, chooser, **more)


def by_day(clock: Clock, whole: Figure, draw: Callable[[int], Figure]) -> Figure | list[Figure]:
    return whole if clock.days == 1 else [whole, *map(draw, range(clock.days))]


def some(lines: Iterable[str], total: int, where: str, most: int = 6) -> list[str]:
    kept = [line for line, _ in zip(lines, range(most), strict=False)]
    return kept + [f"and {total - len(kept):,} more: {where}"] * (total > len(kept))


def _typed_array(values: Any) -> dict[str, str]:
    """Plotly's binary form. Seven digits are enough for MW and prices; dollar totals travel as text."""
    data = base64.b64encode(np.ascontiguousarray(values, dtype="<f4").tobytes()).decode()
    return {"dtype": "f4", "bdata": data, "shape": ",".join(map(str, values.shape))}


@cache
def _templates() -> Environment:
    loader = PackageLoader("timeline.report", "assets")
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.globals |= {"kind": lambda part: type(part).__name__, "most_rows": MOST_TABLE_ROWS}
    return environment


def _plotly_js() -> Iterator[str]:
    """Found without importing Plotly. In pieces, since each copy of the whole takes over ten megabytes."""
    spec = find_spec("plotly")
    assert spec and spec.origin
    with (Path(spec.origin).parent / "package_data" / "plotly.min.js").open(encoding="utf-8") as file:
        yield from iter(lambda: file.read(65_536), "")


def fragment(page: Page) -> str:
    """The page's top and its tables, with no script, for a notebook."""
    return _templates().get_template("notebook.html").render(page=page)


def write_page(page: Page, path: str | os.PathLike[str]) -> None:
    assets = Path(__file__).parent / "assets"
    text = {name: (assets / f"report.{name}").read_text(encoding="utf-8") for name in ("css", "js")}
    choosers = [id(part) for section in page.sections for part in section.parts if isinstance(part, Chooser)]
    html = (
        _templates()
        .get_template("page.html")
        .generate(
            page=page, version=__version__, plotly=_plotly_js(), number=lambda each: choosers.index(id(each)), **text
        )
    )
    write_text(Path(path), html)


def is_report(path: Path) -> bool:
    with path.open("rb") as file:
        return b'<meta name="generator" content="timeline ' in file.read(1024)
