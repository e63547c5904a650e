"""How life expectancy and fertility have moved, and their schedules by age."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.optimize import least_squares

from ci.learn.record import HORIZON, Z80, Record
from popmodels.forecast import Array
from popmodels.projection.constants import UNLEARNED
from popmodels.projection.outlook import Fertility
from popmodels.projection.pyramid import shape

RECENT = 3  # periods that set the age schedules, which drift


def mortality(past: Record) -> dict[str, Any]:
    life = past.life
    recent = life[:, -RECENT:].ravel()
    knots = np.quantile(recent, [0.03, 0.3, 0.7, 0.97])
    log_rates = np.log(past.death_rates[:, -RECENT:]).reshape(len(recent), -1)
    from_shape, misses = _regress(shape(past.people[:, -1]), life[:, -1])

    level = _with_constant(life[:, :-1].ravel())
    gain, surprises = _regress(level, np.diff(life).ravel())
    # Wars and famines are rare and pass, so the spread is that of the middle 80% of the surprises.
    size = level @ _regress(level, np.abs(surprises))[0]
    scale = np.quantile(np.abs(surprises) / np.maximum(size, 0.1), 0.8) / Z80
    return {
        "log_death_rates": _regress(_hats(recent, knots), log_rates)[0],
        "life_from_shape": from_shape,
        "life_from_shape_error": misses.std(),
        "life_gain": gain,
        "life_noise": scale * _regress(level, size)[0],
    }


def fertility(past: Record) -> dict[str, Any]:
    """The model is fitted to the paths that followed each period, and not to the next step alone."""
    logs = np.log(past.fertility)
    level, change = logs[:, 1:-1].ravel(), np.diff(logs)[:, :-1].ravel()
    padded = np.pad(logs[:, 2:], [(0, 0), (0, HORIZON - 1)], constant_values=np.nan)
    followed = sliding_window_view(padded, HORIZON, axis=1).reshape(-1, HORIZON).T
    knots = np.quantile(level, [0, 0.25, 0.5, 1])
    usual_life, longer = _regress(_hats(level, knots), past.life[:, 1:-1].ravel())

    def named(guess: Array) -> dict[str, Any]:
        return {
            "fertility_levels": knots,
            "fertility_drift": guess[:-2],
            "usual_life": usual_life,
            "fertility_on_life": guess[-2],
            "fertility_momentum": guess[-1],
        }

    def misses(guess: Array) -> Array:
        model = Fertility(
            constants=replace(UNLEARNED, **named(guess)),
            widening=1,
            now=np.exp(level),
            change=change,
            error=0,
            longer_life=longer,
        )
        expected = np.log(model.paths(np.zeros((1 + HORIZON, len(level)))))
        return np.nan_to_num(followed - expected) / np.arange(1, 1 + HORIZON)[:, None]

    guess = np.zeros(len(knots) + 2)
    best = least_squares(
        lambda guess: misses(guess).ravel(), guess, loss="soft_l1", f_scale=0.01, x_scale="jac"
    ).x
    recent = _with_constant(past.fertility[:, -RECENT:].ravel())
    return named(best) | {
        "birth_shares": _regress(recent, past.birth_shares[:, -RECENT:].reshape(-1, 7))[0],
        "fertility_noise": misses(best)[0].std(),
    }


def _regress(terms: Array, outcome: Array) -> tuple[Array, Array]:
    """Least squares: the coefficients and the residuals."""
    coefficients = np.linalg.lstsq(terms, outcome, rcond=None)[0]
    return coefficients, outcome - terms @ coefficients


def _with_constant(x: Array) -> Array:
    return np.column_stack([np.ones_like(x), x])


def _hats(x: Array, knots: Array) -> Array:
    """Terms whose coefficients are the values at the knots of a broken line."""
    return np.column_stack([np.interp(x, knots, row) for row in np.eye(len(knots))])
