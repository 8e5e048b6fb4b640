"""Sets btptp up in .venv, then opens the dashboard.

python3 start.py              the dashboard; takes the options of `btptp app`
python3 start.py test         the tests; takes the options of pytest
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def set_up(extras: str) -> None:
    """Installs only if the requirements or the folder have changed, so later starts need no network."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / f"btptp{name}.stamp" for name in ("", extras)]
    if PYTHON.exists() and stamps[-1].exists() and stamps[-1].read_text() == wanted:
        return
    print("Installing btptp into .venv. This needs the internet, once.", flush=True)
    try:
        if not PYTHON.exists() or subprocess.call(
            [PYTHON, "-m", "pip", "--version"], stdout=subprocess.DEVNULL
        ):
            venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
        pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
        subprocess.run([str(PYTHON), *pip], cwd=ROOT, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"The set-up failed: {error}\nCheck the connection. On Debian or Ubuntu, install python3-venv."
        )
    for stamp in stamps:
        stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script must explain itself to older Pythons)
        sys.exit("btptp needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    set_up("[test]" if testing else "")
    module = ["pytest", "-n", "2", *arguments[1:]] if testing else ["btptp", "app", *arguments]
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
