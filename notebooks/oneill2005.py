# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # O'Neill 2005: scenarios from a probabilistic projection
#
# {cite:t}`oneill2005` draws the four population scenarios of the Millennium Ecosystem Assessment,
# and intervals for three, out of 10,000 simulations by IIASA, the International Institute for Applied
# Systems Analysis. Those simulations are not at hand, so this chapter runs the method on a
# **reconstruction** of them for 13 regions, which has the hindsight of the UN's estimates to 2010. It
# gives the scenarios in the Assessment's order, but our scenarios lie further apart: the world's
# totals are up to {glue:text}`world_gap:.0f`% off.
#
# **Ledger:** {glue:text}`tally`. Every row but one is judged on the reconstruction, so where one
# differs, suspect us before O'Neill.
#
# ## The question
#
# A scenario study tells a few stories, or *storylines*, and needs one population path for each. A
# probabilistic projection has thousands of paths and no stories. Can the second supply the first,
# and say how much each story leaves open?

# %% tags=["parameters"]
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

# %% tags=["model"]
from dataclasses import replace
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline
from scipy.stats import norm

import popmodels as pm
from popmodels.io import bundled
from popmodels.report import Chapter, against, charts, style
from popmodels.storylines import PERIODS, YEARS, Rates, combine_regions, headlines, simulate

# %% tags=["hide-input"]
chapter = Chapter("oneill2005")

# %% [markdown]
# ## The idea
#
# Start from a *database* of simulated futures, each with its own paths of fertility, mortality and
# migration. A story says little more than "fertility stays high". So keep the simulations in which
# it does, and set the others aside. The middle of those that are kept is the story's single path,
# and their spread is what the story leaves open.
#
# Why not just pick one simulation that fits? Three levels of three rates in only four regions make
# $(3^3)^4$ combinations, far more than there are simulations. And the one that was found would bring
# its own accidents along, such as a baby boom that is no part of the story.

# %% tags=["model"]
database = simulate(simulations, seed)
world, regions = database.world, database.world.regions
AFRICA, EUROPE = regions.index("North Africa"), regions.index("Western Europe")
MIDDLES = PERIODS + 2.5  # PERIODS holds the first years of 2000-2005, ..., 2095-2100

# %% tags=["hide-input"]
COLOURS = {"go": style.INDIGO, "tg": style.SKY, "os": style.PINK, "am": style.OLIVE}
some, is_high = database.paths("fertility", AFRICA), database.meets("fertility", AFRICA, "high")

figure, ax = plt.subplots(figsize=(7.4, 3.6))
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
    caption="Some simulated paths of North Africa's fertility, sorted by the story that it stays high.",
    alt="A tangle of wandering paths. Those that are kept run along its upper side, around their median.",
)

# %% [markdown]
# ## The model
#
# Steps 1 and 2 build the database, which the paper takes from {cite:t}`lutz2001` and we must
# reconstruct. Steps 3 to 6 are O'Neill's method, and would serve for any such database.
#
# ### Step 1: people by age and sex
#
# Let $N_x(t)$ be a region's women, or its men, aged $x$ to $x + 4$ in the year $t$. There are 21
# such groups, for $x = 0, 5, \dots, 100$. In a *period* of five years each moves up one group, loses
# those who die, and gains its net migrants $M$:
#
# $$
# N_{x+5}(t+5) = N_x(t)\, S_{x+5} + M_{x+5} , \qquad S_{x+5} = \frac{L_{x+5}}{L_x} .
# $$ (on-survive)
#
# The survival ratio $S$ comes from a life table, where $L_x$ is the years that a newborn can expect
# to live between the ages $x$ and $x + 5$. The last group, 100 and over, also keeps its own
# survivors. A woman has $F_x$ children while she is in group $x$, and their sum is her *total
# fertility*. With the women $N^\text{f}$ averaged over both ends of the period, the births are
#
# $$
# B = \sum_{x=15}^{45} F_x\, \frac{N^\text{f}_x(t) + N^\text{f}_x(t+5)}{2} .
# $$ (on-births)
#
# They divide into girls and boys by the sex ratio at birth, and the share $S_0 = L_0 / 5$ of them
# forms the new first group, along with its migrants $M_0$.

# %% [markdown] tags=["derivation"]
# **From death rates to survival ratios**
#
# Take death rates $\mu_x$ for the ages 0, 1–4, 5–9, …, 95–99 and 100 and over. Let $n$ be a group's
# width, and $n_x$ the years lived in it by those who die in it. That is near $n/2$, but
# $0.07 + 1.7 \mu_0$ (at most 0.35) for infants, and 1.5 for the ages 1–4. From $l_0 = 1$, the chance $q_x$ of
# dying in the group, the survivors $l_x$ and the years lived $L_x$ are
#
# $$
# \begin{gathered}
# q_x = \frac{n\, \mu_x}{1 + (n - n_x)\, \mu_x} , \\
# l_{x+n} = l_x (1 - q_x) , \qquad L_x = \frac{l_x\, q_x}{\mu_x} .
# \end{gathered}
# $$ (on-life-table)
#
# In the last group $q_{100} = 1$. Life expectancy is the sum of all $L_x$. For {eq}`on-survive` the
# first two groups are added together, and everyone over 95 survives with
# $S_{100} = L_{100} / (L_{95} + L_{100})$.

# %% [markdown]
# The package's engine, `world.totals`, takes this step twenty times for all regions. Before trusting
# it with random rates, we give it those of the UN's 2010 revision, and ask for the UN's own result.
# The UN's central projection is its *medium variant*. The high and low ones add or take up to half a
# child per woman.

# %%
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

# %% tags=["hide-input"]
proof = {"UN, 2100": un_2010[2100], "Engine, 2100": engine[2100]}
chapter.table(
    "engine-check",
    pd.DataFrame(proof | {"Largest gap, 2000–2100, %": engine_gap}).rename_axis("Region"),
    formats={"Largest gap, 2000–2100, %": ".2f", "*": ",.1f"},
    caption="The UN's 2010 projection in millions, and the engine's result from its inputs. The "
    "medium variant comes back within 2% in every region.",
)

# %% [markdown]
# ### Step 2: three random rates
#
# Three numbers drive a region in each period: its total fertility, the years by which its life
# expectancy falls short of the UN's, and a factor on the UN's migration. Total fertility is shared
# out among the $F_x$ as in the UN's projection. Each sex's death rates are multiplied by whatever
# number gives the shortfall. The factor multiplies every $M_x$. No more people leave than are
# there, and where the world's arrivals and departures differ, the larger total is scaled down to match.
#
# Each of the three is a mean $\bar v$ plus a departure with the spread $s$:
#
# $$
# v(t) = \bar v(t) + s(t)\, z(t) , \qquad
# z(t) = \frac{\varepsilon_t + \varepsilon_{t-1} + \dots + \varepsilon_{t-m+1}}{\sqrt m} .
# $$ (on-random)
#
# The yearly shocks $\varepsilon$ are independent and standard normal. So $z$ has variance one, and
# forgets a shock after $m$ years, its *memory*. The shocks begin long before 2000, and a period
# takes the mean of $z$ over its five years.

