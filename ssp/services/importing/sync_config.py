"""The TOML file that tells `ssp sync` what to read."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ssp.domain.errors import SspError
from ssp.domain.fields import Record
from ssp.domain.records import RECORDS
from ssp.services.importing.requests import ImportOptions
from ssp.services.importing.toml_files import read_toml

_STYLE_KEYS = ("timezone", "date_order", "decimal")
_SOURCE_KEYS = dict.fromkeys(("url", "url_env", "password_env", *_STYLE_KEYS), str)
_TABLE_KEYS = {"table": str, "query": str, "columns": dict, "retire": bool}
_IN_WORDS = {str: "text in quotes", dict: "a section", bool: "true or false"}
_HAS_PASSWORD = re.compile(r"://[^/:@]*:[^@]+@|(?:password|passwd|pwd)(?:=|%3d)", re.IGNORECASE)


@dataclass(frozen=True)
class Feed:
    """Where one kind of master data comes from: a table or a query."""

    kind: type[Record]
    table: str | None
    query: str | None
    options: ImportOptions
    retire: bool


@dataclass(frozen=True)
class SyncConfig:
    url: str = field(repr=False)
    password: str | None = field(repr=False)
    feeds: list[Feed]


def read_config(path: Path) -> SyncConfig:
    document = read_toml(path)
    try:
        _check(document, "the file", dict.fromkeys(["source", *(k.TABLE for k in RECORDS)], dict))
        source = _check(document.get("source", {}), "[source]", _SOURCE_KEYS)
        options = ImportOptions.read(**{key: source.get(key) for key in _STYLE_KEYS})
        feeds = [_feed(k, document[k.TABLE], options) for k in RECORDS if k.TABLE in document]
        if not feeds:
            raise SspError('it reads nothing; add a section such as [vessels] with table = "fleet"')
        return SyncConfig(_url(source), _secret(source, "password_env"), feeds)
    except SspError as error:
        raise SspError(f"{path}: {error}") from None


def _check(section: dict[str, Any], name: str, allowed: Mapping[str, type]) -> dict[str, Any]:
    for key, value in section.items():
        if key not in allowed:
            raise SspError(f"{name} cannot have {key!r}; it takes {', '.join(allowed)}")
        if not isinstance(value, allowed[key]):
            raise SspError(f"{key} in {name} must be {_IN_WORDS[allowed[key]]}")
    return section


def _url(source: dict[str, str]) -> str:
    if ("url" in source) == ("url_env" in source):
        raise SspError("[source] needs either url, or url_env naming a variable that holds it")
    if _HAS_PASSWORD.search(source.get("url", "")):
        raise SspError(
            "the url holds a password; move it to an environment variable, "
            'and name that: password_env = "SOURCE_PASSWORD"'
        )
    return _secret(source, "url_env") or source.get("url", "")


def _secret(source: dict[str, str], key: str) -> str | None:
    if key in source and source[key] not in os.environ:
        # Someone may have put the secret itself where its variable's name belongs.
        name = source[key] if re.fullmatch(r"[A-Z][A-Z0-9_]*", source[key]) else "that it names"
        raise SspError(f"{key}: the environment variable {name} is not set; set it")
    return os.environ[source[key]] if key in source else None


def _feed(kind: type[Record], section: dict[str, Any], options: ImportOptions) -> Feed:
    _check(section, f"[{kind.TABLE}]", _TABLE_KEYS)
    if bool(section.get("table")) == bool(section.get("query")):
        raise SspError(f"[{kind.TABLE}] needs either table or query")
    columns = section.get("columns", {})
    _check(columns, f"[{kind.TABLE}.columns]", dict.fromkeys(columns, str))
    options = replace(options, table=kind, columns=columns)
    return Feed(
        kind, section.get("table"), section.get("query"), options, section.get("retire", False)
    )
