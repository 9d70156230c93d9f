"""What planning a fleet, or solving a benchmark file, is asked to do."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from ssp.domain.errors import Fault
from ssp.domain.settings import Settings
from ssp.services.options.groups import (
    RISK,
    STEERING,
    FromApproved,
    MarketOptions,
    SearchPart,
    SigmaOptions,
    SteeringPart,
    market_settings,
    setting,
)
from ssp.services.options.readers import LABEL, PATH, RELIABILITY, Amount, or_none, whole
from ssp.services.options.request import Argument, Option, Part, Request

MOST_ALTERNATIVES = 20


class PlanSettings(MarketOptions, SigmaOptions, total=False):
    reliability: Annotated[
        Amount | None,
        Option(
            or_none(RELIABILITY), "Keep each cargo's windows with this chance: 95%.", heading=RISK
        ),
    ]
    use_all_vessels: Annotated[
        bool | None, setting("use_all_vessels", "Give every vessel a cargo.", STEERING)
    ]
    change_penalty: Annotated[
        Amount | None,
        setting(
            "change_penalty", "What moving a cargo from the approved plan must gain.", STEERING
        ),
    ]


class PlanRequest(Request):
    name: Annotated[str | None, Option(LABEL, "Stored with the plan.")] = None
    note: Annotated[str | None, Option(LABEL, "Stored with the plan.")] = None
    alternatives: Annotated[
        int,
        Option(
            whole(0, MOST_ALTERNATIVES),
            f"Also store the N next-best plans, up to {MOST_ALTERNATIVES}.",
        ),
    ] = 0
    settings: Annotated[Settings, Part(PlanSettings, market_settings)]
    from_approved: FromApproved = False
    steering: SteeringPart
    search: SearchPart

    def contradictions(self) -> Iterator[Fault]:
        if self.settings.change_penalty and not self.from_approved:
            yield Fault("change_penalty", "it needs `from_approved`")
        if self.settings.reliability and self.alternatives:
            yield Fault(
                "alternatives",
                "they would not keep to `reliability`; drop them, or give `reliability=none`",
            )


class SolveRequest(Request):
    file: Annotated[Path, Argument(PATH, "A Hemmati instance, .txt or .txt.xz.")]
    search: SearchPart
