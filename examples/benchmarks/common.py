"""What the benchmarks share: the folder of real networks, timing, and the printed table."""

import argparse
import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import connected_components

from sklearn_ccembed import Network, as_network, read_network


def parser(description: str | None) -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(description=description)
    result.add_argument("data", type=Path, help="the folder that holds the real networks")
    return result


def load(folder: Path, name: str) -> Network:
    """The largest component, without weights."""
    network = (
        as_network(nx.karate_club_graph()) if name == "karate" else read_network(folder / name)
    )
    labels = connected_components(network.adjacency)[1]
    rows = np.flatnonzero(labels == np.bincount(labels).argmax())
    return as_network(network.adjacency[rows][:, rows])


def edge_ends(network: Network) -> tuple[np.ndarray, np.ndarray]:
    first, second = network.adjacency.nonzero()
    return first[first < second].astype(np.int32), second[first < second].astype(np.int32)


def timed(function: Callable[..., Any], *args: Any, repeat: int = 1) -> tuple[float, Any]:
    """The least time of a few calls, and the result. With repeat > 1 that leaves out compiling."""
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        result = function(*args)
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
