"""Options as the command line spells them: `time_limit` is --time-limit."""

import re
from collections.abc import Iterable

_IRREGULAR = {"from_": "--from", "columns": "--map", "tables": "--table"}
_MENTION = re.compile(r"`([a-z_]+)(?:[= ]([^`]+))?`")

_offered = {"db"}


def flag_of(option: str) -> str:
    return _IRREGULAR.get(option, f"--{option.replace('_', '-')}")


def offer(options: Iterable[str]) -> None:
    """Note that some command has these, so that `with_flags` knows them from other quoted text."""
    _offered.update(options)


def with_flags(message: str) -> str:
    """`solver=auto` becomes --solver auto."""

    def spelt(mention: re.Match[str]) -> str:
        option, value = mention.groups()
        if option not in _offered:
            return mention[0]
        return f"{flag_of(option)} {value}" if value else flag_of(option)

    return _MENTION.sub(spelt, message)
