"""Any place can be a sum of parts."""

import numpy as np
import pandas as pd
import pytest

import popmodels as pm
from popmodels.io import bundled

pytestmark = pytest.mark.filterwarnings("error")
EUROPE = bundled.ages("Europe", parts=True)


def project(place, until=2040, n_paths=40, **options):
    ages, rates = bundled.ages(place, parts=True), bundled.rates(place, parts=True)
    return pm.Cohort(**options).fit(ages, rates=rates).project(until, n_paths=n_paths)


def parts_of(projection):
    return [projection.part(name) for name in projection.parts]


@pytest.mark.parametrize("place", ["World", "Africa"])
@pytest.mark.parametrize("options", [{}, {"fertility": "low", "migration": 0.5}])
def test_on_every_path_the_parts_add_up_by_age_and_sex(place, options):
    whole = project(place, 2043, **options)
    parts = parts_of(whole)
    np.testing.assert_allclose(sum(part.people for part in parts), whole.people)
    for flow in ("births", "deaths", "migration"):
        added = sum(part.paths[flow] for part in parts)
        np.testing.assert_allclose(added, whole.paths[flow], atol=1e-9)


def test_the_worlds_migrants_balance_but_its_parts_have_some():
    world = project("World")
    assert not world.paths["migration"].any()
    assert np.median(world.part("Northern America").paths["migration"][:, 1]) > 0.5


@pytest.mark.parametrize("migration", ["high", {2030: 0}])
def test_no_setting_short_of_a_number_gives_the_world_net_migrants(migration):
    world = project("World", migration=migration)
    assert not world.paths["migration"].any()
    assert np.median(world.part("Northern America").paths["migration"][:, 1]) > 0.5


@pytest.mark.parametrize("places", ["Northern America", ["Northern America", "Western Europe"]])
def test_a_slice_of_the_world_is_not_the_world(places):
    fit = pm.Cohort().fit(bundled.ages("World", parts=True).loc[places])
    assert fit.series.name != "World"
    assert fit.params.loc["migration", "estimate"] > 1


def test_a_present_rate_for_a_sum_comes_with_a_warning():
    assert "holds in every part" in pm.Cohort(fertility="2020:1.5").fit(EUROPE).notes[0]


def test_migration_makes_nobody_in_the_world_younger():
    people = project("World", 2060, fertility=0).people
    assert (people[:, 1:, :, 1:-1] <= people[:, :-1, :, :-2] + 1e-9).all()


def test_a_set_rate_applies_to_every_part_and_migrants_are_shared_by_population():
    europe = project("Europe", fertility=1.9, migration=2)
    sizes = EUROPE.xs(2020, level="year").sum(axis=1).groupby("place").sum()
    for name, size in sizes.items():
        paths = europe.part(name).paths
        np.testing.assert_allclose(paths["fertility"][:, 1:], 1.9)
        np.testing.assert_allclose(paths["migration"][:, 1:], 2 * size / sizes.sum())


def test_the_parts_err_together_as_much_as_was_learned():
    fit = pm.Cohort().fit(EUROPE)
    first, second, *_ = parts_of(fit.project(2025))
    found = np.corrcoef(*(np.log(each.paths["fertility"][:, 1]) for each in (first, second)))[0, 1]
    assert found == pytest.approx(fit.place.constants.among_neighbours[0], abs=0.07)


def test_a_sum_of_one_part_is_that_place():
    alone, summed = (
        pm.Cohort().fit(bundled.ages("Melanesia", parts)).forecast([2050], n_paths=20).paths
        for parts in (False, True)
    )
    np.testing.assert_allclose(alone, summed)


def test_parts_of_different_shapes_add_up_in_the_groups_that_all_have():
    north = EUROPE.loc["Northern Europe"].sum(axis=1).to_frame("total")
    south = EUROPE.loc["Southern Europe"].loc[[2020]]
    mixed = pd.concat({"North": north, "South": south}, names=["place"])
    fit = pm.Cohort(base_error=0).fit(mixed)
    start = fit.project(2025, n_paths=2).ages().loc[2020, "median"].droplevel("sex")
    np.testing.assert_allclose(start, north.loc[2020, "total"] + south.loc[2020].sum(axis=1))
    assert any(note.startswith("South: One year") for note in fit.notes)


def test_parts_that_end_in_different_years_are_refused():
    with pytest.raises(pm.InputError, match="Western Europe ends in 2015"):
        pm.Cohort().fit(EUROPE.drop(("Western Europe", 2020)))


def test_an_unknown_part_is_refused_with_the_known_ones():
    with pytest.raises(pm.InputError, match="which has: Eastern Europe"):
        project("Europe").part("Atlantis")


def test_progress_is_shown_on_request(capsys):
    pm.Cohort().fit(EUROPE).project(2025, n_paths=2, progress=True)
    assert "0/4" in capsys.readouterr().err


def test_the_bundled_parts_add_up_to_the_bundled_wholes():
    for place in ["World", *bundled.regions("continent")]:
        added = bundled.ages(place, parts=True).groupby(["year", "age"]).sum()
        np.testing.assert_allclose(added, bundled.ages(place), atol=1e-3)
