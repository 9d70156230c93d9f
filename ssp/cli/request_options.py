"""A command's options and arguments, made from its request's declaration."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

import typer

from ssp.cli.field_options import metavar_of, record_options
from ssp.cli.option_groups import given, parameter, takes
from ssp.cli.spelling import flag_of, offer, with_flags
from ssp.domain.errors import InvalidRecordError
from ssp.domain.fields import Field, Kind
from ssp.services.options.readers import Form
from ssp.services.options.request import Argument, Option, Request
from ssp.solvers.ga_paper.parameters import PaperParameters

R = TypeVar("R", bound=Request)
Group = Callable[..., Any]

_SHORT_FLAGS = {"output": ["-o"]}


def options_of(kind: type[R], **own_groups: Group) -> Callable[..., R]:
    """A group whose result is the request. What the request refuses is wrong usage.

    `own_groups` collect the options that take several flags, such as a cargo's terms.
    """

    def read(**values: object) -> R:
        try:
            return kind.read(**values)
        except InvalidRecordError as error:
            name, message = error.faults[0]
            raise typer.BadParameter(with_flags(message), param_hint=flag_of(name)) from None

    inherits = "from_approved" in kind.options
    groups = {
        name: own_groups.get(name) or _group(name, option, inherits)
        for name, option in kind.options.items()
    }
    group = takes(**groups)(read)
    offer([*kind.options, *inspect.signature(group).parameters])
    return group


def _group(name: str, option: Option, inherits: bool) -> Group:
    """Values stay text, for the request to read."""
    reader = option.reader
    if name == "parameters":
        return given(record_options(PaperParameters, adding=True, panel=option.heading))
    if isinstance(reader, Field):
        if reader.kind is Kind.FLAG:
            return _switch(name, option) if inherits and option.sets else _flag(name, option)
        return _single(_parameter(name, option, str, metavar_of(reader)))
    if reader.form is Form.ONE:
        return _single(_parameter(name, option, str, reader.placeholder))
    repeated = _parameter(name, option, list[str], reader.placeholder)
    if isinstance(option, Argument):
        return _single(repeated)
    if reader.form is Form.PAIRS:
        return _single(repeated, lambda texts: _pairs(name, texts))
    return _single(repeated, _items)


def _parameter(name: str, option: Option, holds: Any, placeholder: str) -> inspect.Parameter:
    meaning = with_flags(option.help)
    if isinstance(option, Argument):
        declared = typer.Argument(metavar=option.placeholder or None, help=meaning)
    else:
        declared = typer.Option(
            flag_of(name),
            *_SHORT_FLAGS.get(name, ()),
            metavar=option.placeholder or placeholder,
            help=meaning,
            rich_help_panel=option.heading,
            callback=_unless_default,
        )
    default = None if option.default in (None, ()) else str(option.default)
    return parameter(name, holds, declared, required=option.required, default=default)


def _unless_default(ctx: typer.Context, param: typer.CallbackParam, value: Any) -> Any:
    """Help shows the default, but the request must know that it was not typed."""
    source = ctx.get_parameter_source(param.name or "")
    return None if source and source.name == "DEFAULT" else value


def _flag(name: str, option: Option) -> Group:
    """What is on by default is turned off by --no-NAME."""
    flag = flag_of(f"no_{name}" if option.default else name)
    declared = typer.Option(flag, help=with_flags(option.help), rich_help_panel=option.heading)
    return _single(
        parameter(name, bool, declared), lambda raised: not option.default if raised else None
    )


def _switch(name: str, option: Option) -> Group:
    """A flag and its opposite, which undoes what the approved plan had."""
    usual, opposite = (f"no_{name}", name) if option.default else (name, f"no_{name}")
    helps = {usual: with_flags(option.help), opposite: f"Undo an inherited {flag_of(usual)}."}
    flags = [
        parameter(key, bool, typer.Option(flag_of(key), help=text, rich_help_panel=option.heading))
        for key, text in helps.items()
    ]

    @takes(values=given(flags))
    def group(values: dict[str, Any]) -> bool | None:
        if values.get(usual) and values.get(opposite):
            message = f"it contradicts {flag_of(usual)}; drop one of the two"
            raise typer.BadParameter(message, param_hint=flag_of(opposite))
        return bool(values.get(name)) if any(values.values()) else None

    return group


def _single(
    declared: inspect.Parameter, convert: Callable[[Any], object] = lambda value: value
) -> Group:
    """A group of one. Its result is None unless it is given."""

    @takes(values=given([declared]))
    def group(values: dict[str, Any]) -> object:
        return convert(values[declared.name]) if values else None

    return group


def _items(texts: list[str]) -> list[str]:
    """An option may be repeated, and may list several items with commas between."""
    items = (item.strip() for text in texts for item in text.split(","))
    return list(filter(None, items))


def _pairs(name: str, texts: list[str]) -> dict[str, list[str]]:
    vessels: dict[str, list[str]] = {}
    for text in texts:
        # With a single pair, a comma is part of a code.
        for item in _items([text]) if text.count("=") > 1 else [text]:
            cargo, _, vessel = map(str.strip, item.partition("="))
            if not cargo or not vessel:
                raise typer.BadParameter(f"{item!r} is not CARGO=VESSEL", param_hint=flag_of(name))
            vessels.setdefault(cargo, []).append(vessel)
    return vessels
