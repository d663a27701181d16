"""Two pictures of how good layouts are: a Shepard diagram, and the candidates of a search."""

from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.checks import import_extra
from .._base.text import printable
from .._base.types import GraphLike
from .._input.source import GRAPH
from .._measures.stress import sampled_pairs, source_distances, stress_and_scale
from .._result.layout import LayoutLike, as_layout, final_step, truth_of
from ._search import best_within, score_names

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SHEPARD_PAIRS = 8000
# The median and the quartiles are drawn for so many ranges of the true distance.
_SHEPARD_BINS = 20
# The lines of more settings could not be told apart.
_MAX_LINES = 10
# A parameter's axis is logarithmic if its largest value is this many times its least positive one.
_WIDE_RANGE = 50
# Of the candidates on the front, so many at most are named.
_MAX_NAMED = 8


def plot_shepard(
    model: LayoutLike, ax: "Axes | None" = None, *, X: GraphLike | None = None
) -> "Axes":
    """Plot drawn against true distances, for a sample of pairs: how far to trust a picture.

    The drawn distances are at the scale that fits best, so a perfect layout lies on the diagonal.
    Whole-number distances, such as hops, are spread sideways a little.

    Parameters
    ----------
    model : Layout, fitted estimator, or a Pipeline or search that ends in one
        The layout.
    ax : matplotlib Axes, optional
        Where to draw. By default a new figure.
    X : feature table or matrix, optional
        As in :func:`~sklearn_ccembed.metrics.ring_cost`.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMDS, plot_shepard
    >>> plot_shepard(CentralityMDS().fit(nx.karate_club_graph())).get_xlabel()
    'shortest path'
    """
    import_extra("matplotlib", "plot", "plot_shepard")
    layout = as_layout(model)
    source, positions = truth_of(model, X)
    distances = source_distances(source)
    true, drawn = sampled_pairs(distances, positions, _SHEPARD_PAIRS)
    if not np.any(true > 0):
        raise ValueError(f"A Shepard diagram needs nodes some way apart, but {layout!r} has none.")
    stress, scale = stress_and_scale(distances, positions)
    drawn = drawn * scale
    ax = _axes(ax)

    levels = np.unique(true)
    is_whole = len(levels) <= 3 * _SHEPARD_BINS and np.array_equal(levels, levels.round())
    spread = np.random.default_rng(0).uniform(-0.2, 0.2, len(true)) if is_whole else 0
    opacity = float(np.clip(600 / len(true), 0.12, 0.8))
    ax.scatter(true + spread, drawn, s=5, lw=0, color="C0", alpha=opacity, rasterized=True)
    if is_whole:
        bins = true
        ax.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    else:
        bins = np.digitize(true, np.linspace(0, true.max(), _SHEPARD_BINS + 1)[1:-1])
    members = [bins == number for number in np.unique(bins)]
    middles = [np.median(true[member]) for member in members]
    low, median, high = np.transpose([np.quantile(drawn[m], (0.25, 0.5, 0.75)) for m in members])
    ax.fill_between(middles, low, high, color="C1", alpha=0.25, lw=0, label="middle half of pairs")
    ax.plot(middles, median, color="C1", label="median")
    ax.axline((0, 0), slope=1, color="grey", ls="--", lw=1, label="perfect")
    ax.set_xlabel("shortest path" if source.kind == GRAPH else "true distance")
    ax.set_ylabel("drawn distance, at the best scale")
    ax.set_title(f"Stress {stress:.3f}")
    ax.set_xlim(left=0)
    ax.set_ylim(bottom=0)
    ax.legend(loc="upper left", frameon=False)
    return ax


