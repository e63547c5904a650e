# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Rzymowski 2018: a slow sine wave

# %% [markdown] tags=["scorecard"]
# This paper fits slow sine waves to the world's population. Its tables replicate digit for digit, once
# we add one rule for choosing among the waves. Its favourite wave was {glue:text}`error_2023:.1f`% too
# low in 2023, further off than a straight line.

# %% [markdown]
# {cite:t}`rzymowski2018` try {glue:text}`all_models:,d` waves, and keep those that never miss the
# data by more than half a per cent. That is a close fit. But the authors use the same years to choose a
# wave and to score it. So the half per cent is not forecast accuracy.
#
# **Ledger:** {glue:text}`tally`.
#
# The *ledger* is the table at the end of this chapter. It lists the paper's results, or *claims*, and
# gives each a verdict. [Verdicts](../book/guide/verdicts.md) explains the words in this count.
#
# ## The question
#
# Can a curve with three coefficients and no demography follow the world closely, and keep doing so
# after the years it was fitted to?
#
# The authors fit each curve to the early years only, and then check it on the later years. They call
# a curve *stable* if it stays within half a per cent throughout, and does no worse in the later years
# than in the early ones. (The word has nothing to do with a demographer's "stable population".) They
# forecast with the best curves that they find.

# %% tags=["model", "hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm

import popmodels as pm
from popmodels.io import bundled
from popmodels.methods.trigonometric import TrigonometricFit
from popmodels.report import NEAR, SAME, Chapter, against, charts, style

thousands = bundled.table("papers/rzymowski2018/table1.csv").set_index("year")["thousands"]
persons = 1000.0 * thousands
billions = thousands / 1e6

# %% [markdown]
# ## The idea
#
# The world's population first curved upward and has lately run almost straight. So does a sine wave
# on its way up from a trough. The authors take their 64 years of data to be a short stretch of a wave
# some centuries long. They try many such waves, and follow the best one onward. Here is one of them,
# in full.

# %% tags=["hide-input"]
chapter = Chapter("rzymowski2018")
colour = style.COLOURS["trigonometric"]
plain_wave = pm.Trigonometric("A").fit(billions)
period = plain_wave.params.loc["period", "estimate"]

figure, ax = plt.subplots(figsize=(7.4, 3))
charts.line(
    ax, plain_wave.curve(range(1880, 2200, 2)), f"a wave of {period:.0f} years", color=colour
)
charts.line(ax, billions, "the data", color=style.BLACK, linewidth=3)
ax.set(xlabel="Year", ylabel=charts.BILLIONS, ylim=0)
ax.legend(loc="upper left")
chapter.figure(
    "idea",
    figure,
    caption="One of the paper's waves, drawn far beyond the years that it is meant for. It is the "
    "simplest of the paper's three final models, and not the favourite that we build below.",
    alt="The data lie on the rising flank of one long wave, with a trough near 1930 and a crest near 2050.",
)

# %% [markdown]
# ## The model
#
# We first build one model by hand, the authors' favourite. Then we search among all of them. A number
# such as "eq. 15" points to an equation of the paper, and the numbers in the margin are this
# chapter's own.
#
# ### The data
#
# The paper prints its data, and credits them to the OECD, the Organisation for Economic Co-operation
# and Development. They match the UN's 2012 revision, which is the edition of the UN's figures from that
# year. The two agree to within {glue:text}`revision_gap:,.0f` people in the years that we can compare.
# Our code holds the data in three units, as `thousands`, `persons` and `billions`.

# %% tags=["hide-input"]
decades, digits = divmod(thousands.index, 10)
table_1 = thousands.set_axis([digits, [f"{decade}0s" for decade in decades]]).unstack()
chapter.table(
    "table-1",
    table_1.rename_axis("Year of decade"),
    formats=",.0f",
    caption="The paper's data: world population in thousands, 1950–2013.",
)
un_2012 = bundled.world_totals("UN 2012")
revision_gap = 1e9 * (billions - un_2012["estimate"]).abs().max()
ceilings = {"B": np.exp(23.9), "C": 390_000.0**2}
chapter.glue(revision_gap=revision_gap, last_count=billions[2013])
chapter.glue(ceiling_b=ceilings["B"] / 1e9, ceiling_c=ceilings["C"] / 1e9)

# %% [markdown]
# ### Transform the population
#
# Number the years $t = 1, \dots, 64$ from 1950, and let $L_t$ be the population in persons. The wave
# need not be fitted to $L_t$ itself. We may first put the population on another scale with a function
# $f$, much as one takes logarithms before fitting a line. The paper tries three such *transforms*,
# which give three *families* of models:
#
# $$
# f^A(L) = L, \qquad f^B(L) = \frac{\ln L}{23.9 - \ln L}, \qquad f^C(L) = \frac{\sqrt L}{390\,000 - \sqrt L} .
# $$ (rz-families)
#
# Family A leaves the population as it is. In B and C, the bottom of the fraction reaches zero when the
# population reaches a certain size, the *ceiling*. There the transformed value becomes infinite. No
# wave climbs that high, so the model can never pass the ceiling. B's ceiling is $e^{23.9}$ persons, or
# {glue:text}`ceiling_b:.0f` billion. C's is $390\,000^2$, or {glue:text}`ceiling_c:.0f` billion. The
# authors say that they chose both constants arbitrarily.
#
# The authors' favourite model belongs to family B. Here is the transformed population in the first year
# and the last:

# %%
t = np.arange(1, len(persons) + 1)
transformed = np.log(persons) / (23.9 - np.log(persons))
transformed[[1950, 2013]].round(2).to_dict()

# %% [markdown]
# ### Fit a wave to the first years
#
# Two whole numbers pick out one model of the family. The first, $k$, sets the wave's *period*, which is
# the time from one crest to the next. The period is $199 + k$ years, so $k = 1$ gives the shortest one
# tried, 200 years. The second, $\tau$, says that the wave is fitted to the first $\tau$ years only. We
# call those years the *window*. The wave is
#
# $$
# g(t) = a \cos\frac{2\pi t}{199 + k} + b \sin\frac{2\pi t}{199 + k} + c .
# $$ (rz-wave)
#
# Once the period is fixed, the cosine and the sine are just two known columns of numbers. So this is an
# ordinary regression. We choose the coefficients $a$, $b$ and $c$ by least squares, so that the wave
# comes as near as it can to $f(L_t)$ in the window.
#
# The favourite has $k = 78$ and $\tau = 53$: a period of 277 years, fitted to 1950–2002.

