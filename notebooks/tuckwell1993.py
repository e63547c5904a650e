# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Tuckwell 1993: the logistic curve

# %% [markdown] tags=["scorecard"]
# The paper's S-shaped curve levels off at 23.8 billion people. Our own fit finds nearly the same
# ceiling for the world, though not for Africa or Asia. By 2023 the curve was
# {glue:text}`error_2023:.0f`% too high.
#
# The paper prints no data, so our fit uses similar data as a stand-in.

# %% [markdown]
# {cite:t}`tuckwell1993` fit an S-shaped curve, the *logistic*, to the population of the world and of
# seven regions. Each curve rests on eight counts. This chapter first checks the paper's arithmetic, and
# then repeats its fit. The forecasts follow from the printed parameters. But the world's eight counts
# have barely begun to bend, and we show that they cannot tell us where growth will end.
#
# **Ledger:** {glue:text}`tally`.
#
# The *ledger* is the table at the end of this chapter. It lists the paper's results, or *claims*, and
# gives each a verdict. [Verdicts](../book/guide/verdicts.md) explains the words in this count.
#
# ## The question
#
# The UN projects births and deaths age by age, with a great many assumptions. Can three numbers per
# region do the same job? The paper estimates them from the region's population in every fifth year from
# 1950 to 1985. The three are the population $N_0$ in 1950, a growth rate $r$, and a *ceiling* $K$ at
# which growth ends.
#
# The paper prints no data, and we do not have its source, the UN's 1988 revision. (A *revision* is
# one edition of the UN's figures. Each revises the past as well as the future.) So we check the paper
# in two ways, and keep them apart:
#
# - We take the **printed parameters**, and check what the paper derives from them.
# - We **fit the curves again, to stand-in data**: figures that come as near to the paper's as we can
#   get. We take the countries of the 2008 revision, and group them into the regions of 1988. Then we
#   scale the regions so that they add up to the world totals of the 1990 revision.

# %% tags=["parameters"]
# The last year of stand-in data that the refit sees. Range: 1975 to 1985.
last_year = 1985
# The confidence level of the intervals for the ceiling. Range: 0.5 to 0.999.
level = 0.95
# The seed of the forecast's random paths and of small changes to the data. Range: 0 to 4294967295.
seed = 0

# %% tags=["model", "hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import curve_fit, least_squares
from scipy.special import ndtri

import popmodels as pm
from popmodels.io import bundled
from popmodels.methods import logistic
from popmodels.report import NEAR, SAME, Chapter, against, charts, style

# %% [markdown]
# The code counts in billions, although some tables show millions. It keeps the stand-in data in
# `stand_in`. It keeps the three parameters of each place in `printed`, as the paper's Table 1 gives
# them.

# %% tags=["model", "hide-input"]
stand_in = bundled.table("papers/tuckwell1993/stand-in.csv").set_index("year") / 1000
stand_in = stand_in.loc[:last_year]
world = bundled.world()  # what happened, by the UN's 2024 revision

stored = bundled.table("papers/tuckwell1993/claims.csv").set_index("id")["printed"]
ids = {place: place.lower().replace(" ", "-") for place in stand_in}
names = ["K", "N0", "r"]
cells = [[stored[f"refit-{name}-{id}"] for name in names] for id in ids.values()]
table_1 = pd.DataFrame(cells, index=list(ids), columns=names).astype(float)

TABLE_UNITS = pd.Series([1000, 1000, 1], index=names)  # Table 1 counts in millions
printed = table_1 / TABLE_UNITS

# %% tags=["hide-input"]
chapter = Chapter("tuckwell1993")
chapter.table(
    "stand-in",
    1000 * stand_in.rename_axis("Year"),
    formats=",.1f",
    caption="The stand-in for the paper's data, in millions.",
)

# %% [markdown]
# ## The idea
#
# Suppose that a population grows by a share $r$ of itself each year, as long as it is small. As its
# size $N$ rises, crowding slows the growth. At the ceiling $K$, growth stops:
#
# $$
# \frac{1}{N} \frac{dN}{dt} = r \left(1 - \frac{N}{K}\right) .
# $$ (tk-growth)
#
# Here $t$ is the time in years, and the left side is the growth rate. Plot that rate against the
# population, and you get a straight line that falls from $r$ to zero. So a fit, in effect, draws a line
# through the growth rates seen so far. The ceiling is the population at which the line reaches zero.


# %%
def growth(counts: pd.Series | pd.DataFrame) -> pd.Series | pd.DataFrame:
    """Per cent a year, in the five years that end in each row."""
    return 100 * np.log(counts).diff().dropna() / 5


rates = growth(stand_in)

# %% tags=["hide-input"]
colour = style.COLOURS["logistic"]
points = {"color": style.BLACK, "linestyle": ""}
hollow = points | {"markerfacecolor": "white", "markersize": 6}

figure, ax = plt.subplots(figsize=(7.4, 3.4))
ends = printed.loc["World"]
ax.plot([0, ends["K"]], [100 * ends["r"], 0], color=colour, label="the paper's line")
for counts, label, look in (
    (stand_in["World"], "stand-in data", hollow),
    (world.loc[1985::5], "what came next, 1985–2020", points),
):
    ax.plot(counts.rolling(2).mean().dropna(), growth(counts), marker="o", label=label, **look)
ax.set(xlabel=charts.BILLIONS, ylabel="Growth (% a year)", xlim=(0, 25), ylim=(0, 2.5))
ax.legend()
chapter.figure(
    "idea",
    figure,
    caption="The whole method in one picture. Each point is five years of growth. "
    "The line starts at r and reaches zero at K, far beyond the data. "
    "Since 1990 the world has run below the line.",
    alt="A short arch of points between 2.5 and 5 billion, and a line through it that reaches zero "
    "at 24 billion. Later points fall well below the line.",
)

# %% [markdown]
# ## The model
#
# ### The curve
#
# Count the time $t$ in years since 1950, and call the population of that year $N_0$. Then
# {eq}`tk-growth` has the solution
#
# $$
# N(t) = \frac{K}{1 + (K / N_0 - 1)\, e^{-rt}} .
# $$ (tk-logistic)

# %% [markdown] tags=["derivation"]
# **Solving the growth equation**
#
# Put $u = 1/N$. Then $du/dt = -N^{-2}\, dN/dt = -r\,(u - 1/K)$, so the gap between $u$ and $1/K$
# decays exponentially:
#
# $$
# \frac{1}{N(t)} = \frac{1}{K} + \left(\frac{1}{N_0} - \frac{1}{K}\right) e^{-rt} .
# $$
#
# Its reciprocal is {eq}`tk-logistic`. With $1/K = 0$ it is plain exponential growth.


# %% tags=["model"]
def curve(year: ArrayLike, K: float, N0: float, r: float) -> np.ndarray:
    t = np.asarray(year) - 1950
    return K / (1 + (K / N0 - 1) * np.exp(-r * t))


round(float(curve(2095, *printed.loc["World"])), 2)

# %% [markdown]
# That is the world in 2095, in billions, computed from the parameters in the paper's Table 1. Yet the
# paper's text says 17.91 billion. The cause is rounding. The table gives $r$ as 0.022, and over 145
# years the lost digits matter. The next step recovers those digits.
#
# ### Reading the curve backwards
#
# Solving {eq}`tk-logistic` for the exponent tells how long the curve takes to reach a size $N$:
#
# $$
# r\,t = \ln \frac{K / N_0 - 1}{K / N - 1} .
# $$ (tk-inverse)
#
# If we know $r$, this formula gives the year in which the curve reaches any size. If we know a year and
# its size, the formula gives $r$. So one of the paper's forecasts can tell us the unrounded $r$. We use
# 17.91 billion in 2095, because that forecast has the most digits. The other forecasts play no part in
# finding $r$, so they remain a test.


