# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The forecasts, as published
#
# This page puts the five papers' forecasts side by side. It compares them with what has happened since,
# and with the projection that the UN made in 2024. For 2050 the papers give from
# {glue:text}`least_2050:.1f` to {glue:text}`most_2050:.1f` billion people, and the UN expects
# {glue:text}`un_2050:.1f` billion.
#
# This is a record, and not a contest. The papers were written in different years, and a later author
# had more data to go on. For a contest in which every method gets the same data, see
# [the back-test](backtest.ipynb). For our own answer, see
# [this book's forecast of the world](ages.ipynb).

# %% tags=["parameters"]
# The last year drawn. Range: 2030 to 2100.
until = 2100
# The population whose first year the table gives, in billions. Range: 7.5 to 20.
milestone = 8.0

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import plotly.graph_objects as go

from popmodels.io import bundled
from popmodels.report import NEAR, Chapter, against, charts, first_year_at, papers, style

chapter = Chapter("comparison")
un, world = bundled.world_totals("UN 2024"), bundled.world()

# %% [markdown]
# ## What each paper forecast
#
# Four of the papers give a formula. For each of those, we take the curve that its chapter computes from
# the paper's own inputs.
#
# O'Neill gives four scenarios, which we cannot compute without his simulations. He made them for the
# Millennium Ecosystem Assessment, an international study of the world's ecosystems. So we show the
# world totals that the Assessment published. We have those for 2050 and 2100 only. [Our own
# reconstruction](#our-reconstruction-of-oneill) of his work is kept apart, at the end of this page.
#
# Here is the world in 2050, in billions. The four rows with no year in their name are O'Neill's
# scenarios.

# %%
book = papers()
published = pd.concat([paper.paths for paper in book.values()], axis=1)
published.loc[[2050]].T.round(1)

# %% [markdown]
# The chart shows the whole of each forecast. Tuckwell's curve climbs far above the UN's. The others lie
# on both sides of it.

# %% tags=["hide-input"]
TOP = 20


def draw_un(ax: plt.Axes, since: int) -> None:
    charts.line(ax, world.loc[since:], "_UN estimates", color=style.BLACK, linewidth=2, zorder=3)
    future = un["medium"].loc[:until]
    charts.line(ax, future, "UN 2024", color=style.BLACK, linestyle="--", linewidth=1.2)
    ax.set(ylim=(0, TOP), yticks=range(0, TOP + 1, 5))


def draw_totals(ax: plt.Axes, totals: pd.DataFrame, colour: str) -> None:
    for name, dots in totals.loc[:until].items():
        look = {"color": colour, "markeredgecolor": "white", "markersize": 6, "zorder": 4}
        ax.plot(dots.index, dots, "o", label=f"_{name}", clip_on=False, **look)


# %% tags=["hide-input"]
def name_end(ax: plt.Axes, path: pd.Series, colour: str) -> None:
    """The name is placed in years and billions, so that it also fits the picture for phones."""
    year = path.index[-1]
    if path[year] > un.loc[year, "medium"]:
        tip, name_at = year, (year + 9, path[year] + 1.6)
    else:
        tip, name_at = year - 8, (year - 30, path[year] - 3.6)
    arrow = {"arrowstyle": "-", "color": colour, "linewidth": 0.6, "relpos": (0.2, 0.5)}
    look = {"color": colour, "fontsize": 9, "arrowprops": arrow}
    ax.annotate(str(path.name), (tip, path[tip]), name_at, **look)


# %% tags=["hide-input"]
figure, ax = plt.subplots(figsize=(7.4, 3.3))
bounds = un[["lo95", "hi95"]].dropna().loc[:until]
charts.band(ax, bounds["lo95"], bounds["hi95"], "_UN 95%", style.GREY)
draw_un(ax, 1950)
ax.set(xlabel="Year", ylabel=charts.BILLIONS, xlim=(1950, until))
dotted = {}
for paper in book.values():
    paths = paper.paths.loc[: min(until, paper.horizon)]
    if paper.totals and len(paths):
        draw_totals(ax, paths, paper.colour)
        dotted[f"{paper.title} (dots)"] = paths.iloc[-1].min(), paper.colour
    elif not paper.totals:
        path, short = paths[paper.title], paper.horizon < until
        charts.line(ax, path, "_" * short + paper.title, color=paper.colour, linewidth=2)
        if short:
            name_end(ax, path, paper.colour)