# %%
k, tau = 78, 53
angle = 2 * np.pi * t / (199 + k)
design = np.column_stack([np.cos(angle), np.sin(angle), np.ones(len(t))])
coefficients = np.linalg.lstsq(design[:tau], transformed.iloc[:tau])[0]
dict(zip("abc", coefficients.round(3).tolist(), strict=True))

# %% [markdown]
# ### Transform back
#
# The wave $g$ is on the transformed scale. To turn it into a population $\hat L$, solve $f(\hat L) = g$.
# In the three families that gives
#
# $$
# \hat L^A = g, \qquad \hat L^B = \exp\frac{23.9\, g}{1 + g}, \qquad \hat L^C = \left(\frac{390\,000\, g}{1 + g}\right)^2 .
# $$ (rz-back)
#
# This works for any year, in the window or after it. Take 2013, which our model was not fitted to.
# Table 1 has {glue:text}`last_count:.3f` billion, and the model gives:

# %%
wave = design @ coefficients
modelled = np.exp(23.9 * wave / (1 + wave))
round(float(modelled[-1]) / 1e9, 3)

# %% [markdown]
# ### Score it by its worst year
#
# In each year the model misses the data by some percentage, $\delta_t$. The paper judges a model by its
# worst year, and does so twice. $\delta_L$ is the largest error in the window, and $\delta_R$ is the
# largest error in the later years. The letters stand for *left* and *right*, which is where those years
# lie on a chart. (The $L$ in $\delta_L$ does not mean the population.)
#
# $$
# \delta_t = 100\, \frac{|L_t - \hat L_t|}{L_t}, \qquad
# \delta_L = \max_{t \le \tau} \delta_t, \qquad \delta_R = \max_{t > \tau} \delta_t .
# $$ (rz-errors)

# %%
delta = 100 * (persons - modelled).abs() / persons
by_hand = pd.Series({"δL": delta.iloc[:tau].max(), "δR": delta.iloc[tau:].max()})
by_hand.round(3).to_dict()

# %% [markdown]
# ### Try every period and window
#
# The paper tries every $k$ from 1 to 301 and every $\tau$ from 20 to 63. That makes
# {glue:text}`models:,d` models in each family. `pm.Trigonometric` repeats our four steps for all of
# them, and then chooses one by a `rule` that the next section explains. You can change that rule, and
# two other settings, when you rerun the chapter.

# %% tags=["parameters"]
# The last year that the forecasts' figures show. Range: 2025 to 2100.
until = 2050
# The rule that picks the best curve. Choices: stable, minimax.
rule = "stable"
# How many hidden years the blind test scores. Range: 1 to 20.
blind_horizon = 10

# %% tags=["model"]
fits = {family: pm.Trigonometric(family, rule).fit(billions) for family in "ABC"}
published = fits["B"].forecast(range(2013, 2101))  # the authors' own favourite

# %% [markdown]
# As a check, we look up the model that we built by hand. The package gives it the same two scores. In
# the code, $\delta_L$ is the `fit_error`, and $\delta_R$ is the `test_error`.

# %%
scores = {family: fit.scores for family, fit in fits.items()}
scores["B"].loc[[(k, tau)]].round(3)

# %% [markdown]
# ### Choose one
#
# The paper calls a model *stable* if it meets two conditions. It must be accurate: never more than
# half a per cent out. And it must do no worse after its window than in it:
#
# $$
# \text{(I)}\ \max(\delta_L, \delta_R) \le 0.5, \qquad \text{(II)}\ \delta_R \le \delta_L .
# $$ (rz-stable)
#
# The *best* model, $(k^*, \tau^*)$, is the one whose worst year is least bad (eq. 15):
#
# $$
# (k^*, \tau^*) = \arg\min_{k,\, \tau}\ \max(\delta_L, \delta_R) .
# $$ (rz-minimax)
#
# But best among which models? Read as printed, eq. 15 searches all of them, and we call that rule
# `"minimax"`. One could also search the stable models only, which we call the rule `"stable"`. (If no
# model is stable, that rule searches them all.) Only the second rule gives the models in the paper's
# tables, so it is our default. This is the rule that we had to add.


# %%
def accurate(models: pd.DataFrame) -> pd.DataFrame:
    return models[models.max(axis=1) <= 0.5]


def stable(models: pd.DataFrame) -> pd.DataFrame:
    return accurate(models).query("test_error <= fit_error")


def best(models: pd.DataFrame) -> pd.DataFrame:
    return models.loc[[models.max(axis=1).idxmin()]]


best(stable(scores["B"])).round(3)

# %% [markdown]
# That is the model that we built by hand.
#
# ## The paper's results
#
# ### The stable models
#
# Fewer than one model in a hundred is stable, and most of those belong to family B.

# %% tags=["hide-input"]
stables = {family: stable(models) for family, models in scores.items()}
table_2 = pd.DataFrame(
    {
        "Condition I": {family: len(accurate(models)) for family, models in scores.items()},
        "I and II": {family: len(models) for family, models in stables.items()},
    }
)

# %% tags=["hide-input"]
chapter.table(
    "table-2",
    table_2.rename_axis("Family"),
    caption="How many models of each family are accurate (condition I), and how many are stable "
    "(conditions I and II).",
)
chapter.glue(models=len(scores["A"]), all_models=sum(map(len, scores.values())))

# %% [markdown]
# A stable model with a short window is the most impressive kind. It was fitted to fewer years, and stayed
# accurate for longer after them. So the paper also looks for the shortest window that gives a stable model.
# Family B does best here too, as Table 3 shows.


