"""The distribution of a population whose capacity drifts with one normal variable (Heinz 2014)."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import ndtr, roots_hermitenorm

from popmodels.errors import InputError
from popmodels.forecast import Array
from popmodels.methods.minimax import minimax
from popmodels.methods.modified_logistic import ModifiedLogistic

E_FOLDING_YEARS = 90.0  # eq. 2.5
_HERMITE = roots_hermitenorm(60)


@dataclass(frozen=True)
class PopulationLaw:
    r"""The distribution of the population P at any time t after ``origin``.

    P follows ``curve`` under a `capacity` that drifts with :math:`c`, a normal variable with mean
    zero and standard deviation ``sigma``. Arguments broadcast against each other.

    >>> from popmodels.methods.self_similar import ModifiedLogistic, PopulationLaw
    >>> curve = ModifiedLogistic(K=10.35, L=1.06, tau=27, P0=2.53, t0=1950)
    >>> law = PopulationLaw(curve, origin=2010, sigma=0.25, K1=0.565, K2=0.182)
    >>> low, high = law.population(2100, [-0.5, 0.5])
    >>> print(f"{law.cdf(2100, high) - law.cdf(2100, low):.0%} from {low:.1f} to {high:.1f}")
    95% from 6.1 to 15.7
    """

    curve: ModifiedLogistic
    origin: float
    sigma: float
    K1: float
    K2: float

    def g(self, t: ArrayLike) -> Array:
        r""":math:`g = e^{(t - \mathrm{origin})/90} - 1` (eq. 2.5), and zero before the origin."""
        return np.expm1(np.maximum(np.asarray(t) - self.origin, 0) / E_FOLDING_YEARS)

    def epsilon(self, c: ArrayLike) -> Array:
        r""":math:`\epsilon = K_1 c + K_2 c^2` (eq. 3.4)."""
        return (self.K1 + self.K2 * np.asarray(c)) * c

    def capacity(self, t: ArrayLike, c: ArrayLike) -> Array:
        r""":math:`K = K_0 (1 + \epsilon g)` (eq. 2.4), where :math:`K_0` is the curve's own.

        It is held above the floor L, which it would cross far beyond the paper's range.
        """
        return np.maximum(self.curve.K * (1 + self.epsilon(c) * self.g(t)), self._least_capacity)

    def population(self, t: ArrayLike, c: ArrayLike) -> Array:
        r""":math:`P = m_3 - m_1 / (\epsilon + m_2)` (eq. 3.1).

        It is computed as the curve under its `capacity`, which also holds at the origin.
        """
        return self.curve(t, self.capacity(t, c))

    def m(self, t: ArrayLike) -> tuple[Array, Array, Array]:
        r"""Eq. 3.2, with :math:`h = (P_0 - L)(e^{(t - t_0)/\tau} - 1)`.

        .. math:: m_1 = h \frac{P_0 + h - L}{K_0 g}, \quad m_2 = \frac{h + K_0 - L}{K_0 g},
            \quad m_3 = h + P_0
        """
        if np.any(np.asarray(t) <= self.origin):
            raise InputError(f"the population has a density only after {self.origin}")
        K, L, P0 = self.curve.K, self.curve.L, self.curve.P0
        h = (P0 - L) * (1 / self.curve.decay(t) - 1)
        return h * (P0 + h - L) / (K * self.g(t)), (h + K - L) / (K * self.g(t)), h + P0

    def H(self, t: ArrayLike, p: ArrayLike) -> Array:
        r"""The c that gives population p (eq. 3.7). NaN below the support, infinite above it.

        .. math:: H = \frac{\sqrt{K_1^2 + 4 K_2 \left(\frac{m_1}{m_3 - p} - m_2\right)} - K_1}{2 K_2}
        """
        return self._c_for(self._epsilon_for(t, p))

    def cdf(self, t: ArrayLike, p: ArrayLike) -> Array:
        r""":math:`\Pr(P \le p) = \Phi(H / \sigma) - \Phi(H' / \sigma)`, with :math:`\Phi` the normal's.

        :math:`H' = -K_1 / K_2 - H` is the other c that gives p, which eq. 3.9 leaves out.
        """
        return self._epsilon_cdf(self._epsilon_for(t, p))

    def pdf(self, t: ArrayLike, p: ArrayLike) -> Array:
        r"""The derivative of `cdf` (eq. 3.10), with :math:`f_c` the density of c.

        .. math:: f(p) = \frac{m_1}{(p - m_3)^2} \, \frac{f_c(H) + f_c(H')}{K_1 + 2 K_2 H}
        """
        m1, _, m3 = self.m(t)
        with np.errstate(divide="ignore", invalid="ignore"):
            density = self._epsilon_pdf(self._epsilon_for(t, p)) * m1 / (np.asarray(p) - m3) ** 2
        return np.nan_to_num(density)

    def quantile(self, t: ArrayLike, level: float) -> Array:
        r"""The p with :math:`\Pr(P \le p)` equal to ``level``."""
        if not 0 < level < 1:
            raise InputError(f"a quantile's level lies between 0 and 1, not {level}")
        vertex = -self.K1 / (2 * self.K2)
        c = brentq(lambda c: self._mass_within(c) - level, vertex, -vertex + 40 * self.sigma)
        return self.population(t, c)

    def moments(self, t: ArrayLike) -> tuple[Array, Array]:
        """The exact mean and standard deviation, by Gauss-Hermite quadrature over c."""
        nodes, weights = _HERMITE
        values = self.population(np.asarray(t)[..., None], self.sigma * nodes)
        mean = values @ weights / weights.sum()
        return mean, np.sqrt((values - mean[..., None]) ** 2 @ weights / weights.sum())

    @property
    def epsilon_moments(self) -> tuple[float, float]:
        r"""The mean and standard deviation of `epsilon`.

        .. math:: \langle\epsilon\rangle = K_2 \sigma^2, \quad
            \sigma_\epsilon^2 = K_1^2 \sigma^2 + 2 \langle\epsilon\rangle^2
        """
        mean = self.K2 * self.sigma**2
        return mean, float(np.sqrt((self.K1 * self.sigma) ** 2 + 2 * mean**2))

    def self_similar_pdf(self, standardised: ArrayLike) -> Array:
        r"""The density of :math:`(\epsilon - \langle\epsilon\rangle) / \sigma_\epsilon`.

        These are eqs. A.5 and A.6 without their misprints.
        """
        mean, spread = self.epsilon_moments
        return spread * self._epsilon_pdf(mean + spread * np.asarray(standardised))

    def refitted(self, high: pd.Series, low: pd.Series, c: float = 0.5) -> "PopulationLaw":
        r"""With K1 and K2 that take the paths for ``+c`` and ``-c`` closest to two variants.

        Each variant gets the :math:`\epsilon_\pm` whose largest relative error is smallest. Then

        .. math:: K_1 = \frac{\epsilon_+ - \epsilon_-}{2 c}, \quad
            K_2 = \frac{\epsilon_+ + \epsilon_-}{2 c^2}
        """
        upper, lower = self._best_epsilon(high), self._best_epsilon(low)
        return replace(self, K1=(upper - lower) / (2 * c), K2=(upper + lower) / (2 * c**2))

    def _best_epsilon(self, variant: pd.Series) -> float:
        t, counts = variant.index.to_numpy(), variant.to_numpy()

        def errors(x: Array) -> Array:
            return self.curve(t, self.curve.K * (1 + x[0] * self.g(t))) / counts - 1

        return float(minimax(errors, [0], [(-0.5, 5)])[0])

    @property
    def _least_capacity(self) -> float:
        return self.curve.L + 1e-9 * (self.curve.K - self.curve.L)

    def _epsilon_for(self, t: ArrayLike, p: ArrayLike) -> Array:
        m1, m2, m3 = self.m(t)
        with np.errstate(divide="ignore"):
            epsilon = m1 / np.maximum(m3 - np.asarray(p), 0) - m2
        return np.where(np.asarray(p) < self.curve.L, -np.inf, epsilon)

    def _c_for(self, epsilon: Array) -> Array:
        with np.errstate(invalid="ignore"):
            return (np.sqrt(self.K1**2 + 4 * self.K2 * epsilon) - self.K1) / (2 * self.K2)

    # epsilon is a parabola in c, so two values of c give each epsilon. The paper leaves out the
    # far one, six standard deviations away; with it the density integrates to one at any sigma.
    def _mass_within(self, c: ArrayLike) -> Array:
        c = np.asarray(c)
        return ndtr(c / self.sigma) - ndtr((-self.K1 / self.K2 - c) / self.sigma)

    def _epsilon_cdf(self, epsilon: Array) -> Array:
        return np.nan_to_num(self._mass_within(self._c_for(epsilon)))

    def _epsilon_pdf(self, epsilon: Array) -> Array:
        c = self._c_for(epsilon)
        far_c = -self.K1 / self.K2 - c
        both = np.exp(-0.5 * (c / self.sigma) ** 2) + np.exp(-0.5 * (far_c / self.sigma) ** 2)
        slope = self.K1 + 2 * self.K2 * c  # of epsilon by c
        return np.nan_to_num(both / (np.sqrt(2 * np.pi) * self.sigma * slope))
