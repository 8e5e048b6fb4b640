"""The options that name a problem and adjust it."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import click

from btptp.errors import InputError
from btptp.model.daytime import start_text
from btptp.model.exact import Number
from btptp.model.notation import DecimalMark, number_fault, typed_cell
from btptp.model.problem import Problem
from btptp.model.records import SHORTAGE_RULES, Cell
from btptp.model.tables import Tables
from btptp.planning.clock import clock_from
from btptp.reading.layout.mapping import Proposal
from btptp.reading.memory import Memory
from btptp.reading.reader import File, Upload, problem_of
from btptp.storage.store import home


def file_options(command: Callable[..., None]) -> Callable[..., None]:
    for decorate in (
        click.option("--encoding", help="The text file's code page, if it is guessed wrongly."),
        click.option("--decimal-mark", type=click.Choice([".", ","]), help="Settles numbers such as 1.234."),
        click.option("--json", "as_json", is_flag=True, help="Print JSON."),
        click.argument("file", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path)),
    ):
        command = decorate(command)
    return command


def problem_options(command: Callable[..., None]) -> Callable[..., None]:
    for decorate in (
        click.option(
            "--phase2-start", metavar="T", help="Start Phase II at this time, whatever Phase I is doing."
        ),
        click.option(
            "--shortage", type=click.Choice(SHORTAGE_RULES), help="Override the file's shortage rule."
        ),
        click.option("--start", metavar="WHEN", help='The clock at time 0, such as "2026-04-27 06:00".'),
        click.option("--allow-idle-phase", is_flag=True, help="Lift the rule that both phases must ship."),
    ):
        command = decorate(command)
    return file_options(command)


def opened(
    files: Sequence[Path], decimal_mark: DecimalMark | None, encoding: str | None
) -> tuple[Upload, Proposal]:
    """A layout that was corrected in the dashboard is read here as it was there."""
    upload = Upload(*map(File.at, files), encoding=encoding, decimal_mark=decimal_mark)
    return upload, Memory(home()).proposal(upload, only_corrected=True)


def load(
    file: Sequence[Path],
    allow_idle_phase: bool,
    decimal_mark: DecimalMark | None,
    encoding: str | None,
    shortage: str | None,
    phase2_start: str | None,
    start: str | None,
) -> Problem:
    """`start` becomes the problem's own only if it has one or needs one, so that its format is kept."""
    upload, proposal = opened(file, decimal_mark, encoding)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", UserWarning)
        reading = upload.read(proposal)
        draft = reading.draft
        if (draft.start is not None or draft.needs_start) and (moment := start_in_flag(start, draft)):
            reading = reading._replace(draft=replace(draft, start=start_text(moment)))
        problem = problem_of(reading, upload.title)
    for note in notes:
        click.echo(f"Warning: {note.message}", err=True)
    overrides = {
        "require_both_phases": False if allow_idle_phase else None,
        "shortage": shortage,
        "phase2_start": number_in(phase2_start, "--phase2-start", problem.units.time),
    }
    changes = {key: value for key, value in overrides.items() if value is not None}
    return Problem.from_draft(problem.draft(**changes)) if changes else problem


def start_in_flag(text: str | None, tables: Tables[Cell]) -> datetime | None:
    """A date that is left out is that of the problem's own start, or else today."""
    try:
        return clock_from(text or "", tables.units.time, tables.start_time).start
    except InputError as error:
        raise InputError(f"--start {error}.") from None


def number_in(text: str | None, flag: str, time_unit: str | None = None) -> Number | None:
    if text is None:
        return None
    cell = typed_cell(text, time_unit)
    if (cause := number_fault(cell)) or isinstance(cell, str):
        raise InputError(f"{flag} {cause}.")
    return cell
