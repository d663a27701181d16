"""The flags of the ccembed command."""

import argparse
from typing import NoReturn

from .. import __version__
from .._base.names import (
    CENTRALITY_NAMES,
    DISSIMILARITY_NAMES,
    EDGE_STYLES,
    FORMATS,
    MISSING,
    PARTS,
    RADIUS_NAMES,
    REPEATS,
    STYLES,
    THEME_NAMES,
)

PICTURES = (".png", ".svg", ".pdf")
SUFFIXES = (*PICTURES, ".html", ".csv", ".graphml", ".gexf")
SAMPLES = {
    "sample:karate": "karate_club_graph",
    "sample:les-miserables": "les_miserables_graph",
    "sample:florentine": "florentine_families_graph",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"ccembed: error: {message}. See ccembed --help.\n")


class _Noted(argparse.Action):
    """Stores a value, and that the user gave it."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        vars(namespace).update({self.dest: values, f"{self.dest}_given": True})


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="ccembed",
        usage="%(prog)s FILE [FILE ...] -o OUT [options]",
        description="Draw a network so that each node's distance from the centre shows its "
        "centrality.",
        epilog="Example: ccembed sample:les-miserables --centrality betweenness -o lesmis.png",
        # An abbreviation that works today would break when a later flag shares its start.
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help=f"a network file, or one of {', '.join(SAMPLES)}; several are the states of a "
        "changing network",
    )
    add(
        "-o",
        "--output",
        required=True,
        action="append",
        metavar="OUT",
        help=f"where to write; the suffix picks one of {' '.join(SUFFIXES)}. May be repeated. A "
        "sequence gives one HTML page, or a numbered file for each state",
    )
    add("-q", "--quiet", action="store_true", help="report only warnings and errors")
    add(
        "--style",
        choices=STYLES,
        help="a map has rings that fill the disc, communities, and a caption (default: map if "
        "every OUT is a picture or a page, or with --features; else plain). Other flags win",
    )
    add("--explain", action="store_true", help="print each choice, why, and how to override it")
    add("--version", action="version", version=f"ccembed {__version__}")

    add = parser.add_argument_group("layout").add_argument
    add(
        "--method",
        choices=("mds", "lle"),
        default="mds",
        action=_Noted,
        help="the estimator (default: mds; a map chooses)",
    )
    add(
        "--centrality",
        metavar="NAME",
        help=f"a node attribute, or one of {', '.join(CENTRALITY_NAMES)} (default: closeness). "
        "With --directed, each follows the arrows if it can",
    )
    add(
        "--focus",
        action="append",
        metavar="NODE",
        help="make the rings the distance from this node; may be repeated",
    )
    add(
        "--compare",
        action="append",
        metavar="NAME",
        help="put this centrality in the page or the CSV too; may be repeated",
    )
    add("--exact", action="store_true", help="never estimate the centrality from a sample")
    add(
        "--uncertainty",
        nargs="?",
        const=0.1,
        type=float,
        metavar="DROP",
        help="show how far each leader's rank moves without this share of the edges (default: 0.1)",
    )
    add(
        "--key-players",
        type=int,
        metavar="K",
        help="mark and list the K nodes whose loss would break the network most",
    )
    add(
        "--without",
        action="append",
        metavar="NODE",
        help="show the network before and after losing this node; may be repeated",
    )
    add("--dissimilarity", choices=DISSIMILARITY_NAMES, help="(default: shortest_path)")
    add(
        "--radius",
        choices=RADIUS_NAMES,
        help="the radius map (default: auto in a map, else linear)",
    )
    add("--smoothness", type=float, metavar="X", help="for mds: the penalty on long edges")
    add("--n-hops", type=int, metavar="N", help="for lle: the size of neighbourhoods")
    add("--n-components", type=int, choices=(2, 3), help="dimensions (default: 2)")
    add(
        "--groups",
        metavar="ATTRIBUTE",
        help="give each value of this node attribute a wedge; or 'communities', or 'none'",
    )
    add(
        "--min-separation",
        type=float,
        metavar="SHARE",
        help="keep nodes this share of the outer radius apart",
    )
    add("--stability", type=float, metavar="X", help="for a sequence: the pull to the last state")
    add("--largest-component", action="store_true", help="leave out all other components")
    add("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    add("--n-jobs", type=int, default=-1, metavar="N", help="threads (default: all)")

    add = parser.add_argument_group("reading").add_argument
    add("--format", choices=FORMATS, help="(default: by contents and suffix)")
    add(
        "--features",
        nargs="*",
        metavar="COLUMN",
        help="FILE is a table with a point in each row, placed by these columns (default: all "
        "that measure something). The other columns are attributes",
    )
    add("--scale", action="store_true", help="standardise the features of a table")
    add(
        "--missing",
        choices=MISSING,
        help="for a table's rows with gaps (default: auto, which drops up to a tenth of the rows)",
    )
    add("--node-table", metavar="FILE", help="a table of node attributes")
    for kind, meaning in (("length", "farther"), ("strength", "closer")):
        add(
            f"--{kind}",
            nargs="?",
            const=True,
            metavar="NAME",
            help=f"use edge weights, larger being {meaning}; NAME is their attribute or column",
        )
    add(
        "--directed",
        action=argparse.BooleanOptionalAction,
        help="edges run from source to target (default: as the file says)",
    )
    add(
        "--bipartite",
        action="store_true",
        help="two modes: a table of one by the other, or two columns "
        "that each number their own nodes",
    )
    add("--repeats", choices=REPEATS, help="how repeated edges merge (default: closest)")
    add(
        "--time",
        metavar="COLUMN",
        help="split the edges into a sequence by this column of years, dates or Unix times",
    )
    add(
        "--window",
        metavar="W",
        help="for --time: a number, or day, week, month, '5 years' and so on",
    )
    add("--cumulative", action="store_true", help="for --time: each state keeps earlier edges")
    add("--date-format", metavar="FORMAT", help="for --time: such as %%d/%%m/%%Y")
    add("--encoding", metavar="NAME", help="a code page, such as cp1252")
    add("--delimiter", metavar="CHAR", help="one character, 'tab' or 'space'")
    add("--header", action=argparse.BooleanOptionalAction, help="the first row names the columns")
    add(
        "--columns",
        nargs=2,
        metavar=("SOURCE", "TARGET"),
        help="the columns of the edges' ends, by name or by number from 0",
    )
    add("--comments", metavar="TEXT", help="what a comment line starts with; '' for none")
    add("--skip-rows", type=int, default=0, metavar="N", help="lines to pass over at the top")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--member", metavar="NAME", help="the file inside an archive, or one of several networks")
    add("--max-bytes", type=int, metavar="N", help="replace the limits on file size")

    add = parser.add_argument_group("pictures").add_argument
    add("--color", metavar="ATTRIBUTE", help="(default: the groups, else the centrality)")
    add("--size", metavar="ATTRIBUTE", help="a node attribute, 'centrality' or 'degree'")
    add("--labels", type=int, metavar="N", help="name the N most central nodes")
    add("--names", metavar="ATTRIBUTE", help="the nodes' names (default: label, name or title)")
    add("--highlight", action="append", metavar="NODE", help="outline and name it; may be repeated")
    add("--no-edges", action="store_true", help="draw the nodes alone")
    add("--edges", choices=EDGE_STYLES, help="(default: auto in a map, else straight)")
    add("--edge-color", metavar="ATTRIBUTE", help="an edge attribute, or a colour")
    add("--edge-width", metavar="ATTRIBUTE", help="an edge attribute")
    add("--edge-labels", metavar="ATTRIBUTE", help="an edge attribute to write on the edges")
    add(
        "--limits",
        action="append",
        nargs=3,
        metavar=("STYLE", "LOW", "HIGH"),
        help="fix the range of color, size, edge-color or edge-width; may be repeated",
    )
    add("--font-size", type=float, metavar="POINTS", help="the size of text (default: 6 to 8)")
    add("--width", metavar="LENGTH", help="of a picture as saved, such as 85mm or 3.5in")
    add("--parts", nargs="*", choices=PARTS, help="what a picture shows (default: all that fit)")
    add("--arrows", action=argparse.BooleanOptionalAction, help="show directions (default: if any)")
    add("--theme", choices=THEME_NAMES, help="(default: light; a page follows the system)")
    add(
        "--attributes",
        action="extend",
        nargs="+",
        metavar="NAME",
        help="node or edge attributes for a page to hold beside those it draws, or 'all'",
    )
    add("--title", metavar="TEXT", help="a heading")
    add("--dpi", type=int, default=200, metavar="N", help="(default: 200)")
    return parser
