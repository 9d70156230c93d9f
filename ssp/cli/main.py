"""The entry point: runs a command and turns whatever stops it into a message and an exit code."""

import atexit
import errno
import gc
import importlib
import io
import logging
import pkgutil
import sys
from collections.abc import Callable
from functools import cache

from typer.main import get_command

from ssp.cli import commands
from ssp.cli.app import RootOptions, app
from ssp.cli.output import give_up_on, tell
from ssp.domain.errors import SspError

for _module in pkgutil.iter_modules(commands.__path__):
    importlib.import_module(f"{commands.__name__}.{_module.name}")

_ADVICE = {
    errno.ENOSPC: "the disk is full; free some space and try again",
    errno.EDQUOT: "the disk is full; free some space and try again",
    errno.ENOENT: "there is no such file or folder; check the name",
    errno.ENOTDIR: "part of this path is not a folder; check the name",
    errno.EISDIR: "this is a folder; name a file",
    errno.EEXIST: "a file is in the way; name another",
    errno.EACCES: "permission denied; name another, or get access to it",
    errno.ENAMETOOLONG: "the name is too long; shorten it",
}


@cache
def root_command() -> Callable[..., object]:
    """Typer would build all the commands anew for each call of `main`."""
    return get_command(app)


def main() -> None:
    # Loading libraries makes many objects and no garbage. Collect seldom, and not at all on exit.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a code page may lack a ship's name
    # It would log a lost connection, which the error already reports.
    logging.getLogger("psycopg").setLevel(logging.ERROR)
    options = RootOptions()
    try:
        try:
            root_command()(prog_name="ssp", obj=options)
        finally:
            _flush_results()
    except BrokenPipeError:  # the reader has what it wanted
        sys.exit(1)
    except Exception as error:
        if options.debug:
            raise
        tell(f"Error: {_describe(error)}", "red")
        sys.exit(1)


def _flush_results() -> None:
    try:
        print(end="", flush=True)
    except OSError:
        give_up_on(sys.stdout)
        raise


def _describe(error: Exception) -> str:
    if isinstance(error, SspError):
        return str(error)
    if isinstance(error, OSError) and error.errno and error.strerror:
        cause = _ADVICE.get(error.errno, error.strerror)
        return f"{error.filename}: {cause}" if error.filename else cause
    if isinstance(error, UnicodeEncodeError) and error.encoding == "utf-8":
        return f"{error.object!r} is not valid text; retype it in a terminal that is set to UTF-8"
    return f"unexpected {type(error).__name__}: {error}. Run `ssp --debug ...` for the traceback."
