"""The past forecasts of the world by `cohort`. Two chapters use them, and they are slow to make."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from popmodels import Cohort
from popmodels.evaluation import backtest
from popmodels.io import bundled

TOLERANCE = 0.5  # millions: another processor's rounding can move a quantile of the paths
HEADER = (
    "# The world in millions: cohort's back-test, by its subregions and with their published rates, from\n"
    "# every fifth year since 1970 and from the years of the UN's revisions. By ci/derive/world_trials.py.\n"
)


def trials(origins: Iterable[int]) -> pd.DataFrame:
    return backtest(
        {"World": bundled.regions()["World"]},
        [Cohort()],
        origins,
        ages={"World": bundled.ages("World", parts=True)},
        rates={"World": bundled.rates("World", parts=True)},
    )


def derive(source: Path) -> dict[str, str]:
    """It needs only the bundled figures."""
    rows = trials(sorted({*range(1970, 2016, 5), *bundled.past_un_revisions()}))
    if rows.pop("failure").any():
        raise ValueError("cohort failed on the world")
    text = rows.to_csv(index=False, float_format="%.2f", lineterminator="\n")
    return {"world-trials.csv": HEADER + text}
