"""The paper's figures, redrawn. A method has one colour and marker throughout."""

from collections.abc import Callable, Iterable

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from .grid import GROWTH_METHODS, MATRIX, ON_FEATURES, ON_MATRIX, SWAP_METHODS
from .results import Results

Curve = Callable[[str], dict[int, float]]

_METHODS = [*SWAP_METHODS, "FastPAM", "Park and Jun", *ON_FEATURES]
_METHODS += [method for method in ON_MATRIX if method not in _METHODS]
_COLOURS = colormaps["tab10"].colors


def _panels(*titles: str, sharey: bool = False) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(9, 4.8), layout="constrained")
    axes = list(figure.subplots(1, len(titles), sharey=sharey))
    for ax, title in zip(axes, titles, strict=True):
        ax.set_title(title, fontsize="medium")
    return figure, axes


def _draw(ax: Axes, methods: Iterable[str], curve: Curve, x: str = "k", log: bool = True) -> None:
    for method in methods:
        points = curve(method)
        if method == MATRIX:
            style = {"color": "black", "linestyle": ":"}
        else:
            lap, place = divmod(_METHODS.index(method), len(_COLOURS))
            style = {
                "color": _COLOURS[place],
                "marker": "os^"[lap],
                "linestyle": ["-", "--", "-."][lap],
            }
        if points:
            ax.plot(list(points), list(points.values()), label=method, markersize=4, **style)
            ticks = list(points)
    ax.set(xlabel=x, xscale="log", yscale="log" if log else "linear")
    ax.set_xticks(ticks[:: 1 + len(ticks) // 9])
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    ax.grid(alpha=0.25)
    ax.legend(
        loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=2, fontsize="small", frameon=False
    )


def swap_phase(r: Results, data: str = "leaves") -> Figure:
    figure, (left, right) = _panels(f"SWAP on {data}, seconds", "Speed-up over PAM")
    _draw(left, SWAP_METHODS, lambda method: r.by_k("swap_seconds", method, data))
    _draw(right, SWAP_METHODS[1:], lambda method: r.ratio("swap_seconds", "PAM", method, data))
    return figure


def optdigits(r: Results) -> Figure:
    return swap_phase(r, "optdigits")


def whole_run(r: Results) -> Figure:
    titles = "Whole run on the matrix, seconds", "Sampling, seconds"
    figure, (left, right) = _panels(*titles, sharey=True)
    on_matrix = [*SWAP_METHODS, "FastPAM", "PAM from k-means++", "FasterPAM from k-means++"]
    _draw(left, [*on_matrix, "Park and Jun", MATRIX], lambda method: r.by_k("seconds", method))
    _draw(right, ["PAM", "FastPAM", *ON_FEATURES], lambda method: r.by_k("seconds", method))
    return figure


def passes(r: Results) -> Figure:
    titles = "Passes of PAM, by start", "Passes, several swaps in each"
    figure, (left, right) = _panels(*titles, sharey=True)
    one = ["FastPAM1", "FastPAM1 from LAB", "FastPAM1 from k-means++"]
    several = ["FastPAM2", "FastPAM2 strict", "FastPAM", "FastPAM2 from k-means++"]
    several += ["FasterPAM from k-means++", "Park and Jun"]
    _draw(left, one, lambda method: r.by_k("passes", method))
    _draw(right, several, lambda method: r.by_k("passes", method))
    return figure


def loss(r: Results) -> Figure:
    figure, (left, right) = _panels("Loss ÷ PAM's", "A start's loss ÷ PAM's")
    methods = ["FastPAM2", "FastPAM", "FasterPAM from k-means++", "Park and Jun"]
    methods += ["Alternating from k-means++", *ON_FEATURES]
    starts = [method for method in ON_MATRIX if method.endswith("alone")]
    _draw(left, methods, lambda method: r.ratio("loss", method, "PAM"), log=False)
    _draw(right, starts, lambda method: r.ratio("loss", method, "PAM"), log=False)
    return figure


def growth(r: Results) -> Figure:
    figure, axes = _panels(*(f"Whole run on MNIST at k={k}, seconds" for k in r.mnist_ks()))
    methods = [*GROWTH_METHODS, "Reynolds", "CLARANS", "FastCLARANS", MATRIX]
    for ax, k in zip(axes, r.mnist_ks(), strict=True):
        _draw(ax, methods, lambda method, k=k: r.by_n("seconds", method, k), x="n")
    return figure


ALL = [swap_phase, whole_run, passes, loss, optdigits, growth]
