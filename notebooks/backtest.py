# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A fair back-test
#
# Which method should you believe? To find out, we give every method the same past, and score it on
# years that it has not seen.
#
# On {glue:text}`countries:d` countries, twenty years ahead, projecting by age does best. That method,
# `cohort`, misses by {glue:text}`cohort_error:.1f`% on average. A straight line misses by
# {glue:text}`drift_error:.1f`%, and the best of the papers' four curves by {glue:text}`curve_error:.1f`%.
#
# The UN is harder to beat. We also gave the methods only the figures that the UN had when it made its own
# forecasts. In that test, no method here has a smaller mean error on countries than the UN.
#
# In a hurry? Go to
# [the advice at the end](#which-to-believe).

# %% tags=["parameters"]
# The first origin, which is the last year that a method sees. Range: 1960 to 1990.
first_origin = 1970
# Years between origins. Range: 1 to 30.
step = 10
# The seed of the simulated paths. Range: 0 to 4294967295.
seed = 0

# %% tags=["hide-input"]
import numpy as np
import pandas as pd

import popmodels as pm
from popmodels import evaluation
from popmodels.io import bundled
from popmodels.report import Chapter, charts, style

chapter = Chapter("backtest")
CURVES = ["logistic", "self-similar", "max-entropy", "trigonometric"]
OURS = ["drift", "damped", "combined", "cohort"]
DECADES = [10, 20, 30]


def show(name: str, scores: pd.DataFrame, caption: str) -> None:
    table = evaluation.titled(scores).rename_axis(
        index=lambda level: {"horizon": "Years ahead"}.get(level, level.capitalize())
    )
    formats = {"In 80%": ".0f", "In 95%": ".0f", "*": ".1f"}
    chapter.table(name, table, formats=formats, caption=caption)


# %% [markdown]
# ## The rules
#
# We pick a year, called the *origin*, and hide everything after it. Each method is fitted to what is left,
# and forecasts up to 30 years ahead. We compare its forecast with what happened, and move the origin on.
#
# Four of the papers draw a curve through past totals. Their methods are called `logistic` (Tuckwell),
# `self-similar` (Heinz), `max-entropy` (Popkov) and `trigonometric` (Rzymowski). We add four more:
#
# - `cohort` projects people by age and sex, as O'Neill does. It is the only method that sees ages.
#   It forecasts fertility, life expectancy and migration with [our own models](../book/guide/projecting.md), so its
#   scores say nothing about O'Neill's scenarios.
# - `drift` is a straight line. It continues the average yearly change of the last five years.
# - `damped` continues the growth rate of the last five years, and lets that rate fade.
# - `combined` blends two fading trends. The bold trend takes a recent change in the growth rate as the start
#   of more. The cautious trend takes it for a passing shock. The steadier growth has been, the more the
#   bold one counts. [The guide](../book/guide/methods.md) has the formulas.
#
# The next cell runs all eight methods on the world, its continents and the UN's 22 subregions. We call these
# places the *regions*. `cohort` projects the world and each continent as a sum of subregions. It also gets the UN's
# fertility and life expectancy up to the origin.
#
# The figure shows two of these trials. We score them all [later](#the-world-its-continents-and-its-subregions),
# after the harder test on countries.

# %%
methods = evaluation.methods_named(ages=True)
regions = bundled.regions()
by_age = {
    "ages": {place: bundled.ages(place, parts=True) for place in regions},
    "rates": {place: bundled.rates(place, parts=True) for place in regions},
}
origins = range(first_origin, 2023, step)
rows = evaluation.backtest(dict(regions.items()), methods, origins, seed=seed, **by_age)

# %% tags=["hide-input"]
origin = min(origins, key=lambda year: abs(year - 1990))
figure, axes = charts.panels(2, columns=2, height=3.2)
for ax, place in zip(axes, ["Eastern Asia", "Western Africa"], strict=True):
    case = rows[(rows["place"] == place) & (rows["origin"] == origin)].set_index("year")
    charts.line(ax, regions[place], "what happened", color=style.BLACK, linewidth=2.6)
    for method, median in case.groupby("method", sort=False)["median"]:
        charts.line(ax, median, method, color=style.COLOURS[method], linewidth=1.2)
    ax.axvline(origin, color=style.GREY, linewidth=0.8, label="_origin")
    ax.set(title=place, xlabel="Year", ylabel="Population (millions)")
charts.legend_above(figure, columns=5)
chapter.figure(
    "one-origin",
    figure,
    caption=f"Two of the trials. Each method sees the years up to {origin}, and its median is drawn.",
    alt="In two regions, the methods' forecasts fan out from the origin around the line of what happened.",
)

# %% [markdown]
# ### The scores
#
# Suppose that a forecast's median is $m$, and the population turns out to be $y$. The error in per cent is then
#
# $$
# e = 100 \left(\frac{m}{y} - 1\right) .
# $$ (bt-error)
#
# | Score | Meaning |
# |---|---|
# | Mean and median error | The mean and the median of $\lvert e \rvert$ over many forecasts |
# | Bias | The mean of $e$, which is above zero if forecasts run high |
# | CRPS | The continuous ranked probability score. It judges a forecast's spread as well as its median, and lower is better. For a forecast with no spread it equals $\lvert e \rvert$. |
# | In 80%, in 95% | How often the truth lay inside that interval. This is called *coverage*. |
#
# [The primer](../book/primer.md) explains these terms at more length.
#
# ### Constants come from the past alone
#
# `damped`, `combined` and `cohort` have constants that we learn from the world's countries. A constant learned
# from the years up to 2020 would smuggle the future into a forecast from 1980. So we learn the constants afresh for
# every fifth year, from the years up to it. A forecast from 1994, say, gets the set of 1990.
#
# Here is one such constant, called `fade`. Each year, `damped` multiplies the growth rate by this number. A fade
# of 1 leaves the rate as it is.

