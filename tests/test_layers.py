"""import-linter can insist on a complete list of layers only within one package, and ours span two."""

import pkgutil
import tomllib
from pathlib import Path

import timeline

ROOT = Path(__file__).parent.parent
MODULES = {module.name for module in pkgutil.iter_modules(timeline.__path__)}


def test_every_package_has_a_layer():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["importlinter"]
    (lines,) = (contract["layers"] for contract in settings["contracts"] if contract["type"] == "layers")
    assert {name for line in lines for name in line.split(" | ")} == {"engines", *(f"timeline.{n}" for n in MODULES)}


def test_no_package_hides_a_public_name():
    assert not MODULES & {*timeline.__all__, "replay", "study"}
