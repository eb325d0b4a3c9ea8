"""Absurd counts, data too large for memory, and weights too small for floats."""

import pytest
from inputs import L, run


@pytest.mark.parametrize(
    ("name", "options"),
    [("clarans", {}), ("fastclarans", {}), ("alternating", {"store_matrix": False})],
)
def test_an_underflow_is_refused_without_a_matrix_too(name, options):
    with pytest.raises(ValueError, match="underflow"):
        run(
            name,
            L,
            2,
            metric=lambda a, b: abs(a - b) * 1e-200,
            sample_weight=[1e-200] * 6,
            **options,
        )
