"""Results go to standard output and everything else to standard error. Text stays text."""

import json
import os
import re
import shutil
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TextIO

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from ssp.cli.spelling import with_flags

WIDTH = 100
# Control characters and bidirectional overrides could rewrite what the terminal shows.
_UNSAFE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Rich would exit, even where only the reader of the messages has gone."""
        raise BrokenPipeError


def console(*, stderr: bool = False) -> Console:
    width = shutil.get_terminal_size((WIDTH, 24)).columns
    return _Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def text(value: object, style: str = "") -> Text:
    return Text(_UNSAFE.sub(lambda found: ascii(found[0])[1:-1], str(value)), style)


def show(item: RenderableType = "", style: str = "") -> None:
    if isinstance(item, str):
        console().print(text(item, style), soft_wrap=True)
    else:
        console().print(item)


def tell(message: str, style: str = "") -> None:
    """A message that cannot be delivered never stops the work."""
    try:
        console(stderr=True).print(text(with_flags(message), style), soft_wrap=True)
    except OSError:
        give_up_on(sys.stderr)


def give_up_on(stream: TextIO) -> None:
    """Python would try again as it exits, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def warn(*messages: str) -> None:
    for message in messages:
        tell(f"Warning: {message}", "yellow")


def table(headers: Sequence[str], rows: Iterable[Sequence[object]], title: str = "") -> Table:
    """A header that starts with > is set right, as numbers are. None is an empty cell."""
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    if title:
        grid.title, grid.title_justify = text(title, "bold"), "left"
    for header in headers:
        if header.startswith(">"):
            grid.add_column(text(header[1:]), justify="right", no_wrap=True)
        else:
            grid.add_column(text(header), overflow="fold")
    for row in rows:
        grid.add_row(*map(_cell, row))
    return grid


def _cell(value: object) -> Text:
    if isinstance(value, Text):
        return value
    return text("" if value is None else str(value).replace("\n", "\\n"))


def money(amount: Decimal | float | None, places: int = 0) -> str:
    return "" if amount is None else f"{amount:z,.{places}f}"


def show_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))
