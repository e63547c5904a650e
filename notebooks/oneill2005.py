# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # O'Neill 2005: scenarios from a probabilistic projection

# %% [markdown] tags=["scorecard"]
# O'Neill picks four scenarios out of many simulated futures. Their order and the widths of their
# intervals replicate, but our totals for 2100 miss the published ones by up to
# {glue:text}`world_gap:.0f`%. The UN now expects the world of 2050 to be close to his highest scenario.
#
# Our results rest on a reconstruction of his simulations, so a gap may be ours and not his.

# %% [markdown]
# {cite:t}`oneill2005` made the four population scenarios of the Millennium Ecosystem Assessment, an
# international study of the world's ecosystems. He drew them out of 10,000 simulations by IIASA, the
# International Institute for Applied Systems Analysis. We do not have those simulations. So we
# rebuilt them as well as we could, and ran his method on this **reconstruction**.
#
# **Ledger:** {glue:text}`tally`.
#
# The *ledger* is the table at the end of this chapter. It lists the paper's results, or *claims*, and
# gives each a verdict. [Verdicts](../book/guide/verdicts.md) explains the words in this count.
#
# ## The question
#
# A scenario study tells a few stories about the future, called *storylines*, and needs one population
# path for each. A *probabilistic projection* works the other way round. It simulates thousands of
# possible paths, and tells no story about any of them. Can such a projection supply a path for each
# storyline? And can it say how wide a range of populations fits each storyline?

# %% tags=["parameters", "hide-input"]
# Simulations in the database. Range: 5000 to 100000.
simulations = 10_000
# Paths drawn for each storyline and region. Range: 500 to 20000.
conditional_paths = 2000
# The percentile of each rate that drives a storyline's single path. Range: 1 to 99.
percentile = 50.0
# Your own storyline: low, medium, high or any, then exceptions, as in "low, South Asia: high".
fertility = "low, Sub-Saharan Africa: high"
# Its mortality, in the same form.
mortality = "medium"
# Its migration, in the same form.
migration = "medium"
# How its paths are found. Choices: combined, filtered.
selection = "combined"
# The seed of all simulations. Range: 0 to 4294967295.
seed = 0

# %% tags=["model", "hide-input"]
from dataclasses import replace
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline
from scipy.stats import norm

import popmodels as pm
from popmodels.io import bundled
from popmodels.report import NEAR, SAME, Chapter, against, charts, style
from popmodels.storylines import PERIODS, YEARS, Rates, combine_regions, headlines, simulate

# %% tags=["hide-input"]
chapter = Chapter("oneill2005")

# %% [markdown]
# ## The idea
#
# Start from a *database* of simulated futures. Each simulation has its own paths of three *rates*
# (fertility, mortality and migration) in 13 regions, for every five-year *period* from 2000 to 2100.
# The code below makes our reconstruction of IIASA's database. [A later
# section](#the-simulations-that-we-rebuilt) says how.
#
# Like the paper, we take our examples from two of the regions, North Africa and Western Europe.

# %% tags=["model"]
database = simulate(simulations, seed)
world, regions = database.world, database.world.regions
AFRICA, EUROPE = regions.index("North Africa"), regions.index("Western Europe")
MIDDLES = PERIODS + 2.5  # PERIODS holds the first years of 2000-2005, ..., 2095-2100

# %% [markdown]
# A storyline says little more than "fertility stays high". So keep the simulations in which fertility
# does stay high, and set the others aside. The median of the kept simulations becomes the storyline's
# single path. Their spread shows what the storyline leaves open.
#
# "High" always means high compared with the other simulations of that region. In the picture even the
# high paths fall, but they stay above most of the others.

# %% tags=["hide-input"]
COLOURS = {"go": style.INDIGO, "tg": style.SKY, "os": style.PINK, "am": style.OLIVE}
some, is_high = database.paths("fertility", AFRICA), database.meets("fertility", AFRICA, "high")

figure, ax = plt.subplots(figsize=(7.4, 3.4))
for group, label, colour, alpha in (
    (some[~is_high][:40], "Set aside", style.GREY, 0.3),
    (some[is_high][:10], "Kept", COLOURS["os"], 0.9),
):
    for number, path in enumerate(group):
        name = f"_{label} {number}" if number else label
        ax.plot(MIDDLES, path, label=name, color=colour, alpha=alpha, linewidth=0.8)
middle = np.median(some[is_high], axis=0)
ax.plot(MIDDLES, middle, label="Median of all that are kept", color=style.BLACK, linewidth=2.2)
ax.set(xlabel="Year", ylabel="Children per woman", ylim=0)
charts.legend_above(figure)
chapter.figure(
    "idea",
    figure,
    caption="Some simulated paths of North Africa's fertility. Those that stay high are kept.",
    alt="A tangle of wandering paths. Those that are kept run along its upper side, around their median.",
)

# %% [markdown]
# Why not just pick one simulation that fits? There may be none. Three rates that are each low, medium
# or high make $3^3 = 27$ combinations in one region. In only four regions they make $27^4$, which is
# over half a million. That is far more than there are simulations. And a simulation that did fit would
# bring its own accidents along, such as a baby boom that is no part of the storyline.
#
# ## The method
#
# O'Neill's method has four steps, and would work on any such database. He labels each path low,
# medium or high. He says which labels each storyline needs. He takes the median of the paths with
# those labels, and then puts an interval around it.
#
# ### Step 1: call a path low, medium or high
#
# A storyline speaks of lasting tendencies, so a path is judged by its average over a *window* of years.
# Rank all simulations by that average. A path has the *level* "high" if it is in the top third in
# each of three long windows, and in the top half in two short ones. The table gives all three levels.
#
# | Windows | Low | Medium | High |
# |---|---|---|---|
# | 2000–2050, 2025–2075 and 2050–2100 | lowest third | middle third | highest third |
# | 2000–2015 and 2085–2100 | lower half | middle half | upper half |
#
# Without the short windows, the chosen paths would drift back to the middle at both ends of the
# century. Exercise 1 shows this. (The paper defines those two windows in its note 5.)
#
# In symbols, let $a_w$ be a path's average in the window $w$. Let $Q_w(p)$ be the value below which the
# share $p$ of all simulations' averages lies. Each entry in the table is a range of shares, from
# $p_w^-$ to $p_w^+$. The highest third, for example, runs from $2/3$ to 1. A path has a level if
#
# $$
# Q_w(p_w^-) \le a_w \le Q_w(p_w^+) \quad \text{in every window } w .
# $$ (on-level)
#
# Each rate in each region is judged by itself. Here is the rule in code. It ends by counting the
# simulations in which North Africa's fertility is low, medium or high.

# %%
THIRDS = {"low": (0, 1 / 3), "medium": (1 / 3, 2 / 3), "high": (2 / 3, 1)}
HALVES = {"low": (0, 1 / 2), "medium": (1 / 4, 3 / 4), "high": (1 / 2, 1)}
LONG = [(2000, 2050, THIRDS), (2025, 2075, THIRDS), (2050, 2100, THIRDS)]
ENDS = [(2000, 2015, HALVES), (2085, 2100, HALVES)]


def stays(paths: np.ndarray, level: str, windows: list = LONG + ENDS) -> np.ndarray:
    """Which paths keep to a level in every window."""
    kept = np.ones(len(paths), dtype=bool)
    for first, last, shares in windows:
        inside = (first <= PERIODS) & (last > PERIODS)
        average = paths @ (inside / inside.sum())
        lower, upper = np.quantile(average, shares[level])
        kept &= (lower <= average) & (average <= upper)
    return kept


{level: int(stays(database.paths("fertility", AFRICA), level).sum()) for level in THIRDS}

# %% [markdown]
# The three counts add up to a small part of the database. So most paths get no level at all, because
# they wander from one third into another. O'Neill stresses that the windows and the thirds are choices,
# and that his results depend on them. From here on we mostly call the package's `database.meets`, which
# applies the same rule.
#
# ### Step 2: give each storyline its levels
#
# The Assessment tells four storylines.
#
# - **Global Orchestration** (GO) is a connected world that invests in people. Fertility and mortality
#   fall fast, and many people migrate.
# - **Order from Strength** (OS) is the opposite, a world of closed regions. Fertility and mortality
#   stay high, and few people migrate.
# - **TechnoGarden** (TG) manages nature by technology. Every rate is medium.
# - **Adapting Mosaic** (AM) starts like Order from Strength, until its regions learn from each other.
#
# Four regions are an exception, because they already had fewer than 1.7 children per woman in 2000. In
# Global Orchestration the world's regions become more alike, so the fertility of these four is medium.
# In Order from Strength the regions drift apart, so the fertility of these four is low.
#
# In the code, `VERY_LOW` lists the four regions, and `"*"` stands for all the others.

# %% tags=["model"]
VERY_LOW = ["Western Europe", "Eastern Europe", "European former USSR", "Pacific OECD"]
LOW = ["North America", "China region"]  # fertility between 1.7 and 2.1 in 2000

storylines = {  # fertility, mortality, migration
    "go": pm.Storyline({"*": "low"} | dict.fromkeys(VERY_LOW, "medium"), "low", "high"),
    "tg": pm.Storyline("medium", "medium", "medium"),
    "os": pm.Storyline({"*": "high"} | dict.fromkeys(VERY_LOW, "low"), "high", "low"),
}
NAMES = {
    "go": "Global Orchestration",
    "tg": "TechnoGarden",
    "os": "Order from Strength",
    "am": "Adapting Mosaic",
}

# %% tags=["hide-input"]
rows = {
    "Fertility, above 2.1 in 2000": ("fertility", AFRICA),
    "Fertility, 1.7 to 2.1": ("fertility", regions.index(LOW[0])),
    "Fertility, below 1.7": ("fertility", EUROPE),
    "Mortality": ("mortality", AFRICA),
    "Migration": ("migration", AFRICA),
}
table_1 = pd.DataFrame(
    {
        NAMES[key]: [storyline.levels(rate, regions)[region] for rate, region in rows.values()]
        for key, storyline in storylines.items()
    },
    index=pd.Index(rows, name="Rate"),
)
table_1[NAMES["am"]] = table_1[NAMES["os"]] + ", then medium"
table_1.loc["Migration", NAMES["am"]] = table_1.loc["Migration", NAMES["os"]]
chapter.table("table-1", table_1, caption="The storylines' levels.")

# %% [markdown]
# The storylines end in 2050. The paper keeps their levels to 2100 only to see where they would lead.
#
# ### Step 3: one path for each storyline
#
# Take one rate in one region. Let $K$ be the simulations in which that rate has the storyline's level,
# and let $v_i(t)$ be its value in simulation $i$ and period $t$. The storyline's rate $v^*$ is their
# median, period by period:
#
# $$
# v^*(t) = \operatorname*{median}_{i \in K}\, v_i(t) .
# $$ (on-median)
#
# Do this for every rate and region. Then project the population once, with these median rates. In the
# code, `world.totals` does the projecting, by following births, deaths and migrants age by age. The
# result is the storyline's *single path*. The paper calls it the deterministic projection.
#
# Adapting Mosaic has no simulations of its own. It follows Order from Strength to 2010, and reaches
# TechnoGarden's fertility and mortality by 2050. In between, we move its rates from the one storyline
# to the other at a steady pace. Its migration stays low throughout.

# %% tags=["model"]
shift = np.interp(MIDDLES, [2010, 2050], [0, 1])


def mosaic(early: Rates, late: Rates) -> Rates:
    """Adapting Mosaic's rates, from those that it starts with and those that it reaches."""
    return Rates(
        fertility=(1 - shift) * early.fertility + shift * late.fertility,
        mortality=(1 - shift) * early.mortality + shift * late.mortality,
        migration=early.migration,
    )


rates = {key: database.representative(story, percentile) for key, story in storylines.items()}
rates["am"] = mosaic(rates["os"], rates["tg"])
deterministic = {  # millions, by region and year
    key: pd.DataFrame(world.totals(each)[0], regions, YEARS) for key, each in rates.items()
}
in_2100 = {NAMES[key]: table[2100].sum() / 1000 for key, table in deterministic.items()}
pd.DataFrame({"World in 2100, billions": in_2100}).round(1)

# %% [markdown]
# ### Step 4: an interval around each path
#
# "Fertility is high" is one *criterion*, and a storyline has three, one for each rate. Keep the
# simulations that meet a region's criteria, and look at their populations. The storyline's 80% interval
# runs from the 10th percentile of those populations to the 90th. The paper calls this the conditional
# projection.
#
# In each region the paper uses only two of the three criteria:
#
# - In North Africa hardly any simulations meet all three. The paper drops migration, which matters
#   little there. We do the same wherever fertility was above 2.1 in 2000.
# - Where fertility was already low, the paper drops fertility, on principle. We know too little about
#   what makes low fertility rise or fall. So no storyline can rule out any path of fertility there.


