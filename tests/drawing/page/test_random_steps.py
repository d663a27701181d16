"""Random uses of the controls, after each of which the page must agree with networkx."""

import random
import re
from collections import defaultdict
from itertools import pairwise
from statistics import mean

import networkx as nx
import pytest

import sklearn_ccembed as cc

pytestmark = pytest.mark.slow

NODES = list("abcdefghij")
KINDS = ["kin", "work", "sport"]
TEAMS = ["red", "green", "blue"]
MEASURES = ["age", "height"]
N_STEPS = 14
# The page writes four digits.
ROUNDING = 1e-3
# Painting takes most of the time, and the texts are the same in any window.
SMALL_WINDOW = {"width": 240, "height": 240}

# Events are sent from within the page, since the pointer takes many frames to reach a control.
CLICK = """([selector, text, shiftKey]) => {
  const has = (x) => text === null || (x.querySelector(".name") ?? x).textContent === text;
  const target = [...document.querySelectorAll(selector)].find(has);
  target.dispatchEvent(new MouseEvent("click", { bubbles: true, shiftKey }));
}"""
SET = """([id, value, event]) => {
  const control = document.getElementById(id);
  control.value = typeof value === "number" ? Math.ceil(value * control.max) : value;
  control.dispatchEvent(new Event(event));
}"""
READ = """() => {
  const texts = (selector, root = document) =>
    [...root.querySelectorAll(selector)].map((x) => x.textContent);
  let more;
  while ((more = document.querySelector("#card li > button:not([class])"))) more.click();
  return {
    status: texts("#status")[0],
    caption: texts("#caption")[0],
    card: texts("#card")[0],
    chips: texts("#active button"),
    head: texts("#table th"),
    rows: [...document.querySelectorAll("#table tbody tr")].map((row) => texts("td", row)),
    lists: [...document.querySelectorAll(".neighbours")].map((list) => [
      texts("h3", list)[0], texts(".node", list), texts(".tally", list),
    ]),
    steps: texts("#steps .node"),
    switchedOff: texts("#legend [aria-pressed=false]"),
  };
}"""


def random_graph(rng, directed):
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    for k, node in enumerate(NODES):
        graph.add_node(node, team=TEAMS[k % 3], age=rng.uniform(1, 9), height=rng.uniform(1, 9))
    for _ in range(20):
        pair = rng.sample(NODES, 2)
        for _ in range(rng.randint(1, 3)):
            graph.add_edge(*rng.sample(pair, 2), kind=rng.choice(KINDS), w=rng.randint(1, 30))
    return graph


class Reader:
    """Uses the controls, and keeps its own account of what they should have done."""

    def __init__(self, page, graph, source, repeats, rng):
        self.page = page
        self.graph = graph
        self.source = source
        self.repeats = repeats
        self.rng = rng
        self.sign = -1 if source == "length" else 1
        self.classes = {}  # By attribute: whether they are shown alone, and the classes.
        self.hidden = set()
        self.selected = []
        self.focus = None
        self.seen = page.evaluate(READ)

    def click(self, selector, text=None, shift=False):
        self.page.evaluate(CLICK, [selector, text, shift])

    def select(self, count):
        if len(self.shown()) < count:
            return False
        self.selected = self.rng.sample(self.shown(), count)
        for k, node in enumerate(self.selected):
            self.click("td button", node, shift=k > 0)
        return True

    def open_card(self):
        self.select(1)

    def find_path(self):
        self.select(2)

    def toggle_focus(self):
        if self.select(1):
            self.click("#focus")
            self.focus = None if self.focus == self.selected[0] else self.selected[0]

    def hide_node(self):
        if self.select(1):
            self.click("#hide")
            self.hidden.add(self.selected.pop())

    def click_legend(self):
        attribute, names = self.rng.choice([("kind", KINDS), ("kind", KINDS), ("team", TEAMS)])
        name = self.rng.choice(names)
        isolates = self.rng.random() < 0.2
        self.click("#legend button", name, isolates)
        alone, chosen = self.classes.get(attribute, (False, set()))
        if isolates:
            self.classes[attribute] = (True, {name})
        elif alone and chosen == {name}:
            self.classes[attribute] = (False, {name})
        else:
            self.classes[attribute] = (alone, chosen ^ {name})

    def slide_weight(self):
        self.page.evaluate(SET, ["weight", self.rng.uniform(0, 0.7), "input"])

    def peel(self):
        self.page.evaluate(SET, ["peel", self.rng.uniform(0, 0.3), "input"])

    def change_layout(self):
        other = "document.querySelector('#layout option:not(:checked)').value"
        self.page.evaluate(SET, ["layout", self.page.evaluate(other), "change"])

    def sort(self):
        self.click("th button", self.rng.choice(self.seen["head"]))

    def passes(self, attribute, values):
        alone, chosen = self.classes.get(attribute, (False, set()))
        return (values[attribute] in chosen) == alone

    def thresholds(self):
        """As the page words them, so that a label that is not true fails too."""
        found = (re.fullmatch(r"(\w+) at \w+ ([\d.]+)", chip) for chip in self.seen["chips"])
        return {match[1]: float(match[2]) for match in found if match}

    def shown(self):
        least = self.thresholds()
        return [
            node
            for node, values in self.graph.nodes(data=True)
            if node not in self.hidden
            and self.passes("team", values)
            and all(values[name] >= least.get(name, 0) for name in MEASURES)
        ]

    def merged(self, edges, graph):
        closest = min if self.source == "length" else max
        merge = {"closest": closest, "sum": sum, "mean": mean}[self.repeats]
        parallel = defaultdict(list)
        for u, v, values in edges:
            parallel[(u, v) if graph.is_directed() else tuple(sorted((u, v)))].append(values["w"])
        graph.add_nodes_from(self.shown())
        graph.add_weighted_edges_from((*pair, merge(ws)) for pair, ws in parallel.items())
        return graph

    def remaining(self):
        """The network with its directions, if it has any, and without."""
        edges = self.graph.subgraph(self.shown()).edges(data=True)
        edges = [edge for edge in edges if self.passes("kind", edge[2])]
        empty = nx.DiGraph if self.graph.is_directed() else nx.Graph
        if (bound := self.thresholds().get("w")) is not None:
            arcs = self.merged(edges, empty())
            edges = [
                (u, v, values)
                for u, v, values in edges
                if self.sign * arcs[u][v]["weight"] >= self.sign * bound
            ]
        return self.merged(edges, empty()), self.merged(edges, nx.Graph())

    def length(self, u, v, values):
        weight = values["weight"]
        return {"length": weight, "strength": 1 / weight, "width": 1}[self.source]


