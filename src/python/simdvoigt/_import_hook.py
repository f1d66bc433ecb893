"""Imports an adapter when the package that it serves is imported, and no sooner.

astropy has to be told the units of each ufunc, and has no entry point for that. It takes too long
to import for those who do not use it.
"""

import importlib
import sys
import warnings
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


def import_after(package: str, adapter: str) -> None:
    """Import `adapter` now if `package` has been imported, or else as soon as it is."""
    if sys.modules.get(package):
        import_adapter(package, adapter)
    else:
        sys.meta_path.insert(0, Finder(package, adapter))


def import_adapter(package: str, adapter: str) -> None:
    """An adapter rests on the package's private names. If it fails, the package still works."""
    try:
        importlib.import_module(adapter)
    except Exception as error:
        warnings.warn(
            f"simdvoigt's ufuncs will refuse the quantities of {package}, since {adapter} does not "
            f"work with this version of it ({error!r}): pass them bare numbers",
            RuntimeWarning,
            stacklevel=2,
        )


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
        import_adapter(module.__name__, self.adapter)