# %%
def shortest_window(models: pd.DataFrame) -> dict[str, int]:
    tau = models.index.get_level_values("tau").min()
    ks = models.xs(tau, level="tau").index
    return {"τ": tau, "First k": ks[0], "Last k": ks[-1], "Models": len(ks)}


table_3 = pd.DataFrame({family: shortest_window(stables[family]) for family in fits}).T
table_3["Years after τ"] = len(billions) - table_3["τ"]
shortest_b = fits["B"].member(k=table_3.loc["B", "First k"], tau=table_3.loc["B", "τ"])

# %% tags=["hide-input"]
chapter.table(
    "table-3",
    table_3.rename_axis("Family"),
    caption="The shortest window τ that gives a stable model, and the values of k that do so.",
)

# %% [markdown]
# ### The chosen models
#
# We call the best stable model of each family its *chosen* model. The authors' favourite is the chosen
# model of family B. The three chosen models fit about equally well. Hundredths of a per cent separate
# their errors.


# %% tags=["hide-input"]
def described(chosen: dict[str, TrigonometricFit]) -> pd.DataFrame:
    names = {"tau": "τ", "k": "k", "fit_error": "δL, %", "test_error": "δR, %"}
    table = pd.DataFrame({family: fit.params["estimate"] for family, fit in chosen.items()}).T
    return (
        table[list(names)].rename(columns=names).astype({"τ": int, "k": int}).rename_axis("Family")
    )


table_4 = described(fits)
chapter.table("table-4", table_4, formats=".3f", caption="The chosen model of each family.")

# %% [markdown]
# The next figure shows the errors year by year. They are not random scatter. Each curve runs above
# the data for years and then below for years, so the errors come in humps.

# %% tags=["hide-input"]
shown = fits | {"B, shortest": shortest_b}
curves = pd.DataFrame({name: fit.curve(range(1950, 2101)) for name, fit in shown.items()})
errors = 100 * (curves.div(billions, axis=0).dropna() - 1)

# %% tags=["hide-input"]
titles = ["(a) Family A, chosen", "(b) Family B, chosen", "(c) Family C, chosen"]
titles.append("(d) Family B, shortest window")
figure, axes = charts.panels(4, columns=2, sharex=True, sharey=True)
for ax, (name, fit), title in zip(axes, shown.items(), titles, strict=True):
    size = errors[name].abs()
    window, later = size.iloc[: fit.tau], size.iloc[fit.tau :]
    ax.bar(window.index, window, color="#AAAAAA", label="fitted years")
    ax.bar(later.index, later, color=style.BLACK, label="later years")
    ax.set_title(title)
figure.supxlabel("Year")
figure.supylabel("Relative error (%)")
charts.legend_above(figure)
chapter.figure(
    "figure-1",
    figure,
    caption="Each year's error, without its sign. Grey bars lie in the window, and black bars after "
    "it. In a stable model, no black bar is taller than the tallest grey one.",
    alt="Four bar charts of yearly errors from 1950 to 2013, rising and falling below 0.5%.",
)

# %% [markdown]
# From these graphs the authors judge that C's model seems the most stable. They do not say how to
# measure that, so we tried five measures. C comes first on two of them, but not on the other three. We
# can therefore neither confirm their impression nor refute it.

# %% [markdown] tags=["derivation"]
# **The five measures**
#
# On each measure, a smaller value means a steadier model.
#
# - *Unevenness* is how much the humps of error differ in height.
# - *Growth* is the average error in the second half of the years, divided by that in the first half.
# - *Spread* is the standard deviation of the bars in Figure 1.
# - The last two are the paper's conditions I and II, turned into numbers.


# %% tags=["folded"]
def unevenness(error: pd.Series) -> float:
    """The standard deviation of the crests, one for each run of errors with the same sign."""
    runs = (np.sign(error).diff() != 0).cumsum()
    return error.abs().groupby(runs).max().std()


estimates = pd.DataFrame({name: fit.params["estimate"] for name, fit in shown.items()}).T
steadiness = pd.DataFrame(
    {
        "Unevenness": errors.apply(unevenness),
        "Growth": errors.loc[1982:].abs().mean() / errors.loc[:1981].abs().mean(),
        "Spread": errors.abs().std(),
        "Largest error (I)": errors.abs().max(),
        "δR less δL (II)": estimates["test_error"] - estimates["fit_error"],
    }
)
steadiness.round(3)

# %% [markdown]
# ### The forecasts
#
# The three chosen waves agree on the past and part ways soon after it.

# %% tags=["hide-input"]
quoted = bundled.table("papers/rzymowski2018/table5-quoted.csv").set_index("year")
ours = curves.loc[quoted.index, list(fits)]

# %% tags=["hide-input"]
chapter.table(
    "table-5",
    ours.add_prefix("Family ").join(quoted).rename_axis("Year"),
    formats={"OECD": ".1f", "Onet": ".1f", "*": ".2f"},
    caption="Forecasts in billions. The paper quotes the last two columns from the OECD and from Onet, a news site.",
)

# %% [markdown]
# All three fall below the OECD's projection for 2050, and C the furthest. The reason is their shape. By
# then each wave is at or near its crest, while the OECD's projection keeps rising.

# %% tags=["hide-input"]
DASHES = {"A": "--", "B": "-", "C": ":"}
figure, ax = plt.subplots()
charts.line(ax, billions.loc[1990:], "_data", color=style.BLACK)
for family, dashes in DASHES.items():
    charts.line(
        ax, curves.loc[2013:until, family], f"Family {family}", color=colour, linestyle=dashes
    )
charts.line(ax, un_2012["medium"].loc[:until], "UN 2012", color=style.GREY)
ax.set(xlabel="Year", ylabel=charts.BILLIONS, xlim=(1990, until))
charts.label_ends(ax)
chapter.figure(
    "figure-2",
    figure,
    caption="The chosen models after the data (black). The paper's OECD series is not at hand: "
    "the UN's 2012 medium variant stands in for it.",
    alt="Three forecasts flatten after 2030, C first and B last, all below the UN's line.",
)

# %% [markdown]
# Within family B, the chosen model and the one with the shortest window can hardly be told apart.

