# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Popkov 2016: the least committed forecast

# %% [markdown] tags=["scorecard"]
# This paper averages many growth curves, and their weights replicate to every printed digit. The
# average beats the UN only if we add a term that the paper's equations leave out. The world reached 8
# billion in {glue:text}`eight_came`, not in 2026 as predicted.

# %% [markdown]
# {cite:t}`popkov2016` want a forecast that commits itself to as little as possible. They only set
# limits on how fast the world can grow, and keep every curve within those limits.
#
# They test their method on the years 1995–2015, and report that it beats a forecast by the UN. With
# their equations as printed, it does not. We had to add a term, which changes the growth rate that the
# forecast starts from. With the added term the method does win. But that win also depends on the
# limits. Make them half as wide, or twice as wide, and the UN wins.
#
# **Ledger:** {glue:text}`tally`.
#
# The *ledger* is the table at the end of this chapter. It lists the paper's results, or *claims*, and
# gives each a verdict. [Verdicts](../book/guide/verdicts.md) explains the words in this count.
#
# ## The question
#
# To fit a curve in the usual way, you must assume something about the errors in the data: that they
# follow a bell curve, say. With only eight counts of the world's population, you cannot check such
# an assumption. Can a forecast do without that assumption? The paper assumes only that each unknown
# number, such as the growth rate, lies between two limits.
#
# ## The idea
#
# An ordinary fit picks the one best curve. This method keeps every curve that the limits allow, and
# gives each a weight:
#
# 1. Begin with equal weights.
# 2. Shift the weights, as little as you can, until the *average* curve agrees with the data.
# 3. To forecast, draw many curves at random by those weights, and run each into the future.
#
# The bundle of paths from step 3 is called an *ensemble*. The picture shows steps 1 and 2.

# %% tags=["model", "hide-input"]
from functools import cache
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from numpy.linalg import norm
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike
from scipy.special import entr, logsumexp, softmax

import popmodels as pm
from popmodels.io import bundled
from popmodels.methods import max_entropy
from popmodels.report import NEAR, SAME, Chapter, against, charts, first_year_at, style

# %% tags=["model", "hide-input"]
table_1 = bundled.table("papers/popkov2016/table1.csv").set_index("year")
table_2 = bundled.table("papers/popkov2016/table2.csv").set_index("year")
table_3 = bundled.table("papers/popkov2016/table3.csv").set_index("year")
training = table_1["observed"]
testing = table_2["observed"]
un_forecast = table_3["UN forecast"]

# %% tags=["hide-input"]
chapter = Chapter("popkov2016")
colour = style.COLOURS["max-entropy"]
dots = {"color": style.BLACK, "marker": "o", "linestyle": ""}

sketch = pm.MaxEntropy().fit(training).launched(1960, training[1960], "restart")
few = np.array(list(product(np.linspace(-0.02, 0.07, 10), np.linspace(-0.0015, 0.0005, 3))))
few_curves = sketch.trajectories(few, training.index.to_numpy())
weightings = {
    "(a) All equally likely": np.ones(len(few)),
    "(b) Reweighted": sketch.density.pdf(few),
}

# %% tags=["hide-input"]
figure, axes = charts.panels(2, columns=2, height=3.1, sharey=True)
for ax, (title, weight) in zip(axes, weightings.items(), strict=True):
    for curve, share in zip(few_curves, weight / weight.sum(), strict=True):
        ax.plot(training.index, curve, color=colour, linewidth=22 * share, alpha=0.5)
    average = np.average(few_curves, axis=0, weights=weight)
    ax.plot(training.index, average, "--", color=style.BLACK, label="average curve")
    charts.line(ax, training, "data", **dots)
    ax.set(title=title, xlabel="Year", ylim=(0, 15))
axes[0].set_ylabel(charts.BILLIONS)
charts.legend_above(figure)

chapter.figure(
    "idea",
    figure,
    caption="The idea, on 30 curves. A thicker curve has more weight. With equal weights the "
    "average overshoots. Reweighting brings it close to the data, yet keeps curves that are "
    "nowhere near them.",
    alt="Two wide fans of curves from 1960. In the second the steepest curves have faded, and the "
    "average runs along the eight data points.",
)

# %% [markdown]
# ## The model
#
# We build the method one step at a time. A number such as "eq. 35" points to an equation of the
# paper. The numbers in the margin are this chapter's own.
#
# ### The data
#
# The paper works in three stages, with a table for each. It learns the weights from the counts of
# 1960–1995, which our code calls `training`. It tests them on 1995–2015 (`testing`). Then it
# predicts to 2050, and compares the result with a forecast by the UN (`un_forecast`).

# %% tags=["hide-input"]
for name, table, caption in (
    ("table-1", table_1, "The counts that the method learns from, in billions, as printed."),
    ("table-2", table_2, "The counts for the test, and an earlier UN forecast of them."),
    ("table-3", table_3, "The UN forecast that the prediction is compared with."),
):
    chapter.table(name, table.T.rename_axis("Year"), formats=".3f", caption=caption)

# %% [markdown]
# ### A growth rate with a trend
#
# The counts lie $h = 5$ years apart. Call five years a *step*, and number the steps
# $i = 0, 1, \dots, 7$ from 1960. The count at step $i$ is $y_i$.
#
# Suppose that the birth rate and the death rate each change at a steady pace. The growth rate is
# their difference, so it too follows a straight line in time. Say that it starts at $r$ a year, and
# changes by $2u$ in each step. (The 2 only keeps the next formula tidy.) After $i$ steps it has reached
# $r + 2ui$, and its average on the way was $r + ui$. Growing at that average for $ih$ years, a
# population that starts at $E_0$ becomes (eq. 35)
#
# $$
# \Phi_i(r, u) = E_0 \exp\left[(r + u i)\, i h\right] .
# $$ (pk-growth)
#
# Every curve starts at the count of 1960, so $E_0 = y_0$. One pair $(r, u)$ then gives one curve,
# and we call such a pair a *point*. Here is the curve of a point whose growth starts at 2% a year
# and slowly falls. (Ignore `k` for now. It stays zero until we come to forecast.)

# %%
h = 5
y = training.to_numpy()
steps = np.arange(len(y))


def growth(points: ArrayLike, start: float, i: ArrayLike, k: float = 0) -> np.ndarray:
    """A row for each point (r, u), and a column for each step i."""
    r, u = np.transpose(points)
    i = np.asarray(i)[:, None]
    return start * np.exp((r + u * (i + k)) * (i * h)).T


one_curve = growth([(0.02, -0.0002)], y[0], steps)
pd.DataFrame(one_curve, ["r = 0.02, u = −0.0002"], training.index).round(2)

# %% [markdown]
# ### Two limits
#
# We do not know the point, so we treat it as random. We assume only that it lies in a rectangle,
# which we call the *box*. The weight of each point in the box is given by a probability density
# $P(r, u)$. Finding $P$ is the main task.
#
# A count may also be wrong. So the model adds a random error $\xi_i$, the *noise*, to the curve at
# each step. We assume only that the noise lies between $-w$ and $w$, and is independent of
# everything else. Its density $q_i(\xi)$ must be found too.
#
# Add the noise to the curve, and you have the model's version of count $i$, which we call $v_i$. Here
# it is, with the limits that the authors chose (eqs. 39, 52 and 53):
#
# $$
# \begin{gathered}
# v_i = \Phi_i(r, u) + \xi_i , \\
# -0.025 \le r \le 0.075, \qquad -0.002 \le u \le 0.001, \qquad w = 0.5 .
# \end{gathered}
# $$ (pk-bounds)
#
# These limits are generous. The world may start by shrinking 2.5% a year or by growing 7.5%, and a
# count may be out by half a billion people. You can change the limits when you rerun the chapter. If
# you make both the box and the noise very small, no weights will match the data. The notebook then
# stops, and says which limit to widen.

# %% tags=["parameters"]
# The limit w on the noise, in billions either way. Range: 0.05 to 2.
noise = 0.5
# The width of the box, as a multiple of the paper's. Range: 0.05 to 2.
box_scale = 1.0
# Paths in each ensemble. Range: 1000 to 1000000.
paths = 100_000
# The seed of the ensembles. Range: 0 to 4294967295.
seed = 0

# %% [markdown]
# To get a wider or a narrower box, we stretch the paper's box about its middle.


# %% tags=["model"]
def scaled_box(scale: float) -> np.ndarray:
    limits = np.array([[-0.025, 0.075], [-0.002, 0.001]])  # of r, and of u
    middle = limits.mean(axis=1, keepdims=True)
    return middle + scale * (limits - middle)


