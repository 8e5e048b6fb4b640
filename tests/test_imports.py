"""Imports run one way, as docs/architecture.md draws them."""

import ast
import subprocess
import sys
from functools import cache
from graphlib import TopologicalSorter

from tests.support import ROOT

BASICS = {"errors", "findings", "limits", "text", "table", "palette", "jobs"}
LAYERS = [
    *("model", "solver", "fleet", "storage", "reading.sheets", "reading.layout", "reading", "samples"),
    *("planning", "teaching", "charts", "reports", "ui", "cli"),
]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for path in (ROOT / "btptp").rglob("*.py")
    if not path.name.startswith("__")
}


@cache
def imports(path):
    found = set()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            found |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
    return found


def layer(module):
    path = module.removeprefix("btptp.")
    if path in BASICS:
        return -1
    return next(k for k, name in enumerate(LAYERS) if f"{path}.".startswith(f"{name}."))


def test_planning_and_teaching_do_not_import_each_other():
    for own, other in (("planning", "teaching"), ("teaching", "planning")):
        used = {
            m for name, path in MODULES.items() if name.startswith(f"btptp.{own}.") for m in imports(path)
        }
        assert used
        assert not {name for name in used if name.startswith(f"btptp.{other}")}


def test_no_module_imports_a_higher_layer():
    upward = [
        (name, other)
        for name, path in MODULES.items()
        for other in imports(path) & MODULES.keys()
        if layer(other) > layer(name)
    ]
    assert upward == []


def test_no_imports_form_a_cycle():
    graph = {name: imports(path) & MODULES.keys() for name, path in MODULES.items()}
    assert set(TopologicalSorter(graph).static_order()) == set(MODULES)


def test_only_the_ui_imports_streamlit():
    users = {name for name, path in MODULES.items() if any(m.startswith("streamlit") for m in imports(path))}
    assert {name.split(".")[1] for name in users} == {"ui"}


def test_the_package_and_the_command_line_load_no_streamlit_plotly_or_highs():
    script = "import sys, btptp, btptp.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"streamlit", "plotly", "highspy"} & set(loaded)
