"""How close computed distances come to LINERLIB's, and how quickly; plain searoute is the peer.

python -m benchmarks.distances accuracy LINERLIB_FOLDER
python -m benchmarks.distances speed
"""

import argparse
import csv
import os
import random
import tempfile
import time
from itertools import pairwise, permutations
from pathlib import Path

import numpy as np
import searoute

from ssp.adapters.sea.gazetteer import world_ports
from ssp.domain.globe import ports_apart_nm
from ssp.services.geography.ports import PortBook
from ssp.services.geography.routes import route_table

SHORT_NM = 1500
MATRIX_PORTS, PEER_PAIRS = 300, 200


def reference_miles(folder):
    """The shortest row of each pair."""
    miles = {}
    with (folder / "dist_dense.csv").open(newline="") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            pair = tuple(sorted((row["fromUNLOCODe"], row["ToUNLOCODE"])))
            miles[pair] = min(float(row["Distance"]), miles.get(pair, np.inf))
    return miles


def peer_nm(a, b):
    return searoute.searoute((a.lon, a.lat), (b.lon, b.lat), units="naut").properties["length"]


def accuracy(folder, sample):
    """Both are given the gazetteer's positions, as `ssp distance` is."""
    reference = reference_miles(folder)
    book = PortBook()
    ports = {code: book.get(code) for code in {code for pair in reference for code in pair}}
    table = route_table(ports, [], reference)
    ours = {(a, b): table[a][b][0].nm for a, b in reference if b in table.get(a, ())}
    below = sum(reference[a, b] < ports_apart_nm(ports[a], ports[b]) for a, b in ours)
    print(f"{len(ours):,} of {len(reference):,} pairs have a route")
    print(f"In {below:,} the reference is below the great circle; they are counted all the same")
    short = [pair for pair in ours if reference[pair] < SHORT_NM]
    sampled = random.Random(0).sample(sorted(ours), min(sample, len(ours)))
    peer = {(a, b): peer_nm(ports[a], ports[b]) for a, b in {*sampled, *short}}
    print(f"{'':26}{'pairs':>8}{'median':>8}{'90th':>8}")
    for label, miles, pairs in (
        ("all: ssp", ours, ours),
        ("sample: ssp", ours, sampled),
        ("sample: searoute", peer, sampled),
        (f"under {SHORT_NM:,} nm: ssp", ours, short),
        (f"under {SHORT_NM:,} nm: searoute", peer, short),
    ):
        errors = [abs(miles[pair] / reference[pair] - 1) for pair in pairs]
        median, ninetieth = np.percentile(errors, [50, 90])
        print(f"{label:26}{len(errors):8,}{median:8.2%}{ninetieth:8.2%}")


def speed():
    ports = random.Random(0).sample(world_ports(), MATRIX_PORTS)
    pairs = list(permutations((port.code for port in ports), 2))
    for label in ("computed", "from the cache"):
        began = time.perf_counter()
        route_table(ports, [], pairs)
        print(f"{len(ports)} ports, {len(pairs):,} pairs, {label}: {since(began):.1f} s")
    peer_nm(*ports[:2])  # loads its network
    began = time.perf_counter()
    for a, b in pairwise(ports[: PEER_PAIRS + 1]):
        peer_nm(a, b)
    whole = since(began) / PEER_PAIRS * len(pairs) / 2
    print(f"searoute, one way for each pair, scaled up from {PEER_PAIRS} pairs: {whole:,.0f} s")


def since(began):
    return time.perf_counter() - began


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    measures = parser.add_subparsers(dest="measure", required=True)
    against = measures.add_parser("accuracy")
    against.add_argument("folder", type=Path)
    against.add_argument("--sample", type=int, default=2000, help="pairs for the slower peer")
    measures.add_parser("speed")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as cache:
        os.environ["SSP_CACHE"] = cache
        if asked.measure == "speed":
            speed()
        else:
            accuracy(asked.folder, asked.sample)


if __name__ == "__main__":
    main()