# %%
def papers_criteria(storyline: pm.Storyline) -> pm.Storyline:
    levels = {
        rate: dict(zip(regions, storyline.levels(rate, regions), strict=True))
        for rate in Rates._fields
    }
    for region in regions:
        dropped = "fertility" if region in VERY_LOW + LOW else "migration"
        levels[dropped][region] = "any"
    return pm.Storyline(**levels)


matches = {
    key: database.matching(papers_criteria(story), AFRICA) for key, story in storylines.items()
}
{NAMES[key]: int(matching.sum()) for key, matching in matches.items()}  # in North Africa

# %% [markdown]
# Even with only two criteria, North Africa is left with a few dozen simulations at most. The paper
# makes do with them.
#
# We can have as many as we like, because the three rates are independent. Instead of waiting for a
# simulation in which every rate fits at once, we draw paths of each rate by itself. We keep the paths
# that have the right level, and only then put the three rates together. This shortcut,
# `database.combined`, gives the same distribution as searching the database. We take
# {glue:text}`conditional_paths:,d` paths for each storyline and region.
#
# For the world, the paper adds up one randomly chosen path from each region. That treats the regions
# as independent of each other.

# %%
rng = np.random.default_rng([seed, 2])
samples = {  # millions, by path, region and year
    key: database.combined(papers_criteria(storyline), conditional_paths, rng)
    for key, storyline in storylines.items()
}
worlds = {  # billions, by path and year
    key: combine_regions(list(sample.swapaxes(0, 1)), size=20_000, correlation=0, rng=rng) / 1000
    for key, sample in samples.items()
}

# %% [markdown]
# ## The simulations that we rebuilt
#
# O'Neill took his database from {cite:t}`lutz2001`. Our reconstruction of it has two parts.
#
# The first part is a *cohort-component* projection. It counts each region's people by sex and by
# five-year age group. In every period, each group grows five years older, loses those who die and
# gains its migrants. The women's children form the new youngest group.
#
# The second part makes the rates random. Each rate wanders around a mean, and the means come from the
# UN's projection of 2010. After 2030, mean fertility runs to a *long-run level* that all regions
# share. Two settings describe the wandering. The *spread* says how far a rate strays from its mean. The
# *memory* says how many years pass before a random push has worn off.
#
# Three numbers were *calibrated*, which means that we set each to match a published result. That the
# reconstruction agrees with those results is therefore no evidence for it, or for the paper.
#
# | We set | To | So as to match |
# |---|---|---|
# | The memory | {glue:text}`memory:d` years | One count in the paper's Table 2 |
# | The spread of fertility | An 80% interval of ± {glue:text}`fertility_range:.2f` children, where the mean is 2 or less | The widths of the paper's three bands of fertility in North Africa |
# | The long-run level of fertility | {glue:text}`long_run:.2f` children | IIASA's headline figures for the world's population |
#
# We set no number to match a storyline's population. So the published populations are a test of the
# reconstruction. But the test is not blind, for two reasons. First, we knew the published totals when
# we chose the formula for fertility's spread. Second, TechnoGarden runs close to the median of all
# simulations, and we tuned that median to IIASA's.
#
# **Our long-run level of fertility is lower than IIASA's.** IIASA gave each region a level between 1.5
# and 2.0 children. Our {glue:text}`long_run:.2f` lies below that whole range. It is the value that
# brings our world nearest to IIASA's headline figures, so it probably makes up for other differences
# between the two models. Do not read it as an estimate of future fertility.
#
# The reconstruction also **uses hindsight**. The UN's figures for 2000–2010 are estimates of what
# happened, which IIASA did not have.
#
# The folds below give the equations and our checks. You can skip them and go on to the results.

# %% [markdown] tags=["derivation"]
# **The equations of the cohort-component projection**
#
# Let $N_x(t)$ be a region's women, or its men, aged $x$ to $x + 4$ in the year $t$. There are 21
# such groups, for $x = 0, 5, \dots, 100$. In one period each group moves up, loses those who die, and
# gains its net migrants $M$:
#
# $$
# N_{x+5}(t+5) = N_x(t)\, S_{x+5} + M_{x+5} , \qquad S_{x+5} = \frac{L_{x+5}}{L_x} .
# $$ (on-survive)
#
# The survival ratio $S$ comes from a life table. There $L_x$ is the number of years that a newborn can
# expect to live between the ages $x$ and $x + 5$. The last group, 100 and over, also keeps its own
# survivors.
#
# A woman has $F_x$ children while she is in group $x$. The sum of the $F_x$ is her *total fertility*.
# We average the number of women $N^\text{f}$ over both ends of the period, so the births are
#
# $$
# B = \sum_{x=15}^{45} F_x\, \frac{N^\text{f}_x(t) + N^\text{f}_x(t+5)}{2} .
# $$ (on-births)
#
# The sex ratio at birth divides them into girls and boys. The share $S_0 = L_0 / 5$ of them survives
# to form the new first group, together with its migrants $M_0$.
#
# The life table starts from death rates $\mu_x$ for the ages 0, 1–4, 5–9, …, 95–99, and 100 and over.
# Let $n$ be a group's width. Those who die in the group have lived $n_x$ years in it, which is near
# $n/2$. For infants we take $0.07 + 1.7 \mu_0$, but at most 0.35, and for the ages 1–4 we take 1.5.
# Starting from $l_0 = 1$, the chance $q_x$ of dying in a group, the survivors $l_x$ and the years
# lived $L_x$ are
#
# $$
# \begin{gathered}
# q_x = \frac{n\, \mu_x}{1 + (n - n_x)\, \mu_x} , \\
# l_{x+n} = l_x (1 - q_x) , \qquad L_x = \frac{l_x\, q_x}{\mu_x} .
# \end{gathered}
# $$ (on-life-table)
#
# In the last group $q_{100} = 1$. Life expectancy is the sum of all $L_x$. For {eq}`on-survive` we add
# the first two groups together, and everyone over 95 survives with
# $S_{100} = L_{100} / (L_{95} + L_{100})$.

# %% [markdown] tags=["derivation"]
# **A check: given the UN's rates, does the projection give the UN's populations?**
#
# `world.totals` takes the cohort-component step twenty times for all regions. Before we trust it with
# random rates, we give it the rates of the UN's 2010 projection. The UN calls its central projection
# the *medium variant*. Its high and low variants add or take away up to half a child per woman.

# %% tags=["folded"]
tables = bundled.projection_tables()
un_2010 = tables["medium-variant"] / 1000
engine = pd.DataFrame(world.totals(world.medium_variant)[0], un_2010.index, YEARS)
for table in (un_2010, engine):
    table.loc["World"] = table.sum()

variant_gap = tables["variant-gap"].reindex(columns=PERIODS).ffill(axis=1).fillna(0).to_numpy()
for variant, sign in (("high", 1), ("low", -1)):
    shifted = world.medium_variant.fertility + sign * variant_gap
    row = f"World, {variant} variant"
    engine.loc[row] = world.totals(world.medium_variant._replace(fertility=shifted))[0].sum(axis=0)
    un_2010.loc[row] = 1000 * bundled.world_totals("UN 2010")[variant][YEARS]
engine_gap = 100 * (engine / un_2010 - 1).abs().max(axis=1)

# %% tags=["folded", "hide-input"]
proof = {"UN, 2100": un_2010[2100], "Ours, 2100": engine[2100]}
chapter.table(
    "engine-check",
    pd.DataFrame(proof | {"Largest gap, 2000–2100, %": engine_gap}).rename_axis("Region"),
    formats={"Largest gap, 2000–2100, %": ".2f", "*": ",.1f"},
    caption="The UN's 2010 projection in millions, and our result from the same rates. The "
    "medium variant comes back within 2% in every region.",
)

# %% [markdown] tags=["derivation"]
# **The equations of the random rates**
#
# Three numbers drive a region in each period.
#
# - *Fertility* is the total number of children per woman. We share it out among the mothers' ages as
#   the UN's projection does.
# - *Mortality* is the number of years by which life expectancy falls short of the UN's. We multiply
#   each sex's death rates by whatever number gives that shortfall.
# - *Migration* is a factor that multiplies the UN's net migrants at every age. No more people can leave
#   than are there. If the world's arrivals and departures differ, we scale the larger total down.
#
# Each of the three is a mean $\bar v$ plus a random departure, whose spread is $s$:
#
# $$
# v(t) = \bar v(t) + s(t)\, z(t) , \qquad
# z(t) = \frac{\varepsilon_t + \varepsilon_{t-1} + \dots + \varepsilon_{t-m+1}}{\sqrt m} .
# $$ (on-random)
#
# The yearly shocks $\varepsilon$ are independent and standard normal. So $z$ has variance one, and it
# forgets a shock after $m$ years. That number $m$ is the memory. The shocks begin long before 2000,
# and each period takes the mean of $z$ over its five years.
#
# The three rates are independent of each other, but the regions are not. A region's shock is
# $\sqrt\rho$ times a shock that all regions share, plus $\sqrt{1 - \rho}$ times one of its own. So any
# two regions have the correlation $\rho$. In the table, $h$ is the number of years from 2000 to the
# middle of a period.
#
# | Rate | Mean $\bar v$ | Spread $s$ | $\rho$ |
# |---|---|---|---|
# | Fertility | The UN's to 2025–30, then straight to {glue:text}`long_run:.2f` in 2080–85 | $f(\bar v) \sqrt{\min(h/m, 1)}$ | {glue:text}`fertility_correlation:.1f` |
# | Mortality | 0 | $\sigma \sqrt{h/10}$ | {glue:text}`mortality_correlation:.1f` |
# | Migration | 1, and 0 from 2070 | {glue:text}`migration_spread:.2f`, and 0 from 2070 | 1 |
#
# High fertility is less certain than low fertility. So $f$ is {glue:text}`spread_at_two:.2f` children
# where the mean is 2 or less, and twice that where it is 3 or more, with a straight line between.
# IIASA's account of its assumptions describes a rule with a threshold at 3 children. Our copy breaks
# off there, so the rest of this formula is our own.
#
# A region's $\sigma$ says how much a decade's gain in life expectancy varied among its countries in
# 1965–2000. We take the interquartile range of those gains and divide it by 1.35. That estimates a
# standard deviation without letting one war or famine decide it. Life expectancy should not turn
# abruptly, so its $z$ is a moving average of a moving average. Each runs over $2m/3$ years, and the
# result is rescaled to variance one.
#
# Fertility and the factor on migration are cut off at zero.

# %% [markdown] tags=["derivation"]
# **Every assumption, and where it comes from**
#
# An assumption is *published* by IIASA or O'Neill, taken from the *UN*'s 2010 projection, *our* own,
# or *calibrated*. The assignment of countries to regions is also our own. It is model-labelled: a
# language model made it.
#
# The paper's Table 2 shaped two of our formulas, besides setting the memory. Its counts of mortality
# decided how life expectancy wanders (Exercise 2). Its counts of migration are equal in both regions,
# so we let one draw of migration serve the whole world.

# %% tags=["folded", "hide-input"]
assumptions = bundled.table("projection/assumptions.csv").set_index("name")
assumed = assumptions["value"]
chapter.table(
    "assumptions",
    assumptions.rename(
        index=lambda name: name.replace("_", " ").replace(" un ", " UN "), columns=str.capitalize
    ).rename_axis("Name"),
    formats="g",
    caption="Everything that the reconstruction assumes.",
)
DECILE = norm.ppf(0.9)  # an 80% interval reaches this many standard deviations each way
spread_at_two = 2 * assumed["fertility_spread"]
chapter.glue(
    **assumed[["fertility_correlation", "mortality_correlation"]],
    long_run=assumed["long_run_fertility"],
    memory=int(assumed["memory"]),
    spread_at_two=spread_at_two,
    fertility_range=DECILE * spread_at_two,
    migration_spread=database.random_rates["migration"].spread[0, 0],
)

# %% [markdown] tags=["folded"]
# Adding up the regions gives the world in each simulation, before any storyline is imposed. The paper
# calls this the *unconditional* projection. We interpolate it to single years, and compare it with the
# figures that IIASA published.

# %% tags=["folded", "model"]
unconditional = database.totals.sum(axis=1) / 1000  # billions, by simulation and year
yearly = np.arange(2000, 2101)
published = pm.Forecast(  # the book's name for a chapter's forecast: here ours, and not O'Neill's
    "cohort-component", yearly, CubicSpline(YEARS, unconditional, axis=1)(yearly)
)

# %% tags=["folded", "hide-input"]
targets = bundled.table("projection/headlines.csv").set_index("name")
calibration = targets.assign(
    IIASA=targets["published"], Reconstruction=headlines(database.totals).round(2)
)
chapter.table(
    "calibration",
    calibration.set_index("meaning")[["IIASA", "Reconstruction"]].rename_axis("Headline"),
    formats="g",
    caption="IIASA's headline figures of 2001. The long-run level of fertility was set on them, so "
    "agreement here is no test. Even so, our median peaks higher and sooner.",
)

