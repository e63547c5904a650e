"""Set the calibrated assumptions of the projection: python -m ci.calibrate [--check]

The memory of the rates is set on one of O'Neill's counts, and the spread of fertility on his three
bands of fertility in North Africa. The long-run fertility is set on IIASA's headline figures. No
population of O'Neill's or of the Millennium Assessment's is looked at.
"""

import re
from functools import cache

import click
import numpy as np

from popmodels.forecast import Array
from popmodels.io import bundled
from popmodels.io.locations import DATA
from popmodels.io.text import write_whole
from popmodels.projection.classify import Criterion
from popmodels.projection.headlines import headlines
from popmodels.report.claims import stored_claims
from popmodels.storylines import PERIODS, simulate

SEED = 2001  # not the book's, so that the book does not report the sample it was tuned on
LEVELS = ("low", "medium", "high")

Assumed = dict[str, float]


def north_africas_fertility(assumed: Assumed) -> Array:
    database = simulate(2, SEED, **assumed)  # only its laws are used
    region = database.world.regions.index("North Africa")
    return database.random_rates["fertility"].even_sample(region)


def at_level(paths: Array, level: str) -> Array:
    return paths[Criterion.from_sample(paths, level).met_by(paths)]


def best_memory(assumed: Assumed) -> int:
    """The memory under which as many paths have low fertility as in O'Neill's Table 2."""
    printed = stored_claims("oneill2005")["count-go-north-africa-fertility"].number

    def gap(memory: int) -> float:
        paths = north_africas_fertility(assumed | {"memory": memory})
        count = 10_000 * len(at_level(paths, "low")) / len(paths)
        return abs(count - printed)

    return min(range(21, 52), key=gap)


def band_widths(assumed: Assumed) -> Array:
    """The 80% intervals of low, medium and high fertility in 2050-55, in children."""
    paths = north_africas_fertility(assumed)
    in_2050 = [at_level(paths, level)[:, PERIODS == 2050] for level in LEVELS]
    return np.array([np.ptp(np.quantile(values, [0.1, 0.9])) for values in in_2050])


def best_spread(assumed: Assumed) -> float:
    """Least squares on the three printed widths. Our widths are proportional to the spread."""
    claims = stored_claims("oneill2005")
    printed = np.array([claims[f"fertility-range-{level}"].number for level in LEVELS])
    ours = band_widths(assumed)
    factor = (ours @ printed) / (ours @ ours)
    return round(float(factor * assumed["fertility_spread"]), 3)


def best_long_run(assumed: Assumed) -> float:
    """Weighted least squares on IIASA's headlines, walking downhill by hundredths of a child.

    Sampling error moves the best level by about one step, so a level that near to it is kept.
    """
    targets = bundled.table("projection/headlines.csv").set_index("name")

    @cache
    def loss(hundredths: int) -> float:
        database = simulate(4000, SEED, **assumed | {"long_run_fertility": hundredths / 100})
        gaps = (headlines(database.totals) - targets["published"]) / targets["precision"]
        return float(np.sum(gaps**2))

    here = start = round(100 * assumed["long_run_fertility"])
    while (best := min((here, here - 1, here + 1), key=loss)) != here:
        here = best
    return (start if abs(here - start) <= 1 else here) / 100


STEPS = {
    "memory": best_memory,
    "fertility_spread": best_spread,
    "long_run_fertility": best_long_run,
}


def calibrate(start: Assumed) -> Assumed:
    """Each step moves the others a little, so they are repeated until nothing changes."""
    assumed = dict(start)
    for _ in range(5):
        previous = dict(assumed)
        for name, best in STEPS.items():
            assumed[name] = best(assumed)
        if assumed == previous:
            return assumed
    raise click.ClickException(f"the calibration does not settle: it last gave {assumed}")


@click.command(help=__doc__)
@click.option(
    "--check", is_flag=True, help="Write nothing; fail if the stored values are not the best."
)
def main(check: bool) -> None:
    values = bundled.table("projection/assumptions.csv").set_index("name")["value"]
    stored = {name: values[name] for name in STEPS}
    best = calibrate(stored)
    click.echo(f"Calibrated: {best}")
    if check and best != stored:
        raise click.ClickException("assumptions.csv is out of date: python -m ci.calibrate")
    if not check:
        path = DATA / "projection/assumptions.csv"
        text = path.read_text("utf-8")
        for name, value in best.items():
            text = re.sub(rf"(?m)^{name},[^,]*", f"{name},{value}", text)
        write_whole(path, text)


if __name__ == "__main__":
    main()
