"""The ways in which one port's name is written."""

import re
import unicodedata
from collections.abc import Iterator

# Letters that Unicode does not take apart into a base and an accent.
_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "đ": "d", "ı": "i"})
_ABBREVIATED = {"saint": "st", "tanjung": "tg", "tanjong": "tg", "harbour": "harbor"}
_WORD = re.compile(r"[^\W_]+")
_QUALIFIED = re.compile(r"(.+?)\s*[,(/]\s*([^,(/]+?)\)?")
_WORD_FOR_PORT = re.compile(
    r"^(port of|porto d[ei]|puerto de)\s+"
    r"|\s+(port|harbou?r|anchorage|anch\.?|roads|opl|ko|hang|gang)$|(?<=..)항$",
    re.IGNORECASE,
)
_GAP = re.compile(r"[\s,(/-]+")
_LONGEST_COUNTRY_WORDS = 8


def fold(text: str) -> str:
    """Without case, accents, spaces or punctuation, and with `Saint` as `St`."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)
    return "".join(_ABBREVIATED.get(word, word) for word in _WORD.findall(letters))


def without_word_for_port(name: str) -> str:
    """`Port of Santos`, `Nagoya Ko` and `Fujairah Anchorage` name the place itself."""
    return _WORD_FOR_PORT.sub("", name)


def unqualified(name: str) -> str:
    """`Dumai, Sumatra` is also `Dumai`."""
    return found[1] if (found := _QUALIFIED.fullmatch(name)) else name


def qualified_readings(text: str) -> Iterator[tuple[str, str]]:
    """A name and what follows it: `Norfolk, VA`, `Chennai (Madras)`, `Durban South Africa`."""
    gaps = list(_GAP.finditer(text))
    for gap in reversed(gaps[-_LONGEST_COUNTRY_WORDS:]):
        if (name := text[: gap.start()]) and (qualifier := text[gap.end() :]):
            yield name, qualifier