# %% [markdown] tags=["derivation"]
# **Are the random rates plausible?**
#
# We look at life expectancy first. It is the UN's, less the random shortfall. We draw its intervals,
# and count how often it falls from one period to the next.

# %% tags=["folded"]
un_life = world.life_expectancy.mean(axis=-1).T  # by region and period, the mean of the sexes
shortfall = database.rates.mortality[:5000]
life = un_life - shortfall
past_life = tables["past-life-expectancy"]
past_gains = np.diff(past_life)

falls = {
    "observed": 100 * np.mean(past_gains < 0),
    "simulated": 100 * np.mean(np.diff(life) < 0),
    "early": 100 * np.mean(np.diff(life[..., PERIODS < 2030]) < 0),
    "late": 100 * np.mean(np.diff(life[..., PERIODS >= 2070]) < 0),
    "at_past_pace": 100 * np.mean(np.diff(shortfall) > past_gains.mean(axis=1, keepdims=True)),
}


# %% tags=["folded"]
def deciles(sample: np.ndarray, times: np.ndarray = YEARS) -> pd.DataFrame:
    """The median and the 80% interval of paths, at each time."""
    quantiles = np.quantile(sample, [0.1, 0.5, 0.9], axis=0)
    return pd.DataFrame(quantiles.T, times, ["low", "median", "high"])


# %% tags=["folded", "hide-input"]
figure, axes = charts.panels(4, columns=4, height=2.9, sharex=True, sharey=True)
shown = ["Sub-Saharan Africa", "North Africa", "China region", "Western Europe"]
colour = style.COLOURS[published.method]
for ax, name in zip(axes, shown, strict=True):
    spread = deciles(life[:, regions.index(name)], MIDDLES)
    charts.band(ax, spread["low"], spread["high"], "80% interval", colour, 0.25)
    charts.line(ax, spread["median"], "Median", color=colour)
    estimates = past_life.loc[name].rename(lambda year: year + 2.5)
    charts.line(ax, estimates, "UN 2010 estimates", color=style.BLACK)
    ax.set_title(name, fontsize=9.5)
    ax.set(xlabel="Year", xticks=[1950, 2000, 2050, 2100])
    ax.tick_params(axis="x", labelsize=8)
axes[0].set_ylabel("Life expectancy (years)")
charts.legend_above(figure)
chapter.figure(
    "life-expectancy",
    figure,
    caption="Life expectancy at birth in four regions of the reconstruction, the mean of the sexes.",
    alt="Four rising fans that continue the past. Sub-Saharan Africa's is the widest, and Western Europe's the narrowest.",
)

# %% [markdown] tags=["folded"]
# In 1950–2010, a region's life expectancy fell in {glue:text}`falls_observed:.0f`% of the periods. In
# our simulations it falls in {glue:text}`falls_early:.0f`% of the periods up to 2030, but in
# {glue:text}`falls_late:.0f`% of those after 2070, and in {glue:text}`falls_simulated:.0f`% overall. So
# our paths are too restless late in the century.
#
# Most of that excess comes from the mean. The UN expects gains of {glue:text}`future_gain:.1f` years a
# period, where the past had {glue:text}`past_gain:.1f`, and a small gain is easily undone. If each region
# kept its past pace, life expectancy would fall in only {glue:text}`falls_at_past_pace:.0f`% of the
# periods. Exercise 2 shows why we do not use a steadier process.
#
# Next we check the spreads. The UN's 2024 projection has intervals of its own, which we did not use in
# the reconstruction. We compare the two projections about 25 years after each one starts.

# %% tags=["folded"]
half_widths = {}
for rate, title in (("mortality", "Life expectancy"), ("fertility", "Fertility")):
    ours = DECILE * database.random_rates[rate].spread[:, list(PERIODS).index(2020)]
    half_widths[f"{title}, ours"] = pd.Series(ours, regions)
    half_widths[f"{title}, UN"] = tables["un-intervals"].loc[rate, 2045]
half_widths = pd.DataFrame(half_widths)
life_ratio = half_widths["Life expectancy, ours"] / half_widths["Life expectancy, UN"]
fertility_ratio = half_widths["Fertility, ours"] / half_widths["Fertility, UN"]

# %% tags=["folded", "hide-input"]
sigma = database.random_rates["mortality"].spread[:, 0] / np.sqrt(2.5 / 10)
chapter.table(
    "spreads",
    pd.concat([pd.Series(sigma, regions, name="σ"), half_widths], axis=1).rename_axis("Region"),
    formats={"Fertility, ours": ".2f", "Fertility, UN": ".2f", "*": ".1f"},
    caption="Each region's σ in years, and half the width of its 80% intervals in years and children: "
    "ours for 2020–25, and the UN's for 2045–50, averaged over the region's countries.",
)
chapter.glue(
    **{f"falls_{name}": share for name, share in falls.items()},
    future_gain=np.diff(un_life).mean(),
    under_one=100 * np.mean(database.rates.fertility < 1),
    past_gain=past_gains.mean(),
    life_ratio_least=life_ratio.min(),
    life_ratio_most=life_ratio.max(),
    fertility_ratio_least=fertility_ratio.min(),
    fertility_ratio_most=fertility_ratio.max(),
)

# %% [markdown] tags=["folded"]
# Our intervals of life expectancy are {glue:text}`life_ratio_least:.1f` to
# {glue:text}`life_ratio_most:.1f` times as wide as the UN's. Those of fertility are
# {glue:text}`fertility_ratio_least:.1f` to {glue:text}`fertility_ratio_most:.1f` times as wide, so
# fertility is on the wide side. Its long-run level is also low. Together, these put fertility under one
# child per woman in {glue:text}`under_one:.0f`% of all simulated periods.

# %% [markdown]
# ## The paper's results
#
# ### How many simulations fit a storyline?
#
# The paper counts how many of its 10,000 simulations meet each criterion. Such a count changes by
# chance from one database to the next. So Table 2 gives the count that our reconstruction would have on
# average. That is why its figures differ a little from those of steps 1 and 4, which came from one
# database.
#
# To find the average, we use a large *even sample* of paths. It covers a rate's distribution more
# evenly than random draws do. The rates are independent, so the chance of meeting several criteria is
# the product of the single chances.

# %% tags=["hide-input"]
SLUGS = {AFRICA: "north-africa", EUROPE: "western-europe"}
SINGLES = [(rate,) for rate in Rates._fields]
CRITERIA = [*SINGLES, ("fertility", "mortality"), ("mortality", "migration"), Rates._fields]

# %%
even, passes = {}, {}
for region in SLUGS:
    for rate, law in database.random_rates.items():
        many = even[region, rate] = law.even_sample(region)  # from Sobol's points, with no seed
        for key, storyline in storylines.items():
            passes[key, region, rate] = stays(many, storyline.levels(rate, regions)[region])

chance = {cell: passed.mean() for cell, passed in passes.items()}
counts = {
    (key, region, kept): 10_000 * np.prod([chance[key, region, rate] for rate in kept])
    for key in storylines
    for region in SLUGS
    for kept in CRITERIA
}

# %% tags=["hide-input"]
count_ids = {cell: "-".join(["count", cell[0], SLUGS[cell[1]], *cell[2]]) for cell in counts}
printed_counts = {cell: chapter.printed(claim) for cell, claim in count_ids.items()}
table_2 = {
    f"{key.upper()}, {'N. Africa' if region == AFRICA else 'W. Europe'}": [
        f"{counts[key, region, kept]:.0f} ({printed_counts[key, region, kept]:.0f})"
        for kept in CRITERIA
    ]
    for key in storylines
    for region in SLUGS
}
chapter.table(
    "table-2",
    pd.DataFrame(table_2, pd.Index([" + ".join(kept) for kept in CRITERIA], name="Criteria")),
    caption="Simulations out of 10,000 that meet the criteria: our expected number, and in brackets "
    "the paper's count. GO is Global Orchestration, TG TechnoGarden and OS Order from Strength.",
)

# %% [markdown]
# A third of the paths are high in any one window, but far fewer stay high for a century. Medium is
# rarer still, because the middle third is a narrow band that a path can leave on either side.
#
# ### Fertility under each storyline
#
# Take the paths of fertility that have one level. Their 80% interval, period by period, is that level's
# *band*. Figure 1 draws each storyline's band in its own colour, as a thick median between two thin
# lines. The grey area is the 80% interval of all simulations.

# %% tags=["hide-input"]
fertility_bands = {}
for region in SLUGS:
    many = even[region, "fertility"]
    fertility_bands[region] = {"all": deciles(many, MIDDLES)}
    for key in storylines:
        fertility_bands[region][key] = deciles(many[passes[key, region, "fertility"]], MIDDLES)


# %% tags=["hide-input"]
def draw_all(ax: plt.Axes, band: pd.DataFrame) -> None:
    charts.band(ax, band["low"], band["high"], "All simulations", style.GREY, 0.2)
    charts.line(ax, band["median"], "_All simulations, median", color=style.GREY)
    ax.set_xlabel("Year")


def draw_bands(ax: plt.Axes, bands: dict[str, pd.DataFrame]) -> None:
    draw_all(ax, bands["all"])
    for key in storylines:
        name, colour = NAMES[key], COLOURS[key]
        charts.line(ax, bands[key]["median"], name, color=colour, linewidth=2.2)
        for side in ("low", "high"):
            charts.line(ax, bands[key][side], f"_{name}, {side}", color=colour, linewidth=0.8)


def draw_deterministic(ax: plt.Axes, paths: dict[str, pd.Series]) -> None:
    for key, path in paths.items():
        label = NAMES[key] if key == "am" else f"_{NAMES[key]}, deterministic"
        charts.line(ax, path, label, color=COLOURS[key], linestyle=(0, (5, 2)), linewidth=1.4)


# %% tags=["hide-input"]
figure, axes = charts.panels(2, columns=2, height=3.5, sharey=True)
for ax, letter, region in zip(axes, "ab", SLUGS, strict=True):
    draw_bands(ax, fertility_bands[region])
    ax.set_title(f"({letter}) {regions[region]}")
axes[0].set_ylabel("Total fertility (children per woman)")
charts.legend_above(figure)
chapter.figure(
    "figure-1",
    figure,
    caption="Fertility in the reconstruction: medians (thick) and 80% intervals (thin, or shaded). In "
    "Western Europe, Global Orchestration and TechnoGarden are both medium, and coincide.",
    alt="Three overlapping bands that together span the whole range in North Africa, and its lower part in Europe.",
)

# %% [markdown]
# No path belongs to two levels, yet neighbouring bands overlap. That is because a path is chosen by
# its averages, and may stray in any one period.
#
# ### Population under each storyline
#
# Figure 2 is crowded, so follow one colour at a time. The dashed line is the storyline's single path,
# from step 3. The two thin lines enclose its 80% interval, from step 4. The thick line is the median of
# the simulations that make up that interval. Adapting Mosaic has only a dashed line.

# %% tags=["hide-input"]
sizes = {
    region: {key: deciles(s[:, region]) for key, s in (samples | {"all": database.totals}).items()}
    for region in SLUGS
}
totals = {key: deciles(sample) for key, sample in (worlds | {"all": unconditional}).items()}
world_paths = {key: table.sum() / 1000 for key, table in deterministic.items()}

# %% tags=["hide-input"]
figure, axes = charts.panels(2, columns=2, height=3.8)
for ax, letter, region in zip(axes, "ab", SLUGS, strict=True):
    draw_bands(ax, sizes[region])
    draw_deterministic(ax, {key: t.loc[regions[region]] for key, t in deterministic.items()})
    ax.set(title=f"({letter}) {regions[region]}", ylabel="Population (millions)")
charts.legend_above(figure, columns=3)
chapter.figure(
    "figure-2",
    figure,
    caption="Population in the reconstruction: medians (thick), 80% intervals (thin, or shaded) and "
    "single paths (dashed).",
    alt="In North Africa the storylines separate. In Western Europe their intervals are wide and overlap.",
)

# %% [markdown]
# In North Africa the highest and lowest storylines part for good: from mid-century on, their intervals
# do not overlap.
#
# In Western Europe all three intervals overlap. The reason is that step 4 dropped the criterion of
# fertility there, so every interval allows any fertility. But the single paths of step 3 still use the
# storyline's fertility, which is low under Order from Strength. So that storyline's single path runs
# near the bottom of its own interval.

# %% tags=["hide-input"]
figure, ax = plt.subplots(figsize=(7.4, 4.2))
draw_bands(ax, totals)
draw_deterministic(ax, world_paths)
ax.set_ylabel(charts.BILLIONS)
charts.legend_above(figure, columns=3)
chapter.figure(
    "figure-3",
    figure,
    caption="The world in the reconstruction, drawn as in Figure 2. The storylines' intervals treat the "
    "regions as independent. The shaded interval of all simulations does not.",
    alt="Order from Strength levels off highest, TechnoGarden peaks and eases, Global Orchestration falls furthest.",
)

