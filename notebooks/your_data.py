# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # {glue:text}`name`: population forecast to {glue:text}`end`
#
# **{glue:text}`answer`** {glue:text}`beside_answer`

# %% [markdown] tags=["book-only"]
# *This page is an example of a report that you can pass on. One command writes such a report on your own
# file. It also works on any country, once you have run `popmodels download`.
# [The guide](../book/guide/rerunning.md#a-report-on-your-own-place) has the options.*
#
# ```console
# popmodels run your_data -p file download.csv -p place Kenya
# popmodels run your_data -p file Brazil-2019.csv -p fertility low -p migration 0
# ```

# %% tags=["parameters", "hide-input"]
# A CSV, TSV, xlsx or zip file. Without one, the place is a region or a downloaded country.
file = ""
# The place's name or code. Without a file, Eastern Africa by default. Several places are added up.
# Repeat for several.
place = ""
# What the report calls the place, if not by the name that was read.
name = ""
# The column of counts, if there are several.
column = ""
# The sheet of a workbook, or the file in a zip.
sheet = ""
# The variant, scenario or other category to keep.
variant = ""
# The first year to use, or 0 for all. Range: 0 to 9999.
first_year = 0
# The last year that counts as observed, or 0 for all. Range: 0 to 9999.
last_year = 0
# The code page of a text file, such as cp1251, if names look wrong.
encoding = ""
# The year of a table by age that names none, or 0. Range: 0 to 9999.
year = 0
# Children per woman: low, medium, high, a number, or points such as 2030:2.5,2050:1.8.
fertility = ""
# Life expectancy at birth, in the same forms. A rate left empty gets an uncertain future.
life_expectancy = ""
# Net migrants a year in the file's unit, in the same forms.
migration = ""
# The starting figure's typical error in per cent, or -1 to take it from the UN's revisions. Range: -1 to 25.
base_error = -1.0
# The last year to forecast, or 0 for 30 years ahead. Range: 0 to 9999.
until = 0
# The seed of the simulated paths. Range: 0 to 4294967295.
seed = 0

# %% tags=["hide-input"]
from pathlib import Path

import pandas as pd

import popmodels as pm
from popmodels import advice, evaluation
from popmodels.io.source import Source, added_up, observed
from popmodels.report import Chapter, charts, notes
from popmodels.report.answer import TITLES, Answer

chapter = Chapter("your_data")

# %% tags=["hide-input"]
# Read the place, or the places to add up.
options = {"file": file, "column": column, "sheet": sheet, "variant": variant, "year": year}
options |= {"first_year": first_year, "last_year": last_year, "encoding": encoding}
source = Source(**{option: value or None for option, value in options.items()})
wanted = place or (None if file else "Eastern Africa")
names = wanted if isinstance(wanted, list) else [wanted]

settings = {"fertility": fertility, "life_expectancy": life_expectancy, "migration": migration}
set_rates = {rate: value for rate, value in settings.items() if value not in ("", None)}
if set_rates:
    source.each_by_age(names)  # Rates need ages. If there are none, its error says why.

found, read = source.each_place(names)
places = list(found.values())
series = added_up(places)
ages, rates = source.for_cohort(*places)

# %% tags=["hide-input"]
# Forecast with every method. One that fails leaves the others standing.
start_error = None if base_error < 0 else base_error
cohort = pm.Cohort(**set_rates, base_error=start_error)
methods = [method.with_base_error(start_error) for method in evaluation.methods_named()]
if ages is not None:
    methods.append(cohort)

attempts = evaluation.forecast_with_each(methods, series, until or None, seed, ages, rates=rates)
forecasts = {each.method: each.forecast for each in attempts if each.forecast is not None}
ranked = advice.recommended_first(list(forecasts.values()), series)
end = int(ranked[0].years[-1])

fit = projection = None
if "cohort" in forecasts or set_rates:
    fit = cohort.fit(ages, rates=rates)  # Here a rate that cannot be met stops the report.
    projection = fit.project(end, seed)

# %% tags=["hide-input"]
# Only cohort follows the rates that the user sets, so it then gives the answer.
chosen = forecasts["cohort"] if set_rates else ranked[0]
answer = Answer(chosen, series, not file, source.un_projection(*places))
assumed = ", ".join(f"{rate.replace('_', ' ')} {value}" for rate, value in set_rates.items())
beside_answer = [
    f"It assumes these rates: {assumed}." if set_rates else "",
    "Counts are in the file's own unit." if file else "",
    answer.un_sentence(),
]
# A file that names no place lends its series a heading, such as "Population".
is_unnamed = file and not place and "popul" in series.name.casefold()
chapter.glue(name=name or (Path(file).stem if is_unnamed else series.name), end=end)
chapter.glue(answer=answer.sentence(), beside_answer=" ".join(beside_answer))

# %% tags=["hide-input"]
remarks = {
    each.method: [f"No forecast: {each.failure}."] if each.failure else list(each.notes)
    for each in attempts
}
# The caution on old ages offers another method, which is no option once rates are set.
on_offer = ranked if chosen.method == "cohort" and not set_rates else [chosen]
said = [*read, *remarks[chosen.method], *advice.cautions(on_offer, series)]
said += advice.base_error_notes([each for each in methods if each.name == chosen.method], fit)
parameters = [*options, *settings, "place", "base_error", "until"]
warnings, reading = notes.split_notes(said, parameters)