# %% [markdown]
# The three rates are independent of each other. Regions are not: with the correlation $\rho$, a
# region's shock is $\sqrt\rho$ times one that all share plus $\sqrt{1 - \rho}$ times its own. IIASA's
# spreads are not at hand, so these are ours, for a period whose middle lies $h$ years after 2000:
#
# | Rate | Mean $\bar v$ | Spread $s$ | $\rho$ |
# |---|---|---|---|
# | Fertility | The UN's to 2025–30, then straight to {glue:text}`long_run:.2f` in 2080–85 | $2c \sqrt{\min(h/m, 1)}$ up to a mean of 2, and twice that from 3 | {glue:text}`fertility_correlation:.1f` |
# | Shortfall of life expectancy | 0 | $\sigma \sqrt{h/10}$ | {glue:text}`mortality_correlation:.1f` |
# | Factor on migration | 1, and 0 from 2070 | {glue:text}`migration_spread:.2f`, and 0 from 2070 | 1 |
#
# Here $m$ is {glue:text}`memory:d` years and $c$ is {glue:text}`fertility_spread:.2f`. A region's
# $\sigma$ says how much a decade's gain in life expectancy varied among its countries in 1965–2000.
# It is their interquartile range divided by 1.35: a standard deviation that no single war or famine
# sets. To make life expectancy turn less abruptly, its $z$ is a moving average of a moving average,
# each over $2m/3$ years, rescaled to variance one. Fertility and the factor are cut off at zero.
#
# The next table gives the standing of each assumption: *published* by IIASA or O'Neill, taken from the
# *UN*'s 2010 revision, *our* own, or *calibrated*, that is, set so as to match a published result. The
# UN's figures for 2000–2010 are estimates, so the reconstruction knows ten years that IIASA did not.
# The assignment of countries to regions is our own, and model-labelled: a language model made it.

# %% tags=["hide-input"]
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
chapter.glue(
    **assumed[["fertility_spread", "fertility_correlation", "mortality_correlation"]],
    long_run=assumed["long_run_fertility"],
    memory=int(assumed["memory"]),
    migration_spread=database.random_rates["migration"].spread[0, 0],
)

# %% [markdown]
# The engine turns each simulation's rates into populations. Their sum is the world before any
# storyline is imposed, the *unconditional* projection, which we interpolate to single years.

# %% tags=["model"]
unconditional = database.totals.sum(axis=1) / 1000  # billions, by simulation and year
yearly = np.arange(2000, 2101)
published = pm.Forecast(  # the book's name for a chapter's forecast: here ours, and not O'Neill's
    "cohort-component", yearly, CubicSpline(YEARS, unconditional, axis=1)(yearly)
)

# %% tags=["hide-input"]
targets = bundled.table("projection/headlines.csv").set_index("name")
calibration = targets.assign(
    IIASA=targets["published"], Reconstruction=headlines(database.totals).round(2)
)
chapter.table(
    "calibration",
    calibration.set_index("meaning")[["IIASA", "Reconstruction"]].rename_axis("Headline"),
    formats="g",
    caption="IIASA's headline figures of 2001, on which the long-run fertility was "
    "set. So agreement here is no test. Even so, our median peaks higher and sooner.",
)

# %% [markdown]
# ### Are these rates plausible?
#
# Life expectancy is the UN's, less the shortfall. We look at its intervals, and count how often it
# falls from one period to the next.

# %%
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


# %%
def deciles(sample: np.ndarray, times: np.ndarray = YEARS) -> pd.DataFrame:
    """The median and the 80% interval of paths, at each time."""
    quantiles = np.quantile(sample, [0.1, 0.5, 0.9], axis=0)
    return pd.DataFrame(quantiles.T, times, ["low", "median", "high"])


# %% tags=["hide-input"]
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

# %% [markdown]
# In 1950–2010 a region's life expectancy fell in {glue:text}`falls_observed:.0f`% of the periods. Ours
# falls in {glue:text}`falls_early:.0f`% of them up to 2030, but in {glue:text}`falls_late:.0f`% after 2070
# and {glue:text}`falls_simulated:.0f`% in all. So our paths are too restless late in the century.
# Most of that excess comes from the mean: the UN expects gains of {glue:text}`future_gain:.1f` years
# a period where the past had {glue:text}`past_gain:.1f`, and a smaller gain is sooner undone. At each region's past pace, the same
# departures would give {glue:text}`falls_at_past_pace:.0f`%. Exercise 2 shows why we do not take a
# steadier process.
#
# The UN's 2024 revision has intervals of its own, which set nothing here and so can serve as a
# check. We compare the two about 25 years from their starts.

# %%
DECILE = norm.ppf(0.9)  # an 80% interval reaches this many standard deviations each way
half_widths = {}
for rate, title in (("mortality", "Life expectancy"), ("fertility", "Fertility")):
    ours = DECILE * database.random_rates[rate].spread[:, list(PERIODS).index(2020)]
    half_widths[f"{title}, ours"] = pd.Series(ours, regions)
    half_widths[f"{title}, UN"] = tables["un-intervals"].loc[rate, 2045]
half_widths = pd.DataFrame(half_widths)
life_ratio = half_widths["Life expectancy, ours"] / half_widths["Life expectancy, UN"]
fertility_ratio = half_widths["Fertility, ours"] / half_widths["Fertility, UN"]

# %% tags=["hide-input"]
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

# %% [markdown]
# Our intervals of life expectancy are {glue:text}`life_ratio_least:.1f` to
# {glue:text}`life_ratio_most:.1f` times as wide as the UN's, and those of fertility
# {glue:text}`fertility_ratio_least:.1f` to {glue:text}`fertility_ratio_most:.1f` times. Fertility is
# on the wide side; its spread was set on the paper's three bands. So wide a normal
# distribution puts ours under one child in {glue:text}`under_one:.0f`% of all simulated periods.
#
# ### Step 3: call a path low, medium or high
#
# A story speaks of lasting tendencies, so a path is judged by its averages. Let $a_w$ be its
# average over a window of years $w$, and $Q_w(p)$ the value below which the share $p$ of all
# simulations' averages lies. Each *level* (low, medium or high) has a range of shares from $p_w^-$
# to $p_w^+$, and a path has that level if
#
# $$
# Q_w(p_w^-) \le a_w \le Q_w(p_w^+) \quad \text{in every window } w .
# $$ (on-level)
#
# In 2000–2050, 2025–2075 and 2050–2100 that range is the lowest, middle or highest third. In 2000–2015
# and 2085–2100 it is the lower, middle or upper half, which keeps the paths from drifting back at the
# century's ends (the paper's note 5). Each rate in each region is judged by itself, and most paths
# get no level at all. Here are the counts for North Africa's fertility.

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
# O'Neill stresses that the windows and the thirds are choices, on which his results depend. The
# package's `database.meets` applies the same rule, except to a path that lies exactly on a bound.
#
# ### Step 4: give each story its levels
#
# *Global Orchestration* (GO) is a connected world that invests in people, so births and deaths fall
# fast and many migrate. *Order from Strength* (OS) is its opposite, a world of closed regions.
# *TechnoGarden* (TG) manages nature by technology, and takes the middle in every rate. *Adapting
# Mosaic* (AM) starts as Order from Strength does, until its regions learn from each other.
#
# Regions whose fertility was already below 1.7 are an exception. Theirs is medium in Global
# Orchestration, where regions grow alike, and low in Order from Strength, where they grow apart. The
# stories end in 2050; the paper keeps their levels to 2100 only to see where they would lead. In
# the code, `"*"` stands for all other regions.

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
# ### Step 5: one path for each story
#
# Take one rate in one region. Let $K$ be the simulations in which it has the story's level, and $v_i$
# its path in simulation $i$. The story's rate $v^*$ is their median, period by period (the parameter `percentile` picks another):
#
# $$
# v^*(t) = \operatorname*{median}_{i \in K}\, v_i(t) .
# $$ (on-median)
#
# The engine, run once on these rates, gives the *deterministic* projection. Adapting Mosaic has no
# simulations of its own. It follows Order from Strength to 2010 and reaches TechnoGarden's fertility
# and mortality by 2050, with low migration throughout. The straight line in between is our choice.