charts.label_ends(ax, dotted)
chapter.figure(
    "five-forecasts",
    figure,
    caption="The papers' forecasts. The solid black line is the UN's estimate of the past. The dashed "
    "line is its 2024 projection, with a 95% interval in grey. The dots are the published totals of "
    "O'Neill's four scenarios.",
    alt="Tuckwell's curve climbs far above the UN's. The others lie on both sides of it in 2050.",
    phone=True,
)

# %% [markdown]
# Popkov's line needs a word of explanation. That paper draws many random paths, and its forecast is
# their mean. Its equations, as printed, do not give its own results. So we add the one term that brings
# them near, a reading that [its chapter](popkov2016.ipynb) calls the *running clock*.
#
# Popkov and Rzymowski both stop at 2050. Wherever this page gives a later figure for them, we have
# extended their formulas ourselves. Popkov's formula gives odd results when it is extended far. By 2100
# a minority of very high paths pull the mean up to {glue:text}`popkov_mean:.0f` billion, while the
# median path has fallen to {glue:text}`popkov_median:.0f` billion.
#
# ## With their intervals
#
# A forecast should also say how sure it is. The bands below are each paper's 80% and 95% intervals. The
# paper expects the outcome to lie in the darker band with a probability of 80%, and in the whole band
# with 95%.
#
# The papers disagree about the population, and they disagree even more about how sure one can be.
# Popkov's band fills its panel, while Rzymowski gives no band at all. O'Neill's panel shows only the
# published totals.
#
# The last panel is for comparison. It shows how much the UN's own projection has changed from one
# revision to the next. It also shows the Shared Socioeconomic Pathways (SSPs), five scenarios that climate
# research uses.

# %% tags=["hide-input"]
revisions = {f"UN {year}": t["medium"].dropna() for year, t in bundled.past_un_revisions().items()}
pathways = bundled.world_totals("SSP")

# %% tags=["hide-input"]
figure, axes = charts.panels(len(book) + 1, columns=3, height=2.6, sharex=True, sharey=True)
*own, context = axes
for ax, paper in zip(own, book.values(), strict=True):
    ax.set_title(paper.title)
    if paper.totals:
        draw_totals(ax, paper.paths, paper.colour)
    else:
        charts.fan(ax, paper.summary.loc[:until], paper.colour)
for name, path in revisions.items():
    charts.line(context, path.loc[1985:until], name, color=style.GREY, linewidth=0.7)
for name, path in pathways.items():
    charts.line(context, path.loc[:until], name, color=style.WINE, linewidth=0.9)
context.set(
    title="Past UN revisions, SSPs", xticks=range(2000, until + 1, 50 if until > 2050 else 25)
)
for ax in axes:
    draw_un(ax, 1985)
figure.supxlabel("Year")
figure.supylabel(charts.BILLIONS)
chapter.figure(
    "intervals",
    figure,
    caption="Each forecast with its intervals, and the UN's 2024 revision in black. Tuckwell's bands "
    "come from our own fit of that paper's model. After 2050, the panels of Popkov and Rzymowski are our "
    "extensions. The last panel has earlier UN revisions in grey, and the SSPs in dark red.",
    alt="Popkov's band fills its panel, Heinz's opens slowly, and Rzymowski has none.",
)

# %% [markdown]
# ## Read the values yourself
#
# Point at the chart to read the values for a year, and drag to zoom. Select a name in the legend to
# switch its lines on or off.

# %% tags=["hide-input"]
chart = go.Figure()


def add(paths: dict[str, pd.Series], group: str, colour: str, **look: object) -> None:
    """Traces that one entry of the legend switches together."""
    shared = {"legendgroup": group, "mode": "lines", "hovertemplate": "%{y:.2f}"}
    if group not in paths:
        paths = {group: pd.Series([np.nan], [until]), **paths}
    for name, path in paths.items():
        path = path.loc[:until] if len(path) == 1 else path.dropna().loc[:until]
        line = {"color": colour, "width": 2 if name == group else 1}
        points = {"x": path.index.tolist(), "y": path.tolist(), "line": line}
        chart.add_scatter(name=name, showlegend=name == group, **points | shared | look)