# %% tags=["model"]
def exponent(size: float, K: float, N0: float) -> float:
    return float(np.log((K / N0 - 1) / (K / size - 1)))


def year_reaching(size: float, K: float, N0: float, r: float) -> float:
    return 1950 + exponent(size, K, N0) / r


K, N0 = printed.loc["World", ["K", "N0"]]
r = exponent(float(stored["printed-2095"]), K, N0) / (2095 - 1950)
round(r, 5)

# %% [markdown]
# From here on, *the paper's curves* are those of Table 1, with this $r$ for the world.


# %%
def paper_curve(place: str, years: ArrayLike) -> pd.Series:
    parameters = (K, N0, r) if place == "World" else printed.loc[place]
    return pd.Series(curve(years, *parameters), index=years)


# %% [markdown]
# ### Fitting eight curves at once
#
# Write $y_{it}$ for the population of place $i$ at time $t$, and $N_i$ for that place's curve. The
# difference between the two is the curve's miss, or *residual*. The paper fits the seven regions and
# the world together, and gives every residual the same weight. It makes the sum of squares
#
# $$
# S = \sum_i \sum_t \bigl(y_{it} - N_i(t)\bigr)^2
# $$ (tk-squares)
#
# as small as it can be. The paper also requires the regions to add up to the world, but its wording
# leaves open how. We take it to mean that their ceilings add up, for reasons given
# [below](#the-printed-curves-add-up-only-at-their-ceilings):
#
# $$
# K_\text{world} = \sum_\text{regions} K_i .
# $$ (tk-constraint)
#
# Eight curves have 24 parameters, but the world's ceiling now follows from the other seven. That leaves
# $p = 23$ free parameters. They are fitted to $n$ observations, one for each place and year. We work
# with the parameters' logarithms, which keeps the parameters positive.


# %%
def residuals(logs: np.ndarray) -> np.ndarray:
    free = np.exp(logs)
    parts = free[:21].reshape(7, 3)  # K, N0 and r of each region
    whole = [parts[:, 0].sum(), *free[21:]]  # the world brings only N0 and r
    fitted = [curve(stand_in.index, *each) for each in [*parts, whole]]
    return (stand_in.to_numpy().T - fitted).ravel()


# %% [markdown]
# Like the paper, we minimise $S$ with the Levenberg–Marquardt algorithm, which improves a rough
# guess step by step. For each place we guess that $K$ is twice the last count, that $N_0$ is the first
# count, and that $r$ is 3% a year. The algorithm ends at this ceiling for the world, in billions:

# %%
rough = [[2 * counts.iloc[-1], counts.iloc[0], 0.03] for _, counts in stand_in.items()]
start = np.log(np.delete(rough, 21))  # without the world's K
solution = least_squares(residuals, start, method="lm", ftol=1e-12)

CEILINGS = slice(0, 21, 3)
found = np.exp(solution.x)
round(float(found[CEILINGS].sum()), 2)

# %% [markdown]
# ### The error of the parameters
#
# Slightly different data would have given different parameters. A parameter's *standard error* says
# by how much. The paper's name for the same thing is *standard deviation*, and this chapter uses both.
#
# To find the standard errors, assume that a small change in a parameter moves a curve in proportion. In
# other words, treat the curves as linear in their parameters. The formulas of linear regression then
# apply. Let $J$ be the $n \times p$ matrix that holds the derivative of each fitted value with respect
# to each parameter. If all errors in the data are independent and share one variance $s^2$, the
# parameters have the covariance matrix
#
# $$
# C = s^2 \,(J^\top J)^{-1}, \qquad s^2 = \frac{S}{n - p} .
# $$ (tk-covariance)
#
# The diagonal of $C$ holds each parameter's variance. The other entries say how two parameters err
# together.
#
# The world's ceiling is the sum of seven regional ceilings. To get its variance, take the seven rows
# and columns of $C$ that belong to those ceilings, and add up all their entries. The square root of
# that sum is the standard error of the world's ceiling, in billions:

# %%
J = -solution.jac / found  # the solver differentiates residuals, and by the logarithms
n, p = J.shape
s = np.sqrt(solution.fun @ solution.fun / (n - p))
C = s**2 * np.linalg.pinv(J.T @ J, rcond=0)  # inv would fail on a rerun that finds no ceiling

K_error = np.sqrt(C[CEILINGS, CEILINGS].sum())
round(float(K_error), 2)

# %% [markdown]
# The package's function `fit_jointly` takes these steps for any total and its parts. It gives the same
# two numbers that we just found by hand: see the row K below. From here on, we call this fit to the
# stand-in data *the refit*.

# %% tags=["model"]
joint = logistic.fit_jointly(stand_in, total="World")
refit = joint.fits["World"]
refit.params.round(4)

# %% [markdown]
# ### The error of a forecast
#
# Uncertain parameters make an uncertain curve. To see how uncertain, we again treat the curve as
# linear in its parameters. This is known as the *delta method*. With $E = e^{-rt}$, the derivatives of
# $N(t)$ with respect to $K$, $N_0$ and $r$ are
#
# $$
# g = N(t)^2 \left( \frac{1 - E}{K^2},\; \frac{E}{N_0^2},\; \Bigl(\frac{1}{N_0} - \frac{1}{K}\Bigr)\, t E \right) .
# $$ (tk-slopes)
#
# If $C_\text{world}$ is the covariance of the world's three parameters, the curve's standard
# deviation in that year is
#
# $$
# \operatorname{sd} N(t) = \sqrt{g^\top C_\text{world}\; g} .
# $$ (tk-delta)


# %%
def slopes(year: float, K: float, N0: float, r: float) -> np.ndarray:
    t = year - 1950
    E = np.exp(-r * t)
    factors = [(1 - E) / K**2, E / N0**2, (1 / N0 - 1 / K) * t * E]
    return curve(year, K, N0, r) ** 2 * np.array(factors)


g = slopes(2050, *refit.params["estimate"])
sd_2050 = np.sqrt(g @ refit.covariance @ g)
round(float(sd_2050), 2)

# %% [markdown]
# So the forecast for 2050 has a standard deviation of {glue:text}`sd_2050:.2f` billion. That counts
# only our doubt about the parameters. It assumes that the world really does follow a logistic curve.
#
# `refit.band` does this sum for any years, and `refit.forecast` draws random paths with that spread.
#
# We also want an interval around the paper's own curve, to compare later with what happened. But the
# paper prints no covariances. So we borrow the refit's, and centre them on the paper's parameters. Here
# are the median and the two ends of the 95% interval, in billions:

# %% tags=["model"]
as_printed = refit.moved_to(K, N0, r)  # keeps the covariances of 1/K, N0 and r
published = as_printed.forecast(range(1985, 2101), seed)
published.summary().loc[[2000, 2050, 2100], ["lo95", "median", "hi95"]].round(1)

# %% [markdown]
# ## The paper's results
#
# ### The parameters
#
# Table 1 sets each printed parameter beside the refit's. For the five smaller regions, the two agree on
# the ceiling to within 10%. For Africa and Asia they do not: the refit moves billions from Africa to
# Asia. We [come back to those two](#where-we-differ-and-why) later.


# %%
def by_place(joint: logistic.JointFit, column: str) -> pd.DataFrame:
    return pd.DataFrame({place: fit.params[column] for place, fit in joint.fits.items()}).T


estimates, errors = by_place(joint, "estimate"), by_place(joint, "stderr")

# %% tags=["hide-input"]
columns = {}
for name, unit in TABLE_UNITS.items():
    columns |= {f"{name} printed": table_1[name], f"{name} refit": unit * estimates[name]}
    if name == "K":
        columns["± s.e."] = unit * errors[name]
chapter.table(
    "table-1",
    pd.DataFrame(columns).rename_axis("Region"),
    formats={"r printed": ".3f", "r refit": ".4f", "*": ",.0f"},
    caption="The printed parameters, and our refit on stand-in data. K and N0 are in millions, and r "
    "is per year. The column ± s.e. is the standard error of the refit's K.",
)
chapter.glue(r=r, K=estimates.loc["World", "K"], K_error=errors.loc["World", "K"], sd_2050=sd_2050)

