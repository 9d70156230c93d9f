"""Compile the kernels before the test workers start, or each of them would do it."""

from ssp.domain.settings import Search
from ssp.services.planning.planner import make_plan
from tests.factories import CargoFactory, VesselFactory, snapshot_of

if __name__ == "__main__":
    for vessel in (VesselFactory(), VesselFactory(speed_min_kn=1)):
        make_plan(snapshot_of([vessel], [CargoFactory()]), Search("ga", iterations=1))
