"""The paper's claims, each with the range within which we say that it holds.

"About x" is read as within a factor of 1.5. A range that the paper gives is taken as it stands.
"""

from collections.abc import Iterator
from math import inf
from statistics import geometric_mean

import numpy as np

from ..report import table
from .results import Results

Claim = tuple[str, str, float | None, float, float]  # What, the paper's figure, ours, low, high.


def about(x: float) -> tuple[float, float]:
    return x / 1.5, x * 1.5


def typical(by_k: dict[int, float], least: int = 10) -> float | None:
    """The geometric mean over k ≥ `least`."""
    values = [value for k, value in by_k.items() if k >= least]
    return geometric_mean(values) if values else None


def speed(r: Results) -> Iterator[Claim]:
    def over_pam(method: str, data: str = "leaves") -> dict[int, float]:
        return r.ratio("swap_seconds", "PAM", method, data)

    per_k = {k: ratio / k for k, ratio in over_pam("FastPAM1").items()}
    terms_per_k = {k: ratio / k for k, ratio in r.ratio("terms", "PAM", "FastPAM1").items()}
    further = r.ratio("swap_seconds", "FastPAM1", "FastPAM2")
    yield "Reynolds' speed-up", "about 2", typical(over_pam("Reynolds")), *about(2)
    yield "FastPAM1's speed-up ÷ k", "about 0.5", typical(per_k), *about(0.5)
    yield "The same in terms added, not time", "about 0.5", typical(terms_per_k), *about(0.5)
    yield "FastPAM2's further speed-up", "2 to 2.5", typical(further), 2, 2.5
    yield "FastPAM2's speed-up at k=100", "200", over_pam("FastPAM2").get(100), *about(200)
    yield "FastPAM2's speed-up at k=2", "about 1.5", over_pam("FastPAM2").get(2), *about(1.5)
    for k, claimed in [(10, 10), (200, 1000)]:
        ours = over_pam("FastPAM2", "optdigits").get(k)
        yield f"The same on optdigits at k={k}", f"about {claimed:,}", ours, *about(claimed)
    doubled = typical(r.ratio("seconds", "CLARA x2", "CLARA"), 50)
    yield "CLARA x2's time ÷ CLARA's, k ≥ 50", "about 8", doubled, *about(8)
    tries = {k: ratio / k for k, ratio in r.ratio("tries", "CLARANS", "FastCLARANS").items()}
    yield "CLARANS's distances ÷ FastCLARANS's ÷ k", "of the order of 1", typical(tries), 0.1, 10


def passes(r: Results) -> Iterator[Claim]:
    def ratio(above: str, below: str) -> float | None:
        return typical(r.ratio("passes", above, below))

    slower_start = ratio("FastPAM1 from k-means++", "FastPAM1")
    yield "PAM's passes from k-means++ ÷ from BUILD", "2 to 4", slower_start, 2, 4
    yield "FastPAM2's passes ÷ PAM's", "below 1", ratio("FastPAM2", "PAM"), 0, 1
    yield (
        "Greedy FastPAM2's passes ÷ strict's",
        "at most 1",
        ratio("FastPAM2", "FastPAM2 strict"),
        0,
        1,
    )
    lab = ratio("FastPAM", "FastPAM2 from k-means++")
    yield "FastPAM2's passes from LAB ÷ from k-means++", "below 1", lab, 0, 1


def quality(r: Results) -> Iterator[Claim]:
    def loss(method: str, below: str = "PAM") -> float | None:
        return typical(r.ratio("loss", method, below))

    for k in [100, 200]:
        ours = r.ratio("loss", "Park and Jun", "PAM").get(k)
        yield f"Park and Jun's loss ÷ PAM's, k={k}", "over 1.25", ours, 1.25, inf
    for method in ["FastPAM2", "FastPAM"]:
        yield f"{method}'s loss ÷ PAM's", "comparable", loss(method), 0.99, 1.01
    yield "FastCLARA's loss ÷ CLARA x2's", "the same", loss("FastCLARA", "CLARA x2"), 0.99, 1.01
    yield (
        "FastCLARANS's loss ÷ CLARANS's",
        "slightly below 1",
        loss("FastCLARANS", "CLARANS"),
        0.95,
        1,
    )
    yield "LAB's loss ÷ BUILD's", "above 1", loss("LAB alone", "BUILD alone"), 1, inf
    yield "LAB's loss ÷ k-means++'s", "below 1", loss("LAB alone", "k-means++ alone"), 0, 1


def growth(r: Results) -> Iterator[Claim]:
    def exponent(method: str, k: int) -> float:
        n, seconds = zip(*r.by_n("seconds", method, k).items(), strict=True)
        return float(np.polyfit(np.log(n), np.log(seconds), 1)[0])

    yield "MNIST: FastPAM's time grows as n to the", "2", exponent("FastPAM", 10), 1.75, 2.25
    yield (
        "MNIST: FastCLARA's time grows as n to the",
        "at most 1",
        exponent("FastCLARA", 10),
        0,
        1.25,
    )
    for k, claimed in [(10, 0.3), (100, 1)]:
        whole, matrix = r.by_n("seconds", "FastPAM", k), r.by_n("seconds", "The matrix", k)
        ours = whole[max(whole)] / matrix[max(whole)] - 1 if whole else None
        yield (
            f"MNIST: FastPAM's time ÷ the matrix's, k={k}",
            f"about {claimed}",
            ours,
            *about(claimed),
        )
    for k in [10, 100]:
        clara, pam = r.by_n("loss", "CLARA", k), r.by_n("loss", "PAM", k)
        excess = 100 * (geometric_mean(clara[n] / pam[n] for n in clara) - 1) if clara else None
        yield f"MNIST: CLARA's loss over PAM's in %, k={k}", "about 10", excess, *about(10)


def verdicts(r: Results) -> str:
    def row(what: str, paper: str, ours: float | None, low: float, high: float) -> list[str]:
        if ours is None:
            return [what, paper, "not run", ""]
        digits = 3 if abs(ours - 1) < 0.3 else 2 if ours < 10 else 0
        holds = "**no**, lower" if ours < low else "**no**, higher" if ours > high else "yes"
        return [what, paper, f"{ours:,.{digits}f}", holds]

    claims = [*speed(r), *passes(r), *quality(r), *growth(r)]
    return table(["Claim", "Paper", "Ours", "Holds"], [row(*claim) for claim in claims])


def work(r: Results) -> str:
    """Counts on leaves, which are the same on every machine."""
    columns = {
        "PAM's terms": r.by_k("terms", "PAM"),
        "FastPAM1's terms": r.by_k("terms", "FastPAM1"),
        "PAM's passes": r.by_k("passes", "PAM"),
        "FastPAM2's passes": r.by_k("passes", "FastPAM2"),
        "CLARANS's tries": r.by_k("tries", "CLARANS"),
        "FastCLARANS's tries": r.by_k("tries", "FastCLARANS"),
    }
    rows = [
        [
            k,
            *(
                f"{c[k] / 1e6:,.0f} M" if "terms" in name else f"{c[k]:,.0f}"
                for name, c in columns.items()
            ),
        ]
        for k in columns["PAM's terms"]
    ]
    return table(["k", *columns], rows)
