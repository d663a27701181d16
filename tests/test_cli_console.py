"""No console costs the user an output file."""

import io
import os
import subprocess
import sys

import pytest

from sklearn_ccembed._cli import main
from tests.helpers import ROOT

# Each prints the name of the hub. The last does so on standard error.
PRINTS = [
    "--key-players 1",
    "--without Di",
    "--without Łukasz --explain",
    "--focus Łukasz -o Ł.csv",
]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    edges = "source,target\nAna,Łukasz\nBo,Łukasz\nCy,Łukasz\nCy,Di\n"
    (tmp_path / "e.csv").write_text(edges, "utf-8")


class Failing(io.StringIO):
    def __init__(self, error):
        super().__init__()
        self.error = error

    def write(self, text):
        raise self.error


@pytest.mark.parametrize("flags", PRINTS)
@pytest.mark.parametrize(
    ("encoding", "shown"), [("cp1252", b"\\u0141"), ("ascii", b"\\u0141"), ("cp1250", b"\xa3")]
)
def test_only_a_letter_that_the_console_lacks_is_escaped(
    flags, encoding, shown, monkeypatch, tmp_path
):
    console = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", console)
    monkeypatch.setattr(sys, "stderr", console)
    assert main(f"e.csv -o out.csv {flags}".split()) == 0
    assert shown in console.buffer.getvalue()
    assert "Łukasz" in min(tmp_path.glob("out*.csv")).read_text("utf-8")
    assert sys.stdout is console


@pytest.mark.parametrize("name", ["stdout", "stderr"])
@pytest.mark.parametrize("stream", [None, Failing(BrokenPipeError())], ids=["absent", "closed"])
def test_a_lost_stream_spares_the_file_and_the_other_stream(name, stream, tmp_path, capsys):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, name, stream)
        assert main(["e.csv", "-o", "out.csv", "--key-players", "1", "--explain"]) == 0
    out, err = capsys.readouterr()
    assert (tmp_path / "out.csv").exists()
    assert ("Key players" in out) == (name == "stderr")
    assert ("Wrote" in err) == (name == "stdout")
    assert "Wrote" not in out and "warning" not in err


def test_a_listing_lost_to_a_full_disk_is_reported(tmp_path, capsys):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stdout", Failing(OSError(28, "No space left")))
        assert main(["e.csv", "-q", "-o", "out.csv", "--key-players", "1"]) == 0
    assert (tmp_path / "out.csv").exists()
    assert "Standard output is incomplete: No space left." in capsys.readouterr().err


@pytest.mark.slow
@pytest.mark.parametrize("closed", ["stdout", "stderr"])
def test_the_process_ends_well_after_a_closed_pipe(closed, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writer}
    command = [sys.executable, "-m", "sklearn_ccembed", "e.csv", "--explain", "-o", "out.csv"]
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUNBUFFERED": ""}
    done = subprocess.run(command, env=environment, **streams)
    os.close(writer)
    assert done.returncode == 0
    assert (tmp_path / "out.csv").exists()
