"""The shipped folders `dat/` and `run/`: inside a package when installed, beside it in a checkout."""

from pathlib import Path


def shipped(package_file: str, name: str) -> Path:
    package = Path(package_file).parent
    return package / name if (package / name).is_dir() else package.parent / name


DAT = shipped(__file__, "dat")
