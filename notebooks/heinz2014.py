# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Heinz 2014: a density from three UN curves

# %% [markdown] tags=["scorecard"]
# Heinz puts probabilities on the UN's projections, and every number that we can test replicates. The
# world has outgrown his central forecast. In 2023 it had more people than
# {glue:text}`percentile_2023:.0f`% of his simulated paths.

# %% [markdown]
# {cite:t}`heinz2014` starts from the UN's high, medium and low projections, and ends with a formula
# that fits on one line. From that formula comes a *density*: a curve that shows how likely each size of
# the population is in a given year. This chapter builds the formula step by step, and checks the
# paper's results. It then compares the forecast with what has happened since 2010.
#
# **Ledger:** {glue:text}`tally`.
#
# The *ledger* is the table at the end of this chapter. It lists the paper's results, or *claims*, and
# gives each a verdict. [Verdicts](../book/guide/verdicts.md) explains the words in this count.
#
# ## The question
#
# How likely is it that the world stays under ten billion people in 2050? The UN's projections of
# 2010 could not say. They gave three paths, called *variants*, and put no probability on any of them.
#
# Other forecasters did give probabilities. But their models rest on many judgements, and it takes
# decades to learn whether those were right. Heinz therefore wants a model so simple that it can serve as
# a *reference*, a yardstick for the complicated ones. He asks five things of it:
#
# | Property | A reference model should | So that |
# |---|---|---|
# | P1 | treat the world as one | nobody need guess how countries move together |
# | P2 | assume little | few numbers are matters of opinion |
# | P3 | give its probabilities by a formula | no simulation is needed |
# | P4 | contain the UN's variants | scenarios and probabilities can be compared |
# | P5 | keep the shape of its distribution over time | nobody need forecast how that shape will change |
#
# His idea is to fill in the space around the UN's three paths. The paths differ in just one respect. In the
# high variant, women have half a child more than in the medium variant. In the low variant, they
# have half a child fewer. Call this offset in fertility $c$.
#
# The method then has two steps. First, find a formula for the population that gives the three variants at
# $c = -0.5$, $0$ and $0.5$, and trust it for every other value of $c$. Second, let $c$ be random,
# with a standard deviation $\sigma$. Each value of $c$ gives a path, so the paths now have probabilities.
#
# Of the settings below, $\sigma$ is the one that matters. The others choose the formula's constants
# and control a check by random sampling.

# %% tags=["parameters"]
# σ, the standard deviation of fertility about the medium variant, in children. Range: 0.05 to 0.5.
sigma = 0.25
# Use the paper's constants, or those of our own fit. Choices: printed, refitted.
constants = "printed"
# Draws for each Monte Carlo density. Range: 10000 to 100000000.
samples = 10_000_000
# The seed of those draws. Range: 0 to 4294967295.
seed = 0

# %% tags=["model", "hide-input"]
from dataclasses import astuple, replace
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.integrate import quad, trapezoid
from scipy.optimize import brentq, minimize_scalar
from scipy.special import erf, ndtr, ndtri

from popmodels.io import bundled
from popmodels.methods import self_similar
from popmodels.report import NEAR, SAME, Chapter, against, charts, first_year_at, style

# %% tags=["model"]
un_2010 = bundled.world_totals("UN 2010")  # billions, by year
medium = un_2010["estimate"].combine_first(un_2010["medium"])  # from 1950
high, low = un_2010["high"].dropna(), un_2010["low"].dropna()  # from 2010
variants = {"high": (high, 0.5), "medium": (medium, 0.0), "low": (low, -0.5)}  # each with its c

# %% tags=["hide-input"]
chapter = Chapter("heinz2014")
colour = style.COLOURS["self-similar"]

decades = np.arange(2010, 2101, 10)
parabolas = np.polyfit([-0.5, 0, 0.5], [low[decades], medium[decades], high[decades]], 2)
figure, ax = plt.subplots(figsize=(7.4, 3.6))
for percent in range(2, 100, 4):
    sketch = np.polyval(parabolas, sigma * ndtri(percent / 100))
    ax.plot(decades, sketch, color=colour, linewidth=0.6, label=f"_percentile {percent}")
for name, (data, c) in variants.items():
    charts.line(ax, data.loc[1990:], f"{name}, c = {c:g}", color=style.BLACK)
ax.set(xlabel="Year", ylabel=charts.BILLIONS, xlim=(1990, 2100))
charts.label_ends(ax)
chapter.figure(
    "idea",
    figure,
    caption="The idea. Black: the UN's three variants. Blue: the paths of 25 equally likely "
    "values of c, sketched by interpolating between the variants.",
    alt="Three black paths fan out after 2010. Thin blue paths fill the fan, densest in the middle.",
)

# %% [markdown]
# ## The model
#
# ### A logistic curve with a floor
#
# Let $P$ be the population, in billions, in the year $t$. It follows an S-shaped, or *logistic*, curve.
# The curve rises from a *floor* $L$ in the distant past, and levels off at a *capacity* $K$ in the
# distant future. (Tuckwell's chapter calls $K$ the ceiling.) The *time scale* $\tau$, in years, says
# how slowly the curve rises. The growth in each year is (the paper's eq. 2.1)
#
# $$
# \frac{dP}{dt} = \frac{P - L}{\tau} \left(1 - \frac{P - L}{K - L}\right) .
# $$ (hz-growth)
#
# This is the ordinary logistic equation for the part of the population above the floor. The
# solution that passes through $P_0$ in the year $t_0$ is (eq. 2.2)
#
# $$
# P = L + \frac{K - L}{1 - \left(1 - \frac{K - L}{P_0 - L}\right) e^{-(t - t_0)/\tau}} .
# $$ (hz-curve)
#
# Numbers such as "eq. 2.2" are the paper's, and those in the margin are ours.
#
# The paper starts the curve at $P_0 = 2.53$ in $t_0 = 1950$. It then fits the curve to the UN's
# estimates of the past and to the medium variant, taken together as one series. The fit gives
# $L = 1.06$, $\tau = 27$, and a capacity that we call $K_0 = 10.35$. Here is the curve beside the
# UN's series, in billions:

# %% tags=["model"]
curve = self_similar.ModifiedLogistic(K=10.35, L=1.06, tau=27, P0=2.53, t0=1950)

pd.DataFrame({"UN": medium, "curve": curve(medium.index)}).iloc[::30].T.round(2)

# %% [markdown]
# ### A capacity that drifts
#
# The high and low variants need something more. They have the same past as the medium variant, but end
# higher or lower. Simply choosing another $K$ will not do, because that would change the curve's past
# too. So the capacity must change with time.
#
# To see how it changes, ask what capacity would take the curve through a given population $P$ in a
# given year. Solving {eq}`hz-curve` for $K$ gives (eq. 2.3)
#
# $$
# K = P_0 + \frac{P - P_0}{1 - \frac{P - L}{P_0 - L}\, e^{-(t - t_0)/\tau}} .
# $$ (hz-recovered)
#
# After 2010 this $K$ drifts up from $K_0$ in the high variant, and down in the low. The paper
# splits the drift into two factors. A function of time, $g(t)$, is zero in 2010 and then grows. A
# number, $\epsilon$, says how strong the drift is, and in which direction (eqs. 2.4 and 2.5):
#
# $$
# K = K_0 \left[1 + \epsilon\, g(t)\right], \qquad g(t) = e^{(t - 2010)/90} - 1 .
# $$ (hz-capacity)
#
# If $g$ is well chosen, each variant should need about the same $\epsilon$ in every year. We can check.
# Take $K$ from {eq}`hz-recovered`, and solve {eq}`hz-capacity` for $\epsilon$:


# %%
def g(t: float | np.ndarray) -> np.ndarray:
    return np.exp((t - 2010) / 90) - 1


outer = un_2010.loc[[2025, 2050, 2075, 2100], ["high", "low"]]
drift = outer.apply(lambda P: (curve.capacity(P.index, P) / curve.K - 1) / g(P.index))
drift.T.round(3)