box = scaled_box(box_scale)

# %% [markdown]
# ### Averaging over the box
#
# An average over all curves is an integral over the box. A computer replaces the integral with a
# sum. It lays a grid of points over the box, and weights each point by the small area that it
# stands for. We use a *Gauss–Legendre* grid, whose uneven spacing makes such sums very accurate:
# 48 by 48 is ample.
#
# First give every point the same density. We call such a $P$ *flat*. It is the starting point of the
# method, as in panel (a) of the first picture.


# %%
def grid(box: ArrayLike, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Points that cover the box, and the area that each stands for."""
    nodes, weights = leggauss(size)  # for an integral from -1 to 1
    axes = [low + (high - low) * (nodes + 1) / 2 for low, high in box]
    lengths = [(high - low) * weights / 2 for low, high in box]
    points = np.array(list(product(*axes)))
    areas = np.prod(list(product(*lengths)), axis=1)
    return points, areas


points, areas = grid(box, 48)
Phi = growth(points, y[0], steps)

flat_mean = np.average(Phi, axis=0, weights=areas)
pd.DataFrame([y, flat_mean], ["data", "mean, if P is flat"], training.index).round(2)

# %% [markdown]
# A flat density will not do: its mean runs ahead of the data.
#
# ### Match the data, and stay as flat as possible
#
# Write $\langle v_i \rangle$ for the mean of $v_i$. It is the mean of the curves plus the mean of the
# noise. We require it to equal the count, at every step. The paper calls these eight conditions the
# *balance* equations (eq. 16):
#
# $$
# \langle v_i \rangle = \iint \Phi_i\, P \,dr\,du + \int \xi\, q_i \,d\xi = y_i .
# $$ (pk-balance)
#
# Eight conditions cannot fix a whole density, so countless densities balance the data. Which should
# we take? A density with a sharp peak would claim to know the point well, and the eight conditions
# say no such thing. So the method takes the flattest densities that balance. It measures flatness
# by the *entropy* (eq. 14), which is largest when the weight is spread evenly:
#
# $$
# \mathcal H = -\iint P \ln P \,dr\,du \;-\; \sum_i \int q_i \ln q_i \,d\xi .
# $$ (pk-entropy)
#
# The task is now to make {eq}`pk-entropy` as large as possible while {eq}`pk-balance` holds. The
# answer has a simple form, which we prove in a fold below (eqs. 43 and 44):
#
# $$
# P(r, u) = \frac{1}{R} \exp\Big(-\sum_i \theta_i\, \Phi_i(r, u)\Big), \qquad
# q_i(\xi) = \frac{1}{Q_i}\, e^{-\theta_i \xi} .
# $$ (pk-density)
#
# There is one unknown number $\theta_i$ for each count, called its *Lagrange multiplier*. Think of
# it as a dial. With every dial at zero, the densities are flat. Turning $\theta_i$ up takes weight
# away from the curves that are high at step $i$, and so lowers the mean there. Turning it down
# raises the mean.
#
# $R$ and $Q_i$ only set the scale. Each is the integral of the exponential beside it, so dividing by it
# gives that density a total of one.
#
# ### Finding the multipliers
#
# We must set eight dials so that eight balance equations hold. The paper hands these equations to a
# general-purpose solver. There is a neater way: the right settings lie at the lowest point of one
# function. That function is called the *dual*:
#
# $$
# D(\theta) = \ln R + \sum_i \ln Q_i + \sum_i \theta_i\, y_i .
# $$ (pk-dual)
#
# The dual is useful because of its derivatives. Its slope $g_i$ along $\theta_i$ is the *imbalance*:
# the gap between count $i$ and the model's mean. Its second derivatives $C_{ij}$ are covariances, which
# say how the model's values at steps $i$ and $j$ vary together:
#
# $$
# g_i = y_i - \langle v_i \rangle , \qquad C_{ij} = \operatorname{Cov}(v_i, v_j) .
# $$ (pk-slopes)
#
# Where every slope is zero, every count is balanced. So we want a spot where $D$ is level. In any
# direction, the second derivative of $D$ is a variance, and a variance is positive. So $D$ curves
# upward like a bowl, and its only level spot is the bottom.

# %% [markdown] tags=["derivation"]
# **Proof: why these densities, and why this dual**
#
# Choose any multipliers $\theta$, and let $P$ and $q_i$ be the densities {eq}`pk-density`. Let
# $\tilde P$ and $\tilde q_i$ be any rival densities that balance the data, and let
# $\tilde{\mathcal H}$ be their entropy.
#
# *Gibbs's inequality* says that $-\int \tilde P \ln \tilde P \le -\int \tilde P \ln P$ for any two
# densities, with equality only if they are the same. Write it down for the curve and for each
# noise, and add. On the right, put in the logarithms of {eq}`pk-density`:
#
# $$
# \tilde{\mathcal H} \le \ln R + \sum_i \ln Q_i
# + \sum_i \theta_i \left( \iint \Phi_i \tilde P \,dr\,du + \int \xi\, \tilde q_i \,d\xi \right) .
# $$
#
# The rivals balance the data, so the bracket equals $y_i$ and the right side is $D(\theta)$. The
# dual is therefore a ceiling on the entropy of every rival. Now suppose that $P$ and $q_i$ balance
# the data themselves. Taken as the rivals, they turn the inequality into an equality. They reach
# the ceiling, so nothing can do better.
#
# For the slope of $D$, differentiate under the integral that defines $R$:
#
# $$
# \frac{\partial \ln R}{\partial \theta_i} = -\iint \Phi_i\, P \,dr\,du = -\langle \Phi_i \rangle .
# $$
#
# Differentiate again, using $\partial P / \partial \theta_j = -(\Phi_j - \langle \Phi_j \rangle)\, P$.
# The result is $\operatorname{Cov}(\Phi_i, \Phi_j)$. The same two steps on $\ln Q_i$ give
# $-\langle \xi_i \rangle$ and the variance of $\xi_i$. Together these make {eq}`pk-slopes`.
#
# If the limits are so tight that nothing balances, the bowl has no bottom, and $D$ falls without end.

# %% [markdown]
# To compute $D$, $g$ and $C$, we need three things from the curves: $\ln R$, the means and the
# covariances. We need the same three from the noise, with the sum of the $\ln Q_i$ in place of $\ln R$.
# Each of them is a sum over a grid.

# %%
nodes, weights = leggauss(48)  # a grid for the noise


def curve_part(theta: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    exponent = np.log(areas) - Phi @ theta
    mass = softmax(exponent)  # exp(exponent), divided by its sum
    mean = mass @ Phi
    covariance = (mass * (Phi - mean).T) @ (Phi - mean)
    return logsumexp(exponent), mean, covariance


def noise_part(theta: np.ndarray, w: float) -> tuple[float, np.ndarray, np.ndarray]:
    xi = w * nodes
    exponent = np.log(w * weights) - np.outer(theta, xi)
    mass = softmax(exponent, axis=1)
    mean = mass @ xi
    variance = mass @ xi**2 - mean**2
    return logsumexp(exponent, axis=1).sum(), mean, np.diag(variance)


# %% [markdown]
# The curve and the noise are independent, so their parts simply add.


# %%
def dual(theta: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    log_R, curve_mean, curve_covariance = curve_part(theta)
    log_Q, noise_mean, noise_covariance = noise_part(theta, noise)
    D = log_R + log_Q + theta @ y
    g = y - (curve_mean + noise_mean)
    C = curve_covariance + noise_covariance
    return D, g, C


# %% [markdown]
# *Newton's method* finds the bottom of the bowl. It uses the slope and the curvature to guess where
# the bottom lies, jumps there, and guesses again. Start from the flat densities, $\theta = 0$, and
# repeat
#
# $$
# \theta \leftarrow \theta - C^{-1} g .
# $$ (pk-newton)
#
# If a jump would overshoot and raise $D$, halve it. Watch the imbalance vanish:

# %%
theta = np.zeros(len(y))
imbalances = []
for _ in range(100):
    D, g, C = dual(theta)
    imbalances.append(np.abs(g).max())
    if imbalances[-1] < 1e-9:
        break
    jump = np.linalg.pinv(C) @ g
    while dual(theta - jump)[0] > D + 1e-9:
        jump /= 2
    theta -= jump

progress = pd.DataFrame([imbalances], ["largest imbalance, billions"])
progress.rename_axis(columns="jumps").map("{:.2g}".format)

# %% [markdown]
# That is the whole estimation. The package's `pm.MaxEntropy` does the same for any series, and we
# use it from here on. It wants the limit on the noise as a share of the last count, so we divide $w$ by
# the count of 1995.


# %% tags=["model"]
@cache
def estimate(w: float, scale: float) -> max_entropy.MaxEntropyFit:
    r_bounds, u_bounds = map(tuple, scaled_box(scale))
    return pm.MaxEntropy(r_bounds, u_bounds, noise=w / training[1995]).fit(training)


fit = estimate(noise, box_scale)

# %% [markdown]
# ### Drawing an ensemble
#
# We now have the density $P$, and need random points that follow it. The paper draws them by
# *acceptance–rejection*. Pick a point anywhere in the box, with all places equally likely. Keep it
# with the probability
#
# $$
# P(r, u) \,/\, \max P ,
# $$ (pk-accept)
#
# and otherwise throw it away. A point where $P$ is twice as high is kept twice as often, just as it
# should be. The method `sample` repeats this until it has {glue:text}`paths:,d` points.

# %%
draws = fit.density.sample(paths, seed)
noises = fit.density.sample_noise(paths, np.random.default_rng([seed, 1]))

# %% [markdown] tags=["derivation"]
# **A check on the draws**
#
# The grid gives the exact means of $r$, $u$ and their squares, through the method `expect`. The
# means of our draws lie within {glue:text}`moment_gap:.1f` standard errors of them.

# %% tags=["folded"]
powers = pd.DataFrame(np.hstack([draws, draws**2]), columns=["r", "u", "r²", "u²"])
moments = powers.agg(["mean", "sem"]).T
moments["exact"] = fit.density.expect(lambda points: np.hstack([points, points**2]))
moments.rename(columns={"mean": "drawn", "sem": "standard error"}).map("{:.3g}".format)

# %% [markdown]
# ### Launching a forecast: three clocks
#
# A forecast does not run on from 1960. It starts afresh from the latest count, and we call that
# start the *launch*. Say that the launch lies $n$ steps after 1960, and that its count is $E_n$.
#
# This raises a question. Each curve's growth rate has been changing since 1960. At the launch, does the
# rate carry on from where it had got to, or go back to its value of 1960? To allow for either, we add a
# number $k$ to the formula, the *head start*. This is the added term that the chapter's opening spoke
# of. With $i$ now counting the steps since the launch, a point's path is
#
# $$
# E_n \exp\left[\big(r + u\,(i + k)\big)\, i h\right] .
# $$ (pk-launch)
#
# The growth rate at the launch is then $r + uk$. Recall that after $n$ steps the rate has reached
# $r + 2un$, and that its average on the way was $r + un$. The results hang on $k$, so we follow three
# choices of it. We call them *clocks*, because each says how much of the time since 1960 the trend
# counts:
#
# | Clock | Head start | The rate at the launch | Where it comes from |
# |---|---|---|---|
# | restart | $k = 0$ | goes back to its value of 1960 | The paper's eqs. 41 and 42, as printed |
# | running | $k = n$ | is its average since 1960 | Our search for what gives the paper's test error |
# | continued | $k = 2n$ | carries on from where it had got to | Each fitted curve, simply extended |
#
# Take our earlier point, $r = 0.02$ and $u = -0.0002$, and launch it in 1995, when $n = 7$. It sets
# off at 2% a year on the restart clock, at 1.86% on the running clock, and at 1.72% on the
# continued clock.
#
# The paper's equations have no head start, so "as printed" means the restart clock from here on. The
# running clock is not in the paper. We went looking for a rule that gives the paper's result, and this
# is the one that we found. So its agreement with the paper does not count as a replication.

# %%
CLOCKS = {"restart": 0, "running": 1, "continued": 2}  # k, as a multiple of n


def ensemble(clock: str, launch: int, years: pd.Index) -> pd.DataFrame:
    """A row for each drawn point, and a column for each year."""
    n = (launch - 1960) / h
    i = (years - launch) / h
    values = growth(draws, testing[launch], i, k=CLOCKS[clock] * n)
    return pd.DataFrame(values, columns=years, copy=False)


# %% [markdown]
# ## The paper's results
#
# ### Estimation
#
# All eight multipliers agree with the printed ones. The first is zero because every curve starts at
# the count of 1960. That count is balanced already, so its dial need not move.

# %% tags=["hide-input"]
table_4 = pd.DataFrame({"Printed": [chapter.printed(f"theta-{i}") for i in steps]})
table_4["Ours"] = fit.density.theta
chapter.table(
    "table-4",
    table_4.rename_axis("Observation"),
    formats={"Printed": ".4f", "Ours": "z.6f"},
    caption="The Lagrange multipliers θ, per billion. Observation 0 is the count of 1960, and 7 is "
    "that of 1995.",
)

# %% [markdown]
# Putting the multipliers into {eq}`pk-density` gives the densities, which are the paper's first two
# figures. Notice how little the data have narrowed things down. Neither figure has a sharp peak.

# %% tags=["hide-input"]
r, u = np.meshgrid(*(np.linspace(low, high, 61) for low, high in box))
density = fit.density.pdf(np.column_stack([r.ravel(), u.ravel()])).reshape(r.shape)
figure, ax = plt.subplots(figsize=(7.4, 3.8))
mesh = ax.pcolormesh(r, u, density, cmap="Greens", label="density")
figure.colorbar(mesh, label="Density (year²)")
ax.set(xlabel="Growth rate r (per year)", ylabel="Trend u (per year and step)")
chapter.figure(
    "figure-1",
    figure,
    caption="The density of the points in the box; darker is likelier. It favours fast growth that "
    "slows, but leaves most of the box open.",
    alt="A heat map that is darkest along the lower edge, at middling r and the most negative u.",
)

# %% tags=["hide-input"]
xi = np.linspace(-noise, noise, 41)
figure, ax = plt.subplots(figsize=(7.4, 3.8))
for year, values in zip(training.index, fit.density.noise_pdf(xi), strict=True):
    ax.plot(xi, values, label=str(year))
ax.set(xlabel="Noise ξ (billions)", ylabel="Density (per billion)", xlim=(-noise, noise))
charts.label_ends(ax)
chapter.figure(
    "figure-2",
    figure,
    caption="The density of each count's noise. Only that of 1995 leans to negative values, because "
    "only its multiplier is positive.",
    alt="Eight gently sloping lines: flat for 1960, falling for 1995, rising for the others.",
)

# %% [markdown]
# ### Testing
#
# The test launches from 1995 and forecasts to 2015, over years that the estimation did not use.
# That gives five values, one for every fifth year. The paper adds noise to each. It reuses the noise
# densities of the first five counts, $q_0$ to $q_4$. Here is the ensemble's mean on each clock, in
# billions:

# %%
tests = {clock: ensemble(clock, 1995, testing.index) + noises[:, :5] for clock in CLOCKS}
test_means = {clock: test.mean() for clock, test in tests.items()}
pd.DataFrame({"observed": testing} | test_means).T.round(2)

# %% [markdown]
# The restart clock runs too high, and the continued clock too low. The running clock lies between
# them, close to the counts. We draw each of the paper's next four figures twice: with its equations
# as printed, and with the running clock.

# %% tags=["hide-input"]
TITLES = {"restart": "(a) Restart clock, as printed", "running": "(b) Running clock"}


def draw_band(ax: plt.Axes, sample: pd.DataFrame) -> None:
    q1, q3 = (pd.Series(row, sample.columns) for row in np.quantile(sample.T, [0.25, 0.75], axis=1))
    charts.band(ax, q1, q3, "quartiles", colour)
    charts.line(ax, sample.mean(), "ensemble mean", color=colour)


def draw_boxes(ax: plt.Axes, sample: pd.DataFrame) -> None:
    low, q1, median, q3, high = np.quantile(sample, [0.05, 0.25, 0.5, 0.75, 0.95], axis=0)
    ax.vlines(sample.columns, low, high, color=colour, linewidth=1, label="5% to 95%")
    ax.vlines(sample.columns, q1, q3, color="#99D8C7", linewidth=13, label="quartiles")
    ax.plot(sample.columns, median, "_", color=colour, markersize=13, mew=2, label="median")


# %% tags=["hide-input"]
def ensemble_chart(ensembles: dict, references: pd.DataFrame, boxes: bool) -> plt.Figure:
    figure, axes = charts.panels(2, columns=2, height=3.3, sharey=True)
    for ax, (clock, title) in zip(axes, TITLES.items(), strict=True):
        if boxes:
            draw_boxes(ax, ensembles[clock][references.index])
        else:
            draw_band(ax, ensembles[clock])
        for name, series in references.items():
            look = dots if name == "observed" else dots | {"color": style.GREY, "marker": "x"}
            charts.line(ax, series, name, **look)
        ax.set(title=title, xlabel="Year")
        ax.xaxis.set_major_locator(plt.MultipleLocator(5 if references.index[0] < 2000 else 10))
    axes[0].set_ylabel(charts.BILLIONS)
    charts.legend_above(figure, columns=5)
    return figure


# %% tags=["hide-input"]
chapter.figure(
    "figure-3",
    ensemble_chart(tests, table_2, boxes=False),
    caption="The test ensemble. The band between the quartiles holds the middle half of the paths. "
    "As printed, the mean climbs away from the counts. With the running clock it lies on them.",
    alt="Two widening bands from 1995 to 2015. The mean passes above the dots in the first, and "
    "through them in the second.",
)
chapter.figure(
    "figure-4",
    ensemble_chart(tests, table_2[["observed"]], boxes=True),
    caption="The test ensemble again. Each thick bar holds the middle half of the paths, and each "
    "thin line holds 90% of them. On either clock, the middle half spans billions by 2015.",
    alt="Two rows of five boxes, which grow steadily taller around the observations.",
)

# %% [markdown]
# The paper scores only the mean path $\langle v \rangle$, against the five test counts $z$. Its
# *test error* $\delta$ is the distance between the two: square each year's miss, add the squares,
# and take the root. The double bars $\lVert \cdot \rVert$ stand for such a root of a sum of squares. A
# second score, $\varepsilon$, divides the distance by the size of the two paths (eqs. 55 and 56):
#
# $$
# \delta = \lVert \langle v \rangle - z \rVert , \qquad
# \varepsilon = \frac{\delta}{\lVert \langle v \rangle \rVert + \lVert z \rVert} .
# $$ (pk-errors)
#
# The mean of a random ensemble changes a little each time that we draw one. We do not want a verdict to
# hang on such chance. So we score the exact mean, which `mean_path` computes from the grid with no
# random draws.


# %%
def errors(path: pd.Series, z: pd.Series = testing) -> dict[str, float]:
    distance = norm(path - z)
    return {"δ": distance, "ε": distance / (norm(path) + norm(z))}


def mean_test(fit: max_entropy.MaxEntropyFit, w: float, clock: str) -> pd.Series:
    """The exact mean of the test ensemble, with noise of up to w."""
    mean_curve = fit.launched(1995, fit.used[1995], clock).mean_path(testing.index)
    _, mean_noise, _ = noise_part(fit.density.theta[:5], w)
    return mean_curve + mean_noise


scores = {clock: errors(mean_test(fit, noise, clock)) for clock in CLOCKS}
scores["UN forecast"] = errors(table_2["UN forecast"])

# %% [markdown] tags=["derivation"]
# **How much does the test error change from one ensemble to the next?**
#
# The authors took their mean from 100,000 random paths. Another 100,000 would have given a slightly
# different $\delta$, and we must allow for that when we compare with theirs.
#
# Let $d$ be the vector of length one that points from $z$ to $\langle v \rangle$. A small wobble of
# the mean along $d$ changes the distance by the same amount. A small wobble across $d$ hardly changes
# it at all. So
#
# $$
# \text{standard error of } \delta = \sqrt{\operatorname{Var}(d \cdot v) \,/\, 100\,000} .
# $$ (pk-stderr)
#
# We work this out with the paper's limits, whatever you set in a rerun.


# %% tags=["folded"]
def standard_errors(clock: str) -> dict[str, float]:
    paper = estimate(0.5, 1.0).launched(1995, testing[1995], clock)
    mean = mean_test(paper, 0.5, clock)
    d = (mean - testing).to_numpy() / norm(mean - testing)

    def along_d(points: np.ndarray) -> np.ndarray:
        return paper.trajectories(points, testing.index.to_numpy()) @ d

    expect = paper.density.expect
    of_curve = expect(lambda points: along_d(points) ** 2) - expect(along_d) ** 2
    of_noise = d @ noise_part(paper.density.theta[:5], 0.5)[2] @ d
    error = np.sqrt((of_curve + of_noise) / 100_000)
    return {"δ": error, "ε": error / (norm(mean) + norm(testing))}


stderrs = {clock: standard_errors(clock) for clock in CLOCKS}

# %% tags=["hide-input"]
test_errors = pd.DataFrame(scores).T.rename_axis("Forecast")
test_errors["Standard error of δ"] = pd.DataFrame(stderrs).loc["δ"]
test_errors["δ of our sample"] = {clock: errors(mean)["δ"] for clock, mean in test_means.items()}
chapter.table(
    "test-errors",
    test_errors,
    formats=".4f",
    caption="Errors on 1995–2015, with δ in billions. The last two columns show the effect of "
    "chance: how far δ typically moves in one random ensemble, and its value in the one that we drew.",
)

# %% [markdown]
# The paper prints $\delta = 0.079$ for its model, and 0.228 for the UN's forecast. We get the UN's
# figure exactly. Of the three clocks, only the running clock beats the UN.
#
# The authors scored one random ensemble, so their 0.079 may lie a standard error or two from the exact
# value. The running clock's error is near enough to 0.079 for chance to explain the gap. The errors of
# the other two clocks are not.
#
# ### Prediction
#
# The prediction launches from 2015, so $n = 11$. This time the paper adds no noise. Its forecast is
# the ensemble's mean, which we give in billions beside the UN's:

# %%
years = pd.RangeIndex(2015, 2051)
means = pd.DataFrame(index=years)
for clock in CLOCKS:
    means[clock] = fit.launched(2015, testing[2015], clock).mean_path(years)
means.join(un_forecast, how="inner").T.round(2)

# %% [markdown]
# The paper's headline is that 2026 will be the first year with 8 billion people. With the equations as
# printed, the mean gets there in {glue:text}`eight_restart`. On the running clock it gets there in
# {glue:text}`eight_running`. The next two figures show how widely the paths spread around that mean.

# %% tags=["hide-input"]
predictions = {clock: ensemble(clock, 2015, years) for clock in TITLES}
chapter.figure(
    "figure-5",
    ensemble_chart(predictions, table_3, boxes=False),
    caption="The prediction ensemble. Both means run above the UN's forecast, and as printed far "
    "above it.",
    alt="Two widening bands from 2015 to 2050. The mean pulls away from the UN's crosses in the "
    "first, and much less so in the second.",
)
chapter.figure(
    "figure-6",
    ensemble_chart(predictions, table_3, boxes=True),
    caption="The prediction ensemble, drawn as in Figure 4. By 2050 it allows the world to halve "
    "or to triple. (The paper's caption says that this figure shows the test. We follow its text.)",
    alt="Two rows of six boxes, whose whiskers grow far longer upwards than downwards.",
)

# %% [markdown]
# ## Beyond the paper
#
# The method is meant to assume very little. But the box is an assumption, and the paper reports only
# one. What would another box have given?
#
# ### The win over the UN depends on the box
#
# We repeat the estimation and the test with boxes from a quarter of the paper's width to twice its
# width. The data and the limit on the noise stay as in the paper.

# %%
scales = np.arange(25, 201, 5) / 100
by_box = pd.DataFrame(index=scales)
for clock in CLOCKS:
    mean_paths = [mean_test(estimate(0.5, scale), 0.5, clock) for scale in scales]
    by_box[clock] = [errors(path)["δ"] for path in mean_paths]
wins = by_box < scores["UN forecast"]["δ"]

# %% tags=["hide-input"]
figure, ax = plt.subplots(figsize=(7.4, 3.6))
for clock, dashes in {"restart": ":", "running": "-", "continued": "--"}.items():
    charts.line(ax, by_box[clock], f"{clock} clock", color=colour, linestyle=dashes)
un_error = pd.Series(scores["UN forecast"]["δ"], scales[[0, -1]])
charts.line(ax, un_error, "UN forecast", color=style.BLACK, linewidth=1)
ax.plot(1, by_box.loc[1.0, "running"], label="_the paper's box", **dots)
ax.annotate("the paper's box", (1, 0.12), (1, 0.55), ha="center", arrowprops={"arrowstyle": "->"})
ax.set(xlabel="Width of the box, as a multiple of the paper's", xlim=scales[[0, -1]])
ax.set(ylabel="Test error δ (billions)", ylim=0)
charts.label_ends(ax)
chapter.figure(
    "error-by-box",
    figure,
    caption="The test error under other boxes. The method beats the UN where a green line dips "
    "below the black one.",
    alt="The running clock's error is a V, which dips below the UN's only near the paper's box. The "
    "continued clock starts below the UN's and rises. The restart clock stays far above.",
)

# %% [markdown]
# Follow the solid green line. The running clock beats the UN only for boxes from
# {glue:text}`wins_from:.2f` to {glue:text}`wins_to:.2f` times the paper's width. Halve the box, and the
# error is {glue:text}`delta_half:.2f` billion. Double it, and the error is
# {glue:text}`delta_double:.2f`. A narrow box makes the mean overshoot the counts, and a wide box makes
# it fall short. In between lies the dip, and the paper's box falls inside it.
#
# It is no surprise that the dip lies at the paper's box. We picked the running clock because it matches
# the paper with that box. What the figure adds is how narrow the dip is. The authors say that their box
# allows for both growth and decline, but not how they chose its size. So this one test cannot tell a
# good method from a fortunate box.
#
# In the method's favour, the continued clock also beats the UN, if the box is under half as wide.
#
# ### The box sets the width of the forecast
#
# The balance equations fix only the ensemble's mean. Entropy then spreads the curves as widely as
# the box allows. Move the slider, and watch the same data give a narrow forecast or a vast one.


# %% tags=["hide-input"]
def fans_for(scale: float) -> plt.Figure:
    other = estimate(0.5, scale)
    figure, ax = plt.subplots(figsize=(7.4, 3.6))
    for launch, count in ((1960, y[0]), (2015, testing[2015])):
        launched, shown = other.launched(launch, count, "running"), launch + h * steps
        mean = launched.mean_path(shown)
        charts.fan(ax, launched.forecast(shown, seed, 10_000).summary(), colour)
        charts.line(ax, mean, "mean", color=style.BLACK, linestyle="--")
    charts.line(ax, training, "data", **dots)
    ax.set(xlabel="Year", ylabel=charts.BILLIONS, ylim=(0, 40), xticks=range(1960, 2051, 30))
    ax.set_title(f"The mean for 2050 is {mean[2050]:.1f} billion")
    charts.legend_above(figure, columns=5)
    return figure


# %% tags=["hide-input"]
SCALES = [0.1, 0.5, 1.0, 2.0]
chapter.slider(
    "box",
    fans_for,
    SCALES,
    label="Box, × the paper's",
    start=box_scale,
    caption="The fitted years (left) and the prediction (right) under other boxes, on the running "
    "clock. Every frame balances the same eight counts, once the noise is added. The noise has the "
    "paper's limit, and is not drawn.",
    alt="Two fans, over the past and the future, which widen with the box. The mean stays near the data.",
)

# %% [markdown]
# The limit on the noise matters too. The table changes first the box and then the noise. Its means for
# 2050 run from {glue:text}`mean_least:.1f` to {glue:text}`mean_most:.1f` billion, all from the same
# eight counts.
#
# In every row the mean lies above the median. That is because growth compounds: the fastest paths end
# very high, and pull the mean up.

# %% tags=["hide-input"]
bounds = [(scale, 0.5) for scale in (0.5, 0.75, 1.0, 1.5, 2.0)]
bounds += [(1.0, w) for w in (0.1, 0.25, 1.0)]
in_2050 = {}
for scale, w in bounds:
    ahead = estimate(w, scale).launched(2015, testing[2015], "running")
    spread = ahead.forecast([2050], seed, 20_000).quantiles([0.5, 0.1, 0.9]).loc[2050]
    in_2050[scale, w] = [ahead.mean_path([2050]).item(), *spread]

# %% tags=["hide-input"]
sensitivity = pd.DataFrame(in_2050, index=["Mean", "Median", "80% from", "80% to"]).T
chapter.table(
    "sensitivity",
    sensitivity.rename_axis(["Box, × the paper's", "Noise, billions"]).reset_index(),
    formats={"Box, × the paper's": "g", "Noise, billions": "g", "*": ".1f"},
    caption="The world in 2050, in billions, under other limits. The paper's are a box of 1 and "
    "noise of 0.5.",
)

# %% [markdown]
# ### Any model will do
#
# Nothing in {eq}`pk-density` needed $\Phi$ to be a growth curve. Any model that turns a few unknown
# numbers into predictions can take its place. Sections 2 to 4 of the paper set the method out for
# systems of linear differential equations, and `pm.estimate_density` takes those too.

# %% [markdown] tags=["derivation"]
# **An example with two regions**
#
# Let $x$ be a list of quantities, such as the populations of some regions. They act on each other
# through a random matrix $A$. A known input $f(t)$ drives them through a known matrix $B$ (eq. 1):
#
# $$
# \frac{dx}{dt} = A x + B f(t) .
# $$ (pk-system)
#
# The box now limits the entries of $A$. The $\Phi_i$ are the entries of $x$ at the times observed.
#
# The paper works no example with a matrix, so we invent one. Two regions grow and exchange people,
# and immigrants arrive in the first. We observe both regions after 10 years and after 20.

# %% tags=["folded"]
system = pm.LinearSystem(start=[10, 5], times=[10, 20], B=[[1], [0]], f=lambda t: 0.02 * t)
entries = {"a11": (-0.02, 0.02), "a12": (0, 0.02), "a21": (0, 0.02), "a22": (-0.03, 0.01)}

# %% [markdown] tags=["folded"]
# To test the estimation, we need data whose answer we know. So we work backwards. We choose four
# multipliers, and compute the data that their densities would balance, with noise of up to 1. Given
# only those data, the estimation should find our multipliers again.
#
# The paper also allows a count to be the root mean square of $v$, in place of its mean (eq. 18).
# That is the option `moment=2`.

# %% tags=["folded"]
true_theta = np.array([0.4, -0.6, 0.3, -0.2])
matrices, volumes = grid(entries.values(), 6)
states = system(matrices).reshape(-1, 4)
mean_state = np.average(states, axis=0, weights=volumes * np.exp(-states @ true_theta))
data = mean_state + noise_part(true_theta, w=1)[1]

found = pm.estimate_density(system, entries, data.reshape(2, 2), noise=(-1, 1))
by_squares = pm.estimate_density(system, entries, data.reshape(2, 2), noise=(-1, 1), moment=2)

# %% tags=["folded", "hide-input"]
names = [f"Region {region}, year {t}" for t in (10, 20) for region in (1, 2)]
columns = {"Data": data, "True θ": true_theta, "Found θ": found.theta}
columns["θ, second moment"] = by_squares.theta
chapter.table(
    "two-regions",
    pd.DataFrame(columns, index=pd.Index(names, name="Observation")),
    formats=".3f",
    caption="An invented system. The true multipliers are found again. The last column reads the "
    "same data as root mean squares, so it has another answer.",
)

# %% [markdown] tags=["folded"]
# Each further unknown multiplies the size of the grid. So `estimate_density` allows six unknowns at
# most: enough for a full 2 × 2 matrix, or for a 3 × 3 one with three entries fixed.

# %% [markdown]
# ## How the forecast has fared
#
# Of our three clocks, the running clock is the reading kindest to the paper. We use it here, and in
# the rest of this book.

# %% tags=["model"]
launched = fit.launched(2015, testing[2015], "running")
central = launched.mean_path(range(2015, 2101))
published = launched.forecast(central.index, seed, 20_000)

# %% tags=["hide-input"]
un_2024 = bundled.world_totals("UN 2024").loc[2005:2050]
fan = published.summary().loc[:2050]
figure, ax = plt.subplots()
charts.fan(ax, fan, colour)
charts.line(ax, un_2024["estimate"], "UN 2024 estimates", color=style.BLACK)
charts.line(ax, un_2024["medium"], "UN 2024 projection", color=style.GREY, linestyle="--")
charts.line(ax, central.loc[:2050], "mean", color=colour, linestyle=":")
ax.set(xlabel="Year", ylabel=charts.BILLIONS)
ax.legend(loc="upper left")
chapter.figure(
    "outcome",
    figure,
    caption="The prediction with the running clock, against the UN's 2024 revision. By 2050 the mean "
    "is above the UN's projection, and the median below it.",
    alt="A very wide fan, in the middle of which the UN's line runs between the median and the mean.",
)

# %% tags=["hide-input"]
world = bundled.world()
record = against(published, world, central).loc[2023]
eight_came = first_year_at(world, 8)
relaunched = fit.launched(2015, world[2015], "running").mean_path(years)
eight_relaunched = first_year_at(relaunched, 8)

# %% [markdown]
# **Eight billion came sooner than the paper said.** The authors expected it in 2026. By the UN's
# present estimates, the first mid-year count above 8 billion was that of {glue:text}`eight_came`.
#
# Part of that miss is not the method's doing. The paper launches from 7.359 billion in 2015, and the
# UN has since raised its estimate for that year to {glue:text}`world_2015:.3f`. Launching from the
# new figure brings the running clock's year forward, from {glue:text}`eight_running` to
# {glue:text}`eight_relaunched`.
#
# In 2023 the mean was {glue:text}`error_2023:.1f`% too low. The 80% interval held the true population,
# but it could hardly have failed. Only eight years after the launch, it ran from {glue:text}`low:.1f`
# to {glue:text}`high:.1f` billion.
#
# For this book's own forecast of the world, see [the chapter that projects it by age](ages.ipynb).
#
# ## Where we differ, and why

# %% [markdown] tags=["discrepancy"]
# ### The test error needs another clock
#
# The paper tests its method on 1995–2015, and reports an error of 0.079 billion. Its eq. 41, as
# printed, gives {glue:text}`delta_restart:.2f` billion, which is far worse than the UN's error of
# 0.228. That equation starts the forecast from the growth rate of 1960. We tried starting from the
# average growth rate since 1960 instead, and call this rule the *running clock*. Its error is
# {glue:text}`delta_running:.3f`. The authors averaged random paths, and chance moves such an error by
# about {glue:text}`delta_stderr:.3f`. So ours is in line with the printed 0.079. The authors may well
# have computed something like the running clock, but it is not what they wrote.

# %% [markdown] tags=["derivation"]
# **The other readings that we tried**
#
# Simply extending each fitted curve (the continued clock) gives an error of
# {glue:text}`delta_continued:.2f` billion. We also kept the printed equation, and either left out
# the noise or scored the median in place of the mean. That does not rescue it:

# %% tags=["folded"]
noiseless = fit.launched(1995, testing[1995], "restart").mean_path(testing.index)
rescues = {"without noise": noiseless, "the median": tests["restart"].median()}
rescues = pd.DataFrame({name: errors(path) for name, path in rescues.items()}).T
rescues.round(3)

# %% [markdown] tags=["folded"]
# On either clock the ensemble is very wide. As printed, its quartiles for 2015 are
# {glue:text}`q1:.1f` and {glue:text}`q3:.1f` billion. With the running clock they are
# {glue:text}`q1_running:.1f` and {glue:text}`q3_running:.1f`.

# %% [markdown] tags=["discrepancy"]
# ### As printed, the prediction ends far above the UN's
#
# The paper predicts the world's population up to 2050. It says that this prediction is higher than the
# UN's, but close to it. With the equations as printed, the mean for 2050 is
# {glue:text}`excess_restart:.0%` above the UN's. The running clock does much better. It is close to the
# UN's forecast up to 2040, and ends {glue:text}`excess_running:.0%` above it.

# %% [markdown] tags=["derivation"]
# **Did the paper line up the years differently?**
#
# Table 3 numbers its columns 0 to 5, and eq. 42 numbers the model's steps 0 to 5. But the table's
# last two columns are ten years apart, and a step is five. If the authors matched the two by these
# numbers, they set the model's 2035 and 2040 against the UN's 2040 and 2050.
#
# Matched in that way, the running clock stays within {glue:text}`excess_by_index:.1%` of the UN's
# forecast, but ends below the UN's. Here is how far each mean lies above the UN's, in per cent:

# %% tags=["folded"]
by_year = means.loc[un_forecast.index]
by_number = means.loc[2015:2040:h].set_axis(un_forecast.index)
both = pd.concat({"by year": by_year, "by number": by_number}, axis=1)
excess = both.div(un_forecast, axis=0) - 1
(100 * excess.loc[2020:]).T.round(1)

# %% [markdown] tags=["discrepancy"]
# ### None of the clocks gives 2026 for eight billion, but a step more may
#
# The paper says that its mean forecast first reaches 8 billion in 2026. The equations as printed give
# {glue:text}`eight_restart`, and our running clock gives {glue:text}`eight_running`. Simply extending
# each fitted curve, which we call the continued clock, gives {glue:text}`eight_continued`. But suppose
# that the running clock had counted one more five-year step before the forecast began. That could give
# both that year and the paper's test error. We found this by searching, so it is a conjecture. It
# suggests that the authors' numbers are sound, and that their equations only leave out a term.

# %% [markdown] tags=["derivation"]
# **The evidence for one step more**
#
# A program that counts its steps from one, and not from zero, might use $k = n + 1$. That head start
# does three things:
#
# - Its test error is {glue:text}`delta_longer:.3f`, which is also within sampling error of the
#   printed one.
# - Its prediction stays above the UN's, as the paper says. The largest gap is
#   {glue:text}`excess_longer:.1%`, a little over the 5% that we would call close.
# - Its mean for 2025 is {glue:text}`longer_2025:.3f` billion, give or take
#   {glue:text}`longer_stderr:.3f` in any one ensemble. So the authors' ensemble could easily fall
#   short of 8 billion until 2026.
#
# There is a second possibility. The UN's line in Table 3 crosses 8 billion at
# {glue:text}`un_crossing:.1f`, so its first whole year above 8 billion is 2026 too.

# %% tags=["folded"]
eight = {clock: first_year_at(path, 8) for clock, path in means.items()}
un_crossing = np.interp(8, un_forecast, un_forecast.index)


def moment(launch: int, years: pd.Index, k: int, power: int = 1) -> pd.Series:
    def values(points: np.ndarray) -> np.ndarray:
        return growth(points, testing[launch], (years - launch) / h, k) ** power

    return pd.Series(fit.density.expect(values), years)


longer_test = moment(1995, testing.index, k=8) + noise_part(fit.density.theta[:5], noise)[1]
un_ahead = un_forecast.loc[2020:]
longer = moment(2015, un_ahead.index, k=12)
variance = moment(2015, un_ahead.index, k=12, power=2) - longer**2
longer_stderr = np.sqrt(variance / 100_000)
pd.DataFrame({"mean, k = 12": longer, "standard error": longer_stderr, "UN": un_ahead}).T.round(3)

# %% [markdown] tags=["discrepancy"]
# ### Some of the data look interpolated
#
# The paper gives a count of the world's population for every fifth year. Those for 1965, 1975, 1985 and
# 1995 are the midpoints of their neighbours, to within {glue:text}`midpoint_gap:.1f` million. If the
# count for 1995 was made that way, it contains part of the count for 2000, which the test is supposed
# to forecast. So we ran the test again with the UN's own figure for 1995, {glue:text}`un_1995:.3f`
# billion. The running clock's error rises to {glue:text}`delta_clean:.3f`, which still beats the UN's
# forecast.

# %% [markdown] tags=["derivation"]
# **The midpoints, and three smaller oddities**
#
# The table below gives each count's distance from the midpoint of its neighbours. We noticed three
# more things, and use the tables as printed all the same:
#
# - The UN forecast in Table 3 is a straight line from 2020. It rises by {glue:text}`slope_most:.0f`
#   million every year.
# - The UN forecast in Table 2 is dated 1985 in one place and 1998 in another.
# - In our copy of the paper, eq. 46 multiplies the $Q_i$ only up to $i = 6$. We go up to 7, and get
#   the printed multipliers.

# %% tags=["folded"]
counts = training.combine_first(testing)
midpoints = (counts.shift(1) + counts.shift(-1)) / 2
off_midpoint = 1000 * (counts - midpoints).dropna()
midpoint_gap = off_midpoint[[1965, 1975, 1985, 1995]].abs().max()
slopes = 1000 * np.diff(un_ahead) / np.diff(un_ahead.index)

un_1995 = bundled.world_totals("UN 2012").loc[1995, "estimate"]
mended = counts.mask(counts.index == 1995, un_1995)
refit = pm.MaxEntropy(noise=0.5 / un_1995).fit(mended.loc[:1995])
delta_clean = errors(mean_test(refit, 0.5, "running"), mended.loc[1995:])["δ"]

off_midpoint.to_frame("off by, millions").T.round(1)

# %% [markdown]
# ## Exercises
#
# ### Exercise 1: what a multiplier means
#
# Find a formula for the mean of the noise, whose density is $q_i$ in {eq}`pk-density`. Use it to
# say how far the mean curve lies from each count, knowing only the multipliers. Check your answer
# against the grid.

# %% [markdown] tags=["solution"]
# Integrating $e^{-\theta_i \xi}$ from $-w$ to $w$ gives $Q_i = 2 \sinh(\theta_i w) / \theta_i$. The mean
# of the noise is minus the derivative of $\ln Q_i$ with respect to $\theta_i$:
#
# $$
# \langle \xi_i \rangle = \frac{1}{\theta_i} - \frac{w}{\tanh(\theta_i w)} \approx -\frac{w^2}{3}\, \theta_i .
# $$
#
# This is the paper's eq. 50, for limits that are equal either way. The approximation holds when
# $\theta_i w$ is small, and shows that the mean is zero at $\theta_0 = 0$.
#
# The balance equation says that the mean curve and the mean noise add up to the count. So the count
# exceeds the mean curve by exactly $\langle \xi_i \rangle$.

# %% tags=["solution"]
tilts = fit.density.theta[1:]
from_theta = 1 / tilts - noise / np.tanh(tilts * noise)
mean_curve = fit.density.expect(lambda points: growth(points, y[0], steps))
from_grid = (y - mean_curve)[1:]
pd.DataFrame([from_theta, from_grid], ["from θ", "from the grid"], training.index[1:]).round(3)

# %% tags=["solution", "hide-input"]
chapter.holds("The two rows agree", np.allclose(from_theta, from_grid, atol=1e-6))

# %% [markdown] tags=["solution"]
# The two rows agree. So a multiplier measures the gap between the mean curve and a count, much as a
# residual does in an ordinary fit. It is positive where the mean curve overshoots the count, and the
# noise has to pull it back.

# %% [markdown]
# ### Exercise 2: more data
#
# In ordinary statistics, four times as many data halve the uncertainty. Does that happen here? Take
# the counts of `bundled.world()` for 1960–1995, first every five years and then every year.
# Estimate the density from each set with `pm.estimate_density`. How much does the standard deviation
# of the curves in 1995 shrink?


# %% tags=["solution"]
def spread_in_1995(counts: pd.Series) -> float:
    def model(points: np.ndarray) -> np.ndarray:
        return growth(points, counts[1960], (counts.index - 1960) / h)

    limits = dict(zip("ru", scaled_box(1), strict=True))
    density = pm.estimate_density(model, limits, counts, noise=(-0.5, 0.5))
    mean = density.expect(lambda points: model(points)[:, -1])
    mean_square = density.expect(lambda points: model(points)[:, -1] ** 2)
    return np.sqrt(mean_square - mean**2)


samples = [world.loc[1960:1995:step] for step in (5, 1)]
spreads = {f"{len(counts)} counts": spread_in_1995(counts) for counts in samples}
pd.DataFrame(spreads, ["standard deviation, billions"]).round(2)

# %% tags=["solution", "hide-input"]
coarse, fine = spreads.values()
chapter.holds("It shrinks by less than a tenth", 0.9 < fine / coarse < 1)
chapter.holds("The curves still differ by billions", fine > 2)

# %% [markdown] tags=["solution"]
# It shrinks by less than a tenth. The curves still differ by billions, in a year whose population
# the method was told. The reason is that each new count adds a condition on the mean, and none on
# the spread. So the ensemble's width is not like a confidence interval, which narrows as we learn
# more about one true curve.

# %% [markdown]
# ### Exercise 3: curves that could have been true
#
# The noise is at most half a billion. So a curve that misses a count by more than that cannot be the
# true one. What share of the curves in `draws` stay within half a billion of all eight counts? Keep
# only those, and compare their 80% interval for 2023 with the whole ensemble's.

# %% tags=["solution"]
misses = np.abs(growth(draws, y[0], steps) - y)
possible = (misses <= 0.5).all(axis=1)
in_2023 = predictions["running"][2023]
intervals = pd.DataFrame({"all curves": in_2023, "possible curves": in_2023[possible]})
intervals = intervals.quantile([0.1, 0.9])
intervals.set_axis(["80% from", "80% to"]).T.round(1)

# %% tags=["solution", "hide-input"]
lower, upper = intervals["possible curves"]
chapter.glue(possible=possible.mean(), world_2023=world[2023])
chapter.holds("under a third as wide", upper - lower < np.ptp(intervals["all curves"]) / 3)
chapter.holds("still holds the outcome", lower < world[2023] < upper)

# %% [markdown] tags=["solution"]
# Only {glue:text}`possible:.0%` of the curves are possible. Their interval is under a third as wide,
# and still holds the outcome, {glue:text}`world_2023:.1f` billion. The paper asks only that the
# *average* curve match the data. Bayesian statistics, the usual way to put weights on curves, asks it
# of *each* curve. It throws out those that fail, as we have just done.

# %% [markdown]
# ## The ledger
#
# The paper prints its data, so we can check its estimation in full. The rows on the test and the
# prediction judge the equations as printed. Their notes give the running clock's result.
#
# The rows that differ are not separate faults. They all come from one question: how a forecast is
# launched. The year of 8 billion raises two questions, which we count apart. Does the model give
# 2026? And did the world reach 8 billion then?
#
# The last three rows are weak evidence. They show only that the method, as we have built it, does
# what the paper says it can.

# %% tags=["hide-input"]
# The estimation, and the general method.
for i, value in enumerate(fit.density.theta):
    chapter.claim(f"theta-{i}", value)

of_noises = entr(fit.density.noise_pdf(noise * nodes)) @ (noise * weights)
entropy = areas @ entr(fit.density.pdf(points)) + of_noises.sum()
ceiling = dual(fit.density.theta)[0]
why = f"The entropy is {entropy:.4f}, and its ceiling {ceiling:.4f}."
chapter.claim("exponential-class", abs(entropy - ceiling) < 1e-4, why=why)
worst = np.abs(found.theta / true_theta - 1).max()
chapter.claim("linear-system", worst < 0.01, why=f"One multiplier is {worst:.1%} off.")

# %% tags=["hide-input"]
# The test.
as_printed, running, un = scores["restart"], scores["running"], scores["UN forecast"]
winning = scales[wins["running"]]
for name, symbol in (("delta", "δ"), ("epsilon", "ε")):
    chapter.claim(f"{name}-un", un[symbol])
    why = "This follows eq. 41 as printed. The running clock, which we chose to match the paper, "
    why += f"gives {running[symbol]:.3f}."
    chapter.claim(f"{name}-model", as_printed[symbol], stderr=stderrs["restart"][symbol], why=why)
why = (
    f"As printed δ is {as_printed['δ']:.3f}, against the UN's {un['δ']:.3f}. With the running clock "
    f"it is {running['δ']:.3f}. That clock wins with boxes from {winning.min():.2f} to "
    f"{winning.max():.2f} times as wide as the paper's."
)
chapter.claim("beats-un", as_printed["δ"] < un["δ"], why=why)

# %% tags=["hide-input"]
# The prediction.
above = excess.loc[2020:, "by year"]
why = "This follows eq. 42 as printed. With the running clock the gap is "
why += f"{above['running'].abs().max():.1%}."
if (above["restart"] > 0).all():
    chapter.near("above-un", above["restart"].max(), of="the UN's forecast", why=why)
else:
    chapter.claim("above-un", False, why="In some years the mean lies below the UN's forecast.")
why = (
    f"This follows eq. 42 as printed. The running clock gives {eight['running']}, and the continued "
    f"clock {eight['continued']}."
)
chapter.claim("eight-billion", eight["restart"], why=why)
why = "This is the first mid-year count above 8 billion in the UN's 2024 estimates. Those put the "
why += f"world of 2015 {world[2015] / testing[2015] - 1:.1%} higher than the paper's count."
chapter.claim("eight-billion-came", eight_came, why=why)

# %% tags=["hide-input"]
# The ensemble, at the paper's size.
cuts = launched.forecast([2050], seed, 100_000).quantiles([0.25, 0.5, 0.75]).loc[2050]
fine_points, fine_areas = grid(box, 200)
below = growth(fine_points, testing[2015], [7], k=11) <= cuts.to_numpy()
off = np.abs((fine_areas * fit.density.pdf(fine_points)) @ below - cuts.index.to_numpy()).max()
chapter.claim("ensembles", off < 0.01, why=f"One quartile is {100 * off:.1f} points off.")

# %% tags=["hide-input"]
# Our own sentences: on the model and the estimation.
replicates = (table_4["Ours"] - table_4["Printed"]).abs().max() <= 0.00005
flat, tilted = (
    np.average(few_curves, axis=0, weights=each) / y - 1 for each in weightings.values()
)
same = np.allclose(theta, fit.density.theta, rtol=1e-4, atol=1e-6)
peak = density.argmax()
is_open = fit.density.pdf(points) > 0.1 * density.max()
chapter.holds("their weights replicate to every printed digit", replicates)
chapter.holds("All eight multipliers agree with the printed ones", replicates)
chapter.holds("With equal weights the average overshoots", flat[1:].min() > 0)
chapter.holds("Reweighting brings it close to the data", np.abs(tilted).max() <= NEAR)
chapter.holds("48 by 48 is ample", same)
chapter.holds("does the same for any series", same)
chapter.holds("its mean runs ahead of the data", (flat_mean > y)[1:].all())
chapter.holds(
    "favours fast growth that slows", r.flat[peak] > np.log(y[1] / y[0]) / h > 0 > u.flat[peak]
)
chapter.holds("leaves most of the box open", np.average(is_open, weights=areas) > 0.5)
chapter.holds("Only that of 1995 leans", list(training.index[fit.density.theta > 1e-6]) == [1995])

# %% tags=["hide-input"]
# On the test.
quartiles = pd.DataFrame({clock: tests[clock][2015].quantile([0.25, 0.75]) for clock in TITLES})
climb = mean_test(fit, noise, "restart") - testing
off_counts = (mean_test(fit, noise, "running") / testing - 1).abs().max()
too_low = test_means["continued"][2015] < testing[2015]
beats_un = [clock for clock in CLOCKS if scores[clock]["δ"] < un["δ"]]
gaps = test_errors["δ"][list(CLOCKS)] - chapter.printed("delta-model")
near = gaps.abs() < 3 * test_errors["Standard error of δ"][list(CLOCKS)]
chapter.holds("runs too high, and the continued clock too low", climb[2015] > 0 and too_low)
chapter.holds("the mean climbs away from the counts", climb.is_monotonic_increasing)
chapter.holds("With the running clock it lies on them", off_counts <= SAME)
chapter.holds("between them, close to the counts", off_counts <= NEAR)
chapter.holds("the middle half spans billions by 2015", quartiles.diff().min(axis=None) > 2)
chapter.holds("On either clock the ensemble is very wide", quartiles.diff().min(axis=None) > 2)
chapter.holds("only the running clock beats the UN", beats_un == ["running"])
chapter.holds(
    "near enough to 0.079 for chance to explain the gap", list(near.index[near]) == ["running"]
)
chapter.holds("the reading kindest to the paper", gaps.abs().idxmin() == "running")
chapter.holds("far worse than the UN's", as_printed["δ"] / un["δ"] - 1 > NEAR)
chapter.holds("in line with the printed 0.079", near["running"])
least_as_printed = min(as_printed["δ"], *rescues["δ"])
chapter.holds("does not rescue it", least_as_printed > un["δ"])
chapter.holds("beats the UN only if we add a term", running["δ"] < un["δ"] < least_as_printed)

# %% tags=["hide-input"]
# On the limits.
miss_2015 = {
    s: mean_test(estimate(0.5, s), 0.5, "running")[2015] - testing[2015] for s in (0.5, 2.0)
}
balanced = [np.abs(estimate(0.5, scale).density.residual).max() < 1e-8 for scale in SCALES]
ends = (estimate(0.5, SCALES[end]).launched(2015, testing[2015], "running") for end in (0, -1))
narrow, vast = (np.ptp(each.forecast([2050], seed, 2000).quantiles([0.1, 0.9])) for each in ends)
chapter.holds("With their equations as printed, it does not", as_printed["δ"] > un["δ"])
chapter.holds("With the added term the method does win", running["δ"] < un["δ"])
chapter.holds("or twice as wide, and the UN wins", not wins.loc[[0.5, 2.0], "running"].any())
chapter.holds("The win over the UN depends on the box", 0 < len(winning) < len(scales))
chapter.holds("A narrow box makes the mean overshoot the counts", miss_2015[0.5] > 0)
chapter.holds("a wide box makes it fall short", miss_2015[2.0] < 0)
chapter.holds("the paper's box falls inside it", wins.loc[1.0, "running"])
chapter.holds("if the box is under half as wide", wins["continued"].eq(scales < 0.5).all())
chapter.holds("a narrow forecast or a vast one", vast > 5 * narrow)
chapter.holds("Every frame balances the same eight counts", all(balanced))
chapter.holds("The limit on the noise matters too", np.ptp(sensitivity.loc[1.0, "Mean"]) > 1)
chapter.holds("the mean lies above the median", (sensitivity["Mean"] > sensitivity["Median"]).all())
chapter.holds("The true multipliers are found again", worst < 0.01)

# %% tags=["hide-input"]
# On the prediction, and on what happened.
reach = pd.DataFrame({c: each[2050].quantile([0.05, 0.95]) for c, each in predictions.items()})
halves = reach.loc[0.05].max() < testing[2015] / 2
triples = reach.loc[0.95].min() > 3 * testing[2015]
straddles = fan["median"][2050] < un_2024["medium"][2050] < central[2050]
eight_printed = chapter.printed("eight-billion")
chapter.holds("Both means run above the UN's forecast", above[list(TITLES)].min(axis=None) > 0)
chapter.holds("as printed far above it", above["restart"].max() > NEAR)
chapter.holds("close to the UN's forecast up to 2040", above.loc[:2040, "running"].max() <= NEAR)
chapter.holds("allows the world to halve or to triple", halves and triples)
chapter.holds("above the UN's projection, and the median below it", straddles)
chapter.holds(", not in 2026", eight_came != eight_printed)
chapter.holds("Eight billion came sooner than the paper said", eight_came < eight_printed)
chapter.holds("brings the running clock's year forward", eight_relaunched < eight["running"])
chapter.holds("% too low. The 80% interval held", record["error %"] < 0 and record["inside"])
chapter.holds("could hardly have failed", record["80% from"] < testing[2015] < 9 < record["80% to"])

# %% tags=["hide-input"]
# On the differences. The longer head start is held to the running clock's standard error.
delta_longer, excess_longer = errors(longer_test)["δ"], longer / un_ahead - 1
also = abs(delta_longer - chapter.printed("delta-model")) < 3 * stderrs["running"]["δ"]
higher = excess_longer.min() > 0
could_miss = abs(longer[2025] - 8) < 1.3 * longer_stderr[2025]
chapter.holds("the prediction ends far above the UN's", above.loc[2050, "restart"] > NEAR)
chapter.holds("but ends below the UN's", excess.loc[2050, ("by number", "running")] < 0)
chapter.holds("None of the clocks gives 2026", eight_printed not in eight.values())
chapter.holds("also within sampling error of the printed one", also)
chapter.holds("Its prediction stays above", higher)
chapter.holds("could easily fall short of 8 billion", could_miss)
chapter.holds("a little over the 5%", NEAR < excess_longer.max() < 2 * NEAR)
chapter.holds("could give both that year and the paper's test error", also and could_miss)
chapter.holds("above 8 billion is 2026 too", np.ceil(un_crossing) == eight_printed)
chapter.holds("The running clock's error rises", delta_clean > running["δ"])
chapter.holds("which still beats the UN's forecast", delta_clean < un["δ"])
chapter.holds("are the midpoints of their neighbours", midpoint_gap < 1)
chapter.holds("is a straight line from 2020", np.ptp(slopes) < 0.1)

# %% tags=["hide-input"]
# The numbers in the prose: on the test and the limits.
moment_gap = ((moments["mean"] - moments["exact"]) / moments["sem"]).abs().max()
chapter.glue(paths=paths, moment_gap=moment_gap)
chapter.glue(**{f"delta_{clock}": scores[clock]["δ"] for clock in CLOCKS})
chapter.glue(delta_stderr=stderrs["running"]["δ"], delta_longer=delta_longer)
chapter.glue(q1=quartiles.loc[0.25, "restart"], q3=quartiles.loc[0.75, "restart"])
chapter.glue(q1_running=quartiles.loc[0.25, "running"], q3_running=quartiles.loc[0.75, "running"])
chapter.glue(un_1995=un_1995, delta_clean=delta_clean, midpoint_gap=midpoint_gap)
chapter.glue(wins_from=winning.min(), wins_to=winning.max())
chapter.glue(delta_half=by_box.loc[0.5, "running"], delta_double=by_box.loc[2.0, "running"])
chapter.glue(mean_least=sensitivity["Mean"].min(), mean_most=sensitivity["Mean"].max())

# %% tags=["hide-input"]
# On the prediction.
chapter.glue(**{f"eight_{clock}": year for clock, year in eight.items()})
chapter.glue(eight_came=eight_came, eight_relaunched=eight_relaunched, world_2015=world[2015])
chapter.glue(error_2023=-record["error %"], low=record["80% from"], high=record["80% to"])
chapter.glue(excess_restart=above.loc[2050, "restart"], excess_running=above.loc[2050, "running"])
chapter.glue(excess_by_index=excess["by number", "running"].abs().max())
chapter.glue(excess_longer=excess_longer.max(), slope_most=slopes.max(), un_crossing=un_crossing)
chapter.glue(longer_2025=longer[2025], longer_stderr=longer_stderr[2025])

# %% tags=["hide-input"]
chapter.show_ledger()