# %% tags=["hide-input"]
add({"UN estimates": world}, "UN estimates", style.BLACK)
add({"UN 2024": un["medium"]}, "UN 2024", style.BLACK, line_dash="dash")
for paper in book.values():
    if paper.totals:
        add(dict(paper.paths.items()), paper.title, paper.colour, mode="markers")
        continue
    sides = {"… 80% from": paper.summary["lo80"], "… 80% to": paper.summary["hi80"]}
    sides = sides if paper.forecast.has_intervals else {}
    add({paper.title: paper.summary["median"], **sides}, paper.title, paper.colour)
add(revisions, "Past UN revisions", style.GREY, visible="legendonly")
add(dict(pathways.items()), "SSPs", style.WINE, visible="legendonly")

# %% tags=["hide-input"]
chart.update_traces(line_dash="dot", selector=lambda trace: trace.name.startswith("…"))
chart.update_layout(
    template="simple_white",
    height=520,
    margin={"l": 50, "r": 15, "t": 30, "b": 10},
    hovermode="x unified",
    hoverlabel={"namelength": -1},
    legend={"orientation": "h", "y": -0.15},
    xaxis={"title": "Year"},
    yaxis={"title": charts.BILLIONS, "range": [0, TOP], "showgrid": True},
)
chapter.interactive(
    "explorer",
    chart,
    caption="All forecasts with their 80% intervals (dotted), in billions. After 2050, Popkov's and "
    "Rzymowski's are our extensions.",
    alt="An interactive chart of the forecasts; its data can be downloaded below.",
)

# %% [markdown]
# ## How each has fared
#
# We now know the world's population up to 2023, so we can score each forecast. But one part of a
# forecast's error is not the method's fault.
#
# Every forecast starts from a count for some year, its *base year*. The UN keeps revising its estimates
# of the past. If it later decides that the base year had 2% more people than was thought, the forecast
# was 2% too low before it began. So the table splits each error of 2023 into two parts: the revision of
# the base year, and the rest. The second part is a percentage of a figure that already holds the first,
# so the two add up only roughly.
#
# The table's last row tests the intervals. It gives the share of a forecast's random paths that lay
# below the true population of 2023. The 80% interval held if that share is between 10% and 90%.


# %% tags=["hide-input"]
def record_of(name: str) -> dict[str, float]:
    paper = book[name]
    forecast, path = paper.forecast, paper.summary["median"]
    since = against(forecast, world, path).loc[paper.year :]
    base = forecast.years[0]
    believed = path[base] if forecast.history is None else forecast.history.get(base, path[base])
    ratio, revision = path[2023] / world[2023], believed / world[base]
    above = forecast.probability_above(world[2023])[2023]
    return {
        "mean": since["error %"].abs().mean(),
        "error": 100 * (ratio - 1),
        "base": base,
        "revision": 100 * (revision - 1),
        "rest": 100 * (ratio / revision - 1),
        "percentile": 100 * (1 - above) if forecast.has_intervals else np.nan,
        "years": len(since),
    }


yearly = {name: paper for name, paper in book.items() if not paper.totals}
records = pd.DataFrame({name: record_of(name) for name in yearly}).T

# %% tags=["hide-input"]
DESCRIBED = ["data", "assumes", "parameters", "uncertainty", "figures"]


def outlook(name: str) -> dict[str, str]:
    paper = book[name]
    cells = {row.capitalize(): paper.described.get(row) for row in DESCRIBED}
    starred = {year: "*" * (year > paper.horizon) for year in paper.paths.index}
    for year in paper.paths.index.intersection([2025, 2050, 2100]):
        at = paper.paths.loc[year]
        figure = f"{at.min():.1f} to {at.max():.1f}" if paper.totals else f"{at.iloc[0]:.2f}"
        cells[f"{year}, billions"] = figure + starred[year]
    if not paper.totals:
        path = paper.summary["median"]
        peak, reached = path.idxmax(), first_year_at(path, milestone)
        cells["Peak"] = (
            "after 2100" if peak >= 2100 else f"{path[peak]:.2f} in {peak}{starred[peak]}"
        )
        cells[f"Reaches {milestone:g} billion"] = (
            "not by 2100" if np.isnan(reached) else f"{reached}{starred[reached]}"
        )
    return cells


