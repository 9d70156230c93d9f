"""What choosing speeds with the cargoes earns, over assigning at service speed and slowing after.

python -m benchmarks.speeds [--seconds 60]
"""

import argparse
import time
from dataclasses import replace

from benchmarks.markdown import print_table
from ssp.domain.scheduling import best_schedule
from ssp.domain.settings import Search
from ssp.domain.voyage import Totals
from ssp.services.planning.planner import make_plan
from tests.factories import case_snapshot

SLOWEST_KN = 9.5
FLEETS = (  # with days of horizon and hours of buffer
    ("slow-coastal", 30, 0),
    ("slow-world", 90, 0),
    ("slow-world-hired", 60, 0),
    ("world-100x500", 120, 24),
)


def compare(name: str, horizon: int, buffer_hours: int, search: Search) -> dict[str, object]:
    snapshot = case_snapshot(name, horizon)
    vessels = {
        code: replace(vessel, speed_min_kn=vessel.speed_min_kn or SLOWEST_KN)
        for code, vessel in snapshot.vessels.items()
    }
    settings = replace(snapshot.settings, buffer_hours=buffer_hours)
    snapshot = replace(snapshot, vessels=vessels, settings=settings)
    first = make_plan(replace(snapshot, settings=replace(settings, slow_steaming=False)), search)
    slowed = Totals(best_schedule(snapshot, vessels[v], own)[0] for v, own in first.stops.items())
    afterwards = first.profit - first.totals.profit + slowed.profit
    began = time.perf_counter()
    joint = make_plan(snapshot, search)
    return {
        "Case": name,
        "Buffer, h": buffer_hours,
        "Slowed afterwards": f"{afterwards:,.0f}",
        "Together": f"{joint.profit:,.0f}",
        "Gain": f"{joint.profit / afterwards - 1:.1%}",
        "Gap": "proven" if joint.status == "optimal" else f"{joint.gap:.2%}",
        "Seconds": f"{time.perf_counter() - began:.1f}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=60)
    search = Search(time_limit=parser.parse_args().seconds)
    print_table("Speeds chosen together", [compare(*fleet, search) for fleet in FLEETS])


if __name__ == "__main__":
    main()