# %% tags=["model"]
rates = {key: database.representative(story, percentile) for key, story in storylines.items()}

shift = np.interp(MIDDLES, [2010, 2050], [0, 1])
rates["am"] = Rates(
    fertility=(1 - shift) * rates["os"].fertility + shift * rates["tg"].fertility,
    mortality=(1 - shift) * rates["os"].mortality + shift * rates["tg"].mortality,
    migration=rates["os"].migration,
)
deterministic = {  # millions, by region and year
    key: pd.DataFrame(world.totals(each)[0], regions, YEARS) for key, each in rates.items()
}
in_2100 = {NAMES[key]: table[2100].sum() / 1000 for key, table in deterministic.items()}
pd.DataFrame({"World in 2100, billions": in_2100}).round(1)

# %% [markdown]
# ### Step 6: an interval around it
#
# The simulations in which a region's rates all have the story's levels form its *conditional*
# projection, whose 10th and 90th percentiles bound an 80% interval. Each rate's level is one
# *criterion*, and the paper uses two of the three:
#
# - In North Africa hardly any simulations meet three criteria at once, so it drops migration, which
#   matters little there. We do the same wherever fertility was above 2.1 in 2000.
# - In the other regions it leaves fertility free, on principle. Too little is known of what moves low
#   fertility for a story to rule any path out.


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
# That still leaves a few dozen paths at most, and the paper makes do with them. We need not. The
# rates are independent, so the chance of meeting several criteria is a product:
#
# $$
# P(\text{both pass}) = P(\text{fertility passes})\, P(\text{mortality passes}) .
# $$ (on-product)
#
# For the same reason one can draw fresh paths of each rate until enough lie within the bounds of
# {eq}`on-level`, and put the three rates together afterwards. That is `database.combined`. It has the
# same distribution as filtering the database, and we take {glue:text}`conditional_paths:,d` paths. For the world, the paper adds one randomly chosen path from
# each region, which treats the regions as independent.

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
# ## The paper's results
#
# ### How many simulations fit a story?
#
# The paper's counts come from one sample of 10,000. To add no sampling error of our own, we compute
# what such a sample would give on average. Each rate's chance of passing comes from a large *even
# sample* of paths. Its shocks are Sobol's points, which cover their distribution more evenly than
# random draws and depend on no seed. The counts for several criteria follow from
# {eq}`on-product`.

# %%
SLUGS = {AFRICA: "north-africa", EUROPE: "western-europe"}
SINGLES = [(rate,) for rate in Rates._fields]
CRITERIA = [*SINGLES, ("fertility", "mortality"), ("mortality", "migration"), Rates._fields]

even, passes = {}, {}
for region in SLUGS:
    for rate, law in database.random_rates.items():
        many = even[region, rate] = law.even_sample(region)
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
    "the printed count.",
)

# %% [markdown]
# A third of the paths are high in any one window, but far fewer stay so for a century. Medium is
# rarer still: the middle third is a narrow band that a path can leave on either side.
#
# ### Fertility under each story
#
# The same paths give each story's band of fertility in the paper's two regions.

# %%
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
# The three groups share no path, yet neighbouring bands overlap. A path is chosen by its averages,
# and in any one period it may stray.
#
# ### Population under each story
#
# The bands of population come from step 6, and the deterministic paths from step 5.

# %%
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
    "deterministic projections (dashed).",
    alt="In North Africa the storylines separate. In Western Europe their intervals are wide and overlap.",
)

# %% [markdown]
# In North Africa the two outer stories part for good. In Western Europe all three overlap, because
# the intervals leave fertility free. The deterministic path of Order from Strength does assume low
# fertility there, and so runs near the bottom of its own interval.

# %% tags=["hide-input"]
figure, ax = plt.subplots(figsize=(7.4, 4.6))
draw_bands(ax, totals)
draw_deterministic(ax, world_paths)
ax.set_ylabel(charts.BILLIONS)
charts.legend_above(figure, columns=3)
chapter.figure(
    "figure-3",
    figure,
    caption="The world in the reconstruction, drawn as in Figure 2. The storylines' intervals take the "
    "regions as independent; the shaded one does not.",
    alt="Order from Strength levels off highest, TechnoGarden peaks and eases, Global Orchestration falls furthest.",
)

# %% [markdown]
# For the world, the outer deterministic paths lie further out than their medians. They give China
# and North America low or high fertility, where the intervals leave it free. The paper prints no
# world totals, but the Assessment does.

# %%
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
    caption="The deterministic world in billions. The Assessment's totals are taken second-hand from "
    "Ecology and Society 11(2):25.",
)

# %% [markdown]
# ### From story to population
#
# Move the slider to follow each story from its rates to its people. Few births come with long
# lives, and many with short ones, so the two work against each other.


# %%
def world_mean(by_region: np.ndarray, key: str) -> pd.Series:
    """A rate averaged over the regions, weighted by their populations under a story."""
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
        charts.line(ax, curves[key], "Deterministic path", color=COLOURS[key], linewidth=2.4)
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
    caption="The reconstruction's world under one story, with the other three in grey. Adapting "
    "Mosaic has no simulations of its own, and so no interval.",
    alt="Three panels: fertility, life expectancy and population from 2000 to 2100 under the chosen story.",
)

# %% [markdown]
# ## Beyond the paper
#
# ### Meeting all three criteria
#
# When each rate is drawn by itself, paths are no longer scarce, so here is every region under all three
# criteria. That binds fertility even where O'Neill chose to leave it free: in those six regions these
# intervals answer a narrower question than his.

# %%
full = {
    key: database.combined(storyline, conditional_paths, rng)
    for key, storyline in storylines.items()
}
full_limits = {key: np.quantile(s[:, :, -1], [0.1, 0.9], axis=0).T for key, s in full.items()}

# %% tags=["hide-input"]
intervals = {
    NAMES[key]: [f"{low:,.0f}–{high:,.0f}" for low, high in limits]
    for key, limits in full_limits.items()
}
chapter.table(
    "fully-conditioned",
    pd.DataFrame(intervals, pd.Index(regions, name="Region")),
    caption=f"80% intervals for 2100 in millions, each from {conditional_paths:,} paths that meet all three criteria.",
)

# %% [markdown]
# Is that really the same as filtering the database? Under the paper's two criteria there are just
# enough filtered paths to compare. The means agree within sampling error.

# %%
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

# %% tags=["hide-input"]
chapter.table(
    "brute-force",
    brute_force.rename_axis(["Region", "Storyline"]),
    formats={"Gap, standard errors": "+.1f", "*": ".0f"},
    caption="Filtering against combining, under the paper's two criteria: millions in 2100. The project's "
    "tests compare the whole distributions under all three.",
)

# %% [markdown]
# ### If regions move together
#
# The paper gives two bounds for the world: independent regions, and regions in lockstep. To see
# what lies between, sort each region's paths by their size in 2100. Draw one normal number for each
# region, correlated as the shocks were in step 2, and take the path at that number's percentile. We measure an interval by half its width, in per cent
# of the median.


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
# The engine also gives everyone's age. Low fertility and long life make Global Orchestration by far
# the oldest world.

# %%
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
    caption="The world in 2100 under each deterministic projection, with the outline of 2000. The top bar is everyone over 100.",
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
    caption="The world's old-age dependency ratio. It at least doubles in every story.",
    alt="All four lines rise, Global Orchestration far the most and Order from Strength the least.",
)

