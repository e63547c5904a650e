"""Age groups that have no number because nobody is of that age."""

from collections.abc import Collection

from popmodels.io.reader.ages import NO_END, AgeSpan

_SMALL_BESIDE_DASH = 50
_SMALL_BESIDE_GAP = 20  # A gap says less than a dash, so its neighbours must be smaller.
_OLD = 85


def is_nobody(dashed: AgeSpan, counts: dict[AgeSpan, float]) -> bool:
    """Yearbooks print a dash for nobody, and also for no figure. The next age tells which."""
    neighbours = [count for age, count in counts.items() if age.touches(dashed)]
    return any(count < _SMALL_BESIDE_DASH for count in neighbours)


def ages_without_a_row(
    counts: dict[AgeSpan, float], listed: Collection[AgeSpan], in_table: Collection[AgeSpan]
) -> list[AgeSpan]:
    """A register's extract has no row for an age that nobody has.

    The ``listed`` ages have a row in this year and sex, though perhaps a blank one. Those
    ``in_table`` have one somewhere.
    """
    small = [age for age, count in counts.items() if age.is_group and count <= _SMALL_BESIDE_GAP]
    are_people = all(map(float.is_integer, counts.values()))  # And not thousands of them.
    if not small or not are_people or len(counts) <= 2:
        return []
    empty = []
    for gap in _gaps(listed, in_table):
        if any(map(gap.touches, small)):
            empty += _as_groups(gap, in_table)
    return empty


def _gaps(listed: Collection[AgeSpan], in_table: Collection[AgeSpan]) -> list[AgeSpan]:
    """A table that starts at 15 or stops at 64 has no gap there: it is about other people."""
    groups = [age for age in in_table if age.is_group]
    oldest = max(groups)
    reach = min(groups).first
    gaps = []
    for age in sorted(age for age in listed if age.is_group):
        if age.first > reach:
            gaps.append(AgeSpan(reach, age.first))
        reach = max(reach, age.end)
    ends_early = reach <= oldest.first
    ends_with_the_oldest_person = oldest.is_single and oldest.first > _OLD and oldest.first % 5
    if reach < NO_END and (ends_early or ends_with_the_oldest_person):
        gaps.append(AgeSpan(reach, NO_END))
    return gaps


def _as_groups(gap: AgeSpan, in_table: Collection[AgeSpan]) -> list[AgeSpan]:
    """Single years, and an open group no lower than the table's oldest."""
    end = max(gap.first, max(in_table).first) if gap.is_open else gap.end
    groups = [AgeSpan(age, age + 1) for age in range(gap.first, end)]
    return [*groups, AgeSpan(end, NO_END)] if gap.is_open else groups