# %%
{year: pm.Damped().as_of(year).fade for year in (1970, 1980, 1990, 2000, 2020)}

# %% [markdown]
# In today's estimates of the years up to 1970, growth seemed not to fade at all. So from that origin
# `damped` does not fade.
#
# ### The hindsight that remains
#
# No back-test run today is quite blind. These things flatter the methods, by an amount that we cannot measure.
#
# - **We chose the form of `cohort` with its scores in view.** A method's *form* is its equations, as opposed to the
#   constants in them. We revised that form many times. Meanwhile we saw how it did on the countries, on the world, and on
#   Japan's prefectures from the origins up to 1995.
# - **Many constants of `cohort` were set by judgement**, with all the years known. They include its bounds on the rates
#   and how far it trusts a pattern of migration. The file `popmodels/projection/constants.py` lists the main ones.
# - **We chose the form of `combined` on half of the countries**, over these same decades. We chose to look back 2 and
#   15 years for its trends, to limit its long-run growth rate, and to make large errors fairly likely.
# - **Early origins get round numbers that we chose.** Nothing is learned before 1965 for `cohort`, or before 1970 for
#   `combined`.
# - **We shaped [the allowance for a wrong start](#intervals-allow-for-a-wrong-start) having seen all the UN's revisions.**
#   The allowance widens our intervals, because the latest count may be wrong. We chose to make large errors in that count
#   fairly likely, and to treat a count as settled after ten years. For origins before 2010, we chose a typical error of 2%
#   that builds up over ten years.
# - **The data are today's revised and smoothed estimates**, except under [In real time](#in-real-time). Even there, the constants
#   were learned from today's estimates of the years up to the origin. For example, the test on the UN's figures of 2019
#   starts from 2020. Its constants come from today's estimates up to 2020, which the UN did not have in 2019.
# - **The papers chose their constants after seeing the world's history**, to 2015 at the latest. Popkov's paper can be read
#   in more than one way. For `max-entropy` we use the reading that [best matches that paper's test](popkov2016.ipynb) on
#   1995–2015.
# - **The countries are those that had a million people in 2023**, which was not known at the origins.
#
# ## Countries
#
# Countries are a hard test. Among the many countries of a region, wars, booms and waves of migration partly cancel. In a
# single country they do not.
#
# The origins are 1980, 1990 and 2000. In this section `cohort` sees only the tables by age, and infers fertility and life
# expectancy from them. The one exception is the row "cohort with rates", where it gets the UN's published rates too.
#
# The project does not include the UN's table of countries. So this section reads stored scores, which do not respond to
# the page's parameters. You can compute them again with [two commands](../book/guide/commands.md):
#
# ```console
# popmodels download
# popmodels backtest --countries --origins 1980,1990,2000
# ```

# %%
halves = bundled.table("country-scores.csv")
stored = halves[halves["half"] == "all"].set_index(["horizon", "method"])
mean_error = evaluation.side_by_side(stored["mean_error"], "horizon")
twenty = stored.xs(20).loc[CURVES + OURS]

# %% tags=["hide-input"]
chapter.table(
    "country-errors",
    mean_error.loc[[*CURVES, *OURS, "cohort with rates"], [5, *DECADES]]
    .rename(columns="{} years".format)
    .rename_axis("Method"),
    formats=".1f",
    caption="Mean error on countries in per cent, by years ahead. The last column has only the "
    "origins 1980 and 1990.",
)
show("country-scores", twenty, "All the scores on countries, 20 years ahead.")

# %% [markdown]
# From twenty years on, `cohort` has the smallest error. At five and ten years, `combined` does as well.
#
# **Published rates add almost nothing to the totals.** Given the UN's fertility and life expectancy, `cohort` errs by
# {glue:text}`with_rates_error:.1f`% at twenty years, against {glue:text}`cohort_error:.1f`% without them. The ages already show
# how many people each generation loses. What they cannot show is whether those people died or left. So published rates mend
# the figures for deaths and migration, and hardly move the population. To compute this row, add `--rates` to the command above.
#
# The last two columns of the second table test the intervals. The papers made theirs for the world, and they do not suit
# countries. The intervals of `logistic` and `self-similar` seldom hold the true figure. The interval of `max-entropy`
# nearly always does, but only by being very wide.

# %% [markdown] tags=["derivation"]
# **Two notes on Popkov's method**
#
# `max-entropy` failed {glue:text}`entropy_failures:d` times, where a country's growth left the range that its paper allows for the world.
# Its other scores leave those cases out, which flatters it.
#
# The median is also unkind to it. We score every method by its median, but Popkov's paper reports the mean of its paths.
# The paths are skewed, so the two differ. Scored by the mean, the method's error at twenty years is
# {glue:text}`entropy_countries:.1f`%.

# %% tags=["hide-input"]
chapter.glue(
    countries=int(twenty.loc["cohort", "forecasts"] / 3),
    curve_error=twenty.loc[CURVES, "mean_error"].min(),
    **{f"{method}_error": twenty.loc[method, "mean_error"] for method in OURS},
    entropy_failures=int(twenty.loc["max-entropy", "failed"]),
    entropy_countries=twenty.loc["max-entropy", "error_of_mean"],
)
cover, with_rates = twenty["cover80"], mean_error.loc["cohort with rates"]
chapter.glue(with_rates_error=with_rates[20])
chapter.holds("add almost nothing", (with_rates - mean_error.loc["cohort"]).abs().max() < 0.3)
chapter.holds("growth seemed not to fade at all", pm.Damped().as_of(1970).fade == 1)
chapter.holds("projecting by age does best", mean_error.loc[CURVES + OURS, 20].idxmin() == "cohort")
best = mean_error.loc[CURVES + OURS, [20, 30]].idxmin()
lag = (mean_error.loc["combined"] - mean_error.loc["cohort"])[[5, 10]]
chapter.holds("`cohort` has the smallest error", (best == "cohort").all())
chapter.holds("`combined` does as well", (lag < 0.1).all())
chapter.holds("seldom hold", cover[["logistic", "self-similar"]].max() < 25)
chapter.holds("nearly always does", cover["max-entropy"] > 95)
entropy = twenty.loc["max-entropy"]
chapter.holds("The median is also unkind to it", entropy["error_of_mean"] < entropy["mean_error"])

