"""A place's present rates: those that were published, and the rest as its ages show them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from popmodels.forecast import Array
from popmodels.projection import constants as judged
from popmodels.projection.age_table import AgeTable
from popmodels.projection.births import Births
from popmodels.projection.cohort import MOTHERS
from popmodels.projection.constants import Constants
from popmodels.projection.life_table import SEX_RATIO
from popmodels.projection.old_age import at_own_risk
from popmodels.projection.pattern import Pattern
from popmodels.projection.published import Published, agreeing
from popmodels.projection.pyramid import completed, life_from_shape
from popmodels.projection.span import CohortChange, Span, migration_rate

LONGEST_GAP = 10  # years between two tables whose cohorts can be matched
SHORTEST_FULL_GAP = 4  # under this, a gap shows the rates only roughly
Period = Span  # its released name


@dataclass(frozen=True, eq=False)
class Present:
    """A place in its table's last year. Rates are those of the years just before."""

    people: Array  # (sex, age), with both sexes and 21 groups whatever the table had
    fertility: float
    fertility_change: float  # of the logarithm, in the five years before
    birth_shares: Array  # by mother's age
    births: float  # a year
    births_jump: float  # the share by which the fertility gives more births than the children show
    deaths: float
    sex_ratio: float
    spans: tuple[Span, ...]  # the latest first
    pattern: Pattern
    years: tuple[int, ...]  # those of the table that were used, the latest first
    published: tuple[str, ...]  # keys of `rates`
    closed: bool
    lacks: tuple[str, ...]  # keys of `WIDER`

    @property
    def rates(self) -> dict[str, float]:
        latest = self.spans[0]
        return {
            "fertility": self.fertility,
            "life_expectancy": latest.life_expectancy,
            "migration": latest.migrants + self.old_migrants * self.people.sum() / 5,
        }

    @property
    def old_migrants(self) -> float:
        """Net, per head in five years, beside those of `spans`. A published figure includes them."""
        return 0 if "migration" in self.published else self.pattern.old_migrants

    @property
    def fertility_error(self) -> float:
        """Of its logarithm."""
        chance = 0 if "fertility" in self.published else self.pattern.chance_in_births
        return float(np.hypot(judged.FERTILITY_ERROR, chance))

    @property
    def errors(self) -> dict[str, float]:
        """The standard errors of `rates`. A published rate is taken as it stands."""
        latest = self.spans[0]
        inferred = {
            "fertility": self.fertility_error * self.fertility,
            "life_expectancy": latest.life_error,
            "migration": latest.migrants_error,
        }
        return inferred | dict.fromkeys(self.published, 0.0)

    @property
    def widening(self) -> float:
        return float(np.prod([judged.WIDER[each] for each in self.lacks]))


def infer(
    table: AgeTable, constants: Constants, closed: bool = False, published: Published | None = None
) -> Present:
    """``closed`` says that nobody can come or go."""
    published = published or Published()
    years = _spaced_years(table)
    changes = [
        CohortChange.between(table.people[first], table.people[last], last - first, constants)
        for last, first in pairwise(years)
    ]
    if changes:
        spans = _spans(changes, years[:-1], published, closed)
    else:
        spans = [_assumed_span(table, constants, published)]
    pattern = Pattern() if closed else _pattern(changes, spans, constants)

    now = _FiveYears.ending_with(table.latest, spans[0], pattern, constants)
    gap = changes[0].gap if changes else 0
    if gap >= SHORTEST_FULL_GAP:
        earlier, years_back = table.people[years[1]], gap
    else:
        earlier, years_back = now.start, 5
    span_before = spans[1] if len(spans) > 1 else spans[0]
    before = _FiveYears.ending_with(earlier, span_before, pattern, constants)
    ends = [years[0], years[0] - years_back]
    fertility, change = _fertility_and_change(now.births, before.births, ends, published)
    change *= _share_beyond_chance(0 if published.fertility else pattern.chance_in_births)
    shares_at = now.births.shares_at if published.fertility else now.births.usual_shares
    shares = shares_at(fertility)

    girls, boys = now.births.by_sex
    return Present(
        people=now.end,
        fertility=fertility,
        fertility_change=change,
        birth_shares=shares,
        births=(girls + boys) / 5,
        births_jump=now.births.jump(fertility, shares),
        deaths=now.deaths / 5,
        sex_ratio=np.clip(boys / girls, *judged.SEX_RATIO_RANGE) if girls else SEX_RATIO,
        spans=tuple(spans),
        pattern=pattern,
        years=years,
        published=published.names,
        closed=closed,
        lacks=_lacks(table, gap),
    )