# %% [markdown]
# The refit puts the world's ceiling at {glue:text}`K:.2f` billion, with a standard deviation of
# {glue:text}`K_error:.2f` billion. The paper has 23.80 and 6.07. We used other data than the paper did,
# so it is luck that the standard deviations agree to the last digit. The ledger therefore counts this
# match as `close`, and not as `exact`.

# %% [markdown] tags=["derivation"]
# **Why the last digit is luck**
#
# The world totals behind the stand-in are rounded to millions. Moving them at random within that
# rounding gives other stand-ins that are just as good. Over ten of them, the standard deviation has this range:


# %% tags=["folded"]
def scaled_to(totals: pd.Series, regions: pd.DataFrame) -> pd.DataFrame:
    return regions.mul(totals / regions.sum(axis=1), axis=0).assign(World=totals)


regions = stand_in.drop(columns="World")
jitters = np.random.default_rng(seed).uniform(-0.0005, 0.0005, (10, len(stand_in)))
jittered = [scaled_to(stand_in["World"] + jitter, regions) for jitter in jitters]
refits = [logistic.fit_jointly(table, total="World").fits["World"] for table in jittered]
K_errors = [fit.params.loc["K", "stderr"] for fit in refits]
np.round([min(K_errors), max(K_errors)], 2).tolist()

# %% [markdown]
# ### The curves
#
# In April 1992 the UN announced that the world had 5.48 billion people. The paper's data end in 1985,
# yet its curve meets the figure that the UN announced. That is the paper's showpiece, and the cross in
# Figure 1 marks it. Here is the curve's value on that day, in billions:

# %%
APRIL_1992 = 1992 - 63 / 366  # the data are for 1 July, 63 days after 29 April
now = float(curve(APRIL_1992, K, N0, r))
round(now, 3)

# %% tags=["hide-input"]
to_2030 = np.arange(1950, 2031)
figure, ax = plt.subplots()
charts.line(ax, paper_curve("World", to_2030), "printed parameters", color=colour)
charts.line(ax, refit.band(to_2030)["estimate"], "refit", color=style.BLACK, linestyle=":")
charts.line(ax, stand_in["World"], "stand-in data", marker="o", **hollow)
announced = chapter.printed("printed-1992")
ax.plot(APRIL_1992, announced, marker="x", label="UN figure for April 1992, as quoted", **hollow)
ax.set(xlabel="Year", ylabel=charts.BILLIONS)
ax.legend()
chapter.figure(
    "figure-1",
    figure,
    caption="The world's curve to 2030. The points stand in for the paper's data.",
    alt="Eight points lie on a curve that bends upward to nearly 10 billion in 2030.",
)

# %% [markdown]
# A logistic curve is steepest at half its ceiling, and after that it bends towards the horizontal.
# Europe, North America and the USSR had passed that point by 1985. The data of those three regions show
# the bend, and so say much about their ceilings.


# %% tags=["hide-input"]
def regional_chart(places: list[str], years: np.ndarray, scale: int, unit: str) -> plt.Figure:
    others = [shade for shade in style.PALETTE if shade != colour]
    shades = dict(zip(ids, others, strict=True)) | {"World": colour}
    figure, ax = plt.subplots(figsize=(7.4, 3.8))
    for place in places:
        ours = joint.fits[place].band(years)["estimate"]
        charts.line(ax, scale * paper_curve(place, years), place, color=shades[place])
        charts.line(ax, scale * ours, f"_{place}, refit", color=shades[place], linestyle=":")
    ax.set(xlabel="Year", ylabel=f"Population ({unit})", xlim=(years[0], years[-1]), ylim=0)
    charts.label_ends(ax)
    return figure


smaller = ["Latin America", "Europe", "North America", "USSR", "Oceania"]
chapter.figure(
    "figure-2a",
    regional_chart(smaller, np.arange(1950, 2151, 2), 1000, "millions"),
    caption="Regions with a ceiling under a billion: printed parameters (solid) and refit (dotted).",
    alt="Five curves that level off in the 21st century, Latin America highest near 900 million.",
)

# %% [markdown]
# The world, Asia and Africa were nowhere near half their ceilings. For the world, the refit stays close to
# the printed curve all the same. For Asia and Africa, the refit is close to the printed curve in the
# past, and then the two part ways.

# %% tags=["hide-input"]
largest = ["World", "Asia", "Africa", "Latin America"]
chapter.figure(
    "figure-2b",
    regional_chart(largest, np.arange(1950, 2251, 2), 1, "billions"),
    caption="The world and its largest regions: printed parameters (solid) and refit (dotted).",
    alt="The two world curves agree, while the refit moves billions from Africa to Asia.",
)

# %% [markdown]
# Figure 3 puts the standard deviation of {eq}`tk-delta` around the curve, as a band. The band is
# thin where there are data. It widens with time, until it shows our doubt about the ceiling itself.

#
# The band's outer edges lie two standard deviations from the curve. The paper's text puts them at 11.3
# and 14.8 billion in 2050, and at 12.5 and 31.7 billion in 2150. Here are the refit's edges in those
# years:

# %%
band = refit.band(range(1950, 2251, 2))
centre, sd = band["estimate"], band["stderr"]
limits = pd.DataFrame({"low": centre - 2 * sd, "high": centre + 2 * sd}).loc[[2050, 2150]]
limits.round(1)

# %% tags=["hide-input"]
figure, ax = plt.subplots()
for width, alpha in ((2, 0.14), (1, 0.24)):
    charts.band(ax, centre - width * sd, centre + width * sd, f"± {width} s.d.", colour, alpha)
charts.line(ax, centre, "refit", color=colour)
edges = [
    (year, chapter.printed(f"refit-{side}-{year}")) for year in limits.index for side in limits
]
ax.plot(*np.transpose(edges), marker="o", label="printed ± 2 s.d.", **hollow)
ax.set(xlabel="Year", ylabel=charts.BILLIONS, ylim=0)
ax.legend(loc="upper left")
chapter.figure(
    "figure-3",
    figure,
    caption="The world's curve with delta-method bands, refitted on stand-in data.",
    alt="A band that opens after 2020 to span about 12 to 36 billion, with four printed points near its edges.",
)

# %% [markdown]
# ### The forecasts
#
# The paper's text gives the world's population in six years. The table computes each figure in three
# ways. With the $r$ that we recovered above, the curve gives every forecast in the text. With the
# rounded $r$ of Table 1, it falls short of them all. The last column comes from the refit.

# %%
doubling = year_reaching(2 * now, K, N0, r) - APRIL_1992
shares = 100 * printed["K"] / K

# %% tags=["hide-input"]
years = np.array([APRIL_1992, 2000, 2025, 2050, 2095, 2150])
forecasts = pd.DataFrame(
    {
        "Printed": [chapter.printed(f"printed-{year:.0f}") for year in years],
        "Recovered r": curve(years, K, N0, r),
        "Rounded r": curve(years, *printed.loc["World"]),
        "Refit": curve(years, *estimates.loc["World"]),
    },
    index=pd.Index(years.round().astype(int), name="Year"),
)
chapter.table(
    "forecasts",
    forecasts,
    formats={"Printed": "g", "*": ".2f"},
    caption="The forecasts of the paper's text, and three ways to compute them, in billions.",
)
chapter.glue(doubling=doubling, share=shares["Asia"] + shares["Africa"])

# %% [markdown]
# Equation {eq}`tk-inverse` and Table 1 also give the two results that the paper stresses. The world doubles
# {glue:text}`doubling:.1f` years after 1992, and Africa and Asia end up with
# {glue:text}`share:.0f`% of its people.
#
# The paper then compares its curve with the UN's projections of the day. The UN's *medium variant* is
# its best guess, and its *high variant* assumes more births. Here is how far the curve lies above
# each, in per cent:

