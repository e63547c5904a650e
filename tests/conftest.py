import os
import socket
import tempfile

import pytest
from hypothesis import settings

from ci.derive import SOURCE

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def source_data():
    """The publishers' tables, which do not ship with the project."""
    if not SOURCE.is_dir():
        pytest.skip("needs the publishers' tables: set POPMODELS_SOURCE_DATA (see data/README.md)")
    return SOURCE


def pytest_configure(config):
    # Two test processes share the cores with their kernels.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    keep_downloads_local(config)


def keep_downloads_local(config):
    """No test, nor a process that it starts, may reach the user's cache or the UN's server."""
    cache = tempfile.TemporaryDirectory(prefix="popmodels-cache-")
    config.add_cleanup(cache.cleanup)
    os.environ["POPMODELS_CACHE"] = cache.name

    # The port is ours for the whole run and never listens, so a stray download is refused at once.
    closed_door = socket.socket()
    config.add_cleanup(closed_door.close)
    closed_door.bind(("127.0.0.1", 0))
    os.environ["POPMODELS_UN_ADDRESS"] = f"http://127.0.0.1:{closed_door.getsockname()[1]}/"


@pytest.hookimpl(tryfirst=True)  # before `-m` selects by marker
def pytest_collection_modifyitems(items):
    """A test that needs the browser, the built book or a whole chapter is slow, without having to say so."""
    for item in items:
        if {"browser", "html", "run_chapter"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
