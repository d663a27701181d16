"""What the benchmarks share: the folder of real networks, timing, and the printed table."""

import argparse
import copy
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from sklearn_ccembed import Network, as_network, read_network


def parser(description: str | None) -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(description=description)
    result.add_argument("data", type=Path, help="the folder that holds the real networks")
    return result


def network_file(folder: Path, name: str) -> Path:
    """The path of a real network. If it is missing, the benchmark ends and says where to get it."""
    path = folder / name
    if not path.is_file():
        raise SystemExit(
            f"This benchmark needs the network {name}, but {folder} has no such file.\n"
            'The section "The networks" of doc/benchmarks.rst says who publishes it.'
        )
    return path


def load(folder: Path, name: str) -> Network:
    """The largest component, without weights."""
    if name == "karate":
        network = as_network(nx.karate_club_graph())
    else:
        network = read_network(network_file(folder, name))
    labels = connected_components(network.adjacency)[1]
    rows = np.flatnonzero(labels == np.bincount(labels).argmax())
    return as_network(network.adjacency[rows][:, rows])


def edge_ends(network: Network) -> tuple[np.ndarray, np.ndarray]:
    first, second = network.adjacency.nonzero()
    return first[first < second].astype(np.int32), second[first < second].astype(np.int32)


def timed(function: Callable[..., Any], *args: Any, repeat: int = 1) -> tuple[float, Any]:
    """The least time of a few calls, and the result. With repeat > 1 that leaves out compiling.

    A Network keeps the measures that were computed for it, and its copy does not. So each call gets
    its own copy of every Network among the positional arguments, including those of a partial.
    """
    if isinstance(function, partial):
        args = (*function.args, *args)
        function = partial(function.func, **function.keywords)
    times = []
    for _ in range(repeat):
        fresh = [copy.deepcopy(arg) if isinstance(arg, Network) else arg for arg in args]
        start = time.perf_counter()
        result = function(*fresh)
        times.append(time.perf_counter() - start)
    return min(times), result


def run_command(command: list[str], repeat: int = 1, **environment: str) -> tuple[float, float]:
    """The least seconds of a few runs, and the last one's peak memory in GB."""

    def run() -> float:
        process = subprocess.Popen(command, env=os.environ | environment, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"{command} failed")
        return usage.ru_maxrss * 1024 / 1e9

    return timed(run, repeat=repeat)


def least_times(functions: list[Callable[[], Any]], repeat: int) -> list[float]:
    """Each function's least time. They take turns, so that a busy spell slows them alike."""
    return np.min([[timed(f)[0] for f in functions] for _ in range(repeat)], axis=0).tolist()


def measured(setup: str, statement: str, **environment: str) -> tuple[float, float, float]:
    """In a new process: a statement's seconds, the peak GB, and what check() then returns."""
    code = (
        f"import time\ncheck = lambda: 0\n{setup}\nstart = time.perf_counter()\n{statement}\n"
        "seconds = time.perf_counter() - start\n"
        "peak = open('/proc/self/status').read().split('VmHWM:')[1].split()[0]\n"
        "print(seconds, int(peak) * 1024 / 1e9, check())"
    )
    output = subprocess.check_output([sys.executable, "-Pc", code], env=os.environ | environment)
    seconds, peak, value = map(float, output.split())
    return seconds, peak, value


def from_edges(first: np.ndarray, second: np.ndarray, n: int) -> Network:
    return as_network(sparse.coo_array((np.ones(len(first)), (first, second)), (n, n)))


def synthetic(kind: str, n: int) -> Network:
    random.seed(0)
    if kind == "grid":
        graph = igraph.Graph.Lattice([round(n**0.5)] * 2, circular=False)
    else:
        graph = igraph.Graph.Barabasi(n, 3)
    return from_edges(*np.array(graph.get_edgelist()).T, graph.vcount())


def geometric_mean(values: Any) -> float:
    return float(np.exp(np.mean(np.log(values))))


class Targets:
    """Prints each figure beside its target, and remembers whether all were met."""

    def __init__(self) -> None:
        self.missed = 0

    def check(
        self, what: str, value: float, *, least: float = -np.inf, most: float = np.inf
    ) -> None:
        met = least <= value <= most
        self.missed += not met
        target = f"<= {most:g}" if most < np.inf else f">= {least:g}"
        print(f"{what:<74}{value:9.3f}  {target:<9}{'' if met else 'MISSED'}", flush=True)

    def exit(self) -> None:
        raise SystemExit(f"{self.missed} targets missed" if self.missed else 0)
