"""Mappings that a user has confirmed hold for the next sheet with the same headers."""

from collections.abc import Mapping, Sequence

from ssp.services.context import Context
from ssp.services.importing.layout import Layout, Remembered, signature
from ssp.services.importing.requests import ImportOptions


def recall(context: Context) -> Remembered:
    if not context.database.exists():
        return {}
    with context.read() as uow:
        return uow.mappings()


def remember(
    context: Context, layouts: Sequence[Layout], options: ImportOptions, known: Remembered
) -> None:
    """An import that was stored confirms the mappings that it used."""
    news = {}
    for layout in layouts:
        key = signature(layout.kind, layout.headers)
        mapping = _used(layout, options)
        if mapping and mapping != known.get(key, {}):
            news[key] = mapping
    if news:
        with context.write() as uow:
            uow.note_mappings(news)


def _used(layout: Layout, options: ImportOptions) -> Mapping[str, str]:
    return {
        layout.label(index): (
            layout.recalled[index] if index in layout.recalled else options.columns[key]
        )
        for index, key in layout.mapped.items()
    }