@dataclass(frozen=True, eq=False)
class _FiveYears:
    """The five years before a table, found by undoing their deaths and the place's pattern."""

    start: Array
    end: Array
    births: Births
    deaths: float

    @classmethod
    def ending_with(
        cls, people: Array, span: Span, pattern: Pattern, constants: Constants
    ) -> "_FiveYears":
        life = span.life_expectancy
        end = completed(people, life, constants)
        stayed = pattern.undone(end, constants)
        survival = at_own_risk(constants.life_tables.survival(life), np.exp(pattern.risk.level))
        # A place may have old people whom its life table would not let live.
        at_risk = stayed / np.maximum(survival, 0.05)
        # The two oldest groups share their survivors, so they stay as they are.
        start = np.concatenate([at_risk[:, 1:-1], end[:, -2:]], axis=-1)
        women = (start + end)[0, MOTHERS] / 2
        births = Births(at_risk[:, 0], women, pattern.settled_women, constants)
        return cls(start, end, births, (at_risk - stayed).sum())


def _spaced_years(table: AgeTable) -> tuple[int, ...]:
    """From the last year backwards, in steps as near to five years as the table has."""
    years = [table.last_year]
    while len(years) <= judged.PERIODS_OF_VARIATION:
        shortest = 1 if len(years) == 1 else SHORTEST_FULL_GAP
        gaps = [years[-1] - year for year in table.people]
        gaps = [gap for gap in gaps if shortest <= gap <= LONGEST_GAP]
        if not gaps:
            break
        years.append(years[-1] - min(gaps, key=lambda gap: abs(np.log(gap / 5))))
    return tuple(years)


def _spans(
    changes: Sequence[CohortChange], ends: Sequence[int], published: Published, closed: bool
) -> list[Span]:
    """Deaths and migrants share out each cohort's loss, so whichever is known sets the other."""
    if closed:
        seen = [change.life_without_migration() for change in changes]
        lives = _possible(agreeing(published.life_expectancy, ends, seen))
        return [Span(life, judged.UNSEEN_LIFE_ERROR) for life in lives]

    lives, errors = _lives(changes, ends, published)
    moved = [change.migrants_at(life) for change, life in zip(changes, lives, strict=True)]
    migrants = agreeing(published.migration, ends, moved)
    return [
        change.span(*rates) for change, *rates in zip(changes, lives, errors, migrants, strict=True)
    ]


def _pattern(
    changes: Sequence[CohortChange], spans: Sequence[Span], constants: Constants
) -> Pattern:
    if not changes:
        return Pattern.unknown(constants)
    return Pattern.of(changes[: judged.PERIODS_SEEN], spans[: judged.PERIODS_SEEN])


def _lives(
    changes: Sequence[CohortChange], ends: Sequence[int], published: Published
) -> tuple[Array, Array]:
    """Each span's life expectancy, and its error."""
    known = published.life_expectancy
    if known:
        # Inferring is slow, and is needed only outside the published years.
        is_covered = min(known) <= ends[-1] and ends[0] <= max(known)
        seen = [0.0 if is_covered else change.life_expectancy()[0] for change in changes]
        lives = _possible(agreeing(known, ends, seen))
        return lives, np.full_like(lives, judged.PUBLISHED_LIFE_ERROR)
    lives, errors = np.transpose([change.life_expectancy() for change in changes])
    if published.migration:  # which says little of deaths, so it moves them by one error at most
        needed = changes[0].life_with(published.migration[max(published.migration)])
        lives = _possible(lives + np.clip(needed - lives[0], -errors[0], errors[0]))
    return lives, errors


def _assumed_span(table: AgeTable, constants: Constants, published: Published) -> Span:
    """For a table of one year, which shows neither survival nor migration."""
    now = [table.last_year]
    [life] = agreeing(published.life_expectancy, now, [life_from_shape(table.latest, constants)])
    known = bool(published.life_expectancy)
    error = judged.PUBLISHED_LIFE_ERROR if known else constants.life_from_shape_error
    [migrants] = agreeing(published.migration, now, [0.0])
    rate = migration_rate(migrants, 5, table.latest.sum())
    return Span(float(_possible(life)), error, migrants, migration_rate=rate)


def _possible(lives: Array) -> Array:
    return np.clip(lives, *judged.LIFE_EXPECTANCY_RANGE)


def _fertility_and_change(
    now: Births, before: Births, ends: Sequence[int], published: Published
) -> tuple[float, float]:
    """Children per woman, and by how much their logarithm has changed in five years."""
    both = np.maximum(agreeing(published.fertility, ends, [now.fertility(), before.fertility()]), 0)
    later, earlier = np.log(np.clip(both, *judged.FERTILITY_RANGE))
    change = (later - earlier) * 5 / (ends[0] - ends[1])
    limit = judged.LARGEST_FERTILITY_CHANGE
    return float(both[0]), float(np.clip(change, -limit, limit))


def _share_beyond_chance(chance: float) -> float:
    """Of a change in fertility. In a village, six children in place of four are no trend."""
    usual = judged.USUAL_FERTILITY_CHANGE**2
    return usual / (usual + 2 * chance**2)


def _lacks(table: AgeTable, gap: int) -> tuple[str, ...]:
    lacks = {
        "one year": gap == 0,
        "under four years": 0 < gap < SHORTEST_FULL_GAP,
        "no sexes": len(table.latest) == 1,
        "open before 80": table.open_age < 80,
    }
    return tuple(name for name, lacking in lacks.items() if lacking)
