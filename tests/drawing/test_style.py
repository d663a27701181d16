import networkx as nx
import pytest

from sklearn_ccembed import draw


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("theme", "blue", "'blue'"),
        ("style", "fancy", "'fancy'"),
        ("edges", "curly", "'curly'"),
        ("labels", "all", "'all'"),
        ("labels", -1, "-1"),
        ("labels", 2.5, "2.5"),
        ("cmap", "virdis", "'virdis'"),
        ("cmap", ["red", "bleu"], "'bleu'"),
        ("cmap", {"a": "bleu"}, "'bleu'"),
    ],
)
def test_bad_values_are_refused_without_a_layout(name, value, message):
    """An empty graph has no layout, so its own error would show if the fit came first."""
    with pytest.raises(ValueError, match=message):
        draw(nx.Graph(), **{name: value})


def test_a_misspelt_name_is_refused():
    with pytest.raises(TypeError, match=r"draw takes .* 'colour'"):
        draw(nx.Graph(), colour="club")


def test_good_values_pass_and_are_not_used_up():
    graph = nx.path_graph("abcd")
    draw(graph, theme="dark", style="plain", labels=0, cmap="Set2")
    ax = draw(graph, theme=None, style=None, edges=False, labels=iter("ad"))
    assert {"a", "d"} <= {text.get_text() for text in ax.texts}
