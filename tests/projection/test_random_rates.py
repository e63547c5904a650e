from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from popmodels import InputError
from popmodels.io import bundled
from popmodels.projection.classify import Criterion
from popmodels.projection.random_rates import RandomRate
from popmodels.projection.world import PERIODS
from popmodels.storylines import simulate

DATABASE = simulate(1000)
REGIONS = list(DATABASE.world.regions)
STANDARD = RandomRate(np.zeros((1, 20)), np.ones((1, 20)), 30, 0)


def moving_sum(noise, years):
    return np.lib.stride_tricks.sliding_window_view(noise, years, axis=1).sum(axis=2)


def test_a_smooth_rate_is_noise_averaged_twice():
    rng = np.random.default_rng(0)
    yearly = moving_sum(moving_sum(rng.standard_normal((20_000, 138)), 20), 20)
    literal = yearly.reshape(-1, 20, 5).mean(axis=2) / yearly.std()
    drawn = replace(STANDARD, smooth=True).even_sample(0)
    np.testing.assert_allclose(np.cov(drawn.T), np.cov(literal.T), atol=0.04)


def test_smoothing_keeps_the_sum_of_the_autocorrelations():
    for rate in (STANDARD, replace(STANDARD, smooth=True)):
        years = 5 * np.cov(rate.even_sample(0).T)[10].sum()
        assert years == pytest.approx(30, rel=0.01)


def test_an_even_sample_gives_the_closed_form_of_an_orthant():
    first, second = STANDARD.even_sample(0)[:, [3, 6]].T
    correlation = (1 - 15 / 30) / (1 - 1.6 / 30)  # years within a period lie 1.6 apart on average
    expected = 1 / 4 + np.arcsin(correlation) / (2 * np.pi)
    assert np.mean((first > 0) & (second > 0)) == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize("rate", ["fertility", "mortality"])
def test_spreads_are_of_the_order_of_the_uns(rate):
    un = bundled.projection_tables()["un-intervals"].loc[rate].loc[REGIONS, 2045]
    ours = stats.norm.ppf(0.9) * DATABASE.random_rates[rate].spread[:, PERIODS == 2020][:, 0]
    assert (ours / un).between(0.4, 2.2).all()


def test_no_famine_sets_a_spread_of_life_expectancy():
    spread = dict(zip(REGIONS, DATABASE.random_rates["mortality"].spread[:, 3], strict=True))
    assert spread["Western Europe"] < 1
    assert spread["Western Europe"] < spread["China region"] < spread["Sub-Saharan Africa"]


def test_the_spread_of_fertility_widens_for_a_generation():
    spread = DATABASE.random_rates["fertility"].spread
    assert (np.diff(spread[:, PERIODS <= 2030]) > 0).all()


def test_the_spread_of_fertility_doubles_between_two_children_and_three():
    """With a memory of one year the spread is full from the start."""
    law = simulate(memory=1, fertility_spread=0.2).random_rates["fertility"]
    few, many = law.mean <= 2, law.mean >= 3
    between = ~few & ~many
    assert few.any() and many.any() and between.any()
    np.testing.assert_allclose(law.spread[few], 0.4)
    np.testing.assert_allclose(law.spread[many], 0.8)
    np.testing.assert_allclose(law.spread[between], 0.4 * (law.mean[between] - 1))


@pytest.mark.parametrize(
    ("rate", "level"), [("fertility", "low"), ("mortality", "medium"), ("migration", "high")]
)
def test_drawing_under_a_criterion_equals_discarding_whole_paths(rate, level):
    random_rate, rng = DATABASE.random_rates[rate], np.random.default_rng(0)
    paths = random_rate.draw_region(6, 100_000, rng)
    criterion = Criterion.from_sample(paths, level)
    kept, drawn = paths[criterion.met_by(paths)], random_rate.draw_meeting(6, criterion, 3000, rng)
    assert len(drawn) == 3000
    for period in (0, 7, 13, 19):
        assert stats.ks_2samp(kept[:, period], drawn[:, period]).pvalue > 0.001
    assert np.diff(drawn).std() == pytest.approx(np.diff(kept).std(), rel=0.03)


def test_a_misspelt_assumption_is_refused():
    with pytest.raises(InputError, match="memroy"):
        simulate(memroy=31)
