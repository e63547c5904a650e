"""Make the largest absolute error of a model as small as possible."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import milp, minimize

from popmodels.forecast import Array

Function = Callable[[Array], Array]
Bounds = Sequence[tuple[float, float]]

_MOST_LINEARISATIONS = 12
_MOST_RESTARTS = 20


def minimax(
    errors: Function, start: ArrayLike, bounds: Bounds, jacobian: Function | None = None
) -> Array:
    r"""A local minimum of :math:`\max_i |e_i(x)|`, with each entry of x within its ``bounds``.

    ``errors(x)`` gives the :math:`e_i`. Without their ``jacobian``, differences stand in for it,
    which suits an x of order one.

    >>> from popmodels.methods.self_similar import minimax
    >>> minimax(lambda x: x - [1, 2, 7], start=[0], bounds=[(0, 10)]).round(3)
    array([4.])
    """
    x = np.asarray(start, dtype=float)
    jacobian = jacobian or partial(_differences, errors)
    found = _by_linear_steps(errors, jacobian, x, bounds)
    return _by_slsqp(errors, jacobian, x, bounds) if found is None else found


def _differences(errors: Function, x: Array) -> Array:
    steps = 1e-6 * np.eye(len(x))
    return np.column_stack([(errors(x + step) - errors(x - step)) / 2e-6 for step in steps])


def _by_linear_steps(
    errors: Function, jacobian: Function, start: Array, bounds: Bounds
) -> Array | None:
    """Solve the linearised problem until it stops moving, or give up.

    Usually one more constraint binds at the minimum than there are parameters. Then this converges
    as Newton's method does, and reaches minima that SLSQP crawls towards or stops short of.
    """
    lower, upper = np.transpose(bounds)
    x = start
    for _ in range(_MOST_LINEARISATIONS):
        step = _best_step(errors(x), jacobian(x), lower - x, upper - x)
        if step is None:
            return None
        x = np.clip(x + step, lower, upper)
        if np.abs(step).max() < 1e-9:
            is_no_worse = np.abs(errors(x)).max() <= np.abs(errors(start)).max()
            return x if is_no_worse else None
    return None


def _best_step(errors: Array, slopes: Array, lower: Array, upper: Array) -> Array | None:
    """The step within its bounds that minimises the largest ``|errors + slopes @ step|``.

    This is a linear programme. Its unknowns are the step and a ceiling on those errors.
    """
    if not (np.isfinite(errors).all() and np.isfinite(slopes).all()):
        return None
    cost = np.append(np.zeros_like(lower), 1)
    rows = np.column_stack([np.vstack([slopes, -slopes]), np.full(2 * len(errors), -1.0)])
    limits = np.concatenate([-errors, errors])
    # With no whole numbers asked for, `milp` is `linprog` with half the overhead.
    solved = milp(
        cost,
        constraints=(rows, -np.inf, limits),
        bounds=(np.append(lower, 0), np.append(upper, np.inf)),
        options={"presolve": False},
    )
    return solved.x[:-1] if solved.success else None


def _by_slsqp(errors: Function, jacobian: Function, start: Array, bounds: Bounds) -> Array:
    """Minimise a ceiling on the errors, which joins the unknowns as their last entry."""

    def slack(x: Array) -> Array:
        current = errors(x[:-1])
        return x[-1] + np.concatenate([current, -current])

    def slack_jacobian(x: Array) -> Array:
        current = jacobian(x[:-1])
        return np.column_stack([np.concatenate([current, -current]), np.ones(2 * len(current))])

    best, worst = start, np.abs(errors(start)).max()
    # SLSQP can stall short of the minimum, at a point that depends on the processor's rounding.
    # A fresh start from there goes on.
    for _ in range(_MOST_RESTARTS):
        found = minimize(
            lambda x: x[-1],
            np.append(best, worst),
            jac=lambda x: np.eye(len(x))[-1],
            method="SLSQP",
            bounds=[*bounds, (0, None)],
            constraints={"type": "ineq", "fun": slack, "jac": slack_jacobian},
            options={"ftol": 1e-15, "maxiter": 300},
        ).x[:-1]
        reached = np.abs(errors(found)).max()
        if not reached < worst - 1e-14:
            break
        best, worst = found, reached
    return best
