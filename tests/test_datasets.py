import gzip
import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from sklearn_ccembed import datasets
from tests.helpers import real

NAME = "ca-GrQc.txt.gz"
GOOD = gzip.compress(b"# note\r\n2\t3\r\n1\t2\r\n")


@pytest.fixture
def server(monkeypatch, tmp_path):
    """Answers with server.replies in turn; server.fetch asks it, and no one else."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            reply = server.replies.pop(0)
            self.send_response(reply if isinstance(reply, int) else 200)
            self.end_headers()
            self.wfile.write(b"" if isinstance(reply, int) else reply)

        def log_message(self, *args):
            pass

    server = HTTPServer(("127.0.0.1", 0), Handler)
    url = f"http://127.0.0.1:{server.server_port}"
    digest = hashlib.sha256(b"1 2\n2 3").hexdigest()
    monkeypatch.setattr(datasets, "_FILES", {NAME: (url, digest)})
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("CCEMBED_DATA", raising=False)
    monkeypatch.setenv("SCIKIT_LEARN_DATA", str(tmp_path))
    server.url, server.asked = url, []
    server.fetch = lambda **options: datasets.fetch_ca_grqc(delay=0, **options)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()


def test_retries_and_then_uses_the_cache(server, tmp_path):
    server.replies = [503, GOOD[:-6], GOOD]
    assert server.fetch().n_edges == server.fetch().n_edges == 2
    assert server.asked == [f"/{NAME}"] * 3
    assert (tmp_path / "ccembed" / NAME).read_bytes() == GOOD


def test_other_data_is_refused_and_not_kept(server, tmp_path):
    server.replies = [gzip.compress(b"1 2\n")] * 2
    with pytest.raises(OSError, match="integrity"):
        server.fetch(n_retries=1)
    assert not list(tmp_path.iterdir())


def test_a_missing_file_is_asked_for_once(server):
    server.replies = [404]
    with pytest.raises(OSError, match="404"):
        server.fetch(mirror=server.url + "/copy/")
    assert server.asked == [f"/copy/{NAME}"]


def test_offline(server):
    server.shutdown()
    server.server_close()
    with pytest.raises(OSError, match="offline.*data_home"):
        server.fetch()


def test_a_folder_that_holds_the_data(server, tmp_path):
    with pytest.raises(OSError, match="download_if_missing"):
        server.fetch(data_home=tmp_path, download_if_missing=False)
    (tmp_path / "CA-GrQc.txt").write_text("1 2\n2 3\n")
    assert server.fetch(data_home=tmp_path).n_nodes == 3
    (tmp_path / "CA-GrQc.txt").write_text("1 2\n2 4\n")
    with pytest.raises(OSError, match="integrity"):
        server.fetch(data_home=tmp_path)
    assert not server.asked


def test_the_real_files_pass_their_checks():
    for name in ("london.stations.csv", "p2p-Gnutella04.txt", "p2p-Gnutella24.txt"):
        real(name)
    options = dict(data_home=real("CA-GrQc.txt").parent, download_if_missing=False)
    assert "Baker Street" in datasets.fetch_london_tube(**options).node_attributes["name"]
    assert datasets.fetch_ca_grqc(**options).n_nodes == 5242
    assert [datasets.fetch_gnutella(day, **options).n_nodes for day in (4, 24)] == [10876, 26518]