def check_counts(reader, pairs):
    seen = reader.seen
    assert sorted(row[1] for row in seen["rows"]) == sorted(pairs)
    if any(not chip.startswith("focus") for chip in seen["chips"]):
        pattern = r"(\d+) of 10 nodes, (\d+) of \d+ [a-z ]+, in (\d+) piece"
        counts = tuple(map(int, re.match(pattern, seen["status"]).groups()))
        assert counts == (len(pairs), pairs.size(), nx.number_connected_components(pairs))


def check_card(reader, arcs):
    (node,) = reader.selected
    sides = {"Neighbours": arcs.adj}
    if arcs.is_directed():
        sides = {"Points to": arcs.succ, "Pointed to by": arcs.pred}
    listed = {
        title.split(" (")[0]: {name: float(x.split()[1]) for name, x in zip(names, tallies)}
        for title, names, tallies in reader.seen["lists"]
    }
    for title, neighbours in sides.items():
        expected = {other: values["weight"] for other, values in neighbours[node].items()}
        assert listed.get(title, {}) == pytest.approx(expected, rel=ROUNDING)


def check_path(reader, arcs, pairs):
    steps = reader.seen["steps"]
    graph = arcs if nx.has_path(arcs, *reader.selected) else pairs
    if not nx.has_path(graph, *reader.selected):
        assert not steps
        return
    assert [steps[0], steps[-1]] == reader.selected
    assert nx.is_path(graph, steps)
    least = nx.shortest_path_length(graph, *reader.selected, weight=reader.length)
    assert sum(reader.length(u, v, graph[u][v]) for u, v in pairwise(steps)) == pytest.approx(least)
    assert ("against" in reader.seen["status"]) == (graph is not arcs)
    if reader.source != "width":
        total = float(reader.seen["status"].rsplit(": ")[-1].rstrip("."))
        assert total == pytest.approx(least, rel=ROUNDING)


def check_distances(reader, pairs):
    place = reader.seen["head"].index("distance")
    listed = {row[1]: float(row[place]) for row in reader.seen["rows"] if row[place]}
    expected = nx.shortest_path_length(pairs, reader.focus, weight=reader.length)
    assert listed == pytest.approx(expected, rel=ROUNDING)


def check(reader):
    arcs, pairs = reader.remaining()
    check_counts(reader, pairs)
    if reader.focus in pairs:
        check_distances(reader, pairs)
    if not set(reader.selected) <= set(pairs):
        assert "is hidden by a filter" in reader.seen["card"]
    elif len(reader.selected) == 1:
        check_card(reader, arcs)
    elif reader.selected:
        check_path(reader, arcs, pairs)


@pytest.fixture(scope="module")
def second_tab(browser):
    context = browser.new_context(offline=True, reduced_motion="reduce", viewport=SMALL_WINDOW)
    yield context.new_page()
    context.close()


@pytest.mark.parametrize(
    ("seed", "directed", "source", "repeats"),
    [
        (0, True, "strength", "sum"),
        (1, True, "length", "closest"),
        (2, True, "width", "closest"),
        (3, False, "strength", "mean"),
    ],
)
def test_random_steps_agree_with_networkx(show, second_tab, seed, directed, source, repeats):
    rng = random.Random(seed)
    graph = random_graph(rng, directed)
    weights = {} if source == "width" else {source: "w", "repeats": repeats}
    network = cc.as_network(graph, **weights)
    layouts = [cc.map_layout(network, name, groups="team", random_state=0) for name in MEASURES]
    page = show(layouts, edge_color="kind", edge_width="w")
    page.set_viewport_size(SMALL_WINDOW)
    reader = Reader(page, graph, source, repeats, rng)
    steps = [reader.open_card, reader.find_path, reader.click_legend, reader.slide_weight] * 2
    steps += [reader.toggle_focus, reader.hide_node, reader.peel, reader.change_layout, reader.sort]
    steps += rng.choices(steps, k=N_STEPS - len(steps))
    rng.shuffle(steps)
    for k, step in enumerate(steps):
        print(step.__name__)  # A failure shows the steps that led to it.
        step()
        reader.seen = page.evaluate(READ)
        check(reader)
        address = page.wait_for_function(
            "() => location.hash.slice(1) === fragment() && location.href"
        ).json_value()
        # Another query makes the browser load the page anew.
        path, _, fragment = address.partition("#")
        second_tab.goto(f"{path}?{k}#{fragment}")
        assert second_tab.evaluate(READ) == reader.seen
