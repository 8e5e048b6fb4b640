import io
import sys
from subprocess import CompletedProcess
from unittest import mock

import pytest

from btptp.reading.sheets import workbook_child, workbook_reader


@pytest.fixture
def workbooks_read_in_this_process(monkeypatch):
    """For hundreds of sound workbooks, since the reader's own process takes longer to start than to read."""

    def run(command, input, **options):
        stdin, stdout = io.TextIOWrapper(io.BytesIO(input)), io.TextIOWrapper(io.BytesIO())
        with mock.patch.multiple(sys, stdin=stdin, stdout=stdout):
            workbook_child.main()
        return CompletedProcess(command, 0, stdout.buffer.getvalue())

    monkeypatch.setitem(sys.modules, "resource", mock.Mock())  # its limits are not for this process
    monkeypatch.setattr(workbook_reader.subprocess, "run", run)
