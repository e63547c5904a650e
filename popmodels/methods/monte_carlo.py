"""A sampled density, as an independent check on Heinz's closed form."""

import numpy as np
import pandas as pd

from popmodels.methods.population_law import PopulationLaw

_CHUNK = 10_000  # small enough to stay in the processor's cache


def sampled_density(
    law: PopulationLaw, t: float, samples: int, rng: np.random.Generator
) -> pd.Series:
    r"""The density of the population in year t, estimated from draws of c as the paper does it.

    It is :math:`n(p) / (w \cdot \mathrm{samples})`, where :math:`n(p)` draws fall in a window about
    p. The width w is a tenth of a standard deviation, and the window moves in half steps.

    >>> import numpy as np
    >>> import popmodels as pm
    >>> from popmodels.io import bundled
    >>> from popmodels.methods.self_similar import sampled_density
    >>> law = pm.SelfSimilar().fit(bundled.world()).law
    >>> density = sampled_density(law, 2050, 100_000, np.random.default_rng(0))
    >>> print(f"{np.trapezoid(density, density.index):.3f}")
    1.000
    """
    mean, spread = law.moments(t)
    step = spread / 20
    edges = mean + step * np.arange(-100, 141)  # from 5 standard deviations below to 7 above
    counts = np.zeros(len(edges) + 1)  # The first and last bins catch what lies beyond.
    for start in range(0, samples, _CHUNK):
        c = rng.normal(0, law.sigma, min(_CHUNK, samples - start))
        population = law.population(t, c)
        bins = np.clip((population - edges[0]) / step + 1, 0, len(edges)).astype(int)
        counts += np.bincount(bins, minlength=len(counts))
    inside = counts[1:-1]
    in_window = inside[:-1] + inside[1:]
    return pd.Series(in_window / (2 * step * samples), index=edges[1:-1])
