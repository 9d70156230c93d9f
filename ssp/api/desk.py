"""The way in: one database, and all that can be done with it."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Unpack, cast

from ssp.adapters.db.database import Database
from ssp.api.options import (
    Amount,
    File,
    MarketOptions,
    Names,
    PlanOptions,
    PriceOptions,
    Run,
    SearchOptions,
    When,
    count,
    names,
    passages,
    read,
    refusal,
    value_of,
    whole,
)
from ssp.api.plans import Plans
from ssp.api.records import Records
from ssp.api.results import Plan
from ssp.api.upkeep import Upkeep
from ssp.domain.bunkers import BunkerPrice
from ssp.domain.cargo import Cargo
from ssp.domain.fields import Field, Kind
from ssp.domain.passages import Canal, Distance
from ssp.domain.port import Port
from ssp.domain.settings import Settings
from ssp.domain.vessel import OffHire, Vessel
from ssp.services.analysis.estimate import estimate_voyage
from ssp.services.analysis.explain import explain
from ssp.services.analysis.graph import vessel_graph
from ssp.services.analysis.quote import quote_cargo
from ssp.services.analysis.scenarios.runs import run_scenarios
from ssp.services.geography.distance import sea_distance
from ssp.services.importing.files import import_files
from ssp.services.importing.options import ImportOptions, read_mapping, table_named
from ssp.services.importing.sync import sync_source
from ssp.services.master_data.checks import check_master_data
from ssp.services.master_data.exporting import export_master_data
from ssp.services.planning.runs import plan_fleet
from ssp.services.plans.stored import get_plan
from ssp.services.results.json_data import Json, plain_json
from ssp.services.run_options import MOST_ALTERNATIVES, TARGET_TCE, plan_label

_AS_OF = Field(Kind.OPENS, "When the list was written")


class Desk:
    """A database of master data and plans: a file name or a URL; by default SSP_DB, or ssp.db.

    It holds no connection between calls, so there is nothing to close.
    """

    def __init__(self, db: File | None = None) -> None:
        database = Database((os.environ.get("SSP_DB") or "ssp.db") if db is None else db)
        self._database = database
        self.ports = Records(database, Port)
        self.distances = Records(database, Distance)
        self.canals = Records(database, Canal)
        self.bunker_prices = Records(database, BunkerPrice)
        self.vessels = Records(database, Vessel)
        self.off_hires = Records(database, OffHire)
        self.cargoes = Records(database, Cargo)
        self.plans = Plans(database)
        self.db = Upkeep(database)

    def __repr__(self) -> str:
        return f"Desk({str(self._database)!r})"

    def import_files(
        self,
        *paths: File,
        dry_run: bool = False,
        table: str | None = None,
        columns: Mapping[str, str] | File | None = None,
        timezone: str | None = None,
        date_order: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        as_of: When | None = None,
    ) -> Json:
        """Add and update master data from files or folders, all or nothing.

        `columns` maps headers to fields, or names a TOML file that does.
        """
        if not paths:
            raise TypeError("name at least one file or folder")
        if isinstance(columns, str | os.PathLike):
            columns = read_mapping(Path(columns))
        written = value_of("as_of", _AS_OF, as_of)
        options = ImportOptions.of(
            table=table,
            columns={header: field or "" for header, field in (columns or {}).items()},
            timezone=timezone,
            date_order=date_order,
            decimal=decimal,
            encoding=encoding,
            as_of=written and written.date(),
        )
        return import_files(self._database, map(Path, paths), options, dry_run=dry_run).json()

    def sync(self, config: File, *, dry_run: bool = False) -> Json:
        """Add and update master data from a company database, all or nothing."""
        return sync_source(self._database, Path(config), dry_run=dry_run).json()

    def export(self, target: File, *, tables: Names = ()) -> list[Path]:
        """Write master data to files that import back unchanged."""
        kinds = [table_named(name) for name in names(tables)]
        return export_master_data(self._database, Path(target), kinds)

    def check(self, *, start: When | None = None) -> list[Json]:
        """What would spoil a plan that starts then, or now."""
        found = check_master_data(self._database, value_of("start", Settings.field("start"), start))
        return [finding.json() for finding in found]

    def distance(self, from_port: str, to_port: str, *, avoid: Names = ()) -> Json:
        """The sea distance between two ports, and the other ways round."""
        return sea_distance(self._database, from_port, to_port, passages(avoid)).json()

    def estimate(
        self,
        vessel: str,
        cargo: str,
        *,
        target_tce: Amount | None = None,
        **options: Unpack[PriceOptions],
    ) -> Json:
        """One voyage's days, bunkers, costs, profit, TCE and break-even freight."""
        settings = Run(PriceOptions, options).settings()
        target = value_of("target_tce", TARGET_TCE, target_tce)
        return estimate_voyage(self._database, str(vessel), str(cargo), settings, target).json()

    def plan(
        self,
        *,
        name: str | None = None,
        note: str | None = None,
        alternatives: int = 0,
        use_all_vessels: bool = False,
        change_penalty: Amount | None = None,
        trace: bool = False,
        progress: Callable[[Json], object] | None = None,
        **options: Unpack[PlanOptions],
    ) -> Plan:
        """Find the most profitable plan for the fleet, and store it."""
        run = Run(PlanOptions, options)
        penalty = value_of("change_penalty", Settings.field("change_penalty"), change_penalty)
        if penalty and not run.from_approved:
            raise refusal("change_penalty", "it needs from_approved=True")

        def tell(state: object) -> None:
            if progress:
                progress(plain_json(vars(state)))

        planned = plan_fleet(
            self._database,
            run.settings(use_all_vessels=use_all_vessels, change_penalty=penalty),
            run.search(),
            run.steering(),
            name=read("name", plan_label, name),
            note=read("note", plan_label, note),
            from_approved=run.from_approved,
            alternatives=whole("alternatives", alternatives, 0, MOST_ALTERNATIVES),
            progress=tell,
            interrupt=run.interrupt,
        )
        return cast(Plan, planned.json(trace=trace))

    def graph(
        self,
        vessel: str,
        *,
        limit: int | None = 20,
        graphml: File | None = None,
        dot: File | None = None,
        **options: Unpack[MarketOptions],
    ) -> Json:
        """A vessel's most profitable candidate schedules. Can also write her voyage graph."""
        settings = Run(MarketOptions, options).settings()
        as_graphml, as_dot = (Path(file) if file else None for file in (graphml, dot))
        if as_dot and as_dot == as_graphml:
            raise refusal("dot", "it names the same file as graphml")
        found = vessel_graph(self._database, str(vessel), settings, count("limit", limit))
        found.export(graphml=as_graphml, dot=as_dot)
        return found.json()

    def explain(
        self, cargo: str, *, plan: int | str = "latest", **options: Unpack[SearchOptions]
    ) -> Json:
        """Which vessels could carry a cargo, and what forcing it into a plan would cost."""
        run = Run(SearchOptions, options)
        stored = get_plan(self._database, plan)
        return explain(stored, str(cargo), run.search(), None, run.interrupt).json()

    def quote(
        self,
        cargo: str = "enquiry",
        *,
        terms: Mapping[str, object] | None = None,
        **options: Unpack[PlanOptions],
    ) -> Json:
        """The lowest freight at which a cargo leaves the fleet no worse off.

        `terms` are fields that describe a new cargo, or alter a stored one. Nothing is stored.
        """
        run = Run(PlanOptions, options)
        return quote_cargo(
            self._database,
            str(cargo),
            run.settings(),
            run.search(),
            run.steering(),
            terms=terms,
            from_approved=run.from_approved,
            interrupt=run.interrupt,
        ).json()

    def run_scenarios(
        self,
        file: File,
        *,
        workers: int | None = None,
        scheduler: str | None = None,
        **options: Unpack[PlanOptions],
    ) -> Json:
        """Plan each variant in a TOML file beside a base plan, and compare them."""
        run = Run(PlanOptions, options)
        if workers and scheduler is not None:
            raise refusal("workers", "a cluster has its own workers; drop it")
        return run_scenarios(
            self._database,
            Path(file),
            run.settings(),
            run.search(),
            run.steering(),
            from_approved=run.from_approved,
            workers=count("workers", workers),
            scheduler=scheduler,
            interrupt=run.interrupt,
        ).json()