# %% [markdown]
# Compare each dashed line with the thick line of the same colour. The single path of Order from
# Strength lies above its median, and that of Global Orchestration below. So both lie further out than
# their medians. The reason is China and North America. The single paths give these two regions high or
# low fertility, while the intervals allow them any fertility.
#
# The paper prints no totals for the world, but the Assessment does. From smallest to largest, our four
# storylines come in the Assessment's order. In 2050 each is within {glue:text}`world_gap_2050:.0f`% of
# the published total. By 2100, Global Orchestration is {glue:text}`go_gap:.1f`% too low and Order from
# Strength {glue:text}`os_gap:.1f`% too high. We [look for the reasons](#where-we-differ-and-why) below.

# %% tags=["hide-input"]
assessment = bundled.world_totals("MA")
columns = {}
for year in (2050, 2100):
    ours = pd.Series({NAMES[key]: path[year] for key, path in world_paths.items()})
    columns[f"{year}, Assessment"] = assessment.loc[year]
    columns[f"{year}, ours"] = ours
    columns[f"{year}, gap %"] = 100 * (ours / assessment.loc[year] - 1)
world_totals = pd.DataFrame(columns).sort_values("2100, Assessment")

# %% tags=["hide-input"]
chapter.table(
    "world-totals",
    world_totals.rename_axis("Storyline"),
    formats=".1f",
    caption="The world's single paths, in billions. We take the Assessment's totals second-hand, from "
    "Ecology and Society 11(2):25.",
)
world_gaps = world_totals.filter(like="gap").abs()
chapter.glue(
    conditional_paths=conditional_paths,
    world_gap=world_gaps["2100, gap %"].max(),
    world_gap_2050=world_gaps["2050, gap %"].max(),
    go_gap=world_gaps.loc[NAMES["go"], "2100, gap %"],
    os_gap=world_gaps.loc[NAMES["os"], "2100, gap %"],
)

# %% [markdown]
# ### From storyline to population
#
# Move the slider to follow each storyline from its rates to its people. The storyline with the fewest
# births has the longest lives, and the one with the most births has the shortest. So fertility and
# mortality pull the population in opposite directions.


# %% tags=["hide-input"]
def world_mean(by_region: np.ndarray, key: str) -> pd.Series:
    """A rate averaged over the regions, weighted by their populations under a storyline."""
    weights = deterministic[key][PERIODS]
    return pd.Series(np.average(by_region, axis=0, weights=weights), MIDDLES)


world_fertility = {key: world_mean(each.fertility[0], key) for key, each in rates.items()}
world_life = {key: world_mean(un_life - each.mortality[0], key) for key, each in rates.items()}


# %% tags=["hide-input"]
def draw_story(name: str) -> plt.Figure:
    [key] = [key for key in NAMES if NAMES[key] == name]
    figure, axes = charts.panels(3, columns=3, height=2.8, sharex=True)
    units = ["Children per woman", "Life expectancy (years)", charts.BILLIONS]
    for ax, curves, unit in zip(
        axes, (world_fertility, world_life, world_paths), units, strict=True
    ):
        for other in (other for other in NAMES if other != key):
            charts.line(ax, curves[other], f"_{NAMES[other]}", color=style.GREY, linewidth=0.6)
        charts.line(ax, curves[key], "Single path", color=COLOURS[key], linewidth=2.4)
        ax.set(xlabel="Year", ylabel=unit, xticks=[2000, 2050, 2100])
    if key in totals:
        charts.band(ax, totals[key]["low"], totals[key]["high"], "80% interval", COLOURS[key])
    dots = assessment[name].dropna()
    charts.line(ax, dots, "The Assessment", color=style.BLACK, marker="o", linestyle="")
    ax.set_ylim(0, 1.05 * max(totals["os"]["high"].max(), world_paths["os"].max()))
    ax.legend(loc="lower left", fontsize=8)
    figure.suptitle(f"{name}: {world_paths[key][2100]:.1f} billion in 2100")
    return figure


# %% tags=["hide-input"]
chapter.slider(
    "storyline",
    draw_story,
    list(world_totals.index),
    label="Storyline",
    start=NAMES["tg"],
    caption="The reconstruction's world under one storyline, with the other three in grey. Adapting "
    "Mosaic has no simulations of its own, and so no interval.",
    alt="Three panels: fertility, life expectancy and population from 2000 to 2100 under the chosen storyline.",
)

# %% [markdown]
# ## Beyond the paper
#
# ### If regions move together
#
# Step 4 treated the regions as independent, so that their surprises partly cancel. The paper notes
# that this gives the narrowest interval for the world, and that regions in lockstep would give the
# widest. What lies between?
#
# To find out, we make the regions move together by a chosen amount. First sort each region's paths by
# their population in 2100. Then draw one number for each region from a normal distribution, with a
# chosen correlation between any two of the numbers. A high number picks a high path: if a region's
# number is at the 70th percentile, take its path at the 70th percentile. Add the regions' paths up, and
# repeat many times.
#
# A correlation of 0 gives independent regions, and a correlation of 1 gives lockstep. We measure the
# world's interval by half its width, in per cent of the median.


# %%
def half_width(final: np.ndarray) -> float:
    low, median, high = np.quantile(final, [0.1, 0.5, 0.9])
    return 100 * (high - low) / 2 / median


widths = pd.DataFrame(index=np.linspace(0, 1, 11))
for key, sample in samples.items():
    last = list(sample[:, :, -1:].swapaxes(0, 1))
    # The same draws for every correlation, so that the curves are smooth.
    widths[key] = [
        half_width(combine_regions(last, 5000, correlation, np.random.default_rng(seed)))
        for correlation in widths.index
    ]

# %% tags=["hide-input"]
figure, ax = plt.subplots(figsize=(7.4, 3.4))
for key, curve in widths.items():
    charts.line(ax, curve, NAMES[key], color=COLOURS[key])
ax.set(xlabel="Correlation between regions", ylabel="80% interval in 2100 (± %)")
ax.set(xlim=(0, 1), ylim=0)
charts.label_ends(ax)
chapter.figure(
    "correlation",
    figure,
    caption="The world's uncertainty within each storyline, under the paper's criteria. Lockstep "
    "more than doubles each interval.",
    alt="Three rising curves, of which TechnoGarden's is the lowest.",
)

# %% [markdown]
# ### Ageing
#
# The projection also gives everyone's age. Low fertility and long lives make Global Orchestration by
# far the oldest world.

# %% tags=["hide-input"]
by_age, dependency = {}, {}
for key, each in rates.items():
    later = [step.end[0] for step in world.steps(each)]
    people = by_age[key] = np.sum([world.start, *later], axis=1)  # by year, sex and age
    old = people[:, :, 13:].sum(axis=(1, 2))  # 65 and over
    working = people[:, :, 3:13].sum(axis=(1, 2))  # 15 to 64
    dependency[key] = pd.Series(100 * old / working, YEARS)

# %% tags=["hide-input"]
ages = np.arange(21) * 5 + 2.5
figure, axes = charts.panels(4, columns=4, height=2.9, sharex=True, sharey=True)
for ax, (key, people) in zip(axes, by_age.items(), strict=True):
    for sex, sign, name in ((1, -1, "men"), (0, 1, "women")):
        start, end = sign * people[[0, -1], sex]
        ax.barh(ages, end, 4.6, color=COLOURS[key], alpha=1 - 0.35 * sex, label=name)
        ax.plot(start, ages, color=style.BLACK, linewidth=0.8, label=f"{name} in 2000")
    ax.set_title(NAMES[key], fontsize=9.5)
    ax.xaxis.set_major_formatter(lambda value, _: f"{abs(value):.0f}")
axes[0].set_ylabel("Age (years)")
figure.supxlabel("Millions in each five-year group: men to the left, women to the right")
chapter.figure(
    "pyramids",
    figure,
    caption="The world in 2100 on each storyline's single path, by age and sex. The black outline "
    "is the world of 2000. The top bar is everyone over 100.",
    alt="Four age pyramids, from top-heavy under Global Orchestration to column-shaped under Order from Strength.",
)

# %% tags=["hide-input"]
figure, ax = plt.subplots(figsize=(7.4, 3.4))
for key, ratio in dependency.items():
    charts.line(ax, ratio, NAMES[key], color=COLOURS[key])
ax.set(xlabel="Year", ylabel="Aged 65+ per 100 aged 15–64", xlim=(2000, 2100), ylim=0)
charts.label_ends(ax)
chapter.figure(
    "dependency",
    figure,
    caption="The world's old-age dependency ratio: people aged 65 and over, for every hundred of "
    "working age. It at least doubles in every storyline.",
    alt="All four lines rise, Global Orchestration far the most and Order from Strength the least.",
)

# %% [markdown]
# ### Meeting all three criteria
#
# The paper had too few simulations to use all three criteria at once. The shortcut of step 4, which
# draws each rate by itself, removes that obstacle, so we can give every region an interval under all
# three.

# %% [markdown] tags=["derivation"]
# **The intervals of all 13 regions, and a check of the shortcut**
#
# These intervals put a condition on fertility even in the six regions where O'Neill chose not to.
# There they answer a narrower question than his.

# %% tags=["folded"]
full = {
    key: database.combined(storyline, conditional_paths, rng)
    for key, storyline in storylines.items()
}
full_limits = {key: np.quantile(s[:, :, -1], [0.1, 0.9], axis=0).T for key, s in full.items()}

# %% tags=["folded", "hide-input"]
intervals = {
    NAMES[key]: [f"{low:,.0f}–{high:,.0f}" for low, high in limits]
    for key, limits in full_limits.items()
}
chapter.table(
    "fully-conditioned",
    pd.DataFrame(intervals, pd.Index(regions, name="Region")),
    caption=f"80% intervals for 2100 in millions, each from {conditional_paths:,} paths that meet all three criteria.",
)

# %% [markdown] tags=["folded"]
# Is drawing each rate by itself really the same as filtering the database? Under the paper's two
# criteria there are just enough filtered paths to compare. The means agree within sampling error.

# %% tags=["folded"]
brute_force = {}
for region in SLUGS:
    for key, storyline in storylines.items():
        matching = database.matching(papers_criteria(storyline), region)
        brute, drawn = pd.Series(database.totals[matching, region, -1]), samples[key][:, region, -1]
        error = drawn.std() * np.sqrt(1 / max(len(brute), 1) + 1 / len(drawn))
        brute_force[regions[region], NAMES[key]] = {
            "Filtered paths": len(brute),
            "Their mean": brute.mean(),
            "Combined mean": drawn.mean(),
            "Gap, standard errors": (brute.mean() - drawn.mean()) / error,
        }
brute_force = pd.DataFrame(brute_force).T

# %% tags=["folded", "hide-input"]
chapter.table(
    "brute-force",
    brute_force.rename_axis(["Region", "Storyline"]),
    formats={"Gap, standard errors": "+.1f", "*": ".0f"},
    caption="Filtering against combining, under the paper's two criteria: millions in 2100. The project's "
    "tests compare the whole distributions under all three.",
)

# %% [markdown]
# ### Your own storyline
#
# One function takes all four steps for any levels that you choose. For each rate, write the level of
# most regions first, and then any exceptions. Here fertility is "{glue:text}`fertility`", mortality is
# "{glue:text}`mortality`" and migration is "{glue:text}`migration`".

# %%
yours = pm.project_storyline(
    pm.Storyline(fertility, mortality, migration),
    percentile=percentile,
    selection=selection,
    simulations=simulations,
    n_paths=conditional_paths,
    seed=seed,
)

# %% tags=["hide-input"]
chapter.glue(fertility=fertility, mortality=mortality, migration=migration)
chapter.table(
    "your-storyline",
    yours.query("region == 'World' and year in (2050, 2100)")
    .rename(columns={"lo80": "80% from", "hi80": "80% to"})
    .rename(columns=str.capitalize)
    .rename_axis(["Region", "Year"]),
    formats=",.0f",
    caption="The world under your storyline, in millions: its single (deterministic) path, and its "
    "interval if the regions are independent.",
)

# %% [markdown]
# The table `yours` also holds every region, as in `yours.loc["South Asia"]`. To try other levels from
# the command line, run `popmodels run oneill2005 -p fertility "medium, China region: low" -p mortality low`.
# Add `-p selection filtered` to find the paths in the paper's way. If no simulation fits, the message
# tells you which criterion to relax. The parameter `percentile` replaces the median in
# {eq}`on-median` by another percentile.
#
# ## How the forecast has fared
#
# The published totals that we have are for 2050 and 2100, so none of them can be scored yet. The UN now
# expects {glue:text}`un_2050:.2f` billion people in 2050. That is close to the highest of the four
# scenarios, which has {glue:text}`highest_2050:.1f` billion.
#
# We can score our reconstruction on the years since 2000. That says nothing about IIASA or O'Neill,
# because the reconstruction knows what happened up to 2010.
#
# How much does this hindsight help? To see, we make a second version without it. We rescale all
# simulations so that their median follows the projection that the UN made in 1998. The chart shows the
# first version, with hindsight.

