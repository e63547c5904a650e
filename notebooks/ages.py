# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # What the ages have in store
#
# The five papers each forecast the world's population. This chapter gives our own forecast, which follows
# people by age and sex.
#
# We expect {glue:text}`world_2050:.1f` billion people in 2050, and {glue:text}`world_2100:.1f` billion
# in 2100, with a peak in between. We put the chance that growth ends this century at
# {glue:text}`growth_ends:.0f`%. The method has been tested only 30 years ahead. It starts from 2020, so
# everything after 2050 is untested.

# %% tags=["parameters"]
# Simulated paths for the world. Range: 100 to 5000.
n_paths = 2000
# The seed of the paths. Range: 0 to 4294967295.
seed = 0

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import popmodels as pm
from popmodels import evaluation
from popmodels.io import bundled
from popmodels.projection.result import Projection
from popmodels.report import Chapter, charts, style

chapter = Chapter("ages")
OURS = style.COLOURS["cohort"]
un = bundled.world_totals("UN 2024")
iiasa = bundled.table("projection/headlines.csv").set_index("name")["published"]
continent_of = bundled.table("subregions.csv").set_index("subregion")["continent"]

# %% [markdown]
# ## The world to 2100
#
# The world is not one country. Some of its regions grow fast, and become a larger share of the whole
# each year. Others have begun to shrink. So we project the UN's 22 subregions, and add them up.
#
# Each subregion starts from three things that the UN has estimated for 2020: its people by age and
# sex, its *fertility* in children per woman, and its life expectancy. It then moves on in steps of five
# years. In each step people grow older, some die, some move, and women have children.
#
# Three *rates* decide each step: fertility, life expectancy and migration. Nobody knows their future, so we
# draw them at random, many times over. One such future is a *path*.
#
# The model learned how the rates tend to change from the past of the world's countries. Nothing was fitted to
# the UN's projection. We call this method `cohort`, and [the guide](../book/guide/projecting.md) describes it.

# %%
ages = bundled.ages("World", parts=True)
rates = bundled.rates("World", parts=True)
fit = pm.Cohort().fit(ages, rates=rates)
world = fit.project(2100, seed, n_paths)
billions = world.total.summary() / 1000

# %% tags=["hide-input"]
figure, ax = plt.subplots(figsize=(7.4, 3.8))
ax.axvline(2050, color=style.GREY, linewidth=0.8, label="_end of the tested range")
ax.text(2052, 1, "untested from here", color=style.BLACK, fontsize=9)
charts.band(ax, billions["lo95"], billions["hi95"], "_ours, 95%", OURS, 0.14)
charts.band(ax, billions["lo80"], billions["hi80"], "_ours, 80%", OURS, 0.24)
charts.line(ax, un["estimate"], "_UN estimates", color=style.BLACK, linewidth=2)
charts.line(ax, un["medium"], "UN 2024", color=style.BLACK, linestyle="--", linewidth=1.2)
charts.line(ax, billions["median"], "Ours", color=OURS, linewidth=2.2)
dots = pd.Series({iiasa["peak_year"]: iiasa["peak"], 2100: iiasa["end"]})
charts.line(ax, dots, "IIASA 2001", color=style.BLUE, marker="o", linestyle="", clip_on=False)
ax.set(xlabel="Year", ylabel=charts.BILLIONS, xlim=(1950, 2100), ylim=(0, None))
charts.label_ends(ax)
chapter.figure(
    "world",
    figure,
    caption="Our forecast of the world. The darker band holds 80% of our paths, and the lighter one 95%. "
    "The dashed line is the UN's projection. The dots are IIASA's forecast of 2001.",
    alt="Our median follows the UN's projection to 2050, then peaks near ten billion and falls a "
    "little below it. The bands widen greatly after 2050.",
    phone=True,
)

# %% [markdown]
# Our line is the *median*: in each year, half of the paths lie above it. For 2050 it differs from the
# UN's projection by {glue:text}`gap_2050:.1f`%. Four in five of our paths lie between
# {glue:text}`low_2050:.1f` and {glue:text}`high_2050:.1f` billion in that year.
#
# That range is our *80% interval*. By 2100 it runs from {glue:text}`low_2100:.1f` to
# {glue:text}`high_2100:.1f` billion. The UN's own 80% interval is far narrower, at {glue:text}`un_low:.1f` to
# {glue:text}`un_high:.1f` billion.
#
# Why is our interval so wide? In the past, this model often misjudged fertility in the same direction in many
# regions at once. So on our paths, too, our regions err together. Such errors do not cancel in the world's sum,
# which explains part of the width.
#
# The bands do not start from a point. Nobody has counted everyone, and later censuses will revise the
# figure for 2020. So even in 2020, our 80% interval reaches about {glue:text}`start_width:.1f`% to either side.
#
# The dots come from IIASA, the International Institute for Applied Systems Analysis.
# [O'Neill's paper](oneill2005.ipynb) builds on IIASA's forecast {cite:p}`lutz2001`, which expected a smaller
# world than we do.

