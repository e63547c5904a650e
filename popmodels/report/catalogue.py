"""The book's papers. Each is declared once, by its folder in `data/papers/`."""

import tomllib
from dataclasses import dataclass, field
from functools import cached_property
from types import SimpleNamespace

import pandas as pd

from popmodels.errors import InputError
from popmodels.forecast import Forecast
from popmodels.io import bundled
from popmodels.io.locations import DATA
from popmodels.report import style
from popmodels.report.borrow import borrow

LAST_YEAR = 2100


@dataclass(frozen=True)
class Paper:
    """A paper's `paper.toml`, and the forecast that its chapter makes.

    Attributes:
        name: That of its folder and its notebook, ending in the year of publication.
        title: Such as ``"Heinz 2014"``.
        horizon: The last year that the paper itself forecasts.
        totals: A source in `data/world-totals.csv`, where those totals are what was published
            and the chapter's forecast is only our reconstruction.
        described: A few words for each row of the comparison's table.
    """

    name: str
    title: str
    horizon: int = LAST_YEAR
    totals: str = ""
    described: dict[str, str] = field(default_factory=dict)

    @property
    def year(self) -> int:
        """The year of publication."""
        return int(self.name[-4:])

    @cached_property
    def model(self) -> SimpleNamespace:
        """What the chapter's cells tagged ``parameters`` and ``model`` define."""
        return borrow(self.name)

    @property
    def forecast(self) -> Forecast:
        """The chapter's ``published``, which is the world in billions, yearly to 2100."""
        found = getattr(self.model, "published", None)
        needed_years = set(range(2023, LAST_YEAR + 1))
        if not isinstance(found, Forecast) or not needed_years.issubset(found.years):
            raise InputError(
                f"{self.name}: a cell tagged model must define published, a Forecast of the world "
                f"in billions for every year from 2023 or earlier to {LAST_YEAR}"
            )
        return found

    @cached_property
    def summary(self) -> pd.DataFrame:
        """The forecast's summary. A chapter's ``central``, such as a mean, replaces its median."""
        summary = self.forecast.summary()
        return summary.assign(median=getattr(self.model, "central", summary["median"]))

    @cached_property
    def paths(self) -> pd.DataFrame:
        """The paper's central path in billions, or a column per scenario."""
        if self.totals:
            return bundled.world_totals(self.totals)
        return self.summary["median"].to_frame(self.title)

    @property
    def colour(self) -> str:
        """Its method's colour."""
        return style.COLOURS[self.forecast.method]


def papers() -> dict[str, Paper]:
    """Every paper of the book by name, the oldest first.

    >>> from popmodels.report import papers
    >>> papers()["popkov2016"].horizon
    2050
    """
    found = []
    for folder in (path.parent for path in DATA.glob("papers/*/claims.csv")):
        name, declaration = folder.name, folder / "paper.toml"
        author, year = name[:-4], name[-4:]
        if not year.isdigit():
            raise InputError(f"data/papers/{name}: a paper's name ends in its year")
        try:
            given = (
                tomllib.loads(declaration.read_text("utf-8-sig")) if declaration.exists() else {}
            )
            given.setdefault("title", f"{author.title()} {year}")
            found.append(Paper(name, **given))
        except (tomllib.TOMLDecodeError, TypeError) as error:
            raise InputError(f"data/papers/{name}/paper.toml: {error}") from None
    return {each.name: each for each in sorted(found, key=lambda each: (each.year, each.name))}
