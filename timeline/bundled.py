"""The cases, studies and tables that come with the package."""

from pathlib import Path


def folder() -> Path:
    """`timeline/configs` in an installed wheel, `configs` in a checkout."""
    package = Path(__file__).resolve().parent
    return package / "configs" if (package / "configs").is_dir() else package.parent / "configs"


def cases() -> dict[str, Path]:
    return {path.stem: path for path in sorted((folder() / "cases").glob("*.yaml"))}
