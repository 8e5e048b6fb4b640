"""The one reader behind the dashboard, the command line and the API: cells, then a mapping, then a draft."""

import gc
import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePath
from typing import NamedTuple

from btptp import limits
from btptp.errors import InputError
from btptp.findings import Finding, Kind, Severity
from btptp.model.doubts import doubts
from btptp.model.notation import DecimalMark, label
from btptp.model.problem import Problem
from btptp.reading.assembly import Reading, assemble
from btptp.reading.layout.guess import guess
from btptp.reading.layout.mapping import IGNORE, Mapping, Proposal, Question
from btptp.reading.own_workbook import own_reading
from btptp.reading.sheets.cells import NUMBER
from btptp.reading.sheets.decoding import decode
from btptp.reading.sheets.delimited import delimited_sheet
from btptp.reading.sheets.sheet import Sheet
from btptp.reading.sheets.workbook_reader import is_workbook, workbook_sheets
from btptp.reading.values import DECIMAL_MARK
from btptp.storage.problem_json import draft_from_json
from btptp.text import listed

EXTENSIONS = ("json", "csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods")


class File(NamedTuple):
    name: str
    data: bytes

    @classmethod
    def at(cls, path: str | os.PathLike[str]) -> "File":
        try:
            with Path(path).open("rb") as file:
                _check_bytes(os.fstat(file.fileno()).st_size, Path(path).name)
                return cls(Path(path).name, file.read(limits.FILE_BYTES + 1))
        except OSError as error:
            raise InputError(f"{os.fspath(path)} cannot be read: {error.strerror}.") from None


@contextmanager
def _without_collection() -> Iterator[None]:
    """Reading makes many rows and no cycles. Searching them for cycles would double its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Upload:
    """The cells of some files, taken as the sheets of one workbook."""

    def __init__(
        self, *files: File, encoding: str | None = None, decimal_mark: DecimalMark | None = None
    ) -> None:
        self.names = [file.name for file in files]
        self.sheets: list[Sheet] = []
        self.own: Reading | None = None
        """Set for one of btptp's own files, which needs no mapping."""
        self.findings: list[Finding] = []
        self.answers = ((DECIMAL_MARK, decimal_mark),) if decimal_mark else ()
        for file in files:
            _check_bytes(len(file.data), file.name)
            if is_workbook(file.data):
                sheets = workbook_sheets(file.data, file.name)
                self.own = own_reading(sheets, decimal_mark)
                self.sheets += [replace(sheet, file=file.name) for sheet in sheets] if files[1:] else sheets
            else:
                self._add_text(file, encoding)
            if self.own and files[1:]:
                raise InputError(f"{file.name} is a whole problem, so it must be opened on its own.")

    @_without_collection()
    def _add_text(self, file: File, encoding: str | None) -> None:
        try:
            text, guessed = decode(file.data, encoding)
        except InputError as error:
            raise InputError(f"{file.name}: {error}") from None
        if not text.strip():
            raise InputError(f"{file.name} is empty.")
        if guessed:
            note = f"{file.name} does not say how it is encoded, and was read as {guessed}. Check the names."
            self.findings.append(Finding(Kind.ASSUMED, Severity.NOTE, note))
        if text.lstrip().startswith("{") or file.name.lower().endswith(".json"):
            draft, later = draft_from_json(text)
            self.own = Reading(draft, tuple(Finding(Kind.LEFT_OUT, Severity.WARNING, text) for text in later))
        else:
            self.sheets.append(delimited_sheet(text, file.name))

    @property
    def title(self) -> str:
        return listed(self.names, most=4)

    @_without_collection()
    def propose(self, answers: tuple[tuple[str, str], ...] = ()) -> Proposal:
        answers = tuple(dict((*answers, *self.answers)).items())
        return Proposal(Mapping((), answers)) if self.own else guess(self.sheets, answers)

    @_without_collection()
    def read(self, proposal: Proposal | None = None) -> Reading:
        """By the guessed mapping, unless another is given. Raises if a pressing question is open."""
        proposal = proposal or self.propose()
        answered = dict(proposal.mapping.answers)

        def insist(questions: Sequence[Question]) -> None:
            if open_ := [q for q in questions if q.pressing and answered.get(q.key) not in q.options]:
                raise UnansweredError(
                    open_[0].text,
                    (*proposal.questions, *(q for q in questions if q not in proposal.questions)),
                )

        insist(proposal.questions)
        reading = self.own or self._assemble(proposal)
        insist(reading.questions)
        if self.own and reading.draft.structure_faults:
            raise InputError(str(reading.draft.structure_faults[0]))
        findings = (*self.findings, *proposal.findings, *reading.findings)
        return reading._replace(findings=findings, questions=(*proposal.questions, *reading.questions))

    def _assemble(self, proposal: Proposal) -> Reading:
        if all(mark.role in (IGNORE, "setting", "value") for mark in proposal.mapping.marks):
            raise InputError(" ".join([self._nothing_found(), *map(str, proposal.findings)]))
        stems = [PurePath(name).stem for name in self.names]
        name = os.path.commonprefix(stems).rstrip(" -_.") if stems[1:] else stems[0]  # noqa: RUF071
        name = name if len(name) > 2 else listed(sorted(stems), most=3)
        return assemble(self.sheets, proposal.mapping, label(name[:200], "The name"))

    def _nothing_found(self) -> str:
        start = f"No links were found in {self.title}, and no lists of stock or needs"
        for sheet in self.sheets:
            rows, columns = (sheet.kinds == NUMBER).nonzero()
            if len(rows):
                return (
                    f"{start}: nothing says what its numbers are, "
                    f"from {sheet.where(int(rows[0]), int(columns[0]))} on. Head them, "
                    "or point at the ranges in the dashboard."
                )
        return f"{start}: no cell holds a number."