# %% [markdown]
# ### Your own storyline
#
# One function takes steps 3 to 6 for any levels. Call it yourself, or set the parameters, as in
# `popmodels run oneill2005 -p fertility "medium, China region: low" -p mortality low`. With
# `-p selection filtered` it finds its paths the paper's way, and if there are none it tells you what
# to relax. Here fertility is "{glue:text}`fertility`", mortality "{glue:text}`mortality`" and
# migration "{glue:text}`migration`".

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
    yours.query("year in (2050, 2100) or (region == 'World' and year % 25 == 0)")
    .rename(columns={"lo80": "80% from", "hi80": "80% to"})
    .rename(columns=str.capitalize)
    .rename_axis(["Region", "Year"]),
    formats=",.0f",
    caption="Your storyline, in millions. The world's interval takes the regions as independent.",
)

# %% [markdown]
# ## How the forecast has fared
#
# All of this section scores our reconstruction, which **holds hindsight**, and not IIASA or O'Neill.
#
# ### The world
#
# What is that hindsight worth? We move every simulation, in proportion, so that their median
# becomes the UN's projection of 1998, which knew nothing of this century.

# %% tags=["model"]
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
chapter.glue(
    error_2000=-record.loc[2000, "error %"],
    error_2023=-record.loc[2023, "error %"],
    error_2023_from_1998=-record_1998.loc[2023, "error %"],
    years_scored=len(record.loc[2005:]),
    years_held=int(record.loc[2005:, "inside"].sum()),
    years_held_from_1998=int(record_1998.loc[2005:, "inside"].sum()),
)

# %% [markdown]
# The median of all simulations was {glue:text}`error_2023:.1f`% too low in 2023, having started
# {glue:text}`error_2000:.1f`% below today's estimate for 2000. Its 80% interval held in
# {glue:text}`years_held:d` of the {glue:text}`years_scored:d` years since the paper appeared. On the
# path of 1998 it would have been {glue:text}`error_2023_from_1998:.1f`% too low, and the interval
# would have held in {glue:text}`years_held_from_1998:d`. Hindsight flatters the reconstruction.
#
# ### The regions
#
# On average an 80% interval should hold for ten or eleven of the 13 regions. We ask that of their populations,
# and of their growth since 2000, which leaves out the UN's later revisions of the starting level.

# %%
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

# %% tags=["hide-input"]
chapter.table(
    "regions-held",
    held.rename_axis("Year"),
    caption="Regions, out of 13, for which the UN's 2024 estimate lies in the 80% interval of all simulations.",
)

# %% [markdown]
# The intervals are too narrow in the first years. They start from a population that is taken as
# certain, and most of their early misses go once that start is corrected. The second column is no
# test until after 2010, since the UN's estimates of those years drive the reconstruction.
#
# And which story has each region followed? Twenty years of totals are weak evidence, since low
# fertility and low mortality offset each other, and the reconstruction knows the first ten.

# %%
growth = {}
for key, table in (deterministic | {"Observed": observed}).items():
    table = pd.concat([table, table.sum().to_frame("World").T])
    growth[key] = 100 * (table[2020] / table[2000] - 1)
growth = pd.DataFrame(growth)

stories = growth.drop(columns="Observed")
distance = stories.sub(growth["Observed"], axis=0).abs().rename(columns=NAMES)
outside = ~growth["Observed"].between(stories.min(axis=1), stories.max(axis=1))

# %% tags=["hide-input"]
chapter.table(
    "since-2000",
    growth.rename(columns={key: key.upper() for key in NAMES})
    .assign(Nearest=distance.idxmin(axis=1) + np.where(outside, " *", ""))
    .rename_axis("Region"),
    formats=".1f",
    caption="Growth from 2000 to 2020 in per cent: the deterministic projections, and the UN's 2024 "
    "estimates. A star marks a region that fell outside all four.",
)
world_story, runner_up = distance.loc["World"].nsmallest(2).index
chapter.glue(world_story=world_story, runner_up=runner_up, outside=int(outside.drop("World").sum()))

# %% [markdown]
# The world grew faster than in any story. It came nearest to {glue:text}`world_story` and
# {glue:text}`runner_up`, which had barely parted by 2020, and {glue:text}`outside:d` of the 13
# regions fell outside all four. The chapter on [ages](ages.ipynb) starts the four stories afresh from 2020.
#
# ## Where we differ, and why
#
# Here a difference is first of all one between IIASA's simulations and our reconstruction, and no
# fault of the paper's. Table 2 shaped the reconstruction in three ways. One count set the memory. The
# counts of mortality decided the form of that process (Exercise 2). Those of migration are equal in
# both regions, so one draw of it serves the world. The bands of fertility set its spread. No other result
# set anything, and we measure the reconstruction by three aims that were fixed beforehand.

# %%
# Migration, and Western Europe's medium fertility, are printed twice.
distinct = {(cell[2], printed_counts[cell]): n for cell, n in counts.items() if cell[2] in SINGLES}
del distinct[SINGLES[0], printed_counts["go", AFRICA, SINGLES[0]]]  # it set the memory
count_gaps = pd.Series([100 * (n / printed - 1) for (_, printed), n in distinct.items()])

africa = {"africa-os-deterministic": deterministic["os"].loc["North Africa", 2100]}
for key in storylines:
    for side in ("low", "high"):
        africa[f"africa-{key}-{side}"] = sizes[AFRICA][key].loc[2100, side]
africa_gaps = pd.Series({name: 100 * (n / chapter.printed(name) - 1) for name, n in africa.items()})

world_gaps = world_totals.filter(like="gap").abs()
same_order = all(world_totals[f"{year}, ours"].is_monotonic_increasing for year in (2050, 2100))

# %% tags=["hide-input"]
chapter.glue(
    conditional_paths=conditional_paths,
    counts_within=int((count_gaps.abs() <= 20).sum()),
    counts_tested=len(count_gaps),
    counts_gap=count_gaps.abs().max(),
    africa_within=int((africa_gaps.abs() <= 15).sum()),
    africa_tested=len(africa_gaps),
    africa_least=africa_gaps.min(),
    africa_most=africa_gaps.max(),
    world_within=int((world_gaps <= 10).sum().sum()),
    world_tested=world_gaps.size,
    world_gap=world_gaps.max(axis=None),
    world_order="the same order" if same_order else "another order",
)

# %% [markdown]
# | Aim | Result |
# |---|---|
# | Table 2's other distinct single-criterion counts within 20% | {glue:text}`counts_within:d` of {glue:text}`counts_tested:d`, though six much resemble the one that was set; largest gap {glue:text}`counts_gap:.0f`% |
# | North Africa's sizes in 2100 within 15% | {glue:text}`africa_within:d` of {glue:text}`africa_tested:d`; gaps from {glue:text}`africa_least:+.0f`% to {glue:text}`africa_most:+.0f`% |
# | World totals within 10%, in the same order | {glue:text}`world_within:d` of {glue:text}`world_tested:d`; largest gap {glue:text}`world_gap:.1f`%; {glue:text}`world_order` |
#
# None of the three is met in full. The trials below look for the reasons. They are a diagnosis: none
# is calibrated again, and none enters a verdict.

