"""Start Python with this very package, and with none of the user's settings or modules.

A child runs this file by its path, so it imports only the standard library.
"""

import os
import runpy
import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path

# How the names begin of variables that change what Python or a library computes, warns or shows.
_SETTINGS = (
    *("PYTHON", "IPY", "JUPYTER", "JPY_", "VIRTUAL_ENV", "COLUMNS", "LINES", "TQDM_"),
    *("MPLBACKEND", "MATPLOTLIB", "PLOTLY", "PANDAS_", "NPY_PROMOTION", "SCIPY_"),
    *("SPHINX", "DOCUTILS", "READTHEDOCS", "SOURCE_DATE_EPOCH"),
)
# These only say where Python and its packages are.
_PLACES = {
    *("PYTHONHOME", "PYTHONPLATLIBDIR", "PYTHONUSERBASE", "PYTHONNOUSERSITE"),
    *("PYTHONPYCACHEPREFIX", "PYTHONDONTWRITEBYTECODE"),
}
_THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def python_command(module: str, *arguments: str) -> list[str]:
    """Like ``python -m``, which would import from the working folder."""
    return [sys.executable, "-P", __file__, module, *arguments]


def environment() -> dict[str, str]:
    kept = {
        name: value
        for name, value in os.environ.items()
        if name in _PLACES or not name.startswith(_SETTINGS)
    }
    return kept | {
        # The notebooks already fill the cores, and one thread sums in one order on every machine.
        **dict.fromkeys(_THREADS, "1"),
        "PYTHONHASHSEED": "0",
        "PYTHONPATH": search_path(),
        "PYTHONSAFEPATH": "1",
        "PYTHONUTF8": str(sys.flags.utf8_mode),  # so that a file's name means the same in both
    }


def search_path() -> str:
    """``PYTHONPATH`` without the working folder, which a stray colon puts there."""
    folders = map(os.path.realpath, os.environ.get("PYTHONPATH", "").split(os.pathsep))
    return os.pathsep.join(folder for folder in folders if Path(folder) != Path.cwd())


def load_package(folder: Path) -> None:
    """Make ``import popmodels`` mean the package in ``folder``, and take nothing else from there."""
    spec = PathFinder.find_spec("popmodels", [str(folder)])
    if spec is None or spec.loader is None:
        raise ImportError(f"there is no package popmodels in {folder}")
    for name in [name for name in sys.modules if name.startswith("popmodels.")]:
        del sys.modules[name]
    sys.modules["popmodels"] = package = module_from_spec(spec)
    spec.loader.exec_module(package)


if __name__ == "__main__":
    load_package(Path(__file__).parents[2])
    runpy.run_module(sys.argv.pop(1), run_name="__main__", alter_sys=True)