# %% [markdown]
# ### Do narrow intervals hold as well as wide ones?
#
# An 80% interval should hold four times in five, whether the method calls a place calm or restless. We sort the intervals of
# `cohort` by their width, and split them into thirds. In each third, the intervals hold between {glue:text}`least_third:.0f`% and
# {glue:text}`most_third:.0f`% of the time.

# %% tags=["hide-input"]
thirds = bundled.table("country-widths.csv").set_index("third")
chapter.table(
    "by-width",
    thirds.set_axis(["Mean width, ± %", "In 80%"], axis="columns").rename_axis("Third"),
    formats=".0f",
    caption="The 80% intervals of cohort on countries, 20 years ahead of the origins 1985, 1990, 1995 "
    "and 2000. The widths are on a logarithmic scale.",
)
chapter.glue(least_third=thirds["cover80"].min(), most_third=thirds["cover80"].max())

# %% [markdown]
# ### Which differences are real
#
# Another set of countries would give other scores. So a small lead of one method over another may be luck. We test that
# with a *paired bootstrap*.
#
# Say that two methods both made $n_p$ forecasts in the place $p$. For each forecast, subtract one method's $|e|$ from the
# other's. Let $d_p$ be the sum of those differences. The two mean errors then differ by
#
# $$
# D = \sum_p d_p \Big/ \sum_p n_p .
# $$ (bt-difference)
#
# Now draw as many places as there are, at random and with repeats allowed, and compute $D$ again. Do so 4,000 times. The middle
# 95% of the results make an interval. If that interval lies wholly on one side of zero, we call the difference *real*.
#
# The draws are random, so the ends of the interval wobble by about 1% of its length. If an end lies within three such
# wobbles of zero, another seed could change the verdict. We then call the difference *borderline*. Any other difference could
# be luck, and we call it *unclear*.


# %%
def verdicts(gaps: pd.DataFrame) -> pd.Series:
    low, high = gaps["low"], gaps["high"]
    is_borderline = np.minimum(low.abs(), high.abs()) < 0.03 * (high - low)
    cases = [is_borderline, high < 0, low > 0]
    return pd.Series(np.select(cases, ["borderline", "better", "worse"], "unclear"), gaps.index)


gaps = bundled.table("country-differences.csv")
gaps = gaps.set_index(["against", "method", "revision", "horizon"]).sort_index()
gaps["verdict"] = verdict = verdicts(gaps)

# %% tags=["hide-input"]
rivals = [method for method in CURVES + OURS if method != "drift"]
figure, axes = charts.panels(3, columns=3, height=2.6, sharey=True)
for ax, ahead in zip(axes, DECADES, strict=True):
    for row, method in enumerate(rivals):
        gap, colour = gaps.loc[("drift", method, 2024, ahead)], style.COLOURS[method]
        fill = colour if gap["verdict"] in ("better", "worse") else "white"
        ax.plot([gap["low"], gap["high"]], [row, row], color=colour, label=f"{method}, 95%")
        ax.plot(gap["difference"], row, "o", color=colour, mfc=fill, markersize=6, label=method)
    ax.axvline(0, color=style.BLACK, linewidth=0.8, label="_drift")
    ax.set(title=f"{ahead} years ahead", yticks=range(len(rivals)), yticklabels=rivals)
axes[0].invert_yaxis()
figure.supxlabel("Mean error less that of drift (percentage points)")
chapter.figure(
    "differences",
    figure,
    caption="Each method against the straight line, on countries, with 95% intervals. Left of zero is "
    "better. A hollow point marks a difference that could be luck.",
    alt="Cohort lies left of zero at all three horizons, and combined at 10 and 20 years. The curves lie to the right.",
)

# %% [markdown]
# In this list, "really" means that the bootstrap calls the difference real. We also ran the bootstrap on `cohort` against
# `combined`, which the figure does not show.
#
# - `cohort` really beats the straight line at all three horizons, and by more the further ahead.
# - Only at thirty years does `cohort` really beat `combined`. At twenty its lead is borderline, and at ten the two are level.
# - The straight line really beats all four curves at ten years. At twenty it really beats three of them, and only its lead
#   over `logistic` is borderline.
# - `combined` really beats the straight line at ten and twenty years. **At thirty years `combined` is no better than `drift`**:
#   it errs by {glue:text}`combined_far:.1f`%, against {glue:text}`drift_far:.1f`%.
#
# The bootstrap varies the countries, but not the years. All countries lived through the same decades, so a real
# difference may still belong to one era. The next table therefore shows each origin by itself.

# %% tags=["hide-input"]
by_origin = bundled.table("country-origins.csv").query("horizon == 20")
by_origin = by_origin.pivot(index="method", columns="origin", values="mean_error")
by_origin = by_origin.loc[["drift", "combined", "combined without limits", "cohort"]]
chapter.table(
    "by-origin",
    by_origin.rename(columns="From {}".format).rename_axis("Method", columns=None),
    formats=".1f",
    caption="Mean error on countries in per cent, 20 years ahead of each origin.",
)