# %%
quoted = bundled.table("papers/tuckwell1993/un-quoted.csv").set_index("year")
excess = 100 * (quoted.rdiv(paper_curve("World", quoted.index), axis=0) - 1)
excess.round(1)

# %% [markdown]
# As the authors say, the logistic pulls away from the UN's medium variant and stays near the high
# one.
#
# ## Beyond the paper
#
# ### How well is the ceiling known?
#
# The paper's 95% interval is $K \pm 1.96$ standard deviations. Such an interval is *symmetric*: it
# reaches equally far each way. That is right only if each extra billion in $K$ moves the curve by the
# same amount. But a ceiling of 50 billion and one of 500 billion give almost the same past. The higher
# the ceiling, the less an extra billion matters.
#
# A *profile* interval needs no such assumption. Pick a value of $K$, and fit only $N_0$ and $r$ to the
# world's counts. There are $m$ of those counts, eight in the paper. Call the resulting sum of squares
# $S(K)$. Repeat this for many values of $K$, and keep each one that does not fit much worse than the
# best:
#
# $$
# S(K) \le S_\text{min} \left(1 + \frac{F}{m - 3}\right) .
# $$ (tk-profile)
#
# Here $S_\text{min}$ is the smallest $S(K)$. The number $F$ sets how much worse is too much, and comes
# from a statistical table. For a 95% interval, it is the 95th percentile of the F distribution with 1
# and $m - 3$ degrees of freedom. The function `profile_interval` finds the two ends of the interval.
#
# We compare three intervals. The first is the paper's kind, from the joint fit of all eight curves. The
# other two come from fitting the world alone, which gives a somewhat different ceiling. One of them is
# symmetric, and the other is the profile interval.


# %%
def symmetric(fit: logistic.LogisticFit) -> list[float]:
    estimate, stderr = fit.params.loc["K"]
    reach = ndtri((1 + level) / 2) * stderr
    return [estimate, estimate - reach, estimate + reach]


def profiled(series: pd.Series) -> list[float]:
    estimate = pm.Logistic().fit(series).params.loc["K", "estimate"]
    return [estimate, *logistic.profile_interval(series, level)]


intervals = {
    "Joint fit, symmetric (the paper's way)": symmetric(refit),
    "World alone, symmetric": symmetric(pm.Logistic().fit(stand_in["World"])),
    "World alone, profile likelihood": profiled(stand_in["World"]),
}

# %% tags=["hide-input"]
intervals = pd.DataFrame(intervals, index=["K", "From", "To"]).T.rename_axis("Interval")
chapter.table(
    "intervals",
    intervals,
    formats=".1f",
    caption=f"{100 * level:g}% intervals for the world's ceiling, in billions, on stand-in data.",
)

# %% [markdown]
# The profile interval has a lower limit and no upper one. So the world's own
# points cannot rule out growth without end.
#
# ### The ceiling moves with the data
#
# Had the world stayed on one logistic curve, more data would have narrowed the band around that curve. Move
# the slider to add data, and watch the ceiling sink instead. Each fit takes every fifth year from
# 1950, as the paper does, but from the UN's 2024 revision.
#
# Now move the slider to its left end, where the data stop in 1975. That fit has no ceiling at all. The
# growth rate rose until 1970, to {glue:text}`peak_growth:.2f`% a year, and had eased only to
# {glue:text}`growth_1975:.2f`% by 1975. That is still faster than in the 1950s, so the best fit is
# plain exponential growth. Do not trust the thin band around this fit. The fit has dropped the ceiling,
# and with it all doubt about the ceiling.


# %% tags=["hide-input"]
def fitted_until(year: int) -> plt.Figure:
    seen = world.loc[1950:year:5]
    fit = pm.Logistic().fit(seen)
    ceiling, ahead = fit.params.loc["K", "estimate"], fit.band(np.arange(1950, 2151, 4))
    low, high = (ahead["estimate"] + sign * 2 * ahead["stderr"] for sign in (-1, 1))

    figure, ax = plt.subplots(figsize=(7.4, 3.6))
    charts.band(ax, low, high, "± 2 s.d.", colour)
    charts.line(ax, ahead["estimate"], "fitted curve", color=colour)
    charts.line(
        ax, paper_curve("World", ahead.index), "the paper's", color=style.GREY, linestyle="--"
    )
    charts.line(ax, world, "what happened", color=style.BLACK, linewidth=1)
    charts.line(ax, seen, "points fitted", marker="o", **hollow | {"markersize": 4})
    found = f"A ceiling of {ceiling:.1f} billion" if np.isfinite(ceiling) else "No ceiling"
    ax.set(title=f"{found}, from data to {year}", xlim=(1945, 2150), ylim=(0, 35))
    ax.set(xlabel="Year", ylabel=charts.BILLIONS)
    ax.legend(loc="upper left")
    return figure


# %% tags=["hide-input"]
chapter.slider(
    "last-year",
    fitted_until,
    [1975, 1980, 1985, 1990, 2000, 2020],
    label="Last year fitted",
    start=last_year,
    caption="The world's logistic curve, fitted alone to the years up to the one chosen.",
    alt="With data to 1975 the curve is exponential. With later data it levels off ever lower, near 13 billion at the end.",
)

# %% [markdown]
# The next figure shows two ways in which the ceiling depends on the data. Its left panel repeats the
# slider's experiment with yearly data. Its right panel keeps the paper's eight years, but takes them
# from different revisions. The revisions disagree about the population in those years by at most
# {glue:text}`retold:.1f`%. The fit turns that small difference into a large difference in the ceiling.


# %%
def ceilings(samples: dict[int, pd.Series]) -> pd.DataFrame:
    rows = {key: profiled(series) for key, series in samples.items()}
    return pd.DataFrame(rows, index=["K", "low", "high"]).T


def eight_points(revision: int) -> pd.Series:
    return bundled.world_totals(f"UN {revision}").loc[range(1950, 1986, 5), "estimate"]


revisions = (1990, 1998, 2010, 2012, 2015, 2017, 2019, 2024)
tellings = pd.DataFrame({revision: eight_points(revision) for revision in revisions})
by_revision = ceilings(dict(tellings))
by_end = ceilings({end: world.loc[:end] for end in range(1975, 2024, 4)})

# %% tags=["hide-input"]
TOP = 60
figure, axes = charts.panels(2, columns=2, height=3.2, sharey=True)
for ax, table in zip(axes, (by_end, by_revision), strict=True):
    spans = (table.index, table["low"].clip(upper=TOP), table["high"].clip(upper=TOP))
    ax.vlines(*spans, color=colour, alpha=0.35, linewidth=3, label="profile interval, cut at 60")
    shown = table["K"][table["K"] < TOP]
    charts.line(ax, shown, "estimate", color=colour, marker="o", linestyle="")
    ax.axhline(K, color=style.BLACK, linewidth=0.8, label="printed")
axes[0].set(title="(a) Yearly data of the 2024 revision", xlabel="Last year fitted")
axes[0].set(ylabel="Ceiling K (billions)", ylim=(0, TOP))
axes[1].set(title="(b) The eight points of 1950–1985", xlabel="UN revision")
charts.legend_above(figure)
chapter.figure(
    "ceiling",
    figure,
    caption="The world's ceiling, fitted to different data. Dots are the estimates, and bars their "
    "profile intervals. Fits that end in the 1970s lie above the chart. The intervals assume that "
    "each year's error is independent of the last, and so are too narrow for yearly data.",
    alt="Left, the ceiling falls to about 12 billion as years are added. Right, revisions more than double it.",
)
retold = 100 * (tellings.max(axis=1) / tellings.min(axis=1) - 1).max()
chapter.glue(K_today=by_end["K"].iloc[-1], retold=retold)
chapter.glue(K_least=by_revision["K"].min(), K_most=by_revision["K"].max())