# %% [markdown]
# From 2050 on, each variant's $\epsilon$ stays within 10% of its average. In 2025 the match is poorer.
# That matters little, because $g$ is still small then.
#
# The two rows are not mirror images. In the long run, half a child more adds more people than half a
# child fewer takes away, because the extra children have children of their own. So $\epsilon$ is not
# proportional to $c$. The paper uses a parabola, with $K_1 = 0.565$ and $K_2 = 0.182$ (eq. 3.4):
#
# $$
# \epsilon = K_1 c + K_2 c^2 .
# $$ (hz-epsilon)
#
# The package's class `PopulationLaw` holds these pieces together. We give it the constants as printed,
# and call the result `law`.
#
# As a check, we also fit the constants afresh, and the ledger compares our values with the printed
# ones. We use *minimax*, which makes the largest relative error as small as it can be. The fit has
# three steps:
#
# 1. Fit $K_0$, $L$ and $\tau$ to the past and the medium variant.
# 2. Fit one value $\epsilon_+$ to the high variant, and one value $\epsilon_-$ to the low.
# 3. Draw the parabola through them. It has $K_1 = \epsilon_+ - \epsilon_-$ and
#    $K_2 = 2(\epsilon_+ + \epsilon_-)$.

# %% tags=["model"]
printed = self_similar.PopulationLaw(curve, origin=2010, sigma=sigma, K1=0.565, K2=0.182)

from_printed_start = medium.mask(medium.index == curve.t0, curve.P0)
our_curve = self_similar.fit_modified_logistic(from_printed_start)
refitted = replace(printed, curve=our_curve).refitted(high, low)

law = {"printed": printed, "refitted": refitted}[constants]

# %% [markdown]
# The UN's three variants have now become one formula. It has a starting point and five constants:
# $K_0$, $L$, $\tau$, $K_1$ and $K_2$. Figure 1 lays the formula over the variants, and shows how little
# was lost.

# %% tags=["hide-input"]
figure, (left, right) = charts.panels(2, columns=2, height=3.2)
un_style = {"color": style.GREY, "linewidth": 3.5, "alpha": 0.5}
model_style = {"color": colour, "linestyle": "--"}
for name, (data, c) in variants.items():
    later = data.loc[2010:]
    charts.line(left, data, name, **un_style)
    left.plot(data.index, law.population(data.index, c), label=f"_model, {name}", **model_style)
    right.plot(later.index, law.curve.capacity(later.index, later), label=name, **un_style)
    right.plot(later.index, law.capacity(later.index, c), label=f"_model, {name}", **model_style)
left.set(xlabel="Year", ylabel=charts.BILLIONS, title="(a) Population", xlim=(1950, 2100))
right.set(xlabel="Year", ylabel="Capacity K (billions)", title="(b) Capacity", xlim=(2010, 2100))
left.set_xticks(range(1950, 2101, 50))
figure.get_layout_engine().set(wspace=0.1)
charts.label_ends(left)
charts.label_ends(right)
chapter.figure(
    "figure-1",
    figure,
    caption="The UN's 2010 variants (grey) and the model (dashed). In (b), grey is the capacity "
    "that eq. 2.3 recovers from each variant.",
    alt="Three UN paths fan out after 2010, and the model's dashed curves lie on top of them.",
)

# %% [markdown]
# ### Fertility becomes random
#
# Now let $c$ be random. It follows a bell curve, the normal distribution, with mean zero and standard
# deviation $\sigma$. This $\sigma$ is the model's sixth and last constant. The density of $c$ is (eq.
# 3.5)
#
# $$
# f_c(c) = \frac{1}{\sqrt{2\pi}\,\sigma}\, e^{-c^2 / 2\sigma^2} .
# $$ (hz-normal)
#
# The model draws one value of $c$, which then holds for the whole century.
#
# No data tell us $\sigma$, so it is a matter of judgement. The paper argues for $0.25 \pm 0.1$, which makes the
# UN's high and low variants unusual but possible. It notes that the demographers Lutz, Sanderson and
# Scherbov assumed 0.234.


# %%
def f_c(c: float | np.ndarray, sigma: float) -> np.ndarray:
    return np.exp(-(c**2) / (2 * sigma**2)) / (np.sqrt(2 * np.pi) * sigma)


with_sigma = {width: replace(law, sigma=width) for width in (0.15, 0.25, 0.35)}

# %% tags=["hide-input"]
dashes = {0.15: ":", 0.25: "-", 0.35: "--"}
offsets = np.linspace(-1.2, 1.2, 241)
figure, ax = plt.subplots(figsize=(7.4, 3))
for width, dash in dashes.items():
    ax.plot(offsets, f_c(offsets, width), dash, color=colour, label=f"σ = {width}")
ax.vlines([-0.5, 0.5], 0, 2.7, color=style.GREY, linewidth=0.8, label="UN low and high")
ax.set(xlabel="Fertility less the medium variant's, c (children)", ylabel="Density (per child)")
ax.legend()
chapter.figure(
    "figure-2",
    figure,
    caption="The density of c. With the smallest σ, fertility almost never passes the UN's high or "
    "low variant. With the largest, passing them is nothing unusual.",
    alt="Three bell curves centred on zero, with the UN's variants marked in their tails.",
)

# %% [markdown]
# Since $c$ is random, so is the drift $\epsilon$. We shall need the drift's mean and standard deviation
# later. Write $\langle \cdot \rangle$ for a mean. A normal variable has
# $\langle c^2 \rangle = \sigma^2$ and $\langle c^4 \rangle = 3\sigma^4$, so $\epsilon$ has the mean and
# standard deviation
#
# $$
# \langle\epsilon\rangle = K_2 \sigma^2, \qquad
# \sigma_\epsilon = \sqrt{K_1^2 \sigma^2 + 2 \langle\epsilon\rangle^2} .
# $$ (hz-moments)
#
# Although $c$ has the mean zero, $\epsilon$ does not, because the parabola bends upward. The mean
# capacity therefore lies above $K_0$, by the share $\langle\epsilon\rangle\, g(t)$. Here is that
# share in per cent:

# %%
K1, K2 = law.K1, law.K2
epsilon_mean = K2 * sigma**2
epsilon_spread = np.sqrt(K1**2 * sigma**2 + 2 * epsilon_mean**2)

quarters = pd.Index([2025, 2050, 2075, 2100], name="year")
lift = pd.Series(100 * epsilon_mean * g(quarters), quarters)
lift.to_frame("lift, %").T.round(2)

# %% [markdown]
# ### The model on one line
#
# Now put the drifting capacity {eq}`hz-capacity` into the solution {eq}`hz-curve`. (Do not put it into
# the growth equation {eq}`hz-growth`, which would give another curve.) After some algebra, the random
# $\epsilon$ appears in just one place (eqs. 3.1 to 3.3):
#
# $$
# P = m_3 - \frac{m_1}{\epsilon + m_2} ,
# $$ (hz-line)
#
# Here $m_1$, $m_2$ and $m_3$ are only shorthand, and nothing in them is random. They depend on the
# year, through $g$ and a second function $h$:
#
# $$
# \begin{gathered}
# h = (P_0 - L)\left(e^{(t - t_0)/\tau} - 1\right), \\
# m_1 = h\, \frac{P_0 + h - L}{K_0\, g}, \qquad m_2 = \frac{h + K_0 - L}{K_0\, g}, \qquad
# m_3 = h + P_0 .
# \end{gathered}
# $$ (hz-m)
#
# Both $m_1$ and $m_2$ divide by $g$, which is zero in 2010. So the formula holds only after 2010.
# Up to that year, the model takes the population as certain.