# %% [markdown]
# `cohort` beats the straight line from every origin. **The lead of `combined` over the straight line is fragile.** Nearly all
# of it comes from the origin 2000, and from 1990 `combined` loses.
#
# That lead also rests on limits that we set ourselves. The cautious trend returns to a growth rate that must lie between −1% and
# 3.5% a year. The row "combined without limits" drops that rule. Over all three origins it errs by
# {glue:text}`unlimited_error:.1f`%, and cannot be told from the straight line.
#
# One thing speaks for `combined`. We chose its form on half of the countries, and kept the other half aside. On the half that we
# kept aside, `combined` errs by {glue:text}`held_out_error:.1f`% and
# `drift` by {glue:text}`held_out_drift:.1f`%.

# %% tags=["hide-input"]
revised = verdict.xs(2024, level="revision").unstack("horizon")[DECADES]
to_drift, lead = revised.loc["drift"], gaps.loc[("drift", "cohort", 2024), "difference"][DECADES]
held_out = halves.query("half == 'held out' and horizon == 20").set_index("method")["mean_error"]
chapter.glue(
    **{f"{name}_far": mean_error.loc[name, 30] for name in ("drift", "combined", "cohort")},
    held_out_error=held_out["combined"],
    held_out_drift=held_out["drift"],
)
to_combined = revised.loc[("combined", "cohort")].tolist()
chapter.holds(
    "really beats the straight line at all three", set(to_drift.loc["cohort"]) == {"better"}
)
chapter.holds("by more the further ahead", lead.is_monotonic_decreasing)
chapter.holds("Only at thirty years", to_combined == ["unclear", "borderline", "better"])
chapter.holds("really beats all four curves", set(to_drift.loc[CURVES, 10]) == {"worse"})
chapter.holds(
    "only its lead over", list(to_drift.loc[CURVES, 20]) == ["borderline", *["worse"] * 3]
)
chapter.holds("line at ten and twenty years", set(to_drift.loc["combined", [10, 20]]) == {"better"})
chapter.holds("`combined` is no better than `drift`", to_drift.loc["combined", 30] != "better")

# %% tags=["hide-input"]
gains = by_origin.loc["drift"] - by_origin
chapter.glue(unlimited_error=mean_error.loc["combined without limits", 20])
chapter.holds("One thing speaks for `combined`", held_out["combined"] < held_out["drift"])
chapter.holds("from every origin", (gains.loc["cohort"] > 0).all())
chapter.holds("Nearly all of it", gains.loc["combined", 2000] > 0.8 * gains.loc["combined"].sum())
chapter.holds("from 1990 `combined` loses", gains.loc["combined", 1990] < 0)
unlimited = to_drift.loc["combined without limits", 20]
chapter.holds("cannot be told from the straight line", unlimited == "unclear")

# %% [markdown]
# ## Provinces
#
# The UN projects countries, but not the provinces and towns within them. That is where `cohort` is most needed. We test it on
# Japan's 47 prefectures, ten years ahead. These scores are stored too, and none of the learned constants comes from a prefecture.
#
# The rival here is the *Hamilton-Perry* method, which local planners commonly use. A *cohort* is the people who were born
# in the same five years. The method assumes that each cohort will change as the one before it did.
# Suppose that a place had 100 people aged 15–19 five years ago, and has 70 aged 20–24 now. Then the next
# group of 15–19 will also shrink to 70%.
#
# A planner needs ages as well as totals, to place schools and care homes. The hardest ages are 20–24, when people
# leave home to study and to work.

# %% tags=["hide-input"]
pyramid = bundled.table("prefecture-pyramid.csv")
LOOKS = {
    "cohort": {"color": style.COLOURS["cohort"], "linewidth": 2},
    "Hamilton-Perry": {"color": style.BLUE, "linestyle": "--"},
    "nobody moves": {"color": style.BLACK, "linestyle": ":"},
}
figure, [ax] = charts.panels(1, columns=1, height=4.2)
for sex, side in (("male", -1), ("female", 1)):
    people = pyramid[pyramid["sex"] == sex]
    middles = people["age"] + 2.5
    ax.barh(middles, side * people["actual"], 4.4, color="#D0D0D0", label="the census of 2005")
    for name, look in LOOKS.items():
        ax.plot(side * people[name], middles, label=name, **look)
ax.axvline(0, color="white", linewidth=0.8, label="_between the sexes")
ax.xaxis.set_major_formatter(lambda share, _: f"{abs(share):g}")
ax.set_yticks(range(0, 81, 20), ["0", "20", "40", "60", "80+"])
ax.set(xlabel="Men (left) and women, per cent of all people", ylabel="Age (years)")
charts.legend_above(figure)
chapter.figure(
    "pyramid",
    figure,
    caption="The ten prefectures that lost most young people in 1990–1995, added together. The bars "
    "are their people in 2005, and the lines are forecasts from 1995.",
    alt="The pyramid has a deep notch at ages 20 to 24. Cohort and Hamilton-Perry both follow the "
    "notch. A projection in which nobody moves misses it.",
)

# %% [markdown]
# These prefectures have a notch at 20–24, because their young people go to the cities. A projection in which nobody moves
# fills the notch in. `cohort` keeps it, because it reads each place's own pattern of migration from the place's table.
#
# The next table scores all 47 prefectures. We had seen the scores from the origins 1975 to 1995 while we built the model.
# The origins 2000 and 2005 had no part in its form, so they are the fairer test.
# We did see their scores before our last changes, which were prompted by made-up towns.
#
# The table has three errors. The first is that of a prefecture's total. The second adds up the errors of all its groups by
# age and sex, so that too many in one group cannot hide too few in another. The third is the error at ages 20–24. The last
# three columns say how often the true figures lay inside the 80% intervals.

