"""Which record a code means. Codes that differ only in case are one, spelt as first given."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from ssp.adapters.db.database import UnitOfWork
from ssp.domain.errors import InvalidRecordError, NotFoundError, SspError
from ssp.domain.fields import Record
from ssp.domain.port import Port
from ssp.domain.vessel import Vessel
from ssp.services.geography.ports import PortBook, is_locode, locode_for_name
from ssp.services.master_data.references import in_use
from ssp.services.values.words import plain

_SHIP_PREFIXES = ("mv", "m/v", "m.v.", "mt", "m/t")


class Codes:
    """Those of one kind of record."""

    def __init__(self, known: Iterable[str]) -> None:
        self._known = {code.casefold(): code for code in known}

    @classmethod
    def stored(cls, uow: UnitOfWork, kind: type[Record]) -> "Codes":
        codes = uow.records(kind).codes() if kind.KEY == ("code",) else []
        return (_PortCodes if kind is Port else Codes)(codes)

    @classmethod
    def or_names(cls, uow: UnitOfWork, kind: type[Record]) -> "Codes":
        """For finding a record, where a vessel may also go by her name."""
        return VesselCodes(uow.records(Vessel).all()) if kind is Vessel else cls.stored(uow, kind)

    def __contains__(self, code: str) -> bool:
        return code.casefold() in self._known

    def spelling(self, code: str) -> str:
        """An unknown code stays as it is."""
        return self._known.get(code.casefold(), code)

    def adopt(self, code: str) -> str:
        """Its spelling, which for a new code holds from now on."""
        return self._known.setdefault(code.casefold(), self.spelling(code))


class _PortCodes(Codes):
    def spelling(self, code: str) -> str:
        listed = code not in self and code.islower() and is_locode(code.upper())
        return code.upper() if listed else super().spelling(code)


class VesselCodes(Codes):
    """A name stands for its vessel's code, unless it is a code itself."""

    def __init__(self, vessels: Collection[Vessel]) -> None:
        super().__init__(vessel.code for vessel in vessels)
        self._names = VesselNames(vessels)

    def __contains__(self, code: str) -> bool:
        return super().__contains__(code) or code in self._names

    def spelling(self, code: str) -> str:
        named = code in self._names and not super().__contains__(code)
        return self._names.code(code) if named else super().spelling(code)


def harbour_code(uow: UnitOfWork, book: PortBook, row: Mapping[str, Any]) -> str:
    """For a port's row. `Ulsan` and `KRUSN` are one port, under the code that was used first."""
    code: str = row["code"]
    if uow.records(Port).get(code):
        return code
    if is_locode(code):
        return book.resolve(code).code
    try:
        locode = locode_for_name(Port(code=code, lat=row.get("lat"), lon=row.get("lon")))
    except InvalidRecordError:  # which is reported when the whole row is checked
        return code
    return locode if locode and in_use(uow, Port, locode) else code


def spelling_among(code: str, *kinds: Codes) -> str:
    """Of a code that may be of any of these kinds. An exact match comes first."""
    spellings = [codes.spelling(code) for codes in kinds if code in codes]
    return code if code in spellings or not spellings else spellings[0]


def stored_code(uow: UnitOfWork, kind: type[Record], code: str) -> str:
    """Of a vessel or a cargo that must exist."""
    codes = Codes.or_names(uow, kind)
    if code not in codes:
        raise NotFoundError(f"there is no {kind.NOUN} {code}; see `ssp {kind.NOUN} list`")
    return codes.spelling(code)


class VesselNames:
    """A file may call a vessel by her code or her name, with or without MV."""

    def __init__(self, vessels: Iterable[Vessel]) -> None:
        self._codes = set()
        self._named: dict[str, set[str]] = defaultdict(set)
        for vessel in vessels:
            self._codes.add(vessel.code)
            for name in filter(None, (vessel.code, vessel.name)):
                self._named[_ship_name(name)].add(vessel.code)

    def __contains__(self, text: str) -> bool:
        return _ship_name(text) in self._named

    def code(self, text: str) -> str:
        codes = {text} & self._codes or self._named.get(_ship_name(text))
        if not codes:
            raise NotFoundError(f"there is no vessel {text!r}; add it, or see `ssp vessel list`")
        if len(codes) > 1:
            raise SspError(f"vessel {text!r} could be {' or '.join(sorted(codes))}; give the code")
        return next(iter(codes))


def _ship_name(text: str) -> str:
    name = plain(text).replace("’", "'").casefold()
    prefix, _, rest = name.partition(" ")
    return rest if rest and prefix in _SHIP_PREFIXES else name