# %% tags=["hide-input"]
figure, ax = plt.subplots(figsize=(7.4, 3.4))
ahead = curves.loc[2013:until]
charts.line(ax, ahead["B"], "Smallest error", color=colour)
charts.line(ax, ahead["B, shortest"], "Shortest window", color=style.BLACK, linestyle=":")
ax.set(xlabel="Year", ylabel=charts.BILLIONS, xlim=(2013, until))
ax.legend(loc="upper left")
chapter.figure(
    "figure-3",
    figure,
    caption="Two models of family B: the chosen one, and the stable one with the shortest window.",
    alt="Two nearly identical rising curves that flatten towards mid-century.",
)

# %% [markdown]
# ## Beyond the paper
#
# ### The period decides the forecast
#
# How much does the choice of period matter? Keep family B and its chosen window, and change only the
# period. Every wave stays within a few per cent of the data, so the past looks much the same. The
# future does not: the longer the period, the later and higher the crest. Move the slider to see it.

# %% tags=["hide-input"]
members = {199 + k: fits["B"].member(k, fits["B"].tau) for k in (1, 41, 78, 151, 301)}
years = range(1950, 2201)
by_period = pd.DataFrame({period: fit.curve(years) for period, fit in members.items()})
largest_error = 100 * (by_period.div(billions, axis=0) - 1).abs().max()


# %% tags=["hide-input"]
def with_period(period: int) -> plt.Figure:
    curve = by_period[period]
    figure, ax = plt.subplots(figsize=(7.4, 3.4))
    charts.line(ax, curve.iloc[::2], "family B", color=colour)
    charts.line(ax, billions, "the data", color=style.BLACK)
    crest = f"A crest of {curve.max():.1f} billion in {curve.idxmax()}"
    ax.set_title(f"{crest}; off by at most {largest_error[period]:.2f}% on the data")
    ax.set(xlabel="Year", ylabel=charts.BILLIONS, xlim=(1950, 2200), ylim=(0, 15))
    ax.legend(loc="upper left")
    return figure


chapter.slider(
    "period",
    with_period,
    list(members),
    label="Period, years",
    start=199 + fits["B"].k,
    caption="One model of family B. The paper tries periods from 200 to 500 years, and chooses 277.",
    alt="A wave through the data, whose crest moves from under 8 billion to nearly 14 as the period grows.",
)

# %% [markdown]
# In the authors' favour, their two conditions rule most of these periods out. The table gives the
# shortest and the longest period among family B's stable models, and their lowest and highest forecast.
# They nearly agree on 2050.

# %% tags=["hide-input"]
kept = [fits["B"].member(*model) for model in stables["B"].index]
agreed = pd.DataFrame(
    {"Period, years": 199 + fit.k, "2050, billions": fit.curve([2050]).item()} for fit in kept
)
agreed.agg(["min", "max"]).round(2)

# %% [markdown]
# It is tempting to read that range as the uncertainty of the forecast. But the chosen models of A and
# C are stable too, and their forecasts in Table 5 fall below the whole range.
#
# ### Where the good models lie
#
# The map below shows every model at once. Each spot is one window and one period, and a brighter
# colour means a smaller error. The good models lie along a narrow bright band. Almost every window
# gives a model within 1% of the data, provided that the period is just right.
#
# So a small error depends on finding the right period. And the paper finds the period by looking at
# the later years: the very years on which it then reports the error.

# %% tags=["hide-input"]
figure, axes = charts.panels(3, columns=3, height=3.4, sharey=True)
maps = {family: models.max(axis=1).unstack("tau") for family, models in scores.items()}
for ax, (family, grid) in zip(axes, maps.items(), strict=True):
    shading = {"norm": LogNorm(0.4, 20), "cmap": "viridis_r"}
    mesh = ax.pcolormesh(grid.columns, grid.index, grid, label="error", **shading)
    ax.plot(fits[family].tau, fits[family].k, "x", color="black", markersize=7, label="chosen")
    ax.set(title=f"Family {family}", xlabel="Window τ (years)")
axes[0].set_ylabel("k (period less 199 years)")
scale = {"ticks": [0.5, 1, 2, 5, 10, 20], "format": "%g", "extend": "max"}
figure.colorbar(mesh, ax=axes, label="Largest error, 1950–2013 (%)", **scale).minorticks_off()
chapter.figure(
    "error-map",
    figure,
    caption="The largest error of every model. A cross marks the chosen one.",
    alt="Three heat maps over window and period, each with one thin bright band of low error.",
)

# %% [markdown]
# ### Choosing without the answers
#
# A real forecaster cannot look at the later years. To see how the method would have served one, we run
# a *blind test*:
#
# 1. Pick a year, the *cut*, and hide all the data after it.
# 2. Run the paper's whole procedure on the rest, including the choice of period and window.
# 3. Score the chosen model by its worst error in the next {glue:text}`blind_horizon:d` years.
#
# We repeat this in each family, for every cut from 1979 that leaves enough years to score. (On so short
# a series the package also tries windows under 20 years, but it chooses none of them here.)


# %%
def blind_trial(family: str, cut: int) -> dict[str, object]:
    method = pm.Trigonometric(family, rule, reference=None)  # take persons as they are
    fit = method.fit(persons.loc[:cut])
    hidden = persons.loc[cut + 1 : cut + blind_horizon]
    error = 100 * (fit.curve(hidden.index) / hidden - 1).abs().max()
    return {"family": family, "cut": cut, "tau": fit.tau, "error": error}


cuts = range(1979, 2014 - blind_horizon)
trials = pd.DataFrame(blind_trial(family, cut) for family in fits for cut in cuts)
blind = trials.pivot(index="cut", columns="family", values="error")

# %% tags=["hide-input"]
figure, ax = plt.subplots(figsize=(7.4, 3.6))
for family, dashes in DASHES.items():
    charts.line(ax, blind[family], f"Family {family}", color=colour, linestyle=dashes)