# %% tags=["hide-input"]
PROVINCE_SCORES = {
    "total_error": "Error of the total",
    "ages_error": "Errors of all groups",
    "young_error": "Error at 20–24",
    "total_cover80": "Totals in 80%",
    "ages_cover80": "Groups in 80%",
    "young_cover80": "20–24 in 80%",
}
provinces = bundled.table("prefecture-scores.csv").set_index(["table", "origins", "method"])


def show_provinces(name: str, scores: pd.DataFrame, caption: str) -> None:
    formats = {title: ".0f" if "80%" in title else ".1f" for title in PROVINCE_SCORES.values()}
    table = scores.rename(columns=PROVINCE_SCORES).rename_axis(index=str.capitalize)
    chapter.table(name, table, formats=formats, caption=caption)


show_provinces(
    "prefectures",
    provinces.xs("all years"),
    "Mean scores on the prefectures in per cent, ten years ahead. The errors of all groups by age and "
    "sex are added up, and divided by the total. Hamilton-Perry has no intervals.",
)

# %% [markdown]
# From the earlier origins, `cohort` has the smaller error by all three measures. From the later ones, the two methods are about
# level. So the main gain from `cohort` is that it also gives intervals, births and deaths, and lets you set the rates.
#
# Its intervals are on the safe side here, above all for totals and for 20–24. Their width was learned from countries, and Japan's
# prefectures were calmer than that.
#
# ### With a poorer table
#
# Many planners have only two censuses, and some have tables that do not separate men from women. We cut the
# prefectures' tables down to see what that costs.

# %% tags=["hide-input"]
poorer = provinces.xs("cohort", level="method").xs("1975 to 1995", level="origins")
show_provinces(
    "poorer-tables",
    poorer,
    "The scores of cohort from the origins 1975 to 1995, by what it is given.",
)

# %% [markdown]
# Two years that lie five apart are enough, even without sexes. Here they do no worse than all the years. The row without sexes
# has an easier task, though: too many men in an age group can cancel too few women. Censuses ten years apart do somewhat worse.
#
# **One year is not enough to forecast the ages**, since it cannot show who moves. The error at 20–24 then grows to
# {glue:text}`one_year_young:.0f`%.

# %% tags=["hide-input"]
ERRORS = ["total_error", "ages_error", "young_error"]
full = provinces.xs("all years")
ours, usual = (full.xs(name, level="method") for name in ("cohort", "Hamilton-Perry"))
lead = usual[ERRORS] - ours[ERRORS]
chapter.glue(one_year_young=poorer.loc["one year", "young_error"])
chapter.glue(province_total=ours["total_error"].max(), province_ages=ours["ages_error"].max())
chapter.holds("the smaller error by all three measures", (lead.loc["1975 to 1995"] > 0).all())
chapter.holds("the two methods are about level", lead.loc["2000 and 2005"].abs().max() < 0.3)
chapter.holds("on the safe side", ours.filter(like="cover80").min(axis=None) > 80)
cost = poorer["ages_error"] - poorer.loc["all years", "ages_error"]
chapter.holds(
    "are enough, even without sexes", cost[["two years", "two years, no sexes"]].max() < 0.2
)
chapter.holds("no worse than all the years", cost["two years"] <= 0)
chapter.holds("do somewhat worse", 0 < cost["two years, ten apart"] < 1.5 < cost["one year"])

# %% [markdown]
# ## In real time
#
# So far the methods have had today's figures for the past. A real forecaster is not so lucky. The latest count is
# the least certain one, and later censuses change it.
#
# The UN publishes a new *revision* of its figures every few years. We now give each method only what an earlier revision knew,
# and score it on the estimates of 2024. The UN's own forecast of the time competes too. The UN could draw on surveys and on
# registers of births and deaths. Our methods get only its counts for every fifth year, and `cohort` gets no published rates.
#
# We start with the subregions in the revisions of 2008, 2010 and 2015. Their last estimates are for 2005, 2010 and 2015, so
# those years are the origins. In the tables, "2008 for 2020" means a forecast of 2020 from the revision of 2008.

# %%
known = bundled.table("real-time-totals.csv")
known = known.pivot(index="year", columns=["revision", "series", "place"], values="millions")
known = known.sort_index(axis="columns")
known_ages = bundled.table("real-time-ages.csv").set_index(["revision", "place", "year", "age"])
today = known[2024, "estimate"].dropna()


def in_real_time(revision: int, methods: list) -> pd.DataFrame:
    totals = dict(known[revision, "estimate"].dropna().items())
    ages = {place: known_ages.xs(revision).xs(place) for place in totals}
    return evaluation.backtest(totals, methods, seed=seed, ages=ages, truth=dict(today.items()))


# %% [markdown]
# The UN's published forecast is scored like any other.


# %%
def published(name: str, path: pd.Series, actual: pd.Series, origin: int) -> pd.DataFrame:
    forecast, place = pm.Forecast(name, path.index, path.to_numpy()), str(actual.name)
    return evaluation.scored(forecast, actual[path.index], place=place, method=name, origin=origin)


trials = {}
for revision in (2008, 2010, 2015):
    ours, medium = in_real_time(revision, methods), known[revision, "medium"].dropna()
    theirs = [published("UN", medium[place], today[place], ours["origin"][0]) for place in today]
    trials[revision] = pd.concat([ours, *theirs]).assign(revision=revision)

# %% tags=["hide-input"]
TESTS = ["revision", "year", "method"]


def show_real_time(name: str, scores: pd.DataFrame, places: str) -> pd.DataFrame:
    errors = evaluation.side_by_side(scores["mean_error"], "method").T
    table = errors.set_axis([f"{then} for {year}" for then, year in errors], axis="columns")
    caption = (
        f"Mean error on {places} in per cent, by the revision that was fitted and the year that was "
        "forecast. A dash marks a forecast of the UN's that is not at hand."
    )
    chapter.table(name, table.rename_axis("Method"), formats=".1f", caption=caption)
    return errors