# %% tags=["hide-input"]
def fared(record: pd.Series) -> dict[str, str]:
    percentile = record["percentile"]
    below = "no interval" if np.isnan(percentile) else f"{percentile:.0f}"
    cells = {
        "Mean error since publication, %": f"{record['mean']:.1f}" if record["years"] else "–",
        "Error in 2023, %": f"{record['error']:+.1f}",
        "… from revising the base year": f"{record['revision']:+.1f} ({record['base']:.0f})",
        "… the rest": f"{record['rest']:+.1f}",
        "Paths below the world in 2023, %": below,
    }
    return {row: text.replace("-", "−") for row, text in cells.items()}


# %% tags=["hide-input"]
columns = {
    paper.title: outlook(name) | (fared(records.loc[name]) if name in yearly else {})
    for name, paper in book.items()
}
rows = max(columns.values(), key=len)
chapter.table(
    "summary",
    pd.DataFrame(columns, index=pd.Index(rows, name="Paper")),
    caption="What each paper assumed, what it forecast, and how far off it has been. A star marks our "
    "extension beyond the paper's last year. A dash marks a figure that we do not have as published. "
    "Errors are against the UN's 2024 estimates, and a minus sign means too low.",
)

# %% [markdown]
# Compare the table's milestones with the UN's. The world's mid-year population first passed 8 billion
# in {glue:text}`eight:d`. The UN expects the population to peak at {glue:text}`un_peak:.1f` billion in
# {glue:text}`un_peak_year:d`.
#
# By the last row, only Popkov's very wide 80% interval held in 2023. The world was below Tuckwell's
# interval, and above Heinz's.
#
# Heinz, Popkov and Rzymowski were all too low in 2023. So were the counts that they started from, by
# {glue:text}`revised_least:.1f`% to {glue:text}`revised_most:.1f`%. That accounts for at least half of
# each one's error. Over these ten years or so, knowing the present mattered as much as the choice of
# method.
#
# You may find a slightly different split in a paper's own chapter. Here we measure the revision from the
# count that the authors used. Heinz's chapter measures it from his fitted curve, which does not pass
# exactly through that count.
#
# ## Heinz's yardstick
#
# Heinz turns the UN's projections of 2010 into a probability distribution for each future year. He
# offers it as a yardstick for other forecasts. To measure a forecast, ask what share of his distribution
# lies below it. That share is the forecast's *percentile*.
#
# A percentile near 50 means that the forecast agrees with what the UN expected in 2010. A percentile
# near 0 means that the forecast needs far fewer births than the UN then thought likely. One near 100
# means that it needs far more.

# %% tags=["hide-input"]
law = book["heinz2014"].model.law
judged = published.drop(columns="Heinz 2014").assign(**{"UN 2024": un["medium"]})
years = np.array([2025, 2050, 2100])
yardstick = judged.loc[years].apply(lambda path: 100 * law.cdf(years, path.fillna(1))).T
yardstick = yardstick.where(judged.loc[years].T.notna())

# %% tags=["hide-input"]
scenarios = book["oneill2005"].paths
chapter.table(
    "yardstick",
    yardstick.rename({name: f"O'Neill: {name}" for name in scenarios}).rename_axis("Forecast"),
    formats=".1f",
    caption="The percentile of each forecast in Heinz's distribution. Popkov's and Rzymowski's for "
    "2100 are our extensions.",
)

# %% [markdown]
# Call a forecast unusual if its percentile is below 10 or above 90. In 2050 Tuckwell's curve, Popkov's
# mean and O'Neill's Global Orchestration are unusual. Rzymowski's wave and the other three scenarios are
# not.
#
# Unusual does not mean wrong, because the yardstick itself has aged. The UN's own figure for 2025 has
# risen since 2010, and now stands at percentile {glue:text}`un_percentile:.0f`.
#
# ## Our reconstruction of O'Neill
#
# O'Neill picked his scenarios from simulations of the world's future population. They came from the
# projection of 2001 by IIASA, the International Institute for Applied Systems Analysis. We do not have
# those simulations, so [his chapter](oneill2005.ipynb) rebuilds them. The table shows how near the
# rebuilt figures come to the published ones.
#
# **The reconstruction is nobody's forecast, because it was made with hindsight.** It uses the UN's
# estimates up to 2010. We also tuned it to match results that IIASA and O'Neill published, and the table
# marks such rows as calibrated. If it runs close to what has happened, that is no credit to O'Neill or to
# IIASA. So we do not score it on this page.

