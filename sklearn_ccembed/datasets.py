"""The networks of the paper, downloaded once and kept.

Every function takes the same keyword arguments:

data_home : str or path, optional
    The folder that keeps the files; by default ``CCEMBED_DATA``, else ``ccembed`` in
    scikit-learn's data folder (``SCIKIT_LEARN_DATA``, else ``~/scikit_learn_data``). A folder
    that already holds them, packed or not, is used as it is and never written to.
download_if_missing : bool, default=True
    If False, raise OSError when a file is absent.
n_retries : int, default=3
    How often to try a failed download again.
delay : float, default=1.0
    Seconds between tries.
mirror : str, optional
    The URL of a folder that serves the same file names, in place of the publisher.
"""

import hashlib
import os
import tempfile
import time
import urllib.error
import urllib.request
from http.client import HTTPException
from pathlib import Path
from typing import NamedTuple

from ._base.atomic import replacing
from ._base.types import FilePath
from ._input.listing import FileFault
from ._input.read import read_network
from ._input.unpack import unpack
from ._network.container import Network

__all__ = ["fetch_ca_grqc", "fetch_gnutella", "fetch_london_tube"]

_SNAP = "https://snap.stanford.edu/data"
_TUBE = "https://raw.githubusercontent.com/nicola/tubemaps/f20f2ad939/datasets"
_MAX_BYTES = 2**25
_TIMEOUT = 30

# The publisher, and the SHA-256 of the data as _digest computes it.
_FILES = {
    "ca-GrQc.txt.gz": (_SNAP, "c8b40df0408c0cf434cda34434137e763fcd122c29c49ab15fad741cfc368142"),
    "p2p-Gnutella04.txt.gz": (
        _SNAP,
        "9892252056f384d05bfe909c308bd6ece2190236293356684c1d9daf5949ee5f",
    ),
    "p2p-Gnutella24.txt.gz": (
        _SNAP,
        "f65a848785b67144bdad55c6716c5a8c7f21d9a92c6eb3fcc9cf870276243ae9",
    ),
    "london.connections.csv": (
        _TUBE,
        "37df791a7b50e02c1c09df80bd261d0fce1c44646502ffe9fa1e8b785cb647cd",
    ),
    "london.stations.csv": (
        _TUBE,
        "6b248dee0a5ccfd586dc227a9316616542a48a02158d96a72a4d1144b4f31b9e",
    ),
}

_Folder = FilePath | None


class _Request(NamedTuple):
    data_home: _Folder
    download_if_missing: bool
    n_retries: int
    delay: float
    mirror: str | None


def fetch_london_tube(
    *,
    data_home: _Folder = None,
    download_if_missing: bool = True,
    n_retries: int = 3,
    delay: float = 1.0,
    mirror: str | None = None,
) -> Network:
    """Fetch the London Underground: 302 stations, with their name, zone and place, and 349 links.

    The data are by Wikimedia Commons contributors. The paper's copy had 307 stations and 353
    links. :mod:`sklearn_ccembed.datasets` lists the arguments.

    Returns
    -------
    Network

    Examples
    --------
    >>> from sklearn_ccembed.datasets import fetch_london_tube
    >>> fetch_london_tube().n_nodes  # doctest: +SKIP
    302
    """
    request = _Request(data_home, download_if_missing, n_retries, delay, mirror)
    stations = _fetch("london.stations.csv", request)
    return read_network(_fetch("london.connections.csv", request), node_table=stations)


def fetch_ca_grqc(
    *,
    data_home: _Folder = None,
    download_if_missing: bool = True,
    n_retries: int = 3,
    delay: float = 1.0,
    mirror: str | None = None,
) -> Network:
    """Fetch the co-authors of arXiv's General Relativity section: 5,242 nodes, 14,484 edges.

    The data are by Leskovec, Kleinberg and Faloutsos, from SNAP.
    :mod:`sklearn_ccembed.datasets` lists the arguments.

    Returns
    -------
    Network

    Examples
    --------
    >>> from sklearn_ccembed.datasets import fetch_ca_grqc
    >>> fetch_ca_grqc().n_nodes  # doctest: +SKIP
    5242
    """
    request = _Request(data_home, download_if_missing, n_retries, delay, mirror)
    return read_network(_fetch("ca-GrQc.txt.gz", request))


def fetch_gnutella(
    day: int = 4,
    *,
    data_home: _Folder = None,
    download_if_missing: bool = True,
    n_retries: int = 3,
    delay: float = 1.0,
    mirror: str | None = None,
) -> Network:
    """Fetch the Gnutella network on a ``day`` of August 2002: 4 (10,876 hosts) or 24 (26,518).

    The data are by Ripeanu, Foster and Iamnitchi, from SNAP.
    :mod:`sklearn_ccembed.datasets` lists the other arguments.

    Returns
    -------
    Network

    Examples
    --------
    >>> from sklearn_ccembed.datasets import fetch_gnutella
    >>> fetch_gnutella(24).n_nodes  # doctest: +SKIP
    26518
    """
    if day not in (4, 24):
        raise ValueError(f"day must be 4 or 24, the paper's two snapshots, but got {day!r}.")
    request = _Request(data_home, download_if_missing, n_retries, delay, mirror)
    return read_network(_fetch(f"p2p-Gnutella{day:02}.txt.gz", request))


def _fetch(name: str, request: _Request) -> Path:
    publisher, digest = _FILES[name]
    default = Path(os.environ.get("SCIKIT_LEARN_DATA", "~/scikit_learn_data"), "ccembed")
    folder = Path(request.data_home or os.environ.get("CCEMBED_DATA") or default).expanduser()
    spellings = (name.lower(), name.lower().removesuffix(".gz"))
    copies = sorted(path for path in folder.glob("*") if path.name.lower() in spellings)
    for path in copies:
        if _digest(path) == digest:
            return path
    if copies:
        raise OSError(
            f"{copies[0]} fails its integrity check: it is damaged, or holds other data. Remove "
            "it to download it again."
        )
    url = f"{(request.mirror or publisher).rstrip('/')}/{name}"
    way_out = f"Save {url} in {folder}, or pass a data_home that holds it."
    if not request.download_if_missing:
        raise OSError(f"{name} is absent, and download_if_missing is False. {way_out}")
    try:
        data = _download(url, digest, request)
    except (OSError, HTTPException) as error:
        raise OSError(f"Could not download {name} ({error}). Are you offline? {way_out}") from error
    folder.mkdir(parents=True, exist_ok=True)
    with replacing(folder / name) as stream:
        stream.write(data)
    return folder / name


def _download(url: str, digest: str, request: _Request) -> bytes:
    for _ in range(request.n_retries):
        try:
            return _download_once(url, digest)
        except (OSError, HTTPException) as error:
            if isinstance(error, urllib.error.HTTPError) and error.code in (403, 404, 410):
                raise
            time.sleep(request.delay)
    return _download_once(url, digest)


def _download_once(url: str, digest: str) -> bytes:
    with urllib.request.urlopen(url, timeout=_TIMEOUT) as response:
        data = response.read(_MAX_BYTES)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "download").write_bytes(data)
        if _digest(Path(folder, "download")) != digest:
            raise OSError("what arrived fails its integrity check")
    return data


def _digest(path: Path) -> str | None:
    """A hash of the data alone, whatever the packing, comments, blanks and order of the lines."""
    try:
        lines = unpack(path, None, _MAX_BYTES)[0].splitlines()
    except FileFault:
        return None
    rows = sorted(b" ".join(x.split()) for x in lines if x.strip() and not x.startswith(b"#"))
    return hashlib.sha256(b"\n".join(rows)).hexdigest()
