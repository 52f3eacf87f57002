from itertools import count

import pytest

from tests.desk import Desk, without_workers
from tests.operations.nights import result_of


@pytest.fixture(scope="session")
def unbroken(tmp_path_factory):
    """What the sample night leaves on SQLite when nothing goes wrong."""
    desk = Desk(tmp_path_factory.mktemp("unbroken"))
    with without_workers():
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
