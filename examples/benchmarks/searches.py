"""What a search costs beside one fit, and what fitted rings cost beside linear ones.

python examples/benchmarks/searches.py DATA [--only sharing rings] [--nodes N ...]
"""

from functools import partial
from pathlib import Path

from common import Targets, least_times, load, parser, synthetic
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline

import sklearn_ccembed as cc

KINDS = ("preferential attachment", "grid")
EIGHT_CANDIDATES = {"centralitylle__n_hops": [1, 2], "centralitylle__reg": [0.01, 0.1, 1, 10]}


def sharing(data: Path, targets: Targets) -> None:
    """Both start from a Network that has nothing kept. The search's time includes its refit."""
    network = load(data, "CA-GrQc.txt")
    pipeline = make_pipeline(
        cc.BetweennessCentrality(), cc.CommuteTimeDistance(), cc.CentralityLLE(random_state=0)
    )
    search = GridSearchCV(pipeline, EIGHT_CANDIDATES, cv=cc.WholeGraph(), error_score="raise")
    one, eight = least_times([partial(model.fit, network) for model in (pipeline, search)], 2)
    what = f"CA-GrQc, eight candidates: {eight:.1f} s / {one:.1f} s for a first fit"
    targets.check(what, eight / one, most=4)


def rings(sizes: list[int], targets: Targets) -> None:
    for n in sizes:
        for kind in KINDS:
            network = synthetic(kind, n)
            models = [cc.CentralityMDS(radius=r, random_state=0) for r in ("linear", "fitted")]
            linear, fitted = least_times([partial(model.fit, network) for model in models], 2)
            what = f"{kind}, {n:,} nodes: fitted {fitted:.1f} s / linear {linear:.1f} s"
            targets.check(what, fitted / linear, most=2)


def main() -> None:
    parts = ["sharing", "rings"]
    arguments = parser(__doc__)
    arguments.add_argument("--only", nargs="+", choices=parts, default=parts)
    arguments.add_argument("--nodes", nargs="+", type=int, default=[10**5, 10**6])
    args = arguments.parse_args()
    targets = Targets()
    if "sharing" in args.only:
        sharing(args.data, targets)
    if "rings" in args.only:
        rings(args.nodes, targets)
    targets.exit()


if __name__ == "__main__":
    main()
