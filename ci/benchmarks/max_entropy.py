"""Popkov's solve, against a general least-squares solver on the same equations, and his ensemble."""

import numpy as np
from scipy.optimize import least_squares

import popmodels as pm
from ci.benchmarks import Measure, best_time
from popmodels.io import bundled
from popmodels.methods.entropy.estimate import GriddedProblem


def measure() -> list[Measure]:
    series = bundled.table("papers/popkov2016/table1.csv").set_index("year")["observed"]
    fit = pm.MaxEntropy().fit(series)
    density, start = fit.density, np.zeros(len(series))
    balance = GriddedProblem(density._problem, density._nodes).balance(
        density._output_moments, density._noise_moments
    )

    def general() -> np.ndarray:
        return least_squares(balance.residual, start, gtol=1e-12).x

    if not np.abs(balance.residual(general())).max() < 1e-10:
        raise RuntimeError("least_squares stopped short of the same accuracy")
    newton, other = best_time(lambda: balance.solve(start), 30), best_time(general, 30)
    whole = best_time(lambda: pm.MaxEntropy().fit(series), 30)
    paths = best_time(lambda: fit.forecast(range(1995, 2051), n_paths=100_000))
    baseline = f"{1000 * newton:.2f} ms against {1000 * other:.1f} ms for `least_squares`"
    return [
        Measure("Popkov: the whole fit", 1000 * whole, "ms", at_most=50),
        Measure(
            "Popkov: the balance equations, speed-up",
            other / newton,
            "×",
            at_least=5,
            baseline=baseline,
        ),
        Measure("Popkov: 100,000 paths of 56 years", paths, "s", at_most=1),
    ]