ax.plot([cuts[0], cuts[-1]], [0.5, 0.5], color=style.BLACK, linewidth=0.8, label="Half a per cent")
ax.set(
    xlabel="Last year seen", ylabel=f"Largest error in the next {blind_horizon} years (%)", ylim=0
)
ax.legend()
chapter.figure(
    "blind-test",
    figure,
    caption="Errors on years that were hidden from both the fit and the choice of model. Most are "
    "above the half per cent of condition I.",
    alt="Three jagged lines of error by cut year, mostly well above the line at 0.5%.",
)
chapter.glue(
    blind_horizon=blind_horizon,
    blind_worst=blind.max(axis=None),
    blind_median=blind.median(axis=None),
    blind_passes=int((blind <= 0.5).to_numpy().sum()),
    blind_trials=blind.size,
)

# %% [markdown]
# Only {glue:text}`blind_passes:d` of the {glue:text}`blind_trials:d` trials stay within half a per
# cent. The typical trial is out by {glue:text}`blind_median:.1f`% in its worst year.
#
# ## How the forecast has fared
#
# The paper's data end in 2013, and we now have ten more years. A forecast's error means little by
# itself, so we add a simple rival: a straight line from the same data. It starts at the count for
# 2013, and keeps adding the average yearly gain of the five years before.

# %%
world = bundled.world()
forecasts = curves[list(fits)].add_prefix("Family ")
line = pm.Drift(window=5).fit(billions).forecast(range(2013, 2024))
forecasts["Straight line"] = line.summary()["median"]
misses = 100 * (forecasts.div(world, axis=0).dropna() - 1)

# %% tags=["hide-input"]
chapter.table(
    "outcome-errors",
    misses.loc[[2013, 2018, 2023]].rename_axis("Year"),
    formats="+.1f",
    caption="Errors in per cent, against the UN's 2024 estimates. A minus sign means too low.",
)

# %% [markdown]
# The authors guessed that family B would prove the most accurate. Among the three waves, family B has
# indeed done best so far. But the straight line has done better than all of them. In 2023 the line was
# {glue:text}`line_2023:.1f`% too low, and family B was {glue:text}`error_2023:.1f`% too low.
#
# About half of B's error is not the method's doing. The UN has since raised its estimates of the past,
# so that the paper's own count for 2013 now looks {glue:text}`revised_2013:.1f`% too low. The straight
# line starts with the same handicap.

# %% tags=["hide-input"]
chapter.outcome(
    published,
    since=2005,
    until=until,
    caption="Family B against the UN's 2024 revision. The method gives no interval.",
    alt="The forecast runs a little below the UN's estimates and falls further below its projection.",
)
record = against(published, world)
chapter.glue(
    line_2023=-misses.loc[2023, "Straight line"],
    error_2023=-record.loc[2023, "error %"],
    revised_2013=100 * (1 - billions[2013] / world[2013]),
    peak=curves["B"].max(),
    peak_year=curves["B"].idxmax(),
)

# %% [markdown]
# The paper stops at 2050. If we carry family B further, it peaks at {glue:text}`peak:.1f` billion in
# {glue:text}`peak_year:d`. That peak is no discovery about people, since a sine wave must peak
# somewhere. For a forecast built from births and deaths, see
# [this book's own forecast of the world](ages.ipynb).
#
# ## Where we differ, and why

# %% [markdown] tags=["discrepancy"]
# ### The constant 23.9 hardly changes the fit, but it moves the forecast
#
# The paper has three families of models, A, B and C. Families B and C each contain an arbitrary
# constant, and the paper says that the models are not sensitive to it. That is true of the fit to the
# past, and of family C's forecast. It is not true of family B's forecast. With the paper's constant,
# 23.9, family B forecasts 9.0 billion people in 2050. Changing the constant by only 1% moves that
# forecast by up to {glue:text}`shift:.1f`%. A constant of 23.5 gives {glue:text}`constant_most:.1f`
# billion, and one of 26.29 gives {glue:text}`constant_least:.1f` billion. The authors may well have
# meant only the fit.
#
# Why does so small a change matter? The constant is an exponent, since B's ceiling is $e^{23.9}$.
# Raising it by 10%, to 26.29, makes the ceiling {glue:text}`ceiling_rise:.0f` times as high.

# %% [markdown] tags=["derivation"]
# **The trials with other constants**
#
# The package has the paper's constants built in. But changing a constant is the same as rescaling the
# data, which the package can do.
#
# To see why, put $q$ in place of 23.9. Then $f^B(L) = q / (q - \ln L) - 1$. Multiplying a regression's
# data by a number, or subtracting 1 from them, changes its coefficients but not the model. So only the
# gap $q - \ln L$ matters. We get the same gap if we keep 23.9 and multiply $L$ by $e^{23.9 - q}$. In
# family C the matching factor is $(390\,000 / q)^2$.
#
# The argument `reference` rescales the data so that the last count has the given size, and scales the
# forecast back afterwards.


# %% tags=["folded"]
def with_constant(family: str, constant: float) -> dict[str, float]:
    factor = np.exp(23.9 - constant) if family == "B" else (390_000 / constant) ** 2
    fit = pm.Trigonometric(family, rule, reference=factor * persons[2013]).fit(billions)
    return {
        "Stable models": len(stable(fit.scores)),
        "Period, years": 199 + fit.k,
        "Largest error, %": fit.scores.loc[fit.k, fit.tau].max(),
        "Change of fit, %": 100 * (fit.curve(billions.index) / curves[family] - 1).abs().max(),
        "2050, billions": fit.curve([2050]).item(),
        "With k and τ kept": fit.member(fits[family].k, fits[family].tau).curve([2050]).item(),
    }


tried = {"B": [23.5, 23.661, 23.9, 24.139, 25, 26.29], "C": [386_100, 390_000, 393_900, 429_000]}
constants = pd.DataFrame({(f, q): with_constant(f, q) for f in tried for q in tried[f]}).T

# %% tags=["folded", "hide-input"]
in_2050 = constants[["2050, billions", "With k and τ kept"]]
changes = 100 * (in_2050.div(ours.loc[2050], axis=0, level=0) - 1).abs()
one_per_cent = [("B", 23.661), ("B", 24.139), ("C", 386_100), ("C", 393_900)]
shift, shift_kept = changes.loc[one_per_cent].max()

