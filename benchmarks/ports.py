"""Whether names find their ports: those of the World Port Index, and those that fixtures give.

    python -m benchmarks.ports WORLD_PORT_INDEX.csv [--list]

The gazetteer is built from the Index, so the first figures show that it is complete and picks
well among namesakes, not that the Index is right. fixture_ports.csv is model-compiled.
"""

import argparse
import csv
from collections import Counter, defaultdict
from pathlib import Path

from ssp.domain.errors import NotFoundError
from ssp.domain.globe import ports_apart_nm
from ssp.domain.port import Port
from ssp.services.geography.ports import AmbiguousPortError, PortBook

FIXTURES = Path(__file__).with_name("fixture_ports.csv")
INDEX_NM, FIXTURE_NM = 25, 40
BOOK = PortBook()


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def outcome(text, place, within_nm):
    try:
        found = BOOK.resolve(text)
    except AmbiguousPortError:
        return "ambiguous"
    except NotFoundError:
        return "unknown"
    if ports_apart_nm(found, place) <= within_nm:
        return "right"
    return "elsewhere, with a warning" if BOOK.doubt(text) else "elsewhere, silently"


def index_outcomes(rows):
    """The name alone; and with its country, unless that was right or silently wrong."""
    for row in rows:
        name, country = row["Main Port Name"], row["Country Code"]
        place = Port(code="X", lat=float(row["Latitude"]), lon=float(row["Longitude"]))
        result = outcome(name, place, INDEX_NM)
        if result not in ("right", "elsewhere, silently"):
            placed = outcome(f"{name}, {country}", place, INDEX_NM)
            result = "right with its country" if placed == "right" else placed
        group = "large and medium" if row["Harbor Size"] in ("Large", "Medium") else "smaller"
        yield group, result, f"{name}, {country}"


def fixture_outcomes():
    for row in rows_of(FIXTURES):
        place = Port(code="X", lat=float(row["lat"]), lon=float(row["lon"]))
        yield "fixtures", outcome(row["name"], place, FIXTURE_NM), row["name"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("index", type=Path, help="the World Port Index, as CSV")
    parser.add_argument("--list", action="store_true", help="name those that are not right")
    arguments = parser.parse_args()
    names, totals = defaultdict(list), Counter()
    for group, result, name in (*index_outcomes(rows_of(arguments.index)), *fixture_outcomes()):
        names[group, result].append(name)
        totals[group] += 1
    for (group, result), listed in sorted(names.items()):
        share = len(listed) / totals[group]
        print(f"{group}: {result}: {len(listed)} of {totals[group]} ({share:.1%})")
        if arguments.list and not result.startswith("right"):
            print("   ", "; ".join(listed))


if __name__ == "__main__":
    main()
