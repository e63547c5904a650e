"""The project's own tools: the check of complexity, and the benchmarks' loop and tables."""

import pytest
from click.testing import CliRunner

from ci import benchmarks, complexity
from ci.benchmarks.__main__ import line_with_target, table_for_the_manual
from ci.releases import LATEST
from popmodels.io.locations import ROOT


@pytest.mark.parametrize("around", ["if True:", "class Outer:", "def outer():"])
@pytest.mark.parametrize(("branches", "exit_code"), [(14, 0), (15, 1)])
def test_a_complexity_above_15_fails(tmp_path, around, branches, exit_code):
    body = "        if x: pass\n" * branches
    (tmp_path / "sample.py").write_text(f"{around}\n    def tangled(x):\n{body}")
    result = CliRunner().invoke(complexity.main, [str(tmp_path)])
    assert result.exit_code == exit_code
    assert ("tangled has complexity 16" in result.output) == bool(exit_code)


def test_trials_take_turns_and_each_keeps_its_least():
    results = iter([5, 20, 3, 30, 4, 10])
    assert benchmarks.least_in_turn(results.__next__, results.__next__, repeats=3) == [3, 10]


def test_a_ratio_to_the_release_has_a_target_and_stays_out_of_the_manual():
    def seconds_in(checkout):
        return 3 if checkout == ROOT else 2

    rows = benchmarks.beside_release("Work", seconds_in, at_most=1.15)
    assert table_for_the_manual(rows).splitlines()[2:] == ["| Work | 3 s |  |"]
    if len(rows) == 1:
        pytest.skip(f"needs git's history back to {LATEST}")
    assert "| 1.5 × | ≤ 1.15 × | **no** |" in line_with_target(rows[1])


def test_without_the_release_the_time_stands_alone():
    [row] = benchmarks.beside_release("Work", lambda _: 3, at_most=1, release="0000000")
    assert (row.value, row.unit) == (3, "s")