# %% tags=["folded", "hide-input"]
chapter.table(
    "constants",
    constants.rename_axis(["Family", "Constant"]),
    formats={"Constant": ",g", "Stable models": ".0f", "Period, years": ".0f", "*": ".2f"},
    caption="The whole procedure again with other constants. They include 1% either side of the "
    "paper's, and 10% above it.",
)
chapter.glue(
    shift=shift,
    shift_kept=shift_kept,
    ceiling_rise=np.exp(26.29 - 23.9),
    constant_most=in_2050.loc[("B", 23.5), "2050, billions"],
    constant_least=in_2050.loc[("B", 26.29), "2050, billions"],
    stable_most=int(constants.loc[("B", 23.5), "Stable models"]),
)

# %% [markdown] tags=["folded"]
# With every one of these constants, the best model stays within half a per cent of the data. The
# number of stable models changes a great deal, though. Family B has {glue:text}`stable_most:d` of them
# at 23.5. At 26.29 it has none, and B then forecasts less than A or C.
#
# Part of the change comes through the choice of model, since another constant favours another period.
# The last column keeps the paper's $k$ and $\tau$. Then a change of 1% in the constant moves 2050 by up
# to {glue:text}`shift_kept:.1f`%.

# %% [markdown] tags=["discrepancy"]
# ### The "forecast" years help to choose the model
#
# Each model is fitted to the early years of the data only. The paper calls the later years a forecast,
# and reports errors under half a per cent on them. But those same years decide which model is kept, so
# they cannot show how well the method forecasts. We ran the method again with the scored years hidden
# from it. The largest error within {glue:text}`blind_horizon:d` years is typically
# {glue:text}`blind_median:.1f`%, and at worst {glue:text}`blind_worst:.1f`%. The printed errors are
# correct as measures of fit.
#
# The authors show some caution here. Where they define $\delta_R$, they put the word "forecast" in
# quotation marks. They drop the marks later, when they report an eleven-year forecast that is good to
# 0.45%.
#
# The errors on hidden years come from the [blind test](#choosing-without-the-answers) above.

# %% [markdown] tags=["discrepancy"]
# ### Table 4 needs the stability conditions as well as equation 15
#
# The paper says that the models of its Table 4 come from eq. 15, which picks the model whose worst year
# is least bad. But in families A and B, eq. 15 picks other models. These do slightly better, but they
# are not stable: they miss by more after their fitted years than in them. The printed models are the
# best among the stable ones. That is a sensible rule. The paper gives both eq. 15 and the conditions
# for stability, but never says that it combines them. Little hangs on it: the forecasts for 2050 differ
# by at most {glue:text}`rule_shift:.2f`% between the two rules.
#
# Here are the models that {eq}`rz-minimax` picks when it searches them all. In A and B, $\delta_R$ is
# larger than $\delta_L$, which breaks condition II.

# %% tags=["hide-input"]
minimax = {family: pm.Trigonometric(family, "minimax").fit(billions) for family in fits}
minimax_2050 = pd.Series({family: fit.curve([2050]).item() for family, fit in minimax.items()})

# %% tags=["hide-input"]
equation_15 = described(minimax)
chapter.table("equation-15", equation_15, formats=".3f", caption="The models that eq. 15 picks.")
chapter.glue(rule_shift=100 * (minimax_2050 / ours.loc[2050] - 1).abs().max())

# %% [markdown]
# ## Exercises
#
# ### Exercise 1: find the crest without drawing
#
# Write {eq}`rz-wave` as a single cosine. From the coefficients of the model that we built by hand,
# find the year and the height of its crest. What does the model say of the year 2200?

# %% [markdown] tags=["solution"]
# Write $\theta = 2\pi t / (199 + k)$. A cosine and a sine of the same angle add up to one shifted
# cosine, so the wave is $c + R \cos(\theta - \varphi)$. Here $R = \sqrt{a^2 + b^2}$, and $\varphi$ is the
# angle of the point $(a, b)$ from the horizontal axis.
#
# The wave is highest at $\theta = \varphi$, where $g = c + R$. It is lowest half a period later, where
# $g = c - R$. A higher wave always means a larger population, so the population peaks when the wave does.

# %% tags=["solution"]
a, b, c = coefficients
amplitude, phase = np.hypot(a, b), np.arctan2(b, a) % (2 * np.pi)
crest_year = 1949 + (199 + k) * phase / (2 * np.pi)

turns = np.round([crest_year, crest_year + (199 + k) / 2]).astype(int)
g = c + amplitude * np.array([1, -1])
heights = np.exp(23.9 * g / (1 + g)) / 1e9
pd.DataFrame({"Year": turns, "Billions": heights.round(2)}, index=["Crest", "Trough"])

# %% tags=["solution", "hide-input"]
chapter.holds("shortly after 2200", 2200 < turns[1] < 2215)
chapter.holds("the world is back where it was before 1950", heights[1] < billions[1950])

# %% [markdown] tags=["solution"]
# The trough comes shortly after 2200, and by then the world is back where it was before 1950. Nobody
# believes that, and the authors stop at 2050. But the slowing that they forecast up to 2050 has the
# same cause: the wave must turn.

# %% [markdown]
# ### Exercise 2: does the unit matter?
#
# Table 1 is in thousands, and the model in persons. Suppose that you overlooked this and fed in the
# table as it stands. Which families would change? Predict, then try. (Pass `reference=None`, which
# tells `pm.Trigonometric` to take the numbers as persons.)


# %% tags=["solution"]
def in_thousands(family: str) -> dict[str, float]:
    fit = pm.Trigonometric(family, reference=None).fit(thousands)
    forecast = fit.curve([2050]).item() / 1e6
    return {"Stable models": len(stable(fit.scores)), "2050, billions": forecast}


misread = pd.DataFrame(map(in_thousands, "ABC"), index=list("ABC"))
misread.round(2)