def plot_search(search: Any, ax: "Axes | None" = None) -> "Axes":
    """Plot the candidates of a fitted search, and mark the one that it chose.

    With one score, that is plotted against the parameter that has most values, with a line for each
    setting of the others. With two, one is plotted against the other, and a line joins the front:
    the candidates that no other beats in both. Of more scores, it takes the two of a
    :class:`~sklearn_ccembed.metrics.best_within`, or else the first two. A score that is negated,
    as stress and crossings are, is shown without its sign.

    Parameters
    ----------
    search : GridSearchCV, RandomizedSearchCV or a halving search
        It must be fitted. Of a halving search, each candidate's last round counts.
    ax : matplotlib Axes, optional
        Where to draw. By default a new figure.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn.model_selection import GridSearchCV
    >>> from sklearn_ccembed import CentralityMDS, WholeGraph, as_network, plot_search
    >>> search = GridSearchCV(CentralityMDS(), {"smoothness": [0, 1, 10]}, cv=WholeGraph())
    >>> plot_search(search.fit(as_network(nx.karate_club_graph()))).get_ylabel()
    'stress (lower is better)'
    """
    import_extra("matplotlib", "plot", "plot_search")
    if not hasattr(search, "cv_results_"):
        raise TypeError(
            f"search must be a fitted search, such as a GridSearchCV, but got a "
            f"{type(search).__name__} that has no cv_results_. Fit it first."
        )
    results = search.cv_results_
    names = score_names(results)[:2]
    if isinstance(search.refit, best_within):
        names = [search.refit.of, search.refit.score]
    settings = _by_short_names(results["params"])
    texts = _settings_as_text(settings)
    last_rounds = {tuple(setting.items()): row for row, setting in enumerate(texts)}
    rows = sorted(last_rounds.values()) if "iter" in results else range(len(texts))
    scores = np.array([results[f"mean_test_{name}"] for name in names], np.float64)
    rows = [row for row in rows if np.isfinite(scores[:, row]).all()]
    if not rows:
        raise ValueError("No candidate has a score. Search with error_score='raise' to see why.")
    chosen = getattr(search, "best_index_", None)

    ax = _axes(ax)
    is_negated = np.all(scores[:, rows] <= 0, axis=1)
    shown = np.where(is_negated[:, None], np.abs(scores), scores)
    if names == ["score"]:
        names = [_name_of_scoring(search)]
    labels = [
        f"{printable(name)} ({'lower' if negated else 'higher'} is better)"
        for name, negated in zip(names, is_negated)
    ]
    if len(names) == 1:
        xs = _against_parameter(ax, settings, texts, rows, shown[0])
    else:
        xs = shown[0]
        _against_each_other(ax, scores, shown, texts, rows, chosen)
        ax.set_xlabel(labels[0], **_literal(labels[0]))
        if isinstance(search.refit, best_within):
            best = scores[0, rows].max()
            limit = best - search.refit.share * abs(best)
            label = f"{search.refit.share * 100:g}% from the best"
            ax.axvline(-limit if is_negated[0] else limit, color="grey", ls=":", label=label)
    ax.set_ylabel(labels[-1], **_literal(labels[-1]))
    if chosen in rows:
        style: dict[str, Any] = {"s": 170, "fc": "none", "ec": "C3", "lw": 1.5, "zorder": 3}
        ax.scatter(xs[chosen], shown[-1, chosen], label="chosen", **style)
    if ax.get_legend_handles_labels()[0]:
        for text in ax.legend(fontsize="small").get_texts():
            text.update(_literal(text.get_text()))
    return ax


def _against_parameter(
    ax: "Axes",
    settings: list[dict[str, Any]],
    texts: list[dict[str, str]],
    rows: list[int],
    values: np.ndarray,
) -> np.ndarray:
    """Returns each candidate's place along the axis."""
    names = list(texts[0])
    levels = {name: list(dict.fromkeys(text[name] for text in texts)) for name in names}
    main = max(names, key=lambda name: len(levels[name]), default="")
    given = [setting.get(main) for setting in settings]
    is_numeric = all(isinstance(x, Real) and not isinstance(x, bool) for x in given)
    if is_numeric:
        xs = np.array(given, np.float64)
        least = xs[xs > 0].min(initial=np.inf)
        if xs.min() > 0 and xs.max() > _WIDE_RANGE * least:
            ax.set_xscale("log")
        elif xs.min() == 0 and xs.max() > _WIDE_RANGE * least:
            ax.set_xscale("symlog", linthresh=least)
    else:
        ticks = levels.get(main, [""])
        xs = np.array([ticks.index(text.get(main, "")) for text in texts])
        slant: dict[str, Any] = {"rotation": 25, "ha": "right"} if len("".join(ticks)) > 50 else {}
        ax.set_xticks(range(len(ticks)), ticks, **slant, **_literal("".join(ticks)))
        ax.margins(x=0.1)
    ax.set_xlabel(main, **_literal(main))

    lines: dict[str, list[int]] = {}
    for row in sorted(rows, key=xs.__getitem__):
        lines.setdefault(_label(texts[row], leaving_out=main), []).append(row)
    if len(lines) > _MAX_LINES or (is_numeric and len(lines) == len(rows) > 2):
        ax.plot(xs[rows], values[rows], "o")
        return xs
    for label, members in lines.items():
        ax.plot(xs[members], values[members], "o-" if is_numeric else "o:", label=label)
    return xs


