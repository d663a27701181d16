"""The formats that are read, how each is known, and those that are refused by name."""

import re
from collections.abc import Callable

from ..listing import Listing, not_read
from .cytoscape import read_xgmml
from .dot import read_dot
from .gdf import read_gdf
from .gml import read_gml
from .matrix_market import read_matrix_market
from .node_link import read_json
from .pajek import read_pajek
from .sif import read_sif
from .ucinet import read_dl
from .xml_graphs import read_xml_graph

HEAD_SIZE = 2**16  # A format is known by this much of the start of a file.

READERS: dict[str, Callable[[str, Listing], None]] = {
    "graphml": read_xml_graph,
    "gexf": read_xml_graph,
    "xgmml": read_xgmml,
    "gml": read_gml,
    "pajek": read_pajek,
    "mtx": read_matrix_market,
    "sif": read_sif,
    "dot": read_dot,
    "gdf": read_gdf,
    "dl": read_dl,
    "json": read_json,
    "cyjs": read_json,
    "cx": read_json,
}
_SUFFIXES = {name: name for name in (*READERS, "adjlist")}
_SUFFIXES |= {"gv": "dot", "paj": "pajek", "xml": "graphml", "cx2": "cx"}
# How each format starts, after any comments. The first that matches wins.
_OPENINGS = {
    "xgmml": r"(<[?!][^>]*+>\s*+)*+<graph[\s>]",
    "graphml": r"<(\?xml|!--|!doctype|graphml|gexf)",
    "json": r'(\[\s*)?\{\s*"',
    "pajek": r"\*((vertices|network)\b|nodes[ \t]+\d)",
    "gml": r'(creator\s+"|graph\s*\[)',
    "dot": r'(strict\s+)?(di)?graph\s*("[^"]*"|\w+)?\s*\{',
    "gdf": r"nodedef>",
    "dl": r"dl[\s,]+(n[rcm]?\s*[=\s]\s*\d|format)",
}
_PAJEK_UNDER_A_TITLE = re.compile(r"\n\*vertices[ \t]+\d+([ \t]+\d+)?[ \t]*\n", re.IGNORECASE)
_COMMENTS = re.compile(r"(\s+|(#|%|//)[^\n]*|/\*.*?\*/)*+", re.DOTALL)

# The formats that are refused by name, each with its suffixes and the bytes that it starts with.
_NOT_READ = {
    "an Excel 97-2003 workbook": ("", rb"\xd0\xcf\x11\xe0"),
    "R data": ("rds rdata rda", rb"RD[XA][23]\n|X\n\0\0\0"),
    "a MATLAB or HDF5 file": ("", rb"MATLAB \d|\x89HDF"),
    "a NumPy array": ("", rb"\x93NUMPY"),
    "a pickle": ("pkl pickle gpickle", rb"\x80[\x02-\x05][\x95c}]"),
    "a graph-tool file": ("gt", rb"\xe2\x9b\xbe gt"),
    "an SQLite database": ("", rb"SQLite format"),
    "an Arrow or Feather file": ("", rb"ARROW1"),
    "a PDF": ("", rb"%PDF-"),
    "a 7z, RAR or Zstandard archive": ("", rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd"),
    "a UCINET system file": ("##h ##d", None),
    "a Tulip file": ("tlp", rb"\(tlp "),
    "a NetDraw VNA file": ("vna", rb"(?i:\*(node|tie) data)"),
    "an LGL file": ("lgl", None),
    "a Trivial Graph Format file": ("tgf", None),
    "a METIS file": ("metis", None),
    "a LEDA file": ("gw", rb"(#.*\n)*+LEDA\.GRAPH"),
    "a DIMACS file": ("dimacs", rb"(c( .*)?\r?\n)*+p (edge|sp|col|max) \d+ \d+"),
    "a graph6 or sparse6 file": ("g6 s6", rb">>(graph|sparse)6"),
    "RDF": ("ttl nt rdf owl", None),
}


def refuse_by_name(data: bytes, name: str) -> None:
    suffix = name.rpartition(".")[2].lower() if "." in name else ""
    for what, (suffixes, opening) in _NOT_READ.items():
        if suffix in suffixes.split() or (opening and re.match(opening, data[:HEAD_SIZE])):
            raise not_read(what)


def find_format(head: str, name: str) -> str | None:
    """The format that the contents show, or else the suffix. None stands for a table."""
    if re.match(r"\s*%+matrixmarket", head, re.IGNORECASE):
        return "mtx"
    opening = _COMMENTS.sub("", head, count=1)
    for format, pattern in _OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            return format
    by_suffix = _SUFFIXES.get(name.rpartition(".")[2].lower())
    if by_suffix is None and _PAJEK_UNDER_A_TITLE.search(head):
        return "pajek"
    return by_suffix