# %% tags=["solution", "hide-input"]
chapter.holds("Family A cannot notice", misread.loc["A", "Stable models"] == len(stables["A"]))
chapter.holds("they lose every stable model", misread.loc[["B", "C"], "Stable models"].sum() == 0)

# %% [markdown] tags=["solution"]
# Family A cannot notice. Dividing the data by a thousand divides its wave by a thousand, and leaves
# every percentage error as it was. B and C are different, because they measure the population against
# a fixed ceiling. That ceiling is now a thousand times as far off, and they lose every stable model.
#
# So the two constants suit only a population of the world's size. That is why `pm.Trigonometric`
# normally rescales a series first, so that its last count equals the world's in 2013.

# %% [markdown]
# ### Exercise 3: race a ruler
#
# The straight line beat the waves after 2013. Was that luck? Enter an even simpler line in the blind
# test: from each cut, keep adding the last year's increase. How does this ruler do against the waves?


# %% tags=["solution"]
def ruler_error(cut: int) -> float:
    hidden = persons.loc[cut + 1 : cut + blind_horizon]
    line = persons[cut] + (persons[cut] - persons[cut - 1]) * (hidden.index - cut)
    return 100 * (line / hidden - 1).abs().max()


race = blind.assign(Ruler=[ruler_error(cut) for cut in cuts]).agg(["median", "max"])
race.rename_axis(columns="Largest error, %").round(2)

# %% tags=["solution", "hide-input"]
chapter.holds("better in the typical trial", race.loc["median"].idxmin() == "Ruler")
chapter.holds("its worst trial is worse than any wave's", race.loc["max"].idxmax() == "Ruler")

# %% [markdown] tags=["solution"]
# The ruler is better in the typical trial, but its worst trial is worse than any wave's. The world's
# population changes so smoothly that a small error is no feat. A method's accuracy means little until
# we set it beside a simple rival's. The [back-test](backtest.ipynb) does that for every method in this
# book.

# %% [markdown]
# ## The ledger
#
# The paper prints its data, so most rows test the whole calculation. Where its text repeats a number
# from a table, the two share a row.
#
# We adopted the rule `"stable"` because it gives the printed windows and periods of families A and B.
# Those four numbers agree with the paper, but we cannot count them as evidence. They are marked
# `calibrated`, and so is one sentence that follows from them.

# %% tags=["hide-input"]
# Tables 2 and 3.
chapter.claim("models", len(scores["A"]))
for family, ceiling in ceilings.items():
    chapter.claim(f"ceiling-{family}", ceiling)
for family in fits:
    chapter.claim(f"accurate-{family}", table_2.loc[family, "Condition I"])
    chapter.claim(f"stable-{family}", table_2.loc[family, "I and II"])
    chapter.claim(f"shortest-tau-{family}", table_3.loc[family, "τ"])
    chapter.claim(f"shortest-k-from-{family}", table_3.loc[family, "First k"])
chapter.claim("shortest-k-to-A", table_3.loc["A", "Last k"])
chapter.claim("shortest-count-B", table_3.loc["B", "Models"])  # B has a single k
chapter.claim("shortest-k-to-C", table_3.loc["C", "Last k"])

# %% tags=["hide-input"]
# Table 4. Both rules choose the same model in family C.
how = "We search the stable models only, because that gives the printed model."
for family in fits:
    for name, column in (("tau", "τ"), ("k", "k")):
        if rule == "stable" and family != "C":
            chapter.calibrated(f"{name}-{family}", table_4.loc[family, column], how=how)
        else:
            chapter.claim(f"{name}-{family}", table_4.loc[family, column])
    chapter.claim(f"fit-error-{family}", table_4.loc[family, "δL, %"])
    chapter.claim(f"test-error-{family}", table_4.loc[family, "δR, %"])

# %% tags=["hide-input"]
# What the text says of those tables.
stable_share = table_2["I and II"] / len(scores["A"])
chapter.claim("few-stable", stable_share.max() < 0.05)
chapter.claim("most-and-fewest", {*table_2.idxmax()} == {"B"} and {*table_2.idxmin()} == {"C"})
worst = table_4[["δL, %", "δR, %"]].max(axis=1)
chapter.claim("half-percent", worst.max())
chapter.claim("B-lowest", worst.idxmin() == "B")
is_longest = (table_4["τ"] == table_3["τ"])[["A", "C"]].all()
if rule == "stable":
    how = "This follows from the window of A's chosen model."
    chapter.calibrated("best-is-longest", is_longest, how=how, follows=["tau-A"])
else:
    chapter.claim("best-is-longest", is_longest)

# %% tags=["hide-input"]
# The most stable model, and eq. 15.
leaders = steadiness.idxmin()
c_leads = (leaders == "C").sum()
needs = f"a measure, which the paper does not name: C leads on {c_leads} of our {len(leaders)}"
chapter.untestable("most-stable", needs=needs)

in_print = {f: (chapter.printed(f"k-{f}"), chapter.printed(f"tau-{f}")) for f in fits}
moved = [f for f, fit in minimax.items() if (fit.k, fit.tau) != in_print[f]]
why = f"In families {' and '.join(moved)}, eq. 15 picks other models. "
why += "Table 4 has the best of the stable ones."
chapter.claim("eq15", not moved, why=why)

# %% tags=["hide-input"]
# The forecasts.
for (year, family), value in ours.stack(future_stack=True).items():
    chapter.claim(f"forecast-{year}-{family}", value)
chapter.claim("meets-oecd", (ours.loc[2015].round(1) == quoted.loc[2015, "OECD"]).all())
chapter.claim("below-others", ours.loc[2050].max() < quoted.loc[2050].min())
gap = (ours.loc[2050] - quoted.loc[2050, "OECD"]).abs()
chapter.claim("order-2050", (gap.idxmin(), gap.idxmax()) == ("B", "C"))
b_gap = (curves["B, shortest"] / curves["B"] - 1).loc[2013:2050].abs().max()
chapter.near("B-comparable", b_gap, of="the chosen model's forecast")