# %%
usual = database.random_rates["fertility"].mean
higher = simulate(long_run_fertility=1.75).random_rates["fertility"].mean
quicker = simulate(5000, seed, memory=31)
at_31 = {key: quicker.representative(story, percentile) for key, story in storylines.items()}
trials = {  # the stories' rates, mean fertility, and factors on two of the departures
    "As reconstructed": (rates, usual, 1, 1),
    "Mortality's spread × 2": (rates, usual, 1, 2),
    "Fertility's spread × 0.8, memory 31": (at_31, usual, 0.8, 1),
    "Long-run fertility 1.75": (rates, higher, 1, 1),
}
diagnosis = pd.DataFrame(index=list(trials))
for name, (base, mean, on_births, on_deaths) in trials.items():
    for key in storylines:
        own = base[key]
        tried = mean + on_births * (own.fertility - usual), on_deaths * own.mortality, own.migration
        reached = world.totals(Rates(*tried))[0, :, -1]
        diagnosis.loc[name, f"World, {key.upper()}"] = reached.sum() / 1000
        diagnosis.loc[name, f"N. Africa, {key.upper()}"] = reached[AFRICA]

# %% tags=["hide-input"]
for key in storylines:
    middle = np.sqrt(chapter.printed(f"africa-{key}-low") * chapter.printed(f"africa-{key}-high"))
    diagnosis.loc["Published", f"World, {key.upper()}"] = assessment.loc[2100, NAMES[key]]
    diagnosis.loc["Published", f"N. Africa, {key.upper()}"] = middle
world_trials, africa_trials = diagnosis.filter(like="World"), diagnosis.filter(like="Africa")
chapter.table(
    "diagnosis",
    world_trials.join(africa_trials).rename_axis("Trial"),
    formats=dict.fromkeys(africa_trials, ".0f") | {"*": ".1f"},
    caption="The deterministic paths in 2100 under other assumptions: the world in billions, North "
    "Africa in millions. North Africa's last row holds the geometric middles of the printed intervals.",
)
trial_gaps = 100 * (world_trials / world_trials.loc["Published"] - 1).abs().max(axis=1)
chapter.glue(
    narrowed_gap=trial_gaps["Fertility's spread × 0.8, memory 31"],
    doubled_gap=trial_gaps["Mortality's spread × 2"],
    doubled_life=2 * DECILE * database.random_rates["mortality"].spread[AFRICA, -1],
)

# %% [markdown] tags=["discrepancy"]
# ### Our storylines lie further apart
#
# Global Orchestration ends too low and Order from Strength too high. So our TechnoGarden does not fall
# inside Global Orchestration's interval, whereas the paper's does. In each of the two stories births
# and deaths pull in opposite directions, and ours seem to offset each other too little.
#
# IIASA's headline figures fix the total uncertainty, but not its split between births and deaths.
# More of it in deaths, or less in births, brings the world within the aim in 2100. With twice our spread of mortality, the
# largest gap in 2100 is {glue:text}`doubled_gap:.0f`%. With less spread in fertility and a shorter
# memory, it is
# {glue:text}`narrowed_gap:.0f`%.
#
# We conjecture that IIASA's experts were less sure of mortality than the past or the UN would
# suggest, and that our calibration has loaded that uncertainty on fertility. But twice our spread
# would leave North Africa's life expectancy with an 80% interval of ± {glue:text}`doubled_life:.0f`
# years in the end. We keep the rates that we can defend, and miss the aim.

# %% [markdown] tags=["discrepancy"]
# ### Our North Africa is too small under medium rates
#
# Its TechnoGarden lies below the printed one, and neither trial of the spreads mends that. To reach IIASA's
# world total from the UN's 2010 rates, the calibration needs a long-run fertility of
# {glue:text}`long_run:.2f` everywhere, which is under the whole of IIASA's range of 1.5 to 2.0. IIASA
# gave thinly settled regions more, and we have no figures by which to do the same. In the last trial, the middle of
# that range would more than close North Africa's gap under TechnoGarden. But it lifts TechnoGarden's
# world too far, and still leaves Global Orchestration's North Africa too small.

# %% [markdown] tags=["discrepancy"]
# ### Our outer paths lie nearer to their medians
#
# In the paper's Figure 3, Global Orchestration's path lies just above its 10th percentile, and Order
# from Strength's is high in its range. Ours lean the same ways, and for the same reason, but only to
# percentiles {glue:text}`rank_go:.0f` and {glue:text}`rank_os:.0f`. China and North America, which do
# the pulling, hold {glue:text}`pulling_share:.0f`% of our TechnoGarden's world in 2100. We conjecture
# that they held more of IIASA's.

# %% [markdown] tags=["discrepancy"]
# ### Our random rates do not wander quite as IIASA's did
#
# One memory serves all three of our rates, and it was set on a count of low fertility. The six other
# counts of low or high fertility and mortality are much the same statistic, so the ledger marks them
# too as calibrated. The medium counts, migration and the bands of fertility are the real test, and
# several of them differ. A shorter memory mends most of those in North Africa, but widens the bands further and
# loses the counts of low and high.

# %%
MID, both = list(PERIODS).index(2050), ("fertility", "migration")


def describe(many: np.ndarray, moves: np.ndarray) -> pd.Series:
    """North Africa's counts, and its bands of fertility in 2050-55, named as in the ledger."""
    kept, found = {level: stays(many, level) for level in THIRDS}, {}
    for key, storyline in storylines.items():
        level, moving = (storyline.levels(rate, regions)[AFRICA] for rate in both)
        found[f"count-{key}-north-africa-fertility"] = 10_000 * kept[level].mean()
        found[f"count-{key}-north-africa-migration"] = 10_000 * stays(moves, moving).mean()
    for level in THIRDS:
        low, high = np.quantile(many[kept[level], MID], [0.1, 0.9])
        found[f"fertility-range-{level}"] = high - low
        found[f"rank-{level}-10"] = 100 * np.mean(many[:, MID] < low)
        found[f"rank-{level}-90"] = 100 * np.mean(many[:, MID] < high)
    return pd.Series(found)


described = describe(*(even[AFRICA, rate] for rate in both))
shorter = describe(*(quicker.random_rates[rate].even_sample(AFRICA) for rate in both))

# %% tags=["hide-input"]
ROWS = {
    "count-go-north-africa-fertility": "Low fertility, count",
    "count-os-north-africa-fertility": "High fertility, count",
    "count-tg-north-africa-fertility": "Medium fertility, count",
    "count-os-north-africa-migration": "Low migration, count",
    "count-tg-north-africa-migration": "Medium migration, count",
    "count-go-north-africa-migration": "High migration, count",
    "fertility-range-low": "Low band, width in children",
    "fertility-range-medium": "Medium band, width in children",
    "fertility-range-high": "High band, width in children",
    "rank-low-90": "Top of the low band, percentile",
    "rank-high-10": "Foot of the high band, percentile",
}
memories = pd.DataFrame({"Printed": {claim: chapter.printed(claim) for claim in ROWS}})
memories = memories.assign(**{"Our memory": described, "31 years": shorter}).loc[list(ROWS)]
chapter.table(
    "memories",
    memories.rename(ROWS).rename_axis("North Africa").map(lambda n: round(n, 2 if n < 10 else 0)),
    formats="g",
    caption="Counts out of 10,000, and the 80% bands of fertility in 2050–55, under two memories. The "
    "last two rows place a band's edge among all simulations.",
)

# %% [markdown]
# Neither memory fits everything, so we conjecture that IIASA's process had another form than
# {eq}`on-random`. We keep the memory that the one count gave: to choose it by this table would turn
# the tests into calibration.
#
# Migration passes more often than our other rates. It is zero from 2070, which voids the rule for
# 2085–2100 and shortens two windows; the paper does not say what it did there. Left running, it
# would be high in about as many of 10,000 simulations as fertility is:

# %%
ending = database.random_rates["migration"]
always = np.ones_like(ending.mean)
running = replace(ending, mean=always, spread=always * ending.spread[0, 0])
running_count = 10_000 * stays(running.even_sample(AFRICA), "high").mean()
round(running_count)

