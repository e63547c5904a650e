"""Say why no density balances the data: which observation, and which bound to widen."""

from dataclasses import replace

import numpy as np
from scipy.optimize import linprog

from popmodels.errors import InputError
from popmodels.forecast import Array
from popmodels.methods.entropy.box import Box
from popmodels.methods.entropy.problem import Problem

_POINTS = 800


def why_unbalanced(problem: Problem) -> str:
    """Name the observation that cannot be met, and what to widen so that it can."""
    stretch, observation = _noise_needed(problem, problem.box)
    enough = np.ceil(10 * max(stretch, 1) + 0.5) / 10  # rounded up to a tenth, with a margin
    remedy = f"the noise {enough:g}-fold"
    needed = _noise_needed_by_bound(problem)
    best = min(needed, key=lambda bound: needed[bound], default="")
    if best and needed[best] < 0.9 * stretch:
        remedy = f"{best}, or {remedy}"
    return (
        f"no density in the box balances the observation {problem.labels[observation]} "
        f"({problem.observed[observation]:.6g}): widen {remedy}"
    )


def _noise_needed_by_bound(problem: Problem) -> dict[str, float]:
    """For each bound, in words, the noise still needed with that bound a box's width further out."""
    box = problem.box
    needed = {}
    for index in np.flatnonzero(box.lower < box.upper):
        shift = np.eye(len(box.names))[index] * (box.upper - box.lower)
        for side, bound, wider in (
            ("lower", box.lower, replace(box, lower=box.lower - shift)),
            ("upper", box.upper, replace(box, upper=box.upper + shift)),
        ):
            try:
                stretch, _ = _noise_needed(problem, wider)
            except InputError:  # the model need not be defined outside its box
                continue
            needed[f"the {side} bound of {box.names[index]} ({bound[index]:g})"] = stretch
    return needed


def _noise_needed(problem: Problem, box: Box) -> tuple[float, int]:
    """The least multiple of the noise width with which some mixture of points of the box meets
    the data, and the observation that holds it up.

    This is a linear programme, whose unknowns are the points' weights and that multiple. It is exact
    for the first moment, and a guide for higher ones.
    """
    gaps = _gaps(problem, box)
    observations, points = gaps.shape
    result = linprog(
        np.append(np.zeros(points), 1),
        A_ub=np.column_stack([np.vstack([gaps, -gaps]), -np.ones(2 * observations)]),
        b_ub=np.zeros(2 * observations),
        A_eq=[np.append(np.ones(points), 0)],
        b_eq=[1],
    )
    if not result.success:  # Settle for the best single point.
        best_point = np.abs(gaps).max(axis=0).argmin()
        misses = np.abs(gaps[:, best_point])
        return float(misses.max()), int(misses.argmax())
    tightest = np.abs(result.ineqlin.marginals).argmax()
    return float(result.fun), int(tightest % observations)


def _gaps(problem: Problem, box: Box) -> Array:
    """How far the model misses each observation (rows) at even points of the box (columns).

    The unit is half the width of that observation's noise.
    """
    nodes = max(3, round(_POINTS ** (1 / box.dimensions)))
    axes = [np.unique(np.linspace(*ends, nodes)) for ends in zip(box.lower, box.upper, strict=True)]
    points = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, len(axes))
    centred = problem.outputs(points) + problem.noise.mean(axis=1)[:, None]
    misses = centred**problem.moment - problem.observed[:, None] ** problem.moment
    unit = problem.feature_scale * np.ptp(problem.noise, axis=1) / 2
    return np.clip(misses / unit[:, None], -1e9, 1e9)
