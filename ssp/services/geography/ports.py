"""Which port a code or a name means: the user's own ports first, then the gazetteer."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

from ssp.adapters.sea.gazetteer import country_names, world_ports
from ssp.domain.errors import NotFoundError, SspError
from ssp.domain.globe import ports_apart_nm
from ssp.domain.port import Port

SAME_HARBOUR_NM = 15
MISPLACED_NM = 60
_COUNTRY_VARIANTS = {
    "AE": ("uae",),
    "GB": ("uk", "england", "scotland", "wales"),
    "KR": ("korea", "skorea", "republicofkorea"),
    "NL": ("holland", "thenetherlands"),
    "US": ("usa",),
}
# Letters that Unicode does not take apart into a base and an accent.
_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "đ": "d", "ı": "i"})
_QUALIFIED = re.compile(r"(.+?)\s*[,(/]\s*([^,(/]+?)\)?")
_WORD_FOR_PORT = re.compile(r"^port of\s+|\s+(port|harbou?r)$|(?<=..)항$", re.IGNORECASE)


class AmbiguousPortError(SspError):
    """A name that more than one port goes by."""


class PortBook:
    """The gazetteer is read only when no stored port answers."""

    def __init__(self, stored_ports: Iterable[Port] = ()) -> None:
        self._stored = _Index(stored_ports)
        self._answers: dict[str, Port | SspError] = {}

    def resolve(self, text: str) -> Port:
        """The port that someone means by the text: as stored, else as the gazetteer has it."""
        if text not in self._answers:  # a file may name one port, or misspell it, in every row
            self._answers[text] = self._answer(text.strip())
        answer = self._answers[text]
        if isinstance(answer, SspError):
            raise answer.with_traceback(None)
        return answer

    def get(self, code: str) -> Port:
        """The port that a record refers to, completed. One that nobody knows has only its code."""
        return self.complete(self._stored.by_code.get(code) or Port(code=code))

    def complete(self, port: Port) -> Port:
        """The port with the gazetteer's name and coordinates where it has none of its own."""
        if port.lat is not None and port.name is not None:
            return port
        known = listed_as(port)
        if known is None:
            return port
        placed = known if port.lat is None else port
        return replace(port, name=port.name or known.name, lat=placed.lat, lon=placed.lon)

    def _answer(self, text: str) -> Port | SspError:
        found = self._stored.coded(text) or self._stored.named(text) or self._from_gazetteer(text)
        if len(found) == 1:
            return found[0]
        if found:
            return AmbiguousPortError(f"port {text!r} could be {_listing(found)}; give the code")
        close = {port.code: port for port in self._stored.close(text) + _gazetteer().close(text)}
        hint = f"did you mean {_listing(list(close.values())[:4])}? Otherwise " if close else ""
        return NotFoundError(
            f"port {text!r} is not known; {hint}give its UN/LOCODE, "
            "or add it with its coordinates (ssp port add)"
        )

    def _from_gazetteer(self, text: str) -> list[Port]:
        if coded := _gazetteer().coded(text):
            return [self._row_coded_as(port) or port for port in coded]
        own = [self._own_row(port) for port in _named_in_world(text)]
        return _one_per_harbour(own, self._stored.by_code)

    def _row_coded_as(self, listed: Port) -> Port | None:
        """The user's row with its UN/LOCODE, else the one with its name for a code."""
        rows = (row for name in _names(listed) for row in self._stored.coded(name))
        return self._stored.by_code.get(listed.code) or next(
            (row for row in rows if locode_for_name(row) == listed.code), None
        )

    def _own_row(self, listed: Port) -> Port:
        """The user's row for a gazetteer port, which may have a code of their own."""
        if listed.code in self._stored.by_code:
            return self._stored.by_code[listed.code]
        namesakes = {
            port.code: port
            for name in _names(listed)
            for port in self._stored.coded(name) + self._stored.named(name)
            if _same_harbour(self.complete(port), listed)
        }
        return next(iter(namesakes.values())) if len(namesakes) == 1 else listed


