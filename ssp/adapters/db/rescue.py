"""A file for plans that were solved and that the database could not take.

It is a JSON array of the plans as `ssp plans show --json` prints them, each with one more key that
holds the document which the database would have stored.
"""

import base64
import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ssp.adapters.db import plan_document
from ssp.domain.errors import StorageError
from ssp.domain.plan import Plan


def write(plans: Iterable[tuple[Plan, Mapping[str, Any]]]) -> Path | None:
    """Each plan comes with its JSON form. None if no folder has room."""
    entries = [
        {**shown, "document": base64.b64encode(plan_document.pack(plan)).decode()}
        for plan, shown in plans
    ]
    text = json.dumps(entries, indent=2)
    for folder in (".", None):  # None is the system's temporary folder, perhaps on another disk
        with suppress(OSError):
            return _write_new_file(text, folder)
    return None


def _write_new_file(text: str, folder: str | None) -> Path:
    handle, name = tempfile.mkstemp(prefix="ssp-plan-", suffix=".part", dir=folder)
    part = Path(name)
    try:
        with os.fdopen(handle, "w", encoding="utf-8") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        return part.replace(part.with_suffix(".json"))
    finally:
        part.unlink(missing_ok=True)


def read(path: Path) -> list[Plan]:
    with suppress(ValueError, TypeError, KeyError, plan_document.DamagedPlanError):
        documents = [base64.b64decode(entry["document"]) for entry in json.loads(path.read_bytes())]
        if documents:
            return [plan_document.unpack(document) for document in documents]
    raise StorageError(
        f"{path} holds no unsaved plans; name the ssp-plan-*.json that the failed command wrote"
    )