def show_notes(table: str, lines: list[str], caption: str) -> None:
    """The page has not yet named its method or its command, so the notes must do without."""
    lines = [line.removeprefix(f"{chosen.method}: ") for line in lines]
    if any("-p " in line for line in lines):
        caption += (
            " A name after -p is an option of popmodels run, the command that wrote this page."
        )
    chapter.table(table, pd.DataFrame({"Note": lines}), caption=caption)


if warnings:
    show_notes("warnings", warnings, "Check this first.")

# %% tags=["hide-input"]
bands = "The dark band has an 80% chance of holding the true figure, and the light band 95%."
chapter.figure(
    "answer",
    answer.chart(),
    caption=f"The counts so far, and the forecast. {bands if chosen.has_intervals else ''}",
    alt=answer.sentence(),
    phone=True,
)
caption = f"The forecast for some years, in {answer.unit}."
chapter.table("years", answer.table(), formats=answer.count_format, caption=caption)
show_notes("reading", reading, "What was read and assumed.")

# %% tags=["hide-input"]
HOW = {
    "cohort": "follows each age group through births, deaths and migration",
    "combined": "blends a bold and a cautious continuation of recent growth",
    "drift": "continues the last five years in a straight line",
    "damped": "continues recent growth, and lets it fade",
    "logistic": "fits a curve that levels off at a ceiling",
    "self-similar": "fits a curve that levels off at an uncertain ceiling",
    "max-entropy": "continues growth at a random rate with a random trend",
    "trigonometric": "fits a very slow wave",
}

# %% tags=["hide-input"]
if set_rates:
    why = "It is the only method that can follow rates that are set."
    why += " The forecast and its bands hold only if those rates come true."
elif len(forecasts) == 1:
    why = "No other method can work from so few years."
elif chosen.method == "cohort":
    why = "We recommend it because it makes use of the ages, which the other methods ignore."
elif "cohort" in forecasts and len(forecasts["cohort"].history) == 1:
    why = "We prefer it to a projection by age here, because the ages are known for one year only."
elif "cohort" in forecasts:
    why = "We prefer it to a projection by age here, because the totals are newer than the ages."
else:
    why = "It needs only the totals."

# %% tags=["hide-input"]
miss = "" if set_rates else advice.typical_miss(chosen, int(series.index[-1]), fit)
prefer_un = "Where the UN has a projection of its own, as here, we advise using that one."
chapter.glue(
    method=chosen.method,
    how=HOW.get(chosen.method, "continues the totals"),
    why=why,
    trust=f"{miss} {prefer_un if answer.un_sentence() and not set_rates else ''}",
)

# %% [markdown]
# ## How the forecast was made
#
# The forecast comes from the method called *{glue:text}`method`*, which {glue:text}`how`.
# {glue:text}`why`
#
# {glue:text}`trust`
#
# ## By age
#
# {glue:text}`by_age`

# %% tags=["hide-input"]
if ages is None:
    by_age = "There is no projection by age, since no usable table by age was read."
elif projection is None:
    by_age = f"These ages cannot be projected: {attempts[-1].failure}."
else:
    start = int(projection.years[0])
    by_age = f"This projection starts from the ages of {start}, and moves on five years at a time."
    if len(fit.parts) > 1:
        by_age += f" It is the sum of {len(fit.parts)} places, each projected with its own rates."
    if chosen.method != "cohort":
        by_age += " It comes from the method cohort, so its total differs from the forecast above."
    figure = projection.plot()
    figure.suptitle("")  # The page has the place's name and the legend already.
    figure.axes[0].get_legend().remove()
    charts.name_unit(figure, answer.unit)
    chapter.figure(
        "projection",
        figure,
        caption="The projection by age. The dark bands are 80% intervals, and the light ones 95%.",
        alt="Fan charts of the total, fertility and life expectancy, above two age pyramids.",
        phone=True,
    )
chapter.glue(by_age=by_age)

# %% tags=["hide-input"]
if projection is not None:
    table = projection.table()
    measures = table.loc[end].rename(columns=TITLES | {"median": str(end)})
    measures.insert(0, str(start), table.loc[start, "median"])
    measures = measures.T.rename(columns=lambda measure: measure.replace("_", " ").capitalize())
    measures["Aged 65+, %"] = 100 * measures.pop("Share 65 plus")
    measures = measures.rename_axis("Year")
    counts = measures[["Population", "Births", "Deaths", "Migration"]]
    caption = f"People, and the births, deaths and net migrants of one year, in {answer.unit}. "
    caption += f"The last two rows give the 80% interval for {end}."
    formats = {"Population": answer.count_format, "*": answer.part_format}
    chapter.table("counts", counts, formats=formats, caption=caption)

