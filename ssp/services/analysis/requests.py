"""The questions that can be asked of a voyage, a cargo or a plan."""

from collections.abc import Iterator, Mapping
from dataclasses import field
from decimal import Decimal
from pathlib import Path
from typing import Annotated

from ssp.domain.errors import Fault
from ssp.domain.fields import Field, Kind
from ssp.services.options.groups import (
    PLAN_HELP,
    FromApproved,
    MarketPart,
    PricePart,
    SearchPart,
    SteeringPart,
)
from ssp.services.options.readers import CODE, FIELDS, OUTPUT, PATH, PLAN, Reader, whole
from ssp.services.options.request import Argument, Option, Request

_Vessel = Annotated[str, Argument(CODE, "The vessel's code.")]
_Cargo = Annotated[str, Argument(CODE, "The cargo's code.")]


class EstimateRequest(Request):
    vessel: _Vessel
    cargo: _Cargo
    target_tce: Annotated[
        Decimal | None,
        Option(Field(Kind.MONEY, "Per day"), "Also show the freight that earns this much per day."),
    ] = None
    settings: PricePart


class GraphRequest(Request):
    vessel: _Vessel
    limit: Annotated[int, Option(whole(), "List the N most profitable; 0 for all.")] = 20
    graphml: Annotated[Path | None, Option(OUTPUT, "Write the graph as GraphML.")] = None
    dot: Annotated[Path | None, Option(OUTPUT, "Write the graph for Graphviz.")] = None
    settings: MarketPart

    def contradictions(self) -> Iterator[Fault]:
        if self.dot and self.dot == self.graphml:
            yield Fault("dot", "it names the same file as `graphml`")


class ExplainRequest(Request):
    cargo: _Cargo
    plan: Annotated[str, Option(PLAN, PLAN_HELP)] = "latest"
    search: SearchPart


class QuoteRequest(Request):
    cargo: Annotated[
        str, Argument(CODE, "A stored cargo's code, or a name for the one that you describe.")
    ] = "enquiry"
    terms: Annotated[
        Mapping[str, object],
        Option(
            FIELDS, "Fields that describe a new cargo, or alter a stored one.", heading="The cargo"
        ),
    ] = field(default_factory=dict)
    settings: MarketPart
    from_approved: FromApproved = False
    steering: SteeringPart
    search: SearchPart


class EvaluateRequest(Request):
    file: Annotated[
        Path, Argument(PATH, "Columns vessel, cargo and perhaps action, in sailing order.")
    ]
    settings: MarketPart
    from_approved: FromApproved = False
    search: SearchPart


class ScenariosRequest(Request):
    file: Annotated[Path, Argument(PATH, "A TOML file of scenarios.")]
    workers: Annotated[
        int | None,
        Option(whole(1), "Local processes. Default: one per core."),
    ] = None
    scheduler: Annotated[
        str | None, Option(Reader(str, "ADDRESS"), "Plan on this Dask cluster instead.")
    ] = None
    settings: MarketPart
    from_approved: FromApproved = False
    steering: SteeringPart
    search: SearchPart

    def contradictions(self) -> Iterator[Fault]:
        if self.workers and self.scheduler is not None:
            yield Fault("workers", "a cluster has its own workers; drop it")