live = pd.concat(trials.values(), ignore_index=True).query("year in (2010, 2020)")
live_errors = show_real_time("real-time-regions", evaluation.summarise(live, TESTS), "subregions")

# %% [markdown]
# Are the differences from the UN real? We run the bootstrap of {eq}`bt-difference` on the column "2010 for 2020".
# Below, `difference` is a method's mean error less the UN's, in percentage points. `low` and `high` are the ends of its
# 95% interval.

# %%
from_2010 = trials[2010].query("year == 2020")
to_un = evaluation.differences(from_2010, against="UN", seed=seed)

# %% tags=["hide-input"]
chapter.table(
    "subregions-against-un",
    to_un.assign(verdict=verdicts(to_un)).rename_axis("Method"),
    formats=dict.fromkeys(to_un, "z.1f"),
    caption="Each method against the UN on subregions, from the revision of 2010 to the year 2020.",
)

# %% [markdown]
# On {glue:text}`subregions:d` subregions, none of our four methods can be told from the UN. The countries
# give a sharper test. We leave out those whose territory has changed, and add the revision of 2019, whose estimates run to 2020.

# %% tags=["hide-input"]
real = bundled.table("country-real-time.csv").set_index(TESTS)
real_errors = show_real_time("real-time-countries", real, "countries")

# %% [markdown]
# From the 2010 revision, ten years ahead, the UN missed the {glue:text}`real_countries:d` countries by
# {glue:text}`real_un:.1f`% on average, `cohort` by {glue:text}`real_cohort:.1f`%, `combined` by
# {glue:text}`real_combined:.1f`% and `drift` by {glue:text}`real_drift:.1f`%.
#
# - By mean error, the UN leads in all three tests that it enters. Its lead over `cohort` is real in one of them,
#   borderline in another, and could be luck in the third.
# - In real time, `combined` really beats the straight line in only one test of five. `cohort` does so in three.
# - Five years ahead, `drift` errs by {glue:text}`drift_near:.1f`% when it starts from today's figures. From the figures of the
#   2015 revision it errs by {glue:text}`real_drift_near:.1f`%. Our four methods and the UN differ from each other by far less.
#   So at short range the start matters more than the method.

# %% tags=["hide-input"]
ten, entered = real_errors[2010, 2020], real_errors.loc[[*CURVES, *OURS, "UN"]].dropna(axis=1)
near, real_near = mean_error.loc["drift", 5], real_errors[2015, 2020]
chapter.glue(
    subregions=today.shape[1],
    real_countries=int(real.loc[(2010, 2020, "UN"), "forecasts"]),
    **{f"real_{name.lower()}": ten[name] for name in ("UN", "cohort", "combined", "drift")},
    drift_near=near,
    real_drift_near=real_near["drift"],
)

# %% tags=["hide-input"]
un_leads = entered.idxmin().tolist() == ["UN"] * 3
over_cohort = sorted(verdict["UN", "cohort"])
wins = {name: verdict["drift", name].loc[:2019] == "better" for name in ("combined", "cohort")}
chapter.holds("no method here has a smaller mean error on countries", un_leads)
chapter.holds("the UN leads in all three tests that it enters", un_leads)
chapter.holds("is real in one of them", over_cohort == ["borderline", "unclear", "worse"])
chapter.holds("in only one test of five", (wins["combined"].sum(), len(wins["combined"])) == (1, 5))
chapter.holds("does so in three", wins["cohort"].sum() == 3)
chapter.holds(
    "the start matters more than the method",
    real_near["drift"] - near > np.ptp(real_near[[*OURS, "UN"]]),
)
chapter.holds(
    "none of our four methods can be told from the UN",
    (to_un.loc[OURS, "low"] * to_un.loc[OURS, "high"] < 0).all(),
)

# %% [markdown]
# ### Intervals allow for a wrong start
#
# An honest interval must allow for an error in the latest count. `combined` and `cohort` make their intervals from many
# simulated futures, called *paths*. So they multiply the start of each path by a random factor. We call the typical error of the
# start the *base error*. In `cohort` it is smaller where people live longer, because the UN has had to revise such places less.
#
# We learn the base error from how far the UN's revisions moved the latest estimates of earlier ones. A forecast from the 2010
# revision uses only the change since that of 2008. No forecast uses the revision of 2024, on which it is scored.

# %% tags=["hide-input"]
columns = {"cover80_exact": "start taken as exact", "cover80": "with the base error"}
held = {
    f"{method}, {words}": real.xs(method, level="method")[column]
    for method in ("combined", "cohort")
    for column, words in columns.items()
}
held["UN"] = real.xs("UN", level="method")["cover80"]
held = pd.DataFrame(held).sort_index().T
chapter.table(
    "real-time-coverage",
    held.set_axis([f"{then} for {year}" for then, year in held], axis=1).rename_axis("Interval"),
    formats=".0f",
    caption="How often the 80% interval held on countries, in per cent. We have the UN's "
    "intervals only for the revision of 2015.",
)

# %% [markdown]
# If we take the start as exact, our intervals are too narrow in every test, and so are the UN's in the one test that we can
# give them. With the base error, our intervals hold between
# {glue:text}`least_cover:.0f`% and {glue:text}`most_cover:.0f`% of the time.

# %% tags=["hide-input"]
exact, doubted = held.filter(like="exact", axis=0), held.filter(like="base error", axis=0)
chapter.glue(least_cover=doubted.min(axis=None), most_cover=doubted.max(axis=None))
chapter.holds("too narrow in every test", exact.max(axis=None) < 80)
chapter.holds("so are the UN's", held.loc["UN"].max() < 80)

