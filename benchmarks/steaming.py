"""What choosing speeds for 1,500 cargoes takes, against timing them once at service speed.

python -m benchmarks.steaming
"""

import random
import time

from ssp.domain.scheduling import best_schedule
from ssp.domain.voyage import one_by_one
from tests.factories import CargoFactory, VesselFactory, day, snapshot_of

CARGOES = 1500
ROUND_TRIP_DAYS = 23  # service speed needs 20, so most laycans bind


def schedule(draw, length):
    vessel = VesselFactory(
        speed_laden_kn=14, speed_min_kn=10, fuel_laden_tpd=30, fuel_ballast_tpd=24, daily_cost=9000
    )
    opens = [n * ROUND_TRIP_DAYS + draw.uniform(0, 3) for n in range(length)]
    cargoes = [CargoFactory(laycan_start=day(n), laycan_end=day(n + 2)) for n in opens]
    return snapshot_of([vessel], cargoes, nm=3360), vessel, one_by_one(c.code for c in cargoes)


def seconds(work, fleet):
    began = time.perf_counter()
    for ship in fleet:
        work(*ship)
    return time.perf_counter() - began


def main():
    draw = random.Random(0)
    for length in (5, 25):
        fleet = [schedule(draw, length) for _ in range(CARGOES // length)]
        plain, slowed = seconds(best_schedule, fleet), seconds(slow_steam, fleet)
        print(
            f"{len(fleet)} vessels × {length} cargoes: {slowed:.2f} s, {slowed / plain:.1f}× plain"
        )


if __name__ == "__main__":
    main()