# %% tags=["hide-input"]
rebuilt = book["oneill2005"].model
median = book["oneill2005"].summary["median"]
iiasa = bundled.table("projection/headlines.csv").set_index("name")["published"]
apart = {
    "IIASA's median: peak (calibrated)": (iiasa["peak"], median.max()),
    "IIASA's median: year of the peak (calibrated)": (iiasa["peak_year"], median.idxmax()),
    "IIASA's median: 2100 (calibrated)": (iiasa["end"], median[2100]),
}
for key, regions in rebuilt.deterministic.items():
    name = rebuilt.NAMES[key]
    for year in (2050, 2100):
        apart[f"{name}: {year}"] = scenarios.loc[year, name], regions[year].sum() / 1000


# %% tags=["hide-input"]
def year_or_billions(value: float) -> str:
    return f"{value:.0f}" if value >= 2000 else f"{value:.1f}"


sides = ["Published", "Our reconstruction, with hindsight"]
chapter.table(
    "reconstruction",
    pd.DataFrame(apart, index=sides).T.map(year_or_billions).rename_axis("World, billions"),
    caption="What IIASA and the Millennium Ecosystem Assessment published, beside our reconstruction.",
)

# %% [markdown]
# ## The checks behind the text
#
# The code below computes the numbers in this page's text. It also tests sentences such as "Heinz,
# Popkov and Rzymowski were all too low in 2023", and the book will not build if one of them is false.

# %% tags=["hide-input"]
at_2050, un_2050 = published.loc[2050], un.loc[2050, "medium"]
recent = records.loc[["heinz2014", "popkov2016", "rzymowski2018"]]
popkov = book["popkov2016"]
chapter.glue(
    least_2050=at_2050.min(),
    most_2050=at_2050.max(),
    un_2050=un_2050,
    popkov_mean=popkov.summary.loc[2100, "median"],
    popkov_median=popkov.forecast.summary().loc[2100, "median"],
    eight=int(first_year_at(world, 8)),
    un_peak=un["medium"].max(),
    un_peak_year=int(un["medium"].idxmax()),
    revised_least=-recent["revision"].max(),
    revised_most=-recent["revision"].min(),
    un_percentile=yardstick.loc["UN 2024", 2025],
)

# %% tags=["hide-input"]
others = at_2050.drop("Tuckwell 1993")
widths = {name: (p.summary["hi80"] - p.summary["lo80"])[2050] for name, p in yearly.items()}
unusual = ~yardstick[2050].between(10, 90)
outside = ["Tuckwell 1993", "Popkov 2016", "Global Orchestration"]
inside = ["Rzymowski 2018", *scenarios.columns.drop("Global Orchestration")]
chapter.holds(
    "Tuckwell's curve climbs far above the UN's", at_2050["Tuckwell 1993"] > (1 + NEAR) * un_2050
)
chapter.holds("The others lie on both sides of it", others.min() < un_2050 < others.max())
chapter.holds("The forecasts do not agree", at_2050.max() > (1 + NEAR) * at_2050.min())
chapter.holds(
    "they disagree even more about how sure one can be",
    widths["popkov2016"] / widths["heinz2014"] > at_2050.max() / at_2050.min(),
)

# %% tags=["hide-input"]
chapter.holds("Rzymowski were all too low in 2023", (recent["error"] < 0).all())
chapter.holds("at least half of each one's error", (recent["revision"] < recent["error"] / 2).all())
chapter.holds(
    "knowing the present mattered as much as the choice of method",
    recent["revision"].abs().min() > np.ptp(recent["rest"]),
)
chapter.holds("So were the counts that they started from", (recent["revision"] < 0).all())
below = records["percentile"].dropna()
chapter.holds(
    "only Popkov's very wide 80% interval held",
    list(below.index[below.between(10, 90)]) == ["popkov2016"],
)
chapter.holds(
    "below Tuckwell's interval, and above Heinz's",
    below["tuckwell1993"] < 10 and below["heinz2014"] > 90,
)
chapter.holds("has risen since 2010", yardstick.loc["UN 2024", 2025] > 50)
chapter.holds("O'Neill's Global Orchestration are unusual", unusual[outside].all())
chapter.holds("the other three scenarios are not", not unusual[inside].any())
