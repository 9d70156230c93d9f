"""Address commission and brokerage, which desks keep in columns of their own."""

from collections.abc import Collection
from dataclasses import replace

from ssp.domain.cargo import Cargo
from ssp.services.values import BadValueError

TOTAL = "commission_pct"
_SLACK = 1e-6
_ALIASES = {
    "address_commission_pct": ("add commission", "addr commission", "adcom", "addcom", "adcomm"),
    "brokerage_pct": ("broker commission", "brokerage commission", "중개 수수료"),
}
PARTS = tuple(
    replace(Cargo.field(TOTAL), name=name, aliases=aliases) for name, aliases in _ALIASES.items()
)
PART_NAMES = tuple(_ALIASES)


def total_commission(stated: float | None, parts: Collection[float | None]) -> float | None:
    """The sum of the parts; or the row's own total, which must agree with them."""
    filled = [part for part in parts if part is not None]
    if not filled:
        return stated
    added = round(sum(filled), 10)
    if stated is None:
        return added
    if added > stated + _SLACK or (len(filled) == len(PARTS) and added < stated - _SLACK):
        raise BadValueError(
            f"is {stated:g}%, but address commission and brokerage come to {added:g}%; "
            "correct it, or say with `columns` which part this column holds"
        )
    return stated