class UnansweredError(InputError):
    """The files can be read in more than one way."""

    def __init__(self, text: str, questions: tuple[Question, ...] = ()) -> None:
        super().__init__(text)
        self.questions = questions


def remarks(reading: Reading) -> Iterator[Finding]:
    """The reading's findings, and the doubts about its draft."""
    yield from reading.findings
    yield from (Finding(Kind.SUSPECT, Severity.WARNING, doubt.text) for doubt in doubts(reading.draft))


def lacking(reading: Reading, title: str) -> str:
    return f"No {listed(reading.missing, last='or')} were found in {title}."


@_without_collection()
def problem_of(reading: Reading, title: str) -> Problem:
    """Raises unless the reading is whole. Whatever was assumed is reported through `warnings`."""
    if reading.missing and not reading.faults:
        cautions = reading.found(Severity.WARNING)[:3]
        remedy = "Add them to the file, or open it in the dashboard and fill them in there."
        if reading.missing == ("links",):
            remedy = "Add links, or a fleet and coordinates to estimate them from."
        raise InputError("\n".join([f"{lacking(reading, title)} {remedy}", *cautions]))
    if reading.faults:
        others = len(reading.faults) - 5
        raise InputError("\n".join([*reading.faults[:5], *([f"({others:,} more.)"] if others > 0 else [])]))
    problem = Problem.from_draft(reading.draft)
    for finding in remarks(reading):
        warnings.warn(finding.text, stacklevel=4)
    return problem


def read_problem(
    path: str | os.PathLike[str],
    *more: str | os.PathLike[str],
    decimal_mark: DecimalMark | None = None,
    encoding: str | None = None,
) -> Problem:
    """A problem from a JSON, CSV, TSV, xlsx, xls or ods file. Raises `InputError`.

    Several files are read as the sheets of one workbook. Whatever had to be assumed is reported through
    `warnings`. `decimal_mark` and `encoding` settle what a file leaves open.
    """
    upload = Upload(*map(File.at, (path, *more)), encoding=encoding, decimal_mark=decimal_mark)
    return problem_of(upload.read(), upload.title)


def _check_bytes(size: int, name: str) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(f"{name} is larger than the limit of {limits.FILE_BYTES >> 20} MB.")