# %% [markdown]
# Last, our process gives the two regions almost the same medium counts, and the paper's are unequal.
# Ours lie nearer to Western Europe's. The paper's two are {glue:text}`apart_fertility:.1f` standard errors
# apart for fertility and {glue:text}`apart_mortality:.1f` for mortality, so chance may account for a good
# part of that.

# %% [markdown] tags=["discrepancy"]
# ### Adapting Mosaic's migration is given two ways
#
# Table 1 and the text keep its migration low throughout, while note 4 moves all of its inputs to
# medium by 2050. We follow the table. The world's total hardly depends on it, and a region of
# immigration a little more. Here are millions in 2100.

# %%
note_4 = (1 - shift) * rates["os"].migration + shift * rates["tg"].migration
by_note_4 = world.totals(rates["am"]._replace(migration=note_4))[0, :, -1]
two_ways = pd.DataFrame({"By Table 1": deterministic["am"][2100], "By note 4": by_note_4})
two_ways.loc["World"] = two_ways.sum()
two_ways.loc[["World", "North America"]].round().astype(int)

# %% [markdown]
# ## Exercises
#
# ### Exercise 1: what the short windows are for
#
# Classify North Africa's fertility by the three long windows alone. Among all simulations, at which
# percentile does the foot of the high group's 80% band then lie at the start, the middle and the end
# of the century? Compare that with the full rule.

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
# An average says least about the edges of its window, so without the short windows the high group
# sags at both ends. With them its foot stays near the median, which is what O'Neill chose them for.

# %% [markdown]
# ### Exercise 2: a steadier life expectancy
#
# Let $z$ in {eq}`on-random` drive the *gains* of life expectancy and not its level: add it up over
# the periods, and scale the sum to the same spread as before. How often does North Africa's life
# expectancy then fall, and how many of 10,000 paths have high mortality? Could IIASA have done so?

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
chapter.holds("It falls less than half as often", falls_after < falls_before / 2)
chapter.holds(
    "over twice the count in the paper's Table 2",
    count_after > 2 * printed_counts["os", AFRICA, ("mortality",)],
)

# %% [markdown] tags=["solution"]
# It falls less than half as often. But a path that gets behind now stays behind, which gives over
# twice the count in the paper's Table 2. So IIASA's paths probably wandered back and forth too.

# %% [markdown]
# ### Exercise 3: a percentile is not a path
#
# Drive TechnoGarden by the 90th percentile of its fertility in every period, in place of the median
# of {eq}`on-median`. What share of North Africa's conditional paths ends above the result in 2100?
# Guess first.

# %% tags=["solution"]
central, upper = (database.representative(storylines["tg"], rank) for rank in (50, 90))
driven_high = world.totals(central._replace(fertility=upper.fertility))[0, AFRICA, -1]
share_above = np.mean(samples["tg"][:, AFRICA, -1] > driven_high)
f"{driven_high:.0f} million, with {share_above:.1%} of the paths above it"

# %% tags=["solution", "hide-input"]
chapter.holds("Far fewer than a tenth", share_above < 0.02)

# %% [markdown] tags=["solution"]
# Far fewer than a tenth. A tenth of the paths lie above that percentile in each period, but they
# are not the same paths from one period to the next, and population adds up all periods. So an
# interval has to come from whole simulations, as O'Neill's do.

# %% [markdown]
# ## The ledger
#
# A `differs` here says that our reconstruction does not give the paper's result, and not that the
# paper is wrong. That holds for its sentences as for its numbers.
#
# Where the paper's number comes from a sample, the tolerance is three standard errors of a sample of
# that size. A count of 10,000 is binomial. North Africa's intervals rest on the few dozen paths of
# Table 2, which we take as lognormal between the printed limits. The world's width rests on such a
# sample from each region, and the largest regions carry most of its error. North Africa's medians
# have standard errors of {glue:text}`median_error_least:.0f` to {glue:text}`median_error_most:.0f`% in the
# paper, so its "very little" cannot mean our usual 1%. We read it as 5%, like the sentence that it
# supports. Our largest gap is {glue:text}`median_gap:.1f`%.
#
# Our own sampling error should decide nothing. Counts and bands of fertility depend on no seed. Where
# a row places a deterministic path within its distribution, we take that path's medians from
# {glue:text}`conditional_paths:,d` fresh paths of each rate, and not from the database's few hundred.

# %% tags=["hide-input"]
unequal = {}  # the paper's medium counts in its two regions: their gap in standard errors
for (key, region, kept), count in counts.items():
    claim, printed = count_ids[key, region, kept], printed_counts[key, region, kept]
    if (key, region, kept) == ("go", AFRICA, ("fertility",)):
        chapter.calibrated(claim, round(count), how="It sets the memory of the random rates.")
        continue
    if kept in SINGLES[:2] and storylines[key].levels(*kept, regions)[region] != "medium":
        chapter.calibrated(
            claim, round(count), how="Much the same as the count that sets the memory."
        )
        continue
    if kept in SINGLES[:2]:
        here, there = (printed_counts["tg", each, kept] for each in SLUGS)
        unequal[kept[0]] = abs(here - there) / np.sqrt(here + there)
        why = f"We expect the same in both regions. The paper has {here:.0f} and {there:.0f}, "
        why += "perhaps partly by chance."
    elif kept in SINGLES:
        why = f"A memory of 31 years gives {shorter[count_ids[key, AFRICA, kept]]:.0f}."
    else:
        why = "Ours is the product of the single criteria's chances."
    chapter.claim(claim, round(count), stderr=np.sqrt(printed * (1 - printed / 10_000)), why=why)

# %% tags=["hide-input"]
chapter.glue(apart_fertility=unequal["fertility"], apart_mortality=unequal["mortality"])
chapter.claim("permutations", (len(THIRDS) ** len(Rates._fields)) ** 4)
chapter.claim("single-share", 100 * np.mean(list(chance.values())))
chapter.claim("all-three", np.median([n for cell, n in counts.items() if len(cell[2]) == 3]))
chapter.claim("three-share", 100 * sum(chance[key, AFRICA, "fertility"] for key in storylines))
medium_fewer = all(
    chance["tg", AFRICA, rate] < chance[key, AFRICA, rate]
    for rate in Rates._fields
    for key in ("go", "os")
)
chapter.claim("medium-fewer", medium_fewer, why="Ours are in Table 2.")
above = np.all(unconditional[:, 1:] > np.quantile(unconditional[:, 1:], 0.8, axis=0), axis=1).mean()
chapter.claim("stay-above", above < 0.1, why=f"Ours is {above:.0%}.")


# %% tags=["hide-input"]
def overlap(first: pd.DataFrame, second: pd.DataFrame) -> pd.Series:
    return ((first["low"] <= second["high"]) & (second["low"] <= first["high"])).loc[2001:]


bands, europe = fertility_bands[AFRICA], fertility_bands[EUROPE]
for claim, value in described.filter(regex="^(fertility-range|rank)").items():
    if "range" in claim:
        chapter.calibrated(claim, value, how="The three widths set the spread of fertility.")
    else:
        chapter.claim(claim, value, why=f"A memory of 31 years gives {shorter[claim]:.2g}.")
neighbours_overlap = all(overlap(bands["tg"], bands[key]).all() for key in ("go", "os"))
chapter.claim("fertility-overlap", neighbours_overlap, why="See Figure 1.")
below = all((europe[key]["high"] < europe["all"]["high"]).all() for key in storylines)
chapter.claim("europe-upper", below, why="See Figure 1.")