# %% [markdown]
# ## The world, its continents and its subregions
#
# We now return to the trials on regions, which this page ran at its start. These scores are computed afresh, so they
# respond to the page's parameters.

# %%
level = pd.Series("Subregions", index=regions.columns)
level[bundled.regions("continent").columns] = "Continents"
level["World"] = "World"
rows["level"] = rows["place"].map(level)
decades = rows[rows["horizon"].isin(DECADES)].sort_values("horizon", kind="stable")
by_horizon = evaluation.summarise(rows, ["method", "horizon"])
regional = evaluation.summarise(decades, ["horizon", "method"])
by_level = evaluation.summarise(decades, ["level", "horizon", "method"])

# %% tags=["hide-input"]
shown = {
    "mean_error": "Mean error",
    "bias": "Bias",
    "crps": "CRPS",
    "cover80": "In the 80% interval",
}
figure, axes = charts.panels(4, columns=2, height=2.7, sharex=True)
for ax, (score, title) in zip(axes, shown.items(), strict=True):
    table = evaluation.side_by_side(by_horizon[score], "method").dropna(axis=1, how="all")
    for method, scores in table.items():
        dashes = "--" if method in ("drift", "damped") else "-"
        charts.line(ax, scores, method, color=style.COLOURS[method], linestyle=dashes)
    ax.set_title(title)
axes[3].axhline(80, color=style.BLACK, linewidth=0.8, label="_nominal")
figure.supxlabel("Years ahead")
figure.supylabel("Per cent")
charts.legend_above(figure)
chapter.figure(
    "by-horizon",
    figure,
    caption=f"Scores over {regions.shape[1]} places and {len(origins)} origins. A line jumps where an "
    "origin drops out, because its later years have not happened yet.",
    alt="Errors grow with the horizon, least for cohort and combined, whose intervals hold most of the time. "
    "The curves' intervals hold almost always or seldom.",
)

# %% tags=["hide-input"]
show("regional-scores", regional, "The same scores at three horizons.")
LEVELS = ["World", "Continents", "Subregions"]
chapter.table(
    "by-level",
    evaluation.side_by_side(by_level["mean_error"], "level")[LEVELS].rename_axis(
        ["Years ahead", "Method"]
    ),
    formats=".1f",
    caption="Mean error in per cent, by the size of the place.",
)

# %% [markdown]
# Thirty years ahead, `cohort` leads on these places too. The intervals of `combined` were learned on countries.
# Regions are steadier than countries, so here those intervals are wider than they need be.
#
# **For the world alone, the straight line beats both `cohort` and `combined`.** There `trigonometric` is the
# best of all, though its paper chose its constants knowing the world's history.
# [The chapter with our forecast](ages.ipynb#how-far-to-trust-it) looks at the world's record more closely. That chapter
# forecasts from every fifth year, so its mean errors differ from these.
#
# ### The world against twelve UN revisions
#
# For the world we have the UN's forecasts back to 1968. We take each revision's year as an origin. Every method is
# scored on the years for which we have that revision's projection.
#
# This contest is unfair to the UN, because our methods get today's estimates of the past. So we also show the UN's
# forecast *rebased*, which means scaled so that it starts from today's estimate too. The forecasts of `cohort` are slow to make,
# so we read them from a stored table.

# %%
world, frames = regions["World"], []
of_totals = evaluation.methods_named(ages=False)
by_cohort = bundled.table("world-trials.csv").assign(failure="")
for origin, revision in bundled.past_un_revisions().items():
    path = 1000 * revision["medium"].dropna().loc[origin + 1 : min(origin + 30, 2023)]
    path = path[path.index % 5 == 0]
    then = 1000 * revision.bfill(axis=1).iloc[:, 0]
    start = np.exp(np.interp(origin, then.index, np.log(then)))
    ours = evaluation.backtest({"World": world}, of_totals, [origin], seed=seed)
    ours = pd.concat([ours, by_cohort[by_cohort["origin"] == origin]])
    frames += [
        published("UN", path, world, origin),
        published("UN, rebased", path * world[origin] / start, world, origin),
        ours[ours["year"].isin(path.index)],
    ]
contest = pd.concat(frames, ignore_index=True)
contest["decade"] = 10 * np.ceil(contest["horizon"] / 10).astype(int)
by_decade = evaluation.summarise(contest, ["method", "decade"])

# %% tags=["hide-input"]
versus_un = evaluation.side_by_side(by_decade["mean_error"], "decade")[DECADES]
counts = by_decade["forecasts"].xs("UN")
chapter.table(
    "against-un",
    versus_un.rename(
        columns=lambda end: f"{end - 9}–{end} years ahead ({counts[end]} forecasts)"
    ).rename_axis("Method"),
    formats=".1f",
    caption="Mean error for the world in per cent, from the UN's revisions between 1968 and 2019. "
    "Cohort starts from the last five-year mark up to the origin.",
)

# %% [markdown]
# More than twenty years ahead, the UN did best. It erred by {glue:text}`un_long:.1f`%, `cohort` by {glue:text}`cohort_long:.1f`%
# and `combined` by {glue:text}`combined_long:.1f`%. At short range, most of the UN's error was in its start. Rebasing cuts
# that error from {glue:text}`un_short:.1f`% to {glue:text}`rebased_short:.1f`%.
#
# There is only one world, and these forecasts overlap. So small differences in this table mean nothing.