# %% [markdown]
# The choice of revision alone moves the ceiling between {glue:text}`K_least:.0f` and
# {glue:text}`K_most:.0f` billion. Fitted to all years up to 2023, the ceiling is
# {glue:text}`K_today:.1f` billion. That is about half the paper's figure, though just inside its
# interval, which runs from 11.9 to 35.7 billion.
#
# ## How the forecast has fared
#
# So far we have asked whether the paper's results can be reproduced. Whether its forecast came true
# is another question, and the ledger counts the two apart.
#
# The authors trusted the curve for the immediate future, and they were right to. The curve stayed
# within 1% of the world until 1995, and was still close ten years after the paper. But the gap kept
# growing. Since 2000 the world has been below even the 95% band that we put around the curve.

# %%
record = against(published, world)
record.loc[[1990, 1995, 2000, 2010, 2023], ["observed", "forecast", "error %"]].round(2)

# %% tags=["hide-input"]
chapter.outcome(
    published,
    since=1985,
    until=2050,
    caption="The printed curve, with the refit's bands, against the UN's 2024 revision.",
    alt="The curve follows the estimates to the mid-1990s, then climbs away from them.",
)
chapter.glue(error_2000=record.loc[2000, "error %"], error_2023=record.loc[2023, "error %"])

# %% [markdown]
# The world's curve was {glue:text}`error_2000:.1f`% too high in 2000, and
# {glue:text}`error_2023:.1f`% too high in 2023. Which regions did that error come from?

# %%
outcome = bundled.table("papers/tuckwell1993/outcome.csv").set_index("year") / 1000
outcome["World"] = world
foreseen = pd.DataFrame({place: paper_curve(place, outcome.index) for place in ids})
surplus = (foreseen - outcome).loc[2023]
misses = 100 * surplus / outcome.loc[2023]

# %% tags=["hide-input"]
figure, axes = charts.panels(8, columns=4, height=2.1, sharex=True)
for ax, place in zip(axes, ids, strict=True):
    charts.line(ax, 1000 * foreseen[place], "printed parameters", color=colour)
    charts.line(ax, 1000 * outcome[place], "UN 2024 estimates", color=style.BLACK, linewidth=1.2)
    ax.set_title(f"{place}\n{misses[place]:+.0f}% in 2023".replace("-", "−"), fontsize=9.5)
    ax.set_xticks([1950, 2000])
    ax.locator_params(axis="y", nbins=3)
figure.supxlabel("Year")
figure.supylabel("Population (millions)")
charts.legend_above(figure)
chapter.figure(
    "regions",
    figure,
    caption="Each region's curve against what happened. The USSR is the sum of its successor states.",
    alt="Eight small charts: Asia's curve overshoots, North America's and Oceania's level off too soon.",
)
chapter.glue(
    africa_miss=abs(misses["Africa"]),
    asia_miss=misses["Asia"],
    america_miss=-misses["North America"],
)

# %% [markdown]
# Asia's curve was {glue:text}`asia_miss:.0f`% too high in 2023, and accounts for most of the world's
# error. North America passed its supposed ceiling, so its curve was {glue:text}`america_miss:.0f`% too low.
# The authors trusted Africa's curve least, yet it was off by only {glue:text}`africa_miss:.1f`%.
#
# The authors also made a more cautious prediction. They thought that for a century or so the world
# would probably run between the UN's path and their own. So far that has not come true. In every fifth
# year from 1995 to 2020, the world was below both paths. By 2020 it was {glue:text}`below_un:.1f`%
# below the UN's path. The table gives the world's population and the two paths, in billions:

# %%
un_then = bundled.world_totals("UN 1990")["medium"]  # a revision that they cite
paths = pd.DataFrame({"World": world, "UN 1990": un_then, "Logistic": foreseen["World"]})
paths = paths.loc[1993:].dropna()
paths.T.round(2)

# %% [markdown]
# ## Where we differ, and why

# %% [markdown] tags=["discrepancy"]
# ### Africa's and Asia's ceilings hang on the stand-in
#
# The paper's curve for Africa levels off at a ceiling of 10.6 billion, and Asia's at 11.1 billion. Our
# refit on stand-in data gives Africa {glue:text}`africa:.1f` billion and Asia {glue:text}`asia:.1f`
# billion. We then built a second stand-in, which differs from the first by at most
# {glue:text}`stand_in_gap:.1f`%. It gives Africa {glue:text}`africa_second:.1f` billion and Asia
# {glue:text}`asia_second:.1f` billion. So the data barely say how the two regions share the world's
# ceiling, and our gap is no evidence of a fault in the paper.
#
# Why do the data say so little? A ceiling shows itself only when growth slows. Africa's growth rate was
# still rising in 1985, which {eq}`tk-growth` does not allow. Asia's growth had slowed, from a peak of
# {glue:text}`asia_peak:.2f`% a year to {glue:text}`asia_last:.2f`%, but it was no slower than in the
# early 1950s. When we fit each region alone, neither has an upper limit to its ceiling. The authors
# themselves call Africa their least reliable figure.

# %% [markdown] tags=["derivation"]
# **The second stand-in**
#
# The second stand-in takes its regions from the 2024 revision, and scales them to the same world totals
# as the first.

# %% tags=["folded"]
second = scaled_to(stand_in["World"], outcome.loc[stand_in.index, regions.columns])
second_joint = logistic.fit_jointly(second, total="World")
second_estimates = by_place(second_joint, "estimate")

# %% tags=["folded", "hide-input"]
sources = {"Printed": printed, "First stand-in": estimates, "Second stand-in": second_estimates}
compared = pd.DataFrame(
    {name: (table * TABLE_UNITS).stack(future_stack=True) for name, table in sources.items()}
)
missed = [("Africa", "K"), ("Asia", "K"), ("North America", "r")]
chapter.table(
    "second-stand-in",
    compared.loc[[*missed, ("USSR", "r")]].rename_axis(["Region", "Parameter"]),
    formats=",.5g",
    caption="The three parameters that the first stand-in misses, and one that the second misses. "
    "K is in millions, and r is per year.",
)

# %% tags=["folded", "hide-input"]
for place in ("Africa", "Asia"):
    values = {"": estimates, "_second": second_estimates}
    chapter.glue(**{ids[place] + suffix: table.loc[place, "K"] for suffix, table in values.items()})
chapter.glue(
    stand_in_gap=100 * (second / stand_in - 1).abs().max(axis=None),
    asia_peak=rates["Asia"].max(),
    asia_last=rates["Asia"].iloc[-1],
)

# %% [markdown] tags=["folded"]
# The second stand-in comes nearer on all three parameters, but it has misses of its own. We judge by the
# first, because its regional data are the oldest that we have. We do not pick a stand-in by its verdicts.

# %% [markdown] tags=["discrepancy"]
# ### The large regions dominate the fit
#
# The fit adds up the squared misses of eight curves, one for the world and one for each region. The
# paper gives every miss the same weight, because its eight series are "of the same scale". The series
# are all in the same unit, which may be what the authors meant. But they are far from the same size. On
# our stand-in, the world and Asia make up {glue:text}`squares_share:.0f`% of the sum of squares.
#
# This matters for the small regions. The fit assumes that every place's counts have errors of the same
# size, $s$ in {eq}`tk-covariance`. The large places set that size, and it is far too big for a small
# region. In Table 1, Oceania's ceiling therefore has a standard error larger than itself.

# %% [markdown] tags=["derivation"]
# **Each region's residuals**
#
# The largest of the eight sums of squares is about {glue:text}`scale_ratio:,.0f` times the smallest.
# Measured in per cent, the curves are close to the data everywhere. Africa's fits worst, and misses by up to
# {glue:text}`africa_residual:.1f`%.

