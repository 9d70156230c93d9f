"""Bytes to text: by the byte-order mark, as UTF-8, or in a Korean or Western code page."""

import codecs
import re
from contextlib import suppress

from ssp.adapters.sheets.sheet import UnreadableError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_WINDOWS_PAGES = ["cp932", "cp949", "cp950", "gb18030", *(f"cp{n}" for n in range(1250, 1259))]
_SAMPLE = 1_000_000


def decode(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, and a warning if its code page had to be inferred."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if known := marked or _unmarked_utf16(data) or encoding:
        return _strictly(data, known), []
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8"), []
    if _mostly_utf8(data):
        return _strictly(data, "utf-8"), []
    for name, plausible in (("cp949", _is_korean), ("cp1252", _is_western)):
        with suppress(UnicodeDecodeError):
            text = data.decode(name)
            if plausible(text[:_SAMPLE]):
                word = re.findall(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[:_SAMPLE])[:1]
                seen = "".join(f", as in {each!r}" for each in word)
                return text, [
                    f"is not UTF-8 and was read as {name}{seen}; if wrong, use `encoding`"
                ]
    raise UnreadableError(
        "is in an unknown encoding; save it as UTF-8, "
        f"or name it with `encoding`, perhaps {_best_guess(data)}"
    )


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise UnreadableError(
            f"line {line} is not valid {encoding}; save the file as UTF-8, or use `encoding`"
        ) from None
    except (LookupError, UnicodeError):
        raise UnreadableError(f"`encoding={encoding}` is not known; try cp1252 or cp949") from None


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > len(data[:4000]) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _mostly_utf8(data: bytes) -> bool:
    """One damaged byte must not turn every other accent into two wrong letters."""
    foreign = _foreign(data[:_SAMPLE].decode("utf-8", "replace"))
    return foreign.count("\ufffd") * 2 <= len(foreign)


def _is_korean(text: str) -> bool:
    """Other code pages decode too, but to rare syllables or to ones inside Latin words.

    Each letter counts once: a Chinese word that passes for Korean may well be in every row.
    """
    letters = set(filter(str.isalpha, _foreign(text)))
    syllables = set("".join(re.findall(r"(?<![A-Za-z])[가-힣]+|[가-힣]{2,}", text)))
    common = sum(len(syllable.encode("euc-kr")) == 2 for syllable in syllables)
    return len(syllables) >= 0.9 * len(letters) and common > len(syllables) * 2 / 3


def _is_western(text: str) -> bool:
    """Accents come one or two at a time; another alphabet makes whole words of them."""
    return 4 * len("".join(re.findall(r"[\xa1-\uffff]{3,}", text))) <= len(_foreign(text))


def _foreign(text: str) -> str:
    return re.sub(r"[\x00-\x7f]+", "", text)


def _best_guess(data: bytes) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(data[:_SAMPLE], cp_isolation=_WINDOWS_PAGES).best()
    return best.encoding if best else "cp1252"