# %% tags=["hide-input"]
for year in (2050, 2100):
    low, median, high = billions.loc[year, ["lo80", "median", "hi80"]]
    chapter.glue(**{f"low_{year}": low, f"world_{year}": median, f"high_{year}": high})
un_low, un_high = un.loc[2100, ["lo80", "hi80"]]
start = billions.loc[2020]
chapter.glue(
    gap_2050=100 * abs(billions.loc[2050, "median"] / un.loc[2050, "medium"] - 1),
    un_2050=un.loc[2050, "medium"],
    un_2100=un.loc[2100, "medium"],
    un_low=un_low,
    un_high=un_high,
    start_width=50 * (start["hi80"] - start["lo80"]) / start["median"],
)
chapter.holds("far narrower", un_high - un_low < (high - low) / 2)
chapter.holds("our regions err together", fit.place.constants.across_the_world[0] > 0)
chapter.holds("a smaller world than we do", iiasa["end"] < median)

# %% [markdown]
# ## When does growth end?
#
# Each path has a highest point. If that point comes before 2100, we say that growth has ended on that path.

# %%
paths = pd.DataFrame(world.paths["population"] / 1000, columns=world.years)
peaks = pd.DataFrame({"year": paths.idxmax(axis=1), "billions": paths.max(axis=1)})
ended = peaks[peaks["year"] < 2100]