# %% tags=["folded"]
worst = 100 * (joint.residuals / stand_in).abs().max()
second_worst = 100 * (second_joint.residuals / second).abs().max()
squares, second_squares = ((fit.residuals**2).sum() for fit in (joint, second_joint))
pd.DataFrame({"Largest miss, %": worst, "Share of S, %": 100 * squares / squares.sum()}).round(2)

# %% [markdown] tags=["discrepancy"]
# ### The printed curves add up only at their ceilings
#
# The paper says that the regions had to add up to the world at each time. The printed ceilings do add up,
# to the million. But the regions' curves for 1950 add up to {glue:text}`N0_sum:,.0f` million, where the
# world's curve has 2,495 million. That is a gap that rounding cannot explain. The paper's sentence may
# describe the UN's data and not the fitted curves, so we do not count it against the paper. We take it
# that the fit made only the ceilings add up.

# %% [markdown] tags=["derivation"]
# **The evidence for our reading**
#
# A fit that made the curves add up in 1950 could not have given Table 1. Our refit ties only the ceilings,
# by {eq}`tk-constraint`. It leaves a gap in 1950 too, and it finds all three printed standard
# deviations to within 10%. Here is the world minus the sum of its regions, in millions:

# %% tags=["folded"]
totals = table_1.drop("World").sum()
tables = {"Printed": table_1, "Refit": estimates * TABLE_UNITS}
gaps = pd.DataFrame({name: t.loc["World"] - t.drop("World").sum() for name, t in tables.items()})
gaps.drop("r").round().abs()

# %% [markdown] tags=["discrepancy"]
# ### The fit is better than the printed R²
#
# R² is the share of the data's variation that a fit explains. The paper prints 0.995, and our refit
# has {glue:text}`r_squared:.5f`. The difference is larger than it looks. The printed value would mean
# that the curves typically miss the data by {glue:text}`implied_residual:.0f` million, where ours miss
# by {glue:text}`residual:.0f` million. Larger misses would give the parameters larger standard
# deviations. Yet the paper's standard deviations are within 10% of ours. So we suspect that its fit was
# as good as ours, and better than its R² says.

# %% [markdown] tags=["derivation"]
# **Three ways to compute R²**
#
# R² is $1 - S/T$, where $T$ is the sum of squares of the data about their mean. The paper defines
# it for all eight series together. The mean could be that of all the data, or each series' own, and
# neither choice of mean gives the printed value.
#
# We can offer two guesses. Perhaps two nines were lost in print. Or perhaps the figure belongs to the
# series that fits worst, which on the second stand-in has just this value.


# %% tags=["folded"]
def r_squared(data: pd.DataFrame, squares: pd.Series) -> dict[str, float]:
    T_by_place = ((data - data.mean()) ** 2).sum()
    return {
        "About one mean": 1 - squares.sum() / (data.to_numpy().var() * data.size),
        "About each series' own mean": 1 - squares.sum() / T_by_place.sum(),
        "Of the worst series": (1 - squares / T_by_place).min(),
    }


both = [r_squared(stand_in, squares), r_squared(second, second_squares)]
explained = pd.DataFrame(both, index=["First stand-in", "Second stand-in"]).T
explained.round(5)

# %% [markdown] tags=["discrepancy"]
# ### The printed limits are off centre
#
# The paper gives a lower and an upper limit for the world's population in 2050, and again in 2150. The
# limits are meant to be two standard deviations either side of its curve. So the curve should lie
# halfway between them, but it does not. The limits for 2050 are centred on {glue:text}`middle_2050:.2f`
# billion, where the curve has {glue:text}`curve_2050:.2f`. Those for 2150 are centred on
# {glue:text}`middle_2150:.1f` billion, where the curve has {glue:text}`curve_2150:.1f`. The distance
# between the limits is within 10% of ours in both years. Perhaps the authors read the limits off their
# chart.

# %% [markdown] tags=["derivation"]
# **Could another method give lopsided limits?**
#
# Two other common ways to draw a band do make it lopsided. One applies the delta method to $\ln N$. The
# other draws the curves whose ceiling lies two standard deviations higher or lower. Neither gives all
# four limits. Here is each way applied to the paper's curve, in billions:

# %% tags=["folded"]
sides = limits.stack(future_stack=True).index
at, step = sides.get_level_values(0), np.array([-2, 2, -2, 2])
on_curve, error = paper_curve("World", at).to_numpy(), sd[at].to_numpy()
ways = {
    "Printed": [chapter.printed(f"refit-{side}-{year}") for year, side in sides],
    "Delta method": on_curve + step * error,
    "On the logarithm": on_curve * np.exp(step * error / on_curve),
    "Ceiling moved": curve(at, K + step * chapter.printed("refit-sd-K"), N0, r),
}
ways = pd.DataFrame(ways, index=sides)
ways.round(1)

# %% [markdown] tags=["discrepancy"]
# ### Five times the present, or four?
#
# The paper expects the world to end with about five times as many people as "at present". Elsewhere in
# the paper, the present means 1992. The ceiling is only {glue:text}`multiple:.1f` times the population
# of that year. But the authors may have meant 1985, the last year of their data, which gives
# {glue:text}`multiple_1985:.1f`. We cannot tell which, so we give no verdict.

# %% tags=["hide-input"]
middles = ways["Printed"].groupby("year").mean()
centres = paper_curve("World", middles.index)
residual = 1000 * np.sqrt(squares.sum() / (n - p))
unexplained = (1 - chapter.printed("refit-r-squared")) / (1 - joint.r_squared)
implied_residual = residual * np.sqrt(unexplained)
chapter.glue(
    scale_ratio=float(f"{squares.max() / squares.min():.2g}"),
    squares_share=100 * squares[["World", "Asia"]].sum() / squares.sum(),
    africa_residual=worst["Africa"],
    N0_sum=totals["N0"],
    r_squared=joint.r_squared,
    residual=residual,
    implied_residual=implied_residual,
    **{f"middle_{year}": middle for year, middle in middles.items()},
    **{f"curve_{year}": value for year, value in centres.items()},
    multiple=K / now,
    multiple_1985=K / foreseen.loc[1985, "World"],
    below_un=100 * (1 - paths.loc[2020, "World"] / paths.loc[2020, "UN 1990"]),
)

# %% [markdown]
# ## Exercises
#
# ### Exercise 1: a ceiling from three points
#
# The paper recalls that Pearl and Reed, in 1920, drew their logistic curve through just three
# counts. Find a formula for $K$ from three counts that are equally spaced in time. Start from
# the equation for $1/N$ in the fold "Solving the growth equation". Try your formula on the
# stand-in's world, with counts that lie ten years apart. How far would you trust the answer?

# %% [markdown] tags=["solution"]
# With $u = 1/N$, the gaps $u - 1/K$ at equal steps form a geometric series, so
# $(u_2 - 1/K)^2 = (u_1 - 1/K)(u_3 - 1/K)$. Hence $K = (u_1 - 2u_2 + u_3) / (u_1 u_3 - u_2^2)$.

# %% tags=["solution"]
u = 1 / stand_in["World"]
u1, u2, u3 = u.shift(2), u, u.shift(-2)
through_three = ((u1 - 2 * u2 + u3) / (u1 * u3 - u2**2)).dropna()
through_three.rename_axis("Middle year").to_frame("K, billions").round(1)

# %% tags=["solution", "hide-input"]
chapter.holds("the ceiling even comes out negative", through_three.iloc[0] < 0)

# %% [markdown] tags=["solution"]
# You should not trust it far. The denominator is zero when growth is exponential, and the world's growth
# was nearly exponential. So small changes in the counts swing $K$ widely. While the growth rate is
# rising, the ceiling even comes out negative.

# %% [markdown]
# ### Exercise 2: any ceiling you like
#
# Fix the world's ceiling at 12, 24, 50 and 500 billion in turn, and fit only $N_0$ and $r$. How
# large is each curve's worst miss on the data, and where is each in 2100?


