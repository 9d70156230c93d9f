"""Options that several commands share.

A group is a function whose parameters are options. `takes` gives a command the group's options,
and passes it the group's result:

    @takes(request=options_of(QuoteRequest))
    def command(request: QuoteRequest, as_json: AsJson = False) -> None: ...
"""

import functools
import inspect
from collections.abc import Callable, Iterable
from typing import Annotated, Any, TypeVar

Result = TypeVar("Result")


def takes(
    **groups: Callable[..., object],
) -> Callable[[Callable[..., Result]], Callable[..., Result]]:
    options = {name: inspect.signature(group).parameters for name, group in groups.items()}

    def decorate(command: Callable[..., Result]) -> Callable[..., Result]:
        @functools.wraps(command)
        def run(**values: Any) -> Result:
            for name, group in groups.items():
                values[name] = group(**{option: values.pop(option) for option in options[name]})
            return command(**values)

        declared = inspect.signature(command).parameters.values()
        own = [p for p in declared if p.name not in groups and p.kind is not p.VAR_KEYWORD]
        _sign(run, [option for group in options.values() for option in group.values()] + own)
        return run

    return decorate


def given(options: Iterable[inspect.Parameter]) -> Callable[..., dict[str, Any]]:
    """A group of these options. Its result holds the values that were given."""

    def group(**values: Any) -> dict[str, Any]:
        return {name: value for name, value in values.items() if value is not None}

    _sign(group, list(options))
    return group


def parameter(
    name: str, holds: Any, declaration: Any, *, required: bool = False, default: object = None
) -> inspect.Parameter:
    """One option or argument, as Typer would find it in a function's signature."""
    return inspect.Parameter(
        name,
        inspect.Parameter.KEYWORD_ONLY,
        default=inspect.Parameter.empty if required else default,
        annotation=Annotated[holds if required else holds | None, declaration],
    )


def _sign(function: Callable[..., object], parameters: list[inspect.Parameter]) -> None:
    keywords = [option.replace(kind=option.KEYWORD_ONLY) for option in parameters]
    function.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    function.__annotations__ = {option.name: option.annotation for option in keywords}
