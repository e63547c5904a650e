"""Methods by the names that the commands use."""

from collections.abc import Iterable

from popmodels.errors import InputError
from popmodels.methods.base import Method
from popmodels.methods.baselines import Damped, Drift
from popmodels.methods.cohort import Cohort
from popmodels.methods.combined import Combined
from popmodels.methods.logistic import Logistic
from popmodels.methods.max_entropy import MaxEntropy
from popmodels.methods.self_similar import SelfSimilar
from popmodels.methods.trigonometric import Trigonometric

# Those that work on totals alone.
METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        Logistic(),
        SelfSimilar(),
        MaxEntropy(),
        Trigonometric(),
        Drift(),
        Damped(),
        Combined(),
    )
}
BY_AGE: dict[str, Method] = {Cohort.name: Cohort()}


def methods_named(names: Iterable[str] = (), ages: bool = False) -> list[Method]:
    """The named methods with their defaults, each once.

    If none is named: all that work on totals, and with ``ages`` those that need a table by age too.

    >>> from popmodels.evaluation import methods_named
    >>> [method.name for method in methods_named(["drift", "combined", "drift"])]
    ['drift', 'combined']
    """
    known = METHODS | BY_AGE
    by_default = known if ages else METHODS
    wanted = list(dict.fromkeys(names)) or list(by_default)
    for name in wanted:
        if name not in known:
            raise InputError(f"unknown method {name!r}: choose from {', '.join(known)}")
    return [known[name] for name in wanted]
