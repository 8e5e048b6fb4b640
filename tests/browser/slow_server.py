"""`btptp`, with a gate before each save and before each run of the Problem page. A file shuts a gate."""

import sys
import time
from contextlib import contextmanager

from btptp.cli import main
from btptp.storage.store import Store, home

SLOW_SERVER = (sys.executable, __file__, "app", "--no-browser", "--port")
PATIENCE = 90


def eventually(attempt, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := attempt()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.02)
    return result


def signs(folder, gate):
    """The files that say that the gate is shut, and that the server has come to it."""
    return folder.with_name(f"{gate}.shut"), folder.with_name(f"{gate}.reached")


@contextmanager
def held(folder, gate):
    """Shuts the "save" or the "run" gate, until the block has ended and the server is waiting there."""
    shut, reached = signs(folder, gate)
    reached.unlink(missing_ok=True)
    shut.touch()
    try:
        yield
        eventually(reached.exists, f"the server to come to a {gate}")
    finally:
        shut.unlink()


def gated(function, gate):
    shut, reached = signs(home(), gate)

    def wait_first(*arguments, **options):
        if shut.exists():
            reached.touch()
            eventually(lambda: not shut.exists(), "the gate to open")
        return function(*arguments, **options)

    return wait_first


if __name__ == "__main__":
    from btptp.ui.problem import status

    Store.save = gated(Store.save, "save")
    status.status = gated(status.status, "run")
    main()