# %% tags=["hide-input"]
APART = (
    "Our storylines lie further apart; more spread in mortality draws them together (see above)."
)
LEVEL = (
    "Our North Africa is too small under medium rates, and its stories too far apart (see above)."
)
WIDTH = "Probably because the spreads of our rates are not IIASA's."
sample_size = {key: printed_counts[key, AFRICA, ("fertility", "mortality")] for key in storylines}
final = {key: sample[:, AFRICA, -1] for key, sample in samples.items()}

# %% tags=["hide-input"]
chapter.claim("africa-os-deterministic", africa["africa-os-deterministic"], why=LEVEL)
for key, size in sample_size.items():
    limits = {side: chapter.printed(f"africa-{key}-{side}") for side in ("low", "high")}
    log_spread = np.log(limits["high"] / limits["low"]) / (2 * DECILE)
    # The large-sample errors of a normal decile, and of the range between two, in standard deviations.
    of_decile, of_range = np.sqrt(np.array([0.1 * 0.9, 2 * 0.1 * 0.8]) / size) / norm.pdf(DECILE)
    for side, limit in limits.items():
        claim = f"africa-{key}-{side}"
        chapter.claim(claim, africa[claim], stderr=limit * log_spread * of_decile, why=LEVEL)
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
    ["deterministic", "two criteria", "three"],
)
gaps = (medians / medians.loc["two criteria"] - 1).abs()
gap = gaps.loc["deterministic"].max()
errors = [  # of the paper's medians, in per cent
    np.sqrt(np.pi / 2 / size) * chapter.printed(f"africa-{key}-width") / DECILE
    for key, size in sample_size.items()
]
chapter.glue(median_gap=100 * gap, median_error_least=min(errors), median_error_most=max(errors))
chapter.claim("africa-medians", gap < 0.05, why=f"The largest gap is {gap:.1%}.")
by_migration = gaps.loc["three"].max()
chapter.claim("africa-migration", by_migration < 0.05, why=f"It moves one by {by_migration:.1%}.")

# %% tags=["hide-input"]
outer, inner = (overlap(sizes[AFRICA]["go"], sizes[AFRICA][key]) for key in ("os", "tg"))
chapter.claim("africa-apart", outer.mean() < 0.5, why="They overlap in most years.")
chapter.claim("africa-overlap", inner.all(), why=f"Ours part in {inner.idxmin()}. {APART}")
narrowest = min(final, key=lambda key: half_width(final[key]))
chapter.claim("africa-tg-narrow", narrowest == "tg", why=f"Ours is {NAMES[narrowest]}.")

# %% tags=["hide-input"]
nearest = {
    key: (sizes[EUROPE][key].loc[2100] - ends[key]["Western Europe"]).abs().idxmin()
    for key in storylines
}
chapter.claim("europe-os-low", nearest["os"] == "low", why="See Figure 2.")
chapter.claim("europe-others", nearest["go"] == nearest["tg"] == "median", why="See Figure 2.")
pairs = [p for p in combinations(storylines, 2) if overlap(*(sizes[EUROPE][k] for k in p))[2100]]
overlapping = {key for pair in pairs for key in pair}
chapter.claim("europe-overlap", overlapping == set(storylines), why="See Figure 2.")

regional = pd.DataFrame(
    {key: map(half_width, sample[:, :, -1].T) for key, sample in samples.items()}, regions
)
wider = regional.loc[VERY_LOW + LOW].mean() > regional.drop(VERY_LOW + LOW).mean()
chapter.claim("low-fertility-wider", wider.all(), why=WIDTH)
narrowest_there = regional.drop(VERY_LOW + LOW).idxmin(axis=1)
chapter.claim("medium-narrower", (narrowest_there == "tg").all(), why=WIDTH)

# %% tags=["hide-input"]
limits = {key: np.quantile(sample[:, :, -1], [0.1, 0.9], axis=0) for key, sample in samples.items()}
shared = []  # by pair of stories and region: the common part, as a share of the narrower interval
for first, second in combinations(limits.values(), 2):
    common = np.minimum(first[1], second[1]) - np.maximum(first[0], second[0])
    shared.append(common / np.minimum(first[1] - first[0], second[1] - second[0]))
least = regional.min(axis=None)
chapter.claim("ranges-wide", least > 5, why=f"The narrowest is ± {least:.0f}%.")
chapter.claim("ranges-overlap", np.max(shared) > 0.5, why="No two share that much.")
chapter.claim("ranges-distinct", np.min(shared) < 0, why="All of them overlap.")

# %% tags=["hide-input"]
mean_rates = Rates(*(law.mean[None] for law in database.random_rates.values()))
variances = world.totals(mean_rates)[0, :, -1] ** 2  # up to a factor
regions_that_count = variances.sum() ** 2 / np.sum(variances**2)
for key, size in sample_size.items():
    claim = f"world-{key}-width"
    stderr = chapter.printed(claim) / np.sqrt(2 * (size - 1) * regions_that_count)
    chapter.claim(claim, half_width(worlds[key][:, -1]), stderr=stderr, why=WIDTH)

# %% tags=["hide-input"]
go, tg = totals["go"].loc[2100], totals["tg"].loc[2100]
why = f"Ours are {tg['low']:.1f}–{tg['high']:.1f} and {go['low']:.1f}–{go['high']:.1f} billion. {APART}"
chapter.claim("world-tg-inside", go["low"] <= tg["low"] and tg["high"] <= go["high"], why=why)
chapter.claim("world-apart", not overlap(totals["go"], totals["os"])[2100], why="See Figure 3.")
lockstep = widths.loc[1, ["go", "os"]]
others = ~np.isin(regions, VERY_LOW + LOW)
among_others = [
    half_width(np.sort(samples[k][:, others, -1], axis=0).sum(axis=1)) for k in ("go", "os")
]
why = "Ours are ± {:.0f}% and ± {:.0f}%, ".format(*lockstep)
why += "and our North Africa's ± {go:.0f}% and ± {os:.0f}%. ".format(**regional.iloc[AFRICA])
why += (
    "The world without the regions whose fertility is left free, ± {:.0f}% and ± {:.0f}%.".format(
        *among_others
    )
)
chapter.claim("world-upper-bound", lockstep.round().between(20, 25).all(), why=f"{why} {WIDTH}")

# %% tags=["hide-input"]
ranks = {key: 100 * np.mean(worlds[key][:, -1] < ends[key].sum() / 1000) for key in storylines}
why = "Ours lies at percentile {:.0f}, perhaps because China and North America weigh less with us."
chapter.claim("world-go-low", 10 <= ranks["go"] <= 20, why=why.format(ranks["go"]))
chapter.claim("world-os-high", ranks["os"] > 100 * THIRDS["high"][0], why=why.format(ranks["os"]))
pulling_share = 100 * ends["tg"][LOW].sum() / ends["tg"].sum()
chapter.glue(rank_go=ranks["go"], rank_os=ranks["os"], pulling_share=pulling_share)

off_median, still_off = {}, {}
for key in ("go", "os"):
    median = totals[key].loc[2100, "median"]
    medium_there = np.where(np.isin(regions, LOW)[:, None], steady["tg"][0], steady[key].fertility)
    without = world.totals(steady[key]._replace(fertility=medium_there))[0, :, -1].sum() / 1000
    off_median[key], still_off[key] = ends[key].sum() / 1000 - median, without - median
driven = all(still_off[key] / off_median[key] < 0.5 for key in off_median)
chapter.claim("world-driven", driven, why="More than half of a gap remains.")

