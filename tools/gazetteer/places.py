"""A port while the gazetteer is being built, and the sources that list ports."""

import csv
import math
import re
from dataclasses import dataclass, field
from pathlib import Path

from ssp.adapters.sea.gazetteer import Size
from ssp.adapters.sea.sources import PORTS, searoute_features
from ssp.domain.globe import Position, great_circle_nm
from ssp.services.geography.port_names import fold, unqualified, without_word_for_port

HERE = Path(__file__).parent
LOCODE = re.compile(r"[A-Z]{2}[A-Z2-9]{3}")
# Words that the Index puts round a place's name, and that nobody else writes.
CHART_WORDS = re.compile(
    r"^(bah[ia]{2} de( la)?|ra[d][ae] d[ei]|playa de|port de|puerto del|mina( a[lsz]h?)?)\s+"
    r"|\s+((oil |marine |lng |offshore )*terminal|oil field|harbors|havn|kang|luka|pt)$",
    re.IGNORECASE,
)


@dataclass(eq=False)
class Place:
    code: str
    name: str
    country: str
    at: Position
    aliases: list[str] = field(default_factory=list)
    hearsay: list[str] = field(default_factory=list)  # names that yield to another port's own
    size: Size | None = None
    settled: bool = False  # an amendment gave its position, or the two sources agree on it

    def nm_to(self, other):
        return great_circle_nm(self.at, other.at)

    def in_minutes(self):
        """Where it lies if 4.31 stands for 4°31'; None if the figures cannot be that."""
        parts = [(int(axis), round(axis % math.copysign(1, axis) * 100, 4)) for axis in self.at]
        if any(abs(minutes) >= 60 or minutes % 1 for _, minutes in parts):
            return None
        return Position(*(round(degrees + minutes / 60, 4) for degrees, minutes in parts))

    def names(self):
        return [self.name, *self.aliases]

    def short_names(self):
        """`Rade De Brest` is `Brest`."""
        bare = [unqualified(name).strip(" -") for name in self.names()]
        return [*bare, *(without_word_for_port(CHART_WORDS.sub("", name)) for name in bare)]

    def spellings(self):
        return {fold(name) for name in self.names() + self.short_names()} - {""}


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def split(names, separator="|"):
    return [name.strip() for name in names.split(separator) if name.strip()]


def searoute_places():
    """Of a code listed twice, the first entry places it and the second is another name."""
    places = {}
    for feature in searoute_features(PORTS):
        code, name = feature["properties"]["port"], feature["properties"]["name"]
        if code in places:
            places[code].aliases.append(name)
        elif len(code) == 5:
            at = Position(*feature["geometry"]["coordinates"])
            places[code] = Place(code, name, code[:2], at)
    return places


def amended(listed):
    """The amended come first. An amendment replaces all of a port's names."""
    listed, places = dict(listed), {}
    for row in rows_of(HERE / "amendments.csv"):
        code = row["code"]
        at = Position(float(row["lon"]), float(row["lat"])) if row["lat"] else listed[code].at
        places[code] = Place(
            code, row["name"], code[:2], at, split(row["aliases"]), settled=bool(row["lat"])
        )
    return places | {code: place for code, place in listed.items() if code not in places}


def add_trade_names(places):
    """A row of additions.csv is a new place, or adds to one of either source."""
    for row in rows_of(HERE / "additions.csv"):
        code = row["code"]
        if row["lat"]:
            at = Position(float(row["lon"]), float(row["lat"]))
            places[code] = Place(code, row["name"], code[:2], at, size=Size.SMALL)
        place = places[code]
        place.aliases += split(row["aliases"])
        place.country = row["country"] or place.country
        place.size = Size[row["size"].upper()] if row["size"] else place.size


def index_places(path, country_code):
    """The largest first. One with no UN/LOCODE is coded by its country and number: US07950."""
    places = {}
    for row in rows_of(path):
        country, name = country_code(row["Country Code"]), " ".join(row["Main Port Name"].split())
        number = f"{country}{float(row['World Port Index Number']):05.0f}"
        locode = row["UN/LOCODE"].replace(" ", "")
        places[number, name] = Place(
            locode if LOCODE.fullmatch(locode) and locode[:2] == country else number,
            name,
            country,
            Position(round(float(row["Longitude"]), 4), round(float(row["Latitude"]), 4)),
            hearsay=split(row["Alternate Port Name"], ";") + re.findall(r"\((.+)\)", name),
            size=Size[row["Harbor Size"].strip().upper().replace(" ", "_") or "VERY_SMALL"],
        )
    ranked = sorted(places.items(), key=lambda item: (-item[1].size, item[0]))
    return [(number, place) for (number, _), place in ranked]
