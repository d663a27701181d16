"""A user's text stays text in every file, wherever it stands: another parser reads it back."""

import csv
import json
from html.parser import HTMLParser
from xml.etree import ElementTree

import networkx as nx
import pytest

import sklearn_ccembed as cc
from tests.helpers import AWKWARD_NAMES

MARKUP = "<i a=\"1\" b='2'>&amp; ]]>"
NAMES = [*AWKWARD_NAMES, MARKUP, "a,b", "<!--"]
READERS = {"graphml": nx.read_graphml, "gexf": nx.read_gexf}


class Elements(HTMLParser):
    """The tags of a page in their order, each with its attributes and the text that follows."""

    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.found.append({**dict(attributes), "tag": tag, "text": ""})

    def handle_data(self, text):
        if self.found:
            self.found[-1]["text"] += text

    def first(self, key, value):
        return next(element for element in self.found if element.get(key) == value)


def fitted(names, attribute):
    graph = nx.path_graph(names)
    nx.set_node_attributes(graph, dict(zip(graph, reversed(names))), attribute)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, names)), attribute)
    return graph, cc.CentralityLLE(groups=attribute, random_state=0).fit(graph)


@pytest.mark.parametrize("attribute", [MARKUP, "label"])
@pytest.mark.parametrize("suffix", READERS)
def test_names_and_attributes_survive_xml(tmp_path, suffix, attribute):
    graph, fit = fitted([*NAMES, "two\r\nlines\tand a tab"], attribute)
    path = tmp_path / f"net.{suffix}"
    cc.write_layout(fit, path)
    again = READERS[suffix](path)
    assert list(again.nodes(data=attribute)) == list(graph.nodes(data=attribute))
    assert list(again.edges(data=attribute)) == list(graph.edges(data=attribute))
    layout = cc.read_layout(path)
    assert layout.groups_name == attribute
    assert layout.wedges == fit.layout_.wedges


@pytest.mark.parametrize("suffix", READERS)
def test_what_xml_cannot_hold_is_spelled_out(tmp_path, suffix):
    path = tmp_path / f"net.{suffix}"
    cc.write_layout(fitted(["bell\a", "b", "c"], "nul\0")[1], path)
    again = READERS[suffix](path)
    assert dict(again.nodes(data=r"nul\x00")) == {r"bell\x07": "c", "b": "b", "c": r"bell\x07"}


def test_names_survive_csv_and_none_is_a_formula(tmp_path):
    names = [*NAMES, "two\nlines", "+1", "-a", " =a", "'=a"]
    cc.write_layout(cc.CentralityLLE().fit(nx.path_graph(names)), tmp_path / "net.csv")
    with open(tmp_path / "net.csv", encoding="utf-8", newline="") as stream:
        cells = [row["node"] for row in csv.DictReader(stream)]
    assert len(cells) == len(names)
    assert not [cell for cell in cells if cell.lstrip()[0] in "=+-@"]
    assert cc.read_layout(tmp_path / "net.csv").network.nodes == names


def test_text_adds_no_element_to_a_page():
    title = f"</title>{MARKUP}@SCRIPT@"
    page = Elements(str(cc.write_html(fitted(NAMES, MARKUP)[1], title=title, attributes="all")))
    plain = Elements(str(cc.write_html(fitted(list("abc"), "kind")[1])))
    assert [x["tag"] for x in page.found] == [x["tag"] for x in plain.found]
    assert page.first("tag", "title")["text"].strip() == title
    assert page.first("tag", "h1")["text"].strip() == title
    assert set(json.loads(page.first("id", "data")["text"])["names"]) == set(NAMES)


def test_a_notebook_gets_the_whole_page_in_one_frame():
    page = cc.write_html(fitted(NAMES, MARKUP)[1], title=MARKUP)
    (frame,) = Elements(page._repr_html_()).found
    assert frame["srcdoc"] == str(page)


def test_names_and_the_titles_of_keys_stay_text_in_svg(tmp_path):
    ax = cc.plot_embedding(fitted(NAMES, "<b>$x^$")[1], labels=True, color="<b>$x^$")
    ax.figure.savefig(tmp_path / "net.svg")
    texts = {text.text for text in ElementTree.parse(tmp_path / "net.svg").iterfind(".//{*}text")}
    assert {*AWKWARD_NAMES, "<b>$x^$"} <= texts
