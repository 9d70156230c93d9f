"""TOML files that users write."""

import tomllib
from pathlib import Path
from typing import Any

from ssp.domain.errors import SspError
from ssp.services.options.readers import table_named


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError:
        raise SspError(f"{path} is not UTF-8; save it as that") from None
    except tomllib.TOMLDecodeError as error:
        raise SspError(f"{path} is not valid TOML: {error}") from None


def read_mapping(path: Path) -> dict[str, str]:
    """Lines of `"Their column" = "field"`; under `[cargoes]` they hold for that table alone."""
    mapping = {}
    for key, value in read_toml(path).items():
        section = f"{table_named(key).TABLE}." if isinstance(value, dict) else ""
        for header, target in value.items() if section else [(key, value)]:
            if not isinstance(target, str):
                raise SspError(f'{path}: write the line for {header} as "{header}" = "field"')
            mapping[section + header] = target.strip()
    return mapping