# %% tags=["hide-input"]
if projection is not None:
    origin = advice.starting_rates(fit)["source"]
    ORIGINS = {
        "given": "was given",
        "carried": "is carried forward from an earlier figure that was given",
        "published": "is the UN's published figure",
        "inferred": "is inferred from the ages",
        "assumed": "is assumed",
    }
    chapter.table(
        "rates",
        measures.drop(columns=counts.columns),
        formats={"Fertility": ".2f", "*": ".1f"},
        caption="Fertility is in children per woman. Life expectancy and median age are in years. "
        f"In {start}, fertility {ORIGINS[origin['fertility']]}, "
        f"and life expectancy {ORIGINS[origin['life_expectancy']]}.",
    )

# %% tags=["hide-input"]
if projection is not None and len(projection.parts) > 1:
    by_part = {}
    for part in projection.parts:
        totals = projection.part(part).total
        last = totals.summary().loc[end, list(TITLES)].rename(TITLES | {"median": str(end)})
        by_part[part] = {str(start): totals.history[start], **last}
    chapter.table(
        "parts",
        pd.DataFrame(by_part).T.rename_axis("Place"),
        formats=answer.part_format,
        caption=f"The places that were added up, in {answer.unit}. Each has its own middle value "
        "and its own interval, so the forecasts do not add up exactly.",
    )

# %% [markdown]
# ## What other methods say
#
# The method *cohort* uses the ages. All the others see only the totals. Four of them come from published
# papers on the world's population, and may suit a smaller place badly. They are here for comparison.

# %% tags=["hide-input"]
summaries = pd.concat({each.method: each.summary() for each in ranked})
ends = summaries.xs(end, level="year")
chapter.table(
    "final-year",
    ends[list(TITLES)].rename(columns=TITLES).rename_axis("Method"),
    formats=answer.count_format,
    caption=f"The forecasts for {end}, in {answer.unit}. A dash means that there is no interval.",
)
described = {method: [f"{HOW[method].capitalize()}."] for method in forecasts if method in HOW}
for method in remarks:
    if method != chosen.method:  # whose remarks stand at the top of the page
        described.setdefault(method, []).extend(remarks[method])
described = {method: " ".join(words) for method, words in described.items()}
described = pd.Series(described, name="What it does, and any remark").rename_axis("Method")
chapter.table("methods", described.to_frame(), caption="The methods.")

# %% tags=["hide-input"]
if len(ranked) > 1:
    figure = charts.fan_panels(ranked, "")
    shown = pd.concat([series, summaries["median"], summaries["lo95"], summaries["hi95"]])
    # One method's runaway would flatten all the others.
    top = min(shown.max(), 3 * max(series.max(), ends["median"].median()))
    margin = 0.08 * (top - shown.min()) or 0.01 * top
    for ax in figure.axes:
        ax.set(xlim=figure.axes[0].get_xlim(), ylim=(max(shown.min() - margin, 0), top + margin))
        charts.readable_ticks(ax)
    charts.name_unit(figure, answer.unit)
    chapter.figure(
        "forecasts",
        figure,
        caption="Each method's forecast, all on one scale. What runs far beyond the rest is cut off.",
        alt="One fan chart for each method, each continuing the same data.",
        phone=True,
    )

# %% [markdown]
# ## Which method did best here
#
# {glue:text}`test` **{glue:text}`verdict`** {glue:text}`luck`

# %% tags=["hide-input"]
rivals = evaluation.methods_named(ages="cohort" in forecasts)
try:
    rows = evaluation.backtest(
        {"": observed(series)}, rivals, seed=seed, ages={"": ages}, rates={"": rates}
    )
except pm.InputError:
    rows = None
    chapter.glue(test="", verdict="There are too few past years to test the methods on.", luck="")

# %% tags=["hide-input"]
if rows is not None:
    scores = evaluation.summarise(rows, ["method"]).sort_values(["failed", "mean_error"])
    origins = ", ".join(map(str, rows["origin"].unique()))
    best = f"{scores.index[0]}, with a mean error of {scores['mean_error'].iloc[0]:.1f}%"
    unused = " The rates that were set play no part in this test." if set_rates else ""
    chapter.glue(
        test=f"We gave each method the data up to a past year ({origins}). Then we compared its "
        f"forecast with what happened, for up to 30 years.{unused}",
        verdict=f"The best method on this series was {best}.",
        luck="One place gives only a few tests, so its winner may just be lucky. That is why our "
        "recommendation rests on tests in many countries, and not on this table.",
    )
    chapter.table(
        "scores",
        evaluation.titled(scores).rename_axis("Method"),
        formats=".1f",
        caption="The scores, best first. A method that ever failed comes last. A positive bias means "
        "that it forecast too many people. CRPS is an error that also judges the intervals. The "
        "last two columns say how often, in per cent, the true figure fell inside an interval.",
    )
    reasons = evaluation.failures(rows).drop(columns="place").rename(columns=str.capitalize)
    if len(reasons):
        chapter.table("failures", reasons, caption="Why methods failed.")

# %% [markdown] tags=["book-only"]
# The guide explains [the methods](../book/guide/methods.md),
# [projecting by age](../book/guide/projecting.md) and
# [the files that can be read](../book/guide/reading-files.md).
# [The back-test](backtest.ipynb) has the tests in many countries.
