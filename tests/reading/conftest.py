import pytest

from sklearn_ccembed import read_network


@pytest.fixture
def read(tmp_path):
    def read(content, name="net.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_network(tmp_path / name, **options)

    return read