def is_locode(code: str) -> bool:
    """Whether the gazetteer has it."""
    return len(code) == 5 and code in _gazetteer().by_code


def locode_for_name(port: Port) -> str | None:
    """KRUSN for a port whose code is `Ulsan`, unless its coordinates put it elsewhere."""
    found = _one_per_harbour(_named_in_world(port.code))
    here = [other for other in found if port.lat is None or _same_harbour(port, other)]
    return here[0].code if len(here) == 1 else None


def listed_as(port: Port) -> Port | None:
    """The gazetteer's entry for a stored port: by its code, else by a name that only one has."""
    if coded := _gazetteer().coded(port.code):
        return coded[0]
    found = _one_per_harbour(_named_in_world(port.name or port.code))
    found = [other for other in found if other.code[:2] == port.code[:2]] or found
    return found[0] if len(found) == 1 else None


class _Index:
    def __init__(self, ports: Iterable[Port]) -> None:
        self.by_code = {port.code: port for port in ports}
        self._codes: dict[str, list[Port]] = defaultdict(list)
        self._names: dict[str, list[Port]] = defaultdict(list)
        for port in self.by_code.values():
            self._codes[_fold(port.code) or port.code].append(port)
            for name in {_fold(name) for name in _names(port)} - {""}:
                self._names[name].append(port)

    def coded(self, text: str) -> list[Port]:
        return [self.by_code[text]] if text in self.by_code else self._codes.get(_fold(text), [])

    def named(self, text: str) -> list[Port]:
        return self._names.get(_fold(text), [])

    def close(self, text: str) -> list[Port]:
        spellings = self._names | self._codes
        nearest = difflib.get_close_matches(_fold(text), spellings, cutoff=0.75)
        return [port for spelling in nearest for port in spellings[spelling]]


@cache
def _gazetteer() -> _Index:
    return _Index(world_ports())


def _named_in_world(text: str) -> list[Port]:
    """Also as in `Port of Santos`, `Newcastle, AU`, `Newcastle (Australia)` and `Busan (KRPUS)`."""
    world = _gazetteer()
    if found := world.named(text) or world.named(_WORD_FOR_PORT.sub("", text)):
        return found
    if qualified := _QUALIFIED.fullmatch(text):
        name, qualifier = qualified[1], _fold(qualified[2])
        return [port for port in _named_in_world(name) if qualifier in _qualifiers(port)]
    return []


def _names(port: Port) -> list[str]:
    """`Dumai, Sumatra` is also `Dumai`."""
    names = [name for name in (port.name, *port.aliases) if name]
    return names + [found[1] for found in map(_QUALIFIED.fullmatch, names) if found]


def _qualifiers(port: Port) -> tuple[str, ...]:
    country = port.code[:2]
    spellings = port.code, country, country_names().get(country, country)
    return *map(_fold, spellings), *_COUNTRY_VARIANTS.get(country, ())


def _fold(text: str) -> str:
    """Without case, accents, spaces or punctuation."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)
    return "".join(filter(str.isalnum, letters))


def _one_per_harbour(ports: list[Port], preferred: Iterable[str] = ()) -> list[Port]:
    """The gazetteer lists some harbours under two codes; that is no choice to put to anyone."""
    own = [port for port in ports if port.code in preferred]
    kept = list(dict.fromkeys(own))
    for port in ports:
        if port not in kept and not any(_same_harbour(port, other) for other in kept):
            kept.append(port)
    return kept


def _same_harbour(a: Port, b: Port) -> bool:
    apart = ports_apart_nm(a, b)
    return apart is not None and apart <= SAME_HARBOUR_NM


def _listing(ports: Sequence[Port]) -> str:
    return " or ".join(map(_label, ports))


def _label(port: Port) -> str:
    country = country_names().get(port.code[:2]) if _gazetteer().coded(port.code) else None
    details = ", ".join(filter(None, (port.name, country)))
    return f"{port.code} ({details})" if details else port.code
