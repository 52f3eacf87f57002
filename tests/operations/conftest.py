from contextlib import contextmanager
from itertools import count
from unittest import mock

import pytest

from tests.desk import Desk
from tests.operations.nights import result_of


@contextmanager
def _without_workers():
    def in_this_process(function, items, **_):
        return ((item, function(item)) for item in items)

    with (
        mock.patch("pipeline.ingest.map_isolated", in_this_process),
        mock.patch("pipeline.verify.map_isolated", in_this_process),
    ):
        yield


@pytest.fixture
def no_workers():
    """For tests of the store that play many nights: starting workers would take most of their time."""
    with _without_workers():
        yield


@pytest.fixture(scope="session")
def unbroken(tmp_path_factory):
    """What the sample night leaves on SQLite when nothing goes wrong."""
    desk = Desk(tmp_path_factory.mktemp("unbroken"))
    with _without_workers():
        desk.sample_night()
    found = result_of(desk)
    assert found["series_adjustments"] and found["position_effects"]
    return found


@pytest.fixture(params=["sqlite", "postgres"])
def new_desk(request, tmp_path):
    """A function that makes a desk with an empty store, on each kind of database."""
    locate = request.getfixturevalue("new_postgres") if request.param == "postgres" else lambda: None
    numbers = count()
    return lambda: Desk(tmp_path / str(next(numbers)), locate())