# %%
def m(t: float | np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    K0, L, tau, P0, t0 = astuple(law.curve)
    h = (P0 - L) * (np.exp((t - t0) / tau) - 1)
    return h * (P0 + h - L) / (K0 * g(t)), (h + K0 - L) / (K0 * g(t)), h + P0


pd.DataFrame(m(quarters), ["m1", "m2", "m3"], quarters).round(1)

# %% [markdown] tags=["derivation"]
# **Where the three m come from**
#
# By the definition of $h$, $e^{-(t - t_0)/\tau} = (P_0 - L)/(P_0 - L + h)$. Put that into
# {eq}`hz-curve`, and multiply above and below by $P_0 - L + h$:
#
# $$
# P = L + \frac{(K - L)(P_0 - L + h)}{h + K - L} .
# $$
#
# The capacity appears twice. Write the upper $K - L$ as $(h + K - L) - h$, and it appears once:
#
# $$
# P = h + P_0 - \frac{h\,(P_0 - L + h)}{h + K - L} .
# $$
#
# Now set $K = K_0 + K_0\, g\, \epsilon$, and divide above and below by $K_0\, g$.

# %% [markdown]
# ### From fertility to probability
#
# More children mean more people. So for any population $p$ there is one offset in fertility that
# leads to it, which we call $H(p)$. The population is below $p$ exactly when $c$ is below $H(p)$.
# That turns a question about people into a question about a normal variable.
#
# To find $H(p)$, solve {eq}`hz-line` for $\epsilon$. Then solve the parabola {eq}`hz-epsilon` for
# $c$ (eq. 3.7):
#
# $$
# H(p) = \frac{\sqrt{K_1^2 + 4 K_2 \left(\frac{m_1}{m_3 - p} - m_2\right)} - K_1}{2 K_2} .
# $$ (hz-offset)
#
# Write $\Phi(x)$ for the probability that a standard normal variable is below $x$. The offset $c$ has
# the standard deviation $\sigma$, so it is below $H(p)$ with the probability $\Phi(H(p)/\sigma)$. That
# is also the probability that the population is below $p$. Its derivative with respect to $p$ is the
# population's density $f$ (eqs. 3.9 and 3.10):
#
# $$
# \begin{aligned}
# \Pr(P \le p) &= \Phi\!\left(\frac{H(p)}{\sigma}\right), \\
# f(p) &= \frac{m_1}{(p - m_3)^2}\, \frac{f_c(H(p))}{K_1 + 2 K_2 H(p)} .
# \end{aligned}
# $$ (hz-cdf)
#
# That is the whole method. We can now answer the opening question: how likely is it that the world
# stays under ten billion in 2050?

# %%
p, (m1, m2, m3) = 10, m(2050)
offset = (np.sqrt(K1**2 + 4 * K2 * (m1 / (m3 - p) - m2)) - K1) / (2 * K2)
under_ten = ndtr(offset / sigma)
density_at_ten = m1 / (p - m3) ** 2 * f_c(offset, sigma) / (K1 + 2 * K2 * offset)

pd.DataFrame({"H": offset, "probability": under_ten, "density": density_at_ten}, [2050]).round(3)

# %% [markdown]
# The model's answer is {glue:text}`under_ten:.0%`. From here on, `law.cdf` and `law.pdf` do this
# calculation for us.

# %% [markdown] tags=["derivation"]
# **A second solution, which the paper leaves out**
#
# A parabola has two arms. Ours turns at $c = -K_1 / 2K_2$, so each population also comes from a
# second, far lower value of $c$. `law.cdf` and `law.pdf` count both values. The paper counts only
# the first, which is harmless: the turn lies {glue:text}`turn:.1f` standard deviations below zero.

# %% [markdown]
# ## The paper's results
#
# ### The density, checked by sampling
#
# The paper checks its algebra by random sampling, known as the *Monte Carlo* method, and so do we. For
# each of four years, draw {glue:text}`samples:,d` values of $c$ and turn each into a population. A
# histogram of those populations should then match the density. Like the paper, we make the histogram's
# bins a tenth of a standard deviation wide.

# %%
rng = np.random.default_rng(seed)
sampled = {year: self_similar.sampled_density(law, year, samples, rng) for year in quarters}

# %% tags=["hide-input"]
figure, axes = charts.panels(4, columns=2)
for ax, (year, density) in zip(axes, sampled.items(), strict=True):
    exact = pd.Series(law.pdf(year, density.index), density.index)
    visible = exact > 1e-4 * exact.max()
    charts.line(ax, density[visible], "Monte Carlo", **un_style)
    charts.line(ax, exact[visible], "exact", **model_style)
    ax.set_title(str(year))
figure.supxlabel(charts.BILLIONS)
figure.supylabel("Density (per billion)")
charts.legend_above(figure)
chapter.figure(
    "figure-3",
    figure,
    caption="The sampled and the exact density coincide. Each has its longer tail on the right. "
    "The four years have nearly the same shape, on very different scales.",
    alt="Four right-skewed bell curves, in each of which the two lines coincide.",
)

# %% [markdown]
# ### What the UN's variants mean
#
# The UN puts no probability on its variants, but the model does (property P4). The population lies
# between the low and the high variant exactly when $c$ lies between $-0.5$ and $0.5$. The
# probability of that, $p_{LH}$, is the same in every year. The paper writes it with the error function,
# erf, which is just $\Phi$ on another scale (eq. 4.4):
#
# $$
# p_{LH} = \Phi\!\left(\frac{0.5}{\sigma}\right) - \Phi\!\left(-\frac{0.5}{\sigma}\right)
# = \operatorname{erf}\left(\frac{1}{2\sqrt2\,\sigma}\right) .
# $$ (hz-between)

# %%
years = np.arange(2011, 2101)


def between_variants(law: self_similar.PopulationLaw) -> np.ndarray:
    lower, upper = law.population(years, -0.5), law.population(years, 0.5)
    return law.cdf(years, upper) - law.cdf(years, lower)


between = {f"σ = {width}": between_variants(each) for width, each in with_sigma.items()}
pd.DataFrame(between, years).loc[quarters].round(3)

# %% [markdown]
# With $\sigma$ = {glue:text}`sigma:g`, the UN's low and high variants are thus the ends of a
# {glue:text}`covered:.0%` interval.
#
# ### Self-similarity
#
# Why do the four panels of Figure 3 look alike? In {eq}`hz-line`, the random $\epsilon$ is added to
# $m_2$, which is far larger. Chance therefore changes their sum by only a small share. The paper
# calls that share the *weight of randomness*:
#
# $$
# W = \frac{\sigma_\epsilon}{m_2 + \langle\epsilon\rangle} .
# $$ (hz-weight)
#
# $W$ never exceeds {glue:text}`weight:.4f`, so chance hardly moves the denominator of {eq}`hz-line`.
# Over so short a stretch, the population is nearly a straight-line function of $\epsilon$. Such a
# function shifts and stretches a density, but leaves its shape alone. So in every year, the
# population's density has nearly the shape of the density of $\epsilon$. That is what *self-similar*
# means (property P5).
#
# To compare shapes, undo the shift and the stretch. Subtract the population's mean
# $\langle P \rangle$, and divide by its standard deviation $\sigma_P$. This gives the *standardised*
# population, $p_* = (p - \langle P \rangle)/\sigma_P$. Call the offset that leads to it $H_*$. The
# self-similar density $f_*$ is then (eqs. A.5 and A.6, with
# [two slips in our copy](#two-slips-in-our-copy-of-the-appendix) mended)
#
# $$
# \begin{aligned}
# H_* &= \frac{\sqrt{K_1^2 + 4 K_2 (\sigma_\epsilon p_* + \langle\epsilon\rangle)} - K_1}{2 K_2}, \\
# f_*(p_*) &= \frac{\sigma_\epsilon\, f_c(H_*)}{K_1 + 2 K_2 H_*} .
# \end{aligned}
# $$ (hz-similar)
#
# The year appears nowhere in these formulas. How well do they match the exact density? The hardest
# test is the year in which $W$ is largest. Counted with fractions of a year, that is
# {glue:text}`m2_year:.1f`. To standardise the exact density we need $\langle P \rangle$ and $\sigma_P$,
# which `law.moments` finds by numerical integration.

# %%
m2_year = minimize_scalar(lambda t: m(t)[1], bounds=(2011, 2100)).x
p_star = np.linspace(-3, 5, 161)


def standardised(law: self_similar.PopulationLaw, t: float | np.ndarray) -> np.ndarray:
    mean, spread = law.moments(t)
    return spread * law.pdf(t, mean + spread * p_star)


exact_shape, similar_shape = standardised(law, m2_year), law.self_similar_pdf(p_star)
shapes = {width: each.self_similar_pdf(p_star) for width, each in with_sigma.items()}

# %% tags=["hide-input"]
figure, (left, right) = charts.panels(2, columns=2, height=3, sharey=True)
left.plot(p_star, exact_shape, label="exact", **un_style)
left.plot(p_star, similar_shape, label="self-similar", **model_style)
for width, shape in shapes.items():
    right.plot(p_star, shape, dashes[width], color=colour, label=f"σ = {width}")
left.set(title=f"(a) In {m2_year:.1f}", ylabel="Standardised density")
right.set(title="(b) The effect of σ")
figure.supxlabel("Population (standard deviations from the mean)")
left.legend()
right.legend()
chapter.figure(
    "figure-4",
    figure,
    caption="The standardised density. (a) Even in its worst year, the self-similar form is close "
    "to the exact one. (b) A larger σ leans the peak to the left.",
    alt="Left, two curves that nearly coincide. Right, a larger sigma leans the peak to the left.",
)

# %% [markdown]
# ### The test on 1980–2010
#
# A forecast for 2100 cannot be checked yet, so the paper tests the model on the past. It lets the paths
# fan out from 1980 instead of 2010, by putting 1980 into $g$. Every other constant stays as it was. The
# paper then compares the model with what happened, and with the forecast that the UN made in 1980.
#
# The paper also scores the path that the world took. Every path of the model belongs to one offset $c$.
# The score $P_T$ says how likely that offset is, compared with the likeliest offset, zero. So the best
# possible score is 1:
#
# $$
# P_T = \frac{f_c(c)}{f_c(0)} = e^{-c^2/2\sigma^2} .
# $$ (hz-trajectory)
#
# The paper takes the world's path to be that of $c = 0$, which scores 1. We do not assume that. We look
# for the $c$ whose path comes nearest to what happened, by least squares on the relative errors. That
# $c$ is indeed near zero:

# %%
from_1980, observed = replace(law, origin=1980), medium.loc[1980:2010]
un_1980 = bundled.world_totals("UN 1980")["medium"].dropna()  # the forecast of the time


def misfit(c: float) -> float:
    return ((from_1980.population(observed.index, c) / observed - 1) ** 2).sum()


observed_c = minimize_scalar(misfit, bounds=(-1, 1), options={"xatol": 1e-10}).x
trajectory = f_c(observed_c, sigma) / f_c(0, sigma)
pd.DataFrame({"c": observed_c, "score": trajectory}, ["1980–2010"]).round(3)

# %% tags=["hide-input"]
figure, ax = plt.subplots(figsize=(7.4, 3.8))
for name, (_, c) in variants.items():
    label = "model: high, median, low" if name == "medium" else f"_model, {name}"
    ax.plot(observed.index, from_1980.population(observed.index, c), label=label, **model_style)
charts.line(ax, un_1980, "UN 1980, medium", zorder=1, **un_style)
dots = {"color": style.BLACK, "marker": "o", "linestyle": ""}
charts.line(ax, observed.iloc[::5], "observed (UN 2010)", **dots)
ax.set(xlabel="Year", ylabel=charts.BILLIONS)
ax.legend()
chapter.figure(
    "figure-5",
    figure,
    caption="Started in 1980, the model's median runs through what happened. The paper also "
    "draws the UN's high and low variants of 1980, and its medium after 2000. We do not have those.",
    alt="Three dashed curves fan out from 1980; the observed points follow the middle one.",
)

# %% [markdown]
# ### How fast uncertainty grows
#
# How wide is the distribution in a given year? Treat the population in {eq}`hz-line` as a straight-line
# function of $c$. Then the mean and the standard deviation have simple formulas (eq. A.9).
#
# The standard deviation is $\sigma$ times a function of time, $G(t)$. To compare one year with another,
# the paper divides the standard deviation by the mean. It writes that share as $\sigma H(t)$, and uses
# it as its measure of uncertainty (eq. 6.1). Take care: this $H(t)$ has nothing to do with the offset
# $H(p)$ above. The paper uses the letter twice.
#
# $$
# \begin{gathered}
# \langle P \rangle \approx m_3 - \frac{m_1}{m_2}, \qquad \sigma_P \approx \sigma\, G(t), \\
# G(t) = \frac{K_1 m_1}{m_2^2}, \qquad H(t) = \frac{G(t)}{m_3 - m_1 / m_2} .
# \end{gathered}
# $$ (hz-spread)
#
# For quick use the paper also fits quadratics in $s = (t - 2010)/90$:
#
# $$
# G \approx s\,(2.2 + 7.5\, s), \qquad H \approx s\,(2.2 + 4.75\, s) / 7.3 .
# $$ (hz-quadratics)

# %%
m1, m2, m3 = m(years)
first_order_mean = m3 - m1 / m2
G = pd.Series(K1 * m1 / m2**2, years)
H = G / first_order_mean

s = pd.Series((years - 2010) / 90, years)
quadratics = {"G": s * (2.2 + 7.5 * s), "H": s * (2.2 + 4.75 * s) / 7.3}

uncertainty = 100 * sigma * pd.DataFrame({"eq. 6.1, %": H, "quadratic, %": quadratics["H"]})
uncertainty.loc[[2040, 2070, 2100]].T.round(1)

# %% tags=["hide-input"]
figure, (left, right) = charts.panels(2, columns=2, height=2.9)
for ax, name, exact in ((left, "G", G), (right, "H", H)):
    charts.line(ax, exact, "exact", color=colour, linewidth=3.5, alpha=0.5)
    charts.line(ax, quadratics[name], "the paper's quadratic", color=style.BLACK, linestyle="--")
left.set(xlabel="Year", ylabel="G (billions per child)", title="(a) G")
right.set(xlabel="Year", ylabel="H (per child)", title="(b) H")
charts.legend_above(figure)
chapter.figure(
    "figure-6",
    figure,
    caption="Uncertainty grows ever faster, both in billions (a) and as a share of the mean (b).",
    alt="Two curves that rise ever faster from 2010 to 2100, each close to its dashed quadratic.",
)

# %% [markdown]
# The standard deviation is thus {glue:text}`cv_2040:.1%` of the forecast after thirty years, and
# {glue:text}`cv_2100:.1%` after ninety.
#
# ### A yardstick for other forecasts
#
# The reference model can now judge other forecasts, and the paper gives two examples.
#
# The first is World3, the computer model behind the book *The Limits to Growth*. According to Heinz,
# World3's standard scenario brings the population of 2100 back down to its level of 1980. Heinz's model
# gives a population that low a probability of only {glue:text}`world3:.2%`.
#
# The second is a forecast of when the world would pass 8 billion. {cite:t}`scherbov2011` gave a chance
# of 60% that this would happen between 2024 and 2033. We take that to mean a chance of 20% by 2024, and
# of 80% by 2033. Here are the two models' chances for those years:

# %%
population_1980 = round(float(law.curve(1980)), 2)
world3 = float(law.cdf(2100, population_1980))

scherbov = pd.Series({2024: 0.2, 2033: 0.8})
past_eight = 1 - law.cdf(scherbov.index, 8)
crossings = {name: first_year_at(data, 8) for name, (data, _) in variants.items()}
world = bundled.world()  # what happened, by the UN's 2024 revision
eight_billion = first_year_at(world, 8)
pd.DataFrame({"Scherbov and others": scherbov, "Heinz": past_eight}).T.round(2)

# %% tags=["hide-input"]
figure, ax = plt.subplots(figsize=(7.4, 3.6))
for width, each in with_sigma.items():
    ax.plot(years, 1 - each.cdf(years, 8), dashes[width], color=colour, label=f"σ = {width}")
label = "UN high, medium, low pass 8 bn"
ax.vlines(crossings.values(), 0, 1, color=style.GREY, linewidth=0.8, label=label)
charts.line(ax, scherbov, "Scherbov, Lutz and Sanderson", **dots)
label = f"The world passed 8 bn in {eight_billion}"
ax.plot(eight_billion, 1, "*", color=style.BLACK, markersize=11, label=label)
ax.set(xlabel="Year", ylabel="Probability of more than 8 billion", xlim=(2010, 2100))
ax.legend(loc="lower right")
chapter.figure(
    "figure-7",
    figure,
    caption="The chance of more than 8 billion people. Heinz expects that number sooner than "
    "Scherbov, Lutz and Sanderson do. The chance sags late in the century, when the paths of low "
    "fertility fall back below 8 billion. The paper draws the other model's whole curve, but we "
    "have only two of its points.",
    alt="Three curves jump from zero to near one in the 2020s and sag slightly late in the century. "
    "Two dots lie to their right, and a star marks the year of 8 billion to their left.",
)

# %% [markdown]
# We now know the answer. By the UN's estimates of 2024, the world passed 8 billion in
# {glue:text}`eight_billion:d`. That was sooner than either model expected. Heinz's model had given only
# a chance of {glue:text}`chance_by_then:.0%` that the world would have 8 billion people by the middle
# of that year. The interval of Scherbov and his colleagues did not begin until 2024.
#
# ## Beyond the paper: what σ decides
#
# Figure 4b can leave the impression that $\sigma$ hardly matters. But that figure shows only the
# shape of the distribution, with its width divided out. The width grows in step with $\sigma$, as
# the paper's section 6 says. Move the slider to see it. The median stays where the UN put it, while
# the bands depend wholly on the choice of $\sigma$.


# %% tags=["hide-input"]
def fan_for(sigma: float) -> plt.Figure:
    levels = {"median": 0.5, "lo80": 0.1, "hi80": 0.9, "lo95": 0.025, "hi95": 0.975}
    each, shown = replace(law, sigma=sigma), np.arange(2010, 2101, 5)
    fan = pd.DataFrame({name: each.quantile(shown, q) for name, q in levels.items()}, shown)
    figure, ax = plt.subplots(figsize=(7.4, 3.6))
    charts.fan(ax, fan, colour)
    charts.line(ax, high[shown], "UN high and low", color=style.BLACK, linestyle=":")
    charts.line(ax, low[shown], "_UN low", color=style.BLACK, linestyle=":")
    ax.set(xlabel="Year", ylabel=charts.BILLIONS, xlim=(2010, 2100), ylim=(0, 20))
    ax.set_title(f"80% interval for 2100: {fan.lo80[2100]:.1f} to {fan.hi80[2100]:.1f} billion")
    ax.legend(loc="upper left")
    return figure


SIGMAS = [0.05, 0.15, 0.25, 0.35]
chapter.slider(
    "sigma",
    fan_for,
    SIGMAS,
    label="σ, children",
    start=sigma,
    caption="The forecast under other values of σ. The paper's range is 0.15 to 0.35.",
    alt="A fan about a fixed median, which opens past the UN's outer variants as sigma grows.",
)

# %% [markdown]
# ## How the forecast has fared
#
# To draw one path, draw one value of $c$ and follow {eq}`hz-line` through the years. The chart sets
# the median and the bands of many such paths beside the UN's estimates of 2024.

# %% tags=["model"]
fit = self_similar.SelfSimilarFit(series=medium.loc[:2010], law=law)
published = fit.forecast(range(2010, 2101), seed)

# %% tags=["hide-input"]
chapter.outcome(
    published,
    since=2005,
    until=2040,
    caption="Heinz's forecast against the UN's 2024 revision. The world has run above the 80% "
    "band from the start.",
    alt="The UN's estimates run above the narrow early band; its projection enters the band later.",
)

# %% [markdown]
# The median was {glue:text}`error_2023:.1f`% too low in 2023. Part of that error was there on the
# first day. The UN has since revised the past upward, and by today's estimates the model's starting
# point in 2010 was already {glue:text}`error_2010:.1f`% too low. The model takes its starting point as
# certain, so its early band is far too thin to hold such an error.
#
# ([The comparison of all five papers](comparison.ipynb) gives a larger figure for this starting error.
# It measures from the UN's old count for 2010, and the model's curve lies a little above that count.)
#
# To see how unusual the world's path has been, ask what share of the model's paths lie below it.
# That share is the world's *percentile*. It is 50 on the median, and the 80% band runs from 10 to 90.
#
# We compute the percentile twice. First we take today's estimates as they are. Then we scale them
# all down by one factor, so that they start on the model's curve in 2010. This removes the starting
# error, so the table's second row judges the model's growth alone.

# %%
since = world.loc[2011:]
rescaled = since * law.curve(2010) / world[2010]

series = {"as estimated": since, "rescaled": rescaled}
percentiles = pd.DataFrame({name: 100 * law.cdf(since.index, P) for name, P in series.items()})
percentiles = percentiles.set_axis(since.index)
percentiles.loc[2011::4].T.round(1)

# %% [markdown]
# Once rescaled, the world has a percentile between {glue:text}`least_percentile:.0f` and
# {glue:text}`most_percentile:.0f` in every year. So it has grown faster than the median, and has
# run along the upper edge of the 80% band. Its population was never more than
# {glue:text}`most_above:.1f`% above that edge.
#
# It is tempting to count the years inside the band, but the count would mislead. One value of $c$
# fixes a whole path, so these years are one trial of the model and not many. One path on the edge of
# an 80% band is little evidence against the model. The model's real weakness is that it allows no doubt
# about the present, which [exercise 3](#exercise-3-doubt-the-present) mends.
#
# ## Where we differ, and why
#
# We found no wrong result. Three things still deserve a reader's attention. Two formulas have slips in
# our copy. The paper's test on the past uses years that were fitted. And two of the stated error bounds
# need digits that the paper rounds away.

# %% [markdown] tags=["discrepancy"]
# ### Two slips in our copy of the appendix
#
# Two formulas in the paper's appendix give the shape of the population's distribution. In our copy, eq.
# A.5 has a minus under the root where a plus belongs. The second form of eq. A.6 lacks the square on
# $H_*$. With those slips the probabilities do not add up to one. Our copy was converted to text by
# machine, so the slips may not be in the printed paper. Once mended, the formulas give the curves that
# the paper describes.

# %% [markdown] tags=["derivation"]
# **What the two formulas give as they stand**
#
# Equation {eq}`hz-similar` is the mended form. Here we try each formula as our copy has it. Eq. A.5
# finds the offset for a given $p_*$, so going back from that offset should return the same $p_*$.
# Eq. A.6 is a density, so the area under it should be one. Neither test passes.

# %% tags=["folded"]
given = 0.5
root = np.sqrt(K1**2 - 4 * K2 * (epsilon_spread * given + epsilon_mean))
returned = (law.epsilon((root - K1) / (2 * K2)) - epsilon_mean) / epsilon_spread

turn = K1 / (2 * K2)  # the area is an integral over H*, which starts where the parabola turns
area = f_c(0, sigma) * quad(lambda H_star: np.exp(-H_star / (2 * sigma**2)), -turn, np.inf)[0]
pd.DataFrame({"A.5 turns 0.5 into": returned, "A.6 has the area": area}, ["as printed"]).round(1)

# %% [markdown] tags=["discrepancy"]
# ### The test on 1980–2010 uses fitted years
#
# The paper tests its model by comparing it with the world of 1980–2010. But the curve's constants were
# fitted to all of 1950–2100, which includes those years. So the agreement is built in, and is not a
# forecast that came true. For a real forecast, we fitted the curve to 1950–1980 alone. Its error in
# 2010 is {glue:text}`blind_error:+.1f`%. That is still a good forecast, but a fragile one. With five
# years less of data, the error is {glue:text}`blind_error_1975:+.0f`%.
#
# The test also says nothing about $\sigma$, which is the paper's own contribution. The path of
# $c = 0$ scores 1 whatever $\sigma$ is. [The back-test](backtest.ipynb) does test the width of the
# bands, on many places.
#
# One point speaks for the paper. The UN's forecast of 1980 was made without hindsight, and the curve
# agrees with it up to 2000, the last year that we have.
#
# Here are the errors of our fits without hindsight:

# %%
blind_errors = pd.Series(dtype=float, name="error in 2010, %")
for last in (1975, 1980, 1985):
    blind_curve = self_similar.fit_modified_logistic(medium.loc[:last])
    blind_errors.loc[last] = 100 * (blind_curve(2010) / medium[2010] - 1)

blind_errors.to_frame().T.rename_axis(columns="fitted up to").round(1)

# %% [markdown] tags=["discrepancy"]
# ### The error bounds need digits that were rounded away
#
# The paper says that its formula follows the UN's medium variant to within 0.8%, and the low variant to
# within 1.5%. With the constants exactly as printed, the largest misses are
# {glue:text}`error_medium:.2f`% and {glue:text}`error_low:.2f`%. Both are just over the stated bounds.
# Rounding can explain this: we found constants that round to the printed ones and meet every stated
# bound. Since we tuned them to do so, the ledger marks those rows `calibrated`, and counts them neither
# for nor against the paper.

# %% [markdown] tags=["derivation"]
# **How we found those constants**
#
# We let $K_0$, $L$ and $\tau$ each move by up to half a unit of the last printed digit. We divide each
# error by its stated bound, and make the largest of these ratios as small as we can. The result shows
# that such constants exist. It does not show that they were the author's.


# %% tags=["folded"]
def errors(law: self_similar.PopulationLaw, variant: str) -> pd.Series:
    data, c = variants[variant]
    return 100 * (law.population(data.index, c) / data - 1)


def with_curve(K: float, L: float, tau: float) -> self_similar.PopulationLaw:
    return replace(printed, curve=replace(curve, K=K, L=L, tau=tau))


# %% tags=["folded"]
bounds = pd.Series({name: chapter.printed(f"error-{name}") for name in variants})


def shares_of_bounds(trial: np.ndarray) -> np.ndarray:
    return np.concatenate([errors(with_curve(*trial), name) / bounds[name] for name in variants])


rounded, slack = np.array([curve.K, curve.L, curve.tau]), 0.49 * np.array([0.01, 0.01, 1])
limits = np.column_stack([rounded - slack, rounded + slack])
unrounded = with_curve(*self_similar.minimax(shares_of_bounds, rounded, limits))

# %% tags=["folded", "hide-input"]
laws = {"Printed": printed, "Within rounding": unrounded, "Refitted": refitted}
worst = pd.DataFrame(
    {name: {v: errors(each, v).abs().max() for v in variants} for name, each in laws.items()}
)
values = pd.DataFrame(
    {name: [*astuple(each.curve)[:3], each.K1, each.K2] for name, each in laws.items()},
    ["K0, billions", "L, billions", "τ, years", "K1", "K2"],
)
compared = pd.concat([values, worst.rename("Largest error, {} variant, %".format)])
chapter.table(
    "constants",
    compared.rename_axis("Quantity"),
    formats=".3f",
    caption="Three sets of constants, and how closely each follows the UN's yearly series. Our "
    "refit follows all three variants most closely.",
)

# %% [markdown] tags=["derivation"]
# **Two other printed numbers that differ from ours in their last digits**
#
# On the way to World3's probability, eq. 6.2 prints 0.5577 where we get
# {glue:text}`world3_argument:.4f`. The rounding of the constants allows anything from
# {glue:text}`argument_least:.4f` to {glue:text}`argument_most:.4f`, so rounding explains the gap.
#
# The uncertainties of section 6 seem to come from the paper's quadratic, and not from eq. 6.1. For
# 2100 the quadratic gives {glue:text}`cv_fit_2100:.1%`, as printed, and eq. 6.1 gives
# {glue:text}`cv_2100:.1%`.

# %% [markdown] tags=["derivation"]
# **How good are the paper's approximations?**
#
# The paper describes three approximations in words alone. Here are their sizes. The exact density
# depends on none of them.
#
# *The mean.* The simple mean of eq. A.9 is the median path, which lies up to
# {glue:text}`mean_gap:.1f`% under the exact mean. That gap comes from dropping
# $\langle\epsilon\rangle$. The paper's previous line, eq. A.8, keeps that term and is within
# {glue:text}`a8_gap:.2%`.
#
# *The effect of σ on the shape.* The paper calls it "rather limited". Across the paper's range of
# $\sigma$, the curve of Figure 4b moves by up to {glue:text}`shape_gap:.1%` of its peak, yet only
# {glue:text}`shape_moved:.1%` of the probability changes place. One measure lies above our mark of 5% and
# the other below it. The paper names no measure, so we give no verdict.
#
# *The self-similar density.* It departs from the exact density by up to
# {glue:text}`similar_gap:.1%` of the peak, which bears the paper out. That may look large beside the
# paper's own figure for the error, $W^2$, which is at most 0.03%. Both figures are right, because they
# measure different things. The paper's is the error in replacing $1/(1 + W\epsilon_*)$ by
# $1 - W\epsilon_*$, where $\epsilon_*$ is the standardised $\epsilon$. Standardising the population then
# divides this error by $W$. So the gap between the densities is of the order of $W$ itself:


# %% tags=["folded"]
def peak_gap(curve: np.ndarray, reference: np.ndarray) -> float:
    return float(np.abs(curve - reference).max() / np.max(reference))


def weight(law: self_similar.PopulationLaw) -> float:
    mean, spread = law.epsilon_moments
    return spread / (m(m2_year)[1] + mean)


gaps = pd.DataFrame(columns=["W", "gap"], dtype=float).rename_axis(columns="σ")
for width, each in with_sigma.items():
    gaps.loc[width] = weight(each), peak_gap(shapes[width], standardised(each, m2_year))
gaps.round(4)

# %% [markdown]
# ## Exercises
#
# ### Exercise 1: borrow a σ from the UN
#
# The UN now publishes intervals of its own. Find the $\sigma$ at which this model's 80% interval
# for 2100 is as wide, relative to its median, as that of the 2024 revision. Does it lie in the
# paper's range? The bounds are the columns `lo80` and `hi80` of `bundled.world_totals("UN 2024")`.

# %% tags=["solution"]
un = bundled.world_totals("UN 2024").loc[2100]


def excess_width(sigma: float) -> float:
    trial = replace(law, sigma=sigma)
    lower, median, upper = (trial.quantile(2100, q) for q in (0.1, 0.5, 0.9))
    return (upper - lower) / median - (un["hi80"] - un["lo80"]) / un["medium"]


un_sigma = brentq(excess_width, 0.01, 0.5)

# %% tags=["solution", "hide-input"]
chapter.glue(un_sigma=un_sigma)
chapter.holds("well below the paper's range", un_sigma < 0.12)

# %% [markdown] tags=["solution"]
# It is {glue:text}`un_sigma:.2f`, well below the paper's range. Two reasons suggest themselves.
#
# First, the UN's variants move every country's fertility the same way for a century. The UN's new
# intervals let countries err in different directions, and those errors partly cancel. Heinz foresees
# this, but expects it to take no more than a quarter off $\sigma$. Second, the UN's forecast starts 14
# years closer to 2100.

# %% [markdown]
# ### Exercise 2: one draw for a century
#
# In this model a single $c$ fixes a whole path. Suppose that you believe it, and then learn the
# population of 2023. What do you now expect for 2100, and how sure are you?

# %% tags=["solution"]
learned_c = float(law.H(2023, world[2023]))
learned_2100 = float(law.population(2100, learned_c))

# %% tags=["solution", "hide-input"]
chapter.glue(learned_c=learned_c, learned_2100=learned_2100, un_2100=un["medium"])

# %% [markdown] tags=["solution"]
# The figure for 2023 gives $c$ = {glue:text}`learned_c:.2f`. That means {glue:text}`learned_2100:.1f`
# billion in 2100, with no uncertainty at all. The UN knows the same figure, and expects
# {glue:text}`un_2100:.1f` billion.
#
# The model must blame every early surprise, even a miscount, on a lasting change in fertility. So it
# should not be updated with new counts. This is the price of self-similarity: the distribution keeps its
# shape only because nothing random happens after the first draw.

# %% [markdown]
# ### Exercise 3: doubt the present
#
# Nobody knows the world's population to the last million. Multiply each path of `published` by its own
# random factor, which is normal with mean 1 and a standard deviation of 1% or 2%. What is the world's
# percentile in 2011 and in 2023 now? What happens to the width of the 80% band in 2100?

# %% tags=["solution"]
miscount = np.random.default_rng(seed).standard_normal((len(published.paths), 1))
doubted = {}
for percent in (0, 1, 2):
    forecast = replace(published, paths=published.paths * (1 + percent / 100 * miscount))
    lower, upper = forecast.quantiles([0.1, 0.9]).loc[2100]
    paths = pd.DataFrame(forecast.paths, columns=forecast.years)
    below = [100 * (paths[year] < world[year]).mean() for year in (2011, 2023)]
    doubted[percent] = [*below, upper - lower]

rows = ["percentile in 2011", "percentile in 2023", "width in 2100, billions"]
doubted = pd.DataFrame(doubted, rows).rename_axis(columns="doubt, %")
doubted.round(1)

# %% tags=["solution", "hide-input"]
chapter.holds("brings the world inside the 80% band in both years", doubted[2].iloc[:2].max() < 90)
chapter.holds("hardly widens the band in 2100", doubted.iloc[2][2] / doubted.iloc[2][0] <= 1 + SAME)

# %% [markdown] tags=["solution"]
# A doubt of 2% about the present brings the world inside the 80% band in both years. It hardly widens
# the band in 2100, when the doubt about fertility is far larger. But we chose the 2% with hindsight.
# So this shows what the model lacks, and is no test of a better one.

# %% [markdown]
# ## The ledger
#
# Most of what the paper prints follows from its constants. Those rows rest on *algebra*. They show
# that the paper's arithmetic is right, and say nothing of whether the world obeys it. The rows that
# rest on *data* test the constants against the UN's series, or read a figure from that series. The rows on
# 1980–2010 judge the paper's test on its own terms, although its years were fitted.
# [Verdicts](../book/guide/verdicts.md) explains the columns.

# %% tags=["hide-input"]
# Section 2: the curves.
chapter.claim("P0", medium[1950])
for name in ("K", "L", "tau"):
    chapter.claim(name, getattr(our_curve, name), why="Our fit is minimax on the yearly series.")
on_printed_curve = printed.refitted(high, low)
for name in ("K1", "K2"):
    chapter.claim(name, getattr(on_printed_curve, name), why="Our fit is minimax on each variant.")
for name, error in worst["Within rounding"].items():
    how = "We tuned the constants to these bounds, within their rounding. "
    how += f"The printed constants give {worst.loc[name, 'Printed']:.2f}, "
    how += f"and our own fit gives {worst.loc[name, 'Refitted']:.2f}."
    chapter.calibrated(f"error-{name}", error, how=how)

# %% tags=["hide-input"]
# Section 3: the stochastic model.
for year, percent in lift.items():
    chapter.claim(f"delta-{year}", percent)
chapter.claim("quadratic-share", 2 * (K2 / K1 * sigma) ** 2)
chapter.claim("m1-minimum", minimize_scalar(lambda t: m(t)[0], bounds=(2011, 2100)).x)
chapter.claim("m2-minimum", m2_year)

x = np.linspace(1e-3, 6, 6000)
approximate_erf = np.sqrt(-np.expm1(-(4 * x**2 / np.pi + 0.14 * x**4) / (1 + 0.14 * x**2)))
chapter.claim("erf-error", 100 * np.abs(approximate_erf / erf(x) - 1).max())

# %% tags=["hide-input"]
# Figure 3: the sampled densities.
sampling_gaps, skewness = [], []
for year, density in sampled.items():
    mean, spread = law.moments(year)
    exact = law.pdf(year, density.index)
    sampling_gaps.append(peak_gap(density, exact))
    skewness.append(np.average(((density.index - mean) / spread) ** 3, weights=exact))
gap = f"{max(sampling_gaps):.1%} of the peak"
if samples < 10_000_000:
    chapter.untestable("monte-carlo", needs=f"the paper's ten million draws; ours miss by {gap}")
else:
    chapter.near("monte-carlo", max(sampling_gaps), of="the peak")
chapter.claim("skewed", min(skewness) > 0.2, why=f"The least skewness is {min(skewness):.2f}.")

# %% tags=["hide-input"]
# Section 4: the properties of a reference model.
for width, each in with_sigma.items():
    chapter.claim(f"p-lh-{width}", between_variants(each).mean())

yearly_gaps = np.abs(standardised(law, years[:, None]) - similar_shape).max(axis=1)
similar_gap = peak_gap(similar_shape, exact_shape)
chapter.near("self-similar", similar_gap, of="the peak", why="It grows with the weight W.")

shape_gap = max(peak_gap(each, shapes[0.25]) for each in shapes.values())
shape_moved = max(trapezoid(abs(each - shapes[0.25]), p_star) / 2 for each in shapes.values())
measures = f"the curve moves by {shape_gap:.1%} of its peak, "
measures += f"and {shape_moved:.1%} of the probability changes place"
if (shape_gap <= NEAR) == (shape_moved <= NEAR):
    chapter.near("sigma-shape", shape_gap, of="the peak", why=f"By two measures, {measures}.")
else:
    chapter.untestable("sigma-shape", needs=f"a measure, which the paper does not name: {measures}")

# %% tags=["hide-input"]
# Section 5: the test on 1980-2010.
old_error = 100 * (un_1980 / observed - 1).abs().max()
new_error = errors(law, "medium")[observed.index].abs().max()
needs = f"the 1980 medium variant after 2000; up to 2000 it errs by {old_error:.2f}%"
chapter.untestable("error-1980-old", needs=needs)
chapter.untestable("variants-1980", needs="the high and low variants of the UN's 1980 revision")
tuned_error = errors(unrounded, "medium")[observed.index].abs().max()
how = "These years are part of the series to which we tuned the constants."
chapter.calibrated("error-1980-new", tuned_error, how=how, follows=["error-medium"])
why = f"The model errs by {new_error:.2f}%, and the UN by {old_error:.2f}% up to 2000."
chapter.claim("new-beats-old", new_error < old_error, why=why)
gap_1980 = (law.curve(un_1980.index) / un_1980 - 1).abs().max()
chapter.near("medium-1980", gap_1980, of="the UN's figure")
chapter.claim("observed-path", abs(observed_c) < 0.05, why=f"The best c is {observed_c:.2f}.")

# %% tags=["hide-input"]
# Section 6: uncertainty.
for name, scaled in (("G", G), ("H", 7.3 * H)):
    slope, intercept = np.polyfit(s, scaled / s, 1)
    why = "Ours is the least-squares line through every year."
    chapter.claim(f"{name}-linear", intercept, why=why)
    chapter.claim(f"{name}-quadratic", slope, why=why)
quadratic_gap = max(peak_gap(quadratics["G"], G), peak_gap(quadratics["H"], H))
chapter.near("quadratics", quadratic_gap, of="the largest value")
for year in (2040, 2070, 2100):
    for name, factor in (("uncertainty", sigma), ("uncertainty-range", 0.1)):
        why = f"The quadratic gives {100 * factor * quadratics['H'][year]:.2f}."
        chapter.claim(f"{name}-{year}", 100 * factor * H[year], why=why)

# %% tags=["hide-input"]
# Section 6: other forecasts. Eq. 6.2 is tried at every corner that rounding allows.
inputs = [*astuple(curve)[:4], printed.K1, printed.K2, population_1980]
last_digits = np.array([0.01, 0.01, 1, 0.01, 0.001, 0.001, 0.01])
arguments = []
for *four, linear, quadratic, count in inputs + last_digits * list(product((-0.5, 0.5), repeat=7)):
    corner = replace(law, curve=self_similar.ModifiedLogistic(*four, 1950), K1=linear, K2=quadratic)
    arguments.append(corner.H(2100, count) / np.sqrt(2))
argument = float(law.H(2100, population_1980)) / np.sqrt(2)
why = f"Rounding allows {min(arguments):.4f} to {max(arguments):.4f}."
chapter.claim("world3-argument", argument, why=why)
chapter.claim("population-1980", float(law.curve(1980)))
chapter.claim("world3", 100 * world3)

for name, year in crossings.items():
    chapter.claim(f"eight-billion-{name}", year)
why = "Heinz's model gives {:.0%} and {:.0%}, against 20% and 80%.".format(*past_eight)
chapter.claim("scherbov-sooner", (past_eight - scherbov > NEAR).all(), why=why)

# %% tags=["hide-input"]
# The appendix.
ratios = [m2 / (m2 + each.epsilon_moments[0]) for each in with_sigma.values()]
for width, each in with_sigma.items():
    chapter.claim(f"W-{width}", weight(each))
    chapter.claim(f"spread-ratio-{width}", each.epsilon_moments[1] / (K1 * width))
chapter.claim("mean-error", 100 * gaps["W"].max() ** 2)
chapter.claim("ratio-low", np.min(ratios))
slips = {
    "A5": (np.isclose(returned, given), f"turns {given} into {returned:.2f}"),
    "A6": (abs(area - 1) < 1e-3, f"has an area of {area:,.5g}"),
}
for name, (works, result) in slips.items():
    if works:
        chapter.claim(name, works)
    else:
        needs = f"the printed page: in our copy, converted by machine, the formula {result}"
        chapter.untestable(name, needs=needs)

exact_mean, exact_spread = law.moments(years)
mean_gap = np.abs(first_order_mean / exact_mean - 1).max()
a8_gap = np.abs((m3 - m1 / (m2 + epsilon_mean)) / exact_mean - 1).max()
spread_gap = (sigma * G / exact_spread - 1).abs().max()
why = f"The mean is off by up to {mean_gap:.1%}, and the standard deviation by {spread_gap:.1%}."
chapter.near("A9", max(mean_gap, spread_gap), of="the exact value", why=why)

# %% tags=["hide-input"]
# Our own sentences: on the model and the paper's results.
verdicts = chapter.answers()["verdict"]
by_hand = np.allclose([under_ten, density_at_ten], [law.cdf(2050, 10), law.pdf(2050, 10)])
outside = {width: 1 - between_variants(each).mean() for width, each in with_sigma.items()}
chapter.holds("every number that we can test replicates", "differs" not in set(verdicts))
chapter.holds("We found no wrong result", "differs" not in set(verdicts))
wobble = (drift / drift.loc[2050:].mean() - 1).abs().max(axis=1)
chapter.holds("within 10% of its average", wobble.loc[2050:].max() < 0.1)
chapter.holds("In 2025 the match is poorer", wobble[2025] > 0.1)
chapter.holds("adds more people than half a child fewer", drift.loc[2050:].sum(axis=1).min() > 0)
chapter.holds("how little was lost", worst.max(axis=None) <= 100 * NEAR)
chapter.holds("fertility almost never passes", outside[0.15] <= SAME)
chapter.holds("passing them is nothing unusual", outside[0.35] > 0.1)
chapter.holds("do this calculation for us", by_hand)
chapter.holds("which is harmless", ndtr(-turn / sigma) < 1e-4)

# %% tags=["hide-input"]
# On the paper's figures.
medians = [replace(law, sigma=width).quantile(2100, 0.5) for width in SIGMAS]
between_years = np.ptp([standardised(law, year) for year in quarters], axis=0).max()
peaks = [p_star[shape.argmax()] for shape in shapes.values()]
chapter.holds("The sampled and the exact density coincide", max(sampling_gaps) <= SAME)
chapter.holds("Each has its longer tail on the right", min(skewness) > 0)
chapter.holds("have nearly the same shape", between_years <= NEAR * exact_shape.max())
chapter.holds("The hardest test is the year", abs(years[yearly_gaps.argmax()] - m2_year) < 1)
chapter.holds("the self-similar form is close to the exact one", similar_gap <= NEAR)
chapter.holds("leans the peak to the left", (np.diff(peaks) < 0).all())
chapter.holds("is indeed near zero", abs(observed_c) < 0.05)
chapter.holds("the model's median runs through what happened", new_error <= 100 * SAME)
chapter.holds("Uncertainty grows ever faster", np.diff([G, H], 2).min() > 0)
chapter.holds("Heinz expects that number sooner", (past_eight > scherbov).all())
chapter.holds("sags late", all(e.cdf(2100, 8) > e.cdf(2050, 8) for e in with_sigma.values()))
chapter.holds("The median stays where the UN put it", np.allclose(medians, medium[2100], SAME))

# %% tags=["hide-input"]
# On what happened.
record = against(published, world)
chance_by_then = 1 - float(law.cdf(eight_billion, 8))
most_above = 100 * (rescaled / law.quantile(since.index, 0.9) - 1).max()
too_soon = eight_billion < scherbov.index[0]
chapter.holds("sooner than either model expected", chance_by_then < 0.5 and too_soon)
chapter.holds("did not begin until 2024", too_soon)
chapter.holds("The world has outgrown his central forecast", (record["error %"] < 0).all())
chapter.holds("above the 80% band from the start", (record["observed"] > record["80% to"]).all())
chapter.holds("has since revised the past upward", world[2010] > medium[2010])
chapter.holds("grown faster than the median", percentiles["rescaled"].min() > 50)
on_edge = (rescaled / law.quantile(since.index, 0.9) - 1).abs().max() <= SAME
chapter.holds("along the upper edge of the 80% band", on_edge)

# %% tags=["hide-input"]
# On the differences.
chapter.holds("Neither test passes", not any(works for works, _ in slips.values()))
chapter.holds("still a good forecast", abs(blind_errors[1980]) <= 100 * NEAR)
chapter.holds("but a fragile one", abs(blind_errors[1975]) > 100 * NEAR)
chapter.holds("the curve agrees with it", gap_1980 <= SAME)
chapter.holds("That gap comes from dropping", a8_gap < mean_gap / 4)
chapter.holds("One measure lies above our mark", shape_moved <= NEAR < shape_gap)
chapter.holds("which bears the paper out", similar_gap <= NEAR)
chapter.holds("is the median path", np.allclose(first_order_mean, law.quantile(years, 0.5), 1e-3))
chapter.holds("is of the order of", (gaps["gap"] / gaps["W"]).between(1, 3).all())

# %% tags=["hide-input"]
# On the last digits.
over = (worst["Printed"] / bounds)[["medium", "low"]]
allowed = min(arguments) < chapter.printed("world3-argument") < max(arguments)
stated = pd.Series({year: chapter.printed(f"uncertainty-{year}") for year in (2040, 2070, 2100)})
chapter.holds("just over the stated", over.between(1, 1 + NEAR).all())
met = (worst["Within rounding"] < bounds).all()
chapter.holds("meet every stated bound", met)
chapter.holds(
    "the stated error bounds need digits that the paper rounds away", met and over.min() > 1
)
chapter.holds("so rounding explains the gap", allowed)
chapter.holds("follows all three variants most closely", set(worst.idxmin(axis=1)) == {"Refitted"})
from_quadratic = (uncertainty["quadratic, %"] - stated).abs().max() < 0.05
chapter.holds("seem to come from the paper's quadratic", from_quadratic)

# %% tags=["hide-input"]
# The numbers in the prose.
chapter.glue(**{f"error_{name}": error for name, error in worst["Printed"].items()})
chapter.glue(error_refitted=worst.loc["medium", "Refitted"], samples=samples, turn=turn / sigma)
chapter.glue(sigma=sigma, under_ten=under_ten, shape_moved=shape_moved)
chapter.glue(eight_billion=eight_billion, chance_by_then=chance_by_then)
chapter.glue(covered=between_variants(law).mean(), m2_year=m2_year, weight=weight(law))
chapter.glue(similar_gap=similar_gap, shape_gap=shape_gap, mean_gap=100 * mean_gap)
chapter.glue(observed_c=observed_c, world3=world3, a8_gap=a8_gap)
chapter.glue(blind_error=blind_errors[1980], blind_error_1975=blind_errors[1975])
chapter.glue(argument_least=-max(arguments), argument_most=-min(arguments))
chapter.glue(world3_argument=-argument, cv_fit_2100=sigma * quadratics["H"][2100])
chapter.glue(cv_2040=sigma * H[2040], cv_2100=sigma * H[2100])
chapter.glue(error_2010=-record["error %"][2010], error_2023=-record["error %"][2023])
chapter.glue(percentile_2023=percentiles.loc[2023, "as estimated"], most_above=most_above)
chapter.glue(least_percentile=percentiles["rescaled"].min())
chapter.glue(most_percentile=percentiles["rescaled"].max())

# %% tags=["hide-input"]
chapter.show_ledger()
