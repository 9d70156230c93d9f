"""Each option is declared once, and every skin offers and checks it from that declaration.

A request is a dataclass. A field is either one option, or a part that a group of options builds:

    class GraphRequest(Request):
        vessel: Annotated[str, Argument(CODE, "The vessel's code.")]
        settings: Annotated[Settings, Part(MarketOptions, Settings)]
        limit: Annotated[int, Option(whole(), "List the N most profitable; 0 for all.")] = 20

A group is a TypedDict of options, so that it also types the keywords of the Python API.
"""

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, MISSING, dataclass, replace
from datetime import datetime
from typing import Any, ClassVar, Self, dataclass_transform, get_type_hints

from ssp.adapters.clock import Clock, system_clock
from ssp.domain.errors import Fault, InvalidRecordError
from ssp.domain.fields import Field
from ssp.services.options.readers import Reader
from ssp.services.values import BadValueError, Style, parse_value


@dataclass(frozen=True)
class Option:
    reader: Reader | Field
    """A field reads its value as it would a spreadsheet's cell."""
    help: str
    """For a flag that is on by default, it says what turning that off does."""
    _: KW_ONLY
    heading: str = "Options"
    placeholder: str = ""
    """What stands for its value in help, where the reader's word will not do."""
    default: object = None
    """As someone would give it. A request's own fields have Python's defaults instead."""
    defaults_to_now: bool = False
    required: bool = False
    sets: str = ""
    """The part's field, if that has another name."""

    def read(self, given: object, now: datetime) -> Any:
        """None stands for the default."""
        if given is None:
            given = now if self.defaults_to_now else self.default
        if given is None:
            if self.required:
                raise BadValueError("is required")
            return None
        if isinstance(self.reader, Field):
            return parse_value(self.reader, given, Style(today=now.date()))
        return self.reader.read(given)


class Argument(Option):
    """An option that is given by position."""


@dataclass(frozen=True)
class Part:
    group: type
    build: Callable[..., object]
    """It gets the values as keywords, and may raise InvalidRecordError."""

    @property
    def options(self) -> dict[str, Option]:
        return _declarations(self.group)

    def of(self, values: Mapping[str, object]) -> object:
        own = ((name, option) for name, option in self.options.items() if name in values)
        return self.build(**{option.sets or name: values[name] for name, option in own})


@dataclass_transform(frozen_default=True, kw_only_default=True)
@dataclass(frozen=True, kw_only=True)
class Request:
    """What one use case is asked to do. Like a record, it cannot be built in a broken state."""

    options: ClassVar[Mapping[str, Option]]
    """Its own, and those of its parts."""
    parts: ClassVar[Mapping[str, Part]]

    left_out: frozenset[str] = dataclasses.field(default=frozenset(), compare=False, repr=False)
    """The options that were not given to `read`, and so have their defaults."""

    def __init_subclass__(cls) -> None:
        declared = _declarations(cls)
        options: dict[str, Option] = {}
        for field in dataclasses.fields(dataclass(frozen=True, kw_only=True)(cls)):
            if isinstance(each := declared.get(field.name), Part):
                options |= each.options
            elif each:
                options[field.name] = _own(each, field)
        cls.options = options
        cls.parts = {name: each for name, each in declared.items() if isinstance(each, Part)}

    def __post_init__(self) -> None:
        if faults := list(self.contradictions()):
            raise InvalidRecordError(faults)

    @classmethod
    def read(cls, clock: Clock = system_clock, /, **given: object) -> Self:
        """From text or Python's values. InvalidRecordError names each option that is at fault."""
        if unknown := given.keys() - cls.options.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        values = _read_options(cls.options, given, clock())
        own = {name: values[name] for name in values.keys() & cls.__dataclass_fields__.keys()}
        own |= {name: part.of(values) for name, part in cls.parts.items()}
        return cls(**own, left_out=frozenset(n for n in cls.options if given.get(n) is None))

    def contradictions(self) -> Iterator[Fault]:
        """Faults between options that are each valid alone."""
        return iter(())


def _read_options(
    options: Mapping[str, Option], given: Mapping[str, object], now: datetime
) -> dict[str, Any]:
    """The value of each option that has one."""
    values, faults = {}, []
    for name, option in options.items():
        try:
            values[name] = option.read(given.get(name), now)
        except BadValueError as error:
            faults.append(Fault(name, str(error)))
    if faults:
        raise InvalidRecordError(faults)
    return {name: value for name, value in values.items() if value is not None}


def _declarations(owner: type) -> dict[str, Any]:
    hints = get_type_hints(owner, include_extras=True).items()
    return {name: hint.__metadata__[0] for name, hint in hints if hasattr(hint, "__metadata__")}


def _own(option: Option, field: dataclasses.Field[Any]) -> Option:
    if field.default is MISSING:
        has_default = option.defaults_to_now or field.default_factory is not MISSING
        return replace(option, required=not has_default)
    return replace(option, default=field.default)
