"""The public names, the direction of imports, and the optional dependencies."""

import ast
import inspect
import re
import sys
from pathlib import Path

import networkx as nx
import pytest

import sklearn_ccembed as cc
from sklearn_ccembed._base import names
from sklearn_ccembed._cli.arguments import build_parser
from sklearn_ccembed._drawing.colors import THEMES
from sklearn_ccembed._input.formats.catalogue import READERS
from sklearn_ccembed._measures.catalogue import CENTRALITIES
from sklearn_ccembed._measures.dissimilarity import DISSIMILARITIES
from sklearn_ccembed._rings.maps import RADIUS_MAPS
from tests.helpers import run_python
from tests.reading.test_formats import zipped

PACKAGE = Path(cc.__file__).parent
PINNED = Path(__file__).with_name("public_api.txt")
LAYERS = [
    {"_base"},
    {"_network", "_graph"},
    {"_input"},
    {"_measures"},
    {"_rings"},
    {"_result"},
    {"_drawing", "_fit", "_mds", "_lle"},
    {"_map", "_old_pickles"},
    {"metrics", "datasets"},
    {"_cli", "__main__", "__init__"},
]
ARRAYS_ONLY = ("_graph",)


def signature_lines(name, function):
    yield name
    for place, p in enumerate(inspect.signature(function).parameters.values()):
        how = "by keyword" if p.kind is p.KEYWORD_ONLY else f"at {place}"
        if p.name != "self" and not p.name.startswith("_"):
            yield f"{name}({p.name}{'' if p.default is p.empty else f'={p.default!r}'}) {how}"


def public_api(folder):
    """One line for each thing that a user's program may rely on."""
    for module in (cc, cc.metrics, cc.datasets):
        for name in module.__all__:
            value = getattr(module, name)
            name = f"{module.__name__}.{name}".removeprefix("sklearn_ccembed.")
            if callable(value):
                yield from signature_lines(name, value)
            for member, item in inspect.getmembers(value) if inspect.isclass(value) else ():
                if member.startswith("_"):
                    continue
                if inspect.isfunction(item) and item.__module__.startswith("sklearn_ccembed"):
                    yield from signature_lines(f"{name}.{member}", item)
                elif not callable(item):
                    yield f"{name}.{member}"
    graph = nx.path_graph(3)
    for value in (
        cc.CentralityMDS().fit(graph),
        cc.CentralityLLE().fit(graph),
        cc.CentralityMap().fit(graph),
        cc.as_network(graph),
        cc.CentralityLLE().fit(graph).layout_,
    ):
        yield from (f"{type(value).__name__}.{key}" for key in vars(value) if key[0] != "_")
    for action in build_parser()._actions:
        for flag in action.option_strings:
            yield f"ccembed {flag} nargs={action.nargs} default={action.default}"
            yield from (f"ccembed {flag} {choice}" for choice in action.choices or ())
    for p in (2, 3):
        cc.write_layout(cc.CentralityLLE(p).fit(graph), folder / "a.csv")
        yield "csv " + (folder / "a.csv").read_text().splitlines()[0]


def test_public_api_is_as_pinned(tmp_path):
    # No call can depend on the place of **styles among the parameters.
    now, pinned = (
        {re.sub(r"\(styles\) at \d+", "(**styles)", line) for line in lines}
        for lines in (public_api(tmp_path), PINNED.read_text().splitlines())
    )
    assert not pinned - now, "these are promised to users, and must come back"
    assert not now - pinned, f"add these to {PINNED.name}, or make them private"


def test_imports_run_one_way():
    rank = {name: k for k, layer in enumerate(LAYERS) for name in layer}
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts) and node.module:
                used = node.module.split(".")[0]
                if (parts[-1], used) == ("stored", "_old_pickles"):
                    continue  # Only when an old pickle is opened.
                assert rank[used] <= rank[parts[0]], path
                assert parts[0] not in ARRAYS_ONLY or used in ("_base", *ARRAYS_ONLY), path
            elif isinstance(node, ast.Import | ast.ImportFrom) and not getattr(node, "level", 0):
                module = getattr(node, "module", None) or node.names[0].name
                if parts[0] in ARRAYS_ONLY:
                    assert module.split(".")[0] not in ("sklearn", "networkx", "matplotlib"), path
                if module.startswith("sklearn.") and "._" in module:
                    assert parts[-1] == "sklearn_compat", path


@pytest.mark.slow
def test_import_loads_nothing_heavy():
    loaded = run_python("import sys; from sklearn_ccembed import *; print(*sys.modules)").split()
    assert not {"numba", "networkx", "matplotlib", "tqdm", "openpyxl"} & set(loaded)


def test_the_flags_are_read_before_numpy_is_loaded():
    assert (
        "numpy" not in run_python("import sys, sklearn_ccembed._cli; print(*sys.modules)").split()
    )
    assert tuple(CENTRALITIES) == names.CENTRALITY_NAMES
    assert tuple(DISSIMILARITIES) == names.DISSIMILARITY_NAMES
    assert tuple(RADIUS_MAPS) == names.RADIUS_NAMES
    assert tuple(THEMES) == names.THEME_NAMES
    assert set(names.FORMATS) == {"edgelist", "matrix", "adjlist", *READERS}


def test_a_missing_extra_says_what_to_install(monkeypatch, karate, tmp_path):
    for module in ("matplotlib", "tqdm.auto", "openpyxl"):
        monkeypatch.setitem(sys.modules, module, None)
    (tmp_path / "a.xlsx").write_bytes(zipped(**{"xl/workbook.xml": ""}))
    for extra, use in {
        "plot": lambda: cc.plot_embedding(cc.CentralityLLE().fit(karate)),
        "progress": lambda: cc.CentralityLLE(verbose=1).fit(karate),
        "excel": lambda: cc.read_network(tmp_path / "a.xlsx"),
    }.items():
        with pytest.raises(ImportError, match=rf"pip install .*sklearn-ccembed\[{extra}\]"):
            use()