# %% tags=["model", "hide-input"]
un_1998 = bundled.world_totals("UN 1998")["medium"].dropna()
to_2050 = yearly <= 2050
paths = published.paths[:, to_2050]
moved = paths / np.median(paths, axis=0) * CubicSpline(un_1998.index, un_1998)(yearly[to_2050])
without_hindsight = pm.Forecast(published.method, yearly[to_2050], moved)

# %% tags=["hide-input"]
chapter.outcome(
    published,
    since=2000,
    until=2100,
    caption="All simulations of the reconstruction against the UN's 2024 revision.",
    alt="The UN's estimates and projection run above the median, and the projection stays inside the 80% band.",
)
record, record_1998 = (against(each, bundled.world()) for each in (published, without_hindsight))
below, below_1998 = (
    1 - each.probability_above(bundled.world()[2023])[2023]
    for each in (published, without_hindsight)
)
chapter.glue(
    error_2000=-record.loc[2000, "error %"],
    error_2023=-record.loc[2023, "error %"],
    error_2023_from_1998=-record_1998.loc[2023, "error %"],
    below_2023=below,
    below_2023_from_1998=below_1998,
)

# %% tags=["hide-input"]
un_2024 = bundled.world_totals("UN 2024")
un_2050, highest_2050 = un_2024.loc[2050, "medium"], assessment.loc[2050].max()
chapter.glue(un_2050=un_2050, highest_2050=highest_2050)

# %% [markdown]
# The median of all simulations starts {glue:text}`error_2000:.1f`% below today's estimate for 2000, and is
# {glue:text}`error_2023:.1f`% too low in 2023. In that year the world had more people than
# {glue:text}`below_2023:.0%` of the simulations.
#
# The version without hindsight is {glue:text}`error_2023_from_1998:.1f`% too low, and the world had more
# people than {glue:text}`below_2023_from_1998:.0%` of its simulations. So hindsight flatters the
# reconstruction.
#
# Which storyline has the world followed? From 2000 to 2020 the world grew faster than in any of our
# four. It came nearest to {glue:text}`world_story` and {glue:text}`runner_up`, which had hardly parted
# by then. But twenty years of totals are weak evidence, since low fertility and low mortality offset
# each other. The chapter on [ages](ages.ipynb) starts the four storylines afresh from 2020.

# %% [markdown] tags=["derivation"]
# **The same questions, region by region**
#
# On average, an 80% interval should contain the truth for ten or eleven of the 13 regions. We check
# each region's population. We also check its growth since 2000, because the UN has since revised the
# populations from which the reconstruction starts.

# %% tags=["folded"]
observed = tables["outcome"].loc[list(regions)] / 1000
simulated = database.totals[:, :, : observed.shape[1]]
rebased = observed.div(observed[2000], axis=0) * simulated[0, :, :1]

low, high = np.quantile(simulated, [0.1, 0.9], axis=0)
held = pd.DataFrame(
    {
        "Population": ((low <= observed) & (observed <= high)).sum(),
        "Growth since 2000": ((low <= rebased) & (rebased <= high)).sum(),
    }
).drop(2000)

# %% tags=["folded", "hide-input"]
chapter.table(
    "regions-held",
    held.rename_axis("Year"),
    caption="Regions, out of 13, for which the UN's 2024 estimate lies in the 80% interval of all simulations.",
)

# %% [markdown] tags=["folded"]
# The intervals are too narrow in the first years, because they take the population of 2000 as certain.
# Once that start is corrected, most of their early misses go. But the column of growth is no test until
# after 2010, since the UN's estimates of those years drive the reconstruction.
#
# The next table shows which storyline each region has followed. Of the 13 regions,
# {glue:text}`outside:d` grew faster than in all four storylines, or slower.

# %% tags=["folded"]
growth = {}
for key, table in (deterministic | {"Observed": observed}).items():
    table = pd.concat([table, table.sum().to_frame("World").T])
    growth[key] = 100 * (table[2020] / table[2000] - 1)
growth = pd.DataFrame(growth)

stories = growth.drop(columns="Observed")
distance = stories.sub(growth["Observed"], axis=0).abs().rename(columns=NAMES)
outside = ~growth["Observed"].between(stories.min(axis=1), stories.max(axis=1))

# %% tags=["folded", "hide-input"]
chapter.table(
    "since-2000",
    growth.rename(columns={key: key.upper() for key in NAMES})
    .assign(Nearest=distance.idxmin(axis=1) + np.where(outside, " *", ""))
    .rename_axis("Region"),
    formats=".1f",
    caption="Growth from 2000 to 2020 in per cent: the four single paths, and the UN's 2024 "
    "estimates. A star marks a region that fell outside all four.",
)
world_story, runner_up = distance.loc["World"].nsmallest(2).index
chapter.glue(world_story=world_story, runner_up=runner_up, outside=int(outside.drop("World").sum()))

# %% [markdown]
# ## Where we differ, and why
#
# We ran O'Neill's method on our own simulations, and not on his. So a difference here is first of all a
# difference between our reconstruction and IIASA's database. It shows no fault in the paper.

# %% tags=["hide-input"]
MID = list(PERIODS).index(2050)
KEYS = {"low": "go", "medium": "tg", "high": "os"}  # by North Africa's fertility and mortality


def describe(many: dict[str, np.ndarray]) -> pd.Series:
    """North Africa's counts, and its bands of fertility in 2050-55, named as in the ledger."""
    kept, found = {}, {}
    for rate in Rates._fields:
        for key, storyline in storylines.items():
            kept[rate, key] = stays(many[rate], storyline.levels(rate, regions)[AFRICA])
            found[f"count-{key}-north-africa-{rate}"] = 10_000 * kept[rate, key].mean()
    in_2050 = many["fertility"][:, MID]
    for level, key in KEYS.items():
        low, high = np.quantile(in_2050[kept["fertility", key]], [0.1, 0.9])
        found[f"fertility-range-{level}"] = high - low
        found[f"rank-{level}-10"] = 100 * np.mean(in_2050 < low)
        found[f"rank-{level}-90"] = 100 * np.mean(in_2050 < high)
    return pd.Series(found)


# %% tags=["hide-input"]
BANDS = [f"fertility-range-{level}" for level in THIRDS]
printed_bands = np.array([chapter.printed(claim) for claim in BANDS])
described = describe({rate: even[AFRICA, rate] for rate in Rates._fields})

quicker = simulate(simulations, seed, memory=31)
shorter = describe({rate: law.even_sample(AFRICA) for rate, law in quicker.random_rates.items()})
# Least squares sets the spread of fertility on the printed bands again, under the shorter memory.
refit = (shorter[BANDS] @ printed_bands) / (shorter[BANDS] @ shorter[BANDS])
shorter[BANDS] *= refit

# %% tags=["hide-input"]
usual = database.random_rates
half_a_child = simulate(
    fertility_spread=0.5 / DECILE / 2
).random_rates  # ± 0.5 at a mean of 2 children
raised = simulate(long_run_fertility=1.75).random_rates


def wider(laws: dict, rate: str, factor: float) -> dict:
    """The same random rates, with one spread multiplied by a factor."""
    return laws | {rate: replace(laws[rate], spread=factor * laws[rate].spread)}


at_31 = {key: quicker.representative(story, percentile) for key, story in storylines.items()}
own = rates, usual, described  # the storylines' rates, the laws that they follow, and their bands
trials = {  # where each trial starts, and its new laws
    "As reconstructed": (*own, usual),
    "Fertility ± half a child": (*own, half_a_child),
    "Memory of 31 years": (
        at_31,
        quicker.random_rates,
        shorter / refit,
        wider(quicker.random_rates, "fertility", refit),
    ),
    "Mortality's spread × 2": (*own, wider(usual, "mortality", 2)),
    "Long-run fertility 1.75": (*own, raised),
}


# %% tags=["hide-input"]
def under(new: dict, old: dict, chosen: Rates) -> Rates:
    """Fertility and mortality as many spreads from the new means as they were from the old."""
    changed = {}
    for rate in ("fertility", "mortality"):
        z = (getattr(chosen, rate) - old[rate].mean) / old[rate].spread
        changed[rate] = new[rate].mean + z * new[rate].spread
    return chosen._replace(**changed)


world_trials, africa_trials = pd.DataFrame(), pd.DataFrame()
for name, (chosen, old, bands, new) in trials.items():
    tried = {key: under(new, old, chosen[key]) for key in storylines}
    tried["am"] = mosaic(tried["os"], tried["tg"])
    reached = {key: pd.DataFrame(world.totals(tried[key])[0], regions, YEARS) for key in tried}
    for year in (2050, 2100):
        for key in ("go", "tg", "am", "os"):
            world_trials.loc[name, f"{year}, {key.upper()}"] = reached[key][year].sum() / 1000
    for key in storylines:
        africa_trials.loc[name, key.upper()] = reached[key].loc["North Africa", 2100]
    stretch = (new["fertility"].spread / old["fertility"].spread)[AFRICA, MID]
    for level, claim in zip(THIRDS, BANDS, strict=True):
        africa_trials.loc[name, f"{level.capitalize()} band"] = stretch * bands[claim]

# %% tags=["hide-input"]
world_trials.loc["Published"] = assessment.loc[[2050, 2100], world_totals.index].to_numpy().ravel()
middles = [
    np.sqrt(chapter.printed(f"africa-{key}-low") * chapter.printed(f"africa-{key}-high"))
    for key in storylines
]
africa_trials.loc["Published"] = [*middles, *printed_bands]

trial_gaps = 100 * (world_trials / world_trials.loc["Published"] - 1).abs().max(axis=1)
apart_2050 = world_trials["2050, OS"] - world_trials["2050, GO"]
chapter.glue(
    lowest_fertility=rates["go"].fertility[0, regions.index("Sub-Saharan Africa"), PERIODS == 2080][
        0
    ],
    half_child_gap=trial_gaps["Fertility ± half a child"],
    shorter_gap=trial_gaps["Memory of 31 years"],
    doubled_gap=trial_gaps["Mortality's spread × 2"],
    doubled_apart=apart_2050["Mortality's spread × 2"],
    published_apart=apart_2050["Published"],
    doubled_life=2 * DECILE * usual["mortality"].spread[AFRICA, -1],
    africa_ours=africa_trials.loc["As reconstructed", "TG"],
    africa_raised=africa_trials.loc["Long-run fertility 1.75", "TG"],
    africa_low=chapter.printed("africa-tg-low"),
    africa_high=chapter.printed("africa-tg-high"),
    raised_world=world_trials.loc["Long-run fertility 1.75", "2100, TG"],
    published_world=world_trials.loc["Published", "2100, TG"],
)

# %% [markdown] tags=["discrepancy"]
# ### Our storylines lie further apart
#
# Global Orchestration is the storyline with the fewest people, and Order from Strength the one with the
# most. In 2100 our Global Orchestration is {glue:text}`go_gap:.1f`% below the published total, and our
# Order from Strength is {glue:text}`os_gap:.1f`% above the published total. The middle storyline,
# TechnoGarden, is nearer to its published total. These results depend on how widely the random rates
# spread, and the paper tells us too little to fix that.
#
# Our low fertility is probably too low. On Global Orchestration's single path, women in Sub-Saharan
# Africa have only {glue:text}`lowest_fertility:.1f` children in 2080–85. That comes from putting a wide
# spread around a low long-run level.
#
# We tried three other assumptions, and each brings the totals nearer. But each also loses something
# else that was published.
#
# - **Less spread in fertility.** The Assessment gives eight totals, for four storylines in two years.
#   With ± half a child in place of ± {glue:text}`fertility_range:.2f`, our largest gap from those
#   totals is {glue:text}`half_child_gap:.0f`%. But all three bands of fertility are then narrower than
#   the paper's.
# - **A shorter memory.** We cut the memory to 31 years, and calibrated the spread of fertility again.
#   The largest gap is then {glue:text}`shorter_gap:.0f`%. The widths of the bands fit better too. But
#   too few paths then count as low or high, compared with the paper's Table 2.
# - **More spread in mortality.** With twice the spread, the largest gap is
#   {glue:text}`doubled_gap:.0f`%. But in 2050 the highest and lowest storylines are then only
#   {glue:text}`doubled_apart:.2f` billion apart, where the Assessment has
#   {glue:text}`published_apart:.1f`. And by 2100 North Africa's life expectancy would be uncertain by
#   ± {glue:text}`doubled_life:.0f` years.
#
# We adopt none of the three. If we chose an assumption because it gives the published totals, those
# totals would no longer test anything.

# %% [markdown] tags=["derivation"]
# **Every trial, against every published total**
#
# Each trial changes the assumption that it names. All but the trial of the memory keep the same
# choice of paths. No trial enters a verdict.