def _against_each_other(
    ax: "Axes",
    scores: np.ndarray,
    shown: np.ndarray,
    texts: list[dict[str, str]],
    rows: list[int],
    chosen: int | None,
) -> None:
    front: list[int] = []
    for row in sorted(rows, key=lambda row: tuple(-scores[:, row])):
        if not front or scores[1, row] > scores[1, front[-1]]:
            front.append(row)
    beaten = [row for row in rows if row not in front]
    if beaten:
        ax.plot(*shown[:, beaten], "o", color="darkgrey", label="beaten in both")
    ax.plot(*shown[:, front], "o-", color="C0", label="front")
    ax.margins(0.12)
    ax.figure.figure.draw_without_rendering()

    # The chosen one is named first. A name that would cover another is left out.
    taken: list[Any] = []
    middle = np.mean(ax.get_xlim())
    named = [row for row in rows if row == chosen] + [row for row in front if row != chosen]
    for row in named[:_MAX_NAMED]:
        label = _label(texts[row]).replace(", ", "\n")
        side = 1 if shown[0, row] < middle else -1
        name = ax.annotate(
            label,
            tuple(shown[:, row]),
            (9 * side, 5),
            textcoords="offset points",
            ha="left" if side > 0 else "right",
            fontsize="x-small",
            **_literal(label),
        )
        if name.get_window_extent().count_overlaps(taken):
            name.remove()
        else:
            taken.append(name.get_window_extent())


def _by_short_names(settings: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Without the steps of a Pipeline, where that leaves the names distinct."""
    short = {name: name.rpartition("__")[2] for setting in settings for name in setting}
    if len(set(short.values())) < len(short):
        return settings
    return [{short[name]: value for name, value in setting.items()} for setting in settings]


def _settings_as_text(settings: list[dict[str, Any]]) -> list[dict[str, str]]:
    """For each candidate, the parameters that differ among them. An unset one is "default"."""
    names = dict.fromkeys(name for setting in settings for name in setting)
    columns = {name: [_value_text(s.get(name, "default")) for s in settings] for name in names}
    varied = {name: column for name, column in columns.items() if len(set(column)) > 1} or columns
    return [{name: column[row] for name, column in varied.items()} for row in range(len(settings))]


def _value_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.4g}"
    return " ".join(printable(getattr(value, "__name__", value)).split())


def _label(setting: dict[str, str], leaving_out: str | None = None) -> str:
    return ", ".join(f"{name}={text}" for name, text in setting.items() if name != leaving_out)


def _name_of_scoring(search: Any) -> str:
    if search.scoring is None:
        return "stress" if hasattr(type(final_step(search.estimator)), "layout_") else "score"
    name = getattr(search.scoring, "__name__", search.scoring)
    if not (isinstance(name, str) and name.isidentifier()):
        return "score"
    return name.removeprefix("neg_").removesuffix("_scorer").replace("_", " ")


def _literal(text: str) -> dict[str, Any]:
    from .._drawing.picture.text import literal

    return literal(text)


def _axes(ax: "Axes | None") -> "Axes":
    from matplotlib import pyplot

    from .._drawing.picture.figure import TextFigure

    return ax or pyplot.figure(FigureClass=TextFigure, layout="constrained").add_subplot()
