"""The unit tests in tests/js, which node runs."""

import os
import shutil
import subprocess

import pytest

from tests.support import ROOT


def test_the_javascript():
    node = shutil.which("node")
    if node is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The JavaScript's tests need node.")
    files = sorted((ROOT / "tests" / "js").glob("*.test.*js"))  # some versions of node take no folder
    assert files
    result = subprocess.run([node, "--test", *files], capture_output=True, encoding="utf-8", check=False)
    assert result.returncode == 0, result.stdout + result.stderr