# %% tags=["folded", "hide-input"]
chapter.table(
    "diagnosis",
    world_trials.assign(**{"Largest gap, %": trial_gaps}).rename_axis("Trial"),
    formats=".1f",
    caption="The world's single paths under other assumptions, in billions.",
)
chapter.table(
    "diagnosis-africa",
    africa_trials.rename_axis("Trial"),
    formats={"GO": ".0f", "TG": ".0f", "OS": ".0f", "*": ".2f"},
    caption="North Africa in the same trials: its single paths in 2100, in millions, and the widths of "
    "its bands of fertility in 2050–55, in children. For the published populations we take the "
    "geometric middle of each printed interval.",
)


# %% tags=["hide-input"]
def implied_tops(favour: float) -> tuple[float, float, float]:
    """The published figures' tops of GO and TG in 2100, and the ± % at which GO's would reach TG's.

    Each figure moves by `favour` of its last digit, in the direction that helps TG to lie inside.
    """
    go_foot = assessment.loc[2100, NAMES["go"]] + 0.1 * favour
    tg_median = assessment.loc[2100, NAMES["tg"]] - 0.1 * favour
    go_width = (chapter.printed("world-outer-width") + favour) / 100
    tg_width = (chapter.printed("world-tg-width") - favour) / 100
    go_top, tg_top = go_foot * (1 + go_width) / (1 - go_width), tg_median * (1 + tg_width)
    return go_top, tg_top, 100 * (tg_top - go_foot) / (tg_top + go_foot)


go_top, tg_top, width_needed = implied_tops(favour=0)
go_top_rounded, tg_top_rounded, _ = implied_tops(favour=0.5)
our_overshoot = totals["tg"].loc[2100, "high"] - totals["go"].loc[2100, "high"]
chapter.glue(
    published_go=assessment.loc[2100, NAMES["go"]],
    go_top=go_top,
    tg_top=tg_top,
    go_top_rounded=go_top_rounded,
    tg_top_rounded=tg_top_rounded,
    width_needed=width_needed,
    implied_overshoot=tg_top - go_top,
    our_overshoot=our_overshoot,
)

# %% [markdown] tags=["discrepancy"]
# ### Our TechnoGarden does not lie inside Global Orchestration
#
# In the paper, TechnoGarden's interval for the world lies inside Global Orchestration's. In the
# reconstruction it lies higher: in 2100 its top is {glue:text}`our_overshoot:.1f` billion above the
# other's. Most of that gap is ours, since our storylines lie too far apart. But the published figures,
# as we read them, also leave a gap, of {glue:text}`implied_overshoot:.1f` billion.
#
# - **Global Orchestration.** Its published path ends at {glue:text}`published_go:.1f` billion, just
#   above the 10th percentile. An interval of ± 11% that starts there ends at {glue:text}`go_top:.1f`.
# - **TechnoGarden.** Its published path ends at {glue:text}`published_world:.1f` billion. We take that as
#   its median. An interval of ± 6% then ends at {glue:text}`tg_top:.1f`.
#
# Rounding does not close the gap. With all four figures rounded in the paper's favour, the tops are
# {glue:text}`go_top_rounded:.1f` and {glue:text}`tg_top_rounded:.1f` billion.
#
# This does not show that the paper is wrong. Its words are "at least ± 11%", for two storylines
# together. We read that as the width in Figure 3, which is a lower bound because the figure treats regions
# as independent. But it may be the narrower of two widths. If Global Orchestration's is a little over
# ± {glue:text}`width_needed:.0f`%, the figures agree. Also, we have the two totals only second-hand, and
# our copy of the paper lacks the figure, which would settle the question.

# %% [markdown] tags=["discrepancy"]
# ### Our North Africa is too small under low and medium rates
#
# Under TechnoGarden, where every rate is medium, our North Africa has {glue:text}`africa_ours:.0f`
# million people in 2100. The paper's 80% interval runs from {glue:text}`africa_low:.0f` to
# {glue:text}`africa_high:.0f` million. Our figure should lie near the middle of that interval, but ours
# is at its lower edge. Under Global Orchestration the gap is wider. The likely cause is that our mean
# fertility settles at {glue:text}`long_run:.2f` children in every region. IIASA's settled between 1.5
# and 2.0, with the higher levels in thinly settled regions.
#
# We do not have IIASA's level for each region. So we tried 1.75, the middle of its range, everywhere.
# North Africa then has {glue:text}`africa_raised:.0f` million under TechnoGarden, which is inside the
# printed interval. But it stays too small under Global Orchestration. And TechnoGarden's world rises to
# {glue:text}`raised_world:.1f` billion, where the Assessment has {glue:text}`published_world:.1f`.

# %% [markdown] tags=["discrepancy"]
# ### Our highest and lowest paths lie nearer to their medians
#
# Each storyline has a single path for the world, and a range of simulations around it. In the paper,
# the path of Global Orchestration lies low in its range, just above the 10th percentile. The path of
# Order from Strength lies high in its range. Our two paths lean the same ways, but less far. The first
# is at percentile {glue:text}`rank_go:.0f`, and the second at percentile {glue:text}`rank_os:.0f`.
#
# As in the paper, China and North America pull the paths away from the medians. In our TechnoGarden
# these two regions hold {glue:text}`pulling_share:.0f`% of the world's people in 2100. We conjecture
# that they held a larger share in IIASA's simulations, and so pulled harder.

# %% [markdown] tags=["discrepancy"]
# ### Our random rates do not wander quite as IIASA's did
#
# The paper's Table 2 counts the simulations in which a rate stays low, medium or high. Such counts
# depend on the *memory*: how long a random push to a rate lasts. We set our memory to match one count,
# that of low fertility in North Africa. The counts of medium paths and of migration played no part in
# this, so they are a test. Several of them differ from the paper's, and no memory that we tried fits
# them all. We conjecture that IIASA's random rates followed a different formula from ours.

# %% [markdown] tags=["derivation"]
# **The counts and bands under two memories**
#
# With a memory of 31 years, North Africa's counts of low and high migration and of medium fertility
# come nearer to the paper's. But too few paths count as low or high in fertility and mortality. And the
# counts of medium migration and of medium mortality get worse. The low and high bands now end at the
# median, as the paper says, but the medium band takes in too many of all simulations.

# %% tags=["folded", "hide-input"]
ROWS = {}
for rate in Rates._fields:
    for key, storyline in storylines.items():
        level = storyline.levels(rate, regions)[AFRICA]
        ROWS[f"count-{key}-north-africa-{rate}"] = f"Count of {level} {rate}"
for level in THIRDS:
    ROWS[f"fertility-range-{level}"] = f"Width of the {level} band, children"
ROWS["rank-low-90"] = "Top of the low band, percentile"
ROWS["rank-medium-10"] = "Foot of the medium band, percentile"
ROWS["rank-medium-90"] = "Top of the medium band, percentile"
ROWS["rank-high-10"] = "Foot of the high band, percentile"

# %% tags=["folded", "hide-input"]
memories = pd.DataFrame({"Printed": {claim: chapter.printed(claim) for claim in ROWS}})
memories = memories.assign(**{"Our memory": described, "31 years": shorter})
chapter.table(
    "memories",
    memories.rename(ROWS).rename_axis("North Africa").map(lambda n: round(n, 2 if n < 10 else 0)),
    formats="g",
    caption="Counts out of 10,000, and the 80% bands of fertility in 2050–55. Under each memory, the "
    "spread is set on the three widths. The last four rows place a band's edge among all simulations.",
)

# %% [markdown] tags=["folded"]
# Migration meets its criterion more often than our other rates do. It is zero from 2070, which removes
# the window 2085–2100 and shortens two others. The paper does not say how it handled this. If
# migration went on to 2100, it would be high in nearly as many of 10,000 simulations as fertility is:

# %% tags=["folded"]
ending = database.random_rates["migration"]
always = np.ones_like(ending.mean)
running = replace(ending, mean=always, spread=always * ending.spread[0, 0])
running_count = 10_000 * stays(running.even_sample(AFRICA), "high").mean()
round(running_count)

# %% [markdown] tags=["folded"]
# Our formula gives the two regions nearly the same count of medium paths. The paper's two counts are
# unequal, and ours lie nearer to Western Europe's. By our estimate of their sampling error, the
# paper's two counts are {glue:text}`apart_fertility:.1f` standard errors apart for fertility, and
# {glue:text}`apart_mortality:.1f` for mortality. So chance may account for a good part of that difference.

# %% [markdown] tags=["discrepancy"]
# ### Adapting Mosaic's migration is given two ways
#
# The paper's Table 1 and its text keep migration low throughout the storyline Adapting Mosaic. But the
# paper's note 4 moves all three rates to medium by 2050, migration included. We follow the table. The
# world's total hardly depends on the choice, and North America's population in 2100 changes by
# {glue:text}`note_4_america:.0f`%.

# %% tags=["hide-input"]
note_4 = (1 - shift) * rates["os"].migration + shift * rates["tg"].migration
by_note_4 = world.totals(rates["am"]._replace(migration=note_4))[0, :, -1]
two_ways = pd.DataFrame({"By Table 1": deterministic["am"][2100], "By note 4": by_note_4})
two_ways.loc["World"] = two_ways.sum()
by_note = (two_ways["By note 4"] / two_ways["By Table 1"] - 1).abs()
chapter.glue(note_4_america=100 * by_note["North America"])

# %% [markdown]
# ## Exercises
#
# ### Exercise 1: what the short windows are for
#
# Find North Africa's paths of high fertility by the three long windows alone. Take the 10th percentile
# of this group, the *foot* of its band. Among all simulations, at which percentile does that foot lie at
# the start, the middle and the end of the century? Compare this with the rule of five windows.

# %% tags=["solution"]
many = even[AFRICA, "fertility"]
feet = {}
for name, windows in (("Long windows only", LONG), ("All five", LONG + ENDS)):
    foot = np.quantile(many[stays(many, "high", windows)], 0.1, axis=0)
    feet[name] = pd.Series(100 * np.mean(many < foot, axis=0), PERIODS)
feet = pd.DataFrame(feet).loc[[2000, 2050, 2095]].rename_axis("Period from")
feet.round()

# %% tags=["solution", "hide-input"]
chapter.holds("the high group sags at both ends", feet["Long windows only"].drop(2050).max() < 35)
chapter.holds("its foot stays near the median", feet["All five"].between(40, 60).all())

# %% [markdown] tags=["solution"]
# A path can have a high average and still be low at the edge of the window. So without the short
# windows, the high group sags at both ends of the century. With them, its foot stays near the median
# of all simulations. That is what O'Neill chose them for.

# %% [markdown]
# ### Exercise 2: a steadier life expectancy
#
# This exercise builds on the fold "The equations of the random rates". There, the random departure $z$
# of {eq}`on-random` moves life expectancy itself up or down. Let it move each period's *gain* in life
# expectancy instead. To do so, add $z$ up over the periods, and scale the sum to the same spread as
# before. How often does North Africa's life expectancy then fall? How many of 10,000 paths have high
# mortality? Could IIASA have built its simulations in this way?

# %% tags=["solution"]
law = database.random_rates["mortality"]
as_level = even[AFRICA, "mortality"]
summed = np.cumsum(as_level / law.spread[AFRICA], axis=1)
as_gains = summed / summed.std(axis=0) * law.spread[AFRICA]

steadier = pd.DataFrame(index=["Periods with a fall, %", "High mortality, of 10,000"])
for name, sample in (("z drives the level", as_level), ("z drives the gains", as_gains)):
    falling = np.mean(np.diff(un_life[AFRICA] - sample) < 0)
    steadier[name] = [100 * falling, 10_000 * stays(sample, "high").mean()]
steadier.round()

# %% tags=["solution", "hide-input"]
(falls_before, _), (falls_after, count_after) = steadier.T.to_numpy()
chapter.holds("Life expectancy falls less than half as often", falls_after < falls_before / 2)
chapter.holds(
    "over twice the count in the paper's Table 2",
    count_after > 2 * printed_counts["os", AFRICA, ("mortality",)],
)

# %% [markdown] tags=["solution"]
# Life expectancy falls less than half as often. But a path that gets behind now stays behind. Many more
# paths therefore have high mortality, over twice the count in the paper's Table 2. So IIASA's paths
# probably wandered back and forth, as ours do.

# %% [markdown]
# ### Exercise 3: a percentile is not a path
#
# Take TechnoGarden, and replace the median in {eq}`on-median` by the 90th percentile of fertility, in
# every period. Project North Africa with that fertility. What share of the region's paths from step 4 ends
# above your result in 2100? Guess first.

# %% tags=["solution"]
central, upper = (database.representative(storylines["tg"], rank) for rank in (50, 90))
driven_high = world.totals(central._replace(fertility=upper.fertility))[0, AFRICA, -1]
share_above = np.mean(samples["tg"][:, AFRICA, -1] > driven_high)
f"{driven_high:.0f} million, with {share_above:.1%} of the paths above it"

# %% tags=["solution", "hide-input"]
chapter.holds("Far fewer than a tenth", share_above < 0.02)

