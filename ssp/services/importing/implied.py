"""What a desk's own words say beyond their column. The fields' own names say no more than that."""

import re
from collections.abc import Mapping
from typing import Any

from ssp.domain.fields import Record
from ssp.domain.vessel import Vessel
from ssp.services.importing.drafts import FAULTY, Draft
from ssp.services.importing.vocabulary import folded, terms_of

# Hire runs while she waits, and one consumption holds both ways, as one speed does.
_FOLLOWERS = {
    "daily_cost": "idle_cost",
    "fuel_laden_tpd": "fuel_ballast_tpd",
    "fuel_ballast_tpd": "fuel_laden_tpd",
}
_NET_OF_CONSTANTS = frozenset({"dwcc", "cargo", "적재량"})


class Implications:
    """Those of one sheet's headers. Each is noted on its column."""

    def __init__(self, draft: Draft) -> None:
        columns = draft.columns if draft.kind is Vessel else {}
        self._followers = {
            name: follower
            for name, follower in _FOLLOWERS.items()
            if name in columns and not _is_own_name(columns[name].header, name)
        }
        for name, follower in self._followers.items():
            if follower not in columns:
                columns[name].note(f"also {follower}")
        capacity = columns.get("capacity_t")
        self._net = bool(capacity and _NET_OF_CONSTANTS & terms_of(capacity.header))
        if self._net and "constants_t" in columns:
            columns["constants_t"].note("not deducted, as the capacity is net of it")

    def added_to(self, values: Mapping[str, Any], old: Record | None) -> dict[str, Any]:
        """A figure of its own, in the row or stored, is never replaced by one that is implied."""
        implied: dict[str, Any] = {}
        for name, follower in self._followers.items():
            stored = None if follower in values else getattr(old, follower, None)
            own = values.get(follower) is not None or (stored and stored != getattr(old, name))
            if not own and values.get(name) not in (None, FAULTY):
                implied[follower] = values[name]
        if self._net and values.get("capacity_t") is not None:
            implied["constants_t"] = None
        return {**values, **implied}


def _is_own_name(header: str, name: str) -> bool:
    """In any case or spacing, and with any unit after it."""
    letters = re.sub(r"[\W_]", "", folded(header))
    return letters.startswith(name.replace("_", ""))