# %% tags=["hide-input"]
far, short = versus_un[30], versus_un[10]
chapter.glue(
    **{f"{name.lower()}_long": far[name] for name in ("UN", "cohort", "combined")},
    un_short=short["UN"],
    rebased_short=short["UN, rebased"],
)
globe = evaluation.side_by_side(by_level["mean_error"].xs("World"), "method")[CURVES + OURS]
at_thirty = regional["mean_error"].xs(30)[CURVES + OURS]
chapter.holds("leads on these places too", at_thirty.idxmin() == "cohort")
chapter.holds("is the best of all", (globe.idxmin(axis=1) == "trigonometric").all())
chapter.holds("line beats both", (globe["drift"] < globe[["cohort", "combined"]].min(axis=1)).all())
chapter.holds("wider than they need be", regional["cover80"][:, "combined"].min() > 80)
chapter.holds("the UN did best", far["UN"] < far[CURVES + OURS].min())
chapter.holds("most of the UN's error was in its start", short["UN, rebased"] < short["UN"] / 2)

# %% [markdown]
# ## Which to believe
#
# The next table gives *median* errors: half of the forecasts did better. They are mostly smaller than the mean errors
# above, because a few very large misses raise a mean.

# %% tags=["hide-input"]
typical = pd.concat(
    [by_level["median_error"], pd.concat({"Countries": stored["median_error"]}, names=["level"])]
)
expected = evaluation.side_by_side(typical, "horizon")[DECADES].swaplevel()
expected = expected.loc[
    [(m, size) for m in ("cohort", "combined") for size in [*LEVELS, "Countries"]]
]
chapter.table(
    "expected-error",
    expected.rename(columns="{} years".format).rename_axis(["Method", "Places"]),
    formats=".1f",
    caption="The median error in per cent, by years ahead. The forecasts start from today's revised figures.",
)
chapter.glue(**{f"country_{n}": expected.loc[("cohort", "Countries"), n] for n in DECADES})

# %% [markdown]
# - **Where the UN has a projection, use it.** In real time, on countries, we did not beat it. That comparison reaches only ten
#   years. Further ahead, we have only the UN's record for the world.
# - **For a province or a town, use `cohort` with at least two years by age.** On Japan's prefectures it missed the total by about
#   {glue:text}`province_total:.0f`% after ten years. Its errors in all groups by age and sex added up to
#   {glue:text}`province_ages:.0f`% of the total. Prefectures are large and well counted, so expect worse for a town. Give published rates
#   if you need deaths or migration.
# - **For a country, expect `cohort` to miss** typically by {glue:text}`country_10:.0f`% after ten years,
#   {glue:text}`country_20:.0f`% after twenty and {glue:text}`country_30:.0f`% after thirty. Expect more if the latest count is later revised.
# - **For the world, use `cohort` for the ages, the interval and the peak.** For the total alone, up to thirty years ahead, it has
#   done worse than the straight line.
# - **With only totals, use `combined`, mainly for its intervals.** Its median is only a little better than the straight line.
#   On today's figures, its mean error is lower by about a point at ten and twenty years. It gains less in real time, and
#   nothing at thirty years.
# - **On the back of an envelope, use `drift`.** On countries it has a smaller mean error than all four curves, in every test.
# - **Nothing here was tested beyond 30 years.**

# %% tags=["hide-input"]
gain = mean_error.loc["drift"] - mean_error.loc["combined"]
real_gain = real_errors.loc["drift"] - real_errors.loc["combined"]
chapter.holds("we did not beat it", un_leads)
chapter.holds("it has done worse than the straight line", (globe["cohort"] > globe["drift"]).all())
chapter.holds("about a point at ten and twenty years", gain[[10, 20]].between(0.5, 1.5).all())
chapter.holds("less in real time", real_gain.max() < gain[[10, 20]].min())
chapter.holds("nothing at thirty", gain[30] <= 0)
chapter.holds(
    "a smaller mean error than all four curves, in every test",
    all((each.loc["drift"] < each.loc[CURVES].min()).all() for each in (mean_error, real_errors)),
)

# %% [markdown]
# ## Exercises
#
# ### Exercise 1: what peeking is worth
#
# If you give `pm.Damped` a `fade`, a back-test uses it from every origin. Give it 0.985, which is about what all the
# years to 2020 teach. How much better does `damped` then seem on the regions, twenty years ahead?

# %% tags=["solution"]
peeking = evaluation.backtest(dict(regions.items()), [pm.Damped(fade=0.985)], origins)
peeked = evaluation.summarise(peeking, ["horizon"]).loc[20, "mean_error"]
honest = regional.loc[(20, "damped"), "mean_error"]
chapter.glue(peeked=peeked, honest=honest)
chapter.holds("One constant from the future flatters it", peeked < honest)

# %% [markdown] tags=["solution"]
# The mean error goes from {glue:text}`honest:.1f`% to {glue:text}`peeked:.1f`%. One constant from the
# future flatters it, though no fit saw a year after its origin. Could we have caught this by learning the fade on some
# countries, and testing it on others? No, because all countries lived through the same decades.

# %% [markdown]
# ### Exercise 2: trust the start
#
# Run `combined` on the subregions of the 2015 revision with base errors of 0, 1 and 2 per cent. How
# often does its 80% interval hold in 2020?

# %% tags=["solution"]
inside = {}
for percent in (0, 1, 2):
    doubting = in_real_time(2015, [pm.Combined(base_error=percent)])
    inside[percent] = evaluation.summarise(doubting, ["year"]).loc[2020, "cover80"]
chapter.glue(**{f"inside_{percent}": share for percent, share in inside.items()})
chapter.holds("An exact start is too bold", inside[0] < 80 <= inside[2])

# %% [markdown] tags=["solution"]
# With a base error of 0, the interval holds for {glue:text}`inside_0:.0f`% of the subregions. With 1 it holds for
# {glue:text}`inside_1:.0f`%, and with 2 for {glue:text}`inside_2:.0f`%. An exact start is too bold even for whole subregions. Set the base error
# to 0 only where a register counts people as they come and go.
