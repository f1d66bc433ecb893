"""Imports an adapter when the package that it serves is imported, and no sooner.

astropy has to be told the units of each ufunc, and has no entry point for that. It takes too long
to import for those who do not use it.
"""

import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


def import_after(package: str, adapter: str) -> None:
    """Import `adapter` now if `package` has been imported, or else as soon as it is."""
    if sys.modules.get(package):
        importlib.import_module(adapter)
    else:
        sys.meta_path.insert(0, Finder(package, adapter))


class Finder:
    """Leaves the search to the other finders, and wraps the loader that they find."""

    def __init__(self, package: str, adapter: str) -> None:
        self.package, self.adapter = package, adapter

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name != self.package:
            return None
        for finder in sys.meta_path[sys.meta_path.index(self) + 1 :]:
            if hasattr(finder, "find_spec") and (spec := finder.find_spec(name, path, target)):
                spec.loader = Loader(spec.loader, self.adapter)  # type: ignore[assignment]
                return spec
        return None


class Loader:
    """Another loader, which imports the adapter once it has run its own module."""

    def __init__(self, loader: Any, adapter: str) -> None:
        self.loader, self.adapter = loader, adapter

    def __getattr__(self, name: str) -> Any:
        return getattr(self.loader, name)

    def exec_module(self, module: Any) -> None:
        module.__loader__ = module.__spec__.loader = self.loader
        self.loader.exec_module(module)
        importlib.import_module(self.adapter)
