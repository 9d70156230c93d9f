"""Ship scheduling planner. The names in `__all__` are public; every submodule is private."""

from importlib import import_module
from typing import TYPE_CHECKING

from ssp.version import __version__

if TYPE_CHECKING:
    from ssp.api.desk import Desk
    from ssp.api.standalone import demo, solve, template
    from ssp.domain.errors import InvalidRecordError, NotFoundError, SspError, StorageError
    from ssp.services.importing.report import ImportRefusedError
    from ssp.services.results.shapes import Plan

__all__ = [
    "Desk",
    "ImportRefusedError",
    "InvalidRecordError",
    "NotFoundError",
    "Plan",
    "SspError",
    "StorageError",
    "__version__",
    "demo",
    "solve",
    "template",
]

# Each is loaded on first use, so that `import ssp` and `ssp --help` stay quick.
_HOMES = {
    "Desk": "ssp.api.desk",
    "Plan": "ssp.services.results.shapes",
    **dict.fromkeys(("demo", "solve", "template"), "ssp.api.standalone"),
    **dict.fromkeys(
        ("InvalidRecordError", "NotFoundError", "SspError", "StorageError"), "ssp.domain.errors"
    ),
    "ImportRefusedError": "ssp.services.importing.report",
}

if not TYPE_CHECKING:  # or a type checker would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'ssp' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return list(__all__)