# %% tags=["solution"]
def with_ceiling(ceiling: float, counts: pd.Series) -> dict[str, float]:
    def held(year: ArrayLike, N0: float, r: float) -> np.ndarray:
        return curve(year, ceiling, N0, r)

    best, _ = curve_fit(held, counts.index, counts, p0=[2.5, 0.02])
    miss = 100 * (held(counts.index, *best) / counts - 1).abs().max()
    return {"Worst miss, %": miss, "2100, billions": held(2100, *best)}


tried = pd.DataFrame({K: with_ceiling(K, stand_in["World"]) for K in (12, 24, 50, 500)}).T
tried.rename_axis("K, billions").round(1)

# %% tags=["solution", "hide-input"]
spread = tried.loc[24:].max() - tried.loc[24:].min()
chapter.holds("fit the data equally well", spread["Worst miss, %"] <= 100 * SAME)
chapter.holds(
    "give almost the same past", tried.loc[[50, 500], "Worst miss, %"].max() <= 100 * SAME
)
chapter.holds(
    "the forecast more than doubles", spread["2100, billions"] > tried.loc[24, "2100, billions"]
)

# %% [markdown] tags=["solution"]
# All ceilings from 24 billion up fit the data equally well, because the fit adjusts $r$ to suit each one.
# Yet from the lowest of those ceilings to the highest, the forecast more than doubles. This is the
# calculation behind {eq}`tk-profile`. It shows why a close fit to the past says so little about a
# distant year.

# %% [markdown]
# ### Exercise 3: another curve through the same points
#
# The authors grant that other curves fit as well. Fit a parabola, which also has three parameters,
# to the stand-in's world. Which fits better, and which was nearer in 2023?

# %% tags=["solution"]
counts = stand_in["World"]
years = np.array([*counts.index, 2023])
parabola = np.polynomial.Polynomial.fit(counts.index, counts, deg=2)(years)
alone = pm.Logistic().fit(counts).band(years)["estimate"]
rivals = pd.DataFrame({"Parabola": parabola, "Logistic": alone})

typical = 1000 * rivals.sub(counts, axis=0).pow(2).mean() ** 0.5
in_2023 = 100 * (rivals.loc[2023] / world[2023] - 1)
pd.DataFrame({"Typical miss, millions": typical, "Error in 2023, %": in_2023}).round(1)

# %% tags=["solution", "hide-input"]
apart = (rivals["Parabola"] / rivals["Logistic"] - 1).abs()
chapter.holds("There is little to choose", apart.max() <= NEAR)

# %% [markdown] tags=["solution"]
# There is little to choose between them, on the data or in 2023. The parabola has no ceiling at all, so
# a good fit is no evidence that a ceiling exists. The authors rest their case for the logistic on theory
# instead.

# %% [markdown]
# ## The ledger
#
# The rows "from the printed parameters" check the paper's arithmetic. They cannot tell whether
# its fit was right. The rows of the refit can, but only as far as our stand-in resembles the paper's data.
# Two rows are predictions, which we judge against what happened and count apart.
# [Verdicts](../book/guide/verdicts.md) explains the columns.

# %% tags=["hide-input"]
# The world's printed curve.
on_paper = forecasts["Recovered r"]
chapter.calibrated(
    "printed-2095", on_paper[2095], how="We set the unrounded r to give this figure."
)
for year, value in on_paper.drop(2095).items():
    chapter.claim(f"printed-{year}", value)
chapter.near("printed-2200", 1 - curve(2200, K, N0, r) / K, of="the ceiling")
chapter.claim("printed-doubling", doubling)
multiples = K / now, K / foreseen.loc[1985, "World"]
needs = "the year that is meant by the present: 1992 gives {:.1f}, and 1985 gives {:.1f}"
chapter.untestable("printed-multiple", needs=needs.format(*multiples))

for side, sign in (("low", -1), ("high", 1)):
    chapter.claim(f"printed-K-{side}", K + sign * ndtri(0.975) * chapter.printed("refit-sd-K"))
off_centre = middles - centres
why = (
    "Their middles lie {:.2f} and {:.2f} billion above the curve, and rounding explains only 0.05."
)
why = why.format(*off_centre)
chapter.claim("printed-centred", off_centre.abs().max() <= 0.05, why=why)

# %% tags=["hide-input"]
# The regions' printed curves.
gap, rounding = abs(totals["N0"] - table_1.loc["World", "N0"]), 0.5 * len(table_1)
needs = "to know whether the data or the curves are meant: the data add up by definition, "
needs += f"but in 1950 the printed curves miss by {gap:.0f} million"
chapter.untestable("printed-constraint", needs=needs)

giants = ["Africa", "Asia"]
for place in giants:
    chapter.claim(f"printed-share-{ids[place]}", shares[place])
chapter.claim("printed-share-both", shares[giants].sum())
filling = ["USSR", "North America", "Europe"]
for place in filling:
    nearly_full = year_reaching(0.95 * printed.loc[place, "K"], *printed.loc[place])
    chapter.claim(f"printed-years-{ids[place]}", nearly_full - 1992)

# %% tags=["hide-input"]
# The comparison with the UN.
chapter.claim("un-medium", excess["medium"].loc[2025:].min() > 100 * NEAR)
chapter.claim("un-gap-grows", excess["medium"].is_monotonic_increasing)
chapter.near("un-high", excess["high"].abs().max() / 100, of="the UN's figure")

# Signs of stabilising, by two measures.
gains = stand_in["World"].diff()
needs = f"a measure, which the paper does not name: the world's gain was largest in the five years to {gains.idxmax()}, "
needs += f"but its growth rate had fallen from {rates['World'].max():.2f}% to {rates['World'].iloc[-1]:.2f}%"
chapter.untestable("not-stabilising", needs=needs)

# The predictions.
between = paths["World"].between(paths["UN 1990"], paths["Logistic"])
why = f"The world lay between the paths in {between.sum()} of the {len(between)} years that we can check."
chapter.claim("un-between", between.mean() > 0.5, why=why)
first_decade = record["error %"].loc[1993:2003].abs() / 100
why = f"It was largest in {first_decade.idxmax()}."
chapter.near("immediate-future", first_decade.max(), of="the world's population", why=why)

# %% tags=["hide-input"]
# The refit's parameters and bands.
for (place, name), ours, other in zip(
    compared.index, compared["First stand-in"], compared["Second stand-in"], strict=True
):
    digits = 4 if name == "r" else 1
    why = f"A second stand-in gives {other:,.{digits}f}."
    chapter.claim(f"refit-{name}-{ids[place]}", ours, why=why)

for name in names:
    chapter.claim(f"refit-sd-{name}", errors.loc["World", name])
for (year, side), limit in limits.stack(future_stack=True).items():
    chapter.claim(f"refit-{side}-{year}", limit)

# %% tags=["hide-input"]
# The refit's residuals.
worst_series = explained.loc["Of the worst series"]
why = "Ours does not have the printed digits. We allow no tolerance, because a poor fit can have "
why += "an R² within a few per cent of a good one's. "
why += "The worst series alone has {:.4f}, and {:.4f} on a second stand-in.".format(*worst_series)
chapter.claim("refit-r-squared", joint.r_squared, why=why)
chapter.near("refit-close", worst["World"] / 100, of="the population")
place = worst.drop("World").idxmax()
why = f"{place} fits worst. On a second stand-in its gap is {second_worst[place]:.1f}%."
chapter.near("refit-close-regions", worst[place] / 100, of="the population", why=why)
ratio = float(f"{squares.max() / squares.min():.2g}")
needs = "to know whether scale means the unit or the size: all eight share a unit, "
needs += f"but the largest is about {ratio:,.0f} times the smallest"
chapter.untestable("refit-same-scale", needs=needs)