# %% [markdown] tags=["solution"]
# Far fewer than a tenth. In each period, a tenth of the paths have fertility above the 90th percentile.
# But they are not the same paths from one period to the next, and a population adds up the births of
# all periods. So an interval has to come from whole simulations, as O'Neill's do.

# %% [markdown]
# ## The ledger
#
# Every row but one is judged on the reconstruction. So `differs` means that our reconstruction does
# not give the paper's result. It does not mean that the paper is wrong.

# %% [markdown] tags=["derivation"]
# **How we judge the rows**
#
# *Sampling error.* Many of the paper's numbers come from a sample, and we allow three standard errors.
# The paper gives no standard errors, so we estimate them from the sizes of its samples. A count out of
# 10,000 is binomial. North Africa's intervals rest on the few dozen simulations of Table 2, and we take
# those to be lognormal between the printed limits. The world's intervals rest on such a sample from
# each region, and the largest regions carry most of the error.
#
# *Our own sampling error* should decide nothing. Our counts and bands of fertility depend on no seed. Some
# rows place a single path within its distribution. For those we take the path's medians from
# {glue:text}`conditional_paths:,d` fresh paths of each rate, and not from the database's few hundred.
#
# *Calibrated rows.* One count set the memory, and the three widths set the spread of fertility. The six
# other counts of low or high fertility and mortality are much the same statistic as that one count.
# They are marked as calibrated too, and so is every row that follows from them. A product of one
# calibrated count and one that is not is still a test, though a weak one.
#
# *Repeats.* Table 2 prints four counts twice, and the abstract and the conclusions repeat three
# findings. Each of these gets one row.
#
# *Overlap.* The paper says that two intervals "overlap substantially" where, by its printed limits, they
# share {glue:text}`substantial:.0f`% of the narrower one. We ask for that much wherever it uses those words.


# %% tags=["hide-input"]
def is_tuned(key: str, region: int, rate: str) -> bool:
    """The memory was set on one count of low fertility, and this count is much the same."""
    return rate != "migration" and storylines[key].levels(rate, regions)[region] != "medium"


SETS_MEMORY = ("go", AFRICA, ("fertility",))
REPEATS = [("go", EUROPE, ("fertility",)), *((key, EUROPE, ("migration",)) for key in storylines)]
tuned = [
    (key, region, kept)
    for key, region, kept in counts
    if all(is_tuned(key, region, rate) for rate in kept)
]

how = "We set the memory of the random rates on this count."
chapter.calibrated(count_ids[SETS_MEMORY], round(counts[SETS_MEMORY]), how=how)
for cell in sorted(set(tuned) - {SETS_MEMORY}, key=lambda cell: len(cell[2])):
    key, region, kept = cell
    how, follows = "Much the same statistic as the count that set the memory.", [SETS_MEMORY]
    if kept not in SINGLES:
        how, follows = (
            "The product of two calibrated counts.",
            [(key, region, (rate,)) for rate in kept],
        )
    follows = [count_ids[each] for each in follows]
    chapter.calibrated(count_ids[cell], round(counts[cell]), how=how, follows=follows)

# %% tags=["hide-input"]
for cell, count in counts.items():
    if cell in tuned or cell in REPEATS:
        continue
    key, _, kept = cell
    if kept == ("migration",):
        why = f"A memory of 31 years gives {shorter[count_ids[cell]]:.0f}."
    elif kept in SINGLES:
        why = "Our formula treats both regions alike, and the paper's two counts are unequal."
    else:
        why = ""
    stderr = np.sqrt(printed_counts[cell] * (1 - printed_counts[cell] / 10_000))
    chapter.claim(count_ids[cell], round(count), stderr=stderr, why=why)

unequal = {}  # the gap between the paper's two medium counts, in standard errors
for kept in SINGLES[:2]:
    here, there = (printed_counts["tg", region, kept] for region in SLUGS)
    unequal[kept[0]] = abs(here - there) / np.sqrt(here + there)
chapter.glue(apart_fertility=unequal["fertility"], apart_mortality=unequal["mortality"])

# %% tags=["hide-input"]
summaries = {
    "single-share": 100 * np.mean(list(chance.values())),
    "all-three": np.median([n for cell, n in counts.items() if cell[2] == Rates._fields]),
    "three-share": 100 * sum(chance[key, AFRICA, "fertility"] for key in storylines),
}
for claim, value in summaries.items():
    how = "It sums up counts of Table 2, most of which rest on the calibrated memory."
    chapter.calibrated(claim, value, how=how, follows=[count_ids[SETS_MEMORY]])

chapter.claim("permutations", (len(THIRDS) ** len(Rates._fields)) ** 4)
medium_fewer = all(
    chance["tg", AFRICA, rate] < (1 - NEAR) * chance[key, AFRICA, rate]
    for rate in Rates._fields
    for key in ("go", "os")
)
chapter.claim("medium-fewer", medium_fewer, why="Our counts are in Table 2.")
above = np.all(unconditional[:, 1:] > np.quantile(unconditional[:, 1:], 0.8, axis=0), axis=1).mean()
chapter.claim("stay-above", above < (1 - NEAR) * 0.2, why=f"Our chance is {above:.0%}.")


# %% tags=["hide-input"]
def shared(first: pd.DataFrame, second: pd.DataFrame) -> pd.Series:
    """The share of the narrower interval that both cover. It is negative if they are apart."""
    first, second = first.loc[2001:], second.loc[2001:]
    common = np.minimum(first["high"], second["high"]) - np.maximum(first["low"], second["low"])
    return common / np.minimum(first["high"] - first["low"], second["high"] - second["low"])


def printed_interval(key: str) -> pd.DataFrame:
    """North Africa in 2100, as the paper gives it."""
    limits = {side: chapter.printed(f"africa-{key}-{side}") for side in ("low", "high")}
    return pd.DataFrame(limits, index=[2100])


substantial = shared(printed_interval("go"), printed_interval("tg"))[2100]
chapter.glue(substantial=100 * substantial)

# %% tags=["hide-input"]
for claim in BANDS:
    chapter.calibrated(
        claim, described[claim], how="We set the spread of fertility on the three widths."
    )
for claim, value in described.filter(like="rank").items():
    why = f"Ours is for 2050–55. A memory of 31 years gives {shorter[claim]:.0f}."
    chapter.claim(claim, value, why=why)

bands, europe = fertility_bands[AFRICA], fertility_bands[EUROPE]
neighbours = pd.DataFrame({key: shared(bands["tg"], bands[key]) for key in ("go", "os")})
chapter.claim("fertility-overlap", neighbours.iloc[MID].min() >= substantial, why="See Figure 1.")

top_left_out = all((europe[key]["high"] < europe["all"]["high"]).all() for key in storylines)
reaches_down = (europe["os"]["low"] < europe["all"]["low"]).all()
leaves_no_gap = (shared(europe["os"], europe["tg"]) > 0).all()
chapter.claim("europe-upper", top_left_out and reaches_down and leaves_no_gap, why="See Figure 1.")

# %% tags=["hide-input"]
APART = "Our storylines lie further apart than the paper's."
LEVEL = "Our North Africa probably has a lower long-run fertility than IIASA's had."
WIDTH = "This depends on the spreads of the rates, and we do not have IIASA's."
sample_size = {key: printed_counts[key, AFRICA, ("fertility", "mortality")] for key in storylines}
final = {key: sample[:, AFRICA, -1] for key, sample in samples.items()}

chapter.claim("africa-os-deterministic", deterministic["os"].loc["North Africa", 2100], why=APART)
for key, size in sample_size.items():
    limits = printed_interval(key).loc[2100]
    log_spread = np.log(limits["high"] / limits["low"]) / (2 * DECILE)
    # The large-sample errors of a normal decile, and of the range between two, in standard deviations.
    of_decile, of_range = np.sqrt(np.array([0.1 * 0.9, 2 * 0.1 * 0.8]) / size) / norm.pdf(DECILE)
    for side, limit in limits.items():
        ours, stderr = sizes[AFRICA][key].loc[2100, side], limit * log_spread * of_decile
        why = LEVEL if ours < limit else APART
        chapter.claim(f"africa-{key}-{side}", ours, stderr=stderr, why=why)
    claim = f"africa-{key}-width"
    stderr = chapter.printed(claim) * of_range / (2 * DECILE)
    chapter.claim(claim, half_width(final[key]), stderr=stderr, why=WIDTH)

# %% tags=["hide-input"]
steady = {
    key: database.representative(storyline, percentile, fresh=conditional_paths)
    for key, storyline in storylines.items()
}
ends = {key: pd.Series(world.totals(each)[0, :, -1], regions) for key, each in steady.items()}

# %% tags=["hide-input"]
rank = 100 * np.mean(final["go"] < ends["tg"]["North Africa"])
# A share's error shrinks towards 100%, so we take a third of the way to Wilson's limit on our side.
share, inflation = chapter.printed("africa-tg-in-go") / 100, 3**2 / sample_size["go"]
reach = np.sqrt(inflation * share * (1 - share) + inflation**2 / 4)
limit = (share + inflation / 2 + np.copysign(reach, rank / 100 - share)) / (1 + inflation)
chapter.claim("africa-tg-in-go", rank, stderr=100 * abs(limit - share) / 3, why=APART)

# %% tags=["hide-input"]
medians = pd.DataFrame(
    {
        key: [ends[key]["North Africa"], np.median(final[key]), np.median(full[key][:, AFRICA, -1])]
        for key in storylines
    },
    ["single path", "two criteria", "three criteria"],
)
median_gaps = (medians / medians.loc["two criteria"] - 1).abs().max(axis=1)
chapter.near("africa-medians", median_gaps["single path"], of="the median", why=WIDTH)
chapter.near("africa-migration", median_gaps["three criteria"], of="the median", why=WIDTH)

outer, inner = (shared(sizes[AFRICA]["go"], sizes[AFRICA][key]) for key in ("os", "tg"))
chapter.claim("africa-apart", (outer < 0).mean() > 0.5, why="Ours overlap in most years.")
why = f"Ours overlap in {(inner > 0).sum()} of the {len(inner)} periods. {APART}"
chapter.claim("africa-overlap", inner[2100] >= substantial, why=why)
relative = pd.Series({key: half_width(sample) for key, sample in final.items()})
narrower = relative["tg"] < (1 - NEAR) * relative.drop("tg").min()
chapter.claim("africa-tg-narrow", narrower, why="See Figure 2.")

# %% tags=["hide-input"]
nearest = {
    key: (sizes[EUROPE][key].loc[2100] - ends[key]["Western Europe"]).abs().idxmin()
    for key in storylines
}
chapter.claim("europe-os-low", nearest["os"] == "low", why="See Figure 2.")
chapter.claim("europe-others", nearest["go"] == nearest["tg"] == "median", why="See Figure 2.")
pairs = combinations(storylines, 2)
in_europe = [shared(sizes[EUROPE][first], sizes[EUROPE][second])[2100] for first, second in pairs]
chapter.claim("europe-overlap", min(in_europe) >= substantial, why="See Figure 2.")

regional = pd.DataFrame(
    {key: map(half_width, sample[:, :, -1].T) for key, sample in samples.items()}, regions
)
free, bound = regional.loc[VERY_LOW + LOW].mean(), regional.drop(VERY_LOW + LOW).mean()
chapter.claim("low-fertility-wider", (free > (1 + NEAR) * bound).all(), why=WIDTH)
least = regional.min(axis=None)
chapter.claim("ranges-wide", least > 100 * NEAR, why=f"Our narrowest is ± {least:.0f}%.")

# %% tags=["hide-input"]
mean_rates = Rates(*(law.mean[None] for law in database.random_rates.values()))
region_sizes = world.totals(mean_rates)[0, :, -1]
variances = region_sizes**2  # up to a factor
regions_that_count = variances.sum() ** 2 / np.sum(variances**2)
for claim, keys in (("world-outer-width", ["go", "os"]), ("world-tg-width", ["tg"])):
    printed, size = chapter.printed(claim), max(sample_size[key] for key in keys)
    ours = np.array([half_width(worlds[key][:, -1]) for key in keys])
    stderr = printed / np.sqrt(2 * (size - 1) * regions_that_count)
    chapter.claim(claim, ours[np.abs(ours - printed).argmax()], stderr=stderr, why=WIDTH)

go, tg = totals["go"].loc[2100], totals["tg"].loc[2100]
why = (
    f"Ours are {tg['low']:.1f}–{tg['high']:.1f} and {go['low']:.1f}–{go['high']:.1f} billion. {APART} "
    f"But the published totals and widths also put TechnoGarden's top higher, at {tg_top:.1f} against "
    f"{go_top:.1f}. That need be no error: the totals are second-hand, the paper says “at least” "
    f"± 11%, and a little over ± {width_needed:.0f}% would do."
)
chapter.claim("world-tg-inside", go["low"] <= tg["low"] and tg["high"] <= go["high"], why=why)
chapter.claim("world-apart", shared(totals["go"], totals["os"])[2100] < 0, why="See Figure 3.")


