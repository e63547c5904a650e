"""A probabilistic cohort-component projection by age and sex. Pure numerics.

Two models share `life_table`, the five-year step in `cohort`, and the levels in `classify`.

O'Neill's 13 regions are in `world`, `random_rates`, `conditioning`, `storyline` and `headlines`.

The rest projects any place, for `popmodels.Cohort`. It reads best in this order:

1. What the user gave: `age_table`, `setting` and `published`.
2. The present, which `inference` puts together. `span` finds life expectancy and net migration,
   and `births` fertility. `ratios`, `pattern` and `old_age` find who moves, and who dies in old age.
3. The future rates: `outlook` has their models, and `place` draws one part's with `chance`.
4. The run: `simulation` steps the parts, and `whole` adds them up in a `tally`.
5. What the user gets: `result` and `notes`.

`constants` and `pyramid` serve them all.
"""