# %% tags=["hide-input"]
figure, (left, right) = charts.panels(2, columns=2, height=2.8)
by_year = 100 * ended["year"].value_counts().sort_index() / n_paths
left.bar(by_year.index, by_year, 4.4, color=OURS, label="peak in that year")
left.set(title="When", xlabel="Year of the peak", ylabel="Per cent of all paths")
by_height = 100 * (ended["billions"] // 0.5 * 0.5 + 0.25).value_counts().sort_index() / n_paths
right.bar(by_height.index, by_height, 0.44, color=OURS, label="peak of that height")
right.set(title="How high", xlabel="Billions at the peak")
chapter.figure(
    "peaks",
    figure,
    caption=f"The peaks of the paths on which growth ends before 2100. The other "
    f"{100 - 100 * len(ended) / n_paths:.0f}% of paths are still growing then.",
    alt="The year of the peak is spread over the second half of the century. Its height is most often "
    "between nine and eleven billion.",
)

# %% [markdown]
# Growth ends on {glue:text}`growth_ends:.0f`% of the paths. On those paths the peak typically comes in
# {glue:text}`peak_year:d`, at {glue:text}`peak:.1f` billion. Four in five of those peaks fall between
# {glue:text}`earliest:d` and {glue:text}`latest:d`, and between {glue:text}`lowest:.1f` and
# {glue:text}`highest:.1f` billion. So a peak this century is likely, but its date is very uncertain.
#
# The next table sets our forecast beside the UN's and IIASA's. Its "peak" is a different thing: the highest
# point of the median line in the first figure. That line rests on all the paths, including those that never stop
# growing. So its peak need not match the typical peak that we have just found.

# %% tags=["hide-input"]
middle, early, late = (ended.quantile(q, interpolation="nearest") for q in (0.5, 0.1, 0.9))
chapter.glue(growth_ends=100 * len(ended) / n_paths)
chapter.glue(peak_year=int(middle["year"]), earliest=int(early["year"]), latest=int(late["year"]))
chapter.glue(peak=middle["billions"], lowest=early["billions"], highest=late["billions"])
chapter.holds("a peak this century is likely", len(ended) / n_paths > 2 / 3)
chapter.holds("its date is very uncertain", late["year"] - early["year"] >= 25)


# %% tags=["hide-input"]
def highest_and_last(central: pd.Series) -> list[float]:
    return [central.idxmax(), central.max(), central[2100]]


chances = [100 * len(ended) / n_paths, 100 * (peaks["billions"] < 10).mean()]
headlines = {
    "Ours": [*highest_and_last(billions["median"]), *chances],
    "UN 2024": [*highest_and_last(un["medium"]), np.nan, np.nan],
    "IIASA 2001": [
        *iiasa[["peak_year", "peak", "end"]],
        *100 * iiasa[["growth_ends", "under_ten"]],
    ],
}
columns = [
    "Peak year",
    "Peak, billions",
    "2100, billions",
    "Growth ends, %",
    "Stays under 10 billion, %",
]
chapter.table(
    "headlines",
    pd.DataFrame(headlines, columns).T.rename_axis("Forecast"),
    formats={"Peak, billions": ".1f", "2100, billions": ".1f", "*": ".0f"},
    caption="Three forecasts. The first three figures in a row describe that forecast's central line. "
    "The last two are chances up to 2100, which the UN's tables do not give.",
)

# %% [markdown]
# ## How far to trust it
#
# We can ask what this method would have said in the past. We pick an *origin*, such as 1980, and hide
# all later years. The method then has the ages and rates up to 1980. Even what it has learned from
# the countries comes from the years up to 1980. We compare its forecast with what happened, and repeat this
# from every fifth year since 1970.
#
# For comparison we also run `drift`, which continues the last five years' gain as a straight line.
#
# Our method's past forecasts take a while to make, so this page reads them from a stored table. This command makes them again:
#
# ```console
# popmodels backtest --place World --origins 1970,1975,1980,1985,1990,1995,2000,2005,2010,2015
# ```

# %%
origins = range(1970, 2016, 5)
stored = bundled.table("world-trials.csv").assign(failure="")
by_line = evaluation.backtest({"World": bundled.regions()["World"]}, [pm.Drift()], origins)
trials = pd.concat([stored[stored["origin"].isin(origins)], by_line], ignore_index=True)
trials["error"] = 100 * (trials["median"] / trials["actual"] - 1)

# %% tags=["hide-input"]
figure, axes = charts.panels(2, columns=2, height=2.9, sharey=True)
for ax, (method, rows) in zip(axes, trials.groupby("method"), strict=True):
    for origin, errors in rows.set_index("year").groupby("origin")["error"]:
        charts.line(ax, errors, f"from {origin}", color=style.COLOURS[method], linewidth=1.3)
    first = rows[rows["origin"] == 1970].iloc[-1]
    ax.annotate(" from 1970", (first["year"], first["error"]), va="center", fontsize=9)
    ax.axhline(0, color=style.BLACK, linewidth=0.8, label="_no error")
    ax.set(title={"cohort": "Our method", "drift": "A straight line"}[method], xlabel="Year")
axes[0].set_ylabel("Forecast above the truth (%)")
chapter.figure(
    "record",
    figure,
    caption="Each line follows the error of one past forecast of the world, for up to 30 years.",
    alt="Our forecast from 1970 ends far too high. Our later ones, and those of the straight line, "
    "stay within a few per cent.",
)

# %% tags=["hide-input"]
decades = trials[trials["horizon"] % 10 == 0]
scores = evaluation.summarise(decades, ["method", "horizon"])
record = {
    "Forecasts": scores.loc["cohort", "forecasts"],
    "Our mean error, %": scores.loc["cohort", "mean_error"],
    "The straight line's, %": scores.loc["drift", "mean_error"],
    "Inside our 80% interval, %": scores.loc["cohort", "cover80"],
}
chapter.table(
    "past-errors",
    pd.DataFrame(record).rename_axis("Years ahead"),
    formats={"Forecasts": ".0f", "Inside our 80% interval, %": ".0f", "*": ".1f"},
    caption="The record on the world, from the origins 1970 to 2015.",
)

# %% [markdown]
# Thirty years ahead, our method missed the world by {glue:text}`error_30:.1f`% on average. **The straight
# line did better**, at {glue:text}`drift_30:.1f`%. The world happens to have gained a nearly steady number of
# people each year since 1970. But a line can never turn, so it cannot say when growth will end.
#
# Our worst forecast is that from 1970, which was {glue:text}`error_1970:.0f`% too high by 2000. Most of that
# excess lies in Eastern Asia. Fertility there fell from {glue:text}`asia_1970:.1f` children to
# {glue:text}`asia_2000:.1f` in those thirty years. Our model expected it to fall only to {glue:text}`asia_expected:.1f`.
# The forecasts from later origins missed by {glue:text}`later_30:.1f`% on average after thirty years.
#
# The true population lay inside our 80% interval in {glue:text}`held:.0f`% of the table's forecasts. So the
# intervals may be wider than they need be.
#
# Take all these figures as rough. There is only one world, and the forecasts cover many of the same years. We
# also designed the model knowing these years, as [the back-test](backtest.ipynb#the-hindsight-that-remains) explains.

# %% tags=["hide-input"]
far = trials.query("method == 'cohort' and horizon == 30").set_index("origin")
asia = rates.loc["Eastern Asia", "fertility"]
known_in_1970 = ages[ages.index.get_level_values("year") <= 1970]
from_1970 = pm.Cohort(base_error=0).as_of(1970).fit(known_in_1970, rates).project(2000, seed, 200)
asia_in_2000 = from_1970.part("Eastern Asia").table().loc[2000, "median"]
asia_excess = asia_in_2000["population"] - bundled.regions().loc[2000, "Eastern Asia"]
errors = scores["mean_error"]
held = evaluation.summarise(decades, ["method"]).loc["cohort", "cover80"]
chapter.glue(error_30=errors["cohort", 30], drift_30=errors["drift", 30], held=held)
chapter.glue(error_1970=far.loc[1970, "error"], later_30=far.loc[1975:, "error"].abs().mean())
chapter.glue(asia_1970=asia[1970], asia_2000=asia[2000], asia_expected=asia_in_2000["fertility"])
chapter.holds("The straight line did better", errors["drift", 30] < errors["cohort", 30])
chapter.holds("Our worst forecast is that from 1970", far["error"].abs().idxmax() == 1970)
world_excess = far.loc[1970, "median"] - far.loc[1970, "actual"]
chapter.holds("Most of that excess lies in Eastern Asia", asia_excess > world_excess / 2)
chapter.holds("may be wider than they need be", held > 80)

# %% [markdown]
# ## The continents
#
# Each path of the world is a sum of 22 paths, one for each subregion. To forecast a continent, we add up only
# its own subregions.

# %%
parts = {name: world.part(name) for name in world.parts}
continents = {}
for continent, names in continent_of.groupby(continent_of).groups.items():
    totals = sum(parts[name].paths["population"] for name in names)
    continents[continent] = pm.Forecast("cohort", world.years, totals).summary()

# %% tags=["hide-input"]
un_millions, past = bundled.un_projection(), bundled.regions()
figure, axes = charts.panels(len(continents), columns=3, height=2.3, sharex=True)
for (name, summary), ax in zip(continents.items(), axes, strict=True):
    charts.line(ax, past[name], "UN estimates", color=style.BLACK)
    charts.line(ax, un_millions[name], "UN 2024", color=style.BLACK, linestyle="--", linewidth=1.2)
    charts.line(ax, summary["median"], "our median", color=OURS)
    charts.band(ax, summary["lo80"], summary["hi80"], "our 80% interval", OURS, 0.24)
    ax.set(title=name.replace(" and the ", ", "), xticks=[1950, 2020, 2100], ylim=(0, None))
figure.supxlabel("Year")
figure.supylabel("Population (millions)")
charts.legend_above(figure)
chapter.figure(
    "continents",
    figure,
    caption="Our forecast of each continent, beside the UN's. Each panel has its own scale.",
    alt="Six panels. Asia and Latin America follow the UN's projection closely. Africa, Europe, "
    "Northern America and Oceania end below it.",
)

# %% [markdown]
# ### Why we differ from the UN
#
# Some of our medians end far from the UN's line. Which rate is to blame? To find out, we run the model with
# fixed rates. We then replace our rates with the UN's, one at a time, and see how far the result moves.
#
# First we need a single *expected* path for each rate. For fertility and life expectancy we take the
# median of the paths. For migration we take the mean. One region's emigrants are another's immigrants, so the
# regions' migration must add up to zero. Their means do so, and their medians need not.


# %%
def over_paths(measure: str, average: str) -> pd.DataFrame:
    """A column for each subregion, and a row for each step."""
    columns = {
        name: pd.DataFrame(part.paths[measure], columns=part.years).agg(average)
        for name, part in parts.items()
    }
    return pd.DataFrame(columns).loc[2025:]


expected = {
    "fertility": over_paths("fertility", "median"),
    "life_expectancy": over_paths("life_expectancy", "median"),
    "migration": over_paths("migration", "mean"),
}

# %% [markdown]
# The function `run` projects each subregion under the rates that we give it. It also takes the population of
# 2020 as exact. Nothing is then left to chance, so each subregion has just one future.


# %%
tables = {name: (ages.loc[name], rates.loc[name]) for name in parts}
# Only 2020, so that migrants have the usual ages. The regions' own patterns would not balance.
starts = {name: (people.loc[[2020]], published) for name, (people, published) in tables.items()}


def run(given: dict[str, pd.DataFrame]) -> dict[str, Projection]:
    projections = {}
    for name in parts:
        method = pm.Cohort(**{rate: table[name] for rate, table in given.items()}, base_error=0)
        projections[name] = method.fit(*starts[name]).project(2100, n_paths=2)
    return projections


def by_continent(projections: dict[str, Projection]) -> pd.DataFrame:
    """Millions, with a row for each year."""
    totals = {name: each.paths["population"][0] for name, each in projections.items()}
    return pd.DataFrame(totals, world.years).T.groupby(continent_of).sum().T


# %%
as_expected = run(expected)
swapped, before, gaps = dict(expected), by_continent(as_expected).loc[2100], {}
for rate in expected:
    swapped[rate] = bundled.un_projection(rate)
    after = by_continent(run(swapped)).loc[2100]
    gaps[rate] = before - after
    before = after
gaps = pd.DataFrame(gaps)

# %% tags=["hide-input"]
ours = pd.DataFrame({name: summary["median"] for name, summary in continents.items()})
gap = ours.loc[2100] - un_millions.loc[2100, ours.columns]
sizes = {
    f"{who}, {year}": table.loc[year, ours.columns]
    for year in (2050, 2100)
    for who, table in (("Ours", ours), ("UN", un_millions))
}
chapter.table(
    "against-un",
    pd.DataFrame(sizes).rename_axis("Continent"),
    formats=",.0f",
    caption="Our medians and the UN's projection, in millions.",
)
causes = gaps.rename(columns=lambda rate: rate.replace("_", " ").capitalize())
chapter.table(
    "gaps",
    causes.assign(**{"The rest": gap - gaps.sum(axis=1), "Whole gap": gap}).rename_axis(
        "Continent"
    ),
    formats="+z,.0f",
    caption="Why our median for 2100 lies above (+) or below (−) the UN's, in millions. The column "
    "“The rest” has two sources. The models differ in the ages at which people give birth, move and "
    "die. And a run on expected rates differs from the median of random paths.",
)

# %% [markdown]
# - **Africa** ends {glue:text}`africa_gap:.0f`% below the UN's figure, mainly because of fertility. Our model
#   lets it fall as it has fallen elsewhere, to {glue:text}`africa_fertility:.1f` children by 2100. The UN expects
#   {glue:text}`africa_un_fertility:.1f`. We also expect longer lives there than the UN does, which closes part of the gap.
# - **Northern America** ends {glue:text}`america_gap:.0f`% below, mainly because of migration. In our model net
#   migration fades, as it has in the typical country. By 2100 the continent gains only
#   {glue:text}`america_migrants:.1f` million migrants a year, where the UN expects {glue:text}`america_un_migrants:.1f`
#   million. If you expect immigration to last, the UN's figure is the better guide.
# - **Oceania** and **Europe** also end lower, and migration is again the largest cause.
#
# Our model has one more habit that you should know. It leads every region towards the same fertility in the
# long run, about {glue:text}`long_run:.1f` children. That raises Eastern Asia, where the UN expects fewer children.
# It lowers most other regions, where the UN expects more. These differences from the UN partly cancel in the
# world's total.

# %% tags=["hide-input"]
below = -100 * gap / un_millions.loc[2100, ours.columns]
main_cause = gaps.abs().idxmax(axis=1)
last_fertility = expected["fertility"].loc[2100]
un_fertility = bundled.un_projection("fertility").loc[2100]
chapter.glue(
    africa_gap=below["Africa"],
    africa_fertility=last_fertility[continent_of == "Africa"].mean(),
    africa_un_fertility=un_fertility["Africa"],
    america_gap=below["Northern America"],
    america_migrants=expected["migration"].loc[2100, "Northern America"],
    america_un_migrants=bundled.un_projection("migration").loc[2100, "Northern America"],
    long_run=last_fertility.median(),
)

# %% tags=["hide-input"]
lower = ["Oceania", "Europe"]
is_under_un = last_fertility < un_fertility[last_fertility.index]
chapter.holds("mainly because of fertility", main_cause["Africa"] == "fertility")
chapter.holds("closes part of the gap", gaps.loc["Africa", "life_expectancy"] > 0)
chapter.holds("mainly because of migration", main_cause["Northern America"] == "migration")
chapter.holds("also end lower", (below[["Africa", "Northern America", *lower]] > 0).all())
chapter.holds("migration is again the largest cause", (main_cause[lower] == "migration").all())
chapter.holds("towards the same fertility", np.ptp(last_fertility) < 0.2)
chapter.holds("That raises Eastern Asia", not is_under_un["Eastern Asia"])
chapter.holds("lowers most other regions", is_under_un.mean() > 0.5)

# %% [markdown]
# ## Four causes of growth
#
# Why does the world keep growing, when most of its people live where families are already small? To
# answer that we need one more idea. Fertility is at *replacement* when a newborn girl can expect to have
# one daughter. That takes
#
# $$
# F^* = \frac{1 + b}{\sum_a p_a L_a / 5}
# $$ (ag-replacement)
#
# children per woman. Here $b$ is the number of boys born per girl, and $p_a$ is the share of fertility that
# falls in the five-year age group $a$. $L_a$ is the number of years that a newborn girl can expect to live
# in that group. Dividing $L_a$ by 5 gives roughly her chance of being alive at those ages. So the sum is
# about her chance of living to be a mother. The more girls die young, the higher $F^*$ is.

# %%
fits = {name: pm.Cohort().fit(*starts[name]) for name in parts}


def replacement(life: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({name: fits[name].replacement(life[name]) for name in parts})


longer_life = expected["life_expectancy"]
life_in_2020 = rates.xs(2020, level="year")["life_expectancy"]
same_life = pd.DataFrame(life_in_2020.to_dict(), longer_life.index)

# %% tags=["hide-input"]
today = {}
for name in continents:
    own = pm.Cohort().fit(bundled.ages(name), bundled.rates(name))
    fertility, life = bundled.rates(name).loc[2020]
    today[name] = fertility, life, own.replacement(pd.Series({2020: life}))[2020]
columns = ["Children per woman", "Life expectancy, years", "Replacement fertility"]
chapter.table(
    "present-rates",
    pd.DataFrame(today, columns).T.rename_axis("Continent"),
    formats={"Life expectancy, years": ".1f", "*": ".2f"},
    caption="The UN's rates for 2015–2020. Replacement fertility comes from our model's life table at "
    "that life expectancy.",
)

# %% [markdown]
# Now we can split growth into four causes. We project four times, and each run adds one cause to the run before it.
#
# 1. **Momentum.** Fertility is at replacement, life expectancy stays as it is, and nobody moves. Any growth
#    comes from today's ages alone.
# 2. **Mortality.** Life lengthens as we expect. Fertility stays at replacement, which we compute afresh
#    from {eq}`ag-replacement` as fewer girls die.
# 3. **Fertility.** It leaves replacement, and takes its expected path.
# 4. **Migration.** People move as we expect.

# %%
nobody_moves = {"migration": 0 * expected["migration"]}
runs = {
    "Momentum": run(
        {"fertility": replacement(same_life), "life_expectancy": same_life} | nobody_moves
    ),
    "Mortality": run(expected | {"fertility": replacement(longer_life)} | nobody_moves),
    "Fertility": run(expected | nobody_moves),
    "Migration": as_expected,
}

# %% [markdown]
# A cause's part in the growth is what its run adds, in 2100, to the run before.

# %%
totals = {cause: by_continent(each) for cause, each in runs.items()}
ends = pd.DataFrame({cause: total.loc[2100] for cause, total in totals.items()})
ends.insert(0, "2020", totals["Momentum"].loc[2020])
ends.loc["World"] = ends.sum()
split = ends.diff(axis=1).drop(columns="2020")

# %% [markdown]
# Momentum alone adds {glue:text}`momentum:.1f` billion people to the world. No curve through past totals
# can see this growth, because it is hidden in the ages.
#
# Africa shows how it works. Each of its age groups is much larger than the one above it. Even if today's children only replace
# themselves, each older group swells as they grow into it. In Europe the large groups are the older
# ones. Smaller groups will take their place, so momentum shrinks Europe.

# %% tags=["hide-input"]
figure, axes = charts.panels(2, columns=2, height=2.9, sharey=True)
for place, ax in zip(("Africa", "Europe"), axes, strict=True):
    names = continent_of.index[continent_of == place]
    first, *_, last = sum(runs["Momentum"][name].people[0].sum(axis=1) for name in names)
    middles = np.arange(2.5, 105, 5)
    ax.barh(middles, first, 4.4, color=OURS, label="2020")
    ax.plot(last, middles, color=style.BLACK, label="2100, by momentum alone")
    ax.set(title=place, xlabel="Millions in each five-year group", ylim=(0, 105))
axes[0].set_ylabel("Age (years)")
charts.legend_above(figure)
chapter.figure(
    "momentum",
    figure,
    caption="People by age in 2020, and after 80 years at replacement.",
    alt="Africa's steep pyramid fills out to a broad column. Europe's bulge in "
    "middle age shrinks to the width of its children.",
)

# %% tags=["hide-input"]
LOOKS = {
    "Momentum": ("momentum alone", style.GREY, ":"),
    "Mortality": ("with longer life", style.BLUE, "-."),
    "Fertility": ("and expected fertility", style.ORANGE, "--"),
    "Migration": ("and migration", OURS, "-"),
}
figure, axes = charts.panels(len(continents), columns=3, height=2.2, sharex=True)
for place, ax in zip(continents, axes, strict=True):
    for cause, (label, colour, dashes) in LOOKS.items():
        charts.line(ax, totals[cause][place], label, color=colour, linestyle=dashes)
    ax.set(title=place.replace(" and the ", ", "), xticks=[2020, 2060, 2100])
figure.supxlabel("Year")
figure.supylabel("Population (millions)")
charts.legend_above(figure)
chapter.figure(
    "causes",
    figure,
    caption="The four runs. The gap between a line and the one before it is the work of one cause. "
    "Each panel has its own scale.",
    alt="Six panels of four lines. Expected fertility lifts Africa above its momentum, and takes "
    "Asia, Europe and the Americas below theirs.",
)

# %% tags=["hide-input"]
chapter.table(
    "split",
    ends[["2020"]].join(split).assign(**{"2100": ends["Migration"]}).rename_axis("Place"),
    formats={"2020": ",.0f", "2100": ",.0f", "*": "+z,.0f"},
    caption="Growth to 2100 by cause, in millions. Each row adds up. Migration changes the "
    "world's total a little, because migrants take on the rates of their new home.",
)

# %% [markdown]
# Longer life adds {glue:text}`mortality:.1f` billion to the world. Fertility takes away
# {glue:text}`fertility:.1f` billion, because we expect it to be below replacement in most regions. It still adds people in
# Africa, but less than it takes from Asia.
#
# The causes multiply one another. Had we added them in another order, the same total would split somewhat differently.
#
# The last run ends at {glue:text}`fixed_2100:.1f` billion, which is below our median of
# {glue:text}`world_2100:.1f` billion. Why do they differ? Growth compounds, like interest. So a region gains more people from
# unexpectedly fast growth than it loses from unexpectedly slow growth. On a random path some regions grow faster and
# some slower, and the gains tend to outweigh the losses. The run on expected rates has no such gains.

# %% tags=["hide-input"]
added, fertility = split.loc["World"] / 1000, split["Fertility"]
fixed_2100 = ends.loc["World", "Migration"] / 1000
chapter.glue(momentum=added["Momentum"], mortality=added["Mortality"])
chapter.glue(fertility=-added["Fertility"], fixed_2100=fixed_2100)
chapter.holds("momentum shrinks Europe", split.loc["Europe", "Momentum"] < 0)
chapter.holds("less than it takes from Asia", 0 < fertility["Africa"] < -fertility["Asia"])
chapter.holds("which is below our median", fixed_2100 < billions.loc[2100, "median"])

# %% tags=["hide-input"]
# Billions in 2100, by subregion and path.
regions_2100 = np.array([part.paths["population"][:, -1] for part in parts.values()]) / 1000
# If chance is the cause, the regions' own medians add up to about the fixed run.
of_medians = np.median(regions_2100, axis=1).sum()
by_chance, other_causes = billions.loc[2100, "median"] - of_medians, abs(of_medians - fixed_2100)
chapter.holds("the gains tend to outweigh the losses", by_chance > other_causes)
# Shuffling each region's paths keeps its spread, and cuts its ties to the other regions.
untied = np.random.default_rng(seed).permuted(regions_2100, axis=1).sum(axis=0)
untied_width = np.ptp(np.quantile(untied, [0.1, 0.9]))
width = billions.loc[2100, "hi80"] - billions.loc[2100, "lo80"]
chapter.holds("which explains part of the width", untied_width < width)

# %% [markdown]
# ## Four stories, from 2020
#
# The Millennium Ecosystem Assessment told four stories of how the world might develop.
# [O'Neill](oneill2005.ipynb) turned them into numbers, starting from 2000. We now tell the same stories from 2020.
#
# A story calls each rate low, medium or high, and we take those levels from O'Neill's Table 1. He treats
# regions apart if their fertility is already very low, which means under 1.7 children.
#
# | Story | Its world | Fertility | Fertility, if very low today | Life expectancy |
# |---|---|---|---|---|
# | Global Orchestration | Connected, and investing in people | Low | Medium | High |
# | TechnoGarden | Managing nature by technology | Medium | Medium | Medium |
# | Order from Strength | Divided into closed regions | High | Low | Low |
#
# To turn a word such as "low" into numbers, we keep only the paths on which that rate stays low for a century.
# The median of those paths is the story's rate.
#
# O'Neill's stories also differ in migration. We leave migration on its expected path in every story, since we have
# just seen how little it changes the world's total.


# %%
def story(fertility: str, if_very_low: str, life: str) -> dict[str, pd.DataFrame]:
    medians = {}
    for name in parts:
        is_very_low = rates.loc[(name, 2020), "fertility"] < 1.7
        method = pm.Cohort(if_very_low if is_very_low else fertility, life)
        projection = method.fit(*tables[name]).project(2100, seed, n_paths // 10)
        medians[name] = projection.table().loc[2025:, "median"]
    by_measure = pd.DataFrame(medians).swaplevel()
    return expected | {rate: by_measure.loc[rate] for rate in ("fertility", "life_expectancy")}


stories = {
    "Global Orchestration": story(fertility="low", if_very_low="medium", life="high"),
    "TechnoGarden": story(fertility="medium", if_very_low="medium", life="medium"),
    "Order from Strength": story(fertility="high", if_very_low="low", life="low"),
}

# %% [markdown]
# The fourth story, Adapting Mosaic, follows Order from Strength for ten years. Its fertility and life
# expectancy then shift, and reach those of TechnoGarden in 2070.

# %%
first, last = stories["Order from Strength"], stories["TechnoGarden"]
middles = longer_life.index - 2.5  # of the five-year steps
shift = np.interp(middles, [2030, 2070], [0, 1])
stories["Adapting Mosaic"] = {
    rate: first[rate] + (last[rate] - first[rate]).mul(shift, axis=0) for rate in expected
}
told = {name: run(given) for name, given in stories.items()}
worlds = pd.DataFrame({name: by_continent(each).sum(axis=1) / 1000 for name, each in told.items()})

# %% tags=["hide-input"]
COLOURS = dict(zip(worlds, (style.INDIGO, style.SKY, style.PINK, style.OLIVE), strict=True))
assessment = bundled.world_totals("MA")

figure, ax = plt.subplots(figsize=(7.4, 3.8))
charts.line(ax, un["estimate"].loc[2000:2020], "_UN 2024 estimates", color=style.BLACK)
charts.line(ax, un["medium"], "UN 2024", color=style.GREY, linestyle="--")
for name, colour in COLOURS.items():
    charts.line(ax, worlds[name], name, color=colour)
    look = {"marker": "o", "linestyle": "", "markerfacecolor": "white", "clip_on": False}
    charts.line(ax, assessment[name], f"_{name}, from 2000", color=colour, markersize=6, **look)
ax.set(xlabel="Year", ylabel=charts.BILLIONS, xlim=(2000, 2100))
charts.label_ends(ax)
chapter.figure(
    "storylines",
    figure,
    caption="The four stories from 2020. Circles are the Millennium Assessment's totals, from 2000.",
    alt="Four lines fan out from 2020. Order from Strength keeps growing, and Global Orchestration "
    "peaks in mid-century and ends lowest.",
)

# %% tags=["hide-input"]
summary = pd.DataFrame({"2050": worlds.loc[2050], "2100": worlds.loc[2100]})
for year in (2050, 2100):
    summary[f"Assessment, {year}"] = assessment.loc[year]
for name, projections in told.items():
    by_age = sum(each.people[0, -1].sum(axis=0) for each in projections.values())
    summary.loc[name, "Aged 65+ in 2100, %"] = 100 * by_age[65 // 5 :].sum() / by_age.sum()
chapter.table(
    "stories",
    summary.rename_axis("Storyline"),
    formats=".1f",
    caption="The world in each story, in billions.",
)

# %% [markdown]
# For 2050, every story is now above the Assessment's total for the same story. By 2100 our highest and lowest
# stories lie {glue:text}`spread:.1f` billion apart. The Assessment's lay {glue:text}`their_spread:.1f` billion apart.
# The story with the fewest people is also the oldest: it has the largest share aged 65 and over.
#
# Our totals differ from the Assessment's for two reasons. We have twenty more years of data. We also have a
# different model of the rates, and "low" or "high" means low or high among a model's own paths.
#
# ## Try it yourself
#
# The first command gives this chapter's forecast. The second tells a story of your own for Africa. A story
# fixes only the level of a rate, so the result still has an interval.
#
# ```console
# popmodels project --plot world.png
# popmodels project --place Africa --fertility low --life-expectancy high --plot africa.png
# ```

# %% tags=["hide-input"]
chapter.glue(spread=np.ptp(summary["2100"]), their_spread=np.ptp(summary["Assessment, 2100"]))
chapter.holds("every story is now above", (summary["2050"] > summary["Assessment, 2050"]).all())
chapter.holds(
    "also the oldest", summary["2100"].idxmin() == summary["Aged 65+ in 2100, %"].idxmax()
)
