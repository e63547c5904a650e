"""The `popmodels` command. Exit 1 is a failed build, check or download, and 2 is bad input."""

import io
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import chdir
from importlib import import_module
from pathlib import Path
from typing import NoReturn

import click

from popmodels.commands.backtest import backtest
from popmodels.commands.book import build, check, run
from popmodels.commands.download import download
from popmodels.commands.forecast import forecast
from popmodels.commands.project import project
from popmodels.errors import BuildError, InputError
from popmodels.io.locations import checkout_around
from popmodels.publish.processes import load_package, search_path


@click.group(
    commands=[build, run, check, forecast, project, backtest, download],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="popmodels")
def popmodels() -> None:
    """Five forecasts of world population, replicated.

    Use build, run and check to work with the book. Use forecast, project and backtest to apply its
    methods to a region, a country or your own file. `popmodels COMMAND --help` explains each.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    # Being terminated then cleans up as Ctrl-C does: kernels stop and partial files go.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        _set_environment()
        _set_output_encoding()
        if checkout := _other_checkout(sys.argv[1:] if arguments is None else arguments):
            click.echo(f"Using the checkout in {checkout}, not the installed package.", err=True)
            load_package(checkout)
            import_module("popmodels.cli").main(arguments)
        else:
            popmodels.main(arguments, prog_name="popmodels", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        _fail(error.format_message(), 2)
    except click.ClickException as error:
        _fail(f"Error: {' '.join(error.format_message().split())}", 2)
    except InputError as error:
        _fail(f"Error: {error}", 2)
    except (BuildError, OSError) as error:  # the latter such as a full disk
        _fail(f"Error: {error}", 1)
    except click.Abort:
        _fail("Interrupted.", 130)


def _set_environment() -> None:
    # The matrices are small, and idle threads would take the cores from parallel runs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Commands draw to files only, in the book's style.
    os.environ.update(MPLBACKEND="Agg", MATPLOTLIBRC=os.devnull)
    if Path("matplotlibrc").exists():  # which matplotlib would read in spite of that variable
        with chdir(Path(__file__).parent):
            import_module("matplotlib")
    # Workers import nothing from the working folder.
    os.environ.update(PYTHONSAFEPATH="1", PYTHONPATH=search_path())


def _set_output_encoding() -> None:
    """Files and pipes get UTF-8 in every locale. A terminal gets escapes for what it cannot show."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")


def _other_checkout(arguments: Sequence[str]) -> Path | None:
    """Inside a checkout, the book's commands take its notebooks, data and package, all or none."""
    if not arguments or arguments[0] not in (build.name, run.name, check.name):
        return None
    checkout = checkout_around(Path.cwd())
    is_loaded = checkout and (checkout / "popmodels").samefile(Path(__file__).parent)
    return None if is_loaded else checkout


def _fail(message: str, code: int) -> NoReturn:
    click.echo(message, err=True)
    sys.exit(code)