# %% tags=["hide-input"]
on_a_bound = max(
    np.sum(stays(database.paths(rate, AFRICA), level) != database.meets(rate, AFRICA, level))
    for rate in Rates._fields
    for level in THIRDS
)
fan_ends = pd.Series(life[:, :, -1].std(axis=0), regions)[shown]
excess = falls["simulated"] - falls["observed"]
peak = calibration["Reconstruction"] - calibration["IIASA"]
sentences = {
    "the scenarios in the Assessment's order": same_order,
    "The medium variant comes back within 2% in every region": engine_gap[list(regions)].max() < 2,
    "Sub-Saharan Africa's is the widest": fan_ends.idxmax() == "Sub-Saharan Africa",
    "Western Europe's the narrowest": fan_ends.idxmin() == "Western Europe",
    "too restless late in the century": falls["late"] > 2 * falls["observed"],
    "Most of that excess comes from the mean": falls["simulated"] - falls["at_past_pace"]
    > excess / 2,
    "Fertility is on the wide side": fertility_ratio.median() > 1,
    "applies the same rule": on_a_bound <= 2 * len(LONG + ENDS),
    "hardly any simulations meet": max(n for c, n in counts.items() if len(c[2]) == 3) < 10,
    "most paths get no level": sum(chance[key, AFRICA, "fertility"] for key in storylines) < 0.5,
    "far more than there are simulations": 5 * simulations < (3**3) ** 4,
    "peaks higher and sooner": peak["peak"] > 0 > peak["peak_year"],
    "migration, which matters little": by_migration < 0.05,
}

# %% tags=["hide-input"]
at_the_end = pd.DataFrame([world_fertility, world_life, world_paths]).map(
    lambda each: each.iloc[-1]
)
births, lives, people = (list(row.sort_values().index) for _, row in at_the_end.iterrows())
sentences |= {
    "a few dozen paths at most": max(each.sum() for each in matches.values()) < 100,
    "far fewer stay so for a century": max(chance.values()) < 1 / 6,
    "Medium is rarer still": medium_fewer,
    "neighbouring bands overlap": neighbours_overlap,
    "the two outer stories part for good": not outer.loc[2050:].any(),
    "In Western Europe all three overlap": len(pairs) == 3,
    "runs near the bottom of its own interval": nearest["os"] == "low",
    "lie further out than their medians": off_median["go"] < 0 < off_median["os"],
    "They give China and North America low or high fertility": driven,
    "Order from Strength levels off highest": people[-1] == "os",
    "Global Orchestration falls furthest": people[0] == "go",
    "Few births come with long lives": (births[0], births[-1]) == (lives[-1], lives[0]),
    "TechnoGarden's is the lowest": (widths.idxmin(axis=1) == "tg").all(),
    "The means agree within sampling error": brute_force["Gap, standard errors"].abs().max() < 3,
    "more than doubles each interval": (widths.loc[1] > 2 * widths.loc[0]).all(),
}

# %% tags=["hide-input"]
oldest = pd.DataFrame(dependency).loc[2100].sort_values()
misses = len(regions) - held.loc[2005]
un_2024, summary = bundled.world_totals("UN 2024"), published.summary()
un_path = un_2024["estimate"].fillna(un_2024["medium"]).loc[2000:]
sentences |= {
    "by far the oldest world": oldest["go"] > 1.25 * oldest.drop("go").max(),
    "at least doubles in every story": all(d[2100] > 2 * d[2000] for d in dependency.values()),
    "Order from Strength the least": oldest.index[0] == "os",
    "run above the median": (un_path > summary["median"]).all(),
    "the projection stays inside the 80% band": (un_path < summary["hi80"]).loc[2024:].all(),
    "The world grew faster than in any story": growth.loc["World"].idxmax() == "Observed",
    "too low in 2023": record.loc[2023, "error %"] < 0,
    "below today's estimate for 2000": record.loc[2000, "error %"] < 0,
    "too low, and the interval": record_1998.loc[2023, "error %"] < 0,
    "Hindsight flatters the reconstruction": abs(record.loc[2023, "error %"])
    < abs(record_1998.loc[2023, "error %"]),
    "too narrow in the first years": held.loc[2005, "Population"] < 0.8 * len(regions),
    "most of their early misses go": misses["Growth since 2000"] < misses["Population"] / 2,
    "barely parted by 2020": np.ptp(distance.loc["World", [world_story, runner_up]].to_numpy()) < 1,
    "None of the three is met in full": count_gaps.abs().max() > 20
    and africa_gaps.abs().max() > 15
    and world_gaps.max(axis=None) > 10,
}

# %% tags=["hide-input"]
off = world_totals["2100, gap %"]
middle = africa_trials["N. Africa, TG"] - africa_trials.loc["Published", "N. Africa, TG"]
last_trial = diagnosis.loc["Long-run fertility 1.75"] / diagnosis.loc["Published"] - 1
by_note = (two_ways["By note 4"] / two_ways["By Table 1"] - 1).abs()
sentences |= {
    "our scenarios lie further apart": off[NAMES["go"]] < 0 < off[NAMES["os"]],
    "ends too low and Order from Strength too high": off[NAMES["go"]] < 0 < off[NAMES["os"]],
    "does not fall inside Global Orchestration's interval": tg["high"] > go["high"],
    "brings the world within the aim": trial_gaps.filter(like="spread").max() < 10,
    "Its TechnoGarden lies below the printed one": middle["As reconstructed"] < 0,
    "neither trial of the spreads mends that": middle.filter(like="spread").max() < 0,
    "under the whole of IIASA's range": assumed["long_run_fertility"] < 1.5,
    "would more than close North Africa's gap": middle["Long-run fertility 1.75"] > 0,
    "lifts TechnoGarden's world too far": last_trial["World, TG"] > 0.05,
    "leaves Global Orchestration's North Africa too small": last_trial["N. Africa, GO"] < -0.05,
    "Ours lean the same ways, and for the same reason": ranks["go"] < 50 < ranks["os"] and driven,
    "Our outer paths lie nearer to their medians": ranks["go"] > 20 and ranks["os"] < 200 / 3,
    "hardly depends on it": by_note["World"] < 0.01,
    "a little more": by_note["World"] < by_note["North America"] < 0.1,
}

# %% tags=["hide-input"]
printed_bands, our_bands, bands_at_31 = memories.filter(like="range", axis=0).T.to_numpy()
off_by_a_tenth = (memories.div(memories["Printed"], axis=0) - 1).abs() > 0.1
still_wrong = off_by_a_tenth.loc[off_by_a_tenth["Our memory"], "31 years"]
medium_gaps = [
    [abs(counts["tg", AFRICA, kept] - printed_counts["tg", region, kept]) for region in SLUGS]
    for kept in SINGLES[:2]
]
medium = np.array([[counts["tg", region, kept] for kept in SINGLES] for region in SLUGS])
like_fertility = running_count / counts["os", AFRICA, ("fertility",)]
sentences |= {
    "widens the bands further": (bands_at_31 > our_bands).all(),
    "A shorter memory mends most of those": still_wrong.mean() < 0.5,
    "loses the counts of low and high": off_by_a_tenth["31 years"].iloc[:2].all(),
    "about as many of 10,000 simulations as fertility": abs(like_fertility - 1) < 0.1,
    "almost the same medium counts": np.allclose(*medium, rtol=0.02),
    "chance may account for a good part": max(unequal.values()) < 3,
    "Ours lie nearer to Western Europe's": all(far > near for far, near in medium_gaps),
    "passes more often than our other rates": max(chance, key=chance.get)[-1] == "migration",
}
for words, condition in sentences.items():
    chapter.holds(words, condition)

# %% tags=["hide-input"]
chapter.show_ledger()
