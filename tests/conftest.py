import gc

import pytest
from hypothesis import HealthCheck, settings

from btptp import solve
from btptp.samples import DEFAULT, sample

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.browser)


def pytest_collection_finish():
    """Spares the garbage collector from searching every imported library again and again."""
    gc.freeze()


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    monkeypatch.setenv("BTPTP_HOME", str(tmp_path / "home"))


@pytest.fixture(scope="session")
def btptp2():
    return sample("btptp-2")


@pytest.fixture(scope="session")
def front(btptp2):
    return solve(btptp2)


@pytest.fixture(scope="session")
def relief():
    return solve(sample(DEFAULT))
