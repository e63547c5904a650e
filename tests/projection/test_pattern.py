"""A place keeps its own pattern of migration, and its own risks in old age."""

import numpy as np
import pandas as pd
import pytest

import popmodels as pm
from ci.derive import _revisions as un
from ci.derive._hamilton_perry import hamilton_perry
from popmodels.io import bundled
from popmodels.projection.constants import constants_known_by

pytestmark = pytest.mark.filterwarnings("error")
TABLES = constants_known_by().life_tables
YEARS = range(2000, 2021, 5)


def steady_town(ratios=None, size=100_000):
    """The same pyramid in every year. On reaching an age, a cohort is multiplied by its ratio."""
    gains = np.ones(21)
    for age, ratio in (ratios or {}).items():
        gains[age // 5] = ratio
    people = TABLES.stationary(80) * gains.cumprod()
    one_year = pd.DataFrame(size * people.T / people.sum(), range(0, 101, 5), ["female", "male"])
    return pd.concat(dict.fromkeys(YEARS, one_year), names=["year", "age"])


def medians(ages, year=2030, **options):
    projection = pm.Cohort(base_error=0, **options).fit(ages).project(year, n_paths=200)
    return projection.ages().loc[year, "median"].groupby("age").sum()


STUDENTS = steady_town({20: 2.5, 25: 0.5, 30: 0.8})


@pytest.mark.parametrize(
    "cut",
    [
        lambda ages: ages,
        lambda ages: ages.loc[[2015, 2020]],
        lambda ages: ages.loc[[2010, 2020]],
        lambda ages: ages.loc[[2015, 2020]].sum(axis=1).to_frame("total"),
    ],
    ids=["all years", "two years", "ten years apart", "no sexes"],
)
def test_a_university_town_keeps_its_students_and_loses_its_graduates(cut):
    now = STUDENTS.loc[2020].sum(axis=1)
    np.testing.assert_allclose(medians(cut(STUDENTS)).loc[10:60], now.loc[10:60], rtol=0.06)


def test_students_are_not_taken_for_women_who_want_no_children():
    town = steady_town({15: 3, 20: 5, 25: 0.13, 30: 0.5})
    fit = pm.Cohort().fit(town)
    assert fit.params.loc["fertility", "estimate"] > 1.1  # at the usual ages of mothers, about 0.5
    births = np.median(fit.project(2050, n_paths=100).paths["births"], axis=0)
    assert births.max() < 1.3 * births[0]  # and they would double


def test_a_town_that_lives_on_newcomers_is_told_that_they_will_fade():
    assert "lets it fade" in " ".join(pm.Cohort().fit(steady_town({60: 3, 65: 2})).notes)
    assert not pm.Cohort().fit(STUDENTS).notes


def test_the_first_row_counts_old_newcomers_as_later_rows_do():
    flows = pm.Cohort().fit(steady_town({80: 1.8})).project(2025).paths["migration"]
    before, after = np.median(flows, axis=0)
    assert before > 100
    assert after == pytest.approx(before, rel=0.25)


def test_deaths_do_not_jump_when_a_distant_life_expectancy_is_set():
    hardy = steady_town({75: 1.04, 80: 1.08, 85: 1.12})
    free = pm.Cohort().fit(hardy).project(2060).table()["median"]
    same = pm.Cohort(life_expectancy={2060: free[2060, "life_expectancy"]})
    given = same.fit(hardy).project(2025).table()["median"]
    assert given[2025, "deaths"] == pytest.approx(free[2025, "deaths"], rel=0.04)


def test_with_no_migration_every_cohort_only_dies():
    projection = pm.Cohort(migration=0).fit(STUDENTS).project(2040, n_paths=20)
    ratios = projection.people[:, 1:, :, 1:-1] / projection.people[:, :-1, :, :-2]
    assert ratios.max() <= 1
    assert ratios[..., :8].min() > 0.95
    assert not projection.paths["migration"][:, 1:].any()


def test_a_given_net_migration_keeps_the_pattern():
    assert medians(STUDENTS, migration=1)[20] > 2 * medians(STUDENTS, migration=0)[20]


def test_a_villages_chance_is_mostly_not_taken_for_a_pattern():
    rng, kept = np.random.default_rng(0), []
    for _ in range(20):
        village = steady_town(size=800).loc[[2015, 2020]]
        village[:] = rng.poisson(village)
        before, now = (village.loc[year].to_numpy().T for year in (2015, 2020))
        seen = np.log(now[:, 1:12] / before[:, :11])
        pattern = pm.Cohort().fit(village).place.present.pattern
        kept.append(np.std(pattern.typical[:, 1:12]) / np.std(seen))
    assert np.mean(kept) < 0.3


def test_old_people_who_outlive_the_life_table_are_not_immigrants():
    hardy = steady_town({80: 1.04, 85: 1.08, 90: 1.12})
    rates = pd.DataFrame({"life_expectancy": 80.0}, YEARS)
    pattern = pm.Cohort().fit(hardy, rates).place.present.pattern
    assert np.abs(pattern.typical).max() < 0.002
    assert (pattern.risk.level[:, 16:19] < -0.1).all()


def test_a_town_of_care_homes_keeps_its_old_newcomers():
    homes = steady_town({80: 1.8})
    assert medians(homes, 2025)[80] == pytest.approx(homes.loc[(2020, 80)].sum(), rel=0.1)


def test_hamilton_perry_leaves_a_steady_town_as_it_is():
    people = STUDENTS.loc[2020].to_numpy().T
    np.testing.assert_allclose(hamilton_perry(people, people, 3), people)


def test_steady_migration_is_less_uncertain_than_fitful_migration():
    def width(gains):
        town = steady_town()
        sizes = pd.Series(np.cumprod([1, *gains]), YEARS)
        summary = pm.Cohort().fit(town.mul(sizes, axis=0, level="year")).forecast([2040]).summary()
        return np.log(summary["hi80"] / summary["lo80"]).item()

    assert width([1.05] * 4) < 0.6 * width([1.0, 1.1, 1.0, 1.1])


def test_a_name_changes_no_result():
    world = bundled.ages()
    results = []
    for name in ("World", "WORLD-2020", None):
        world.attrs = {"name": name}
        results.append(pm.Cohort().fit(world).forecast([2100], n_paths=50).paths)
    np.testing.assert_array_equal(results[0], results[1])
    np.testing.assert_array_equal(results[0], results[2])


def test_a_place_that_shows_no_migration_has_a_median_of_zero():
    table = pm.Cohort().fit(bundled.ages("Europe").loc[[2020]]).project(2050).table()
    assert not table.xs("migration", level="measure")["median"].any()


def test_the_start_is_less_certain_where_lives_are_short():
    europe, africa = (
        pm.Cohort().fit(bundled.ages(place), bundled.rates(place)).base_error
        for place in ("Western Europe", "Middle Africa")
    )
    assert 3 * europe < africa


def test_qatar_keeps_its_young_men_and_its_women(source_data):
    qatar = un.ages(source_data, un.LATEST).loc[634]
    later = pm.Cohort().fit(qatar).project(2040, n_paths=200).ages().loc[(2040, 30), "median"]
    assert later.to_dict() == pytest.approx(qatar.loc[(2020, 30)].to_dict(), rel=0.35)
