"""What a cell's number format adds to its number: a percent sign, leading zeros or a unit."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ssp.adapters.sheets.sheet import Measure

# Quoted text, an escaped letter, a currency, padding, a colour or condition, or else one letter.
_PART = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|[_*].|\[[^\]]*\]|(General|.)', re.I)
_FIGURE = re.compile(r"[0#?.,%@]|General", re.IGNORECASE)


class NumberFormat(NamedTuple):
    percent: bool = False
    padded_to: int = 0  # digits, as in the code 007
    unit: str = ""

    def shown(self, number: float) -> object:
        if self.percent:
            return f"{Decimal(f'{number:.15g}') * 100:.10f}%"
        if self.padded_to and isinstance(number, int):
            return str(number).zfill(self.padded_to)
        return Measure.of(number, self.unit) if self.unit else number


@lru_cache(maxsize=4096)
def number_format(code: str) -> NumberFormat | None:
    """From Excel's notation. None if it adds nothing."""
    figure, words = "", ""
    for quoted, escaped, currency, plain in _PART.findall(code):
        if plain == ";":  # what follows is for negative numbers, zero and text
            break
        if _FIGURE.fullmatch(plain):
            figure, words = figure + plain, words + " "
        else:
            words += quoted + escaped + currency + plain
    if figure.endswith(","):  # it shows thousands, so in 0,"kt" the number itself is in tonnes
        words = "".join(re.findall(r"[$€£¥₩₹]|\b[A-Z]{3}\b", words))
    unit = " ".join(words.split()) if re.search(r"[^\W\d]|[$€£¥₩₹']", words) else ""
    padded_to = len(figure) if re.fullmatch("00+", figure) and not words.strip() else 0
    found = NumberFormat("%" in figure, padded_to, unit)
    return found if any(found) else None
