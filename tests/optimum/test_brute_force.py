"""The optimum and every bound, beside brute force in exact arithmetic."""

from fractions import Fraction
from math import inf

import numpy as np
import pytest
from small_problems import ENTRIES, case

from medoids import lower_bound, optimal, p_median

pytestmark = pytest.mark.filterwarnings("ignore:.*(triangle|zeros):UserWarning")
SEEDS = {"cython": 75, "python": 4}
every_kind = pytest.mark.parametrize("kind", ENTRIES)
both = pytest.mark.parametrize("impl", SEEDS)


def check(solve, c, gap=0.0, **options):
    best, before = c.optimum(), c.D.copy()
    if best == inf:
        with pytest.raises(ValueError, match="No choice of sites reaches every client"):
            solve(c.D, c.k, **c.options, **options)
        return
    result = solve(c.D, c.k, gap=gap, **c.options, **options)
    M = result.medoids.tolist()
    assert len(set(M)) == c.k
    assert M[: len(c.fixed)] == c.fixed
    assert set(M) <= set(c.sites)
    assert result.converged
    assert result.loss == pytest.approx(float(c.loss(M)), rel=1e-13, abs=0)
    assert Fraction(result.lower_bound) <= best
    assert 0 <= result.gap <= max(gap, 1e-9)
    assert result.loss * (1 - result.gap) == pytest.approx(
        result.lower_bound, abs=1e-14 * result.loss
    )
    assert (c.D[np.arange(len(c.D)), result.medoids[result.labels]] == c.D[:, M].min(axis=1)).all()
    if gap == 0 and not (c.D[c.D < inf] % 1).any() and not (c.weights % 1).any() and best < 1e9:
        assert result.lower_bound == result.loss == best
    assert (c.D == before).all()


@both
@every_kind
def test_optimal_finds_the_optimum(kind, impl):
    for seed in range(SEEDS[impl]):
        check(optimal, case(kind, seed, square=True), impl=impl)


@both
@every_kind
def test_p_median_finds_the_optimum(kind, impl):
    for seed in range(SEEDS[impl]):
        check(
            p_median,
            case(kind, seed, square=False, largest=13 if impl == "cython" else 9),
            impl=impl,
        )


@both
@pytest.mark.parametrize("gap", [0.01, 0.2, 1.0])
def test_a_gap_is_kept_to(gap, impl):
    for seed, kind in enumerate(ENTRIES):
        check(p_median, case(kind, seed, square=False), gap, impl=impl)


@both
@every_kind
def test_the_bound_is_below_the_optimum_and_follows_from_the_multipliers(kind, impl):
    for seed in range(SEEDS[impl] // 3 + 1):
        c = case(kind, seed, square=True)
        if (best := c.optimum()) == inf:
            with pytest.raises(ValueError, match="reaches every client"):
                lower_bound(c.D, c.k, impl=impl, **c.options)
            continue
        bound = lower_bound(c.D, c.k, impl=impl, **c.options)
        assert 0 <= Fraction(bound.value) <= best
        λ, W = bound.multipliers, np.where(c.weights[:, None] > 0, c.D, 0) * c.weights[:, None]
        ρ = np.minimum(W - λ[:, None], 0).sum(axis=0)
        free = np.sort(ρ[[j for j in c.sites if j not in c.fixed]])
        value = λ.sum() + ρ[c.fixed].sum() + free[: c.k - len(c.fixed)].sum()
        assert bound.value == pytest.approx(value, abs=1e-12 * λ.sum())