# %% tags=["hide-input"]
def by_measures(claim: str, passed: list[bool], shown: str, why: str) -> None:
    """Judge a vague sentence by each of its fair measures. If they disagree, there is no verdict."""
    if any(passed) and not all(passed):
        chapter.untestable(claim, needs=f"a measure, which the paper does not name. {shown}")
    else:
        chapter.claim(claim, all(passed), why=f"{shown}. {why}")


lockstep = widths.loc[1, ["go", "os"]]
in_africa = regional.loc["North Africa", ["go", "os"]]
average = {key: np.average(regional[key], weights=ends[key]) for key in ("go", "os")}
passed = [(lockstep / other - 1).abs().max() <= NEAR for other in (in_africa, pd.Series(average))]
shown_widths = "In lockstep ours are ± {:.0f}% and ± {:.0f}%. ".format(*lockstep)
shown_widths += "Our North Africa has ± {:.0f}% and ± {:.0f}%, ".format(*in_africa)
shown_widths += "and our average region ± {go:.0f}% and ± {os:.0f}%".format(**average)
by_measures("world-upper-bound", passed, shown_widths, WIDTH)

# %% tags=["hide-input"]
world_ends = {key: ends[key].sum() / 1000 for key in storylines}
ranks = {key: 100 * np.mean(worlds[key][:, -1] < world_ends[key]) for key in storylines}
WEIGHT = "China and North America may weigh less in our world than in IIASA's."

over_foot = world_ends["go"] / go["low"] - 1
place = (
    f"Our path lies at percentile {ranks['go']:.0f}, with {over_foot:.1%} more people than the 10th"
)
by_measures("world-go-low", [10 <= ranks["go"] <= 20, 0 <= over_foot <= NEAR], place, WEIGHT)

over_median = world_ends["os"] / totals["os"].loc[2100, "median"] - 1
place = f"Our path lies at percentile {ranks['os']:.0f}, with {over_median:.1%} more people than the median"
in_top_third = ranks["os"] > 100 * THIRDS["high"][0]
by_measures("world-os-high", [in_top_third, over_median > NEAR], place, WEIGHT)

pulling_share = 100 * ends["tg"][LOW].sum() / ends["tg"].sum()
chapter.glue(rank_go=ranks["go"], rank_os=ranks["os"], pulling_share=pulling_share)

# %% tags=["hide-input"]
off_median, still_off = {}, {}
for key in ("go", "os"):
    median = totals[key].loc[2100, "median"]
    medium_there = np.where(np.isin(regions, LOW)[:, None], steady["tg"][0], steady[key].fertility)
    without = world.totals(steady[key]._replace(fertility=medium_there))[0, :, -1].sum() / 1000
    off_median[key], still_off[key] = world_ends[key] - median, without - median
driven = all(still_off[key] / off_median[key] < 0.5 for key in off_median)
chapter.claim("world-driven", driven, why="More than half of a gap remains without them.")

# %% tags=["hide-input"]
# The chapter's own sentences. First those of the opening and of the method.
same_order = all(world_totals[f"{year}, ours"].is_monotonic_increasing for year in (2050, 2100))
verdicts = chapter.answers().set_index("id")["verdict"]
widths_pass = verdicts.filter(like="width").isin(["exact", "close"]).all()
on_a_bound = max(
    np.sum(stays(database.paths(rate, AFRICA), level) != database.meets(rate, AFRICA, level))
    for rate in Rates._fields
    for level in THIRDS
)
sentences = {
    "Their order and the widths of their intervals replicate": same_order and widths_pass,
    "close to his highest": abs(un_2050 / highest_2050 - 1) <= NEAR,
    "far more than there are simulations": (1 + NEAR) * simulations < (3**3) ** 4,
    "most paths get no level": summaries["three-share"] < 50,
    "applies the same rule": on_a_bound <= 2 * len(LONG + ENDS),  # a path on a bound may differ
    "hardly any simulations meet": max(n for c, n in counts.items() if len(c[2]) == 3) < 10,
    "migration, which matters little": median_gaps["three criteria"] <= NEAR,
    "a few dozen simulations at most": max(each.sum() for each in matches.values()) < 100,
}

# %% tags=["hide-input"]
# Of the reconstruction.
fan_ends = pd.Series(life[:, :, -1].std(axis=0), regions)[shown]
excess = falls["simulated"] - falls["observed"]
due_to_mean = falls["simulated"] - falls["at_past_pace"]
peak = calibration["Reconstruction"] - calibration["IIASA"]
from_median = (world_paths["tg"] / totals["all"]["median"] - 1).abs().max()
sentences |= {
    "TechnoGarden runs close to the median of all simulations": from_median <= NEAR,
    "The medium variant comes back within 2% in every region": engine_gap[list(regions)].max() < 2,
    "peaks higher and sooner": peak["peak"] > 0 > peak["peak_year"],
    "Sub-Saharan Africa's is the widest": fan_ends.idxmax() == "Sub-Saharan Africa",
    "Western Europe's the narrowest": fan_ends.idxmin() == "Western Europe",
    "too restless late in the century": falls["late"] > 2 * falls["observed"],
    "Most of that excess comes from the mean": due_to_mean > excess / 2,
    "lies below that whole range": assumed["long_run_fertility"] < 1.5,
    "fertility is on the wide side": fertility_ratio.median() > 1,
}

# %% tags=["hide-input"]
# Of the paper's results.
at_the_end = pd.DataFrame([world_fertility, world_life, world_paths]).map(
    lambda each: each.iloc[-1]
)
births, lives, people = (list(row.sort_values().index) for _, row in at_the_end.iterrows())
off = world_totals["2100, gap %"]
sentences |= {
    "far fewer stay high for a century": max(chance.values()) < (1 - NEAR) / 3,
    "Medium is rarer still": medium_fewer,
    "neighbouring bands overlap": (neighbours > 0).all(axis=None),
    "the highest and lowest storylines part for good": (outer.loc[2050:] < 0).all(),
    "In Western Europe all three intervals overlap": min(in_europe) > 0,
    "runs near the bottom of its own interval": nearest["os"] == "low",
    "lie further out than their medians": off_median["go"] < 0 < off_median["os"],
    "The reason is China and North America": driven,
    "Order from Strength levels off highest": people[-1] == "os",
    "Global Orchestration falls furthest": people[0] == "go",
    "come in the Assessment's order": same_order,
    "too low and Order from Strength": off[NAMES["go"]] < 0 < off[NAMES["os"]],
    "fewest births has the longest lives": (births[0], births[-1]) == (lives[-1], lives[0]),
}

# %% tags=["hide-input"]
# Of what goes beyond the paper.
oldest = pd.DataFrame(dependency).loc[2100].sort_values()
sentences |= {
    "TechnoGarden's is the lowest": (widths.idxmin(axis=1) == "tg").all(),
    "more than doubles each interval": (widths.loc[1] > 2 * widths.loc[0]).all(),
    "by far the oldest world": oldest["go"] > (1 + NEAR) * oldest.drop("go").max(),
    "at least doubles in every storyline": all(d[2100] > 2 * d[2000] for d in dependency.values()),
    "Order from Strength the least": oldest.index[0] == "os",
    "The means agree within sampling error": brute_force["Gap, standard errors"].abs().max() < 3,
}

# %% tags=["hide-input"]
# Of how the forecast has fared.
misses, summary = len(regions) - held.loc[2005], published.summary()
un_path = un_2024["estimate"].fillna(un_2024["medium"]).loc[2000:]
error, error_1998 = record.loc[2023, "error %"], record_1998.loc[2023, "error %"]
in_2020 = {NAMES[key]: path[2020] for key, path in world_paths.items()}
sentences |= {
    "close to the highest of the four scenarios": abs(un_2050 / highest_2050 - 1) <= NEAR,
    "run above the median": (un_path > summary["median"]).all(),
    "the projection stays inside the 80% band": (un_path < summary["hi80"]).loc[2024:].all(),
    "below today's estimate for 2000": record.loc[2000, "error %"] < 0,
    "too low in 2023": error < 0,
    "too low, and the world had more": error_1998 < 0,
    "hindsight flatters the reconstruction": abs(error) < abs(error_1998),
    "grew faster than in any of our four": growth.loc["World"].idxmax() == "Observed",
    "had hardly parted by then": abs(in_2020[world_story] / in_2020[runner_up] - 1) <= SAME,
    "too narrow in the first years": held.loc[2005, "Population"] < 0.8 * len(regions),
    "most of their early misses go": misses["Growth since 2000"] < misses["Population"] / 2,
}

# %% tags=["hide-input"]
# Of the trials.
africa_gaps = africa_trials / africa_trials.loc["Published"] - 1
band_gaps = africa_gaps.filter(like="band")
three_trials = ["Fertility ± half a child", "Memory of 31 years", "Mortality's spread × 2"]
as_built, with_more = (
    africa_gaps.loc["As reconstructed"],
    africa_gaps.loc["Long-run fertility 1.75"],
)
foot, top = printed_interval("tg").loc[2100]
band_misfit = (band_gaps**2).sum(axis=1)
sentences |= {
    "Our storylines lie further apart": off[NAMES["go"]] < 0 < off[NAMES["os"]],
    "is nearer to its published total": off.abs().idxmin() == NAMES["tg"],
    "In the reconstruction it lies higher": tg["high"] > go["high"],
    "Most of that gap is ours": tg_top - go_top < our_overshoot / 2,
    "also leave a gap": tg_top > go_top,
    "Rounding does not close the gap": tg_top_rounded > go_top_rounded,
    "is a little over": 0 < width_needed - round(width_needed) < 0.5,
}

# %% tags=["hide-input"]
sentences |= {
    "each brings the totals nearer": trial_gaps[three_trials].max()
    < trial_gaps["As reconstructed"],
    "are then narrower than the paper's": (band_gaps.loc["Fertility ± half a child"] < 0).all(),
    "The widths of the bands fit better too": band_misfit["Memory of 31 years"]
    < band_misfit["As reconstructed"],
    "storylines are then only": apart_2050["Mortality's spread × 2"]
    < (1 - NEAR) * apart_2050["Published"],
    "ours is at its lower edge": abs(africa_trials.loc["As reconstructed", "TG"] / foot - 1)
    <= NEAR,
    "Under Global Orchestration the gap is wider": as_built["GO"] < as_built["TG"] < 0,
    "inside the printed interval": foot < africa_trials.loc["Long-run fertility 1.75", "TG"] < top,
    "stays too small under Global Orchestration": with_more["GO"] < -NEAR,
}

# %% tags=["hide-input"]
# Of the other differences.
misfit = (memories.div(memories["Printed"], axis=0) - 1).abs()
improves = misfit["31 years"] < misfit["Our memory"]
outer_counts = memories.filter(regex="count-(go|os).*(fertility|mortality)", axis=0)
too_few = (outer_counts["31 years"] < (1 - NEAR) * outer_counts["Printed"]).all()
nearer = [
    "count-go-north-africa-migration",
    "count-os-north-africa-migration",
    "count-tg-north-africa-fertility",
]
medium_counts = verdicts.filter(regex="count-tg-[a-z]+-[a-z]+-[a-z]+$|africa-migration")
sentences |= {
    "lie nearer to their medians": ranks["go"] > 10 and not in_top_third,
    "Our two paths lean the same ways": ranks["go"] < 50 < ranks["os"],
    "China and North America pull the paths away": driven,
    "Several of them differ": (medium_counts == "differs").sum() > 2,
    "too few paths then count as low or high": too_few,
    "But too few paths count as low or high": too_few,
    "come nearer to the paper's": improves[nearer].all(),
    "medium migration and of medium mortality get worse": not improves.filter(
        regex="tg.*(mortality|migration)"
    ).any(),
    "now end at the median": misfit.loc[["rank-low-90", "rank-high-10"], "31 years"].max() <= NEAR,
    "the medium band takes in too many": not improves.filter(like="rank-medium").any(),
    "hardly depends on the choice": by_note["World"] <= SAME,
}

# %% tags=["hide-input"]
medium_gaps = [
    [abs(counts["tg", AFRICA, kept] - printed_counts["tg", region, kept]) for region in SLUGS]
    for kept in SINGLES[:2]
]
medium = np.array([[counts["tg", region, kept] for kept in SINGLES] for region in SLUGS])
like_fertility = running_count / counts["os", AFRICA, ("fertility",)]
sentences |= {
    "more often than our other rates do": max(chance, key=chance.get)[-1] == "migration",
    "nearly as many of 10,000 simulations as fertility": abs(like_fertility - 1) <= NEAR,
    "nearly the same count of medium paths": np.allclose(*medium, rtol=NEAR),
    "ours lie nearer to Western Europe's": all(far > near for far, near in medium_gaps),
    "chance may account for a good part": max(unequal.values()) < 3,
}
for words, condition in sentences.items():
    chapter.holds(words, condition)

# %% tags=["hide-input"]
chapter.show_ledger()
