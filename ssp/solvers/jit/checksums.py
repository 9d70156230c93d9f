"""Finds damage in the cache. Numba checks nothing, and fails or crashes on a damaged file."""

import json
import pickletools
import zlib
from contextlib import suppress
from pathlib import Path

_RECORD = "checksums.json"


def record_checksums(folder: Path) -> None:
    with suppress(OSError):
        sums = {file.name: zlib.crc32(file.read_bytes()) for file in folder.rglob("*.nb[ic]")}
        (folder / _RECORD).write_text(json.dumps(sums))


def clear_if_damaged(folder: Path) -> None:
    """The marks of what was compiled go too, so that all is compiled again as at first."""
    recorded: dict[str, int] = {}
    with suppress(OSError, ValueError, TypeError):
        recorded = dict(json.loads((folder / _RECORD).read_bytes()))
    files = {file.name: file for file in folder.rglob("*.nb[ic]")}
    intact = all(_is_intact(file, recorded.get(name)) for name, file in files.items())
    if not intact or recorded.keys() - files.keys():
        for file in (*folder.glob("*.compiled"), folder / _RECORD, *files.values()):
            file.unlink(missing_ok=True)


def _is_intact(file: Path, checksum: int | None) -> bool:
    """Code never changes once it is recorded. An index may grow, and has only to be whole."""
    try:
        if zlib.crc32(file.read_bytes()) == checksum:
            return True
        if checksum is not None and file.suffix == ".nbc":
            return False
        with file.open("rb") as pickles:
            for _ in range(2 if file.suffix == ".nbi" else 1):  # Numba's version, then the index
                list(pickletools.genops(pickles))
    except (OSError, ValueError):
        return False
    return True
