"""Cytoscape's simple interaction format: a node, a kind of interaction, and its targets."""

from ..._base.checks import list_some
from ..listing import FileFault, Listing
from ..tables.rows import split_words


def read_sif(text: str, listing: Listing) -> None:
    # The format's own rule: one tab anywhere, and names may hold blanks.
    tabs = "\t" in text
    for line, content in enumerate(text.split("\n"), 1):
        if tabs:
            words = [word.strip() for word in content.split("\t") if word.strip()]
        else:
            words = split_words(content)
        if not words or content.startswith("# "):
            continue
        if len(words) == 2:
            raise FileFault(
                f"a line is a node alone, or a node, an interaction and its targets, but this one "
                f"is {list_some(words)}",
                line,
            )
        listing.add_node(words[0])
        for target in words[2:]:
            listing.add_edge(words[0], target, {"interaction": words[1]}, line)
