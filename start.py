"""Sets btptp up in .venv, then opens the dashboard.

python3 start.py                        the dashboard; takes the options of `btptp app`
python3 start.py test                   the quick tests; takes the options of pytest
python3 start.py test --rest            the other browser tests; --all runs both kinds
python3 start.py wheels SYSTEM PYTHON   gathers what a computer with no internet needs, as in: windows 3.12
"""

from __future__ import annotations

import hashlib
import os
import platform
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
WHEELS = ROOT / "wheels"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
QUICK_TESTS = "walk or not browser"
TESTS_BY_FLAG = {"--rest": f"not ({QUICK_TESTS})", "--all": ""}


def set_up(extras: str) -> None:
    """Installs only if the requirements or the folder have changed, so later starts need no network."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / f"btptp{name}.stamp" for name in ("", extras)]
    if PYTHON.exists() and stamps[-1].exists() and stamps[-1].read_text() == wanted:
        return
    offline = not extras and any(WHEELS.glob("*.whl"))
    source = ["--no-index", "--find-links", WHEELS.name] if offline else []
    print(f"Installing btptp into .venv{', from wheels' if offline else '. This needs the internet, once'}.")
    make_environment()
    pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--only-binary", ":all:"]
    command = [str(PYTHON), *pip, *source, "--editable", f".{extras}"]
    result = subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, errors="replace", check=False)
    point_at(ROOT, VENV)
    if result.returncode:
        sys.exit(f"{result.stderr[-2000:]}\nThe set-up failed. {cause(result.stderr, offline)}")
    for stamp in stamps:
        stamp.write_text(wanted)


def make_environment() -> None:
    sys.stdout.flush()
    point_at(ROOT, VENV)
    try:
        if not PYTHON.exists() or subprocess.call(
            [PYTHON, "-m", "pip", "--version"], stdout=subprocess.DEVNULL
        ):
            venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
    except OSError as error:
        sys.exit(f"{VENV} could not be made: {error.strerror}. Copy btptp to a folder that you can write to.")
    except subprocess.CalledProcessError:
        sys.exit("This Python cannot make an environment. On Debian or Ubuntu, install python3-venv.")


def point_at(root: Path, environment: Path) -> None:
    """Rewrites the editable install's path file in ASCII.

    It is written as UTF-8, but Python 3.11 reads it in the system's code page, which garbles a folder's name.
    """
    for pattern in ("lib/*/site-packages", "Lib/site-packages"):
        for path in environment.glob(f"{pattern}/*btptp*.pth"):
            path.write_text(f"import sys; sys.path.append({str(root)!a})\n", "ascii")


def cause(pip_output: str, offline: bool) -> str:
    """pip finds no version whether it is the network or the wheel that is missing. Its other lines tell."""
    bits = 64 if sys.maxsize > 2**32 else 32
    here = f"Python {platform.python_version()} ({bits}-bit) on {platform.system()} {platform.machine()}"
    if "No space left" in pip_output or "not enough space" in pip_output:
        return "The disk is full."
    if not offline and re.search(r"Retrying \(|ConnectionError|ProxyError|SSLError|Timeout", pip_output):
        return "The packages could not be fetched. Check the connection, or see docs/installing.md."
    missing = re.search(r"No matching distribution found for ([\w.-]+)", pip_output)
    if not missing and "ResolutionImpossible" not in pip_output:
        return "The message above, from pip, gives the cause."
    what = missing[1] if missing else "some package"
    if offline:
        return f"The folder wheels has no {what} for {here}. Gather it for that: see docs/installing.md."
    return f"No ready-built {what} exists for {here}. Try a 64-bit Python of another version, 3.11 or later."


def pytest_command(arguments: list[str]) -> list[str]:
    """The flags of `start.py test` become a choice of pytest's marks. Other arguments go to pytest."""
    marks, options = QUICK_TESTS, []
    for argument in arguments:
        if argument in TESTS_BY_FLAG:
            marks = TESTS_BY_FLAG[argument]
        else:
            options.append(argument)
    return ["pytest", "-n", "2", "--dist", "worksteal", "-m", marks, *options]


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script must explain itself to older Pythons)
        sys.exit("btptp needs Python 3.11 or later.")
    if arguments[:1] == ["wheels"]:
        make_environment()
        return subprocess.call([str(PYTHON), str(ROOT / "gather_wheels.py"), *arguments[1:]])
    testing = arguments[:1] == ["test"]
    set_up("[test]" if testing else "")
    module = pytest_command(arguments[1:]) if testing else ["btptp", "app", *arguments]
    command = [str(PYTHON), "-m", *module]
    if testing:
        os.chdir(ROOT)
    if os.name != "nt":
        os.execv(PYTHON, command)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
