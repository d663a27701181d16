"""Pajek .net files. networkx passes over *Edgeslist and *Arcslist without a word."""

from .._base.checks import list_some
from .listing import FileFault, Listing, count_of
from .numbers import is_number
from .rows import split_words

_EDGE_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


def read_pajek(text: str, listing: Listing) -> None:
    section, n, first_mode, filled = "", -1, 0, 0
    labels: dict[str, int] = {}

    def vertex(word: str, line: int) -> int:
        number = (
            int(word)
            if word.isascii() and word.isdigit() and len(word) < 10
            else labels.get(word, 0)
        )
        if not 0 < number <= n:
            raise FileFault(f"{word[:40]!r} is not one of the vertices 1 to {n}", line)
        return number

    def check_matrix_is_full(line: int) -> None:
        size = (first_mode or n) * (n - first_mode)
        if section == "*matrix" and filled != size:
            raise FileFault(f"the matrix needs {size} values, but has {filled}", line)

    for line, content in enumerate(text.split("\n"), 1):
        words = split_words(content)
        if not words or words[0].startswith(("%", "#")):
            continue
        if words[0].startswith("*"):
            check_matrix_is_full(line)
            section, filled = words[0].lower(), 0
            if section == "*vertices" and n < 0:
                n = count_of("".join(words[1:2]), "nodes", line)
                first_mode = min(n, count_of(words[2], "nodes", line)) if words[2:] else 0
                listing.rows = dict(zip(range(1, n + 1), range(n)))
            elif section not in (("*network",) if n < 0 else _EDGE_SECTIONS):
                raise FileFault(
                    f"{words[0][:40]} cannot stand here: a network is one *Vertices section, then "
                    "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix",
                    line,
                )
        elif section == "*vertices":
            number = vertex(words[0], line)
            if words[1:]:
                if words[1].startswith('"') and words[1].count('"') == 1:
                    raise FileFault("a quote is opened but not closed", line)
                listing.add_node(number, {"label": words[1]})
                labels[words[1]] = number
        elif section in ("*arcs", "*edges"):
            if len(words) < 2:
                raise FileFault(f"an edge needs two vertices, but has {list_some(words)}", line)
            weight = words[2] if words[2:] and is_number(words[2]) else 1
            listing.add_edge(
                vertex(words[0], line), vertex(words[1], line), {"weight": weight}, line
            )
        elif section in ("*arcslist", "*edgeslist"):
            source = vertex(words[0], line)
            for word in words[1:]:
                listing.add_edge(source, vertex(word, line), {"weight": 1}, line)
        elif section == "*matrix":
            for word in words:
                row, column = divmod(filled, max(n - first_mode, 1))
                if not is_number(word) or row >= (first_mode or n) or n == first_mode:
                    raise FileFault(f"{word[:40]!r} is no number, or one too many", line)
                filled += 1
                if word.strip("0.,-+"):
                    listing.add_edge(row + 1, first_mode + column + 1, {"weight": word}, line)
        else:
            raise FileFault(f"*Vertices must come first, not {content.strip()[:40]!r}", line)
    check_matrix_is_full(line)
    listing.prefer_labels()
