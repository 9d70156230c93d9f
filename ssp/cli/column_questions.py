"""Asks at a terminal which column holds a field; elsewhere, prints the command that would work."""

import shlex
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import islice

import typer

from ssp.cli.output import tell
from ssp.services.importing.questions import likeliest
from ssp.services.importing.report import ImportRefusedError, ImportReport, Question
from ssp.services.importing.requests import ImportRequest

MOST_TRIALS = 8

Importer = Callable[[ImportRequest], ImportReport]


def import_asking(run: Importer, request: ImportRequest, *, may_ask: bool) -> ImportReport:
    try:
        return run(request)
    except ImportRefusedError as refusal:
        questions = refusal.report.questions
        if questions and may_ask and _at_a_terminal():
            if answers := _answers(questions):
                return import_asking(run, _with(request, answers), may_ask=may_ask)
        elif questions:
            refusal.advice = _command_that_works(run, request, questions)
        raise


def _at_a_terminal() -> bool:
    return bool(sys.stdin and sys.stdin.isatty() and sys.stderr.isatty())


def _answers(questions: list[Question]) -> dict[str, str]:
    answers: dict[str, str] = {}
    for question in questions:
        choices = [choice for choice in question.choices if choice.key not in answers]
        if not choices or any(answers.get(each.key) == each.field for each in question.choices):
            continue
        tell(
            f"{question.source}: which column holds {question.field} ({question.meaning})?", "bold"
        )
        for number, choice in enumerate(choices, 1):
            tell(f"  {number}  {choice.header}: {', '.join(choice.examples)}")
        tell("  0  none of these")
        while (picked := typer.prompt("Column", type=int, err=True)) not in range(len(choices) + 1):
            tell(f"Give a number from 0 to {len(choices)}.")
        if picked:
            answers[choices[picked - 1].key] = choices[picked - 1].field
    return answers


def _command_that_works(run: Importer, request: ImportRequest, questions: list[Question]) -> str:
    """Each guess is tried first, with nothing stored. One may bring a further question to light."""
    guesses = list(islice(likeliest(questions), MOST_TRIALS))
    for _ in range(MOST_TRIALS):
        if not guesses:
            break
        mapping = guesses.pop(0)
        try:
            run(replace(_with(request, mapping), dry_run=True, rejects=None))
        except ImportRefusedError as refusal:
            if further := refusal.report.questions:
                guesses[:0] = [mapping | more for more in islice(likeliest(further), MOST_TRIALS)]
            continue
        maps = [word for key, field in mapping.items() for word in ("--map", f"{key}={field}")]
        command = shlex.join(["ssp", *sys.argv[1:], *maps])
        return f"If this names the columns rightly, it will work:\n  {command}"
    return ""


def _with(request: ImportRequest, mapping: Mapping[str, str]) -> ImportRequest:
    return replace(request, columns={**request.columns, **mapping})
