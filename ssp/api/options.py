"""The keywords that several calls share, and the monitor that two of them make."""

import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, cast

from ssp.services.monitor import Monitor
from ssp.services.options.groups import MarketOptions, SearchOptions, SteeringOptions
from ssp.services.results.json_data import Json, plain_json

if TYPE_CHECKING:
    from ssp.solvers.run import Progress

OnProgress = Callable[[Json], object]


class _Unsaid(int):
    """A flag's default that reads as False, but lets a replan inherit the flag."""

    def __repr__(self) -> str:
        return "False"


UNSAID = cast(bool, _Unsaid())


class SolveOptions(SearchOptions, total=False):
    interrupt: threading.Event | None


class EvaluationOptions(MarketOptions, SolveOptions, total=False):
    from_approved: bool | None


class PlanOptions(EvaluationOptions, SteeringOptions, total=False):
    pass


class Caller(Monitor):
    """The program that made a call. It takes `interrupt` out of the call's keywords."""

    def __init__(self, options: SolveOptions, on_progress: OnProgress | None = None) -> None:
        super().__init__(options.pop("interrupt", None))
        self._on_progress = on_progress

    def progress(self, state: "Progress") -> None:
        if self._on_progress:
            self._on_progress(plain_json(vars(state)))
