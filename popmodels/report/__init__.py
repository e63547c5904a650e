"""What a notebook shows: exhibits, the claims ledger, charts and their style."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from popmodels.evaluation.outcome import against as against
    from popmodels.evaluation.outcome import first_year_at as first_year_at
    from popmodels.report.catalogue import papers as papers
    from popmodels.report.chapter import Chapter as Chapter
    from popmodels.report.claims import NEAR as NEAR
    from popmodels.report.claims import SAME as SAME

# Loaded on first use, so that a build does not wait for matplotlib outside its kernels.
_HOMES = {
    "Chapter": "report.chapter",
    "SAME": "report.claims",
    "NEAR": "report.claims",
    "papers": "report.catalogue",
    "against": "evaluation.outcome",
    "first_year_at": "evaluation.outcome",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'popmodels.report' has no attribute {name!r}")
    return getattr(import_module(f"popmodels.{_HOMES[name]}"), name)
