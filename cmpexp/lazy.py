"""A package's public names, imported on first use so that a command loads only what it needs."""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def lazy_names(
    package: str, names: list[str], module: str, **elsewhere: str
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The package's `__getattr__` and `__dir__`. Names come from `module`, but for those `elsewhere`."""

    def find(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(f"{package}.{elsewhere.get(name, module)}"), name)

    return find, lambda: list(names)
