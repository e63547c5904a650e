"""The balance equations on a grid, and Newton's method on their convex dual."""

from dataclasses import dataclass

import numpy as np

from popmodels.forecast import Array

_MOST_STEPS = 100
_STEP_LENGTHS = 0.5 ** np.arange(40)
_LEAST_GAIN = 1e-4  # of the fall that a step promises


@dataclass(frozen=True, eq=False)
class Balance:
    """Find theta with ``E[features] + E[noise_features] = target`` (eq. 29), where each density
    is proportional to ``exp(-theta · its features)``. There are n observations."""

    features: Array  # (n, parameter points)
    log_weights: Array  # (parameter points,)
    noise_features: Array  # (n, noise points)
    noise_log_weights: Array  # (n, noise points)
    target: Array  # (n,)

    def masses(self, theta: Array) -> tuple[Array, Array, float]:
        """The probability of each parameter point and each noise point, and the dual's value."""
        mass, log_total = normalised(self.log_weights - theta @ self.features)
        noise, noise_totals = normalised(
            self.noise_log_weights - theta[:, None] * self.noise_features
        )
        return mass, noise, float(log_total.sum() + noise_totals.sum() + theta @ self.target)

    def residual(self, theta: Array) -> Array:
        mass, noise, _ = self.masses(theta)
        return self.features @ mass + (noise * self.noise_features).sum(axis=1) - self.target

    def solve(self, theta: Array) -> Array | None:
        """Theta, from a starting value. None if the dual has no minimum: nothing balances."""
        tolerance = 1e-13 * np.abs(self.target).max() + 1e-13 * np.ptp(self.noise_features)
        # The dual is the entropy at its minimum, which cannot be below that of a single point.
        floor = self.log_weights.min() + self.noise_log_weights.min(axis=1).sum()
        mass, noise, dual = self.masses(theta)
        for _ in range(_MOST_STEPS):
            mean = self.features @ mass
            noise_mean = (noise * self.noise_features).sum(axis=1)
            residual = mean + noise_mean - self.target
            if np.abs(residual).max() <= tolerance:
                return theta

            # The dual's Hessian is the covariance of the features, plus the noise's variance.
            centred = self.features - mean[:, None]
            centred *= np.sqrt(mass)
            noise_variance = (noise * (self.noise_features - noise_mean[:, None]) ** 2).sum(axis=1)
            hessian = centred @ centred.T + np.diag(noise_variance)
            try:
                step = np.linalg.solve(hessian, residual)
            except np.linalg.LinAlgError:
                return None

            # Halve the step until the dual falls enough (Armijo's rule).
            promised = residual @ step
            rounding = 1e-11 * (1 + abs(dual))
            for length in _STEP_LENGTHS:
                mass, noise, trial = self.masses(theta + length * step)
                if trial <= dual - _LEAST_GAIN * length * promised + rounding:
                    break
            theta, dual = theta + length * step, trial
            if not dual >= floor:
                return None
        return None


def normalised(log_mass: Array) -> tuple[Array, Array]:
    """Probabilities along the last axis, and the logarithm of what they were divided by."""
    peak = log_mass.max(axis=-1, keepdims=True)
    mass = np.exp(np.maximum(log_mass - peak, -300))  # subnormal numbers are slow
    total = mass.sum(axis=-1, keepdims=True)
    return mass / total, peak + np.log(total)
