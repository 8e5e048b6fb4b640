"""`btptp read`."""

import json
from pathlib import Path
from typing import Any

import click

from btptp.cli.loading import file_options, opened
from btptp.model.document import format_of, to_document
from btptp.model.draft import Draft
from btptp.model.records import AMOUNT, SIDES
from btptp.reading.layout.mapping import Mapping
from btptp.reading.reader import Upload, lacking, remarks
from btptp.reading.summary import size
from btptp.reports.terminal import text_table
from btptp.storage.problem_json import FORMAT
from btptp.table import Table


@click.command()
@file_options
def read(as_json: bool, file: tuple[Path, ...], **options: Any) -> None:
    """Show what is understood of FILE, or of several files together, without solving."""
    upload, proposal = opened(file, **options)
    reading = upload.read(proposal)
    for finding in remarks(reading):
        click.echo(f"{finding.severity.name.capitalize()}: {finding}", err=True)
    if reading.missing:
        click.echo(f"Warning: {lacking(reading, upload.title)}", err=True)
    elif not reading.faults:
        for fault in reading.draft.faults[:20]:
            click.echo(f"Fault: {fault}", err=True)
    if as_json:
        click.echo(json.dumps(_document(reading.draft), indent=1))
        return
    click.echo(f"Found {size(reading.draft)}.")
    if proposal.mapping.marks:
        click.echo(text_table(_ranges(upload, proposal.mapping)))


def _document(draft: Draft) -> dict[str, Any]:
    """The problem file, with null for each figure that is missing."""
    document: dict[str, Any] = {"format": FORMAT, "version": format_of(draft)} | to_document(draft)
    needed: dict[str, tuple[str, ...]] = {"links": ("phase", "cost", "time"), "items": ("weight",)}
    needed |= {side: (AMOUNT[side],) for side in SIDES}
    for table, fields in needed.items():
        for row in document.get(table, ()):
            row |= {field: None for field in fields if field not in row}
    return document


def _ranges(upload: Upload, mapping: Mapping) -> Table:
    marks = sorted(mapping.marks, key=lambda mark: (mark.sheet, mark.table, mark.area))
    rows = [(upload.sheets[mark.sheet].name, str(mark.area), mark.label, mark.reason) for mark in marks]
    return Table("Ranges", ("Sheet", "Range", "Read as", "Because"), rows)