# %% tags=["hide-input"]
# The constants.
fit_shift = constants["Change of fit, %"].max()
at_ten = changes.loc[("B", 26.29), "2050, billions"]
chapter.untestable(
    "insensitive",
    needs="a measure, which the paper does not name: with constants up to 10% away, the fitted "
    f"curves move by at most {fit_shift:.1f}%, but B's forecast for 2050 by {at_ten:.0f}%",
)

# %% tags=["hide-input"]
# The final remarks.
official = un_2012["medium"].loc[2020:2050]
shortfall = curves.loc[official.index, list(fits)].rsub(official, axis=0)
chapter.claim("slower-than-oecd", (shortfall.loc[2050] > shortfall.loc[2045]).all())
largest_miss = misses.loc[2014:].abs().max()
b_is_best = largest_miss.drop("Straight line").idxmin() == "Family B"
why = (
    f"So far. Its largest error in 2014–2023 is {largest_miss['Family B']:.1f}%, against "
    f"{largest_miss['Family A']:.1f}% for A and {largest_miss['Family C']:.1f}% for C. "
    f"A straight line's is {largest_miss['Straight line']:.1f}%."
)
chapter.claim("B-most-accurate", b_is_best, why=why)
chapter.untestable("like-2017", needs="the forecasts of the authors' paper of 2017")

# %% tags=["hide-input"]
# Our own sentences: on the model and the paper's results.
in_tables = chapter.answers().query("location.str.startswith('Table')")
same_models = all((fit.k, fit.tau) == in_print[family] for family, fit in fits.items())
replicate = same_models and in_tables["verdict"].isin(["exact", "calibrated"]).all()
chapter.holds("Its tables replicate digit for digit", replicate)
chapter.holds("the half per cent is not forecast accuracy", blind.median(axis=None) > 0.5)
chapter.holds("They match the UN's 2012 revision", revision_gap < 2000)  # both are rounded
gains = billions.diff()
lately = billions.loc[1990:]
chord = np.linspace(lately.iloc[0], lately.iloc[-1], len(lately))
chapter.holds("first curved upward", gains[1988] > 1.5 * gains[1951])
chapter.holds("has lately run almost straight", (lately / chord - 1).abs().max() <= SAME)
chapter.holds("gives it the same two scores", np.allclose(scores["B"].loc[k, tau], by_hand))
chapter.holds("That is the model that we built by hand", best(stables["B"]).index[0] == (k, tau))
chapter.holds("Fewer than one model in a hundred is stable", stable_share.max() < 0.01)
chapter.holds("most of those belong to family B", stable_share["B"] > stable_share.sum() / 2)
chapter.holds("Hundredths of a per cent separate their errors", worst.max() - worst.min() < 0.1)
chapter.holds("Family B does best here too", table_3["τ"].idxmin() == "B")
chapter.holds("They are not random scatter", errors.apply(pd.Series.autocorr).min() > 0.8)
chapter.holds("C comes first on two of them", c_leads == 2)

# %% tags=["hide-input"]
# On the forecasts.
on_data = curves.loc[:2013, list(fits)]
chapter.holds("agree on the past", (on_data.max(axis=1) / on_data.min(axis=1)).max() <= 1 + SAME)
chapter.holds("part ways soon after it", ours.loc[2050].max() > (1 + NEAR) * ours.loc[2050].min())
chapter.holds("All three fall below the OECD's projection", shortfall.min(axis=None) > 0)
chapter.holds("and C the furthest", (shortfall.idxmax(axis=1) == "C").all())
chapter.holds("can hardly be told apart", b_gap <= SAME)

# %% tags=["hide-input"]
# On what lies beyond the paper.
chapter.holds("Every wave stays within a few per cent", largest_error.max() <= 100 * NEAR)
rising = by_period.max().is_monotonic_increasing and by_period.idxmax().is_monotonic_increasing
chapter.holds("the later and higher the crest", rising)
spread = agreed.max() / agreed.min() - 1
chapter.holds("They nearly agree on 2050", spread["2050, billions"] <= NEAR)
below = agreed["2050, billions"].min() - ours.loc[2050, ["A", "C"]].max()
chapter.holds("fall below the whole range", below > 0)
chapter.holds("rule most of these periods out", agreed["Period, years"].nunique() < 301 / 2)
reachable = np.mean([grid.min() < 1 for grid in maps.values()])
chapter.holds("Almost every window gives a model within 1%", reachable >= 1 - NEAR)
chapter.holds("it chooses none of them here", trials["tau"].min() >= 20)
chapter.holds("Most are above the half per cent", blind.median(axis=None) > 0.5)

# %% tags=["hide-input"]
# On what happened.
in_2023 = misses.loc[2023]
line_is_best = misses.loc[2014:].abs().idxmin(axis=1).eq("Straight line").all()
revised = 100 * (billions[2013] / world[2013] - 1)
chapter.holds("family B has indeed done best so far", b_is_best)
chapter.holds("the straight line has done better than all of them", line_is_best)
chapter.holds(
    "further off than a straight line", in_2023["Family B"] < in_2023["Straight line"] < 0
)
chapter.holds("About half of B's error", abs(revised / in_2023["Family B"] - 0.5) <= NEAR)

# %% tags=["hide-input"]
# On the differences.
raised = constants.loc["B", 26.29]
chapter.holds("That is true of the fit to the past", fit_shift <= 100 * SAME)
chapter.holds("and of family C's forecast", changes.loc["C"].max(axis=None) <= 100 * SAME)
chapter.holds("It is not true of family B's forecast", at_ten > 100 * NEAR)
chapter.holds("it has none", raised["Stable models"] == 0)
chapter.holds("stays within half a per cent of the data", constants["Largest error, %"].max() < 0.5)
chapter.holds("B then forecasts less than A or C", raised["2050, billions"] < ours.loc[2050].min())
chapter.holds("Part of the change comes through the choice of model", shift_kept < shift)
others = equation_15.loc[["A", "B"]]
better = others["δR, %"].between(others["δL, %"], worst[others.index], inclusive="neither")
chapter.holds("These do slightly better, but they are not stable", better.all())

# %% tags=["hide-input"]
chapter.show_ledger()
