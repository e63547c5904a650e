"""What `Cohort` learns from the UN's estimates, and how near it then comes to the UN."""

from dataclasses import fields, replace

import numpy as np
import pytest

import popmodels as pm
from ci.benchmarks.cohort import against_the_un, deaths
from ci.learn.__main__ import is_stored
from ci.learn.cohort import learn
from ci.learn.record import YEARS, Record
from popmodels.io import bundled
from popmodels.io.locations import ROOT


def changed_after(record, year):
    rng, arrays = np.random.default_rng(0), {}
    for name in (each.name for each in fields(record) if each.name != "subregions"):
        arrays[name] = getattr(record, name).copy()
        later = arrays[name][:, YEARS.index(year) + (name == "people") :]
        later *= rng.uniform(0.5, 2, later.shape)
    return replace(record, **arrays)


def test_nothing_after_a_cut_off_reaches_its_constants(source_data):
    record = Record.read(source_data)
    usual = learn(record, 1970)
    assert is_stored("cohort", 1970, usual[1970])
    assert learn(changed_after(record, 1970), 1970) == usual
    earlier = learn(changed_after(record, 1965), 1970)
    assert earlier[1965] == usual[1965]
    assert not is_stored("cohort", 1970, earlier[1970])


@pytest.mark.parametrize(("origin", "cut_off"), [(1960, None), (1980, 1980), (1994, 1990)])
def test_an_origin_gets_the_constants_that_it_allows(origin, cut_off):
    ages = bundled.ages("Asia").loc[:origin]
    assert pm.Cohort().as_of(origin).fit(ages).place.constants.cut_off == cut_off
    assert pm.Cohort().fit(ages).place.constants.cut_off == 2020


@pytest.mark.slow
def test_the_guide_has_the_comparison_with_the_un_as_it_is(source_data):
    guide = (ROOT / "book/guide/projecting.md").read_text("utf-8")
    for row in against_the_un(source_data) + deaths(source_data):
        assert f"| {row.value:.1f}{'%' if row.unit == '%' else ' years'}" in guide, row
