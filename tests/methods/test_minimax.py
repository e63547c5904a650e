import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from popmodels.methods.minimax import minimax


def test_chebyshev_polynomial():
    """The quadratic closest to x³ on [-1, 1] is 3x/4."""
    x = np.linspace(-1, 1, 41)
    basis = np.vander(x, 3)
    found = minimax(lambda a: basis @ a - x**3, np.ones(3), [(-5, 5)] * 3)
    np.testing.assert_allclose(found, [0, 0.75, 0], atol=1e-9)


@given(seed=st.integers(0, 1000), limit=st.sampled_from([0.05, 10]))
def test_linear_problems_agree_with_a_linear_programme(seed, limit):
    rng = np.random.default_rng(seed)
    basis, target, bounds = rng.normal(size=(15, 3)), rng.normal(size=15), [(-limit, limit)] * 3
    found = minimax(lambda a: basis @ a - target, np.zeros(3), bounds, lambda a: basis)
    rows = np.column_stack([np.vstack([basis, -basis]), -np.ones(30)])
    best = linprog([0, 0, 0, 1], rows, np.append(target, -target), bounds=[*bounds, (0, None)])
    assert np.abs(basis @ found - target).max() == pytest.approx(best.fun)
    assert np.abs(found).max() <= limit + 1e-12


def test_the_best_line_under_a_convex_curve():
    """For exp on [0, 1] it has the chord's slope, and lies midway between chord and tangent."""
    slope = np.e - 1
    x = np.append(np.linspace(0, 1, 11), np.log(slope))
    found = minimax(lambda a: a[0] + a[1] ** 2 * x - np.exp(x), [1, 1], [(0, 5)] * 2)
    tangent = slope * (1 - np.log(slope))
    np.testing.assert_allclose(found, [(1 + tangent) / 2, np.sqrt(slope)], rtol=1e-9)


def test_a_smooth_minimum_where_few_constraints_bind():
    found = minimax(lambda a: (a - 2) ** 2 + 1, [0], [(-9, 9)])
    assert found.item() == pytest.approx(2, abs=1e-5)
