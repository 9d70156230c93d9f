"""Values that are valid as read, but more likely mean something else."""

from collections.abc import Callable, Mapping
from datetime import time
from typing import Any

from ssp.domain.cargo import Cargo
from ssp.services.importing.drafts import Draft
from ssp.services.values.printing import value_text

_CARGO_CHECKS: dict[str, tuple[Callable[[Any, Cargo], bool], str]] = {
    "freight": (
        lambda value, cargo: value < 500 and (cargo.quantity_t or 0) >= 1000,
        "was read as a lump sum; if it is per tonne, map the column to freight_rate",
    ),
    "freight_rate": (
        lambda value, cargo: value >= 5000 and (cargo.quantity_t or 0) >= 1000,
        "was read as per tonne; if it is a lump sum, map the column to freight",
    ),
    "commission_pct": (
        lambda value, _: value < 0.1,
        "was read as a percentage, not a fraction; write 3.75 or 3.75% for 0.0375",
    ),
    "quantity_t": (
        lambda value, cargo: value < 500 and (cargo.freight or 0) >= 100_000,
        "was read as tonnes; if it is in thousands, add (kt) to the header",
    ),
    "laycan_end": (
        lambda value, cargo: value.time() == time() and value == cargo.laycan_start,
        "closes the laycan as it opens; a date without a time would last through the day",
    ),
}


def warn_of_unlikely_values(draft: Draft, cargoes: Mapping[int, Cargo]) -> None:
    for name, (unlikely, warning) in _CARGO_CHECKS.items():
        rows = [
            number
            for number, cargo in cargoes.items()
            if (value := draft.rows[number].get(name)) and unlikely(value, cargo)
        ]
        if rows:
            draft.warn_of(rows, f"{value_text(draft.rows[rows[0]][name])} {warning}", name)
    _warn_of_kept_margins(draft, cargoes)


def _warn_of_kept_margins(draft: Draft, cargoes: Mapping[int, Cargo]) -> None:
    """`52,000` over a stored `50,000 10% MOLOO` may well be meant as final."""
    rows = [
        number
        for number, cargo in cargoes.items()
        if cargo.tolerance_pct
        and draft.rows[number].get("quantity_t")
        and "tolerance_pct" not in draft.rows[number]
    ]
    if rows:
        margin = f"{cargoes[rows[0]].tolerance_pct:.3g}%"
        warning = f"keeps its stored margin of {margin}; write min/max after the figure to drop it"
        draft.warn_of(rows, warning, "quantity_t")