# %% tags=["hide-input"]
# Our own sentences: on the model.
later = world.loc[1990::5]
on_line = 100 * ends["r"] * (1 - later.rolling(2).mean().dropna() / K)
chapter.holds("Since 1990 the world has run below the line", (growth(later) < on_line).all())
by_hand = [found[CEILINGS].sum(), K_error]
chapter.holds("gives the same two numbers", np.allclose(by_hand, refit.params.loc["K"], rtol=1e-3))
chapter.holds("does this sum for any years", np.isclose(sd_2050, sd[2050]))
chapter.holds("thin where there are data", (sd / centre).loc[:1985].max() <= SAME)
final_sd = abs(sd[2250] / errors.loc["World", "K"] - 1)
chapter.holds("until it shows our doubt about the ceiling itself", final_sd <= NEAR)

to_2250 = np.arange(1950, 2251)
apart = pd.DataFrame({place: curve(to_2250, *estimates.loc[place]) for place in largest}, to_2250)
apart = (apart / pd.DataFrame({place: paper_curve(place, to_2250) for place in largest}) - 1).abs()
chapter.holds("the refit stays close to the printed curve", apart["World"].max() <= NEAR)
past_only = apart.loc[:1985, giants].max(axis=None) <= NEAR < apart.loc[2250, giants].min()
chapter.holds("in the past, and then the two part ways", past_only)

# %% tags=["hide-input"]
# On the paper's results.
off = (estimates / printed - 1).abs()
off_sd = (errors.loc["World"] / [chapter.printed(f"refit-sd-{n}") for n in names] - 1).abs()
fullness = stand_in.iloc[-1] / printed["K"]
traded = (estimates - printed)["K"]
versus_text = forecasts.div(forecasts["Printed"], axis=0) - 1
chapter.holds("finds nearly the same ceiling", off.loc["World", "K"] <= NEAR)
chapter.holds("though not for Africa or Asia", off.loc[giants, "K"].min() > 0.1)
chapter.holds("have barely begun to bend", fullness["World"] < 0.25)
chapter.holds("agree on the ceiling to within 10%", off.loc[smaller, "K"].max() < 0.1)
chapter.holds("moves billions from Africa to Asia", traded["Africa"] < -2 and traded["Asia"] > 2)
lucky = abs(errors.loc["World", "K"] - chapter.printed("refit-sd-K")) < 0.005 < np.ptp(K_errors) / 2
chapter.holds("it is luck that the standard deviations agree", lucky)
chapter.holds("meets the figure that the UN announced", abs(now / announced - 1) <= SAME)
chapter.holds("had passed that point by 1985", fullness[filling].min() > 0.5)
chapter.holds("were nowhere near half", fullness[["World", *giants]].max() < 0.3)
in_line = versus_text["Recovered r"].abs().max() <= SAME
chapter.holds("The forecasts follow from the printed parameters", in_line)
chapter.holds("the curve gives every forecast", in_line)
chapter.holds("it falls short of them all", versus_text["Rounded r"].max() < -0.005)
chapter.holds("pulls away from the UN's medium variant", excess["medium"].is_monotonic_increasing)
chapter.holds("stays near the high one", excess["high"].abs().max() <= 100 * NEAR)

# %% tags=["hide-input"]
# On the ceiling.
_, lower, upper = intervals.loc["World alone, profile likelihood"]
chapter.holds("a lower limit and no upper one", lower > stand_in["World"].max() and upper == np.inf)
frames = [pm.Logistic().fit(world.loc[1950:end:5]) for end in (1975, 1980, 1985, 2000, 2020)]
sunk = pd.Series([fit.params.loc["K", "estimate"] for fit in frames])
chapter.holds("watch the ceiling sink", sunk.is_monotonic_decreasing)
chapter.holds("That fit has no ceiling at all", sunk[0] == np.inf)
early = growth(world.loc[1950:1975:5])
chapter.holds("The growth rate rose until 1970", early.loc[:1970].is_monotonic_increasing)
chapter.holds("still faster than in the 1950s", early.loc[:1960].max() < early[1975] < early[1970])
chapter.glue(peak_growth=early[1970], growth_1975=early[1975])
today = by_end["K"].iloc[-1]
chapter.holds("Fits that end in the 1970s lie above the chart", by_end["K"].loc[:1979].min() > TOP)
chapter.holds("too narrow for yearly data", (by_end["low"] > today).mean() > 0.5)
chapter.holds("about half the paper's figure", 0.45 < today / K < 0.55)
chapter.holds("just inside its interval", 1 < today / chapter.printed("printed-K-low") < 1.1)

# %% tags=["hide-input"]
# On what happened.
chapter.holds("within 1% of the world until 1995", record["error %"].loc[:1995].abs().max() <= 1)
chapter.holds("still close ten years after the paper", first_decade.max() <= NEAR)
chapter.holds("the gap kept growing", record["error %"].loc[1995:].is_monotonic_increasing)
chapter.holds("the world was below both paths", (paths.idxmin(axis=1) == "World").all())
under_band = published.summary()["lo95"] - world
chapter.holds("below even the 95% band", under_band.loc[2000:].min() > 0)
chapter.holds("accounts for most of the world's error", surplus["Asia"] > 0.5 * surplus["World"])
chapter.holds(
    "North America passed its supposed ceiling", (outcome.max() > printed["K"])["North America"]
)

# %% tags=["hide-input"]
# On Africa, Asia and the second stand-in.
relative_errors = (errors / estimates)["K"]
chapter.holds("the data barely say how", relative_errors[giants].min() > 0.4)
chapter.holds("Africa's growth rate was still rising", rates["Africa"].is_monotonic_increasing)
first, last = rates["Asia"].iloc[[0, -1]]
chapter.holds("Asia's growth had slowed", last < rates["Asia"].max())
chapter.holds("was no slower than in the early 1950s", last >= first)
uppers = [logistic.profile_interval(stand_in[place], level)[1] for place in giants]
chapter.holds("neither has an upper limit to its ceiling", min(uppers) == np.inf)

theirs, ours, other = (compared[source] for source in sources)
nearer = abs(other - theirs) < abs(ours - theirs)
chapter.holds("comes nearer on all three", nearer[missed].all())
chapter.holds("has misses of its own", abs(other / theirs - 1)["USSR", "r"] > 0.1)
verdicts = chapter.answers().set_index("id")["verdict"]
differing = [
    (place, n) for place, n in ours.index if verdicts[f"refit-{n}-{ids[place]}"] == "differs"
]
chapter.holds("The three parameters that the first stand-in misses", differing == missed)

# %% tags=["hide-input"]
# On the other differences.
chapter.holds("a standard error larger than itself", relative_errors["Oceania"] > 1)
chapter.holds("the curves are close to the data everywhere", worst.max() <= 100 * NEAR)
chapter.holds("Africa's fits worst", worst.idxmax() == "Africa")
chapter.holds("The printed ceilings do add up", totals["K"] == table_1.loc["World", "K"])
chapter.holds("a gap that rounding cannot explain", gap > rounding)
chapter.holds("all three printed standard deviations to within 10%", off_sd.max() < 0.1)
chapter.holds("It leaves a gap in 1950 too", gaps.loc["N0", "Refit"] > rounding)
chapter.holds("standard deviations are within 10% of ours", off_sd.max() < 0.1)
as_in_print = explained.round(3) == chapter.printed("refit-r-squared")
chapter.holds("has just this value", as_in_print.loc["Of the worst series", "Second stand-in"])
chapter.holds("neither choice of mean gives", not as_in_print.iloc[:2].any(axis=None))
widths = ways["Printed"].groupby("year").agg(np.ptp) / (limits["high"] - limits["low"])
chapter.holds("between the limits is within 10% of ours", (widths - 1).abs().max() < 0.1)
beside = ways[["On the logarithm", "Ceiling moved"]].sub(ways["Printed"], axis=0).abs()
chapter.holds("Neither gives all four limits", beside.max().min() > 1)

# %% tags=["hide-input"]
chapter.show_ledger()
