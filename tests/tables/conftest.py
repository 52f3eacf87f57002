import pytest

from pipeline.tables import TableOptions, read_table


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Save text or bytes under a name that says nothing about them, and read that file."""
    path = tmp_path_factory.mktemp("tables") / "table"

    def read(kind, content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(kind, path, TableOptions(**options))

    return read
