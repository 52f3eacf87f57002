import shutil
import subprocess
import sys
from contextlib import ExitStack

import pytest

from pipeline.store.connection import Store
from pipeline.web.access import Access
from pipeline.web.app import create_app
from tests.desk import Desk
from tests.web.visitor import TOKEN, Visitor


@pytest.fixture(scope="session")
def played(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("played"))
    desk.sample_night()
    return desk.folder


@pytest.fixture
def morning(played, tmp_path):
    """A desk on the morning after the sample night."""
    shutil.copytree(played, tmp_path / "morning")
    return Desk(tmp_path / "morning")


@pytest.fixture
def visit():
    """A function that opens a desk's pages with the token."""
    with ExitStack() as stores:

        def open_pages(desk, *, with_token=True, **access):
            store = stores.enter_context(Store.open(desk.location))
            visitor = Visitor(create_app(store, Access(TOKEN, **access), wait=0.2).test_client())
            if with_token:
                visitor.get(f"/runs?token={TOKEN}")
            return visitor

        yield open_pages


@pytest.fixture
def serve():
    """A function that starts the real `exdate serve`, and returns the first line that it prints."""
    servers = []

    def start(desk, *options):
        command = [sys.executable, "-m", "exdate", "serve", "--port", "0", "--db", desk.location, *options]
        servers.append(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        return servers[-1].stdout.readline().strip()

    yield start
    for server in servers:
        server.terminate()
        server.communicate()
