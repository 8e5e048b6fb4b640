"""The docs' examples are run, and their links followed."""

import doctest
import re
import shlex

import pytest
from click.testing import CliRunner

from btptp import read_problem, solve
from btptp.cli import main
from tests.support import ROOT, pairs

DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(language, docs=DOCS):
    fence = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    return [block for path in docs for block in fence.findall(path.read_text("utf-8"))]


@pytest.fixture(autouse=True)
def from_the_root(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.mark.parametrize(
    "path", [path for path in DOCS if blocks("pycon", [path])], ids=lambda path: path.name
)
def test_the_python_examples(path):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks("pycon", [path])), {}, path.name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=LOOSELY).run(examples)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("block", blocks("console"), ids=lambda block: block.splitlines()[0])
def test_the_commands(block):
    command, _, expected = block.partition("\n")
    printed = CliRunner().invoke(main, shlex.split(command.removeprefix("$ btptp"))).stdout
    assert doctest.OutputChecker().check_output(expected.replace("[\n", "["), printed, LOOSELY), printed


@pytest.mark.parametrize(
    ("ending", "text"),
    [(ending, text) for ending in ("csv", "json") for text in blocks(ending)],
    ids=lambda text: text[:4],
)
def test_the_example_files(ending, text, tmp_path):
    (path := tmp_path / f"example.{ending}").write_text(text, "utf-8")
    problem = read_problem(path)
    assert (problem.units, problem.phase_names) == (("t", "USD", "h"), ("Road", "Air"))
    assert pairs(solve(problem)) == [(10, 1475), (7, 2750)]


def test_the_examples_of_formats_2_and_3(tmp_path):
    problems = []
    for text in blocks("jsonc"):
        (path := tmp_path / "example.json").write_text(text, "utf-8")
        problems.append(read_problem(path))
    second, third = problems
    assert (second.destinations[0].amounts, len(second.links)) == ((20, 200), 3)
    assert len({vehicle.name for vehicle in third.vehicles if vehicle.phase == 1}) > 1


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.name)
def test_the_links(path):
    for target in re.findall(r"\]\(([^)]+)\)", path.read_text("utf-8")):
        name, _, anchor = target.partition("#")
        linked = path.parent / name if name else path
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
